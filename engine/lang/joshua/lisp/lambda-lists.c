/* Lambda lists, of functions, macros and destructuring-bind alike, become the bindings of a let*.
 */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

typedef enum {
    PART_REQUIRED,
    PART_OPTIONAL,
    PART_REST,
    PART_KEY,
    PART_AUX,
} Part;

typedef struct {
    RsLisp *lisp;
    RsValue who;
    RsValue rest; /* the variable that holds the arguments not yet taken */
    RsListBuilder *bindings;
    Part part;
    int n_required;
    int n_optional;
    bool takes_more;
    bool takes_keys;
    bool takes_any_key;
    RsListBuilder keys;
} Parser;

static bool bind_to(Parser *parser, RsValue target, RsValue value)
{
    if (rs_is_cons(target))
        return rs_lisp_destructure(parser->lisp, parser->who, target, value, 0, parser->bindings);
    if (target == RS_NIL)
        target = rs_lisp_gensym(parser->lisp);
    rs_list_add(parser->bindings, RS_FORM(parser->lisp, "(?a ?b)", target, value));
    return true;
}

/* `tail` is a form whose value starts with the argument, or is NIL if there is none. */
static bool bind_optional(Parser *parser, RsValue target, RsValue parameter, RsValue tail)
{
    RsLisp *lisp = parser->lisp;
    RsValue found = rs_lisp_gensym(lisp);
    return bind_to(parser, found, tail) &&
           bind_to(parser, target,
                   RS_FORM(lisp, "(if ?a (car ?a) ?b)", found, rs_second(parameter))) &&
           (rs_third(parameter) == RS_NIL ||
            bind_to(parser, rs_third(parameter), RS_FORM(lisp, "(if ?a t)", found)));
}

static bool bind_key(Parser *parser, RsValue parameter)
{
    RsLisp *lisp = parser->lisp;
    RsValue target = rs_head(parameter);
    RsValue key = rs_head(target);
    if (!rs_lisp_is_symbol(key))
        return rs_lisp_malformed(lisp, _("a keyword parameter is named by a symbol, not %s"), key);
    if (rs_is_cons(target))
        target = rs_second(target);
    else
        key = rs_lisp_keyword(lisp, key);
    rs_list_add(&parser->keys, key);
    return bind_optional(parser, target, parameter,
                         RS_FORM(lisp, "(%find-key ?a '?b)", parser->rest, key));
}

static bool bind_parameter(Parser *parser, RsValue parameter)
{
    RsLisp *lisp = parser->lisp;
    switch (parser->part) {
    case PART_REQUIRED:
        parser->n_required++;
        return bind_to(parser, parameter, RS_FORM(lisp, "(pop ?a)", parser->rest));
    case PART_OPTIONAL:
        parser->n_optional++;
        return bind_optional(parser, rs_head(parameter), parameter,
                             RS_FORM(lisp, "(prog1 ?a (setq ?a (cdr ?a)))", parser->rest));
    case PART_REST:
        parser->takes_more = true;
        return bind_to(parser, parameter, parser->rest);
    case PART_KEY:
        return bind_key(parser, parameter);
    default:
        return bind_to(parser, rs_head(parameter), rs_second(parameter));
    }
}

static bool enter_part(Parser *parser, RsValue keyword)
{
    static const struct {
        const char *name;
        Part part;
    } parts[] = {
        {"&optional", PART_OPTIONAL}, {"&rest", PART_REST}, {"&body", PART_REST},
        {"&key", PART_KEY},           {"&aux", PART_AUX},
    };
    if (rs_lisp_is(keyword, "&allow-other-keys"))
        return parser->takes_any_key = true;
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (rs_lisp_is(keyword, parts[i].name) && parts[i].part > parser->part) {
            parser->part = parts[i].part;
            parser->takes_keys |= parser->part == PART_KEY;
            return true;
        }
    }
    return rs_lisp_malformed(parser->lisp,
                             _("parameters come in the order &optional, &rest, &key, &aux, not %s"),
                             keyword);
}

static bool parse(Parser *parser, RsValue list)
{
    for (; rs_is_cons(list); list = rs_cdr(list)) {
        RsValue item = rs_car(list);
        if (!rs_poll(parser->lisp->machine))
            return false;
        if (rs_lisp_is(item, "&environment")) {
            bind_to(parser, rs_lisp_is_symbol(rs_second(list)) ? rs_second(list) : RS_NIL, RS_NIL);
            return parse(parser, rs_rest(rs_cdr(list)));
        }
        bool is_keyword = rs_is_object_of(item, RS_KIND_SYMBOL) && rs_text(item)->text[0] == '&';
        if (!(is_keyword ? enter_part(parser, item) : bind_parameter(parser, item)))
            return false;
    }
    parser->part = PART_REST;
    return list == RS_NIL || bind_parameter(parser, list);
}

bool rs_lisp_destructure(RsLisp *lisp, RsValue who, RsValue lambda_list, RsValue source,
                         int skipped, RsListBuilder *bindings)
{
    Parser parser = {lisp, who, rs_lisp_gensym(lisp), bindings, .keys = {lisp->heap, RS_NIL}};
    if (!rs_check_depth(lisp->machine))
        return false;
    /* The check comes first in the let*, but can be written only when the rest has been. */
    rs_list_add(bindings, RS_NIL);
    RsValue first = bindings->last;
    if (!parse(&parser, lambda_list))
        return false;
    RsValue keys =
        parser.takes_keys && !parser.takes_any_key ? parser.keys.list : lisp->machine->true_value;
    rs_parts(first)[0] =
        RS_FORM(lisp, "(?a (%check-arguments ?b '?c ?d ?e ?f ?g '?h))", parser.rest, source, who,
                rs_fixnum(skipped), rs_fixnum(parser.n_required), rs_fixnum(parser.n_optional),
                rs_boolean(lisp->machine, parser.takes_more || parser.takes_keys), keys);
    return true;
}

static bool allows_other_keys(RsMachine *machine, RsValue pairs)
{
    RsValue keyword = rs_lisp_symbol(rs_lisp_of(machine), ":allow-other-keys");
    return rs_first(rs_lisp_find_property(pairs, keyword)) != RS_NIL;
}

static bool check_keys(RsMachine *machine, RsValue who, RsValue pairs, RsValue keys)
{
    RsValue all = pairs;
    if (rs_lisp_length(pairs) % 2 != 0)
        return rs_lisp_type_error(machine, _("%s needs a value after each keyword, not %s"),
                                  rs_lisp_symbol_name(who), pairs);
    for (; rs_is_cons(pairs); pairs = rs_rest(rs_cdr(pairs))) {
        RsValue known = keys;
        while (rs_is_cons(known) && rs_car(known) != rs_car(pairs))
            known = rs_cdr(known);
        if (!rs_is_cons(known) && allows_other_keys(machine, all))
            return true;
        if (!rs_is_cons(known))
            return rs_lisp_type_error(machine, _("%s needs one of its keywords, not %s"),
                                      rs_lisp_symbol_name(who), rs_car(pairs));
    }
    return true;
}

/* (list who skipped required optional takes-more keys), where `keys` is T if any will do. */
RS_BUILTIN(check_arguments)
{
    if (!rs_lisp_is_symbol(args[1]))
        return rs_lisp_type_error(machine, _("%s needs a symbol, not %s"), self->name, args[1]);
    const char *who = rs_lisp_symbol_name(args[1]);
    int skipped = (int)rs_fixnum_value(args[2]);
    int min = skipped + (int)rs_fixnum_value(args[3]);
    int named = min + (int)rs_fixnum_value(args[4]);
    RsValue rest = args[0];
    int count = skipped;
    for (; count < named && rs_is_cons(rest); count++)
        rest = rs_cdr(rest);
    gssize extra = args[5] != RS_NIL && count == named ? 0 : rs_lisp_length(rest);
    if (extra < 0)
        return rs_lisp_type_error(machine, _("%s needs a list, not %s"), who, args[0]);
    if (!rs_check_arity(machine, machine->span, who, min, args[5] != RS_NIL ? RS_MANY : named,
                        (size_t)(count + extra)))
        return RS_NONE;
    return args[6] == machine->true_value || check_keys(machine, args[1], rest, args[6]) ? args[0]
                                                                                         : RS_NONE;
}

RS_BUILTIN(find_key)
{
    return rs_lisp_find_property(args[0], args[1]);
}

static RsValue expand_destructuring_bind(RsLisp *lisp, RsValue arguments)
{
    RsListBuilder bindings = {lisp->heap, RS_NIL};
    if (!rs_lisp_destructure(lisp, rs_lisp_symbol(lisp, "destructuring-bind"), rs_first(arguments),
                             rs_second(arguments), 0, &bindings))
        return RS_NONE;
    return RS_FORM(lisp, "(let* ?a . ?b)", bindings.list, rs_rest(rs_rest(arguments)));
}

static RsValue expand_multiple_value_bind(RsLisp *lisp, RsValue arguments)
{
    RsValue values = rs_lisp_gensym(lisp);
    RsListBuilder bindings = {lisp->heap, RS_NIL};
    if (rs_lisp_length(rs_first(arguments)) < 0)
        return rs_lisp_malformed(lisp, _("a list of variables is needed, not %s"),
                                 rs_first(arguments));
    for (RsValue rest = rs_first(arguments); rs_is_cons(rest); rest = rs_cdr(rest))
        rs_list_add(&bindings, RS_FORM(lisp, "(?a (pop ?b))", rs_car(rest), values));
    return RS_FORM(lisp, "(let* ((?a (multiple-value-list ?b)) . ?c) . ?d)", values,
                   rs_second(arguments), bindings.list, rs_rest(rs_rest(arguments)));
}

static const RsBuiltin builtins[] = {
    {"%check-arguments", 7, 7, check_arguments},
    {"%find-key", 2, 2, find_key},
};

static const RsMacro macros[] = {
    {"destructuring-bind", "(?parameters ?list . ?body)", .expand = expand_destructuring_bind},
    {"multiple-value-bind", "(?variables ?form . ?body)", .expand = expand_multiple_value_bind},
    {NULL},
};

void rs_lisp_install_lambda_lists(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
    rs_lisp_add_macros(lisp, macros);
}
