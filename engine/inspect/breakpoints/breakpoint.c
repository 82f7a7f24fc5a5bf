/* The list of breakpoints. */
#include "config.h"

#include "inspect/breakpoints/breakpoint.h"

#include "inspect/describe.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* Listing the breakpoints spends no longer than this on counting hits. */
#define COUNTING_TIME (8 * G_TIME_SPAN_MILLISECOND)
#define EVENTS_PER_LOOK 4096

static void break_free(RsBreak *self)
{
    g_free((char *)self->spec.text);
    g_free((char *)self->spec.condition);
    g_free(self->anchor.rule);
    g_free(self->anchor.label);
    g_clear_pointer(&self->condition, rs_break_condition_free);
    g_array_unref(self->targets);
    g_array_unref(self->counts);
    g_array_unref(self->hits);
    g_free(self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsBreak, break_free)

static RsBreak *break_new(uint32_t id, const RsBreakpoint *spec, GError **error)
{
    g_autoptr(RsBreak) self = g_new0(RsBreak, 1);
    self->id = id;
    self->spec = *spec;
    self->spec.text = g_strdup(spec->text ? spec->text : "");
    self->spec.condition = g_strstrip(g_strdup(spec->condition ? spec->condition : ""));
    self->targets = g_array_new(FALSE, TRUE, sizeof(bool));
    self->counts = g_array_new(FALSE, TRUE, sizeof(uint32_t));
    self->hits = rs_steps_new();
    if (*self->spec.condition) {
        self->condition = rs_break_condition_parse(self->spec.condition, error);
        if (!self->condition)
            return NULL;
    }
    return g_steal_pointer(&self);
}

RsBreakpoints *rs_breakpoints_new(void)
{
    RsBreakpoints *breakpoints = g_new0(RsBreakpoints, 1);
    breakpoints->all = g_ptr_array_new_with_free_func((GDestroyNotify)break_free);
    return breakpoints;
}

void rs_breakpoints_free(RsBreakpoints *breakpoints)
{
    g_ptr_array_unref(breakpoints->all);
    g_free(breakpoints);
}

static RsBreak *break_at(const RsSession *session, unsigned index)
{
    const GPtrArray *all = session->breakpoints->all;
    return index < all->len ? g_ptr_array_index(all, index) : NULL;
}

/* Past the last if there is none. */
static unsigned index_of(const RsSession *session, uint32_t id)
{
    unsigned index = 0;
    while (break_at(session, index) && break_at(session, index)->id != id)
        index++;
    return index;
}

static void put(RsSession *session, RsBreak *self)
{
    RsBreakpoints *breakpoints = session->breakpoints;
    unsigned index = index_of(session, self->id);
    if (index < breakpoints->all->len)
        g_ptr_array_remove_index(breakpoints->all, index);
    g_ptr_array_insert(breakpoints->all, (int)index, self);
    breakpoints->last_id = MAX(breakpoints->last_id, self->id);
}

static void copy_anchor(RsBreak *self, const RsAnchor *anchor)
{
    self->anchor =
        (RsAnchor){g_strdup(anchor->rule), g_strdup(anchor->label), anchor->type, anchor->place};
}

bool rs_breakpoints_adopt(RsSession *session, uint32_t id, const RsBreakpoint *spec,
                          const RsAnchor *anchor, GError **error)
{
    RsBreak *self = break_new(id, spec, error);
    if (!self)
        return false;
    self->spec.node = 0;
    copy_anchor(self, anchor);
    put(session, self);
    return true;
}

/* A misspelt variable would keep a rule's breakpoint from ever stopping. */
static bool check_variables(RsSession *session, const RsBreak *self, GError **error)
{
    if (self->spec.type != RS_BREAK_RULE || !self->condition)
        return true;
    g_autoptr(RsNetworkInfo) network = rs_session_network(session);
    const RsRule *rule =
        rs_session_rule(session, rs_network_info_find_rule(network, self->spec.text));
    if (!rule || rule->n_branches == 0)
        return true;
    uint32_t n = rs_rule_n_variables(rule);
    g_autofree RsBindingInfo *variables = g_new0(RsBindingInfo, n);
    for (uint32_t i = 0; i < n; i++)
        variables[i].variable = rs_rule_variable(rule, i + 1)->text;
    const char *unknown = rs_break_condition_find_unknown(self->condition, variables, n);
    if (unknown)
        g_set_error(error, RS_EVAL_ERROR, RS_EVAL_ERROR_UNDEFINED, _("rule %s has no variable %s"),
                    rule->name, unknown);
    return !unknown;
}

static bool set_breakpoint(RsSession *session, uint32_t id, const RsBreakpoint *spec,
                           GError **error)
{
    g_autoptr(RsBreak) self = break_new(id, spec, error);
    if (!self)
        return false;
    const RsBreak *old = break_at(session, index_of(session, id));
    bool same_target = old && old->spec.type == spec->type && old->spec.node == spec->node &&
                       g_str_equal(old->spec.text, self->spec.text);
    bool same_test = same_target && g_str_equal(old->spec.condition, self->spec.condition);
    if (!same_test && !check_variables(session, self, error))
        return false;
    bool has_pattern = spec->type == RS_BREAK_FACT_ADDED || spec->type == RS_BREAK_FACT_REMOVED;
    if (same_target) {
        copy_anchor(self, &old->anchor);
    } else if (has_pattern) {
        if (!rs_session_parse_term(session, self->spec.text, &self->variables, error))
            return false;
    } else if (rs_session_node(session, spec->node)) {
        g_autoptr(RsNetworkInfo) network = rs_session_network(session);
        self->anchor = rs_anchor_of(network, spec->node);
    } else if (spec->node != 0 || spec->type == RS_BREAK_NODE) {
        g_set_error(error, RS_EVAL_ERROR, RS_EVAL_ERROR_UNDEFINED, _("there is no node %u"),
                    spec->node);
        return false;
    }
    put(session, g_steal_pointer(&self));
    return true;
}

uint32_t rs_session_add_breakpoint(RsSession *session, const RsBreakpoint *breakpoint,
                                   GError **error)
{
    RS_SESSION_LOCK(session);
    uint32_t id = session->breakpoints->last_id + 1;
    return set_breakpoint(session, id, breakpoint, error) ? id : 0;
}

bool rs_session_change_breakpoint(RsSession *session, uint32_t id, const RsBreakpoint *breakpoint,
                                  GError **error)
{
    RS_SESSION_LOCK(session);
    return set_breakpoint(session, id, breakpoint, error);
}

void rs_session_remove_breakpoint(RsSession *session, uint32_t id)
{
    RS_SESSION_LOCK(session);
    unsigned index = index_of(session, id);
    if (break_at(session, index))
        g_ptr_array_remove_index(session->breakpoints->all, index);
}

/* Restarting */

static char **lines_of(const RsSession *session, const char *name)
{
    for (uint32_t n = 1; n <= rs_sources_count(session->sources); n++)
        if (g_str_equal(rs_sources_get(session->sources, n)->name, name))
            return g_strsplit(rs_sources_get(session->sources, n)->text, "\n", -1);
    return NULL;
}

/* Lines before and after an edit keep their place. Within it, the nearest with the same text does.
 */
static int follow_line(char **before, char **after, int line)
{
    int n_before = (int)g_strv_length(before);
    int n_after = (int)g_strv_length(after);
    int head = 0;
    while (head < MIN(n_before, n_after) && g_str_equal(before[head], after[head]))
        head++;
    if (line < head || line >= n_before)
        return line;
    int tail = 0;
    while (tail < MIN(n_before, n_after) - head &&
           g_str_equal(before[n_before - 1 - tail], after[n_after - 1 - tail]))
        tail++;
    if (line >= n_before - tail)
        return line + n_after - n_before;

    int best = -1;
    for (int i = head; i < n_after - tail; i++)
        if (g_str_equal(before[line], after[i]) && (best < 0 || ABS(i - line) < ABS(best - line)))
            best = i;
    return best >= 0 ? best : MIN(line, MAX(n_after - tail - 1, head));
}

void rs_session_copy_breakpoints(RsSession *session, RsSession *from)
{
    G_GNUC_UNUSED g_autoptr(RsTurn) other = rs_turn_take(&from->turn);
    RS_SESSION_LOCK(session);
    for (unsigned i = 0; break_at(from, i); i++) {
        const RsBreak *old = break_at(from, i);
        RsBreakpoint spec = old->spec;
        g_auto(GStrv) before = spec.type == RS_BREAK_LINE ? lines_of(from, spec.text) : NULL;
        g_auto(GStrv) after = before ? lines_of(session, spec.text) : NULL;
        if (after && spec.line > 0 && spec.line <= G_MAXINT)
            spec.line = (uint32_t)follow_line(before, after, (int)spec.line - 1) + 1;
        rs_breakpoints_adopt(session, old->id, &spec, &old->anchor, NULL);
    }
}

/* Stops */

static RsStep stop_of(const RsBreak *self, RsStep step, RsDirection direction)
{
    uint32_t first = MAX(self->spec.from_hit, 1);
    RsStep hit = rs_steps_find(self->hits, step, direction);
    if (self->spec.disabled || hit == 0 || self->hits->len < first)
        return 0;
    RsStep first_stop = rs_steps_at(self->hits, first - 1);
    return direction == RS_DIRECTION_FORWARD || hit >= first_stop ? MAX(hit, first_stop) : 0;
}

bool rs_breakpoints_search(RsSession *session, RsStep step, RsDirection direction, RsStep n_events)
{
    RsStep until = rs_session_last_step(session);
    if (direction == RS_DIRECTION_BACKWARD)
        until = MIN(until, step);
    bool done = true;
    for (unsigned i = 0; break_at(session, i); i++) {
        RsBreak *self = break_at(session, i);
        RsStep stop = direction == RS_DIRECTION_FORWARD ? stop_of(self, step, direction) : 0;
        if (stop)
            until = MIN(until, stop);
        if (self->spec.disabled || self->searched >= until)
            continue;
        rs_break_search(session, self, self->searched + MIN(n_events, until - self->searched));
        done &= self->searched == until;
    }
    return done;
}

RsStep rs_breakpoints_find(RsSession *session, RsStep step, RsDirection direction)
{
    while (!rs_breakpoints_search(session, step, direction, EVENTS_PER_LOOK))
        continue;
    RsStep nearest = 0;
    for (unsigned i = 0; break_at(session, i); i++)
        nearest =
            rs_step_nearer(nearest, stop_of(break_at(session, i), step, direction), direction);
    return nearest;
}

/* Listing */

static char *describe_node(const RsSession *session, const RsBreak *self)
{
    const RsNode *node = rs_session_node(session, self->spec.node);
    if (node)
        return rs_describe_node(node);
    if (!self->anchor.rule)
        return g_strdup(_("any node"));
    return g_strdup_printf(_("“%s” in rule %s"), self->anchor.label, self->anchor.rule);
}

static GString *describe(const RsSession *session, const RsBreak *self)
{
    static const char *const formats[] = {
        [RS_BREAK_RULE] = N_("rule %s fires"),
        [RS_BREAK_NODE] = N_("%s is visited"),
        [RS_BREAK_LINE] = N_("%s, line %u"),
        [RS_BREAK_FACT_ADDED] = N_("a fact like %s is added"),
        [RS_BREAK_FACT_REMOVED] = N_("a fact like %s is removed"),
        [RS_BREAK_FIRST_FULL] = N_("%s first takes the full path"),
        [RS_BREAK_ANY_FULL] = N_("%s takes the full path"),
        [RS_BREAK_TOKEN_COUNT] = N_("the token count of %s reaches %u"),
    };
    const RsBreakpoint *spec = &self->spec;
    bool on_line = spec->type == RS_BREAK_LINE;
    bool on_node = spec->type == RS_BREAK_NODE || spec->type >= RS_BREAK_FIRST_FULL;
    g_autofree char *subject = on_line ? g_filename_display_basename(spec->text) : NULL;
    if (!subject)
        subject = on_node ? describe_node(session, self) : g_strdup(spec->text);
    GString *text = g_string_new(NULL);
    g_string_printf(text, _(formats[spec->type]), subject, on_line ? spec->line : spec->count);
    if (self->condition)
        g_string_append_printf(text, _(", if %s"), spec->condition);
    if (spec->from_hit > 1)
        g_string_append_printf(text, _(", from hit %u on"), spec->from_hit);
    return text;
}

RsBreakpointsInfo *rs_session_breakpoints(RsSession *session, RsStep step)
{
    RS_SESSION_LOCK(session);
    step = MIN(step, rs_session_last_step(session));
    RsBreakpointsInfo *info = rs_info_new(RsBreakpointsInfo);
    info->n_breakpoints = session->breakpoints->all->len;
    RsBreakpointInfo *rows = rs_info_array(info, RsBreakpointInfo, info->n_breakpoints);
    gint64 deadline = g_get_monotonic_time() + COUNTING_TIME;
    for (unsigned i = 0; i < info->n_breakpoints; i++) {
        RsBreak *self = break_at(session, i);
        do
            rs_break_search(session, self, MIN(step, self->searched + EVENTS_PER_LOOK));
        while (self->searched < step && g_get_monotonic_time() < deadline);
        rows[i] = (RsBreakpointInfo){
            .id = self->id,
            .breakpoint = self->spec,
            .description = rs_info_take_string(info, describe(session, self)),
            .resolved = self->resolved,
            .place = rs_session_place(session, self->span),
            .hits = rs_steps_count(self->hits, step),
            .counting = self->searched < step,
            .stops_here = step != 0 && stop_of(self, step - 1, RS_DIRECTION_FORWARD) == step,
        };
        rows[i].breakpoint.text = rs_info_take(info, g_strdup(self->spec.text));
        rows[i].breakpoint.condition = rs_info_text(info, self->spec.condition);
    }
    info->breakpoints = rows;
    return info;
}
