#include "winsys/client.h"

#include <stdlib.h>

static THREAD_LOCAL struct client *current;

void *client_create(struct handle **list, size_t size, enum window_system system,
                    const struct context_options *options)
{
    struct client *client = calloc(1, size);
    struct context *gl = client ? context_create(options) : NULL;
    if (!gl) {
        free(client);
        return NULL;
    }
    *client = (struct client){.system = system, .options = *options, .gl = gl};
    handle_add(list, &client->handle);
    return client;
}

static void free_if_unused(struct client *client)
{
    if (client->destroyed && !client->current) {
        context_destroy(client->gl);
        free(client);
    }
}

void client_destroy(struct handle **list, struct client *client)
{
    handle_remove(list, &client->handle);
    client->destroyed = true;
    free_if_unused(client);
}

void *client_current(enum window_system system)
{
    return current && current->system == system ? current : NULL;
}

void client_flush(void)
{
    if (current)
        context_flush(current->gl);
}

void client_prepare_binding(bool keeps_drawable)
{
    if (current && context_flushes_at_release(current->gl))
        context_flush(current->gl);
    if (current && !keeps_drawable)
        drawable_wait_until_shown(current->draw);
}

void client_finish(const struct client *client)
{
    context_finish(client->gl);
    if (client->draw)
        drawable_finish(client->draw);
}

void client_reload_front(const struct client *client)
{
    context_finish(client->gl);
    if (client->draw && client->draw->class->reload_front)
        client->draw->class->reload_front(client->draw);
    if (client->read != client->draw && client->read->class->reload_front)
        client->read->class->reload_front(client->read);
}

bool client_current_elsewhere(const struct client *client)
{
    return client->current && client != current;
}

bool client_drawable_bound_elsewhere(const struct drawable *drawable)
{
    unsigned here = current ? (current->draw == drawable) + (current->read == drawable) : 0;
    return drawable->bindings > here;
}

static pthread_key_t exit_key;
static bool exit_key_exists;

static void release_at_thread_exit(void *value UNUSED)
{
    WINSYS_LOCK_SCOPE();
    client_bind(NULL, NULL, NULL);
}

/* A thread that ends with a current context would keep it from all others, and from being freed. */
static void watch_thread_exit(void)
{
    if (!exit_key_exists)
        exit_key_exists = pthread_key_create(&exit_key, release_at_thread_exit) == 0;
    if (exit_key_exists)
        pthread_setspecific(exit_key, current);
}

static struct surface *begin_binding(struct drawable *drawable)
{
    if (!drawable)
        return NULL;
    drawable_retain(drawable)->bindings++;
    return &drawable->surface;
}

static void end_binding(struct drawable *drawable)
{
    if (drawable)
        drawable->bindings--;
    drawable_release(drawable);
}

void client_bind(struct client *client, struct drawable *draw, struct drawable *read)
{
    struct client *previous = current;
    context_bind(client ? client->gl : NULL, begin_binding(draw), begin_binding(read));

    if (previous) {
        /* So only the current drawable can have frames on their way, and glFinish need look at no other. */
        if (previous->draw != draw)
            drawable_wait_until_shown(previous->draw);
        end_binding(previous->draw);
        end_binding(previous->read);
        previous->draw = previous->read = NULL;
        previous->current = false;
    }
    if (client) {
        client->draw = draw;
        client->read = read;
        client->current = true;
    }
    current = client;
    watch_thread_exit();
    if (previous)
        free_if_unused(previous);
}

void client_release(enum window_system system)
{
    if (client_current(system))
        client_bind(NULL, NULL, NULL);
}
