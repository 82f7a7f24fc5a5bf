#include "state/settings.h"

#include "config.h"

#define MAX_RECENT 8

/* Relative to the executable: the build tree, then an installation under any prefix. */
static const char *const SCHEMA_FOLDERS[] = {"../data", "../share/glib-2.0/schemas"};

static GSettingsSchema *find_schema(void)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *home = g_path_get_dirname(program ? program : ".");
    for (gsize i = 0; i < G_N_ELEMENTS(SCHEMA_FOLDERS); i++) {
        g_autofree char *folder = g_build_filename(home, SCHEMA_FOLDERS[i], NULL);
        g_autoptr(GSettingsSchemaSource) source =
            g_settings_schema_source_new_from_directory(folder, NULL, FALSE, NULL);
        GSettingsSchema *schema =
            source ? g_settings_schema_source_lookup(source, RS_APP_ID, FALSE) : NULL;
        if (schema)
            return schema;
    }
    GSettingsSchemaSource *system = g_settings_schema_source_get_default();
    return system ? g_settings_schema_source_lookup(system, RS_APP_ID, TRUE) : NULL;
}

GSettings *rs_settings_get(void)
{
    static GSettings *settings;
    if (!settings) {
        g_autoptr(GSettingsSchema) schema = find_schema();
        if (!schema)
            g_error("The settings schema %s is not installed", RS_APP_ID);
        settings = g_settings_new_full(schema, NULL, NULL);
    }
    return settings;
}

void rs_settings_read_options(RsSessionOptions *options)
{
    GSettings *settings = rs_settings_get();
    options->force_full = g_settings_get_boolean(settings, "force-full");
    options->occurs = g_settings_get_enum(settings, "occurs");
    options->clips_630 = g_settings_get_enum(settings, "clips-version") == 1;
    options->history_budget = (uint64_t)g_settings_get_uint(settings, "history-budget") << 20;
}

GPtrArray *rs_settings_list_recent(void)
{
    GPtrArray *programs = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    g_autoptr(GVariant) stored = g_settings_get_value(rs_settings_get(), "recent-programs");
    for (gsize i = 0; i < g_variant_n_children(stored); i++) {
        g_autoptr(GVariant) child = g_variant_get_child_value(stored, i);
        g_auto(GStrv) paths = g_variant_dup_bytestring_array(child, NULL);
        if (paths[0] && g_file_test(paths[0], G_FILE_TEST_EXISTS))
            g_ptr_array_add(programs, g_steal_pointer(&paths));
    }
    return programs;
}

void rs_settings_add_recent(const char *const *paths)
{
    g_auto(GStrv) added = g_new0(char *, g_strv_length((char **)paths) + 1);
    for (gsize i = 0; paths[i]; i++)
        added[i] = g_canonicalize_filename(paths[i], NULL);

    g_autoptr(GPtrArray) older = rs_settings_list_recent();
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aaay"));
    g_variant_builder_add(&list, "^aay", added);
    for (guint i = 0, kept = 1; i < older->len && kept < MAX_RECENT; i++) {
        if (!g_strv_equal(older->pdata[i], (const char *const *)added)) {
            g_variant_builder_add(&list, "^aay", older->pdata[i]);
            kept++;
        }
    }
    g_settings_set_value(rs_settings_get(), "recent-programs", g_variant_builder_end(&list));
}
