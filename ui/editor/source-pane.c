#include "editor/source-pane.h"

#include <adwaita.h>

GtkWidget *rs_source_pane_new(RsState *state)
{
    return adw_bin_new();
}
