/* What the unifier does about a variable that would occur in its own value. */
#pragma once

typedef enum {
    RS_OCCURS_CHECK,    /* refuse a cycle while binding */
    RS_OCCURS_DEFERRED, /* look for cycles once, at the end */
    RS_OCCURS_OFF,      /* build rational trees */
} RsOccurs;
