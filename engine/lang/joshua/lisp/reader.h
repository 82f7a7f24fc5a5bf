/* The reader turns Joshua's text into loose terms.
 *
 * `[p a]` is a predication. `?x` is an unbound cell named X, the same one throughout a form, and
 * each lone `?` is a new cell with no name. So a form that was read can be unified or copied out as
 * it is. 'x, #'x, `x, ,x and ,@x are two-item lists headed by QUOTE, FUNCTION, QUASIQUOTE, UNQUOTE
 * and UNQUOTE-SPLICING. A keyword is a symbol whose text starts with ":". A package prefix is
 * dropped, except that LTMS: stays part of the name. */
#pragma once

#include "lang/language.h"

/* Where the parts of some forms were written. It keeps the forms alive. */
typedef struct RsSpans RsSpans;

RsSpans *rs_spans_new(RsHeap *heap);
void rs_spans_free(RsSpans *spans);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsSpans, rs_spans_free)

/* Says where a cons or predication was written, and where its car was. `spans` may be NULL. */
void rs_spans_note(RsSpans *spans, RsValue pair, RsSpan whole, RsSpan car);
/* The span of a list or predication, or `otherwise` for anything that was not read. */
RsSpan rs_spans_of(const RsSpans *spans, RsValue form, RsSpan otherwise);
/* The span of the car of a cons or predication, which is how to find an atom's. */
RsSpan rs_spans_of_car(const RsSpans *spans, RsValue pair, RsSpan otherwise);

/* Reads the next form. `spans` and `span` may be NULL. It needs no more than a bare machine. */
RsReadResult rs_lisp_read(RsMachine *machine, RsReadCursor *cursor, RsSpans *spans, RsValue *form,
                          RsSpan *span);
/* Reads a text that must hold exactly one form. RS_NONE when unwinding. */
RsValue rs_lisp_read_only(RsMachine *machine, const RsSource *source, RsSpans *spans);
