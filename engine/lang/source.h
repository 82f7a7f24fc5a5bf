/* The texts of a run: files, and lines typed at the console. Spans point into them. */
#pragma once

#include "term/span.h"

#include <retescope/debug/text.h>

/* Immutable once added, and valid as long as its RsSources. */
typedef struct {
    uint32_t number;
    char *name; /* the file name as given */
    char *text; /* UTF-8 with "\n" line ends, NUL-terminated, and with no other NUL */
    uint32_t length;
    GArray *line_starts; /* of uint32_t */
} RsSource;

typedef struct RsSources RsSources;

RsSources *rs_sources_new(void);
void rs_sources_free(RsSources *sources);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsSources, rs_sources_free)

/* Copies text that is already decoded. For a file, get it from rs_text_load() or rs_text_decode().
 */
const RsSource *rs_sources_add(RsSources *sources, const char *name, const char *text);
uint32_t rs_sources_count(const RsSources *sources);
/* NULL unless the number is from 1 to the count. */
const RsSource *rs_sources_get(const RsSources *sources, uint32_t number);
/* A copy of the text in a span; empty for a span that is nowhere. */
char *rs_sources_excerpt(const RsSources *sources, RsSpan span);

/* A source that no RsSources holds, for `eval` and the like. Give it the number 0. */
RsSource *rs_source_new(uint32_t number, const char *name, const char *text);
void rs_source_free(RsSource *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsSource, rs_source_free)

/* Both count from 1, and a column counts characters. */
typedef struct {
    uint32_t line;
    uint32_t column;
} RsLineColumn;

RsLineColumn rs_source_locate(const RsSource *source, uint32_t offset);
/* A line without its end; an empty span at the end of the text if there is no such line. */
RsSpan rs_source_line(const RsSource *source, uint32_t line);
