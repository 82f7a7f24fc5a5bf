/* What the directives of `format` share. */
#pragma once

#include "lang/joshua/lisp/state.h"

#define RS_MAX_DIRECTIVE_PARAMETERS 7

typedef struct {
    char letter; /* in upper case */
    bool colon;
    bool at;
    RsValue parameters[RS_MAX_DIRECTIVE_PARAMETERS]; /* fixnums and characters, or RS_NONE */
} RsDirective;

/* A parameter as a number or a code point. */
static inline int64_t rs_directive_parameter(const RsDirective *directive, size_t index,
                                             int64_t otherwise)
{
    RsValue value = directive->parameters[index];
    if (value == RS_NONE)
        return otherwise;
    return rs_is_fixnum(value) ? rs_fixnum_value(value) : rs_immediate_value(value);
}

/* Adds `count` of the character that parameter `index` gives, or of spaces, at `position`. */
void rs_directive_pad(const RsDirective *directive, size_t index, int64_t count, GString *text,
                      gssize position);

/* Each of these puts the text of a number into an empty string. */
void rs_format_integer(const RsDirective *directive, RsValue integer,
                       GString *text); /* ~D ~B ~O ~X ~R */
void rs_format_real(const RsDirective *directive, RsValue number, GString *text); /* ~F ~E ~G ~$ */
