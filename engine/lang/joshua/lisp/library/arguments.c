/* How built-ins check and unpack their arguments. */
#include "lang/joshua/lisp/state.h"

RsValue rs_lisp_type_error(RsMachine *machine, const char *who, const char *expected, RsValue got)
{
    g_autofree char *text = rs_to_text(got, RS_NONE, RS_SYNTAX_PRIN1, 120);
    bool is_unbound = rs_is_cell(got) && !rs_cell_is_bound(rs_cell(got));
    return rs_fail(machine, RS_EVAL_ERROR_TYPE, "%s needs %s, not %s%s", who, expected,
                   is_unbound ? "the unbound logic variable " : "", text);
}

RsFunction *rs_lisp_function(RsMachine *machine, RsValue designator)
{
    RsFunction *function = rs_function(designator);
    if (function != NULL)
        return function;
    if (!rs_lisp_is_symbol(designator)) {
        rs_lisp_type_error(machine, "a call", "a function", designator);
        return NULL;
    }
    function = rs_function(rs_lisp_name(rs_lisp_of(machine), designator)->function->value);
    if (function == NULL)
        rs_fail(machine, RS_EVAL_ERROR_UNDEFINED, "the function %s is not defined",
                rs_lisp_symbol_name(designator));
    return function;
}

RsValue rs_lisp_call(RsMachine *machine, RsValue designator, const RsValue *args, size_t n)
{
    const RsFunction *function = rs_lisp_function(machine, designator);
    RsSpan span = machine->span;
    RsValue result = function != NULL ? rs_call(machine, function, args, n) : RS_NONE;
    if (result != RS_NONE)
        machine->span = span;
    return result;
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
            g_autoptr(GString) known = g_string_new("one of the keywords");
            for (k = 0; k < n_names; k++)
                g_string_append_printf(known, " %s", names[k]);
            return rs_lisp_type_error(machine, "this call", known->str, args[i]);
        }
        if (i + 1 == n)
            return rs_fail(machine, RS_EVAL_ERROR_ARITY, "the keyword %s needs a value", names[k]);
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
    g_autofree char *range = g_strdup_printf("an integer from 0 to %zu", max);
    return rs_lisp_type_error(machine, who->name,
                              max == SIZE_MAX ? "an integer that is not negative" : range, value);
}

const char *rs_lisp_text(RsMachine *machine, const RsBuiltin *who, RsValue value)
{
    if (rs_kind(value) == RS_KIND_CHARACTER)
        value = rs_lisp_sequence(machine, who, RS_KIND_STRING, (RsItems){&value, 1});
    else if (rs_lisp_is_symbol(value))
        return rs_lisp_symbol_name(value);
    else if (!rs_lisp_is_string(value))
        value = rs_lisp_type_error(machine, who->name, "a string", value);
    return value != RS_NONE ? rs_text(value)->text : NULL;
}

bool rs_lisp_check_mutable(RsMachine *machine, const RsBuiltin *who, RsValue value, RsKind kind)
{
    if (!rs_is_object_of(value, kind))
        return rs_lisp_type_error(machine, who->name, kind == RS_KIND_CONS ? "a cons" : "an array",
                                  value);
    if (rs_object(value)->flags & RS_OBJECT_STORED)
        return rs_fail(machine, RS_EVAL_ERROR_PROGRAM,
                       "%s cannot change part of a stored fact; copy it first with copy-tree",
                       who->name);
    return true;
}

static gssize count_items(RsValue sequence)
{
    if (rs_lisp_is_string(sequence))
        return g_utf8_strlen(rs_text(sequence)->text, -1);
    return rs_lisp_is_vector(sequence) ? rs_vector(sequence)->length : rs_lisp_length(sequence);
}

bool rs_lisp_items(RsMachine *machine, const RsBuiltin *who, RsValue sequence, RsItems *items)
{
    gssize n = count_items(sequence);
    if (n < 0)
        return rs_lisp_type_error(machine, who->name, "a list, a vector or a string", sequence);
    if (n > machine->end - machine->top)
        return rs_fail(machine, RS_EVAL_ERROR_LIMIT,
                       "%s is given a sequence of %zd items, which is past the limit on length",
                       who->name, n);
    *items = (RsItems){rs_push(machine, (size_t)n), (size_t)n};
    if (rs_lisp_is_string(sequence)) {
        const char *text = rs_text(sequence)->text;
        for (gssize i = 0; i < n; i++, text = g_utf8_next_char(text))
            items->items[i] = rs_character(g_utf8_get_char(text));
    } else if (rs_lisp_is_vector(sequence)) {
        memcpy(items->items, rs_vector(sequence)->items, items->n * sizeof(RsValue));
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
            return rs_lisp_type_error(machine, who->name, "characters to make a string of",
                                      items.items[i]);
        g_string_append_unichar(text, rs_immediate_value(items.items[i]));
    }
    return rs_string(machine->heap, text->str, (gssize)text->len);
}
