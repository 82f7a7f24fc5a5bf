#include "inspect/pattern.h"

#include "inspect/session/session.h"

static bool go_on(void *data)
{
    return true;
}

RsValue rs_session_parse_term(RsSession *session, const char *text, RsVariables *variables,
                              GError **error)
{
    /* The worker may be in the middle of a form, and this may be another thread's stack. */
    RsMachine *machine = session->engine->machine;
    RsHost host = machine->host;
    RsSpan span = machine->span;
    uintptr_t stack_floor = machine->stack_floor;
    RsStackExtent stack = machine->stack;
    machine->host.poll = go_on;
    machine->host.report = NULL;
    rs_machine_attach_thread(machine);

    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autoptr(RsSource) source = rs_source_new(0, "", valid);
    RsHeapScope outer = rs_heap_enter(machine->heap);
    RsValue term = session->language->parse_term(session->front_end, source, variables);
    rs_heap_leave(machine->heap, outer);
    if (term == RS_NONE) {
        g_propagate_error(error, rs_machine_take_error(machine, &(RsSpan){0}));
    } else {
        rs_heap_pin(machine->heap, term);
        rs_heap_pin(machine->heap, variables->names);
    }

    machine->stack_floor = stack_floor;
    machine->stack = stack;
    machine->span = span;
    machine->host.poll = host.poll;
    machine->host.report = host.report;
    /* In case reading took an interrupt that was meant for the worker. */
    rs_machine_interrupt(machine);
    return term;
}

typedef struct {
    RsHeap *heap;
    RsUnifier *unifier;
    RsCell *frame; /* the pattern's */
    const RsFact *fact;
} Fitting;

static bool fits_fields(const Fitting *self, RsValue patterns, uint32_t field);

/* A wildcard's run is wanted by nobody, so it is not made. */
static bool fits_segment(const Fitting *self, RsValue variable, const RsValue *items, uint32_t n)
{
    RsBound cell = {variable, self->frame};
    return rs_cell_of(cell)->name == RS_NONE ||
           rs_unify(self->unifier, cell, rs_loose(rs_stored_vector(self->heap, items, n)));
}

/* The pattern's items from `i` on against the field's from `at` on, and then the later fields. A
 * segment tries its longest run first. */
static bool fits_items(const Fitting *self, RsValue patterns, uint32_t field, uint32_t i,
                       uint32_t at)
{
    const RsVector *wanted = rs_vector(rs_car(patterns));
    const RsVector *found = rs_vector(self->fact->fields[field]);
    for (; i < wanted->length && !rs_is_cons(wanted->items[i]); i++, at++) {
        if (at == found->length ||
            !rs_unify(self->unifier, (RsBound){wanted->items[i], self->frame},
                      rs_loose(found->items[at])))
            return false;
    }
    if (i == wanted->length)
        return at == found->length && fits_fields(self, rs_cdr(patterns), field + 1);
    for (uint32_t end = found->length + 1; end-- > at;) {
        RsTrailMark mark = rs_trail_mark(self->unifier);
        if (fits_segment(self, rs_car(wanted->items[i]), found->items + at, end - at) &&
            fits_items(self, patterns, field, i + 1, end))
            return true;
        rs_trail_unwind(self->unifier, mark);
    }
    return false;
}

static bool has_segment(RsValue pattern)
{
    for (uint32_t i = 0; rs_kind(pattern) == RS_KIND_VECTOR && i < rs_vector(pattern)->length; i++)
        if (rs_is_cons(rs_vector(pattern)->items[i]))
            return true;
    return false;
}

/* For a fact with slots, which is ground. */
static bool fits_fields(const Fitting *self, RsValue patterns, uint32_t field)
{
    for (; rs_is_cons(patterns) && field < self->fact->n_fields;
         patterns = rs_cdr(patterns), field++) {
        RsValue found = self->fact->fields[field];
        if (has_segment(rs_car(patterns)))
            return rs_kind(found) == RS_KIND_VECTOR && fits_items(self, patterns, field, 0, 0);
        if (!rs_unify(self->unifier, (RsBound){rs_car(patterns), self->frame}, rs_loose(found)))
            return false;
    }
    return patterns == RS_NIL && field == self->fact->n_fields;
}

bool rs_fact_fits(RsHeap *heap, RsUnifier *unifier, const RsFact *fact, RsValue pattern,
                  RsVariables variables, RsValue *values, RsVariables *open)
{
    if (!rs_is_variable(rs_car(pattern)) && rs_car(pattern) != fact->relation->name)
        return false;
    RsTrailMark mark = rs_trail_mark(unifier);
    RsCell *frame = rs_frame_push(unifier, variables.n_variables, variables.names);
    RsCell *fact_frame = rs_frame_push(unifier, fact->n_variables, fact->names);
    bool fits = fact->relation->shape == RS_SHAPE_PREDICATION
                    ? rs_unify(unifier, (RsBound){pattern, frame},
                               (RsBound){rs_fact_term(heap, fact), fact_frame})
                    : fits_fields(&(Fitting){heap, unifier, frame, fact}, rs_cdr(pattern), 0);
    if (fits && values) {
        g_autofree RsBound *terms = g_new(RsBound, variables.n_variables);
        for (uint32_t i = 0; i < variables.n_variables; i++)
            terms[i] = (RsBound){rs_variable(i), frame};
        fits =
            rs_unified_values(unifier, terms, variables.n_variables, values, open) == RS_COPY_DONE;
    }
    rs_trail_unwind(unifier, mark);
    rs_frame_pop(unifier, frame);
    return fits;
}

bool rs_session_fact_fits(RsSession *session, const RsFact *fact, RsValue pattern,
                          RsVariables variables, RsValue *values, RsVariables *open)
{
    return rs_fact_fits(session->engine->heap, session->unifier, fact, pattern, variables, values,
                        open);
}
