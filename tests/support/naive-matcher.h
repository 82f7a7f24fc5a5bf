/* Runs a random program with no network: after each command it tries every combination of facts
 * against every rule, until no new one turns up. */
#pragma once

#include "support/model-program.h"

typedef struct {
    char *transcript; /* what the program should print, in some order within each command */
    /* At the end: the number of matches of each rule's conditions, up to and including this one. */
    guint survivors[MODEL_MAX_RULES][MODEL_MAX_CONDITIONS];
} NaiveResult;

/* NULL if the program fires too often to be worth comparing. */
NaiveResult *naive_run(const Program *program);
void naive_result_free(NaiveResult *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(NaiveResult, naive_result_free)
