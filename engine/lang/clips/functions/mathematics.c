/* Trigonometry, powers and logarithms. */
#include "lang/clips/functions/rows.h"

#include <math.h>

/* How near zero a sine or cosine must be for its reciprocal to count as infinite. */
#define ASYMPTOTE 1e-15

typedef enum {
    FAULT_NONE,
    FAULT_DOMAIN,
    FAULT_OVERFLOW,
    FAULT_SINGULARITY,
} Fault;

static const struct {
    const char *symbol;
    const char *tag;
    const char *message;
} faults[] = {
    [FAULT_DOMAIN] = {"DOMAIN_ERROR", "EMATHFUN1", "Domain error for"},
    [FAULT_OVERFLOW] = {"ARGUMENT_OVERFLOW", "EMATHFUN2", "Argument overflow for"},
    [FAULT_SINGULARITY] = {"SINGULARITY_AT_ASYMPTOTE", "EMATHFUN3", "Singularity at asymptote in"},
};

/* Where in a formula one is divided by something. */
typedef enum {
    RECIPROCAL_NONE,
    RECIPROCAL_OF_ARGUMENT,
    RECIPROCAL_OF_RESULT,
} Reciprocal;

typedef struct {
    double (*function)(double x);
    Reciprocal reciprocal;
    Fault (*check)(double x); /* or NULL */
} Formula;

static RsValue fail(RsMachine *machine, const RsBuiltin *self, Fault fault)
{
    rs_clips_library_set_error(machine, faults[fault].symbol);
    return rs_clips_library_fail(machine, RS_EVAL_ERROR_PROGRAM, faults[fault].tag,
                                 "%s '%s' function.", faults[fault].message, self->name);
}

static Fault domain(bool within)
{
    return within ? FAULT_NONE : FAULT_DOMAIN;
}

static Fault asymptote(double divisor)
{
    return fabs(divisor) < ASYMPTOTE ? FAULT_SINGULARITY : FAULT_NONE;
}

static Fault up_to_one(double x)
{
    return domain(fabs(x) <= 1);
}

static Fault under_one(double x)
{
    return domain(fabs(x) < 1);
}

static Fault from_one(double x)
{
    return domain(fabs(x) >= 1);
}

static Fault over_one(double x)
{
    return domain(fabs(x) > 1);
}

static Fault positive_from_one(double x)
{
    return domain(x >= 1);
}

static Fault positive_up_to_one(double x)
{
    return domain(x > 0 && x <= 1);
}

static Fault not_zero(double x)
{
    return domain(x != 0);
}

static Fault not_negative(double x)
{
    return domain(x >= 0);
}

static Fault has_logarithm(double x)
{
    return x == 0 ? FAULT_OVERFLOW : not_negative(x);
}

static Fault has_cosine(double x)
{
    return asymptote(cos(x));
}

static Fault has_sine(double x)
{
    return asymptote(sin(x));
}

static Fault has_hyperbolic_sine(double x)
{
    return x == 0 ? FAULT_SINGULARITY : FAULT_NONE;
}

static double degrees_to_radians(double x)
{
    return x * G_PI / 180;
}

static double radians_to_degrees(double x)
{
    return x * 180 / G_PI;
}

static double degrees_to_grads(double x)
{
    return x / 0.9;
}

static double grads_to_degrees(double x)
{
    return x * 0.9;
}

static RsValue apply_formula(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                             size_t n)
{
    const Formula *formula = self->data;
    double x = rs_number_value(args[0]);
    Fault fault = formula->check != NULL && !isnan(x) ? formula->check(x) : FAULT_NONE;
    if (fault != FAULT_NONE)
        return fail(machine, self, fault);
    double y = formula->function(formula->reciprocal == RECIPROCAL_OF_ARGUMENT ? 1 / x : x);
    return rs_float(machine->heap, formula->reciprocal == RECIPROCAL_OF_RESULT ? 1 / y : y);
}

static RsValue power(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    double base = rs_number_value(args[0]);
    double exponent = rs_number_value(args[1]);
    if ((base == 0 && exponent <= 0) || (base < 0 && trunc(exponent) != exponent))
        return fail(machine, self, FAULT_DOMAIN);
    return rs_float(machine->heap, pow(base, exponent));
}

static RsValue angle(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    double y = rs_number_value(args[0]);
    double x = rs_number_value(args[1]);
    if (x == 0 && y == 0)
        return fail(machine, self, FAULT_DOMAIN);
    return rs_float(machine->heap, atan2(y, x));
}

static RsValue pi(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return rs_float(machine->heap, G_PI);
}

#define FORMULA(name, ...) \
    RS_ROW(name, 1, 1, "d:r", apply_formula, .builtin.data = &(const Formula){__VA_ARGS__})

const RsClipsRow rs_clips_math_rows[] = {
    FORMULA("sin", sin),
    FORMULA("cos", cos),
    FORMULA("tan", tan, .check = has_cosine),
    FORMULA("sec", cos, RECIPROCAL_OF_RESULT, has_cosine),
    FORMULA("csc", sin, RECIPROCAL_OF_RESULT, has_sine),
    FORMULA("cot", tan, RECIPROCAL_OF_RESULT, has_sine),
    FORMULA("asin", asin, .check = up_to_one),
    FORMULA("acos", acos, .check = up_to_one),
    FORMULA("atan", atan),
    FORMULA("asec", acos, RECIPROCAL_OF_ARGUMENT, from_one),
    FORMULA("acsc", asin, RECIPROCAL_OF_ARGUMENT, from_one),
    FORMULA("acot", atan, RECIPROCAL_OF_ARGUMENT),
    FORMULA("sinh", sinh),
    FORMULA("cosh", cosh),
    FORMULA("tanh", tanh),
    FORMULA("sech", cosh, RECIPROCAL_OF_RESULT),
    FORMULA("csch", sinh, RECIPROCAL_OF_RESULT, has_hyperbolic_sine),
    FORMULA("coth", tanh, RECIPROCAL_OF_RESULT, has_hyperbolic_sine),
    FORMULA("asinh", asinh),
    FORMULA("acosh", acosh, .check = positive_from_one),
    FORMULA("atanh", atanh, .check = under_one),
    FORMULA("asech", acosh, RECIPROCAL_OF_ARGUMENT, positive_up_to_one),
    FORMULA("acsch", asinh, RECIPROCAL_OF_ARGUMENT, not_zero),
    FORMULA("acoth", atanh, RECIPROCAL_OF_ARGUMENT, over_one),
    FORMULA("exp", exp),
    FORMULA("log", log, .check = has_logarithm),
    FORMULA("log10", log10, .check = has_logarithm),
    FORMULA("sqrt", sqrt, .check = not_negative),
    FORMULA("deg-rad", degrees_to_radians),
    FORMULA("rad-deg", radians_to_degrees),
    FORMULA("deg-grad", degrees_to_grads),
    FORMULA("grad-deg", grads_to_degrees),
    RS_ROW("**", 2, 2, "d:r", power),
    RS_ROW("atan2", 2, 2, "d:r", angle, .since_6_4 = true),
    RS_ROW("pi", 0, 0, "d:", pi),
    {.body = NULL},
};
