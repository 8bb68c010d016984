/* Follows the VkImageLayout of each subresource, for strict checks. It never changes how texels are stored. */
#pragma once

#include "icd/resource/image.h"

/* What a command expects of a range's layout when it runs, and what it leaves. */
struct layout_claim {
    struct image_range range;
    const char *rule; /* NULL when it expects nothing */
    VkImageLayout expected;
    VkImageLayout next; /* VK_IMAGE_LAYOUT_UNDEFINED when it changes nothing */
};

/* For image->tracked_layer_count. */
uint32_t image_layers_to_track(const struct device *device, const struct image *image);

/* Whether barriers and views name single depth slices of the image as layers. */
bool image_has_slice_layouts(const struct device *device, const struct image *image);

/* Adds a claim to the call's work, if the image is followed at all. */
void claim_layout(struct call *call, struct layout_claim claim);

/* Checks and applies a claim when its command runs. */
bool settle_layout_claim(struct call *call, const struct layout_claim *claim);

const char *layout_name(VkImageLayout layout);
