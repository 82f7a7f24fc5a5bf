/* Functions that are given the name of another: funcall and sort. */
#include "lang/clips/functions/rows.h"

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

const RsClipsRow rs_clips_calling_rows[] = {
    RS_ROW("funcall", 1, RS_MANY, "u:lu", call_by_name),
    RS_ROW("sort", 1, RS_MANY, "u:yu", sort),
    {.body = NULL},
};
