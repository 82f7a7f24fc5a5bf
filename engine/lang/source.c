#include "lang/source.h"

#include <string.h>

struct RsSources {
    GPtrArray *sources;
};

RsSource *rs_source_new(uint32_t number, const char *name, const char *text)
{
    RsSource *source = g_new(RsSource, 1);
    source->number = number;
    source->name = g_strdup(name);
    source->text = g_utf8_make_valid(text, -1);
    source->length = (uint32_t)strlen(source->text);
    source->line_starts = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (const char *line = source->text; line != NULL;) {
        uint32_t start = (uint32_t)(line - source->text);
        g_array_append_val(source->line_starts, start);
        const char *end = strchr(line, '\n');
        line = end != NULL ? end + 1 : NULL;
    }
    return source;
}

void rs_source_free(RsSource *source)
{
    if (source == NULL)
        return;
    g_array_unref(source->line_starts);
    g_free(source->text);
    g_free(source->name);
    g_free(source);
}

RsLineColumn rs_source_locate(const RsSource *source, uint32_t offset)
{
    const uint32_t *starts = &g_array_index(source->line_starts, uint32_t, 0);
    offset = MIN(offset, source->length);
    uint32_t low = 0;
    uint32_t high = source->line_starts->len;
    while (high - low > 1) {
        uint32_t middle = low + (high - low) / 2;
        *(starts[middle] <= offset ? &low : &high) = middle;
    }
    glong before = g_utf8_strlen(source->text + starts[low], offset - starts[low]);
    return (RsLineColumn){low + 1, (uint32_t)before + 1};
}

RsSpan rs_source_line(const RsSource *source, uint32_t line)
{
    const uint32_t *starts = &g_array_index(source->line_starts, uint32_t, 0);
    uint32_t n_lines = source->line_starts->len;
    if (line == 0 || line > n_lines)
        return (RsSpan){source->number, source->length, source->length};
    return (RsSpan){source->number, starts[line - 1],
                    line < n_lines ? starts[line] - 1 : source->length};
}

RsSources *rs_sources_new(void)
{
    RsSources *sources = g_new(RsSources, 1);
    sources->sources = g_ptr_array_new_with_free_func((GDestroyNotify)rs_source_free);
    return sources;
}

void rs_sources_free(RsSources *sources)
{
    if (sources == NULL)
        return;
    g_ptr_array_unref(sources->sources);
    g_free(sources);
}

const RsSource *rs_sources_add(RsSources *sources, const char *name, const char *text)
{
    RsSource *source = rs_source_new(sources->sources->len + 1, name, text);
    g_ptr_array_add(sources->sources, source);
    return source;
}

uint32_t rs_sources_count(const RsSources *sources)
{
    return sources->sources->len;
}

const RsSource *rs_sources_get(const RsSources *sources, uint32_t number)
{
    if (number == 0 || number > sources->sources->len)
        return NULL;
    return g_ptr_array_index(sources->sources, number - 1);
}

char *rs_sources_excerpt(const RsSources *sources, RsSpan span)
{
    const RsSource *source = rs_sources_get(sources, span.source);
    if (source == NULL || span.start > span.end || span.end > source->length)
        return g_strdup("");
    return g_strndup(source->text + span.start, span.end - span.start);
}
