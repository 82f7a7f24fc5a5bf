/* The base of the window's panels: a vertical box that keeps the shared state. */
#pragma once

#include "state/state.h"

G_BEGIN_DECLS

#define RS_TYPE_PART (rs_part_get_type())

typedef struct {
    GtkBox parent_instance;
    RsState *state;
    GtkWidget *tools; /* of a lower panel: what stands beside the tabs while it is on show */
} RsPart;

typedef struct {
    GtkBoxClass parent_class;
} RsPartClass;

GType rs_part_get_type(void);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsPart, g_object_unref)

/* `name` is how tests and lessons find the widget. */
gpointer rs_part_new(GType type, RsState *state, const char *name);
RsSession *rs_part_session(gpointer part);
RsStep rs_part_step(gpointer part);
/* The node that the user selected, else the current step's. NULL if there is neither. */
const RsNodeInfo *rs_part_node(gpointer part);

void rs_hide_while_presenting(gpointer widget, RsState *state);

G_END_DECLS
