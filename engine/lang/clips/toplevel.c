#include "config.h"

#include "lang/clips/toplevel.h"

#include "lang/clips/definitions.h"

#include <glib/gi18n-lib.h>

/* The offset of the next parenthesis that begins a construct, or else of the end. */
static uint32_t find_construct(const RsClips *clips, const RsSource *source, uint32_t offset)
{
    RsClipsScanner scanner = rs_clips_scanner(clips, source, offset);
    RsClipsToken before = {RS_CLIPS_END};
    for (RsClipsToken token; (token = rs_clips_scan(&scanner)).kind != RS_CLIPS_END;
         before = token) {
        if (before.kind == RS_CLIPS_OPEN && token.kind == RS_CLIPS_CONSTANT &&
            rs_is_object_of(token.value, RS_KIND_SYMBOL) &&
            rs_clips_is_construct_name(rs_clips_text(token.value)))
            return before.span.start;
    }
    return source->length;
}

/* CLIPS takes a typographic quote as part of a symbol, so one is only worth a warning. */
bool rs_clips_check_tokens(RsClips *clips, const RsSource *source, const RsClipsForm *form)
{
    RsMachine *machine = clips->machine;
    const RsClipsToken *token = &form->token;
    if (token->overflowed)
        rs_machine_report(machine, token->span, _("this integer does not fit in 64 bits"), true);
    for (uint32_t i = 0; i < form->n; i++) {
        if (!rs_clips_check_tokens(clips, source, &form->items[i]))
            return false;
    }
    if (rs_clips_is_list(form) || rs_clips_is_constant(form, RS_KIND_STRING))
        return true;
    for (uint32_t at = token->span.start; at < token->span.end; at++) {
        if (rs_check_character(machine, source, at))
            continue;
        RsSpan span;
        g_autoptr(GError) error = rs_machine_take_error(machine, &span);
        rs_machine_report(machine, span, error->message, true);
        return false;
    }
    return true;
}

RsReadResult rs_clips_read_top(RsClips *clips, RsReadCursor *cursor, RsClipsForm *form)
{
    RsClipsScanner scanner = rs_clips_scanner(clips, cursor->source, cursor->offset);
    bool was_read = rs_clips_read(clips->machine, &scanner, form);
    cursor->offset = (uint32_t)scanner.position;
    if (!was_read) {
        cursor->offset = find_construct(clips, cursor->source, cursor->offset);
        return RS_READ_ERROR;
    }
    if (!rs_clips_check_closed(clips->machine, form)) {
        cursor->offset =
            find_construct(clips, cursor->source, form->token.span.start + rs_clips_is_list(form));
        return RS_READ_ERROR;
    }
    return form->token.kind == RS_CLIPS_END ? RS_READ_END : RS_READ_FORM;
}

RsValue rs_clips_evaluate_top(RsClips *clips, const RsSource *source, const RsClipsForm *form)
{
    RsSpan span = form->token.span;
    RsClipsTokenKind kind = form->token.kind;
    clips->machine->span = span;
    clips->failed_in_change = false;
    if (rs_clips_is_list(form))
        rs_clips_check_tokens(clips, source, form);
    if (rs_clips_is_construct(form)) {
        g_autofree char *text = g_strndup(source->text + span.start, span.end - span.start);
        return rs_clips_define(clips, form, text) ? RS_VOID : RS_NONE;
    }
    if (kind == RS_CLIPS_CLOSE)
        rs_clips_warn(clips, _("this parenthesis closes nothing"));
    if (kind == RS_CLIPS_CLOSE || kind >= RS_CLIPS_WILDCARD)
        return RS_VOID;
    return rs_clips_evaluate(clips, form);
}

/* Reads the form at `start` up to `end`, where it is still open, and ends it with a token that no
 * construct accepts. */
static bool read_spoiled(RsClips *clips, const RsSource *source, uint32_t start, uint32_t end,
                         RsClipsForm *form)
{
    RsClipsScanner scanner = rs_clips_scanner(clips, source, start);
    scanner.length = end;
    if (!rs_clips_read(clips->machine, &scanner, form))
        return false;
    while (form->n > 0 && rs_clips_is_list(&form->items[form->n - 1]) &&
           form->items[form->n - 1].token.unclosed)
        form = &form->items[form->n - 1];
    form->items = g_renew(RsClipsForm, form->items, form->n + 1);
    form->items[form->n++] = (RsClipsForm){{RS_CLIPS_END, .span = {source->number, end, end}}};
    return true;
}

/* CLIPS parses as it reads, so it may notice a missing parenthesis where that first does harm. If
 * not, it takes the next construct, which begins at the cursor, for a part of this one. */
static void load_unclosed(RsClips *clips, RsReadCursor *cursor, RsSpan whole)
{
    RsMachine *machine = clips->machine;
    const RsSource *source = cursor->source;
    RsSpan span;
    g_autoptr(GError) unclosed = rs_machine_take_error(machine, &span);
    g_auto(RsClipsForm) form = {0};
    if (read_spoiled(clips, source, whole.start, cursor->offset, &form))
        rs_clips_define(clips, &form, NULL);
    if (machine->unwind != RS_UNWIND_ERROR)
        return;
    if (machine->error_span.end < cursor->offset) {
        rs_machine_report(machine, span, unclosed->message, false);
        return;
    }
    rs_machine_resume(machine);
    rs_fail_with(machine, span, g_steal_pointer(&unclosed));
    cursor->offset = find_construct(clips, source, MIN(cursor->offset + 1, source->length));
}

/* After an error CLIPS goes on from there to the next construct, wherever the brackets stand. */
static bool load_next(RsClips *clips, RsReadCursor *cursor)
{
    const RsSource *source = cursor->source;
    g_auto(RsClipsForm) form = {0};
    RsReadResult result = rs_clips_read_top(clips, cursor, &form);
    RsSpan whole = form.token.span;
    if (result == RS_READ_ERROR && form.token.unclosed && rs_clips_is_construct(&form))
        load_unclosed(clips, cursor, whole);
    if (result != RS_READ_FORM)
        return result == RS_READ_END;
    if (!rs_clips_is_construct(&form)) {
        cursor->offset =
            find_construct(clips, source, rs_clips_is_list(&form) ? whole.start + 1 : whole.end);
        return rs_clips_reject(clips, &form, _("expected a construct; load skips anything else"));
    }
    if (rs_clips_evaluate_top(clips, source, &form) != RS_NONE)
        return true;
    RsSpan at = clips->machine->error_span;
    bool is_inside = at.source == whole.source && at.start > whole.start && at.start < whole.end;
    cursor->offset = find_construct(clips, source, is_inside ? at.start : whole.end);
    return false;
}

bool rs_clips_load(RsClips *clips, const RsSource *source)
{
    bool is_clean = true;
    for (RsReadCursor cursor = {source, 0}; cursor.offset < source->length;) {
        is_clean &= load_next(clips, &cursor);
        if (!rs_clips_recover(clips) || !rs_poll(clips->machine))
            return false;
    }
    return is_clean;
}
