/* The compiler's lexical environment.
 *
 * A variable lives in a slot of its function's frame. A closure copies the ones it uses, so one
 * that is both captured and assigned is kept in a box. That is known only when its scope ends, and
 * the expressions that use it are changed then. */
#pragma once

#include "lang/joshua/lisp/state.h"

typedef enum {
    RS_SPACE_VARIABLE,
    RS_SPACE_FUNCTION,
    RS_SPACE_BLOCK,
    RS_SPACE_TAG,
    RS_SPACE_LOGIC,
} RsSpace;

typedef struct RsScope RsScope;

typedef struct RsLocal {
    struct RsLocal *outer;
    RsSpace space;
    RsValue name;
    RsScope *scope;
    uint32_t slot;
    RsGlobal *dynamic; /* for a special variable, whose slot holds only the value to bind */
    RsValue meaning;   /* a local macro's function, or the form that goes to a tag; else RS_NONE */
    RsValue box;       /* for one that came from an environment, and uses no slot; else RS_NONE */
    bool is_captured;
    bool is_assigned;
    GSList *uses;
} RsLocal;

/* One function that is being compiled. */
struct RsScope {
    RsScope *outer;
    uint32_t next_slot;
    uint32_t n_slots;
    GPtrArray *captured;
};

struct RsCompiler {
    RsLisp *lisp;
    RsCode *code;
    const RsSpans *spans;
    RsSpan span;
    RsScope *scope;
    RsLocal *locals; /* innermost first */
    unsigned depth;
};

/* Fails if code is nested too deeply to compile and run. */
bool rs_check_nesting(RsMachine *machine, unsigned depth);

/* A function of no arguments. NULL when unwinding. */
RsFunction *rs_compile_top_level(RsLisp *lisp, RsValue form, const RsSpans *spans, RsSpan span);
/* Compiles the car of a pair, with the span it was read at. */
RsExpr *rs_compile_car(RsCompiler *compiler, RsValue pair);
/* Each form of a proper list. NULL when unwinding. */
GPtrArray *rs_compile_each(RsCompiler *compiler, RsValue forms);
RsExpr *rs_compile_constant(RsCompiler *compiler, RsValue value);
/* A node of the compiler's own, with the current span. */
RsExpr *rs_compile_node(RsCompiler *compiler, RsRun run, RsValue value, RsExpr *first,
                        RsExpr *second);
RsExpr *rs_compile_unary(RsCompiler *compiler, RsRun run, RsValue value, RsExpr *operand);
/* An expression that gives only the first value of another. */
RsExpr *rs_compile_first_value(RsCompiler *compiler, RsExpr *expr);
RsExpr *rs_compile_then(RsCompiler *compiler, RsExpr *first, RsExpr *second);
/* Expands a form once if it is a call of a local or global macro, else gives it back. */
RsValue rs_compiler_expand(const RsCompiler *compiler, RsValue form);
/* An expression that gives a closure, as `(lambda parameters . forms)` does. */
RsExpr *rs_compile_lambda(RsCompiler *compiler, RsValue parameters, RsValue forms);
/* The expression that gives the function of this name. */
RsExpr *rs_compile_function_name(RsCompiler *compiler, RsValue name);
/* A predication or a logic variable, met as a form. */
RsExpr *rs_compile_term(RsCompiler *compiler, RsValue form);

#define RS_OPERANDS(array) (RsExpr *const *)(array)->pdata, (array)->len

/* A local has a slot once it is made, and can be seen once it is entered. */
RsLocal *rs_local_new(RsCompiler *compiler, RsSpace space, RsValue name);
RsLocal *rs_local_enter(RsCompiler *compiler, RsLocal *local);
RsLocal *rs_local_find(const RsCompiler *compiler, RsSpace space, RsValue name);
RsExpr *rs_local_get(RsCompiler *compiler, RsLocal *local);
RsExpr *rs_local_set(RsCompiler *compiler, RsLocal *local, RsExpr *value);
/* Gives it its first value, before its scope begins. */
RsExpr *rs_local_initialize(RsCompiler *compiler, const RsLocal *local, RsExpr *value);
/* Ends the scopes of all locals entered since `outer` was innermost, and frees them and their
 * slots. Gives `body` with the boxing and dynamic binding that they need. */
RsExpr *rs_locals_leave(RsCompiler *compiler, const RsLocal *outer, RsExpr *body);

/* Enters the locals of an environment that rs_compile_environment() gave. */
void rs_locals_enter_environment(RsCompiler *compiler, RsValue environment);

void rs_scope_begin(RsCompiler *compiler, RsScope *scope);
/* The expression that makes the function, or a closure of it. */
RsExpr *rs_scope_end(RsCompiler *compiler, RsSignature signature, RsExpr *body);
