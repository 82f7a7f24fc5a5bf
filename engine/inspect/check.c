#include "config.h"

#include <retescope/debug/check.h>

#include "infer/engine.h"
#include "lang/language.h"

#include <glib/gi18n-lib.h>

#define MEMORY_LIMIT ((size_t)256 << 20)

enum {
    PATIENCE = 5000, /* of the host's polls: some millions of calls and turns of loops */
};

typedef struct {
    unsigned polls;
    GArray *diagnostics;
} Check;

static bool is_patient(void *check)
{
    return ++((Check *)check)->polls < PATIENCE;
}

static void report(void *check, RsSpan span, const char *message, bool warning)
{
    RsDiagnostic diagnostic = {span, g_strdup(message)};
    g_array_append_val(((Check *)check)->diagnostics, diagnostic);
}

static int compare_findings(const void *a, const void *b)
{
    const RsFinding *left = a;
    const RsFinding *right = b;
    return left->text != right->text ? (int)(left->text - right->text)
                                     : (int)(left->start - right->start);
}

static GBytes *refuse(void *data, RsMachine *machine, const RsEffect *effect, GError **error)
{
    g_set_error_literal(error, G_FILE_ERROR, G_FILE_ERROR_ACCES,
                        _("not while the text is checked"));
    return NULL;
}

static void clear_finding(void *finding)
{
    g_free(((RsFinding *)finding)->message);
}

GArray *rs_check_texts(const RsSessionOptions *options, const char *const *texts)
{
    const RsLanguage *language = rs_language_named(options->language);
    g_autoptr(RsSources) sources = rs_sources_new();
    g_autoptr(RsEngine) engine = rs_engine_new(&(RsEngineOptions){.occurs = RS_OCCURS_CHECK});
    g_autoptr(GArray) diagnostics = rs_diagnostics_new();
    Check check = {0, diagnostics};
    engine->machine->host =
        (RsHost){&check, .effect = refuse, .poll = is_patient, .report = report};
    engine->machine->memory_limit = MEMORY_LIMIT;

    uint32_t n_texts = 0;
    while (texts[n_texts] != NULL)
        rs_sources_add(sources, "", texts[n_texts++]);
    void *front_end = language->create(engine, sources, &(RsLanguageOptions){options->clips_630});
    for (uint32_t number = 1; number <= n_texts; number++)
        language->check(front_end, rs_sources_get(sources, number), diagnostics);
    /* Once a definition has been given up on, its uses would be reported wrongly. */
    if (check.polls >= PATIENCE && diagnostics->len > 1)
        g_array_set_size(diagnostics, 1);
    language->destroy(front_end);

    GArray *findings = g_array_new(FALSE, FALSE, sizeof(RsFinding));
    g_array_set_clear_func(findings, clear_finding);
    for (guint i = 0; i < diagnostics->len; i++) {
        RsDiagnostic *found = &g_array_index(diagnostics, RsDiagnostic, i);
        if (found->span.source == 0 || found->span.source > n_texts)
            continue;
        RsFinding finding = {found->span.source - 1, found->span.start, found->span.end,
                             g_steal_pointer(&found->message)};
        g_array_append_val(findings, finding);
    }
    g_array_sort(findings, compare_findings);
    return findings;
}
