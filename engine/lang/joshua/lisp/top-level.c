/* Evaluating and checking forms at top level. */
#include "config.h"

#include "lang/joshua/lisp/compiler.h"

#include <glib/gi18n-lib.h>

static bool is_among(RsValue form, const char *const *heads)
{
    RsValue head = rs_first(form);
    return rs_is_object_of(head, RS_KIND_SYMBOL) && g_strv_contains(heads, rs_text(head)->text);
}

/* The definitions that later forms cannot be compiled without, and that run none of the program. */
static bool is_declaration(RsValue form)
{
    static const char *const heads[] = {
        "DEFUN",   "DEFMACRO", "DEFSTRUCT", "DEFINE-CONDITION", "DEFSETF", "DEFINE-MODIFY-MACRO",
        "DEFTYPE", NULL};
    return is_among(form, heads);
}

bool rs_lisp_is_definition(RsValue form)
{
    static const char *const heads[] = {
        "DEFVAR",      "DEFPARAMETER", "DEFCONSTANT", "IN-PACKAGE", "DEFPACKAGE",
        "USE-PACKAGE", "DECLAIM",      "PROCLAIM",    "EXPORT",     "IMPORT",
        "REQUIRE",     "PROVIDE",      "EVAL-WHEN",   NULL,
    };
    return is_declaration(form) || is_among(form, heads);
}

/* The parts of a progn are top-level forms too, so that one may use a macro that another defined.
 */
static RsValue process(RsLisp *lisp, RsValue form, const RsSpans *spans, RsSpan span, bool run,
                       unsigned depth)
{
    RsMachine *machine = lisp->machine;
    machine->span = span = rs_spans_of(spans, form, span);
    if (!rs_check_nesting(machine, depth))
        return RS_NONE;
    run |= is_declaration(form);
    RsValue expansion = rs_lisp_expand(lisp, form);
    if (expansion != form)
        return expansion == RS_NONE ? RS_NONE
                                    : process(lisp, expansion, spans, span, run, depth + 1);
    if (rs_lisp_is_call(form, "progn") && rs_lisp_length(form) > 0) {
        RsValue value = RS_NIL;
        for (RsValue rest = rs_cdr(form); rs_is_cons(rest) && value != RS_NONE; rest = rs_cdr(rest))
            value = process(lisp, rs_car(rest), spans, span, run, depth + 1);
        return value;
    }
    const RsFunction *function = rs_compile_top_level(lisp, form, spans, span);
    if (function == NULL)
        return RS_NONE;
    machine->span = span;
    return run ? rs_call(machine, function, NULL, 0) : RS_NIL;
}

RsValue rs_lisp_eval(RsLisp *lisp, RsValue form, const RsSpans *spans, RsSpan span)
{
    return process(lisp, form, spans, span, true, 0);
}

static void explain_stray_exit(RsMachine *machine)
{
    if (machine->unwind == RS_UNWIND_FAILURE) {
        rs_fail(machine, RS_EVAL_ERROR_PROGRAM, _("unify failed outside any with-unification"));
    } else if (machine->unwind == RS_UNWIND_THROW && rs_is_variable(machine->unwind_tag)) {
        rs_fail(machine, RS_EVAL_ERROR_PROGRAM,
                _("this exit is to a block that has already ended"));
    } else if (machine->unwind == RS_UNWIND_THROW) {
        g_autofree char *tag = rs_to_text(machine->unwind_tag, RS_NONE, RS_SYNTAX_PRIN1, 80);
        rs_fail(machine, RS_EVAL_ERROR_PROGRAM, _("there is no catch for the tag %s"), tag);
    }
}

/* A console command may run in the middle of the program, whose handlers are not meant for it. */
static RsValue process_alone(RsLisp *lisp, RsValue form, const RsSpans *spans, RsSpan span,
                             bool run)
{
    RsValue handlers = lisp->handlers;
    RsValue restarts = lisp->restarts;
    lisp->handlers = lisp->restarts = RS_NIL;
    RsValue value = process(lisp, form, spans, span, run, 0);
    lisp->handlers = handlers;
    lisp->restarts = restarts;
    if (value == RS_NONE)
        explain_stray_exit(lisp->machine);
    return value;
}

RsValue rs_lisp_evaluate(RsLisp *lisp, RsValue form, const RsSpans *spans, RsSpan span)
{
    return process_alone(lisp, form, spans, span, true);
}

bool rs_lisp_check(RsLisp *lisp, RsValue form, const RsSpans *spans, RsSpan span)
{
    return process_alone(lisp, form, spans, span, false) != RS_NONE;
}

void rs_lisp_check_calls(RsLisp *lisp, GArray *diagnostics)
{
    /* With these, a program can define functions that no compiler sees. */
    if (rs_lisp_name(lisp, rs_lisp_symbol(lisp, "eval"))->first_use.source != 0 ||
        rs_lisp_name(lisp, rs_lisp_symbol(lisp, "(setf fdefinition)"))->first_use.source != 0 ||
        rs_lisp_name(lisp, rs_lisp_symbol(lisp, "(setf symbol-function)"))->first_use.source != 0)
        return;
    GHashTableIter iter;
    void *entry;
    g_hash_table_iter_init(&iter, lisp->names);
    while (g_hash_table_iter_next(&iter, NULL, &entry)) {
        const RsName *name = entry;
        if (name->is_claimed || name->first_use.source == 0)
            continue;
        RsDiagnostic found = {name->first_use, g_strdup_printf(_("the function %s is not defined"),
                                                               rs_lisp_symbol_name(name->symbol))};
        g_array_append_val(diagnostics, found);
    }
}
