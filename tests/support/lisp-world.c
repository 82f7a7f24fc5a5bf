#include "support/lisp-world.h"

World world_new(void)
{
    World world = {rs_heap_new()};
    world.unifier = rs_unifier_new(world.heap, RS_OCCURS_CHECK);
    world.machine = rs_machine_new(world.heap, world.unifier);
    world.machine->memory_limit = (size_t)128 << 20;
    world.lisp = rs_lisp_new(world.machine, NULL);
    return world;
}

void world_clear(World *world)
{
    rs_lisp_free(world->lisp);
    rs_machine_free(world->machine);
    rs_unifier_free(world->unifier);
    rs_heap_free(world->heap);
}

RsValue world_read(const World *world, const char *text)
{
    g_autoptr(RsSource) source = rs_source_new(1, "text", text);
    RsValue form = rs_lisp_read_only(world->machine, source, NULL);
    g_assert_cmphex(form, !=, RS_NONE);
    return form;
}
