/* Shell commands that a program starts. */
#pragma once

#include "eval/machine.h"

/* Waits for the command, and polls the machine meanwhile. If the run is stopped, or the command
 * prints past the limit, the command is killed. The answer is that of RS_EFFECT_COMMAND. */
GBytes *rs_command_run(RsMachine *machine, const char *command, GError **error);
