/* The state of the system that runs the program: its error flag, its platform and its memory. */
#include "lang/clips/functions/rows.h"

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

const RsClipsRow rs_clips_environment_rows[] = {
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
