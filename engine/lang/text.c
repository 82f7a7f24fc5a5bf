#include "config.h"

#include <retescope/debug/text.h>

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <retescope/debug/replace-file.h>
#include <string.h>

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

enum {
    CONTROL_Z = 0x1a,
    SAMPLE_SIZE = 4096,
};

GQuark rs_text_error_quark(void)
{
    return g_quark_from_static_string("rs-text-error");
}

/* The longer of two marks that begin alike comes first. */
static const struct {
    const char *bytes;
    size_t length;
    const char *encoding;
} marks[] = {
    {BYTE_ORDER_MARK, 3, "UTF-8"}, {"\xff\xfe\0\0", 4, "UTF-32LE"}, {"\0\0\xfe\xff", 4, "UTF-32BE"},
    {"\xff\xfe", 2, "UTF-16LE"},   {"\xfe\xff", 2, "UTF-16BE"},
};

static const char *marked_encoding(const char *data, size_t size)
{
    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++) {
        if (size >= marks[i].length && memcmp(data, marks[i].bytes, marks[i].length) == 0)
            return marks[i].encoding;
    }
    return NULL;
}

/* Text with a few bytes from another editor in it has at least as many good UTF-8 sequences as
 * stray bytes. Legacy encodings make such sequences only now and then, by chance. */
static bool is_mostly_utf8(const char *data, size_t size)
{
    size_t n_good = 0;
    size_t n_stray = 0;
    for (const char *end = data + size, *stop; data < end; data = stop + 1) {
        n_stray += !g_utf8_validate_len(data, (size_t)(end - data), &stop);
        for (; data < stop; data++)
            n_good += (unsigned char)*data >= 0xc0;
    }
    return n_good >= n_stray;
}

/* Reads the stray bytes as Windows-1252. */
static char *mend_utf8(const char *data, size_t size, size_t *length)
{
    GString *text = g_string_sized_new(size);
    for (const char *end = data + size, *stop; data < end; data = stop + 1) {
        bool is_rest_valid = g_utf8_validate_len(data, (size_t)(end - data), &stop);
        g_string_append_len(text, data, stop - data);
        g_autofree char *stray =
            is_rest_valid ? NULL : g_convert(stop, 1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
        if (stray != NULL && *stray != '\0')
            g_string_append(text, stray);
        else if (!is_rest_valid)
            g_string_append_unichar(text, (unsigned char)*stop);
    }
    *length = text->len;
    return g_string_free(text, FALSE);
}

static const char *guess_encoding(const char *data, size_t size)
{
    /* A program is mostly ASCII, so in UTF-16 every other byte is mostly zero. */
    size_t sample = MIN(size, SAMPLE_SIZE);
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < sample; i++)
        zeros[i % 2] += data[i] == '\0';
    if (zeros[1] > sample / 8 && zeros[0] <= zeros[1] / 16)
        return "UTF-16LE";
    if (zeros[0] > sample / 8 && zeros[1] <= zeros[0] / 16)
        return "UTF-16BE";
    if (is_mostly_utf8(data, size))
        return "UTF-8";
    /* Windows-1252 leaves five bytes undefined. Latin-1 has them, so they survive a save. */
    for (const char *gap = "\x81\x8d\x8f\x90\x9d"; *gap != '\0'; gap++) {
        if (memchr(data, *gap, size) != NULL)
            return "ISO-8859-1";
    }
    return "WINDOWS-1252";
}

static bool is_binary(const char *text, size_t length)
{
    size_t controls = 0;
    for (size_t i = 0; i < length; i++)
        controls += (unsigned char)text[i] < ' ' && strchr("\t\n\v\f\r\x1a\x1b", text[i]) == NULL;
    return memchr(text, '\0', length) != NULL || (controls > 2 && controls > length / 50);
}

static unsigned line_at(const char *data, size_t offset)
{
    unsigned line = 1;
    for (size_t i = 0; i < offset; i++)
        line += data[i] == '\n';
    return line;
}

static char *convert(const char *data, size_t size, const char *from, const char *to,
                     size_t *length, GError **error)
{
    g_autoptr(GError) cause = NULL;
    size_t done = 0;
    char *result = g_convert(size > 0 ? data : "", (gssize)size, to, from, &done, length, &cause);
    if (result != NULL && done == size)
        return result;
    g_free(result);
    const char *other = strcmp(to, "UTF-8") == 0 ? from : to;
    if (g_error_matches(cause, G_CONVERT_ERROR, G_CONVERT_ERROR_NO_CONVERSION))
        g_set_error(error, RS_TEXT_ERROR, RS_TEXT_ERROR_ENCODING, _("unknown encoding \"%s\""),
                    other);
    else
        g_set_error(error, RS_TEXT_ERROR, RS_TEXT_ERROR_ENCODING,
                    _("line %u has a character that does not fit the encoding %s"),
                    line_at(data, MIN(done, size)), other);
    return NULL;
}

/* Rewrites every line end as "\n", and says which kind was commonest. */
static RsLineEnd normalize_line_ends(char *text)
{
    size_t counts[RS_LINE_END_CR + 1] = {0};
    char *out = text;
    for (const char *in = text; *in != '\0'; in++) {
        if (*in == '\r' && in[1] == '\n') {
            counts[RS_LINE_END_CRLF]++;
            in++;
        } else if (*in == '\r' || *in == '\n') {
            counts[*in == '\r' ? RS_LINE_END_CR : RS_LINE_END_LF]++;
        }
        *out++ = *in == '\r' ? '\n' : *in;
    }
    *out = '\0';
    RsLineEnd best =
        counts[RS_LINE_END_CRLF] > counts[RS_LINE_END_LF] ? RS_LINE_END_CRLF : RS_LINE_END_LF;
    return counts[RS_LINE_END_CR] > counts[best] ? RS_LINE_END_CR : best;
}

static bool strip_control_z(char *text)
{
    char *mark = strchr(text, CONTROL_Z);
    if (mark == NULL || mark[strspn(mark, "\x1a\n")] != '\0')
        return false;
    *mark = '\0';
    return true;
}

char *rs_text_decode(GBytes *bytes, const char *encoding, RsTextFormat *format, GError **error)
{
    size_t size;
    const char *data = g_bytes_get_data(bytes, &size);
    if (size > RS_MAX_FILE_SIZE) {
        g_set_error(error, RS_TEXT_ERROR, RS_TEXT_ERROR_TOO_LARGE,
                    _("the file is larger than the size limit of %zu MiB"), RS_MAX_FILE_SIZE >> 20);
        return NULL;
    }
    /* A file that marks its own encoding knows better than an option given for many files. */
    const char *marked = marked_encoding(data, size);
    bool guessed = marked == NULL && encoding == NULL;
    if (guessed)
        encoding = size > 0 ? guess_encoding(data, size) : "UTF-8";
    else if (marked != NULL)
        encoding = marked;

    size_t length;
    g_autofree char *text =
        guessed && size > 0 && g_str_equal(encoding, "UTF-8")
            ? mend_utf8(data, size, &length)
            : convert(data, size, encoding, "UTF-8", &length, guessed ? NULL : error);
    if (text == NULL && !guessed)
        return NULL;
    if (text == NULL || is_binary(text, length) || !g_utf8_validate_len(text, length, NULL)) {
        g_set_error_literal(error, RS_TEXT_ERROR, RS_TEXT_ERROR_BINARY,
                            _("this is a binary file, not the text of a program"));
        return NULL;
    }
    RsTextFormat found = {.byte_order_mark = g_str_has_prefix(text, BYTE_ORDER_MARK)};
    if (g_ascii_strcasecmp(encoding, "UTF-8") != 0)
        g_strlcpy(found.encoding, encoding, sizeof found.encoding);
    if (found.byte_order_mark)
        memmove(text, text + strlen(BYTE_ORDER_MARK), length + 1 - strlen(BYTE_ORDER_MARK));
    found.line_end = normalize_line_ends(text);
    found.control_z = strip_control_z(text);
    if (format != NULL)
        *format = found;
    return g_steal_pointer(&text);
}

GBytes *rs_text_encode(const char *text, const RsTextFormat *format, GError **error)
{
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    g_autoptr(GString) whole = g_string_new(format->byte_order_mark ? BYTE_ORDER_MARK : "");
    for (const char *at = text; *at != '\0'; at++) {
        /* Text pasted from elsewhere may bring its own line ends. */
        at += at[0] == '\r' && at[1] == '\n';
        if (*at == '\n' || *at == '\r')
            g_string_append(whole, line_ends[format->line_end]);
        else
            g_string_append_c(whole, *at);
    }
    if (format->control_z)
        g_string_append_c(whole, CONTROL_Z);
    size_t length;
    const char *encoding = format->encoding[0] != '\0' ? format->encoding : "UTF-8";
    char *data = convert(whole->str, whole->len, "UTF-8", encoding, &length, error);
    return data != NULL ? g_bytes_new_take(data, length) : NULL;
}

static void set_system_error(GError **error, int cause)
{
    g_set_error_literal(error, G_FILE_ERROR, g_file_error_from_errno(cause), g_strerror(cause));
}

/* Stops just past the size limit, since a pipe or a device has no size to ask for. */
static GBytes *read_bytes(const char *path, GError **error)
{
    FILE *file = fopen(path, "rbe");
    if (file == NULL) {
        set_system_error(error, errno);
        return NULL;
    }
    g_autoptr(GByteArray) content = g_byte_array_new();
    guint8 block[BUFSIZ];
    size_t n;
    while (content->len <= RS_MAX_FILE_SIZE && (n = fread(block, 1, sizeof block, file)) > 0)
        g_byte_array_append(content, block, (guint)n);
    int cause = ferror(file) ? errno : 0;
    fclose(file);
    if (cause == 0)
        return g_byte_array_free_to_bytes(g_steal_pointer(&content));
    set_system_error(error, cause);
    return NULL;
}

char *rs_text_load(const char *path, const char *encoding, RsTextFormat *format, GError **error)
{
    g_autoptr(GBytes) bytes = read_bytes(path, error);
    char *text = bytes != NULL ? rs_text_decode(bytes, encoding, format, error) : NULL;
    if (text == NULL) {
        g_autofree char *name = g_filename_display_name(path);
        g_prefix_error(error, "%s: ", name);
    }
    return text;
}

bool rs_text_save(const char *path, const char *text, const RsTextFormat *format, GError **error)
{
    g_autoptr(GBytes) bytes = rs_text_encode(text, format, error);
    if (bytes == NULL)
        return false;
    size_t size;
    const char *data = g_bytes_get_data(bytes, &size);
    return rs_replace_file(path, data, size, error);
}
