/* A profile as tables, the same in the window and on the command line. With a NULL profile, a
 * table has its columns and no rows. Nodes and rules come busiest first. */
#pragma once

#include "diagram/table.h"

#include <retescope/debug/profile.h>

G_BEGIN_DECLS

RsTable *rs_table_of_nodes(const RsProfileInfo *profile);
RsTable *rs_table_of_rules(const RsProfileInfo *profile);
/* For one node, or with 0 for all. */
RsTable *rs_table_of_blame(const RsProfileInfo *profile, RsNodeId node);
RsTable *rs_table_of_advice(const RsProfileInfo *profile);
RsTable *rs_table_of_programs(const RsProfileInfo *profile);
/* `forced` is the same run on the full path. */
RsTable *rs_table_of_comparison(const RsProfileInfo *profile, const RsProfileInfo *forced);
RsTable *rs_table_of_compared_nodes(const RsProfileInfo *profile, const RsProfileInfo *forced);

/* "12 semi, 4 full (75% semi)". Free with g_free(). */
char *rs_describe_paths(RsPathCounts counts);

G_END_DECLS
