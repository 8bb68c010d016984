/* Scaling is one linear blit. */
#include "icd/wsi/scaling.h"

#include "src/executor/engine.h"

/* Where `inner` texels start among `outer`. */
static int32_t place(VkPresentGravityFlagsEXT gravity, uint32_t inner, uint32_t outer)
{
    return (int32_t)(gravity & VK_PRESENT_GRAVITY_MAX_BIT_EXT        ? outer - inner
                     : gravity & VK_PRESENT_GRAVITY_CENTERED_BIT_EXT ? (outer - inner) / 2
                                                                     : 0);
}

static struct blit_side side_of(const struct image_plane *plane, struct scaling scaling, VkExtent2D part)
{
    int32_t x = place(scaling.gravity_x, part.width, plane->extent_px.width),
            y = place(scaling.gravity_y, part.height, plane->extent_px.height);
    return (struct blit_side){layout_surface(&plane->layout, plane->binding.bytes, 0),
                              plane->format,
                              plane->extent_px,
                              {{x, y, 0}, {x + (int32_t)part.width, y + (int32_t)part.height, 1}}};
}

bool scale_frame(struct engine *engine, const struct image_plane *frame, struct scaling scaling, VkExtent2D window_px,
                 struct image_plane *out)
{
    *out = (struct image_plane){frame->format, frame->aspect, .extent_px = {window_px.width, window_px.height, 1}};
    layout_init(&out->layout,
                &(struct layout_request){window_px.width, window_px.height, 1, 1, 1, frame->format->element_B, 1, 1});
    out->binding.bytes = calloc(1, out->layout.size_B);

    VkExtent2D from = {frame->extent_px.width, frame->extent_px.height}, to = window_px;
    uint64_t by_height = (uint64_t)from.width * to.height, by_width = (uint64_t)from.height * to.width;
    if (scaling.behaviour & VK_PRESENT_SCALING_ONE_TO_ONE_BIT_EXT)
        from = to = (VkExtent2D){MIN(from.width, to.width), MIN(from.height, to.height)};
    else if (scaling.behaviour & VK_PRESENT_SCALING_ASPECT_RATIO_STRETCH_BIT_EXT && by_height < by_width)
        to.width = MAX(by_height / from.height, 1);
    else if (scaling.behaviour & VK_PRESENT_SCALING_ASPECT_RATIO_STRETCH_BIT_EXT)
        to.height = MAX(by_width / from.width, 1);

    return out->binding.bytes &&
           engine_run(engine,
                      &(struct operation){OPERATION_BLIT, .blit = {side_of(frame, scaling, from),
                                                                   side_of(out, scaling, to), FILTER_LINEAR}},
                      1);
}
