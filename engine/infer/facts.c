#include "config.h"

#include "infer/facts.h"

#include "infer/support.h"

#include <glib/gi18n-lib.h>

static RsFactLinks *links_at(RsFact *fact, size_t offset)
{
    return G_STRUCT_MEMBER_P(fact, offset);
}

static void list_append(RsFactList *list, RsFact *fact, size_t offset)
{
    *links_at(fact, offset) = (RsFactLinks){NULL, list->last};
    *(list->last ? &links_at(list->last, offset)->next : &list->first) = fact;
    list->last = fact;
    list->length++;
}

static void list_remove(RsFactList *list, RsFact *fact, size_t offset)
{
    RsFactLinks links = *links_at(fact, offset);
    *(links.previous ? &links_at(links.previous, offset)->next : &list->first) = links.next;
    *(links.next ? &links_at(links.next, offset)->previous : &list->last) = links.previous;
    list->length--;
}

static void join_lists(RsEngine *engine, RsFact *fact)
{
    list_append(&engine->facts, fact, offsetof(RsFact, links));
    list_append(&fact->relation->facts, fact, offsetof(RsFact, siblings));
}

static void leave_lists(RsEngine *engine, RsFact *fact)
{
    list_remove(&engine->facts, fact, offsetof(RsFact, links));
    list_remove(&fact->relation->facts, fact, offsetof(RsFact, siblings));
}

RsFact *rs_facts_find(const RsEngine *engine, const RsStatement *statement)
{
    return rs_fact_table_find(&engine->table, statement, rs_statement_hash(statement));
}

static bool is_held(const RsEngine *engine)
{
    return engine->held != 0 || engine->network->busy;
}

/* These two change everything about a fact but its place in the lists and its tokens. */
static void enter(RsEngine *engine, RsFact *fact, uint32_t hash)
{
    fact->live = true;
    fact->hash = hash;
    fact->time = ++engine->clock;
    fact->span = engine->machine->span;
    fact->relation->n_added++;
    fact->relation->n_added_open += fact->n_variables != 0;
    rs_fact_table_insert(&engine->table, fact);
    if (G_UNLIKELY(engine->history != NULL)) {
        uint32_t flags =
            (engine->modifying ? RS_EVENT_MODIFY : 0) | (fact->n_variables ? RS_EVENT_OPEN : 0);
        fact->step =
            rs_history_append(engine->history, (RsEvent){RS_EVENT_FACT_ADDED, flags, 0,
                                                         rs_engine_cause(engine), fact->truth});
        rs_history_attach(engine->history, rs_value(fact));
    }
    RS_ENGINE_NOTIFY(engine, fact_added, fact);
}

static void leave(RsEngine *engine, RsFact *fact, uint32_t flags)
{
    if (G_UNLIKELY(engine->history != NULL)) {
        rs_history_end(engine->history, (RsEvent){RS_EVENT_FACT_REMOVED, flags, 0, fact->step,
                                                  rs_engine_cause(engine)});
    }
    RS_ENGINE_NOTIFY(engine, fact_removed, fact);
    fact->live = false;
    rs_fact_table_remove(&engine->table, fact);
    if (fact->n_supports != 0)
        rs_support_forget(engine, fact);
}

/* Makes one waiting change, or gives NULL. */
static RsFact *next_change(RsEngine *engine, guint *n_done)
{
    if (*n_done < engine->pending->len)
        return g_ptr_array_index(engine->pending, (*n_done)++);
    RsFact *fact;
    do {
        fact = rs_support_take_unsupported(engine->support);
    } while (fact != NULL && (!fact->live || fact->n_supports != 0));
    if (fact != NULL) {
        leave(engine, fact, RS_EVENT_UNSUPPORTED);
        leave_lists(engine, fact);
    }
    return fact;
}

bool rs_facts_flush_after(RsEngine *engine, bool succeeded)
{
    if (G_LIKELY(engine->pending->len == 0 && !engine->lost_support) || is_held(engine))
        return succeeded;
    RsNetwork *network = engine->network;
    guint n_done = 0;
    for (RsFact *fact; (fact = next_change(engine, &n_done)) != NULL;) {
        /* The network keeps the first failure while it works, and gives it back at the end. */
        if (!succeeded)
            rs_network_defer_failure(network);
        succeeded = rs_network_update(network, fact);
    }
    g_ptr_array_set_size(engine->pending, 0);
    engine->lost_support = false;
    return succeeded;
}

bool rs_facts_flush(RsEngine *engine)
{
    return rs_facts_flush_after(engine, true);
}

static bool match(RsEngine *engine, RsFact *fact)
{
    if (G_LIKELY(!is_held(engine)))
        return rs_facts_flush_after(engine, rs_network_update(engine->network, fact));
    g_ptr_array_add(engine->pending, fact);
    return true;
}

static bool is_logical(const RsEngine *engine)
{
    return engine->firing != NULL && engine->firing->branch->logical_level != 0;
}

/* A fact that is added again with no logical conditions stops needing any. */
static RsAdded add_again(RsEngine *engine, RsFact *old, RsFact **result)
{
    *result = old;
    if (old->n_supports != 0 && !is_logical(engine))
        rs_support_forget(engine, old);
    else if (old->n_supports != 0 && engine->firing->support != 0)
        rs_support_add(engine, engine->firing->support, old);
    return RS_ADDED_DUPLICATE;
}

static RsAdded add_new(RsEngine *engine, RsFact *fact, uint32_t hash)
{
    if (is_logical(engine) && engine->firing->support != 0)
        rs_support_add(engine, engine->firing->support, fact);
    enter(engine, fact, hash);
    return match(engine, fact) ? RS_ADDED_NEW : RS_ADDED_FAILED;
}

static bool has_lost_support(const RsEngine *engine)
{
    return engine->firing != NULL && engine->firing->unsupported;
}

RsAdded rs_facts_add(RsEngine *engine, const RsStatement *statement, RsTruth truth,
                     bool allow_duplicate, RsFact **fact)
{
    uint32_t hash = rs_statement_hash(statement);
    RsFact *old = allow_duplicate ? NULL : rs_fact_table_find(&engine->table, statement, hash);
    if (old != NULL)
        return add_again(engine, old, fact);
    *fact = NULL;
    if (has_lost_support(engine))
        return RS_ADDED_UNSUPPORTED;
    *fact = rs_fact_new(engine->heap, statement);
    (*fact)->truth = truth;
    (*fact)->number = engine->next_number++;
    join_lists(engine, *fact);
    return add_new(engine, *fact, hash);
}

bool rs_facts_remove(RsEngine *engine, RsFact *fact)
{
    if (!fact->live)
        return true;
    leave(engine, fact, engine->modifying ? RS_EVENT_MODIFY : 0);
    leave_lists(engine, fact);
    return match(engine, fact);
}

/* The history keeps the fact as it was. */
static void keep_old_version(RsEngine *engine, const RsFact *fact)
{
    RsPayload *payload = rs_history_payload(engine->past, fact->step);
    if (payload == NULL || payload->value != rs_value(fact))
        return;
    RsStatement statement = rs_fact_statement(fact);
    RsFact *old = rs_fact_new(engine->heap, &statement);
    old->number = fact->number;
    old->time = fact->time;
    old->span = fact->span;
    old->step = fact->step;
    old->truth = fact->truth;
    payload->value = rs_value(old);
}

/* The fact keeps its place in the lists throughout, unless it does not come back. */
static RsAdded add_modified(RsEngine *engine, RsFact *fact, const RsValue *fields,
                            bool allow_duplicate, RsFact **result)
{
    RsStatement statement = rs_fact_statement(fact);
    statement.fields = fields;
    uint32_t hash = rs_statement_hash(&statement);
    RsFact *old = allow_duplicate ? NULL : rs_fact_table_find(&engine->table, &statement, hash);
    if (old != NULL || has_lost_support(engine)) {
        leave_lists(engine, fact);
        *result = NULL;
        return old ? add_again(engine, old, result) : RS_ADDED_UNSUPPORTED;
    }
    if (G_UNLIKELY(engine->past != NULL))
        keep_old_version(engine, fact);
    for (uint32_t i = 0; i < fact->n_fields; i++)
        fact->fields[i] = fields[i];
    return add_new(engine, fact, hash);
}

RsAdded rs_facts_modify(RsEngine *engine, RsFact *fact, const RsValue *fields, bool allow_duplicate,
                        RsFact **result)
{
    *result = fact;
    if (is_held(engine)) {
        rs_fail(engine->machine, RS_EVAL_ERROR_PROGRAM,
                _("a fact cannot be modified while patterns are being matched"));
        return RS_ADDED_FAILED;
    }
    bool was_modifying = engine->modifying;
    engine->modifying = true;
    leave(engine, fact, RS_EVENT_MODIFY);
    RsAdded added = RS_ADDED_FAILED;
    if (match(engine, fact))
        added = add_modified(engine, fact, fields, allow_duplicate, result);
    else
        leave_lists(engine, fact);
    engine->modifying = was_modifying;
    return added;
}

bool rs_facts_set_truth(RsEngine *engine, RsFact *fact, RsTruth truth, RsStep reason)
{
    if (fact->truth == truth)
        return true;
    fact->truth = truth;
    if (!fact->live)
        return true;
    if (engine->history != NULL) {
        rs_history_append(engine->history, (RsEvent){RS_EVENT_TRUTH, 0, 0, fact->step, truth,
                                                     reason ? reason : rs_engine_cause(engine)});
    }
    return match(engine, fact);
}
