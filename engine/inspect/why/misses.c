/* Why nothing survives a condition: the facts that nearly match, the tests that fail, and the facts
 * that block a `not`. */
#include "config.h"

#include "inspect/why/compare.h"
#include "inspect/why/inquiry.h"

#include <glib/gi18n-lib.h>

/* Past this many pairs of a partial match and a fact, only the newest matches are compared. */
enum {
    MAX_PAIRS = 200000,
    MAX_LEFT = 5000,
    MAX_TRIES = 100
};

typedef struct {
    const RsInquiry *inquiry;
    const RsUse *use;    /* that fails */
    const RsUse *before; /* whose node makes its left tokens; NULL if none does */
    GArray *left;        /* those tokens */
    GArray *findings;
    const RsUse *test; /* the first that its `exists` has after the pattern, or NULL */
} Failure;

typedef struct {
    RsStep fact;
    RsStep left;
    uint64_t rank; /* the lowest is the nearest */
} Miss;

static RsProbe probe_for(const Failure *failure, RsStep left, RsValue *values)
{
    const RsInquiry *inquiry = failure->inquiry;
    RsProbe probe = {inquiry->session, inquiry->rule, &failure->use->condition->pattern, values};
    memset(values, 0, (rs_rule_n_variables(inquiry->rule) + 1) * sizeof *values);
    if (!left || !failure->before)
        return probe;
    g_autoptr(GArray) bindings = g_array_new(FALSE, FALSE, sizeof(RsRecalledBinding));
    probe.variables = rs_recall_bindings(inquiry->session->recall, left, failure->before, bindings);
    for (unsigned i = 0; i < bindings->len; i++) {
        RsRecalledBinding binding = g_array_index(bindings, RsRecalledBinding, i);
        values[binding.variable] = binding.value;
    }
    return probe;
}

static RsValue *new_values(const Failure *failure)
{
    return g_new0(RsValue, rs_rule_n_variables(failure->inquiry->rule) + 1);
}

/* Patterns */

static RsTruth truth_of(const RsInquiry *inquiry, RsStep fact)
{
    return rs_timeline_truth(inquiry->session->timeline, fact, inquiry->step);
}

static RsTruth wanted_truth(const RsPattern *pattern)
{
    return pattern->wants_false ? RS_TRUTH_FALSE : RS_TRUTH_TRUE;
}

static const char *truth_word(RsTruth truth)
{
    const char *const words[] = {_("unknown"), _("true"), _("false")};
    return words[truth];
}

static int compare_misses(const void *a, const void *b)
{
    const Miss *x = a;
    const Miss *y = b;
    if (x->rank != y->rank)
        return x->rank < y->rank ? -1 : 1;
    return x->fact > y->fact ? -1 : 1;
}

/* Gives each fact the partial match that it comes nearest to. */
static void rank_misses(const Failure *failure, GArray *misses)
{
    const RsInquiry *inquiry = failure->inquiry;
    g_autofree RsValue *values = new_values(failure);
    g_autofree const RsFact **facts = g_new(const RsFact *, misses->len);
    g_autofree bool *disbelieved = g_new(bool, misses->len);
    for (unsigned i = 0; i < misses->len; i++) {
        RsStep fact = g_array_index(misses, Miss, i).fact;
        facts[i] = rs_recall_fact(inquiry->session->history, fact);
        disbelieved[i] = truth_of(inquiry, fact) != wanted_truth(&failure->use->condition->pattern);
    }
    unsigned n_left = CLAMP(MIN(failure->left->len, MAX_PAIRS / misses->len), 1, MAX_LEFT);
    for (unsigned l = 0; l < n_left; l++) {
        rs_inquiry_breathe(inquiry, 0);
        RsStep left =
            failure->left->len ? rs_steps_at(failure->left, failure->left->len - 1 - l) : 0;
        RsProbe probe = probe_for(failure, left, values);
        for (unsigned i = 0; i < misses->len; i++) {
            Miss *miss = &g_array_index(misses, Miss, i);
            RsDistance distance = rs_compare_fact(&probe, facts[i], NULL);
            uint64_t rank =
                4 * (uint64_t)distance.n_clashes + (disbelieved[i] ? 2 : 0) - distance.misspelt;
            if (rank < miss->rank)
                *miss = (Miss){miss->fact, left, rank};
        }
    }
    g_array_sort(misses, compare_misses);
}

static bool is_quoted(const char *text, const char *bare)
{
    g_autofree char *quoted = g_strconcat("\"", bare, "\"", NULL);
    return g_strcmp0(text, quoted) == 0;
}

static RsFindingInfo *add_clash(const Failure *failure, const Miss *miss, const RsClash *clash,
                                RsDistance distance)
{
    const RsInquiry *inquiry = failure->inquiry;
    g_autoptr(GString) text = g_string_new(NULL);
    const char *fact = rs_inquiry_fact(inquiry, miss->fact);
    if (clash->variable)
        g_string_printf(text, _("%s has %s as its %s, where %s is already %s."), fact, clash->found,
                        clash->field, clash->variable, clash->wanted);
    else
        g_string_printf(text, _("%s has %s as its %s, where the rule needs %s."), fact,
                        clash->found, clash->field, clash->wanted);
    if (is_quoted(clash->found, clash->wanted) || is_quoted(clash->wanted, clash->found))
        g_string_append(text, _(" Only one of them is a string."));
    else if (distance.misspelt)
        g_string_append(text, _(" Is one of them misspelt?"));
    if (distance.several)
        g_string_append(text, _(" It differs in other ways too."));
    RsTruth truth = truth_of(inquiry, miss->fact);
    RsTruth wanted = wanted_truth(&failure->use->condition->pattern);
    if (truth != wanted)
        g_string_append_printf(text, _(" Besides, it is %s, and the rule needs a fact that is %s."),
                               truth_word(truth), truth_word(wanted));
    return rs_add_finding(inquiry, failure->findings, RS_FINDING_NEAR_MISS, "%s", text->str);
}

static void add_miss(const Failure *failure, const Miss *miss)
{
    const RsInquiry *inquiry = failure->inquiry;
    g_autofree RsValue *values = new_values(failure);
    RsProbe probe = probe_for(failure, miss->left, values);
    g_auto(RsClash) clash = {0};
    RsDistance distance =
        rs_compare_fact(&probe, rs_recall_fact(inquiry->session->history, miss->fact), &clash);
    const char *fact = rs_inquiry_fact(inquiry, miss->fact);
    RsTruth truth = truth_of(inquiry, miss->fact);
    RsFindingInfo *finding = NULL;
    if (distance.n_clashes > 0) {
        finding = add_clash(failure, miss, &clash, distance);
    } else if (truth != wanted_truth(probe.pattern)) {
        clash =
            (RsClash){g_strdup(_("truth value")), g_strdup(truth_word(wanted_truth(probe.pattern))),
                      g_strdup(truth_word(truth))};
        finding = rs_add_finding(inquiry, failure->findings, RS_FINDING_NEAR_MISS,
                                 _("%s would match, but it is %s, and the rule needs it %s."), fact,
                                 clash.found, clash.wanted);
    } else if (distance.code) {
        finding = rs_add_finding(
            inquiry, failure->findings, RS_FINDING_TEST_FAILS,
            distance.n_codes == 1
                ? _("%s has %s as its %s, which fails %s.")
                : _("%s has %s as its %s, and fails %s or a later test in the pattern."),
            fact, clash.found, clash.field, distance.code->text);
    } else if (failure->test) {
        finding =
            rs_add_finding(inquiry, failure->findings, RS_FINDING_TEST_FAILS,
                           _("%s fits the pattern, but not the tests that go with it, from %s on."),
                           fact, failure->test->condition->text);
    } else {
        finding = rs_add_finding(inquiry, failure->findings, RS_FINDING_ON_ITS_WAY,
                                 _("%s fits, but at this step the match has not been made."), fact);
    }
    finding->fact = miss->fact;
    finding->field = rs_info_text(inquiry->info, clash.field);
    finding->wanted = rs_info_text(inquiry->info, clash.wanted);
    finding->found = rs_info_text(inquiry->info, clash.found);
}

static void add_no_facts(const Failure *failure, const GArray *facts)
{
    const RsInquiry *inquiry = failure->inquiry;
    const RsRelation *relation = failure->use->condition->pattern.relation;
    if (!relation) {
        rs_add_finding(inquiry, failure->findings, RS_FINDING_NO_FACTS, _("There are no facts."));
        return;
    }
    g_autofree char *name = rs_describe_value(inquiry->session, relation->name, RS_NONE);
    for (unsigned i = facts->len; i-- > 0;) {
        RsStep fact = rs_steps_at(facts, i);
        if (rs_nearly_same_word(relation->name,
                                rs_recall_fact(inquiry->session->history, fact)->relation->name)) {
            rs_add_finding(
                inquiry, failure->findings, RS_FINDING_NO_FACTS,
                _("There are no %s facts, but there is %s. Is one of the names misspelt?"), name,
                rs_inquiry_fact(inquiry, fact))
                ->fact = fact;
            return;
        }
    }
    rs_add_finding(inquiry, failure->findings, RS_FINDING_NO_FACTS, _("There are no %s facts."),
                   name);
}

/* The last fact to be removed that would extend the newest partial match. */
static void add_fact_gone(const Failure *failure)
{
    const RsInquiry *inquiry = failure->inquiry;
    const RsHistory *history = inquiry->session->history;
    const GArray *track = rs_timeline_track(inquiry->session->timeline, RS_TRACK_ASSERTIONS);
    g_autofree RsValue *values = new_values(failure);
    RsStep left = failure->left->len ? rs_steps_at(failure->left, failure->left->len - 1) : 0;
    RsProbe probe = probe_for(failure, left, values);
    unsigned n = rs_steps_count(track, inquiry->step);
    for (unsigned i = n; i-- > 0 && n - i < MAX_PAIRS;) {
        const RsEvent *event = rs_history_event(history, rs_steps_at(track, i));
        const RsFact *fact =
            event->kind == RS_EVENT_FACT_REMOVED ? rs_recall_fact(history, event->a) : NULL;
        if (!fact || fact->relation != probe.pattern->relation ||
            truth_of(inquiry, event->a) != wanted_truth(probe.pattern))
            continue;
        RsDistance distance = rs_compare_fact(&probe, fact, NULL);
        if (distance.n_clashes > 0 || distance.code)
            continue;
        g_autoptr(RsWhyInfo) why = rs_session_why(inquiry->session, event->a, inquiry->step);
        RsFindingInfo *finding = rs_add_finding(inquiry, failure->findings, RS_FINDING_FACT_GONE,
                                                _("%s would match, but it was %s."),
                                                rs_inquiry_fact(inquiry, event->a), why->removal);
        finding->fact = event->a;
        finding->step = why->removed;
        return;
    }
}

static void add_near_misses(const Failure *failure)
{
    const RsInquiry *inquiry = failure->inquiry;
    const RsRelation *relation = failure->use->condition->pattern.relation;
    g_autoptr(GArray) facts = rs_timeline_facts(inquiry->session->timeline, inquiry->step);
    g_autoptr(GArray) misses = g_array_new(FALSE, FALSE, sizeof(Miss));
    for (unsigned i = 0; i < facts->len; i++) {
        Miss miss = {rs_steps_at(facts, i), .rank = UINT64_MAX};
        if (!relation || rs_recall_fact(inquiry->session->history, miss.fact)->relation == relation)
            g_array_append_val(misses, miss);
    }
    add_fact_gone(failure);
    if (misses->len == 0)
        add_no_facts(failure, facts);
    else
        rank_misses(failure, misses);
    for (unsigned i = 0; i < MIN(misses->len, RS_MAX_FINDINGS); i++)
        add_miss(failure, &g_array_index(misses, Miss, i));
}

/* Negations */

/* A group's token extends the left token that it blocks, so its own facts come last. */
static void add_blockers(const Failure *failure)
{
    const RsInquiry *inquiry = failure->inquiry;
    RsSession *session = inquiry->session;
    g_autoptr(GHashTable) named = g_hash_table_new(NULL, NULL);
    for (unsigned i = failure->left->len; i-- > 0 && failure->findings->len < RS_MAX_FINDINGS;) {
        RsStep left = rs_steps_at(failure->left, i);
        RsStep right =
            rs_timeline_blocker(session->timeline, failure->use->node->id, left, inquiry->step);
        g_autoptr(GArray) facts = rs_steps_new();
        if (right)
            rs_recall_facts(session->history, right, facts);
        RsStep fact = facts->len ? rs_steps_at(facts, facts->len - 1) : 0;
        if (!fact || !g_hash_table_add(named, GUINT_TO_POINTER(fact)))
            continue;
        const char *blocked = rs_inquiry_token(inquiry, left);
        RsFindingInfo *finding = rs_add_finding(
            inquiry, failure->findings, RS_FINDING_BLOCKED,
            g_str_equal(blocked, "*") ? _("%s blocks it.") : _("%s blocks the match of %s."),
            rs_inquiry_fact(inquiry, fact), blocked);
        finding->fact = finding->step = fact;
    }
}

/* Tests */

static void append_arguments(const Failure *failure, RsStep token, const RsUse *use,
                             GHashTable *seen, GString *out)
{
    const RsInquiry *inquiry = failure->inquiry;
    const RsRuleCode *code = &failure->use->condition->code;
    g_autoptr(GArray) bindings = g_array_new(FALSE, FALSE, sizeof(RsRecalledBinding));
    RsVariables variables =
        use ? rs_recall_bindings(inquiry->session->recall, token, use, bindings) : (RsVariables){0};
    for (unsigned i = 0; i < bindings->len; i++) {
        RsRecalledBinding binding = g_array_index(bindings, RsRecalledBinding, i);
        bool used = false;
        for (uint32_t k = 0; k < rs_rule_code_arity(code); k++)
            used |= code->variables[k] == binding.variable;
        if (!used || binding.value == RS_NONE ||
            !g_hash_table_add(seen, GUINT_TO_POINTER(binding.variable)))
            continue;
        g_autofree char *value =
            rs_describe_value(inquiry->session, binding.value, variables.names);
        g_string_append_printf(out, "%s%s = %s", out->len ? ", " : "",
                               rs_rule_variable(inquiry->rule, binding.variable)->text, value);
    }
}

/* `right` is a token of the pattern `owner`, or 0. */
static void add_failed_test(const Failure *failure, RsStep left, RsStep right, const RsUse *owner,
                            RsStep step)
{
    const RsInquiry *inquiry = failure->inquiry;
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autoptr(GString) values = g_string_new(NULL);
    append_arguments(failure, left, failure->before, seen, values);
    if (right)
        append_arguments(failure, right, owner, seen, values);
    const char *text =
        rs_info_printf(inquiry->info, values->len ? _("%s fails with %s.") : _("%s fails."),
                       failure->use->condition->text, values->str);
    for (unsigned i = 0; i < failure->findings->len; i++) {
        if (g_str_equal(g_array_index(failure->findings, RsFindingInfo, i).text, text))
            return;
    }
    RsFindingInfo *finding =
        rs_add_finding(inquiry, failure->findings, RS_FINDING_TEST_FAILS, "%s", text);
    finding->found = rs_info_text(inquiry->info, values->str);
    finding->step = step;
}

static void add_failed_tests(const Failure *failure, const RsUse *owner)
{
    const RsNode *node = failure->use->node;
    bool is_procedure = node->kind == RS_NODE_PROCEDURE;
    g_autoptr(GArray) tries =
        is_procedure ? g_array_ref(failure->left)
                     : rs_inquiry_rejections(failure->inquiry, node, failure->use->clause, false);
    for (unsigned i = 0; i < MIN(tries->len, MAX_TRIES) && failure->findings->len < RS_MAX_FINDINGS;
         i++) {
        RsStep step = rs_steps_at(tries, is_procedure ? tries->len - 1 - i : i);
        const RsEvent *event = rs_history_event(failure->inquiry->session->history, step);
        add_failed_test(failure, is_procedure ? step : event->a,
                        node->kind == RS_NODE_JOIN ? event->b : 0, owner, step);
    }
}

void rs_find_misses(const RsInquiry *inquiry, const RsBranch *branch, uint32_t index,
                    GArray *findings)
{
    const RsUse *use = branch->uses[index];
    const RsNode *input = use->node == use->match ? NULL : rs_node_left_input(use->node);
    g_autoptr(GArray) left = rs_inquiry_tokens(inquiry, input);
    Failure failure = {inquiry, use, .left = left, .findings = findings};
    const RsUse *next = index + 1 < branch->n_uses ? branch->uses[index + 1] : NULL;
    if (next && next->node == use->node && use->node->kind == RS_NODE_EXISTS && next->negation)
        failure.test = next;
    const RsUse *owner = use;
    for (uint32_t i = index; i-- > 0;) {
        if (branch->uses[i]->node == use->node)
            owner = branch->uses[i];
        else if (branch->uses[i]->node == input && !failure.before)
            failure.before = branch->uses[i];
    }
    if (use->condition->code.function)
        add_failed_tests(&failure, owner);
    else if (use->node->kind == RS_NODE_NOT)
        add_blockers(&failure);
    else if (use->match)
        add_near_misses(&failure);
}
