#include "api/objects/program.h"

void program_object_use(struct program_object *object)
{
    object_retain(&object->object);
    atomic_fetch_add(&object->uses, 1);
}

static void end_use(struct name_table *names, struct program_object *object)
{
    if (atomic_fetch_sub(&object->uses, 1) != 1)
        return;
    if (object->object.type == GL_PROGRAM) {
        struct program *program = CONTAINER_OF(object, struct program, base);
        while (program->shader_count)
            program_object_drop(names, &program->shaders[--program->shader_count]->base);
    }
    object_release(names_remove(names, object->object.name));
}

void program_object_drop(struct name_table *names, struct program_object *object)
{
    end_use(names, object);
    object_release(&object->object);
}

void program_object_delete(struct name_table *names, struct program_object *object)
{
    if (!atomic_exchange(&object->delete_pending, true))
        end_use(names, object);
}

void program_assign(struct name_table *names, struct program **slot, struct program *program)
{
    if (program)
        program_object_use(&program->base);
    if (*slot)
        program_object_drop(names, &(*slot)->base);
    *slot = program;
}
