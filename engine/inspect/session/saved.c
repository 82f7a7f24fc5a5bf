/* Saved runs. docs/saved-runs.md describes the file, which every later release must open. */
#include "config.h"

#include "inspect/breakpoints/breakpoint.h"
#include "inspect/session/worker.h"

#include <glib/gi18n-lib.h>
#include <retescope/debug/replay.h>
#include <string.h>

#define VERSION 1

#define TRAILER "\n[check]\nsha256="

/* The words in the file, by the values that they stand for. */
static const char *const occurs_words[] = {"check", "deferred", "off", NULL};
static const char *const dispatch_words[] = {"auto", "full", NULL};
static const char *const version_words[] = {"6.4", "6.30", NULL};
static const char *const language_words[] = {"joshua", "clips", NULL};
static const char *const node_words[] = {"root",   "discrimination", "match", "join", "not",
                                         "exists", "procedural",     "rule",  NULL};
static const char *const break_words[] = {
    [RS_BREAK_RULE] = "rule",
    [RS_BREAK_NODE] = "node",
    [RS_BREAK_LINE] = "line",
    [RS_BREAK_FACT_ADDED] = "fact-added",
    [RS_BREAK_FACT_REMOVED] = "fact-removed",
    [RS_BREAK_FIRST_FULL] = "first-full",
    [RS_BREAK_ANY_FULL] = "any-full",
    [RS_BREAK_TOKEN_COUNT] = "token-count",
    NULL,
};
static const char *const journal_words[] = {
    [RS_JOURNAL_ANSWER] = "answer",
    [RS_JOURNAL_CLOCK] = "clock",
    [RS_JOURNAL_EFFECT] = "effect",
    [RS_JOURNAL_FAILURE] = "failure",
    [RS_JOURNAL_REFUSAL] = "refusal",
    [RS_JOURNAL_COMMAND] = "command",
    [RS_JOURNAL_ABANDONED] = "abandoned",
    [RS_JOURNAL_INTERRUPT] = "interrupt",
    NULL,
};

/* Writing */

static void set_text(GKeyFile *file, const char *group, const char *key, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_key_file_set_string(file, group, key, valid);
}

static void write_options(GKeyFile *file, RsSession *session)
{
    const RsSessionOptions *options = &session->options;
    set_text(file, "options", "language", rs_session_language(session));
    set_text(file, "options", "clips-version", version_words[options->clips_630]);
    set_text(file, "options", "dispatch", dispatch_words[options->force_full]);
    set_text(file, "options", "occurs", occurs_words[options->occurs]);
    g_key_file_set_uint64(file, "options", "limit", options->limit);
    if (options->has_seed)
        g_key_file_set_uint64(file, "options", "seed", options->seed);
    if (options->encoding)
        set_text(file, "options", "encoding", options->encoding);
}

static void write_position(GKeyFile *file, const RsSession *session, RsCursor cursor)
{
    bool cut_short = session->history && !session->engine->history;
    RsOrder position = cut_short ? session->recorded : rs_worker_position(session);
    g_key_file_set_uint64(file, "position", "gates", position.gates);
    if (position.inside)
        g_key_file_set_uint64(file, "position", "events", position.events);
    g_key_file_set_uint64(file, "position", "step",
                          MIN(cursor.step, rs_session_last_step(session)));
    g_key_file_set_uint64(file, "position", "move", cursor.move);
}

static void write_breakpoint(GKeyFile *file, const char *group, const RsBreak *self)
{
    set_text(file, group, "type", break_words[self->spec.type]);
    set_text(file, group, "text", self->spec.text);
    set_text(file, group, "condition", self->spec.condition);
    g_key_file_set_uint64(file, group, "line", self->spec.line);
    g_key_file_set_uint64(file, group, "count", self->spec.count);
    g_key_file_set_uint64(file, group, "from-hit", self->spec.from_hit);
    g_key_file_set_uint64(file, group, "disabled", self->spec.disabled);
    if (!self->anchor.rule)
        return;
    set_text(file, group, "node-rule", self->anchor.rule);
    set_text(file, group, "node-type", node_words[self->anchor.type]);
    set_text(file, group, "node-label", self->anchor.label);
    g_key_file_set_uint64(file, group, "node-place", self->anchor.place);
}

static void write_entry(GKeyFile *file, const char *group, const RsJournalEntry *entry)
{
    set_text(file, group, "kind", journal_words[entry->kind]);
    g_key_file_set_uint64(file, group, "gate", entry->gate);
    if (entry->events > 0)
        g_key_file_set_uint64(file, group, "events", entry->events);
    if (entry->kind == RS_JOURNAL_CLOCK)
        g_key_file_set_double(file, group, "seconds", entry->seconds);
    if (!entry->bytes)
        return;
    bool is_binary = entry->kind == RS_JOURNAL_EFFECT;
    g_autofree char *text = is_binary ? g_base64_encode(g_bytes_get_data(entry->bytes, NULL),
                                                        g_bytes_get_size(entry->bytes))
                                      : rs_journal_text(entry);
    set_text(file, group, is_binary ? "base64" : "text", text);
}

/* Groups that come in series are "source 1", "source 2" and so on. */
typedef char Group[32];

static const char *group_name(Group group, const char *series, unsigned index)
{
    g_snprintf(group, sizeof(Group), "%s %u", series, index + 1);
    return group;
}

static char *write_run(RsSession *session, RsCursor cursor)
{
    RS_SESSION_LOCK(session);
    g_autoptr(GKeyFile) file = g_key_file_new();
    Group group;
    write_options(file, session);
    write_position(file, session, cursor);
    for (unsigned i = 0; i < session->n_program_sources; i++) {
        const RsSource *source = rs_sources_get(session->sources, i + 1);
        set_text(file, group_name(group, "source", i), "name", source->name);
        set_text(file, group, "text", source->text);
    }
    const GPtrArray *breakpoints = session->breakpoints->all;
    for (unsigned i = 0; i < breakpoints->len; i++)
        write_breakpoint(file, group_name(group, "breakpoint", i),
                         g_ptr_array_index(breakpoints, i));
    const GArray *entries = session->journal.entries;
    for (unsigned i = 0; i < entries->len; i++)
        write_entry(file, group_name(group, "input", i),
                    &g_array_index(entries, RsJournalEntry, i));
    g_autofree char *groups = g_key_file_to_data(file, NULL, NULL);
    return g_strdup_printf(RS_SAVED_RUN_HEADING "%d\n\n%s", VERSION, groups);
}

bool rs_session_save(RsSession *session, const char *path, RsCursor cursor, GError **error)
{
    g_autofree char *body = write_run(session, cursor);
    g_autofree char *sum = g_compute_checksum_for_string(G_CHECKSUM_SHA256, body, -1);
    g_autofree char *text = g_strconcat(body, TRAILER, sum, "\n", NULL);
    if (strlen(text) <= RS_MAX_FILE_SIZE)
        return rs_text_save(path, text, &(RsTextFormat){0}, error);
    g_set_error(error, RS_TEXT_ERROR, RS_TEXT_ERROR_TOO_LARGE,
                _("%s: the run has read too much to be saved: the limit is %zu MiB"), path,
                RS_MAX_FILE_SIZE >> 20);
    return false;
}

/* Reading. The first fault is kept, and reading goes on with harmless values. */

typedef struct {
    GKeyFile *file;
    const char *group;
    void *strings;
    char *fault;
} Reader;

static void reject(Reader *reader, const char *key)
{
    if (!reader->fault)
        reader->fault = g_strdup_printf(_("“%s” in [%s] is missing or wrong"), key, reader->group);
}

static bool has(const Reader *reader, const char *key)
{
    return g_key_file_has_key(reader->file, reader->group, key, NULL);
}

static char *get_text(Reader *reader, const char *key)
{
    char *text = g_key_file_get_string(reader->file, reader->group, key, NULL);
    if (!text)
        reject(reader, key);
    return rs_info_take(reader->strings, text ? text : g_strdup(""));
}

/* One that is left out is 0. */
static uint64_t get_number(Reader *reader, const char *key, uint64_t max)
{
    guint64 number = 0;
    if (has(reader, key) &&
        !g_ascii_string_to_unsigned(get_text(reader, key), 10, 0, max, &number, NULL))
        reject(reader, key);
    return number;
}

static unsigned get_word(Reader *reader, const char *key, const char *const *words)
{
    const char *text = get_text(reader, key);
    for (unsigned i = 0; words[i]; i++)
        if (g_str_equal(words[i], text))
            return i;
    reject(reader, key);
    return 0;
}

static RsSessionOptions read_options(Reader *reader)
{
    reader->group = "options";
    RsSessionOptions options = {.history = true, .interactive = true};
    options.language = language_words[get_word(reader, "language", language_words)];
    options.clips_630 = get_word(reader, "clips-version", version_words);
    options.force_full = get_word(reader, "dispatch", dispatch_words);
    options.occurs = (RsOccurs)get_word(reader, "occurs", occurs_words);
    options.limit = get_number(reader, "limit", G_MAXINT64);
    options.has_seed = has(reader, "seed");
    options.seed = (uint32_t)get_number(reader, "seed", G_MAXUINT32);
    options.encoding = has(reader, "encoding") ? get_text(reader, "encoding") : NULL;
    return options;
}

static void read_source(Reader *reader, RsSession *session, unsigned index)
{
    const char *name = get_text(reader, "name");
    rs_session_add_text(session, name, get_text(reader, "text"), NULL);
}

static void read_breakpoint(Reader *reader, RsSession *session, unsigned index)
{
    RsBreakpoint spec = {(RsBreakType)get_word(reader, "type", break_words)};
    spec.text = get_text(reader, "text");
    spec.condition = get_text(reader, "condition");
    spec.line = (uint32_t)get_number(reader, "line", G_MAXUINT32);
    spec.count = (uint32_t)get_number(reader, "count", G_MAXUINT32);
    spec.from_hit = (uint32_t)get_number(reader, "from-hit", G_MAXUINT32);
    spec.disabled = get_number(reader, "disabled", 1);
    RsAnchor anchor = {0};
    if (has(reader, "node-rule")) {
        anchor.rule = get_text(reader, "node-rule");
        anchor.label = get_text(reader, "node-label");
        anchor.type = (RsNodeType)get_word(reader, "node-type", node_words);
        anchor.place = (uint32_t)get_number(reader, "node-place", G_MAXUINT32);
    }
    if (!rs_breakpoints_adopt(session, index + 1, &spec, &anchor, NULL))
        reject(reader, "condition");
}

static void read_entry(Reader *reader, RsSession *session, unsigned index)
{
    RsJournalEntry entry = {(RsJournalKind)get_word(reader, "kind", journal_words)};
    entry.gate = get_number(reader, "gate", G_MAXUINT64);
    entry.events = (uint32_t)get_number(reader, "events", G_MAXUINT32);
    if (entry.kind == RS_JOURNAL_CLOCK) {
        entry.seconds = g_ascii_strtod(get_text(reader, "seconds"), NULL);
    } else if (entry.kind == RS_JOURNAL_EFFECT) {
        gsize size = 0;
        guchar *data = g_base64_decode(get_text(reader, "base64"), &size);
        entry.bytes = g_bytes_new_take(data, size);
    } else if (has(reader, "text") ||
               (entry.kind >= RS_JOURNAL_FAILURE && entry.kind <= RS_JOURNAL_COMMAND)) {
        entry.bytes = rs_journal_bytes(get_text(reader, "text"));
    }
    rs_session_queue(session, entry);
}

static void read_series(Reader *reader, RsSession *session, const char *series,
                        void (*read)(Reader *reader, RsSession *session, unsigned index))
{
    Group group;
    reader->group = group;
    for (unsigned i = 0; g_key_file_has_group(reader->file, group_name(group, series, i)); i++)
        read(reader, session, i);
    reader->group = NULL;
}

static RsSession *read_run(Reader *reader, RsCursor *cursor)
{
    RsSessionOptions options = read_options(reader);
    g_autoptr(RsSession) session = rs_session_new(&options);
    read_series(reader, session, "source", read_source);
    read_series(reader, session, "breakpoint", read_breakpoint);
    read_series(reader, session, "input", read_entry);
    reader->group = "source 1";
    get_text(reader, "text");

    reader->group = "position";
    RsOrder position = {RS_ORDER_RESUME, .inside = has(reader, "events")};
    position.gates = get_number(reader, "gates", G_MAXUINT64);
    position.events = (uint32_t)get_number(reader, "events", G_MAXUINT32);
    cursor->step = (RsStep)get_number(reader, "step", G_MAXUINT32);
    cursor->move = (uint32_t)get_number(reader, "move", G_MAXUINT32);
    if (reader->fault)
        return NULL;
    session->replaying = true;
    session->polls_often |= position.inside;
    rs_session_order(session, position);
    return g_steal_pointer(&session);
}

static bool is_whole(const char *text)
{
    const char *trailer = g_strrstr(text, TRAILER);
    if (!trailer)
        return false;
    g_autofree char *sum = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, trailer - text);
    return g_str_has_prefix(trailer + strlen(TRAILER), sum);
}

RsSession *rs_session_load(const char *path, RsCursor *cursor, GError **error)
{
    g_autofree char *text = rs_text_load(path, NULL, NULL, error);
    if (!text)
        return NULL;
    if (!g_str_has_prefix(text, RS_SAVED_RUN_HEADING)) {
        g_set_error(error, G_KEY_FILE_ERROR, G_KEY_FILE_ERROR_PARSE, _("%s is not a saved run"),
                    path);
        return NULL;
    }
    if (g_ascii_strtoull(text + strlen(RS_SAVED_RUN_HEADING), NULL, 10) > VERSION) {
        g_set_error(error, G_KEY_FILE_ERROR, G_KEY_FILE_ERROR_UNKNOWN_ENCODING,
                    _("%s was saved by a newer Retescope. Update to open it"), path);
        return NULL;
    }

    g_autoptr(GKeyFile) file = g_key_file_new();
    Reader reader = {file, .strings = rs_info_alloc(0)};
    RsSession *session = NULL;
    if (is_whole(text) && g_key_file_load_from_data(file, text, -1, G_KEY_FILE_NONE, NULL))
        session = read_run(&reader, cursor);
    if (!session)
        g_set_error(
            error, G_KEY_FILE_ERROR, G_KEY_FILE_ERROR_INVALID_VALUE, _("%s is damaged: %s"), path,
            reader.fault ? reader.fault : _("it has been cut short or changed since it was saved"));
    rs_info_unref(reader.strings);
    g_free(reader.fault);
    return session;
}
