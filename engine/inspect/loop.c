/* Every firing was activated by a change that an earlier one made. Followed backwards, those links
 * leave out the rules that merely fire alongside, and a rule that recurs in them is in a loop. */
#include "config.h"

#include "inspect/loop.h"

#include "inspect/describe.h"

#include <glib/gi18n-lib.h>

#define MIN_TURNS 3
/* The last firing may hang off the loop, or belong to a short chain of its own. */
#define N_STARTS 8
#define MAX_NAMED_RULES 8

typedef enum {
    CHANGE_OTHER,
    CHANGE_ADDED,
    CHANGE_REMOVED,
    CHANGE_MODIFIED,
} ChangeKind;

typedef struct {
    ChangeKind kind;
    RsStep fact;
    const char *text; /* NULL if the history has it */
} Change;

typedef struct {
    const RsRule *rule;
    RsStep step;
    Change trigger; /* what the next in the chain did to activate it */
} Link;

static const Link *link_at(const GArray *chain, unsigned index)
{
    return &g_array_index(chain, Link, index);
}

/* The first rule that recurs often enough: its latest place, and the length of its latest turn. */
static uint32_t find_cycle(const GArray *chain, unsigned *start, unsigned *length)
{
    for (*start = 0; *start < chain->len / 2; ++*start) {
        uint32_t turns = 1;
        for (unsigned i = chain->len - 1; i > *start; i--) {
            if (link_at(chain, i)->rule == link_at(chain, *start)->rule) {
                turns++;
                *length = i - *start;
            }
        }
        if (turns >= MIN_TURNS)
            return turns;
    }
    return 0;
}

static void append_change(GString *text, const RsSession *session, const char *maker,
                          const Link *woken)
{
    static const char *const formats[] = {
        [CHANGE_ADDED] = N_(
            " On each turn, rule %s adds a fact, most recently %s, which activates rule %s again."),
        [CHANGE_REMOVED] = N_(" On each turn, rule %s removes a fact, most recently %s, which "
                              "activates rule %s again."),
        [CHANGE_MODIFIED] = N_(" On each turn, rule %s modifies a fact, most recently to %s, which "
                               "activates rule %s again."),
    };
    Change change = woken->trigger;
    if (change.kind == CHANGE_OTHER)
        return;
    g_autofree char *fact =
        change.text ? g_strdup(change.text) : rs_describe_fact(session, change.fact);
    g_string_append_printf(text, _(formats[change.kind]), maker, fact, woken->rule->name);
}

/* The chain has the newest firing first. */
static RsLoopInfo *diagnose(const RsSession *session, const GArray *chain)
{
    unsigned start = 0;
    unsigned length = 0;
    uint32_t turns = find_cycle(chain, &start, &length);
    if (turns == 0)
        return NULL;

    RsLoopInfo *info = rs_info_new(RsLoopInfo);
    RsRuleId *rules = rs_info_array(info, RsRuleId, length);
    g_autoptr(GString) cycle = g_string_new(NULL);
    for (unsigned i = 0; i < length; i++) {
        const RsRule *rule = link_at(chain, start + length - i)->rule;
        rules[i] = rule->id;
        if (i <= MAX_NAMED_RULES)
            g_string_append_printf(cycle, "%s → ", i < MAX_NAMED_RULES ? rule->name : "…");
    }
    const Link *latest = link_at(chain, start);
    GString *text = g_string_new(NULL);
    if (length == 1)
        g_string_printf(text, _("Rule %s keeps triggering itself."), latest->rule->name);
    else
        g_string_printf(text, _("These rules keep triggering each other: %s%s."), cycle->str,
                        latest->rule->name);
    append_change(text, session, latest[1].rule->name, latest);
    *info = (RsLoopInfo){rs_info_take_string(info, text),
                         rules,
                         length,
                         turns,
                         latest[length].step,
                         latest->trigger.fact};
    return info;
}

/* From a history */

static Change change_before(RsSession *session, RsStep activation, RsStep firing)
{
    RsStep step =
        rs_steps_last(rs_timeline_track(session->timeline, RS_TRACK_ASSERTIONS), activation);
    const RsEvent *event = rs_session_event_at(session, step > firing ? step : 0);
    if (event->kind == RS_EVENT_FACT_ADDED)
        return (Change){event->flags & RS_EVENT_MODIFY ? CHANGE_MODIFIED : CHANGE_ADDED, step};
    if (event->kind == RS_EVENT_FACT_REMOVED)
        return (Change){CHANGE_REMOVED, event->a};
    return (Change){CHANGE_OTHER};
}

RsLoopInfo *rs_session_loop(RsSession *session, RsStep step)
{
    RS_SESSION_LOCK(session);
    if (!session->history)
        return NULL;
    const GArray *firings = rs_timeline_track(session->timeline, RS_TRACK_FIRINGS);
    unsigned n = rs_steps_count(firings, step);
    RsLoopInfo *info = NULL;
    for (unsigned back = 1; !info && back <= MIN(n, N_STARTS); back++) {
        g_autoptr(GArray) chain = g_array_new(FALSE, FALSE, sizeof(Link));
        for (RsStep firing = rs_steps_at(firings, n - back);
             firing && chain->len < RS_LOOP_WINDOW;) {
            RsStep activation = rs_session_event_at(session, firing)->a;
            RsStep cause = rs_timeline_firing(session->timeline, activation);
            Link link = {rs_terminal_of(session, firing)->branch->rule, firing,
                         change_before(session, activation, cause)};
            g_array_append_val(chain, link);
            firing = cause;
        }
        info = diagnose(session, chain);
    }
    return info;
}

/* From a listener. Firings and changes are numbered from 1, in the order they were heard of. */

typedef struct {
    Link link;
    unsigned cause; /* the firing that made the change */
} Heard;

struct RsLoopWatch {
    RsSession *session;
    GArray *firings;     /* of Heard */
    GArray *changes;     /* of Heard, with no rule */
    GHashTable *numbers; /* RsFiring -> its number, while it runs */
    GHashTable *pending; /* activation -> the number of the change that made it */
    GStringChunk *texts;
    const RsFact *removed; /* by the last change */
};

static void hear_change(RsLoopWatch *watch, RsFact *fact, ChangeKind kind)
{
    unsigned cause =
        GPOINTER_TO_UINT(g_hash_table_lookup(watch->numbers, watch->session->engine->firing));
    g_autofree char *text = rs_describe_statement(watch->session, fact);
    Heard change = {{.trigger = {kind, fact->step, g_string_chunk_insert(watch->texts, text)}},
                    cause};
    g_array_append_val(watch->changes, change);
    watch->removed = kind == CHANGE_REMOVED ? fact : NULL;
}

static void hear_added(void *data, RsFact *fact)
{
    RsLoopWatch *watch = data;
    bool modified = watch->session->engine->modifying || watch->removed == fact;
    hear_change(watch, fact, modified ? CHANGE_MODIFIED : CHANGE_ADDED);
}

static void hear_removed(void *data, RsFact *fact)
{
    hear_change(data, fact, CHANGE_REMOVED);
}

static void hear_activated(void *data, const RsBranch *branch, RsHandle token)
{
    RsLoopWatch *watch = data;
    g_hash_table_insert(watch->pending, GUINT_TO_POINTER(token),
                        GUINT_TO_POINTER(watch->changes->len));
}

static void hear_firing(void *data, const RsFiring *firing)
{
    RsLoopWatch *watch = data;
    unsigned change =
        GPOINTER_TO_UINT(g_hash_table_lookup(watch->pending, GUINT_TO_POINTER(firing->token)));
    Heard heard = change ? g_array_index(watch->changes, Heard, change - 1) : (Heard){0};
    heard.link.rule = firing->branch->rule;
    heard.link.step = firing->step;
    g_array_append_val(watch->firings, heard);
    g_hash_table_insert(watch->numbers, (void *)firing, GUINT_TO_POINTER(watch->firings->len));
}

static const RsListener listener = {
    .fact_added = hear_added,
    .fact_removed = hear_removed,
    .activated = hear_activated,
    .firing = hear_firing,
};

RsLoopWatch *rs_loop_watch_new(RsSession *session)
{
    RsLoopWatch *watch = g_new0(RsLoopWatch, 1);
    watch->session = session;
    watch->firings = g_array_new(FALSE, FALSE, sizeof(Heard));
    watch->changes = g_array_new(FALSE, FALSE, sizeof(Heard));
    watch->numbers = g_hash_table_new(NULL, NULL);
    watch->pending = g_hash_table_new(NULL, NULL);
    watch->texts = g_string_chunk_new(4096);
    rs_engine_listen(session->engine, &listener, watch);
    return watch;
}

void rs_loop_watch_free(RsLoopWatch *watch)
{
    rs_engine_unlisten(watch->session->engine, &listener, watch);
    g_array_unref(watch->firings);
    g_array_unref(watch->changes);
    g_hash_table_unref(watch->numbers);
    g_hash_table_unref(watch->pending);
    g_string_chunk_free(watch->texts);
    g_free(watch);
}

RsLoopInfo *rs_loop_watch_diagnose(const RsLoopWatch *watch)
{
    unsigned n = watch->firings->len;
    RsLoopInfo *info = NULL;
    for (unsigned back = 0; !info && back < MIN(n, N_STARTS); back++) {
        g_autoptr(GArray) chain = g_array_new(FALSE, FALSE, sizeof(Link));
        for (unsigned number = n - back; number > 0;) {
            const Heard *heard = &g_array_index(watch->firings, Heard, number - 1);
            g_array_append_val(chain, heard->link);
            number = heard->cause;
        }
        info = diagnose(watch->session, chain);
    }
    return info;
}
