#include "inspect/workbench/slot-terms.h"

#include <string.h>

typedef struct {
    const RsRule *rule;
    GString *left;
    GString *where;
    unsigned n_made_up; /* names, for fields that are tested but have no variable */
} Writer;

static void append_symbol(GString *out, const char *name)
{
    if (g_ascii_islower(*name) && !name[strspn(name, G_CSET_a_2_z G_CSET_DIGITS "-_")]) {
        g_string_append(out, name);
        return;
    }
    g_string_append_c(out, '|');
    for (; *name; name++) {
        if (*name == '|' || *name == '\\')
            g_string_append_c(out, '\\');
        g_string_append_c(out, *name);
    }
    g_string_append_c(out, '|');
}

static void append_items(GString *out, RsValue field)
{
    bool several = rs_kind(field) == RS_KIND_VECTOR;
    for (uint32_t i = 0; i < (several ? rs_vector(field)->length : 1); i++) {
        if (out->str[out->len - 1] != '(')
            g_string_append_c(out, ' ');
        rs_append_clips_term(out, several ? rs_vector(field)->items[i] : field);
    }
}

void rs_append_clips_term(GString *out, RsValue value)
{
    RsKind kind = rs_kind(value);
    if (kind == RS_KIND_VECTOR) {
        append_items(g_string_append_c(out, '('), value);
        g_string_append_c(out, ')');
    } else if (kind == RS_KIND_INTEGER || kind == RS_KIND_FLOAT || kind == RS_KIND_STRING) {
        rs_print(out, value, RS_SYNTAX_LISP_SOURCE);
    } else {
        g_autofree char *name = rs_to_text(value, RS_NONE, RS_SYNTAX_CLIPS, 0);
        append_symbol(out, name);
    }
}

/* A choice with | has no goal to stand for it, so none of its constraints is kept. */
static bool is_kept(const RsElement *element, uint32_t index)
{
    for (uint32_t i = 0; i < element->n_constraints; i++) {
        if (element->constraints[i].alternative)
            return false;
    }
    return element->constraints[index].kind == RS_CONSTRAINT_CONSTANT;
}

static char *name_of(Writer *writer, const RsElement *element)
{
    if (element->variable)
        return g_strdup(strchr(rs_rule_variable(writer->rule, element->variable)->text, '?'));
    for (uint32_t i = 0; i < element->n_constraints; i++) {
        if (is_kept(element, i))
            return g_strdup_printf("?field-%u", ++writer->n_made_up);
    }
    return g_strdup("?");
}

static void write_element(Writer *writer, const RsElement *element)
{
    g_string_append(writer->left, element->is_segment ? " . " : " ");
    if (!element->variable && element->n_constraints == 1 && is_kept(element, 0) &&
        !element->constraints->negated) {
        rs_append_clips_term(writer->left, element->constraints->constant);
        return;
    }
    g_autofree char *name = name_of(writer, element);
    g_string_append(writer->left, name);
    for (uint32_t i = 0; i < element->n_constraints; i++) {
        if (!is_kept(element, i))
            continue;
        g_string_append_printf(writer->where, "%s[%s %s ", writer->where->len ? " " : "",
                               element->constraints[i].negated ? "dif" : "unify", name);
        rs_append_clips_term(writer->where, element->constraints[i].constant);
        g_string_append_c(writer->where, ']');
    }
}

static void open_both(GString *left, GString *right, const char *opening, RsValue name)
{
    rs_append_clips_term(g_string_append(left, opening), name);
    rs_append_clips_term(g_string_append(right, opening), name);
}

static void close_both(GString *left, GString *right, char closing)
{
    g_string_append_c(left, closing);
    g_string_append_c(right, closing);
}

bool rs_write_slot_terms(const RsRule *rule, const RsPattern *pattern, const RsFact *fact,
                         GString *left, GString *right, GString *where)
{
    Writer writer = {rule, left, where};
    const RsRelation *relation = fact->relation;
    bool has_slots = relation->shape == RS_SHAPE_TEMPLATE;
    open_both(left, right, "[", relation->name);
    for (uint32_t s = 0; s < pattern->n_slots; s++) {
        const RsSlotPattern *slot = &pattern->slots[s];
        if (has_slots)
            open_both(left, right, " (", rs_vector(relation->slot_names)->items[slot->field]);
        for (uint32_t i = 0; i < slot->n_elements; i++) {
            if (slot->elements[i].is_segment && i + 1 < slot->n_elements)
                return false;
            write_element(&writer, &slot->elements[i]);
        }
        append_items(right, fact->fields[slot->field]);
        if (has_slots)
            close_both(left, right, ')');
    }
    close_both(left, right, ']');
    return true;
}
