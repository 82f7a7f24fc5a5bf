/* `watch`: the lines that CLIPS prints as it works. */
#pragma once

#include "lang/clips/templates.h"

typedef enum {
    RS_CLIPS_WATCH_FACTS = 1 << 0,
    RS_CLIPS_WATCH_RULES = 1 << 3,
    RS_CLIPS_WATCH_ACTIVATIONS = 1 << 4,
    RS_CLIPS_WATCH_DEFFUNCTIONS = 1 << 9,
    RS_CLIPS_WATCH_COMPILATIONS = 1 << 10,
    RS_CLIPS_WATCH_STATISTICS = 1 << 11,
    RS_CLIPS_WATCH_GLOBALS = 1 << 12,
    RS_CLIPS_WATCH_FOCUS = 1 << 13,
} RsClipsWatchItem;

struct RsClipsWatch {
    uint16_t items; /* what new constructs start with */
    bool listening; /* to the engine, which costs time, so only once something is watched */
    bool is_muted;  /* while `clear` takes the program apart */
    bool announces; /* `load` is at work, and says what it defines */
    int64_t fired;  /* in this run */
    const RsFact *modified;
    GArray *changed; /* of bool: which of that fact's slots */
};

RsClipsWatch *rs_clips_watch_new(const RsClips *clips);
void rs_clips_watch_free(RsClips *clips);

/* Before a modify in place, after which the caller sets `modified` to NULL. */
void rs_clips_watch_modify(RsClips *clips, const RsFact *fact, const RsValue *fields);
void rs_clips_watch_definition(RsClips *clips, const char *kind, char mark, RsValue name,
                               bool is_redefined);
void rs_clips_watch_global(RsClips *clips, const RsClipsGlobal *global, RsValue value);
char *rs_clips_describe_call(const RsClips *clips, const RsClipsDeffunction *function,
                             const RsValue *parameters, size_t n);

static inline void rs_clips_set_global(RsClips *clips, const RsClipsGlobal *global, RsValue value)
{
    if (G_UNLIKELY(global->construct.watched & RS_CLIPS_WATCH_GLOBALS))
        rs_clips_watch_global(clips, global, value);
    global->global->value = value;
}
