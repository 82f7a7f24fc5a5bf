#include "config.h"

#include "infer/agenda.h"
#include "infer/facts.h"
#include "infer/support.h"

#include <glib/gi18n-lib.h>

#define FIRST_TABLE_SIZE 64

static void mark_engine(RsHeap *heap, void *data)
{
    const RsEngine *engine = data;
    for (const RsFact *fact = engine->facts.first; fact != NULL; fact = fact->links.next)
        rs_heap_mark(heap, rs_value(fact));
    for (guint i = 0; i < engine->pending->len; i++)
        rs_heap_mark(heap, rs_value(g_ptr_array_index(engine->pending, i)));
    rs_support_mark(engine->support, heap);
}

static size_t size_outside_heap(void *data)
{
    const RsEngine *engine = data;
    return rs_network_size(engine->network) + engine->agenda->focus->len * sizeof(RsModule *);
}

RsEngine *rs_engine_new(const RsEngineOptions *options)
{
    RsEngine *engine = g_new0(RsEngine, 1);
    engine->heap = rs_heap_new();
    engine->machine = rs_machine_new(engine->heap, rs_unifier_new(engine->heap, options->occurs));
    engine->network = rs_network_new(
        engine->machine, options->force_full,
        (RsNetworkClient){rs_agenda_activate, rs_agenda_deactivate, rs_support_lose, engine});
    engine->machine->other_memory = size_outside_heap;
    engine->machine->other_memory_data = engine;
    if (options->record)
        engine->history = engine->past = engine->network->history = rs_history_new(engine->heap);

    engine->relations = g_ptr_array_new_with_free_func(g_free);
    engine->pending = g_ptr_array_new();
    rs_fact_table_init(&engine->table, FIRST_TABLE_SIZE);
    engine->next_number = 1;
    engine->support = rs_support_new();
    engine->agenda = rs_agenda_new(engine);
    rs_heap_add_roots(engine->heap, mark_engine, engine);
    return engine;
}

void rs_engine_free(RsEngine *engine)
{
    RsUnifier *unifier = engine->machine->unifier;
    rs_heap_remove_roots(engine->heap, mark_engine, engine);
    rs_agenda_free(engine->agenda);
    rs_support_free(engine->support);
    rs_network_free(engine->network);
    g_clear_pointer(&engine->past, rs_history_free);
    rs_machine_free(engine->machine);
    rs_unifier_free(unifier);
    rs_heap_free(engine->heap);
    g_ptr_array_unref(engine->relations);
    g_ptr_array_unref(engine->pending);
    rs_fact_table_clear(&engine->table);
    g_free(engine);
}

void rs_engine_stop_recording(RsEngine *engine)
{
    if (engine->history != NULL)
        rs_history_pause_clock(engine->history);
    engine->history = engine->network->history = NULL;
}

void rs_engine_begin_form(RsEngine *engine, RsSpan span)
{
    if (engine->history != NULL) {
        engine->form = rs_history_append(
            engine->history, (RsEvent){RS_EVENT_FORM, 0, span.source, span.start, span.end});
    }
}

void rs_engine_listen(RsEngine *engine, const RsListener *listener, void *data)
{
    g_return_if_fail(engine->n_listening < G_N_ELEMENTS(engine->listening));
    engine->listening[engine->n_listening++] = (RsListening){listener, data};
}

void rs_engine_unlisten(RsEngine *engine, const RsListener *listener, void *data)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < engine->n_listening; i++) {
        if (engine->listening[i].listener != listener || engine->listening[i].data != data)
            engine->listening[kept++] = engine->listening[i];
    }
    engine->n_listening = kept;
}

RsRelation *rs_engine_add_relation(RsEngine *engine, RsValue name, RsShape shape,
                                   RsValue slot_names)
{
    RsRelation *relation = g_new0(RsRelation, 1);
    relation->name = rs_heap_pin(engine->heap, name);
    relation->slot_names = rs_heap_pin(engine->heap, slot_names);
    relation->shape = shape;
    g_ptr_array_add(engine->relations, relation);
    return relation;
}

static bool may_restructure(RsEngine *engine, const char *refusal)
{
    if (engine->network->busy)
        rs_fail(engine->machine, RS_EVAL_ERROR_PROGRAM, "%s", _(refusal));
    return !engine->network->busy;
}

bool rs_engine_add_rule(RsEngine *engine, RsRule *rule, RsRule *replaced, bool *added)
{
    *added = false;
    if (!may_restructure(engine,
                         N_("a rule's condition cannot define a rule while it is being matched"))) {
        rs_rule_free(rule);
        return false;
    }
    /* Facts whose removal is waiting must not meet the new rule. */
    uint32_t held = engine->held;
    engine->held = 0;
    bool flushed = rs_facts_flush(engine);
    engine->held = held;
    if (!flushed) {
        rs_rule_free(rule);
        return false;
    }

    guint n_rules = engine->network->rules->len;
    bool matched = rs_network_add_rule(engine->network, rule, engine->facts.first, replaced);
    *added = engine->network->rules->len > n_rules;
    if (*added && replaced != NULL)
        rs_network_remove_rule(engine->network, replaced);
    return rs_facts_flush_after(engine, matched);
}

void rs_engine_register_rule(RsEngine *engine, RsRule *rule)
{
    rs_network_register_rule(engine->network, rule);
}

/* What the rule alone supported stays, with no need of support. */
bool rs_engine_remove_rule(RsEngine *engine, RsRule *rule)
{
    if (!may_restructure(engine,
                         N_("a rule's condition cannot remove a rule while it is being matched")))
        return false;
    rs_network_remove_rule(engine->network, rule);
    while (rs_support_take_unsupported(engine->support) != NULL)
        continue;
    return true;
}

bool rs_engine_empty(RsEngine *engine)
{
    if (!may_restructure(
            engine, N_("a rule's condition cannot remove all facts while it is being matched")))
        return false;
    rs_network_stop(engine->network);
    while (engine->facts.first != NULL) {
        if (!rs_facts_remove(engine, engine->facts.first))
            return false;
    }
    return true;
}

bool rs_engine_start(RsEngine *engine)
{
    return may_restructure(
               engine,
               N_("a rule's condition cannot reset the network while it is being matched")) &&
           rs_facts_flush_after(engine, rs_network_start(engine->network));
}

void rs_engine_hold(RsEngine *engine)
{
    engine->held++;
}

bool rs_engine_release(RsEngine *engine)
{
    engine->held--;
    return rs_facts_flush_after(engine, engine->machine->unwind == RS_UNWIND_NONE);
}
