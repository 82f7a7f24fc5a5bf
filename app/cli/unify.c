/* retescope-cli unify: the workbench, as text or JSON. */
#include "cli.h"
#include "json.h"
#include "print.h"

#include <glib/gi18n.h>
#include <retescope/debug/workbench.h>

static const RsMoveInfo *outcome_of(const RsWorkbenchInfo *result)
{
    return &result->recording->moves[result->recording->outcome];
}

static void print_text(const RsWorkbenchInfo *result, bool steps)
{
    cli_printf("%s\n", result->unifies ? result->term : _("The terms do not unify."));
    if (!result->unifies)
        cli_printf("%s\n", result->reason);
    for (uint32_t i = 0; i < result->n_variables; i++) {
        const RsSubstitutionInfo *variable = &result->variables[i];
        if (variable->value)
            cli_printf("%s = %s  ; %s\n", variable->variable, variable->value,
                       rs_variable_side_label(variable->side));
    }
    for (uint32_t i = 0; result->unifies && i < outcome_of(result)->n_constraints; i++)
        cli_printf("%s  ; %s\n", outcome_of(result)->constraints[i], _("still waiting"));
    if (!steps)
        return;
    cli_printf("\n");
    for (uint32_t i = 0; i < result->recording->n_moves; i++)
        cli_printf("%3u. %s\n", i + 1, result->recording->moves[i].sentence);
    cli_printf("\n%s\n", result->remark);
}

static void add_steps(JsonArray *steps, const RsRecordingInfo *recording)
{
    for (uint32_t i = 0; i < recording->n_moves; i++) {
        JsonObject *step = cli_json_element(steps);
        cli_json_text(step, "kind", recording->moves[i].kind);
        cli_json_text(step, "text", recording->moves[i].sentence);
    }
}

static void print_json(const RsWorkbenchInfo *result, bool steps)
{
    const RsMoveInfo *outcome = outcome_of(result);
    g_autoptr(JsonObject) root = json_object_new();
    json_object_set_boolean_member(root, "unifies", result->unifies);
    cli_json_text(root, "term", result->unifies ? result->term : NULL);
    JsonArray *bindings = cli_json_array(root, "bindings");
    JsonArray *unbound = cli_json_array(root, "unbound");
    for (uint32_t i = 0; i < result->n_variables; i++) {
        const RsSubstitutionInfo *variable = &result->variables[i];
        JsonObject *object = cli_json_element(variable->value ? bindings : unbound);
        cli_json_text(object, "variable", variable->variable);
        cli_json_text(object, "side", rs_variable_side_name(variable->side));
        if (variable->value)
            cli_json_text(object, "value", variable->value);
    }
    JsonArray *constraints = cli_json_array(root, "constraints");
    for (uint32_t i = 0; result->unifies && i < outcome->n_constraints; i++)
        json_array_add_string_element(constraints, outcome->constraints[i]);
    cli_json_text(root, "reason", result->unifies ? NULL : result->reason);
    JsonArray *clash = cli_json_array(root, "clash");
    if (*outcome->view.clash_left) {
        json_array_add_string_element(clash, outcome->view.clash_left);
        json_array_add_string_element(clash, outcome->view.clash_right);
    }
    json_object_set_boolean_member(root, "cyclic", result->cyclic);
    json_object_set_boolean_member(root, "cheap", result->recording->cheap);
    json_object_set_boolean_member(root, "semi", result->semi);
    if (steps)
        add_steps(cli_json_array(root, "steps"), result->recording);
    cli_json_print(root);
}

int cli_unify(const CliOptions *options)
{
    static const char *const complaints[] = {
        [RS_WORKBENCH_ERROR_LEFT] = N_("in the first term: %s"),
        [RS_WORKBENCH_ERROR_RIGHT] = N_("in the second term: %s"),
        [RS_WORKBENCH_ERROR_WHERE] = N_("in --where: %s"),
    };
    if (g_strcmp0(options->session.language, "clips") == 0)
        return cli_usage_error(_("unify reads Joshua's terms, since CLIPS does not unify"));
    const RsWorkbenchInput input = {options->operands[0], options->operands[1],    options->where,
                                    options->apart,       options->session.occurs, true};
    g_autoptr(GError) error = NULL;
    g_autoptr(RsWorkbenchInfo) result = rs_workbench_run(&input, &error);
    if (!result)
        return cli_error(_(complaints[error->code]), error->message);
    (options->json ? print_json : print_text)(result, options->steps);
    return result->unifies ? CLI_EXIT_OK : CLI_EXIT_ERROR;
}
