/* Shows an RsTable, sortable by any column. A click on a row selects what it is about. */
#pragma once

#include "diagram/table.h"
#include "state/state.h"

#include <adwaita.h>

G_BEGIN_DECLS

#define RS_TYPE_TABLE_VIEW (rs_table_view_get_type())
G_DECLARE_FINAL_TYPE(RsTableView, rs_table_view, RS, TABLE_VIEW, AdwBin)

void rs_table_view_set_state(RsTableView *self, RsState *state);
/* Takes the table. Every table that one view shows must have the same columns. `empty` says why
 * there are no rows, if there are none. */
void rs_table_view_show(RsTableView *self, RsTable *table, const char *empty);

G_END_DECLS
