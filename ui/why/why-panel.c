#include "why/why-panel.h"

#include <adwaita.h>

GtkWidget *rs_why_panel_new(RsState *state)
{
    return adw_bin_new();
}
