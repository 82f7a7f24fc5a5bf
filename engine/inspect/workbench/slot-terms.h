/* CLIPS's values and patterns, written as the workbench reads terms. */
#pragma once

#include "net/rule.h"

/* A multifield becomes a list, and a symbol keeps its case between bars. */
void rs_append_clips_term(GString *out, RsValue value);

/* Appends a pattern to `left`, those slots of the fact that it names to `right`, and its tests
 * against constants to `where`. Other tests are left out. False if a multifield variable is not
 * the last of its slot, since a list has only one tail. */
bool rs_write_slot_terms(const RsRule *rule, const RsPattern *pattern, const RsFact *fact,
                         GString *left, GString *right, GString *where);
