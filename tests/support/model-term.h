/* Terms for the tests' own model of Joshua. Nothing here comes from the engine: variables are
 * numbers, a substitution is an array, and unification is the textbook recursion. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum {
    TERM_ATOM,
    TERM_VARIABLE,
    TERM_CONS,
    TERM_PREDICATION
} TermKind;

typedef struct Term {
    TermKind kind;
    const char *text; /* an atom as Lisp prints it */
    guint number;     /* of a variable */
    const struct Term *head, *tail;
} Term;

/* Terms last as long as the pool, a GPtrArray that frees with g_free. */
const Term *term_atom(GPtrArray *pool, const char *text);
const Term *term_variable(GPtrArray *pool, guint number);
const Term *term_pair(GPtrArray *pool, TermKind kind, const Term *head, const Term *tail);
const Term *term_list(GPtrArray *pool, const Term *const *items, guint n, const Term *tail);

enum {
    TERM_MAX_VARIABLES = 256
};

typedef struct {
    const Term *values[TERM_MAX_VARIABLES];
} Substitution;

bool term_unify(const Term *left, const Term *right, Substitution *substitution);
const Term *term_substitute(GPtrArray *pool, const Term *term, const Substitution *substitution);
/* A variant whose variables are numbered from *next in order of appearance. Advances *next. */
const Term *term_rename(GPtrArray *pool, const Term *term, guint *next);
bool term_equal(const Term *left, const Term *right);

void term_write_lisp(GString *out, const Term *term);
/* A predication becomes p(Name, Arguments), and every atom a quoted one. */
void term_write_prolog(GString *out, const Term *term);
