/* Calling functions, the global meanings of symbols, and the clock. */
#include "lang/joshua/lisp/state.h"

enum {
    TICKS_PER_SECOND = 1000000,
};

#define SECONDS_FROM_1900_TO_1970 2208988800

RS_BUILTIN(funcall)
{
    return rs_lisp_call(machine, args[0], args + 1, n - 1);
}

/* The spread arguments follow the others on the value stack. */
RS_BUILTIN(apply)
{
    RsItems spread;
    if (rs_lisp_length(args[n - 1]) < 0)
        return rs_lisp_type_error(machine, self->name, "a list as its last argument", args[n - 1]);
    RsValue *all = rs_push(machine, n - 2);
    if (all == NULL || !rs_lisp_items(machine, self, args[n - 1], &spread))
        return RS_NONE;
    memcpy(all, args + 1, (n - 2) * sizeof *all);
    return rs_lisp_call(machine, args[0], all, n - 2 + spread.n);
}

RS_BUILTIN(values)
{
    return rs_lisp_values(machine, args, n);
}

RS_BUILTIN(values_list)
{
    RsItems items;
    return rs_lisp_items(machine, self, args[0], &items)
               ? rs_lisp_values(machine, items.items, items.n)
               : RS_NONE;
}

RS_BUILTIN(identity)
{
    return args[0];
}

/* A row's data is the template of a form to evaluate. */
RS_BUILTIN(eval_template)
{
    RsLisp *lisp = rs_lisp_of(machine);
    return rs_lisp_eval(lisp, RS_FORM(lisp, self->data, args[0]), NULL, machine->span);
}

RS_BUILTIN(eval)
{
    return rs_lisp_eval(rs_lisp_of(machine), args[0], NULL, machine->span);
}

RS_BUILTIN(macroexpand)
{
    RsValue form = args[0];
    RsValue expansion;
    while ((expansion = rs_lisp_expand(rs_lisp_of(machine), form)) != form) {
        if (expansion == RS_NONE)
            return RS_NONE;
        form = expansion;
        if (self->variant)
            break;
    }
    return rs_lisp_values(machine, (RsValue[]){form, rs_boolean(machine, form != args[0])}, 2);
}

/* Symbols */

static RsName *name_of(RsMachine *machine, const RsBuiltin *who, RsValue symbol)
{
    if (rs_lisp_is_symbol(symbol))
        return rs_lisp_name(rs_lisp_of(machine), symbol);
    rs_lisp_type_error(machine, who->name, "a symbol", symbol);
    return NULL;
}

RS_BUILTIN(is_bound)
{
    const RsName *name = name_of(machine, self, args[0]);
    if (name == NULL)
        return RS_NONE;
    return rs_boolean(machine, name->variable->value != RS_NONE || rs_lisp_is_keyword(args[0]));
}

RS_BUILTIN(is_defined)
{
    const RsName *name = name_of(machine, self, args[0]);
    if (name == NULL)
        return RS_NONE;
    return rs_boolean(machine, name->function->value != RS_NONE || name->expander != RS_NONE ||
                                   name->macro || name->special);
}

RS_BUILTIN(symbol_value)
{
    const RsName *name = name_of(machine, self, args[0]);
    if (name == NULL)
        return RS_NONE;
    return name->variable->value != RS_NONE ? name->variable->value : eval(machine, self, args, n);
}

/* The variant is the position of the symbol among the two arguments. */
RS_BUILTIN(set_symbol_value)
{
    const RsName *name = name_of(machine, self, args[self->variant]);
    if (name != NULL && (name->is_constant || rs_lisp_is_keyword(name->symbol)))
        return rs_lisp_type_error(machine, self->name, "a variable", name->symbol);
    return name != NULL ? (name->variable->value = args[!self->variant]) : RS_NONE;
}

RS_BUILTIN(symbol_function)
{
    return name_of(machine, self, args[0]) ? rs_value(rs_lisp_function(machine, args[0])) : RS_NONE;
}

RS_BUILTIN(set_symbol_function)
{
    if (name_of(machine, self, args[1]) == NULL)
        return RS_NONE;
    if (rs_function(args[0]) == NULL)
        return rs_lisp_type_error(machine, self->name, "a function", args[0]);
    return rs_lisp_claim_name(rs_lisp_of(machine), args[1])->function->value = args[0];
}

RS_BUILTIN(intern)
{
    const char *text = rs_lisp_text(machine, self, args[0]);
    const char *package = n > 1 && text != NULL ? rs_lisp_text(machine, self, args[1]) : "";
    if (text == NULL || package == NULL)
        return RS_NONE;
    return rs_lisp_join_names(rs_lisp_of(machine),
                              g_ascii_strcasecmp(package, "keyword") == 0 ? ":" : "", text);
}

/* All symbols are interned, so a new one differs from the rest by its number. The variant says
 * whether it prints as an uninterned one does. */
RS_BUILTIN(new_symbol)
{
    RsLisp *lisp = rs_lisp_of(machine);
    const char *stem = self->variant ? "G" : "T";
    if (n > 0 && (stem = rs_lisp_text(machine, self, args[0])) == NULL)
        return RS_NONE;
    g_autofree char *name = g_strdup_printf("%s%u", stem, ++lisp->n_gensyms);
    return rs_lisp_join_names(lisp, self->variant ? "#:" : "", name);
}

/* There is one namespace, so there is nothing for these to do. */
RS_BUILTIN(accept)
{
    return machine->true_value;
}

RS_BUILTIN(read_clock)
{
    double seconds = rs_machine_clock(machine);
    return rs_fixnum(self->variant ? (int64_t)(seconds * TICKS_PER_SECOND)
                                   : (int64_t)seconds + SECONDS_FROM_1900_TO_1970);
}

static const RsBuiltin builtins[] = {
    {"funcall", 1, RS_MANY, funcall},
    {"apply", 2, RS_MANY, apply},
    {"values", 0, RS_MANY, values},
    {"values-list", 1, 1, values_list},
    {"identity", 1, 1, identity},
    {"constantly", 1, 1, eval_template, 0, "(lambda (&rest ?args) '?a)"},
    {"complement", 1, 1, eval_template, 0, "(lambda (&rest ?args) (not (apply '?a ?args)))"},
    {"eval", 1, 1, eval},
    {"proclaim", 1, 1, eval_template, 0, "(declaim ?a)"},
    {"macroexpand", 1, 2, macroexpand, false},
    {"macroexpand-1", 1, 2, macroexpand, true},
    {"boundp", 1, 1, is_bound},
    {"fboundp", 1, 1, is_defined},
    {"symbol-value", 1, 1, symbol_value},
    {"set", 2, 2, set_symbol_value, 0},
    {"(setf symbol-value)", 2, 2, set_symbol_value, 1},
    {"symbol-function", 1, 1, symbol_function},
    {"fdefinition", 1, 1, symbol_function},
    {"(setf symbol-function)", 2, 2, set_symbol_function},
    {"intern", 1, 2, intern},
    {"gensym", 0, 1, new_symbol, true},
    {"make-symbol", 1, 1, new_symbol, true},
    {"gentemp", 0, 1, new_symbol, false},
    {"export", 1, 2, accept},
    {"import", 1, 2, accept},
    {"shadow", 1, 2, accept},
    {"use-package", 1, 2, accept},
    {"provide", 1, 1, accept},
    {"require", 1, 2, accept},
    {"enable-joshua", 0, 0, accept},
    {"get-universal-time", 0, 0, read_clock, false},
    {"get-internal-real-time", 0, 0, read_clock, true},
    {"get-internal-run-time", 0, 0, read_clock, true},
};

void rs_lisp_install_functions(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
    rs_lisp_add_constant(lisp, "internal-time-units-per-second", rs_fixnum(TICKS_PER_SECOND));
}
