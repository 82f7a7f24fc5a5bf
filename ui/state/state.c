#include "state/state.h"

#include "diagram/overlay.h"
#include "state/commands.h"
#include "state/runner.h"

struct _RsState {
    GObject parent_instance;
    RsRunner *runner;
    RsCommands *commands;

    RsSession *session;
    RsSessionStatus status;
    RsNetworkInfo *network;
    GByteArray *roles; /* the RsSourceRole of each source asked about so far */
    RsCursor cursor;
    RsEventInfo *event;
    RsMomentInfo *moment;
    RsCountersInfo *counters;
    RsSelection selection;
    RsStep range_first, range_last;

    char *page, *panel, *spotlight;
    gboolean presenting;
    guint holds;
};

G_DEFINE_FINAL_TYPE(RsState, rs_state, G_TYPE_OBJECT)

enum {
    PROP_PAGE = 1,
    PROP_PANEL,
    PROP_SPOTLIGHT,
    PROP_PRESENTING,
    N_PROPS
};
enum {
    CHANGED,
    REVEAL,
    NOTICE,
    N_SIGNALS
};
static guint signals[N_SIGNALS];

/* Watching */

typedef struct {
    GtkWidget *widget;
    RsRefreshFunc refresh;
    RsChange mask, missed;
} Watch;

static void watch_flush(Watch *watch)
{
    RsChange changes = watch->missed;
    if (changes == 0 || !gtk_widget_get_mapped(watch->widget))
        return;
    watch->missed = 0;
    watch->refresh(watch->widget, changes);
}

static void watch_changed(Watch *watch, RsChange changes)
{
    watch->missed |= changes & watch->mask;
    watch_flush(watch);
}

static void watch_free(gpointer watch, GClosure *closure)
{
    g_free(watch);
}

void rs_state_watch(RsState *self, gpointer widget, RsChange mask, RsRefreshFunc refresh)
{
    Watch *watch = g_new(Watch, 1);
    mask |= RS_CHANGE_SESSION;
    *watch = (Watch){widget, refresh, mask, mask};
    GClosure *closure = g_cclosure_new_swap(G_CALLBACK(watch_changed), watch, NULL);
    g_object_watch_closure(widget, closure);
    g_signal_connect_closure_by_id(self, signals[CHANGED], 0, closure, FALSE);
    g_signal_connect_data(widget, "map", G_CALLBACK(watch_flush), watch, watch_free,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

void rs_state_changed(RsState *self, RsChange changes)
{
    if (changes != 0)
        g_signal_emit(self, signals[CHANGED], 0, changes);
}

/* The session and the cursor */

static void forget_moment(RsState *self)
{
    g_clear_pointer(&self->event, rs_info_unref);
    g_clear_pointer(&self->moment, rs_info_unref);
    g_clear_pointer(&self->counters, rs_info_unref);
}

static RsChange read_status(RsState *self)
{
    self->status = rs_session_status(self->session);
    if (self->network && self->network->version == self->status.network_version)
        return 0;
    rs_info_unref(self->network);
    self->network = rs_session_network(self->session);
    return RS_CHANGE_NETWORK;
}

void rs_state_set_session(RsState *self, RsSession *session)
{
    g_autoptr(RsSession) old = self->session;
    self->session = session ? rs_session_ref(session) : NULL;
    self->status = (RsSessionStatus){0};
    self->cursor = (RsCursor){0};
    self->selection = (RsSelection){0};
    self->range_first = self->range_last = 0;
    g_byte_array_set_size(self->roles, 0);
    g_clear_pointer(&self->network, rs_info_unref);
    forget_moment(self);
    if (session)
        read_status(self);
    rs_state_changed(self, RS_CHANGE_ALL);
}

void rs_state_update(RsState *self, RsCursor cursor)
{
    if (!self->session)
        return;
    RsSessionStatus before = self->status;
    RsChange changes = read_status(self);
    const RsSessionStatus *now = &self->status;
    if (now->phase != before.phase || now->last_step != before.last_step ||
        now->firings != before.firings || now->n_problems != before.n_problems ||
        now->n_sources != before.n_sources || now->recording != before.recording)
        changes |= RS_CHANGE_STATUS;

    if (cursor.step > now->last_step)
        cursor = (RsCursor){now->last_step, 0};
    bool moved = cursor.step != self->cursor.step || cursor.move != self->cursor.move;
    self->cursor = cursor;
    /* Once recording stops, the last step stands for the present, and its counters go on. */
    if (moved || (changes != 0 && !now->recording && rs_state_is_at_end(self))) {
        forget_moment(self);
        changes |= RS_CHANGE_CURSOR;
    }
    if (moved && self->selection.token != 0) {
        self->selection.token = 0;
        changes |= RS_CHANGE_SELECTION;
    }
    rs_state_changed(self, changes);
}

void rs_state_go_to(RsState *self, RsCursor cursor)
{
    rs_runner_stop(self->runner);
    rs_state_update(self, cursor);
}

void rs_state_go_to_step(RsState *self, RsStep step)
{
    rs_state_go_to(self, (RsCursor){step, 0});
}

RsSession *rs_state_get_session(RsState *self)
{
    return self->session;
}

const RsNetworkInfo *rs_state_get_network(RsState *self)
{
    return self->network;
}

const RsEventInfo *rs_state_get_event(RsState *self)
{
    if (self->session && !self->event)
        self->event = rs_session_event(self->session, self->cursor.step);
    return self->event;
}

const RsMomentInfo *rs_state_get_moment(RsState *self)
{
    if (self->session && !self->moment)
        self->moment = rs_session_moment(self->session, self->cursor);
    return self->moment;
}

const RsCountersInfo *rs_state_get_counters(RsState *self)
{
    if (self->session && !self->counters)
        self->counters = !self->status.recording && rs_state_is_at_end(self)
                             ? rs_session_live_counters(self->session)
                             : rs_counters_at(self->session, self->cursor);
    return self->counters;
}

RsRuleId rs_state_get_rule(RsState *self)
{
    const RsEventInfo *event = rs_state_get_event(self);
    RsStep firing = rs_state_get_moment(self)->firing;
    if (event->rule != 0 || event->node != 0 || firing == 0)
        return event->rule;
    g_autoptr(RsEventInfo) fired = rs_session_event(self->session, firing);
    return fired->rule;
}

const RsNodeInfo *rs_state_find_node(RsState *self, RsNodeId node)
{
    const RsNetworkInfo *network = self->network;
    return network && node < network->n_nodes && network->nodes[node].id ? &network->nodes[node]
                                                                         : NULL;
}

const RsRuleInfo *rs_state_find_rule(RsState *self, RsRuleId rule)
{
    const RsNetworkInfo *network = self->network;
    return network && rule < network->n_rules && network->rules[rule].id ? &network->rules[rule]
                                                                         : NULL;
}

bool rs_state_is_console(RsState *self, uint32_t source)
{
    while (self->roles->len < source) {
        g_autoptr(RsSourceInfo) info = rs_session_source(self->session, self->roles->len + 1);
        if (!info)
            return false;
        g_byte_array_append(self->roles, &(guint8){info->role}, 1);
    }
    return source != 0 && self->roles->data[source - 1] == RS_SOURCE_ROLE_CONSOLE;
}

const RsSessionStatus *rs_state_get_status(RsState *self)
{
    return &self->status;
}

RsCursor rs_state_get_cursor(RsState *self)
{
    return self->cursor;
}

bool rs_state_is_at_end(RsState *self)
{
    return self->cursor.step == self->status.last_step && self->cursor.move == 0;
}

bool rs_state_get_range(RsState *self, RsStep *first, RsStep *last)
{
    *first = self->range_first;
    *last = self->range_last;
    return self->range_last != 0;
}

void rs_state_set_range(RsState *self, RsStep first, RsStep last)
{
    self->range_last = MIN(last, self->status.last_step);
    self->range_first = MIN(first, self->range_last);
    rs_state_changed(self, RS_CHANGE_RANGE);
}

/* Selection */

const RsSelection *rs_state_get_selection(RsState *self)
{
    return &self->selection;
}

static void selected(RsState *self, RsSubject subject, const RsPlace *place)
{
    RsPlace where = place ? *place : (RsPlace){0};
    self->selection.latest = place ? subject : RS_SUBJECT_NONE;
    rs_state_changed(self, RS_CHANGE_SELECTION);
    rs_state_reveal(self, &where);
}

void rs_state_select_node(RsState *self, RsNodeId node)
{
    const RsNodeInfo *info = rs_state_find_node(self, node);
    bool is_rule = info && info->type == RS_NODE_TYPE_RULE && info->n_rules > 0;
    self->selection.node = info ? node : 0;
    self->selection.token = 0;
    if (is_rule)
        self->selection.rule = info->rules[0];
    selected(self, is_rule ? RS_SUBJECT_RULE : RS_SUBJECT_NODE, info ? &info->place : NULL);
}

void rs_state_select_rule(RsState *self, RsRuleId rule)
{
    const RsRuleInfo *info = rs_state_find_rule(self, rule);
    self->selection.rule = info ? rule : 0;
    self->selection.node = info && info->n_terminals > 0 ? info->terminals[0] : 0;
    self->selection.token = 0;
    selected(self, RS_SUBJECT_RULE, info ? &info->place : NULL);
}

void rs_state_select_fact(RsState *self, RsStep fact)
{
    g_autoptr(RsFactInfo) info =
        self->session ? rs_session_fact(self->session, fact, self->cursor.step) : NULL;
    self->selection.fact = info ? fact : 0;
    selected(self, RS_SUBJECT_FACT, info ? &info->place : NULL);
}

void rs_state_select_token(RsState *self, RsStep token)
{
    g_autoptr(RsTokenInfo) info =
        self->session ? rs_session_token(self->session, token, self->cursor.step) : NULL;
    const RsNodeInfo *node = info ? rs_state_find_node(self, info->node) : NULL;
    self->selection.token = info ? token : 0;
    selected(self, RS_SUBJECT_TOKEN, node ? &node->place : NULL);
}

void rs_state_select_firing(RsState *self, RsStep firing)
{
    g_autoptr(RsEventInfo) info =
        self->session && firing ? rs_session_event(self->session, firing) : NULL;
    self->selection.firing = info ? firing : 0;
    selected(self, RS_SUBJECT_FIRING, info ? &info->place : NULL);
}

/* Requests */

void rs_state_reveal(RsState *self, const RsPlace *place)
{
    if (place->source != 0)
        g_signal_emit(self, signals[REVEAL], 0, place);
}

void rs_state_show_page(RsState *self, const char *page)
{
    g_object_set(self, "page", page, NULL);
}

void rs_state_show_panel(RsState *self, const char *panel)
{
    g_object_set(self, "panel", panel, NULL);
}

void rs_state_notice(RsState *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_signal_emit(self, signals[NOTICE], 0, text);
}

void rs_state_hold(RsState *self)
{
    self->holds++;
}

void rs_state_release(RsState *self)
{
    g_return_if_fail(self->holds > 0);
    self->holds--;
}

bool rs_state_is_held(RsState *self)
{
    return self->holds > 0;
}

RsRunner *rs_state_get_runner(RsState *self)
{
    return self->runner;
}

RsCommands *rs_state_get_commands(RsState *self)
{
    return self->commands;
}

/* The object */

static char **text_property(RsState *self, guint id)
{
    return id == PROP_PAGE ? &self->page : id == PROP_PANEL ? &self->panel : &self->spotlight;
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    RsState *self = RS_STATE(object);
    if (id == PROP_PRESENTING)
        g_value_set_boolean(value, self->presenting);
    else
        g_value_set_string(value, *text_property(self, id));
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    RsState *self = RS_STATE(object);
    if (id == PROP_PRESENTING) {
        self->presenting = g_value_get_boolean(value);
    } else {
        g_free(*text_property(self, id));
        *text_property(self, id) = g_value_dup_string(value);
    }
}

static void finalize(GObject *object)
{
    RsState *self = RS_STATE(object);
    g_object_run_dispose(G_OBJECT(self->runner));
    g_object_unref(self->runner);
    rs_commands_free(self->commands);
    forget_moment(self);
    rs_info_unref(self->network);
    g_clear_pointer(&self->session, rs_session_unref);
    g_byte_array_unref(self->roles);
    g_free(self->page);
    g_free(self->panel);
    g_free(self->spotlight);
    G_OBJECT_CLASS(rs_state_parent_class)->finalize(object);
}

static guint new_signal(const char *name, GType argument)
{
    return g_signal_new(name, RS_TYPE_STATE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                        argument);
}

static void rs_state_class_init(RsStateClass *class)
{
    GObjectClass *object_class = G_OBJECT_CLASS(class);
    object_class->get_property = get_property;
    object_class->set_property = set_property;
    object_class->finalize = finalize;

    GParamFlags flags = G_PARAM_READWRITE | G_PARAM_CONSTRUCT | G_PARAM_STATIC_STRINGS;
    GParamSpec *properties[N_PROPS] = {
        [PROP_PAGE] = g_param_spec_string("page", NULL, NULL, "start", flags),
        [PROP_PANEL] = g_param_spec_string("panel", NULL, NULL, "facts", flags),
        [PROP_SPOTLIGHT] = g_param_spec_string("spotlight", NULL, NULL, "", flags),
        [PROP_PRESENTING] = g_param_spec_boolean("presenting", NULL, NULL, FALSE, flags),
    };
    g_object_class_install_properties(object_class, N_PROPS, properties);

    signals[CHANGED] = new_signal("changed", G_TYPE_UINT);
    signals[REVEAL] = new_signal("reveal", G_TYPE_POINTER);
    signals[NOTICE] = new_signal("notice", G_TYPE_STRING);
}

static void rs_state_init(RsState *self)
{
    self->roles = g_byte_array_new();
    self->commands = rs_commands_new();
    self->runner = rs_runner_new(self);
}

RsState *rs_state_new(void)
{
    return g_object_new(RS_TYPE_STATE, NULL);
}
