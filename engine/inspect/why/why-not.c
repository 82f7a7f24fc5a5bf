/* Counts the matches that survive each of a rule's conditions, and puts the answer together. */
#include "config.h"

#include "inspect/why/inquiry.h"

#include <glib/gi18n-lib.h>

/* Only this many branches of a rule get their misses looked for. */
enum {
    MAX_EXAMINED = 16
};

const char *rs_finding_type_name(RsFindingType type)
{
    static const char *const names[] = {
        [RS_FINDING_UNDEFINED] = "undefined",   [RS_FINDING_BACKWARD] = "backward",
        [RS_FINDING_NO_MATCH] = "no-match",     [RS_FINDING_READY] = "ready",
        [RS_FINDING_WAITING] = "waiting",       [RS_FINDING_NO_FOCUS] = "no-focus",
        [RS_FINDING_FIRED] = "fired",           [RS_FINDING_FURTHER] = "further",
        [RS_FINDING_CANCELLED] = "cancelled",   [RS_FINDING_NO_FACTS] = "no-facts",
        [RS_FINDING_NEAR_MISS] = "near-miss",   [RS_FINDING_TEST_FAILS] = "test-fails",
        [RS_FINDING_BLOCKED] = "blocked",       [RS_FINDING_FACT_GONE] = "fact-gone",
        [RS_FINDING_ON_ITS_WAY] = "on-its-way", [RS_FINDING_REPLACES] = "replaces",
    };
    return names[type];
}

GArray *rs_findings_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(RsFindingInfo));
}

RsFindingInfo *rs_add_finding(const RsInquiry *inquiry, GArray *findings, RsFindingType type,
                              const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    RsFindingInfo finding = {type, rs_info_text(inquiry->info, text), .field = "", .wanted = "",
                             .found = ""};
    g_array_append_val(findings, finding);
    return &g_array_index(findings, RsFindingInfo, findings->len - 1);
}

const char *rs_inquiry_fact(const RsInquiry *inquiry, RsStep fact)
{
    return rs_info_take(inquiry->info, rs_describe_named_fact(inquiry->session, fact));
}

const char *rs_inquiry_token(const RsInquiry *inquiry, RsStep token)
{
    return rs_info_take(inquiry->info, rs_describe_token(inquiry->session, token));
}

GArray *rs_inquiry_tokens(const RsInquiry *inquiry, const RsNode *node)
{
    rs_inquiry_breathe(inquiry, 0);
    RsTimeline *timeline = inquiry->session->timeline;
    GArray *tokens = node ? rs_timeline_tokens(timeline, node, inquiry->step) : rs_steps_new();
    unsigned n = 0;
    for (unsigned i = 0; i < tokens->len; i++) {
        if (!rs_timeline_is_asleep(timeline, rs_steps_at(tokens, i), inquiry->step))
            g_array_index(tokens, RsStep, n++) = rs_steps_at(tokens, i);
    }
    return g_array_set_size(tokens, n);
}

/* A `not` tests a token again each time it lets it go, so only the last try counts. */
static bool still_rejected(const RsInquiry *inquiry, const RsEvent *event, GHashTable *seen)
{
    const RsHistory *history = inquiry->session->history;
    if (!rs_history_is_live(history, event->a, inquiry->step))
        return false;
    if (event->kind == RS_EVENT_JOIN)
        return rs_history_is_live(history, event->b, inquiry->step);
    bool held =
        rs_timeline_blocker(inquiry->session->timeline, event->node, event->a, inquiry->step) != 0;
    return g_hash_table_add(seen, GUINT_TO_POINTER(event->a)) && event->flags & RS_EVENT_FAILED &&
           held == (rs_session_node(inquiry->session, event->node)->kind == RS_NODE_EXISTS);
}

GArray *rs_inquiry_rejections(const RsInquiry *inquiry, const RsNode *node, uint32_t clause,
                              bool or_later)
{
    bool joins = node->kind == RS_NODE_JOIN;
    const RsSemiProgram *program = joins ? &node->semi : &node->after;
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    GArray *rejections = rs_steps_new();
    for (RsStep step = inquiry->step; step >= MAX(node->added_at, 1); step--) {
        rs_inquiry_breathe(inquiry, step);
        const RsEvent *event = rs_history_event(inquiry->session->history, step);
        if (event->node != node->id ||
            (joins ? event->kind != RS_EVENT_JOIN || !(event->flags & RS_EVENT_FAILED)
                   : event->kind != RS_EVENT_PASS) ||
            !still_rejected(inquiry, event, seen) || event->c >= program->n_tests)
            continue;
        uint32_t reached = program->tests[event->c].clause;
        if (or_later ? reached >= clause : reached == clause)
            g_array_append_val(rejections, step);
    }
    return rejections;
}

static uint64_t length_of(GArray *steps)
{
    uint64_t length = steps->len;
    g_array_unref(steps);
    return length;
}

/* A node also runs the test conditions that follow its own, and keeps only what passes them all. */
uint64_t rs_count_survivors(const RsInquiry *inquiry, const RsBranch *branch, uint32_t index)
{
    const RsUse *use = branch->uses[index];
    const RsNode *node = use->node;
    bool tests_follow = index + 1 < branch->n_uses && branch->uses[index + 1]->node == node;
    uint64_t n = length_of(rs_inquiry_tokens(inquiry, node));
    if (tests_follow)
        n += length_of(rs_inquiry_rejections(inquiry, node, use->clause + 1, true));
    return n;
}

const RsCondition *rs_shown_condition(const RsUse *use)
{
    bool own_node = rs_node_is_negation(use->node);
    return use->match && use->negation && own_node ? use->negation : use->condition;
}

bool rs_use_is_shown(const RsUse *use)
{
    return !(use->condition->kind == RS_CONDITION_TEST && use->negation &&
             rs_node_is_negation(use->node));
}

/* An `exists` of several conditions fails because one of them does. */
static uint32_t find_culprit(const RsBranch *branch, const uint64_t *survivors, uint32_t failing)
{
    const RsUse *use = branch->uses[failing];
    uint32_t culprit = failing;
    if (use->node->kind != RS_NODE_EXISTS || use->match || use->condition->code.function)
        return failing;
    for (uint32_t i = failing; i-- > 0 && branch->uses[i]->nesting > use->nesting;) {
        if (branch->uses[i]->nesting == use->nesting + 1 && survivors[i] == 0)
            culprit = i;
    }
    return culprit == failing ? failing : find_culprit(branch, survivors, culprit);
}

static RsBranchInfo examine_branch(const RsInquiry *inquiry, const RsBranch *branch)
{
    RsSurvivalInfo *conditions = rs_info_array(inquiry->info, RsSurvivalInfo, branch->n_uses);
    g_autofree uint64_t *survivors = g_new0(uint64_t, branch->n_uses);
    RsBranchInfo shown = {conditions, .first_failing = -1};
    GArray *findings = rs_findings_new();
    for (uint32_t i = 0; i < branch->n_uses; i++) {
        const RsUse *use = branch->uses[i];
        survivors[i] = rs_count_survivors(inquiry, branch, i);
        if (!rs_use_is_shown(use))
            continue;
        if (survivors[i] == 0 && use->nesting == 0 && shown.first_failing < 0) {
            shown.first_failing = (int)shown.n_conditions;
            if (branch->index < MAX_EXAMINED)
                rs_find_misses(inquiry, branch, find_culprit(branch, survivors, i), findings);
        }
        conditions[shown.n_conditions++] = (RsSurvivalInfo){
            .text = rs_info_text(inquiry->info, rs_shown_condition(use)->text),
            .place = rs_session_place(inquiry->session, rs_shown_condition(use)->span),
            .node = use->node->id,
            .depth = use->nesting,
            .has_pattern = use->match != NULL,
            .facts = length_of(rs_inquiry_tokens(inquiry, use->match)),
            .survivors = survivors[i],
        };
    }
    shown.findings = rs_info_take_array(inquiry->info, findings, &shown.n_findings);
    return shown;
}

/* If every branch fails, names the condition of the one that gets furthest. */
static void add_no_match(const RsInquiry *inquiry, GArray *findings)
{
    const RsBranchInfo *furthest = inquiry->info->branches;
    for (uint32_t i = 0; i < inquiry->info->n_branches; i++) {
        const RsBranchInfo *branch = &inquiry->info->branches[i];
        if (branch->first_failing < 0)
            return;
        furthest = branch->first_failing > furthest->first_failing ? branch : furthest;
    }
    rs_add_finding(inquiry, findings, RS_FINDING_NO_MATCH,
                   _("No match gets past condition %d, %s."), furthest->first_failing + 1,
                   furthest->conditions[furthest->first_failing].text);
}

/* The last step at which a branch had a match of as many conditions as it ever has; else 0. */
static RsStep find_best_moment(const RsInquiry *inquiry, const RsBranch *branch)
{
    const RsHistory *history = inquiry->session->history;
    g_autofree uint32_t *reach = g_new0(uint32_t, inquiry->session->engine->network->nodes->len);
    for (uint32_t i = 0; i < branch->n_uses; i++)
        reach[branch->uses[i]->node->id] = branch->uses[i]->nesting == 0 ? i + 1 : 0;
    uint32_t best = 1;
    RsStep end = 0;
    for (RsStep step = 1; step <= inquiry->step; step++) {
        rs_inquiry_breathe(inquiry, step);
        const RsEvent *event = rs_history_event(history, step);
        if (!rs_event_makes_token(event) || reach[event->node] < best)
            continue;
        RsStep ended = event->c ? event->c : G_MAXUINT32;
        end = reach[event->node] > best ? ended : MAX(end, ended);
        best = reach[event->node];
    }
    if (end > inquiry->step)
        return 0;
    RsStep change =
        rs_steps_last(rs_timeline_track(inquiry->session->timeline, RS_TRACK_ASSERTIONS), end);
    return change > inquiry->rule->added_at ? change - 1 : 0;
}

/* In a program with phases, the end of the run says only that the rule's phase is over. */
static void add_further(const RsInquiry *inquiry, GArray *findings)
{
    for (uint32_t i = 0; i < MIN(inquiry->rule->n_branches, RS_MAX_FINDINGS); i++) {
        RsInquiry earlier = *inquiry;
        earlier.step = find_best_moment(inquiry, inquiry->rule->branches[i]);
        RsBranchInfo then =
            earlier.step ? examine_branch(&earlier, inquiry->rule->branches[i]) : (RsBranchInfo){0};
        if (then.first_failing <= inquiry->info->branches[i].first_failing || then.n_findings == 0)
            continue;
        RsFindingInfo *finding = rs_add_finding(
            inquiry, findings, RS_FINDING_FURTHER,
            _("Earlier it got as far as condition %d, %s: %s"), then.first_failing + 1,
            then.conditions[then.first_failing].text, then.findings[0].text);
        finding->step = earlier.step;
        finding->fact = then.findings[0].fact;
        return;
    }
}

/* Two rules with one name are mostly a slip, and the answer is then about the other one. */
static void add_replaced(const RsInquiry *inquiry, GArray *findings)
{
    const RsRule *rule = inquiry->rule;
    for (RsRuleId id = rule->id; id-- > 1;) {
        const RsRule *old = rs_session_rule(inquiry->session, id);
        if (old == NULL || !old->removed_at || old->module != rule->module ||
            !g_str_equal(old->name, rule->name))
            continue;
        RsPlace place = rs_session_place(inquiry->session, old->span);
        if (place.source == inquiry->info->place.source &&
            place.start != inquiry->info->place.start)
            rs_add_finding(inquiry, findings, RS_FINDING_REPLACES,
                           _("It took the place of the rule of the same name on line %u."),
                           place.line)
                ->step = rule->added_at;
        return;
    }
}

static void examine_rule(const RsInquiry *inquiry, GArray *findings)
{
    const RsRule *rule = inquiry->rule;
    RsBranchInfo *branches = rs_info_array(inquiry->info, RsBranchInfo, rule->n_branches);
    for (uint32_t i = 0; i < rule->n_branches; i++)
        branches[i] = examine_branch(inquiry, rule->branches[i]);
    inquiry->info->branches = branches;
    inquiry->info->n_branches = rule->n_branches;
    add_no_match(inquiry, findings);
    rs_find_activity(inquiry, findings);
    if (findings->len == 1 && g_array_index(findings, RsFindingInfo, 0).type == RS_FINDING_NO_MATCH)
        add_further(inquiry, findings);
    if (findings->len == 0)
        rs_add_finding(inquiry, findings, RS_FINDING_ON_ITS_WAY,
                       _("Its conditions match, but it is not on the agenda at this step."));
    add_replaced(inquiry, findings);
}

static void add_removed(const RsInquiry *inquiry, GArray *findings)
{
    rs_count_firings(inquiry);
    rs_add_finding(inquiry, findings, RS_FINDING_UNDEFINED, _("It has been removed or redefined."))
        ->step = inquiry->rule->removed_at;
}

RsWhyNotInfo *rs_session_why_not(RsSession *session, RsRuleId id, RsStep step)
{
    RS_SESSION_LOCK(session);
    const RsRule *rule = rs_session_rule(session, id);
    if (!rule || !session->history)
        return NULL;
    RsWhyNotInfo *info = rs_info_new(RsWhyNotInfo);
    RsInquiry inquiry = {session, rule, MIN(step, rs_session_last_step(session)), info};
    info->rule = id;
    info->name = rs_info_text(info, rule->name);
    info->place = rs_session_place(session, rule->span);
    GArray *findings = rs_findings_new();
    if (rule->added_at == 0 || inquiry.step < rule->added_at)
        rs_add_finding(&inquiry, findings, RS_FINDING_UNDEFINED, _("It is not defined yet."))
            ->step = rule->added_at;
    else if (rule->removed_at && rule->removed_at <= inquiry.step)
        add_removed(&inquiry, findings);
    else if (rule->n_branches == 0)
        rs_add_finding(
            &inquiry, findings, RS_FINDING_BACKWARD,
            _("It is a backward rule: it runs only when a query asks for its conclusion."));
    else
        examine_rule(&inquiry, findings);
    info->findings = rs_info_take_array(info, findings, &info->n_findings);
    return info;
}
