/* Integers of 64 bits, ratios of two of them, and doubles. Overflow is an error, never a wrap. */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include "lang/joshua/lisp/rational.h"

#include <float.h>
#include <glib/gi18n-lib.h>
#include <math.h>

typedef struct {
    __int128 top;
    __int128 bottom;
} Fraction;

static bool is_float(RsValue number)
{
    return rs_kind(number) == RS_KIND_FLOAT;
}

static Fraction fraction(RsValue rational)
{
    bool is_ratio = rs_is_object_of(rational, RS_KIND_RATIO);
    return (Fraction){rs_integer_value(rational),
                      is_ratio ? ((const RsNumber *)rs_object(rational))->denominator : 1};
}

static bool check_numbers(RsMachine *machine, const RsBuiltin *who, const RsValue *args, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        if (!rs_lisp_is_number(args[i]))
            return rs_lisp_type_error(machine, _("%s needs a number, not %s"), who->name, args[i]);
    }
    return true;
}

static bool check_integers(RsMachine *machine, const RsBuiltin *who, const RsValue *args, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        if (rs_kind(args[i]) != RS_KIND_INTEGER)
            return rs_lisp_type_error(machine, _("%s needs an integer, not %s"), who->name,
                                      args[i]);
    }
    return true;
}

static RsValue real_result(RsMachine *machine, double real)
{
    if (isnan(real))
        return rs_fail(machine, RS_EVAL_ERROR_TYPE,
                       _("the result is not a real number, and complex numbers are not supported"));
    if (isinf(real))
        return rs_fail(machine, RS_EVAL_ERROR_OVERFLOW, _("floating-point overflow"));
    return rs_float(machine->heap, real);
}

static RsValue operate_on_reals(RsMachine *machine, int operation, double a, double b)
{
    switch (operation) {
    case '+':
        return real_result(machine, a + b);
    case '-':
        return real_result(machine, a - b);
    case '*':
        return real_result(machine, a * b);
    default:
        return b == 0 ? rs_lisp_rational(machine, 1, 0) : real_result(machine, a / b);
    }
}

/* Passes on RS_NONE. */
static RsValue operate(RsMachine *machine, int operation, RsValue left, RsValue right)
{
    if (left == RS_NONE || right == RS_NONE)
        return RS_NONE;
    if (is_float(left) || is_float(right))
        return operate_on_reals(machine, operation, rs_number_value(left), rs_number_value(right));
    Fraction a = fraction(left);
    Fraction b = fraction(right);
    switch (operation) {
    case '+':
        return rs_lisp_rational(machine, a.top * b.bottom + b.top * a.bottom, a.bottom * b.bottom);
    case '-':
        return rs_lisp_rational(machine, a.top * b.bottom - b.top * a.bottom, a.bottom * b.bottom);
    case '*':
        return rs_lisp_rational(machine, a.top * b.top, a.bottom * b.bottom);
    default:
        return rs_lisp_rational(machine, a.top * b.bottom, a.bottom * b.top);
    }
}

RS_BUILTIN(arithmetic)
{
    if (!check_numbers(machine, self, args, n))
        return RS_NONE;
    if (n == 1 && self->variant == '-' && is_float(args[0]))
        return rs_float(machine->heap, -rs_float_value(args[0]));
    RsValue result = n > 1 ? args[0] : rs_fixnum(self->variant == '*' || self->variant == '/');
    for (size_t i = n > 1; i < n; i++)
        result = operate(machine, self->variant, result, args[i]);
    return result;
}

RS_BUILTIN(step_by_one)
{
    return check_numbers(machine, self, args, n)
               ? operate(machine, self->variant, args[0], rs_fixnum(1))
               : RS_NONE;
}

/* Comparison */

enum {
    BELOW = 1,
    SAME = 2,
    ABOVE = 4,
};

int rs_lisp_compare_numbers(RsValue left, RsValue right)
{
    if (is_float(left) || is_float(right))
        return (rs_number_value(left) > rs_number_value(right)) -
               (rs_number_value(left) < rs_number_value(right));
    __int128 difference =
        fraction(left).top * fraction(right).bottom - fraction(right).top * fraction(left).bottom;
    return (difference > 0) - (difference < 0);
}

static bool stands(RsValue left, int orders, RsValue right)
{
    int sign = rs_lisp_compare_numbers(left, right);
    return (orders & (sign < 0 ? BELOW : sign == 0 ? SAME : ABOVE)) != 0;
}

RS_BUILTIN(compare)
{
    if (!check_numbers(machine, self, args, n))
        return RS_NONE;
    for (size_t i = 1; i < n; i++) {
        if (!rs_poll(machine))
            return RS_NONE;
        /* Only /= is not transitive, so only it looks at every pair. */
        for (size_t j = self->variant == (BELOW | ABOVE) ? 0 : i - 1; j < i; j++) {
            if (!stands(args[j], self->variant, args[i]))
                return RS_NIL;
        }
    }
    return machine->true_value;
}

RS_BUILTIN(compare_with_zero)
{
    if (!check_numbers(machine, self, args, n))
        return RS_NONE;
    return rs_boolean(machine, stands(args[0], self->variant, rs_fixnum(0)));
}

RS_BUILTIN(extreme)
{
    if (!check_numbers(machine, self, args, n))
        return RS_NONE;
    RsValue best = args[0];
    for (size_t i = 1; i < n; i++)
        best = stands(args[i], self->variant, best) ? args[i] : best;
    return best;
}

RS_BUILTIN(absolute)
{
    if (!check_numbers(machine, self, args, n))
        return RS_NONE;
    return stands(args[0], BELOW, rs_fixnum(0)) ? operate(machine, '-', rs_fixnum(0), args[0])
                                                : args[0];
}

RS_BUILTIN(signum)
{
    if (!check_numbers(machine, self, args, n))
        return RS_NONE;
    int sign = rs_lisp_compare_numbers(args[0], rs_fixnum(0));
    return is_float(args[0]) ? rs_float(machine->heap, sign) : rs_fixnum(sign);
}

/* Division with a remainder */

typedef enum {
    FLOOR,
    CEILING,
    TRUNCATE,
    ROUND,
} Rounding;

static __int128 round_fraction(__int128 top, __int128 bottom, Rounding rounding)
{
    __int128 rest = (top % bottom + bottom) % bottom;
    __int128 floored = (top - rest) / bottom;
    if (rest == 0 || rounding == FLOOR)
        return floored;
    if (rounding == ROUND)
        return floored + (rest > bottom - rest || (rest == bottom - rest && (floored & 1)));
    return floored + (rounding == CEILING || top < 0);
}

static RsValue quotient(RsMachine *machine, RsValue number, RsValue divisor, Rounding rounding)
{
    static double (*const round_real[])(double) = {floor, ceil, trunc, nearbyint};
    RsValue exact = operate(machine, '/', number, divisor);
    if (exact == RS_NONE)
        return RS_NONE;
    if (!is_float(exact))
        return rs_lisp_rational(
            machine, round_fraction(fraction(exact).top, fraction(exact).bottom, rounding), 1);
    double whole = round_real[rounding](rs_float_value(exact));
    return rs_lisp_rational(machine, (__int128)CLAMP(whole, -0x1p64, 0x1p64), 1);
}

static bool divide(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n,
                   RsValue *results)
{
    RsValue divisor = n > 1 ? args[1] : rs_fixnum(1);
    int64_t top = rs_fixnum_value(args[0]);
    int64_t bottom = rs_fixnum_value(divisor);
    if (rs_is_fixnum(args[0] & divisor) && top >= 0 && bottom > 0 &&
        (self->variant == FLOOR || self->variant == TRUNCATE)) {
        results[0] = rs_fixnum(top / bottom);
        results[1] = rs_fixnum(top % bottom);
        return true;
    }
    if (!check_numbers(machine, self, args, n))
        return false;
    results[0] = quotient(machine, args[0], divisor, (Rounding)self->variant);
    results[1] = operate(machine, '-', args[0], operate(machine, '*', results[0], divisor));
    return results[1] != RS_NONE;
}

RS_BUILTIN(rounded)
{
    RsValue results[2];
    return divide(machine, self, args, n, results) ? rs_lisp_values(machine, results, 2) : RS_NONE;
}

RS_BUILTIN(rounded_to_float)
{
    RsValue results[2];
    if (!divide(machine, self, args, n, results))
        return RS_NONE;
    results[0] = rs_float(machine->heap, rs_number_value(results[0]));
    return rs_lisp_values(machine, results, 2);
}

RS_BUILTIN(remainder_of)
{
    RsValue results[2];
    return divide(machine, self, args, n, results) ? results[1] : RS_NONE;
}

/* Integers */

RS_BUILTIN(has_parity)
{
    if (!check_integers(machine, self, args, n))
        return RS_NONE;
    return rs_boolean(machine, (rs_integer_value(args[0]) & 1) == self->variant);
}

static __int128 magnitude(__int128 integer)
{
    return integer < 0 ? -integer : integer;
}

static __int128 combine(int operation, __int128 a, __int128 b)
{
    switch (operation) {
    case '&':
        return a & b;
    case '|':
        return a | b;
    case '^':
        return a ^ b;
    case 'g':
        return rs_lisp_gcd(a, b);
    default:
        return a == 0 || b == 0 ? 0 : magnitude(a * b) / rs_lisp_gcd(a, b);
    }
}

RS_BUILTIN(fold_integers)
{
    if (!check_integers(machine, self, args, n))
        return RS_NONE;
    RsValue result = rs_fixnum(self->variant == '&' ? -1 : self->variant == 'l');
    for (size_t i = 0; i < n && result != RS_NONE; i++)
        result = rs_lisp_rational(
            machine, combine(self->variant, rs_integer_value(result), rs_integer_value(args[i])),
            1);
    return result;
}

RS_BUILTIN(complement_bits)
{
    return check_integers(machine, self, args, n)
               ? rs_integer(machine->heap, ~rs_integer_value(args[0]))
               : RS_NONE;
}

RS_BUILTIN(count_bits)
{
    if (!check_integers(machine, self, args, n))
        return RS_NONE;
    int64_t integer = rs_integer_value(args[0]);
    return rs_fixnum(__builtin_popcountll((uint64_t)(integer < 0 ? ~integer : integer)));
}

RS_BUILTIN(integer_length)
{
    if (!check_integers(machine, self, args, n))
        return RS_NONE;
    return rs_fixnum(63 - __builtin_clrsbll(rs_integer_value(args[0])));
}

RS_BUILTIN(share_bits)
{
    if (!check_integers(machine, self, args, n))
        return RS_NONE;
    return rs_boolean(machine, (rs_integer_value(args[0]) & rs_integer_value(args[1])) != 0);
}

RS_BUILTIN(test_bit)
{
    size_t index;
    if (!check_integers(machine, self, args, n) ||
        !rs_lisp_index(machine, self, args[0], SIZE_MAX, &index))
        return RS_NONE;
    return rs_boolean(machine, (rs_integer_value(args[1]) >> MIN(index, 63)) & 1);
}

RS_BUILTIN(shift)
{
    if (!check_integers(machine, self, args, n))
        return RS_NONE;
    int64_t count = CLAMP(rs_integer_value(args[1]), -64, 64);
    __int128 integer = rs_integer_value(args[0]);
    return rs_lisp_rational(machine,
                            count < 0 ? integer >> -count : integer * ((__int128)1 << count), 1);
}

RS_BUILTIN(integer_root)
{
    size_t square;
    if (!rs_lisp_index(machine, self, args[0], SIZE_MAX, &square))
        return RS_NONE;
    uint64_t root = (uint64_t)sqrt((double)square) + 1;
    while (root * root > square)
        root--;
    return rs_fixnum((int64_t)root);
}

RS_BUILTIN(fraction_part)
{
    if (!rs_lisp_is_number(args[0]) || is_float(args[0]))
        return rs_lisp_type_error(machine, _("%s needs an integer or a ratio, not %s"), self->name,
                                  args[0]);
    return rs_lisp_rational(machine,
                            self->variant ? fraction(args[0]).bottom : fraction(args[0]).top, 1);
}

/* Walks a float's continued fraction: to its end or, with the variant, until it reads back. */
RS_BUILTIN(as_rational)
{
    if (!check_numbers(machine, self, args, n))
        return RS_NONE;
    if (!is_float(args[0]))
        return args[0];
    double real = rs_float_value(args[0]);
    int exponent;
    __int128 top = (__int128)ldexp(frexp(real, &exponent), 53);
    exponent = CLAMP(exponent - 53, -126, 64);
    Fraction rest = {top * ((__int128)1 << MAX(exponent, 0)), (__int128)1 << MAX(-exponent, 0)};
    Fraction last = {0, 1};
    Fraction best = {1, 0};
    while (rest.bottom != 0 &&
           !(self->variant && best.bottom != 0 && (double)best.top / (double)best.bottom == real)) {
        __int128 whole = rest.top / rest.bottom;
        Fraction next = {whole * best.top + last.top, whole * best.bottom + last.bottom};
        rest = (Fraction){rest.bottom, rest.top % rest.bottom};
        last = best;
        best = next;
    }
    return rs_lisp_rational(machine, best.top, best.bottom);
}

/* Powers and other real functions */

RS_BUILTIN(power)
{
    if (!check_numbers(machine, self, args, n))
        return RS_NONE;
    if (is_float(args[0]) || rs_kind(args[1]) != RS_KIND_INTEGER)
        return real_result(machine, pow(rs_number_value(args[0]), rs_number_value(args[1])));
    RsValue result = rs_fixnum(1);
    RsValue square = args[0];
    for (__int128 left = magnitude(rs_integer_value(args[1])); left != 0; left >>= 1) {
        if (left & 1)
            result = operate(machine, '*', result, square);
        if (left > 1)
            square = operate(machine, '*', square, square);
    }
    return rs_integer_value(args[1]) < 0 ? operate(machine, '/', rs_fixnum(1), result) : result;
}

static double same(double real)
{
    return real;
}

static double log_in_base(double real, double base)
{
    return base == 10 ? log10(real) : log2(real) / log2(base);
}

static double first_of_two(double real, double prototype)
{
    return real;
}

typedef struct {
    double (*unary)(double);
    double (*binary)(double, double);
} RealFunction;

RS_BUILTIN(real_function)
{
    const RealFunction *function = self->data;
    if (!check_numbers(machine, self, args, n))
        return RS_NONE;
    double real = rs_number_value(args[0]);
    return real_result(machine, n == 1 ? function->unary(real)
                                       : function->binary(real, rs_number_value(args[1])));
}

RS_BUILTIN(random_below)
{
    if (!rs_lisp_is_number(args[0]) || rs_kind(args[0]) == RS_KIND_RATIO ||
        !stands(args[0], ABOVE, rs_fixnum(0)))
        return rs_lisp_type_error(machine, _("%s needs a positive integer or float, not %s"),
                                  self->name, args[0]);
    GRand *random = rs_machine_random(machine);
    if (is_float(args[0]))
        return rs_float(machine->heap, g_rand_double(random) * rs_float_value(args[0]));
    uint64_t bits = (uint64_t)g_rand_int(random) << 32;
    bits |= g_rand_int(random);
    return rs_integer(machine->heap, (int64_t)(bits % (uint64_t)rs_integer_value(args[0])));
}

/* There is one stream of random numbers, which the run's seed decides. */
RS_BUILTIN(random_state)
{
    return machine->true_value;
}

static const RsBuiltin builtins[] = {
    {"+", 0, RS_MANY, arithmetic, '+', NULL, RS_PRIMITIVE_ADD},
    {"-", 1, RS_MANY, arithmetic, '-', NULL, RS_PRIMITIVE_SUBTRACT},
    {"*", 0, RS_MANY, arithmetic, '*', NULL, RS_PRIMITIVE_MULTIPLY},
    {"/", 1, RS_MANY, arithmetic, '/'},
    {"1+", 1, 1, step_by_one, '+'},
    {"1-", 1, 1, step_by_one, '-'},
    {"=", 1, RS_MANY, compare, SAME, NULL, RS_PRIMITIVE_EQUAL},
    {"/=", 1, RS_MANY, compare, BELOW | ABOVE, NULL, RS_PRIMITIVE_UNEQUAL},
    {"<", 1, RS_MANY, compare, BELOW, NULL, RS_PRIMITIVE_LESS},
    {"<=", 1, RS_MANY, compare, BELOW | SAME, NULL, RS_PRIMITIVE_LESS_EQUAL},
    {">", 1, RS_MANY, compare, ABOVE, NULL, RS_PRIMITIVE_GREATER},
    {">=", 1, RS_MANY, compare, ABOVE | SAME, NULL, RS_PRIMITIVE_GREATER_EQUAL},
    {"zerop", 1, 1, compare_with_zero, SAME},
    {"plusp", 1, 1, compare_with_zero, ABOVE},
    {"minusp", 1, 1, compare_with_zero, BELOW},
    {"max", 1, RS_MANY, extreme, ABOVE},
    {"min", 1, RS_MANY, extreme, BELOW},
    {"abs", 1, 1, absolute},
    {"signum", 1, 1, signum},
    {"floor", 1, 2, rounded, FLOOR},
    {"ceiling", 1, 2, rounded, CEILING},
    {"truncate", 1, 2, rounded, TRUNCATE},
    {"round", 1, 2, rounded, ROUND},
    {"ffloor", 1, 2, rounded_to_float, FLOOR},
    {"fceiling", 1, 2, rounded_to_float, CEILING},
    {"ftruncate", 1, 2, rounded_to_float, TRUNCATE},
    {"fround", 1, 2, rounded_to_float, ROUND},
    {"mod", 2, 2, remainder_of, FLOOR},
    {"rem", 2, 2, remainder_of, TRUNCATE},
    {"evenp", 1, 1, has_parity, 0},
    {"oddp", 1, 1, has_parity, 1},
    {"gcd", 0, RS_MANY, fold_integers, 'g'},
    {"lcm", 0, RS_MANY, fold_integers, 'l'},
    {"logand", 0, RS_MANY, fold_integers, '&'},
    {"logior", 0, RS_MANY, fold_integers, '|'},
    {"logxor", 0, RS_MANY, fold_integers, '^'},
    {"lognot", 1, 1, complement_bits},
    {"logcount", 1, 1, count_bits},
    {"integer-length", 1, 1, integer_length},
    {"logtest", 2, 2, share_bits},
    {"logbitp", 2, 2, test_bit},
    {"ash", 2, 2, shift},
    {"isqrt", 1, 1, integer_root},
    {"numerator", 1, 1, fraction_part, 0},
    {"denominator", 1, 1, fraction_part, 1},
    {"rational", 1, 1, as_rational, false},
    {"rationalize", 1, 1, as_rational, true},
    {"expt", 2, 2, power},
    {"float", 1, 2, real_function, 0, &(const RealFunction){same, first_of_two}},
    {"sqrt", 1, 1, real_function, 0, &(const RealFunction){sqrt}},
    {"exp", 1, 1, real_function, 0, &(const RealFunction){exp}},
    {"log", 1, 2, real_function, 0, &(const RealFunction){log, log_in_base}},
    {"sin", 1, 1, real_function, 0, &(const RealFunction){sin}},
    {"cos", 1, 1, real_function, 0, &(const RealFunction){cos}},
    {"tan", 1, 1, real_function, 0, &(const RealFunction){tan}},
    {"asin", 1, 1, real_function, 0, &(const RealFunction){asin}},
    {"acos", 1, 1, real_function, 0, &(const RealFunction){acos}},
    {"atan", 1, 2, real_function, 0, &(const RealFunction){atan, atan2}},
    {"sinh", 1, 1, real_function, 0, &(const RealFunction){sinh}},
    {"cosh", 1, 1, real_function, 0, &(const RealFunction){cosh}},
    {"tanh", 1, 1, real_function, 0, &(const RealFunction){tanh}},
    {"random", 1, 2, random_below},
    {"make-random-state", 0, 1, random_state},
};

void rs_lisp_install_numbers(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
    static const struct {
        const char *name;
        double value;
    } reals[] = {
        {"pi", G_PI},
        {"most-positive-double-float", DBL_MAX},
        {"most-negative-double-float", -DBL_MAX},
        {"most-positive-single-float", FLT_MAX},
        {"most-negative-single-float", -FLT_MAX},
        {"double-float-epsilon", 0x1.0000000000001p-53},
        {"single-float-epsilon", 0x1.000002p-24},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(reals); i++)
        rs_lisp_add_constant(lisp, reals[i].name, rs_float(lisp->heap, reals[i].value));
    rs_lisp_add_variable(lisp, "*random-state*", lisp->machine->true_value);
    rs_lisp_add_constant(lisp, "most-positive-fixnum", rs_fixnum(RS_FIXNUM_MAX));
    rs_lisp_add_constant(lisp, "most-negative-fixnum", rs_fixnum(RS_FIXNUM_MIN));
}
