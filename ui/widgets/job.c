#include "widgets/job.h"

typedef struct {
    const RsJobType *type;
    RsSession *session;
    RsListQuery query;
    char *filter;
    int cancelled;
} Question;

struct RsJob {
    RsPart *part;
    const RsJobType *type;
    Question *current; /* its task owns it */
    Question *next;
};

static void question_free(gpointer data)
{
    Question *question = data;
    rs_session_unref(question->session);
    g_free(question->filter);
    g_free(question);
}

void rs_job_abandon(RsJob *self)
{
    if (self->current)
        g_atomic_int_set(&self->current->cancelled, TRUE);
    g_clear_pointer(&self->next, question_free);
}

static void state_changed(RsJob *self, RsChange changes)
{
    if ((changes & RS_CHANGE_SESSION) && self->current &&
        self->current->session != rs_part_session(self->part))
        rs_job_abandon(self);
}

RsJob *rs_job_new(gpointer part, const RsJobType *type)
{
    RsJob *self = g_new0(RsJob, 1);
    self->part = part;
    self->type = type;
    GClosure *closure = g_cclosure_new_swap(G_CALLBACK(state_changed), self, NULL);
    g_object_watch_closure(part, closure);
    g_signal_connect_closure(self->part->state, "changed", closure, FALSE);
    g_signal_connect_swapped(part, "unrealize", G_CALLBACK(rs_job_abandon), self);
    g_object_set_data_full(part, "rs-job", self, g_free);
    return self;
}

static void work_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Question *question = data;
    gpointer result =
        question->type->work(question->session, &question->query, &question->cancelled);
    g_task_return_pointer(task, result, result ? question->type->free_result : NULL);
}

static void start_next(RsJob *self);

static void answered(GObject *source, GAsyncResult *task, gpointer data)
{
    RsJob *self = data;
    RsPart *part = self->part;
    bool wanted = !g_atomic_int_get(&self->current->cancelled);
    self->current = NULL;
    start_next(self);
    if (wanted)
        self->type->done(part, g_task_propagate_pointer(G_TASK(task), NULL));
    rs_state_release(part->state);
    g_object_unref(part);
}

static void start_next(RsJob *self)
{
    if (self->current || !self->next)
        return;
    self->current = g_steal_pointer(&self->next);
    rs_state_hold(self->part->state);
    /* The task's own reference could be dropped on its thread, where no widget may be freed. */
    g_object_ref(self->part);
    g_autoptr(GTask) task = g_task_new(NULL, NULL, answered, self);
    g_task_set_task_data(task, self->current, question_free);
    g_task_run_in_thread(task, work_in_thread);
}

static bool same_but_for_step(const RsListQuery *one, const RsListQuery *other)
{
    return one->node == other->node && one->types == other->types &&
           g_strcmp0(one->filter, other->filter) == 0;
}

void rs_job_ask(RsJob *self, const RsListQuery *query, bool quick)
{
    RsSession *session = rs_part_session(self->part);
    if (quick || (self->current && !same_but_for_step(&self->current->query, query)))
        rs_job_abandon(self);
    if (quick) {
        self->type->done(self->part, self->type->work(session, query, NULL));
        return;
    }
    g_clear_pointer(&self->next, question_free);
    Question *question = self->next = g_new(Question, 1);
    *question = (Question){self->type, rs_session_ref(session), *query, g_strdup(query->filter)};
    question->query.filter = question->filter;
    start_next(self);
}
