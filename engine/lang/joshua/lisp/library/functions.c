/* Calling functions and evaluating forms. */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

RS_BUILTIN(funcall)
{
    return rs_lisp_tail_call(machine, args[0], args + 1, n - 1);
}

/* The spread arguments follow the others on the value stack. */
RS_BUILTIN(apply)
{
    RsItems spread;
    if (rs_lisp_length(args[n - 1]) < 0)
        return rs_lisp_type_error(machine, _("%s needs a list as its last argument, not %s"),
                                  self->name, args[n - 1]);
    RsValue *all = rs_push(machine, n - 2);
    if (all == NULL || !rs_lisp_items(machine, self, args[n - 1], &spread))
        return RS_NONE;
    memcpy(all, args + 1, (n - 2) * sizeof *all);
    return rs_lisp_tail_call(machine, args[0], all, n - 2 + spread.n);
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
};

void rs_lisp_install_functions(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
}
