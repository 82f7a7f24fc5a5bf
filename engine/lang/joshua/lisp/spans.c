#include "lang/joshua/lisp/reader.h"

typedef struct {
    RsSpan whole; /* empty for a cons that is not the first of its list */
    RsSpan car;
} Place;

struct RsSpans {
    RsHeap *heap;
    GHashTable *index; /* pair -> its place's index + 1 */
    GArray *places;
};

static void mark_spans(RsHeap *heap, void *data)
{
    GHashTableIter iter;
    void *pair;
    g_hash_table_iter_init(&iter, ((RsSpans *)data)->index);
    while (g_hash_table_iter_next(&iter, &pair, NULL))
        rs_heap_mark(heap, rs_value(pair));
}

RsSpans *rs_spans_new(RsHeap *heap)
{
    RsSpans *spans = g_new(RsSpans, 1);
    *spans = (RsSpans){heap, g_hash_table_new(NULL, NULL), g_array_new(FALSE, TRUE, sizeof(Place))};
    rs_heap_add_roots(heap, mark_spans, spans);
    return spans;
}

void rs_spans_free(RsSpans *spans)
{
    if (spans == NULL)
        return;
    rs_heap_remove_roots(spans->heap, mark_spans, spans);
    g_hash_table_unref(spans->index);
    g_array_unref(spans->places);
    g_free(spans);
}

static Place *find_place(const RsSpans *spans, RsValue pair)
{
    if (spans == NULL || !rs_is_object(pair))
        return NULL;
    guint number = GPOINTER_TO_UINT(g_hash_table_lookup(spans->index, rs_object(pair)));
    return number > 0 ? &g_array_index(spans->places, Place, number - 1) : NULL;
}

void rs_spans_note(RsSpans *spans, RsValue pair, RsSpan whole, RsSpan car)
{
    if (spans == NULL)
        return;
    Place place = {whole, car};
    g_array_append_val(spans->places, place);
    g_hash_table_insert(spans->index, rs_object(pair), GUINT_TO_POINTER(spans->places->len));
}

RsSpan rs_spans_of(const RsSpans *spans, RsValue form, RsSpan otherwise)
{
    const Place *place = find_place(spans, form);
    return place != NULL && place->whole.source != 0 ? place->whole : otherwise;
}

RsSpan rs_spans_of_car(const RsSpans *spans, RsValue pair, RsSpan otherwise)
{
    const Place *place = find_place(spans, pair);
    return place != NULL && place->car.source != 0 ? place->car : otherwise;
}
