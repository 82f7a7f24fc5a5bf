/* A rule's conditions with every `or` multiplied out and every `and` flattened. */
#pragma once

#include "net/rule.h"

typedef struct RsItem RsItem;

/* A conjunction. */
typedef struct {
    const RsItem *items;
    uint32_t length;
} RsItems;

/* A pattern, test or procedure, or a `not` of the conjunction `inside`. */
struct RsItem {
    const RsCondition *condition;
    RsItems inside;
    bool logical;
};

/* An RsItems for each branch, in the rule's memory. NULL, with the machine unwinding, if the rule
 * passes a limit or tests a variable that nothing has bound. */
GArray *rs_expand(RsMachine *machine, RsRule *rule);

/* Whether it is a test, or a `not` of tests alone. */
bool rs_item_is_test(const RsItem *item);

typedef void (*RsMention)(RsVariableId variable, bool may_bind, RsSpan span, void *data);

/* Visits each variable of a pattern, test or procedure, in order. */
void rs_condition_mentions(const RsCondition *condition, RsMention mention, void *data);
