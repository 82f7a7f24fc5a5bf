#include "network/exporter.h"

#include "diagram/export.h"
#include "state/runner.h"
#include "widgets/dialog.h"

#include <adwaita.h>
#include <glib/gi18n.h>

/* With no range on the timeline, the dialog starts with this many steps. */
#define USUAL_STEPS 50

/* One export, from its first dialog to its last notice. */
typedef struct {
    RsState *state;
    GtkWindow *window;
    RsCanvas *canvas; /* of a view */
    RsStepsExport steps;
    GtkSpinButton *first, *last;
    GtkDropDown *grain;
    char *path;
} Export;

static Export *export_new(RsState *state, GtkWidget *parent)
{
    Export *export = g_new0(Export, 1);
    export->state = g_object_ref(state);
    g_set_weak_pointer(&export->window, GTK_WINDOW(gtk_widget_get_root(parent)));
    return export;
}

static void export_free(Export *export)
{
    g_object_unref(export->state);
    g_clear_weak_pointer(&export->window);
    g_clear_object(&export->canvas);
    g_clear_pointer(&export->steps.session, rs_session_unref);
    g_clear_pointer(&export->steps.scene.focus, g_array_unref);
    g_strfreev(export->steps.scene.unfolded);
    g_free(export->path);
    g_free(export);
}

static void finish(Export *export, const GError *error)
{
    g_autofree char *name = g_filename_display_basename(export->path);
    if (error == NULL)
        rs_state_notice(export->state, _("Exported “%s”"), name);
    else if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        rs_state_notice(export->state, _("Could not export “%s”. %s"), name, error->message);
    export_free(export);
}

gboolean rs_exporter_write_view(RsCanvas *canvas, const char *path, GError **error)
{
    RsPainting painting = rs_canvas_get_painting(canvas);
    if (painting.scene == NULL) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, _("No network is on show"));
        return FALSE;
    }
    RsBox view = rs_camera_view(rs_canvas_get_camera(canvas));
    return rs_export_picture(&painting, rs_box_intersection(view, painting.scene->bounds), path,
                             error);
}

static void write_steps(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const Export *export = data;
    GError *error = NULL;
    if (rs_export_steps(&export->steps, export->path, cancellable, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void on_steps_written(GObject *dialog, GAsyncResult *result, gpointer export)
{
    g_autoptr(GError) error = NULL;
    g_task_propagate_boolean(G_TASK(result), &error);
    gtk_window_destroy(GTK_WINDOW(dialog));
    rs_state_release(((Export *)export)->state);
    finish(export, error);
}

static void start_writing_steps(Export *export)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    GtkWidget *dialog = adw_message_dialog_new(export->window, _("Exporting Steps…"), NULL);
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "cancel", _("_Cancel"));
    adw_message_dialog_set_extra_child(ADW_MESSAGE_DIALOG(dialog),
                                       g_object_new(GTK_TYPE_SPINNER, "spinning", TRUE, NULL));
    g_signal_connect_object(dialog, "response", G_CALLBACK(g_cancellable_cancel), cancellable,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
    rs_state_hold(export->state);
    g_autoptr(GTask) task = g_task_new(dialog, cancellable, on_steps_written, export);
    g_task_set_task_data(task, export, NULL);
    g_task_run_in_thread(task, write_steps);
}

static void on_file_chosen(GtkFileChooser *chooser, int response, Export *export)
{
    export->path = rs_file_chooser_get_path(chooser, response);
    if (export->path == NULL || export->window == NULL) {
        export_free(export);
    } else if (export->canvas == NULL) {
        start_writing_steps(export);
    } else {
        g_autoptr(GError) error = NULL;
        rs_exporter_write_view(export->canvas, export->path, &error);
        finish(export, error);
    }
}

static void choose_file(Export *export, const char *title, const char *name)
{
    GtkFileChooser *chooser =
        rs_file_chooser_new(GTK_WIDGET(export->window), title, GTK_FILE_CHOOSER_ACTION_SAVE);
    gtk_file_chooser_native_set_accept_label(GTK_FILE_CHOOSER_NATIVE(chooser), _("_Export"));
    gtk_file_chooser_set_current_name(chooser, name);
    g_signal_connect(chooser, "response", G_CALLBACK(on_file_chosen), export);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

static AdwMessageDialog *new_dialog(Export *export, const char *heading, const char *body)
{
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(export->window, heading, body));
    adw_message_dialog_add_response(dialog, "cancel", _("_Cancel"));
    adw_message_dialog_set_close_response(dialog, "cancel");
    return dialog;
}

static void on_format_chosen(Export *export, const char *response)
{
    g_autofree char *name = g_strconcat(_("network"), ".", response, NULL);
    if (g_str_equal(response, "cancel"))
        export_free(export);
    else
        choose_file(export, _("Export the Network"), name);
}

void rs_exporter_save_view(RsState *state, RsCanvas *canvas)
{
    Export *export = export_new(state, GTK_WIDGET(canvas));
    export->canvas = g_object_ref(canvas);
    AdwMessageDialog *dialog = new_dialog(
        export, _("Export the Network"),
        _("The picture holds what is on screen, with this step’s sentence and a legend."));
    adw_message_dialog_add_responses(dialog, "png", "P_NG", "pdf", "_PDF", "svg", "_SVG", NULL);
    adw_message_dialog_set_default_response(dialog, "svg");
    g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_format_chosen), export);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void on_steps_chosen(Export *export, const char *response)
{
    if (g_str_equal(response, "cancel")) {
        export_free(export);
        return;
    }
    gtk_spin_button_update(export->first);
    gtk_spin_button_update(export->last);
    RsStep first = (RsStep)gtk_spin_button_get_value(export->first);
    RsStep last = (RsStep)gtk_spin_button_get_value(export->last);
    export->steps.first = MIN(first, last);
    export->steps.last = MAX(first, last);
    export->steps.grain = gtk_drop_down_get_selected(export->grain);
    choose_file(export, _("Export Steps"), _("steps.pdf"));
}

static gpointer add_field(GtkGrid *grid, int row, const char *title, GtkWidget *field)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", title, "use-underline", TRUE, "xalign",
                                    1.0, "mnemonic-widget", field, NULL);
    gtk_grid_attach(grid, label, 0, row, 1, 1);
    gtk_grid_attach(grid, field, 1, row, 1, 1);
    return field;
}

static GtkWidget *new_step_entry(RsStep step, RsStep end)
{
    GtkWidget *entry = gtk_spin_button_new_with_range(1, end, 1);
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(entry), step);
    g_object_set(gtk_editable_get_delegate(GTK_EDITABLE(entry)), "activates-default", TRUE, NULL);
    return entry;
}

static GtkWidget *new_step_fields(Export *export)
{
    const char *grains[] = {_("Unification move"), _("Node"), _("Assertion"), _("Firing"), NULL};
    RsStep end = rs_state_get_status(export->state)->last_step;
    RsStep first = 0, last = 0;
    if (!rs_state_get_range(export->state, &first, &last)) {
        last = MAX(rs_state_get_cursor(export->state).step, USUAL_STEPS);
        first = last - USUAL_STEPS + 1;
    }
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 12, "halign",
                                 GTK_ALIGN_CENTER, NULL);
    export->first = add_field(grid, 0, _("_From step"), new_step_entry(first, end));
    export->last = add_field(grid, 1, _("_To step"), new_step_entry(last, end));
    export->grain =
        add_field(grid, 2, _("A _page for each"), gtk_drop_down_new_from_strings(grains));
    gtk_drop_down_set_selected(export->grain,
                               rs_runner_get_grain(rs_state_get_runner(export->state)));
    return GTK_WIDGET(grid);
}

void rs_exporter_save_steps(RsState *state, RsFraming *framing, GtkWidget *parent)
{
    if (rs_state_get_status(state)->last_step == 0) {
        rs_state_notice(state, _("There are no steps to export yet"));
        return;
    }
    Export *export = export_new(state, parent);
    RsSceneOptions scene = rs_framing_get_options(framing);
    scene.focus = scene.focus != NULL ? g_array_copy(scene.focus) : NULL;
    scene.unfolded = g_strdupv(scene.unfolded);
    /* A slide cannot be panned, so of a large network it shows the rule that the step is in. */
    gboolean large =
        rs_count_drawn_nodes(rs_state_get_network(state), scene.step) > RS_LARGE_NETWORK;
    export->steps = (RsStepsExport){rs_session_ref(rs_state_get_session(state)), .scene = scene,
                                    .follow = large || scene.focus != NULL};

    AdwMessageDialog *dialog = new_dialog(
        export, _("Export Steps"),
        _("Each step that has run in this range becomes a page of a PDF, with its sentence."));
    adw_message_dialog_set_extra_child(dialog, new_step_fields(export));
    adw_message_dialog_add_response(dialog, "export", _("_Export…"));
    adw_message_dialog_set_response_appearance(dialog, "export", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "export");
    g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_steps_chosen), export);
    gtk_window_present(GTK_WINDOW(dialog));
}
