/* The lists at a step. */

#include "infer/agenda.h"
#include "inspect/describe.h"
#include "inspect/event.h"

#include <string.h>

/* A filter or a sort gives up its turn after this many rows. */
#define ROWS_PER_TURN 256

typedef struct {
    RsSession *session;
    unsigned n_compared;
    RsValue focus; /* a vector of module names, or RS_NONE */
} AgendaOrder;

/* Modules come in the order of the focus stack, and then in the order they were defined. */
static unsigned module_rank(const AgendaOrder *order, RsStep activation)
{
    const RsAgenda *agenda = order->session->engine->agenda;
    const RsModule *module = rs_terminal_of(order->session, activation)->branch->rule->module;
    module = module ? module : rs_agenda_main(agenda);
    unsigned depth = order->focus ? rs_vector(order->focus)->length : 0;
    for (unsigned i = 0; i < depth; i++)
        if (rs_vector(order->focus)->items[i] == module->name)
            return i;
    unsigned index = 0;
    g_ptr_array_find(agenda->modules, module, &index);
    return depth + index;
}

static int compare_activations(const void *left, const void *right, void *data)
{
    AgendaOrder *order = data;
    if (++order->n_compared % ROWS_PER_TURN == 0)
        rs_turn_offer(&order->session->turn);
    RsStep a = *(const RsStep *)left;
    RsStep b = *(const RsStep *)right;
    unsigned rank_a = module_rank(order, a);
    unsigned rank_b = module_rank(order, b);
    if (rank_a != rank_b)
        return rank_a < rank_b ? -1 : 1;
    return rs_agenda_precedes(order->session->history, a, b) ? -1 : 1;
}

static GArray *agenda_at(RsSession *session, RsStep step)
{
    RsStep focus = rs_steps_last(rs_timeline_track(session->timeline, RS_TRACK_FOCUS), step);
    AgendaOrder order = {session, 0, focus ? rs_history_value(session->history, focus) : RS_NONE};
    GArray *activations = rs_timeline_activations(session->timeline, step);
    g_array_sort_with_data(activations, compare_activations, &order);
    return activations;
}

static GArray *all_rows(RsSession *session, const RsListQuery *query, RsStep step)
{
    RS_SESSION_LOCK(session);
    const RsNode *node = rs_session_node(session, query->node);
    if (query->type == RS_LIST_FACTS)
        return rs_timeline_facts(session->timeline, step);
    if (query->type == RS_LIST_AGENDA)
        return agenda_at(session, step);
    return node ? rs_timeline_tokens(session->timeline, node, step) : rs_steps_new();
}

static char *token_row(RsSession *session, RsStep token, const RsNode *node)
{
    g_autoptr(RsTokenInfo) info =
        rs_session_token_at(session, token, node ? node->id : 0, RS_MEMORY_OUT, token);
    GString *text = g_string_new(info->text);
    for (uint32_t i = 0; i < info->n_facts; i++)
        g_string_append_printf(text, " %s", info->facts[i].text);
    return g_string_free(text, FALSE);
}

static char *row_text(RsSession *session, const RsListQuery *query, RsStep id)
{
    if (query->type == RS_LIST_FACTS)
        return rs_describe_named_fact(session, id);
    if (query->type == RS_LIST_EVENTS)
        return rs_event_text(session, id);
    if (query->type == RS_LIST_TOKENS)
        return token_row(session, id, rs_session_node(session, query->node));
    g_autofree char *token = token_row(session, id, NULL);
    return g_strconcat(rs_terminal_of(session, id)->branch->rule->name, " ", token, NULL);
}

static char *fold(const char *text)
{
    return g_str_is_ascii(text) ? g_ascii_strdown(text, -1) : g_utf8_casefold(text, -1);
}

static bool is_wanted(RsSession *session, const RsListQuery *query, char **words, RsStep id)
{
    if (query->type == RS_LIST_EVENTS) {
        if (query->types && (query->types & (1U << rs_event_type(session, id))) == 0)
            return false;
        if (query->node && rs_event_node(session, id) != query->node)
            return false;
    }
    if (!words[0])
        return true;
    g_autofree char *text = row_text(session, query, id);
    g_autofree char *folded = fold(text);
    for (char **word = words; *word; word++)
        if (!strstr(folded, *word))
            return false;
    return true;
}

GArray *rs_session_list(RsSession *session, const RsListQuery *query, const int *cancelled)
{
    if (!session->history)
        return rs_steps_new();
    RsStep last = rs_session_status(session).last_step;
    RsStep step = MIN(query->step, last);
    g_autofree char *filter = fold(query->filter ? query->filter : "");
    g_auto(GStrv) words = g_strsplit(g_strstrip(filter), " ", -1);
    g_autoptr(GArray) rows = query->type == RS_LIST_EVENTS ? NULL : all_rows(session, query, step);
    if (rows && !words[0])
        return g_steal_pointer(&rows);

    g_autoptr(GArray) wanted = rs_steps_new();
    unsigned n = rows ? rows->len : step;
    for (unsigned first = 0; first < n; first += ROWS_PER_TURN) {
        if (cancelled && g_atomic_int_get(cancelled))
            return NULL;
        RS_SESSION_LOCK(session);
        for (unsigned i = first; i < MIN(n, first + ROWS_PER_TURN); i++) {
            RsStep id = rows ? rs_steps_at(rows, i) : i + 1;
            if (is_wanted(session, query, words, id))
                g_array_append_val(wanted, id);
        }
    }
    return g_steal_pointer(&wanted);
}
