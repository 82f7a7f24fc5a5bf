#include "config.h"

#include "lang/joshua/lisp/reader.h"

#include "lang/joshua/lisp/token.h"

#include <glib/gi18n-lib.h>

enum {
    ITEMS_BETWEEN_MEMORY_CHECKS = 1 << 16,
    BYTES_PER_ITEM = 160, /* its cons and its spans, in tables that grow by doubling */
};

typedef struct {
    RsMachine *machine;
    const RsSource *source;
    uint32_t at;
    RsSpans *spans;
    GHashTable *variables; /* name -> cell */
    GString *token;
    bool token_is_literal; /* some of it was escaped, so it can only be a symbol */
    size_t token_prefix;   /* the length of its package prefix, colons included */
    uint32_t suspect;      /* just after the opening quote of a string that may have run on, or 0 */
    size_t n_items;
    unsigned depth;
    unsigned backquotes;
    unsigned skipping; /* inside a form that #+ or #- leaves out */
} Reader;

typedef struct {
    RsValue value;
    RsSpan span;
} Item;

static bool read_item(Reader *reader, Item *item);

static char peek(const Reader *reader, uint32_t ahead)
{
    uint32_t offset = reader->at + ahead;
    return offset < reader->source->length ? reader->source->text[offset] : '\0';
}

static RsSpan span_from(const Reader *reader, uint32_t start)
{
    return (RsSpan){reader->source->number, start, reader->at};
}

static RsValue fail(Reader *reader, uint32_t start, const char *message)
{
    return rs_fail_at(reader->machine, span_from(reader, start), RS_EVAL_ERROR_SYNTAX, "%s",
                      message);
}

static RsValue fail_unclosed(Reader *reader, uint32_t start, const char *message)
{
    return rs_fail_at(reader->machine, (RsSpan){reader->source->number, start, start + 1},
                      RS_EVAL_ERROR_INCOMPLETE, "%s", message);
}

static bool is_space(char c)
{
    return g_ascii_isspace(c) || c == '\v';
}

static bool ends_token(char c)
{
    return c == '\0' || is_space(c) || strchr("()[]\"';`,", c) != NULL;
}

/* Comments and conditionals */

static bool skip_block_comment(Reader *reader)
{
    uint32_t start = reader->at;
    unsigned depth = 0;
    do {
        if (peek(reader, 0) == '\0') {
            fail_unclosed(reader, start, _("this #| comment is never closed"));
            return false;
        }
        bool opens = peek(reader, 0) == '#' && peek(reader, 1) == '|';
        bool closes = peek(reader, 0) == '|' && peek(reader, 1) == '#';
        depth += (unsigned)opens - (unsigned)closes;
        reader->at += opens || closes ? 2 : 1;
    } while (depth > 0);
    return true;
}

static const char *feature_name(RsValue value)
{
    if (!rs_is_object_of(value, RS_KIND_SYMBOL))
        return "";
    return rs_text(value)->text + (rs_text(value)->text[0] == ':');
}

static bool has_feature(RsValue test)
{
    static const char *const features[] = {"COMMON-LISP", "ANSI-CL", "JOSHUA", "RETESCOPE", NULL};
    if (!rs_is_cons(test))
        return g_strv_contains(features, feature_name(test));
    const char *connective = feature_name(rs_car(test));
    bool all = true;
    bool any = false;
    for (RsValue rest = rs_cdr(test); rs_is_cons(rest); rest = rs_cdr(rest)) {
        bool holds = has_feature(rs_car(rest));
        all &= holds;
        any |= holds;
    }
    return strcmp(connective, "AND") == 0 ? all : any == (strcmp(connective, "OR") == 0);
}

static bool skip_conditional(Reader *reader)
{
    bool wanted = peek(reader, 1) == '+';
    reader->at += 2;
    Item item;
    if (!read_item(reader, &item))
        return false;
    if (has_feature(item.value) == wanted)
        return true;
    reader->skipping++;
    bool skipped = read_item(reader, &item);
    reader->skipping--;
    return skipped;
}

static bool skip_blanks(Reader *reader)
{
    for (bool fine = true; fine;) {
        char c = peek(reader, 0);
        char next = peek(reader, 1);
        if (is_space(c))
            reader->at++;
        else if (c == ';')
            reader->at += (uint32_t)strcspn(reader->source->text + reader->at, "\n");
        else if (c == '#' && next == '|')
            fine = skip_block_comment(reader);
        else if (c == '#' && (next == '+' || next == '-'))
            fine = skip_conditional(reader);
        else
            return true;
    }
    return false;
}

/* Atoms */

static gunichar take_character(Reader *reader)
{
    const char *at = reader->source->text + reader->at;
    reader->at += (uint32_t)(g_utf8_next_char(at) - at);
    return g_utf8_get_char(at);
}

/* Appends what lies between two of the character at hand, with backslash escapes. */
static bool read_delimited(Reader *reader)
{
    uint32_t start = reader->at;
    char delimiter = peek(reader, 0);
    for (reader->at++; peek(reader, 0) != delimiter; reader->at++) {
        reader->at += peek(reader, 0) == '\\';
        if (peek(reader, 0) == '\0') {
            fail_unclosed(reader, start,
                          delimiter == '|' ? _("this | is never closed")
                                           : _("this string is never closed"));
            return false;
        }
        g_string_append_c(reader->token, peek(reader, 0));
    }
    reader->at++;
    return true;
}

static bool read_token(Reader *reader)
{
    GString *token = g_string_truncate(reader->token, 0);
    reader->token_is_literal = false;
    reader->token_prefix = 0;
    for (char c; !ends_token(c = peek(reader, 0));) {
        reader->token_is_literal |= c == '|' || c == '\\';
        if (c == '|') {
            if (!read_delimited(reader))
                return false;
        } else if (c == '\\' && peek(reader, 1) != '\0') {
            reader->at++;
            g_string_append_unichar(token, take_character(reader));
        } else if (rs_check_character(reader->machine, reader->source, reader->at)) {
            g_string_append_unichar(token, g_unichar_toupper(take_character(reader)));
            if (c == ':' && token->str[0] != ':')
                reader->token_prefix = token->len;
        } else {
            return false;
        }
    }
    return true;
}

static RsValue read_atom(Reader *reader)
{
    uint32_t start = reader->at;
    if (!read_token(reader))
        return RS_NONE;
    GString *token = reader->token;
    RsValue number;
    if (reader->skipping > 0)
        return RS_NIL;
    if (!reader->token_is_literal) {
        if (rs_lisp_parse_number(reader->machine, span_from(reader, start), token->str, &number))
            return number;
        if (strspn(token->str, ".") == token->len)
            return fail(reader, start, _("a dot belongs just before the last item of a list"));
    }
    if (reader->token_prefix > 0 && reader->token_prefix < token->len) {
        bool is_ltms = g_str_has_prefix(token->str, "LTMS:");
        g_string_erase(token, 0, (gssize)reader->token_prefix);
        g_string_prepend(token, is_ltms ? "LTMS:" : "");
    }
    return rs_lisp_intern(reader->machine->heap, token->str);
}

static RsValue read_variable(Reader *reader)
{
    RsHeap *heap = reader->machine->heap;
    uint32_t start = reader->at++;
    char next = peek(reader, 0);
    if (next == '\0' || is_space(next) || next == ')' || next == ']')
        return rs_cell_new(heap, RS_NONE);
    bool misnamed = next == '?' || ends_token(next);
    RsValue name = misnamed ? RS_NIL : read_atom(reader);
    if (name == RS_NONE || reader->skipping > 0)
        return name;
    if (name == RS_NIL && !misnamed)
        name = rs_symbol(heap, "NIL", -1);
    if (!rs_is_object_of(name, RS_KIND_SYMBOL))
        return fail(reader, start,
                    _("a logic variable is ? and then a symbol, or ? and then a space"));
    RsCell *cell = g_hash_table_lookup(reader->variables, rs_object(name));
    if (cell == NULL) {
        cell = rs_cell(rs_cell_new(heap, name));
        g_hash_table_insert(reader->variables, rs_object(name), cell);
    }
    return rs_value(cell);
}

/* A string whose closing quote is missing runs on to the next one's opening quote, which has text
 * right after it. Only the last string of all then seems to be unclosed, so blame that earlier one.
 */
static RsValue read_string(Reader *reader)
{
    uint32_t start = reader->at;
    GString *text = g_string_truncate(reader->token, 0);
    if (!read_delimited(reader)) {
        if (reader->suspect != 0)
            fail_unclosed(reader, reader->suspect - 1, _("this string is never closed"));
        return RS_NONE;
    }
    if (reader->suspect == 0 && strchr(text->str, '\n') != NULL && !ends_token(peek(reader, 0)))
        reader->suspect = start + 1;
    return rs_string(reader->machine->heap, text->str, (gssize)text->len);
}

static RsValue read_character(Reader *reader, uint32_t start)
{
    if (peek(reader, 0) == '\0')
        return fail_unclosed(reader, start, _("this #\\ is never closed"));
    GString *name = g_string_truncate(reader->token, 0);
    do
        g_string_append_unichar(name, take_character(reader));
    while (g_ascii_isalpha(name->str[0]) && !ends_token(peek(reader, 0)));
    RsValue character = rs_lisp_named_character(name->str);
    return character != RS_NONE ? character : fail(reader, start, _("no character has this name"));
}

static RsValue read_in_radix(Reader *reader, uint32_t start, unsigned radix)
{
    gint64 integer;
    if (!read_token(reader))
        return RS_NONE;
    if (!g_ascii_string_to_signed(reader->token->str, radix, INT64_MIN, INT64_MAX, &integer, NULL))
        return fail(reader, start, _("this is not an integer of 64 bits in that radix"));
    return rs_integer(reader->machine->heap, integer);
}

/* Compounds */

static RsValue read_prefixed(Reader *reader, uint32_t length, const char *head)
{
    RsHeap *heap = reader->machine->heap;
    uint32_t start = reader->at;
    reader->at += length;
    RsSpan prefix = span_from(reader, start);
    Item item;
    if (!read_item(reader, &item))
        return RS_NONE;
    RsValue tail = rs_cons(heap, item.value, RS_NIL);
    RsValue form = rs_cons(heap, rs_symbol(heap, head, -1), tail);
    rs_spans_note(reader->spans, tail, (RsSpan){0}, item.span);
    rs_spans_note(reader->spans, form, span_from(reader, start), prefix);
    return form;
}

static RsValue read_backquoted(Reader *reader)
{
    reader->backquotes++;
    RsValue form = read_prefixed(reader, 1, "QUASIQUOTE");
    reader->backquotes--;
    return form;
}

static RsValue read_comma(Reader *reader)
{
    if (reader->backquotes == 0)
        return fail(reader, reader->at++, _("a comma makes sense only inside a backquote"));
    bool splices = peek(reader, 1) == '@' || peek(reader, 1) == '.';
    reader->backquotes--;
    RsValue form = read_prefixed(reader, 1 + splices, splices ? "UNQUOTE-SPLICING" : "UNQUOTE");
    reader->backquotes++;
    return form;
}

static bool at_closer(const Reader *reader)
{
    return peek(reader, 0) == ')' || peek(reader, 0) == ']' || peek(reader, 0) == '\0';
}

static bool read_items(Reader *reader, GArray *items, RsValue *tail)
{
    while (skip_blanks(reader)) {
        if (at_closer(reader))
            return true;
        if (*tail != RS_NONE) {
            uint32_t start = reader->at;
            take_character(reader);
            fail(reader, start, _("only one item may follow a dot"));
            return false;
        }
        bool is_dot = items->len > 0 && peek(reader, 0) == '.' && ends_token(peek(reader, 1));
        reader->at += is_dot;
        Item item;
        if (!read_item(reader, &item))
            return false;
        if (is_dot)
            *tail = item.value;
        else
            g_array_append_val(items, item);
    }
    return false;
}

static bool read_closer(Reader *reader, uint32_t start, char opener)
{
    char found = peek(reader, 0);
    if (found == '\0') {
        fail_unclosed(reader, start,
                      opener == '[' ? _("this [ is never closed") : _("this ( is never closed"));
        return false;
    }
    reader->at++;
    if ((found == ']') == (opener == '['))
        return true;
    RsLineColumn opened = rs_source_locate(reader->source, start);
    rs_fail_at(reader->machine, span_from(reader, reader->at - 1), RS_EVAL_ERROR_SYNTAX,
               _("this %c does not match the %c at line %u, column %u"), found, opener, opened.line,
               opened.column);
    return false;
}

static RsValue read_list(Reader *reader)
{
    RsHeap *heap = reader->machine->heap;
    char opener = peek(reader, 0);
    uint32_t start = reader->at++;
    g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(Item));
    RsValue tail = RS_NONE;
    if (!read_items(reader, items, &tail) || !read_closer(reader, start, opener))
        return RS_NONE;
    if (opener == '[' && items->len == 0)
        return fail(reader, start, _("a predication needs the name of a predicate"));
    RsValue list = tail != RS_NONE ? tail : RS_NIL;
    for (guint i = items->len; i-- > 0;) {
        const Item *item = &g_array_index(items, Item, i);
        list = (i == 0 && opener == '[' ? rs_predication : rs_cons)(heap, item->value, list);
        rs_spans_note(reader->spans, list, i == 0 ? span_from(reader, start) : (RsSpan){0},
                      item->span);
    }
    return list;
}

/* Turns the outer `rank` levels of a list into vectors. Passes on RS_NONE. */
static RsValue as_array(RsHeap *heap, RsValue list, int rank)
{
    if (rank == 0 || list == RS_NONE)
        return list;
    g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(RsValue));
    for (; rs_is_cons(list); list = rs_cdr(list))
        g_array_append_vals(items, &(RsValue){as_array(heap, rs_car(list), rank - 1)}, 1);
    return rs_vector_new(heap, (const RsValue *)(void *)items->data, items->len);
}

static RsValue read_dispatch(Reader *reader)
{
    char kind = g_ascii_tolower(peek(reader, 1));
    if (kind == '\'')
        return read_prefixed(reader, 2, "FUNCTION");
    uint32_t start = reader->at++;
    if (kind == '(')
        return as_array(reader->machine->heap, read_list(reader), 1);
    if (kind >= '1' && kind <= '9' && g_ascii_tolower(peek(reader, 1)) == 'a' &&
        peek(reader, 2) == '(') {
        reader->at += 2;
        return as_array(reader->machine->heap, read_list(reader), kind - '0');
    }
    if (kind != '\0')
        take_character(reader);
    if (kind == '\\')
        return read_character(reader, start);
    if (kind == ':')
        return read_atom(reader);
    if (kind == 'b' || kind == 'o' || kind == 'x')
        return read_in_radix(reader, start, kind == 'b' ? 2 : kind == 'o' ? 8 : 16);
    Item ignored;
    if (reader->skipping > 0)
        return read_item(reader, &ignored) ? RS_NIL : RS_NONE;
    return rs_fail_at(reader->machine, span_from(reader, start), RS_EVAL_ERROR_UNSUPPORTED,
                      _("the syntax %.*s is not supported"), (int)(reader->at - start),
                      reader->source->text + start);
}

static RsValue read_value(Reader *reader)
{
    switch (peek(reader, 0)) {
    case '\0':
        return rs_fail_at(reader->machine, span_from(reader, reader->at), RS_EVAL_ERROR_INCOMPLETE,
                          _("the text ends where a form should be"));
    case '(':
    case '[':
        return read_list(reader);
    case ')':
    case ']':
        return fail(reader, reader->at++,
                    reader->depth > 1 ? _("a form is missing before this bracket")
                                      : _("this bracket closes nothing"));
    case '\'':
        return read_prefixed(reader, 1, "QUOTE");
    case '`':
        return read_backquoted(reader);
    case ',':
        return read_comma(reader);
    case '"':
        return read_string(reader);
    case '#':
        return read_dispatch(reader);
    case '?':
        return read_variable(reader);
    default:
        return read_atom(reader);
    }
}

static bool read_item(Reader *reader, Item *item)
{
    RsMachine *machine = reader->machine;
    machine->span = span_from(reader, reader->at);
    if (reader->depth >= RS_MAX_NESTING) {
        rs_fail(machine, RS_EVAL_ERROR_LIMIT, _("forms are nested past the limit of %d levels"),
                RS_MAX_NESTING);
        return false;
    }
    if (++reader->n_items % ITEMS_BETWEEN_MEMORY_CHECKS == 0 &&
        !rs_check_memory(machine, reader->n_items * BYTES_PER_ITEM))
        return false;
    reader->depth++;
    item->value = RS_NONE;
    if (rs_check_depth(machine) && skip_blanks(reader)) {
        uint32_t start = reader->at;
        item->value = read_value(reader);
        item->span = span_from(reader, start);
    }
    reader->depth--;
    return item->value != RS_NONE;
}

/* After an error, the next line that opens a bracket is the best guess at the next form. */
static uint32_t next_top_level_form(const Reader *reader)
{
    const RsSource *source = reader->source;
    const char *found = strstr(source->text + MIN(reader->at, source->length), "\n(");
    return found != NULL ? (uint32_t)(found + 1 - source->text) : source->length;
}

RsReadResult rs_lisp_read(RsMachine *machine, RsReadCursor *cursor, RsSpans *spans, RsValue *form,
                          RsSpan *span)
{
    g_autoptr(GHashTable) variables = g_hash_table_new(NULL, NULL);
    g_autoptr(GString) token = g_string_new(NULL);
    Reader reader = {machine, cursor->source, cursor->offset, spans, variables, token};
    RsSpan caller = machine->span;
    Item item = {RS_NONE};
    RsReadResult result = RS_READ_ERROR;
    if (skip_blanks(&reader)) {
        if (reader.at >= reader.source->length)
            result = RS_READ_END;
        else if (read_item(&reader, &item))
            result = RS_READ_FORM;
    }
    machine->span = caller;
    cursor->offset = result == RS_READ_ERROR ? next_top_level_form(&reader) : reader.at;
    *form = item.value;
    if (span != NULL)
        *span = item.span;
    return result;
}

RsValue rs_lisp_read_only(RsMachine *machine, const RsSource *source, RsSpans *spans)
{
    RsReadCursor cursor = {source, 0};
    RsValue form;
    RsValue extra;
    RsSpan span = {source->number, 0, source->length};
    RsReadResult result = rs_lisp_read(machine, &cursor, spans, &form, NULL);
    if (result == RS_READ_END)
        return rs_fail_at(machine, span, RS_EVAL_ERROR_INCOMPLETE, _("there is nothing to read"));
    if (result == RS_READ_FORM)
        result = rs_lisp_read(machine, &cursor, NULL, &extra, &span);
    if (result == RS_READ_FORM)
        return rs_fail_at(machine, span, RS_EVAL_ERROR_SYNTAX, _("only one form is expected here"));
    return result == RS_READ_END ? form : RS_NONE;
}
