#include "api/commands/pixel/transfer.h"

#include "core/space/depth.h"

static void adjust_colors(const void *data, float (*rgba)[4], size_t count)
{
    const struct pixel_transfer *transfer = data;

    for (unsigned c = 0; c < 4; c++) {
        const struct pixel_table *table = &transfer->maps[PIXEL_MAP_R_TO_R + c];
        for (size_t i = 0; i < count; i++) {
            float value = rgba[i][c] * transfer->modes.scale[c] + transfer->modes.bias[c];
            if (transfer->modes.map_color)
                value = table->values[(int)(CLAMP(value, 0.0f, 1.0f) * (table->size - 1) + 0.5f)];
            rgba[i][c] = value;
        }
    }
}

bool transfer_changes_color(const struct pixel_transfer *transfer)
{
    for (unsigned c = 0; transfer && c < 4; c++) {
        if (transfer->modes.map_color || transfer->modes.scale[c] != 1 || transfer->modes.bias[c] != 0)
            return true;
    }
    return false;
}

void transfer_add_to_conversion(const struct pixel_transfer *transfer, struct conversion *conversion)
{
    conversion->adjust = transfer_changes_color(transfer) ? adjust_colors : NULL;
    conversion->adjust_data = transfer;
}

bool transfer_changes_depth(const struct pixel_transfer *transfer)
{
    return transfer && (transfer->modes.depth_scale != 1 || transfer->modes.depth_bias != 0);
}

void transfer_depths(const struct pixel_transfer *transfer, double *depths, size_t count)
{
    if (!transfer_changes_depth(transfer))
        return;
    for (size_t i = 0; i < count; i++) {
        double depth = depths[i] * transfer->modes.depth_scale + transfer->modes.depth_bias;
        depths[i] = CLAMP(depth, 0.0, 1.0);
    }
}

static uint32_t shift_and_offset(const struct pixel_modes *modes, uint32_t index)
{
    int shift = CLAMP(modes->index_shift, -32, 32);
    uint64_t wide = index;
    return (uint32_t)(shift < 0 ? wide >> -shift : wide << shift) + (uint32_t)modes->index_offset;
}

/* The sizes of tables that indices look into are powers of two. */
static float look_up(const struct pixel_table *table, uint32_t index)
{
    return table->values[index & (table->size - 1)];
}

bool transfer_changes_stencil(const struct pixel_transfer *transfer)
{
    return transfer &&
           (transfer->modes.index_shift || transfer->modes.index_offset || transfer->modes.map_stencil);
}

void transfer_stencils(const struct pixel_transfer *transfer, uint32_t *indices, size_t count)
{
    for (size_t i = 0; transfer && i < count; i++) {
        indices[i] = shift_and_offset(&transfer->modes, indices[i]);
        if (transfer->modes.map_stencil)
            indices[i] = index_from_number(look_up(&transfer->maps[PIXEL_MAP_S_TO_S], indices[i]));
    }
}

void transfer_indices_to_rgba(const struct pixel_transfer *transfer, const uint32_t *indices,
                              float (*rgba)[4], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t index = shift_and_offset(&transfer->modes, indices[i]);
        for (unsigned c = 0; c < 4; c++)
            rgba[i][c] = look_up(&transfer->maps[PIXEL_MAP_I_TO_R + c], index);
    }
}

struct picture_transfer {
    const struct pixel_transfer *transfer;
    const struct picture *from, *to;
    size_t width;
    struct conversion conversion;
};

static void copy_depths(const struct picture_transfer *job, const uint32_t *from, uint32_t *to)
{
    enum format from_format = job->from->image.format, to_format = job->to->image.format;
    if (from_format == to_format && !transfer_changes_depth(job->transfer)) {
        memcpy(to, from, job->width * sizeof(*to));
        return;
    }
    for (size_t x = 0; x < job->width; x++) {
        double depth = depth_from_word(from_format, from[x]);
        transfer_depths(job->transfer, &depth, 1);
        to[x] = depth_to_word(to_format, depth);
    }
}

static void copy_stencils(const struct picture_transfer *job, const uint8_t *from, uint8_t *to)
{
    if (!transfer_changes_stencil(job->transfer)) {
        memcpy(to, from, job->width);
        return;
    }
    for (size_t x = 0; x < job->width; x++) {
        uint32_t index = from[x];
        transfer_stencils(job->transfer, &index, 1);
        to[x] = index;
    }
}

static void transfer_rows(void *data, size_t first, size_t end)
{
    const struct picture_transfer *job = data;
    const struct picture *from = job->from, *to = job->to;

    for (size_t y = first; y < end; y++) {
        if (from->stencil.pixels && to->stencil.pixels)
            copy_stencils(job, image_pixel(&from->stencil, 0, y, 0), image_pixel(&to->stencil, 0, y, 0));
        if (!from->image.pixels || !to->image.pixels)
            continue;
        const void *source = image_pixel(&from->image, 0, y, 0);
        void *destination = image_pixel(&to->image, 0, y, 0);
        if (format_is_depth(to->image.format))
            copy_depths(job, source, destination);
        else
            conversion_run(&job->conversion, source, destination, job->width);
    }
}

void transfer_picture(const struct pixel_transfer *transfer, const struct picture *from,
                      const struct picture *to, int width, int height)
{
    struct picture_transfer job = {transfer, from, to, width,
                                   .conversion = {
                                       .from = picture_layout(from),
                                       .swizzle = format_readback_swizzle[from->base],
                                       .to = picture_layout(to),
                                   }};
    transfer_add_to_conversion(transfer, &job.conversion);
    if (from->image.pixels && to->image.pixels)
        conversion_prepare(&job.conversion);
    for_each_row(width, height, transfer_rows, &job);
}
