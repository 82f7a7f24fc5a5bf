/* The time, which comes from the host so that a run can be repeated. */
#include "lang/joshua/lisp/state.h"

enum {
    TICKS_PER_SECOND = 1000000,
};

#define SECONDS_FROM_1900_TO_1970 2208988800

RS_BUILTIN(read_clock)
{
    double seconds = rs_machine_clock(machine);
    return rs_fixnum(self->variant ? (int64_t)(seconds * TICKS_PER_SECOND)
                                   : (int64_t)seconds + SECONDS_FROM_1900_TO_1970);
}

static const RsBuiltin builtins[] = {
    {"get-universal-time", 0, 0, read_clock, false},
    {"get-internal-real-time", 0, 0, read_clock, true},
    {"get-internal-run-time", 0, 0, read_clock, true},
};

void rs_lisp_install_clock(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
    rs_lisp_add_constant(lisp, "internal-time-units-per-second", rs_fixnum(TICKS_PER_SECOND));
}
