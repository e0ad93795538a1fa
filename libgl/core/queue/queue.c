#include "core/queue/queue.h"

void queue_init(struct queue *queue)
{
    for (unsigned i = 0; i < SCENE_COUNT; i++)
        scene_init(&queue->scenes[i], i, queue->workspaces);
    queue->recording = &queue->scenes[0];
    queue->drawing = &queue->scenes[1];
}

void queue_destroy(struct queue *queue)
{
    queue_flush(queue);
    queue_wait(queue);
    for (unsigned i = 0; i < SCENE_COUNT; i++)
        scene_destroy(&queue->scenes[i]);
    for (unsigned thread = 0; thread < pool_threads(); thread++)
        workspace_destroy(queue->workspaces[thread]);
}

void queue_wait(struct queue *queue)
{
    scene_finish(queue->drawing);
}

void queue_flush(struct queue *queue)
{
    struct scene *recorded = queue->recording;
    scene_finish_geometry(recorded);
    queue_wait(queue);
    if (!scene_is_empty(recorded))
        scene_start_tiles(recorded);
    queue->recording = queue->drawing;
    queue->drawing = recorded;
}
