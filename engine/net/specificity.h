/* How much a branch of a rule asks, which is what some strategies order activations by. */
#pragma once

#include "net/expand.h"

uint32_t rs_branch_specificity(const RsRule *rule, RsItems items);
