/* Firing rules. A front end chooses when: inside each tell, or in a loop of its own. */
#pragma once

#include "infer/engine.h"

/* Passes the gate, and gives the ranked activation to fire. 0 if there is none or the machine is
 * unwinding. */
RsHandle rs_fire_choose(RsEngine *engine);

static inline const RsBranch *rs_fire_branch(const RsEngine *engine, RsHandle activation)
{
    const RsNetwork *network = engine->network;
    return rs_network_home(network, rs_token(&network->pool, activation))->consumer->branch;
}

/* Runs the body, and gives its value or RS_NONE. It offers no safepoint: the caller's loop does. */
RsValue rs_fire(RsEngine *engine, RsHandle activation);

/* Fires the immediate activations made since the last call, depth first, in order of rule and then
 * of making. The outermost call then fires the ranked ones. An error drops all that were waiting.
 * It does nothing while matching is held or under way. False when unwinding. */
bool rs_fire_settle(RsEngine *engine);
