/* ask, and the functions that read an answer. */
#include "config.h"

#include "lang/joshua/joshua.h"

#include "infer/logic/prove.h"

#include <glib/gi18n-lib.h>

/* What the continuation is given. */
enum {
    ANSWER,
    FACT,
    NOTHING,
    IGNORED
};

typedef struct {
    const RsFunction *function;
    int given;
} Continuation;

static bool on_answer(RsMachine *machine, RsAnswer *answer, void *data)
{
    const Continuation *continuation = data;
    RsValue argument = answer ? rs_value(answer) : RS_NIL;
    if (answer && continuation->given == FACT)
        argument = rs_value(answer->fact);
    RsSpan span = machine->span;
    bool called = argument == RS_NONE || rs_call(machine, continuation->function, &argument,
                                                 continuation->given != NOTHING) != RS_NONE;
    machine->span = span;
    return called;
}

/* NULL when unwinding. */
static const RsFunction *continuation_of(RsMachine *machine, const RsBuiltin *row, RsValue value)
{
    if (!rs_function(value) && !rs_is_object_of(value, RS_KIND_SYMBOL)) {
        rs_lisp_type_error(
            machine,
            _("%s needs a function to call with each answer, such as #'print-query, not %s"),
            row->name, value);
        return NULL;
    }
    return rs_lisp_function(machine, value);
}

static RsValue ask(RsMachine *machine, const RsBuiltin *row, const RsValue *args, size_t n)
{
    static const char *const keywords[] = {":do-backward-rules", ":do-questions"};
    RsValue options[G_N_ELEMENTS(keywords)] = {RS_NONE};
    Continuation continuation = {continuation_of(machine, row, args[1]), row->variant};
    if (!continuation.function ||
        !rs_lisp_keywords(machine, args + 2, n - 2, keywords, G_N_ELEMENTS(keywords), options))
        return RS_NONE;
    RsAsking asking = {on_answer, &continuation, options[0] != RS_NIL && row->variant != FACT,
                       row->variant == ANSWER || row->variant == FACT};
    if (!rs_prove(rs_joshua(machine)->predicates, args[0], asking))
        return RS_NONE;
    return rs_lisp_values(machine, NULL, 0);
}

static const RsBuiltin askers[] = {
    [ANSWER] = {"ask", 2, RS_MANY, ask, ANSWER},
    [FACT] = {"map-over-database-predications", 2, 2, ask, FACT},
    [NOTHING] = {"ask*", 2, 2, ask, NOTHING},
    [IGNORED] = {"ask", 2, RS_MANY, ask, IGNORED},
};

/* The usual (lambda (answer) (declare (ignore answer)) ...) needs no description made for it. */
static bool ignores_argument(RsValue function)
{
    RsValue lambda = rs_lisp_is_call(function, "function") ? rs_second(function) : function;
    RsValue declaration = rs_second(rs_third(lambda));
    return rs_lisp_is_call(lambda, "lambda") && rs_lisp_is_call(rs_third(lambda), "declare") &&
           rs_lisp_is_call(declaration, "ignore") &&
           rs_second(declaration) == rs_first(rs_second(lambda));
}

static RsExpr *compile_call(RsCompiler *compiler, RsValue form)
{
    if (rs_lisp_is(rs_car(form), "ask"))
        return rs_compile_builtin_call(
            compiler, &askers[ignores_argument(rs_third(form)) ? IGNORED : ANSWER], rs_cdr(form));
    if (!rs_lisp_is(rs_car(form), "ask*"))
        return rs_compile_builtin_call(compiler, &askers[FACT], rs_cdr(form));
    RsHeap *heap = rs_compiler_machine(compiler)->heap;
    RsValue lambda[] = {rs_lisp_symbol(rs_compiler_lisp(compiler), "lambda"), RS_NIL};
    RsValue arguments[] = {rs_car(rs_cdr(form)), rs_list(heap, lambda, 2, rs_cdr(rs_cdr(form)))};
    return rs_compile_builtin_call(compiler, &askers[NOTHING], rs_list(heap, arguments, 2, RS_NIL));
}

/* The query and the continuation share their variables. */
static RsExpr *compile_ask(RsCompiler *compiler, RsValue form)
{
    return rs_compile_in_logic_scope(compiler, form, compile_call);
}

static const RsAnswer *answer_of(RsMachine *machine, const RsBuiltin *row, RsValue value)
{
    const RsAnswer *answer = rs_opaque_of(value, &rs_answer_class);
    if (!answer)
        rs_lisp_type_error(machine, _("%s needs the argument of an ask's continuation, not %s"),
                           row->name, value);
    return answer;
}

enum {
    QUERY,
    TRUTH_VALUE,
    DATABASE_PREDICATION
};

static RsValue answer_part(RsMachine *machine, const RsBuiltin *row, const RsValue *args, size_t n)
{
    const RsAnswer *answer = answer_of(machine, row, args[0]);
    if (!answer)
        return RS_NONE;
    if (row->variant == QUERY)
        return rs_substitute(machine->unifier, rs_loose(answer->query));
    if (row->variant == TRUTH_VALUE)
        return rs_fixnum(answer->negated ? RS_TRUTH_FALSE : RS_TRUTH_TRUE);
    return answer->fact ? rs_value(answer->fact) : RS_NIL;
}

enum {
    MAX_INDENTS = 100
};

static void append_derivation(const RsAnswer *answer, RsPrinter *printer, const RsMachine *machine,
                              GString *out)
{
    g_autoptr(GPtrArray) goals = g_ptr_array_new();
    for (const RsGoal *goal = answer->last; goal && goal != answer->goal->previous;
         goal = goal->previous)
        g_ptr_array_add(goals, (RsGoal *)goal);
    for (guint i = goals->len; i-- > 0 && !machine->unwind;) {
        const RsGoal *goal = goals->pdata[i];
        uint32_t depth = MIN(goal->depth - answer->goal->depth + 1, MAX_INDENTS);
        g_string_append_printf(out, "\n%*s", 2 * (int)depth, "");
        rs_goal_print(goal->term, goal->negated, printer, out);
        if (goal->rule)
            g_string_append_printf(out, " follows from rule %s", goal->rule->name);
        else
            g_string_append(out, goal->fact ? " is stored" : " holds");
    }
}

enum {
    PRINT,
    SAY,
    PRINT_RESULTS
};

static RsValue print_answer(RsMachine *machine, const RsBuiltin *row, const RsValue *args, size_t n)
{
    const RsAnswer *answer = answer_of(machine, row, args[0]);
    if (!answer)
        return RS_NONE;
    RsPrinter *printer = rs_lisp_printer_new(machine);
    if (!printer)
        return RS_NONE;
    g_autoptr(GString) text = g_string_new(row->variant == SAY ? "" : "\n");
    rs_goal_print(rs_loose(answer->query), answer->negated, printer, text);
    if (row->variant == PRINT_RESULTS)
        append_derivation(answer, printer, machine, text);
    rs_lisp_printer_free(printer);
    if (machine->unwind)
        return RS_NONE;
    if (row->variant == SAY)
        rs_lisp_fresh_line(machine);
    rs_lisp_write(machine, text->str);
    return RS_NIL;
}

static const RsSpecialForm forms[] = {
    {"ask", 2, RS_MANY, compile_ask},
    {"ask*", 1, RS_MANY, compile_ask},
    {"map-over-database-predications", 2, 2, compile_ask},
};

static const RsBuiltin builtins[] = {
    {"ask-query", 1, 1, answer_part, QUERY},
    {"ask-query-truth-value", 1, 1, answer_part, TRUTH_VALUE},
    {"ask-database-predication", 1, 1, answer_part, DATABASE_PREDICATION},
    {"print-query", 1, 1, print_answer, PRINT},
    {"say-query", 1, 1, print_answer, SAY},
    {"print-query-results", 1, 1, print_answer, PRINT_RESULTS},
};

void rs_joshua_add_queries(RsJoshua *self)
{
    rs_lisp_add_special_forms(self->lisp, forms, G_N_ELEMENTS(forms));
    rs_lisp_add_builtins(self->lisp, builtins, G_N_ELEMENTS(builtins));
}
