/* Assertions about text. */
#pragma once

#include <glib.h>

/* Frees the text that the expression gives. */
#define assert_text(expression, expected)       \
    do {                                        \
        g_autofree char *text_ = (expression);  \
        g_assert_cmpstr(text_, ==, (expected)); \
    } while (0)

#define assert_holds(text, part)                                       \
    do {                                                               \
        if (!strstr((text), (part)))                                   \
            g_error("line %d: “%s” lacks “%s”", __LINE__, text, part); \
    } while (0)

/* In the pattern, * is any text and ? any character. */
#define assert_matches(text, pattern)                                           \
    do {                                                                        \
        if (!g_pattern_match_simple((pattern), (text)))                         \
            g_error("line %d: “%s” is not like “%s”", __LINE__, text, pattern); \
    } while (0)
