/* The CLIPS front end, as whoever runs programs sees it. */
#include "config.h"

#include "lang/clips/commands/commands.h"
#include "lang/clips/commands/dribble.h"
#include "lang/clips/definitions.h"
#include "lang/clips/draws.h"
#include "lang/clips/functions/library.h"
#include "lang/clips/hash-order.h"
#include "lang/clips/match-errors.h"
#include "lang/clips/terms.h"
#include "lang/clips/toplevel.h"
#include "lang/clips/watch.h"

#include <glib/gi18n-lib.h>

static void define_builtin(void *self, const RsBuiltin *builtin)
{
    g_hash_table_insert(((RsClips *)self)->builtins, (char *)builtin->name, (void *)builtin);
}

static void add_tables(RsClips *clips)
{
    static const RsBuiltin *const commands[] = {
        rs_clips_agenda_commands,   rs_clips_dependency_commands, rs_clips_dribble_commands,
        rs_clips_fact_commands,     rs_clips_fact_file_commands,  rs_clips_focus_commands,
        rs_clips_listing_commands,  rs_clips_loading_commands,    rs_clips_match_commands,
        rs_clips_name_commands,     rs_clips_pretty_commands,     rs_clips_program_commands,
        rs_clips_removing_commands, rs_clips_run_commands,        rs_clips_string_commands,
        rs_clips_watch_commands,
    };
    static const RsClipsSpecialForm *const forms[] = {rs_clips_bind_forms, rs_clips_control_forms,
                                                      rs_clips_fact_forms, rs_clips_query_forms};
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        for (const RsBuiltin *row = commands[i]; row->name != NULL; row++)
            define_builtin(clips, row);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        for (const RsClipsSpecialForm *row = forms[i]; row->name != NULL; row++)
            g_hash_table_insert(clips->forms, (char *)row->name, (void *)row);
    }
}

static void *create(RsEngine *engine, RsSources *sources, const RsLanguageOptions *options)
{
    RsHeap *heap = engine->heap;
    RsClips *clips = g_new(RsClips, 1);
    *clips = (RsClips){
        .engine = engine,
        .machine = engine->machine,
        .heap = heap,
        .sources = sources,
        .is_6_30 = options->clips_6_30,
        .encoding = g_strdup(options->encoding),
        .nil = rs_heap_pin(heap, rs_symbol(heap, "nil", -1)),
        .modules = g_ptr_array_new(),
        .owned = g_ptr_array_new_with_free_func((GDestroyNotify)rs_clips_construct_free),
        .owned_modules = g_ptr_array_new_with_free_func((GDestroyNotify)rs_clips_module_free),
        .builtins = g_hash_table_new(g_str_hash, g_str_equal),
        .forms = g_hash_table_new(g_str_hash, g_str_equal),
        .variables = g_hash_table_new(NULL, NULL),
        .settings = {[RS_CLIPS_RESET_GLOBALS] = true, [RS_CLIPS_STATIC_CHECKING] = true},
    };
    engine->machine->front_end = clips;
    engine->machine->true_value = rs_heap_pin(heap, rs_symbol(heap, "TRUE", -1));
    engine->machine->false_value = rs_heap_pin(heap, rs_symbol(heap, "FALSE", -1));
    clips->library = rs_clips_library_new(clips);
    clips->watch = rs_clips_watch_new(clips);
    add_tables(clips);
    engine->network->rank_key = rs_clips_rank_key;
    engine->network->on_failure = rs_clips_on_match_failure;
    engine->network->failure_data = clips;
    rs_clips_begin_program(clips);
    rs_clips_reset(clips);
    return clips;
}

static void destroy(void *self)
{
    RsClips *clips = self;
    clips->engine->network->on_failure = NULL;
    rs_clips_drop_draws(clips);
    rs_clips_end_dribble(clips);
    rs_clips_watch_free(clips);
    rs_clips_library_free(clips->library);
    g_hash_table_unref(clips->variables);
    g_hash_table_unref(clips->forms);
    g_hash_table_unref(clips->builtins);
    g_ptr_array_unref(clips->owned_modules);
    g_ptr_array_unref(clips->owned);
    g_ptr_array_unref(clips->modules);
    g_free(clips->encoding);
    g_free(clips);
}

/* A collection may come between reading and evaluating, so the form keeps only its place, and is
 * read again. */
static RsReadResult read_form(void *self, RsReadCursor *cursor, RsForm *form)
{
    RsClips *clips = self;
    /* Sources that come after the first reading are the console's. */
    if (clips->n_program_sources == 0) {
        clips->n_program_sources = rs_sources_count(clips->sources);
        for (uint32_t i = 1; i <= clips->n_program_sources; i++)
            rs_clips_foresee_draws(clips, rs_sources_get(clips->sources, i));
    }
    g_auto(RsClipsForm) syntax = {0};
    RsReadResult result = rs_clips_read_top(clips, cursor, &syntax);
    if (result != RS_READ_FORM)
        return result;
    bool is_command =
        rs_clips_head(&syntax) != NULL && rs_clips_is_callable(clips, syntax.items->token.value);
    if (is_command && !clips->has_commands && cursor->source->number <= clips->n_program_sources) {
        clips->has_commands = true;
        clips->first_command = syntax.token.span;
    }
    *form = (RsForm){syntax.token.span, !is_command, (void *)cursor->source};
    return result;
}

static RsValue evaluate_form(void *self, const RsForm *form)
{
    g_auto(RsClipsForm) syntax = {0};
    RsReadCursor cursor = {form->syntax, form->span.start};
    rs_clips_read_top(self, &cursor, &syntax);
    RsValue value = rs_clips_evaluate_top(self, cursor.source, &syntax);
    rs_clips_flush_dribble(self);
    return value;
}

static void release_form(void *self, RsForm *form)
{
    form->syntax = NULL;
}

static bool has_rules(const RsClips *clips)
{
    for (guint i = 0; i < clips->modules->len; i++) {
        const RsClipsModule *module = clips->modules->pdata[i];
        if (module->constructs[RS_CLIPS_DEFRULE]->len > 0)
            return true;
    }
    return false;
}

/* One stray command, such as a leading (clear), is enough to leave a program's rules idle. */
static void warn_if_idle(const RsClips *clips)
{
    bool has_asserted = clips->engine->next_number > 1;
    if (!clips->has_started && !has_asserted && has_rules(clips))
        rs_machine_report(clips->machine, clips->first_command,
                          _("the rules were never run: a program with a command, such as this one, "
                            "must call (reset) and (run) itself"),
                          true);
}

static bool finish(void *self)
{
    RsClips *clips = self;
    if (clips->has_commands) {
        warn_if_idle(clips);
        return true;
    }
    if (!rs_gate(clips->machine, RS_GATE_FORM, (RsSpan){0}))
        return false;
    return (rs_clips_reset(clips) || rs_clips_recover(clips)) && rs_clips_run(clips, -1);
}

/* Commands are only compiled. After one that brings in definitions nothing more can be judged, and
 * on the checker's own engine `has_commands` says so. */
static void check(void *self, const RsSource *source, GArray *diagnostics)
{
    static const char *const defining[] = {"load", "load*", "batch", "batch*", "build", NULL};
    RsClips *clips = self;
    for (RsReadCursor cursor = {source, 0}; cursor.offset < source->length;) {
        g_auto(RsClipsForm) form = {0};
        bool was_read = rs_clips_read_top(clips, &cursor, &form) == RS_READ_FORM;
        const char *head = was_read ? rs_clips_head(&form) : NULL;
        clips->has_commands |= head != NULL && g_strv_contains(defining, head);
        if (was_read && !clips->has_commands && rs_clips_is_list(&form)) {
            g_auto(RsClipsScope) scope = rs_clips_scope(clips, NULL);
            scope.can_return = true;
            if (rs_clips_is_construct(&form) || rs_clips_head_is(&form, "clear"))
                rs_clips_evaluate_top(clips, source, &form);
            else
                rs_clips_compile(&scope, &form);
        }
        rs_diagnostics_take(diagnostics, clips->machine);
    }
}

/* False, and unwinding, unless the text is exactly one form. */
static bool read_whole(RsClips *clips, const RsSource *source, RsClipsForm *form)
{
    RsClipsScanner scanner = rs_clips_scanner(clips, source, 0);
    if (!rs_clips_read(clips->machine, &scanner, form) ||
        !rs_clips_check_closed(clips->machine, form))
        return false;
    RsClipsForm extra = {rs_clips_scan(&scanner)};
    return extra.token.kind == RS_CLIPS_END ||
           rs_clips_reject(clips, &extra, _("expected only one form"));
}

static RsValue parse_term(void *self, const RsSource *source, RsVariables *variables)
{
    g_auto(RsClipsForm) form = {0};
    return read_whole(self, source, &form) ? rs_clips_parse_term(self, &form, variables) : RS_NONE;
}

static void print(void *self, RsValue value, GString *out)
{
    rs_print(out, value, RS_SYNTAX_CLIPS);
}

const RsLanguage rs_clips_language = {
    .name = "clips",
    .goes_on_after_error = true,
    .create = create,
    .destroy = destroy,
    .read = read_form,
    .evaluate = evaluate_form,
    .release = release_form,
    .finish = finish,
    .check = check,
    .parse_term = parse_term,
    .print = print,
    .define = define_builtin,
};
