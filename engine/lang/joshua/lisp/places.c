/* setf and the macros built on it. (setf (f a b) v) calls the function (setf f) on v, a and b. */
#include "config.h"

#include "lang/joshua/lisp/compiler.h"

#include <glib/gi18n-lib.h>

enum {
    TEMPLATE_REACH = 20, /* how many cars and cdrs deep the templates below mention a place */
};

static RsValue expand_place(RsLisp *lisp, RsValue place)
{
    for (unsigned turns = 0; place != RS_NONE && turns < RS_MAX_NESTING; turns++) {
        RsValue expansion = lisp->expanding != NULL ? rs_compiler_expand(lisp->expanding, place)
                                                    : rs_lisp_expand(lisp, place);
        if (expansion == place)
            break;
        place = expansion;
    }
    if (place == RS_NONE || !rs_is_cons(place) ||
        (rs_lisp_length(place) > 0 && rs_lisp_is_symbol(rs_car(place))))
        return place;
    return rs_lisp_malformed(lisp, _("a place is a variable or a call, not %s"), place);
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
    /* The setter that defsetf makes is a macro, which may use the value twice. */
    const RsName *setter = rs_lisp_name(lisp, rs_lisp_setter_name(lisp, rs_car(place)));
    return RS_FORM(lisp,
                   setter->expander != RS_NONE ? "(let* ?a (let ((?new ?c)) (?b ?new . ?d)))"
                                               : "(let* ?a (?b ?c . ?d))",
                   bindings.list, setter->symbol, value, rs_cdr(place));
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

static RsValue expand_defsetf(RsLisp *lisp, RsValue arguments)
{
    RsValue name = rs_car(arguments);
    if (!rs_lisp_is_symbol(name))
        return rs_lisp_malformed(lisp, _("a name is needed, not %s"), name);
    RsValue rest = rs_cdr(rs_cdr(arguments));
    const char *template =
        rs_is_cons(rs_first(rest))
            ? "(progn (defmacro ?a (?d . ?c) . ?e) '?b)"
            : "(progn (defmacro ?a (?new &rest ?args) (append '(?c) ?args (list ?new))) '?b)";
    return RS_FORM(lisp, template, rs_lisp_setter_name(lisp, name), name, rs_second(arguments),
                   rs_first(rs_first(rest)), rs_rest(rest));
}

static RsValue expand_define_modify_macro(RsLisp *lisp, RsValue arguments)
{
    RsListBuilder values = {lisp->heap, RS_NIL};
    RsValue rest = rs_second(arguments);
    if (rs_lisp_length(rest) < 0)
        return rs_lisp_malformed(lisp, _("a list of parameters is needed, not %s"), rest);
    for (; rs_is_cons(rest) && !rs_lisp_is(rs_car(rest), "&rest"); rest = rs_cdr(rest)) {
        if (!rs_lisp_is(rs_car(rest), "&optional"))
            rs_list_add(&values, rs_head(rs_car(rest)));
    }
    rs_list_add(&values, rs_second(rest));
    return RS_FORM(lisp, "(defmacro ?a (?place . ?b) (list* '%modify ?place '?c (list* . ?d)))",
                   rs_car(arguments), rs_second(arguments), rs_third(arguments), values.list);
}

static const RsMacro macros[] = {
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
    {"remf", "(?place ?key)",
     "(%with-place (?it ?place) (multiple-value-bind (?rest ?found) (%remove-key ?it ?key) (setf "
     "?it ?rest) ?found))"},
    {"%modify", "(?place ?function . ?arguments)",
     "(%with-place (?it ?place) (setf ?it (?function ?it . ?arguments)))"},
    {"define-modify-macro", "(?name ?parameters ?function . ?documentation)",
     .expand = expand_define_modify_macro},
    {"defsetf", "(?name ?updater . ?more)", .expand = expand_defsetf},
    {"rotatef", "(?place)", "nil"},
    {"rotatef", "(?one ?other . ?more)",
     "(%with-place (?left ?one) (%with-place (?right ?other)"
     "  (progn (psetf ?left ?right ?right ?left) (rotatef ?right . ?more))))"},
    {"shiftf", "(?value)", "?value"},
    {"shiftf", "(?place . ?more)",
     "(%with-place (?it ?place) (prog1 ?it (setf ?it (shiftf . ?more))))"},
    {NULL},
};

void rs_lisp_install_places(RsLisp *lisp)
{
    rs_lisp_add_macros(lisp, macros);
}
