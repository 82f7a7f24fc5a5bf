/* Random CLIPS programs, for comparing with a real CLIPS.
 *
 * Facts are (a _), (b _ _), (c _ _ _) and the template t, with slots x and y and the multislot m.
 * Their values are 0, 1 and 2, so that most joins succeed. A program clears, defines a few rules,
 * watches rules and facts, asserts and retracts at random, lists the agenda, and runs. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum {
    WITH_NEGATION = 1 << 0, /* not and exists, of one pattern */
    WITH_DISJUNCTION = 1 << 1,
    WITH_GROUPS = 1 << 2, /* forall, and groups under not and exists */
    WITH_SEGMENTS = 1 << 3,
    WITH_TESTS = 1 << 4,
    WITH_LOGICAL = 1 << 5,
    WITH_LATE_RULES = 1 << 6,
    WITH_STRATEGIES = 1 << 7,
    WITH_MODULES = 1 << 8,
    WITH_MATCHES = 1 << 9, /* the totals of `matches` are compared too */
} ClipsFeature;

/* `features` is a set of ClipsFeature. `for_6_30` leaves out what that version often gets wrong. */
char *clips_write_program(guint32 seed, unsigned features, bool for_6_30);
