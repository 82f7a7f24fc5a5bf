#include "support/fuzz-targets.h"

#include <retescope/debug/breakpoint.h>
#include <retescope/debug/check.h>
#include <retescope/debug/network.h>
#include <retescope/debug/profile.h>
#include <retescope/debug/state.h>
#include <retescope/debug/why.h>
#include <retescope/debug/workbench.h>

enum {
    MAX_FIRINGS = 30,
    MAX_PROMPTS = 5,
    PATIENCE_MS = 100,
    MAX_STEPS = 60, /* that are asked about, spread over the history */
    MAX_RULES = 8,
};

static void check_text(const char *text)
{
    g_assert_true(g_utf8_validate(text, -1, NULL));
}

static void check_term(RsMarkedTerm term)
{
    g_assert_true(term.mark_start <= term.mark_end && term.mark_end <= strlen(term.text));
    g_assert_true(g_utf8_validate_len(term.text, term.mark_start, NULL));
    g_assert_true(g_utf8_validate_len(term.text, term.mark_end, NULL));
    check_text(term.text);
}

static void ask_about_moves(RsSession *session, RsStep step)
{
    g_autoptr(RsMomentInfo) moment = rs_session_moment(session, (RsCursor){step});
    check_text(moment->narration);
    g_assert_cmpstr(moment->narration, !=, "");
    for (RsCursor cursor = {step}; cursor.move <= moment->n_moves; cursor.move++) {
        g_autoptr(RsUnificationInfo) view = rs_session_unification(session, cursor);
        if (view) {
            check_term(view->left);
            check_term(view->right);
        }
    }
    g_autoptr(RsWorkbenchInput) input = rs_session_workbench_input(session, step, NULL);
    if (input)
        rs_info_unref(rs_workbench_run(input, NULL));
}

static void ask_about_step(RsSession *session, RsStep step)
{
    g_autoptr(RsEventInfo) event = rs_session_event(session, step);
    check_text(event->text);
    ask_about_moves(session, step);
    rs_info_unref(rs_session_goals(session, step));
    rs_info_unref(rs_session_programs(session, event->node));
    if (event->fact) {
        g_autoptr(RsWhyInfo) why = rs_session_why(session, event->fact, step);
        check_text(why->reason);
    }
    for (RsMemorySide side = RS_MEMORY_LEFT; event->node && side <= RS_MEMORY_OUT; side++) {
        g_autoptr(RsMemoryInfo) memory = rs_session_memory(session, event->node, side, step);
        if (memory->n_tokens > 0) {
            g_autoptr(RsTokenInfo) token =
                rs_session_token_at(session, memory->tokens[0], event->node, side, step);
            check_text(token->text);
        }
    }
}

static void ask_about_run(RsSession *session, RsStep step)
{
    g_autoptr(RsNetworkInfo) network = rs_session_network(session);
    for (RsRuleId rule = 1; rule < MIN(network->n_rules, MAX_RULES); rule++) {
        g_autoptr(RsWhyNotInfo) answer = rs_session_why_not(session, rule, step);
        g_assert_cmpuint(answer->n_findings, >, 0);
        check_text(answer->findings[0].text);
    }
    for (RsListType type = RS_LIST_FACTS; type <= RS_LIST_AGENDA; type++)
        g_array_unref(rs_session_list(session, &(RsListQuery){type, step, .filter = "f"}, NULL));
    rs_info_unref(rs_session_overview(session, step));
    rs_info_unref(rs_session_loop(session, step));
    rs_info_unref(rs_session_profile(session, &(RsStepRange){0, step}, NULL));
}

static void run_for_a_while(RsSession *session)
{
    rs_session_run_to_end(session);
    for (int prompts = 0; prompts < MAX_PROMPTS; prompts++) {
        RsPhase phase = rs_session_wait(session, PATIENCE_MS);
        if (phase == RS_PHASE_NEEDS_INPUT)
            rs_session_answer(session, "1");
        else if (phase == RS_PHASE_NEEDS_PERMISSION)
            rs_session_permit(session, false);
        else
            break;
    }
    rs_session_pause(session);
    rs_session_wait(session, -1);
}

uint32_t fuzz_debugger(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    g_autofree char *text = rs_text_decode(bytes, NULL, NULL, NULL);
    if (text == NULL)
        return 0;
    RsSessionOptions options = {rs_language_detect("input", text)->name,
                                .clips_630 = size % 3 == 0,
                                .force_full = size % 4 == 0,
                                .limit = MAX_FIRINGS,
                                .history = true,
                                .interactive = true};
    g_array_unref(rs_check_texts(&options, (const char *[]){text, NULL}));

    g_autoptr(RsSession) session = rs_session_new(&options);
    g_assert_true(rs_session_add_text(session, "input", text, NULL));
    run_for_a_while(session);
    RsStep last = rs_session_status(session).last_step;
    for (RsStep step = 1; step <= last; step += 1 + last / MAX_STEPS)
        ask_about_step(session, step);
    ask_about_run(session, last / 2);
    ask_about_run(session, last);
    return last;
}
