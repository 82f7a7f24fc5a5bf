#include "json.h"

#include <stdio.h>

void cli_json_text(JsonObject *object, const char *key, const char *value)
{
    g_autofree char *valid = value ? g_utf8_make_valid(value, -1) : NULL;
    if (valid)
        json_object_set_string_member(object, key, valid);
    else
        json_object_set_null_member(object, key);
}

JsonArray *cli_json_array(JsonObject *object, const char *key)
{
    JsonArray *array = json_array_new();
    json_object_set_array_member(object, key, array);
    return array;
}

JsonObject *cli_json_object(JsonObject *object, const char *key)
{
    JsonObject *member = json_object_new();
    json_object_set_object_member(object, key, member);
    return member;
}

JsonObject *cli_json_element(JsonArray *array)
{
    JsonObject *object = json_object_new();
    json_array_add_object_element(array, object);
    return object;
}

void cli_json_print(JsonObject *root)
{
    g_autoptr(JsonNode) node = json_node_init_object(json_node_alloc(), root);
    g_autofree char *text = json_to_string(node, TRUE);
    puts(text);
}
