/* load-facts and save-facts. */
#include "config.h"

#include "lang/clips/assertions.h"
#include "lang/clips/commands/commands.h"
#include "lang/clips/functions/routers.h"
#include "lang/clips/toplevel.h"

#include <glib/gi18n-lib.h>

static bool check_literal_fact(RsClips *clips, const RsClipsForm *form, int depth)
{
    if (rs_clips_is_list(form) ? depth > 1 : form->token.kind != RS_CLIPS_CONSTANT)
        return rs_clips_reject(clips, form, _("a file of facts can hold only constants"));
    for (uint32_t i = 0; i < form->n; i++) {
        if (!check_literal_fact(clips, &form->items[i], depth + 1))
            return false;
    }
    return true;
}

static bool assert_literal_fact(RsClips *clips, const RsClipsForm *form)
{
    const RsClipsTemplate *template = rs_clips_need_template(clips, form);
    return template != NULL && check_literal_fact(clips, form, rs_clips_is_implied(template)) &&
           rs_clips_assert_form(clips, form) != RS_NONE;
}

/* 6.4 says how many facts it loaded or saved. */
static RsValue count_or_true(const RsClips *clips, int64_t count)
{
    return clips->is_6_30 ? clips->machine->true_value : rs_fixnum(count);
}

static RsValue assert_facts(RsClips *clips, const RsSource *source, bool is_loud)
{
    RsMachine *machine = clips->machine;
    RsClipsScanner scanner = rs_clips_scanner(clips, source, 0);
    RsHeapScope outer = rs_heap_enter(clips->heap);
    int64_t count = -1;
    bool is_clean = true; /* one warning serves for the file */
    for (bool goes_on = true; goes_on; count++) {
        g_auto(RsClipsForm) form = {0};
        goes_on = rs_clips_read(machine, &scanner, &form) && rs_clips_is_list(&form) &&
                  rs_clips_check_closed(machine, &form);
        is_clean = is_clean && (!goes_on || rs_clips_check_tokens(clips, source, &form));
        goes_on = goes_on && assert_literal_fact(clips, &form) && rs_safepoint(machine);
    }
    rs_heap_leave(clips->heap, outer);
    return count_or_true(clips, count);
}

static RsValue load_facts(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return rs_clips_with_file(machine, self, args, assert_facts);
}

/* (save-facts FILE [local|visible [TEMPLATE ...]]) */
static RsValue save_facts(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    const char *name = rs_clips_text_argument(machine, self, args, 0);
    if (name == NULL)
        return RS_NONE;
    bool visible = n > 1 && args[1] == rs_symbol(clips->heap, "visible", -1);
    if (n > 1 && !visible && args[1] != rs_symbol(clips->heap, "local", -1))
        return rs_clips_wrong_type(machine, self->name, 2,
                                   N_("symbol with value local or visible"));
    g_autoptr(GPtrArray) chosen = g_ptr_array_new();
    for (size_t i = 2; i < n; i++) {
        g_ptr_array_add(chosen,
                        rs_clips_construct_argument(machine, self, args, i, RS_CLIPS_DEFTEMPLATE));
        if (g_ptr_array_index(chosen, i - 2) == NULL)
            return machine->unwind == RS_UNWIND_NONE ? machine->false_value : RS_NONE;
    }

    g_autoptr(GString) text = g_string_new(NULL);
    int64_t count = 0;
    for (const RsFact *fact = clips->engine->facts.first; fact != NULL; fact = fact->links.next) {
        const RsClipsTemplate *template = rs_clips_template_of(fact);
        if ((visible ? rs_clips_sees_fact(clips->module, fact)
                     : template->construct.module == clips->module) &&
            (n <= 2 || g_ptr_array_find(chosen, template, NULL))) {
            rs_fact_print(fact, RS_SYNTAX_CLIPS_SOURCE, text);
            g_string_append_c(text, '\n');
            count++;
        }
    }
    g_autoptr(GBytes) answer = rs_clips_effect(machine, RS_EFFECT_WRITE_FILE, name, text->str);
    return answer != NULL ? count_or_true(clips, count)
                          : rs_clips_unable_to_open(clips, self, name);
}

const RsBuiltin rs_clips_fact_file_commands[] = {
    {"load-facts", 1, 1, load_facts},
    {"save-facts", 1, RS_MANY, save_facts},
    {NULL},
};
