/* The Lisp alone, with no rule language, and a memory limit of 128 MiB. */
#pragma once

#include "lang/joshua/lisp/state.h"

typedef struct {
    RsHeap *heap;
    RsUnifier *unifier;
    RsMachine *machine;
    RsLisp *lisp;
} World;

World world_new(void);
void world_clear(World *world);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(World, world_clear)

/* Reads one form, which must be well written. */
RsValue world_read(const World *world, const char *text);
