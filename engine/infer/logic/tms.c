#include "config.h"

#include "infer/logic/tms.h"

#include "infer/facts.h"

#include <glib/gi18n-lib.h>

/* The `data` of a maintained fact that has been in a clause. */
typedef struct {
    GPtrArray *clauses;
    RsClause *support;
} Belief;

struct RsTms {
    RsEngine *engine;
    const RsPredicates *predicates;
    RsContradictionFunc on_contradiction;
    void *data;
    GQueue unchecked; /* clauses that may now force a value */
    GQueue violated;
    GQueue undecided; /* one-ofs that may need an assumption */
    bool resolving;   /* the program's handler is running */
    uint64_t serial;
    uint64_t visit;
};

static void mark_clause(RsHeap *heap, RsOpaque *self)
{
    const RsClause *clause = (const RsClause *)self;
    rs_heap_mark(heap, clause->name);
    for (uint32_t i = 0; i < clause->n_literals; i++)
        rs_heap_mark(heap, rs_value(clause->literals[i].fact));
}

static void print_clause(const RsOpaque *self, GString *out)
{
    const RsClause *clause = (const RsClause *)self;
    g_string_append(out, "#<CLAUSE");
    if (rs_is_object_of(clause->name, RS_KIND_SYMBOL))
        g_string_append_printf(out, " %s", rs_text(clause->name)->text);
    for (uint32_t i = 0; i < clause->n_literals; i++) {
        g_string_append(out, clause->literals[i].truth == RS_TRUTH_FALSE ? " ~" : " ");
        rs_fact_print(clause->literals[i].fact, RS_SYNTAX_PRIN1, out);
    }
    g_string_append_c(out, '>');
}

const RsClass rs_clause_class = {.name = "clause", .mark = mark_clause, .print = print_clause};

static void mark_one(void *clause, void *heap)
{
    rs_heap_mark(heap, rs_value(clause));
}

static void mark_tms(RsHeap *heap, void *data)
{
    RsTms *tms = data;
    for (guint i = 0; i < tms->engine->relations->len; i++) {
        const RsRelation *relation = tms->engine->relations->pdata[i];
        if (!((const RsPredicate *)relation->data)->maintained)
            continue;
        for (const RsFact *fact = relation->facts.first; fact; fact = fact->siblings.next) {
            if (fact->data)
                g_ptr_array_foreach(((Belief *)fact->data)->clauses, mark_one, heap);
        }
    }
    g_queue_foreach(&tms->unchecked, mark_one, heap);
    g_queue_foreach(&tms->violated, mark_one, heap);
    g_queue_foreach(&tms->undecided, mark_one, heap);
}

RsTms *rs_tms_new(RsPredicates *predicates, RsContradictionFunc on_contradiction, void *data)
{
    RsTms *tms = g_new0(RsTms, 1);
    *tms = (RsTms){predicates->engine, predicates, on_contradiction, data};
    rs_heap_add_roots(tms->engine->heap, mark_tms, tms);
    return tms;
}

static void free_belief(RsFact *fact)
{
    Belief *belief = g_steal_pointer(&fact->data);
    g_ptr_array_unref(belief->clauses);
    g_free(belief);
}

void rs_tms_clear(RsTms *tms)
{
    for (RsFact *fact = tms->engine->facts.first; fact && tms->serial > 0;
         fact = fact->links.next) {
        const Belief *belief = fact->data;
        for (guint i = 0; belief && i < belief->clauses->len; i++)
            ((RsClause *)belief->clauses->pdata[i])->live = false;
        if (belief)
            free_belief(fact);
    }
    g_queue_clear(&tms->unchecked);
    g_queue_clear(&tms->violated);
    g_queue_clear(&tms->undecided);
}

void rs_tms_free(RsTms *tms)
{
    rs_tms_clear(tms);
    rs_heap_remove_roots(tms->engine->heap, mark_tms, tms);
    g_free(tms);
}

static Belief *belief_of(RsFact *fact)
{
    if (!fact->data) {
        Belief *belief = g_new0(Belief, 1);
        belief->clauses = g_ptr_array_new();
        fact->data = belief;
    }
    return fact->data;
}

RsClause *rs_tms_support(const RsFact *fact)
{
    return fact->data ? ((const Belief *)fact->data)->support : NULL;
}

static RsTruth opposite(RsTruth truth)
{
    return truth == RS_TRUTH_TRUE ? RS_TRUTH_FALSE : RS_TRUTH_TRUE;
}

/* Adding and deleting clauses */

static bool has_literal(const RsClause *clause, RsLiteral literal)
{
    for (uint32_t i = 0; i < clause->n_literals; i++) {
        if (clause->literals[i].fact == literal.fact && clause->literals[i].truth == literal.truth)
            return true;
    }
    return false;
}

static bool is_duplicate(const RsClause *clause)
{
    const GPtrArray *fewest = belief_of(clause->literals[0].fact)->clauses;
    for (uint32_t i = 1; i < clause->n_literals; i++) {
        const GPtrArray *clauses = belief_of(clause->literals[i].fact)->clauses;
        fewest = clauses->len < fewest->len ? clauses : fewest;
    }
    for (guint i = 0; i < fewest->len; i++) {
        const RsClause *other = fewest->pdata[i];
        bool same = other->kind == clause->kind && other->name == clause->name &&
                    other->n_literals == clause->n_literals;
        for (uint32_t j = 0; same && j < clause->n_literals; j++)
            same = has_literal(other, clause->literals[j]);
        if (same)
            return true;
    }
    return false;
}

static void record_clause(RsEngine *engine, RsClause *clause)
{
    RsValue payload = rs_vector_new(engine->heap, NULL, clause->n_literals + 1);
    rs_vector(payload)->items[0] = clause->name;
    for (uint32_t i = 0; i < clause->n_literals; i++) {
        int64_t step = clause->literals[i].fact->step;
        rs_vector(payload)->items[i + 1] =
            rs_fixnum(clause->literals[i].truth == RS_TRUTH_TRUE ? step : -step);
    }
    clause->step = rs_history_append(
        engine->history,
        (RsEvent){.kind = RS_EVENT_CLAUSE, .a = rs_engine_cause(engine), .b = clause->kind});
    rs_history_attach(engine->history, payload);
}

static void link_clause(RsTms *tms, RsClauseKind kind, RsValue name, const RsLiteral *literals,
                        uint32_t n)
{
    RsClause *clause =
        rs_opaque_new(tms->engine->heap, &rs_clause_class, sizeof(RsClause) + n * sizeof *literals);
    clause->name = name;
    clause->kind = kind;
    for (uint32_t i = 0; i < n; i++) {
        if (!has_literal(clause, literals[i]))
            clause->literals[clause->n_literals++] = literals[i];
    }
    if (is_duplicate(clause))
        return;
    clause->live = true;
    clause->serial = ++tms->serial;
    for (uint32_t i = 0; i < clause->n_literals; i++)
        g_ptr_array_add(belief_of(clause->literals[i].fact)->clauses, clause);
    if (tms->engine->history)
        record_clause(tms->engine, clause);
    g_queue_push_tail(&tms->unchecked, clause);
}

/* Matching is held, so this runs none of the program's code and cannot fail. */
static void set_truth(RsTms *tms, RsFact *fact, RsTruth truth, RsStep reason)
{
    if (fact->live)
        rs_facts_set_truth(tms->engine, fact, truth, reason);
    const GPtrArray *clauses = belief_of(fact)->clauses;
    for (guint i = 0; i < clauses->len; i++)
        g_queue_push_tail(&tms->unchecked, clauses->pdata[i]);
}

/* All that rested on the clause becomes unknown before any of it looks for other support, so facts
 * that only support each other do not survive. */
static void delete_clause(RsTms *tms, RsClause *clause, RsStep contradiction)
{
    RsEngine *engine = tms->engine;
    RsEvent event = {RS_EVENT_CLAUSE_REMOVED, .a = clause->step, .b = rs_engine_cause(engine),
                     .c = contradiction};
    RsStep step = engine->history ? rs_history_end(engine->history, event) : 0;
    clause->live = false;
    for (uint32_t i = 0; i < clause->n_literals; i++)
        g_ptr_array_remove(belief_of(clause->literals[i].fact)->clauses, clause);
    g_autoptr(GPtrArray) lost = g_ptr_array_new();
    if (clause->supported)
        g_ptr_array_add(lost, g_steal_pointer(&clause->supported));
    for (guint i = 0; i < lost->len; i++) {
        Belief *belief = belief_of(lost->pdata[i]);
        belief->support = NULL;
        set_truth(tms, lost->pdata[i], RS_TRUTH_UNKNOWN, step);
        for (guint j = 0; j < belief->clauses->len; j++) {
            RsClause *user = belief->clauses->pdata[j];
            if (user->supported)
                g_ptr_array_add(lost, g_steal_pointer(&user->supported));
        }
    }
}

/* Propagation */

/* The number of literals with no value, and the first of them; or -1 if the clause holds. */
static int count_unknown(const RsClause *clause, const RsLiteral **first)
{
    int n = 0;
    if (!clause->live)
        return -1;
    for (uint32_t i = 0; i < clause->n_literals; i++) {
        const RsLiteral *literal = &clause->literals[i];
        if (literal->fact->truth == literal->truth)
            return -1;
        if (literal->fact->truth == RS_TRUTH_UNKNOWN && n++ == 0)
            *first = literal;
    }
    return n;
}

static void propagate(RsTms *tms)
{
    for (RsClause *clause; (clause = g_queue_pop_head(&tms->unchecked));) {
        const RsLiteral *literal = NULL;
        int n = count_unknown(clause, &literal);
        if (n == 0) {
            g_queue_push_tail(&tms->violated, clause);
        } else if (n == 1) {
            clause->supported = literal->fact;
            belief_of(literal->fact)->support = clause;
            set_truth(tms, literal->fact, literal->truth, clause->step);
        } else if (n > 1 && clause->kind == RS_CLAUSE_ONE_OF) {
            g_queue_push_tail(&tms->undecided, clause);
        }
    }
}

static bool is_leaf(const RsClause *clause)
{
    return rs_clause_is_assumption(clause) ||
           (clause->n_literals == 1 && clause->kind != RS_CLAUSE_NOGOOD);
}

GPtrArray *rs_tms_leaves(RsTms *tms, RsClause *clause)
{
    GPtrArray *leaves = g_ptr_array_new();
    g_autoptr(GPtrArray) stack = g_ptr_array_new();
    clause->visit = ++tms->visit;
    g_ptr_array_add(stack, clause);
    while (stack->len > 0) {
        RsClause *next = g_ptr_array_steal_index(stack, stack->len - 1);
        if (is_leaf(next))
            g_ptr_array_add(leaves, next);
        for (uint32_t i = next->n_literals; i-- > 0;) {
            RsClause *support = rs_tms_support(next->literals[i].fact);
            if (support && support->visit != tms->visit) {
                support->visit = tms->visit;
                g_ptr_array_add(stack, support);
            }
        }
    }
    return leaves;
}

/* Contradictions */

/* A violated clause stays in its queue until it is seen to hold. */
static RsClause *find_contradiction(RsTms *tms)
{
    const RsLiteral *unused = NULL;
    for (RsClause *clause; (clause = g_queue_peek_head(&tms->violated));) {
        if (count_unknown(clause, &unused) == 0)
            return clause;
        g_queue_pop_head(&tms->violated);
    }
    const RsFact *fact = tms->predicates->contradiction->relation->facts.first;
    return fact && fact->truth == RS_TRUTH_TRUE ? rs_tms_support(fact) : NULL;
}

static RsStep record_contradiction(RsEngine *engine, const RsClause *violated,
                                   const GPtrArray *assumptions)
{
    if (!engine->history)
        return 0;
    RsValue payload = rs_vector_new(engine->heap, NULL, assumptions->len);
    for (guint i = 0; i < assumptions->len; i++)
        rs_vector(payload)->items[i] = rs_fixnum(((const RsClause *)assumptions->pdata[i])->step);
    RsEvent event = {RS_EVENT_CONTRADICTION, .a = violated->step, .b = assumptions->len};
    RsStep step = rs_history_append(engine->history, event);
    rs_history_attach(engine->history, payload);
    return step;
}

/* The premises are in it too, so that it lapses if one of them is withdrawn. */
static void add_nogood(RsTms *tms, const GPtrArray *leaves)
{
    g_autofree RsLiteral *literals = g_new(RsLiteral, leaves->len);
    for (guint i = 0; i < leaves->len; i++) {
        RsLiteral told = ((const RsClause *)leaves->pdata[i])->literals[0];
        literals[i] = (RsLiteral){told.fact, opposite(told.truth)};
    }
    link_clause(tms, RS_CLAUSE_NOGOOD, rs_symbol(tms->engine->heap, ":NOGOOD", -1), literals,
                leaves->len);
}

static bool ask_program(RsTms *tms, RsClause *violated, GPtrArray *leaves, RsStep step)
{
    tms->resolving = true;
    RsValue chosen = tms->on_contradiction(tms->data, violated, leaves);
    tms->resolving = false;
    if (chosen == RS_NONE)
        return false;
    for (; rs_is_cons(chosen) && rs_poll(tms->engine->machine); chosen = rs_cdr(chosen)) {
        RsClause *clause = rs_opaque_of(rs_car(chosen), &rs_clause_class);
        if (clause && clause->live)
            delete_clause(tms, clause, step);
    }
    if (tms->engine->machine->unwind)
        return false;
    for (guint i = 0; i < leaves->len; i++) {
        if (!((const RsClause *)leaves->pdata[i])->live)
            return true;
    }
    rs_fail(tms->engine->machine, RS_EVAL_ERROR_PROGRAM,
            _(":unjustify-subset needs a list with at least one of the contradiction's clauses"));
    return false;
}

static bool resolve(RsTms *tms, RsClause *violated)
{
    g_autoptr(GPtrArray) leaves = rs_tms_leaves(tms, violated);
    g_autoptr(GPtrArray) assumptions = g_ptr_array_new();
    for (guint i = 0; i < leaves->len; i++) {
        if (rs_clause_is_assumption(leaves->pdata[i]))
            g_ptr_array_add(assumptions, leaves->pdata[i]);
    }
    RsStep step = record_contradiction(tms->engine, violated, assumptions);
    RsClause *only = assumptions->len == 1 ? assumptions->pdata[0] : NULL;
    /* Without a nogood, a one-of would make the same choice again. */
    if (assumptions->len > 1 || (only && only->kind == RS_CLAUSE_CHOICE))
        add_nogood(tms, leaves);
    if (!only)
        return ask_program(tms, violated, leaves, step);
    delete_clause(tms, only, step);
    return true;
}

/* False if no one-of needs an assumption. */
static bool choose(RsTms *tms)
{
    for (const RsClause *clause; (clause = g_queue_pop_head(&tms->undecided));) {
        const RsLiteral *first = NULL;
        if (count_unknown(clause, &first) < 2 || first == clause->literals)
            continue;
        RsLiteral literals[] = {*first, clause->literals[0]};
        link_clause(tms, RS_CLAUSE_CHOICE, clause->name, literals, G_N_ELEMENTS(literals));
        return true;
    }
    return false;
}

static bool gives_way_before(const RsClause *a, const RsClause *b)
{
    if (rs_clause_is_assumption(a) != rs_clause_is_assumption(b))
        return rs_clause_is_assumption(a);
    return a->serial > b->serial;
}

/* With no one to choose, the newest assumption gives way, or else the newest premise. */
static void give_up(RsTms *tms)
{
    for (RsClause *violated; (violated = find_contradiction(tms)); propagate(tms)) {
        g_autoptr(GPtrArray) leaves = rs_tms_leaves(tms, violated);
        RsClause *victim = leaves->len > 0 ? leaves->pdata[0] : violated;
        for (guint i = 1; i < leaves->len; i++)
            victim = gives_way_before(leaves->pdata[i], victim) ? leaves->pdata[i] : victim;
        delete_clause(tms, victim, 0);
    }
}

/* Ends a change, which began with rs_engine_hold(). */
static bool settle(RsTms *tms)
{
    bool settled = true;
    for (propagate(tms); settled && !tms->resolving; propagate(tms)) {
        RsClause *violated = find_contradiction(tms);
        if (violated)
            settled = resolve(tms, violated) && rs_poll(tms->engine->machine);
        else if (!choose(tms))
            break;
    }
    if (!settled)
        give_up(tms);
    return rs_engine_release(tms->engine) && settled;
}

bool rs_tms_add(RsTms *tms, RsClauseKind kind, RsValue name, const RsLiteral *literals, uint32_t n)
{
    rs_engine_hold(tms->engine);
    link_clause(tms, kind, name, literals, n);
    return settle(tms);
}

bool rs_tms_unjustify(RsTms *tms, RsFact *fact)
{
    rs_engine_hold(tms->engine);
    if (rs_tms_support(fact))
        delete_clause(tms, rs_tms_support(fact), 0);
    return settle(tms);
}

bool rs_tms_forget(RsTms *tms, RsFact *fact)
{
    rs_engine_hold(tms->engine);
    const GPtrArray *clauses = belief_of(fact)->clauses;
    while (clauses->len > 0)
        delete_clause(tms, clauses->pdata[clauses->len - 1], 0);
    free_belief(fact);
    return settle(tms);
}
