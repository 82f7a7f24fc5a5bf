/* How the parts of the library describe their functions, and the state they share. */
#pragma once

#include "lang/clips/functions/library.h"

typedef struct RsClipsRouters RsClipsRouters;

#define RS_CLIPS_RANDOM_WORDS 31

struct RsClipsLibrary {
    RsHeap *heap;
    GHashTable *functions; /* name -> RsClipsRow */
    RsClipsRouters *routers;
    uint64_t next_gensym;
    RsValue error; /* what get-error gives, or RS_NONE */
    bool integer_dividend;

    bool seeded;
    unsigned random_position;
    uint32_t random_words[RS_CLIPS_RANDOM_WORDS];
};

typedef struct {
    RsBuiltin builtin;
    /* The type it gives, a colon, then the types it takes, of which the last repeats. The letters
     * are in the table in library.c. `body` is called only with arguments of those types. */
    const char *signature;
    RsBuiltinFunc body;
    RsRun run; /* if it evaluates its own arguments where it can; the node's data is the row */
    bool since_6_4;
} RsClipsRow;

RsValue rs_clips_call_row(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n);

/* More fields of the row may follow the body, by name. */
#define RS_ROW(name_, min, max, signature_, ...)                                          \
    {                                                                                     \
        .builtin.name = (name_), .builtin.min_args = (min), .builtin.max_args = (max),    \
        .builtin.func = rs_clips_call_row, .signature = (signature_), .body = __VA_ARGS__ \
    }

/* Each ends with a row that has no name. */
extern const RsClipsRow rs_clips_arithmetic_rows[];
extern const RsClipsRow rs_clips_calling_rows[];
extern const RsClipsRow rs_clips_clock_rows[];
extern const RsClipsRow rs_clips_environment_rows[];
extern const RsClipsRow rs_clips_fact_rows[];
extern const RsClipsRow rs_clips_file_rows[];
extern const RsClipsRow rs_clips_format_rows[];
extern const RsClipsRow rs_clips_input_rows[];
extern const RsClipsRow rs_clips_introspection_rows[];
extern const RsClipsRow rs_clips_math_rows[];
extern const RsClipsRow rs_clips_multifield_rows[];
extern const RsClipsRow rs_clips_output_rows[];
extern const RsClipsRow rs_clips_predicate_rows[];
extern const RsClipsRow rs_clips_random_rows[];
extern const RsClipsRow rs_clips_string_rows[];

static inline RsClipsLibrary *rs_clips_library(const RsMachine *machine)
{
    return rs_clips(machine)->library;
}

/* Both take CLIPS's own message and its tag, which 6.30 shows among the program's output. After a
 * complaint the program goes on. */
RsValue rs_clips_library_fail(RsMachine *machine, RsEvalError code, const char *tag,
                              const char *format, ...) G_GNUC_PRINTF(4, 5);
void rs_clips_library_complain(RsMachine *machine, const char *tag, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Complains of an argument's value, and gives false. */
RsValue rs_clips_library_refuse(RsMachine *machine, const RsBuiltin *function, size_t position,
                                const char *expected);
/* Sets what get-error gives. */
void rs_clips_library_set_error(RsMachine *machine, const char *symbol);

/* Drops the fraction. What no integer can hold gives the lowest one, as it does in CLIPS. */
static inline int64_t rs_clips_truncate(double real)
{
    return real >= -0x1p63 && real < 0x1p63 ? (int64_t)real : INT64_MIN;
}

static inline bool rs_clips_is_integer(RsValue value)
{
    return rs_kind(value) == RS_KIND_INTEGER;
}

static inline int64_t rs_clips_to_integer(RsValue number)
{
    return rs_clips_is_integer(number) ? rs_integer_value(number)
                                       : rs_clips_truncate(rs_float_value(number));
}

static inline bool rs_clips_is_multifield(RsValue value)
{
    return rs_is_object_of(value, RS_KIND_VECTOR);
}

static inline bool rs_clips_is_symbol(RsValue value, const char *name)
{
    return rs_is_object_of(value, RS_KIND_SYMBOL) && strcmp(rs_clips_text(value), name) == 0;
}

/* One multifield of all the values' fields. RS_NONE when unwinding. */
RsValue rs_clips_splice(RsMachine *machine, const RsValue *values, size_t n);
/* A symbol, string or instance name. RS_NONE when unwinding. */
RsValue rs_clips_make_text(RsMachine *machine, RsKind kind, const GString *text);
/* Scans one field from `*position` on, as `read` does. RS_NONE if only space and comments remain.
 */
RsValue rs_clips_scan_field(RsClips *clips, const char *text, size_t length, size_t *position);

RsValue rs_clips_slot_names(RsMachine *machine, const RsClipsTemplate *template);
/* The slot's index, or -1 when unwinding. */
int rs_clips_need_slot(RsMachine *machine, const RsClipsTemplate *template, RsValue name);
/* The module that an optional argument names: the current one if there is none, and NULL for `*`.
 * False, after a complaint, if there is no such module. */
bool rs_clips_module_argument(RsMachine *machine, const RsBuiltin *function, const RsValue *args,
                              size_t n, const RsClipsModule **module);
