#include "infer/fire.h"

#include "infer/agenda.h"

static bool pass_gate(RsEngine *engine, RsHandle activation)
{
    return G_LIKELY(engine->n_firings < engine->gate_at) ||
           rs_gate(engine->machine, RS_GATE_FIRING, rs_fire_branch(engine, activation)->rule->span);
}

/* Other forms may run at the gate, so the choice is made again after it. */
RsHandle rs_fire_choose(RsEngine *engine)
{
    RsHandle activation = rs_agenda_next(engine->agenda);
    if (activation == 0 || G_LIKELY(engine->n_firings < engine->gate_at))
        return activation;
    return pass_gate(engine, activation) ? rs_agenda_next(engine->agenda) : 0;
}

static RsHandle claim_support(const RsPool *pool, const RsBranch *branch, RsHandle token)
{
    for (uint32_t level = branch->level; level > branch->logical_level; level--)
        token = rs_token(pool, token)->parent;
    rs_token(pool, token)->flags |= RS_TOKEN_SUPPORTS;
    return token;
}

static RsStep count_firing(RsEngine *engine, const RsBranch *branch, RsHandle activation)
{
    const RsNetwork *network = engine->network;
    RsNode *node = branch->terminal;
    bool full =
        (rs_token(&network->pool, activation)->flags & RS_TOKEN_OPEN) || network->force_full;
    engine->n_firings++;
    node->counts.firings++;
    *(full ? &node->counts.full : &node->counts.semi) += 1;
    if (G_LIKELY(engine->history == NULL))
        return 0;
    return rs_history_end(engine->history,
                          (RsEvent){RS_EVENT_FIRE, full ? RS_EVENT_FULL : 0, node->id,
                                    rs_agenda_step(engine->agenda, activation),
                                    network->pool.steps[activation]});
}

/* The token may go while the body runs, so all that the body needs is taken from it first. */
RsValue rs_fire(RsEngine *engine, RsHandle activation)
{
    RsMachine *machine = engine->machine;
    const RsPool *pool = &engine->network->pool;
    const RsBranch *branch = rs_fire_branch(engine, activation);
    const RsRuleCode *body = &branch->rule->body;
    RsValue *frame = rs_call_begin(machine, body->function);
    if (frame == NULL)
        return RS_NONE;
    rs_network_arguments(engine->network, branch, activation, body, frame);
    RsFact **facts = g_newa(RsFact *, branch->level);
    RsFiring firing = {engine->firing, branch, facts,
                       rs_branch_facts(branch, pool, activation, facts)};
    if (branch->logical_level != 0)
        firing.support = claim_support(pool, branch, activation);
    firing.token = activation;
    firing.step = count_firing(engine, branch, activation);
    rs_agenda_take(engine->agenda, activation);

    engine->firing = &firing;
    RS_ENGINE_NOTIFY(engine, firing, &firing);
    RsValue result = rs_call_finish(machine, frame);
    engine->firing = firing.outer;
    if (G_UNLIKELY(engine->history != NULL)) {
        rs_history_end(engine->history,
                       (RsEvent){RS_EVENT_FIRE_END, 0, branch->terminal->id, firing.step});
    }
    return result;
}

/* A body is a unification context: a `unify` that fails in it ends only that body. */
static bool fire_in_turn(RsEngine *engine, RsHandle activation)
{
    RsMachine *machine = engine->machine;
    RsTrailMark mark = rs_trail_mark(machine->unifier);
    RsValue result = rs_fire(engine, activation);
    rs_trail_unwind(machine->unifier, mark);
    if (G_UNLIKELY(result == RS_NONE)) {
        if (machine->unwind != RS_UNWIND_FAILURE)
            return false;
        rs_machine_resume(machine);
    }
    rs_heap_safepoint(machine->heap);
    return rs_poll(machine);
}

static bool fire_immediate(RsEngine *engine)
{
    RsAgenda *agenda = engine->agenda;
    bool succeeded = true;
    for (RsHandle batch; succeeded && (batch = rs_agenda_open_batch(agenda)) != 0;) {
        for (RsHandle next; succeeded && (next = rs_agenda_batch_first(agenda, batch)) != 0;) {
            succeeded = pass_gate(engine, next);
            next = rs_agenda_batch_first(agenda, batch);
            succeeded = succeeded && (next == 0 || fire_in_turn(engine, next));
        }
        rs_agenda_close_batch(agenda, batch);
    }
    return succeeded;
}

static bool fire_ranked(RsEngine *engine)
{
    while (engine->agenda->length != 0) {
        RsHandle next = rs_fire_choose(engine);
        if (next == 0)
            return engine->machine->unwind == RS_UNWIND_NONE;
        if (!fire_in_turn(engine, next) || !fire_immediate(engine))
            return false;
    }
    return true;
}

bool rs_fire_settle(RsEngine *engine)
{
    RsAgenda *agenda = engine->agenda;
    if (agenda->length == 0 || engine->held != 0 || engine->network->busy)
        return true;
    RsSpan span = engine->machine->span;
    RsHeapScope outer = rs_heap_enter(engine->heap);
    bool outermost = agenda->settling++ == 0;
    bool succeeded = fire_immediate(engine) && (!outermost || fire_ranked(engine));
    agenda->settling--;
    rs_heap_leave(engine->heap, outer);
    engine->machine->span = span;
    if (!succeeded && outermost)
        rs_agenda_drop_all(agenda);
    return succeeded;
}
