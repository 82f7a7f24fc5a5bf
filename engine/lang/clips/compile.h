/* The compiler from CLIPS expressions to the evaluator's trees.
 *
 * Whatever gives NULL here has left the machine unwinding with an error. */
#pragma once

#include "lang/clips/reader.h"
#include "lang/clips/templates.h"

/* In one rule or function. */
#define RS_CLIPS_MAX_VARIABLES 10000

typedef struct {
    RsValue name;
    uint32_t slot;
    bool is_set;     /* sure to have a value at the point being compiled */
    bool is_partial; /* only some branches of an `or` give it one, and no `bind` does */
    bool is_counter; /* a loop or query gives it its values, so `bind` may not */
    RsClipsTypes types;
    const RsClipsTemplate *template; /* of the fact that it holds, if that is known */
} RsClipsLocal;

/* One function that is being compiled. */
typedef struct {
    RsClips *clips;
    RsCode *code;
    RsClipsConstruct *owner; /* NULL for a command, whose variables outlive it */
    GArray *locals;          /* of RsClipsLocal, innermost last */
    uint32_t n_slots;
    bool unbinds;      /* it has a `bind` with no value */
    bool infers_types; /* a variable has only the types of the values that it is bound to */
    bool can_break;
    bool can_return;
    bool returns; /* a `return` has been compiled */
} RsClipsScope;

RsClipsScope rs_clips_scope(RsClips *clips, RsClipsConstruct *owner);
void rs_clips_scope_clear(RsClipsScope *scope);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RsClipsScope, rs_clips_scope_clear)

/* Adds a local that is set and may hold anything. The pointer is good until the next is added. */
RsClipsLocal *rs_clips_declare(RsClipsScope *scope, RsValue name);
RsClipsLocal *rs_clips_find_local(const RsClipsScope *scope, RsValue name);
/* Adds the variables that these forms `bind`. Call it after declaring the parameters. Past the
 * limit it stops, and compiling the first `bind` that it left out fails. */
void rs_clips_declare_bound(RsClipsScope *scope, const RsClipsForm *forms, size_t n);
/* Fails with the limit on variables, and gives NULL. */
void *rs_clips_too_many_variables(RsClips *clips, const RsClipsForm *where);

RsClipsGlobal *rs_clips_need_global(RsClipsScope *scope, const RsClipsForm *form);
/* Where commands keep a variable. */
RsGlobal *rs_clips_command_variable(RsClips *clips, RsValue name);
/* In ?fact:slot, gives the name before the colon and sets `*slot`. Else RS_NONE. */
RsValue rs_clips_split_slot_reference(const RsClips *clips, RsValue name, RsValue *slot);

RsExpr *rs_clips_compile(RsClipsScope *scope, const RsClipsForm *form);
/* A new array of RsExpr, one for each form. */
GPtrArray *rs_clips_compile_each(RsClipsScope *scope, const RsClipsForm *forms, size_t n);
/* Actions in sequence, with the value of the last. */
RsExpr *rs_clips_compile_actions(RsClipsScope *scope, RsSpan span, const RsClipsForm *forms,
                                 size_t n);
/* The fields of all the forms' values as one stored multifield. */
RsExpr *rs_clips_compile_fields(RsClipsScope *scope, RsSpan span, const RsClipsForm *forms,
                                size_t n);
/* Makes the function whose parameters are the scope's first locals. */
RsFunction *rs_clips_finish(RsClipsScope *scope, uint32_t n_parameters, const RsExpr *body);

/* The types that the form may give, as far as can be told without running it. */
RsClipsTypes rs_clips_form_types(const RsClipsScope *scope, const RsClipsForm *form);
RsClipsTypes rs_clips_call_types(const RsClips *clips, const RsClipsForm *call);
/* The types that a call's function takes at a position, which counts from 1. */
RsClipsTypes rs_clips_argument_types(const RsClips *clips, const RsClipsForm *call,
                                     size_t position);
/* Whether a symbol names something that may begin a call. */
bool rs_clips_is_callable(const RsClips *clips, RsValue name);
const RsBuiltin *rs_clips_find_builtin(const RsClips *clips, const char *name);

/* Compiles a form as a command, and runs it. */
RsValue rs_clips_evaluate(RsClips *clips, const RsClipsForm *form);

static inline RsExpr *const *rs_clips_exprs(const GPtrArray *exprs)
{
    return (RsExpr *const *)exprs->pdata;
}

/* A call whose arguments are not all expressions. Each table ends with a row that has no name. */
typedef struct RsClipsSpecialForm {
    const char *name;
    int min_args;
    int max_args;
    RsExpr *(*compile)(RsClipsScope *scope, const RsClipsForm *form, int variant);
    int variant;
} RsClipsSpecialForm;

extern const RsClipsSpecialForm rs_clips_bind_forms[];
extern const RsClipsSpecialForm rs_clips_control_forms[];
extern const RsClipsSpecialForm rs_clips_fact_forms[];
extern const RsClipsSpecialForm rs_clips_query_forms[];

/* Fails if the name belongs to a part of CLIPS that is left out. */
bool rs_clips_check_supported(RsClips *clips, const RsClipsForm *name);
