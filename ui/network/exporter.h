/* Asks what to export and where, and saves it. */
#pragma once

#include "network/framing.h"

G_BEGIN_DECLS

void rs_exporter_save_view(RsState *state, RsCanvas *canvas);
void rs_exporter_save_steps(RsState *state, RsFraming *framing, GtkWidget *parent);

/* What the first does once it has a path: saves the part of the scene that is on screen. */
gboolean rs_exporter_write_view(RsCanvas *canvas, const char *path, GError **error);

G_END_DECLS
