/* The embedding interface: an engine on the caller's own thread, with no history. */
#include "config.h"

#include "infer/engine.h"
#include "inspect/embed/args.h"
#include "inspect/info.h"
#include "inspect/pattern.h"
#include "lang/language.h"

#include <glib/gi18n-lib.h>
#include <pthread.h>
#include <retescope/retescope.h>

struct RsRuntime {
    RsEngine *engine;
    RsSources *sources;
    GHashTable *texts; /* the text of a source -> that source */
    const RsLanguage *language;
    void *front_end;
    void *definitions; /* an info that owns them and their names */
    GString *result;
    GString *error;
    pthread_t thread; /* of the last call */
    RsOutputFunc output;
    void *output_data;
    bool allows_system;
    bool busy;
};

typedef struct {
    RsBuiltin builtin;
    RsRuntime *runtime;
    RsArgsFunc function;
    void *data;
} Definition;

const char *rs_version(void)
{
    return RS_VERSION;
}

static void write_output(void *data, RsStream stream, const char *text, size_t length)
{
    const RsRuntime *runtime = data;
    if (runtime->output)
        runtime->output(text, length, runtime->output_data);
}

static bool permit(void *data, const RsEffect *effect)
{
    return ((const RsRuntime *)data)->allows_system;
}

/* The first error of a call is the one to tell. */
static void report(void *data, RsSpan span, const char *message, bool warning)
{
    RsRuntime *runtime = data;
    if (warning || runtime->error->len > 0)
        return;
    g_autofree char *text = rs_diagnostic_format(runtime->sources, span, message);
    g_string_assign(runtime->error, g_strchomp(text));
}

RsRuntime *rs_runtime_new(const char *language)
{
    const RsLanguage *found = language ? rs_language_named(language) : NULL;
    if (!found)
        return NULL;
    bindtextdomain(GETTEXT_PACKAGE, RS_LOCALEDIR);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    RsRuntime *runtime = g_new0(RsRuntime, 1);
    runtime->engine = rs_engine_new(&(RsEngineOptions){RS_OCCURS_CHECK});
    runtime->engine->gate_at = G_MAXUINT64;
    runtime->engine->machine->host =
        (RsHost){.data = runtime, .write = write_output, .permit = permit, .report = report};
    runtime->sources = rs_sources_new();
    runtime->texts = g_hash_table_new(g_str_hash, g_str_equal);
    runtime->definitions = rs_info_alloc(0);
    runtime->result = g_string_new(NULL);
    runtime->error = g_string_new(NULL);
    runtime->language = found;
    runtime->front_end = found->create(runtime->engine, runtime->sources, &(RsLanguageOptions){0});
    /* One scope spans all calls, so that what one leaves behind is collected after a later one. */
    rs_heap_enter(runtime->engine->heap);
    return runtime;
}

void rs_runtime_free(RsRuntime *runtime)
{
    if (!runtime)
        return;
    rs_machine_attach_thread(runtime->engine->machine);
    runtime->language->destroy(runtime->front_end);
    rs_engine_free(runtime->engine);
    g_hash_table_unref(runtime->texts);
    rs_sources_free(runtime->sources);
    rs_info_unref(runtime->definitions);
    g_string_free(runtime->result, TRUE);
    g_string_free(runtime->error, TRUE);
    g_free(runtime);
}

const char *rs_runtime_result(const RsRuntime *runtime)
{
    return runtime->result->str;
}

const char *rs_runtime_error(const RsRuntime *runtime)
{
    return runtime->busy ? _("the runtime is busy: a callback may not use it")
                         : runtime->error->str;
}

void rs_runtime_interrupt(RsRuntime *runtime)
{
    rs_machine_interrupt(runtime->engine->machine);
}

void rs_runtime_set_output(RsRuntime *runtime, RsOutputFunc output, void *data)
{
    runtime->output = output;
    runtime->output_data = data;
}

void rs_runtime_allow_system(RsRuntime *runtime, bool allowed)
{
    runtime->allows_system = allowed;
}

/* Every call that can fail is between these two. */
static bool begin(RsRuntime *runtime)
{
    if (runtime->busy)
        return false;
    runtime->busy = true;
    RsMachine *machine = runtime->engine->machine;
    if (!pthread_equal(runtime->thread, pthread_self())) {
        runtime->thread = pthread_self();
        rs_machine_attach_thread(machine);
    }
    atomic_store(&machine->interrupted, false);
    machine->span = (RsSpan){0};

    g_string_truncate(runtime->result, 0);
    g_string_truncate(runtime->error, 0);
    return true;
}

static bool end(RsRuntime *runtime)
{
    RsMachine *machine = runtime->engine->machine;
    if (machine->unwind == RS_UNWIND_NONE)
        rs_safepoint(machine);
    if (machine->unwind == RS_UNWIND_STOP)
        report(runtime, machine->span, _("interrupted"), false);
    RsSpan span = {0};
    g_autoptr(GError) error = rs_machine_take_error(machine, &span);
    if (error)
        report(runtime, span, error->message, false);
    /* A call that failed may have left much garbage, above all at the memory limit. */
    rs_heap_safepoint(machine->heap);
    runtime->busy = false;
    if (runtime->error->len > 0)
        g_string_truncate(runtime->result, 0);
    return runtime->error->len == 0;
}

static void run_source(RsRuntime *runtime, const RsSource *source)
{
    const RsLanguage *language = runtime->language;
    RsReadCursor cursor = {source, 0};
    RsForm form = {0};
    while (runtime->error->len == 0 &&
           language->read(runtime->front_end, &cursor, &form) == RS_READ_FORM) {
        RsValue value = language->evaluate(runtime->front_end, &form);
        g_string_truncate(runtime->result, 0);
        if (value != RS_NONE && value != RS_VOID)
            language->print(runtime->front_end, value, runtime->result);
        language->release(runtime->front_end, &form);
        if (value == RS_NONE || !rs_safepoint(runtime->engine->machine))
            return;
    }
}

bool rs_runtime_load(RsRuntime *runtime, const char *path)
{
    if (!begin(runtime))
        return false;
    g_autoptr(GError) error = NULL;
    g_autofree char *text = rs_text_load(path, NULL, NULL, &error);
    if (text)
        run_source(runtime, rs_sources_add(runtime->sources, path, text));
    else
        report(runtime, (RsSpan){0}, error->message, false);
    return end(runtime);
}

/* A text that may be blamed later is kept, once however often it is evaluated. */
static const RsSource *keep_text(RsRuntime *runtime, const char *text)
{
    const RsSource *source = g_hash_table_lookup(runtime->texts, text);
    if (!source) {
        source = rs_sources_add(runtime->sources, "text", text);
        g_hash_table_insert(runtime->texts, source->text, (void *)source);
    }
    return source;
}

bool rs_runtime_evaluate(RsRuntime *runtime, const char *text)
{
    if (!begin(runtime))
        return false;
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    run_source(runtime, keep_text(runtime, valid));
    return end(runtime);
}

/* Whether a bracket too many in the fact has ended the form around it. */
static bool has_second_form(RsRuntime *runtime, const RsSource *source)
{
    RsReadCursor cursor = {source, 0};
    RsForm form = {0};
    RsReadResult result = runtime->language->read(runtime->front_end, &cursor, &form);
    if (result != RS_READ_FORM) {
        rs_machine_resume(runtime->engine->machine);
        return false;
    }
    runtime->language->release(runtime->front_end, &form);
    return cursor.offset < source->length;
}

bool rs_runtime_tell(RsRuntime *runtime, const char *fact)
{
    if (!begin(runtime))
        return false;
    const char *verb = runtime->language == &rs_clips_language ? "assert" : "tell";
    g_autofree char *valid = g_utf8_make_valid(fact, -1);
    g_autofree char *form = g_strdup_printf("(%s %s\n)", verb, valid);
    g_autoptr(RsSource) source = rs_source_new(0, "", form);
    if (has_second_form(runtime, source))
        report(runtime, (RsSpan){0}, _("the fact has a closing parenthesis too many"), false);
    else
        run_source(runtime, source);
    return end(runtime);
}

/* Callbacks */

static RsArgs args_of(const RsRuntime *runtime, const RsValue *values, size_t n, RsValue names)
{
    RsSyntax syntax =
        runtime->language == &rs_clips_language ? RS_SYNTAX_PRINTOUT : RS_SYNTAX_PRINC;
    return (RsArgs){runtime->engine->machine, syntax, values, n, names};
}

static RsValue call_definition(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                               size_t n)
{
    const Definition *definition = self->data;
    return rs_args_call(args_of(definition->runtime, args, n, RS_NONE), definition->function,
                        definition->data);
}

bool rs_runtime_define(RsRuntime *runtime, const char *name, int min_args, int max_args,
                       RsArgsFunc function, void *data)
{
    if (!begin(runtime))
        return false;
    if (!*name || min_args < 0 || (max_args != RS_MANY && max_args < min_args)) {
        report(runtime, (RsSpan){0}, _("a function needs a name, and a range of argument counts"),
               false);
        return end(runtime);
    }
    Definition *definition = rs_info_array(runtime->definitions, Definition, 1);
    *definition = (Definition){{rs_info_text(runtime->definitions, name), min_args, max_args,
                                call_definition, .data = definition},
                               runtime,
                               function,
                               data};
    runtime->language->define(runtime->front_end, &definition->builtin);
    return end(runtime);
}

static void find_facts(RsRuntime *runtime, RsValue pattern, RsVariables variables, RsArgsFunc found,
                       void *data)
{
    RsEngine *engine = runtime->engine;
    g_autofree RsValue *values = g_new(RsValue, variables.n_variables + 1);
    for (const RsFact *fact = engine->facts.first; fact; fact = fact->links.next) {
        RsVariables open = {0};
        if (fact->truth != RS_TRUTH_TRUE || !rs_fact_fits(engine->heap, engine->machine->unifier,
                                                          fact, pattern, variables, values, &open))
            continue;
        size_t n = 0;
        for (uint32_t i = 0; i < variables.n_variables; i++)
            if (variables.names != RS_NONE && rs_vector(variables.names)->items[i] != RS_NONE)
                values[n++] = values[i];
        if (rs_args_call(args_of(runtime, values, n, open.names), found, data) == RS_NONE)
            return;
    }
}

bool rs_runtime_query(RsRuntime *runtime, const char *pattern, RsArgsFunc found, void *data)
{
    if (!begin(runtime))
        return false;
    g_autofree char *valid = g_utf8_make_valid(pattern, -1);
    g_autoptr(RsSource) source = rs_source_new(0, "", valid);
    RsVariables variables = {0};
    RsValue term = runtime->language->parse_term(runtime->front_end, source, &variables);
    if (term != RS_NONE)
        find_facts(runtime, term, variables, found, data);
    return end(runtime);
}
