/* How near a fact comes to a pattern. The network stops at the first test that fails, and never
 * sees most pairs; this goes on past a clash and counts them all. It runs none of the user's code.
 */
#pragma once

#include "inspect/session/session.h"

/* A pattern, with the values that a match of the conditions before it gives to its variables. */
typedef struct {
    RsSession *session;
    const RsRule *rule;
    const RsPattern *pattern;
    RsValue *values;       /* stored terms by RsVariableId; RS_NONE where there is none */
    RsVariables variables; /* that those hold */
} RsProbe;

typedef struct {
    uint32_t n_clashes; /* a wrong number of values counts twice */
    bool several;
    bool misspelt; /* the first is between two words that nearly agree */
    /* The first constraint that only the user's code can settle, or NULL, and how many there are.
     */
    const RsRuleCode *code;
    uint32_t n_codes;
} RsDistance;

/* The first clash. With none, `field` and `found` are those of the first piece of code, or NULL. */
typedef struct {
    char *field;
    char *wanted;
    char *found;
    const char *variable; /* that `wanted` is the value of, or NULL */
} RsClash;

void rs_clash_clear(RsClash *clash);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RsClash, rs_clash_clear)

/* `clash` may be NULL, which is much quicker. */
RsDistance rs_compare_fact(const RsProbe *probe, const RsFact *fact, RsClash *clash);

/* Whether two different words are a slip of the keyboard apart. */
bool rs_nearly_same_word(RsValue a, RsValue b);
