/* Building the object that a subcommand prints under --json. */
#pragma once

#include <json-glib/json-glib.h>

/* NULL is JSON's null. */
void cli_json_text(JsonObject *object, const char *key, const char *value);
/* Each adds an empty member or element, which its parent owns. */
JsonArray *cli_json_array(JsonObject *object, const char *key);
JsonObject *cli_json_object(JsonObject *object, const char *key);
JsonObject *cli_json_element(JsonArray *array);

void cli_json_print(JsonObject *root);
