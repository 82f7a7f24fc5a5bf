/* retescope-cli why-not: how far a rule's conditions get at the end of a run. */
#include "explain.h"
#include "print.h"

#include <glib/gi18n.h>

static void print_findings(const RsFindingInfo *findings, uint32_t n)
{
    for (uint32_t i = 0; i < n; i++)
        cli_printf(findings[i].step ? _("%s (step %u)\n") : "%s\n", findings[i].text,
                   findings[i].step);
}

static void print_branch(RsSession *session, const RsBranchInfo *branch)
{
    cli_printf("%6s %8s %8s  %s\n", "", _("facts"), _("survive"), _("condition"));
    for (uint32_t i = 0; i < branch->n_conditions; i++) {
        const RsSurvivalInfo *condition = &branch->conditions[i];
        g_autofree char *place = cli_place_text(session, condition->place);
        g_autofree char *facts = g_strdup_printf("%" G_GUINT64_FORMAT, condition->facts);
        cli_printf("%2s %3u %8s %8" G_GUINT64_FORMAT "  %*s%s",
                   (int)i == branch->first_failing ? "=>" : "", i + 1,
                   condition->has_pattern ? facts : "", condition->survivors,
                   2 * (int)condition->depth, "", condition->text);
        cli_printf(place ? "  ; %s\n" : "\n", place);
    }
    if (branch->n_findings > 0)
        putchar('\n');
    print_findings(branch->findings, branch->n_findings);
}

static void print_text(RsSession *session, const RsWhyNotInfo *info)
{
    g_autofree char *place = cli_place_text(session, info->place);
    g_autofree char *times = g_strdup_printf("%" G_GUINT64_FORMAT, info->firings);
    cli_printf(place ? _("Rule %s (%s) ") : _("Rule %s "), info->name, place);
    if (info->firings == 0)
        puts(_("has not fired."));
    else
        cli_printf(ngettext("has fired %s time.\n", "has fired %s times.\n", info->firings), times);
    print_findings(info->findings, info->n_findings);
    for (uint32_t i = 0; i < info->n_branches; i++) {
        if (info->branches[i].n_conditions == 0)
            continue;
        putchar('\n');
        if (info->n_branches > 1)
            cli_printf(_("Alternative %u of %u\n"), i + 1, info->n_branches);
        print_branch(session, &info->branches[i]);
    }
}

static void add_findings(JsonObject *owner, RsSession *session, const RsFindingInfo *findings,
                         uint32_t n)
{
    g_autoptr(RsNetworkInfo) network = rs_session_network(session);
    JsonArray *array = cli_json_array(owner, "findings");
    for (const RsFindingInfo *finding = findings; finding && finding < findings + n; finding++) {
        g_autoptr(RsFactInfo) fact = rs_session_fact(session, finding->fact, finding->fact);
        JsonObject *object = cli_json_element(array);
        cli_json_text(object, "type", rs_finding_type_name(finding->type));
        cli_json_text(object, "text", finding->text);
        cli_json_number(object, "step", finding->step);
        cli_json_text(object, "fact", fact ? fact->text : NULL);
        cli_json_text(object, "rule", finding->rule ? network->rules[finding->rule].name : NULL);
        cli_json_text(object, "field", *finding->field ? finding->field : NULL);
        cli_json_text(object, "wanted", *finding->wanted ? finding->wanted : NULL);
        cli_json_text(object, "found", *finding->found ? finding->found : NULL);
    }
}

static void add_branch(JsonObject *object, RsSession *session, const RsBranchInfo *branch)
{
    JsonArray *conditions = cli_json_array(object, "conditions");
    for (uint32_t i = 0; i < branch->n_conditions; i++) {
        const RsSurvivalInfo *condition = &branch->conditions[i];
        JsonObject *element = cli_json_element(conditions);
        cli_json_text(element, "text", condition->text);
        cli_json_place(element, session, condition->place);
        json_object_set_int_member(element, "depth", condition->depth);
        if (condition->has_pattern)
            json_object_set_int_member(element, "facts", (gint64)condition->facts);
        else
            json_object_set_null_member(element, "facts");
        json_object_set_int_member(element, "survivors", (gint64)condition->survivors);
    }
    cli_json_number(object, "first_failing", (uint32_t)(branch->first_failing + 1));
    add_findings(object, session, branch->findings, branch->n_findings);
}

static void print_json(RsSession *session, const RsWhyNotInfo *info)
{
    g_autoptr(JsonObject) root = json_object_new();
    cli_json_text(root, "rule", info->name);
    cli_json_place(root, session, info->place);
    json_object_set_int_member(root, "firings", (gint64)info->firings);
    add_findings(root, session, info->findings, info->n_findings);
    JsonArray *branches = cli_json_array(root, "alternatives");
    for (uint32_t i = 0; i < info->n_branches; i++)
        add_branch(cli_json_element(branches), session, &info->branches[i]);
    cli_json_print(root);
}

static int answer(const CliOptions *options, RsSession *session, RsStep step)
{
    g_autoptr(RsNetworkInfo) network = rs_session_network(session);
    g_autoptr(RsWhyNotInfo) info =
        rs_session_why_not(session, rs_network_info_find_rule(network, options->rule), step);
    if (!info)
        return cli_error(_("there is no rule named %s"), options->rule);
    (options->json ? print_json : print_text)(session, info);
    return CLI_EXIT_OK;
}

int cli_why_not(const CliOptions *options)
{
    return options->rule ? cli_explain(options, answer)
                         : cli_usage_error(_("why-not needs --rule NAME"));
}
