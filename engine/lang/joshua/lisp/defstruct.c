/* defstruct and define-condition. The type is made as they expand, since the next form's expansion
 * may need it. */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

static bool check_names(RsLisp *lisp, RsValue specifications, const char *format)
{
    if (rs_lisp_length(specifications) < 0)
        return rs_lisp_malformed(lisp, _(format), specifications);
    for (; rs_is_cons(specifications); specifications = rs_cdr(specifications)) {
        RsValue specification = rs_car(specifications);
        if (!rs_is_object_of(rs_head(specification), RS_KIND_SYMBOL) ||
            (rs_is_cons(specification) && rs_lisp_length(specification) < 0))
            return rs_lisp_malformed(lisp, _(format), specification);
    }
    return true;
}

/* Defines the type, and gives all its slots, the inherited ones first. */
static RsValue define(RsLisp *lisp, RsValue type, RsValue parents, RsValue slots)
{
    if (!check_names(lisp, RS_FORM(lisp, "((?a) . ?b)", type, slots),
                     N_("a name is needed, not %s")) ||
        !check_names(lisp, parents, N_("a list of types is needed, not %s")))
        return RS_NONE;
    RsListBuilder all = {lisp->heap, RS_NIL};
    for (RsValue rest = parents; rs_is_cons(rest); rest = rs_cdr(rest)) {
        const RsName *parent = rs_lisp_find_name(lisp, rs_car(rest));
        if (parent == NULL || parent->supertypes == RS_NIL)
            return rs_lisp_malformed(lisp, _("a type that has been defined is needed, not %s"),
                                     rs_car(rest));
        for (RsValue slot = parent->slots; rs_is_cons(slot) && rs_poll(lisp->machine);
             slot = rs_cdr(slot))
            rs_list_add(&all, rs_car(slot));
    }
    for (; rs_is_cons(slots); slots = rs_cdr(slots))
        rs_list_add(&all, rs_car(slots));
    rs_lisp_define_type(lisp, type, parents);
    rs_lisp_name(lisp, type)->slots = all.list;
    return lisp->machine->unwind == RS_UNWIND_NONE ? all.list : RS_NONE;
}

static void add_accessor(RsLisp *lisp, RsListBuilder *forms, RsValue type, RsValue name,
                         RsValue slot)
{
    rs_list_add(
        forms,
        RS_FORM(
            lisp,
            "(progn (defun ?a (?it) (slot-value (%blame-caller (%check-record ?it '?c '?a)) ?b))"
            "  (defun (setf ?a) (?new ?it) (setf (slot-value (%blame-caller (%check-record ?it '?c "
            "'?a)) ?b) ?new)))",
            name, rs_lisp_keyword(lisp, slot), type));
}

static RsValue find_option(RsValue options, const char *name)
{
    while (rs_is_cons(options) && !rs_lisp_is(rs_head(rs_car(options)), name))
        options = rs_cdr(options);
    return rs_first(options);
}

static RsValue option_or(RsValue options, const char *name, RsValue otherwise)
{
    RsValue option = find_option(options, name);
    return rs_is_cons(rs_rest(option)) ? rs_second(option) : otherwise;
}

/* The description of the slot with this name, or NIL. */
static RsValue find_slot(RsValue slots, RsValue name)
{
    while (rs_is_cons(slots) && rs_head(rs_car(slots)) != name)
        slots = rs_cdr(slots);
    return rs_first(slots);
}

/* A constructor's own parameters. One that is optional and has no default takes its slot's. */
static RsValue with_slot_defaults(RsLisp *lisp, RsValue parameters, RsValue slots)
{
    RsListBuilder filled = {lisp->heap, RS_NIL};
    bool is_optional = false;
    if (rs_lisp_length(parameters) < 0)
        return parameters;
    for (; rs_is_cons(parameters); parameters = rs_cdr(parameters)) {
        RsValue parameter = rs_car(parameters);
        RsValue slot = is_optional ? find_slot(slots, parameter) : RS_NIL;
        if (rs_lisp_is_symbol(parameter) && rs_lisp_symbol_name(parameter)[0] == '&')
            is_optional = rs_lisp_is(parameter, "&optional") || rs_lisp_is(parameter, "&key");
        rs_list_add(&filled, rs_is_cons(slot) ? RS_FORM(lisp, "(?a ?b)", parameter, rs_second(slot))
                                              : parameter);
    }
    return filled.list;
}

static void add_constructor(RsLisp *lisp, RsListBuilder *forms, RsValue type, RsValue slots,
                            RsValue option)
{
    RsListBuilder defaults = {lisp->heap, RS_NIL};
    RsListBuilder pairs = {lisp->heap, RS_NIL};
    RsValue parameters = with_slot_defaults(lisp, rs_third(option), slots);
    for (; rs_is_cons(slots); slots = rs_cdr(slots)) {
        RsValue name = rs_head(rs_car(slots));
        rs_list_add(&defaults, RS_FORM(lisp, "(?a ?b)", name, rs_second(rs_car(slots))));
        rs_list_add(&pairs, rs_lisp_keyword(lisp, name));
        rs_list_add(&pairs, name);
    }
    RsValue name = rs_is_cons(rs_rest(option))
                       ? rs_second(option)
                       : rs_lisp_join_names(lisp, "MAKE-", rs_lisp_symbol_name(type));
    const char *template = "(defun ?a (&key . ?b) (%make-record '?c . ?d))";
    /* A slot that is not among a constructor's own parameters takes its default. */
    if (rs_lisp_length(option) > 2)
        template = "(defun ?a (&rest ?args) (let ?b (destructuring-bind ?e ?args (%make-record '?c "
                   ". ?d))))";
    if (name != RS_NIL)
        rs_list_add(forms,
                    RS_FORM(lisp, template, name, defaults.list, type, pairs.list, parameters));
}

/* Notes the print function, and the new defaults that :include gives to inherited slots. */
static void heed_options(RsLisp *lisp, RsValue type, RsValue options)
{
    RsName *name = rs_lisp_name(lisp, type);
    RsValue function = option_or(options, ":print-function", RS_NIL);
    name->report = function != RS_NIL
                       ? RS_FORM(lisp, "(lambda (?it ?out) (funcall #'?a ?it ?out 0))", function)
                       : option_or(options, ":print-object", RS_NIL);
    RsValue changes = rs_rest(rs_rest(find_option(options, ":include")));
    for (RsValue slots = name->slots; rs_is_cons(slots); slots = rs_cdr(slots)) {
        RsValue changed = find_slot(changes, rs_head(rs_car(slots)));
        if (changed != RS_NIL)
            rs_parts(slots)[0] = changed;
    }
}

static RsValue expand_defstruct(RsLisp *lisp, RsValue arguments)
{
    RsValue type = rs_head(rs_car(arguments));
    RsValue options = rs_rest(rs_car(arguments));
    RsValue own =
        rs_lisp_is_string(rs_second(arguments)) ? rs_rest(rs_cdr(arguments)) : rs_cdr(arguments);
    if (!check_names(lisp, options, N_("an option of defstruct is needed, not %s")))
        return RS_NONE;
    if (find_option(options, ":type") != RS_NIL)
        return rs_fail(lisp->machine, RS_EVAL_ERROR_UNSUPPORTED,
                       _("the :type option of defstruct is not supported"));
    RsValue parent = option_or(options, ":include", RS_NIL);
    RsValue slots =
        define(lisp, type, parent != RS_NIL ? RS_FORM(lisp, "(?a)", parent) : RS_NIL, own);
    if (slots == RS_NONE)
        return RS_NONE;
    heed_options(lisp, type, options);
    const char *text = rs_lisp_symbol_name(type);
    RsValue naming = find_option(options, ":conc-name");
    RsValue prefix = naming != RS_NIL ? rs_second(naming) : rs_lisp_join_names(lisp, text, "-");
    const char *stem =
        prefix == RS_NIL ? "" : rs_lisp_text(lisp->machine, &(RsBuiltin){":conc-name"}, prefix);
    if (stem == NULL)
        return RS_NONE;

    RsListBuilder forms = {lisp->heap, RS_NIL};
    for (RsValue rest = options; rs_is_cons(rest); rest = rs_cdr(rest)) {
        if (rs_lisp_is(rs_head(rs_car(rest)), ":constructor"))
            add_constructor(lisp, &forms, type, slots, rs_car(rest));
    }
    if (find_option(options, ":constructor") == RS_NIL)
        add_constructor(lisp, &forms, type, slots, RS_NIL);
    for (; rs_is_cons(slots); slots = rs_cdr(slots)) {
        RsValue slot = rs_head(rs_car(slots));
        add_accessor(lisp, &forms, type, rs_lisp_join_names(lisp, stem, rs_lisp_symbol_name(slot)),
                     slot);
    }
    RsValue predicate = option_or(options, ":predicate", rs_lisp_join_names(lisp, text, "-P"));
    RsValue copier = option_or(options, ":copier", rs_lisp_join_names(lisp, "COPY-", text));
    if (predicate != RS_NIL)
        rs_list_add(&forms, RS_FORM(lisp, "(defun ?a (?it) (typep ?it '?b))", predicate, type));
    if (copier != RS_NIL)
        rs_list_add(&forms, RS_FORM(lisp, "(defun ?a (?it) (copy-structure ?it))", copier));
    return RS_FORM(lisp, "(progn (progn . ?a) '?b)", forms.list, type);
}

static RsValue expand_define_condition(RsLisp *lisp, RsValue arguments)
{
    RsValue type = rs_car(arguments);
    RsValue parents = rs_second(arguments) != RS_NIL ? rs_second(arguments)
                                                     : rs_lisp_form(lisp, "(condition)", NULL, 0);
    if (define(lisp, type, parents, rs_third(arguments)) == RS_NONE)
        return RS_NONE;
    RsListBuilder forms = {lisp->heap, RS_NIL};
    for (RsValue slots = rs_third(arguments); rs_is_cons(slots); slots = rs_cdr(slots)) {
        for (RsValue rest = rs_rest(rs_car(slots)); rs_is_cons(rest);
             rest = rs_rest(rs_cdr(rest))) {
            if (rs_lisp_is(rs_car(rest), ":reader") || rs_lisp_is(rs_car(rest), ":accessor"))
                add_accessor(lisp, &forms, type, rs_second(rest), rs_car(rs_car(slots)));
        }
    }
    rs_lisp_name(lisp, type)->report =
        option_or(rs_rest(rs_rest(rs_cdr(arguments))), ":report", RS_NIL);
    return RS_FORM(lisp, "(progn (progn . ?a) '?b)", forms.list, type);
}

static const RsMacro macros[] = {
    {"defstruct", "(?name . ?slots)", .expand = expand_defstruct},
    {"define-condition", "(?name ?parents . ?slots-and-options)",
     .expand = expand_define_condition},
    {NULL},
};

void rs_lisp_install_defstruct(RsLisp *lisp)
{
    rs_lisp_add_macros(lisp, macros);
}
