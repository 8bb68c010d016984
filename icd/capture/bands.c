/* Has the engine copy or convert each band into one small buffer. */
#include "icd/capture/bands.h"

#include "src/executor/engine.h"

#include <errno.h>
#include <sched.h>
#include <stdatomic.h>

/* A band is still in the second-level cache when its consumer reads it. */
#define BAND_B (128 << 10)

/* Hashing a band takes half as long as fetching it, so more threads would only wait for their turns. */
#define QUICK_THREAD_COUNT 3

struct operation rows_conversion(const struct image_plane *plane, uint32_t level, int32_t z, uint32_t first_row,
                                 uint32_t row_count, const struct format *format, struct surface dst)
{
    VkExtent3D extent_px = plane_extent_px(plane, level);
    int32_t right = (int32_t)extent_px.width, top = (int32_t)first_row, rows = (int32_t)row_count;
    struct blit blit = {
        {layout_surface(&plane->layout, plane->binding.bytes, level),
         format_without_srgb(plane->format),
         {extent_px.width, extent_px.height, z + 1},
         {{0, top, z}, {right, top + rows, z + 1}}},
        {dst, format, {extent_px.width, row_count, 1}, {{0, 0, 0}, {right, rows, 1}}},
        FILTER_NEAREST,
    };
    return (struct operation){OPERATION_BLIT, .blit = blit};
}

static struct operation band_operation(const struct band_request *request, const struct band *band, struct surface dst)
{
    const struct image_plane *plane = request->plane;
    if (request->format) {
        debug_assert(!request->slice);
        return rows_conversion(plane, request->level, 0, band->first_row, band->row_count, request->format, dst);
    }
    struct surface src = layout_surface(&plane->layout, plane->binding.bytes, request->level);
    return (struct operation){OPERATION_COPY,
                              .copy = {{src, 0, band->first_row, request->slice},
                                       {dst},
                                       {plane->layout.levels[request->level].width_el, band->row_count, 1}}};
}

struct reading {
    struct engine *engine;
    const struct band_request *request;
    band_consumer *consume;
    void *context;
    uint32_t element_B, height, band_rows;
    size_t pitch_B;
    atomic_uint taken_rows, consumed_rows;
    int failure; /* belongs to the thread whose turn it is */
};

/* Threads fetch bands side by side, and consume them in turn. One that gets no buffer leaves the work to the others. */
static void read_share(void *context)
{
    struct reading *reading = context;
    uint32_t band_rows = reading->band_rows, row;
    bool has_padding = reading->request->row_alignment_B > 1;
    uint8_t *bytes = has_padding ? calloc(band_rows, reading->pitch_B) : malloc(band_rows * reading->pitch_B);
    struct surface buffer = surface_linear(bytes, reading->element_B, reading->pitch_B, reading->pitch_B * band_rows);
    while (bytes && (row = atomic_fetch_add(&reading->taken_rows, band_rows)) < reading->height) {
        struct band band = {bytes, reading->pitch_B, row, MIN(band_rows, reading->height - row)};
        struct operation operation = band_operation(reading->request, &band, buffer);
        bool fetched = engine_run(reading->engine, &operation, 1);
        /* A turn comes far sooner than a sleeping thread wakes. */
        while (reading->consumed_rows != row)
            sched_yield();
        if (!reading->failure)
            reading->failure = fetched ? reading->consume(reading->context, &band) : ENOMEM;
        reading->consumed_rows += band.row_count;
    }
    free(bytes);
}

int bands_read(struct engine *engine, const struct band_request *request, band_consumer *consume, void *context)
{
    const struct image_plane *plane = request->plane;
    const struct level_layout *level = &plane->layout.levels[request->level];
    uint32_t element_B = (request->format ?: plane->format)->element_B;
    uint64_t width = request->format ? plane_extent_px(plane, request->level).width : level->width_el;
    uint32_t height = request->format ? plane_extent_px(plane, request->level).height : level->height_el;
    size_t pitch_B = align_up(width * element_B, request->row_alignment_B);

    /* A power of two, so that bands and rows of tiles share their edges. */
    uint32_t band_rows = 1;
    while (band_rows < height && 2 * pitch_B * band_rows <= MIN(request->most_B ?: BAND_B, BAND_B))
        band_rows *= 2;

    struct reading reading = {engine, request, consume, context, element_B, height, band_rows, pitch_B};
    engine_share(engine, pitch_B * height, request->is_quick ? QUICK_THREAD_COUNT : 1, read_share, &reading);
    return reading.consumed_rows == height ? reading.failure : ENOMEM;
}
