#include "widgets/divider.h"

#include <stdbool.h>

#include "state/settings.h"

typedef struct {
    const char *key;
    double share;
    bool placed;
} Divider;

static int paned_extent(GtkWidget *paned)
{
    return gtk_widget_get_size(paned, gtk_orientable_get_orientation(GTK_ORIENTABLE(paned)));
}

static gboolean place_divider(GtkWidget *paned, GdkFrameClock *clock, gpointer data)
{
    Divider *divider = data;
    if (paned_extent(paned) == 0)
        return G_SOURCE_CONTINUE;
    gtk_paned_set_position(GTK_PANED(paned), (int)(divider->share * paned_extent(paned)));
    divider->placed = true;
    return G_SOURCE_REMOVE;
}

static void paned_mapped(GtkWidget *paned, Divider *divider)
{
    if (!divider->placed)
        gtk_widget_add_tick_callback(paned, place_divider, divider, NULL);
}

static void store_divider(GtkPaned *paned, Divider *divider)
{
    int extent = paned_extent(GTK_WIDGET(paned));
    if (!divider->placed || extent == 0 ||
        !gtk_widget_get_visible(gtk_paned_get_start_child(paned)) ||
        !gtk_widget_get_visible(gtk_paned_get_end_child(paned)))
        return;
    g_autoptr(GVariant) shares = g_settings_get_value(rs_settings_get(), "pane-shares");
    g_autoptr(GVariantBuilder) changed = g_variant_builder_new(G_VARIANT_TYPE("a{sd}"));
    g_variant_builder_add(changed, "{sd}", divider->key,
                          (double)gtk_paned_get_position(paned) / extent);
    GVariantIter iter;
    const char *key;
    double share;
    g_variant_iter_init(&iter, shares);
    while (g_variant_iter_next(&iter, "{&sd}", &key, &share))
        if (!g_str_equal(key, divider->key))
            g_variant_builder_add(changed, "{sd}", key, share);
    g_settings_set_value(rs_settings_get(), "pane-shares", g_variant_builder_end(changed));
}

void rs_paned_remember(GtkPaned *paned, const char *key, double share)
{
    g_autoptr(GVariant) shares = g_settings_get_value(rs_settings_get(), "pane-shares");
    g_variant_lookup(shares, key, "d", &share);
    Divider *divider = g_new(Divider, 1);
    *divider = (Divider){key, CLAMP(share, 0.05, 0.95)};
    g_object_set_data_full(G_OBJECT(paned), "rs-divider", divider, g_free);
    g_signal_connect(paned, "map", G_CALLBACK(paned_mapped), divider);
    g_signal_connect(paned, "unmap", G_CALLBACK(store_divider), divider);
}
