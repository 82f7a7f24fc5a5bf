/* Saves diagrams as files. A file is replaced only once all of it has been written. */
#pragma once

#include "diagram/paint.h"

G_BEGIN_DECLS

typedef enum {
    RS_FORMAT_UNKNOWN,
    RS_FORMAT_DOT,
    RS_FORMAT_SVG,
    RS_FORMAT_PDF,
    RS_FORMAT_PNG,
} RsFormat;

/* By extension, in any case. */
RsFormat rs_format_of_path(const char *path);

/* Saves a region of a painting with its legend, and with the narration if it shows a step. The
 * format comes from the path. DOT always holds the whole scene. */
gboolean rs_export_picture(const RsPainting *painting, RsBox region, const char *path,
                           GError **error);

/* Graphviz source for the scene. Free with g_free(). */
char *rs_export_dot(const RsPainting *painting);

#define RS_MAX_EXPORTED_STEPS 2000

typedef struct {
    RsSession *session;
    RsStep first, last;
    RsGrain grain;
    RsSceneOptions scene;
    gboolean follow; /* each page focuses on its step's rule */
} RsStepsExport;

/* Saves a PDF with one narrated page for each step. It takes a while, and any thread may call it.
 */
gboolean rs_export_steps(const RsStepsExport *steps, const char *path, GCancellable *cancellable,
                         GError **error);

G_END_DECLS
