/* Functions on multifields. Fields are atoms, so two are the same when their words are. */
#include "lang/clips/functions/rows.h"

/* A multifield shorter than this is not worth a look at the memory limit. */
#define LARGE 4096

typedef struct {
    const RsValue *items;
    size_t length;
} Fields;

/* A multifield's fields, none for void, or else the one value. */
static Fields fields_of(const RsValue *value)
{
    if (rs_clips_is_multifield(*value))
        return (Fields){rs_vector(*value)->items, rs_vector(*value)->length};
    return (Fields){value, *value != RS_VOID};
}

static RsValue multifield(RsMachine *machine, Fields fields)
{
    return rs_vector_new(machine->heap, fields.items, fields.length);
}

static bool check_length(RsMachine *machine, size_t length)
{
    return length < LARGE || rs_check_memory(machine, length * sizeof(RsValue));
}

static RsValue *copy_fields(RsValue *to, Fields fields)
{
    for (size_t i = 0; i < fields.length; i++)
        to[i] = fields.items[i];
    return to + fields.length;
}

/* `before`, then the fields of all the values, then `after`. */
static RsValue surround(RsMachine *machine, Fields before, const RsValue *values, size_t n,
                        Fields after)
{
    size_t length = before.length + after.length;
    for (size_t i = 0; i < n; i++)
        length += fields_of(&values[i]).length;
    if (!check_length(machine, length))
        return RS_NONE;
    RsValue result = rs_vector_new(machine->heap, NULL, length);
    RsValue *next = copy_fields(rs_vector(result)->items, before);
    for (size_t i = 0; i < n; i++)
        next = copy_fields(next, fields_of(&values[i]));
    copy_fields(next, after);
    return result;
}

RsValue rs_clips_splice(RsMachine *machine, const RsValue *values, size_t n)
{
    return surround(machine, (Fields){NULL, 0}, values, n, (Fields){NULL, 0});
}

/* Puts the values in place of the fields from `start` up to `end`, which count from 0. */
static RsValue substitute(RsMachine *machine, Fields whole, size_t start, size_t end,
                          const RsValue *values, size_t n)
{
    return surround(machine, (Fields){whole.items, start}, values, n,
                    (Fields){whole.items + end, whole.length - end});
}

static RsValue create(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return rs_clips_splice(machine, args, n);
}

static RsValue count_fields(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                            size_t n)
{
    if (rs_clips_is_multifield(args[0]))
        return rs_fixnum(rs_vector(args[0])->length);
    return rs_fixnum(rs_text(args[0])->length);
}

static RsValue nth(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    int64_t index = rs_clips_to_integer(args[0]);
    const RsVector *vector = rs_vector(args[1]);
    return index >= 1 && index <= vector->length ? vector->items[index - 1]
                                                 : rs_clips(machine)->nil;
}

static bool starts_with(Fields whole, size_t start, Fields part)
{
    if (part.length > whole.length - start)
        return false;
    for (size_t i = 0; i < part.length; i++) {
        if (whole.items[start + i] != part.items[i])
            return false;
    }
    return true;
}

/* The length of `whole` if the value is not in it. */
static size_t index_of(Fields whole, RsValue value)
{
    size_t i = 0;
    while (i < whole.length && whole.items[i] != value)
        i++;
    return i;
}

/* A run of other than one field is found as its first and last positions. */
static RsValue member(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    Fields part = fields_of(&args[0]);
    Fields whole = fields_of(&args[1]);
    if (part.length == 1) {
        size_t index = index_of(whole, part.items[0]);
        return index < whole.length ? rs_fixnum((int64_t)index + 1) : machine->false_value;
    }
    for (size_t i = 0; i < whole.length; i++) {
        if (starts_with(whole, i, part)) {
            RsValue ends[] = {rs_fixnum((int64_t)i + 1), rs_fixnum((int64_t)(i + part.length))};
            return multifield(machine, (Fields){ends, 2});
        }
        if (!rs_poll(machine))
            return RS_NONE;
    }
    return machine->false_value;
}

static RsValue is_subset(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    Fields part = fields_of(&args[0]);
    Fields whole = fields_of(&args[1]);
    for (size_t i = 0; i < part.length; i++) {
        if (index_of(whole, part.items[i]) == whole.length)
            return machine->false_value;
        if (!rs_poll(machine))
            return RS_NONE;
    }
    return machine->true_value;
}

/* Positions count from 1, and may lie outside the multifield. */
static RsValue slice(RsMachine *machine, RsValue value, int64_t first, int64_t last)
{
    Fields whole = fields_of(&value);
    first = MAX(first, 1);
    last = MIN(last, (int64_t)whole.length);
    if (first > last)
        return multifield(machine, (Fields){NULL, 0});
    return multifield(machine, (Fields){whole.items + first - 1, (size_t)(last - first + 1)});
}

static RsValue subsequence(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return slice(machine, args[0], rs_clips_to_integer(args[1]), rs_clips_to_integer(args[2]));
}

static RsValue first_field(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return slice(machine, args[0], 1, 1);
}

static RsValue other_fields(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                            size_t n)
{
    return slice(machine, args[0], 2, INT64_MAX);
}

/* Serves delete$ too, which has nothing to put in. */
static RsValue replace(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    Fields whole = fields_of(&args[0]);
    int64_t first = rs_clips_to_integer(args[1]);
    int64_t last = rs_clips_to_integer(args[2]);
    if (first >= 1 && first <= last && last <= (int64_t)whole.length)
        return substitute(machine, whole, (size_t)first - 1, (size_t)last, args + 3, n - 3);

    g_autofree char *index =
        first == last
            ? g_strdup_printf("%" G_GINT64_FORMAT, first)
            : g_strdup_printf("range %" G_GINT64_FORMAT "..%" G_GINT64_FORMAT, first, last);
    return rs_clips_library_fail(machine, RS_EVAL_ERROR_PROGRAM, "MULTIFUN1",
                                 "Multifield index %s out of range 1..%zu in function '%s'.", index,
                                 whole.length, self->name);
}

static RsValue insert(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    Fields whole = fields_of(&args[0]);
    int64_t index = rs_clips_to_integer(args[1]);
    if (index < 1)
        return rs_clips_library_fail(machine, RS_EVAL_ERROR_PROGRAM, "MULTIFUN1",
                                     "Multifield index %" G_GINT64_FORMAT
                                     " out of range 1..%zu in function '%s'.",
                                     index, whole.length + 1, self->name);
    size_t at = MIN((size_t)index - 1, whole.length);
    return substitute(machine, whole, at, at, args + 2, n - 2);
}

/* The length of the first of the values that stands at `start`, or 0. */
static size_t match_any(Fields whole, size_t start, const RsValue *values, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        Fields part = fields_of(&values[i]);
        if (part.length > 0 && starts_with(whole, start, part))
            return part.length;
    }
    return 0;
}

/* A deletion may bring a new match together, so the search then backs up. */
static RsValue delete_members(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                              size_t n)
{
    Fields original = fields_of(&args[0]);
    if (original.length == 0)
        return args[0];
    size_t longest = 1;
    for (size_t i = 1; i < n; i++)
        longest = MAX(longest, fields_of(&args[i]).length);

    g_autofree RsValue *items = g_memdup2(original.items, original.length * sizeof *items);
    size_t kept = 0;
    for (size_t next = 0; next < original.length;) {
        size_t matched = match_any((Fields){items, original.length}, next, args + 1, n - 1);
        if (matched == 0)
            items[kept++] = items[next++];
        next += matched;
        for (size_t back = 1; matched > 0 && back < longest && kept > 0; back++)
            items[--next] = items[--kept];
        if (!rs_poll(machine))
            return RS_NONE;
    }
    return multifield(machine, (Fields){items, kept});
}

static RsValue replace_members(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                               size_t n)
{
    Fields whole = fields_of(&args[0]);
    g_autofree RsValue *pieces = g_new(RsValue, whole.length);
    size_t n_pieces = 0;
    for (size_t next = 0; next < whole.length;) {
        size_t matched = match_any(whole, next, args + 2, n - 2);
        pieces[n_pieces++] = matched > 0 ? args[1] : whole.items[next];
        next += MAX(matched, 1);
        if (!rs_poll(machine))
            return RS_NONE;
    }
    return rs_clips_splice(machine, pieces, n_pieces);
}

/* These three are from before CLIPS 6, and take the multifield after the positions. */
static RsValue old_subsequence(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                               size_t n)
{
    return subsequence(machine, self, (RsValue[]){args[2], args[0], args[1]}, 3);
}

static RsValue old_delete(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return replace(machine, self, (RsValue[]){args[1], args[0], args[0]}, 3);
}

static RsValue old_replace(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return replace(machine, self, (RsValue[]){args[1], args[0], args[0], args[2]}, 4);
}

const RsClipsRow rs_clips_multifield_rows[] = {
    RS_ROW("create$", 0, RS_MANY, "m:u", create),
    RS_ROW("length$", 1, 1, "i:k", count_fields),
    RS_ROW("nth$", 2, 2, "u:im", nth),
    RS_ROW("member$", 2, 2, "u:um", member),
    RS_ROW("subsetp", 2, 2, "y:m", is_subset),
    RS_ROW("subseq$", 3, 3, "m:mi", subsequence),
    RS_ROW("first$", 1, 1, "m:m", first_field),
    RS_ROW("rest$", 1, 1, "m:m", other_fields),
    RS_ROW("delete$", 3, 3, "m:mi", replace),
    RS_ROW("replace$", 4, RS_MANY, "m:miiu", replace),
    RS_ROW("insert$", 3, RS_MANY, "m:miu", insert),
    RS_ROW("delete-member$", 2, RS_MANY, "m:mu", delete_members),
    RS_ROW("replace-member$", 3, RS_MANY, "m:mu", replace_members),

    /* Functions that 6.4 dropped, and that older programs use. */
    RS_ROW("length", 1, 1, "i:K", count_fields),
    RS_ROW("mv-subseq", 3, 3, "m:iim", old_subsequence),
    RS_ROW("mv-delete", 2, 2, "m:im", old_delete),
    RS_ROW("mv-replace", 3, 3, "m:imu", old_replace),
    {.body = NULL},
};
