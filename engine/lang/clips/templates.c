#include "config.h"

#include "lang/clips/templates.h"

#include "lang/clips/constraints.h"
#include "lang/clips/definitions.h"

#include <glib/gi18n-lib.h>

int rs_clips_slot_index(const RsClipsTemplate *template, RsValue name)
{
    for (uint32_t i = 0; i < template->n_slots; i++) {
        if (template->slots[i].name == name)
            return (int)i;
    }
    return -1;
}

RsFact *rs_clips_fact_numbered(const RsClips *clips, int64_t number)
{
    const RsFactList *facts = &clips->engine->facts;
    if (number < 0 || facts->first == NULL)
        return NULL;
    uint64_t wanted = (uint64_t)number;
    bool from_first = wanted <= (facts->first->number + facts->last->number) / 2;
    RsFact *fact = from_first ? facts->first : facts->last;
    while (fact != NULL && (from_first ? fact->number < wanted : fact->number > wanted))
        fact = from_first ? fact->links.next : fact->links.previous;
    return fact != NULL && fact->number == wanted ? fact : NULL;
}

bool rs_clips_sees_fact(const RsClipsModule *module, const RsFact *fact)
{
    const RsClipsConstruct *template = &rs_clips_template_of(fact)->construct;
    return template->module == module ||
           rs_clips_find_from(module, RS_CLIPS_DEFTEMPLATE, template->name) == template;
}

static void add_template(RsClips *clips, RsClipsTemplate *template, RsShape shape, RsValue names)
{
    template->relation =
        rs_engine_add_relation(clips->engine, template->construct.name, shape, names);
    template->relation->ground_only = true;
    template->relation->data = template;
    rs_clips_end_definition(clips, &template->construct);
}

RsClipsTemplate *rs_clips_intern_template(RsClips *clips, RsValue name)
{
    RsClipsTemplate *template = rs_clips_find(clips, RS_CLIPS_DEFTEMPLATE, name);
    if (template != NULL)
        return template;
    template = rs_clips_construct_new(clips, RS_CLIPS_DEFTEMPLATE, name,
                                      sizeof *template + sizeof *template->slots);
    template->n_slots = 1;
    template->slots[0] = (RsClipsSlot){
        rs_heap_pin(clips->heap, rs_symbol(clips->heap, "implied", -1)), true,
        RS_CLIPS_UNCONSTRAINED, rs_heap_pin(clips->heap, rs_stored_vector(clips->heap, &name, 0))};
    add_template(clips, template, RS_SHAPE_ORDERED, RS_NONE);
    return template;
}

bool rs_clips_check_relation_name(RsClips *clips, const RsClipsForm *name)
{
    static const char *const reserved[] = {"and",    "or",     "not",    "test", "logical",
                                           "exists", "forall", "object", NULL};
    if (!rs_clips_is_constant(name, RS_KIND_SYMBOL) || rs_clips_is_word(name, "=") ||
        rs_clips_is_word(name, ":"))
        return rs_clips_reject(clips, name, _("a fact or pattern must begin with a symbol"));
    const char *text = rs_clips_text(name->token.value);
    if (g_strv_contains(reserved, text))
        return rs_clips_reject(clips, name,
                               _("'%s' has a special meaning, and cannot name a relation"), text);
    return true;
}

static bool check_default(RsClips *clips, const RsClipsForm *attribute, const RsClipsSlot *slot)
{
    static const char *const messages[] = {
        [RS_CLIPS_WRONG_TYPE] = N_("the default does not match the allowed types for slot '%s'"),
        [RS_CLIPS_NOT_LISTED] = N_("the default does not match the allowed values for slot '%s'"),
        [RS_CLIPS_OUT_OF_RANGE] =
            N_("the default does not fall in the allowed range for slot '%s'"),
        [RS_CLIPS_WRONG_LENGTH] =
            N_("the default does not satisfy the cardinality restrictions for slot '%s'"),
    };
    RsClipsViolation violation = rs_clips_slot_violation(slot, slot->default_value);
    if (violation == RS_CLIPS_NO_VIOLATION || !clips->settings[RS_CLIPS_STATIC_CHECKING])
        return true;
    return rs_clips_reject(clips, attribute, _(messages[violation]), rs_clips_text(slot->name));
}

static bool parse_default(RsClips *clips, RsClipsTemplate *template, const RsClipsForm *attribute,
                          RsClipsSlot *slot)
{
    static const char *const single = N_("the default of a slot must be exactly one field");
    if (attribute != NULL && attribute->n == 2 && rs_clips_is_marker(&attribute->items[1], "NONE"))
        return true;
    if (attribute == NULL ||
        (attribute->n == 2 && rs_clips_is_marker(&attribute->items[1], "DERIVE"))) {
        slot->default_value = rs_heap_pin(clips->heap, rs_clips_derive_default(clips, slot));
        return slot->default_value != RS_NONE;
    }
    if (!slot->is_multislot && attribute->n != 2)
        return rs_clips_reject(clips, attribute, "%s", _(single));

    g_auto(RsClipsScope) scope = rs_clips_scope(clips, &template->construct);
    rs_clips_declare_bound(&scope, attribute, 1);
    RsExpr *body = slot->is_multislot
                       ? rs_clips_compile_fields(&scope, attribute->token.span,
                                                 attribute->items + 1, attribute->n - 1)
                       : rs_clips_compile(&scope, &attribute->items[1]);
    const RsFunction *function = rs_clips_finish(&scope, 0, body);
    if (function == NULL)
        return false;
    if (rs_clips_head_is(attribute, "default-dynamic") && body->kind != RS_EXPR_CONSTANT) {
        if (!slot->is_multislot &&
            !(rs_clips_form_types(&scope, &attribute->items[1]) & slot->constraint.types))
            return rs_clips_reject(clips, attribute,
                                   _("this cannot give one field of a type that the slot allows"));
        slot->dynamic_default = rs_clips_pin_function(clips, function);
        return true;
    }
    slot->default_value = rs_heap_pin(clips->heap, rs_call(clips->machine, function, NULL, 0));
    if (slot->default_value == RS_NONE)
        return false;
    if (!slot->is_multislot && !(rs_clips_type_of(slot->default_value) & RS_CLIPS_TYPE_FIELD))
        return rs_clips_reject(clips, attribute, "%s", _(single));
    return check_default(clips, attribute, slot);
}

static bool is_default(const RsClipsForm *attribute)
{
    return rs_clips_head_is(attribute, "default") || rs_clips_head_is(attribute, "default-dynamic");
}

static bool is_repeated(const RsClipsForm *definition, uint32_t index)
{
    const RsClipsForm *attribute = &definition->items[index];
    const char *name = rs_clips_head(attribute);
    for (uint32_t i = 2; name != NULL && i < index; i++) {
        if (rs_clips_head_is(&definition->items[i], name) ||
            (is_default(attribute) && is_default(&definition->items[i])))
            return true;
    }
    return false;
}

static bool parse_slot(RsClips *clips, RsClipsTemplate *template, const RsClipsForm *definition)
{
    bool is_multislot =
        rs_clips_head_is(definition, "multislot") || rs_clips_head_is(definition, "multifield");
    if (!(is_multislot || rs_clips_head_is(definition, "slot") ||
          rs_clips_head_is(definition, "field")) ||
        definition->n < 2 || !rs_clips_is_constant(&definition->items[1], RS_KIND_SYMBOL))
        return rs_clips_reject(clips, definition->n > 0 ? definition->items : definition,
                               _("expected (slot NAME ...) or (multislot NAME ...)"));
    RsValue name = rs_heap_pin(clips->heap, definition->items[1].token.value);
    if (rs_clips_slot_index(template, name) >= 0)
        return rs_clips_reject(clips, &definition->items[1], _("the slot '%s' is defined twice"),
                               rs_clips_text(name));

    RsClipsSlot *slot = &template->slots[template->n_slots++];
    *slot = (RsClipsSlot){name, is_multislot, RS_CLIPS_UNCONSTRAINED};
    const RsClipsForm *default_attribute = NULL;
    for (uint32_t i = 2; i < definition->n; i++) {
        const RsClipsForm *attribute = &definition->items[i];
        if (is_repeated(definition, i))
            return rs_clips_reject(clips, attribute, _("the slot has this attribute already"));
        if (is_default(attribute))
            default_attribute = attribute;
        else if (!rs_clips_parse_constraint(clips, attribute, slot))
            return false;
    }
    return rs_clips_check_attributes(clips, definition, &slot->constraint) &&
           parse_default(clips, template, default_attribute, slot);
}

bool rs_clips_define_template(RsClips *clips, const RsClipsDefinition *definition)
{
    const RsClipsForm *name = &definition->form->items[1];
    RsClipsTemplate *old = rs_clips_find_in(clips->module, RS_CLIPS_DEFTEMPLATE, definition->name);
    if (old != NULL && !rs_clips_undefine(clips, &old->construct))
        return rs_clips_reject(clips, name,
                               rs_clips_is_implied(old)
                                   ? _("deftemplate %s cannot be redefined while it is in use; "
                                       "define it before its first use")
                                   : _("deftemplate %s cannot be redefined while it is in use"),
                               rs_clips_text(definition->name));
    if (!rs_clips_check_relation_name(clips, name) ||
        !rs_clips_check_unambiguous(clips, name, RS_CLIPS_DEFTEMPLATE, definition->name))
        return false;
    if (definition->n > RS_MAX_PATTERN_SIZE)
        return rs_fail_at(clips->machine, name->token.span, RS_EVAL_ERROR_LIMIT,
                          _("the deftemplate has more than %d slots, which is the limit"),
                          RS_MAX_PATTERN_SIZE);

    RsClipsTemplate *template =
        rs_clips_begin_definition(clips, definition, RS_CLIPS_DEFTEMPLATE,
                                  sizeof *template + definition->n * sizeof *template->slots);
    RsValue names = rs_vector_new(clips->heap, NULL, definition->n);
    for (uint32_t i = 0; i < definition->n; i++) {
        if (!parse_slot(clips, template, &definition->items[i]))
            return false;
        rs_vector(names)->items[i] = template->slots[i].name;
    }
    add_template(clips, template, RS_SHAPE_TEMPLATE, names);
    return true;
}
