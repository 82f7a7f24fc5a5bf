/* New symbols, the clock, calling by name, sorting, and the error flag. */
#include "lang/clips/functions/rows.h"

static const char *const weekdays[] = {"Monday", "Tuesday",  "Wednesday", "Thursday",
                                       "Friday", "Saturday", "Sunday"};

/* The variant is true if the symbol must not exist yet, which shows in the heap's growing. */
static RsValue generate_symbol(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                               size_t n)
{
    RsClipsLibrary *library = rs_clips_library(machine);
    for (;;) {
        char name[32];
        g_snprintf(name, sizeof name, "gen%" G_GUINT64_FORMAT, library->next_gensym++);
        size_t size = rs_heap_size(machine->heap);
        RsValue symbol = rs_symbol(machine->heap, name, -1);
        if (!self->variant || rs_heap_size(machine->heap) != size)
            return symbol;
    }
}

static RsValue set_generator(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                             size_t n)
{
    RsClipsLibrary *library = rs_clips_library(machine);
    if (rs_clips_to_integer(args[0]) >= 1)
        library->next_gensym = (uint64_t)rs_clips_to_integer(args[0]);
    else
        rs_clips_library_refuse(machine, self, 1, "number (greater than or equal to 1)");
    return rs_integer(machine->heap, (int64_t)library->next_gensym);
}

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
        return rs_fail(machine, RS_EVAL_ERROR_PROGRAM, "the clock gives no valid date");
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

static RsValue call_by_name(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                            size_t n)
{
    RsValue name = rs_symbol(machine->heap, rs_clips_text(args[0]), -1);
    const RsFunction *function = rs_clips_find_function(rs_clips(machine), name);
    if (function == NULL)
        return rs_clips_library_refuse(machine, self, 1,
                                       "function, deffunction, or generic function name");
    return rs_call(machine, function, args + 1, n - 1);
}

/* `swaps` says whether two items are out of order. Programs can see the order in which it is
 * asked, so this is CLIPS's merge sort, whose first half is the longer. False when unwinding. */
static bool merge_sort(RsMachine *machine, const RsFunction *swaps, RsValue *items, size_t n,
                       RsValue *merged)
{
    if (n < 2)
        return true;
    size_t middle = (n + 1) / 2;
    if (!merge_sort(machine, swaps, items, middle, merged) ||
        !merge_sort(machine, swaps, items + middle, n - middle, merged))
        return false;
    size_t left = 0;
    size_t right = middle;
    for (size_t i = 0; i < n; i++) {
        bool from_right = left == middle;
        if (left < middle && right < n) {
            RsValue answer = rs_call(machine, swaps, (RsValue[]){items[left], items[right]}, 2);
            if (answer == RS_NONE || !rs_poll(machine))
                return false;
            from_right = answer != machine->false_value;
        }
        merged[i] = items[from_right ? right++ : left++];
    }
    memcpy(items, merged, n * sizeof *items);
    return true;
}

static RsValue sort(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    const RsFunction *swaps = rs_clips_find_function(rs_clips(machine), args[0]);
    if (swaps == NULL)
        return rs_clips_library_refuse(machine, self, 1,
                                       "function name, deffunction name, or defgeneric name");
    RsValue result = rs_clips_splice(machine, args + 1, n - 1);
    if (result == RS_NONE)
        return RS_NONE;
    RsVector *fields = rs_vector(result);
    g_autofree RsValue *merged = g_new(RsValue, fields->length);
    return merge_sort(machine, swaps, fields->items, fields->length, merged) ? result : RS_NONE;
}

/* The variant is true if the flag is also to be cleared. */
static RsValue get_error(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClipsLibrary *library = rs_clips_library(machine);
    RsValue error = library->error != RS_NONE ? library->error : machine->false_value;
    if (self->variant)
        library->error = RS_NONE;
    return error;
}

static RsValue set_error(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    rs_clips_library(machine)->error = args[0];
    return RS_VOID;
}

static RsValue nothing(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return RS_VOID;
}

static RsValue operating_system(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                                size_t n)
{
    return rs_symbol(machine->heap, "LINUX", -1);
}

static RsValue memory_used(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return rs_fixnum((int64_t)rs_heap_size(machine->heap));
}

/* The collector frees memory by itself, so there is none to give back. */
static RsValue release_memory(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                              size_t n)
{
    return rs_fixnum(0);
}

const RsClipsRow rs_clips_misc_rows[] = {
    RS_ROW("gensym", 0, 0, "y:", generate_symbol, .builtin.variant = false),
    RS_ROW("gensym*", 0, 0, "y:", generate_symbol, .builtin.variant = true),
    RS_ROW("setgen", 1, 1, "i:i", set_generator),
    RS_ROW("time", 0, 0, "d:", seconds),
    RS_ROW("local-time", 0, 0, "m:", calendar_time, .builtin.variant = true, .since_6_4 = true),
    RS_ROW("gm-time", 0, 0, "m:", calendar_time, .builtin.variant = false, .since_6_4 = true),
    RS_ROW("timer", 0, RS_MANY, "d:u", no_time, .run = run_timer),
    RS_ROW("funcall", 1, RS_MANY, "u:lu", call_by_name),
    RS_ROW("sort", 1, RS_MANY, "u:yu", sort),
    RS_ROW("get-error", 0, 0, "u:", get_error, .builtin.variant = false, .since_6_4 = true),
    RS_ROW("clear-error", 0, 0, "u:", get_error, .builtin.variant = true, .since_6_4 = true),
    RS_ROW("set-error", 1, 1, "u:u", set_error, .since_6_4 = true),
    RS_ROW("void", 0, 0, "u:", nothing, .since_6_4 = true),
    RS_ROW("operating-system", 0, 0, "y:", operating_system),
    RS_ROW("mem-used", 0, 0, "i:", memory_used),
    RS_ROW("release-mem", 0, 0, "i:", release_memory),
    RS_ROW("conserve-mem", 1, 1, "u:y", nothing),
    {.body = NULL},
};
