#include "infer/engine.h"
#include "support/fuzz-targets.h"

enum {
    MAX_TURNS = 60, /* of gates, and of the host's polls */
    STACK_SIZE = 512 << 10,
    MEMORY_LIMIT = 16 << 20,
};

static bool take_turn(void *turns)
{
    return ++*(unsigned *)turns < MAX_TURNS;
}

static bool pass_gate(void *turns, RsGate gate, RsSpan span)
{
    return take_turn(turns);
}

static GBytes *refuse(void *data, RsMachine *machine, const RsEffect *effect, GError **error)
{
    g_set_error_literal(error, G_FILE_ERROR, G_FILE_ERROR_ACCES, "refused");
    return NULL;
}

static void check_output(void *data, RsStream stream, const char *text, size_t length)
{
    g_assert_true(g_utf8_validate_len(text, length, NULL));
}

/* Every failure must have a cause, and every error a report that can be shown. */
static bool recover(RsMachine *machine, const RsSources *sources)
{
    RsUnwind reason = machine->unwind;
    RsSpan span;
    g_autoptr(GError) error = rs_machine_take_error(machine, &span);
    g_assert_cmpint(reason, !=, RS_UNWIND_NONE);
    g_assert_true((error != NULL) == (reason == RS_UNWIND_ERROR));
    if (error != NULL) {
        g_autofree char *report = rs_diagnostic_format(sources, span, error->message);
        g_assert_true(g_utf8_validate(report, -1, NULL));
    }
    return reason != RS_UNWIND_STOP && reason != RS_UNWIND_EXIT;
}

static size_t run_forms(const RsLanguage *language, void *front_end, RsMachine *machine,
                        const RsSources *sources)
{
    size_t n_good = 0;
    RsReadCursor cursor = {rs_sources_get(sources, 1), 0};
    for (bool going = true; going; rs_heap_safepoint(machine->heap)) {
        RsForm form;
        uint32_t before = cursor.offset;
        RsReadResult read = language->read(front_end, &cursor, &form);
        bool good = read == RS_READ_FORM && language->evaluate(front_end, &form) != RS_NONE;
        if (read == RS_READ_END)
            good = language->finish == NULL || language->finish(front_end);
        else
            g_assert_cmpuint(cursor.offset, >, before);
        n_good += good && read == RS_READ_FORM;
        going = (good || recover(machine, sources)) && read != RS_READ_END;
        if (read == RS_READ_FORM)
            language->release(front_end, &form);
        g_assert_cmpint(machine->unwind, ==, RS_UNWIND_NONE);
        g_assert_true(machine->top == machine->base);
    }
    return n_good;
}

static void check_round_trip(const char *text, const RsTextFormat *format)
{
    g_autoptr(GBytes) saved = rs_text_encode(text, format, NULL);
    g_assert_nonnull(saved);
    g_autofree char *again =
        rs_text_decode(saved, format->encoding[0] ? format->encoding : "UTF-8", NULL, NULL);
    g_assert_true(again == NULL || strcmp(again, text) == 0);
}

size_t fuzz_program(const RsLanguage *language, const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    RsTextFormat format;
    g_autofree char *text = rs_text_decode(bytes, NULL, &format, NULL);
    if (text == NULL)
        return 0;
    check_round_trip(text, &format);

    g_autoptr(RsSources) sources = rs_sources_new();
    rs_sources_add(sources, "input", text);
    g_autoptr(RsEngine) engine = rs_engine_new(&(RsEngineOptions){.record = size % 2 == 0});
    RsMachine *machine = engine->machine;
    unsigned turns = 0;
    machine->host =
        (RsHost){&turns, check_output, .effect = refuse, .gate = pass_gate, .poll = take_turn};
    machine->memory_limit = MEMORY_LIMIT;
    machine->stack_floor = (uintptr_t)__builtin_frame_address(0) - STACK_SIZE;
    void *front_end =
        language->create(engine, sources, &(RsLanguageOptions){.clips_6_30 = size % 3 == 0});
    RsHeapScope outer = rs_heap_enter(engine->heap);
    size_t n_good = run_forms(language, front_end, machine, sources);
    rs_heap_leave(engine->heap, outer);
    language->destroy(front_end);
    return n_good;
}
