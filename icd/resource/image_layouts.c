/* Keeps each subresource's current layout, and compares it with what commands say. */
#include "icd/resource/image_layouts.h"

/* Several layouts mean the same for one aspect. Each row gives the general name for a depth and for a stencil plane. */
#define LAYOUT(NAME, DEPTH, STENCIL)                                                      \
    {                                                                                     \
        VK_IMAGE_LAYOUT_##NAME, #NAME, VK_IMAGE_LAYOUT_##DEPTH, VK_IMAGE_LAYOUT_##STENCIL \
    }
#define PLAIN_LAYOUT(NAME) LAYOUT(NAME, NAME, NAME)
static const struct layout_row {
    VkImageLayout layout;
    const char *name;
    VkImageLayout for_depth, for_stencil;
} layout_rows[] = {
    PLAIN_LAYOUT(UNDEFINED),
    PLAIN_LAYOUT(GENERAL),
    PLAIN_LAYOUT(TRANSFER_SRC_OPTIMAL),
    PLAIN_LAYOUT(TRANSFER_DST_OPTIMAL),
    PLAIN_LAYOUT(PREINITIALIZED),
    PLAIN_LAYOUT(PRESENT_SRC_KHR),
    PLAIN_LAYOUT(ATTACHMENT_OPTIMAL),
    PLAIN_LAYOUT(READ_ONLY_OPTIMAL),
    LAYOUT(COLOR_ATTACHMENT_OPTIMAL, ATTACHMENT_OPTIMAL, ATTACHMENT_OPTIMAL),
    LAYOUT(SHADER_READ_ONLY_OPTIMAL, READ_ONLY_OPTIMAL, READ_ONLY_OPTIMAL),
    LAYOUT(DEPTH_STENCIL_ATTACHMENT_OPTIMAL, ATTACHMENT_OPTIMAL, ATTACHMENT_OPTIMAL),
    LAYOUT(DEPTH_STENCIL_READ_ONLY_OPTIMAL, READ_ONLY_OPTIMAL, READ_ONLY_OPTIMAL),
    LAYOUT(DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL, READ_ONLY_OPTIMAL, ATTACHMENT_OPTIMAL),
    LAYOUT(DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL, ATTACHMENT_OPTIMAL, READ_ONLY_OPTIMAL),
    LAYOUT(DEPTH_ATTACHMENT_OPTIMAL, ATTACHMENT_OPTIMAL, ATTACHMENT_OPTIMAL),
    LAYOUT(DEPTH_READ_ONLY_OPTIMAL, READ_ONLY_OPTIMAL, READ_ONLY_OPTIMAL),
    LAYOUT(STENCIL_ATTACHMENT_OPTIMAL, ATTACHMENT_OPTIMAL, ATTACHMENT_OPTIMAL),
    LAYOUT(STENCIL_READ_ONLY_OPTIMAL, READ_ONLY_OPTIMAL, READ_ONLY_OPTIMAL),
};

static struct layout_row find_layout(VkImageLayout layout)
{
    for (size_t i = 0; i < ARRAY_SIZE(layout_rows); i++)
        if (layout_rows[i].layout == layout)
            return layout_rows[i];
    return (struct layout_row){layout, "unknown", layout, layout};
}

const char *layout_name(VkImageLayout layout)
{
    return find_layout(layout).name;
}

static bool layouts_match(VkImageLayout a, VkImageLayout b, VkImageAspectFlagBits aspect)
{
    if (a == b)
        return true;
    if (aspect == VK_IMAGE_ASPECT_STENCIL_BIT)
        return find_layout(a).for_stencil == find_layout(b).for_stencil;
    return find_layout(a).for_depth == find_layout(b).for_depth;
}

bool image_has_slice_layouts(const struct device *device, const struct image *image)
{
    return image->type == VK_IMAGE_TYPE_3D && image->flags & VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT &&
           device->features.maintenance9;
}

uint32_t image_layers_to_track(const struct device *device, const struct image *image)
{
    /* A transition of one alias counts for the others, so what one of them has seen proves nothing. */
    if (!device->settings->strict || image->flags & VK_IMAGE_CREATE_ALIAS_BIT)
        return 0;
    return image_has_slice_layouts(device, image) ? image->planes[0].extent_px.depth : image->layer_count;
}

void claim_layout(struct call *call, struct layout_claim claim)
{
    const struct image *image = claim.range.image;
    if (!image->tracked_layer_count || !claim.range.layer_count)
        return;
    if (image->type == VK_IMAGE_TYPE_3D && !image_has_slice_layouts(call->device, image)) {
        claim.range.first_layer = 0;
        claim.range.layer_count = 1;
    }
    call_use(call, image->resource.ref);
    struct layout_claim *slot = call_push(call, &call->work.claims, sizeof(claim));
    if (slot)
        *slot = claim;
}

bool settle_layout_claim(struct call *call, const struct layout_claim *claim)
{
    const struct image_range *range = &claim->range;
    struct image *image = range->image;
    for (uint32_t i = 0; i < image->format->plane_count; i++) {
        if (!(image->planes[i].aspect & range->aspects))
            continue;
        _Atomic VkImageLayout *layouts =
            &image->layouts[(i * image->level_count + range->level) * image->tracked_layer_count];
        for (uint32_t layer = range->first_layer; layer < range->first_layer + range->layer_count; layer++) {
            VkImageLayout current = layouts[layer];
            if (claim->rule &&
                !REQUIRE(call, layouts_match(current, claim->expected, image->planes[i].aspect), claim->rule,
                         "level %u, layer %u of the %s image is in layout %s, not %s", range->level, layer,
                         image->format->name, layout_name(current), layout_name(claim->expected)))
                return false;
            if (claim->next != VK_IMAGE_LAYOUT_UNDEFINED)
                layouts[layer] = claim->next;
        }
    }
    return true;
}
