/* From a step of a run to two terms for the workbench. */
#include "inspect/describe.h"
#include "inspect/event.h"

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
        rs_printer_append(&printer, text, rs_loose(key[i]));
    }
    return g_string_free(g_string_append_c(text, ']'), false);
}

RsWorkbenchInput *rs_session_workbench_input(RsSession *session, RsStep step)
{
    RS_SESSION_LOCK(session);
    g_autoptr(RsUnificationInfo) view = rs_session_unification(session, (RsCursor){step});
    if (!view)
        return NULL;
    const RsEvent *event = rs_session_event_at(session, step);
    g_autoptr(RsWorkbenchInput) input = rs_info_new(RsWorkbenchInput);
    input->apart = true;
    input->occurs = rs_session_options(session)->occurs;
    if (event->kind == RS_EVENT_JOIN || event->kind == RS_EVENT_BLOCK) {
        input->left =
            rs_info_take(input, key_term(session, event, rs_maker_of(session, step), false));
        input->right =
            rs_info_take(input, key_term(session, event, rs_maker_of(session, step), true));
    } else if (event->kind == RS_EVENT_MATCH || event->kind == RS_EVENT_GOAL_TRY) {
        input->left = rs_info_text(input, view->left.text);
        input->right = rs_info_text(input, view->right.text);
    } else {
        return NULL;
    }
    /* A CLIPS pattern can say more than a term can, and must not be shown with another outcome. */
    g_autoptr(RsWorkbenchInfo) trial = rs_workbench_run(input, NULL);
    bool agrees = trial && trial->unifies == (view->verdict != RS_VERDICT_FAILURE);
    return agrees ? g_steal_pointer(&input) : NULL;
}
