/* The global environment, and evaluation at top level. */
#include "config.h"

#include "lang/joshua/lisp/compiler.h"

#include <glib/gi18n-lib.h>

static void mark_lisp(RsHeap *heap, void *data)
{
    const RsLisp *lisp = data;
    GHashTableIter iter;
    void *entry;
    g_hash_table_iter_init(&iter, lisp->names);
    while (g_hash_table_iter_next(&iter, NULL, &entry)) {
        const RsName *name = entry;
        const RsValue held[] = {name->symbol,
                                name->expander,
                                rs_value(name->function),
                                rs_value(name->variable),
                                name->properties,
                                name->supertypes,
                                name->slots,
                                name->report};
        for (size_t i = 0; i < G_N_ELEMENTS(held); i++)
            rs_heap_mark(heap, held[i]);
    }
    rs_heap_mark(heap, lisp->handlers);
    rs_heap_mark(heap, lisp->restarts);
}

RsLisp *rs_lisp_new(RsMachine *machine, const RsLispHooks *hooks)
{
    static void (*const parts[])(RsLisp *) = {
        rs_lisp_install_arrays,      rs_lisp_install_bindings, rs_lisp_install_clock,
        rs_lisp_install_conditions,  rs_lisp_install_control,  rs_lisp_install_format,
        rs_lisp_install_functions,   rs_lisp_install_input,    rs_lisp_install_lambda_lists,
        rs_lisp_install_lists,       rs_lisp_install_loop,     rs_lisp_install_macros,
        rs_lisp_install_numbers,     rs_lisp_install_places,   rs_lisp_install_quotes,
        rs_lisp_install_records,     rs_lisp_install_searches, rs_lisp_install_sequences,
        rs_lisp_install_streams,     rs_lisp_install_strings,  rs_lisp_install_symbols,
        rs_lisp_install_tables,      rs_lisp_install_types,    rs_lisp_install_unification,
        rs_lisp_install_unsupported,
    };
    RsLisp *lisp = g_new0(RsLisp, 1);
    lisp->machine = machine;
    lisp->heap = machine->heap;
    if (hooks != NULL)
        lisp->hooks = *hooks;
    lisp->names = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    lisp->templates = g_hash_table_new(NULL, NULL);
    lisp->handlers = lisp->restarts = RS_NIL;
    machine->front_end = lisp;
    machine->true_value = rs_lisp_symbol(lisp, "t");
    machine->false_value = RS_NIL;
    rs_heap_add_roots(lisp->heap, mark_lisp, lisp);
    rs_lisp_add_constant(lisp, "t", machine->true_value);
    rs_lisp_add_constant(lisp, "nil", RS_NIL);
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        parts[i](lisp);
    return lisp;
}

void rs_lisp_free(RsLisp *lisp)
{
    if (lisp == NULL)
        return;
    rs_heap_remove_roots(lisp->heap, mark_lisp, lisp);
    g_hash_table_unref(lisp->names);
    g_hash_table_unref(lisp->templates);
    g_free(lisp);
}

void *rs_lisp_data(const RsMachine *machine)
{
    return rs_lisp_of(machine)->hooks.data;
}

/* Names */

RsValue rs_lisp_symbol(RsLisp *lisp, const char *name)
{
    g_autofree char *folded = g_ascii_strup(name, -1);
    RsValue symbol = rs_lisp_intern(lisp->heap, folded);
    return symbol == RS_NIL ? symbol : rs_heap_pin(lisp->heap, symbol);
}

RsValue rs_lisp_gensym(RsLisp *lisp)
{
    char text[16];
    g_snprintf(text, sizeof text, "#:G%u", ++lisp->n_gensyms);
    return rs_symbol(lisp->heap, text, -1);
}

RsValue rs_lisp_join_names(RsLisp *lisp, const char *prefix, const char *suffix)
{
    g_autofree char *text = g_strconcat(prefix, suffix, NULL);
    return rs_lisp_intern(lisp->heap, text);
}

RsValue rs_lisp_setter_name(RsLisp *lisp, RsValue name)
{
    g_autofree char *text = g_strdup_printf("(SETF %s)", rs_lisp_symbol_name(name));
    return rs_symbol(lisp->heap, text, -1);
}

RsName *rs_lisp_find_name(const RsLisp *lisp, RsValue symbol)
{
    return g_hash_table_lookup(lisp->names, rs_object(symbol));
}

RsName *rs_lisp_name(RsLisp *lisp, RsValue symbol)
{
    RsName *name = rs_lisp_find_name(lisp, symbol);
    if (name != NULL)
        return name;
    RsValue shown = symbol == RS_NIL ? rs_symbol(lisp->heap, "NIL", -1) : symbol;
    name = g_new0(RsName, 1);
    name->symbol = symbol;
    name->function = rs_global_new(lisp->heap, shown, true);
    name->variable = rs_global_new(lisp->heap, shown, false);
    name->properties = name->supertypes = name->slots = name->report = RS_NIL;
    g_hash_table_insert(lisp->names, rs_object(symbol), name);
    return name;
}

RsName *rs_lisp_claim_name(RsLisp *lisp, RsValue symbol)
{
    RsName *name = rs_lisp_name(lisp, symbol);
    name->is_claimed = true;
    name->special = NULL;
    name->macro = NULL;
    name->expander = RS_NONE;
    name->builtin = NULL;
    name->unsupported = NULL;
    return name;
}

static RsName *claim(RsLisp *lisp, const char *text)
{
    return rs_lisp_claim_name(lisp, rs_lisp_symbol(lisp, text));
}

void rs_lisp_add_builtins(RsLisp *lisp, const RsBuiltin *rows, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        RsName *name = claim(lisp, rows[i].name);
        name->builtin = &rows[i];
        name->function->value = rs_value(rs_function_new_builtin(lisp->heap, &rows[i]));
    }
}

void rs_lisp_add_special_forms(RsLisp *lisp, const RsSpecialForm *rows, size_t n)
{
    for (size_t i = 0; i < n; i++)
        claim(lisp, rows[i].name)->special = &rows[i];
}

void rs_lisp_add_macros(RsLisp *lisp, const RsMacro *rows)
{
    for (const RsMacro *row = rows; row->name != NULL; row++) {
        if (row == rows || strcmp(row->name, row[-1].name) != 0)
            claim(lisp, row->name)->macro = row;
    }
}

void rs_lisp_add_constant(RsLisp *lisp, const char *name, RsValue value)
{
    RsName *entry = rs_lisp_name(lisp, rs_lisp_symbol(lisp, name));
    entry->is_constant = true;
    entry->variable->value = value;
}

void rs_lisp_add_unsupported(RsLisp *lisp, const char *name, const char *format)
{
    claim(lisp, name)->unsupported = format;
}

/* Top level */

static bool is_among(RsValue form, const char *const *heads)
{
    RsValue head = rs_first(form);
    return rs_is_object_of(head, RS_KIND_SYMBOL) && g_strv_contains(heads, rs_text(head)->text);
}

/* The definitions that later forms cannot be compiled without, and that run none of the program. */
static bool is_declaration(RsValue form)
{
    static const char *const heads[] = {"DEFUN", "DEFMACRO", "DEFSTRUCT", "DEFINE-CONDITION", NULL};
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
