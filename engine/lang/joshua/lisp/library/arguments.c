/* How built-ins check and unpack their arguments. */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

static char *blame(RsMachine *machine, RsValue value)
{
    rs_lisp_of(machine)->culprit = value;
    g_autofree char *text = rs_to_text(value, RS_NONE, RS_SYNTAX_PRIN1, 120);
    if (!rs_is_cell(value) || rs_cell_is_bound(rs_cell(value)))
        return g_steal_pointer(&text);
    /* Translators: this ends a sentence such as "> needs a number, not ...". */
    return g_strdup_printf(_("the unbound logic variable %s"), text);
}

RsValue rs_lisp_type_error(RsMachine *machine, const char *format, const char *who, RsValue got)
{
    g_autofree char *text = blame(machine, got);
    return who != NULL ? rs_fail(machine, RS_EVAL_ERROR_TYPE, format, who, text)
                       : rs_fail(machine, RS_EVAL_ERROR_TYPE, format, text);
}

RsFunction *rs_lisp_function(RsMachine *machine, RsValue designator)
{
    RsFunction *function = rs_function(designator);
    if (function != NULL)
        return function;
    if (!rs_lisp_is_symbol(designator)) {
        rs_lisp_type_error(machine, _("a call needs a function, not %s"), NULL, designator);
        return NULL;
    }
    function = rs_function(rs_lisp_name(rs_lisp_of(machine), designator)->function->value);
    if (function == NULL)
        rs_fail(machine, RS_EVAL_ERROR_UNDEFINED, _("the function %s is not defined"),
                rs_lisp_symbol_name(designator));
    return function;
}

RsValue rs_lisp_tail_call(RsMachine *machine, RsValue designator, const RsValue *args, size_t n)
{
    const RsFunction *function = rs_lisp_function(machine, designator);
    RsSpan span = machine->span;
    RsValue result = function != NULL ? rs_call(machine, function, args, n) : RS_NONE;
    if (result != RS_NONE)
        machine->span = span;
    return result;
}

RsValue rs_lisp_call(RsMachine *machine, RsValue designator, const RsValue *args, size_t n)
{
    RsValue result = rs_lisp_tail_call(machine, designator, args, n);
    if (result != RS_NONE)
        machine->values = RS_NONE;
    return result;
}

bool rs_lisp_check_finite(RsMachine *machine, RsValue form)
{
    RsBound term = rs_loose(form);
    RsValue stored;
    if (rs_unified_values(machine->unifier, &term, 1, &stored, NULL) != RS_COPY_CYCLIC)
        return true;
    return rs_fail(machine, RS_EVAL_ERROR_SYNTAX, _("this form is circular"));
}

bool rs_lisp_keywords(RsMachine *machine, const RsValue *args, size_t n, const char *const *names,
                      size_t n_names, RsValue *found)
{
    for (size_t k = 0; k < n_names; k++)
        found[k] = RS_NONE;
    for (size_t i = 0; i < n; i += 2) {
        size_t k = 0;
        while (k < n_names && !rs_lisp_is(args[i], names[k]))
            k++;
        if (k == n_names) {
            g_autoptr(GString) known = g_string_new(NULL);
            for (k = 0; k < n_names; k++)
                g_string_append_printf(known, "%s%s", k > 0 ? " " : "", names[k]);
            return rs_lisp_type_error(machine, _("this call needs one of the keywords %s, not %s"),
                                      known->str, args[i]);
        }
        if (i + 1 == n)
            return rs_fail(machine, RS_EVAL_ERROR_ARITY, _("the keyword %s needs a value"),
                           names[k]);
        if (found[k] == RS_NONE)
            found[k] = args[i + 1];
    }
    return true;
}

bool rs_lisp_index(RsMachine *machine, const RsBuiltin *who, RsValue value, size_t max,
                   size_t *index)
{
    *index = (size_t)rs_fixnum_value(value);
    if (rs_is_fixnum(value) && rs_fixnum_value(value) >= 0 && *index <= max)
        return true;
    if (max == SIZE_MAX)
        return rs_lisp_type_error(machine, _("%s needs an integer that is not negative, not %s"),
                                  who->name, value);
    g_autofree char *text = blame(machine, value);
    return rs_fail(machine, RS_EVAL_ERROR_TYPE, _("%s needs an integer from 0 to %zu, not %s"),
                   who->name, max, text);
}

const char *rs_lisp_text(RsMachine *machine, const RsBuiltin *who, RsValue value)
{
    if (rs_kind(value) == RS_KIND_CHARACTER)
        value = rs_lisp_sequence(machine, who, RS_KIND_STRING, (RsItems){&value, 1});
    else if (rs_lisp_is_symbol(value))
        return rs_lisp_symbol_name(value);
    else if (!rs_lisp_is_string(value))
        value = rs_lisp_type_error(machine, _("%s needs a string, not %s"), who->name, value);
    return value != RS_NONE ? rs_text(value)->text : NULL;
}

RsValue rs_lisp_character(RsMachine *machine, const RsBuiltin *who, RsValue value)
{
    const char *text = rs_lisp_text(machine, who, value);
    if (text == NULL)
        return RS_NONE;
    if (g_utf8_strlen(text, -1) != 1)
        return rs_lisp_type_error(machine, _("%s needs a character, not %s"), who->name, value);
    return rs_character(g_utf8_get_char(text));
}

bool rs_lisp_check_mutable(RsMachine *machine, const RsBuiltin *who, RsValue value, RsKind kind)
{
    if (kind == RS_KIND_VECTOR && rs_lisp_is_string(value))
        return rs_fail(machine, RS_EVAL_ERROR_UNSUPPORTED,
                       _("%s cannot change a string; make a new one with concatenate or format"),
                       who->name);
    if (kind == RS_KIND_VECTOR && rs_opaque_of(value, &rs_growable_class) != NULL)
        return true;
    if (!rs_is_object_of(value, kind))
        return rs_lisp_type_error(machine,
                                  kind == RS_KIND_CONS ? _("%s needs a cons, not %s")
                                                       : _("%s needs an array, not %s"),
                                  who->name, value);
    if (rs_object(value)->flags & RS_OBJECT_STORED)
        return rs_fail(machine, RS_EVAL_ERROR_PROGRAM,
                       _("%s cannot change part of a stored fact; copy it first with copy-tree"),
                       who->name);
    return true;
}

size_t rs_lisp_string_length(RsLisp *lisp, RsValue string)
{
    const RsText *text = rs_text(string);
    size_t length =
        string == lisp->ascii_string ? text->length : (size_t)g_utf8_strlen(text->text, -1);
    if (length == text->length)
        lisp->ascii_string = string;
    return length;
}

static gssize count_items(RsMachine *machine, RsValue sequence)
{
    RsItems own;
    if (rs_lisp_is_string(sequence))
        return (gssize)rs_lisp_string_length(rs_lisp_of(machine), sequence);
    return rs_lisp_vector_items(sequence, &own) ? (gssize)own.n : rs_lisp_length(sequence);
}

bool rs_lisp_items(RsMachine *machine, const RsBuiltin *who, RsValue sequence, RsItems *items)
{
    RsItems own;
    gssize n = count_items(machine, sequence);
    if (n < 0)
        return rs_lisp_type_error(machine, _("%s needs a list, a vector or a string, not %s"),
                                  who->name, sequence);
    if (n > machine->end - machine->top)
        return rs_fail(machine, RS_EVAL_ERROR_LIMIT,
                       _("%s is given a sequence of %zd items, which is past the limit on length"),
                       who->name, n);
    *items = (RsItems){rs_push(machine, (size_t)n), (size_t)n};
    if (rs_lisp_is_string(sequence)) {
        const char *text = rs_text(sequence)->text;
        for (gssize i = 0; i < n; i++, text = g_utf8_next_char(text))
            items->items[i] = rs_character(g_utf8_get_char(text));
    } else if (rs_lisp_vector_items(sequence, &own)) {
        memcpy(items->items, own.items, items->n * sizeof(RsValue));
    } else {
        for (gssize i = 0; i < n; i++, sequence = rs_cdr(sequence))
            items->items[i] = rs_car(sequence);
    }
    return true;
}

bool rs_lisp_narrow(RsMachine *machine, const RsBuiltin *who, RsValue start, RsValue end,
                    RsItems *items)
{
    size_t first = 0;
    size_t limit = items->n;
    if ((rs_lisp_is_given(end) && !rs_lisp_index(machine, who, end, items->n, &limit)) ||
        (start != RS_NONE && !rs_lisp_index(machine, who, start, limit, &first)))
        return false;
    *items = (RsItems){items->items + first, limit - first};
    return true;
}

bool rs_lisp_overwrite(RsMachine *machine, const RsBuiltin *who, RsValue sequence, size_t start,
                       RsItems items)
{
    RsItems own;
    if (!rs_is_cons(sequence) && sequence != RS_NIL) {
        if (!rs_lisp_check_mutable(machine, who, sequence, RS_KIND_VECTOR))
            return false;
        if (rs_lisp_vector_items(sequence, &own) && start < own.n)
            memmove(own.items + start, items.items, MIN(items.n, own.n - start) * sizeof(RsValue));
        return true;
    }
    for (size_t i = 0; i < start + items.n && rs_is_cons(sequence);
         i++, sequence = rs_cdr(sequence)) {
        if (i < start)
            continue;
        if (!rs_lisp_check_mutable(machine, who, sequence, RS_KIND_CONS))
            return false;
        rs_parts(sequence)[0] = items.items[i - start];
    }
    return true;
}

RsKind rs_lisp_sequence_kind(RsValue sequence)
{
    return rs_opaque_of(sequence, &rs_growable_class) != NULL ? RS_KIND_VECTOR : rs_kind(sequence);
}

RsValue rs_lisp_sequence(RsMachine *machine, const RsBuiltin *who, RsKind kind, RsItems items)
{
    if (items.n > 1000 && !rs_check_memory(machine, items.n * sizeof(RsValue)))
        return RS_NONE;
    if (kind == RS_KIND_VECTOR)
        return rs_vector_new(machine->heap, items.items, items.n);
    if (kind != RS_KIND_STRING)
        return rs_list(machine->heap, items.items, items.n, RS_NIL);
    g_autoptr(GString) text = g_string_sized_new(items.n);
    for (size_t i = 0; i < items.n; i++) {
        if (rs_kind(items.items[i]) != RS_KIND_CHARACTER || rs_immediate_value(items.items[i]) == 0)
            return rs_lisp_type_error(machine, _("%s needs characters to make a string of, not %s"),
                                      who->name, items.items[i]);
        g_string_append_unichar(text, rs_immediate_value(items.items[i]));
    }
    return rs_string(machine->heap, text->str, (gssize)text->len);
}
