/* Builds the immutable copies that the debugging interface returns. An info owns everything made
 * through it, so its type needs no function to free it. */
#pragma once

#include <retescope/debug/types.h>

/* Zeroed, with one reference. */
void *rs_info_alloc(size_t size);
#define rs_info_new(Type) ((Type *)rs_info_alloc(sizeof(Type)))

/* Takes memory from g_malloc(), and returns it. */
void *rs_info_take(void *info, void *memory);
#define rs_info_array(info, Type, n) ((Type *)rs_info_take((info), g_new0(Type, (n))))
/* Holds a new reference to another info until this one is freed, and returns that other. */
void *rs_info_keep(void *info, void *other);
/* Frees the array but keeps its items, and returns them. */
void *rs_info_take_array(void *info, GArray *array, uint32_t *length);
/* Frees the string but keeps its text, and returns that. */
const char *rs_info_take_string(void *info, GString *string);

/* A copy, made valid UTF-8. NULL becomes "". */
const char *rs_info_text(void *info, const char *text);
const char *rs_info_printf(void *info, const char *format, ...) G_GNUC_PRINTF(2, 3);
