#include "config.h"

#include "lang/clips/terms.h"

#include "lang/clips/assertions.h"
#include "lang/clips/definitions.h"

#include <glib/gi18n-lib.h>

typedef struct {
    RsClips *clips;
    GArray *names; /* of the variables so far; RS_NONE for a wildcard */
    unsigned n_segments;
} Term;

/* Each one multiplies the ways to divide a slot that must be tried. */
#define MAX_SEGMENTS 4

static RsValue variable_named(Term *term, RsValue name)
{
    for (guint i = 0; name != RS_NONE && i < term->names->len; i++) {
        if (g_array_index(term->names, RsValue, i) == name)
            return rs_variable(i);
    }
    g_array_append_val(term->names, name);
    return rs_variable(term->names->len - 1);
}

static RsValue parse_field(Term *term, const RsClipsForm *form)
{
    if (form->token.kind == RS_CLIPS_CONSTANT)
        return form->token.value;
    if (form->token.kind == RS_CLIPS_VARIABLE || form->token.kind == RS_CLIPS_WILDCARD)
        return variable_named(term, form->token.value);
    rs_clips_reject(term->clips, form, _("expected a constant or a variable"));
    return RS_NONE;
}

static RsValue parse_segment(Term *term, const RsClipsForm *form)
{
    if (++term->n_segments > MAX_SEGMENTS) {
        rs_clips_reject(term->clips, form,
                        _("at most %d multifields can stand beside other fields here"),
                        MAX_SEGMENTS);
        return RS_NONE;
    }
    return rs_stored_cons(term->clips->heap, variable_named(term, form->token.value), RS_NIL);
}

/* The items of the form after its first. */
static RsValue parse_sequence(Term *term, const RsClipsForm *form)
{
    if (form->n == 2 && rs_clips_is_segment(&form->items[1]))
        return variable_named(term, form->items[1].token.value);
    g_autofree RsValue *fields = g_new(RsValue, form->n);
    for (uint32_t i = 1; i < form->n; i++) {
        const RsClipsForm *item = &form->items[i];
        fields[i - 1] =
            rs_clips_is_segment(item) ? parse_segment(term, item) : parse_field(term, item);
        if (fields[i - 1] == RS_NONE)
            return RS_NONE;
    }
    return rs_stored_vector(term->clips->heap, fields, form->n - 1);
}

static RsValue parse_slots(Term *term, const RsClipsTemplate *template, const RsClipsForm *form)
{
    g_autofree const RsClipsForm **given = g_new0(const RsClipsForm *, template->n_slots + 1);
    g_autofree RsValue *fields = g_new(RsValue, template->n_slots + 1);
    for (uint32_t i = 1; i < form->n; i++) {
        int index = rs_clips_need_slot_form(term->clips, template, form->items + 1, i - 1);
        if (index < 0)
            return RS_NONE;
        given[index] = &form->items[i];
    }
    for (uint32_t i = 0; i < template->n_slots; i++) {
        if (given[i] == NULL)
            fields[i] = variable_named(term, RS_NONE);
        else if (template->slots[i].is_multislot)
            fields[i] = parse_sequence(term, given[i]);
        else
            fields[i] = parse_field(term, given[i]->n == 2 ? &given[i]->items[1] : given[i]);
        if (fields[i] == RS_NONE)
            return RS_NONE;
    }
    return rs_stored_list(term->clips->heap, fields, template->n_slots, RS_NIL);
}

/* The user need not know which module is current. */
static const RsClipsTemplate *find_anywhere(const RsClips *clips, RsValue name)
{
    const RsClipsTemplate *template = rs_clips_find(clips, RS_CLIPS_DEFTEMPLATE, name);
    for (guint i = 0; template == NULL && i < clips->modules->len; i++)
        template =
            rs_clips_find_in(g_ptr_array_index(clips->modules, i), RS_CLIPS_DEFTEMPLATE, name);
    return template;
}

RsValue rs_clips_parse_term(RsClips *clips, const RsClipsForm *form, RsVariables *variables)
{
    if (!rs_clips_check_relation_name(
            clips, form->n > 0 ? form->items : &(RsClipsForm){{.span = form->token.span}}))
        return RS_NONE;
    g_autoptr(GArray) names = g_array_new(FALSE, FALSE, sizeof(RsValue));
    Term term = {clips, names};
    const RsClipsTemplate *template = find_anywhere(clips, form->items->token.value);
    bool is_ordered = template == NULL || rs_clips_is_implied(template);
    RsValue fields = is_ordered ? parse_sequence(&term, form) : parse_slots(&term, template, form);
    if (fields == RS_NONE)
        return RS_NONE;
    if (is_ordered)
        fields = rs_stored_list(clips->heap, &fields, 1, RS_NIL);
    *variables = (RsVariables){
        names->len,
        names->len > 0 ? rs_vector_new(clips->heap, (RsValue *)names->data, names->len) : RS_NONE};
    return rs_stored_predication(
        clips->heap, template != NULL ? template->construct.name : form->items->token.value,
        fields);
}
