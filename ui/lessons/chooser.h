/* The dialogs in which the user picks a lesson. */
#pragma once

#include "lessons/lesson.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* Lists the built-in lessons, and offers to open a file. */
void rs_lesson_chooser_present(GtkWidget *pane);
/* Says why a lesson cannot be played. */
void rs_lesson_report(GtkWidget *pane, const GError *error);

G_END_DECLS
