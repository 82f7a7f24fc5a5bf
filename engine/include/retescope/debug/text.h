/* Files as people save them. Inside the engine all text is UTF-8 with "\n" line ends. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#define RS_MAX_FILE_SIZE ((size_t)64 << 20)

#define RS_TEXT_ERROR (rs_text_error_quark())
GQuark rs_text_error_quark(void);

typedef enum {
    RS_TEXT_ERROR_BINARY,
    RS_TEXT_ERROR_TOO_LARGE,
    RS_TEXT_ERROR_ENCODING, /* an unknown encoding, or text that does not fit it */
} RsTextError;

typedef enum {
    RS_LINE_END_LF,
    RS_LINE_END_CRLF,
    RS_LINE_END_CR,
} RsLineEnd;

/* What decoding took away, so that saving can put it back. All zero is plain UTF-8. */
typedef struct {
    char encoding[32]; /* an iconv name; empty for UTF-8 */
    RsLineEnd line_end;
    bool byte_order_mark;
    bool control_z;
} RsTextFormat;

/* With a NULL encoding, tells UTF-8, UTF-16 and Windows-1252 apart. `format` may be NULL. */
char *rs_text_decode(GBytes *bytes, const char *encoding, RsTextFormat *format, GError **error);
GBytes *rs_text_encode(const char *text, const RsTextFormat *format, GError **error);

/* Reads and decodes a file. The error's message names it. */
char *rs_text_load(const char *path, const char *encoding, RsTextFormat *format, GError **error);
/* Replaces a file in one step, keeping its mode and any link to it. On failure it is untouched. */
bool rs_text_save(const char *path, const char *text, const RsTextFormat *format, GError **error);
