/* A device's two scenes: one is recorded while the tiles of the other are drawn. */
#pragma once

#include "core/queue/scene.h"

struct queue {
    struct scene *recording, *drawing;
    struct workspace *workspaces[MAX_THREADS];
    struct scene scenes[SCENE_COUNT];
};

/* For a zeroed queue. */
void queue_init(struct queue *queue);
void queue_destroy(struct queue *queue);

/* Starts the recorded scene's tiles, and begins a new scene. */
void queue_flush(struct queue *queue);
/* Waits for the scene that was flushed last. */
void queue_wait(struct queue *queue);
