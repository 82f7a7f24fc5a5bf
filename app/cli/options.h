/* Reads the command line of one subcommand. */
#pragma once

#include "cli.h"

typedef struct {
    const char *name;
    const char *operands; /* as the usage line shows them */
    const char *summary;
    unsigned min_operands;
    unsigned max_operands;
    const char *flags; /* the long names of its own flags, between spaces */
    int (*run)(const CliOptions *options);
} CliCommand;

/* Whether this argument is a flag whose value is the next argument. */
bool cli_flag_takes_value(const char *argument);

/* `arguments` begins with the program's name, and lacks the subcommand's. Prints the help and
 * exits if asked to. */
bool cli_options_parse(CliOptions *options, const CliCommand *command, char **arguments,
                       GError **error);
void cli_options_clear(CliOptions *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CliOptions, cli_options_clear)
