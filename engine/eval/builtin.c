/* Calls of built-ins, and the primitives that mostly need no call. */
#include "config.h"

#include "eval/code.h"

#include <glib/gi18n-lib.h>

bool rs_check_arity(RsMachine *machine, RsSpan span, const char *name, int min, int max, size_t n)
{
    bool too_few = n < (size_t)min;
    if (!too_few && (max == RS_MANY || n <= (size_t)max))
        return true;
    int bound = too_few ? min : max;
    const char *format =
        min == max ? g_dngettext(GETTEXT_PACKAGE, "%s takes %d argument, not %zu",
                                 "%s takes %d arguments, not %zu", bound)
        : too_few  ? g_dngettext(GETTEXT_PACKAGE, "%s takes at least %d argument, not %zu",
                                 "%s takes at least %d arguments, not %zu", bound)
                   : g_dngettext(GETTEXT_PACKAGE, "%s takes at most %d argument, not %zu",
                                 "%s takes at most %d arguments, not %zu", bound);
    rs_fail_at(machine, span, RS_EVAL_ERROR_ARITY, format, name, bound, n);
    return false;
}

static inline RsValue call_and_pop(const RsExpr *self, RsMachine *machine, RsValue *args)
{
    const RsBuiltin *builtin = self->data;
    machine->span = self->span;
    machine->values = RS_NONE;
    RsValue result = builtin->func(machine, builtin, args, self->n_operands);
    machine->top = args;
    return result;
}

static RsValue run_builtin(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue *args = rs_push_operands(self->operands, self->n_operands, machine, frame);
    return G_LIKELY(args != NULL) ? call_and_pop(self, machine, args) : RS_NONE;
}

G_GNUC_NO_INLINE
static RsValue call_on_two(const RsExpr *self, RsMachine *machine, RsValue left, RsValue right)
{
    RsValue *args = rs_push(machine, 2);
    if (args == NULL)
        return RS_NONE;
    args[0] = left;
    args[1] = right;
    return call_and_pop(self, machine, args);
}

/* Tagged words add, subtract and multiply almost as they are, and overflow just when fixnums do. */
static inline bool calculate(RsPrimitive primitive, RsValue left, RsValue right, int64_t *result)
{
    int64_t doubled = (int64_t)(right - 1);
    if (primitive == RS_PRIMITIVE_ADD)
        return !__builtin_add_overflow((int64_t)left, doubled, result);
    if (primitive == RS_PRIMITIVE_SUBTRACT)
        return !__builtin_sub_overflow((int64_t)left, doubled, result);
    bool fits = !__builtin_mul_overflow(rs_fixnum_value(left), doubled, result);
    *result |= 1;
    return fits;
}

G_ALWAYS_INLINE
static inline RsValue run_primitive(RsPrimitive primitive, const RsExpr *self, RsMachine *machine,
                                    RsValue *frame)
{
    /* The left value needs no root: a safepoint on the right frees only what is made there. */
    RsValue left = rs_eval(self->operands[0], machine, frame);
    if (G_UNLIKELY(left == RS_NONE))
        return RS_NONE;
    RsValue right = rs_eval(self->operands[1], machine, frame);
    if (G_UNLIKELY(right == RS_NONE))
        return RS_NONE;
    if (primitive < RS_PRIMITIVE_ADD) {
        RsQuickAnswer answer = rs_compare_quickly(primitive, left, right);
        if (G_LIKELY(answer != RS_QUICK_CALL))
            return rs_boolean(machine, answer == RS_QUICK_TRUE);
    } else {
        int64_t result;
        if (G_LIKELY(rs_is_fixnum(left & right) && calculate(primitive, left, right, &result)))
            return (RsValue)result;
    }
    return call_on_two(self, machine, left, right);
}

// clang-format off
#define BINARY_PRIMITIVES(X)                                                      \
    X(EQ) X(NEQ) X(EQUAL) X(UNEQUAL) X(LESS) X(LESS_EQUAL) X(GREATER) X(GREATER_EQUAL) \
    X(ADD) X(SUBTRACT) X(MULTIPLY)
// clang-format on

#define DEFINE_RUN(NAME)                                                              \
    static RsValue run_##NAME(const RsExpr *self, RsMachine *machine, RsValue *frame) \
    {                                                                                 \
        return run_primitive(RS_PRIMITIVE_##NAME, self, machine, frame);              \
    }
BINARY_PRIMITIVES(DEFINE_RUN)

#define TABLE_ROW(NAME) [RS_PRIMITIVE_##NAME] = run_##NAME,
static const RsRun binary_runs[RS_PRIMITIVE_NOT + 1] = {BINARY_PRIMITIVES(TABLE_ROW)};

static RsValue run_not(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue value = rs_eval(self->operands[0], machine, frame);
    return G_LIKELY(value != RS_NONE) ? rs_boolean(machine, value == machine->false_value)
                                      : RS_NONE;
}

RsPrimitive rs_expr_primitive(const RsExpr *expr)
{
    for (RsPrimitive primitive = RS_PRIMITIVE_EQ; primitive < RS_PRIMITIVE_NOT; primitive++) {
        if (expr->run == binary_runs[primitive])
            return primitive;
    }
    return RS_PRIMITIVE_NONE;
}

RsExpr *rs_expr_builtin(RsCode *code, RsSpan span, const RsBuiltin *builtin, RsExpr *const *args,
                        size_t n)
{
    RsRun run = run_builtin;
    if (n == 2 && binary_runs[builtin->primitive] != NULL)
        run = binary_runs[builtin->primitive];
    else if (n == 1 && builtin->primitive == RS_PRIMITIVE_NOT)
        run = run_not;
    RsExpr *expr = rs_expr_special(code, span, run, RS_NONE, args, n);
    if (expr == NULL || !rs_check_arity(code->machine, span, builtin->name, builtin->min_args,
                                        builtin->max_args, n))
        return NULL;
    expr->data = builtin;
    return expr;
}
