/* Functions that look at facts, and change none. */
#include "config.h"

#include "lang/clips/functions/routers.h"
#include "lang/clips/print.h"

#include <glib/gi18n-lib.h>
#include <inttypes.h>

#define RETRACTED _("the fact f-%" PRIu64 " has been retracted")

static RsFact *live_fact(const RsClips *clips, RsValue address_or_number)
{
    RsFact *fact = rs_fact(address_or_number);
    if (fact == NULL)
        return rs_clips_fact_numbered(clips, rs_integer_value(address_or_number));
    return fact->live ? fact : NULL;
}

RsFact *rs_clips_fact_argument(RsClips *clips, RsValue address_or_number)
{
    RsFact *fact = live_fact(clips, address_or_number);
    const RsFact *gone = rs_fact(address_or_number);
    if (fact == NULL && gone != NULL)
        rs_clips_warn(clips, RETRACTED, gone->number);
    else if (fact == NULL)
        rs_clips_library_complain(clips->machine, "PRNTUTIL1",
                                  "Unable to find fact f-%" G_GINT64_FORMAT ".",
                                  rs_integer_value(address_or_number));
    return fact;
}

/* Programs go on after passing the FALSE that a failed search gave them. */
static bool names_fact(RsMachine *machine, const RsBuiltin *self, RsValue value)
{
    if (rs_fact(value) != NULL || (rs_clips_is_integer(value) && rs_integer_value(value) >= 0))
        return true;
    rs_clips_library_refuse(machine, self, 1, "fact-address or fact-index");
    return false;
}

/* NULL if there is no such fact, and then `*instead` is what the call gives. Since 6.4, the address
 * of one that has been retracted stops the program. */
static const RsFact *need_fact(RsMachine *machine, const RsBuiltin *self, RsValue value,
                               RsValue *instead)
{
    RsClips *clips = rs_clips(machine);
    const RsFact *fact = rs_fact(value);
    *instead = machine->false_value;
    if (fact != NULL && !fact->live && !clips->is_6_30) {
        *instead = rs_fail(machine, RS_EVAL_ERROR_PROGRAM, RETRACTED, fact->number);
        return NULL;
    }
    return names_fact(machine, self, value) ? rs_clips_fact_argument(clips, value) : NULL;
}

static RsValue exists(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return rs_boolean(machine, names_fact(machine, self, args[0]) &&
                                   live_fact(rs_clips(machine), args[0]) != NULL);
}

static RsValue number_of(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    const RsFact *fact = rs_clips_fact_argument(rs_clips(machine), args[0]);
    return rs_fixnum(fact != NULL ? (int64_t)fact->number : -1);
}

static RsValue time_of(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    const RsFact *fact = rs_clips_fact_argument(rs_clips(machine), args[0]);
    return rs_fixnum(fact != NULL ? (int64_t)fact->time : -1);
}

static RsValue relation_of(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    if (clips->is_6_30 && rs_clips_is_integer(args[0]) && live_fact(clips, args[0]) == NULL)
        return machine->false_value;
    RsValue instead;
    const RsFact *fact = need_fact(machine, self, args[0], &instead);
    return fact != NULL ? fact->relation->name : instead;
}

static RsValue slot_names_of(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                             size_t n)
{
    RsValue instead;
    const RsFact *fact = need_fact(machine, self, args[0], &instead);
    return fact != NULL ? rs_clips_slot_names(machine, rs_clips_template_of(fact)) : instead;
}

static RsValue slot_value(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsValue instead;
    const RsFact *fact = need_fact(machine, self, args[0], &instead);
    if (fact == NULL)
        return instead;
    int index = rs_clips_need_slot(machine, rs_clips_template_of(fact), args[1]);
    return index >= 0 ? fact->fields[index] : RS_NONE;
}

/* To the logical name nil, it gives the text. */
static RsValue print_fact(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    const RsFact *fact = rs_clips_fact_argument(clips, args[0]);
    if (fact == NULL)
        return RS_VOID;
    const RsClipsTemplate *template = rs_clips_template_of(fact);
    bool skip_defaults = n > 2 && args[2] != machine->false_value;
    g_autoptr(GString) text = g_string_new(NULL);
    if (rs_clips_is_implied(template)) {
        rs_fact_print(fact, RS_SYNTAX_CLIPS, text);
    } else {
        g_string_append_printf(text, "(%s", rs_clips_text(template->construct.name));
        for (uint32_t i = 0; i < template->n_slots; i++) {
            if (!skip_defaults || fact->fields[i] != template->slots[i].default_value)
                rs_clips_print_slot(g_string_append(text, " \n   "), &template->slots[i],
                                    fact->fields[i]);
        }
        g_string_append_c(text, ')');
    }
    if (n > 1 && args[1] == clips->nil && !clips->is_6_30)
        return rs_clips_make_text(machine, RS_KIND_STRING, text);
    g_string_append_c(text, '\n');
    RsClipsRouter *router = n > 1 ? rs_clips_router_need(clips, args[1]) : rs_clips_console(clips);
    return router != NULL && rs_clips_router_write(clips, router, text->str, text->len) ? RS_VOID
                                                                                        : RS_NONE;
}

static RsValue list_facts(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    const RsClipsModule *module;
    g_autoptr(GArray) facts = g_array_new(FALSE, FALSE, sizeof(RsValue));
    const RsFact *fact = rs_clips_module_argument(machine, self, args, n, &module)
                             ? rs_clips(machine)->engine->facts.first
                             : NULL;
    for (; fact != NULL; fact = fact->links.next) {
        if (module == NULL || rs_clips_sees_fact(module, fact))
            g_array_append_vals(facts, &(RsValue){rs_value(fact)}, 1);
    }
    return rs_vector_new(machine->heap, (RsValue *)facts->data, facts->len);
}

const RsClipsRow rs_clips_fact_rows[] = {
    RS_ROW("fact-existp", 1, 1, "y:X", exists),
    RS_ROW("fact-index", 1, 1, "i:f", number_of),
    RS_ROW("timetag", 1, 1, "i:x", time_of),
    RS_ROW("fact-relation", 1, 1, "y:X", relation_of),
    RS_ROW("fact-slot-names", 1, 1, "u:X", slot_names_of),
    RS_ROW("fact-slot-value", 2, 2, "u:Xy", slot_value),
    RS_ROW("ppfact", 1, 3, "u:xau", print_fact),
    RS_ROW("get-fact-list", 0, 1, "m:y", list_facts),
    {.body = NULL},
};
