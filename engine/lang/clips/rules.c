/* defrule: its declarations, and the joining of its two sides. */
#include "config.h"

#include "lang/clips/conditions.h"
#include "lang/clips/definitions.h"

#include <glib/gi18n-lib.h>

#define MAX_SALIENCE 10000

static RsValue run_salience(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue value = rs_eval(self->operands[0], machine, frame);
    if (value == RS_NONE || (rs_is_fixnum(value) && ABS(rs_fixnum_value(value)) <= MAX_SALIENCE))
        return value;
    return rs_fail_at(machine, self->span, RS_EVAL_ERROR_TYPE,
                      _("a salience must be an integer from %d to %d"), -MAX_SALIENCE,
                      MAX_SALIENCE);
}

static bool parse_salience(RsClipsLhs *lhs, const RsClipsForm *form)
{
    RsRule *rule = lhs->rule;
    RsSpan span = form->token.span;
    g_auto(RsClipsScope) scope = rs_clips_scope(lhs->clips, lhs->owner);
    rs_clips_declare_bound(&scope, form, 1);
    RsExpr *expr = rs_clips_compile(&scope, form);
    expr = rs_expr_special(scope.code, span, run_salience, RS_NONE, &expr, 1);
    const RsFunction *function = rs_clips_finish(&scope, 0, expr);
    RsValue value = function != NULL ? rs_call(lhs->clips->machine, function, NULL, 0) : RS_NONE;
    if (value == RS_NONE)
        return false;
    rule->salience = (double)rs_fixnum_value(value);
    if (form->token.kind != RS_CLIPS_CONSTANT) {
        rs_rule_keep(rule, rs_value(function));
        rule->salience_code = (RsRuleCode){function, NULL, rs_clips_rule_text(rule, form, 1), span};
    }
    return true;
}

static bool parse_declarations(RsClipsLhs *lhs, const RsClipsForm *declare)
{
    static const char *const usage =
        N_("expected (salience NUMBER) or (auto-focus TRUE), once each");
    bool has_salience = false;
    bool has_focus = false;
    if (declare->n < 2)
        return rs_clips_reject(lhs->clips, declare, "%s", _(usage));
    for (uint32_t i = 1; i < declare->n; i++) {
        const RsClipsForm *item = &declare->items[i];
        const RsClipsForm *value = item->n == 2 ? &item->items[1] : NULL;
        if (value != NULL && !has_salience && rs_clips_head_is(item, "salience")) {
            has_salience = true;
            if (!parse_salience(lhs, value))
                return false;
        } else if (value != NULL && !has_focus && rs_clips_head_is(item, "auto-focus") &&
                   (rs_clips_is_word(value, "TRUE") || rs_clips_is_word(value, "FALSE"))) {
            has_focus = true;
            lhs->rule->auto_focus = rs_clips_is_word(value, "TRUE");
        } else {
            return rs_clips_reject(lhs->clips, item, "%s", _(usage));
        }
    }
    return true;
}

static bool parse_rule(RsClipsLhs *lhs, const RsClipsDefinition *definition)
{
    const RsClipsForm *items = definition->items;
    uint32_t arrow = 0;
    while (arrow < definition->n && !rs_clips_is_word(&items[arrow], "=>"))
        arrow++;
    uint32_t first = arrow > 0 && rs_clips_head_is(items, "declare");
    if ((first > 0 && !parse_declarations(lhs, items)) ||
        !rs_clips_parse_conditions(lhs, items + first, arrow - first, &lhs->rule->condition))
        return false;
    if (arrow == definition->n)
        return rs_clips_reject(lhs->clips, &definition->form->items[1],
                               _("the rule has no => between its conditions and its actions"));
    return rs_clips_compile_rule_code(lhs, items + arrow + 1, definition->n - arrow - 1, true,
                                      &lhs->rule->body);
}

bool rs_clips_define_rule(RsClips *clips, const RsClipsDefinition *definition)
{
    const char *name = rs_clips_text(definition->name);
    RsClipsRule *old = rs_clips_find_in(clips->module, RS_CLIPS_DEFRULE, definition->name);
    if (old != NULL && !rs_clips_undefine(clips, &old->construct))
        return rs_clips_reject(clips, &definition->form->items[1],
                               _("defrule %s cannot be redefined while it is firing"), name);
    if (clips->machine->unwind != RS_UNWIND_NONE)
        return false;

    RsClipsRule *construct =
        rs_clips_begin_definition(clips, definition, RS_CLIPS_DEFRULE, sizeof *construct);
    g_autoptr(RsRule) rule = rs_rule_new(clips->heap, name, definition->form->token.span);
    rule->module = clips->module->agenda;
    rule->data = construct;
    RsClipsLhs lhs = {clips, rule, &construct->construct,
                      g_array_new(FALSE, FALSE, sizeof(RsClipsBinding))};
    bool parsed = parse_rule(&lhs, definition);
    g_array_unref(lhs.bindings);
    if (!parsed || clips->only_checks)
        return parsed;

    bool added = false;
    construct->rule = g_steal_pointer(&rule);
    bool matched = rs_engine_add_rule(clips->engine, construct->rule, NULL, &added);
    if (added)
        rs_clips_construct_add(&construct->construct);
    return matched;
}
