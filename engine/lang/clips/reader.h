/* The reader turns CLIPS text into a tree of tokens. It gives them no meaning. */
#pragma once

#include "lang/clips/clips.h"
#include "lang/clips/scanner.h"

/* A token, or with RS_CLIPS_OPEN a list, whose span is that of the whole. */
typedef struct RsClipsForm {
    RsClipsToken token;
    uint32_t n;
    struct RsClipsForm *items;
} RsClipsForm;

void rs_clips_form_clear(RsClipsForm *form);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RsClipsForm, rs_clips_form_clear)

RsClipsScanner rs_clips_scanner(const RsClips *clips, const RsSource *source, uint32_t offset);

/* Reads the next form, which at the end of the text is RS_CLIPS_END. One that the text ends inside
 * is marked `unclosed`. Its values last until the caller's next safepoint. False when unwinding. */
bool rs_clips_read(RsMachine *machine, RsClipsScanner *scanner, RsClipsForm *form);
/* The first form of a string that a program made. Every part of it gets the machine's span. */
bool rs_clips_read_string(RsMachine *machine, const char *text, RsClipsForm *form);
/* Fails if the form is unclosed. */
bool rs_clips_check_closed(RsMachine *machine, const RsClipsForm *form);

static inline bool rs_clips_is_list(const RsClipsForm *form)
{
    return form->token.kind == RS_CLIPS_OPEN;
}

static inline bool rs_clips_is_constant(const RsClipsForm *form, RsKind kind)
{
    return form->token.kind == RS_CLIPS_CONSTANT && rs_kind(form->token.value) == kind;
}

static inline bool rs_clips_is_variable(const RsClipsForm *form)
{
    return form->token.kind == RS_CLIPS_VARIABLE || form->token.kind == RS_CLIPS_MULTI_VARIABLE;
}

static inline bool rs_clips_is_segment(const RsClipsForm *form)
{
    return form->token.kind == RS_CLIPS_MULTI_VARIABLE ||
           form->token.kind == RS_CLIPS_MULTI_WILDCARD;
}

/* Whether it is this symbol. */
bool rs_clips_is_word(const RsClipsForm *form, const char *word);
/* Whether it is this variable, as ?NONE is "NONE". */
bool rs_clips_is_marker(const RsClipsForm *form, const char *name);
/* The symbol that begins a list; else NULL. */
const char *rs_clips_head(const RsClipsForm *form);
bool rs_clips_head_is(const RsClipsForm *form, const char *word);

/* Appends forms on one line, without comments. */
void rs_clips_print_forms(GString *out, const RsClipsForm *forms, size_t n);

/* Fails with a syntax error at the form. For callers that give a pointer or a truth value. */
void *rs_clips_reject(RsClips *clips, const RsClipsForm *form, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
