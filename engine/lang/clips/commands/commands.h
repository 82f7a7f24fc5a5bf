/* The commands, and how they read their arguments. An `index` counts from 0. */
#pragma once

#include "lang/clips/constructs.h"

/* Each table ends with a row that has no name. */
extern const RsBuiltin rs_clips_agenda_commands[];
extern const RsBuiltin rs_clips_dependency_commands[];
extern const RsBuiltin rs_clips_dribble_commands[];
extern const RsBuiltin rs_clips_fact_commands[];
extern const RsBuiltin rs_clips_fact_file_commands[];
extern const RsBuiltin rs_clips_focus_commands[];
extern const RsBuiltin rs_clips_listing_commands[];
extern const RsBuiltin rs_clips_loading_commands[];
extern const RsBuiltin rs_clips_match_commands[];
extern const RsBuiltin rs_clips_name_commands[];
extern const RsBuiltin rs_clips_pretty_commands[];
extern const RsBuiltin rs_clips_program_commands[];
extern const RsBuiltin rs_clips_removing_commands[];
extern const RsBuiltin rs_clips_run_commands[];
extern const RsBuiltin rs_clips_string_commands[];
extern const RsBuiltin rs_clips_watch_commands[];

/* The text of a symbol or string. NULL when unwinding. */
const char *rs_clips_text_argument(RsMachine *machine, const RsBuiltin *command,
                                   const RsValue *args, size_t index);
/* NULL after a warning, or when unwinding. */
void *rs_clips_construct_argument(RsMachine *machine, const RsBuiltin *command, const RsValue *args,
                                  size_t index, RsClipsConstructKind kind);
/* A new array of the modules that an optional first argument names: the current one if there is
 * none, and all for `*`, which sets `*all`. NULL after a warning, or when unwinding. */
GPtrArray *rs_clips_modules_argument(RsMachine *machine, const RsBuiltin *command,
                                     const RsValue *args, size_t n, bool *all);

/* The index of a symbol among names that end with NULL; else -1. */
int rs_clips_choice(const char *const *names, RsValue symbol);

/* What a command gives when one of those gave NULL. */
static inline RsValue rs_clips_give_up(const RsMachine *machine)
{
    return machine->unwind == RS_UNWIND_NONE ? RS_VOID : RS_NONE;
}

/* Gives the command's value. `is_loud` is the command's variant. */
typedef RsValue (*RsClipsLoader)(RsClips *clips, const RsSource *source, bool is_loud);
/* Reads the file that the first argument names, and hands it to the loader. */
RsValue rs_clips_with_file(RsMachine *machine, const RsBuiltin *command, const RsValue *args,
                           RsClipsLoader loader);
/* Reports that a file cannot be opened, and gives the false value; or RS_NONE if unwinding. */
RsValue rs_clips_unable_to_open(RsClips *clips, const RsBuiltin *command, const char *name);

/* Adds new strings, one for each item of the module. */
typedef void (*RsClipsLister)(RsClips *clips, const RsBuiltin *command, const RsClipsModule *module,
                              GPtrArray *lines);
/* Prints the lines of the modules that an optional argument names, and then their total unless
 * `noun` is NULL. Gives the command's value. */
RsValue rs_clips_list_by_module(RsMachine *machine, const RsBuiltin *command, const RsValue *args,
                                size_t n, RsClipsLister lister, const char *noun);

/* "For a total of 2 facts.", or nothing for none. */
void rs_clips_print_total(RsClips *clips, size_t count, const char *noun);

/* These give false when unwinding. A negative limit is none. */
bool rs_clips_reset(RsClips *clips);
bool rs_clips_run(RsClips *clips, int64_t limit);
bool rs_clips_refresh_saliences(RsClips *clips, const GPtrArray *modules);

void rs_clips_clear_focus(RsClips *clips);
/* A change of focus also changes the current module. */
void rs_clips_follow_focus(RsClips *clips);
