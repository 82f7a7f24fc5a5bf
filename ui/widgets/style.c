#include "widgets/style.h"

#include <adwaita.h>

const RsPalette *rs_colors(void)
{
    return rs_palette_get(adw_style_manager_get_dark(adw_style_manager_get_default()));
}

void rs_widget_set_class(gpointer widget, const char *name, bool present)
{
    if (present)
        gtk_widget_add_css_class(widget, name);
    else
        gtk_widget_remove_css_class(widget, name);
}
