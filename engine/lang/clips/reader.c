#include "config.h"

#include "lang/clips/reader.h"

#include <glib/gi18n-lib.h>
#include <string.h>

void rs_clips_form_clear(RsClipsForm *form)
{
    for (uint32_t i = 0; i < form->n; i++)
        rs_clips_form_clear(&form->items[i]);
    g_clear_pointer(&form->items, g_free);
    form->n = 0;
}

RsClipsScanner rs_clips_scanner(const RsClips *clips, const RsSource *source, uint32_t offset)
{
    return (RsClipsScanner){clips->heap, source->text, source->length, offset, source->number};
}

/* What an item costs by the time it is compiled, and how often that is held against the limit. */
#define BYTES_PER_ITEM 160
#define ITEMS_PER_CHECK 65536
/* The most that reading, printing or running a form takes for each level of it. */
#define STACK_PER_LEVEL ((size_t)400)

static bool count_item(RsMachine *machine, size_t *n_items, RsSpan span)
{
    if (++*n_items % ITEMS_PER_CHECK != 0 || rs_check_memory(machine, *n_items * BYTES_PER_ITEM))
        return true;
    machine->error_span = span;
    return false;
}

static bool read_items(RsMachine *machine, RsClipsScanner *scanner, RsClipsForm *list, int depth,
                       size_t *n_items)
{
    if (depth > RS_MAX_NESTING)
        return rs_fail_at(machine, list->token.span, RS_EVAL_ERROR_LIMIT,
                          _("parentheses are nested more than %d deep, which is the limit"),
                          RS_MAX_NESTING);
    if (!rs_check_margin(machine, list->token.span, depth * STACK_PER_LEVEL))
        return false;
    for (uint32_t room = 0;;) {
        RsClipsToken token = rs_clips_scan(scanner);
        if (token.kind == RS_CLIPS_CLOSE || token.kind == RS_CLIPS_END) {
            list->token.span.end = token.span.end;
            list->token.unclosed = token.kind == RS_CLIPS_END;
            return true;
        }
        if (!count_item(machine, n_items, token.span))
            return false;
        if (list->n == room) {
            room = MAX(2, 2 * room);
            list->items = g_renew(RsClipsForm, list->items, room);
        }
        RsClipsForm *item = &list->items[list->n++];
        *item = (RsClipsForm){token};
        if (rs_clips_is_list(item) && !read_items(machine, scanner, item, depth + 1, n_items))
            return false;
    }
}

bool rs_clips_read(RsMachine *machine, RsClipsScanner *scanner, RsClipsForm *form)
{
    *form = (RsClipsForm){rs_clips_scan(scanner)};
    return !rs_clips_is_list(form) || read_items(machine, scanner, form, 1, &(size_t){0});
}

static void place(RsClipsForm *form, RsSpan span)
{
    form->token.span = span;
    for (uint32_t i = 0; i < form->n; i++)
        place(&form->items[i], span);
}

bool rs_clips_read_string(RsMachine *machine, const char *text, RsClipsForm *form)
{
    RsClipsScanner scanner = {machine->heap, text, strlen(text)};
    if (!rs_clips_read(machine, &scanner, form)) {
        machine->error_span = machine->span;
        return false;
    }
    place(form, machine->span);
    return rs_clips_check_closed(machine, form);
}

/* One quote too few pairs each later string with the next, so the first to cross a line is the
 * likely culprit. */
static const RsClipsForm *first_open_string(const RsClipsForm *form)
{
    if (rs_clips_is_constant(form, RS_KIND_STRING))
        return form->token.unclosed || strchr(rs_clips_text(form->token.value), '\n') ? form : NULL;
    const RsClipsForm *found = NULL;
    for (uint32_t i = 0; found == NULL && i < form->n; i++)
        found = first_open_string(&form->items[i]);
    return found;
}

bool rs_clips_check_closed(RsMachine *machine, const RsClipsForm *form)
{
    if (!form->token.unclosed)
        return true;
    const RsClipsForm *last = form;
    while (last->n > 0)
        last = &last->items[last->n - 1];
    bool in_string = last->token.unclosed && !rs_clips_is_list(last);
    const RsClipsForm *culprit = in_string ? first_open_string(form) : form;
    RsSpan span = (culprit != NULL ? culprit : last)->token.span;
    span.end = MIN(span.end, span.start + 1);
    return rs_fail_at(machine, span, RS_EVAL_ERROR_INCOMPLETE,
                      in_string ? _("this string is never closed")
                                : _("this parenthesis is never closed"));
}

bool rs_clips_is_word(const RsClipsForm *form, const char *word)
{
    return rs_clips_is_constant(form, RS_KIND_SYMBOL) &&
           strcmp(rs_clips_text(form->token.value), word) == 0;
}

bool rs_clips_is_marker(const RsClipsForm *form, const char *name)
{
    return form->token.kind == RS_CLIPS_VARIABLE &&
           strcmp(rs_clips_text(form->token.value), name) == 0;
}

const char *rs_clips_head(const RsClipsForm *form)
{
    if (form->n == 0 || !rs_clips_is_constant(form->items, RS_KIND_SYMBOL))
        return NULL;
    return rs_clips_text(form->items->token.value);
}

bool rs_clips_head_is(const RsClipsForm *form, const char *word)
{
    return form->n > 0 && rs_clips_is_word(form->items, word);
}

static void print_form(GString *out, const RsClipsForm *form)
{
    static const char *const formats[RS_CLIPS_UNPRINTABLE + 1] = {
        [RS_CLIPS_END] = "",         [RS_CLIPS_CLOSE] = ")",
        [RS_CLIPS_VARIABLE] = "?%s", [RS_CLIPS_MULTI_VARIABLE] = "$?%s",
        [RS_CLIPS_GLOBAL] = "?*%s*", [RS_CLIPS_MULTI_GLOBAL] = "$?*%s*",
        [RS_CLIPS_WILDCARD] = "?",   [RS_CLIPS_MULTI_WILDCARD] = "$?",
        [RS_CLIPS_AND] = "&",        [RS_CLIPS_OR] = "|",
        [RS_CLIPS_NOT] = "~",        [RS_CLIPS_UNPRINTABLE] = "\xef\xbf\xbd",
    };
    const RsClipsToken *token = &form->token;
    if (rs_clips_is_list(form)) {
        g_string_append_c(out, '(');
        rs_clips_print_forms(out, form->items, form->n);
        g_string_append_c(out, ')');
    } else if (token->kind == RS_CLIPS_CONSTANT) {
        rs_print(out, token->value, RS_SYNTAX_CLIPS_SOURCE);
    } else {
        g_string_append_printf(out, formats[token->kind],
                               token->value != RS_NONE ? rs_clips_text(token->value) : "");
    }
}

/* The parts of one field constraint are written with no space between them. */
static bool are_joined(const RsClipsForm *forms, size_t i)
{
    RsClipsTokenKind before = forms[i - 1].token.kind;
    RsClipsTokenKind after = forms[i].token.kind;
    if (before == RS_CLIPS_AND || before == RS_CLIPS_OR || before == RS_CLIPS_NOT ||
        after == RS_CLIPS_AND || after == RS_CLIPS_OR)
        return true;
    return i > 1 && after == RS_CLIPS_OPEN &&
           (rs_clips_is_word(&forms[i - 1], ":") || rs_clips_is_word(&forms[i - 1], "="));
}

void rs_clips_print_forms(GString *out, const RsClipsForm *forms, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        if (i > 0 && !are_joined(forms, i))
            g_string_append_c(out, ' ');
        print_form(out, &forms[i]);
    }
}

void *rs_clips_reject(RsClips *clips, const RsClipsForm *form, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    GError *error = g_error_new_valist(RS_EVAL_ERROR, RS_EVAL_ERROR_SYNTAX, format, args);
    va_end(args);
    rs_fail_with(clips->machine, form->token.span, error);
    return NULL;
}
