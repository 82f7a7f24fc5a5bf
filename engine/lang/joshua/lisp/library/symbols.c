/* Symbols: making them, and their values, functions and property lists. */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

static RsName *name_of(RsMachine *machine, const RsBuiltin *who, RsValue symbol)
{
    if (rs_lisp_is_symbol(symbol))
        return rs_lisp_name(rs_lisp_of(machine), symbol);
    rs_lisp_type_error(machine, _("%s needs a symbol, not %s"), who->name, symbol);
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
    const RsName *name =
        name_of(machine, self, rs_lisp_function_name(rs_lisp_of(machine), args[0]));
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
    return name->variable->value != RS_NONE
               ? name->variable->value
               : rs_lisp_eval(rs_lisp_of(machine), args[0], NULL, machine->span);
}

/* The variant is the position of the symbol among the two arguments. */
RS_BUILTIN(set_symbol_value)
{
    const RsName *name = name_of(machine, self, args[self->variant]);
    if (name != NULL && (name->is_constant || rs_lisp_is_keyword(name->symbol)))
        return rs_lisp_type_error(machine, _("%s needs a variable, not %s"), self->name,
                                  name->symbol);
    return name != NULL ? (name->variable->value = args[!self->variant]) : RS_NONE;
}

RS_BUILTIN(make_unbound)
{
    if (set_symbol_value(machine, self, (RsValue[]){args[0], RS_NIL}, 2) == RS_NONE)
        return RS_NONE;
    rs_lisp_name(rs_lisp_of(machine), args[0])->variable->value = RS_NONE;
    return args[0];
}

RS_BUILTIN(make_undefined)
{
    if (name_of(machine, self, args[0]) == NULL)
        return RS_NONE;
    rs_lisp_claim_name(rs_lisp_of(machine), args[0])->function->value = RS_NONE;
    return args[0];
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
        return rs_lisp_type_error(machine, _("%s needs a function, not %s"), self->name, args[0]);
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

/* Property lists */

static RsValue *properties_of(RsMachine *machine, const RsBuiltin *who, RsValue symbol)
{
    RsName *name = name_of(machine, who, symbol);
    return name != NULL ? &name->properties : NULL;
}

RS_BUILTIN(get_property)
{
    const RsValue *properties = self->variant ? properties_of(machine, self, args[0]) : &args[0];
    if (properties == NULL)
        return RS_NONE;
    RsValue found = rs_lisp_find_property(*properties, args[1]);
    return found == RS_NIL && n > 2 ? args[2] : rs_first(found);
}

static RsValue with_property(RsMachine *machine, const RsBuiltin *who, RsValue properties,
                             RsValue key, RsValue value)
{
    RsValue found = rs_lisp_find_property(properties, key);
    if (found == RS_NIL)
        return rs_list(machine->heap, (RsValue[]){key, value}, 2, properties);
    if (!rs_lisp_check_mutable(machine, who, found, RS_KIND_CONS))
        return RS_NONE;
    rs_parts(found)[0] = value;
    return properties;
}

RS_BUILTIN(put_in_list)
{
    return with_property(machine, self, args[0], args[1], args[2]);
}

RS_BUILTIN(put_on_symbol)
{
    RsValue *properties = properties_of(machine, self, args[1]);
    RsValue changed =
        properties ? with_property(machine, self, *properties, args[2], args[0]) : RS_NONE;
    if (changed == RS_NONE)
        return RS_NONE;
    *properties = changed;
    return args[0];
}

/* Gives the list without a key, and whether it was there. */
RS_BUILTIN(remove_key)
{
    RsValue found = rs_lisp_find_property(args[0], args[1]);
    RsListBuilder kept = {machine->heap, RS_NIL};
    for (RsValue rest = args[0]; found != RS_NIL && rs_cdr(rest) != found; rest = rs_cdr(rest))
        rs_list_add(&kept, rs_car(rest));
    rs_list_end_with(&kept, found != RS_NIL ? rs_cdr(found) : args[0]);
    return rs_lisp_values(machine, (RsValue[]){kept.list, rs_boolean(machine, found != RS_NIL)}, 2);
}

RS_BUILTIN(remove_property)
{
    RsValue *properties = properties_of(machine, self, args[0]);
    if (properties == NULL)
        return RS_NONE;
    *properties = remove_key(machine, self, (RsValue[]){*properties, args[1]}, 2);
    return rs_second(rs_lisp_all_values(machine, *properties));
}

RS_BUILTIN(symbol_plist)
{
    const RsValue *properties = properties_of(machine, self, args[0]);
    return properties != NULL ? *properties : RS_NONE;
}

static const RsBuiltin builtins[] = {
    {"boundp", 1, 1, is_bound},
    {"fboundp", 1, 1, is_defined},
    {"symbol-value", 1, 1, symbol_value},
    {"set", 2, 2, set_symbol_value, 0},
    {"(setf symbol-value)", 2, 2, set_symbol_value, 1},
    {"makunbound", 1, 1, make_unbound},
    {"fmakunbound", 1, 1, make_undefined},
    {"(setf fdefinition)", 2, 2, set_symbol_function},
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
    {"getf", 2, 3, get_property, false},
    {"get", 2, 3, get_property, true},
    {"%put", 3, 3, put_in_list},
    {"(setf get)", 3, 4, put_on_symbol},
    {"%remove-key", 2, 2, remove_key},
    {"remprop", 2, 2, remove_property},
    {"symbol-plist", 1, 1, symbol_plist},
};

void rs_lisp_install_symbols(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
    rs_lisp_add_variable(lisp, "*package*", rs_lisp_symbol(lisp, ":joshua-user"));
}
