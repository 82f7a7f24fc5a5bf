#include "config.h"

#include "lang/joshua/lisp/rational.h"

#include <glib/gi18n-lib.h>

__int128 rs_lisp_gcd(__int128 a, __int128 b)
{
    while (b != 0) {
        __int128 rest = a % b;
        a = b;
        b = rest;
    }
    return a < 0 ? -a : a;
}

RsValue rs_lisp_rational(RsMachine *machine, __int128 numerator, __int128 denominator)
{
    if (denominator == 0)
        return rs_fail(machine, RS_EVAL_ERROR_DIVISION, _("division by zero"));
    /* Most results are whole already, and each division of 128 bits is a library call. */
    if (denominator != 1) {
        __int128 divisor = rs_lisp_gcd(numerator, denominator) * (denominator < 0 ? -1 : 1);
        numerator /= divisor;
        denominator /= divisor;
    }
    if (numerator > INT64_MAX || numerator < INT64_MIN || denominator > INT64_MAX)
        return rs_fail(machine, RS_EVAL_ERROR_OVERFLOW,
                       _("integer overflow: the result does not fit in 64 bits"));
    if (denominator == 1)
        return rs_integer(machine->heap, (int64_t)numerator);
    return rs_ratio(machine->heap, (int64_t)numerator, (int64_t)denominator);
}
