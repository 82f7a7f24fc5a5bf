#include "infer/strategy.h"

static void append(GArray *key, int64_t item)
{
    g_array_append_val(key, item);
}

static int newest_first(const void *a, const void *b)
{
    int64_t first = *(const int64_t *)a;
    int64_t second = *(const int64_t *)b;
    return (first < second) - (first > second);
}

/* A condition with no fact counts as older than any fact, and newer than no condition at all. */
static void append_recency(const RsAgenda *agenda, const RsBranch *branch, RsHandle token,
                           GArray *key)
{
    RsFact **facts = g_newa(RsFact *, branch->level);
    uint32_t n = rs_branch_facts(branch, &agenda->engine->network->pool, token, facts);
    if (agenda->strategy == RS_STRATEGY_MEA)
        append(key, facts[0] ? (int64_t)facts[0]->time : 0);
    guint first = key->len;
    for (uint32_t i = 0; i < n; i++)
        append(key, facts[i] ? (int64_t)facts[i]->time : 0);
    qsort(&g_array_index(key, int64_t, first), n, sizeof(int64_t), newest_first);
    append(key, -1);
    append(key, branch->specificity);
}

void rs_strategy_key(RsAgenda *agenda, const RsBranch *branch, RsHandle token, int64_t serial,
                     GArray *key)
{
    switch (agenda->strategy) {
    case RS_STRATEGY_DEPTH:
        return;
    case RS_STRATEGY_BREADTH:
        break;
    case RS_STRATEGY_LEX:
    case RS_STRATEGY_MEA:
        append_recency(agenda, branch, token, key);
        break;
    case RS_STRATEGY_COMPLEXITY:
        append(key, branch->specificity);
        break;
    case RS_STRATEGY_SIMPLICITY:
        append(key, -(int64_t)branch->specificity);
        break;
    case RS_STRATEGY_RANDOM:
        append(key, agenda->random ? -agenda->random(agenda->random_data, token)
                                   : g_rand_int(rs_machine_random(agenda->engine->machine)));
        break;
    }
    append(key, -serial);
}

RsValue rs_strategy_payload(RsHeap *heap, double salience, const int64_t *key, size_t length)
{
    RsValue payload = rs_vector_new(heap, NULL, length + 1);
    rs_vector(payload)->items[0] = rs_float(heap, salience);
    for (size_t i = 0; i < length; i++)
        rs_vector(payload)->items[i + 1] = rs_integer(heap, key[i]);
    return payload;
}

double rs_agenda_recorded_salience(const RsHistory *history, RsStep activation)
{
    RsValue payload = rs_history_value(history, activation);
    return payload != RS_NONE ? rs_float_value(rs_vector(payload)->items[0])
                              : (int32_t)rs_history_event(history, activation)->b;
}

bool rs_agenda_precedes(const RsHistory *history, RsStep a, RsStep b)
{
    bool a_immediate = rs_history_event(history, a)->flags & RS_EVENT_IMMEDIATE;
    bool b_immediate = rs_history_event(history, b)->flags & RS_EVENT_IMMEDIATE;
    if (a_immediate != b_immediate)
        return a_immediate;
    double a_salience = rs_agenda_recorded_salience(history, a);
    double b_salience = rs_agenda_recorded_salience(history, b);
    if (a_salience != b_salience)
        return a_salience > b_salience;

    RsValue a_key = rs_history_value(history, a);
    RsValue b_key = rs_history_value(history, b);
    uint32_t length = a_key && b_key ? MIN(rs_vector(a_key)->length, rs_vector(b_key)->length) : 0;
    for (uint32_t i = 1; i < length; i++) {
        int64_t first = rs_integer_value(rs_vector(a_key)->items[i]);
        int64_t second = rs_integer_value(rs_vector(b_key)->items[i]);
        if (first != second)
            return first > second;
    }
    return a > b;
}
