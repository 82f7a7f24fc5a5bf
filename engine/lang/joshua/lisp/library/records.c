/* Structures and conditions are both records: a type, and slots by keyword. */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

enum {
    MAX_PRINT_DEPTH = 6, /* records may hold each other in a circle */
};

static void mark_record(RsHeap *heap, RsOpaque *self)
{
    const RsRecord *record = (const RsRecord *)self;
    rs_heap_mark(heap, record->type);
    rs_heap_mark(heap, record->slots);
    rs_heap_mark(heap, record->message);
}

static void print_record(const RsOpaque *self, GString *out)
{
    const RsRecord *record = (const RsRecord *)self;
    const char *type = rs_lisp_symbol_name(record->type);
    if (record->message != RS_NONE || record->lisp->print_depth >= MAX_PRINT_DEPTH) {
        g_string_append_printf(out, "#<%s>", type);
        return;
    }
    g_string_append_printf(out, "#S(%s", type);
    record->lisp->print_depth++;
    for (RsValue rest = record->slots; rs_is_cons(rest); rest = rs_cdr(rest))
        rs_print(g_string_append_c(out, ' '), rs_car(rest), RS_SYNTAX_PRIN1);
    record->lisp->print_depth--;
    g_string_append_c(out, ')');
}

const RsClass rs_record_class = {"record", mark_record, NULL, print_record};

RsRecord *rs_record_new(RsLisp *lisp, RsValue type, RsValue slots)
{
    RsRecord *record = rs_opaque_new(lisp->heap, &rs_record_class, sizeof *record);
    record->lisp = lisp;
    record->type = type;
    record->slots = slots;
    return record;
}

void rs_lisp_define_type(RsLisp *lisp, RsValue type, RsValue parents)
{
    RsListBuilder all = {lisp->heap, RS_NIL};
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    rs_list_add(&all, type);
    for (; rs_is_cons(parents); parents = rs_cdr(parents)) {
        for (RsValue rest = rs_lisp_name(lisp, rs_car(parents))->supertypes; rs_is_cons(rest);
             rest = rs_cdr(rest)) {
            if (g_hash_table_add(seen, rs_object(rs_car(rest))))
                rs_list_add(&all, rs_car(rest));
        }
    }
    rs_lisp_name(lisp, type)->supertypes = all.list;
}

static RsValue keyword_for(RsLisp *lisp, RsValue name)
{
    return rs_lisp_join_names(lisp, ":", rs_lisp_symbol_name(name));
}

/* (type keyword value ...) */
RS_BUILTIN(make_record)
{
    if (!rs_lisp_is_symbol(args[0]))
        return rs_lisp_type_error(machine, _("%s needs a type, not %s"), self->name, args[0]);
    return rs_value(rs_record_new(rs_lisp_of(machine), args[0],
                                  rs_list(machine->heap, args + 1, n - 1, RS_NIL)));
}

RS_BUILTIN(copy_record)
{
    const RsRecord *record = rs_opaque_of(args[0], &rs_record_class);
    RsItems slots;
    if (record == NULL)
        return rs_lisp_type_error(machine, _("%s needs a structure, not %s"), self->name, args[0]);
    if (!rs_lisp_items(machine, self, record->slots, &slots))
        return RS_NONE;
    return rs_value(rs_record_new(record->lisp, record->type,
                                  rs_list(machine->heap, slots.items, slots.n, RS_NIL)));
}

static RsValue *find_slot(RsMachine *machine, RsValue value, RsValue name)
{
    const RsRecord *record = rs_opaque_of(value, &rs_record_class);
    RsValue key = rs_lisp_is_symbol(name) && !rs_lisp_is_keyword(name)
                      ? keyword_for(rs_lisp_of(machine), name)
                      : name;
    RsValue found = record != NULL ? rs_lisp_find_property(record->slots, key) : RS_NIL;
    if (found != RS_NIL)
        return rs_parts(found);
    g_autofree char *slot = rs_to_text(key, RS_NONE, RS_SYNTAX_PRIN1, 80);
    rs_lisp_type_error(machine,
                       _("this accessor needs a structure or condition with the slot %s, not %s"),
                       slot, value);
    return NULL;
}

RsValue rs_lisp_condition_slot(RsMachine *machine, RsValue condition, const char *slot)
{
    const RsValue *place = find_slot(machine, condition, rs_lisp_symbol(rs_lisp_of(machine), slot));
    return place != NULL ? *place : RS_NONE;
}

/* The variant is 1 for the setter, whose first argument is the new value. */
RS_BUILTIN(slot_value)
{
    RsValue *place = find_slot(machine, args[self->variant], args[self->variant + 1]);
    if (place == NULL)
        return RS_NONE;
    return self->variant ? (*place = args[0]) : *place;
}

RS_BUILTIN(standard_slot)
{
    return rs_lisp_condition_slot(machine, args[0], self->data);
}

/* Defining forms. The type is made as they expand, since the next form's expansion may need it. */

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
    rs_list_end_with(&all, slots);
    rs_lisp_define_type(lisp, type, parents);
    rs_lisp_name(lisp, type)->slots = all.list;
    return lisp->machine->unwind == RS_UNWIND_NONE ? all.list : RS_NONE;
}

static void add_accessor(RsLisp *lisp, RsListBuilder *forms, RsValue name, RsValue slot)
{
    rs_list_add(forms, RS_FORM(lisp,
                               "(progn (defun ?a (?it) (slot-value ?it ?b))"
                               "  (defun (setf ?a) (?new ?it) (setf (slot-value ?it ?b) ?new)))",
                               name, keyword_for(lisp, slot)));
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

static void add_constructor(RsLisp *lisp, RsListBuilder *forms, RsValue type, RsValue slots,
                            RsValue option)
{
    RsListBuilder defaults = {lisp->heap, RS_NIL};
    RsListBuilder pairs = {lisp->heap, RS_NIL};
    for (; rs_is_cons(slots); slots = rs_cdr(slots)) {
        RsValue name = rs_head(rs_car(slots));
        rs_list_add(&defaults, RS_FORM(lisp, "(?a ?b)", name, rs_second(rs_car(slots))));
        rs_list_add(&pairs, keyword_for(lisp, name));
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
        rs_list_add(forms, RS_FORM(lisp, template, name, defaults.list, type, pairs.list,
                                   rs_third(option)));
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
    const char *text = rs_lisp_symbol_name(type);
    RsValue prefix = option_or(options, ":conc-name", rs_lisp_join_names(lisp, text, "-"));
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
        add_accessor(lisp, &forms, rs_lisp_join_names(lisp, stem, rs_lisp_symbol_name(slot)), slot);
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
                add_accessor(lisp, &forms, rs_second(rest), rs_car(rs_car(slots)));
        }
    }
    rs_lisp_name(lisp, type)->report =
        option_or(rs_rest(rs_rest(rs_cdr(arguments))), ":report", RS_NIL);
    return RS_FORM(lisp, "(progn (progn . ?a) '?b)", forms.list, type);
}

static const RsBuiltin builtins[] = {
    {"%make-record", 1, RS_MANY, make_record},
    {"copy-structure", 1, 1, copy_record},
    {"slot-value", 2, 2, slot_value, 0},
    {"(setf slot-value)", 3, 3, slot_value, 1},
    {"simple-condition-format-control", 1, 1, standard_slot, 0, ":format-control"},
    {"simple-condition-format-arguments", 1, 1, standard_slot, 0, ":format-arguments"},
};

static const RsMacro macros[] = {
    {"defstruct", "(?name . ?slots)", .expand = expand_defstruct},
    {"define-condition", "(?name ?parents . ?slots-and-options)",
     .expand = expand_define_condition},
    {NULL},
};

void rs_lisp_install_records(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
    rs_lisp_add_macros(lisp, macros);
}
