/* Loading Graphviz, Pango and json-glib takes longer than many programs take to run. So the command
 * line is built twice: retescope-tools has every subcommand, and retescope-cli has this file in
 * place of those that need such libraries. */
#include "config.h"

#include "cli.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <unistd.h>

/* Beside this program in a build folder, else where it is installed, even if that has moved. */
static const char *const folders[] = {".", RS_LIBEXECDIR_FROM_BIN, RS_LIBEXECDIR};

static int hand_over(const CliOptions *options)
{
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *here = g_path_get_dirname(self != NULL ? self : RS_LIBEXECDIR "/");
    for (size_t i = 0; i < G_N_ELEMENTS(folders); i++) {
        g_autofree char *folder = g_canonicalize_filename(folders[i], here);
        g_autofree char *tools = g_build_filename(folder, "retescope-tools", NULL);
        execv(tools, options->argv);
    }
    return cli_error(_("cannot start %s: %s"), RS_LIBEXECDIR "/retescope-tools", g_strerror(errno));
}

int cli_profile(const CliOptions *options)
{
    return hand_over(options);
}

int cli_graph(const CliOptions *options)
{
    return hand_over(options);
}

int cli_why(const CliOptions *options)
{
    return hand_over(options);
}

int cli_why_not(const CliOptions *options)
{
    return hand_over(options);
}

int cli_unify(const CliOptions *options)
{
    return hand_over(options);
}
