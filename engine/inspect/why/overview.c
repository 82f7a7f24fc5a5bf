/* How near each rule is to firing. */
#include "config.h"

#include "inspect/why/compare.h"
#include "inspect/why/inquiry.h"

#include <glib/gi18n-lib.h>
#include <stdlib.h>

/* For each rule, misspellings are sought among this many of the newest facts. */
enum {
    MAX_SPELL_CHECKED = 2000
};

typedef struct {
    RsInquiry inquiry;
    RsOverviewInfo *info;
    const RsNodeCounts *counts;
    GPtrArray *facts; /* the newest first */
} Survey;

/* For a pattern that no fact fits: one that would, but for a letter. */
static const char *find_misspelling(const Survey *survey, const RsPattern *pattern)
{
    RsSession *session = survey->inquiry.session;
    g_autofree RsValue *values = g_new0(RsValue, rs_rule_n_variables(survey->inquiry.rule) + 1);
    RsProbe probe = {session, survey->inquiry.rule, pattern, values};
    for (unsigned i = 0; pattern->relation && i < survey->facts->len; i++) {
        const RsFact *fact = survey->facts->pdata[i];
        g_auto(RsClash) clash = {0};
        if (fact->relation == pattern->relation) {
            RsDistance distance = rs_compare_fact(&probe, fact, NULL);
            if (!distance.misspelt || distance.several)
                continue;
            rs_compare_fact(&probe, fact, &clash);
        } else if (pattern->relation->n_added == 0 &&
                   rs_nearly_same_word(pattern->relation->name, fact->relation->name)) {
            clash.wanted = rs_describe_value(session, pattern->relation->name, RS_NONE);
            clash.found = rs_describe_value(session, fact->relation->name, RS_NONE);
        } else {
            continue;
        }
        return rs_info_printf(survey->info, _("%s or %s?"), clash.wanted, clash.found);
    }
    return NULL;
}

/* The counters settle most conditions. They include sleeping tokens, which only Joshua has, and
 * leave out matches that a later test at the same node rejects. */
static bool has_survivors(const RsInquiry *inquiry, const RsNodeCounts *counts,
                          const RsBranch *branch, uint32_t index)
{
    return (counts[branch->uses[index]->node->id].tokens > 0 &&
            inquiry->session->language == &rs_clips_language) ||
           rs_count_survivors(inquiry, branch, index) > 0;
}

static RsProgressInfo measure(const Survey *survey, const RsBranch *branch)
{
    RsProgressInfo progress = {branch->rule->id};
    for (uint32_t i = 0; i < branch->n_uses; i++) {
        const RsUse *use = branch->uses[i];
        if (use->nesting > 0 || !rs_use_is_shown(use))
            continue;
        progress.n_conditions++;
        if (progress.failing)
            continue;
        if (has_survivors(&survey->inquiry, survey->counts, branch, i)) {
            progress.n_passed++;
            continue;
        }
        progress.failing = rs_shown_condition(use)->text;
        if (use->match && survey->counts[use->match->id].made == 0 &&
            branch->index < RS_MAX_FINDINGS)
            progress.hint = find_misspelling(survey, &use->condition->pattern);
    }
    return progress;
}

static RsProgressInfo measure_rule(const Survey *survey, const RsRule *rule)
{
    RsProgressInfo best = measure(survey, rule->branches[0]);
    for (uint32_t i = 1; i < rule->n_branches && best.failing; i++) {
        RsProgressInfo other = measure(survey, rule->branches[i]);
        best =
            other.n_passed * best.n_conditions > best.n_passed * other.n_conditions ? other : best;
    }
    best.failing = rs_info_text(survey->info, best.failing);
    best.hint = best.hint ? best.hint : "";
    return best;
}

static int group_of(const RsProgressInfo *progress)
{
    enum {
        ACTIVE,
        HINTED,
        PARTLY_MATCHED,
        FIRED,
        UNMATCHED
    };
    if (progress->active)
        return ACTIVE;
    if (*progress->hint)
        return HINTED;
    if (progress->n_passed == progress->n_conditions)
        return FIRED;
    return progress->n_passed > 0 ? PARTLY_MATCHED : UNMATCHED;
}

static int compare_share(const RsProgressInfo *a, const RsProgressInfo *b)
{
    return (int)(b->n_passed * a->n_conditions) - (int)(a->n_passed * b->n_conditions);
}

static int compare_progress(const void *left, const void *right)
{
    const RsProgressInfo *a = left;
    const RsProgressInfo *b = right;
    if (group_of(a) != group_of(b))
        return group_of(a) - group_of(b);
    return compare_share(a, b) != 0 ? compare_share(a, b) : (int)a->rule - (int)b->rule;
}

RsOverviewInfo *rs_session_overview(RsSession *session, RsStep step)
{
    RS_SESSION_LOCK(session);
    RsOverviewInfo *info = rs_info_new(RsOverviewInfo);
    if (!session->history)
        return info;
    step = MIN(step, rs_session_last_step(session));
    uint32_t n_ids = session->engine->network->rules->len;
    g_autoptr(RsCountersInfo) counters = rs_session_counters(session, step);
    g_autoptr(GArray) agenda = rs_timeline_activations(session->timeline, step);
    g_autofree bool *active = g_new0(bool, n_ids);
    for (unsigned i = 0; i < agenda->len; i++)
        active[rs_terminal_of(session, rs_steps_at(agenda, i))->branch->rule->id] = true;

    g_autoptr(GArray) steps = rs_timeline_facts(session->timeline, step);
    g_autoptr(GPtrArray) facts = g_ptr_array_new();
    for (unsigned i = steps->len; i-- > 0 && facts->len < MAX_SPELL_CHECKED;)
        g_ptr_array_add(facts, (RsFact *)rs_recall_fact(session->history, rs_steps_at(steps, i)));

    RsProgressInfo *rules = rs_info_array(info, RsProgressInfo, n_ids);
    for (RsRuleId id = 1; id < n_ids; id++) {
        const RsRule *rule = rs_session_rule(session, id);
        if (rule->n_branches == 0 || rule->added_at == 0 || step < rule->added_at ||
            (rule->removed_at && rule->removed_at <= step))
            continue;
        rules[info->n_rules] =
            measure_rule(&(Survey){{session, rule, step}, info, counters->nodes, facts}, rule);
        rules[info->n_rules++].active = active[id];
    }
    qsort(rules, info->n_rules, sizeof *rules, compare_progress);
    info->rules = rules;
    return info;
}
