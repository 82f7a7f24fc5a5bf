/* The left-hand side of a defrule, lowered to the network's rule form. Whatever gives false here
 * has left the machine unwinding. */
#pragma once

#include "lang/clips/compile.h"

/* What is known of a rule's variable at the point being read. */
typedef struct {
    RsValue name;
    RsVariableId id;
    bool in_every_branch;
    bool is_multifield;
    RsClipsConstraint domain; /* of its value, or of each field of a multifield */
    RsClipsTypes types; /* as the last field that bound it left them; the actions go by these */
    const RsClipsTemplate *template; /* if it is a pattern's address */
} RsClipsBinding;

typedef struct {
    RsClips *clips;
    RsRule *rule;
    RsClipsConstruct *owner;
    GArray *bindings;   /* of RsClipsBinding */
    uint32_t depth;     /* of the groups around the point being read */
    uint32_t negations; /* among those */
} RsClipsLhs;

RsClipsBinding *rs_clips_find_binding(const RsClipsLhs *lhs, RsValue name);
/* Notes an occurrence of a variable that binds it, unless it is bound already. */
RsClipsBinding *rs_clips_bind(RsClipsLhs *lhs, const RsClipsForm *variable);

/* The forms on one line, in the rule's memory. */
const char *rs_clips_rule_text(RsRule *rule, const RsClipsForm *forms, size_t n);

/* One expression, or with `are_actions` a rule's body, as a function of the variables it uses. */
bool rs_clips_compile_rule_code(RsClipsLhs *lhs, const RsClipsForm *forms, size_t n,
                                bool are_actions, RsRuleCode *code);
/* Notes what the functions in a call ask of the variables that they are given. */
void rs_clips_narrow_by_call(RsClipsLhs *lhs, const RsClipsForm *call);
/* What a test adds to a rule's specificity. */
uint32_t rs_clips_test_specificity(const RsClipsForm *test);

bool rs_clips_parse_pattern(RsClipsLhs *lhs, const RsClipsForm *form, RsCondition *condition);
/* All of a rule's conditional elements, as one `and`. */
bool rs_clips_parse_conditions(RsClipsLhs *lhs, const RsClipsForm *forms, size_t n,
                               RsCondition *condition);
