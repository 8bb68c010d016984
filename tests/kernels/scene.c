/* Makes up operations that obey the contracts of src/operation.h. */
#include "tests/kernels/scene.h"

#include "tests/support/tiles.h"

#include <stdio.h>

/* Kernels use rows of such widths where they lie, and not through scratch memory. */
#define WHOLE_LINES_PX 64

static bool is_source(const struct format *format)
{
    return format_is_readable(format) && format->plane_count == 1;
}

bool is_plain_blit_format(const struct format *format)
{
    return is_source(format) && !format_is_compressed(format);
}

const struct format *nth_source_format(uint32_t index)
{
    for (size_t i = 0;; i = (i + 1) % format_count)
        if (is_source(&formats[i]) && index-- == 0)
            return &formats[i];
}

const struct format *random_plain_format(void)
{
    for (;;) {
        const struct format *format = &formats[random_below(format_count)];
        if (is_plain_blit_format(format))
            return format;
    }
}

/* Tiles have the height of Ferry's own, and several widths. The pinned hashes depend on this choice. */
static struct scene_image random_image(const struct format *format, VkExtent3D extent_px)
{
    uint32_t width_el = divide_up(extent_px.width, format->block_width_px), element_B = format->element_B;
    uint32_t height_el = divide_up(extent_px.height, format->block_height_px);
    struct extent extent = {width_el, height_el, divide_up(extent_px.depth, format->block_depth_px)};
    struct tile tile = random_below(3) ? tile_of_rows(random_between(4, 7), 3) : (struct tile){0};
    size_t size_B;
    struct surface surface = surface_around(tile, element_B, extent, &size_B);
    surface.base = guarded_noise(size_B, 1);
    if (format->numeric == NUMERIC_SFLOAT && format->channels[0].bits == 32)
        random_floats((float *)surface.base, size_B / sizeof(float));
    return (struct scene_image){surface, extent, size_B};
}

static struct blit_side whole_side(const struct scene_image *image, const struct format *format, VkExtent3D extent_px)
{
    return (struct blit_side){image->surface,
                              format,
                              extent_px,
                              {{0}, {(int32_t)extent_px.width, (int32_t)extent_px.height, (int32_t)extent_px.depth}}};
}

static void describe_blit(struct scene *scene)
{
    const struct blit *blit = &scene->operation.blit;
    const VkOffset3D *from = blit->src.corners_px, *to = blit->dst.corners_px;
    snprintf(scene->description, sizeof(scene->description),
             "%s %d..%d %d..%d %d..%d to %s %d..%d %d..%d %d..%d, filter %d, rotation %d", blit->src.format->name,
             from[0].x, from[1].x, from[0].y, from[1].y, from[0].z, from[1].z, blit->dst.format->name, to[0].x, to[1].x,
             to[0].y, to[1].y, to[0].z, to[1].z, blit->filter, blit->rotation);
}

struct scene scene_blit(const struct format *src, VkExtent3D src_px, const struct format *dst, VkExtent3D dst_px,
                        enum filter filter, enum rotation rotation)
{
    struct scene_image from = random_image(src, src_px), to = random_image(dst, dst_px);
    struct scene scene = {{OPERATION_BLIT}, from, to};
    scene.operation.blit =
        (struct blit){whole_side(&from, src, src_px), whole_side(&to, dst, dst_px), filter, rotation};
    describe_blit(&scene);
    return scene;
}

static const struct format *random_destination(const struct format *src)
{
    const struct format *plain = format_is_compressed(src) ? format_get(src->decoded) : src;
    uint32_t likeness = format_is_depth_or_stencil(src) ? 0 : random_below(3);
    while (likeness) {
        const struct format *dst = random_plain_format();
        bool is_alike = dst->numeric == plain->numeric;
        bool is_allowed = is_alike || (!format_is_integer(src) && !format_is_integer(dst));
        if (!format_is_depth_or_stencil(dst) && (likeness == 1 ? is_alike : is_allowed))
            return dst;
    }
    return plain;
}

/* A span of each image along one axis. */
struct spans {
    uint32_t src_px, dst_px;
};

static struct spans random_spans(uint32_t kind, uint32_t most_px)
{
    static const struct spans ratios[] = {{1, 1}, {2, 1}, {1, 2}, {3, 1}};
    uint32_t unit_px = random_between(1, most_px / 2);
    if (unit_px > WHOLE_LINES_PX && random_below(2))
        unit_px -= unit_px % WHOLE_LINES_PX;
    if (kind < ARRAY_SIZE(ratios))
        return (struct spans){unit_px * ratios[kind].src_px, unit_px * ratios[kind].dst_px};
    uint32_t src_px = random_below(most_px + 1);
    return (struct spans){src_px, random_between(1, most_px)};
}

static uint32_t room_for(uint32_t span_px, bool has_margins)
{
    uint32_t margins_px = has_margins ? random_below(6) : 0;
    return MAX(span_px + margins_px, 1);
}

static void place(int32_t *first_px, int32_t *second_px, uint32_t span_px, uint32_t room_px, bool may_mirror)
{
    int32_t low_px = (int32_t)random_below(room_px - span_px + 1), high_px = low_px + (int32_t)span_px;
    bool mirrors = may_mirror && random_below(3) == 0;
    *first_px = mirrors ? high_px : low_px;
    *second_px = mirrors ? low_px : high_px;
}

static VkExtent3D random_room(VkExtent3D span_px, bool has_margins)
{
    uint32_t width_px = room_for(span_px.width, has_margins), height_px = room_for(span_px.height, has_margins);
    return (VkExtent3D){width_px, height_px, room_for(span_px.depth, has_margins && span_px.depth > 1)};
}

static void place_region(struct blit_side *side, VkExtent3D span_px, bool may_mirror)
{
    VkOffset3D *corners = side->corners_px;
    place(&corners[0].x, &corners[1].x, span_px.width, side->extent_px.width, may_mirror);
    place(&corners[0].y, &corners[1].y, span_px.height, side->extent_px.height, may_mirror);
    place(&corners[0].z, &corners[1].z, span_px.depth, side->extent_px.depth, may_mirror);
}

struct scene scene_random_blit(const struct format *src)
{
    static const enum filter filters[] = {FILTER_NEAREST,
                                          FILTER_NEAREST,
                                          FILTER_LINEAR,
                                          FILTER_LINEAR,
                                          FILTER_LINEAR,
                                          FILTER_CATMULL_ROM,
                                          FILTER_B_SPLINE,
                                          FILTER_MITCHELL_NETRAVALI,
                                          FILTER_ZERO_TANGENT_CARDINAL};
    bool can_filter = !format_is_integer(src) && !format_is_depth_or_stencil(src);
    enum filter filter = can_filter ? RANDOM_ITEM(filters) : FILTER_NEAREST;
    enum rotation rotation = random_below(4) ? ROTATE_0 : random_below(4);

    uint32_t kind = random_below(7), shape = random_below(8);
    struct spans x = random_spans(kind, shape == 0 ? 2500 : shape < 3 ? 300 : 40);
    struct spans y = random_spans(random_below(4) ? kind : random_below(7), shape == 0 ? 3 : shape < 3 ? 10 : 70);
    struct spans z = shape == 7 && filter <= FILTER_LINEAR ? random_spans(kind, 4) : (struct spans){1, 1};
    bool swaps = rotation == ROTATE_90 || rotation == ROTATE_270;
    VkExtent3D src_px = {swaps ? y.src_px : x.src_px, swaps ? x.src_px : y.src_px, z.src_px};
    VkExtent3D dst_px = {x.dst_px, y.dst_px, z.dst_px};

    bool has_margins = random_below(2), may_mirror = random_below(2);
    VkExtent3D src_room_px = random_room(src_px, has_margins), dst_room_px = random_room(dst_px, has_margins);
    struct scene scene = scene_blit(src, src_room_px, random_destination(src), dst_room_px, filter, rotation);
    place_region(&scene.operation.blit.src, src_px, may_mirror);
    place_region(&scene.operation.blit.dst, dst_px, may_mirror);
    describe_blit(&scene);
    return scene;
}

static struct window random_corner(const struct scene_image *image, uint32_t margin_el)
{
    uint32_t x_el = random_below(margin_el + 1);
    return (struct window){image->surface, x_el, random_below(margin_el + 1), 0};
}

struct scene scene_random_resolve(const struct format *format)
{
    format = format_stand_in(format);
    struct resolve resolve = {.format = format};
    resolve.width_el = random_between(1, 300);
    resolve.height_el = random_between(1, 12);
    resolve.sample_count = 2u << random_below(random_below(4) ? 3 : 6);
    resolve.mode = format_is_integer(format) ? random_between(RESOLVE_MIN, RESOLVE_MAX) : RESOLVE_AVERAGE;
    if (format_is_depth_or_stencil(format) && !format_is_integer(format))
        resolve.mode = random_below(RESOLVE_MAX + 1);

    uint32_t margin_el = random_below(2) * 5;
    VkExtent3D room_px = {resolve.width_el + margin_el, resolve.height_el + margin_el, resolve.sample_count};
    struct scene_image from = random_image(format, room_px);
    struct scene_image to = random_image(format, (VkExtent3D){room_px.width, room_px.height, 1});
    resolve.src = random_corner(&from, margin_el);
    resolve.dst = random_corner(&to, margin_el);

    struct scene scene = {{OPERATION_RESOLVE, .resolve = resolve}, from, to};
    snprintf(scene.description, sizeof(scene.description), "%s %ux%u, %u samples, mode %d", format->name,
             resolve.width_el, resolve.height_el, resolve.sample_count, resolve.mode);
    return scene;
}
