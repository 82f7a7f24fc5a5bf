/* Questions about the program itself: its constructs, their slots, and the types of values. */
#include "lang/clips/functions/rows.h"

/* In the order in which CLIPS lists them. */
static const struct {
    RsClipsType type;
    const char *name;
} type_names[] = {
    {RS_CLIPS_TYPE_FLOAT, "FLOAT"},
    {RS_CLIPS_TYPE_INTEGER, "INTEGER"},
    {RS_CLIPS_TYPE_SYMBOL, "SYMBOL"},
    {RS_CLIPS_TYPE_STRING, "STRING"},
    {RS_CLIPS_TYPE_EXTERNAL_ADDRESS, "EXTERNAL-ADDRESS"},
    {RS_CLIPS_TYPE_FACT_ADDRESS, "FACT-ADDRESS"},
    {RS_CLIPS_TYPE_INSTANCE_ADDRESS, "INSTANCE-ADDRESS"},
    {RS_CLIPS_TYPE_INSTANCE_NAME, "INSTANCE-NAME"},
    {RS_CLIPS_TYPE_MULTIFIELD, "MULTIFIELD"},
    {RS_CLIPS_TYPE_VOID, "VOID"},
};

static RsValue symbol(RsMachine *machine, const char *name)
{
    return rs_symbol(machine->heap, name, -1);
}

static RsValue name_types(RsMachine *machine, RsClipsTypes types)
{
    RsValue names[G_N_ELEMENTS(type_names)];
    size_t n = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(type_names); i++) {
        if (types & type_names[i].type)
            names[n++] = symbol(machine, type_names[i].name);
    }
    return rs_vector_new(machine->heap, names, n);
}

static RsValue type_of(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return rs_vector(name_types(machine, rs_clips_type_of(args[0])))->items[0];
}

bool rs_clips_module_argument(RsMachine *machine, const RsBuiltin *function, const RsValue *args,
                              size_t n, const RsClipsModule **module)
{
    const RsClips *clips = rs_clips(machine);
    *module = n > 0 ? rs_clips_find_module(clips, args[0]) : clips->module;
    if (*module != NULL || (n > 0 && rs_clips_is_symbol(args[0], "*")))
        return true;
    rs_clips_library_refuse(machine, function, 1, "defmodule name");
    return false;
}

static RsValue list_modules(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                            size_t n)
{
    const GPtrArray *modules = rs_clips(machine)->modules;
    RsValue names = rs_vector_new(machine->heap, NULL, modules->len);
    for (guint i = 0; i < modules->len; i++)
        rs_vector(names)->items[i] = ((const RsClipsModule *)modules->pdata[i])->name;
    return names;
}

/* The variant is the kind of construct. Those of all modules are named MODULE::name. */
static RsValue list_constructs(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                               size_t n)
{
    const RsClipsModule *wanted;
    if (!rs_clips_module_argument(machine, self, args, n, &wanted))
        return rs_vector_new(machine->heap, NULL, 0);
    const GPtrArray *modules = rs_clips(machine)->modules;
    g_autoptr(GArray) names = g_array_new(FALSE, FALSE, sizeof(RsValue));
    for (guint i = 0; i < modules->len; i++) {
        const RsClipsModule *module = modules->pdata[i];
        const GPtrArray *constructs = module->constructs[self->variant];
        for (guint j = 0; (wanted == NULL || wanted == module) && j < constructs->len; j++) {
            RsValue name = ((const RsClipsConstruct *)constructs->pdata[j])->name;
            if (wanted == NULL) {
                g_autofree char *whole =
                    g_strconcat(rs_clips_text(module->name), "::", rs_clips_text(name), NULL);
                name = symbol(machine, whole);
            }
            g_array_append_val(names, name);
        }
    }
    return rs_vector_new(machine->heap, (RsValue *)names->data, names->len);
}

/* NULL after a complaint. */
static void *find_construct(RsMachine *machine, RsClipsConstructKind kind, RsValue name)
{
    void *construct = rs_clips_find(rs_clips(machine), kind, name);
    if (construct == NULL)
        rs_clips_library_complain(machine, "PRNTUTIL1", "Unable to find %s '%s'.",
                                  rs_clips_kind_name(kind), rs_clips_text(name));
    return construct;
}

static RsValue module_of(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    const RsClipsConstruct *construct =
        find_construct(machine, (RsClipsConstructKind)self->variant, args[0]);
    return construct != NULL ? construct->module->name : machine->false_value;
}

RsValue rs_clips_slot_names(RsMachine *machine, const RsClipsTemplate *template)
{
    RsValue names = rs_vector_new(machine->heap, NULL, template->n_slots);
    for (uint32_t i = 0; i < template->n_slots; i++)
        rs_vector(names)->items[i] = template->slots[i].name;
    return names;
}

int rs_clips_need_slot(RsMachine *machine, const RsClipsTemplate *template, RsValue name)
{
    int index = rs_clips_slot_index(template, name);
    if (index < 0)
        rs_clips_library_fail(machine, RS_EVAL_ERROR_UNDEFINED, "TMPLTDEF1",
                              "Invalid slot '%s' not defined in corresponding deftemplate '%s'.",
                              rs_clips_text(name), rs_clips_text(template->construct.name));
    return index;
}

static RsValue list_slots(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    const RsClipsTemplate *template = find_construct(machine, RS_CLIPS_DEFTEMPLATE, args[0]);
    return template != NULL ? rs_clips_slot_names(machine, template) : machine->false_value;
}

static RsValue has_slot(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    const RsClipsTemplate *template = find_construct(machine, RS_CLIPS_DEFTEMPLATE, args[0]);
    return rs_boolean(machine, template != NULL && rs_clips_slot_index(template, args[1]) >= 0);
}

typedef struct {
    RsValue (*answer)(RsMachine *machine, const RsClipsSlot *slot);
} SlotQuestion;

static RsValue ask_slot(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    const RsClipsTemplate *template = find_construct(machine, RS_CLIPS_DEFTEMPLATE, args[0]);
    if (template == NULL)
        return machine->false_value;
    int index = rs_clips_need_slot(machine, template, args[1]);
    const SlotQuestion *question = self->data;
    return index >= 0 ? question->answer(machine, &template->slots[index]) : RS_NONE;
}

static RsValue is_single(RsMachine *machine, const RsClipsSlot *slot)
{
    return rs_boolean(machine, !slot->is_multislot);
}

static RsValue is_multiple(RsMachine *machine, const RsClipsSlot *slot)
{
    return rs_boolean(machine, slot->is_multislot);
}

static RsValue kind_of_default(RsMachine *machine, const RsClipsSlot *slot)
{
    if (slot->dynamic_default != NULL)
        return symbol(machine, "dynamic");
    return slot->default_value != RS_NONE ? symbol(machine, "static") : machine->false_value;
}

static RsValue default_value(RsMachine *machine, const RsClipsSlot *slot)
{
    if (slot->dynamic_default != NULL)
        return rs_call(machine, slot->dynamic_default, NULL, 0);
    return slot->default_value != RS_NONE ? slot->default_value : symbol(machine, "?NONE");
}

static RsValue allowed_types(RsMachine *machine, const RsClipsSlot *slot)
{
    return name_types(machine, slot->constraint.types & RS_CLIPS_TYPE_FIELD);
}

static RsValue allowed_values(RsMachine *machine, const RsClipsSlot *slot)
{
    return slot->constraint.allowed != RS_NONE ? slot->constraint.allowed : machine->false_value;
}

/* An end that is RS_NONE is infinite. */
static RsValue interval(RsMachine *machine, RsValue low, RsValue high)
{
    RsValue ends[] = {low != RS_NONE ? low : symbol(machine, "-oo"),
                      high != RS_NONE ? high : symbol(machine, "+oo")};
    return rs_vector_new(machine->heap, ends, 2);
}

static RsValue range(RsMachine *machine, const RsClipsSlot *slot)
{
    if (!(slot->constraint.types & RS_CLIPS_TYPE_NUMBER))
        return machine->false_value;
    return interval(machine, slot->constraint.minimum, slot->constraint.maximum);
}

static RsValue cardinality(RsMachine *machine, const RsClipsSlot *slot)
{
    if (!slot->is_multislot)
        return rs_vector_new(machine->heap, NULL, 0);
    int64_t most = slot->constraint.max_items;
    return interval(machine, rs_integer(machine->heap, slot->constraint.min_items),
                    most != INT64_MAX ? rs_integer(machine->heap, most) : RS_NONE);
}

#define CONSTRUCT(name, kind)                                                             \
    RS_ROW("get-" name "-list", 0, 1, "m:y", list_constructs, .builtin.variant = (kind)), \
        RS_ROW(name "-module", 1, 1, "y:y", module_of, .builtin.variant = (kind))
#define SLOT(name, answer)                                  \
    RS_ROW("deftemplate-slot-" name, 2, 2, "u:y", ask_slot, \
           .builtin.data = &(const SlotQuestion){answer})

const RsClipsRow rs_clips_introspection_rows[] = {
    RS_ROW("type", 1, 1, "u:u", type_of),
    RS_ROW("class", 1, 1, "u:u", type_of),
    RS_ROW("get-defmodule-list", 0, 0, "m:", list_modules),
    CONSTRUCT("deftemplate", RS_CLIPS_DEFTEMPLATE),
    CONSTRUCT("defglobal", RS_CLIPS_DEFGLOBAL),
    CONSTRUCT("deffunction", RS_CLIPS_DEFFUNCTION),
    CONSTRUCT("deffacts", RS_CLIPS_DEFFACTS),
    CONSTRUCT("defrule", RS_CLIPS_DEFRULE),
    RS_ROW("deftemplate-slot-names", 1, 1, "u:y", list_slots),
    RS_ROW("deftemplate-slot-existp", 2, 2, "y:y", has_slot),
    SLOT("singlep", is_single),
    SLOT("multip", is_multiple),
    SLOT("defaultp", kind_of_default),
    SLOT("default-value", default_value),
    SLOT("types", allowed_types),
    SLOT("allowed-values", allowed_values),
    SLOT("range", range),
    SLOT("cardinality", cardinality),
    {.body = NULL},
};
