/* The profile of a window's run, or of the range on its timeline, made off the main thread. The
 * profile panel and the network's heat share it.
 *
 * Property "heat" (guint): 0 for no heat, else 1 + the RsMeasure to colour the network by.
 * Property "heated" (boolean): the same as a switch, which picks the measure itself.
 * Signal "changed": a new profile has arrived. */
#pragma once

#include "state/state.h"

#include <retescope/debug/profile.h>

G_BEGIN_DECLS

#define RS_TYPE_PROFILE_SOURCE (rs_profile_source_get_type())
G_DECLARE_FINAL_TYPE(RsProfileSource, rs_profile_source, RS, PROFILE_SOURCE, GObject)

/* The changes of state after which to call rs_profile_source_update(). */
#define RS_PROFILE_CHANGES (RS_CHANGE_SESSION | RS_CHANGE_STATUS | RS_CHANGE_RANGE)

/* The state owns it. */
RsProfileSource *rs_profile_source_get(RsState *state);

/* Starts to make a new profile, if the one there is has gone out of date. */
void rs_profile_source_update(RsProfileSource *self);
/* Borrowed until the next "changed"; NULL before the first. */
RsProfileInfo *rs_profile_source_get_profile(RsProfileSource *self);
/* False with no heat. */
gboolean rs_profile_source_get_heat(RsProfileSource *self, RsMeasure *measure);

G_END_DECLS
