#include "config.h"

#include "inspect/breakpoints/condition.h"

#include "eval/machine.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define MAX_DEPTH 64

typedef enum {
    TEST_AND,
    TEST_OR,
    TEST_NOT,
    TEST_UNBOUND,
    TEST_SAME,   /* compares numbers by value, and anything else by its text */
    TEST_ORDER,  /* compares numbers only */
    TEST_NUMBER, /* no test, but an operand that works out a number */
} TestKind;

enum {
    LESS = 1 << 0,
    EQUAL = 1 << 1,
    GREATER = 1 << 2,
};

typedef struct {
    const char *name;
    TestKind kind;
    unsigned arity; /* 0 for any */
    unsigned accepts;
    long double (*apply)(long double a, long double b);
} Operator;

static long double add(long double a, long double b)
{
    return a + b;
}

static long double subtract(long double a, long double b)
{
    return a - b;
}

static long double multiply(long double a, long double b)
{
    return a * b;
}

static long double divide(long double a, long double b)
{
    return a / b;
}

static const Operator operators[] = {
    {"and", TEST_AND, 0},
    {"or", TEST_OR, 0},
    {"not", TEST_NOT, 1},
    {"unbound", TEST_UNBOUND, 1},
    {"=", TEST_SAME, 2, EQUAL},
    {"eq", TEST_SAME, 2, EQUAL},
    {"eql", TEST_SAME, 2, EQUAL},
    {"equal", TEST_SAME, 2, EQUAL},
    {"<>", TEST_SAME, 2, LESS | GREATER},
    {"!=", TEST_SAME, 2, LESS | GREATER},
    {"/=", TEST_SAME, 2, LESS | GREATER},
    {"neq", TEST_SAME, 2, LESS | GREATER},
    {"<", TEST_ORDER, 2, LESS},
    {"<=", TEST_ORDER, 2, LESS | EQUAL},
    {">", TEST_ORDER, 2, GREATER},
    {">=", TEST_ORDER, 2, GREATER | EQUAL},
    {"+", TEST_NUMBER, 2, .apply = add},
    {"-", TEST_NUMBER, 2, .apply = subtract},
    {"*", TEST_NUMBER, 2, .apply = multiply},
    {"/", TEST_NUMBER, 2, .apply = divide},
    {"mod", TEST_NUMBER, 2, .apply = fmodl},
};

/* A word or a list, as read. Checking gives each test its operator, and leaves only operands. */
struct RsBreakCondition {
    char *text;
    GPtrArray *items; /* NULL for a word */
    const Operator *op;
};

typedef RsBreakCondition Item;

void rs_break_condition_free(RsBreakCondition *condition)
{
    g_clear_pointer(&condition->items, g_ptr_array_unref);
    g_free(condition->text);
    g_free(condition);
}

static Item *item_at(const Item *list, unsigned index)
{
    return g_ptr_array_index(list->items, index);
}

static Item *read_word(const char **at)
{
    const char *start = *at;
    const char *quote = *start == '"' ? strchr(start + 1, '"') : NULL;
    *at = quote ? quote + 1 : start + strcspn(start, " \t\n()[]");
    Item *word = g_new0(Item, 1);
    word->text = g_strndup(start, *at - start);
    return word;
}

/* Reads items up to a closing bracket, or at depth 0 to the end. NULL if brackets do not pair. */
static Item *read_list(const char **at, unsigned depth)
{
    const char *start = depth > 0 ? (*at)++ : *at;
    g_autoptr(RsBreakCondition) list = g_new0(Item, 1);
    list->items = g_ptr_array_new_with_free_func((GDestroyNotify)rs_break_condition_free);
    for (*at += strspn(*at, " \t\n'"); !strchr(")]", **at); *at += strspn(*at, " \t\n'")) {
        Item *item = NULL;
        if (!strchr("([", **at))
            item = read_word(at);
        else if (depth < MAX_DEPTH)
            item = read_list(at, depth + 1);
        if (!item)
            return NULL;
        g_ptr_array_add(list->items, item);
    }
    if ((**at == '\0') != (depth == 0))
        return NULL;
    *at += depth > 0;
    list->text = g_strndup(start, *at - start);
    return g_steal_pointer(&list);
}

/* The operator stands first, or between two operands. */
static const Operator *take_operator(Item *test)
{
    unsigned n_places = test->items->len == 3 ? 2 : MIN(test->items->len, 1);
    for (unsigned place = 0; place < n_places; place++) {
        for (size_t i = 0; i < G_N_ELEMENTS(operators); i++) {
            if (g_ascii_strcasecmp(item_at(test, place)->text, operators[i].name) == 0) {
                g_ptr_array_remove_index(test->items, place);
                return &operators[i];
            }
        }
    }
    return NULL;
}

static bool check(Item *test, bool is_operand, GError **error)
{
    test->op = test->items ? take_operator(test) : NULL;
    if (!test->op || (test->op->kind == TEST_NUMBER) != is_operand) {
        g_set_error(
            error, RS_EVAL_ERROR, RS_EVAL_ERROR_SYNTAX,
            is_operand
                ? _("a condition cannot work out %s: it has only +, -, *, / and mod")
                : _("%s is not a test. Write one like (> ?n 3), with and, or, not, =, <>, <, <=, "
                    ">, >=, eq, neq or unbound"),
            test->text);
        return false;
    }
    if (test->op->arity != 0 && test->items->len != test->op->arity) {
        g_set_error(error, RS_EVAL_ERROR, RS_EVAL_ERROR_ARITY,
                    test->op->arity == 1 ? _("%s takes one operand") : _("%s takes two operands"),
                    test->op->name);
        return false;
    }
    bool takes_tests = test->op->kind <= TEST_NOT;
    for (unsigned i = 0; i < test->items->len; i++) {
        Item *operand = item_at(test, i);
        bool is_worked_out = operand->items && (is_operand || strchr(operand->text, '?'));
        if ((takes_tests || is_worked_out) && !check(operand, !takes_tests, error))
            return false;
    }
    return true;
}

RsBreakCondition *rs_break_condition_parse(const char *text, GError **error)
{
    g_autoptr(RsBreakCondition) test = read_list(&text, 0);
    if (!test) {
        g_set_error_literal(error, RS_EVAL_ERROR, RS_EVAL_ERROR_SYNTAX,
                            _("the condition's brackets do not pair up, or nest too deeply"));
        return NULL;
    }
    if (test->items->len == 1) {
        Item *only = g_ptr_array_steal_index(test->items, 0);
        rs_break_condition_free(test);
        test = only;
    }
    return check(test, false, error) ? g_steal_pointer(&test) : NULL;
}

typedef struct {
    const RsBindingInfo *bindings;
    size_t n;
} Scope;

/* CLIPS writes one variable as both $?x and ?x. */
static const char *without_dollar(const char *name)
{
    return name[0] == '$' ? name + 1 : name;
}

static const RsBindingInfo *binding_of(const Item *variable, Scope scope)
{
    for (size_t i = 0; i < scope.n; i++)
        if (g_ascii_strcasecmp(without_dollar(scope.bindings[i].variable),
                               without_dollar(variable->text)) == 0)
            return &scope.bindings[i];
    return NULL;
}

static const char *value_of(const Item *operand, Scope scope)
{
    if (without_dollar(operand->text)[0] != '?')
        return operand->text;
    const RsBindingInfo *binding = binding_of(operand, scope);
    return binding ? binding->value : NULL;
}

/* A long double holds any 64-bit integer exactly. */
static bool as_number(const char *text, long double *number)
{
    gint64 integer = 0;
    if (g_ascii_string_to_signed(text, 10, G_MININT64, G_MAXINT64, &integer, NULL)) {
        *number = integer;
        return true;
    }
    char *end = NULL;
    *number = g_ascii_strtod(text, &end);
    if (*end == '/')
        *number /= g_ascii_strtod(end + 1, &end);
    return *end == '\0' && strpbrk(text, "0123456789");
}

static bool number_of(const Item *operand, Scope scope, long double *number)
{
    if (!operand->op) {
        const char *text = value_of(operand, scope);
        return text && as_number(text, number);
    }
    long double other = 0;
    if (!number_of(item_at(operand, 0), scope, number) ||
        !number_of(item_at(operand, 1), scope, &other))
        return false;
    *number = operand->op->apply(*number, other);
    return isfinite(*number);
}

static bool compare(const Operator *op, const Item *first, const Item *second, Scope scope)
{
    long double a = 0;
    long double b = 0;
    if (number_of(first, scope, &a) && number_of(second, scope, &b))
        return op->accepts & (a < b ? LESS : a > b ? GREATER : EQUAL);
    const char *left = first->op ? NULL : value_of(first, scope);
    const char *right = second->op ? NULL : value_of(second, scope);
    if (!left || !right)
        return false;
    if (op->kind == TEST_ORDER)
        return false;
    bool same = left[0] == '"' ? g_str_equal(left, right) : g_ascii_strcasecmp(left, right) == 0;
    return same == (op->accepts == EQUAL);
}

static bool holds(const Item *test, Scope scope)
{
    switch (test->op->kind) {
    case TEST_AND:
    case TEST_OR: {
        bool decisive = test->op->kind == TEST_OR;
        for (unsigned i = 0; i < test->items->len; i++)
            if (holds(item_at(test, i), scope) == decisive)
                return decisive;
        return !decisive;
    }
    case TEST_NOT:
        return !holds(item_at(test, 0), scope);
    case TEST_UNBOUND: {
        const RsBindingInfo *binding = binding_of(item_at(test, 0), scope);
        return binding && binding->open;
    }
    default:
        return compare(test->op, item_at(test, 0), item_at(test, 1), scope);
    }
}

bool rs_break_condition_holds(const RsBreakCondition *condition, const RsBindingInfo *bindings,
                              size_t n_bindings)
{
    return holds(condition, (Scope){bindings, n_bindings});
}

const char *rs_break_condition_find_unknown(const RsBreakCondition *condition,
                                            const RsBindingInfo *bindings, size_t n_bindings)
{
    if (!condition->items)
        return *without_dollar(condition->text) == '?' &&
                       !binding_of(condition, (Scope){bindings, n_bindings})
                   ? condition->text
                   : NULL;
    const char *unknown = NULL;
    for (unsigned i = 0; i < condition->items->len && !unknown; i++)
        unknown = rs_break_condition_find_unknown(item_at(condition, i), bindings, n_bindings);
    return unknown;
}
