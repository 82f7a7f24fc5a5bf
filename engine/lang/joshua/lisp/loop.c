/* The loop macro. Its clauses become the steps of one turn, in the order written:
 *
 *   (block NAME (let* BINDINGS INITIALLY (block END (%while t STEPS)) FINALLY RESULT)) */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

typedef struct {
    RsLisp *lisp;
    RsValue rest; /* the clauses not yet parsed */
    RsValue name;
    RsValue is_first; /* a variable that is true on the first turn */
    RsValue total;    /* the variable that clauses with no `into` gather in */
    RsValue tails;    /* a property list: each variable gathered in, and its last cons's */
    RsValue result;
    RsValue it; /* the variable with the innermost conditional's value */
    RsListBuilder bindings;
    RsListBuilder initially;
    RsListBuilder finally;
    RsListBuilder *steps;
    RsListBuilder *assignments; /* held back while clauses are joined by `and` */
} Loop;

typedef struct Clause {
    const char *words; /* each between spaces */
    bool (*parse)(Loop *loop, const struct Clause *clause);
    const char *template;
    const char *start;
} Clause;

static bool parse_clause(Loop *loop);

static bool is_one_of(RsValue value, const char *words)
{
    if (!rs_is_object_of(value, RS_KIND_SYMBOL))
        return false;
    g_autofree char *word = g_strconcat(" ", rs_lisp_symbol_name(value), " ", NULL);
    g_autofree char *lower = g_ascii_strdown(word, -1);
    return strstr(words, lower) != NULL;
}

static bool accept(Loop *loop, const char *words)
{
    if (!is_one_of(rs_first(loop->rest), words))
        return false;
    loop->rest = rs_cdr(loop->rest);
    return true;
}

static RsValue next_form(Loop *loop)
{
    if (!rs_is_cons(loop->rest))
        return rs_fail(loop->lisp->machine, RS_EVAL_ERROR_SYNTAX,
                       _("this loop ends in the middle of a clause"));
    RsValue form = rs_car(loop->rest);
    loop->rest = rs_cdr(loop->rest);
    return form;
}

static RsValue next_value(Loop *loop)
{
    return loop->it != RS_NONE && accept(loop, " it ") ? loop->it : next_form(loop);
}

/* Gives the value that a variable of that type starts with. */
static RsValue skip_type(Loop *loop)
{
    RsValue type = rs_first(loop->rest);
    if (accept(loop, " of-type ")) {
        type = rs_first(loop->rest);
        loop->rest = rs_rest(loop->rest);
    } else {
        accept(loop, " fixnum float integer t ");
    }
    if (is_one_of(type, " float single-float double-float "))
        return rs_flonum(0);
    return is_one_of(type, " fixnum integer number ") ? rs_fixnum(0) : RS_NIL;
}

static bool add(RsListBuilder *list, RsValue form)
{
    if (form != RS_NONE)
        rs_list_add(list, form);
    return form != RS_NONE;
}

static RsValue bind_to(Loop *loop, RsValue variable, RsValue value)
{
    return add(&loop->bindings, RS_FORM(loop->lisp, "(?a ?b)", variable, value)) ? variable
                                                                                 : RS_NONE;
}

static RsValue bind_new(Loop *loop, RsValue value)
{
    return bind_to(loop, rs_lisp_gensym(loop->lisp), value);
}

/* Binds each variable of a pattern: at once if `steps` is NULL, else to NIL and then on each turn.
 */
static bool destructure(Loop *loop, RsValue pattern, RsValue value, RsListBuilder *steps)
{
    RsLisp *lisp = loop->lisp;
    if (value == RS_NONE || !rs_check_depth(lisp->machine))
        return false;
    RsValue variable = rs_is_cons(pattern) || pattern == RS_NIL ? rs_lisp_gensym(lisp) : pattern;
    bind_to(loop, variable, steps == NULL ? value : RS_NIL);
    if (steps != NULL)
        add(steps, RS_FORM(lisp, "(setq ?a ?b)", variable, value));
    if (!rs_is_cons(pattern))
        return true;
    return destructure(loop, rs_car(pattern), RS_FORM(lisp, "(car ?a)", variable), steps) &&
           destructure(loop, rs_cdr(pattern), RS_FORM(lisp, "(cdr ?a)", variable), steps);
}

static bool assign_each_turn(Loop *loop, RsValue pattern, RsValue value)
{
    RsValue held = rs_lisp_gensym(loop->lisp);
    return destructure(loop, held, value, loop->steps) &&
           destructure(loop, pattern, held, loop->assignments);
}

static bool finish_if(Loop *loop, RsValue test)
{
    return add(loop->steps, RS_FORM(loop->lisp, "(if ?a (loop-finish))", test));
}

/* for */

static bool walk_list(Loop *loop, RsValue pattern, RsValue list, bool by_tails)
{
    RsLisp *lisp = loop->lisp;
    RsValue tail = bind_new(loop, list);
    RsValue next = RS_FORM(lisp, "(cdr ?a)", tail);
    if (accept(loop, " by "))
        next = RS_FORM(lisp, "(funcall ?a ?b)", bind_new(loop, next_form(loop)), tail);
    return add(loop->steps,
               RS_FORM(lisp, "(if ?a nil (setq ?b ?c))", loop->is_first, tail, next)) &&
           finish_if(loop, RS_FORM(lisp, by_tails ? "(atom ?a)" : "(endp ?a)", tail)) &&
           assign_each_turn(loop, pattern, by_tails ? tail : RS_FORM(lisp, "(car ?a)", tail));
}

static bool walk_table(Loop *loop, RsValue pattern)
{
    accept(loop, " the each ");
    bool by_key = accept(loop, " hash-key hash-keys ");
    if (!(by_key || accept(loop, " hash-value hash-values ")) || !accept(loop, " of in "))
        return rs_lisp_malformed(
            loop->lisp, _("`being` needs `the hash-keys of` or `the hash-values of`, not %s"),
            loop->rest);
    RsValue pairs = RS_FORM(loop->lisp, "(%table-pairs ?a)", next_form(loop));
    RsValue other = accept(loop, " using ") ? rs_second(next_form(loop)) : RS_NIL;
    if (loop->lisp->machine->unwind != RS_UNWIND_NONE)
        return false;
    return walk_list(loop, RS_FORM(loop->lisp, by_key ? "(?a . ?b)" : "(?b . ?a)", pattern, other),
                     pairs, false);
}

static bool count(Loop *loop, RsValue variable)
{
    RsLisp *lisp = loop->lisp;
    RsValue start = rs_fixnum(0);
    RsValue step = rs_fixnum(1);
    RsValue limit = RS_NIL;
    bool down = false;
    bool short_of_limit = false;
    RsValue word = rs_first(loop->rest);
    if (!is_one_of(word, " from upfrom downfrom to upto below downto above by "))
        return rs_lisp_malformed(
            lisp, _("`for` goes on with in, on, across, =, being or a range, not %s"), word);
    for (; accept(loop, " from upfrom downfrom to upto below downto above by ");
         word = rs_first(loop->rest)) {
        RsValue value = bind_new(loop, next_form(loop));
        if (value == RS_NONE)
            return false;
        down |= is_one_of(word, " downfrom downto above ");
        short_of_limit |= is_one_of(word, " below above ");
        if (is_one_of(word, " from upfrom downfrom "))
            start = value;
        else
            *(is_one_of(word, " by ") ? &step : &limit) = value;
    }
    static const char *const past[2][2] = {{"(> ?a ?b)", "(>= ?a ?b)"},
                                           {"(< ?a ?b)", "(<= ?a ?b)"}};
    variable = bind_to(loop, variable != RS_NIL ? variable : rs_lisp_gensym(lisp), start);
    RsValue next = RS_FORM(lisp, down ? "(- ?a ?b)" : "(+ ?a ?b)", variable, step);
    add(loop->assignments,
        RS_FORM(lisp, "(if ?a nil (setq ?b ?c))", loop->is_first, variable, next));
    return limit == RS_NIL ||
           add(loop->assignments,
               RS_FORM(lisp, "(if ?a (loop-finish))",
                       RS_FORM(lisp, past[down][short_of_limit], variable, limit)));
}

static bool parse_one_for(Loop *loop)
{
    RsValue pattern = next_form(loop);
    if (pattern == RS_NONE)
        return false;
    skip_type(loop);
    bool by_tails = accept(loop, " on ");
    if (by_tails || accept(loop, " in "))
        return walk_list(loop, pattern, next_form(loop), by_tails);
    if (accept(loop, " across "))
        return walk_list(loop, pattern, RS_FORM(loop->lisp, "(coerce ?a 'list)", next_form(loop)),
                         false);
    if (accept(loop, " being "))
        return walk_table(loop, pattern);
    if (!accept(loop, " = "))
        return count(loop, pattern);
    RsValue value = next_form(loop);
    if (accept(loop, " then "))
        value = RS_FORM(loop->lisp, "(if ?a ?b ?c)", loop->is_first, value, next_form(loop));
    return assign_each_turn(loop, pattern, value);
}

static bool parse_for(Loop *loop, const Clause *clause)
{
    RsListBuilder assignments = {loop->lisp->heap, RS_NIL};
    loop->assignments = &assignments;
    bool fine = parse_one_for(loop);
    while (fine && accept(loop, " and "))
        fine = parse_one_for(loop);
    loop->assignments = NULL;
    return fine && add(loop->steps, RS_FORM(loop->lisp, "(progn . ?a)", assignments.list));
}

/* Other clauses */

/* Variables joined by `and` are bound side by side, so all their values come first. */
static bool parse_with(Loop *loop, const Clause *clause)
{
    RsListBuilder pairs = {loop->lisp->heap, RS_NIL};
    do {
        RsValue pattern = next_form(loop);
        RsValue zero = skip_type(loop);
        RsValue value = bind_new(loop, accept(loop, " = ")   ? next_form(loop)
                                       : rs_is_cons(pattern) ? RS_NIL
                                                             : zero);
        if (!add(&pairs, RS_FORM(loop->lisp, "(?a . ?b)", pattern, value)))
            return false;
    } while (accept(loop, " and "));
    for (RsValue rest = pairs.list; rs_is_cons(rest); rest = rs_cdr(rest)) {
        if (!destructure(loop, rs_car(rs_car(rest)), rs_cdr(rs_car(rest)), NULL))
            return false;
    }
    return true;
}

static bool parse_repeat(Loop *loop, const Clause *clause)
{
    return finish_if(
        loop, RS_FORM(loop->lisp, "(<= (+ (decf ?a) 1) 0)", bind_new(loop, next_form(loop))));
}

static bool parse_step(Loop *loop, const Clause *clause)
{
    if (clause->start != NULL)
        loop->result = rs_lisp_symbol(loop->lisp, clause->start);
    return add(loop->steps, RS_FORM(loop->lisp, clause->template, next_value(loop), loop->name));
}

static bool parse_forms(Loop *loop, RsListBuilder *forms)
{
    if (!add(forms, next_form(loop)))
        return false;
    while (rs_is_compound(rs_first(loop->rest)))
        add(forms, next_form(loop));
    return true;
}

static bool parse_do(Loop *loop, const Clause *clause)
{
    return parse_forms(loop, loop->steps);
}

static bool parse_initially(Loop *loop, const Clause *clause)
{
    return parse_forms(loop, &loop->initially);
}

static bool parse_finally(Loop *loop, const Clause *clause)
{
    return parse_forms(loop, &loop->finally);
}

static bool parse_gather(Loop *loop, const Clause *clause)
{
    RsLisp *lisp = loop->lisp;
    RsValue value = next_value(loop);
    RsValue total = accept(loop, " into ") ? next_form(loop) : (loop->result = loop->total);
    if (value == RS_NONE || total == RS_NONE)
        return false;
    skip_type(loop);
    RsValue tail = rs_first(rs_lisp_find_property(loop->tails, total));
    if (tail == RS_NIL) {
        bind_to(loop, total, rs_lisp_form(lisp, clause->start, NULL, 0));
        tail = bind_new(loop, RS_NIL);
        loop->tails = RS_FORM(lisp, "(?a ?b . ?c)", total, tail, loop->tails);
    }
    return add(loop->steps, RS_FORM(lisp, clause->template, value, total, tail));
}

static RsValue parse_branch(Loop *loop)
{
    RsListBuilder *outer = loop->steps;
    RsListBuilder steps = {loop->lisp->heap, RS_NIL};
    loop->steps = &steps;
    bool fine = parse_clause(loop);
    while (fine && accept(loop, " and "))
        fine = parse_clause(loop);
    loop->steps = outer;
    return fine ? steps.list : RS_NONE;
}

static bool parse_conditional(Loop *loop, const Clause *clause)
{
    RsValue outer = loop->it;
    RsValue test = next_form(loop);
    RsValue it = loop->it = rs_lisp_gensym(loop->lisp);
    RsValue then = test != RS_NONE ? parse_branch(loop) : RS_NONE;
    RsValue otherwise = then != RS_NONE && accept(loop, " else ") ? parse_branch(loop) : RS_NIL;
    accept(loop, " end ");
    loop->it = outer;
    return add(loop->steps, RS_FORM(loop->lisp, clause->template, it, test, then, otherwise));
}

#define ATTACH(list)    \
    "(let ((?new " list \
    ")) (when ?new (if ?c (rplacd ?c ?new) (setq ?b ?new)) (setq ?c (last ?new))))"

static const Clause clauses[] = {
    {" for as ", parse_for},
    {" with ", parse_with},
    {" repeat ", parse_repeat},
    {" do doing ", parse_do},
    {" initially ", parse_initially},
    {" finally ", parse_finally},
    {" while ", parse_step, "(unless ?a (loop-finish))"},
    {" until ", parse_step, "(when ?a (loop-finish))"},
    {" return ", parse_step, "(return-from ?b ?a)"},
    {" always ", parse_step, "(unless ?a (return-from ?b nil))", "t"},
    {" never ", parse_step, "(when ?a (return-from ?b nil))", "t"},
    {" thereis ", parse_step, "(let ((?found ?a)) (when ?found (return-from ?b ?found)))"},
    {" collect collecting ", parse_gather, ATTACH("(list ?a)"), "nil"},
    {" append appending nconc nconcing ", parse_gather, ATTACH("(copy-list ?a)"), "nil"},
    {" sum summing ", parse_gather, "(setq ?b (+ ?b ?a))", "0"},
    {" count counting ", parse_gather, "(when ?a (setq ?b (+ ?b 1)))", "0"},
    {" maximize maximizing ", parse_gather, "(let ((?new ?a)) (setq ?b (max (or ?b ?new) ?new)))",
     "nil"},
    {" minimize minimizing ", parse_gather, "(let ((?new ?a)) (setq ?b (min (or ?b ?new) ?new)))",
     "nil"},
    {" when if ", parse_conditional, "(let ((?a ?b)) (if ?a (progn . ?c) (progn . ?d)))"},
    {" unless ", parse_conditional, "(let ((?a ?b)) (if ?a (progn . ?d) (progn . ?c)))"},
};

static bool parse_clause(Loop *loop)
{
    RsValue word = rs_check_depth(loop->lisp->machine) ? next_form(loop) : RS_NONE;
    if (word == RS_NONE)
        return false;
    for (size_t i = 0; i < G_N_ELEMENTS(clauses); i++) {
        if (is_one_of(word, clauses[i].words))
            return clauses[i].parse(loop, &clauses[i]);
    }
    return rs_lisp_malformed(
        loop->lisp, _("a loop clause starts with a word such as for, do or collect, not %s"), word);
}

static RsValue expand_loop(RsLisp *lisp, RsValue arguments)
{
    if (!rs_is_object_of(rs_first(arguments), RS_KIND_SYMBOL))
        return RS_FORM(lisp, "(block nil (%while t . ?a))", arguments);
    RsListBuilder empty = {lisp->heap, RS_NIL};
    RsListBuilder steps = empty;
    Loop loop = {lisp,
                 arguments,
                 RS_NIL,
                 .total = rs_lisp_gensym(lisp),
                 .tails = RS_NIL,
                 .result = RS_NIL,
                 .bindings = empty,
                 .initially = empty,
                 .finally = empty,
                 .steps = &steps};
    loop.is_first = bind_new(&loop, lisp->machine->true_value);
    if (accept(&loop, " named ") && (loop.name = next_form(&loop)) == RS_NONE)
        return RS_NONE;
    while (rs_is_cons(loop.rest)) {
        if (!parse_clause(&loop))
            return RS_NONE;
    }
    return RS_FORM(lisp,
                   "(block ?a (let* ?b (progn . ?c)"
                   "  (block %loop (%while t (progn . ?d) (setq ?e nil))) (progn . ?f) ?g))",
                   loop.name, loop.bindings.list, loop.initially.list, steps.list, loop.is_first,
                   loop.finally.list, loop.result);
}

static const RsMacro macros[] = {
    {"loop", .expand = expand_loop},
    {"loop-finish", "()", "(return-from %loop)"},
    {NULL},
};

void rs_lisp_install_loop(RsLisp *lisp)
{
    rs_lisp_add_macros(lisp, macros);
}
