/* Structures and conditions are both records: a type, and slots by keyword. */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

enum {
    MAX_PRINT_DEPTH = 6, /* in messages and the debugger; records may hold each other in a circle */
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

RsValue rs_lisp_report(const RsRecord *record)
{
    RsLisp *lisp = record->lisp;
    RsValue report = RS_NIL;
    for (RsValue rest = rs_lisp_name(lisp, record->type)->supertypes;
         rs_is_cons(rest) && report == RS_NIL; rest = rs_cdr(rest))
        report = rs_lisp_name(lisp, rs_car(rest))->report;
    if (report == RS_NIL || rs_lisp_is_string(report))
        return report;
    RsSpan span = lisp->machine->span;
    RsValue stream = rs_lisp_string_stream(lisp->machine);
    RsValue form = RS_FORM(lisp, "(funcall #'?a ?b ?c)", report, rs_value(record), stream);
    if (rs_lisp_eval(lisp, form, NULL, span) == RS_NONE)
        return RS_NONE;
    lisp->machine->span = span;
    return rs_lisp_stream_string(lisp->machine, stream);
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
                      ? rs_lisp_keyword(rs_lisp_of(machine), name)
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

/* (value type accessor) */
RS_BUILTIN(check_record)
{
    RsValue fits = rs_lisp_typep(machine, args[0], args[1]);
    if (fits != RS_NIL)
        return fits != RS_NONE ? args[0] : RS_NONE;
    g_autofree char *accessor = rs_to_text(args[2], RS_NONE, RS_SYNTAX_PRIN1, 80);
    g_autofree char *type = rs_to_text(args[1], RS_NONE, RS_SYNTAX_PRIN1, 80);
    g_autofree char *got = rs_to_text(args[0], RS_NONE, RS_SYNTAX_PRIN1, 120);
    rs_lisp_of(machine)->culprit = args[0];
    return rs_fail(machine, RS_EVAL_ERROR_TYPE, _("%s needs a value of the type %s, not %s"),
                   accessor, type, got);
}

RS_BUILTIN(standard_slot)
{
    return rs_lisp_condition_slot(machine, args[0], self->data);
}

static const RsBuiltin builtins[] = {
    {"%make-record", 1, RS_MANY, make_record},
    {"%check-record", 3, 3, check_record},
    {"type-error-datum", 1, 1, standard_slot, 0, ":datum"},
    {"type-error-expected-type", 1, 1, standard_slot, 0, ":expected-type"},
    {"copy-structure", 1, 1, copy_record},
    {"slot-value", 2, 2, slot_value, 0},
    {"(setf slot-value)", 3, 3, slot_value, 1},
    {"simple-condition-format-control", 1, 1, standard_slot, 0, ":format-control"},
    {"simple-condition-format-arguments", 1, 1, standard_slot, 0, ":format-arguments"},
};

void rs_lisp_install_records(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
}
