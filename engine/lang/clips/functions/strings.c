/* Functions on strings and symbols. Positions and lengths count characters. */
#include "config.h"

#include "lang/clips/functions/rows.h"
#include "lang/clips/scanner.h"
#include "term/print.h"

#include <glib/gi18n-lib.h>

/* A text shorter than this is not worth a look at the memory limit. */
#define LARGE 4096

/* False when unwinding. A text is held twice while it is made, in a buffer that doubles. */
static bool check_size(RsMachine *machine, size_t bytes)
{
    return bytes < LARGE || rs_check_memory(machine, 3 * bytes);
}

RsValue rs_clips_make_text(RsMachine *machine, RsKind kind, const GString *text)
{
    if (!check_size(machine, text->len))
        return RS_NONE;
    if (kind == RS_KIND_STRING)
        return rs_string(machine->heap, text->str, (gssize)text->len);
    if (kind == RS_KIND_SYMBOL)
        return rs_symbol(machine->heap, text->str, (gssize)text->len);
    return rs_instance_name(machine->heap, text->str, (gssize)text->len);
}

/* The variant is the kind of the result. */
static RsValue concatenate(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    g_autoptr(GString) text = g_string_sized_new(64);
    for (size_t i = 0; i < n; i++) {
        if (rs_clips_type_of(args[i]) & RS_CLIPS_TYPE_NUMBER)
            rs_print(text, args[i], RS_SYNTAX_PRINTOUT);
        else if (check_size(machine, text->len + rs_text(args[i])->length))
            g_string_append_len(text, rs_clips_text(args[i]), rs_text(args[i])->length);
        else
            return RS_NONE;
    }
    return rs_clips_make_text(machine, (RsKind)self->variant, text);
}

/* Stops at the end of the text. */
static const char *skip_characters(const char *text, int64_t count)
{
    for (; count > 0 && *text != '\0'; count--)
        text = g_utf8_next_char(text);
    return text;
}

static RsValue substring(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    int64_t first = MAX(rs_clips_to_integer(args[0]), 1);
    int64_t last = MAX(rs_clips_to_integer(args[1]), 0);
    const char *start = skip_characters(rs_clips_text(args[2]), first - 1);
    return rs_string(machine->heap, start, skip_characters(start, last - first + 1) - start);
}

static RsValue count_characters(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                                size_t n)
{
    return rs_fixnum(g_utf8_strlen(rs_clips_text(args[0]), -1));
}

static RsValue find(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    const char *part = rs_clips_text(args[0]);
    const char *whole = rs_clips_text(args[1]);
    bool at_end = *part == '\0' && rs_clips(machine)->is_6_30;
    const char *found = at_end ? whole + strlen(whole) : strstr(whole, part);
    return found ? rs_fixnum(g_utf8_pointer_to_offset(whole, found) + 1) : machine->false_value;
}

/* The variant is true for upper case. As in CLIPS, only ASCII letters change. */
static RsValue change_case(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    g_autoptr(GString) text = g_string_new(rs_clips_text(args[0]));
    return rs_clips_make_text(machine, rs_kind(args[0]),
                              self->variant ? g_string_ascii_up(text) : g_string_ascii_down(text));
}

static RsValue compare(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    size_t limit = n > 2 ? (size_t)rs_clips_to_integer(args[2]) : SIZE_MAX;
    limit = MIN(limit, (size_t)rs_text(args[0])->length + 1);
    int order = strncmp(rs_clips_text(args[0]), rs_clips_text(args[1]), limit);
    return rs_fixnum((order > 0) - (order < 0));
}

static RsValue replace(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    const RsText *part = rs_text(args[1]);
    const char *rest = rs_clips_text(args[0]);
    g_autoptr(GString) text = g_string_new(NULL);
    for (const char *found; part->length > 0 && (found = strstr(rest, part->text)) != NULL;) {
        g_string_append_len(text, rest, found - rest);
        g_string_append(text, rs_clips_text(args[2]));
        rest = found + part->length;
        if (!check_size(machine, text->len))
            return RS_NONE;
    }
    return rs_clips_make_text(machine, rs_kind(args[0]), g_string_append(text, rest));
}

RsValue rs_clips_scan_field(RsClips *clips, const char *text, size_t length, size_t *position)
{
    RsClipsScanner scanner = {clips->heap, text, length, *position};
    RsClipsToken token = rs_clips_scan(&scanner);
    *position = scanner.position;
    if (token.kind == RS_CLIPS_END)
        return RS_NONE;
    if (token.unclosed) {
        rs_clips_echo(clips, "\n[SCANNER1] Encountered End-Of-File while scanning a string\n");
        rs_clips_warn(clips, _("the text ended inside a string"));
    }
    RsValue field = rs_clips_token_field(&scanner, &token);
    /* Punctuation and variables are strings in 6.30, and symbols since. */
    if (token.kind == RS_CLIPS_CONSTANT || clips->is_6_30)
        return field;
    return rs_symbol(clips->heap, rs_clips_text(field), -1);
}

static RsValue scan_text(RsMachine *machine, RsValue text, size_t *position)
{
    return rs_clips_scan_field(rs_clips(machine), rs_clips_text(text), rs_text(text)->length,
                               position);
}

static RsValue to_field(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    size_t position = 0;
    RsValue field = scan_text(machine, args[0], &position);
    return field != RS_NONE ? field : rs_symbol(machine->heap, "EOF", -1);
}

static RsValue explode(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    if (!check_size(machine, rs_text(args[0])->length * sizeof(RsValue)))
        return RS_NONE;
    g_autoptr(GArray) fields = g_array_new(FALSE, FALSE, sizeof(RsValue));
    size_t position = 0;
    for (RsValue field; (field = scan_text(machine, args[0], &position)) != RS_NONE;)
        g_array_append_val(fields, field);
    return rs_vector_new(machine->heap, (RsValue *)fields->data, fields->len);
}

static RsValue implode(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    const RsVector *fields = rs_vector(args[0]);
    g_autoptr(GString) text = g_string_new(NULL);
    for (uint32_t i = 0; i < fields->length; i++) {
        if (i > 0)
            g_string_append_c(text, ' ');
        rs_print(text, fields->items[i], RS_SYNTAX_CLIPS_SOURCE);
        if (!check_size(machine, text->len))
            return RS_NONE;
    }
    return rs_clips_make_text(machine, RS_KIND_STRING, text);
}

/* The variant is true if the symbol must not exist yet, which shows in the heap's growing. */
static RsValue generate_symbol(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                               size_t n)
{
    RsClipsLibrary *library = rs_clips_library(machine);
    for (;;) {
        char name[32];
        g_snprintf(name, sizeof name, "gen%" G_GUINT64_FORMAT, library->next_gensym++);
        size_t size = rs_heap_size(machine->heap);
        RsValue symbol = rs_symbol(machine->heap, name, -1);
        if (!self->variant || rs_heap_size(machine->heap) != size)
            return symbol;
    }
}

static RsValue set_generator(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                             size_t n)
{
    RsClipsLibrary *library = rs_clips_library(machine);
    if (rs_clips_to_integer(args[0]) >= 1)
        library->next_gensym = (uint64_t)rs_clips_to_integer(args[0]);
    else
        rs_clips_library_refuse(machine, self, 1, "number (greater than or equal to 1)");
    return rs_integer(machine->heap, (int64_t)library->next_gensym);
}

const RsClipsRow rs_clips_string_rows[] = {
    RS_ROW("str-cat", 1, RS_MANY, "l:a", concatenate, .builtin.variant = RS_KIND_STRING),
    RS_ROW("sym-cat", 1, RS_MANY, "l:a", concatenate, .builtin.variant = RS_KIND_SYMBOL),
    RS_ROW("symbol-to-instance-name", 1, 1, "t:y", concatenate,
           .builtin.variant = RS_KIND_INSTANCE_NAME),
    RS_ROW("instance-name-to-symbol", 1, 1, "y:t", concatenate, .builtin.variant = RS_KIND_SYMBOL),
    RS_ROW("sub-string", 3, 3, "s:iit", substring),
    RS_ROW("str-length", 1, 1, "i:t", count_characters),
    RS_ROW("str-index", 2, 2, "u:t", find),
    RS_ROW("upcase", 1, 1, "t:t", change_case, .builtin.variant = true),
    RS_ROW("lowcase", 1, 1, "t:t", change_case, .builtin.variant = false),
    RS_ROW("str-compare", 2, 3, "i:tti", compare),
    RS_ROW("str-replace", 3, 3, "t:t", replace, .since_6_4 = true),
    RS_ROW("string-to-field", 1, 1, "u:t", to_field),
    RS_ROW("explode$", 1, 1, "m:s", explode),
    RS_ROW("implode$", 1, 1, "s:m", implode),
    RS_ROW("gensym", 0, 0, "y:", generate_symbol, .builtin.variant = false),
    RS_ROW("gensym*", 0, 0, "y:", generate_symbol, .builtin.variant = true),
    RS_ROW("setgen", 1, 1, "i:i", set_generator),
    {.body = NULL},
};
