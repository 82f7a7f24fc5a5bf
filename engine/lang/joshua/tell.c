/* tell, and with-atomic-action. */
#include "config.h"

#include "lang/joshua/justifications.h"

#include "infer/facts.h"
#include "infer/fire.h"

#include <glib/gi18n-lib.h>

/* What a new entry starts as. A maintained fact is believed only through its clause. */
static RsTruth first_truth(const RsPredicate *predicate, RsTruth truth, RsValue justification)
{
    return predicate->maintained || rs_lisp_is(justification, ":none") ? RS_TRUTH_UNKNOWN : truth;
}

/* Passes on a NULL entry as RS_NONE. */
static RsValue believe(RsJoshua *self, RsFact *fact, RsTruth truth, RsValue justification,
                       bool is_new)
{
    if (!fact)
        return RS_NONE;
    const RsPredicate *predicate = fact->relation->data;
    bool believed = !rs_lisp_is(justification, ":none");
    bool told = predicate != self->predicates->one_of || rs_joshua_add_alternatives(self, fact);
    if (told && believed && predicate->maintained)
        told = rs_joshua_justify(self, (RsLiteral){fact, truth}, justification);
    else if (told && believed && !is_new && fact->truth != truth)
        told = rs_facts_set_truth(self->engine, fact, truth, 0);
    return told && rs_fire_settle(self->engine) ? rs_value(fact) : RS_NONE;
}

/* Gives the stored fact, or NIL for a compound. */
static RsValue tell(RsJoshua *self, RsBound term, bool negated, RsValue justification,
                    bool *is_new);

static bool tell_each(RsJoshua *self, const RsClaim *claim, RsValue justification)
{
    RsSpan span = self->machine->span;
    bool is_new = false;
    for (RsBound list = rs_dereference(rs_part(claim->term, 1)); list.value != RS_NIL;
         list = rs_dereference(rs_part(list, 1))) {
        self->machine->span = span;
        if (!rs_is_cons(list.value))
            return rs_joshua_refuse(self, claim,
                                    _("%s cannot be told: its list of parts does not end"));
        if (!rs_check_depth(self->machine) || !rs_poll(self->machine) ||
            tell(self, rs_part(list, 0), claim->truth == RS_TRUTH_FALSE, justification, &is_new) ==
                RS_NONE)
            return false;
    }
    return true;
}

static bool end_atomic_action(RsJoshua *self, bool succeeded)
{
    return rs_engine_release(self->engine) && succeeded && rs_fire_settle(self->engine);
}

static bool tell_compound(RsJoshua *self, const RsClaim *claim, RsValue justification)
{
    RsPredicateKind kind = claim->predicate->kind;
    if (kind > RS_PREDICATE_OR)
        return rs_joshua_refuse(self, claim, _("%s can be asked, but not told"));
    RsBound parts = rs_dereference(rs_part(claim->term, 1));
    bool has_one = rs_is_cons(parts.value) && rs_dereference(rs_part(parts, 1)).value == RS_NIL;
    if ((kind == RS_PREDICATE_OR) == (claim->truth == RS_TRUTH_TRUE) && !has_one)
        return rs_joshua_refuse(
            self, claim, _("%s cannot be told: it does not say which of its parts is meant"));
    if (kind == RS_PREDICATE_ATOMIC_AND)
        rs_engine_hold(self->engine);
    bool told = tell_each(self, claim, justification);
    if (kind == RS_PREDICATE_ATOMIC_AND)
        told = end_atomic_action(self, told);
    return told;
}

static RsValue tell(RsJoshua *self, RsBound term, bool negated, RsValue justification, bool *is_new)
{
    RsClaim claim;
    if (!rs_joshua_claim(self, "tell", term, &claim))
        return RS_NONE;
    if (negated)
        claim.truth = claim.truth == RS_TRUTH_TRUE ? RS_TRUTH_FALSE : RS_TRUTH_TRUE;
    if (!claim.predicate)
        return rs_joshua_refuse(self, &claim,
                                _("%s cannot be told: its predicate is an unbound variable"));
    if (!claim.predicate->relation)
        return tell_compound(self, &claim, justification) ? RS_NIL : RS_NONE;
    RsFact *fact = rs_joshua_enter_claim(
        self, &claim, first_truth(claim.predicate, claim.truth, justification), is_new);
    return believe(self, fact, claim.truth, justification, *is_new);
}

enum {
    TELL,
    ASSUME
};

static RsValue call_tell(RsMachine *machine, const RsBuiltin *row, const RsValue *args, size_t n)
{
    static const char *const keywords[] = {":justification"};
    RsValue justification =
        row->variant == ASSUME ? rs_symbol(machine->heap, ":ASSUMPTION", -1) : RS_NONE;
    if (n > 1 && !rs_lisp_keywords(machine, args + 1, n - 1, keywords, 1, &justification))
        return RS_NONE;
    if (justification == RS_NONE)
        justification = RS_NIL;
    if (justification != RS_NIL && !rs_is_cons(justification) &&
        !rs_lisp_is(justification, ":premise") && !rs_lisp_is(justification, ":assumption") &&
        !rs_lisp_is(justification, ":none"))
        return rs_lisp_type_error(machine,
                                  _(":justification needs :premise, :assumption, :none or (name "
                                    "true-facts false-facts), not %s"),
                                  NULL, justification);
    bool is_new = false;
    RsValue values[] = {tell(rs_joshua(machine), rs_loose(args[0]), false, justification, &is_new),
                        RS_NONE};
    if (values[0] == RS_NIL)
        values[0] = rs_substitute(machine->unifier, rs_loose(args[0]));
    values[1] = rs_boolean(machine, is_new);
    return values[0] == RS_NONE ? RS_NONE : rs_lisp_values(machine, values, 2);
}

RsValue rs_joshua_tell(RsJoshua *self, RsValue term)
{
    bool is_new = false;
    return tell(self, rs_loose(term), false, RS_NIL, &is_new);
}

RsValue rs_joshua_tell_statement(RsJoshua *self, const RsStatement *statement)
{
    bool is_new = false;
    RsFact *fact = rs_joshua_enter(
        self, statement, first_truth(statement->relation->data, RS_TRUTH_TRUE, RS_NIL), &is_new);
    return believe(self, fact, RS_TRUTH_TRUE, RS_NIL, is_new);
}

static RsValue run_atomic_action(const RsExpr *expr, RsMachine *machine, RsValue *frame)
{
    RsJoshua *self = rs_joshua(machine);
    rs_engine_hold(self->engine);
    RsValue value = rs_eval(expr->operands[0], machine, frame);
    RsValue values = machine->values;
    if (!end_atomic_action(self, value != RS_NONE))
        return RS_NONE;
    machine->values = values;
    return value;
}

static RsExpr *compile_atomic_action(RsCompiler *compiler, RsValue form)
{
    RsExpr *body = rs_compile_body(compiler, rs_cdr(form));
    return rs_expr_special(rs_compiler_code(compiler), rs_compiler_span(compiler),
                           run_atomic_action, RS_NONE, &body, 1);
}

static const RsBuiltin builtins[] = {
    {"tell", 1, RS_MANY, call_tell, TELL},
    {"ltms:assume", 1, 1, call_tell, ASSUME},
};

static const RsSpecialForm forms[] = {{"with-atomic-action", 0, RS_MANY, compile_atomic_action}};

void rs_joshua_add_tell(RsJoshua *self)
{
    rs_lisp_add_builtins(self->lisp, builtins, G_N_ELEMENTS(builtins));
    rs_lisp_add_special_forms(self->lisp, forms, G_N_ELEMENTS(forms));
}
