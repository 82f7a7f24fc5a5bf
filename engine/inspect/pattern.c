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
    machine->span = span;
    machine->host.poll = host.poll;
    machine->host.report = host.report;
    /* In case reading took an interrupt that was meant for the worker. */
    rs_machine_interrupt(machine);
    return term;
}

bool rs_fact_fits(RsHeap *heap, RsUnifier *unifier, const RsFact *fact, RsValue pattern,
                  RsVariables variables, RsValue *values, RsVariables *open)
{
    if (!rs_is_variable(rs_car(pattern)) && rs_car(pattern) != fact->relation->name)
        return false;
    RsTrailMark mark = rs_trail_mark(unifier);
    RsCell *frame = rs_frame_push(unifier, variables.n_variables, variables.names);
    RsCell *fact_frame = rs_frame_push(unifier, fact->n_variables, fact->names);
    bool fits = rs_unify(unifier, (RsBound){pattern, frame},
                         (RsBound){rs_fact_term(heap, fact), fact_frame});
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
