/* The unifier's insides at one move: work stack, cells, trail, visited pairs and the rest. */
#pragma once

#include <gtk/gtk.h>
#include <retescope/debug/workbench.h>

G_BEGIN_DECLS

#define RS_TYPE_MACHINERY (rs_machinery_get_type())
G_DECLARE_FINAL_TYPE(RsMachinery, rs_machinery, RS, MACHINERY, GtkBox)

void rs_machinery_show(RsMachinery *self, const RsRecordingInfo *recording, uint32_t move);

G_END_DECLS
