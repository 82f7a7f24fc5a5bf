/* Routers: what a logical name reads from and writes to.
 *
 * A file is held in memory while it is open, and each write goes straight through to the host. So
 * nothing is lost if the program fails, and a recorded run can be replayed without the file. */
#pragma once

#include "lang/clips/functions/rows.h"

typedef enum {
    RS_CLIPS_ROUTER_CONSOLE,
    RS_CLIPS_ROUTER_ERRORS,
    RS_CLIPS_ROUTER_NOWHERE,
    RS_CLIPS_ROUTER_FILE,
} RsClipsRouterKind;

typedef struct {
    RsClipsRouterKind kind;
    char *path;
    GString *text; /* a file's content, or the console's last line */
    size_t position;
    bool readable;
    bool writable;
    bool appends; /* every write goes to the end */
} RsClipsRouter;

RsClipsRouters *rs_clips_routers_new(void);
void rs_clips_routers_free(RsClipsRouters *routers);

/* NULL if the name is unknown. */
RsClipsRouter *rs_clips_router_find(RsClips *clips, RsValue name);
/* The same, but an unknown name is an error. */
RsClipsRouter *rs_clips_router_need(RsClips *clips, RsValue name);
RsClipsRouter *rs_clips_console(RsClips *clips);

/* `mode` is as for fopen(), and the name must be free. False if the file cannot be opened, and
 * then also unwinding if that is because the program may not. */
bool rs_clips_router_open(RsClips *clips, RsValue name, const char *path, const char *mode);
/* With RS_NONE, closes every file. Says whether it closed any. */
bool rs_clips_router_close(RsClips *clips, RsValue name);

/* False when unwinding. */
bool rs_clips_router_write(RsClips *clips, RsClipsRouter *router, const char *text, size_t length);
/* Whether there is text at the position, after asking the console for a line if need be. The
 * machine may be unwinding when there is none. */
bool rs_clips_router_fill(RsClips *clips, RsClipsRouter *router);

/* Asks the host. NULL if the file system says no; and also unwinding if the program may not. */
GBytes *rs_clips_effect(RsMachine *machine, RsEffectKind kind, const char *subject,
                        const char *argument);
