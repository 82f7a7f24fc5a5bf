/* The example programs that are compiled in. Each begins ";;; Title: description". */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* The shelves of the start page, in order. */
typedef enum {
    RS_SHELF_FIRST_STEPS,
    RS_SHELF_SYSTEMS,
    RS_SHELF_CLIPS,
    RS_N_SHELVES,
} RsShelf;

typedef struct {
    char *name; /* of its file */
    char *title;
    char *description;
    RsShelf shelf;
} RsExample;

/* Every RsExample, in the order to offer them. */
GPtrArray *rs_examples_list(void);
/* NULL if there is no such example. Free with g_free(). */
char *rs_example_read(const char *name);

G_END_DECLS
