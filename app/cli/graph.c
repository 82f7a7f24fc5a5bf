#include "cli.h"

#include "diagram/export.h"

#include <glib/gi18n.h>

#define PAGE_ASPECT 1.5
/* A file can be larger than a pane, and so hold a larger graph before rows are clearer. */
#define MAX_GRAPH_NODES 150

static int draw(const CliOptions *options, RsSession *session, RsMeasure measure)
{
    g_autoptr(RsNetworkInfo) network = rs_session_network(session);
    g_autoptr(GArray) focus = g_array_new(FALSE, FALSE, sizeof(RsRuleId));
    RsSceneOptions view = {.step = RS_END_OF_RUN, .focus = focus, .aspect = PAGE_ASPECT};
    RsRuleId rule = options->rule != NULL ? rs_network_info_find_rule(network, options->rule) : 0;
    if (options->rule != NULL && rule == 0)
        return cli_error(_("there is no rule named \"%s\""), options->rule);
    if (rule != 0 && network->rules[rule].backward)
        return cli_error(_("\"%s\" is a backward rule, and has no nodes"), options->rule);
    if (rule != 0 && !rs_rule_is_drawn(&network->rules[rule], view.step))
        return cli_error(_("\"%s\" was removed before the end of the run"), options->rule);
    if (rule != 0)
        g_array_append_val(focus, rule);
    else if (rs_count_drawn_nodes(network, view.step) > MAX_GRAPH_NODES)
        view.arrangement = RS_ARRANGE_ROWS;
    if (rs_format_of_path(options->output) == RS_FORMAT_DOT)
        view = (RsSceneOptions){.step = view.step, .focus = focus, .unplaced = TRUE};

    g_auto(RsOverlay) overlay = {.measure = measure};
    rs_overlay_show_live(&overlay, session);
    if (options->heat)
        overlay.heat = rs_session_profile(session, NULL, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(RsScene) scene = rs_scene_new(network, &view, NULL, &error);
    if (scene == NULL)
        return cli_error("%s", error->message);
    if (scene->items->len == 0)
        cli_error(_("the picture is empty: the run ended with no forward rule to draw"));
    RsPainting painting = {scene, &overlay, rs_palette_get(FALSE), 1};
    if (!rs_export_picture(&painting, scene->bounds, options->output, &error))
        return cli_error(_("cannot write %s: %s"), options->output, error->message);
    return CLI_EXIT_OK;
}

static int unknown_measure(const char *key)
{
    g_autoptr(GString) keys = g_string_new(NULL);
    for (RsMeasure measure = 0; measure < RS_N_MEASURES; measure++)
        g_string_append_printf(keys, "%s%s", measure > 0 ? "|" : "",
                               rs_measure_names(measure)->key);
    return cli_usage_error(_("--measure takes %s, not \"%s\""), keys->str, key);
}

int cli_graph(const CliOptions *options)
{
    RsMeasure measure = RS_MEASURE_SEMI;
    if (options->output == NULL || rs_format_of_path(options->output) == RS_FORMAT_UNKNOWN)
        return cli_usage_error(
            _("graph needs -o and a name that ends in .dot, .svg, .pdf or .png"));
    if (options->measure != NULL && !options->heat)
        return cli_usage_error(_("--measure goes with --heat"));
    if (options->measure != NULL && !rs_measure_from_key(options->measure, &measure))
        return unknown_measure(options->measure);
    g_autoptr(RsSession) session = cli_open(options, &options->session);
    if (session == NULL)
        return CLI_EXIT_ERROR;
    if (measure == RS_MEASURE_TIME)
        rs_session_start_profiling(session);
    int status = cli_finish(session, true);
    int drawn = draw(options, session, options->measure ? measure : rs_telling_measure(session));
    return drawn != CLI_EXIT_OK ? drawn : status;
}
