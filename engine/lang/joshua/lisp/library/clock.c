/* The time, which comes from the host so that a run can be repeated. */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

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

/* A run is stepped through, or wanted at once, so a pause would only be in the way. */
RS_BUILTIN(pause_for)
{
    return rs_lisp_is_number(args[0])
               ? RS_NIL
               : rs_lisp_type_error(machine, _("%s needs a number, not %s"), self->name, args[0]);
}

static const RsBuiltin builtins[] = {
    {"sleep", 1, 1, pause_for},
    {"get-universal-time", 0, 0, read_clock, false},
    {"get-internal-real-time", 0, 0, read_clock, true},
    {"get-internal-run-time", 0, 0, read_clock, true},
};

void rs_lisp_install_clock(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
    rs_lisp_add_constant(lisp, "internal-time-units-per-second", rs_fixnum(TICKS_PER_SECOND));
}
