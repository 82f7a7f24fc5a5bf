#include "support/model-term.h"

#include <string.h>

static const Term *keep(GPtrArray *pool, Term term)
{
    Term *copy = g_memdup2(&term, sizeof term);
    g_ptr_array_add(pool, copy);
    return copy;
}

const Term *term_atom(GPtrArray *pool, const char *text)
{
    return keep(pool, (Term){.kind = TERM_ATOM, .text = g_intern_string(text)});
}

const Term *term_variable(GPtrArray *pool, guint number)
{
    g_assert_cmpuint(number, <, TERM_MAX_VARIABLES);
    return keep(pool, (Term){.kind = TERM_VARIABLE, .number = number});
}

const Term *term_pair(GPtrArray *pool, TermKind kind, const Term *head, const Term *tail)
{
    return keep(pool, (Term){.kind = kind, .head = head, .tail = tail});
}

const Term *term_list(GPtrArray *pool, const Term *const *items, guint n, const Term *tail)
{
    const Term *list = tail ? tail : term_atom(pool, "NIL");
    while (n-- > 0)
        list = term_pair(pool, TERM_CONS, items[n], list);
    return list;
}

static const Term *walk(const Term *term, const Substitution *substitution)
{
    while (term->kind == TERM_VARIABLE && substitution->values[term->number])
        term = substitution->values[term->number];
    return term;
}

static bool occurs(guint number, const Term *term, const Substitution *substitution)
{
    term = walk(term, substitution);
    if (term->head)
        return occurs(number, term->head, substitution) || occurs(number, term->tail, substitution);
    return term->kind == TERM_VARIABLE && term->number == number;
}

bool term_unify(const Term *left, const Term *right, Substitution *substitution)
{
    left = walk(left, substitution);
    right = walk(right, substitution);
    if (left->kind == TERM_VARIABLE) {
        if (term_equal(left, right))
            return true;
        if (occurs(left->number, right, substitution))
            return false;
        substitution->values[left->number] = right;
        return true;
    }
    if (right->kind == TERM_VARIABLE)
        return term_unify(right, left, substitution);
    if (left->kind != right->kind || !left->head)
        return term_equal(left, right);
    return term_unify(left->head, right->head, substitution) &&
           term_unify(left->tail, right->tail, substitution);
}

const Term *term_substitute(GPtrArray *pool, const Term *term, const Substitution *substitution)
{
    term = walk(term, substitution);
    if (!term->head)
        return term;
    const Term *head = term_substitute(pool, term->head, substitution);
    return term_pair(pool, term->kind, head, term_substitute(pool, term->tail, substitution));
}

static const Term *rename_with(GPtrArray *pool, const Term *term, Substitution *names, guint *next)
{
    if (term->kind == TERM_VARIABLE) {
        if (!names->values[term->number])
            names->values[term->number] = term_variable(pool, (*next)++);
        return names->values[term->number];
    }
    if (!term->head)
        return term;
    const Term *head = rename_with(pool, term->head, names, next);
    return term_pair(pool, term->kind, head, rename_with(pool, term->tail, names, next));
}

const Term *term_rename(GPtrArray *pool, const Term *term, guint *next)
{
    Substitution names = {0};
    return rename_with(pool, term, &names, next);
}

bool term_equal(const Term *left, const Term *right)
{
    if (left->kind != right->kind || left->text != right->text || left->number != right->number)
        return false;
    return !left->head ||
           (term_equal(left->head, right->head) && term_equal(left->tail, right->tail));
}

static bool is_nil(const Term *term)
{
    return term->kind == TERM_ATOM && strcmp(term->text, "NIL") == 0;
}

void term_write_lisp(GString *out, const Term *term)
{
    if (term->kind == TERM_ATOM) {
        g_string_append(out, term->text);
        return;
    }
    if (term->kind == TERM_VARIABLE) {
        g_string_append_printf(out, "?V%u", term->number);
        return;
    }
    const char *brackets = term->kind == TERM_CONS ? "()" : "[]";
    g_string_append_c(out, brackets[0]);
    term_write_lisp(out, term->head);
    for (term = term->tail; term->kind == TERM_CONS; term = term->tail) {
        g_string_append_c(out, ' ');
        term_write_lisp(out, term->head);
    }
    if (!is_nil(term)) {
        g_string_append(out, " . ");
        term_write_lisp(out, term);
    }
    g_string_append_c(out, brackets[1]);
}

void term_write_prolog(GString *out, const Term *term)
{
    if (term->kind == TERM_ATOM) {
        g_string_append_printf(out, "'%s'", term->text);
    } else if (term->kind == TERM_VARIABLE) {
        g_string_append_printf(out, "V%u", term->number);
    } else {
        g_string_append(out, term->kind == TERM_CONS ? "c(" : "p(");
        term_write_prolog(out, term->head);
        g_string_append_c(out, ',');
        term_write_prolog(out, term->tail);
        g_string_append_c(out, ')');
    }
}
