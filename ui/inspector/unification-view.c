#include <glib/gi18n.h>

#include "inspector/inspector.h"
#include "state/resources.h"
#include "widgets/controls.h"
#include "widgets/links.h"
#include "widgets/markup.h"
#include "widgets/part.h"
#include "widgets/style.h"

/* A label lays out all of its lines, so long lists show only this many. */
#define MAX_LINES 60

#define RS_TYPE_UNIFICATION_VIEW (rs_unification_view_get_type())
G_DECLARE_FINAL_TYPE(RsUnificationView, rs_unification_view, RS, UNIFICATION_VIEW, RsPart)

struct _RsUnificationView {
    RsPart part;
    GtkLabel *heading, *verdict, *terms, *bindings, *trail;
    GtkWidget *send_button;
    GtkOrientable *wells;
};

G_DEFINE_FINAL_TYPE(RsUnificationView, rs_unification_view, RS_TYPE_PART)

/* The markup of each label. */
typedef struct {
    GString *verdict, *terms, *bindings, *trail;
} Texts;

static void new_line(GString *markup)
{
    if (markup->len > 0)
        g_string_append_c(markup, '\n');
}

/* Prose among the code. */
static void append_note(GString *markup, const char *text)
{
    g_autofree char *font = NULL;
    g_object_get(gtk_settings_get_default(), "gtk-font-name", &font, NULL);
    g_autoptr(PangoFontDescription) description = pango_font_description_from_string(font);
    g_string_append(markup, "<span font_family=\"");
    rs_markup_text(markup, pango_font_description_get_family(description) ?: "sans");
    g_string_append(markup, "\">");
    rs_markup_dim(markup, text);
    g_string_append(markup, "</span>");
}

static void open_mark(GString *markup, RsColor color)
{
    g_string_append_printf(markup, "<span weight=\"bold\" background=\"#%06x\" bgalpha=\"22%%\">",
                           color);
}

static void append_term(GString *markup, const RsMarkedTerm *term, RsColor color)
{
    g_autofree char *before = g_strndup(term->text, term->mark_start);
    g_autofree char *marked =
        g_strndup(term->text + term->mark_start, term->mark_end - term->mark_start);
    new_line(markup);
    append_note(markup, term->title);
    g_string_append_c(markup, '\n');
    rs_markup_text(markup, before);
    open_mark(markup, color);
    rs_markup_text(markup, marked);
    g_string_append(markup, "</span>");
    rs_markup_text(markup, term->text + term->mark_end);
}

static void write_verdict(GString *markup, const RsUnificationInfo *unification, bool has_paths)
{
    rs_markup_dispatch(markup, has_paths ? unification->dispatch : RS_DISPATCH_NONE);
    rs_markup_dim(markup, markup->len > 0 ? "  ·  " : "");
    if (unification->verdict == RS_VERDICT_SUCCESS) {
        rs_markup_color(markup, rs_colors()->success, _("✓ succeeds"));
    } else if (unification->verdict == RS_VERDICT_FAILURE) {
        rs_markup_color(markup, rs_colors()->failure, _("✗ fails"));
    } else {
        g_autofree char *text =
            g_strdup_printf(_("move %u of %u"), unification->move, unification->n_moves);
        rs_markup_dim(markup, text);
    }
}

static void write_terms(GString *markup, const RsUnificationInfo *unification)
{
    bool failed = unification->verdict == RS_VERDICT_FAILURE;
    RsColor color = failed ? rs_colors()->failure : rs_colors()->current;
    append_term(markup, &unification->left, color);
    append_term(markup, &unification->right, color);
    if (failed && *unification->clash_left) {
        new_line(markup);
        append_note(markup, _("clash  "));
        rs_markup_color(markup, color, unification->clash_left);
        rs_markup_color(markup, color, " ≠ ");
        rs_markup_color(markup, color, unification->clash_right);
    }
}

static void write_chains(GString *markup, const RsUnificationInfo *unification)
{
    const char *side = NULL;
    for (uint32_t i = 0; i < MIN(unification->n_chains, MAX_LINES); i++) {
        const RsChainInfo *chain = &unification->chains[i];
        bool one_side = g_str_equal(unification->chains[0].side,
                                    unification->chains[unification->n_chains - 1].side);
        if (!one_side && g_strcmp0(side, chain->side) != 0) {
            new_line(markup);
            append_note(markup, side = chain->side);
        }
        new_line(markup);
        if (chain->changed)
            open_mark(markup, rs_colors()->current);
        rs_markup_text(markup, chain->chain);
        if (chain->changed)
            g_string_append(markup, "</span>");
        if (!chain->bound)
            append_note(markup, _("  unbound"));
    }
    if (unification->n_chains == 0)
        append_note(markup, unification->dispatch == RS_DISPATCH_SEMI
                                ? _("Nothing is bound: values are only compared.")
                                : _("No variable has a value here."));
}

static void write_trail(GString *markup, const RsTrailEntryInfo *trail, uint32_t n)
{
    if (n > MAX_LINES)
        rs_markup_dim(markup, "…");
    for (const RsTrailEntryInfo *entry = trail + n - MIN(n, MAX_LINES); entry < trail + n;
         entry++) {
        new_line(markup);
        if (entry->changed)
            open_mark(markup, rs_colors()->current);
        if (entry->is_mark) {
            rs_markup_dim(markup, _("── mark ──"));
        } else {
            g_autofree char *text = g_strdup_printf("%s ← %s", entry->variable, entry->value);
            g_string_append(markup, entry->undone ? "<s>" : "");
            rs_markup_color(markup, entry->undone ? rs_colors()->dim_text : rs_colors()->text,
                            text);
            g_string_append(markup, entry->undone ? "</s>" : "");
        }
        if (entry->changed)
            g_string_append(markup, "</span>");
    }
}

static void write_bindings(GString *markup, const RsTokenInfo *token)
{
    for (uint32_t i = 0; i < MIN(token->n_bindings, MAX_LINES); i++) {
        new_line(markup);
        rs_markup_binding(markup, &token->bindings[i], " = ");
    }
    if (token->n_bindings == 0)
        append_note(markup, _("It binds no variable."));
}

/* `made` is the token that came of it, if any. */
static void write_unification(Texts *texts, const RsUnificationInfo *unification,
                              const RsTokenInfo *made)
{
    write_terms(texts->terms, unification);
    /* The semi path binds no cells: its values are read from the facts. */
    if (made && unification->dispatch == RS_DISPATCH_SEMI)
        write_bindings(texts->bindings, made);
    else
        write_chains(texts->bindings, unification);
}

static void write_token(Texts *texts, const RsTokenInfo *token)
{
    rs_markup_dispatch(texts->verdict, token->made_by);
    rs_markup_dim(texts->verdict, texts->verdict->len > 0 ? "  ·  " : "");
    rs_markup_step(texts->verdict, token->id);
    for (uint32_t i = 0; i < MIN(token->n_facts, MAX_LINES); i++) {
        new_line(texts->terms);
        rs_markup_link(texts->terms, "fact", token->facts[i].id, token->facts[i].name);
        g_string_append_c(texts->terms, ' ');
        rs_markup_text(texts->terms, token->facts[i].text);
    }
    new_line(texts->terms);
    if (token->has_environment)
        append_note(texts->terms, _("It carries an environment of its own."));
    else if (token->n_facts > 0)
        append_note(texts->terms, _("It has no environment: its values stand in its facts."));
    else
        append_note(texts->terms, _("It is the empty token: its conditions needed no fact."));
    if (token->asleep)
        append_note(texts->terms, _(" It sleeps until its facts are believed again."));

    write_bindings(texts->bindings, token);
}

/* The token in hand: the one selected, else the step's own, else that of the rule that is firing.
 */
static RsTokenInfo *token_in_hand(RsUnificationView *self)
{
    RsState *state = self->part.state;
    const RsEventInfo *event = rs_state_get_event(state);
    RsStep firing = rs_state_get_moment(state)->firing;
    g_autoptr(RsEventInfo) fired = firing ? rs_session_event(rs_part_session(self), firing) : NULL;
    const RsStep choices[] = {rs_state_get_selection(state)->token, event->token, event->left,
                              event->right, fired && !event->node ? fired->token : 0};
    for (gsize i = 0; i < G_N_ELEMENTS(choices); i++)
        if (choices[i] != 0)
            return rs_session_token(rs_part_session(self), choices[i], event->step);
    return NULL;
}

/* A query keeps its bindings on the trail from one unification to the next. */
static void write_whole_trail(RsUnificationView *self, GString *markup,
                              const RsUnificationInfo *unification)
{
    g_autoptr(RsGoalTreeInfo) tree = rs_session_goals(rs_part_session(self), rs_part_step(self));
    bool own_trail = unification && (unification->node != 0 || unification->move > 0);
    if (!own_trail && tree && tree->n_trail > 0)
        write_trail(markup, tree->trail, tree->n_trail);
    else if (unification && unification->n_trail > 0)
        write_trail(markup, unification->trail, unification->n_trail);
    else
        append_note(markup,
                    unification ? unification->trail_note : _("Empty between unifications."));
}

static void show(GtkLabel *label, GString *markup)
{
    rs_label_set_wrapped(label, markup->str);
    g_string_free(markup, TRUE);
}

static void refresh(gpointer part, RsChange changes)
{
    RsUnificationView *self = part;
    RsState *state = self->part.state;
    if (!rs_part_session(self))
        return;
    g_autoptr(RsUnificationInfo) unification =
        rs_state_get_selection(state)->token
            ? NULL
            : rs_session_unification(rs_part_session(self), rs_state_get_cursor(state));
    g_autoptr(RsTokenInfo) token = unification ? NULL : token_in_hand(self);

    Texts texts = {g_string_new(""), g_string_new(""), g_string_new(""), g_string_new("")};
    if (unification) {
        g_autoptr(RsTokenInfo) made = rs_session_token(
            rs_part_session(self), rs_state_get_event(state)->token, rs_part_step(self));
        write_verdict(texts.verdict, unification,
                      rs_state_get_event(state)->type != RS_EVENT_TYPE_DISCRIMINATION);
        write_unification(&texts, unification,
                          unification->verdict == RS_VERDICT_SUCCESS ? made : NULL);
    } else if (token) {
        write_token(&texts, token);
    } else {
        append_note(texts.terms, _("This step unifies nothing. At a match or a join, the two "
                                   "terms are shown here."));
        append_note(texts.bindings, _("None at this step."));
    }
    write_whole_trail(self, texts.trail, unification);
    gtk_label_set_text(self->heading, token ? _("Token") : _("Unification"));
    gtk_widget_set_visible(self->send_button, unification != NULL);
    show(self->verdict, texts.verdict);
    show(self->terms, texts.terms);
    show(self->bindings, texts.bindings);
    show(self->trail, texts.trail);
}

void rs_unification_view_set_tall(GtkWidget *view, bool tall)
{
    GtkOrientable *wells = RS_UNIFICATION_VIEW(view)->wells;
    gtk_orientable_set_orientation(wells,
                                   tall ? GTK_ORIENTATION_VERTICAL : GTK_ORIENTATION_HORIZONTAL);
    gtk_box_set_homogeneous(GTK_BOX(wells), !tall);
}

static void rs_unification_view_class_init(RsUnificationViewClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget, RS_RESOURCE_PATH "/ui/unification-view.ui");
    gtk_widget_class_bind_template_child(widget, RsUnificationView, heading);
    gtk_widget_class_bind_template_child(widget, RsUnificationView, verdict);
    gtk_widget_class_bind_template_child(widget, RsUnificationView, terms);
    gtk_widget_class_bind_template_child(widget, RsUnificationView, bindings);
    gtk_widget_class_bind_template_child(widget, RsUnificationView, trail);
    gtk_widget_class_bind_template_child(widget, RsUnificationView, send_button);
    gtk_widget_class_bind_template_child(widget, RsUnificationView, wells);
}

static void rs_unification_view_init(RsUnificationView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    rs_label_measure_quickly(self->terms);
    rs_label_measure_quickly(self->bindings);
    rs_label_measure_quickly(self->trail);
}

GtkWidget *rs_unification_view_new(RsState *state)
{
    RsUnificationView *self = rs_part_new(RS_TYPE_UNIFICATION_VIEW, state, "unification");
    rs_links_attach(self->verdict, state);
    rs_links_attach(self->terms, state);
    rs_state_watch(state, self, RS_CHANGE_CURSOR | RS_CHANGE_SELECTION, refresh);
    return GTK_WIDGET(self);
}
