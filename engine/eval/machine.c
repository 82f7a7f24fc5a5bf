#include "config.h"

#include "eval/machine.h"

#include "term/address-space.h"

#include <glib/gi18n-lib.h>
#include <pthread.h>
#include <sys/mman.h>

enum {
    VALUE_STACK_SLOTS = 8 << 20,
    POLLS_BETWEEN_MEMORY_CHECKS = 1024,
};

/* What runs between two depth checks is at most one form, nested as deeply as a reader allows. */
#define STACK_MARGIN ((size_t)8 << 20)
#define LARGEST_STACK ((size_t)1 << 30)
#define SHALLOW_STACK ((size_t)256 << 10)
#define ASSUMED_STACK ((size_t)512 << 10)

GQuark rs_eval_error_quark(void)
{
    return g_quark_from_static_string("rs-eval-error");
}

static void mark_machine(RsHeap *heap, void *data)
{
    const RsMachine *machine = data;
    for (const RsValue *slot = machine->base; slot < machine->top; slot++)
        rs_heap_mark(heap, *slot);
    rs_heap_mark(heap, machine->true_value);
    rs_heap_mark(heap, machine->false_value);
    rs_heap_mark(heap, machine->values);
    rs_heap_mark(heap, machine->unwind_tag);
    rs_heap_mark(heap, machine->unwind_value);
}

RsMachine *rs_machine_new(RsHeap *heap, RsUnifier *unifier)
{
    RsMachine *machine = g_new0(RsMachine, 1);
    machine->heap = heap;
    machine->unifier = unifier;
    /* Mapped, so that a machine costs only the pages it uses. */
    machine->base = machine->top =
        mmap(NULL, VALUE_STACK_SLOTS * sizeof(RsValue), PROT_READ | PROT_WRITE,
             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (machine->base == MAP_FAILED)
        g_error("there is no address space left for a value stack");
    machine->end = machine->base + VALUE_STACK_SLOTS;
    machine->true_value = rs_symbol(heap, "T", -1);
    machine->false_value = RS_NIL;
    machine->fuel = POLLS_BETWEEN_MEMORY_CHECKS;
    /* Under a cap, room is left for the stacks, and for tables that grow by doubling. */
    size_t share = rs_address_space_left() / 4;
    machine->memory_limit = MIN(RS_DEFAULT_MEMORY_LIMIT, share);
    rs_machine_attach_thread(machine);
    rs_heap_add_roots(heap, mark_machine, machine);
    return machine;
}

void rs_machine_free(RsMachine *machine)
{
    if (machine == NULL)
        return;
    rs_heap_remove_roots(machine->heap, mark_machine, machine);
    g_clear_error(&machine->error);
    g_clear_pointer(&machine->random, g_rand_free);
    munmap(machine->base, VALUE_STACK_SLOTS * sizeof(RsValue));
    g_free(machine);
}

void rs_machine_attach_thread(RsMachine *machine)
{
    uintptr_t here = (uintptr_t)__builtin_frame_address(0);
    size_t room = ASSUMED_STACK;
    pthread_attr_t attributes;
    if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
        void *lowest;
        size_t size;
        if (pthread_attr_getstack(&attributes, &lowest, &size) == 0)
            room = MIN(here - (uintptr_t)lowest, LARGEST_STACK);
        pthread_attr_destroy(&attributes);
    }
    machine->stack = (RsStackExtent){here, MIN(STACK_MARGIN, room / 2)};
    machine->stack_floor = here - room + machine->stack.margin;
}

RsValue rs_unwind(RsMachine *machine, RsUnwind reason, RsValue value)
{
    g_clear_error(&machine->error);
    machine->unwind = reason;
    machine->unwind_tag = RS_NONE;
    machine->unwind_value = value;
    return RS_NONE;
}

RsValue rs_fail_with(RsMachine *machine, RsSpan span, GError *error)
{
    rs_unwind(machine, RS_UNWIND_ERROR, RS_NONE);
    machine->error = error;
    machine->error_span = span;
    return RS_NONE;
}

RsValue rs_fail(RsMachine *machine, RsEvalError code, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    GError *error = g_error_new_valist(RS_EVAL_ERROR, (int)code, format, args);
    va_end(args);
    return rs_fail_with(machine, machine->span, error);
}

RsValue rs_fail_at(RsMachine *machine, RsSpan span, RsEvalError code, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    GError *error = g_error_new_valist(RS_EVAL_ERROR, (int)code, format, args);
    va_end(args);
    return rs_fail_with(machine, span, error);
}

RsValue rs_machine_resume(RsMachine *machine)
{
    RsValue value = machine->unwind_value;
    rs_unwind(machine, RS_UNWIND_NONE, RS_NONE);
    return value;
}

GError *rs_machine_take_error(RsMachine *machine, RsSpan *span)
{
    GError *error = g_steal_pointer(&machine->error);
    if (span != NULL)
        *span = machine->error_span;
    rs_machine_resume(machine);
    return error;
}

static bool check_total(RsMachine *machine, size_t used, size_t more)
{
    if (G_LIKELY(used <= machine->memory_limit && more <= machine->memory_limit - used))
        return true;
    rs_fail(machine, RS_EVAL_ERROR_LIMIT, _("the program has reached the memory limit of %zu MiB"),
            machine->memory_limit >> 20);
    return false;
}

bool rs_check_memory(RsMachine *machine, size_t bytes)
{
    size_t other = machine->other_memory ? machine->other_memory(machine->other_memory_data) : 0;
    return check_total(machine, rs_heap_size(machine->heap) + other, bytes);
}

bool rs_machine_attend(RsMachine *machine)
{
    machine->fuel = POLLS_BETWEEN_MEMORY_CHECKS;
    bool interrupted = atomic_exchange(&machine->interrupted, false);
    if (machine->host.poll != NULL ? !machine->host.poll(machine->host.data) : interrupted) {
        if (machine->unwind == RS_UNWIND_NONE)
            rs_unwind(machine, RS_UNWIND_STOP, RS_NONE);
        return false;
    }
    return rs_check_memory(machine, 0);
}

bool rs_check_margin(RsMachine *machine, RsSpan span, size_t bytes)
{
    return bytes <= machine->stack.margin ||
           rs_fail_at(machine, span, RS_EVAL_ERROR_LIMIT,
                      _("this is too deep or too long for the stack of the thread that runs it"));
}

/* Recursion cannot fill the value stack without using much of C's. */
bool rs_machine_overflow(RsMachine *machine)
{
    uintptr_t here = (uintptr_t)__builtin_frame_address(0);
    if (here > machine->stack_floor && machine->stack.top - here < SHALLOW_STACK)
        return rs_fail(machine, RS_EVAL_ERROR_LIMIT,
                       _("this passes the limit of %d values in one call"), VALUE_STACK_SLOTS);
    rs_fail(machine, RS_EVAL_ERROR_LIMIT,
            _("calls or rule firings are nested past the recursion limit; "
              "is there a recursion with no way out?"));
    return false;
}

bool rs_safepoint(RsMachine *machine)
{
    rs_heap_safepoint(machine->heap);
    return check_total(machine, ((const RsHeapPace *)machine->heap)->bytes, 0) && rs_poll(machine);
}

void rs_machine_write(RsMachine *machine, RsStream stream, const char *text, gssize length)
{
    size_t size = length < 0 ? strlen(text) : (size_t)length;
    if (machine->transcript != NULL && stream == RS_STREAM_OUTPUT)
        g_string_append_len(machine->transcript, text, (gssize)size);
    if (machine->host.write != NULL && size > 0)
        machine->host.write(machine->host.data, stream, text, size);
}

void rs_machine_report(RsMachine *machine, RsSpan span, const char *message, bool warning)
{
    if (machine->host.report != NULL) {
        machine->host.report(machine->host.data, span, message, warning);
        return;
    }
    rs_machine_write(machine, RS_STREAM_ERROR, message, -1);
    rs_machine_write(machine, RS_STREAM_ERROR, "\n", 1);
}

char *rs_machine_read_line(RsMachine *machine)
{
    if (machine->host.read_line == NULL)
        return NULL;
    char *line = machine->host.read_line(machine->host.data);
    if (line != NULL && machine->transcript != NULL)
        g_string_append_printf(machine->transcript, "%s\n", line);
    if (line == NULL && machine->unwind == RS_UNWIND_NONE)
        rs_poll(machine);
    return line;
}

double rs_machine_clock(RsMachine *machine)
{
    if (machine->host.clock != NULL)
        return machine->host.clock(machine->host.data);
    return (double)g_get_real_time() / G_USEC_PER_SEC;
}

GRand *rs_machine_random(RsMachine *machine)
{
    const RsHost *host = &machine->host;
    if (machine->random == NULL)
        machine->random = g_rand_new_with_seed(host->seed != NULL ? host->seed(host->data) : 0);
    return machine->random;
}

GBytes *rs_machine_effect(RsMachine *machine, const RsEffect *effect, GError **error)
{
    if (machine->host.effect != NULL)
        return machine->host.effect(machine->host.data, machine, effect, error);
    return rs_effect_perform(machine, effect, error);
}
