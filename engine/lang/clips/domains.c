#include "lang/clips/domains.h"

#include "lang/clips/constraints.h"

/* The types whose values can be listed. */
#define LITERAL_TYPES (RS_CLIPS_TYPE_LEXEME | RS_CLIPS_TYPE_NUMBER | RS_CLIPS_TYPE_INSTANCE_NAME)

/* Past this a domain forgets its list, since the work grows with the square of its length. */
#define MAX_LISTED 256

RsClipsConstraint rs_clips_domain_of_types(RsClipsTypes types)
{
    return (RsClipsConstraint){.types = types, .max_items = INT64_MAX};
}

RsClipsConstraint rs_clips_domain_of_constant(RsHeap *heap, RsValue constant)
{
    RsClipsConstraint domain = rs_clips_domain_of_types(rs_clips_type_of(constant));
    domain.restricted = domain.types;
    domain.allowed = rs_vector_new(heap, &constant, 1);
    return domain;
}

static uint32_t n_listed(const RsClipsConstraint *domain)
{
    return domain->allowed != RS_NONE ? rs_vector(domain->allowed)->length : 0;
}

static void forget_long_list(RsClipsConstraint *domain)
{
    if (n_listed(domain) > MAX_LISTED) {
        domain->restricted = 0;
        domain->allowed = RS_NONE;
    }
}

RsClipsConstraint rs_clips_domain_of_slot(const RsClipsSlot *slot)
{
    RsClipsConstraint domain = slot->constraint;
    forget_long_list(&domain);
    return domain;
}

/* Appends those of the domain's listed values that `filter` admits. */
static void add_listed(GArray *values, const RsClipsConstraint *domain,
                       const RsClipsConstraint *filter)
{
    for (uint32_t i = 0; i < n_listed(domain); i++) {
        RsValue value = rs_vector(domain->allowed)->items[i];
        if (rs_clips_field_violation(filter, value) == RS_CLIPS_NO_VIOLATION)
            g_array_append_val(values, value);
    }
}

/* A restricted type with no value left is no longer among the types. But under allowed-values,
 * which restricts them all, CLIPS keeps them all as long as any value is left. */
static void set_listed(RsHeap *heap, RsClipsConstraint *domain, const GArray *values)
{
    RsClipsTypes present = 0;
    for (guint i = 0; i < values->len; i++)
        present |= rs_clips_type_of(g_array_index(values, RsValue, i));
    if (domain->restricted != RS_CLIPS_TYPE_FIELD || present == 0) {
        domain->types &= present | ~(domain->restricted & LITERAL_TYPES);
        domain->restricted &= present;
    }
    domain->allowed =
        values->len > 0 ? rs_vector_new(heap, (RsValue *)values->data, values->len) : RS_NONE;
}

/* Of two ends of ranges, where RS_NONE is no limit. `sign` is 1 for minima and -1 for maxima. */
static RsValue tighter(RsValue a, RsValue b, int sign)
{
    if (a == RS_NONE || b == RS_NONE)
        return a == RS_NONE ? b : a;
    return sign * rs_number_value(a) > sign * rs_number_value(b) ? a : b;
}

static RsValue looser(RsValue a, RsValue b, int sign)
{
    return tighter(a, b, sign) == a ? b : a;
}

void rs_clips_domain_narrow(RsHeap *heap, RsClipsConstraint *domain, const RsClipsConstraint *other)
{
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(RsValue));
    RsClipsConstraint filter = RS_CLIPS_UNCONSTRAINED;
    RsClipsConstraint unlisted =
        rs_clips_domain_of_types(RS_CLIPS_TYPE_FIELD & ~domain->restricted);
    filter.restricted = other->restricted;
    filter.allowed = other->allowed;
    add_listed(values, domain, &filter);
    add_listed(values, other, &unlisted);
    domain->types &= other->types;
    domain->restricted |= other->restricted;
    set_listed(heap, domain, values);

    domain->minimum = tighter(domain->minimum, other->minimum, 1);
    domain->maximum = tighter(domain->maximum, other->maximum, -1);
    if (domain->minimum != RS_NONE && domain->maximum != RS_NONE &&
        rs_number_value(domain->minimum) > rs_number_value(domain->maximum))
        domain->types &= ~RS_CLIPS_TYPE_NUMBER;
    domain->min_items = MAX(domain->min_items, other->min_items);
    domain->max_items = MIN(domain->max_items, other->max_items);
    if (domain->min_items > domain->max_items)
        domain->types = 0;
}

void rs_clips_domain_widen(RsHeap *heap, RsClipsConstraint *domain, const RsClipsConstraint *other)
{
    if (domain->types == 0 || other->types == 0) {
        *domain = domain->types == 0 ? *other : *domain;
        return;
    }
    RsClipsTypes open = (domain->types & ~domain->restricted) | (other->types & ~other->restricted);
    RsClipsConstraint closed = rs_clips_domain_of_types((domain->types | other->types) & ~open);
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(RsValue));
    add_listed(values, domain, &closed);
    /* Leaving out what is there already keeps a chain of alternatives from doubling the list. */
    for (uint32_t i = 0; i < n_listed(other); i++) {
        RsValue value = rs_vector(other->allowed)->items[i];
        if (rs_clips_field_violation(domain, value) != RS_CLIPS_NO_VIOLATION &&
            (rs_clips_type_of(value) & closed.types))
            g_array_append_val(values, value);
    }
    domain->types |= other->types;
    domain->restricted = closed.types;
    set_listed(heap, domain, values);
    forget_long_list(domain);

    domain->minimum = looser(domain->minimum, other->minimum, 1);
    domain->maximum = looser(domain->maximum, other->maximum, -1);
    domain->min_items = MIN(domain->min_items, other->min_items);
    domain->max_items = MAX(domain->max_items, other->max_items);
}

void rs_clips_domain_remove(RsHeap *heap, RsClipsConstraint *domain, RsValue constant)
{
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(RsValue));
    for (uint32_t i = 0; i < n_listed(domain); i++) {
        if (rs_vector(domain->allowed)->items[i] != constant)
            g_array_append_val(values, rs_vector(domain->allowed)->items[i]);
    }
    set_listed(heap, domain, values);
}
