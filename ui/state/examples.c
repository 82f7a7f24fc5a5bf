#include "state/examples.h"

#include <gio/gio.h>
#include <string.h>

#include "state/resources.h"

#define EXAMPLES_PATH RS_RESOURCE_PATH "/examples/"

char *rs_example_read(const char *name)
{
    g_autofree char *path = g_strconcat(EXAMPLES_PATH, name, NULL);
    g_autoptr(GBytes) bytes = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    return bytes ? g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)) : NULL;
}

static RsShelf shelf_of(const char *name)
{
    static const char *const FIRST_STEPS[] = {"family", "figure-", "section-"};
    if (!g_str_has_suffix(name, ".joshua"))
        return RS_SHELF_CLIPS;
    for (gsize i = 0; i < G_N_ELEMENTS(FIRST_STEPS); i++)
        if (g_str_has_prefix(name, FIRST_STEPS[i]))
            return RS_SHELF_FIRST_STEPS;
    return RS_SHELF_SYSTEMS;
}

static RsExample *example_new(const char *name)
{
    g_autofree char *text = rs_example_read(name);
    text[strcspn(text, "\n")] = '\0';
    g_auto(GStrv) parts = g_strsplit(text + strspn(text, "; "), ": ", 2);
    RsExample *example = g_new(RsExample, 1);
    example->name = g_strdup(name);
    example->title = g_strdup(parts[0] ? parts[0] : name);
    example->description = g_strdup(parts[0] && parts[1] ? parts[1] : "");
    example->description[0] = g_ascii_toupper(example->description[0]);
    example->shelf = shelf_of(name);
    return example;
}

static void example_free(gpointer data)
{
    RsExample *example = data;
    g_free(example->name);
    g_free(example->title);
    g_free(example->description);
    g_free(example);
}

static int compare(gconstpointer a, gconstpointer b)
{
    const RsExample *one = *(RsExample *const *)a, *other = *(RsExample *const *)b;
    return one->shelf != other->shelf ? (int)one->shelf - (int)other->shelf
                                      : strcmp(one->name, other->name);
}

GPtrArray *rs_examples_list(void)
{
    GPtrArray *examples = g_ptr_array_new_with_free_func(example_free);
    g_auto(GStrv) names =
        g_resources_enumerate_children(EXAMPLES_PATH, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    for (char **name = names; name && *name; name++)
        g_ptr_array_add(examples, example_new(*name));
    g_ptr_array_sort(examples, compare);
    return examples;
}
