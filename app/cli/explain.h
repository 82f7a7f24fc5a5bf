/* What why and why-not share. */
#pragma once

#include "cli.h"
#include "json.h"

#include <retescope/debug/network.h>
#include <retescope/debug/why.h>

/* Runs the files with a history, and asks about its last step. Returns the exit status: the
 * answer's, or else the program's. */
int cli_explain(const CliOptions *options,
                int (*answer)(const CliOptions *options, RsSession *session, RsStep step));

/* "file:line", or NULL for nowhere. */
char *cli_place_text(RsSession *session, RsPlace place);
/* Sets "file" and "line", which are null for nowhere. */
void cli_json_place(JsonObject *object, RsSession *session, RsPlace place);
/* 0 is null. */
void cli_json_number(JsonObject *object, const char *key, uint32_t number);
