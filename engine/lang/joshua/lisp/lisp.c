/* The global environment. */
#include "lang/joshua/lisp/compiler.h"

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
                                name->report,
                                name->type_expander};
        for (size_t i = 0; i < G_N_ELEMENTS(held); i++)
            rs_heap_mark(heap, held[i]);
    }
    rs_heap_mark(heap, lisp->handlers);
    rs_heap_mark(heap, lisp->restarts);
    rs_heap_mark(heap, lisp->culprit);
    rs_heap_mark(heap, lisp->ascii_string);
}

RsLisp *rs_lisp_new(RsMachine *machine, const RsLispHooks *hooks)
{
    static void (*const parts[])(RsLisp *) = {
        rs_lisp_install_arrays,      rs_lisp_install_bindings,     rs_lisp_install_clock,
        rs_lisp_install_conditions,  rs_lisp_install_control,      rs_lisp_install_defstruct,
        rs_lisp_install_equality,    rs_lisp_install_format,       rs_lisp_install_functions,
        rs_lisp_install_input,       rs_lisp_install_lambda_lists, rs_lisp_install_lists,
        rs_lisp_install_loop,        rs_lisp_install_macros,       rs_lisp_install_numbers,
        rs_lisp_install_places,      rs_lisp_install_printer,      rs_lisp_install_quotes,
        rs_lisp_install_records,     rs_lisp_install_searches,     rs_lisp_install_sequences,
        rs_lisp_install_streams,     rs_lisp_install_strings,      rs_lisp_install_symbols,
        rs_lisp_install_tables,      rs_lisp_install_types,        rs_lisp_install_unification,
        rs_lisp_install_unsupported, rs_lisp_install_values,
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

RsValue rs_lisp_keyword(RsLisp *lisp, RsValue symbol)
{
    return rs_lisp_join_names(lisp, ":", rs_lisp_symbol_name(symbol));
}

RsValue rs_lisp_setter_name(RsLisp *lisp, RsValue name)
{
    g_autofree char *text = g_strdup_printf("(SETF %s)", rs_lisp_symbol_name(name));
    return rs_symbol(lisp->heap, text, -1);
}

RsValue rs_lisp_function_name(RsLisp *lisp, RsValue name)
{
    bool is_setter = rs_lisp_is_prefixed(name, "setf") && rs_lisp_is_symbol(rs_second(name));
    return is_setter ? rs_lisp_setter_name(lisp, rs_second(name)) : name;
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

bool rs_lisp_names_function(const RsLisp *lisp, RsValue symbol)
{
    const RsName *name = rs_lisp_find_name(lisp, symbol);
    return name != NULL && name->function->value != RS_NONE;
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

static void give_builtin(RsLisp *lisp, RsName *name, const RsBuiltin *row)
{
    name->builtin = name->standard = row;
    name->function->value = rs_value(rs_function_new_builtin(lisp->heap, row));
}

void rs_lisp_add_builtins(RsLisp *lisp, const RsBuiltin *rows, size_t n)
{
    for (size_t i = 0; i < n; i++)
        give_builtin(lisp, claim(lisp, rows[i].name), &rows[i]);
}

RsValue rs_lisp_standard_name(RsLisp *lisp, RsValue symbol)
{
    const RsName *name = rs_lisp_find_name(lisp, symbol);
    if (name == NULL || name->builtin == name->standard)
        return symbol;
    RsName *alias =
        rs_lisp_name(lisp, rs_lisp_join_names(lisp, "%STANDARD-", rs_text(symbol)->text));
    if (alias->builtin == NULL)
        give_builtin(lisp, rs_lisp_claim_name(lisp, alias->symbol), name->standard);
    return alias->symbol;
}

void rs_lisp_foresee(RsLisp *lisp, const char *text)
{
    static const char start[] = "(defun ";
    for (; (text = strchr(text, '(')) != NULL; text++) {
        if (g_ascii_strncasecmp(text, start, strlen(start)) != 0)
            continue;
        const char *word = text + strlen(start);
        word += strspn(word, " ");
        g_autofree char *folded = g_ascii_strup(word, (gssize)strcspn(word, " \t\n("));
        RsName *name = rs_lisp_find_name(lisp, rs_lisp_intern(lisp->heap, folded));
        if (name != NULL) {
            name->builtin = NULL;
            name->unsupported = NULL;
        }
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

RsGlobal *rs_lisp_add_variable(RsLisp *lisp, const char *text, RsValue value)
{
    RsName *name = rs_lisp_name(lisp, rs_lisp_symbol(lisp, text));
    name->is_dynamic = true;
    name->variable->value = value;
    return name->variable;
}

void rs_lisp_add_unsupported(RsLisp *lisp, const char *name, const char *format)
{
    claim(lisp, name)->unsupported = format;
}
