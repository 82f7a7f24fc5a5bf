/* The things of a history in the user's own words. Call these with the session's turn held, and
 * with steps that name a thing of the right kind. Each string is new, and a long one is cut short.
 */
#pragma once

#include "inspect/session/session.h"

#define RS_TEXT_LIMIT 400

/* Keeps the first `limit` bytes or so, and marks a cut with an ellipsis. */
void rs_shorten(GString *text, size_t limit);
/* The text with each run of white space made one space, and shortened. */
char *rs_one_line(const char *text, size_t length, size_t limit);

/* The first place where `word` stands whole in a term or code, or NULL. */
const char *rs_find_word(const char *text, const char *word);

char *rs_describe_span(const RsSession *session, RsSpan span, size_t limit);
char *rs_describe_value(const RsSession *session, RsValue value, RsValue names);
/* "join 4" */
char *rs_describe_node(const RsNode *node);
/* "f-3" */
char *rs_describe_fact_name(const RsSession *session, RsStep fact);
/* "[parent tom bob]" */
char *rs_describe_statement(const RsSession *session, const RsFact *fact);
char *rs_describe_fact(const RsSession *session, RsStep fact);
/* "f-3 [parent tom bob]" */
char *rs_describe_named_fact(const RsSession *session, RsStep fact);
/* "f-1, f-3"; "*" for a token with no facts. */
char *rs_describe_token(const RsSession *session, RsStep token);
/* "?y = bob", for the key of a token at one side of a two-input node. */
char *rs_describe_key(RsSession *session, RsStep token, const RsNode *node, bool on_right);

/* Rules that share a node name its variables differently. A token takes the names of the rule that
 * `node` belongs to, where it is at that side of it; with no node, those of its maker's. */
typedef struct {
    const RsNode *node;
    bool on_right;
    const char *code; /* unless NULL, only the variables that this text mentions are wanted */
    unsigned most;    /* unless 0, rs_describe_environment() keeps only this many, the last */
} RsViewpoint;

/* Appends an RsRecalledBinding for each named variable. NULL if the token has none. */
const RsRule *rs_named_bindings(RsSession *session, RsStep token, RsViewpoint viewpoint,
                                GArray *bindings, RsVariables *variables);
/* Appends an RsBindingInfo for each, whose strings belong to `info`. */
void rs_describe_bindings_at(RsSession *session, void *info, RsStep token, RsViewpoint viewpoint,
                             GArray *bindings);
/* "?x = tom, ?y = bob" */
char *rs_describe_environment(RsSession *session, RsStep token, RsViewpoint viewpoint);

static inline bool rs_node_is_negation(const RsNode *node)
{
    return node->kind == RS_NODE_NOT || node->kind == RS_NODE_EXISTS;
}

static inline bool rs_node_has_two_inputs(const RsNode *node)
{
    return node->kind == RS_NODE_JOIN || rs_node_is_negation(node);
}

/* The node that made a token. */
const RsNode *rs_maker_of(const RsSession *session, RsStep token);
/* The rule node of an activation or a firing. */
const RsNode *rs_terminal_of(const RsSession *session, RsStep step);
/* The span in a FORM or PROBLEM event. */
static inline RsSpan rs_event_span(const RsEvent *event)
{
    return (RsSpan){event->node, event->a, event->b};
}

/* The path that an event took, if it is one that takes a path. */
RsDispatch rs_event_dispatch(const RsEvent *event);
/* A piece of the output, which is not NUL-terminated. */
const char *rs_written_text(const RsSession *session, unsigned index, size_t *length);
