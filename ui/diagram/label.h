/* Turns users' text and counts into short labels. Free each result with g_free(). */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Valid UTF-8 on one line, with single spaces and no control characters. */
char *rs_label_clean(const char *text);

/* Cleans the text and breaks it into at most `max_lines` lines of `max_columns`, between subterms
 * where it can. What does not fit becomes an ellipsis. Also gives the size it came to. */
char *rs_label_wrap(const char *text, guint max_columns, guint max_lines, guint *columns,
                    guint *lines);

/* A rule's name, with its module unless that is the usual one: "OTHER::rule". */
char *rs_label_rule(const char *module, const char *name);

/* At most five characters: "9999", "12.3k", "450M". */
char *rs_label_count(guint64 count);
/* "1,234,567", by value. */
typedef struct {
    char text[32];
} RsCountText;
RsCountText rs_count_text(guint64 count);
/* "12 µs", "3.4 ms", "1.20 s". */
char *rs_label_time(guint64 nanoseconds);

G_END_DECLS
