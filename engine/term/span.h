/* A place in the user's text. */
#pragma once

#include <stdint.h>

/* Offsets count bytes of the source's decoded UTF-8. Sources are numbered from 1; 0 is nowhere. */
typedef struct {
    uint32_t source;
    uint32_t start;
    uint32_t end;
} RsSpan;
