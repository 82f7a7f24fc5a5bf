#include "profile/profile-panel.h"

#include <adwaita.h>

GtkWidget *rs_profile_panel_new(RsState *state)
{
    return adw_bin_new();
}
