/* Arithmetic on integers and floats. Integers have 64 bits and wrap round, as they do in CLIPS. */
#include "lang/clips/functions/rows.h"

#include <math.h>

static uint64_t combine_integers(RsPrimitive operation, uint64_t a, uint64_t b)
{
    if (operation == RS_PRIMITIVE_ADD)
        return a + b;
    return operation == RS_PRIMITIVE_SUBTRACT ? a - b : a * b;
}

static double combine_floats(RsPrimitive operation, double a, double b)
{
    if (operation == RS_PRIMITIVE_ADD)
        return a + b;
    return operation == RS_PRIMITIVE_SUBTRACT ? a - b : a * b;
}

/* Works in integers up to the first float. */
static RsValue combine(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    size_t i = 1;
    double real;
    if (rs_clips_is_integer(args[0])) {
        uint64_t total = (uint64_t)rs_integer_value(args[0]);
        for (; i < n && rs_clips_is_integer(args[i]); i++)
            total = combine_integers(self->primitive, total, (uint64_t)rs_integer_value(args[i]));
        if (i == n)
            return rs_integer(machine->heap, (int64_t)total);
        real = (double)(int64_t)total;
    } else {
        real = rs_float_value(args[0]);
    }
    for (; i < n; i++)
        real = combine_floats(self->primitive, real, rs_number_value(args[i]));
    return rs_float(machine->heap, real);
}

static RsValue divide_by_zero(RsMachine *machine, const RsBuiltin *self)
{
    return rs_clips_library_fail(machine, RS_EVAL_ERROR_DIVISION, "PRNTUTIL7",
                                 "Attempt to divide by zero in '%s' function.", self->name);
}

/* False when unwinding. */
static bool check_division(RsMachine *machine, const RsBuiltin *self, int64_t a, int64_t b)
{
    if (b == 0) {
        divide_by_zero(machine, self);
        return false;
    }
    if (a == INT64_MIN && b == -1) {
        rs_clips_library_fail(machine, RS_EVAL_ERROR_OVERFLOW, "PRNTUTIL17",
                              "Integer overflow in '%s' function.", self->name);
        return false;
    }
    return true;
}

static RsValue divide_integers(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                               size_t n)
{
    int64_t quotient = rs_clips_to_integer(args[0]);
    for (size_t i = 1; i < n; i++) {
        int64_t divisor = rs_clips_to_integer(args[i]);
        if (!check_division(machine, self, quotient, divisor))
            return RS_NONE;
        quotient /= divisor;
    }
    return rs_integer(machine->heap, quotient);
}

static RsValue divide(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    size_t whole = 0;
    while (rs_clips_library(machine)->integer_dividend && whole < n &&
           rs_clips_is_integer(args[whole]))
        whole++;
    RsValue start = whole > 1 ? divide_integers(machine, self, args, whole) : args[0];
    if (start == RS_NONE || whole == n)
        return start;

    double quotient = rs_number_value(start);
    for (size_t i = MAX(whole, 1); i < n; i++) {
        double divisor = rs_number_value(args[i]);
        if (divisor == 0)
            return divide_by_zero(machine, self);
        quotient /= divisor;
    }
    return rs_float(machine->heap, quotient);
}

static RsValue modulus(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    if (rs_clips_is_integer(args[0]) && rs_clips_is_integer(args[1])) {
        int64_t a = rs_integer_value(args[0]);
        int64_t b = rs_integer_value(args[1]);
        return check_division(machine, self, a, b) ? rs_integer(machine->heap, a % b) : RS_NONE;
    }
    double a = rs_number_value(args[0]);
    double b = rs_number_value(args[1]);
    if (b == 0)
        return divide_by_zero(machine, self);
    /* Not fmod(), whose last digits differ from CLIPS's. */
    return rs_float(machine->heap, a - trunc(a / b) * b);
}

static bool is_less(RsValue a, RsValue b)
{
    if (rs_clips_is_integer(a) && rs_clips_is_integer(b))
        return rs_integer_value(a) < rs_integer_value(b);
    return rs_number_value(a) < rs_number_value(b);
}

/* The variant is true for the greatest. The first of equals wins. */
static RsValue extreme(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsValue best = args[0];
    for (size_t i = 1; i < n; i++) {
        if (self->variant ? is_less(best, args[i]) : is_less(args[i], best))
            best = args[i];
    }
    return best;
}

static RsValue absolute(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    if (!is_less(args[0], rs_fixnum(0)))
        return args[0];
    if (rs_clips_is_integer(args[0]))
        return rs_integer(machine->heap, (int64_t)(0 - (uint64_t)rs_integer_value(args[0])));
    return rs_float(machine->heap, -rs_float_value(args[0]));
}

static RsValue to_float(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return rs_float(machine->heap, rs_number_value(args[0]));
}

static RsValue to_integer(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return rs_integer(machine->heap, rs_clips_to_integer(args[0]));
}

/* A half goes away from zero, but in 6.30 downwards. */
static RsValue to_nearest(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    if (rs_clips_is_integer(args[0]))
        return args[0];
    double real = rs_float_value(args[0]);
    real = rs_clips(machine)->is_6_30 ? ceil(real - 0.5) : round(real);
    return rs_integer(machine->heap, rs_clips_truncate(real));
}

/* Gives the old setting. */
static RsValue float_dividend(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                              size_t n)
{
    RsClipsLibrary *library = rs_clips_library(machine);
    bool was_float = !library->integer_dividend;
    if (n > 0)
        library->integer_dividend = args[0] == machine->false_value;
    return rs_boolean(machine, was_float);
}

const RsClipsRow rs_clips_arithmetic_rows[] = {
    RS_ROW("+", 2, RS_MANY, "n:n", combine, .builtin.primitive = RS_PRIMITIVE_ADD),
    RS_ROW("-", 2, RS_MANY, "n:n", combine, .builtin.primitive = RS_PRIMITIVE_SUBTRACT),
    RS_ROW("*", 2, RS_MANY, "n:n", combine, .builtin.primitive = RS_PRIMITIVE_MULTIPLY),
    RS_ROW("/", 2, RS_MANY, "n:n", divide),
    RS_ROW("div", 2, RS_MANY, "i:n", divide_integers),
    RS_ROW("mod", 2, 2, "n:n", modulus),
    RS_ROW("max", 1, RS_MANY, "n:n", extreme, .builtin.variant = true),
    RS_ROW("min", 1, RS_MANY, "n:n", extreme, .builtin.variant = false),
    RS_ROW("abs", 1, 1, "n:n", absolute),
    RS_ROW("float", 1, 1, "d:r", to_float),
    RS_ROW("integer", 1, 1, "i:j", to_integer),
    RS_ROW("round", 1, 1, "i:n", to_nearest),
    RS_ROW("get-auto-float-dividend", 0, 0, "y:", float_dividend),
    RS_ROW("set-auto-float-dividend", 1, 1, "y:u", float_dividend),
    {.body = NULL},
};
