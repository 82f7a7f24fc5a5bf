#include "state/runner.h"

/* How often the panels catch up with a running engine. */
#define FOLLOW_INTERVAL_MS 100
/* A key that is held down must not run on long after it is let go. */
#define MAX_QUEUED_STEPS 30

static const RsCursor END_OF_HISTORY = {G_MAXUINT32, 0};
static const char *const GRAIN_NAMES[] = {"unification", "node", "assertion", "firing"};

typedef enum {
    ERRAND_NONE,
    ERRAND_GO,     /* to `target`, once the engine has stopped */
    ERRAND_STEP,   /* to the next stop after `target`, running the engine until there is one */
    ERRAND_SUBMIT, /* to a breakpoint after `target`, or the end of the command */
} Errand;

struct _RsRunner {
    GObject parent_instance;
    RsState *state; /* owns the runner */

    Errand errand;
    RsCursor target;
    RsGrain errand_grain;
    RsDirection direction;
    GQueue queued;        /* the grains of further steps, asked for meanwhile */
    GCancellable *search; /* set while a thread looks for a breakpoint */
    guint follow_source;

    RsGrain grain;
    double speed;
    guint play_source;
};

G_DEFINE_FINAL_TYPE(RsRunner, rs_runner, G_TYPE_OBJECT)

enum {
    PROP_GRAIN = 1,
    PROP_PLAYING,
    PROP_SPEED,
    N_PROPS
};
static GParamSpec *properties[N_PROPS];
static guint settled_signal;

static void proceed(RsRunner *self);

static RsSession *session_of(RsRunner *self)
{
    return rs_state_get_session(self->state);
}

static bool waits_for_user(RsPhase phase)
{
    return phase == RS_PHASE_NEEDS_INPUT || phase == RS_PHASE_NEEDS_PERMISSION ||
           phase == RS_PHASE_HISTORY_FULL;
}

static void set_playing(RsRunner *self, bool playing);

static void drop_errand(RsRunner *self)
{
    self->errand = ERRAND_NONE;
    g_queue_clear(&self->queued);
    g_cancellable_cancel(self->search);
    g_clear_object(&self->search);
    g_clear_handle_id(&self->follow_source, g_source_remove);
}

static gboolean follow(gpointer data)
{
    RsRunner *self = data;
    bool moving = self->direction == RS_DIRECTION_FORWARD && !self->search;
    rs_state_update(self->state, moving ? END_OF_HISTORY : rs_state_get_cursor(self->state));
    rs_state_changed(self->state, RS_CHANGE_STATUS);
    return G_SOURCE_CONTINUE;
}

/* Below the priority of drawing, so that slow panels cannot starve the window. */
static void start_following(RsRunner *self)
{
    if (self->follow_source == 0)
        self->follow_source =
            g_timeout_add_full(G_PRIORITY_DEFAULT_IDLE, FOLLOW_INTERVAL_MS, follow, self, NULL);
}

static void arrive(RsRunner *self, RsCursor cursor)
{
    bool looked_busy = self->follow_source != 0;
    drop_errand(self);
    rs_state_update(self->state, cursor);
    if (looked_busy)
        rs_state_changed(self->state, RS_CHANGE_STATUS);
    g_signal_emit(self, settled_signal, 0);
}

/* A search of the history from `target` ended at `cursor`. The status was read before it. */
static void searched(RsRunner *self, bool found, RsCursor cursor, RsPhase phase)
{
    self->target = cursor;
    if (found && self->queued.length > 0) {
        self->errand_grain = GPOINTER_TO_UINT(g_queue_pop_head(&self->queued));
        proceed(self);
    } else if (found) {
        arrive(self, cursor);
    } else if (self->direction == RS_DIRECTION_BACKWARD || phase == RS_PHASE_FINISHED ||
               (self->errand == ERRAND_SUBMIT && phase == RS_PHASE_PAUSED)) {
        set_playing(self, false);
        arrive(self, cursor);
    } else if (waits_for_user(phase)) {
        g_queue_clear(&self->queued);
        g_clear_handle_id(&self->follow_source, g_source_remove);
        rs_state_update(self->state, cursor);
        rs_state_changed(self->state, RS_CHANGE_STATUS);
    } else {
        rs_session_run(session_of(self), self->errand_grain);
        start_following(self);
    }
}

/* Testing breakpoints against millions of events takes long enough to need a thread. */
typedef struct {
    RsSession *session;
    RsCursor cursor;
    RsDirection direction;
    RsPhase phase;
} Search;

static void search_free(gpointer data)
{
    Search *search = data;
    rs_session_unref(search->session);
    g_free(search);
}

static void search_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Search *search = data;
    g_task_return_boolean(task, rs_session_step(search->session, &search->cursor,
                                                RS_GRAIN_BREAKPOINT, search->direction));
}

static void search_done(GObject *source, GAsyncResult *result, gpointer data)
{
    RsRunner *self = RS_RUNNER(source);
    const Search *search = g_task_get_task_data(G_TASK(result));
    if (g_cancellable_is_cancelled(g_task_get_cancellable(G_TASK(result))))
        return;
    g_clear_object(&self->search);
    searched(self, g_task_propagate_boolean(G_TASK(result), NULL), search->cursor, search->phase);
}

static void search_breakpoints(RsRunner *self, RsPhase phase)
{
    Search *search = g_new(Search, 1);
    *search = (Search){rs_session_ref(session_of(self)), self->target, self->direction, phase};
    self->search = g_cancellable_new();
    g_autoptr(GTask) task = g_task_new(self, self->search, search_done, NULL);
    g_task_set_task_data(task, search, search_free);
    g_task_run_in_thread(task, search_in_thread);
    start_following(self);
}

/* Called when an errand begins, and whenever the engine stops. */
static void proceed(RsRunner *self)
{
    RsPhase phase = rs_session_status(session_of(self)).phase;
    if (self->search)
        return;
    if (self->errand == ERRAND_NONE) {
        rs_state_update(self->state, rs_state_get_cursor(self->state));
    } else if (phase == RS_PHASE_RUNNING) {
        start_following(self);
    } else if (self->errand == ERRAND_GO) {
        arrive(self, self->target);
    } else if (self->errand_grain == RS_GRAIN_BREAKPOINT) {
        search_breakpoints(self, phase);
    } else {
        RsCursor cursor = self->target;
        bool found =
            rs_session_step(session_of(self), &cursor, self->errand_grain, self->direction);
        searched(self, found, cursor, phase);
    }
}

static void engine_stopped(RsSession *session, void *data)
{
    proceed(data);
}

static void begin(RsRunner *self, Errand errand, RsCursor target, RsGrain grain,
                  RsDirection direction)
{
    drop_errand(self);
    self->errand = errand;
    self->target = target;
    self->errand_grain = grain;
    self->direction = direction;
    proceed(self);
}

static void go_when_stopped(RsRunner *self, RsCursor cursor)
{
    begin(self, ERRAND_GO, cursor, RS_GRAIN_BREAKPOINT, RS_DIRECTION_FORWARD);
}

static void let_go_of_session(RsRunner *self)
{
    rs_runner_stop(self);
    if (session_of(self))
        rs_session_watch(session_of(self), NULL, NULL);
}

void rs_runner_adopt(RsRunner *self, RsSession *session, RsCursor cursor)
{
    let_go_of_session(self);
    rs_session_watch(session, engine_stopped, self);
    rs_state_set_session(self->state, session);
    go_when_stopped(self, cursor);
}

void rs_runner_close(RsRunner *self)
{
    let_go_of_session(self);
    rs_state_set_session(self->state, NULL);
}

void rs_runner_start(RsRunner *self, RsSession *session)
{
    rs_session_run_definitions(session);
    rs_runner_adopt(self, session, END_OF_HISTORY);
}

void rs_runner_step(RsRunner *self, RsGrain grain, RsDirection direction)
{
    if (!session_of(self))
        return;
    if (!rs_runner_is_busy(self)) {
        begin(self, ERRAND_STEP, rs_state_get_cursor(self->state), grain, direction);
    } else if (self->errand == ERRAND_STEP && direction == self->direction) {
        if (self->errand_grain != RS_GRAIN_BREAKPOINT && self->queued.length < MAX_QUEUED_STEPS)
            g_queue_push_tail(&self->queued, GUINT_TO_POINTER(grain));
    } else if (direction == RS_DIRECTION_BACKWARD) {
        rs_runner_stop(self);
        begin(self, ERRAND_STEP, rs_state_get_cursor(self->state), grain, direction);
    }
}

void rs_runner_stop(RsRunner *self)
{
    bool was_busy = rs_runner_is_busy(self);
    set_playing(self, false);
    drop_errand(self);
    if (was_busy) {
        rs_session_pause(session_of(self));
        rs_state_changed(self->state, RS_CHANGE_STATUS);
    }
}

void rs_runner_pause(RsRunner *self)
{
    bool running =
        session_of(self) && rs_session_status(session_of(self)).phase == RS_PHASE_RUNNING;
    rs_runner_stop(self);
    if (running)
        go_when_stopped(self, END_OF_HISTORY);
}

bool rs_runner_is_busy(RsRunner *self)
{
    return self->follow_source != 0;
}

bool rs_runner_is_searching(RsRunner *self)
{
    return self->search != NULL;
}

bool rs_runner_submit(RsRunner *self, const char *command)
{
    RsCursor end = {rs_session_status(session_of(self)).last_step, 0};
    if (!rs_session_submit(session_of(self), command))
        return false;
    set_playing(self, false);
    begin(self, ERRAND_SUBMIT, end, RS_GRAIN_BREAKPOINT, RS_DIRECTION_FORWARD);
    return true;
}

static void replied(RsRunner *self)
{
    if (self->errand == ERRAND_NONE)
        go_when_stopped(self, END_OF_HISTORY);
    else
        proceed(self);
    rs_state_update(self->state, rs_state_get_cursor(self->state));
}

void rs_runner_answer(RsRunner *self, const char *line)
{
    rs_session_answer(session_of(self), line);
    replied(self);
}

void rs_runner_permit(RsRunner *self, bool allowed)
{
    rs_session_permit(session_of(self), allowed);
    replied(self);
}

void rs_runner_stop_recording(RsRunner *self)
{
    rs_session_stop_recording(session_of(self));
    begin(self, ERRAND_STEP, rs_state_get_cursor(self->state), RS_GRAIN_BREAKPOINT,
          RS_DIRECTION_FORWARD);
}

void rs_runner_interrupt(RsRunner *self)
{
    set_playing(self, false);
    rs_session_interrupt(session_of(self));
    go_when_stopped(self, END_OF_HISTORY);
}

/* Playing */

static gboolean play_one(gpointer data)
{
    RsRunner *self = data;
    if (self->errand == ERRAND_NONE)
        rs_runner_step(self, self->grain, RS_DIRECTION_FORWARD);
    if (self->errand == ERRAND_NONE &&
        rs_state_get_event(self->state)->type == RS_EVENT_TYPE_PROBLEM)
        set_playing(self, false);
    return G_SOURCE_CONTINUE;
}

static void schedule_play(RsRunner *self)
{
    g_clear_handle_id(&self->play_source, g_source_remove);
    self->play_source = g_timeout_add_full(G_PRIORITY_DEFAULT_IDLE, (guint)(1000 / self->speed),
                                           play_one, self, NULL);
}

static void set_playing(RsRunner *self, bool playing)
{
    playing = playing && session_of(self);
    if (playing == (self->play_source != 0))
        return;
    if (playing)
        schedule_play(self);
    else
        g_clear_handle_id(&self->play_source, g_source_remove);
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_PLAYING]);
}

RsGrain rs_runner_get_grain(RsRunner *self)
{
    return self->grain;
}

void rs_runner_set_grain(RsRunner *self, RsGrain grain)
{
    g_return_if_fail(grain < G_N_ELEMENTS(GRAIN_NAMES));
    g_object_set(self, "grain", GRAIN_NAMES[grain], NULL);
}

/* The object */

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    RsRunner *self = RS_RUNNER(object);
    if (id == PROP_GRAIN)
        g_value_set_string(value, GRAIN_NAMES[self->grain]);
    else if (id == PROP_PLAYING)
        g_value_set_boolean(value, self->play_source != 0);
    else
        g_value_set_double(value, self->speed);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    RsRunner *self = RS_RUNNER(object);
    if (id == PROP_GRAIN) {
        for (RsGrain grain = 0; grain < G_N_ELEMENTS(GRAIN_NAMES); grain++)
            if (g_strcmp0(g_value_get_string(value), GRAIN_NAMES[grain]) == 0)
                self->grain = grain;
    } else if (id == PROP_PLAYING) {
        set_playing(self, g_value_get_boolean(value));
    } else {
        self->speed = g_value_get_double(value);
        if (self->play_source != 0)
            schedule_play(self);
    }
}

static void dispose(GObject *object)
{
    RsRunner *self = RS_RUNNER(object);
    drop_errand(self);
    g_clear_handle_id(&self->play_source, g_source_remove);
    if (self->state && session_of(self))
        rs_session_watch(session_of(self), NULL, NULL);
    self->state = NULL;
    G_OBJECT_CLASS(rs_runner_parent_class)->dispose(object);
}

static void rs_runner_class_init(RsRunnerClass *class)
{
    GObjectClass *object_class = G_OBJECT_CLASS(class);
    object_class->get_property = get_property;
    object_class->set_property = set_property;
    object_class->dispose = dispose;

    GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS;
    properties[PROP_GRAIN] = g_param_spec_string("grain", NULL, NULL, "node", flags);
    properties[PROP_PLAYING] =
        g_param_spec_boolean("playing", NULL, NULL, FALSE, flags | G_PARAM_EXPLICIT_NOTIFY);
    properties[PROP_SPEED] = g_param_spec_double("speed", NULL, NULL, 0.25, 60, 1, flags);
    g_object_class_install_properties(object_class, N_PROPS, properties);
    settled_signal = g_signal_new("settled", RS_TYPE_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
}

static void rs_runner_init(RsRunner *self)
{
    self->grain = RS_GRAIN_NODE;
    self->speed = 1;
}

RsRunner *rs_runner_new(RsState *state)
{
    RsRunner *self = g_object_new(RS_TYPE_RUNNER, NULL);
    self->state = state;
    return self;
}
