#include "network/network-pane.h"

#include "diagram/label.h"
#include "diagram/legend.h"
#include "network/exporter.h"
#include "network/minimap.h"
#include "network/popovers.h"
#include "profile/profile-source.h"
#include "state/commands.h"
#include "state/resources.h"
#include "widgets/part.h"

#include <glib/gi18n.h>

#define PANE_UI RS_RESOURCE_PATH "/ui/network-pane.ui"

#define RS_TYPE_NETWORK_PANE (rs_network_pane_get_type())
G_DECLARE_FINAL_TYPE(RsNetworkPane, rs_network_pane, RS, NETWORK_PANE, RsPart)

struct _RsNetworkPane {
    RsPart part;
    RsFraming *framing;
    RsProfileSource *profiles;
    GtkWidget *menu;

    GtkWidget *bar;
    GtkMenuButton *rules_button;
    GtkLabel *rules_label;
    GtkDropDown *arrangement;
    GtkDropDown *heat;
    GtkMenuButton *legend_button;
    RsCanvas *canvas;
    GtkWidget *empty_note;
    RsMinimap *minimap;
    GtkWidget *heat_key;
    GtkDrawingArea *heat_ramp;
    GtkLabel *heat_label;
    GtkWidget *busy;
    GMenuModel *node_menu;
    GMenuModel *background_menu;
};

G_DEFINE_FINAL_TYPE(RsNetworkPane, rs_network_pane, RS_TYPE_PART)

/* Heat */

static void draw_heat_ramp(GtkDrawingArea *area, cairo_t *cr, int width, int height,
                           gpointer canvas)
{
    rs_legend_paint_heat(cr, rs_canvas_get_painting(canvas).palette, (RsBox){0, 0, width, height});
}

static void update_heat_key(RsNetworkPane *self)
{
    RsPainting painting = rs_canvas_get_painting(self->canvas);
    gboolean shown = painting.scene != NULL && painting.overlay->heat != NULL;
    gtk_widget_set_visible(self->heat_key, shown);
    rs_minimap_refresh(self->minimap);
    if (!shown)
        return;
    RsStep first = 0, last = 0;
    g_autofree char *most =
        rs_measure_label(painting.overlay->measure, rs_painting_hottest(&painting));
    g_autofree char *text =
        rs_state_get_range(self->part.state, &first, &last)
            ? g_strdup_printf(_("0 to %s, in steps %u to %u"), most, first, last)
            : g_strdup_printf(_("0 to %s, in the whole run"), most);
    gtk_label_set_text(self->heat_label, text);
}

static void update_heat(RsNetworkPane *self)
{
    RsOverlay *overlay = rs_canvas_get_overlay(self->canvas);
    gboolean wanted = rs_profile_source_get_heat(self->profiles, &overlay->measure);
    if (!wanted && overlay->heat == NULL)
        return;
    g_clear_pointer(&overlay->heat, rs_info_unref);
    RsProfileInfo *profile = rs_profile_source_get_profile(self->profiles);
    if (wanted && profile != NULL)
        overlay->heat = rs_info_ref(profile);
    rs_canvas_overlay_changed(self->canvas, FALSE);
    update_heat_key(self);
}

static void on_heat_chosen(RsNetworkPane *self)
{
    if (gtk_drop_down_get_selected(self->heat) != 0)
        rs_profile_source_update(self->profiles);
    update_heat(self);
}

static void set_up_heat(RsNetworkPane *self)
{
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
    gtk_string_list_append(names, _("No Heat"));
    for (RsMeasure measure = 0; measure < RS_N_MEASURES; measure++)
        gtk_string_list_take(names,
                             g_strdup_printf(_("Heat: %s"), _(rs_measure_names(measure)->title)));
    gtk_drop_down_set_model(self->heat, G_LIST_MODEL(names));
    gtk_drawing_area_set_draw_func(self->heat_ramp, draw_heat_ramp, self->canvas, NULL);
    g_object_bind_property(self->profiles, "heat", self->heat, "selected", G_BINDING_BIDIRECTIONAL);
    g_signal_connect_object(self->profiles, "notify::heat", G_CALLBACK(on_heat_chosen), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->profiles, "changed", G_CALLBACK(update_heat), self,
                            G_CONNECT_SWAPPED);
}

/* Watching the state */

static char *describe_focus(RsNetworkPane *self, const RsNetworkInfo *network)
{
    RsSceneOptions options = rs_framing_get_options(self->framing);
    guint all = rs_count_drawn_rules(network, options.step);
    if (all == 0)
        return g_strdup(_("No Forward Rules"));
    if (options.focus == NULL)
        return g_strdup_printf(ngettext("%u Rule", "%u Rules", all), all);
    gboolean following = FALSE;
    g_object_get(self->framing, "follow", &following, NULL);
    if (options.focus->len > 1)
        return g_strdup_printf(_("%u of %u Rules"), MIN(options.focus->len, all), all);
    g_autofree char *name =
        rs_label_clean(network->rules[g_array_index(options.focus, RsRuleId, 0)].name);
    return g_strdup_printf(following ? _("Following %s (1 of %u)") : _("Only %s (1 of %u)"), name,
                           all);
}

static void update_focus(RsNetworkPane *self)
{
    const RsNetworkInfo *network = rs_state_get_network(self->part.state);
    RsSceneOptions options = rs_framing_get_options(self->framing);
    g_autofree char *text = network != NULL ? describe_focus(self, network) : g_strdup("");
    if (!g_str_equal(text, gtk_label_get_text(self->rules_label)))
        gtk_label_set_text(self->rules_label, text);
    rs_commands_set_enabled(self->part.state, "show-all-rules", options.focus != NULL);
    rs_commands_set_enabled(self->part.state, "fold-all", options.unfolded[0] != NULL);
    rs_commands_set_enabled(self->part.state, "focus-node",
                            rs_state_get_selection(self->part.state)->node);
}

static const char *explain_emptiness(const RsNetworkInfo *network)
{
    for (RsRuleId id = 1; id < network->n_rules; id++)
        if (network->rules[id].backward)
            return _("Backward rules have no network: they run when something is asked. The Goals "
                     "panel (Alt+4) shows them at work.");
    return _("No forward rule is defined yet. The network appears here as rules are added.");
}

static void on_arranged(RsNetworkPane *self)
{
    const RsScene *scene = rs_canvas_get_painting(self->canvas).scene;
    if (scene != NULL)
        gtk_label_set_text(GTK_LABEL(self->empty_note), explain_emptiness(scene->network));
    gtk_widget_set_visible(self->empty_note, scene != NULL && scene->items->len == 0);
    rs_commands_set_enabled(self->part.state, "export-view",
                            scene != NULL && scene->items->len > 0);
    update_heat_key(self);
}

/* Once recording has stopped, the end of the history is out of date: the counts go on. */
static gboolean shows_live_counts(RsState *state)
{
    return !rs_state_get_status(state)->recording && rs_state_is_at_end(state);
}

static void refresh(gpointer widget, RsChange changes)
{
    RsNetworkPane *self = widget;
    RsSession *session = rs_part_session(self);
    RsOverlay *overlay = rs_canvas_get_overlay(self->canvas);
    RsStep before = overlay->step;
    if (changes & RS_CHANGE_SESSION) {
        rs_overlay_clear(overlay);
        rs_canvas_reveal(self->canvas, 0);
    }
    rs_framing_refresh(self->framing, changes);
    if (session == NULL)
        return;
    if (changes & RS_PROFILE_CHANGES)
        on_heat_chosen(self);
    gboolean live = shows_live_counts(self->part.state);
    if (changes == RS_CHANGE_RANGE || (changes == RS_CHANGE_STATUS && !live))
        return;

    if (live)
        rs_overlay_show_live(overlay, session);
    else if (changes & RS_CHANGE_CURSOR)
        rs_overlay_show_step(
            overlay, rs_state_get_cursor(self->part.state), rs_state_get_event(self->part.state),
            rs_state_get_moment(self->part.state), rs_state_get_counters(self->part.state));
    if (changes & (RS_CHANGE_BREAKPOINTS | RS_CHANGE_NETWORK))
        rs_overlay_show_breakpoints(overlay, session);
    overlay->selected = rs_state_get_selection(self->part.state)->node;
    gboolean running = rs_state_get_status(self->part.state)->phase == RS_PHASE_RUNNING;
    rs_canvas_overlay_changed(self->canvas, overlay->step > before && !running);

    if (changes & RS_CHANGE_CURSOR && rs_overlay_current(overlay) != 0)
        rs_canvas_reveal(self->canvas, rs_overlay_current(overlay));
    else if (changes & RS_CHANGE_SELECTION && overlay->selected != 0)
        rs_canvas_reveal(self->canvas, overlay->selected);
}

static void update_presenting(RsNetworkPane *self)
{
    gboolean presenting = FALSE;
    g_object_get(self->part.state, "presenting", &presenting, NULL);
    gtk_widget_set_visible(self->bar, !presenting);
    rs_canvas_set_large_type(self->canvas, presenting);
}

/* The canvas's signals */

static const RsItem *find_item(RsNetworkPane *self, guint index)
{
    const RsScene *scene = rs_canvas_get_painting(self->canvas).scene;
    return scene != NULL && index != RS_NO_ITEM ? rs_scene_item(scene, index) : NULL;
}

static void on_picked(RsNetworkPane *self, guint index)
{
    const RsItem *item = find_item(self, index);
    rs_state_select_node(self->part.state, item != NULL ? rs_item_node(item) : 0);
}

static void on_opened(RsNetworkPane *self, guint index)
{
    const RsItem *item = find_item(self, index);
    if (item == NULL)
        rs_canvas_fit(self->canvas);
    else if (item->fold != NULL)
        rs_framing_unfold(self->framing, item->fold);
    else if (rs_canvas_get_camera(self->canvas)->zoom < RS_ZOOM_DETAILED)
        rs_canvas_look_at(self->canvas, rs_box_centre(item->box));
    else if (item->look == RS_NODE_TYPE_RULE)
        rs_framing_focus_on_node(self->framing, rs_item_node(item));
}

static void on_menu(RsNetworkPane *self, guint index, int x, int y)
{
    if (index != RS_NO_ITEM)
        on_picked(self, index);
    g_clear_pointer(&self->menu, gtk_widget_unparent);
    self->menu = gtk_popover_menu_new_from_model(index != RS_NO_ITEM ? self->node_menu
                                                                     : self->background_menu);
    g_object_set(self->menu, "name", "network-menu", "has-arrow", FALSE, "halign", GTK_ALIGN_START,
                 "pointing-to", &(GdkRectangle){x, y, 1, 1}, NULL);
    gtk_widget_set_parent(self->menu, GTK_WIDGET(self->canvas));
    gtk_popover_popup(GTK_POPOVER(self->menu));
}

/* Commands */

static void zoom_in(gpointer canvas)
{
    rs_canvas_zoom_by(canvas, RS_ZOOM_STEP);
}

static void zoom_out(gpointer canvas)
{
    rs_canvas_zoom_by(canvas, 1 / RS_ZOOM_STEP);
}

static void zoom_fit(gpointer canvas)
{
    rs_canvas_fit(canvas);
}

static void arrange_graph(gpointer framing)
{
    g_object_set(framing, "arrangement", RS_ARRANGE_GRAPH, NULL);
}

static void arrange_rows(gpointer framing)
{
    g_object_set(framing, "arrangement", RS_ARRANGE_ROWS, NULL);
}

static void arrange_predicates(gpointer framing)
{
    g_object_set(framing, "arrangement", RS_ARRANGE_PREDICATES, NULL);
}

static void arrange_modules(gpointer framing)
{
    g_object_set(framing, "arrangement", RS_ARRANGE_MODULES, NULL);
}

static void show_all_rules(gpointer framing)
{
    rs_framing_show_all(framing);
}

static void fold_all(gpointer framing)
{
    rs_framing_fold_all(framing);
}

static void cancel_layout(gpointer framing)
{
    rs_framing_cancel(framing);
}

static void focus_node(gpointer pane)
{
    RsNetworkPane *self = pane;
    rs_framing_focus_on_node(self->framing, rs_state_get_selection(self->part.state)->node);
}

static void choose_rules(gpointer pane)
{
    gtk_menu_button_popup(RS_NETWORK_PANE(pane)->rules_button);
}

static void show_legend(gpointer pane)
{
    gtk_menu_button_popup(RS_NETWORK_PANE(pane)->legend_button);
}

static void export_view(gpointer pane)
{
    rs_exporter_save_view(RS_NETWORK_PANE(pane)->part.state, RS_NETWORK_PANE(pane)->canvas);
}

static void export_steps(gpointer pane)
{
    RsNetworkPane *self = pane;
    rs_exporter_save_steps(self->part.state, self->framing, GTK_WIDGET(self));
}

#define HIDDEN RS_COMMAND_NEEDS_PROGRAM
#define LISTED (RS_COMMAND_NEEDS_PROGRAM | RS_COMMAND_IN_MENU)

static const RsCommand canvas_commands[] = {
    {"zoom-in", N_("Zoom In"), "<Control>plus <Control>equal", RS_GROUP_VIEW, HIDDEN, zoom_in},
    {"zoom-out", N_("Zoom Out"), "<Control>minus", RS_GROUP_VIEW, HIDDEN, zoom_out},
    {"zoom-fit", N_("Fit the Whole Network"), "<Control>0", RS_GROUP_VIEW, HIDDEN, zoom_fit},
};

static const RsCommand framing_commands[] = {
    {"arrange-graph", N_("Arrange as One Graph"), NULL, RS_GROUP_VIEW, HIDDEN, arrange_graph},
    {"arrange-rows", N_("Arrange Each Rule as a Row"), NULL, RS_GROUP_VIEW, HIDDEN, arrange_rows},
    {"arrange-predicates", N_("Fold by Predicate"), NULL, RS_GROUP_VIEW, HIDDEN,
     arrange_predicates},
    {"arrange-modules", N_("Fold by Module"), NULL, RS_GROUP_VIEW, HIDDEN, arrange_modules},
    {"follow-step", N_("Follow the Current Step"), NULL, RS_GROUP_VIEW, LISTED, NULL, "follow"},
    {"show-all-rules", N_("Show All Rules"), NULL, RS_GROUP_VIEW, LISTED, show_all_rules},
    {"fold-all", N_("Fold All Again"), NULL, RS_GROUP_VIEW, HIDDEN, fold_all},
    {"cancel-layout", N_("Stop Arranging the Network"), NULL, RS_GROUP_VIEW, HIDDEN, cancel_layout},
};

static const RsCommand pane_commands[] = {
    {"focus-node", N_("Show Only the Selected Node’s Rules"), NULL, RS_GROUP_VIEW, HIDDEN,
     focus_node},
    {"choose-rules", N_("Choose the Rules to Show"), NULL, RS_GROUP_VIEW, HIDDEN, choose_rules},
    {"legend", N_("Show the Legend"), NULL, RS_GROUP_VIEW, HIDDEN, show_legend},
    {"export-view", N_("Network as SVG, PDF or PNG…"), NULL, RS_GROUP_EXPORT, LISTED, export_view},
    {"export-steps", N_("Steps as PDF Slides…"), NULL, RS_GROUP_EXPORT, LISTED, export_steps},
};

/* The widget */

GtkWidget *rs_network_pane_new(RsState *state)
{
    RsNetworkPane *self = rs_part_new(RS_TYPE_NETWORK_PANE, state, "network");
    self->profiles = rs_profile_source_get(state);
    self->framing = rs_framing_new(state, self->canvas);
    rs_minimap_set_canvas(self->minimap, self->canvas);
    gtk_menu_button_set_popover(self->rules_button, rs_rule_chooser_new(state, self->framing));
    gtk_menu_button_set_popover(self->legend_button, rs_legend_popover_new(self->canvas));
    set_up_heat(self);

    g_object_bind_property(self->framing, "arrangement", self->arrangement, "selected",
                           G_BINDING_BIDIRECTIONAL);
    g_object_bind_property(self->framing, "slow", self->busy, "visible", G_BINDING_SYNC_CREATE);
    g_object_connect(self->framing, "swapped-object-signal::changed", update_focus, self,
                     "swapped-object-signal::arranged", on_arranged, self, NULL);
    g_object_connect(self->canvas, "swapped-signal::picked", on_picked, self,
                     "swapped-signal::opened", on_opened, self, "swapped-signal::menu", on_menu,
                     self, NULL);
    g_signal_connect_object(state, "notify::presenting", G_CALLBACK(update_presenting), self,
                            G_CONNECT_SWAPPED);
    rs_commands_add(state, canvas_commands, G_N_ELEMENTS(canvas_commands), self->canvas);
    rs_commands_add(state, framing_commands, G_N_ELEMENTS(framing_commands), self->framing);
    rs_commands_add(state, pane_commands, G_N_ELEMENTS(pane_commands), self);
    rs_state_watch(state, self, RS_CHANGE_ALL, refresh);
    return GTK_WIDGET(self);
}

static void rs_network_pane_dispose(GObject *object)
{
    RsNetworkPane *self = RS_NETWORK_PANE(object);
    g_clear_pointer(&self->menu, gtk_widget_unparent);
    G_OBJECT_CLASS(rs_network_pane_parent_class)->dispose(object);
    g_clear_object(&self->framing);
}

static void rs_network_pane_class_init(RsNetworkPaneClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = rs_network_pane_dispose;
    g_type_ensure(RS_TYPE_CANVAS);
    g_type_ensure(RS_TYPE_MINIMAP);
    gtk_widget_class_set_template_from_resource(widget_class, PANE_UI);
    gtk_widget_class_bind_template_child(widget_class, RsNetworkPane, bar);
    gtk_widget_class_bind_template_child(widget_class, RsNetworkPane, rules_button);
    gtk_widget_class_bind_template_child(widget_class, RsNetworkPane, rules_label);
    gtk_widget_class_bind_template_child(widget_class, RsNetworkPane, arrangement);
    gtk_widget_class_bind_template_child(widget_class, RsNetworkPane, heat);
    gtk_widget_class_bind_template_child(widget_class, RsNetworkPane, legend_button);
    gtk_widget_class_bind_template_child(widget_class, RsNetworkPane, canvas);
    gtk_widget_class_bind_template_child(widget_class, RsNetworkPane, empty_note);
    gtk_widget_class_bind_template_child(widget_class, RsNetworkPane, minimap);
    gtk_widget_class_bind_template_child(widget_class, RsNetworkPane, heat_key);
    gtk_widget_class_bind_template_child(widget_class, RsNetworkPane, heat_ramp);
    gtk_widget_class_bind_template_child(widget_class, RsNetworkPane, heat_label);
    gtk_widget_class_bind_template_child(widget_class, RsNetworkPane, busy);
    gtk_widget_class_bind_template_child(widget_class, RsNetworkPane, node_menu);
    gtk_widget_class_bind_template_child(widget_class, RsNetworkPane, background_menu);
}

static void rs_network_pane_init(RsNetworkPane *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
