/* untell, unjustify and clear. */
#include "config.h"

#include "lang/joshua/claims.h"

#include "infer/facts.h"
#include "infer/fire.h"
#include "infer/logic/index.h"

#include <glib/gi18n-lib.h>

enum {
    UNTELL,
    UNJUSTIFY
};

static bool withdraw_fact(RsJoshua *self, RsFact *fact, int how)
{
    RsEngine *engine = self->engine;
    if (!fact->live)
        return true;
    if (how == UNJUSTIFY && rs_fact_is_maintained(fact))
        return rs_tms_unjustify(self->tms, fact);
    if (how == UNJUSTIFY)
        return fact->truth == RS_TRUTH_UNKNOWN ||
               rs_facts_set_truth(engine, fact, RS_TRUTH_UNKNOWN, 0);
    bool removed = rs_facts_remove(engine, fact);
    return (!fact->data || rs_tms_forget(self->tms, fact)) && removed;
}

static bool unifies(RsMachine *machine, RsBound term, const RsFact *fact)
{
    RsTrailMark mark = rs_trail_mark(machine->unifier);
    RsCell *frame = rs_frame_push(machine->unifier, fact->n_variables, fact->names);
    bool unified = rs_unify_fact(machine, term, fact, frame);
    rs_trail_unwind(machine->unifier, mark);
    rs_frame_pop(machine->unifier, frame);
    return unified;
}

static bool withdraw(RsJoshua *self, const RsBuiltin *row, RsBound term)
{
    RsClaim claim;
    if (!rs_check_depth(self->machine) || !rs_joshua_claim(self, row->name, term, &claim))
        return false;
    if (claim.fact)
        return withdraw_fact(self, claim.fact, row->variant);
    if (claim.predicate && !claim.predicate->relation) {
        if (claim.predicate->kind != RS_PREDICATE_AND || claim.truth != RS_TRUTH_TRUE)
            return rs_joshua_refuse(self, &claim,
                                    _("%s is never stored, so it cannot be withdrawn"));
        for (RsBound list = rs_dereference(rs_part(claim.term, 1)); rs_is_cons(list.value);
             list = rs_dereference(rs_part(list, 1))) {
            if (!rs_poll(self->machine) || !withdraw(self, row, rs_part(list, 0)))
                return false;
        }
        return true;
    }
    g_autoptr(GPtrArray) facts = g_ptr_array_new();
    rs_index_candidates(self->engine, claim.predicate, claim.term, claim.truth, facts);
    for (guint i = 0; i < facts->len; i++) {
        if (unifies(self->machine, claim.term, facts->pdata[i]) &&
            !withdraw_fact(self, facts->pdata[i], row->variant))
            return false;
    }
    return true;
}

static RsValue call_withdraw(RsMachine *machine, const RsBuiltin *row, const RsValue *args,
                             size_t n)
{
    RsJoshua *self = rs_joshua(machine);
    return withdraw(self, row, rs_loose(args[0])) && rs_fire_settle(self->engine) ? RS_NIL
                                                                                  : RS_NONE;
}

static RsValue call_clear(RsMachine *machine, const RsBuiltin *row, const RsValue *args, size_t n)
{
    RsJoshua *self = rs_joshua(machine);
    if (self->engine->network->busy)
        return rs_fail(machine, RS_EVAL_ERROR_PROGRAM, _("a rule's condition cannot call clear"));
    if (n == 2 && args[1] != RS_NIL && !rs_joshua_remove_rules(self))
        return RS_NONE;
    if (n > 0 && args[0] == RS_NIL)
        return machine->true_value;
    rs_tms_clear(self->tms);
    return rs_engine_empty(self->engine) && rs_engine_start(self->engine) ? machine->true_value
                                                                          : RS_NONE;
}

static const RsBuiltin builtins[] = {
    {"untell", 1, 1, call_withdraw, UNTELL},
    {"unjustify", 1, 1, call_withdraw, UNJUSTIFY},
    {"clear", 0, 2, call_clear},
};

void rs_joshua_add_untell(RsJoshua *self)
{
    rs_lisp_add_builtins(self->lisp, builtins, G_N_ELEMENTS(builtins));
}
