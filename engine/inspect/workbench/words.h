/* What the unifier's fine events are called, and how they are put into words. */
#pragma once

#include "term/observer.h"
#include "term/print.h"

/* These append to `out`, and print variables by name, whether bound or not. */
void rs_words_term(RsPrinter *printer, GString *out, RsBound term);
/* "?x → ?a → 1" */
void rs_words_chain(RsPrinter *printer, GString *out, const RsCell *cell);
void rs_words_constraint(RsPrinter *printer, GString *out, RsValue constraint);

const char *rs_words_kind(RsFineKind kind);
char *rs_words_sentence(RsPrinter *printer, const RsFineEvent *event);
