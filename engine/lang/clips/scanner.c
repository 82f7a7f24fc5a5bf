#include "lang/clips/scanner.h"

#include <errno.h>
#include <string.h>

static int peek(const RsClipsScanner *scanner, size_t ahead)
{
    size_t at = scanner->position + ahead;
    return at < scanner->length ? (unsigned char)scanner->text[at] : -1;
}

static bool is_word_character(int c)
{
    return c > ' ' && c != 0x7f && strchr("<\"()&|~;", c) == NULL;
}

static void skip_blanks_and_comments(RsClipsScanner *scanner)
{
    bool in_comment = false;
    for (int c; (c = peek(scanner, 0)) >= 0; scanner->position++) {
        if (c == '\n' || c == '\r')
            in_comment = false;
        else if (c == ';')
            in_comment = true;
        else if (!in_comment && c != ' ' && c != '\t' && c != '\f')
            return;
    }
}

/* Takes one character whatever it is, since "<" may begin a word but not continue one. */
static size_t take_word(RsClipsScanner *scanner)
{
    size_t start = scanner->position++;
    while (is_word_character(peek(scanner, 0)))
        scanner->position++;
    return scanner->position - start;
}

static size_t skip_digits(const char *word, size_t length, size_t *at)
{
    size_t start = *at;
    while (*at < length && g_ascii_isdigit(word[*at]))
        ++*at;
    return *at - start;
}

static bool skip_one_of(const char *word, size_t length, size_t *at, const char *characters)
{
    bool found = *at < length && strchr(characters, word[*at]) != NULL;
    *at += found;
    return found;
}

static RsKind kind_of_word(const char *word, size_t length)
{
    if (length > 2 && word[0] == '[' && word[length - 1] == ']')
        return RS_KIND_INSTANCE_NAME;

    size_t at = 0;
    skip_one_of(word, length, &at, "+-");
    size_t digits = skip_digits(word, length, &at);
    bool point = skip_one_of(word, length, &at, ".");
    digits += skip_digits(word, length, &at);
    bool exponent = skip_one_of(word, length, &at, "eE");
    if (exponent) {
        skip_one_of(word, length, &at, "+-");
        if (skip_digits(word, length, &at) == 0)
            return RS_KIND_SYMBOL;
    }
    if (digits == 0 || at < length)
        return RS_KIND_SYMBOL;
    return point || exponent ? RS_KIND_FLOAT : RS_KIND_INTEGER;
}

static void scan_word(RsClipsScanner *scanner, RsClipsToken *token)
{
    const char *word = scanner->text + scanner->position;
    size_t length = take_word(scanner);
    RsKind kind = kind_of_word(word, length);

    token->kind = RS_CLIPS_CONSTANT;
    if (kind == RS_KIND_SYMBOL) {
        token->value = rs_symbol(scanner->heap, word, (gssize)length);
        return;
    }
    if (kind == RS_KIND_INSTANCE_NAME) {
        token->value = rs_instance_name(scanner->heap, word + 1, (gssize)length - 2);
        return;
    }
    g_autofree char *digits = g_strndup(word, length);
    if (kind == RS_KIND_FLOAT) {
        token->value = rs_float(scanner->heap, g_ascii_strtod(digits, NULL));
        return;
    }
    errno = 0;
    int64_t integer = g_ascii_strtoll(digits, NULL, 10);
    token->overflowed = errno == ERANGE;
    token->value = rs_integer(scanner->heap, integer);
}

static void scan_string(RsClipsScanner *scanner, RsClipsToken *token)
{
    g_autoptr(GString) text = g_string_new(NULL);
    int c;
    for (scanner->position++; (c = peek(scanner, 0)) >= 0 && c != '"'; scanner->position++) {
        if (c == '\\' && peek(scanner, 1) >= 0)
            scanner->position++;
        g_string_append_c(text, scanner->text[scanner->position]);
    }
    token->kind = RS_CLIPS_CONSTANT;
    token->unclosed = c < 0;
    token->value = rs_string(scanner->heap, text->str, (gssize)text->len);
    scanner->position += c >= 0;
}

static void scan_variable(RsClipsScanner *scanner, RsClipsToken *token, bool multiple)
{
    scanner->position += multiple ? 2 : 1;
    int first = peek(scanner, 0);
    if (first < 0 || !(g_ascii_isalpha(first) || first == '*' || first >= 0x80)) {
        token->kind = multiple ? RS_CLIPS_MULTI_WILDCARD : RS_CLIPS_WILDCARD;
        return;
    }
    const char *name = scanner->text + scanner->position;
    gssize length = (gssize)take_word(scanner);
    if (length > 1 && first == '*' && name[length - 1] == '*') {
        token->kind = multiple ? RS_CLIPS_MULTI_GLOBAL : RS_CLIPS_GLOBAL;
        token->value = rs_symbol(scanner->heap, name + 1, length - 2);
    } else {
        token->kind = multiple ? RS_CLIPS_MULTI_VARIABLE : RS_CLIPS_VARIABLE;
        token->value = rs_symbol(scanner->heap, name, length);
    }
}

static RsClipsTokenKind kind_of_mark(int c)
{
    static const char marks[] = "()&|~";
    static const RsClipsTokenKind kinds[] = {RS_CLIPS_OPEN, RS_CLIPS_CLOSE, RS_CLIPS_AND,
                                             RS_CLIPS_OR, RS_CLIPS_NOT};
    const char *mark = memchr(marks, c, G_N_ELEMENTS(kinds));
    return mark != NULL ? kinds[mark - marks] : RS_CLIPS_UNPRINTABLE;
}

RsClipsToken rs_clips_scan(RsClipsScanner *scanner)
{
    skip_blanks_and_comments(scanner);
    RsClipsToken token = {.span = {scanner->source, (uint32_t)scanner->position, 0}};
    int c = peek(scanner, 0);

    if (c < 0) {
        token.kind = RS_CLIPS_END;
    } else if (c == '"') {
        scan_string(scanner, &token);
    } else if (c == '?' || (c == '$' && peek(scanner, 1) == '?')) {
        scan_variable(scanner, &token, c == '$');
    } else if (c == '<' || is_word_character(c)) {
        scan_word(scanner, &token);
    } else {
        token.kind = kind_of_mark(c);
        scanner->position++;
    }
    token.span.end = (uint32_t)scanner->position;
    return token;
}

RsValue rs_clips_token_field(const RsClipsScanner *scanner, const RsClipsToken *token)
{
    if (token->kind == RS_CLIPS_CONSTANT)
        return token->value;
    return rs_string(scanner->heap, scanner->text + token->span.start,
                     (gssize)(token->span.end - token->span.start));
}
