/* What the program has printed up to the cursor, and a line for commands and answers. */
#include <adwaita.h>
#include <glib/gi18n.h>
#include <retescope/debug/check.h>

#include "diagram/label.h"
#include "panels/panels.h"
#include "state/program.h"
#include "state/resources.h"
#include "state/runner.h"
#include "widgets/part.h"
#include "widgets/style.h"

/* Only the end of a longer output is shown; step back to see what came before. */
#define MAX_OUTPUT_BYTES 65536
/* Laying out that much at every glance would hold up the window during a run. */
#define MAX_RUNNING_BYTES 4096

#define RS_TYPE_CONSOLE_PANEL (rs_console_panel_get_type())
G_DECLARE_FINAL_TYPE(RsConsolePanel, rs_console_panel, RS, CONSOLE_PANEL, RsPart)

typedef struct {
    int offset; /* in characters of the buffer */
    RsStep step;
} Piece;

struct _RsConsolePanel {
    RsPart part;
    GtkTextView *view;
    GtkTextBuffer *buffer;
    GtkTextTag *error_tag, *input_tag, *value_tag;
    GtkWidget *empty, *end_of_input;
    GtkEntry *entry;

    GArray *pieces;
    RsStep shown; /* the buffer holds the output up to this step */
    GPtrArray *commands;
    guint recalled;
    char *program; /* that the typed line was meant for */
    bool prompting;
    bool abridged;  /* to MAX_RUNNING_BYTES */
    bool following; /* the end of the output is kept in view */
    guint aiming;
};

G_DEFINE_FINAL_TYPE(RsConsolePanel, rs_console_panel, RS_TYPE_PART)

/* Output */

static void append(RsConsolePanel *self, RsStep step, const char *text, GtkTextTag *tag)
{
    Piece piece = {gtk_text_buffer_get_char_count(self->buffer), step};
    g_array_append_val(self->pieces, piece);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GtkTextIter end;
    gtk_text_buffer_get_end_iter(self->buffer, &end);
    gtk_text_buffer_insert_with_tags(self->buffer, &end, valid, -1, tag, NULL);
}

static void forget_output_after(RsConsolePanel *self, RsStep step)
{
    guint kept = self->pieces->len;
    while (kept > 0 && (step == 0 || g_array_index(self->pieces, Piece, kept - 1).step > step))
        kept--;
    if (kept < self->pieces->len) {
        GtkTextIter start, end;
        gtk_text_buffer_get_bounds(self->buffer, &start, &end);
        gtk_text_iter_set_offset(&start, g_array_index(self->pieces, Piece, kept).offset);
        gtk_text_buffer_delete(self->buffer, &start, &end);
        g_array_set_size(self->pieces, kept);
    }
    self->shown = kept > 0 ? MIN(self->shown, step) : 0;
}

static GtkAdjustment *scroll_of(RsConsolePanel *self)
{
    return gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self->view));
}

static gboolean aim(gpointer part)
{
    RsConsolePanel *self = part;
    self->aiming = 0;
    if (self->following && gtk_adjustment_get_page_size(scroll_of(self)) > 0)
        gtk_adjustment_set_value(scroll_of(self), gtk_adjustment_get_upper(scroll_of(self)));
    return G_SOURCE_REMOVE;
}

/* The view may have no size yet, and lays out its text by degrees, so it is aimed again whenever
 * its extent changes. Scrolling to a mark then would go past the text. */
static void aim_soon(RsConsolePanel *self)
{
    if (self->aiming == 0)
        self->aiming = g_idle_add_full(G_PRIORITY_HIGH_IDLE, aim, self, NULL);
}

static void scrolled(RsConsolePanel *self, GtkAdjustment *scroll)
{
    double below = gtk_adjustment_get_upper(scroll) - gtk_adjustment_get_page_size(scroll) -
                   gtk_adjustment_get_value(scroll);
    if (self->aiming == 0)
        self->following = below < 1;
}

static void show_output(RsConsolePanel *self, RsStep step)
{
    int before = gtk_text_buffer_get_char_count(self->buffer);
    bool running = rs_state_get_status(self->part.state)->phase == RS_PHASE_RUNNING;
    bool starts_over = before > 2 * MAX_OUTPUT_BYTES || (self->abridged && !running);
    forget_output_after(self, starts_over ? 0 : step);
    g_autoptr(RsOutputInfo) output = rs_session_output(
        rs_part_session(self), self->shown, step, running ? MAX_RUNNING_BYTES : MAX_OUTPUT_BYTES);
    self->abridged = running && (self->abridged || output->truncated);
    if (output->truncated) {
        forget_output_after(self, 0);
        append(self, output->n_pieces > 0 ? output->pieces[0].step : step,
               _("… step back to see earlier output\n"), self->value_tag);
    }
    GtkTextTag *tags[] = {[RS_CHANNEL_ERROR] = self->error_tag,
                          [RS_CHANNEL_INPUT] = self->input_tag,
                          [RS_CHANNEL_VALUE] = self->value_tag};
    for (const RsOutputPiece *p = output->pieces; p < output->pieces + output->n_pieces; p++)
        append(self, p->step, p->text, tags[p->channel]);
    self->shown = step;

    if (output->n_pieces > 0 || before != gtk_text_buffer_get_char_count(self->buffer)) {
        self->following = true;
        aim_soon(self);
    }
    gtk_widget_set_visible(self->empty, self->pieces->len == 0);
}

static void output_clicked(RsConsolePanel *self, int n_presses)
{
    if (n_presses != 2)
        return;
    int offset;
    g_object_get(self->buffer, "cursor-position", &offset, NULL);
    for (guint i = self->pieces->len; i-- > 0;) {
        Piece piece = g_array_index(self->pieces, Piece, i);
        if (piece.offset <= offset) {
            rs_state_go_to_step(self->part.state, piece.step);
            return;
        }
    }
}

static void color_tags(RsConsolePanel *self)
{
    rs_tag_set_color(self->error_tag, rs_colors()->failure);
    rs_tag_set_color(self->input_tag, rs_colors()->current);
    rs_tag_set_color(self->value_tag, rs_colors()->dim_text);
}

/* Input */

static bool is_asked(RsConsolePanel *self)
{
    return rs_state_get_status(self->part.state)->phase == RS_PHASE_NEEDS_INPUT;
}

static void show_prompt(RsConsolePanel *self)
{
    const char *prompt = _("Type a form, such as (tell [p a]), (untell [p a]) or (ask [p ?x] "
                           "#'print-query)");
    if (is_asked(self))
        prompt = _("The program is waiting for your answer");
    else if (g_strcmp0(rs_session_language(rs_part_session(self)), "clips") == 0)
        prompt = _("Type a command, such as (assert (p a)), (retract 1) or (facts)");
    gtk_entry_set_placeholder_text(self->entry, prompt);
    rs_widget_set_class(self->entry, "asking", is_asked(self));
    gtk_widget_set_visible(self->end_of_input, is_asked(self));
}

/* A restart keeps what is typed; another program does not. */
static void begin_session(RsConsolePanel *self)
{
    RsSession *session = rs_part_session(self);
    g_autoptr(RsSourceInfo) source = session ? rs_session_source(session, 1) : NULL;
    forget_output_after(self, 0);
    if (!source || g_strcmp0(source->name, self->program) == 0)
        return;
    g_free(self->program);
    self->program = g_strdup(source->name);
    gtk_editable_set_text(GTK_EDITABLE(self->entry), "");
}

static void refresh(gpointer part, RsChange changes)
{
    RsConsolePanel *self = part;
    if (changes & RS_CHANGE_SESSION)
        begin_session(self);
    if (rs_part_session(self)) {
        /* What is printed once recording has stopped is one growing piece, past the last step. */
        RsState *state = self->part.state;
        bool live = !rs_state_get_status(state)->recording && rs_state_is_at_end(state);
        forget_output_after(self, rs_part_step(self));
        show_output(self, rs_part_step(self) + live);
        show_prompt(self);
    }
    /* This makes the view lay out the new text now. Left until it paints, that would change the
     * scrollbar in the middle of a frame. */
    g_signal_emit_by_name(scroll_of(self), "value-changed");
}

/* Comes forward when the cursor reaches a question, even if another panel is on show. */
static void watch_for_question(RsConsolePanel *self)
{
    bool prompting = is_asked(self) && rs_state_is_at_end(self->part.state);
    if (prompting && !self->prompting) {
        g_object_set(self->part.state, "panel", "console", "presenting", FALSE, NULL);
        gtk_widget_grab_focus(GTK_WIDGET(self->entry));
    }
    self->prompting = prompting;
}

static const char *typed(RsConsolePanel *self)
{
    return gtk_editable_get_text(GTK_EDITABLE(self->entry));
}

static void accept_line(RsConsolePanel *self)
{
    if (*typed(self))
        g_ptr_array_add(self->commands, g_strdup(typed(self)));
    self->recalled = self->commands->len;
    gtk_editable_set_text(GTK_EDITABLE(self->entry), "");
}

static void submit_at_end(RsConsolePanel *self)
{
    if (rs_runner_submit(rs_state_get_runner(self->part.state), typed(self)))
        accept_line(self);
    else
        rs_state_notice(self->part.state, "%s",
                        _("The program is in the middle of a form. Let it finish, or abandon it."));
}

static void branch_answered(RsConsolePanel *self, const char *response)
{
    if (g_str_equal(response, "end")) {
        submit_at_end(self);
    } else if (g_str_equal(response, "branch")) {
        rs_program_branch(self->part.state, typed(self));
        accept_line(self);
    }
}

/* What is wrong with the typed command, as far as can be told without running it; or NULL. */
static char *find_fault(RsConsolePanel *self)
{
    RsSession *session = rs_part_session(self);
    uint32_t n_sources = rs_state_get_status(self->part.state)->n_sources;
    g_auto(GStrv) texts = g_new0(char *, n_sources + 2);
    for (uint32_t i = 0; i < n_sources; i++) {
        g_autoptr(RsSourceInfo) source = rs_session_source(session, i + 1);
        texts[i] = g_strdup(source->text);
    }
    texts[n_sources] = g_strdup(typed(self));
    RsSessionOptions options = {.language = rs_session_language(session),
                                .clips_630 = rs_session_options(session)->clips_630};
    g_autoptr(GArray) findings = rs_check_texts(&options, (const char *const *)texts);
    for (guint i = 0; i < findings->len; i++)
        if (g_array_index(findings, RsFinding, i).text == n_sources)
            return g_strdup(g_array_index(findings, RsFinding, i).message);
    return NULL;
}

static void ask_about_branch(RsConsolePanel *self)
{
    GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self)));
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(window, _("Branch the Run Here?"), NULL));
    adw_message_dialog_format_body(
        dialog,
        _("You are at step %s of %s. A branch finishes the form or firing under way, gives your "
          "command, and forgets all that came later."),
        rs_count_text(rs_part_step(self)).text,
        rs_count_text(rs_state_get_status(self->part.state)->last_step).text);
    g_autofree char *fault = find_fault(self);
    if (fault) {
        g_autofree char *text = g_strdup_printf(_("Your command has an error: %s"), fault);
        GtkWidget *warning = g_object_new(GTK_TYPE_LABEL, "label", text, "wrap", TRUE, NULL);
        gtk_widget_add_css_class(warning, "error");
        adw_message_dialog_set_extra_child(dialog, warning);
    }
    adw_message_dialog_add_responses(dialog, "cancel", _("_Cancel"), "end", _("Run at the _End"),
                                     "branch", _("_Branch"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "branch", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_default_response(dialog, fault ? "cancel" : "end");
    adw_message_dialog_set_close_response(dialog, "cancel");
    g_signal_connect_object(dialog, "response", G_CALLBACK(branch_answered), self,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void line_entered(RsConsolePanel *self)
{
    if (is_asked(self)) {
        g_autofree char *answer = g_strdup(typed(self));
        accept_line(self);
        rs_runner_answer(rs_state_get_runner(self->part.state), answer);
    } else if (*typed(self) &&
               rs_part_step(self) < rs_state_get_status(self->part.state)->last_step) {
        ask_about_branch(self);
    } else if (*typed(self)) {
        submit_at_end(self);
    }
}

static void end_input(RsConsolePanel *self)
{
    rs_runner_answer(rs_state_get_runner(self->part.state), NULL);
}

static gboolean recall_command(RsConsolePanel *self, guint key)
{
    if (key != GDK_KEY_Up && key != GDK_KEY_Down)
        return GDK_EVENT_PROPAGATE;
    guint n = self->commands->len;
    self->recalled = key == GDK_KEY_Up ? MAX(self->recalled, 1) - 1 : MIN(self->recalled + 1, n);
    gtk_editable_set_text(GTK_EDITABLE(self->entry),
                          self->recalled < n ? self->commands->pdata[self->recalled] : "");
    gtk_editable_set_position(GTK_EDITABLE(self->entry), -1);
    return GDK_EVENT_STOP;
}

static gboolean grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(RS_CONSOLE_PANEL(widget)->entry));
}

static void dispose(GObject *object)
{
    G_OBJECT_CLASS(rs_console_panel_parent_class)->dispose(object);
    g_clear_handle_id(&RS_CONSOLE_PANEL(object)->aiming, g_source_remove);
}

static void finalize(GObject *object)
{
    RsConsolePanel *self = RS_CONSOLE_PANEL(object);
    g_free(self->program);
    g_array_unref(self->pieces);
    g_ptr_array_unref(self->commands);
    G_OBJECT_CLASS(rs_console_panel_parent_class)->finalize(object);
}

static void rs_console_panel_class_init(RsConsolePanelClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
    widget->grab_focus = grab_focus;
    gtk_widget_class_set_template_from_resource(widget, RS_RESOURCE_PATH "/ui/console-panel.ui");
    gtk_widget_class_bind_template_child(widget, RsConsolePanel, view);
    gtk_widget_class_bind_template_child(widget, RsConsolePanel, empty);
    gtk_widget_class_bind_template_child(widget, RsConsolePanel, entry);
    gtk_widget_class_bind_template_child(widget, RsConsolePanel, end_of_input);
    gtk_widget_class_bind_template_callback(widget, line_entered);
    gtk_widget_class_bind_template_callback(widget, end_input);
    gtk_widget_class_bind_template_callback(widget, recall_command);
    gtk_widget_class_bind_template_callback(widget, output_clicked);
}

static void rs_console_panel_init(RsConsolePanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->pieces = g_array_new(FALSE, FALSE, sizeof(Piece));
    self->commands = g_ptr_array_new_with_free_func(g_free);
    self->buffer = gtk_text_view_get_buffer(self->view);
    gtk_text_buffer_set_enable_undo(self->buffer, FALSE);
    self->error_tag = gtk_text_buffer_create_tag(self->buffer, NULL, NULL);
    self->input_tag = gtk_text_buffer_create_tag(self->buffer, NULL, "weight", 700, NULL);
    self->value_tag = gtk_text_buffer_create_tag(self->buffer, NULL, NULL);
    g_signal_connect_object(scroll_of(self), "changed", G_CALLBACK(aim_soon), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(scroll_of(self), "value-changed", G_CALLBACK(scrolled), self,
                            G_CONNECT_SWAPPED);
    color_tags(self);
    rs_colors_watch(self, G_CALLBACK(color_tags));
}

GtkWidget *rs_console_panel_new(RsState *state)
{
    GtkWidget *self = rs_part_new(RS_TYPE_CONSOLE_PANEL, state, "console");
    rs_state_watch(state, self, RS_CHANGE_CURSOR | RS_CHANGE_STATUS, refresh);
    g_signal_connect_object(state, "changed", G_CALLBACK(watch_for_question), self,
                            G_CONNECT_SWAPPED);
    return self;
}
