#include "config.h"

#include "inspect/why/compare.h"

#include "inspect/describe.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* The ways to place segments can be exponentially many. */
enum {
    MAX_PLACINGS = 2000,
    VALUE_LIMIT = 200
};

void rs_clash_clear(RsClash *clash)
{
    g_free(clash->field);
    g_free(clash->wanted);
    g_free(clash->found);
}

static bool is_word(RsValue value)
{
    return rs_is_object_of(value, RS_KIND_SYMBOL) || rs_is_object_of(value, RS_KIND_STRING);
}

/* But for case, one letter is changed, added or dropped, or two neighbours are swapped. */
bool rs_nearly_same_word(RsValue a, RsValue b)
{
    if (!is_word(a) || !is_word(b) || a == b)
        return false;
    const char *x = rs_text(a)->text;
    const char *y = rs_text(b)->text;
    while (*x && g_ascii_tolower(*x) == g_ascii_tolower(*y))
        x++, y++;
    size_t m = strlen(x);
    size_t n = strlen(y);
    while (m > 0 && n > 0 && x[m - 1] == y[n - 1])
        m--, n--;
    if (m + n == 0)
        return true;
    /* t1 and t2 are two things, not two spellings. */
    if (MIN(rs_text(a)->length, rs_text(b)->length) < 3 || (m > 0 && g_ascii_isdigit(*x)) ||
        (n > 0 && g_ascii_isdigit(*y)))
        return false;
    return (m <= 1 && n <= 1) || (m == 2 && n == 2 && x[0] == y[1] && x[1] == y[0]);
}

/* Two short values of a variable, such as ben and ken, are likelier to be two things. */
static bool is_misspelt_value(RsValue wanted, RsValue found)
{
    return rs_nearly_same_word(wanted, found) && rs_text(wanted)->length > 4;
}

static char *field_name(const RsProbe *probe, const RsFact *fact, uint32_t field)
{
    RsValue names = fact->relation->slot_names;
    if (names != RS_NONE && field < rs_vector(names)->length)
        return rs_describe_value(probe->session, rs_vector(names)->items[field], RS_NONE);
    return g_strdup_printf(_("argument %u"), field + 1);
}

/* Patterns that are terms */

static char *term_text(const RsProbe *probe, RsBound term)
{
    g_auto(RsPrinter) printer = {.syntax = probe->session->syntax, .limit = VALUE_LIMIT};
    GString *text = g_string_new(NULL);
    rs_printer_append(&printer, text, term);
    return g_string_free(text, FALSE);
}

/* True if this is the first clash, and the caller has only its `field` left to fill in. */
static bool unify_or_note(const RsProbe *probe, RsBound wanted, RsBound found, RsDistance *distance,
                          RsClash *clash)
{
    RsUnifier *unifier = probe->session->unifier;
    RsTrailMark mark = rs_trail_mark(unifier);
    if (rs_unify(unifier, wanted, found))
        return false;
    rs_trail_unwind(unifier, mark);
    distance->several = distance->n_clashes++ > 0;
    if (distance->several)
        return false;
    distance->misspelt = rs_is_variable(wanted.value)
                             ? is_misspelt_value(rs_dereference(wanted).value, found.value)
                             : rs_nearly_same_word(wanted.value, found.value);
    if (!clash)
        return false;
    clash->wanted = term_text(probe, wanted);
    clash->found = term_text(probe, found);
    if (rs_is_variable(wanted.value)) {
        RsVariableId id = probe->pattern->variables[rs_immediate_value(wanted.value)];
        clash->variable = rs_rule_variable(probe->rule, id)->text;
    }
    return true;
}

static RsCell *push_pattern_frame(const RsProbe *probe, RsCell *outer)
{
    const RsPattern *pattern = probe->pattern;
    RsUnifier *unifier = probe->session->unifier;
    RsCell *frame = rs_frame_push(unifier, pattern->n_variables, RS_NONE);
    for (uint32_t i = 0; i < pattern->n_variables; i++) {
        RsValue value = probe->values[pattern->variables[i]];
        frame[i].name = rs_rule_variable(probe->rule, pattern->variables[i])->name;
        if (value != RS_NONE)
            rs_unify(unifier, (RsBound){rs_variable(i), frame}, (RsBound){value, outer});
    }
    return frame;
}

static RsDistance compare_term(const RsProbe *probe, const RsFact *fact, RsClash *clash)
{
    RsUnifier *unifier = probe->session->unifier;
    RsTrailMark mark = rs_trail_mark(unifier);
    RsCell *outer = rs_frame_push(unifier, probe->variables.n_variables, probe->variables.names);
    RsCell *frame = push_pattern_frame(probe, outer);
    RsCell *own = rs_frame_push(unifier, fact->n_variables, fact->names);
    RsDistance distance = {0};
    if (unify_or_note(probe, (RsBound){rs_car(probe->pattern->term), frame},
                      rs_loose(fact->relation->name), &distance, clash))
        clash->field = g_strdup(_("predicate"));
    RsValue rest = rs_cdr(probe->pattern->term);
    uint32_t i = 0;
    for (; rs_is_cons(rest) && i < fact->n_fields; i++, rest = rs_cdr(rest)) {
        if (unify_or_note(probe, (RsBound){rs_car(rest), frame}, (RsBound){fact->fields[i], own},
                          &distance, clash))
            clash->field = field_name(probe, fact, i);
    }
    RsValue others = rs_fact_rest(probe->session->engine->heap, fact, i);
    if (unify_or_note(probe, (RsBound){rest, frame}, (RsBound){others, own}, &distance, clash))
        clash->field = g_strdup_printf(_("arguments from %u on"), i + 1);
    rs_trail_unwind(unifier, mark);
    rs_frame_pop(unifier, outer);
    return distance;
}

/* Patterns that are slots */

typedef struct {
    const RsSlotPattern *slot;
    const RsElement *element; /* NULL if the slot has the wrong number of values */
    uint32_t item;
    RsValue wanted; /* the value of the element's variable, if that is what clashes */
    RsValue found;
} Spot;

typedef struct {
    RsDistance distance;
    Spot clash;
    Spot code;
} Outcome;

typedef struct {
    const RsProbe *probe;
    const RsFact *fact;
    unsigned placings;
    Outcome best;
} Search;

/* Code is taken to hold. */
static bool satisfies(const RsProbe *probe, const RsElement *element, RsValue value)
{
    bool holds = true;
    for (uint32_t i = 0; i < element->n_constraints; i++) {
        const RsConstraint *constraint = &element->constraints[i];
        if (constraint->alternative && holds)
            return true;
        holds |= constraint->alternative;
        RsValue other = constraint->kind == RS_CONSTRAINT_CONSTANT ? constraint->constant
                        : constraint->kind == RS_CONSTRAINT_VARIABLE
                            ? probe->values[constraint->variable]
                            : RS_NONE;
        if (other != RS_NONE)
            holds &= (other == value) != constraint->negated;
    }
    return holds;
}

static void note_clash(Outcome *outcome, Spot spot)
{
    outcome->distance.several = outcome->distance.n_clashes++ > 0;
    if (outcome->distance.several)
        return;
    outcome->clash = spot;
    outcome->distance.misspelt = is_misspelt_value(spot.wanted, spot.found);
    for (uint32_t i = 0; spot.element && spot.wanted == RS_NONE && i < spot.element->n_constraints;
         i++)
        outcome->distance.misspelt |=
            rs_nearly_same_word(spot.element->constraints[i].constant, spot.found);
}

static void check_element(const RsProbe *probe, Spot spot, Outcome *outcome)
{
    if (spot.wanted == spot.found)
        spot.wanted = RS_NONE;
    if (spot.wanted != RS_NONE || !satisfies(probe, spot.element, spot.found))
        note_clash(outcome, spot);
    for (uint32_t i = 0; i < spot.element->n_constraints; i++) {
        const RsRuleCode *code = &spot.element->constraints[i].code;
        if (code->function && outcome->distance.n_codes++ == 0) {
            outcome->distance.code = code;
            outcome->code = spot;
        }
    }
}

static uint32_t count_singles(const RsSlotPattern *slot, uint32_t first)
{
    uint32_t n = 0;
    for (uint32_t i = first; i < slot->n_elements; i++)
        n += !slot->elements[i].is_segment;
    return n;
}

static void place(Search *search, uint32_t slot_index, uint32_t element_index, uint32_t item,
                  Outcome outcome);

static void place_slot(Search *search, uint32_t index, Outcome outcome)
{
    const RsPattern *pattern = search->probe->pattern;
    for (; index < pattern->n_slots && pattern->slots[index].is_sequence; index++) {
        const RsSlotPattern *slot = &pattern->slots[index];
        RsValue field = search->fact->fields[slot->field];
        uint32_t singles = count_singles(slot, 0);
        uint32_t length = rs_vector(field)->length;
        if (singles == slot->n_elements ? length == singles : length >= singles)
            break;
        /* Worse than one wrong value, since none of its values can be compared. */
        note_clash(&outcome, (Spot){slot, .found = field});
        outcome.distance.n_clashes++;
    }
    if (outcome.distance.n_clashes >= search->best.distance.n_clashes)
        return;
    if (index == pattern->n_slots)
        search->best = outcome;
    else
        place(search, index, 0, 0, outcome);
}

static void place(Search *search, uint32_t slot_index, uint32_t element_index, uint32_t item,
                  Outcome outcome)
{
    const RsProbe *probe = search->probe;
    const RsSlotPattern *slot = &probe->pattern->slots[slot_index];
    if (element_index == slot->n_elements) {
        place_slot(search, slot_index + 1, outcome);
        return;
    }
    const RsElement *element = &slot->elements[element_index];
    const RsValue *field = &search->fact->fields[slot->field];
    const RsValue *items = slot->is_sequence ? rs_vector(*field)->items : field;
    uint32_t shortest = 1;
    uint32_t longest = 1;
    if (element->is_segment) {
        uint32_t singles = count_singles(slot, element_index + 1);
        longest = rs_vector(*field)->length - item - singles;
        shortest = singles == slot->n_elements - element_index - 1 ? longest : 0;
    }
    RsValue bound = element->variable ? probe->values[element->variable] : RS_NONE;
    for (uint32_t n = shortest;
         n <= longest && (n == shortest || search->placings++ < MAX_PLACINGS); n++) {
        RsValue value = element->is_segment
                            ? rs_stored_vector(probe->session->engine->heap, items + item, n)
                            : items[item];
        Outcome next = outcome;
        if (element->variable && bound == RS_NONE)
            probe->values[element->variable] = value;
        check_element(probe, (Spot){slot, element, item, bound, value}, &next);
        if (next.distance.n_clashes < search->best.distance.n_clashes)
            place(search, slot_index, element_index + 1, item + n, next);
        probe->values[element->variable] = bound;
    }
}

static char *constraints_text(const RsProbe *probe, const RsElement *element)
{
    GString *text = g_string_new(NULL);
    for (uint32_t i = 0; i < element->n_constraints; i++) {
        const RsConstraint *constraint = &element->constraints[i];
        g_string_append(text, i == 0 ? "" : constraint->alternative ? "|" : "&");
        g_string_append(text, constraint->negated ? "~" : "");
        if (constraint->kind == RS_CONSTRAINT_CONSTANT)
            rs_print(text, constraint->constant, probe->session->syntax);
        else if (constraint->kind == RS_CONSTRAINT_VARIABLE)
            g_string_append(text, rs_rule_variable(probe->rule, constraint->variable)->text);
        else
            g_string_append_printf(text, "%c%s",
                                   constraint->kind == RS_CONSTRAINT_PREDICATE ? ':' : '=',
                                   constraint->code.text);
    }
    rs_shorten(text, VALUE_LIMIT);
    return g_string_free(text, FALSE);
}

static void describe_spot(const RsProbe *probe, const RsFact *fact, Spot spot, RsClash *clash)
{
    bool ordered = fact->relation->shape == RS_SHAPE_ORDERED;
    g_autofree char *name =
        ordered ? g_strdup(_("fields")) : field_name(probe, fact, spot.slot->field);
    clash->found = rs_describe_value(probe->session, spot.found, RS_NONE);
    if (!spot.element) {
        uint32_t n = count_singles(spot.slot, 0);
        clash->field = g_steal_pointer(&name);
        clash->wanted = g_strdup_printf(
            n == spot.slot->n_elements
                ? g_dngettext(GETTEXT_PACKAGE, "%u value", "%u values", n)
                : g_dngettext(GETTEXT_PACKAGE, "at least %u value", "at least %u values", n),
            n);
        return;
    }
    if (ordered)
        clash->field = g_strdup_printf(_("field %u"), spot.item + 1);
    else if (spot.slot->n_elements > 1)
        clash->field = g_strdup_printf(_("item %u of %s"), spot.item + 1, name);
    else
        clash->field = g_steal_pointer(&name);
    if (spot.wanted == RS_NONE) {
        clash->wanted = constraints_text(probe, spot.element);
        return;
    }
    clash->wanted = rs_describe_value(probe->session, spot.wanted, RS_NONE);
    clash->variable = rs_rule_variable(probe->rule, spot.element->variable)->text;
}

RsDistance rs_compare_fact(const RsProbe *probe, const RsFact *fact, RsClash *clash)
{
    if (probe->pattern->term != RS_NONE)
        return compare_term(probe, fact, clash);
    Search search = {probe, fact, .best.distance.n_clashes = UINT32_MAX};
    place_slot(&search, 0, (Outcome){0});
    const Outcome *best = &search.best;
    if (clash && (best->distance.n_clashes > 0 || best->distance.code))
        describe_spot(probe, fact, best->distance.n_clashes > 0 ? best->clash : best->code, clash);
    return best->distance;
}
