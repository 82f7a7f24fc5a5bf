/* The host is everything outside the engine. A program reaches it only through this table, so a
 * host that records the answers can replay the run without repeating a side effect. */
#pragma once

#include "term/span.h"

#include <glib.h>
#include <stdbool.h>

typedef struct RsMachine RsMachine;

typedef enum {
    RS_STREAM_OUTPUT,
    RS_STREAM_ERROR,
} RsStream;

typedef enum {
    RS_GATE_FORM,   /* before a top-level form */
    RS_GATE_FIRING, /* before a rule fires */
} RsGate;

typedef enum {
    RS_EFFECT_READ_FILE,   /* answers with the file's bytes */
    RS_EFFECT_WRITE_FILE,  /* replaces the file's content with the argument */
    RS_EFFECT_APPEND_FILE, /* adds the argument to its end */
    RS_EFFECT_REMOVE_FILE,
    RS_EFFECT_RENAME_FILE, /* the argument is the new name */
    RS_EFFECT_COMMAND,     /* answers with the exit status in decimal, a newline, and the output */
} RsEffectKind;

typedef struct {
    RsEffectKind kind;
    const char *subject; /* a file name, or a shell command */
    const char *argument;
} RsEffect;

/* Every function may be NULL; what happens then is in brackets. */
typedef struct {
    void *data;
    /* [the text is dropped] */
    void (*write)(void *data, RsStream stream, const char *text, size_t length);
    /* A new UTF-8 string without its line end, or NULL at the end of input. [end of input] */
    char *(*read_line)(void *data);
    /* In seconds. [the system's clock] */
    double (*clock)(void *data);
    /* Asked once, when the first random number is needed. [0] */
    uint32_t (*seed)(void *data);
    /* Stands in front of rs_effect_perform(), to record or replay its answer. [that function] */
    GBytes *(*effect)(void *data, RsMachine *machine, const RsEffect *effect, GError **error);
    /* Asked before a command, or a change to a file outside the working folder. [refused] */
    bool (*permit)(void *data, const RsEffect *effect);
    /* May block, and may run other forms meanwhile. False stops the run. [goes on] */
    bool (*gate)(void *data, RsGate gate, RsSpan span);
    /* Called now and then while code runs, and soon after rs_machine_interrupt(). May block. False
     * stops the run. [an interrupt stops it] */
    bool (*poll)(void *data);
    /* Waits for a command's output, during which others may use the engine. [g_poll()] */
    void (*await)(void *data, GPollFD *output, int timeout_ms);
    /* An error or a warning that the program goes on from. [written to the error stream] */
    void (*report)(void *data, RsSpan span, const char *message, bool warning);
} RsHost;

/* Really does it, if the permission rule allows. Effects with no answer give empty bytes. A
 * G_FILE_ERROR is a failure that a program may test for, such as a missing file. Any other, such as
 * a refusal or a full disk, is an error. If the run was stopped meanwhile, the machine is
 * unwinding. */
GBytes *rs_effect_perform(RsMachine *machine, const RsEffect *effect, GError **error);
