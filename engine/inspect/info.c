#include "inspect/info.h"

#include <stdalign.h>
#include <stdatomic.h>
#include <stddef.h>

typedef struct {
    atomic_uint references;
    GPtrArray *owned;
    GSList *kept;
    alignas(max_align_t) char body[];
} Header;

static Header *header_of(void *info)
{
    return (Header *)((char *)info - offsetof(Header, body));
}

void *rs_info_alloc(size_t size)
{
    Header *header = g_malloc0(sizeof(Header) + size);
    atomic_init(&header->references, 1);
    header->owned = g_ptr_array_new_with_free_func(g_free);
    return header->body;
}

void *rs_info_ref(void *info)
{
    atomic_fetch_add(&header_of(info)->references, 1);
    return info;
}

void rs_info_unref(void *info)
{
    if (!info)
        return;
    Header *header = header_of(info);
    if (atomic_fetch_sub(&header->references, 1) > 1)
        return;
    g_ptr_array_unref(header->owned);
    g_slist_free_full(header->kept, rs_info_unref);
    g_free(header);
}

void *rs_info_take(void *info, void *memory)
{
    g_ptr_array_add(header_of(info)->owned, memory);
    return memory;
}

void *rs_info_keep(void *info, void *other)
{
    Header *header = header_of(info);
    header->kept = g_slist_prepend(header->kept, rs_info_ref(other));
    return other;
}

void *rs_info_take_array(void *info, GArray *array, uint32_t *length)
{
    *length = array->len;
    return rs_info_take(info, g_array_free(array, FALSE));
}

const char *rs_info_take_string(void *info, GString *string)
{
    return rs_info_take(info, g_string_free(string, FALSE));
}

const char *rs_info_text(void *info, const char *text)
{
    return text && *text ? rs_info_take(info, g_utf8_make_valid(text, -1)) : "";
}

const char *rs_info_printf(void *info, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return rs_info_take(info, text);
}
