/* How long the window's questions to a long history take.
 *
 *     bench-history [FILE...]
 *
 * Records at least ten million events of the program, or else of a built-in one, and then asks for
 * all that the panels show: at random steps, and at one step after another. */
#include <retescope/debug/breakpoint.h>
#include <retescope/debug/network.h>
#include <retescope/debug/state.h>
#include <retescope/debug/step.h>
#include <stdio.h>
#include <time.h>

#define N_EVENTS 10000000
#define N_SAMPLES 200
#define STEPS_PER_JUMP 3
#define N_VISIBLE_ROWS 30

static const char built_in[] =
    "(deftemplate cell (slot id) (slot row) (slot value))"
    "(deffacts start (turn 0))"
    "(defrule fill (declare (salience 9)) =>"
    "  (loop-for-count (?i 0 999) (assert (cell (id ?i) (row (div ?i 25)) (value (mod ?i 7))))))"
    "(defrule clash (cell (id ?a) (row ?r) (value ?v)) (cell (id ~?a) (row ?r) (value ?w))"
    "  (not (cell (row ?r) (value =(+ ?v ?w)))) (never) =>)"
    "(defrule change ?t <- (turn ?n) ?c <- (cell (id =(mod (* ?n 37) 1000)) (value ?v)) =>"
    "  (retract ?t) (modify ?c (value (mod (+ ?v 3) 11))) (assert (turn (+ ?n 1))))";

/* Of this thread: the machine may be busy with other work. */
static double milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static void show_list(RsSession *session, RsListType type, RsStep step)
{
    g_autoptr(GArray) ids = rs_session_list(session, &(RsListQuery){type, step}, NULL);
    for (unsigned i = 0; i < MIN(ids->len, N_VISIBLE_ROWS); i++) {
        RsStep id = g_array_index(ids, RsStep, i);
        rs_info_unref(type == RS_LIST_FACTS ? (void *)rs_session_fact(session, id, step)
                                            : (void *)rs_session_activation(session, id));
    }
}

static void show(RsSession *session, RsCursor cursor)
{
    g_autoptr(RsEventInfo) event = rs_session_event(session, cursor.step);
    rs_info_unref(rs_session_moment(session, cursor));
    rs_info_unref(rs_session_unification(session, cursor));
    rs_info_unref(rs_session_counters(session, cursor.step));
    rs_info_unref(rs_session_programs(session, event->node));
    rs_info_unref(rs_session_output(session, 0, cursor.step, 1 << 16));
    show_list(session, RS_LIST_FACTS, cursor.step);
    show_list(session, RS_LIST_AGENDA, cursor.step);
    for (RsMemorySide side = RS_MEMORY_LEFT; event->node && side <= RS_MEMORY_OUT; side++) {
        g_autoptr(RsMemoryInfo) memory = rs_session_memory(session, event->node, side, cursor.step);
        for (uint32_t i = 0; i < MIN(memory->n_tokens, N_VISIBLE_ROWS); i++)
            rs_info_unref(
                rs_session_token_at(session, memory->tokens[i], event->node, side, cursor.step));
    }
}

typedef struct {
    double total;
    double worst;
} Times;

static void time_showing(RsSession *session, RsCursor cursor, Times *times)
{
    double start = milliseconds();
    show(session, cursor);
    double time = milliseconds() - start;
    times->total += time;
    times->worst = MAX(times->worst, time);
}

static void measure(RsSession *session, RsStep last)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    Times jumps = {0};
    Times steps = {0};
    for (int i = 0; i < N_SAMPLES; i++) {
        RsCursor cursor = {i == 0 ? last : (RsStep)g_rand_int_range(rand, 1, (int)last)};
        time_showing(session, cursor, &jumps);
        for (int k = 0; k < STEPS_PER_JUMP; k++) {
            rs_session_step(session, &cursor, RS_GRAIN_NODE, RS_DIRECTION_BACKWARD);
            time_showing(session, cursor, &steps);
        }
    }
    printf("jump     mean %6.2f ms, worst %6.2f ms (target 100)\n", jumps.total / N_SAMPLES,
           jumps.worst);
    printf("step     mean %6.2f ms, worst %6.2f ms (target 16)\n",
           steps.total / (N_SAMPLES * STEPS_PER_JUMP), steps.worst);

    double start = milliseconds();
    RsListQuery query = {RS_LIST_EVENTS, MIN(last, 1000000), .filter = "fire"};
    g_array_unref(rs_session_list(session, &query, NULL));
    printf("filter   %.0f ms for %u events, off the main thread\n", milliseconds() - start,
           query.step);

    start = milliseconds();
    rs_session_add_breakpoint(session, &(RsBreakpoint){RS_BREAK_TOKEN_COUNT, .count = G_MAXUINT32},
                              NULL);
    rs_session_step(session, &(RsCursor){last}, RS_GRAIN_BREAKPOINT, RS_DIRECTION_BACKWARD);
    printf("reverse  %.0f ms to search it all for a new breakpoint\n", milliseconds() - start);
}

int main(int argc, char **argv)
{
    g_autoptr(RsSession) session =
        rs_session_new(&(RsSessionOptions){.history = true, .interactive = true});
    g_autoptr(GError) error = NULL;
    for (int i = 1; i < argc && !error; i++)
        rs_session_add_file(session, argv[i], &error);
    if (argc == 1)
        rs_session_add_text(session, "built-in.clp", built_in, &error);
    if (error) {
        fprintf(stderr, "%s\n", error->message);
        return 1;
    }
    do
        rs_session_run_gates(session, 20);
    while (rs_session_wait(session, -1) == RS_PHASE_PAUSED &&
           rs_session_status(session).last_step < N_EVENTS);

    RsSessionStatus status = rs_session_status(session);
    printf("history  %u events, %" G_GUINT64_FORMAT " firings, %" G_GUINT64_FORMAT " MiB\n",
           status.last_step, status.firings, status.history_bytes >> 20);
    measure(session, MAX(status.last_step, 2));
    return status.exit_status;
}
