#include "api/formats/image_tasks.h"

#include "format/conversion.h"

void run_on_rows(struct device *device, int width, int height, struct task task)
{
    task.count = height;
    task.grain = rows_per_call(width, height);
    device_run_task(device, &task);
}

struct image_pair {
    struct image from, to;
    bool resolves, srgb;
};

static void move_rows(void *data, size_t first, size_t end)
{
    const struct image_pair *pair = data;
    const struct image from = image_window(&pair->from, 0, (int)first, pair->to.width, (int)(end - first));
    const struct image to = image_window(&pair->to, 0, (int)first, pair->to.width, (int)(end - first));
    if (pair->resolves)
        image_resolve(&from, &to, pair->srgb);
    else
        image_copy(&from, &to);
}

static void move_in_turn(struct device *device, const struct image_pair *pair)
{
    run_on_rows(device, pair->to.width, pair->to.height,
                (struct task){.run = move_rows,
                              .data = pair,
                              .data_size = sizeof(*pair),
                              .reads = {image_resource(&pair->from)},
                              .writes = {image_resource(&pair->to)}});
}

void image_copy_in_turn(struct device *device, const struct image *from, const struct image *to)
{
    move_in_turn(device, &(struct image_pair){.from = *from, .to = *to});
}

void image_resolve_in_turn(struct device *device, const struct image *from, const struct image *to, bool srgb)
{
    move_in_turn(device, &(struct image_pair){*from, *to, true, srgb});
}
