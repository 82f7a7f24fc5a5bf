/* The Lisp that Joshua programs are written in, and how the rule language extends it.
 *
 * It knows logic variables, predications as values, `unify`, `with-unification`, `succeed`,
 * `variant`, `different-objects`, `unbound-logic-variable-p`, `copy-object-if-necessary` and
 * `with-statement-destructured`. It knows nothing of facts or rules. Names in tables may be in
 * lower case: they are folded as the reader folds them. */
#pragma once

#include "lang/joshua/lisp/forms.h"
#include "lang/joshua/lisp/reader.h"
#include "term/print.h"

typedef struct RsLisp RsLisp;
typedef struct RsCompiler RsCompiler;

/* What the rule language tells the Lisp. Every function may be NULL. */
typedef struct {
    void *data;
    /* Checks a predication that was just built, and fills in its defaults. The name is not a bound
     * cell. Nested ones come first. RS_NONE when unwinding. */
    RsValue (*complete_predication)(void *data, RsValue predication);
    /* The predication behind an opaque value such as a stored fact, or RS_NONE. */
    RsValue (*as_predication)(void *data, RsValue opaque);
    /* For a hint, when a call names no function. */
    bool (*is_predicate)(void *data, RsValue name);
} RsLispHooks;

/* Sets the machine's front_end (to the Lisp), true_value and false_value. */
RsLisp *rs_lisp_new(RsMachine *machine, const RsLispHooks *hooks);
void rs_lisp_free(RsLisp *lisp);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsLisp, rs_lisp_free)

/* The hooks' data: how a built-in finds the rule language's state. */
void *rs_lisp_data(const RsMachine *machine);
/* A pinned symbol, with the name folded to upper case. */
RsValue rs_lisp_symbol(RsLisp *lisp, const char *name);

/* Compiles a whole special form, head included. NULL when unwinding. */
typedef RsExpr *(*RsSpecialFunc)(RsCompiler *compiler, RsValue form);

typedef struct {
    const char *name;
    int min_args; /* the form is checked to be a proper list of such a length */
    int max_args;
    RsSpecialFunc compile;
} RsSpecialForm;

/* The tables are borrowed. */
void rs_lisp_add_builtins(RsLisp *lisp, const RsBuiltin *rows, size_t n);
void rs_lisp_add_special_forms(RsLisp *lisp, const RsSpecialForm *rows, size_t n);
void rs_lisp_add_constant(RsLisp *lisp, const char *name, RsValue value);
/* Makes any use of a name an error: `format`, which is marked with N_(), has a %s for it. */
void rs_lisp_add_unsupported(RsLisp *lisp, const char *name, const char *format);
/* A type of condition, under a parent such as "error". */
void rs_lisp_add_condition(RsLisp *lisp, const char *name, const char *parent);

/* Notes the functions that a text seems to define. If one has a built-in's name, a call that comes
 * before its definition must still reach it. */
void rs_lisp_foresee(RsLisp *lisp, const char *text);
/* Compiles and runs a top-level form. `spans` may be NULL. */
RsValue rs_lisp_evaluate(RsLisp *lisp, RsValue form, const RsSpans *spans, RsSpan span);
/* Only compiles it, though it does define its macros. False when unwinding. */
bool rs_lisp_check(RsLisp *lisp, RsValue form, const RsSpans *spans, RsSpan span);
/* After the whole program has been checked: appends the first use of each undefined function. */
void rs_lisp_check_calls(RsLisp *lisp, GArray *diagnostics);
/* Whether a form is a defun, a defvar, an in-package or the like. */
bool rs_lisp_is_definition(RsValue form);

/* Compiles a form as a function of the logic variables with these names. An argument is a ground
 * value or a loose term, and may be a cell. Any other logic variable in the form is new on each
 * call. `environment` is NIL, or from rs_compile_environment(). NULL when unwinding. */
RsFunction *rs_lisp_compile_function(RsLisp *lisp, RsValue form, const RsSpans *spans, RsSpan span,
                                     RsValue environment, const RsValue *names, size_t n);

/* For an RsSpecialFunc. */
RsLisp *rs_compiler_lisp(const RsCompiler *compiler);
RsMachine *rs_compiler_machine(const RsCompiler *compiler);
RsCode *rs_compiler_code(const RsCompiler *compiler);
const RsSpans *rs_compiler_spans(const RsCompiler *compiler);
/* Of the form being compiled. */
RsSpan rs_compiler_span(const RsCompiler *compiler);
/* Fails with a syntax error at a part of the form, or at the whole if that has no span. NULL. */
RsExpr *rs_compile_error(RsCompiler *compiler, RsValue part, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

RsExpr *rs_compile(RsCompiler *compiler, RsValue form);
/* A list of forms, as by progn. */
RsExpr *rs_compile_body(RsCompiler *compiler, RsValue forms);
/* An expression that gives the lexical variables, functions and macros now in scope, for code that
 * is compiled later. That code shares them, as a closure does. */
RsExpr *rs_compile_environment(RsCompiler *compiler);
/* A call of a built-in on a list of argument forms. */
RsExpr *rs_compile_builtin_call(RsCompiler *compiler, const RsBuiltin *builtin, RsValue arguments);
/* Runs `compile` with a scope, as `ask` has, for the logic variables in `form` that are in none
 * yet. They are new each time the result runs. */
RsExpr *rs_compile_in_logic_scope(RsCompiler *compiler, RsValue form, RsSpecialFunc compile);

/* For built-ins. Those that can fail give RS_NONE, NULL or false when unwinding. */

/* Takes a function, or a symbol that names one. */
RsFunction *rs_lisp_function(RsMachine *machine, RsValue designator);
/* Return this to give any number of values. */
RsValue rs_lisp_values(RsMachine *machine, const RsValue *values, size_t n);
/* Fails if a form that a program built is circular. */
bool rs_lisp_check_finite(RsMachine *machine, RsValue form);
bool rs_lisp_names_function(const RsLisp *lisp, RsValue symbol);
/* Sorts keyword arguments: found[i] is the value after names[i], as in ":test", or RS_NONE. */
bool rs_lisp_keywords(RsMachine *machine, const RsValue *args, size_t n, const char *const *names,
                      size_t n_names, RsValue *found);
/* Fails with a format such as "%s needs a list, not %s". If `who` is NULL it has only the last %s.
 */
RsValue rs_lisp_type_error(RsMachine *machine, const char *format, const char *who, RsValue got);

/* Appends as prin1 does or, without `escape`, as princ does. False when unwinding. */
bool rs_lisp_print(RsMachine *machine, RsValue value, bool escape, GString *out);
/* For several terms with one naming of their variables: a printer that spells atoms as prin1 does.
 * NULL when unwinding, and printing with it may start to unwind too. */
RsPrinter *rs_lisp_printer_new(RsMachine *machine);
void rs_lisp_printer_free(RsPrinter *printer);

/* Writes to standard output, keeping track of the column for ~& and fresh-line. */
void rs_lisp_write(RsMachine *machine, const char *text);
void rs_lisp_fresh_line(RsMachine *machine);

/* Signals a condition, as `error` does, with a restart such as ":unjustify-subset" on offer. If a
 * handler invokes that, gives the list of its arguments. Otherwise it unwinds. `slots` is a list of
 * keywords and values. `restart` may be NULL. */
RsValue rs_lisp_signal_error(RsMachine *machine, const char *type, RsValue slots,
                             const char *message, const char *restart);
/* The value of a condition's slot, such as ":premises". */
RsValue rs_lisp_condition_slot(RsMachine *machine, RsValue condition, const char *slot);
