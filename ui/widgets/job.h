/* A question to the history that may be too slow for the main thread. Only one is worked on at a
 * time; of those asked meanwhile, the last is answered next. */
#pragma once

#include "widgets/part.h"

G_BEGIN_DECLS

typedef struct RsJob RsJob;

typedef struct {
    /* On any thread. May give up, with NULL, once the atomic `*cancelled` is set. */
    gpointer (*work)(RsSession *session, const RsListQuery *query, const int *cancelled);
    /* Takes the result. Not called for an earlier session, or once the panel is gone. */
    void (*done)(gpointer part, gpointer result);
    GDestroyNotify free_result;
} RsJobType;

/* An RsPart has at most one job, and owns it. */
RsJob *rs_job_new(gpointer part, const RsJobType *type);
/* A `quick` question is answered before this returns. One that differs from the question being
 * worked on by more than its step cancels that. */
void rs_job_ask(RsJob *self, const RsListQuery *query, bool quick);
/* What has been asked so far gets no answer. */
void rs_job_abandon(RsJob *self);

G_END_DECLS
