/* Patterns and templates, in which the Lisp's own macros are written. Both are read as ordinary
 * forms, and their logic variables mark the holes. */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

enum {
    MAX_HOLES = 16,
};

typedef struct {
    RsValue names[MAX_HOLES];
    RsValue values[MAX_HOLES];
    size_t n;
} Holes;

static RsValue read_template(RsLisp *lisp, const char *text)
{
    RsValue form = rs_value(g_hash_table_lookup(lisp->templates, text));
    if (form != RS_NONE)
        return form;
    /* Reading a template must not fail just because the program's own nesting is near the limit. */
    RsMachine *machine = lisp->machine;
    uintptr_t floor = machine->stack_floor;
    machine->stack_floor = 0;
    g_autoptr(RsSource) source = rs_source_new(0, "", text);
    form = rs_heap_pin(lisp->heap, rs_lisp_read_only(machine, source, NULL));
    machine->stack_floor = floor;
    g_assert(form != RS_NONE);
    g_hash_table_insert(lisp->templates, (char *)text, rs_object(form));
    return form;
}

static RsValue add_hole(Holes *holes, RsValue name, RsValue value)
{
    g_assert(holes->n < MAX_HOLES);
    holes->names[holes->n] = name;
    return holes->values[holes->n++] = value;
}

static bool match(RsValue pattern, RsValue form, Holes *holes)
{
    if (rs_is_cell(pattern))
        return add_hole(holes, rs_cell(pattern)->name, form) != RS_NONE;
    if (!rs_is_cons(pattern))
        return pattern == form;
    return rs_is_cons(form) && match(rs_car(pattern), rs_car(form), holes) &&
           match(rs_cdr(pattern), rs_cdr(form), holes);
}

static RsValue fill(RsLisp *lisp, RsValue template, Holes *holes)
{
    if (rs_is_cons(template)) {
        /* A program's own `last` or `member` must not change what loop or case does. */
        RsListBuilder list = {lisp->heap, RS_NIL};
        rs_list_add(&list, fill(lisp, rs_lisp_standard_name(lisp, rs_car(template)), holes));
        for (template = rs_cdr(template); rs_is_cons(template); template = rs_cdr(template))
            rs_list_add(&list, fill(lisp, rs_car(template), holes));
        rs_list_end_with(&list, fill(lisp, template, holes));
        return list.list;
    }
    if (!rs_is_cell(template))
        return template;
    RsValue name = rs_cell(template)->name;
    for (size_t i = 0; i < holes->n; i++) {
        if (holes->names[i] == name)
            return holes->values[i];
    }
    return add_hole(holes, name, rs_lisp_gensym(lisp));
}

RsValue rs_lisp_form(RsLisp *lisp, const char *template, const RsValue *args, size_t n)
{
    Holes holes = {.n = 0};
    for (size_t i = 0; i < n; i++) {
        char letter = (char)('A' + i);
        if (add_hole(&holes, rs_symbol(lisp->heap, &letter, 1), args[i]) == RS_NONE)
            return RS_NONE;
    }
    return fill(lisp, read_template(lisp, template), &holes);
}

RsValue rs_lisp_malformed(RsLisp *lisp, const char *format, RsValue form)
{
    g_autofree char *text = rs_to_text(form, RS_NONE, RS_SYNTAX_LISP_SOURCE, 80);
    return rs_fail(lisp->machine, RS_EVAL_ERROR_SYNTAX, format, text);
}

/* The last pattern is the most general, so it serves to show how the macro is used. */
static RsValue fail_to_match(RsLisp *lisp, const RsMacro *last)
{
    g_autoptr(GString) usage = g_string_new(NULL);
    g_string_printf(usage, "(%s %s", last->name, last->pattern + 1);
    g_string_replace(usage, ". ?", "&rest ", 0);
    g_string_replace(usage, "?", "", 0);
    return rs_fail(lisp->machine, RS_EVAL_ERROR_SYNTAX, _("this %s should have the shape %s"),
                   last->name, usage->str);
}

static RsValue expand_by_rows(RsLisp *lisp, const RsMacro *row, RsValue arguments)
{
    for (;; row++) {
        Holes holes = {.n = 0};
        if (row->pattern == NULL || match(read_template(lisp, row->pattern), arguments, &holes))
            return row->expand != NULL ? row->expand(lisp, arguments)
                                       : fill(lisp, read_template(lisp, row->template), &holes);
        if (g_strcmp0(row[1].name, row->name) != 0)
            return fail_to_match(lisp, row);
    }
}

RsValue rs_lisp_expand(RsLisp *lisp, RsValue form)
{
    const RsName *name = rs_is_cons(form) ? rs_lisp_find_name(lisp, rs_car(form)) : NULL;
    if (name == NULL || (name->expander == RS_NONE && name->macro == NULL))
        return form;
    if (rs_lisp_length(form) < 0)
        return rs_lisp_malformed(lisp, _("a macro is called with a proper list, not %s"), form);
    if (name->macro != NULL)
        return expand_by_rows(lisp, name->macro, rs_cdr(form));
    RsSpan span = lisp->machine->span;
    const RsCompiler *compiler = g_steal_pointer(&lisp->expanding);
    RsValue expansion = rs_call(lisp->machine, rs_function(name->expander), &form, 1);
    lisp->expanding = compiler;
    lisp->machine->span = span;
    if (expansion == form)
        return rs_fail(lisp->machine, RS_EVAL_ERROR_SYNTAX, _("this macro expands to itself"));
    return expansion;
}
