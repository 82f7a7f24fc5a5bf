#include "lessons/plan.h"

#include <glib/gi18n.h>
#include <retescope/debug/network.h>
#include <retescope/debug/state.h>

/* A lesson's whole run is read when it opens, so an endless program must be stopped. */
enum {
    MOST_FIRINGS = 10000,
    MOST_STEPS = 100000,
};

typedef struct {
    const RsLesson *lesson;
    RsSession *session;
    const RsNetworkInfo *network;
    RsStep last_step;
    GError **error;
} Planner;

/* What a question may ask about: the event that answers it, and the run from the page to there. */
typedef struct {
    const Planner *planner;
    const RsEventInfo *event;
    const RsCountersInfo *before, *after;
    RsNodeId node; /* the page's selected node, or else the event's */
    const char *argument;
} Evidence;

RsSession *rs_lesson_start(const RsLesson *lesson, GError **error)
{
    const RsSessionOptions options = {
        .history = true, .interactive = true, .has_seed = true, .limit = MOST_FIRINGS};
    g_autoptr(RsSession) session = rs_session_new(&options);
    if (!rs_session_add_text(session, lesson->program_name, lesson->program->str, error))
        return NULL;
    rs_session_run_to_end(session);
    return g_steal_pointer(&session);
}

static bool mentions(const char *text, const char *words)
{
    g_autofree char *haystack = g_utf8_casefold(text, -1);
    g_autofree char *needle = g_utf8_casefold(words, -1);
    return strstr(haystack, needle) != NULL;
}

static bool token_mentions(const Planner *planner, RsStep id, RsStep step, const char *words)
{
    g_autoptr(RsTokenInfo) token = id ? rs_session_token(planner->session, id, step) : NULL;
    for (uint32_t i = 0; token && i < token->n_facts; i++) {
        if (mentions(token->facts[i].text, words))
            return true;
    }
    return false;
}

static bool is_stop(const Planner *planner, const RsLessonStop *stop, RsStep step)
{
    g_autoptr(RsEventInfo) event = rs_session_event(planner->session, step);
    return (stop->types >> event->type & 1) &&
           (mentions(event->text, stop->words) ||
            token_mentions(planner, event->left, step, stop->words) ||
            token_mentions(planner, event->right, step, stop->words) ||
            (event->node && mentions(planner->network->nodes[event->node].label, stop->words)));
}

static bool follow(const Planner *planner, GArray *stops, RsStep *step)
{
    for (guint i = 0; i < stops->len; i++) {
        const RsLessonStop *stop = &g_array_index(stops, RsLessonStop, i);
        if (stop->types == 0) {
            *step = planner->last_step;
            continue;
        }
        do {
            if (++*step > planner->last_step)
                return rs_lesson_fail(planner->lesson, stop->line, planner->error,
                                      _("the rest of the run has no such step"));
        } while (!is_stop(planner, stop, *step));
    }
    return true;
}

/* `words` is a kind of node, and perhaps a part of its label: "join ?pet". */
static RsNodeId find_node(const Planner *planner, const char *words)
{
    g_auto(GStrv) parts = g_strsplit(words, " ", 2);
    for (RsNodeId id = 1; id < planner->network->n_nodes; id++) {
        const RsNodeInfo *node = &planner->network->nodes[id];
        if (node->id && g_str_equal(rs_node_type_name(node->type), parts[0]) &&
            (!parts[1] || mentions(node->label, parts[1])))
            return id;
    }
    return 0;
}

static char *count_text(uint64_t count)
{
    return g_strdup_printf("%" G_GUINT64_FORMAT, count);
}

static char *count_between(RsPathCounts before, RsPathCounts after)
{
    return count_text(after.semi + after.full - before.semi - before.full);
}

static char *measure_outcome(const Evidence *seen)
{
    return g_strdup(seen->event->failed ? "fails" : "succeeds");
}

static char *measure_path(const Evidence *seen)
{
    static const char *const paths[] = {[RS_DISPATCH_SEMI] = "semi", [RS_DISPATCH_FULL] = "full"};
    return g_strdup(paths[seen->event->dispatch]);
}

static char *measure_node(const Evidence *seen)
{
    return seen->event->node ? g_strdup(seen->planner->network->nodes[seen->event->node].label)
                             : NULL;
}

static char *measure_rule(const Evidence *seen)
{
    return seen->event->rule ? g_strdup(seen->planner->network->rules[seen->event->rule].name)
                             : NULL;
}

static char *measure_value(const Evidence *seen)
{
    g_autoptr(RsTokenInfo) token =
        rs_session_token(seen->planner->session, seen->event->token, seen->event->step);
    for (uint32_t i = 0; token && seen->argument && i < token->n_bindings; i++) {
        if (g_ascii_strcasecmp(token->bindings[i].variable, seen->argument) == 0)
            return g_strdup(token->bindings[i].open ? "unbound" : token->bindings[i].value);
    }
    return NULL;
}

static char *measure_matches(const Evidence *seen)
{
    return count_between(seen->before->matches, seen->after->matches);
}

static char *measure_pairs(const Evidence *seen)
{
    return count_between(seen->before->joins, seen->after->joins);
}

static char *measure_firings(const Evidence *seen)
{
    return count_text(seen->after->firings - seen->before->firings);
}

static char *measure_tokens(const Evidence *seen)
{
    bool known = seen->node != 0 && seen->node < seen->after->n_nodes;
    return known ? count_text(seen->after->nodes[seen->node].tokens) : NULL;
}

/* NULL if there is no such measure, or the step has no such thing. */
static char *measure(const Planner *planner, const RsLessonPage *page, const RsLessonStage *stage)
{
    static const struct {
        const char *name;
        char *(*take)(const Evidence *seen);
    } measures[] = {
        {"outcome", measure_outcome}, {"path", measure_path},       {"node", measure_node},
        {"rule", measure_rule},       {"value", measure_value},     {"matches", measure_matches},
        {"pairs", measure_pairs},     {"firings", measure_firings}, {"tokens", measure_tokens},
    };
    g_auto(GStrv) parts = g_strsplit(page->predict, " ", 2);
    g_autoptr(RsEventInfo) event = rs_session_event(planner->session, stage->answered);
    g_autoptr(RsCountersInfo) before = rs_session_counters(planner->session, stage->cursor.step);
    g_autoptr(RsCountersInfo) after = rs_session_counters(planner->session, stage->answered);
    for (size_t i = 0; i < G_N_ELEMENTS(measures); i++) {
        if (g_str_equal(parts[0], measures[i].name))
            return measures[i].take(&(Evidence){planner, event, before, after,
                                                stage->node ? stage->node : event->node, parts[1]});
    }
    return NULL;
}

static bool find_answer(const Planner *planner, const RsLessonPage *page, RsLessonStage *stage)
{
    g_autofree char *answer = measure(planner, page, stage);
    if (!answer)
        return rs_lesson_fail(planner->lesson, page->line, planner->error,
                              _("step %u has no “%s” to predict"), stage->answered, page->predict);
    for (; stage->right < page->choices->len; stage->right++) {
        const RsLessonChoice *choice = &g_array_index(page->choices, RsLessonChoice, stage->right);
        if (g_ascii_strcasecmp(choice->value, answer) == 0)
            return true;
    }
    return rs_lesson_fail(planner->lesson, page->line, planner->error,
                          _("the engine’s answer is “%s”, which is not among the choices"), answer);
}

static bool find_move(const Planner *planner, const RsLessonPage *page, RsCursor *cursor)
{
    guint64 move;
    if (!g_ascii_string_to_unsigned(page->move, 10, 1, G_MAXUINT32, &move, NULL))
        return rs_lesson_fail(planner->lesson, page->line, planner->error,
                              _("@move takes a number from 1"));
    g_autoptr(RsMomentInfo) moment = rs_session_moment(planner->session, *cursor);
    cursor->move = MIN(move, moment->n_moves);
    return true;
}

static bool plan_page(const Planner *planner, const RsLessonPage *page, RsLessonStage *stage)
{
    if (!follow(planner, page->go, &stage->cursor.step) ||
        (page->move && !find_move(planner, page, &stage->cursor)))
        return false;
    stage->node = page->select ? find_node(planner, page->select) : 0;
    if (page->select && !stage->node)
        return rs_lesson_fail(planner->lesson, page->line, planner->error,
                              _("the network has no node “%s”"), page->select);
    stage->answered = stage->cursor.step;
    return !page->question ||
           (follow(planner, page->at, &stage->answered) && find_answer(planner, page, stage));
}

GArray *rs_lesson_plan(const RsLesson *lesson, RsSession *session, GError **error)
{
    g_autoptr(RsNetworkInfo) network = rs_session_network(session);
    const Planner planner = {lesson, session, network,
                             MIN(rs_session_status(session).last_step, MOST_STEPS), error};
    g_autoptr(GArray) stages = g_array_new(FALSE, FALSE, sizeof(RsLessonStage));
    RsStep step = 0;
    for (guint i = 0; i < lesson->pages->len; i++) {
        RsLessonStage stage = {.cursor.step = step};
        if (!plan_page(&planner, lesson->pages->pdata[i], &stage))
            return NULL;
        g_array_append_val(stages, stage);
        step = stage.answered;
    }
    return g_steal_pointer(&stages);
}
