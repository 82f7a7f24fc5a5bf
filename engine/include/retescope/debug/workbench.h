/* The workbench: two terms on the engine's own unifier, move by move. It needs no session. */
#pragma once

#include <retescope/debug/step.h>

/* A recording of the unifier at work */

typedef struct {
    const char *left;
    const char *right;
    bool is_rest; /* they are what is left of two lists */
} RsPairInfo;

typedef struct {
    const char *kind; /* "bind", "clash" and so on, never translated */
    const char *sentence;
    RsUnificationInfo view; /* part of the recording: it has no references of its own */
    const RsPairInfo *work; /* the top of the work stack, top first */
    uint32_t n_work;
    const RsPairInfo *visited; /* the newest in the table of visited pairs, oldest first */
    uint32_t n_visited;
    int visited_hit;                /* the one that this move found there, or -1 */
    const char *const *constraints; /* those now waiting */
    uint32_t n_constraints;
    const RsBindingInfo *copies; /* the unified values copied out so far */
    uint32_t n_copies;
} RsMoveInfo;

typedef struct {
    const RsMoveInfo *moves;
    uint32_t n_moves;
    uint32_t outcome; /* the index of the last move before the trail unwinds */
    bool cheap;       /* no work stack was needed */
} RsRecordingInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsRecordingInfo, rs_info_unref)

/* The two terms as trees, over their variables' cells */

typedef enum {
    RS_TREE_ROOT, /* node 0, which joins the two terms */
    RS_TREE_COMPOUND,
    RS_TREE_ATOM,
    RS_TREE_VARIABLE, /* one occurrence */
    RS_TREE_CELL,
} RsTreeKind;

typedef struct {
    RsTreeKind kind;
    const char *label;
    int parent;   /* or -1; a node's children stand in order */
    bool is_tail; /* it comes after its parent's dot */
    int cell;     /* of a variable; else -1 */
    int owner; /* a value that stands in neither term shows only while this cell is bound; or -1 */
    /* A cell points at `target` from the move `bound_at` up to `unbound_at`, and else at itself. */
    int target;
    uint32_t bound_at;
    uint32_t unbound_at;
} RsTreeNode;

/* The nodes that one move looks at, each -1 if there is none. */
typedef struct {
    int left;
    int right;
    int cell;
} RsTreeFocus;

/* Asking */

typedef struct {
    const char *left; /* terms, as Joshua writes them */
    const char *right;
    const char *where; /* constraints to impose first, or NULL */
    bool apart;        /* a name means one variable on the left and another on the right */
    RsOccurs occurs;
    bool upper_case; /* print as Lisp does, not as programs are written */
} RsWorkbenchInput;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsWorkbenchInput, rs_info_unref)

/* The two terms of a match, a join or a try at a goal, as an info. It is an error for any other
 * step, and for one that the unification of two terms does not decide. */
RsWorkbenchInput *rs_session_workbench_input(RsSession *session, RsStep step, GError **error);

typedef enum {
    RS_VARIABLE_SIDE_NEITHER, /* it is only in a constraint */
    RS_VARIABLE_SIDE_LEFT,
    RS_VARIABLE_SIDE_RIGHT,
    RS_VARIABLE_SIDE_BOTH,
} RsVariableSide;

/* "left" and so on, never translated. */
const char *rs_variable_side_name(RsVariableSide side);
const char *rs_variable_side_label(RsVariableSide side);

typedef struct {
    const char *variable;
    RsVariableSide side;
    const char *value; /* NULL if it stays unbound */
} RsSubstitutionInfo;

typedef struct {
    bool unifies;
    const char *term;                    /* the unified term; "" on failure */
    const char *reason;                  /* for the failure, as a sentence; else "" */
    const RsSubstitutionInfo *variables; /* the most general unifier */
    uint32_t n_variables;
    bool cyclic;
    bool semi;          /* semi matching would have been enough */
    const char *remark; /* on that, and on the cheap path */
    const RsRecordingInfo *recording;
    const RsTreeNode *nodes; /* none if the terms are too large to draw */
    uint32_t n_nodes;
    const RsTreeFocus *focus; /* one for each move */
} RsWorkbenchInfo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsWorkbenchInfo, rs_info_unref)

/* An error's code says which text is at fault, or that a step has no terms to give. */
#define RS_WORKBENCH_ERROR (rs_workbench_error_quark())
GQuark rs_workbench_error_quark(void);

typedef enum {
    RS_WORKBENCH_ERROR_LEFT,
    RS_WORKBENCH_ERROR_RIGHT,
    RS_WORKBENCH_ERROR_WHERE,
    RS_WORKBENCH_ERROR_STEP,
} RsWorkbenchError;

/* NULL if a text cannot be read. Terms that do not unify are no error. */
RsWorkbenchInfo *rs_workbench_run(const RsWorkbenchInput *input, GError **error);

typedef struct {
    const char *group; /* these two are still to be translated */
    const char *title;
    RsWorkbenchInput input;
} RsPreset;

/* NULL past the last. */
const RsPreset *rs_preset_get(uint32_t index);
