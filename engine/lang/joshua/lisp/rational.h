/* Exact arithmetic, done in 128 bits so that a result too large for 64 can be seen. */
#pragma once

#include "eval/machine.h"

/* The greatest common divisor, which is never negative. */
__int128 rs_lisp_gcd(__int128 a, __int128 b);
/* In lowest terms. RS_NONE when unwinding: the denominator is zero, or a part needs over 64 bits.
 */
RsValue rs_lisp_rational(RsMachine *machine, __int128 numerator, __int128 denominator);
