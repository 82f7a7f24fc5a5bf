#include "lessons/lesson-pane.h"

#include <adwaita.h>

GtkWidget *rs_lesson_pane_new(RsState *state)
{
    return g_object_new(ADW_TYPE_BIN, "visible", FALSE, NULL);
}
