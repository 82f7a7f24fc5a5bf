/* What a language's front end gives to whoever runs programs. */
#pragma once

#include "eval/function.h"
#include "lang/diagnostic.h"

typedef struct RsEngine RsEngine;

typedef struct {
    bool clips_6_30;
    const char *encoding; /* of files that the program loads; NULL to detect it */
} RsLanguageOptions;

/* How far a source has been read. */
typedef struct {
    const RsSource *source;
    uint32_t offset;
} RsReadCursor;

/* A top-level form that has been read and not yet evaluated. */
typedef struct {
    RsSpan span;
    bool is_definition; /* opening a program runs the leading definitions */
    void *syntax;       /* the front end's own */
} RsForm;

typedef enum {
    RS_READ_FORM,
    RS_READ_END,
    RS_READ_ERROR, /* the machine is unwinding; the cursor has moved on */
} RsReadResult;

/* `self` is what `create` gave. Failures are left in the engine's machine, as an unwinding. */
typedef struct {
    const char *name;
    bool goes_on_after_error; /* a form that fails is reported, and the next one is read */

    /* Sets the machine's front_end, true_value and false_value. Borrows engine and sources, and is
     * destroyed before them. */
    void *(*create)(RsEngine *engine, RsSources *sources, const RsLanguageOptions *options);
    void (*destroy)(void *self);

    /* The caller passes the gate between these two, where other forms may be read and run. It
     * releases every form that was read, evaluated or not. */
    RsReadResult (*read)(void *self, RsReadCursor *cursor, RsForm *form);
    RsValue (*evaluate)(void *self, const RsForm *form);
    void (*release)(void *self, RsForm *form);
    /* After the last form of the last file. False when unwinding. May be NULL. */
    bool (*finish)(void *self);

    /* Appends the errors that can be found without running anything. It makes the text's
     * definitions, so it is called on an engine of its own, once for each file in order. */
    void (*check)(void *self, const RsSource *source, GArray *diagnostics);
    /* The whole text as one fact or pattern: a stored term in the shape that the engine's facts
     * have, or RS_NONE when unwinding. In a vector, a list of one variable is a segment, which
     * stands for any run of items. */
    RsValue (*parse_term)(void *self, const RsSource *source, RsVariables *variables);
    /* Appends a value as the language's console shows it. */
    void (*print)(void *self, RsValue value, GString *out);
    /* Adds a function, named as the user writes it. The row is borrowed. */
    void (*define)(void *self, const RsBuiltin *builtin);
} RsLanguage;

extern const RsLanguage rs_joshua_language;
extern const RsLanguage rs_clips_language;

/* "joshua" or "clips", in any case; else NULL. */
const RsLanguage *rs_language_named(const char *name);
/* By the extension of the file's name, else by its content. Never NULL. */
const RsLanguage *rs_language_detect(const char *file_name, const char *text);
