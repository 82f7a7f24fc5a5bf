#include "cli.h"
#include "json.h"
#include "print.h"

#include "diagram/label.h"
#include "diagram/profile-tables.h"

#include <glib/gi18n.h>
#include <stdio.h>

#define SHOWN_NODES 30
#define SHOWN_ROWS 10

typedef struct {
    const RsProfileInfo *profile;
    /* Both are NULL without --compare. */
    const RsProfileInfo *dispatched;
    const RsProfileInfo *forced;
} Runs;

static GPtrArray *all_tables(const Runs *runs)
{
    GPtrArray *tables = g_ptr_array_new_with_free_func((GDestroyNotify)rs_table_free);
    g_ptr_array_add(tables, rs_table_of_nodes(runs->profile));
    g_ptr_array_add(tables, rs_table_of_rules(runs->profile));
    g_ptr_array_add(tables, rs_table_of_blame(runs->profile, 0));
    g_ptr_array_add(tables, rs_table_of_advice(runs->profile));
    g_ptr_array_add(tables, rs_table_of_programs(runs->profile));
    if (runs->forced != NULL) {
        g_ptr_array_add(tables, rs_table_of_comparison(runs->dispatched, runs->forced));
        g_ptr_array_add(tables, rs_table_of_compared_nodes(runs->dispatched, runs->forced));
    }
    return tables;
}

static void print_csv(const Runs *runs)
{
    g_autoptr(GPtrArray) tables = all_tables(runs);
    g_autoptr(GString) out = g_string_new(NULL);
    rs_tables_write_csv(tables, out);
    fputs(out->str, stdout);
}

static void set_paths(JsonObject *object, RsPathCounts counts)
{
    json_object_set_int_member(object, "semi", (gint64)counts.semi);
    json_object_set_int_member(object, "full", (gint64)counts.full);
}

static void set_totals(JsonObject *totals, const RsProfileInfo *profile)
{
    set_paths(cli_json_object(totals, "matches"), profile->matches);
    set_paths(cli_json_object(totals, "joins"), profile->joins);
    json_object_set_int_member(totals, "firings", (gint64)profile->total.of[RS_MEASURE_FIRINGS]);
}

static void print_json(const Runs *runs)
{
    g_autoptr(GPtrArray) tables = all_tables(runs);
    g_autoptr(JsonObject) root = json_object_new();
    set_totals(cli_json_object(root, "totals"), runs->profile);
    if (runs->forced != NULL)
        set_totals(cli_json_object(root, "forced_totals"), runs->forced);
    for (guint i = 0; i < tables->len; i++) {
        const RsTable *table = tables->pdata[i];
        rs_table_write_json(table, cli_json_array(root, table->key));
    }
    cli_json_print(root);
}

/* Takes the table. */
static void write_section(GString *out, RsTable *table, guint max_rows, guint n_kept)
{
    if (table->subjects->len > 0) {
        g_string_append_c(out, '\n');
        rs_table_write_text(table, max_rows, n_kept, out);
    }
    rs_table_free(table);
}

static void write_paragraph(GString *out, const char *indent, const char *text)
{
    guint columns = 0, lines = 0;
    g_autofree char *wrapped = rs_label_wrap(text, 92, 20, &columns, &lines);
    g_autoptr(GString) indented = g_string_new(wrapped);
    g_string_replace(indented, "\n", "\n  ", 0);
    g_string_append_printf(out, "%s%s\n", indent, indented->str);
}

static void write_advice(GString *out, const RsProfileInfo *profile)
{
    if (profile->n_advice > 0)
        g_string_append_printf(out, "\n%s\n", _("Advice"));
    for (guint i = 0; i < profile->n_advice; i++) {
        const RsAdviceInfo *advice = &profile->advice[i];
        g_autofree char *text =
            g_strconcat(advice->where, advice->where[0] != '\0' ? ": " : "", advice->text, NULL);
        write_paragraph(out, "- ", text);
        write_paragraph(out, "  ", advice->evidence);
    }
}

static void write_text(const Runs *runs, GString *out)
{
    const RsProfileInfo *profile = runs->profile;
    g_autofree char *matches = rs_describe_paths(profile->matches);
    g_autofree char *joins = rs_describe_paths(profile->joins);
    RsCountText firings = rs_count_text(profile->total.of[RS_MEASURE_FIRINGS]);
    g_autofree char *time = rs_label_time(profile->total.of[RS_MEASURE_TIME]);
    g_string_append_printf(out, _("Matches  %s\nJoins    %s\nFirings  %s\n"), matches, joins,
                           firings.text);
    if (profile->total.of[RS_MEASURE_TIME] > 0)
        g_string_append_printf(out, _("Time     %s in the network\n"), time);
    /* The semi and full columns stay even if they hold only zeros. */
    write_section(out, rs_table_of_nodes(profile), SHOWN_NODES, 5);
    write_section(out, rs_table_of_rules(profile), SHOWN_ROWS, 3);
    write_section(out, rs_table_of_blame(profile, 0), SHOWN_ROWS, G_MAXUINT);
    write_section(out, rs_table_of_programs(profile), SHOWN_ROWS, G_MAXUINT);
    if (runs->forced != NULL) {
        write_section(out, rs_table_of_comparison(runs->dispatched, runs->forced), SHOWN_ROWS,
                      G_MAXUINT);
        write_section(out, rs_table_of_compared_nodes(runs->dispatched, runs->forced), SHOWN_ROWS,
                      G_MAXUINT);
    }
    write_advice(out, profile);
}

int cli_profile(const CliOptions *options)
{
    if (options->json && options->csv)
        return cli_usage_error(_("choose one of --json and --csv"));
    if (options->compare && options->session.force_full)
        return cli_usage_error(
            _("--compare forces the full path itself: leave out --dispatch full"));
    RsSessionOptions session_options = options->session;
    session_options.replayable = options->compare;
    g_autoptr(RsSession) session = cli_open(options, &session_options);
    if (session == NULL)
        return CLI_EXIT_ERROR;
    rs_session_start_profiling(session);
    /* A run that ends in an error, at --limit or by Ctrl-C is as worth a profile as any. */
    int status = cli_finish(session, true);

    g_autoptr(RsProfileInfo) profile = rs_session_profile(session, NULL, NULL);
    g_autoptr(RsProfileInfo) dispatched = NULL;
    g_autoptr(RsProfileInfo) forced = NULL;
    if (options->compare && status == CLI_EXIT_INTERRUPTED)
        cli_error(_("an interrupted run cannot be compared: end it with --limit instead"));
    else if (options->compare)
        rs_session_compare(session, &dispatched, &forced, NULL);
    uint64_t firings = profile->total.of[RS_MEASURE_FIRINGS];
    if (forced != NULL && (dispatched->total.of[RS_MEASURE_FIRINGS] != firings ||
                           forced->total.of[RS_MEASURE_FIRINGS] != firings)) {
        status = cli_error(_("the run is too large to repeat in the memory that is left, so it "
                             "cannot be compared: end it with --limit"));
        g_clear_pointer(&forced, rs_info_unref);
    }
    Runs runs = {profile, dispatched, forced};
    if (options->json) {
        print_json(&runs);
    } else if (options->csv) {
        print_csv(&runs);
    } else {
        g_autoptr(GString) out = g_string_new(NULL);
        write_text(&runs, out);
        cli_printf("%s", out->str);
    }
    return status;
}
