#include "window/application.h"

#include <glib/gi18n.h>
#include <gtksourceview/gtksource.h>

#include "config.h"
#include "state/program.h"
#include "state/resources.h"
#include "state/settings.h"
#include "widgets/accessible.h"
#include "window/window.h"

#define CSS_PATH RS_RESOURCE_PATH "/css/"

struct _RsApplication {
    AdwApplication parent_instance;
    char *example, *encoding;
    gboolean version;
};

G_DEFINE_FINAL_TYPE(RsApplication, rs_application, ADW_TYPE_APPLICATION)

static void load_style_sheets(void)
{
    g_auto(GStrv) names = g_resources_enumerate_children(CSS_PATH, 0, NULL);
    for (char **name = names; *name; name++) {
        g_autofree char *path = g_strconcat(CSS_PATH, *name, NULL);
        g_autoptr(GtkCssProvider) sheet = gtk_css_provider_new();
        gtk_css_provider_load_from_resource(sheet, path);
        gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                                   GTK_STYLE_PROVIDER(sheet),
                                                   GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    }
}

static void apply_style(GSettings *settings)
{
    static const AdwColorScheme SCHEMES[] = {ADW_COLOR_SCHEME_DEFAULT, ADW_COLOR_SCHEME_FORCE_LIGHT,
                                             ADW_COLOR_SCHEME_FORCE_DARK};
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       SCHEMES[g_settings_get_enum(settings, "style")]);
}

static void startup(GApplication *application)
{
    G_APPLICATION_CLASS(rs_application_parent_class)->startup(application);
    gtk_source_init();
    gtk_window_set_default_icon_name(RS_APP_ID);
    load_style_sheets();
    rs_describe_every_window();
    g_signal_connect(rs_settings_get(), "changed::style", G_CALLBACK(apply_style), NULL);
    apply_style(rs_settings_get());
}

static RsWindow *present_window(GApplication *application)
{
    RsWindow *window = rs_window_new(GTK_APPLICATION(application));
    gtk_window_present(GTK_WINDOW(window));
    return window;
}

static void activate(GApplication *application)
{
    RsApplication *self = RS_APPLICATION(application);
    RsState *state = rs_window_get_state(present_window(application));
    g_autofree char *example = g_steal_pointer(&self->example);
    if (example)
        rs_program_open_example(state, example);
}

static void open_files(GApplication *application, GFile **files, int n_files, const char *hint)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (int i = 0; i < n_files; i++) {
        g_autofree char *uri = g_file_get_uri(files[i]);
        g_strv_builder_add(builder, g_file_peek_path(files[i]) ?: uri);
    }
    g_auto(GStrv) paths = g_strv_builder_end(builder);
    rs_window_open_files(present_window(application), (const char *const *)paths,
                         RS_APPLICATION(application)->encoding);
}

static int handle_local_options(GApplication *application, GVariantDict *options)
{
    if (!RS_APPLICATION(application)->version)
        return -1;
    g_print("retescope %s\n", RS_VERSION);
    return EXIT_SUCCESS;
}

static void finalize(GObject *object)
{
    g_free(RS_APPLICATION(object)->example);
    g_free(RS_APPLICATION(object)->encoding);
    G_OBJECT_CLASS(rs_application_parent_class)->finalize(object);
}

static void rs_application_class_init(RsApplicationClass *class)
{
    GApplicationClass *application = G_APPLICATION_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    application->startup = startup;
    application->activate = activate;
    application->open = open_files;
    application->handle_local_options = handle_local_options;
}

static void rs_application_init(RsApplication *self)
{
    const GOptionEntry options[] = {
        {"example", 0, 0, G_OPTION_ARG_STRING, &self->example,
         N_("Open a bundled example, such as family.joshua"), N_("NAME")},
        {"encoding", 0, 0, G_OPTION_ARG_STRING, &self->encoding,
         N_("Read the files in this encoding"), N_("NAME")},
        {"version", 0, 0, G_OPTION_ARG_NONE, &self->version, N_("Print the version")},
        {NULL},
    };
    g_application_add_main_option_entries(G_APPLICATION(self), options);
    g_application_set_option_context_parameter_string(G_APPLICATION(self), _("[FILE…]"));
    g_application_set_option_context_summary(
        G_APPLICATION(self), _("Step through a Joshua or CLIPS program on its Rete network."));
}

/* Each launch is a process of its own, since a program's working folder is the process's. */
RsApplication *rs_application_new(void)
{
    return g_object_new(RS_TYPE_APPLICATION, "application-id", RS_APP_ID, "flags",
                        G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE, NULL);
}
