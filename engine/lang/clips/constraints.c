#include "config.h"

#include "lang/clips/constraints.h"

#include <glib/gi18n-lib.h>

typedef struct {
    const char *name;
    RsClipsTypes types;
} TypeName;

static const TypeName type_names[] = {
    {"SYMBOL", RS_CLIPS_TYPE_SYMBOL},
    {"STRING", RS_CLIPS_TYPE_STRING},
    {"LEXEME", RS_CLIPS_TYPE_LEXEME},
    {"INTEGER", RS_CLIPS_TYPE_INTEGER},
    {"FLOAT", RS_CLIPS_TYPE_FLOAT},
    {"NUMBER", RS_CLIPS_TYPE_NUMBER},
    {"INSTANCE-NAME", RS_CLIPS_TYPE_INSTANCE_NAME},
    {"INSTANCE-ADDRESS", RS_CLIPS_TYPE_INSTANCE_ADDRESS},
    {"INSTANCE", RS_CLIPS_TYPE_INSTANCE_NAME | RS_CLIPS_TYPE_INSTANCE_ADDRESS},
    {"FACT-ADDRESS", RS_CLIPS_TYPE_FACT_ADDRESS},
    {"EXTERNAL-ADDRESS", RS_CLIPS_TYPE_EXTERNAL_ADDRESS},
    {NULL},
};

static const TypeName allowed_attributes[] = {
    {"allowed-symbols", RS_CLIPS_TYPE_SYMBOL},
    {"allowed-strings", RS_CLIPS_TYPE_STRING},
    {"allowed-lexemes", RS_CLIPS_TYPE_LEXEME},
    {"allowed-integers", RS_CLIPS_TYPE_INTEGER},
    {"allowed-floats", RS_CLIPS_TYPE_FLOAT},
    {"allowed-numbers", RS_CLIPS_TYPE_NUMBER},
    {"allowed-instance-names", RS_CLIPS_TYPE_INSTANCE_NAME},
    {"allowed-values", RS_CLIPS_TYPE_FIELD},
    {NULL},
};

static RsClipsTypes types_named(const TypeName *table, const RsClipsForm *word)
{
    while (table->name != NULL && !rs_clips_is_word(word, table->name))
        table++;
    return table->types;
}

RsClipsType rs_clips_type_of(RsValue value)
{
    static const RsClipsType by_kind[RS_KIND_OPAQUE + 1] = {
        [RS_KIND_VOID] = RS_CLIPS_TYPE_VOID,
        [RS_KIND_INTEGER] = RS_CLIPS_TYPE_INTEGER,
        [RS_KIND_FLOAT] = RS_CLIPS_TYPE_FLOAT,
        [RS_KIND_SYMBOL] = RS_CLIPS_TYPE_SYMBOL,
        [RS_KIND_STRING] = RS_CLIPS_TYPE_STRING,
        [RS_KIND_INSTANCE_NAME] = RS_CLIPS_TYPE_INSTANCE_NAME,
        [RS_KIND_VECTOR] = RS_CLIPS_TYPE_MULTIFIELD,
        [RS_KIND_OPAQUE] = RS_CLIPS_TYPE_FACT_ADDRESS,
    };
    RsClipsType type = by_kind[rs_kind(value)];
    bool is_known = type == RS_CLIPS_TYPE_FACT_ADDRESS ? rs_fact(value) != NULL : type != 0;
    return is_known ? type : RS_CLIPS_TYPE_EXTERNAL_ADDRESS;
}

static bool is_unlimited(const RsClipsForm *attribute)
{
    return attribute->n == 2 && rs_clips_is_marker(&attribute->items[1], "VARIABLE");
}

static bool parse_types(RsClips *clips, const RsClipsForm *attribute, RsClipsConstraint *constraint)
{
    if (is_unlimited(attribute))
        return true;
    constraint->types = 0;
    for (uint32_t i = 1; i < attribute->n; i++) {
        RsClipsTypes types = types_named(type_names, &attribute->items[i]);
        if (types == 0)
            return rs_clips_reject(
                clips, &attribute->items[i],
                _("expected a type in capitals, such as SYMBOL, STRING or NUMBER"));
        if (constraint->types & types)
            return rs_clips_reject(clips, &attribute->items[i], _("this type is listed already"));
        constraint->types |= types;
    }
    return true;
}

static bool parse_allowed(RsClips *clips, const RsClipsForm *attribute, RsClipsTypes types,
                          RsClipsConstraint *constraint)
{
    if (is_unlimited(attribute))
        return true;
    if (constraint->restricted & types)
        return rs_clips_reject(clips, attribute,
                               _("an earlier attribute already lists these values"));
    uint32_t n_old = constraint->allowed != RS_NONE ? rs_vector(constraint->allowed)->length : 0;
    RsVector *allowed = rs_vector(rs_vector_new(clips->heap, NULL, n_old + attribute->n - 1));
    for (uint32_t i = 0; i < n_old; i++)
        allowed->items[i] = rs_vector(constraint->allowed)->items[i];
    for (uint32_t i = 1; i < attribute->n; i++) {
        const RsClipsToken *token = &attribute->items[i].token;
        if (token->kind != RS_CLIPS_CONSTANT || !(rs_clips_type_of(token->value) & types))
            return rs_clips_reject(clips, &attribute->items[i],
                                   _("this is not of the type that %s lists"),
                                   rs_clips_head(attribute));
        allowed->items[n_old + i - 1] = token->value;
    }
    constraint->restricted |= types;
    constraint->allowed = rs_heap_pin(clips->heap, rs_value(allowed));
    return true;
}

/* Two numbers of the given types, each of which may be ?VARIABLE and is then RS_NONE. */
static bool parse_bounds(RsClips *clips, const RsClipsForm *attribute, RsClipsTypes types,
                         RsValue *low, RsValue *high)
{
    RsValue *bounds[] = {low, high};
    if (attribute->n != 3)
        return rs_clips_reject(clips, attribute, _("expected a minimum and a maximum"));
    for (int i = 0; i < 2; i++) {
        const RsClipsForm *bound = &attribute->items[i + 1];
        if (rs_clips_is_marker(bound, "VARIABLE"))
            continue;
        if (bound->token.kind != RS_CLIPS_CONSTANT ||
            !(rs_clips_type_of(bound->token.value) & types))
            return rs_clips_reject(clips, bound,
                                   types == RS_CLIPS_TYPE_INTEGER
                                       ? _("expected an integer or ?VARIABLE")
                                       : _("expected a number or ?VARIABLE"));
        *bounds[i] = rs_heap_pin(clips->heap, bound->token.value);
    }
    if (*low != RS_NONE && *high != RS_NONE && rs_number_value(*low) > rs_number_value(*high))
        return rs_clips_reject(clips, attribute, _("the minimum is greater than the maximum"));
    return true;
}

static bool parse_cardinality(RsClips *clips, const RsClipsForm *attribute, RsClipsSlot *slot)
{
    RsValue low = RS_NONE;
    RsValue high = RS_NONE;
    if (!slot->is_multislot)
        return rs_clips_reject(clips, attribute, _("only a multislot can have a cardinality"));
    if (!parse_bounds(clips, attribute, RS_CLIPS_TYPE_INTEGER, &low, &high))
        return false;
    slot->constraint.min_items = low != RS_NONE ? rs_integer_value(low) : 0;
    slot->constraint.max_items = high != RS_NONE ? rs_integer_value(high) : INT64_MAX;
    if (slot->constraint.min_items < 0)
        return rs_clips_reject(clips, attribute, _("a cardinality cannot be negative"));
    return true;
}

bool rs_clips_parse_constraint(RsClips *clips, const RsClipsForm *attribute, RsClipsSlot *slot)
{
    RsClipsConstraint *constraint = &slot->constraint;
    if (attribute->n >= 2) {
        RsClipsTypes listed = types_named(allowed_attributes, attribute->items);
        if (listed != 0)
            return parse_allowed(clips, attribute, listed, constraint);
        if (rs_clips_head_is(attribute, "type"))
            return parse_types(clips, attribute, constraint);
        if (rs_clips_head_is(attribute, "range"))
            return parse_bounds(clips, attribute, RS_CLIPS_TYPE_NUMBER, &constraint->minimum,
                                &constraint->maximum);
        if (rs_clips_head_is(attribute, "cardinality"))
            return parse_cardinality(clips, attribute, slot);
        /* With no objects, no value can break this one. */
        if (rs_clips_head_is(attribute, "allowed-classes"))
            return true;
    }
    return rs_clips_reject(clips, attribute,
                           _("expected a slot attribute, such as (default 0), (type NUMBER), "
                             "(range 1 9) or (allowed-values a b)"));
}

bool rs_clips_check_attributes(RsClips *clips, const RsClipsForm *definition,
                               const RsClipsConstraint *constraint)
{
    const RsVector *allowed = rs_vector(constraint->allowed);
    for (uint32_t i = 0; allowed != NULL && i < allowed->length; i++) {
        if (!(rs_clips_type_of(allowed->items[i]) & constraint->types))
            return rs_clips_reject(clips, definition,
                                   _("the slot's type rules out one of its allowed values"));
    }
    if (constraint->restricted != RS_CLIPS_TYPE_FIELD &&
        (constraint->restricted & ~constraint->types))
        return rs_clips_reject(clips, definition,
                               _("the slot lists values for a type that it does not allow"));
    const RsValue bounds[] = {constraint->minimum, constraint->maximum};
    for (int i = 0; i < 2; i++) {
        if (bounds[i] == RS_NONE)
            continue;
        if (!(rs_clips_type_of(bounds[i]) & constraint->types))
            return rs_clips_reject(clips, definition,
                                   _("the ends of the slot's range must be of its type"));
        if (constraint->restricted & RS_CLIPS_TYPE_NUMBER)
            return rs_clips_reject(clips, definition,
                                   _("a slot cannot have both a range and a list of numbers"));
    }
    return true;
}

static RsValue derive_number(RsClips *clips, const RsClipsConstraint *constraint, bool is_integer)
{
    RsValue bound = constraint->minimum != RS_NONE ? constraint->minimum : constraint->maximum;
    double real = bound != RS_NONE ? rs_number_value(bound) : 0;
    if (!is_integer)
        return rs_float(clips->heap, real);
    return rs_kind(bound) == RS_KIND_INTEGER
               ? bound
               : rs_integer(clips->heap, (int64_t)CLAMP(real, -0x1p62, 0x1p62));
}

static void print_dummy(const RsOpaque *self, GString *out)
{
    g_string_append(out, "<Dummy Fact>");
}

static RsValue derive_field(RsClips *clips, const RsClipsConstraint *constraint)
{
    static const RsClass dummy_class = {"dummy fact", .print = print_dummy};
    RsClipsTypes first = constraint->types & -constraint->types;
    const RsVector *allowed = rs_vector(constraint->allowed);
    for (RsClipsTypes type = first; allowed != NULL && type <= RS_CLIPS_TYPE_INSTANCE_NAME;
         type *= 2) {
        for (uint32_t i = 0; i < allowed->length; i++) {
            if (rs_clips_type_of(allowed->items[i]) == type)
                return allowed->items[i];
        }
        if (type & constraint->types & ~constraint->restricted)
            break;
    }
    if (first & RS_CLIPS_TYPE_NUMBER)
        return derive_number(clips, constraint, first == RS_CLIPS_TYPE_INTEGER);
    if (first == RS_CLIPS_TYPE_SYMBOL)
        return clips->nil;
    if (first == RS_CLIPS_TYPE_STRING)
        return rs_string(clips->heap, "", 0);
    if (first < RS_CLIPS_TYPE_FACT_ADDRESS)
        return rs_instance_name(clips->heap, "nil", -1);
    if (clips->dummy_fact == RS_NONE)
        clips->dummy_fact = rs_heap_pin(
            clips->heap, rs_value(rs_opaque_new(clips->heap, &dummy_class, sizeof(RsOpaque))));
    return clips->dummy_fact;
}

RsValue rs_clips_derive_default(RsClips *clips, const RsClipsSlot *slot)
{
    RsValue field = derive_field(clips, &slot->constraint);
    if (!slot->is_multislot)
        return field;
    size_t n = (size_t)MIN(slot->constraint.min_items, UINT32_MAX);
    if (!rs_check_memory(clips->machine, 2 * n * sizeof field))
        return RS_NONE;
    g_autofree RsValue *fields = g_new(RsValue, n + 1);
    for (size_t i = 0; i < n; i++)
        fields[i] = field;
    return rs_stored_vector(clips->heap, fields, n);
}

static bool is_listed(const RsVector *allowed, RsValue field)
{
    for (uint32_t i = 0; i < allowed->length; i++) {
        if (allowed->items[i] == field)
            return true;
    }
    return false;
}

RsClipsViolation rs_clips_field_violation(const RsClipsConstraint *constraint, RsValue field)
{
    RsClipsType type = rs_clips_type_of(field);
    if (type == RS_CLIPS_TYPE_EXTERNAL_ADDRESS)
        return RS_CLIPS_NO_VIOLATION;
    if (!(type & constraint->types))
        return RS_CLIPS_WRONG_TYPE;
    if ((type & constraint->restricted) && type <= RS_CLIPS_TYPE_INSTANCE_NAME &&
        !is_listed(rs_vector(constraint->allowed), field))
        return RS_CLIPS_NOT_LISTED;
    if (!(type & RS_CLIPS_TYPE_NUMBER))
        return RS_CLIPS_NO_VIOLATION;
    double real = rs_number_value(field);
    if ((constraint->minimum != RS_NONE && real < rs_number_value(constraint->minimum)) ||
        (constraint->maximum != RS_NONE && real > rs_number_value(constraint->maximum)))
        return RS_CLIPS_OUT_OF_RANGE;
    return RS_CLIPS_NO_VIOLATION;
}

RsClipsViolation rs_clips_slot_violation(const RsClipsSlot *slot, RsValue value)
{
    if (!slot->is_multislot)
        return rs_clips_field_violation(&slot->constraint, value);
    const RsVector *fields = rs_vector(value);
    if (fields->length < slot->constraint.min_items || fields->length > slot->constraint.max_items)
        return RS_CLIPS_WRONG_LENGTH;
    RsClipsViolation violation = RS_CLIPS_NO_VIOLATION;
    for (uint32_t i = 0; violation == RS_CLIPS_NO_VIOLATION && i < fields->length; i++)
        violation = rs_clips_field_violation(&slot->constraint, fields->items[i]);
    return violation;
}

bool rs_clips_check_literal(RsClips *clips, const RsClipsSlot *slot, const RsClipsForm *literal)
{
    static const char *const messages[] = {
        [RS_CLIPS_WRONG_TYPE] = N_("this value does not match the allowed types for slot '%s'"),
        [RS_CLIPS_NOT_LISTED] = N_("this value does not match the allowed values for slot '%s'"),
        [RS_CLIPS_OUT_OF_RANGE] = N_("this value does not fall in the allowed range for slot '%s'"),
    };
    RsClipsViolation violation = rs_clips_field_violation(&slot->constraint, literal->token.value);
    if (violation == RS_CLIPS_NO_VIOLATION || !clips->settings[RS_CLIPS_STATIC_CHECKING])
        return true;
    return rs_clips_reject(clips, literal, _(messages[violation]), rs_clips_text(slot->name));
}
