/* Compiled code: a tree in which each node holds the C function that runs it. A front end resolves
 * names to frame slots, globals and built-ins, and builds the tree from the leaves up.
 *
 * Every constructor gives NULL if an operand is NULL, so a compiler that has failed need only pass
 * its NULL along. Arrays of operands are copied. */
#pragma once

#include "eval/machine.h"

typedef struct RsExpr RsExpr;
typedef struct RsBuiltin RsBuiltin;

/* Owns expressions and keeps their values alive. It is a heap value, and lives as long as a
 * function made from it. To run its expressions with no function, root it yourself. */
typedef struct RsCode RsCode;

RsCode *rs_code_new(RsMachine *machine);
/* Zeroed memory, and a value, that last as long as the code. */
void *rs_code_alloc(RsCode *code, size_t size);
RsValue rs_code_keep(RsCode *code, RsValue value);

/* `frame` holds the running function's parameters, then its locals. */
typedef RsValue (*RsRun)(const RsExpr *self, RsMachine *machine, RsValue *frame);

typedef enum {
    RS_EXPR_NODE,
    RS_EXPR_LOCAL,
    RS_EXPR_CONSTANT,
} RsExprKind;

/* Two expressions are equal when all but their spans are. */
struct RsExpr {
    RsRun run;
    RsExprKind kind;
    uint32_t slot;
    RsValue value;
    const void *data;
    RsSpan span;
    uint32_t n_operands;
    RsExpr *operands[];
};

static inline RsValue rs_eval(const RsExpr *expr, RsMachine *machine, RsValue *frame)
{
    if (expr->kind == RS_EXPR_LOCAL)
        return frame[expr->slot];
    if (expr->kind == RS_EXPR_CONSTANT)
        return expr->value;
    return expr->run(expr, machine, frame);
}

/* Built-ins that the evaluator and the network may work out for themselves: `not` always, the two
 * identity tests unless both operands are vectors, and the rest on two fixnums. */
typedef enum {
    RS_PRIMITIVE_NONE,
    RS_PRIMITIVE_EQ,
    RS_PRIMITIVE_NEQ,
    RS_PRIMITIVE_EQUAL,   /* = */
    RS_PRIMITIVE_UNEQUAL, /* <> */
    RS_PRIMITIVE_LESS,
    RS_PRIMITIVE_LESS_EQUAL,
    RS_PRIMITIVE_GREATER,
    RS_PRIMITIVE_GREATER_EQUAL,
    RS_PRIMITIVE_ADD,
    RS_PRIMITIVE_SUBTRACT,
    RS_PRIMITIVE_MULTIPLY,
    RS_PRIMITIVE_NOT,
} RsPrimitive;

/* The arguments are rooted, their number is in range, and the machine's span is the call's. */
typedef RsValue (*RsBuiltinFunc)(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                                 size_t n);

#define RS_MANY (-1)

/* One row of a table of built-ins. It must outlive the code that calls it. */
struct RsBuiltin {
    const char *name;
    int min_args;
    int max_args; /* or RS_MANY */
    RsBuiltinFunc func;
    int variant; /* these two let one function serve several rows */
    const void *data;
    RsPrimitive primitive;
};

/* A global variable, or the name of a function that may be defined later or again. A heap value. */
typedef struct {
    RsOpaque opaque;
    RsValue name;
    RsValue value; /* RS_NONE while it has none */
    bool is_function;
} RsGlobal;

RsGlobal *rs_global_new(RsHeap *heap, RsValue name, bool is_function);

/* A front end's own kind of node. It may set `slot` and `data` afterwards. `value` may be RS_NONE.
 * Values it makes must be in `frame` or on the value stack while it offers a safepoint. */
RsExpr *rs_expr_special(RsCode *code, RsSpan span, RsRun run, RsValue value,
                        RsExpr *const *operands, size_t n);

RsExpr *rs_expr_constant(RsCode *code, RsSpan span, RsValue value);
/* A slot that is sure to have been set. */
RsExpr *rs_expr_local(RsCode *code, RsSpan span, uint32_t slot);
RsExpr *rs_expr_set_local(RsCode *code, RsSpan span, uint32_t slot, RsExpr *value);
RsExpr *rs_expr_global(RsCode *code, RsSpan span, RsGlobal *global);
RsExpr *rs_expr_set_global(RsCode *code, RsSpan span, RsGlobal *global, RsExpr *value);

RsExpr *rs_expr_if(RsCode *code, RsSpan span, RsExpr *test, RsExpr *then, RsExpr *otherwise);
/* The value of the last, or false if there is none. */
RsExpr *rs_expr_sequence(RsCode *code, RsSpan span, RsExpr *const *steps, size_t n);
/* These give the value that settles the matter or, if `boolean`, the true or the false value. */
RsExpr *rs_expr_and(RsCode *code, RsSpan span, RsExpr *const *operands, size_t n, bool boolean);
RsExpr *rs_expr_or(RsCode *code, RsSpan span, RsExpr *const *operands, size_t n, bool boolean);
/* Offers a safepoint on each turn, catches RS_UNWIND_BREAK, and gives false. */
RsExpr *rs_expr_while(RsCode *code, RsSpan span, RsExpr *test, RsExpr *body);
/* Unwinds for `reason` with a value; and the node that stops such an unwinding and gives it. */
RsExpr *rs_expr_unwind(RsCode *code, RsSpan span, RsUnwind reason, RsExpr *value);
RsExpr *rs_expr_catch(RsCode *code, RsSpan span, RsUnwind reason, RsExpr *body);

/* With a wrong number of arguments this fails at once, through the machine, and gives NULL. */
RsExpr *rs_expr_builtin(RsCode *code, RsSpan span, const RsBuiltin *builtin, RsExpr *const *args,
                        size_t n);
/* `callee` must give an RsFunction. */
RsExpr *rs_expr_call(RsCode *code, RsSpan span, RsExpr *callee, RsExpr *const *args, size_t n);

bool rs_expr_equal(const RsExpr *a, const RsExpr *b);
/* Fails unless `n` lies between `min` and `max`, which may be RS_MANY. */
bool rs_check_arity(RsMachine *machine, RsSpan span, const char *name, int min, int max, size_t n);
