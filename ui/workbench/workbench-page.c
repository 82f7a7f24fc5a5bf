#include "workbench/workbench-page.h"

#include <adwaita.h>

GtkWidget *rs_workbench_page_new(RsState *state)
{
    return adw_bin_new();
}
