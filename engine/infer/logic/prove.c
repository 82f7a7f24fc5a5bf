/* Each goal calls what is to follow it once for each of its answers, and returning is backtracking.
 * Every function here gives false when the machine is unwinding, and true to go on searching. */
#include "config.h"

#include "infer/logic/prove.h"

#include "infer/logic/events.h"
#include "infer/logic/index.h"
#include "infer/logic/runaway.h"
#include "infer/logic/wakes.h"
#include "term/constraint.h"

#include <glib/gi18n-lib.h>

enum {
    HEAD_REACH = 32,
    UNCHECKED_BYTES = 1 << 20,
};

typedef struct {
    RsPredicates *predicates;
    RsEngine *engine;
    RsMachine *machine;
    RsAsking asking;
    RsWakes wakes;
    const RsGoal *latest;
    RsStep query;
} Search;

/* What is to follow an answer. */
typedef struct Next {
    bool (*run)(Search *search, const struct Next *self);
    const struct Next *outer;
    RsGoal *goal;
    RsBound term;
    bool negated;
} Next;

typedef bool (*Solver)(Search *search, RsGoal *goal, const Next *next);

static bool solve(Search *search, RsBound term, bool negated, RsGoal *parent, const Next *next);

static void mark_answer(RsHeap *heap, RsOpaque *self)
{
    const RsAnswer *answer = (const RsAnswer *)self;
    rs_heap_mark(heap, answer->query);
    rs_heap_mark(heap, rs_value(answer->fact));
}

static void print_answer(const RsOpaque *self, GString *out)
{
    g_string_append(out, "#<ANSWER>");
}

const RsClass rs_answer_class = {.name = "answer", .mark = mark_answer, .print = print_answer};

static bool refuse(Search *search, const RsGoal *goal, const char *format)
{
    g_autofree char *text = rs_goal_text(goal);
    rs_fail(search->machine, RS_EVAL_ERROR_TYPE, format, text);
    return false;
}

/* The history */

static RsStep record(Search *search, RsEvent event)
{
    RsHistory *history = search->engine->history;
    return history ? rs_history_append(history, event) : 0;
}

static void record_try(Search *search, const RsGoal *goal, RsChoice choice, uint32_t which,
                       bool succeeded, bool last)
{
    uint32_t flags = (succeeded ? 0 : RS_EVENT_FAILED) | (last ? RS_EVENT_LAST_CHOICE : 0);
    record(search, (RsEvent){RS_EVENT_GOAL_TRY, flags, 0, goal->step, which, choice});
    rs_wakes_record(&search->wakes, goal->step, search->query, succeeded);
}

/* Continuations */

static bool run_answered(Search *search, const Next *self)
{
    RsGoal *goal = self->goal;
    if (!rs_goal_check_stack(search->machine, search->latest) || !rs_poll(search->machine))
        return false;
    RsEvent event = {.kind = RS_EVENT_GOAL_ANSWER, .a = goal->step, .b = ++goal->n_answers};
    RsStep answer = rs_goal_record(search->engine, event, goal);
    if (!self->outer->run(search, self->outer))
        return false;
    record(search, (RsEvent){.kind = RS_EVENT_GOAL_RETRY, .a = goal->step, .b = answer});
    return true;
}

/* After anything that binds: first the goals that were frozen on those variables. */
static bool run_woken(Search *search, const Next *self)
{
    RsValue woken = rs_take_woken_goal(search->machine->unifier);
    if (woken != RS_NONE)
        return solve(search, rs_loose(woken), false, self->goal, self);
    return self->outer->run(search, self->outer);
}

static bool proceed(Search *search, RsGoal *goal, const Next *next)
{
    return run_woken(search, &(Next){run_woken, next, goal});
}

static bool run_body(Search *search, const Next *self)
{
    return solve(search, self->term, false, self->goal, self->outer);
}

static RsAnswer *answer_new(Search *search, const RsGoal *goal, RsValue query)
{
    RsAnswer *answer = rs_opaque_new(search->engine->heap, &rs_answer_class, sizeof(RsAnswer));
    answer->query = query;
    answer->negated = goal->negated;
    answer->fact = goal->fact;
    answer->goal = goal;
    answer->last = search->latest;
    return answer;
}

static bool answer_end(RsAnswer *answer, bool going_on)
{
    answer->goal = answer->last = NULL;
    return going_on;
}

/* A `unify` that fails in Lisp code ends only that code. */
static bool survives(RsMachine *machine)
{
    if (machine->unwind == RS_UNWIND_FAILURE)
        rs_machine_resume(machine);
    return machine->unwind == RS_UNWIND_NONE;
}

static bool run_continuation(Search *search, const Next *self)
{
    const RsAsking *asking = &search->asking;
    if (!asking->describe)
        return asking->func(search->machine, NULL, asking->data) || survives(search->machine);
    RsAnswer *answer = answer_new(search, self->goal, self->goal->term.value);
    bool going_on = asking->func(search->machine, answer, asking->data);
    return answer_end(answer, going_on || survives(search->machine));
}

/* Binds `:support ?s` to a description of the answer to the first goal set after `self->goal`. */
static bool run_support(Search *search, const Next *self)
{
    RsUnifier *unifier = search->machine->unifier;
    const RsGoal *goal = search->latest;
    if (!rs_goal_check_stack(search->machine, search->latest) || !rs_poll(search->machine))
        return false;
    while (goal != self->goal && goal->previous != self->goal)
        goal = goal->previous;
    RsTrailMark mark = rs_trail_mark(unifier);
    RsAnswer *answer = answer_new(search, goal, rs_substitute(unifier, goal->term));
    bool going_on = !rs_unify(unifier, self->term, rs_loose(rs_value(answer))) ||
                    self->outer->run(search, self->outer);
    rs_trail_unwind(unifier, mark);
    return answer_end(answer, going_on);
}

static RsBound first(RsBound list)
{
    return rs_dereference(rs_part(list, 0));
}

static RsBound rest(RsBound list)
{
    return rs_dereference(rs_part(list, 1));
}

static bool run_conjuncts(Search *search, const Next *self)
{
    if (!rs_goal_check_stack(search->machine, search->latest))
        return false;
    if (self->term.value == RS_NIL)
        return self->outer->run(search, self->outer);
    if (!rs_is_cons(self->term.value))
        return refuse(search, self->goal, _("%s needs a proper list of goals"));
    Next others = *self;
    others.term = rest(self->term);
    Next support = {run_support, &others, (RsGoal *)search->latest};
    bool has_support = rs_is_cons(others.term.value) &&
                       first(others.term).value == search->predicates->support &&
                       rs_is_cons(rest(others.term).value);
    if (has_support) {
        support.term = first(rest(others.term));
        others.term = rest(rest(others.term));
    }
    const Next *next = others.term.value == RS_NIL ? self->outer : &others;
    return solve(search, first(self->term), self->negated, self->goal,
                 has_support ? &support : next);
}

/* Goals of each kind */

static bool solve_conjunction(Search *search, RsGoal *goal, const Next *next)
{
    return run_conjuncts(search,
                         &(Next){run_conjuncts, next, goal, rest(goal->term), goal->negated});
}

static bool solve_disjunction(Search *search, RsGoal *goal, const Next *next)
{
    uint32_t number = 0;
    RsBound branches = rest(goal->term);
    for (; rs_is_cons(branches.value); branches = rest(branches)) {
        record_try(search, goal, RS_CHOICE_BRANCH, ++number, true, rest(branches).value == RS_NIL);
        if (!solve(search, first(branches), goal->negated, goal, next))
            return false;
    }
    return branches.value == RS_NIL || refuse(search, goal, _("%s needs a proper list of goals"));
}

/* Counts memory that an open goal holds, until let_go(), which is due even if this fails. */
static bool hold(Search *search, size_t bytes)
{
    size_t held = search->predicates->search_bytes += bytes;
    return held / UNCHECKED_BYTES == (held - bytes) / UNCHECKED_BYTES ||
           rs_check_memory(search->machine, held);
}

static void let_go(Search *search, size_t bytes)
{
    search->predicates->search_bytes -= bytes;
}

static bool try_fact(Search *search, RsGoal *goal, RsFact *fact, bool last, const Next *next)
{
    RsUnifier *unifier = search->machine->unifier;
    RsTrailMark mark = rs_trail_mark(unifier);
    RsCell *frame = rs_frame_push(unifier, fact->n_variables, fact->names);
    rs_wakes_watch(&search->wakes);
    bool unified = rs_unify_fact(search->machine, goal->term, fact, frame);
    record_try(search, goal, RS_CHOICE_FACT, fact->step, unified, last);
    goal->fact = fact;
    bool going_on = hold(search, fact->n_variables * sizeof(RsCell)) &&
                    (!unified || proceed(search, goal, next));
    let_go(search, fact->n_variables * sizeof(RsCell));
    goal->fact = NULL;
    rs_trail_unwind(unifier, mark);
    rs_frame_pop(unifier, frame);
    return going_on;
}

static const RsBackwardRule *next_rule(const RsBackwardRule *rule, bool negated)
{
    while (rule && (rule->negated != negated || rule->rule->removed))
        rule = rule->next;
    return rule;
}

/* Binds the new variables of a head to the compounds that they face in the goal, which cannot hold
 * them. The occurs check would walk each, and so take quadratic time over a long list. The frame
 * goes on backtracking, so nothing needs the trail. */
static void bind_new_variables(RsBound head, RsBound goal, unsigned reach)
{
    for (; reach > 0 && rs_is_open(head.value); reach--) {
        goal = rs_dereference(goal);
        if (!rs_is_compound(goal.value) || rs_is_stored_ground(goal.value))
            return;
        RsCell *cell = rs_cell_of(head);
        if (cell && !rs_cell_is_bound(cell)) {
            cell->value = goal.value;
            cell->frame = goal.frame;
        }
        if (!rs_same_shape(head.value, goal.value) || rs_kind(head.value) == RS_KIND_VECTOR)
            return;
        bind_new_variables(rs_part(head, 0), rs_part(goal, 0), reach / 2);
        head = rs_part(head, 1);
        goal = rs_part(goal, 1);
    }
}

static bool try_rule(Search *search, RsGoal *goal, const RsBackwardRule *rule, const Next *next)
{
    RsUnifier *unifier = search->machine->unifier;
    RsTrailMark mark = rs_trail_mark(unifier);
    RsCell *frame = rs_frame_push(unifier, rule->variables.n_variables, rule->variables.names);
    rs_wakes_watch(&search->wakes);
    bind_new_variables((RsBound){rule->head, frame}, goal->term, HEAD_REACH);
    bool unified = rs_unify(unifier, goal->term, (RsBound){rule->head, frame});
    record_try(search, goal, RS_CHOICE_RULE, rule->rule->id, unified,
               !next_rule(rule->next, goal->negated));
    goal->rule = rule->rule;
    size_t bytes = rule->variables.n_variables * sizeof(RsCell);
    bool going_on =
        hold(search, bytes) &&
        (!unified || proceed(search, goal, &(Next){run_body, next, goal, {rule->body, frame}}));
    let_go(search, bytes);
    goal->rule = NULL;
    rs_trail_unwind(unifier, mark);
    rs_frame_pop(unifier, frame);
    return going_on;
}

/* The facts are those there at the start, less any removed meanwhile. */
static bool try_facts(Search *search, RsGoal *goal, RsPredicate *predicate, bool has_rules,
                      const Next *next)
{
    RsTruth truth = goal->negated ? RS_TRUTH_FALSE : RS_TRUTH_TRUE;
    g_autoptr(GPtrArray) facts = g_ptr_array_new();
    rs_index_candidates(search->engine, predicate, goal->term, truth, facts);
    size_t bytes = 2 * sizeof(RsFact *) * facts->len;
    bool going_on = hold(search, bytes);
    for (guint i = 0; going_on && i < facts->len; i++) {
        RsFact *fact = facts->pdata[i];
        if (fact->live && fact->truth == truth)
            going_on = try_fact(search, goal, fact, !has_rules && i + 1 == facts->len, next) &&
                       rs_safepoint(search->machine);
    }
    let_go(search, bytes);
    return going_on;
}

static bool solve_stored(Search *search, RsGoal *goal, const Next *next)
{
    RsPredicate *predicate = rs_predicates_find(search->predicates, first(goal->term).value);
    const RsBackwardRule *rule =
        predicate && search->asking.use_rules ? next_rule(predicate->rules, goal->negated) : NULL;
    RsHeapScope scope = rs_heap_enter(search->engine->heap);
    bool going_on = try_facts(search, goal, predicate, rule != NULL, next);
    for (; going_on && (rule = next_rule(rule, goal->negated)); rule = rule->next)
        going_on = try_rule(search, goal, rule, next) && rs_safepoint(search->machine);
    rs_heap_leave(search->engine->heap, scope);
    return going_on;
}

static bool solve_provable(Search *search, RsGoal *goal, const Next *next)
{
    return solve(search, first(rest(goal->term)), false, goal, next);
}

static bool solve_known(Search *search, RsGoal *goal, const Next *next)
{
    return solve_provable(search, goal, next) &&
           solve(search, first(rest(goal->term)), true, goal, next);
}

/* Goes on if a unification or constraint held, and then undoes it. */
static bool conclude(Search *search, RsGoal *goal, const Next *next, RsTrailMark mark, bool held)
{
    bool going_on = !held || proceed(search, goal, next);
    rs_trail_unwind(search->machine->unifier, mark);
    return going_on;
}

static bool solve_unify(Search *search, RsGoal *goal, const Next *next)
{
    RsUnifier *unifier = search->machine->unifier;
    RsTrailMark mark = rs_trail_mark(unifier);
    rs_wakes_watch(&search->wakes);
    bool unified = rs_unify(unifier, first(rest(goal->term)), first(rest(rest(goal->term))));
    record_try(search, goal, RS_CHOICE_UNIFY, 0, unified, true);
    return conclude(search, goal, next, mark, unified);
}

static bool solve_constraint(Search *search, RsGoal *goal, const Next *next)
{
    RsUnifier *unifier = search->machine->unifier;
    RsPredicateKind kind = rs_predicates_find(search->predicates, first(goal->term).value)->kind;
    RsBound subject = first(rest(goal->term));
    RsBound others = rest(rest(goal->term));
    RsBound end = others;
    while (rs_is_cons(end.value) && rs_poll(search->machine))
        end = rest(end);
    if (end.value != RS_NIL)
        return !search->machine->unwind && refuse(search, goal, _("%s needs a proper list"));
    RsValue low = kind == RS_PREDICATE_IN ? first(others).value : rs_fixnum(0);
    RsValue high = kind == RS_PREDICATE_IN ? first(rest(others)).value : rs_fixnum(0);
    if (!rs_is_fixnum(low) || !rs_is_fixnum(high))
        return refuse(search, goal, _("%s needs two integers as its bounds"));

    RsTrailMark mark = rs_trail_mark(unifier);
    bool held = true;
    search->wakes.wanted = true;
    rs_wakes_watch(&search->wakes);
    if (kind == RS_PREDICATE_FREEZE)
        rs_constrain_freeze(unifier, subject, first(others));
    else if (kind == RS_PREDICATE_DIF)
        held = rs_constrain_different(unifier, subject, first(others));
    else if (kind == RS_PREDICATE_SUM)
        held = rs_constrain_sum(unifier, subject, others);
    else
        held = rs_constrain_range(unifier, subject, rs_fixnum_value(low), rs_fixnum_value(high));
    rs_wakes_record(&search->wakes, goal->step, search->query, held);
    return conclude(search, goal, next, mark, held);
}

static bool run_cut(Search *search, const Next *self)
{
    rs_unwind(search->machine, RS_UNWIND_THROW, RS_NIL);
    search->machine->unwind_tag = self->term.value;
    return false;
}

/* Negation as failure. The first answer is thrown, since it may have to pass through Lisp code. */
static bool solve_unless(Search *search, RsGoal *goal, Solver solver, const Next *next)
{
    RsMachine *machine = search->machine;
    Next cut = {run_cut, .term = rs_loose(rs_cons(machine->heap, RS_NIL, RS_NIL))};
    if (solver(search, goal, &cut))
        return next->run(search, next);
    if (machine->unwind != RS_UNWIND_THROW || machine->unwind_tag != cut.term.value)
        return false;
    rs_machine_resume(machine);
    return true;
}

typedef struct {
    Search *search;
    RsGoal *goal;
    const Next *next;
    RsSucceed outer;
} Generator;

static bool on_succeed(RsMachine *machine, void *data)
{
    const Generator *generator = data;
    RsSucceed own = machine->succeed;
    machine->succeed = generator->outer;
    bool going_on = proceed(generator->search, generator->goal, generator->next);
    machine->succeed = own;
    return going_on;
}

static bool solve_code(Search *search, RsGoal *goal, const Next *next)
{
    RsMachine *machine = search->machine;
    const RsFunction *function = rs_function(rs_car(goal->term.value));
    RsValue *arguments = rs_push(machine, function->signature.n_required);
    if (!arguments)
        return false;
    RsTrailMark mark = rs_trail_mark(machine->unifier);
    uint32_t n = 0;
    for (RsBound list = rest(rest(goal->term));
         rs_is_cons(list.value) && n < function->signature.n_required; list = rest(list))
        arguments[n++] = rs_substitute(machine->unifier, first(list));
    Generator generator = {search, goal, next, machine->succeed};
    RsSpan span = machine->span;
    machine->succeed = (RsSucceed){on_succeed, &generator};
    RsValue value = rs_call(machine, function, arguments, n);
    machine->succeed = generator.outer;
    machine->span = span;
    machine->top = arguments;
    bool going_on = value != RS_NONE || survives(machine);
    return conclude(search, goal, next, mark, value != RS_NONE && value != RS_NIL) && going_on;
}

/* With no second solver, the negative goal is the failure of the first. */
static const Solver solvers[][2] = {
    [RS_PREDICATE_STORED] = {solve_stored, solve_stored},
    [RS_PREDICATE_AND] = {solve_conjunction, solve_disjunction},
    [RS_PREDICATE_ATOMIC_AND] = {solve_conjunction, solve_disjunction},
    [RS_PREDICATE_OR] = {solve_disjunction, solve_conjunction},
    [RS_PREDICATE_PROVABLE] = {solve_provable},
    [RS_PREDICATE_KNOWN] = {solve_known},
    [RS_PREDICATE_UNIFY] = {solve_unify},
    [RS_PREDICATE_FREEZE] = {solve_constraint},
    [RS_PREDICATE_DIF] = {solve_constraint},
    [RS_PREDICATE_IN] = {solve_constraint},
    [RS_PREDICATE_SUM] = {solve_constraint},
};

static const Solver code_solvers[2] = {solve_code};

static bool has_arguments(RsBound predication, int n)
{
    for (RsBound list = rest(predication); n > 0; n--, list = rest(list)) {
        if (!rs_is_cons(list.value))
            return false;
    }
    return true;
}

/* Takes any `not` off the goal's term, and gives its pair of solvers. NULL when unwinding. */
static const Solver *classify(Search *search, RsGoal *goal)
{
    while (rs_poll(search->machine)) {
        const RsFact *fact = rs_fact(goal->term.value);
        if (fact) {
            RsValue stored = rs_fact_term(search->engine->heap, fact);
            rs_instantiate(search->engine->heap, &stored, 1, rs_fact_statement(fact).variables,
                           &goal->term.value);
        }
        if (rs_goal_is_code(goal->term.value))
            return code_solvers;
        if (!rs_is_object_of(goal->term.value, RS_KIND_PREDICATION)) {
            refuse(search, goal, _("%s is not a query: a query is a predication"));
            break;
        }
        if (rs_is_cell(first(goal->term).value))
            return solvers[RS_PREDICATE_STORED];
        RsPredicate *predicate = rs_predicates_require(search->predicates, first(goal->term).value);
        if (!predicate)
            break;
        if (!predicate->relation && !has_arguments(goal->term, predicate->min_args)) {
            refuse(search, goal, _("%s has too few arguments"));
            break;
        }
        if (predicate->kind != RS_PREDICATE_NOT)
            return solvers[predicate->kind];
        goal->term = first(rest(goal->term));
        goal->negated = !goal->negated;
    }
    return NULL;
}

static bool solve(Search *search, RsBound term, bool negated, RsGoal *parent, const Next *next)
{
    RsGoal goal = {rs_dereference(term), negated, parent ? parent->depth + 1 : 0, .parent = parent,
                   .previous = search->latest};
    const Solver *pair = classify(search, &goal);
    if (!pair)
        return false;
    Solver solver = pair[goal.negated];
    /* The parts of a conjunction are children of the goal above it. */
    if (solver == solve_conjunction && parent)
        return run_conjuncts(search,
                             &(Next){run_conjuncts, next, parent, rest(goal.term), goal.negated});

    RsLandmark landmark;
    if (!rs_goal_check_depth(search->machine, &goal, &landmark))
        return false;
    RsEvent begin = {.kind = RS_EVENT_GOAL, .a = parent ? parent->step : 0, .b = search->query};
    goal.step = rs_goal_record(search->engine, begin, &goal);
    if (!parent)
        search->query = goal.step;
    search->latest = &goal;
    Next continuation = {run_continuation, .goal = &goal};
    Next answered = {run_answered, parent ? next : &continuation, &goal};
    /* With nothing to record, an answer need not climb through every goal above it. */
    next = search->engine->history ? &answered : answered.outer;
    bool going_on =
        solver ? solver(search, &goal, next) : solve_unless(search, &goal, pair[0], next);
    search->latest = goal.previous;
    if (search->engine->history)
        rs_history_end(search->engine->history,
                       (RsEvent){RS_EVENT_GOAL_END, going_on ? 0 : RS_EVENT_CUT_SHORT, 0, goal.step,
                                 goal.n_answers});
    return going_on;
}

bool rs_prove(RsPredicates *predicates, RsValue query, RsAsking asking)
{
    RsMachine *machine = predicates->engine->machine;
    Search search = {predicates, predicates->engine, machine, asking, {predicates->engine}};
    RsTrailMark mark = rs_trail_mark(machine->unifier);
    bool finished = solve(&search, rs_loose(rs_substitute(machine->unifier, rs_loose(query))),
                          false, NULL, NULL);
    rs_trail_unwind(machine->unifier, mark);
    return finished;
}
