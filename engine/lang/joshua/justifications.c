#include "config.h"

#include "lang/joshua/justifications.h"

#include <glib/gi18n-lib.h>

/* False if the supporter is gone, and with it the reason for the clause. */
static bool add_supporter(GArray *literals, RsFact *fact, bool is_false)
{
    RsLiteral literal = {fact, is_false ? RS_TRUTH_TRUE : RS_TRUTH_FALSE};
    if (rs_fact_is_maintained(fact))
        g_array_append_val(literals, literal);
    return fact->live || !rs_fact_is_maintained(fact);
}

static bool justify_by_firing(RsJoshua *self, GArray *literals)
{
    const RsFiring *firing = self->engine->firing;
    RsUse *const *use = firing->branch->uses;
    for (uint32_t i = 0; i < firing->n_facts; i++) {
        if (!firing->facts[i])
            continue;
        while (!(*use)->match || (*use)->negation)
            use++;
        if (!add_supporter(literals, firing->facts[i], (*use++)->condition->pattern.wants_false))
            return true;
    }
    RsValue name = rs_value(g_hash_table_lookup(self->rule_names, firing->branch->rule));
    return rs_tms_add(self->tms, RS_CLAUSE_IMPLICATION, name, (RsLiteral *)(void *)literals->data,
                      literals->len);
}

static bool justify_explicitly(RsJoshua *self, RsValue justification, GArray *literals)
{
    RsValue lists = rs_cdr(justification);
    for (int is_false = 0; is_false < 2 && rs_is_cons(lists); is_false++, lists = rs_cdr(lists)) {
        if (rs_lisp_length(rs_car(lists)) < 0)
            return rs_lisp_type_error(self->machine, _("%s needs a list of facts, not %s"),
                                      ":justification", rs_car(lists));
        for (RsValue list = rs_car(lists); list != RS_NIL; list = rs_cdr(list)) {
            RsClaim claim;
            if (!rs_poll(self->machine) ||
                !rs_joshua_claim(self, ":justification", rs_loose(rs_car(list)), &claim))
                return false;
            RsFact *fact = rs_joshua_find(self, &claim);
            if (!fact && !self->machine->unwind)
                rs_joshua_refuse(self, &claim,
                                 _("%s is not stored, so it cannot be part of a justification"));
            if (!fact ||
                !add_supporter(literals, fact, is_false != (claim.truth == RS_TRUTH_FALSE)))
                return fact != NULL;
        }
    }
    return rs_tms_add(self->tms, RS_CLAUSE_IMPLICATION, rs_car(justification),
                      (RsLiteral *)(void *)literals->data, literals->len);
}

bool rs_joshua_justify(RsJoshua *self, RsLiteral told, RsValue justification)
{
    bool in_rule = justification == RS_NIL && self->engine->firing != self->outside;
    if (!in_rule && !rs_is_cons(justification)) {
        bool assumed = rs_lisp_is(justification, ":assumption");
        return rs_tms_add(self->tms, assumed ? RS_CLAUSE_ASSUMPTION : RS_CLAUSE_PREMISE,
                          rs_symbol(self->engine->heap, assumed ? ":ASSUMPTION" : ":PREMISE", -1),
                          &told, 1);
    }
    g_autoptr(GArray) literals = g_array_sized_new(FALSE, FALSE, sizeof(RsLiteral), 8);
    g_array_append_val(literals, told);
    return in_rule ? justify_by_firing(self, literals)
                   : justify_explicitly(self, justification, literals);
}

bool rs_joshua_add_alternatives(RsJoshua *self, RsFact *one_of)
{
    g_autofree RsLiteral *literals = g_new(RsLiteral, one_of->n_fields + 1);
    literals[0] = (RsLiteral){one_of, RS_TRUTH_FALSE};
    RsValue arguments = rs_cdr(rs_joshua_as_predication(self, rs_value(one_of)));
    for (uint32_t i = 0; i < one_of->n_fields; i++, arguments = rs_cdr(arguments)) {
        RsClaim claim;
        bool is_new = false;
        if (!rs_joshua_claim(self, "ltms:one-of", rs_loose(rs_car(arguments)), &claim))
            return false;
        if (!claim.predicate || !claim.predicate->maintained)
            return rs_joshua_refuse(self, &claim,
                                    _("%s cannot be in a one-of: it has no truth maintenance"));
        literals[i + 1] = (RsLiteral){
            rs_joshua_enter_claim(self, &claim, RS_TRUTH_UNKNOWN, &is_new), claim.truth};
        if (!literals[i + 1].fact)
            return false;
    }
    return rs_tms_add(self->tms, RS_CLAUSE_ONE_OF, rs_symbol(self->engine->heap, ":ONE-OF", -1),
                      literals, one_of->n_fields + 1);
}
