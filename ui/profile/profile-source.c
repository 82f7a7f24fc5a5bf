#include "profile/profile-source.h"

#include "diagram/overlay.h"

/* While the engine runs, this long passes between profiles, which would otherwise slow it. */
#define REST_MS 400

/* What a profile is of. */
typedef struct {
    RsSession *session; /* only compared */
    gboolean ranged;
    RsStepRange range;
    guint64 firings;
} Subject;

typedef struct {
    RsSession *session;
    Subject subject;
    int cancelled;
} Job;

struct _RsProfileSource {
    GObject parent_instance;
    RsState *state; /* a running job holds a reference to it */
    RsProfileInfo *profile;
    Subject subject; /* of the latest job */
    Job *job;
    guint rest;
    guint heat;
};

G_DEFINE_FINAL_TYPE(RsProfileSource, rs_profile_source, G_TYPE_OBJECT)

enum {
    PROP_HEAT = 1,
    PROP_HEATED
};
static guint changed_signal;

static Subject present_subject(RsState *state)
{
    const RsSessionStatus *status = rs_state_get_status(state);
    Subject subject = {rs_state_get_session(state)};
    RsStep first = 0;
    subject.ranged = rs_state_get_range(state, &first, &subject.range.to);
    if (subject.ranged) {
        subject.range.after = MAX(first, 1) - 1;
    } else {
        subject.range.to = status->last_step;
        subject.firings = status->firings;
    }
    return subject;
}

static gboolean same_range(const Subject *a, const Subject *b)
{
    return a->session == b->session && a->ranged == b->ranged && a->range.after == b->range.after &&
           (!a->ranged || a->range.to == b->range.to);
}

static void set_profile(RsProfileSource *self, RsProfileInfo *profile)
{
    rs_info_unref(self->profile);
    self->profile = profile;
    g_signal_emit(self, changed_signal, 0);
}

static void run_job(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Job *job = data;
    const RsStepRange *range = job->subject.ranged ? &job->subject.range : NULL;
    g_task_return_pointer(task, rs_session_profile(job->session, range, &job->cancelled),
                          rs_info_unref);
}

static gboolean end_rest(gpointer data)
{
    RsProfileSource *self = data;
    self->rest = 0;
    rs_profile_source_update(self);
    return G_SOURCE_REMOVE;
}

static void on_job_done(GObject *state, GAsyncResult *result, gpointer data)
{
    RsProfileSource *self = data;
    g_autoptr(RsProfileInfo) profile = g_task_propagate_pointer(G_TASK(result), NULL);
    g_autofree Job *job = g_steal_pointer(&self->job);
    rs_session_unref(job->session);
    if (!job->cancelled)
        set_profile(self, g_steal_pointer(&profile));
    if (!job->cancelled && rs_state_get_status(self->state)->phase == RS_PHASE_RUNNING)
        self->rest = g_timeout_add(REST_MS, end_rest, self);
    rs_profile_source_update(self);
    rs_state_release(self->state);
}

void rs_profile_source_update(RsProfileSource *self)
{
    Subject wanted = present_subject(self->state);
    gboolean same = same_range(&wanted, &self->subject);
    if (self->job != NULL) {
        if (!same) {
            g_atomic_int_set(&self->job->cancelled, TRUE);
            self->subject = (Subject){0};
        }
        return;
    }
    if (same && wanted.range.to == self->subject.range.to &&
        wanted.firings == self->subject.firings)
        return;
    if (same && self->rest != 0 && rs_state_get_status(self->state)->phase == RS_PHASE_RUNNING)
        return;
    g_clear_handle_id(&self->rest, g_source_remove);
    self->subject = wanted;
    if (wanted.session == NULL)
        return;
    self->job = g_new(Job, 1);
    *self->job = (Job){rs_session_ref(wanted.session), wanted};
    rs_state_hold(self->state);
    g_autoptr(GTask) task = g_task_new(self->state, NULL, on_job_done, self);
    g_task_set_task_data(task, self->job, NULL);
    g_task_run_in_thread(task, run_job);
}

/* A profile must never outlast its session's node ids. */
static void on_state_changed(RsProfileSource *self, guint changes)
{
    if ((changes & RS_CHANGE_SESSION) == 0)
        return;
    if (self->job != NULL)
        g_atomic_int_set(&self->job->cancelled, TRUE);
    self->subject = (Subject){0};
    set_profile(self, NULL);
}

RsProfileSource *rs_profile_source_get(RsState *state)
{
    RsProfileSource *self = g_object_get_data(G_OBJECT(state), "profile-source");
    if (self == NULL) {
        self = g_object_new(RS_TYPE_PROFILE_SOURCE, NULL);
        self->state = state;
        g_object_set_data_full(G_OBJECT(state), "profile-source", self, g_object_unref);
        g_signal_connect_swapped(state, "changed", G_CALLBACK(on_state_changed), self);
    }
    return self;
}

RsProfileInfo *rs_profile_source_get_profile(RsProfileSource *self)
{
    return self->profile;
}

gboolean rs_profile_source_get_heat(RsProfileSource *self, RsMeasure *measure)
{
    if (self->heat != 0)
        *measure = self->heat - 1;
    return self->heat != 0;
}

static void rs_profile_source_get_property(GObject *object, guint id, GValue *value,
                                           GParamSpec *spec)
{
    guint heat = RS_PROFILE_SOURCE(object)->heat;
    if (id == PROP_HEAT)
        g_value_set_uint(value, heat);
    else
        g_value_set_boolean(value, heat != 0);
}

static void rs_profile_source_set_property(GObject *object, guint id, const GValue *value,
                                           GParamSpec *spec)
{
    RsProfileSource *self = RS_PROFILE_SOURCE(object);
    if (id == PROP_HEAT)
        self->heat = g_value_get_uint(value);
    else if (!g_value_get_boolean(value))
        self->heat = 0;
    else if (self->heat == 0)
        self->heat = 1 + rs_telling_measure(rs_state_get_session(self->state));
    g_object_notify(object, id == PROP_HEAT ? "heated" : "heat");
}

static void rs_profile_source_finalize(GObject *object)
{
    RsProfileSource *self = RS_PROFILE_SOURCE(object);
    g_clear_handle_id(&self->rest, g_source_remove);
    rs_info_unref(self->profile);
    G_OBJECT_CLASS(rs_profile_source_parent_class)->finalize(object);
}

static void rs_profile_source_class_init(RsProfileSourceClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    object_class->get_property = rs_profile_source_get_property;
    object_class->set_property = rs_profile_source_set_property;
    object_class->finalize = rs_profile_source_finalize;
    g_object_class_install_property(object_class, PROP_HEAT,
                                    g_param_spec_uint("heat", NULL, NULL, 0, RS_N_MEASURES, 0,
                                                      G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS));
    g_object_class_install_property(
        object_class, PROP_HEATED,
        g_param_spec_boolean("heated", NULL, NULL, FALSE,
                             G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS));
    changed_signal = g_signal_new("changed", RS_TYPE_PROFILE_SOURCE, G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 0);
}

static void rs_profile_source_init(RsProfileSource *self)
{
}
