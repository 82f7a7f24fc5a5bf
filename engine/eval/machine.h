/* The machine holds the state of running code, in either language.
 *
 * Any function that runs code gives RS_NONE (or false) when it is *unwinding*, and `unwind` says
 * why. Its caller cleans up and passes that on, or catches it with rs_machine_resume(). */
#pragma once

#include "eval/host.h"
#include "term/unify.h"

#include <stdatomic.h>

/* How deeply a reader lets brackets nest. */
#define RS_MAX_NESTING 10000
#define RS_DEFAULT_MEMORY_LIMIT ((size_t)2 << 30)

#define RS_EVAL_ERROR (rs_eval_error_quark())
GQuark rs_eval_error_quark(void);

typedef enum {
    RS_EVAL_ERROR_PROGRAM, /* any fault of the program that is not below */
    RS_EVAL_ERROR_SYNTAX,
    RS_EVAL_ERROR_INCOMPLETE, /* the text ended inside a form */
    RS_EVAL_ERROR_UNSUPPORTED,
    RS_EVAL_ERROR_UNBOUND,
    RS_EVAL_ERROR_UNDEFINED,
    RS_EVAL_ERROR_ARITY,
    RS_EVAL_ERROR_TYPE,
    RS_EVAL_ERROR_OVERFLOW,
    RS_EVAL_ERROR_DIVISION,
    RS_EVAL_ERROR_PERMISSION,
    RS_EVAL_ERROR_FILE,
    RS_EVAL_ERROR_LIMIT, /* a program cannot handle this one */
} RsEvalError;

typedef enum {
    RS_UNWIND_NONE,
    RS_UNWIND_ERROR,   /* see `error` and `error_span` */
    RS_UNWIND_RETURN,  /* CLIPS's return, with `unwind_value` */
    RS_UNWIND_BREAK,   /* CLIPS's break */
    RS_UNWIND_THROW,   /* to whatever holds `unwind_tag`, with `unwind_value` */
    RS_UNWIND_FAILURE, /* `unify` failed: to with-unification, a procedural node or a goal */
    RS_UNWIND_STOP,    /* the host ended the run */
    RS_UNWIND_EXIT,    /* the program did; `unwind_value` is the status, a fixnum */
} RsUnwind;

/* What `(succeed)` calls. It gives false when unwinding. Whoever sets it restores it. */
typedef struct {
    bool (*func)(RsMachine *machine, void *data);
    void *data;
} RsSucceed;

typedef struct {
    uintptr_t top;
    size_t margin; /* below the floor, for what runs between two depth checks */
} RsStackExtent;

struct RsMachine {
    RsValue *top; /* the value stack, a heap root, is [base, top) */
    RsValue *end;
    RsValue true_value; /* set by the front end; every value but false_value counts as true */
    RsValue false_value;
    RsValue values;        /* the list of all the last call's values if not just one, or RS_NONE */
    uintptr_t stack_floor; /* the C stack may not grow below this address */
    atomic_bool interrupted;
    uint32_t fuel; /* polls left before the next look at the memory limit */
    RsSpan span;   /* of the built-in call now running, else of the last one */

    RsHeap *heap;
    RsUnifier *unifier;
    void *front_end;
    RsSucceed succeed;
    RsHost host;
    GString *transcript; /* borrowed; unless NULL, it gets a copy of all output and input */

    RsUnwind unwind;
    RsValue unwind_tag;
    RsValue unwind_value;
    GError *error;
    RsSpan error_span;

    size_t memory_limit;
    /* Bytes held outside the heap, by the network for one, that count towards the limit. */
    size_t (*other_memory)(void *data);
    void *other_memory_data;

    RsValue *base;
    RsStackExtent stack; /* of C */
    GRand *random;
};

/* The machine borrows the heap and the unifier. */
RsMachine *rs_machine_new(RsHeap *heap, RsUnifier *unifier);
void rs_machine_free(RsMachine *machine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsMachine, rs_machine_free)

/* Measures the calling thread's stack. Call it before running code on a thread other than the one
 * that last did, or that made the machine. */
void rs_machine_attach_thread(RsMachine *machine);

/* These start to unwind, and give RS_NONE. rs_fail() blames the machine's current span. */
RsValue rs_fail(RsMachine *machine, RsEvalError code, const char *format, ...) G_GNUC_PRINTF(3, 4);
RsValue rs_fail_at(RsMachine *machine, RsSpan span, RsEvalError code, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
/* Takes the error. */
RsValue rs_fail_with(RsMachine *machine, RsSpan span, GError *error);
RsValue rs_unwind(RsMachine *machine, RsUnwind reason, RsValue value);

/* Ends an unwinding, drops its error if it has one, and gives its value. */
RsValue rs_machine_resume(RsMachine *machine);
/* Ends an unwinding, and hands over its error, or NULL if it had another cause. */
GError *rs_machine_take_error(RsMachine *machine, RsSpan *span);

static inline RsValue rs_boolean(const RsMachine *machine, bool truth)
{
    return truth ? machine->true_value : machine->false_value;
}

/* From any thread or a signal handler: has the host's poll function called soon. */
static inline void rs_machine_interrupt(RsMachine *machine)
{
    atomic_store_explicit(&machine->interrupted, true, memory_order_relaxed);
}

/* The slow halves of the inline functions below. */
bool rs_machine_attend(RsMachine *machine);
bool rs_machine_overflow(RsMachine *machine);

/* For every loop that may run long. It never collects. False when unwinding. */
static inline bool rs_poll(RsMachine *machine)
{
    if (G_LIKELY(--machine->fuel != 0 &&
                 !atomic_load_explicit(&machine->interrupted, memory_order_relaxed)))
        return true;
    return rs_machine_attend(machine);
}

/* A heap safepoint, a look at the memory limit, and a poll: for a loop that opened a heap scope. */
bool rs_safepoint(RsMachine *machine);

/* Fails with the memory limit unless `bytes` more fit. Call it before any one big allocation. */
bool rs_check_memory(RsMachine *machine, size_t bytes);

/* For every C function that recurses on the user's program or data. False when unwinding. */
static inline bool rs_check_depth(RsMachine *machine)
{
    return G_LIKELY((uintptr_t)__builtin_frame_address(0) > machine->stack_floor) ||
           rs_machine_overflow(machine);
}

/* For code that will later recurse this many bytes deep with no check. Only a small thread of an
 * embedder's can refuse. False when unwinding. */
bool rs_check_margin(RsMachine *machine, RsSpan span, size_t bytes);

/* `n` rooted slots holding RS_NONE, or NULL when unwinding. To pop, set `top` to the result. */
static inline RsValue *rs_push(RsMachine *machine, size_t n)
{
    RsValue *slots = machine->top;
    if (G_UNLIKELY(n > (size_t)(machine->end - slots))) {
        rs_machine_overflow(machine);
        return NULL;
    }
    for (size_t i = 0; i < n; i++)
        slots[i] = RS_NONE;
    machine->top = slots + n;
    return slots;
}

/* The ways to the host. A length of -1 means NUL-terminated. */
void rs_machine_write(RsMachine *machine, RsStream stream, const char *text, gssize length);
void rs_machine_report(RsMachine *machine, RsSpan span, const char *message, bool warning);
/* NULL at the end of input, and also when the run was stopped meanwhile: look at `unwind`. */
char *rs_machine_read_line(RsMachine *machine);
double rs_machine_clock(RsMachine *machine);
GRand *rs_machine_random(RsMachine *machine);
GBytes *rs_machine_effect(RsMachine *machine, const RsEffect *effect, GError **error);

/* False when unwinding. */
static inline bool rs_gate(RsMachine *machine, RsGate gate, RsSpan span)
{
    if (machine->host.gate == NULL || machine->host.gate(machine->host.data, gate, span))
        return true;
    rs_unwind(machine, RS_UNWIND_STOP, RS_NONE);
    return false;
}
