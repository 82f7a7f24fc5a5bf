#include "network/network-pane.h"

#include <adwaita.h>

GtkWidget *rs_network_pane_new(RsState *state)
{
    return adw_bin_new();
}
