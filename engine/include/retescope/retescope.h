/* libretescope: a Rete engine with full unification, for rules in Joshua or CLIPS.
 *
 *     cc program.c $(pkg-config --cflags --libs retescope)
 *
 * Everything declared here keeps working in every later release.
 *
 * A runtime holds all its own state, so several may run at once on different threads. Use each from
 * one thread at a time. All text is UTF-8. The library copies the text it is given, and owns the
 * text it gives back. A function that returns false has failed, and rs_runtime_error() says why. */
#ifndef RETESCOPE_H
#define RETESCOPE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define RS_PUBLIC __attribute__((visibility("default")))

/* The release of the library in use, such as "0.1.0". */
RS_PUBLIC const char *rs_version(void);

/* A program: its rules, facts and functions. */
typedef struct RsRuntime RsRuntime;

/* `language` is "joshua" or "clips". Returns NULL for any other. */
RS_PUBLIC RsRuntime *rs_runtime_new(const char *language);
/* Takes NULL. Not to be called from one of the runtime's own callbacks. */
RS_PUBLIC void rs_runtime_free(RsRuntime *runtime);

/* These evaluate the forms of a file or a text in order, and stop at the first that fails. The
 * forms before it stay done, and the runtime remains usable. Nothing is reset or run unasked. */
RS_PUBLIC bool rs_runtime_load(RsRuntime *runtime, const char *path);
RS_PUBLIC bool rs_runtime_evaluate(RsRuntime *runtime, const char *text);

/* Adds one fact, written as the language writes it: "[parent ann bob]" or "(parent ann bob)". The
 * text is code, so escape any strings that you put in it. Joshua's rules fire before this returns.
 * CLIPS's wait for rs_runtime_evaluate(runtime, "(run)"). */
RS_PUBLIC bool rs_runtime_tell(RsRuntime *runtime, const char *fact);

/* After a success, the value of the last form, as the language prints it. After a failure, the
 * message; if the fault lies in a file or an evaluated text, it is "file:line:column: message",
 * then the line and a caret. Each is "" otherwise, and is valid until the next call that can fail.
 */
RS_PUBLIC const char *rs_runtime_result(const RsRuntime *runtime);
RS_PUBLIC const char *rs_runtime_error(const RsRuntime *runtime);

/* Makes the running call fail soon, whatever loop it is in. Unlike the other functions, this may
 * be called from any thread, or a signal handler. */
RS_PUBLIC void rs_runtime_interrupt(RsRuntime *runtime);

/* Receives what the program prints, which is otherwise dropped. `text` is not NUL-terminated. */
typedef void (*RsOutputFunc)(const char *text, size_t length, void *data);
RS_PUBLIC void rs_runtime_set_output(RsRuntime *runtime, RsOutputFunc output, void *data);

/* Lets the program start commands, and change files outside the working folder. It may not until
 * this is called. */
RS_PUBLIC void rs_runtime_allow_system(RsRuntime *runtime, bool allowed);

/* The values that a callback is given. They, and their texts, are valid until it returns. */
typedef struct RsArgs RsArgs;
typedef void (*RsArgsFunc)(RsArgs *args, void *data);

/* Calls `found` for each true fact that unifies with a pattern such as "[parent ?who bob]", oldest
 * first. Its values are those of the pattern's named variables, in order of first occurrence. */
RS_PUBLIC bool rs_runtime_query(RsRuntime *runtime, const char *pattern, RsArgsFunc found,
                                void *data);

/* Adds a function for the code that is loaded afterwards to call. A `max_args` of -1 is no limit.
 * It returns false, which is NIL in Joshua, unless it calls one of rs_args_return_...().
 *
 * While any callback runs, the calls above that can fail do fail: the runtime is busy. */
RS_PUBLIC bool rs_runtime_define(RsRuntime *runtime, const char *name, int min_args, int max_args,
                                 RsArgsFunc function, void *data);

typedef enum {
    RS_ARG_OTHER = 0, /* a list, a fact, an unbound variable, or an index past the last */
    RS_ARG_INTEGER = 1,
    RS_ARG_REAL = 2,
    RS_ARG_SYMBOL = 3,
    RS_ARG_STRING = 4,
} RsArgType;

RS_PUBLIC size_t rs_args_count(const RsArgs *args);
/* Indexes count from 0. */
RS_PUBLIC RsArgType rs_args_type(const RsArgs *args, size_t index);
/* 0 unless the value is an integer. */
RS_PUBLIC int64_t rs_args_integer(const RsArgs *args, size_t index);
/* 0 unless the value is a number. */
RS_PUBLIC double rs_args_real(const RsArgs *args, size_t index);
/* Any value as it prints, a string without its quotes. Joshua's symbols are in upper case. */
RS_PUBLIC const char *rs_args_text(RsArgs *args, size_t index);

RS_PUBLIC void rs_args_return_boolean(RsArgs *args, bool truth);
RS_PUBLIC void rs_args_return_integer(RsArgs *args, int64_t integer);
RS_PUBLIC void rs_args_return_real(RsArgs *args, double real);
RS_PUBLIC void rs_args_return_string(RsArgs *args, const char *text);
/* The name is taken as it is: write Joshua's in upper case. */
RS_PUBLIC void rs_args_return_symbol(RsArgs *args, const char *name);
/* Makes the function's call an error in the program, or ends a query with that error. */
RS_PUBLIC void rs_args_fail(RsArgs *args, const char *message);

#ifdef __cplusplus
}
#endif

#endif
