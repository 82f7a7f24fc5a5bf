/* The state of the Joshua front end, shared by its files. Those that give RS_NONE, NULL or false
 * leave the machine unwinding. */
#pragma once

#include "infer/logic/tms.h"
#include "lang/joshua/lisp/lisp.h"

typedef struct {
    RsEngine *engine;
    RsMachine *machine;
    RsSources *sources;
    RsLisp *lisp;
    RsPredicates *predicates;
    RsTms *tms;
    GHashTable *rules;       /* from a name to the rule now defined */
    GHashTable *rule_names;  /* from any rule to its name, a symbol */
    GHashTable *kept_spans;  /* of the forms that hold a defrule, which is lowered when it runs */
    const RsFiring *outside; /* a console command is no part of the firing that it interrupts */
    uint32_t n_foreseen;     /* sources given to rs_lisp_foresee() */
    bool checking; /* rules are lowered for their errors, and none of their code may run */
    bool unseen_definitions; /* then, code that did not run may have defined predicates */
} RsJoshua;

static inline RsJoshua *rs_joshua(const RsMachine *machine)
{
    return rs_lisp_data(machine);
}

/* Each file adds its own forms and functions to the Lisp. */
void rs_joshua_add_predicates(RsJoshua *self);
void rs_joshua_add_tell(RsJoshua *self);
void rs_joshua_add_untell(RsJoshua *self);
void rs_joshua_add_rules(RsJoshua *self);
void rs_joshua_add_queries(RsJoshua *self);
void rs_joshua_add_beliefs(RsJoshua *self);

/* Fails with a syntax error. The format has one %s, for the form as printed. Gives false. */
bool rs_joshua_reject(RsMachine *machine, RsSpan span, const char *format, RsValue form);

/* predicates.c. The Lisp's two hooks. */
RsValue rs_joshua_complete(void *joshua, RsValue predication);
RsValue rs_joshua_as_predication(void *joshua, RsValue opaque);

/* tell.c. With the default justification. Both give the stored fact, or NIL for a compound. */
RsValue rs_joshua_tell(RsJoshua *self, RsValue term);
RsValue rs_joshua_tell_statement(RsJoshua *self, const RsStatement *statement);

/* actions.c. An RsSpecialFunc, for a form whose one argument is what follows `then`. */
RsExpr *rs_joshua_compile_action(RsCompiler *compiler, RsValue form);

/* rules.c */
bool rs_joshua_remove_rules(RsJoshua *self);

/* beliefs.c. An RsContradictionFunc. */
RsValue rs_joshua_contradiction(void *joshua, const RsClause *violated, const GPtrArray *leaves);
