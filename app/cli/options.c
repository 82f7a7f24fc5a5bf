#include "options.h"

#include <glib/gi18n.h>
#include <stddef.h>
#include <string.h>

typedef struct {
    const char *name;
    char letter;
    size_t offset;
    const char *value; /* NULL for a switch */
    const char *description;
} OwnFlag;

static const OwnFlag own_flags[] = {
    {"history", 0, offsetof(CliOptions, history), NULL,
     N_("Record every step, as the window does")},
    {"trace", 0, offsetof(CliOptions, trace), "firings|nodes|unification",
     N_("Narrate the run on standard error")},
    {"output", 'o', offsetof(CliOptions, output), "OUT.(dot|svg|pdf|png)", N_("The file to write")},
    {"rule", 0, offsetof(CliOptions, rule), "NAME", N_("The rule to look at")},
    {"fact", 0, offsetof(CliOptions, fact), "TERM", N_("The fact to explain")},
    {"json", 0, offsetof(CliOptions, json), NULL, N_("Print JSON")},
    {"csv", 0, offsetof(CliOptions, csv), NULL, N_("Print CSV")},
    {"compare", 0, offsetof(CliOptions, compare), NULL,
     N_("Run again with the full path forced, and show both")},
    {"heat", 0, offsetof(CliOptions, heat), NULL, N_("Colour the nodes by the work they did")},
    {"measure", 0, offsetof(CliOptions, measure), "NAME",
     N_("What the heat shows: a column of profile --csv")},
    {"apart", 0, offsetof(CliOptions, apart), NULL, N_("Give each term its own variables")},
    {"steps", 0, offsetof(CliOptions, steps), NULL, N_("Print each step of the unifier")},
    {"where", 0, offsetof(CliOptions, where), "GOALS", N_("Constrain the variables first")},
};

/* The position of `value` among the choices that the help shows, as in "auto|full". */
static bool parse_choice(const char *choices, const char *value, unsigned *choice)
{
    g_auto(GStrv) names = g_strsplit(choices, "|", -1);
    for (*choice = 0; names[*choice]; ++*choice)
        if (g_ascii_strcasecmp(names[*choice], value) == 0)
            return true;
    return false;
}

static void set_dispatch(RsSessionOptions *options, const char *text, uint64_t choice)
{
    options->force_full = choice == 1;
}

static void set_occurs(RsSessionOptions *options, const char *text, uint64_t choice)
{
    options->occurs = (RsOccurs)choice;
}

static void set_language(RsSessionOptions *options, const char *text, uint64_t choice)
{
    options->language = choice == 0 ? "joshua" : "clips";
}

static void set_clips_version(RsSessionOptions *options, const char *text, uint64_t choice)
{
    options->clips_630 = choice == 1;
}

static void set_encoding(RsSessionOptions *options, const char *text, uint64_t number)
{
    options->encoding = g_intern_string(text);
}

static void set_limit(RsSessionOptions *options, const char *text, uint64_t number)
{
    options->limit = number;
}

static void set_seed(RsSessionOptions *options, const char *text, uint64_t number)
{
    options->has_seed = true;
    options->seed = (uint32_t)number;
}

static void set_allow_system(RsSessionOptions *options, const char *text, uint64_t number)
{
    options->allow_system = true;
}

typedef struct {
    const char *name;
    const char *value; /* choices between bars, a placeholder, or NULL for a switch */
    uint64_t min;      /* with max, the range of a number */
    uint64_t max;
    void (*set)(RsSessionOptions *options, const char *text, uint64_t number);
    const char *description;
} SharedFlag;

static const SharedFlag shared_flags[] = {
    {"dispatch", "auto|full", 0, 0, set_dispatch,
     N_("Choose each node's path, or force the full one")},
    {"occurs", "check|deferred|off", 0, 0, set_occurs, N_("When the unifier looks for cycles")},
    {"language", "joshua|clips", 0, 0, set_language, N_("The language, if the file does not say")},
    {"clips-version", "6.4|6.30", 0, 0, set_clips_version, N_("The CLIPS to behave as")},
    {"encoding", "NAME", 0, 0, set_encoding, N_("The encoding of the files, such as KOI8-R")},
    {"limit", "FIRINGS", 1, G_MAXINT64, set_limit,
     N_("Stop after so many firings, and name any loop")},
    {"seed", "N", 0, G_MAXUINT32, set_seed, N_("Seed the random numbers")},
    {"allow-system", NULL, 0, 0, set_allow_system,
     N_("Let the program start commands, and change files outside the working folder")},
};

static const SharedFlag *find_shared_flag(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(shared_flags); i++)
        if (g_str_equal(name, shared_flags[i].name))
            return &shared_flags[i];
    return NULL;
}

static gboolean parse_shared_flag(const char *name, const char *text, void *data, GError **error)
{
    const SharedFlag *flag = find_shared_flag(name + strlen("--"));
    guint64 number = 0;
    if (flag->max > 0) {
        if (!g_ascii_string_to_unsigned(text, 10, flag->min, flag->max, &number, NULL)) {
            g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
                        _("%s takes a whole number from %llu to %llu, not \"%s\""), name,
                        (unsigned long long)flag->min, (unsigned long long)flag->max, text);
            return FALSE;
        }
    } else if (flag->value && strchr(flag->value, '|')) {
        unsigned choice = 0;
        if (!parse_choice(flag->value, text, &choice)) {
            g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
                        _("%s takes %s, not \"%s\""), name, flag->value, text);
            return FALSE;
        }
        number = choice;
    }
    flag->set(data, text, number);
    return TRUE;
}

bool cli_flag_takes_value(const char *argument)
{
    if (!g_str_has_prefix(argument, "--"))
        return g_str_equal(argument, "-o");
    const char *name = argument + strlen("--");
    for (size_t i = 0; i < G_N_ELEMENTS(own_flags); i++)
        if (g_str_equal(name, own_flags[i].name))
            return own_flags[i].value != NULL;
    const SharedFlag *flag = find_shared_flag(name);
    return flag && flag->value;
}

static GOptionGroup *option_group(CliOptions *options, const CliCommand *command)
{
    GOptionGroup *group = g_option_group_new("", "", "", &options->session, NULL);
    g_auto(GStrv) wanted = g_strsplit(command->flags, " ", -1);
    for (size_t i = 0; i < G_N_ELEMENTS(own_flags); i++) {
        const OwnFlag *flag = &own_flags[i];
        /* Values are taken as file names, which GLib passes on as they are in any locale. */
        GOptionEntry entry[] = {{flag->name, flag->letter, 0,
                                 flag->value ? G_OPTION_ARG_FILENAME : G_OPTION_ARG_NONE,
                                 (char *)options + flag->offset, _(flag->description), flag->value},
                                G_OPTION_ENTRY_NULL};
        if (g_strv_contains((const char *const *)wanted, flag->name))
            g_option_group_add_entries(group, entry);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(shared_flags); i++) {
        const SharedFlag *flag = &shared_flags[i];
        GOptionEntry entry[] = {{flag->name, 0, flag->value ? 0 : G_OPTION_FLAG_NO_ARG,
                                 G_OPTION_ARG_CALLBACK, (void *)parse_shared_flag,
                                 _(flag->description), flag->value},
                                G_OPTION_ENTRY_NULL};
        g_option_group_add_entries(group, entry);
    }
    GOptionEntry rest[] = {{G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY,
                            (void *)&options->operands, NULL, command->operands},
                           G_OPTION_ENTRY_NULL};
    g_option_group_add_entries(group, rest);
    return group;
}

bool cli_options_parse(CliOptions *options, const CliCommand *command, char **arguments,
                       GError **error)
{
    g_autofree char *name = g_strconcat("retescope-cli ", command->name, NULL);
    g_set_prgname(name);
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_summary(context, _(command->summary));
    g_option_context_set_main_group(context, option_group(options, command));
    g_auto(GStrv) copy = g_strdupv(arguments);
    if (!g_option_context_parse_strv(context, &copy, error))
        return false;

    unsigned n = options->operands ? g_strv_length(options->operands) : 0;
    if (n >= command->min_operands && n <= command->max_operands)
        return true;
    g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED, _("usage: %s %s"), name,
                command->operands);
    return false;
}

void cli_options_clear(CliOptions *options)
{
    g_strfreev(options->operands);
    g_free(options->trace);
    g_free(options->output);
    g_free(options->rule);
    g_free(options->fact);
    g_free(options->where);
    g_free(options->measure);
}
