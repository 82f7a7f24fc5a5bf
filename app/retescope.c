#include <glib/gi18n.h>
#include <locale.h>

#include "config.h"
#include "window/application.h"

int main(int argc, char **argv)
{
    setlocale(LC_ALL, "");
    bindtextdomain(GETTEXT_PACKAGE, RS_LOCALEDIR);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
    g_set_application_name("Retescope");

    g_autoptr(RsApplication) application = rs_application_new();
    return g_application_run(G_APPLICATION(application), argc, argv);
}
