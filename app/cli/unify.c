/* retescope-cli unify: the workbench, as text or JSON. */
#include "cli.h"

#include <glib/gi18n.h>
#include <json-glib/json-glib.h>
#include <retescope/debug/workbench.h>
#include <stdio.h>

static const RsMoveInfo *outcome_of(const RsWorkbenchInfo *result)
{
    return &result->recording->moves[result->recording->outcome];
}

static void print_text(const RsWorkbenchInfo *result, bool steps)
{
    printf("%s\n", result->unifies ? result->term : _("The terms do not unify."));
    if (!result->unifies)
        printf("%s\n", result->reason);
    for (uint32_t i = 0; i < result->n_variables; i++) {
        const RsSubstitutionInfo *variable = &result->variables[i];
        if (variable->value)
            printf("%s = %s  ; %s\n", variable->variable, variable->value,
                   rs_variable_side_label(variable->side));
    }
    for (uint32_t i = 0; result->unifies && i < outcome_of(result)->n_constraints; i++)
        printf("%s  ; %s\n", outcome_of(result)->constraints[i], _("still waiting"));
    if (!steps)
        return;
    printf("\n");
    for (uint32_t i = 0; i < result->recording->n_moves; i++)
        printf("%3u. %s\n", i + 1, result->recording->moves[i].sentence);
    printf("\n%s\n", result->remark);
}

/* A NULL value is JSON's null. */
static void set_text(JsonObject *object, const char *key, const char *value)
{
    if (value)
        json_object_set_string_member(object, key, value);
    else
        json_object_set_null_member(object, key);
}

static JsonArray *add_array(JsonObject *object, const char *key)
{
    JsonArray *array = json_array_new();
    json_object_set_array_member(object, key, array);
    return array;
}

static JsonObject *add_object(JsonArray *array)
{
    JsonObject *object = json_object_new();
    json_array_add_object_element(array, object);
    return object;
}

static void add_steps(JsonArray *steps, const RsRecordingInfo *recording)
{
    for (uint32_t i = 0; i < recording->n_moves; i++) {
        JsonObject *step = add_object(steps);
        set_text(step, "kind", recording->moves[i].kind);
        set_text(step, "text", recording->moves[i].sentence);
    }
}

static void print_json(const RsWorkbenchInfo *result, bool steps)
{
    const RsMoveInfo *outcome = outcome_of(result);
    g_autoptr(JsonObject) root = json_object_new();
    json_object_set_boolean_member(root, "unifies", result->unifies);
    set_text(root, "term", result->unifies ? result->term : NULL);
    JsonArray *bindings = add_array(root, "bindings");
    JsonArray *unbound = add_array(root, "unbound");
    for (uint32_t i = 0; i < result->n_variables; i++) {
        const RsSubstitutionInfo *variable = &result->variables[i];
        JsonObject *object = add_object(variable->value ? bindings : unbound);
        set_text(object, "variable", variable->variable);
        set_text(object, "side", rs_variable_side_name(variable->side));
        if (variable->value)
            set_text(object, "value", variable->value);
    }
    JsonArray *constraints = add_array(root, "constraints");
    for (uint32_t i = 0; result->unifies && i < outcome->n_constraints; i++)
        json_array_add_string_element(constraints, outcome->constraints[i]);
    set_text(root, "reason", result->unifies ? NULL : result->reason);
    JsonArray *clash = add_array(root, "clash");
    if (*outcome->view.clash_left) {
        json_array_add_string_element(clash, outcome->view.clash_left);
        json_array_add_string_element(clash, outcome->view.clash_right);
    }
    json_object_set_boolean_member(root, "cyclic", result->cyclic);
    json_object_set_boolean_member(root, "cheap", result->recording->cheap);
    json_object_set_boolean_member(root, "semi", result->semi);
    if (steps)
        add_steps(add_array(root, "steps"), result->recording);

    g_autoptr(JsonNode) node = json_node_init_object(json_node_alloc(), root);
    g_autofree char *text = json_to_string(node, true);
    puts(text);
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
