/* CLIPS's tokens. The reader, `read`, `explode$` and `load-facts` all split text this way. */
#pragma once

#include "term/heap.h"
#include "term/span.h"

typedef enum {
    RS_CLIPS_END,
    RS_CLIPS_OPEN,
    RS_CLIPS_CLOSE,
    RS_CLIPS_CONSTANT,       /* a symbol, string, number or instance name */
    RS_CLIPS_VARIABLE,       /* ?x */
    RS_CLIPS_MULTI_VARIABLE, /* $?x */
    RS_CLIPS_GLOBAL,         /* ?*x* */
    RS_CLIPS_MULTI_GLOBAL,   /* $?*x* */
    RS_CLIPS_WILDCARD,       /* ? */
    RS_CLIPS_MULTI_WILDCARD, /* $? */
    RS_CLIPS_AND,            /* & */
    RS_CLIPS_OR,             /* | */
    RS_CLIPS_NOT,            /* ~ */
    RS_CLIPS_UNPRINTABLE,    /* one control character */
} RsClipsTokenKind;

typedef struct {
    RsClipsTokenKind kind;
    bool unclosed;   /* the text ended inside this string or list */
    bool overflowed; /* an integer too large for 64 bits, held as the nearest that fits */
    RsSpan span;
    RsValue value; /* the constant, or a variable's bare name as a symbol */
} RsClipsToken;

/* Fill in the first three fields to start. The text is UTF-8, and is not copied. */
typedef struct {
    RsHeap *heap;
    const char *text;
    size_t length;
    size_t position;
    uint32_t source; /* for spans */
} RsClipsScanner;

RsClipsToken rs_clips_scan(RsClipsScanner *scanner);

/* The token as a field: its constant, or else a string of its text, as `explode$` has it. */
RsValue rs_clips_token_field(const RsClipsScanner *scanner, const RsClipsToken *token);
