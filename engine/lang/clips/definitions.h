/* Defining constructs. Whatever gives false here has left the machine unwinding. */
#pragma once

#include "lang/clips/compile.h"

/* True also for the constructs that are not supported. */
bool rs_clips_is_construct_name(const char *name);
bool rs_clips_is_construct(const RsClipsForm *form);

/* `text` is the form as it was written. */
bool rs_clips_define(RsClips *clips, const RsClipsForm *form, const char *text);
/* Removes a construct unless it is in use, and says whether it did. It may leave an error. */
bool rs_clips_undefine(RsClips *clips, RsClipsConstruct *construct);

/* A construct's form, with its name and comment already read. */
typedef struct {
    const RsClipsForm *form;
    const char *text;
    RsValue name;
    const RsClipsForm *items;
    uint32_t n;
} RsClipsDefinition;

/* A new construct, not yet listed, that has the definition's name and text. */
void *rs_clips_begin_definition(RsClips *clips, const RsClipsDefinition *definition,
                                RsClipsConstructKind kind, size_t size);
/* Code that names a global or a deffunction must find its new definition, so the construct stays
 * the same. It is off its module's list until the caller adds it again. */
void *rs_clips_reopen_definition(RsClips *clips, const RsClipsDefinition *definition,
                                 RsClipsConstructKind kind, size_t size);
/* Lists it, unless its syntax was only being checked. */
void rs_clips_end_definition(const RsClips *clips, RsClipsConstruct *construct);
/* Makes the module of that name current. */
bool rs_clips_enter_module(RsClips *clips, const RsClipsForm *where, RsValue name);
/* Fails if a module would then see two constructs of this name. */
bool rs_clips_check_unambiguous(RsClips *clips, const RsClipsForm *where, RsClipsConstructKind kind,
                                RsValue name);
/* Fails if the symbol cannot name a relation. */
bool rs_clips_check_relation_name(RsClips *clips, const RsClipsForm *name);

bool rs_clips_define_facts(RsClips *clips, const RsClipsDefinition *definition);
bool rs_clips_define_function(RsClips *clips, const RsClipsDefinition *definition);
bool rs_clips_define_globals(RsClips *clips, const RsClipsForm *form);
bool rs_clips_define_template(RsClips *clips, const RsClipsDefinition *definition);
bool rs_clips_define_module(RsClips *clips, const RsClipsDefinition *definition);
bool rs_clips_define_rule(RsClips *clips, const RsClipsDefinition *definition);

/* Keeps a function for as long as the program. */
static inline const RsFunction *rs_clips_pin_function(RsClips *clips, const RsFunction *function)
{
    return rs_function(rs_heap_pin(clips->heap, rs_value(function)));
}

/* Makes MAIN, and whatever else an empty program has. */
void rs_clips_begin_program(RsClips *clips);
