/* The rule form: what a front end makes of a rule, in either language.
 *
 * A front end calls rs_rule_new(), takes all the memory for the parts from rs_rule_alloc(), passes
 * every heap value it puts there through rs_rule_keep(), and gives the rule to the engine. */
#pragma once

#include "eval/function.h"
#include "net/fact.h"

/* Limits on one rule. Past one, adding the rule fails with an error that names it. */
#define RS_MAX_CONDITIONS 1000 /* in one branch */
#define RS_MAX_BRANCHES 10000  /* after expanding `or` */
#define RS_MAX_PATTERN_SIZE 2000
#define RS_MAX_VARIABLES 4000

/* A rule's variables are numbered from 1; 0 is none. The first occurrence binds. One that is first
 * bound inside a `not` is unbound again after it. */
typedef uint32_t RsVariableId;

typedef struct {
    RsValue name;     /* a symbol without the "?", or RS_NONE */
    const char *text; /* as the user writes it: "?x", "$?rest" */
} RsRuleVariable;

/* A function with a body and required parameters only, which take these variables. For nodes to be
 * shared, number the parameters in order of first use. */
typedef struct {
    const RsFunction *function;
    const RsVariableId *variables;
    const char *text;
    RsSpan span;
} RsRuleCode;

typedef enum {
    RS_CONSTRAINT_CONSTANT,
    RS_CONSTRAINT_VARIABLE,     /* one that is bound already */
    RS_CONSTRAINT_PREDICATE,    /* :(...) */
    RS_CONSTRAINT_RETURN_VALUE, /* =(...) */
} RsConstraintKind;

typedef struct {
    RsConstraintKind kind;
    bool negated;     /* ~ */
    bool alternative; /* it follows a |, not a & */
    RsValue constant;
    RsVariableId variable;
    RsRuleCode code;
} RsConstraint;

/* One field of a slot. `?x&a|b` has the variable ?x and the constraints a and |b. */
typedef struct {
    bool is_segment; /* $?: any number of items */
    RsVariableId variable;
    const RsConstraint *constraints;
    uint32_t n_constraints;
} RsElement;

typedef struct {
    uint32_t field;
    bool is_sequence; /* the field is a vector; otherwise there is exactly one element */
    const RsElement *elements;
    uint32_t n_elements;
} RsSlotPattern;

/* Either a term, or slots in the order they are written. */
typedef struct {
    RsRelation *relation;       /* NULL if the term's name is a variable */
    bool wants_false;           /* it matches facts that are stored as false */
    RsVariableId fact_variable; /* ?f <- or :support ?f */
    bool unshared;              /* if it tests nothing, it still gets a match node of its own */

    RsValue term;                  /* a stored predication */
    const RsVariableId *variables; /* for each numbered variable of the term, anonymous ones too */
    uint32_t n_variables;

    const RsSlotPattern *slots;
    uint32_t n_slots;
} RsPattern;

typedef enum {
    RS_CONDITION_PATTERN,
    RS_CONDITION_TEST,      /* a pure test of bound ground variables; the join before it runs it */
    RS_CONDITION_FILTER,    /* a procedural node, which may bind variables; goes on if true */
    RS_CONDITION_GENERATOR, /* a procedural node that goes on at each `succeed` */
    RS_CONDITION_AND,
    RS_CONDITION_OR,
    RS_CONDITION_NOT, /* no match for its children together. `exists` is two of these */
} RsConditionKind;

typedef struct RsCondition RsCondition;

struct RsCondition {
    RsConditionKind kind;
    RsPattern pattern;
    RsRuleCode code;
    const RsCondition *children;
    uint32_t n_children;
    bool logical;         /* it, and so all inside it, supports the facts that the rule adds */
    uint32_t specificity; /* what it adds to its branch's, not counting its children */
    const char *text;     /* the user's, on one line */
    RsSpan span;
};

typedef struct RsModule RsModule;
typedef struct RsBranch RsBranch;

typedef struct {
    const char *name;
    RsSpan span;
    RsCondition condition;
    RsRuleCode body;
    bool unbound_are_cells; /* code gets a new logic variable for an unbound one, not RS_NONE */
    bool promises_ground;   /* :semi-unification t */

    /* For the agenda. */
    RsModule *module; /* NULL for the first */
    bool immediate;   /* it fires inside the tell that completes it */
    bool auto_focus;
    double salience;
    RsRuleCode salience_code; /* if it has a function, that gives the salience afresh */
    void *data;               /* the front end's */

    /* Set by the network. A rule lasts as long as the network, since a history may speak of it. */
    uint32_t id; /* from 1 */
    RsBranch **branches;
    uint32_t n_branches;
    bool removed;
    RsStep added_at;
    RsStep removed_at;

    /* Private. */
    GArray *variables;
    GPtrArray *blocks;
    GArray *values;
    RsHeap *heap;
} RsRule;

/* Values are safe until the next safepoint of the caller's scope; once added, for good. */
RsRule *rs_rule_new(RsHeap *heap, const char *name, RsSpan span);
/* Only for a rule that was never added. */
void rs_rule_free(RsRule *rule);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsRule, rs_rule_free)

/* Zeroed memory, and copies, that last as long as the rule. */
void *rs_rule_alloc(RsRule *rule, size_t size);
void *rs_rule_copy(RsRule *rule, const void *memory, size_t size);
const char *rs_rule_printf(RsRule *rule, const char *format, ...) G_GNUC_PRINTF(2, 3);
RsValue rs_rule_keep(RsRule *rule, RsValue value);
void rs_rule_mark(const RsRule *rule);

/* The variable with this name, which is added if it is new. RS_NONE always adds one. */
RsVariableId rs_rule_intern_variable(RsRule *rule, RsValue name, const char *text);

static inline uint32_t rs_rule_n_variables(const RsRule *rule)
{
    return rule->variables->len - 1;
}

static inline const RsRuleVariable *rs_rule_variable(const RsRule *rule, RsVariableId variable)
{
    return &g_array_index(rule->variables, RsRuleVariable, variable);
}

static inline uint32_t rs_rule_code_arity(const RsRuleCode *code)
{
    return code->function->signature.n_required;
}
