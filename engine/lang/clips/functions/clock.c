/* The time and the date. */
#include "config.h"

#include "lang/clips/functions/rows.h"

#include <glib/gi18n-lib.h>

static const char *const weekdays[] = {"Monday", "Tuesday",  "Wednesday", "Thursday",
                                       "Friday", "Saturday", "Sunday"};

static RsValue seconds(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return rs_float(machine->heap, rs_machine_clock(machine));
}

/* The variant is true for the local time zone. */
static RsValue calendar_time(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                             size_t n)
{
    int64_t now = rs_clips_truncate(rs_machine_clock(machine));
    g_autoptr(GDateTime) time =
        self->variant ? g_date_time_new_from_unix_local(now) : g_date_time_new_from_unix_utc(now);
    if (time == NULL)
        return rs_fail(machine, RS_EVAL_ERROR_PROGRAM, _("the clock gives no valid date"));
    RsValue fields[] = {
        rs_fixnum(g_date_time_get_year(time)),
        rs_fixnum(g_date_time_get_month(time)),
        rs_fixnum(g_date_time_get_day_of_month(time)),
        rs_fixnum(g_date_time_get_hour(time)),
        rs_fixnum(g_date_time_get_minute(time)),
        rs_fixnum(g_date_time_get_second(time)),
        rs_symbol(machine->heap, weekdays[g_date_time_get_day_of_week(time) - 1], -1),
        rs_fixnum(g_date_time_get_day_of_year(time) - 1),
        rs_boolean(machine, g_date_time_is_daylight_savings(time)),
    };
    return rs_vector_new(machine->heap, fields, G_N_ELEMENTS(fields));
}

static RsValue run_timer(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    double start = rs_machine_clock(machine);
    for (uint32_t i = 0; i < self->n_operands; i++) {
        if (rs_eval(self->operands[i], machine, frame) == RS_NONE)
            return RS_NONE;
    }
    return rs_float(machine->heap, rs_machine_clock(machine) - start);
}

/* Through `funcall`, a timer is handed values, and so has nothing left to time. */
static RsValue no_time(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return rs_float(machine->heap, 0);
}

const RsClipsRow rs_clips_clock_rows[] = {
    RS_ROW("time", 0, 0, "d:", seconds),
    RS_ROW("local-time", 0, 0, "m:", calendar_time, .builtin.variant = true, .since_6_4 = true),
    RS_ROW("gm-time", 0, 0, "m:", calendar_time, .builtin.variant = false, .since_6_4 = true),
    RS_ROW("timer", 0, RS_MANY, "d:u", no_time, .run = run_timer),
    {.body = NULL},
};
