/* Modules, and the named constructs in them. */
#pragma once

#include "infer/agenda.h"
#include "lang/clips/clips.h"

typedef enum {
    RS_CLIPS_DEFTEMPLATE,
    RS_CLIPS_DEFGLOBAL,
    RS_CLIPS_DEFFUNCTION,
    RS_CLIPS_DEFFACTS,
    RS_CLIPS_DEFRULE,
    RS_CLIPS_N_CONSTRUCT_KINDS,
} RsClipsConstructKind;

/* The first member of each kind of construct. */
typedef struct {
    RsClipsConstructKind kind;
    RsValue name; /* a symbol */
    RsClipsModule *module;
    char *text;       /* as it was written; NULL for an implied template */
    uint16_t watched; /* a bit for each RsClipsWatchItem */
    uint32_t n_users; /* listed constructs that name it */
    GPtrArray *uses;  /* the constructs that it names, or NULL */
} RsClipsConstruct;

struct RsClipsModule {
    RsValue name;
    RsModule *agenda;
    char *text;
    GPtrArray *constructs[RS_CLIPS_N_CONSTRUCT_KINDS]; /* oldest first */
    GHashTable *by_name[RS_CLIPS_N_CONSTRUCT_KINDS];
    GArray *imports; /* of RsClipsPort */
    GArray *exports;
};

/* One item of an import or export list. */
typedef struct {
    RsClipsModule *from; /* of an import */
    int kind;            /* an RsClipsConstructKind, or -1 for all */
    RsValue name;        /* RS_NONE for all */
} RsClipsPort;

typedef struct {
    RsClipsConstruct construct;
    RsGlobal *global;
    const RsFunction *initial;
} RsClipsGlobal;

typedef struct {
    RsClipsConstruct construct;
    RsGlobal *global; /* holds the RsFunction */
    int min_args;
    int max_args; /* or RS_MANY */
} RsClipsDeffunction;

typedef struct {
    RsClipsConstruct construct;
    const RsFunction *assert_all;
    bool has_initial_fact;
} RsClipsDeffacts;

/* The `data` of its RsRule. */
typedef struct {
    RsClipsConstruct construct;
    RsRule *rule;
    bool has_break;
} RsClipsRule;

/* "deftemplate" and so on. */
const char *rs_clips_kind_name(RsClipsConstructKind kind);

/* A new module, which is not yet among the program's. */
RsClipsModule *rs_clips_module_new(RsClips *clips, RsValue name);
void rs_clips_module_free(RsClipsModule *module);
RsClipsModule *rs_clips_find_module(const RsClips *clips, RsValue name);

static inline RsClipsModule *rs_clips_main(const RsClips *clips)
{
    return g_ptr_array_index(clips->modules, 0);
}

/* Splits MODULE::name. With no "::", `*module` is RS_NONE and the name comes back whole. */
RsValue rs_clips_split_name(const RsClips *clips, RsValue name, RsValue *module);

/* What a symbol means in the current module, imports included. It may be MODULE::name. */
void *rs_clips_find(const RsClips *clips, RsClipsConstructKind kind, RsValue name);
/* One that the module itself defines. */
void *rs_clips_find_in(const RsClipsModule *module, RsClipsConstructKind kind, RsValue name);
/* One that the module defines or imports. */
void *rs_clips_find_from(const RsClipsModule *module, RsClipsConstructKind kind, RsValue name);
/* A new array of the module, then those from which it would import such a construct. */
GPtrArray *rs_clips_reachable(const RsClipsModule *module, RsClipsConstructKind kind, RsValue name);
bool rs_clips_exports(const RsClipsModule *module, int kind, RsValue name);

/* A zeroed construct of the current module, which the front end owns. It is not yet listed. */
void *rs_clips_construct_new(RsClips *clips, RsClipsConstructKind kind, RsValue name, size_t size);
void rs_clips_construct_free(RsClipsConstruct *construct);
/* Lists it last in its module, in place of any other of its name. */
void rs_clips_construct_add(RsClipsConstruct *construct);
void rs_clips_construct_remove(RsClipsConstruct *construct);
/* Notes that `owner`, which is not yet listed, names a construct, and gives that back. Either may
 * be NULL. */
void *rs_clips_use(RsClipsConstruct *owner, void *construct);
