/* What the facts, agenda and events panels share: a list from the history, and a filter. */
#pragma once

#include "widgets/job.h"
#include "widgets/row-list.h"

G_BEGIN_DECLS

#define RS_TYPE_LIST_PANEL (rs_list_panel_get_type())
G_DECLARE_FINAL_TYPE(RsListPanel, rs_list_panel, RS, LIST_PANEL, RsPart)

typedef struct {
    const char *name;
    const char *title;  /* these three are marked with N_() */
    const char *prompt; /* of the filter */
    const char *why_empty;
    RsListType type;
    RsRowType rows;
    /* The id whose row should be kept in view, or 0. */
    RsStep (*current)(RsState *state);
} RsListPanelType;

RsListPanel *rs_list_panel_new(RsState *state, const RsListPanelType *type);
RsStep rs_list_panel_get_id(RsListPanel *self, guint position);
/* For events: only those of these types, and of this node. 0 for either is all. */
void rs_list_panel_narrow(RsListPanel *self, uint32_t types, RsNodeId node);

G_END_DECLS
