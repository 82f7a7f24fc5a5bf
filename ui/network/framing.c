#include "network/framing.h"

#include <math.h>

#define SLOW_MS 300
#define USUAL_ASPECT 1.7

struct _RsFraming {
    GObject parent_instance;
    RsState *state;
    RsCanvas *canvas;
    char *program; /* the choices below are about this file */

    RsArrangement arrangement;
    gboolean follow;
    gboolean chosen; /* the user has set the focus or following, so size no longer decides */
    GArray *focus;
    GHashTable *focus_names; /* of the user's focus, since an edit renumbers the rules */
    GPtrArray *unfolded;     /* ends in NULL */

    char *asked; /* describes the scene on show, or on its way */
    double aspect;
    GCancellable *layout; /* of the one under way */
    guint slow_timer;
    gboolean slow;
};

G_DEFINE_FINAL_TYPE(RsFraming, rs_framing, G_TYPE_OBJECT)

enum {
    PROP_ARRANGEMENT = 1,
    PROP_FOLLOW,
    PROP_SLOW,
    N_PROPERTIES
};
static GParamSpec *properties[N_PROPERTIES];
static guint changed_signal, arranged_signal;

static void update(RsFraming *self);

static RsStep present_step(RsFraming *self)
{
    return rs_state_get_cursor(self->state).step;
}

static gboolean is_large(RsFraming *self)
{
    const RsNetworkInfo *network = rs_state_get_network(self->state);
    return network != NULL && rs_count_drawn_nodes(network, present_step(self)) > RS_LARGE_NETWORK;
}

static void set_flag(RsFraming *self, gboolean *flag, gboolean value, guint property)
{
    if (*flag != value) {
        *flag = value;
        g_object_notify_by_pspec(G_OBJECT(self), properties[property]);
    }
}

static void set_arrangement(RsFraming *self, RsArrangement arrangement)
{
    if (self->arrangement != arrangement) {
        self->arrangement = arrangement;
        g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_ARRANGEMENT]);
    }
}

/* Layout */

/* In coarse steps, so that resizing the window seldom rearranges the picture. */
static double canvas_aspect(RsFraming *self)
{
    const RsCamera *camera = rs_canvas_get_camera(self->canvas);
    if (camera->width < 1 || camera->height < 1)
        return USUAL_ASPECT;
    return pow(2, round(3 * log2(camera->width / camera->height)) / 3);
}

static gboolean focus_is_drawn(RsFraming *self)
{
    for (guint i = 0; i < self->focus->len; i++) {
        const RsRuleInfo *rule =
            rs_state_find_rule(self->state, g_array_index(self->focus, RsRuleId, i));
        if (rule != NULL && rs_rule_is_drawn(rule, present_step(self)))
            return TRUE;
    }
    return FALSE;
}

RsSceneOptions rs_framing_get_options(RsFraming *self)
{
    return (RsSceneOptions){self->arrangement, present_step(self),
                            focus_is_drawn(self) ? self->focus : NULL, (GStrv)self->unfolded->pdata,
                            self->aspect};
}

static char *describe(const RsNetworkInfo *network, const RsSceneOptions *options)
{
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%u %u %u %u %f", network->version,
                    rs_count_drawn_nodes(network, options->step), options->arrangement,
                    g_strv_length(options->unfolded), options->aspect);
    for (guint i = 0; options->focus != NULL && i < options->focus->len; i++)
        g_string_append_printf(text, " %u", g_array_index(options->focus, RsRuleId, i));
    return g_string_free(text, FALSE);
}

static gboolean on_slow(gpointer data)
{
    RsFraming *self = data;
    self->slow_timer = 0;
    set_flag(self, &self->slow, TRUE, PROP_SLOW);
    return G_SOURCE_REMOVE;
}

static void end_layout(RsFraming *self)
{
    if (self->layout == NULL)
        return;
    g_clear_object(&self->layout);
    g_clear_handle_id(&self->slow_timer, g_source_remove);
    set_flag(self, &self->slow, FALSE, PROP_SLOW);
    rs_state_release(self->state);
}

static void abandon_layout(RsFraming *self)
{
    if (self->layout != NULL)
        g_clear_pointer(&self->asked, g_free);
    g_cancellable_cancel(self->layout);
    end_layout(self);
}

static void show_scene(RsFraming *self, RsScene *scene)
{
    rs_canvas_set_scene(self->canvas, scene);
    g_signal_emit(self, arranged_signal, 0);
}

static void on_arranged(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    RsScene *scene = rs_scene_new_finish(result, &error);
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    RsFraming *self = data;
    rs_state_hold(self->state);
    end_layout(self);
    if (scene != NULL) {
        show_scene(self, scene);
    } else {
        rs_state_notice(self->state, "%s", error->message);
        set_arrangement(self, RS_ARRANGE_ROWS);
    }
    update(self);
    rs_state_release(self->state);
}

/* A layout under way is left to finish: while playing, each would else cancel the one before. */
static void update(RsFraming *self)
{
    const RsNetworkInfo *network = rs_state_get_network(self->state);
    self->aspect = canvas_aspect(self);
    if (network == NULL || self->layout != NULL)
        return;
    RsSceneOptions options = rs_framing_get_options(self);
    g_autofree char *wanted = describe(network, &options);
    if (g_strcmp0(wanted, self->asked) == 0)
        return;
    g_free(self->asked);
    self->asked = g_steal_pointer(&wanted);
    self->layout = g_cancellable_new();
    self->slow_timer = g_timeout_add(SLOW_MS, on_slow, self);
    rs_state_hold(self->state);
    rs_scene_new_async((RsNetworkInfo *)network, &options, self->layout, on_arranged, self);
}

static void on_canvas_moved(RsFraming *self)
{
    if (canvas_aspect(self) != self->aspect)
        update(self);
}

/* Following */

gboolean rs_framing_has_focus_on(RsFraming *self, RsRuleId rule)
{
    for (guint i = 0; i < self->focus->len; i++)
        if (g_array_index(self->focus, RsRuleId, i) == rule)
            return TRUE;
    return FALSE;
}

static char *whole_name(const RsRuleInfo *rule)
{
    return g_strconcat(rule->module, "::", rule->name, NULL);
}

static void remember_focus(RsFraming *self)
{
    g_hash_table_remove_all(self->focus_names);
    for (guint i = 0; i < self->focus->len; i++) {
        const RsRuleInfo *rule =
            rs_state_find_rule(self->state, g_array_index(self->focus, RsRuleId, i));
        if (rule != NULL)
            g_hash_table_add(self->focus_names, whole_name(rule));
    }
}

static void recall_focus(RsFraming *self)
{
    const RsNetworkInfo *network = rs_state_get_network(self->state);
    g_array_set_size(self->focus, 0);
    for (RsRuleId id = 1; id < network->n_rules; id++) {
        g_autofree char *name = whole_name(&network->rules[id]);
        if (g_hash_table_contains(self->focus_names, name))
            g_array_append_val(self->focus, id);
    }
}

/* Following moves the focus; a focus that the user chose only grows. */
static void bring_into_focus(RsFraming *self, RsNodeId id, RsRuleId preferred)
{
    const RsNodeInfo *node = rs_state_find_node(self->state, id);
    for (guint i = 0; node != NULL && i < node->n_rules; i++)
        if (rs_framing_has_focus_on(self, node->rules[i]) && focus_is_drawn(self))
            return;
    RsRuleId rule =
        rs_rule_to_show(rs_state_get_network(self->state), id, preferred, present_step(self));
    if (rule == 0)
        return;
    if (self->follow)
        g_array_set_size(self->focus, 0);
    g_array_append_val(self->focus, rule);
    remember_focus(self);
}

static void follow_step(RsFraming *self)
{
    const RsNetworkInfo *network = rs_state_get_network(self->state);
    const RsEventInfo *event = rs_state_get_event(self->state);
    RsRuleId at_work = rs_state_get_rule(self->state);
    const RsRuleInfo *named = rs_state_find_rule(self->state, at_work);
    gboolean rule_only = event->node == 0 && named != NULL && named->n_terminals > 0;
    bring_into_focus(self, rule_only ? named->terminals[0] : event->node, at_work);
    for (RsRuleId rule = network->n_rules; rule-- > 1 && !focus_is_drawn(self);) {
        g_array_set_size(self->focus, 0);
        g_array_append_val(self->focus, rule);
    }
}

static void begin_session(RsFraming *self)
{
    RsSession *session = rs_state_get_session(self->state);
    g_autoptr(RsSourceInfo) source = session != NULL ? rs_session_source(session, 1) : NULL;
    abandon_layout(self);
    g_clear_pointer(&self->asked, g_free);
    if (source != NULL && g_strcmp0(source->name, self->program) == 0)
        return;
    g_free(self->program);
    self->program = source != NULL ? g_strdup(source->name) : NULL;
    self->chosen = FALSE;
    g_array_set_size(self->focus, 0);
    g_ptr_array_remove_range(self->unfolded, 0, self->unfolded->len - 1);
    set_arrangement(self, RS_ARRANGE_GRAPH);
    show_scene(self, NULL);
    rs_canvas_fit(self->canvas);
}

void rs_framing_refresh(RsFraming *self, RsChange changes)
{
    if (changes & RS_CHANGE_SESSION)
        begin_session(self);
    if (rs_state_get_network(self->state) == NULL)
        return;
    if (!self->chosen)
        set_flag(self, &self->follow, is_large(self), PROP_FOLLOW);
    if (!self->chosen && !self->follow)
        g_array_set_size(self->focus, 0);
    if (self->chosen && !self->follow && changes & RS_CHANGE_NETWORK)
        recall_focus(self);
    if (self->follow && changes & (RS_CHANGE_CURSOR | RS_CHANGE_NETWORK))
        follow_step(self);
    const RsSelection *selection = rs_state_get_selection(self->state);
    if (self->focus->len > 0 && changes & RS_CHANGE_SELECTION)
        bring_into_focus(self, selection->node, selection->rule);
    update(self);
    g_signal_emit(self, changed_signal, 0);
}

/* The user's choices */

static void apply_choice(RsFraming *self)
{
    remember_focus(self);
    abandon_layout(self);
    update(self);
    g_signal_emit(self, changed_signal, 0);
}

static void stop_following(RsFraming *self)
{
    self->chosen = TRUE;
    set_flag(self, &self->follow, FALSE, PROP_FOLLOW);
}

void rs_framing_show_all(RsFraming *self)
{
    stop_following(self);
    g_array_set_size(self->focus, 0);
    if (self->arrangement == RS_ARRANGE_GRAPH && is_large(self))
        set_arrangement(self, RS_ARRANGE_ROWS);
    apply_choice(self);
}

void rs_framing_set_focus_on(RsFraming *self, RsRuleId rule, gboolean wanted)
{
    stop_following(self);
    for (guint i = self->focus->len; i-- > 0;)
        if (g_array_index(self->focus, RsRuleId, i) == rule)
            g_array_remove_index(self->focus, i);
    if (wanted)
        g_array_append_val(self->focus, rule);
    if (self->focus->len == 0)
        rs_framing_show_all(self);
    else
        apply_choice(self);
}

void rs_framing_focus_on_node(RsFraming *self, RsNodeId node)
{
    const RsNodeInfo *info = rs_state_find_node(self->state, node);
    if (info == NULL)
        return;
    stop_following(self);
    g_array_set_size(self->focus, 0);
    g_array_append_vals(self->focus, info->rules, info->n_rules);
    apply_choice(self);
}

void rs_framing_unfold(RsFraming *self, const char *fold)
{
    g_ptr_array_insert(self->unfolded, 0, g_strdup(fold));
    apply_choice(self);
}

void rs_framing_fold_all(RsFraming *self)
{
    g_ptr_array_remove_range(self->unfolded, 0, self->unfolded->len - 1);
    apply_choice(self);
}

void rs_framing_cancel(RsFraming *self)
{
    set_arrangement(self, RS_ARRANGE_ROWS);
    apply_choice(self);
}

static void choose_arrangement(RsFraming *self, RsArrangement arrangement)
{
    if (arrangement == self->arrangement)
        return;
    set_arrangement(self, arrangement);
    /* The other arrangements are for seeing many rules at once. */
    if (self->follow && arrangement != RS_ARRANGE_GRAPH)
        rs_framing_show_all(self);
    rs_framing_fold_all(self);
}

static void choose_following(RsFraming *self, gboolean follow)
{
    if (follow == self->follow || rs_state_get_network(self->state) == NULL)
        return;
    self->chosen = TRUE;
    set_flag(self, &self->follow, follow, PROP_FOLLOW);
    if (follow) {
        g_array_set_size(self->focus, 0);
        set_arrangement(self, RS_ARRANGE_GRAPH);
        follow_step(self);
    } else if (!is_large(self)) {
        g_array_set_size(self->focus, 0);
    }
    apply_choice(self);
}

/* The object */

RsFraming *rs_framing_new(RsState *state, RsCanvas *canvas)
{
    RsFraming *self = g_object_new(RS_TYPE_FRAMING, NULL);
    self->state = g_object_ref(state);
    self->canvas = g_object_ref(canvas);
    g_signal_connect_object(canvas, "moved", G_CALLBACK(on_canvas_moved), self, G_CONNECT_SWAPPED);
    return self;
}

static void rs_framing_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    RsFraming *self = RS_FRAMING(object);
    if (id == PROP_ARRANGEMENT)
        g_value_set_uint(value, self->arrangement);
    else
        g_value_set_boolean(value, id == PROP_FOLLOW ? self->follow : self->slow);
}

static void rs_framing_set_property(GObject *object, guint id, const GValue *value,
                                    GParamSpec *spec)
{
    if (id == PROP_ARRANGEMENT)
        choose_arrangement(RS_FRAMING(object), g_value_get_uint(value));
    else
        choose_following(RS_FRAMING(object), g_value_get_boolean(value));
}

static void rs_framing_dispose(GObject *object)
{
    RsFraming *self = RS_FRAMING(object);
    abandon_layout(self);
    g_clear_object(&self->state);
    g_clear_object(&self->canvas);
    G_OBJECT_CLASS(rs_framing_parent_class)->dispose(object);
}

static void rs_framing_finalize(GObject *object)
{
    RsFraming *self = RS_FRAMING(object);
    g_free(self->program);
    g_free(self->asked);
    g_array_unref(self->focus);
    g_hash_table_unref(self->focus_names);
    g_ptr_array_unref(self->unfolded);
    G_OBJECT_CLASS(rs_framing_parent_class)->finalize(object);
}

static void rs_framing_class_init(RsFramingClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    object_class->get_property = rs_framing_get_property;
    object_class->set_property = rs_framing_set_property;
    object_class->dispose = rs_framing_dispose;
    object_class->finalize = rs_framing_finalize;

    GParamFlags flags = G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS;
    properties[PROP_ARRANGEMENT] =
        g_param_spec_uint("arrangement", NULL, NULL, 0, RS_ARRANGE_MODULES, 0, flags);
    properties[PROP_FOLLOW] = g_param_spec_boolean("follow", NULL, NULL, FALSE, flags);
    properties[PROP_SLOW] =
        g_param_spec_boolean("slow", NULL, NULL, FALSE, flags & ~G_PARAM_WRITABLE);
    g_object_class_install_properties(object_class, N_PROPERTIES, properties);
    changed_signal = g_signal_new("changed", RS_TYPE_FRAMING, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
    arranged_signal = g_signal_new("arranged", RS_TYPE_FRAMING, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 0);
}

static void rs_framing_init(RsFraming *self)
{
    self->focus = g_array_new(FALSE, FALSE, sizeof(RsRuleId));
    self->focus_names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    self->unfolded = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(self->unfolded, NULL);
}
