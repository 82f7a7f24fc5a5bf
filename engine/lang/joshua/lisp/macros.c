/* The everyday macros: conditionals, iteration and places. */
#include "lang/joshua/lisp/state.h"

enum {
    TEMPLATE_REACH = 20, /* how many cars and cdrs deep the templates below mention a place */
};

/* Dispatch on a value */

static RsValue expand_dispatch(RsLisp *lisp, RsValue arguments, bool by_type, const char *strict)
{
    RsValue key = rs_lisp_gensym(lisp);
    RsListBuilder clauses = {lisp->heap, RS_NIL};
    for (RsValue rest = rs_cdr(arguments); rs_is_cons(rest); rest = rs_cdr(rest)) {
        if (!rs_is_cons(rs_car(rest)))
            return rs_lisp_malformed(lisp, "a clause is a list", rs_car(rest));
        RsValue keys = rs_car(rs_car(rest));
        const char *test = "(eql ?a '?b)";
        if (strict == NULL && (rs_lisp_is(keys, "t") || rs_lisp_is(keys, "otherwise")))
            test = "t";
        else if (by_type)
            test = "(typep ?a '?b)";
        else if (rs_is_cons(keys) || keys == RS_NIL)
            test = "(member ?a '?b)";
        rs_list_add(&clauses, RS_FORM(lisp, "(?a (progn . ?b))", RS_FORM(lisp, test, key, keys),
                                      rs_cdr(rs_car(rest))));
    }
    if (strict != NULL)
        rs_list_add(
            &clauses,
            RS_FORM(lisp,
                    "(t (error 'type-error :datum ?b :format-control \"~a has no clause for ~s\" "
                    ":format-arguments (list ?a ?b)))",
                    rs_string(lisp->heap, strict, -1), key));
    return RS_FORM(lisp, "(let ((?a ?b)) (cond . ?c))", key, rs_car(arguments), clauses.list);
}

static RsValue expand_case(RsLisp *lisp, RsValue arguments)
{
    return expand_dispatch(lisp, arguments, false, NULL);
}

static RsValue expand_ecase(RsLisp *lisp, RsValue arguments)
{
    return expand_dispatch(lisp, arguments, false, "ecase");
}

static RsValue expand_typecase(RsLisp *lisp, RsValue arguments)
{
    return expand_dispatch(lisp, arguments, true, NULL);
}

static RsValue expand_etypecase(RsLisp *lisp, RsValue arguments)
{
    return expand_dispatch(lisp, arguments, true, "etypecase");
}

/* Iteration */

static RsValue expand_do_with(RsLisp *lisp, RsValue arguments, const char *template)
{
    RsListBuilder bindings = {lisp->heap, RS_NIL};
    RsListBuilder steps = {lisp->heap, RS_NIL};
    if (rs_lisp_length(rs_car(arguments)) < 0)
        return rs_lisp_malformed(lisp, "a list of variables is needed", rs_car(arguments));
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

/* Places. (setf (f a b) v) calls the function named (setf f) on v, a and b. */

static RsValue expand_place(RsLisp *lisp, RsValue place)
{
    for (unsigned turns = 0; place != RS_NONE && turns < RS_MAX_NESTING; turns++) {
        RsValue expansion = rs_lisp_expand(lisp, place);
        if (expansion == place)
            break;
        place = expansion;
    }
    if (place == RS_NONE || !rs_is_cons(place) ||
        (rs_lisp_length(place) > 0 && rs_lisp_is_symbol(rs_car(place))))
        return place;
    return rs_lisp_malformed(lisp, "a place is a variable or a call", place);
}

/* The place with its subforms replaced by new variables, so that it can be used twice. */
static RsValue settle_place(RsLisp *lisp, RsValue place, RsListBuilder *bindings)
{
    place = rs_check_depth(lisp->machine) ? expand_place(lisp, place) : RS_NONE;
    if (!rs_is_cons(place))
        return place;
    RsListBuilder settled = {lisp->heap, RS_NIL};
    rs_list_add(&settled, rs_car(place));
    for (RsValue rest = rs_cdr(place); rs_is_cons(rest); rest = rs_cdr(rest)) {
        RsValue part;
        if (rs_lisp_is(rs_car(place), "getf") && rest == rs_cdr(place)) {
            part = settle_place(lisp, rs_car(rest), bindings);
        } else {
            part = rs_lisp_gensym(lisp);
            rs_list_add(bindings, RS_FORM(lisp, "(?a ?b)", part, rs_car(rest)));
        }
        if (part == RS_NONE)
            return RS_NONE;
        rs_list_add(&settled, part);
    }
    return settled.list;
}

static RsValue expand_setf(RsLisp *lisp, RsValue arguments)
{
    RsListBuilder bindings = {lisp->heap, RS_NIL};
    RsValue place = settle_place(lisp, rs_car(arguments), &bindings);
    RsValue value = rs_second(arguments);
    if (!rs_is_cons(place))
        return RS_FORM(lisp, "(setq ?a . ?b)", place, rs_cdr(arguments));
    if (rs_lisp_is(rs_car(place), "getf"))
        return RS_FORM(lisp, "(let* ?a (let ((?new ?b)) (setf ?c (%put ?c ?d ?new)) ?new))",
                       bindings.list, value, rs_second(place), rs_third(place));
    return RS_FORM(lisp, "(let* ?a (?b ?c . ?d))", bindings.list,
                   rs_lisp_setter_name(lisp, rs_car(place)), value, rs_cdr(place));
}

/* Copies only what holds the variable, so that the program's own subforms keep their spans. */
static RsValue replace(RsLisp *lisp, RsValue form, RsValue variable, RsValue place, unsigned reach)
{
    if (!rs_is_cons(form) || reach == 0)
        return form == variable ? place : form;
    RsValue car = replace(lisp, rs_car(form), variable, place, reach - 1);
    RsValue cdr = replace(lisp, rs_cdr(form), variable, place, reach - 1);
    return car == rs_car(form) && cdr == rs_cdr(form) ? form : rs_cons(lisp->heap, car, cdr);
}

/* (%with-place (variable place) form) is the form with the settled place for the variable. */
static RsValue expand_with_place(RsLisp *lisp, RsValue arguments)
{
    RsListBuilder bindings = {lisp->heap, RS_NIL};
    RsValue place = settle_place(lisp, rs_second(rs_car(arguments)), &bindings);
    if (place == RS_NONE)
        return RS_NONE;
    return RS_FORM(
        lisp, "(let* ?a ?b)", bindings.list,
        replace(lisp, rs_second(arguments), rs_car(rs_car(arguments)), place, TEMPLATE_REACH));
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

    {"nth-value", "(?index ?form)", "(nth ?index (multiple-value-list ?form))"},
    {"multiple-value-prog1", "(?first . ?body)",
     "(values-list (prog1 (multiple-value-list ?first) . ?body))"},
    {"multiple-value-setq", "(?variables ?form)", "(setf (values . ?variables) ?form)"},
    {"multiple-value-call", "(?function . ?forms)", "(apply ?function (%all-values . ?forms))"},
    {"%all-values", "()", "nil"},
    {"%all-values", "(?form . ?forms)",
     "(append (multiple-value-list ?form) (%all-values . ?forms))"},

    {"setf", "()", "nil"},
    {"setf", "((values . ?places) ?form)",
     "(let ((?all (multiple-value-list ?form))) (%spread ?all . ?places) (values-list ?all))"},
    {"setf", "(?place ?value)", .expand = expand_setf},
    {"setf", "(?place ?value . ?more)", "(progn (setf ?place ?value) (setf . ?more))"},
    {"%spread", "(?list)", "nil"},
    {"%spread", "(?list ?place . ?places)",
     "(let ((?all ?list)) (setf ?place (car ?all)) (%spread (cdr ?all) . ?places))"},
    {"psetf", "()", "nil"},
    {"psetf", "(?place ?value . ?more)",
     "(%with-place (?it ?place) (let ((?new ?value)) (psetf . ?more) (setf ?it ?new) nil))"},
    {"psetq", "?pairs", "(psetf . ?pairs)"},
    {"%with-place", "((?variable ?place) ?form)", .expand = expand_with_place},
    {"incf", "(?place)", "(incf ?place 1)"},
    {"incf", "(?place ?amount)", "(%with-place (?it ?place) (setf ?it (+ ?it ?amount)))"},
    {"decf", "(?place)", "(decf ?place 1)"},
    {"decf", "(?place ?amount)", "(%with-place (?it ?place) (setf ?it (- ?it ?amount)))"},
    {"push", "(?item ?place)",
     "(let ((?new ?item)) (%with-place (?it ?place) (setf ?it (cons ?new ?it))))"},
    {"pushnew", "(?item ?place . ?options)",
     "(let ((?new ?item)) (%with-place (?it ?place) (setf ?it (adjoin ?new ?it . ?options))))"},
    {"pop", "(?place)",
     "(%with-place (?it ?place) (let ((?list ?it)) (setf ?it (cdr ?list)) (car ?list)))"},
    {"rotatef", "(?place)", "nil"},
    {"rotatef", "(?one ?other . ?more)",
     "(%with-place (?left ?one) (%with-place (?right ?other)"
     "  (progn (psetf ?left ?right ?right ?left) (rotatef ?right . ?more))))"},
    {"shiftf", "(?value)", "?value"},
    {"shiftf", "(?place . ?more)",
     "(%with-place (?it ?place) (prog1 ?it (setf ?it (shiftf . ?more))))"},
    {NULL},
};

void rs_lisp_install_macros(RsLisp *lisp)
{
    rs_lisp_add_macros(lisp, macros);
}
