/* A queue is a ring of tokens through their `blocked` links, around a token that stands for the
 * queue. So an activation costs no memory of its own, and leaves without knowing its queue. */

#include "config.h"

#include "infer/fire.h"
#include "infer/strategy.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* A module's activations of one salience. */
typedef struct {
    double salience;
    RsHandle queue;
    bool kept;        /* a branch remembers it */
    GSequence *ranks; /* under a strategy that sorts: the same activations, as Ranked */
} Level;

typedef struct {
    RsHandle token;
    guint length;
    int64_t key[];
} Ranked;

static RsPool *pool_of(const RsAgenda *agenda)
{
    return &agenda->engine->network->pool;
}

static RsTokenLinks *links_of(const RsAgenda *agenda, RsHandle token)
{
    return &rs_token(pool_of(agenda), token)->blocked;
}

static RsHandle new_queue(const RsAgenda *agenda)
{
    RsHandle queue = rs_pool_take(pool_of(agenda));
    *rs_token(pool_of(agenda), queue) = (RsToken){.blocked = {queue, queue}};
    return queue;
}

static void link_after(const RsAgenda *agenda, RsHandle previous, RsHandle token)
{
    RsHandle next = links_of(agenda, previous)->next;
    *links_of(agenda, token) = (RsTokenLinks){next, previous};
    links_of(agenda, previous)->next = token;
    links_of(agenda, next)->previous = token;
}

static void unlink_token(const RsAgenda *agenda, RsHandle token)
{
    RsTokenLinks links = *links_of(agenda, token);
    links_of(agenda, links.previous)->next = links.next;
    links_of(agenda, links.next)->previous = links.previous;
}

RsHandle rs_agenda_batch_first(const RsAgenda *agenda, RsHandle batch)
{
    RsHandle first = links_of(agenda, batch)->next;
    return first == batch ? 0 : first;
}

static void clear_level(void *level)
{
    g_clear_pointer(&((Level *)level)->ranks, g_sequence_free);
}

static void free_module(void *module)
{
    g_array_unref(((RsModule *)module)->levels);
    g_free(module);
}

RsModule *rs_agenda_add_module(RsAgenda *agenda, RsValue name)
{
    RsModule *module = g_new0(RsModule, 1);
    module->name = rs_heap_pin(agenda->engine->heap, name);
    module->levels = g_array_new(FALSE, FALSE, sizeof(Level));
    g_array_set_clear_func(module->levels, clear_level);
    g_ptr_array_add(agenda->modules, module);
    return module;
}

RsAgenda *rs_agenda_new(RsEngine *engine)
{
    RsAgenda *agenda = g_new0(RsAgenda, 1);
    agenda->engine = engine;
    agenda->modules = g_ptr_array_new_with_free_func(free_module);
    agenda->focus = g_ptr_array_new();
    agenda->sorted = g_hash_table_new(NULL, NULL);
    agenda->immediate = new_queue(agenda);
    agenda->immediate_in_order = true;
    rs_agenda_add_module(agenda, rs_symbol(engine->heap, "MAIN", -1));
    return agenda;
}

void rs_agenda_free(RsAgenda *agenda)
{
    g_ptr_array_unref(agenda->modules);
    g_ptr_array_unref(agenda->focus);
    g_hash_table_unref(agenda->sorted);
    g_free(agenda);
}

static RsModule *module_of(const RsAgenda *agenda, const RsRule *rule)
{
    return rule->module ? rule->module : rs_agenda_main(agenda);
}

/* Levels are in order of rising salience. */
static Level *level_for(const RsAgenda *agenda, const RsRule *rule, double salience)
{
    GArray *levels = module_of(agenda, rule)->levels;
    guint low = 0;
    for (guint high = levels->len; low < high;) {
        guint middle = (low + high) / 2;
        if (g_array_index(levels, Level, middle).salience < salience)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == levels->len || g_array_index(levels, Level, low).salience != salience) {
        Level level = {salience, new_queue(agenda)};
        g_array_insert_val(levels, low, level);
    }
    return &g_array_index(levels, Level, low);
}

static int compare_ranked(gconstpointer a, gconstpointer b, gpointer data)
{
    const Ranked *first = a;
    const Ranked *second = b;
    for (guint i = 0; i < MIN(first->length, second->length); i++) {
        if (first->key[i] != second->key[i])
            return first->key[i] > second->key[i] ? -1 : 1;
    }
    return 0;
}

static void insert_sorted(RsAgenda *agenda, Level *level, RsHandle token, const GArray *key)
{
    Ranked *ranked = g_malloc(sizeof(Ranked) + key->len * sizeof(int64_t));
    ranked->token = token;
    ranked->length = key->len;
    memcpy(ranked->key, key->data, key->len * sizeof(int64_t));
    if (level->ranks == NULL)
        level->ranks = g_sequence_new(g_free);
    GSequenceIter *place = g_sequence_insert_sorted(level->ranks, ranked, compare_ranked, NULL);
    g_hash_table_insert(agenda->sorted, GUINT_TO_POINTER(token), place);
    link_after(agenda,
               g_sequence_iter_is_begin(place)
                   ? level->queue
                   : ((const Ranked *)g_sequence_get(g_sequence_iter_prev(place)))->token,
               token);
}

/* With a history an activation's serial number is its step, which grows just the same. */
static void number(RsAgenda *agenda, const RsBranch *branch, RsHandle token, uint32_t flags,
                   double salience)
{
    RsHistory *history = agenda->engine->history;
    agenda->serial++;
    if (G_UNLIKELY(history != NULL)) {
        int32_t whole = (int32_t)CLAMP(salience, INT32_MIN, INT32_MAX);
        RsEvent event = {RS_EVENT_ACTIVATION, flags, branch->terminal->id,
                         pool_of(agenda)->steps[token], (uint32_t)whole};
        agenda->serial = rs_history_append(history, event);
    }
    RsToken *activation = rs_token(pool_of(agenda), token);
    activation->serial = agenda->serial;
    activation->flags |= RS_TOKEN_ACTIVE;
    agenda->length++;
}

static void record_key(const RsAgenda *agenda, double salience, const int64_t *key, size_t length)
{
    RsEngine *engine = agenda->engine;
    if (engine->history != NULL)
        rs_history_attach(engine->history,
                          rs_strategy_payload(engine->heap, salience, key, length));
}

static void enqueue(RsAgenda *agenda, const RsBranch *branch, RsHandle token, double salience,
                    uint32_t flags)
{
    number(agenda, branch, token, flags, salience);
    Level *level = level_for(agenda, branch->rule, salience);
    if (agenda->strategy == RS_STRATEGY_DEPTH) {
        link_after(agenda, level->queue, token);
        if (salience != floor(salience) || fabs(salience) > INT32_MAX)
            record_key(agenda, salience, NULL, 0);
        return;
    }
    if (agenda->strategy == RS_STRATEGY_BREADTH) {
        link_after(agenda, links_of(agenda, level->queue)->previous, token);
        record_key(agenda, salience, &(int64_t){-(int64_t)agenda->serial}, 1);
        return;
    }
    g_autoptr(GArray) key = g_array_new(FALSE, FALSE, sizeof(int64_t));
    rs_strategy_key(agenda, branch, token, (int64_t)agenda->serial, key);
    insert_sorted(agenda, level, token, key);
    record_key(agenda, salience, (const int64_t *)(const void *)key->data, key->len);
}

static void enqueue_immediate(RsAgenda *agenda, const RsBranch *branch, RsHandle token)
{
    RsHandle last = links_of(agenda, agenda->immediate)->previous;
    if (last != agenda->immediate &&
        rs_fire_branch(agenda->engine, last)->rule->id > branch->rule->id)
        agenda->immediate_in_order = false;
    number(agenda, branch, token, RS_EVENT_IMMEDIATE, 0);
    link_after(agenda, last, token);
    if (G_UNLIKELY(agenda->engine->history != NULL)) {
        int64_t key[] = {agenda->settling, -(int64_t)branch->rule->id, -(int64_t)agenda->serial};
        record_key(agenda, 0, key, G_N_ELEMENTS(key));
    }
}

/* False, and the rule's own salience, when unwinding. */
static bool evaluate_salience(const RsAgenda *agenda, const RsBranch *branch, RsHandle token,
                              double *salience)
{
    RsMachine *machine = agenda->engine->machine;
    const RsRuleCode *code = &branch->rule->salience_code;
    *salience = branch->rule->salience;
    RsValue *frame = rs_call_begin(machine, code->function);
    if (frame == NULL)
        return false;
    rs_network_arguments(agenda->engine->network, branch, token, code, frame);
    RsValue value = rs_call_finish(machine, frame);
    if (value == RS_NONE)
        return false;
    RsKind kind = rs_kind(value);
    if ((kind == RS_KIND_INTEGER || kind == RS_KIND_FLOAT || kind == RS_KIND_RATIO) &&
        !isnan(rs_number_value(value))) {
        *salience = rs_number_value(value);
        return true;
    }
    rs_fail_at(machine, code->span, RS_EVAL_ERROR_TYPE, _("the rank of rule %s is not a number"),
               branch->rule->name);
    return false;
}

static void activate_ranked(RsAgenda *agenda, RsBranch *branch, RsHandle token)
{
    const RsRule *rule = branch->rule;
    double salience = rule->salience;
    if (rule->auto_focus)
        rs_agenda_push_focus(agenda, module_of(agenda, rule));
    if (agenda->evaluates_salience && rule->salience_code.function != NULL &&
        !evaluate_salience(agenda, branch, token, &salience))
        rs_network_defer_failure(agenda->engine->network);
    enqueue(agenda, branch, token, salience, 0);

    if (branch->queue == 0 && !rule->auto_focus && rule->salience_code.function == NULL &&
        salience == (int32_t)CLAMP(salience, INT32_MIN, INT32_MAX)) {
        Level *level = level_for(agenda, rule, salience);
        level->kept = true;
        branch->queue = level->queue;
    }
}

void rs_agenda_activate(void *data, RsBranch *branch, RsHandle token)
{
    RsEngine *engine = data;
    RsAgenda *agenda = engine->agenda;
    agenda->n_activations++;
    if (G_LIKELY(branch->queue != 0 && agenda->strategy == RS_STRATEGY_DEPTH)) {
        number(agenda, branch, token, 0, branch->rule->salience);
        link_after(agenda, branch->queue, token);
    } else if (branch->rule->immediate) {
        enqueue_immediate(agenda, branch, token);
    } else {
        activate_ranked(agenda, branch, token);
    }
    RS_ENGINE_NOTIFY(engine, activated, branch, token);
}

void rs_agenda_take(RsAgenda *agenda, RsHandle token)
{
    unlink_token(agenda, token);
    rs_token(pool_of(agenda), token)->flags &= ~RS_TOKEN_ACTIVE;
    agenda->length--;
    void *place;
    if (G_UNLIKELY(agenda->strategy > RS_STRATEGY_BREADTH) &&
        g_hash_table_steal_extended(agenda->sorted, GUINT_TO_POINTER(token), NULL, &place))
        g_sequence_remove(place);
}

static void withdraw(RsAgenda *agenda, const RsBranch *branch, RsHandle token, uint32_t flags)
{
    RsHistory *history = agenda->engine->history;
    if (G_UNLIKELY(history != NULL)) {
        rs_history_end(history, (RsEvent){RS_EVENT_DEACTIVATION, flags, branch->terminal->id,
                                          rs_agenda_step(agenda, token)});
    }
    rs_agenda_take(agenda, token);
}

void rs_agenda_deactivate(void *data, RsBranch *branch, RsHandle token)
{
    RsEngine *engine = data;
    RS_ENGINE_NOTIFY(engine, deactivated, branch, token);
    withdraw(engine->agenda, branch, token, 0);
}

/* Empty levels that no branch remembers are dropped on the way. */
static RsHandle first_in(const RsAgenda *agenda, const RsModule *module)
{
    for (guint i = module->levels->len; i-- > 0;) {
        const Level *level = &g_array_index(module->levels, Level, i);
        RsHandle first = rs_agenda_batch_first(agenda, level->queue);
        if (first != 0)
            return first;
        if (!level->kept) {
            rs_pool_give(pool_of(agenda), level->queue);
            g_array_remove_index(module->levels, i);
        }
    }
    return 0;
}

RsHandle rs_agenda_next(RsAgenda *agenda)
{
    if (agenda->focus->len == 0)
        rs_agenda_push_focus(agenda, rs_agenda_main(agenda));
    for (RsModule *module; (module = rs_agenda_focus(agenda)) != NULL;) {
        RsHandle first = first_in(agenda, module);
        if (first != 0)
            return first;
        rs_agenda_remove_focus(agenda, module);
    }
    return 0;
}

static void list_queue(const RsAgenda *agenda, RsHandle queue, double salience, GArray *list)
{
    for (RsHandle at = links_of(agenda, queue)->next; at != queue;
         at = links_of(agenda, at)->next) {
        RsActivation activation = {rs_fire_branch(agenda->engine, at), at, salience};
        g_array_append_val(list, activation);
    }
}

GArray *rs_agenda_list(const RsAgenda *agenda, const RsModule *module)
{
    GArray *list = g_array_new(FALSE, FALSE, sizeof(RsActivation));
    for (guint i = module->levels->len; i-- > 0;) {
        const Level *level = &g_array_index(module->levels, Level, i);
        list_queue(agenda, level->queue, level->salience, list);
    }
    return list;
}

static int compare_serials(gconstpointer a, gconstpointer b, gpointer agenda)
{
    uint64_t first = rs_token(pool_of(agenda), ((const RsActivation *)a)->token)->serial;
    uint64_t second = rs_token(pool_of(agenda), ((const RsActivation *)b)->token)->serial;
    return (first > second) - (first < second);
}

static void take_all(RsAgenda *agenda, GArray *list)
{
    g_array_sort_with_data(list, compare_serials, agenda);
    for (guint i = 0; i < list->len; i++) {
        const RsActivation *activation = &g_array_index(list, RsActivation, i);
        withdraw(agenda, activation->branch, activation->token, RS_EVENT_REORDERED);
    }
}

static void put_back(RsAgenda *agenda, const GArray *list)
{
    for (guint i = 0; i < list->len; i++) {
        const RsActivation *activation = &g_array_index(list, RsActivation, i);
        enqueue(agenda, activation->branch, activation->token, activation->salience,
                RS_EVENT_REORDERED);
    }
}

void rs_agenda_set_strategy(RsAgenda *agenda, RsStrategy strategy)
{
    if (strategy == agenda->strategy)
        return;
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(RsActivation));
    for (guint i = 0; i < agenda->modules->len; i++) {
        g_autoptr(GArray) list = rs_agenda_list(agenda, g_ptr_array_index(agenda->modules, i));
        g_array_append_vals(all, list->data, list->len);
    }
    take_all(agenda, all);
    agenda->strategy = strategy;
    put_back(agenda, all);
}

/* The network counts as busy, so that salience code cannot remove the tokens in hand. */
bool rs_agenda_refresh_salience(RsAgenda *agenda, RsModule *module)
{
    RsNetwork *network = agenda->engine->network;
    g_autoptr(GArray) list = rs_agenda_list(agenda, module);
    bool was_busy = network->busy;
    bool changed = false;
    bool succeeded = true;
    network->busy = true;
    for (guint i = 0; succeeded && i < list->len; i++) {
        RsActivation *activation = &g_array_index(list, RsActivation, i);
        double before = activation->salience;
        if (activation->branch->rule->salience_code.function != NULL) {
            succeeded = evaluate_salience(agenda, activation->branch, activation->token,
                                          &activation->salience);
        }
        changed |= activation->salience != before;
    }
    network->busy = was_busy;
    if (changed) {
        take_all(agenda, list);
        put_back(agenda, list);
    }
    return succeeded;
}

bool rs_agenda_refresh_rule(RsAgenda *agenda, const RsRule *rule)
{
    return rs_network_refresh(agenda->engine->network, rule);
}

static void drop_queue(RsAgenda *agenda, RsHandle queue)
{
    for (RsHandle token; (token = rs_agenda_batch_first(agenda, queue)) != 0;)
        withdraw(agenda, rs_fire_branch(agenda->engine, token), token, 0);
}

void rs_agenda_drop_all(RsAgenda *agenda)
{
    drop_queue(agenda, agenda->immediate);
    for (guint i = 0; i < agenda->modules->len; i++) {
        const GArray *levels = ((const RsModule *)g_ptr_array_index(agenda->modules, i))->levels;
        for (guint j = 0; j < levels->len; j++)
            drop_queue(agenda, g_array_index(levels, Level, j).queue);
    }
}

static int compare_rules(gconstpointer a, gconstpointer b)
{
    uint32_t first = ((const RsActivation *)a)->branch->rule->id;
    uint32_t second = ((const RsActivation *)b)->branch->rule->id;
    return (first > second) - (first < second);
}

RsHandle rs_agenda_open_batch(RsAgenda *agenda)
{
    RsHandle batch = agenda->immediate;
    if (rs_agenda_batch_first(agenda, batch) == 0)
        return 0;
    if (!agenda->immediate_in_order) {
        g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(RsActivation));
        list_queue(agenda, batch, 0, list);
        g_array_sort(list, compare_rules);
        *links_of(agenda, batch) = (RsTokenLinks){batch, batch};
        for (guint i = list->len; i-- > 0;)
            link_after(agenda, batch, g_array_index(list, RsActivation, i).token);
    }
    agenda->immediate = new_queue(agenda);
    agenda->immediate_in_order = true;
    return batch;
}

void rs_agenda_close_batch(RsAgenda *agenda, RsHandle batch)
{
    drop_queue(agenda, batch);
    rs_pool_give(pool_of(agenda), batch);
}
