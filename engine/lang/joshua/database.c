/* Changing the database: tell, untell, unjustify and clear. */
#include "lang/joshua/joshua.h"

#include "infer/facts.h"
#include "infer/fire.h"
#include "infer/logic/index.h"

enum {
    FEW_FIELDS = 12
};

bool rs_joshua_claim(RsJoshua *self, const char *who, RsBound term, RsClaim *claim)
{
    *claim = (RsClaim){.truth = RS_TRUTH_TRUE};
    for (;;) {
        term = rs_dereference(term);
        if (!rs_is_predication(term.value))
            break;
        RsValue name = rs_dereference(rs_part(term, 0)).value;
        claim->term = term;
        claim->predicate = rs_is_cell(name) ? NULL : rs_predicates_require(self->predicates, name);
        if (!claim->predicate || claim->predicate->kind != RS_PREDICATE_NOT)
            return claim->predicate || rs_is_cell(name);
        RsBound arguments = rs_dereference(rs_part(term, 1));
        if (!rs_is_cons(arguments.value))
            break;
        if (!rs_poll(self->machine))
            return false;
        claim->truth = claim->truth == RS_TRUTH_TRUE ? RS_TRUTH_FALSE : RS_TRUTH_TRUE;
        term = rs_part(arguments, 0);
    }
    claim->term = rs_loose(RS_NONE);
    claim->fact = rs_fact(term.value);
    if (!claim->fact) {
        rs_lisp_type_error(self->machine, who, "a predication",
                           rs_substitute(self->machine->unifier, term));
        return false;
    }
    claim->predicate = claim->fact->relation->data;
    return true;
}

static RsValue refuse(RsJoshua *self, const RsClaim *claim, const char *why)
{
    g_auto(RsPrinter) printer = {.syntax = RS_SYNTAX_PRIN1, .limit = 200};
    g_autoptr(GString) text = g_string_new(claim->truth == RS_TRUTH_FALSE ? "[not " : "");
    rs_printer_append(&printer, text, claim->fact ? rs_loose(rs_value(claim->fact)) : claim->term);
    return rs_fail(self->machine, RS_EVAL_ERROR_PROGRAM, "%s%s %s", text->str,
                   claim->truth == RS_TRUTH_FALSE ? "]" : "", why);
}

/* A statement, with room for its fields. */
typedef struct {
    RsStatement statement;
    RsValue few[FEW_FIELDS + 1];
    void *many;
} Draft;

static void draft_clear(Draft *draft)
{
    g_free(draft->many);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Draft, draft_clear)

static bool draft_fill(RsJoshua *self, const RsClaim *claim, Draft *draft)
{
    if (claim->fact) {
        draft->statement = rs_fact_statement(claim->fact);
        return true;
    }
    RsBound few[FEW_FIELDS + 1];
    RsBound *terms = few;
    RsValue *fields = draft->few;
    uint32_t n = 0;
    RsBound list = rs_dereference(rs_part(claim->term, 1));
    for (RsBound rest = list; rs_is_cons(rest.value) && n < G_MAXUINT16; n++)
        rest = rs_dereference(rs_part(rest, 1));
    if (n > FEW_FIELDS) {
        terms = draft->many = g_malloc((n + 1) * (sizeof *terms + sizeof *fields));
        fields = (RsValue *)(terms + n + 1);
    }
    for (uint32_t i = 0; i < n; i++, list = rs_dereference(rs_part(list, 1)))
        terms[i] = rs_part(list, 0);
    terms[n] = list;
    RsVariables variables;
    RsCopyResult result =
        rs_unified_values(self->machine->unifier, terms, n + 1, fields, &variables);
    if (result != RS_COPY_DONE) {
        refuse(self, claim,
               result == RS_COPY_CYCLIC ? "is cyclic, so it cannot be stored"
                                        : "has a constrained variable, so it cannot be stored");
        return false;
    }
    draft->statement = (RsStatement){claim->predicate->relation, fields, n, fields[n], variables};
    return true;
}

RsFact *rs_joshua_find(RsJoshua *self, const RsClaim *claim)
{
    g_auto(Draft) draft = {0};
    if (claim->fact || !claim->predicate || !claim->predicate->relation)
        return claim->fact;
    return draft_fill(self, claim, &draft) ? rs_facts_find(self->engine, &draft.statement) : NULL;
}

/* The entry for a statement. It has `truth` only if it is new. NULL when unwinding. */
static RsFact *enter(RsJoshua *self, const RsStatement *statement, RsTruth truth, bool *is_new)
{
    RsPredicate *predicate = statement->relation->data;
    if (statement->variables.n_variables > 0 && statement->relation->ground_only) {
        g_autoptr(GString) text = g_string_new(NULL);
        rs_fact_print(rs_fact_new(self->engine->heap, statement), RS_SYNTAX_PRIN1, text);
        rs_fail(self->machine, RS_EVAL_ERROR_PROGRAM,
                "%s holds a variable, but %s was defined with no-variables-in-data-mixin",
                text->str, rs_text(predicate->name)->text);
        return NULL;
    }
    RsFact *fact = NULL;
    RsAdded added = rs_facts_add(self->engine, statement, truth, false, &fact);
    *is_new = added != RS_ADDED_DUPLICATE;
    return added == RS_ADDED_FAILED ? NULL : fact;
}

static RsFact *enter_claim(RsJoshua *self, const RsClaim *claim, RsTruth truth, bool *is_new)
{
    Draft draft;
    draft.many = NULL;
    RsFact *fact =
        draft_fill(self, claim, &draft) ? enter(self, &draft.statement, truth, is_new) : NULL;
    draft_clear(&draft);
    return fact;
}

/* Justifications */

static bool is_maintained(const RsFact *fact)
{
    return ((const RsPredicate *)fact->relation->data)->maintained;
}

/* False if the supporter is gone, and with it the reason for the clause. */
static bool add_supporter(GArray *literals, RsFact *fact, bool is_false)
{
    RsLiteral literal = {fact, is_false ? RS_TRUTH_TRUE : RS_TRUTH_FALSE};
    if (is_maintained(fact))
        g_array_append_val(literals, literal);
    return fact->live || !is_maintained(fact);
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
        for (RsValue list = rs_car(lists); list != RS_NIL; list = rs_cdr(list)) {
            RsValue item = rs_is_cons(list) ? rs_car(list) : RS_NIL;
            RsClaim claim;
            if (!rs_poll(self->machine) ||
                !rs_joshua_claim(self, "a justification", rs_loose(item), &claim))
                return false;
            RsFact *fact = rs_joshua_find(self, &claim);
            if (!fact && !self->machine->unwind)
                refuse(self, &claim, "is not stored, so it cannot be part of a justification");
            if (!fact ||
                !add_supporter(literals, fact, is_false != (claim.truth == RS_TRUTH_FALSE)))
                return fact != NULL;
        }
    }
    return rs_tms_add(self->tms, RS_CLAUSE_IMPLICATION, rs_car(justification),
                      (RsLiteral *)(void *)literals->data, literals->len);
}

static bool justify(RsJoshua *self, RsLiteral told, RsValue justification)
{
    bool in_rule = justification == RS_NIL && self->engine->firing != self->outside;
    if (!in_rule && !rs_is_cons(justification)) {
        bool assumed = rs_is_named(justification, ":ASSUMPTION");
        return rs_tms_add(self->tms, assumed ? RS_CLAUSE_ASSUMPTION : RS_CLAUSE_PREMISE,
                          rs_symbol(self->engine->heap, assumed ? ":ASSUMPTION" : ":PREMISE", -1),
                          &told, 1);
    }
    g_autoptr(GArray) literals = g_array_sized_new(FALSE, FALSE, sizeof(RsLiteral), 8);
    g_array_append_val(literals, told);
    return in_rule ? justify_by_firing(self, literals)
                   : justify_explicitly(self, justification, literals);
}

static bool add_alternatives(RsJoshua *self, RsFact *one_of)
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
            return refuse(self, &claim, "cannot be in a one-of: it has no truth maintenance");
        literals[i + 1] =
            (RsLiteral){enter_claim(self, &claim, RS_TRUTH_UNKNOWN, &is_new), claim.truth};
        if (!literals[i + 1].fact)
            return false;
    }
    return rs_tms_add(self->tms, RS_CLAUSE_ONE_OF, rs_symbol(self->engine->heap, ":ONE-OF", -1),
                      literals, one_of->n_fields + 1);
}

/* Telling */

static RsValue tell_statement(RsJoshua *self, const RsStatement *statement, RsTruth truth,
                              RsValue justification, bool *is_new)
{
    const RsPredicate *predicate = statement->relation->data;
    bool believed = justification == RS_NIL || !rs_is_named(justification, ":NONE");
    RsFact *fact = enter(self, statement,
                         believed && !predicate->maintained ? truth : RS_TRUTH_UNKNOWN, is_new);
    bool told = fact != NULL;
    if (told && predicate == self->predicates->one_of)
        told = add_alternatives(self, fact);
    if (told && believed && predicate->maintained)
        told = justify(self, (RsLiteral){fact, truth}, justification);
    else if (told && believed && !*is_new && fact->truth != truth)
        told = rs_facts_set_truth(self->engine, fact, truth, 0);
    return told && rs_fire_settle(self->engine) ? rs_value(fact) : RS_NONE;
}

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
            return refuse(self, claim, "cannot be told: its list of parts does not end");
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

static RsValue tell_compound(RsJoshua *self, const RsClaim *claim, RsValue justification)
{
    RsPredicateKind kind = claim->predicate->kind;
    if (kind > RS_PREDICATE_OR)
        return refuse(self, claim, "can be asked, but not told");
    RsBound parts = rs_dereference(rs_part(claim->term, 1));
    bool has_one = rs_is_cons(parts.value) && rs_dereference(rs_part(parts, 1)).value == RS_NIL;
    if ((kind == RS_PREDICATE_OR) == (claim->truth == RS_TRUTH_TRUE) && !has_one)
        return refuse(self, claim, "cannot be told: it does not say which of its parts is meant");
    if (kind == RS_PREDICATE_ATOMIC_AND)
        rs_engine_hold(self->engine);
    bool told = tell_each(self, claim, justification);
    if (kind == RS_PREDICATE_ATOMIC_AND)
        told = end_atomic_action(self, told);
    return told ? rs_substitute(self->machine->unifier, claim->term) : RS_NONE;
}

static RsValue tell(RsJoshua *self, RsBound term, bool negated, RsValue justification, bool *is_new)
{
    RsClaim claim;
    if (!rs_joshua_claim(self, "tell", term, &claim))
        return RS_NONE;
    if (negated)
        claim.truth = claim.truth == RS_TRUTH_TRUE ? RS_TRUTH_FALSE : RS_TRUTH_TRUE;
    if (!claim.predicate)
        return refuse(self, &claim, "cannot be told: its predicate is an unbound variable");
    if (!claim.predicate->relation)
        return tell_compound(self, &claim, justification);
    Draft draft;
    draft.many = NULL;
    RsValue fact = draft_fill(self, &claim, &draft)
                       ? tell_statement(self, &draft.statement, claim.truth, justification, is_new)
                       : RS_NONE;
    draft_clear(&draft);
    return fact;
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
        !rs_is_named(justification, ":PREMISE") && !rs_is_named(justification, ":ASSUMPTION") &&
        !rs_is_named(justification, ":NONE"))
        return rs_lisp_type_error(machine, ":justification",
                                  ":premise, :assumption, :none or (name true-facts false-facts)",
                                  justification);
    bool is_new = false;
    RsValue values[] = {tell(rs_joshua(machine), rs_loose(args[0]), false, justification, &is_new),
                        RS_NONE};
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
    return tell_statement(self, statement, RS_TRUTH_TRUE, RS_NIL, &is_new);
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

/* Removing */

enum {
    UNTELL,
    UNJUSTIFY
};

static bool withdraw_fact(RsJoshua *self, RsFact *fact, int how)
{
    RsEngine *engine = self->engine;
    if (!fact->live)
        return true;
    if (how == UNJUSTIFY && is_maintained(fact))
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
            return refuse(self, &claim, "is never stored, so it cannot be withdrawn");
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
        return rs_fail(machine, RS_EVAL_ERROR_PROGRAM, "a rule's condition cannot call clear");
    if (n == 2 && args[1] != RS_NIL && !rs_joshua_remove_rules(self))
        return RS_NONE;
    if (n > 0 && args[0] == RS_NIL)
        return machine->true_value;
    rs_tms_clear(self->tms);
    return rs_engine_empty(self->engine) && rs_engine_start(self->engine) ? machine->true_value
                                                                          : RS_NONE;
}

static const RsBuiltin builtins[] = {
    {"tell", 1, RS_MANY, call_tell, TELL},
    {"ltms:assume", 1, 1, call_tell, ASSUME},
    {"untell", 1, 1, call_withdraw, UNTELL},
    {"unjustify", 1, 1, call_withdraw, UNJUSTIFY},
    {"clear", 0, 2, call_clear},
};

static const RsSpecialForm forms[] = {{"with-atomic-action", 0, RS_MANY, compile_atomic_action}};

void rs_joshua_add_database(RsJoshua *self)
{
    rs_lisp_add_builtins(self->lisp, builtins, G_N_ELEMENTS(builtins));
    rs_lisp_add_special_forms(self->lisp, forms, G_N_ELEMENTS(forms));
}
