/* The everyday macros: conditionals, sequencing and iteration. */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

/* Dispatch on a value */

static RsValue expand_dispatch(RsLisp *lisp, RsValue arguments, bool by_type, bool strict)
{
    RsValue key = rs_lisp_gensym(lisp);
    RsListBuilder clauses = {lisp->heap, RS_NIL};
    for (RsValue rest = rs_cdr(arguments); rs_is_cons(rest); rest = rs_cdr(rest)) {
        if (!rs_is_cons(rs_car(rest)))
            return rs_lisp_malformed(lisp, _("a clause is a list, not %s"), rs_car(rest));
        RsValue keys = rs_car(rs_car(rest));
        const char *test = "(eql ?a '?b)";
        if (!strict && (rs_lisp_is(keys, "t") || rs_lisp_is(keys, "otherwise")))
            test = "t";
        else if (by_type)
            test = "(typep ?a '?b)";
        else if (rs_is_cons(keys) || keys == RS_NIL)
            test = "(member ?a '?b)";
        rs_list_add(&clauses, RS_FORM(lisp, "(?a (progn . ?b))", RS_FORM(lisp, test, key, keys),
                                      rs_cdr(rs_car(rest))));
    }
    if (strict)
        rs_list_add(&clauses,
                    RS_FORM(lisp, by_type ? "(t (%no-typecase ?a))" : "(t (%no-case ?a))", key));
    return RS_FORM(lisp, "(let ((?a ?b)) (cond . ?c))", key, rs_car(arguments), clauses.list);
}

static RsValue expand_case(RsLisp *lisp, RsValue arguments)
{
    return expand_dispatch(lisp, arguments, false, false);
}

static RsValue expand_ecase(RsLisp *lisp, RsValue arguments)
{
    return expand_dispatch(lisp, arguments, false, true);
}

static RsValue expand_typecase(RsLisp *lisp, RsValue arguments)
{
    return expand_dispatch(lisp, arguments, true, false);
}

static RsValue expand_etypecase(RsLisp *lisp, RsValue arguments)
{
    return expand_dispatch(lisp, arguments, true, true);
}

/* Iteration */

static RsValue expand_do_with(RsLisp *lisp, RsValue arguments, const char *template)
{
    RsListBuilder bindings = {lisp->heap, RS_NIL};
    RsListBuilder steps = {lisp->heap, RS_NIL};
    if (rs_lisp_length(rs_car(arguments)) < 0)
        return rs_lisp_malformed(lisp, _("a list of variables is needed, not %s"),
                                 rs_car(arguments));
    for (RsValue rest = rs_car(arguments); rs_is_cons(rest); rest = rs_cdr(rest)) {
        RsValue variable = rs_car(rest);
        rs_list_add(&bindings, RS_FORM(lisp, "(?a ?b)", rs_head(variable), rs_second(variable)));
        if (rs_lisp_length(variable) > 2) {
            rs_list_add(&steps, rs_car(variable));
            rs_list_add(&steps, rs_third(variable));
        }
    }
    RsValue end = rs_second(arguments);
    return RS_FORM(lisp, template, bindings.list, rs_first(end), rs_rest(rs_cdr(arguments)),
                   steps.list, rs_rest(end));
}

static RsValue expand_do(RsLisp *lisp, RsValue arguments)
{
    return expand_do_with(
        lisp, arguments, "(block nil (let ?a (%while (not ?b) (tagbody . ?c) (psetf . ?d)) . ?e))");
}

static RsValue expand_do_star(RsLisp *lisp, RsValue arguments)
{
    return expand_do_with(
        lisp, arguments, "(block nil (let* ?a (%while (not ?b) (tagbody . ?c) (setq . ?d)) . ?e))");
}

static const RsMacro macros[] = {
    {"when", "(?test . ?body)", "(if ?test (progn . ?body))"},
    {"unless", "(?test . ?body)", "(if ?test nil (progn . ?body))"},
    {"cond", "()", "nil"},
    {"cond", "((t ?form . ?body) . ?)", "(progn ?form . ?body)"},
    {"cond", "((?test) . ?clauses)", "(or ?test (cond . ?clauses))"},
    {"cond", "((?test . ?body) . ?clauses)", "(if ?test (progn . ?body) (cond . ?clauses))"},
    {"case", "(?key . ?clauses)", .expand = expand_case},
    {"ecase", "(?key . ?clauses)", .expand = expand_ecase},
    {"ccase", "(?key . ?clauses)", .expand = expand_ecase},
    {"typecase", "(?key . ?clauses)", .expand = expand_typecase},
    {"ctypecase", "(?key . ?clauses)", .expand = expand_etypecase},
    {"etypecase", "(?key . ?clauses)", .expand = expand_etypecase},

    {"prog1", "(?first . ?body)", "(let ((?value ?first)) (progn . ?body) ?value)"},
    {"prog2", "(?first ?second . ?body)", "(progn ?first (prog1 ?second . ?body))"},
    {"prog", "(?bindings . ?body)", "(block nil (let ?bindings (tagbody . ?body)))"},
    {"prog*", "(?bindings . ?body)", "(block nil (let* ?bindings (tagbody . ?body)))"},
    {"return", "()", "(return-from nil)"},
    {"return", "(?value)", "(return-from nil ?value)"},
    {"the", "(?type ?form)", "?form"},
    {"locally", "?body", "(progn . ?body)"},
    {"time", "(?form)", "?form"},
    {"eval-when", "(?situations . ?body)", "(progn . ?body)"},
    {"in-package", "(?name)", "'?name"},
    {"defpackage", "(?name . ?options)", "'?name"},

    {"dolist", "((?variable ?list . ?result) . ?body)",
     "(block nil (let ((?tail ?list))"
     "  (%while (not (endp ?tail)) (let ((?variable (car ?tail))) (tagbody . ?body)) (setq ?tail "
     "(cdr ?tail)))"
     "  (let ((?variable nil)) . ?result)))"},
    {"dotimes", "((?variable ?count . ?result) . ?body)",
     "(block nil (let ((?limit ?count) (?variable 0))"
     "  (%while (< ?variable ?limit) (tagbody . ?body) (setq ?variable (+ ?variable 1)))"
     "  . ?result))"},
    {"do", "(?variables (?test . ?result) . ?body)", .expand = expand_do},
    {"do*", "(?variables (?test . ?result) . ?body)", .expand = expand_do_star},
    {NULL},
};

void rs_lisp_install_macros(RsLisp *lisp)
{
    rs_lisp_add_macros(lisp, macros);
}
