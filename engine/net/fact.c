#include "net/fact.h"

static void mark_fact(RsHeap *heap, RsOpaque *self)
{
    const RsFact *fact = (const RsFact *)self;
    rs_heap_mark(heap, fact->tail);
    rs_heap_mark(heap, fact->names);
    for (uint32_t i = 0; i < fact->n_fields; i++) {
        if (rs_is_object(fact->fields[i]))
            rs_heap_mark(heap, fact->fields[i]);
    }
}

static void print_address(const RsOpaque *self, GString *out)
{
    static const char *const marks[] = {
        [RS_TRUTH_UNKNOWN] = "?", [RS_TRUTH_TRUE] = "", [RS_TRUTH_FALSE] = "~"};
    const RsFact *fact = (const RsFact *)self;
    if (fact->relation->shape != RS_SHAPE_PREDICATION) {
        g_string_append_printf(out, "<Fact-%" G_GUINT64_FORMAT ">", fact->number);
        return;
    }
    g_string_append(out, marks[fact->truth]);
    rs_fact_print(fact, RS_SYNTAX_PRIN1, out);
}

const RsClass rs_fact_class = {.name = "fact", .mark = mark_fact, .print = print_address};

RsFact *rs_fact_new(RsHeap *heap, const RsStatement *statement)
{
    size_t size = sizeof(RsFact) + statement->n_fields * sizeof(RsValue);
    RsFact *fact = rs_opaque_new(heap, &rs_fact_class, size);
    fact->relation = statement->relation;
    fact->tail = statement->tail == RS_NONE ? RS_NIL : statement->tail;
    fact->names = statement->variables.names;
    fact->n_variables = statement->variables.n_variables;
    fact->n_fields = statement->n_fields;
    for (uint32_t i = 0; i < statement->n_fields; i++)
        fact->fields[i] = statement->fields[i];
    return fact;
}

RsValue rs_fact_rest(RsHeap *heap, const RsFact *fact, uint32_t first)
{
    return rs_stored_list(heap, fact->fields + first, fact->n_fields - first, fact->tail);
}

RsValue rs_fact_term(RsHeap *heap, const RsFact *fact)
{
    return rs_stored_predication(heap, fact->relation->name, rs_fact_rest(heap, fact, 0));
}

/* A vector's items stand bare, as they do in a multislot. */
static void append_field(RsPrinter *printer, RsValue field, GString *out)
{
    bool is_vector = rs_is_object_of(field, RS_KIND_VECTOR);
    const RsValue *items = is_vector ? rs_vector(field)->items : &field;
    uint32_t n = is_vector ? rs_vector(field)->length : 1;
    for (uint32_t i = 0; i < n; i++) {
        g_string_append_c(out, ' ');
        rs_printer_append(printer, out, rs_loose(items[i]));
    }
}

void rs_fact_print(const RsFact *fact, RsSyntax syntax, GString *out)
{
    const RsRelation *relation = fact->relation;
    g_auto(RsPrinter) printer = {.syntax = syntax, .names = fact->names};
    g_string_append_c(out, relation->shape == RS_SHAPE_PREDICATION ? '[' : '(');
    rs_printer_append(&printer, out, rs_loose(relation->name));
    for (uint32_t i = 0; i < fact->n_fields; i++) {
        if (relation->shape == RS_SHAPE_TEMPLATE) {
            g_string_append(out, " (");
            g_string_append(out, rs_text(rs_vector(relation->slot_names)->items[i])->text);
        }
        append_field(&printer, fact->fields[i], out);
        if (relation->shape == RS_SHAPE_TEMPLATE)
            g_string_append_c(out, ')');
    }
    if (fact->tail != RS_NIL) {
        g_string_append(out, " .");
        append_field(&printer, fact->tail, out);
    }
    g_string_append_c(out, relation->shape == RS_SHAPE_PREDICATION ? ']' : ')');
}
