#include "widgets/style.h"

#include <adwaita.h>

const RsPalette *rs_colors(void)
{
    static RsPalette strong[2];
    AdwStyleManager *style = adw_style_manager_get_default();
    const RsPalette *usual = rs_palette_get(adw_style_manager_get_dark(style));
    if (!adw_style_manager_get_high_contrast(style))
        return usual;
    RsPalette *palette = &strong[usual->dark];
    *palette = *usual;
    palette->dim_text = usual->text;
    palette->edge = usual->dim_text;
    palette->faint = usual->edge;
    return palette;
}

void rs_colors_watch(gpointer object, GCallback changed)
{
    AdwStyleManager *style = adw_style_manager_get_default();
    g_signal_connect_object(style, "notify::dark", changed, object, G_CONNECT_SWAPPED);
    g_signal_connect_object(style, "notify::high-contrast", changed, object, G_CONNECT_SWAPPED);
}

void rs_widget_set_class(gpointer widget, const char *name, bool present)
{
    if (present)
        gtk_widget_add_css_class(widget, name);
    else
        gtk_widget_remove_css_class(widget, name);
}

void rs_tag_set_color(GtkTextTag *tag, RsColor color)
{
    char name[8];
    g_snprintf(name, sizeof name, "#%06x", color);
    g_object_set(tag, "foreground", name, NULL);
}
