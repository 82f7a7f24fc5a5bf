/* retescope-cli: finds the subcommand, and hands it its options. */
#include "config.h"

#include "options.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <locale.h>
#include <stdio.h>

static const CliCommand commands[] = {
    {"run", "FILE...", N_("Run a program, and print what it prints"), 1, G_MAXUINT, "history trace",
     cli_run},
    {"profile", "FILE...", N_("Count the work of each node, on the semi and the full path"), 1,
     G_MAXUINT, "json csv compare", cli_profile},
    {"graph", "FILE... -o OUT", N_("Draw the network"), 1, G_MAXUINT, "output rule heat measure",
     cli_graph},
    {"why", "FILE... --fact TERM", N_("Explain how a fact came to be, or what removed it"), 1,
     G_MAXUINT, "fact json", cli_why},
    {"why-not", "FILE... --rule NAME", N_("Explain why a rule does not fire"), 1, G_MAXUINT,
     "rule json", cli_why_not},
    {"unify", "TERM TERM", N_("Unify two terms"), 2, 2, "apart where steps json", cli_unify},
};

static void complain(const char *format, va_list arguments)
{
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    fprintf(stderr, "retescope-cli: %s\n", message);
}

int cli_usage_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    complain(format, arguments);
    va_end(arguments);
    fputs(_("Try \"retescope-cli --help\".\n"), stderr);
    return CLI_EXIT_USAGE;
}

int cli_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    complain(format, arguments);
    va_end(arguments);
    return CLI_EXIT_ERROR;
}

static void print_help(FILE *stream)
{
    fputs(_("Usage: retescope-cli COMMAND [OPTION...]\n\n"
            "Runs and examines Joshua and CLIPS programs.\n\nCommands:\n"),
          stream);
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        fprintf(stream, "  %-8s%-21s%s\n", commands[i].name, commands[i].operands,
                _(commands[i].summary));
    fputs(_("\n\"retescope-cli COMMAND --help\" lists a command's options.\n"), stream);
}

/* The first argument that is neither a flag nor a flag's value; or argc. */
static int find_command_word(int argc, char **argv)
{
    int i = 1;
    while (i < argc && argv[i][0] == '-')
        i += cli_flag_takes_value(argv[i]) ? 2 : 1;
    return MIN(i, argc);
}

static int run_command(const CliCommand *command, char **argv, int word)
{
    g_autoptr(GPtrArray) arguments = g_ptr_array_new();
    for (int i = 0; argv[i]; i++)
        if (i != word)
            g_ptr_array_add(arguments, argv[i]);
    g_ptr_array_add(arguments, NULL);

    g_auto(CliOptions) options = {.argv = argv};
    g_autoptr(GError) error = NULL;
    if (!cli_options_parse(&options, command, (char **)arguments->pdata, &error))
        return cli_usage_error("%s", error->message);
    return command->run(&options);
}

static int dispatch(int argc, char **argv)
{
    const char *const *arguments = (const char *const *)argv;
    if (g_strv_contains(arguments, "--version")) {
        puts("retescope-cli " RS_VERSION);
        return CLI_EXIT_OK;
    }
    int word = find_command_word(argc, argv);
    if (word == argc) {
        bool asked = g_strv_contains(arguments, "--help") || g_strv_contains(arguments, "-h");
        print_help(asked ? stdout : stderr);
        return asked ? CLI_EXIT_OK : CLI_EXIT_USAGE;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        if (g_str_equal(argv[word], commands[i].name))
            return run_command(&commands[i], argv, word);
    if (g_file_test(argv[word], G_FILE_TEST_IS_REGULAR))
        return cli_usage_error(_("a command comes before the file, as in: retescope-cli run %s"),
                               argv[word]);
    return cli_usage_error(_("there is no command \"%s\""), argv[word]);
}

int main(int argc, char **argv)
{
    /* Programs read and print numbers the same way everywhere. */
    setlocale(LC_ALL, "");
    setlocale(LC_NUMERIC, "C");
    bindtextdomain(GETTEXT_PACKAGE, RS_LOCALEDIR);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);

    int status = dispatch(argc, argv);
    if (fflush(stdout) != 0 || ferror(stdout))
        status = cli_error(_("cannot write the output: %s"), g_strerror(errno));
    cli_end_if_terminated();
    return status;
}
