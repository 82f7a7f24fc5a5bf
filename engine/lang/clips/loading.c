/* Commands that take programs and facts from files and strings, and that save facts. */
#include "lang/clips/assertions.h"
#include "lang/clips/commands.h"
#include "lang/clips/definitions.h"
#include "lang/clips/functions/routers.h"
#include "lang/clips/hooks.h"
#include "lang/clips/toplevel.h"
#include "lang/clips/watch.h"

#include <string.h>

#define MAX_NESTED_FILES 100

/* The source that an earlier load made, so that loading in a loop costs no memory. */
static const RsSource *add_source(RsSources *sources, const char *name, const char *text)
{
    for (uint32_t number = rs_sources_count(sources); number > 0; number--) {
        const RsSource *source = rs_sources_get(sources, number);
        if (strcmp(source->name, name) == 0 && strcmp(source->text, text) == 0)
            return source;
    }
    return rs_sources_add(sources, name, text);
}

/* A relative name that the working folder lacks is tried beside the file that gives it, since a
 * program opened in the window has no say in the working folder. */
static GBytes *read_file(RsClips *clips, char **name)
{
    RsMachine *machine = clips->machine;
    GBytes *bytes = rs_clips_effect(machine, RS_EFFECT_READ_FILE, *name, NULL);
    const RsSource *caller = rs_sources_get(clips->sources, machine->span.source);
    if (bytes != NULL || machine->unwind != RS_UNWIND_NONE || caller == NULL ||
        g_path_is_absolute(*name) || strchr(caller->name, G_DIR_SEPARATOR) == NULL)
        return bytes;
    g_autofree char *folder = g_path_get_dirname(caller->name);
    g_autofree char *given = *name;
    *name = g_build_filename(folder, given, NULL);
    return rs_clips_effect(machine, RS_EFFECT_READ_FILE, *name, NULL);
}

/* Gives the command's value. */
typedef RsValue (*Loader)(RsClips *clips, const RsSource *source, bool is_loud);

static RsValue with_file(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                         Loader loader)
{
    RsClips *clips = rs_clips(machine);
    g_autofree char *name = g_strdup(rs_clips_text_argument(machine, self, args, 0));
    if (name == NULL)
        return RS_NONE;
    if (clips->loading == MAX_NESTED_FILES)
        return rs_fail(machine, RS_EVAL_ERROR_LIMIT,
                       "files load one another more than %d deep, which is the limit",
                       MAX_NESTED_FILES);
    g_autoptr(GBytes) bytes = read_file(clips, &name);
    if (bytes == NULL)
        return rs_clips_unable_to_open(clips, self, rs_clips_text(args[0]));
    g_autoptr(GError) error = NULL;
    g_autofree char *text = rs_text_decode(bytes, clips->encoding, NULL, &error);
    if (text == NULL)
        return rs_fail(machine, RS_EVAL_ERROR_FILE, "%s: %s", name, error->message);

    const RsSource *source = add_source(clips->sources, name, text);
    rs_clips_foresee_draws(clips, source);
    clips->loading++;
    RsValue result = loader(clips, source, self->variant);
    clips->loading--;
    return machine->unwind == RS_UNWIND_NONE ? result : RS_NONE;
}

static RsValue load_constructs(RsClips *clips, const RsSource *source, bool is_loud)
{
    RsClipsWatch *watch = clips->watch;
    bool announced = watch->announces;
    watch->announces = is_loud;
    bool is_clean = rs_clips_load(clips, source);
    watch->announces = announced;
    if (is_loud && !(watch->items & RS_CLIPS_WATCH_COMPILATIONS))
        rs_clips_printf(clips, "\n");
    return rs_boolean(clips->machine, is_clean);
}

static RsValue load(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return with_file(machine, self, args, load_constructs);
}

struct RsClipsBatch {
    RsReadCursor cursor;
    uint32_t shown; /* how much of the text has been echoed */
};

char *rs_clips_read_line(RsClips *clips)
{
    RsClipsBatch *batch = clips->batch;
    if (batch == NULL || batch->shown == batch->cursor.source->length)
        return rs_machine_read_line(clips->machine);
    const char *start = batch->cursor.source->text + batch->shown;
    size_t length = strcspn(start, "\n");
    batch->shown += (uint32_t)length + (start[length] == '\n');
    batch->cursor.offset = batch->shown;
    rs_clips_printf(clips, "%.*s\n", (int)length, start);
    return g_strndup(start, length);
}

/* `batch` shows the file as if it were typed: each command after a prompt, and then its value. */
static void echo_command(RsClips *clips, RsClipsBatch *batch)
{
    const char *text = batch->cursor.source->text;
    uint32_t end = batch->cursor.offset;
    size_t blank = strspn(text + end, " \t");
    if (text[end + blank] == ';' || text[end + blank] == '\n')
        end += (uint32_t)strcspn(text + end, "\n");
    rs_clips_printf(clips, "CLIPS> %.*s\n", (int)(end - batch->shown), text + batch->shown);
    batch->shown = end + (text[end] == '\n');
}

static RsValue run_commands(RsClips *clips, RsClipsBatch *batch, bool is_loud)
{
    RsMachine *machine = clips->machine;
    do {
        g_auto(RsClipsForm) form = {0};
        RsReadResult result = rs_clips_read_top(clips, &batch->cursor, &form);
        if (result == RS_READ_END)
            return machine->true_value;
        if (result == RS_READ_ERROR)
            continue;
        if (!clips->engine->network->busy && !rs_gate(machine, RS_GATE_FORM, form.token.span))
            return RS_NONE;
        if (is_loud)
            echo_command(clips, batch);
        RsValue value = rs_clips_evaluate_top(clips, batch->cursor.source, &form);
        if (is_loud && value != RS_NONE && value != RS_VOID) {
            g_autofree char *text = rs_to_text(value, RS_NONE, RS_SYNTAX_CLIPS, 0);
            rs_clips_printf(clips, "%s\n", text);
        }
        /* A file that loads itself twice over would otherwise never be done with. */
        if (machine->unwind == RS_UNWIND_ERROR && machine->error->code == RS_EVAL_ERROR_LIMIT)
            return RS_NONE;
    } while (rs_clips_recover(clips));
    return RS_NONE;
}

static RsValue run_batch(RsClips *clips, const RsSource *source, bool is_loud)
{
    RsClipsBatch *outer = clips->batch;
    RsClipsBatch batch = {{source, 0}};
    clips->batch = is_loud ? &batch : outer;
    RsValue result = run_commands(clips, &batch, is_loud);
    clips->batch = outer;
    return result;
}

static RsValue batch(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return with_file(machine, self, args, run_batch);
}

static bool check_literal_fact(RsClips *clips, const RsClipsForm *form, int depth)
{
    if (rs_clips_is_list(form) ? depth > 1 : form->token.kind != RS_CLIPS_CONSTANT)
        return rs_clips_reject(clips, form, "a file of facts can hold only constants");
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
    for (bool goes_on = true; goes_on; count++) {
        g_auto(RsClipsForm) form = {0};
        goes_on = rs_clips_read(machine, &scanner, &form) && rs_clips_is_list(&form) &&
                  rs_clips_check_closed(machine, &form) && assert_literal_fact(clips, &form) &&
                  rs_safepoint(machine);
    }
    rs_heap_leave(clips->heap, outer);
    return count_or_true(clips, count);
}

static RsValue load_facts(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    return with_file(machine, self, args, assert_facts);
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
        return rs_clips_wrong_type(machine, self->name, 2, "symbol with value local or visible");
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

static RsValue eval(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    g_auto(RsClipsForm) form = {0};
    const char *text = rs_clips_text_argument(machine, self, args, 0);
    if (text == NULL || !rs_clips_read_string(machine, text, &form))
        return RS_NONE;
    return rs_clips_evaluate(rs_clips(machine), &form);
}

static RsValue build(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    g_auto(RsClipsForm) form = {0};
    const char *text = rs_clips_text_argument(machine, self, args, 0);
    if (text == NULL)
        return RS_NONE;
    bool built = rs_clips_read_string(machine, text, &form) && rs_clips_is_construct(&form) &&
                 rs_clips_define(clips, &form, text);
    return rs_clips_recover(clips) ? rs_boolean(machine, built) : RS_NONE;
}

static bool compile_only(RsClips *clips, const RsClipsForm *form)
{
    RsClipsModule *module = clips->module;
    bool was_checking = clips->only_checks;
    g_auto(RsClipsScope) scope = rs_clips_scope(clips, NULL);
    clips->only_checks = true;
    bool compiled = rs_clips_is_construct(form) ? rs_clips_define(clips, form, NULL)
                                                : rs_clips_compile(&scope, form) != NULL;
    clips->only_checks = was_checking;
    clips->module = module;
    return compiled;
}

/* For a fault it gives the message and FALSE, where CLIPS would have its warnings. */
static RsValue check_syntax(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                            size_t n)
{
    g_auto(RsClipsForm) form = {0};
    const char *text = rs_clips_text_argument(machine, self, args, 0);
    if (text == NULL)
        return RS_NONE;
    RsClipsScanner scanner = {machine->heap, text, strlen(text)};
    if (rs_clips_scan(&scanner).kind != RS_CLIPS_OPEN)
        return rs_symbol(machine->heap, "MISSING-LEFT-PARENTHESIS", -1);
    if (rs_clips_read_string(machine, text, &form) && compile_only(rs_clips(machine), &form)) {
        scanner.position = 0;
        rs_clips_form_clear(&form);
        if (!rs_clips_read(machine, &scanner, &form))
            return RS_NONE;
        return rs_clips_scan(&scanner).kind == RS_CLIPS_END
                   ? machine->false_value
                   : rs_symbol(machine->heap, "EXTRANEOUS-INPUT-AFTER-LAST-PARENTHESIS", -1);
    }
    if (machine->unwind != RS_UNWIND_ERROR)
        return RS_NONE;
    RsSpan span;
    g_autoptr(GError) error = rs_machine_take_error(machine, &span);
    RsValue fields[] = {rs_string(machine->heap, error->message, -1), machine->false_value};
    return rs_stored_vector(machine->heap, fields, G_N_ELEMENTS(fields));
}

const RsBuiltin rs_clips_loading_commands[] = {
    {"load", 1, 1, load, true},
    {"load*", 1, 1, load, false},
    {"batch", 1, 1, batch, true},
    {"batch*", 1, 1, batch, false},
    {"load-facts", 1, 1, load_facts},
    {"save-facts", 1, RS_MANY, save_facts},
    {"eval", 1, 1, eval},
    {"build", 1, 1, build},
    {"check-syntax", 1, 1, check_syntax},
    {NULL},
};
