/* From a step of a run to two terms for the workbench. */
#include "config.h"

#include "inspect/describe.h"
#include "inspect/event.h"
#include "inspect/workbench/slot-terms.h"

#include <glib/gi18n-lib.h>

/* What a join unifies: the values that one of its tokens has for the shared variables. */
static char *key_term(RsSession *session, const RsEvent *event, const RsNode *node, bool on_right)
{
    g_autofree RsValue *key = g_new0(RsValue, node->semi.n_keys);
    RsVariables variables =
        rs_recall_key(session->recall, on_right ? event->b : event->a, node, on_right, key);
    g_auto(RsPrinter) printer = {session->syntax, RS_TEXT_LIMIT, .names = variables.names};
    GString *text = g_string_new("[key");
    for (unsigned i = 0; i < node->semi.n_keys; i++) {
        g_string_append_c(text, ' ');
        if (session->language == &rs_clips_language)
            rs_append_clips_term(text, key[i]);
        else
            rs_printer_append(&printer, text, rs_loose(key[i]));
    }
    return g_string_free(g_string_append_c(text, ']'), false);
}

static bool write_slots(RsSession *session, RsStep step, RsWorkbenchInput *input)
{
    const RsUse *use = g_ptr_array_index(rs_maker_of(session, step)->uses, 0);
    const RsFact *fact = rs_recall_fact(session->history, rs_session_event_at(session, step)->a);
    g_autoptr(GString) left = g_string_new(NULL);
    g_autoptr(GString) right = g_string_new(NULL);
    g_autoptr(GString) where = g_string_new(NULL);
    bool written =
        rs_write_slot_terms(use->branch->rule, &use->condition->pattern, fact, left, right, where);
    input->left = rs_info_text(input, left->str);
    input->right = rs_info_text(input, right->str);
    input->where = rs_info_text(input, where->str);
    return written;
}

static RsWorkbenchInput *refuse(GError **error, const char *reason)
{
    g_set_error_literal(error, RS_WORKBENCH_ERROR, RS_WORKBENCH_ERROR_STEP, reason);
    return NULL;
}

RsWorkbenchInput *rs_session_workbench_input(RsSession *session, RsStep step, GError **error)
{
    RS_SESSION_LOCK(session);
    g_autoptr(RsUnificationInfo) view = rs_session_unification(session, (RsCursor){step});
    const RsEvent *event = rs_session_event_at(session, step);
    bool pairs = event->kind == RS_EVENT_JOIN || event->kind == RS_EVENT_BLOCK;
    if (!view || !(pairs || event->kind == RS_EVENT_MATCH || event->kind == RS_EVENT_GOAL_TRY))
        return refuse(error, _("Go to a step that matches a fact or pairs two tokens."));
    g_autoptr(RsWorkbenchInput) input = rs_info_new(RsWorkbenchInput);
    input->apart = true;
    input->occurs = rs_session_options(session)->occurs;
    if (pairs) {
        input->left =
            rs_info_take(input, key_term(session, event, rs_maker_of(session, step), false));
        input->right =
            rs_info_take(input, key_term(session, event, rs_maker_of(session, step), true));
    } else if (session->language != &rs_clips_language) {
        input->left = rs_info_text(input, view->left.text);
        input->right = rs_info_text(input, view->right.text);
    } else if (!write_slots(session, step, input)) {
        return refuse(error, _("The workbench takes a multifield only at the end of a slot."));
    }
    /* A CLIPS pattern can say more than a term can, and must not be shown with another outcome. */
    g_autoptr(RsWorkbenchInfo) trial = rs_workbench_run(input, NULL);
    if (!trial)
        return refuse(error, _("These terms are too long, or cannot be written out."));
    if (trial->unifies != (view->verdict != RS_VERDICT_FAILURE))
        return refuse(error, _("A test decides this step, and the workbench only unifies."));
    return g_steal_pointer(&input);
}
