/* Follows the VkImageLayout of each subresource, for strict checks. It never changes how texels are stored. */
#pragma once

#include "icd/resource/image.h"

/* Whether barriers and views name single depth slices of the image as layers. */
bool image_has_slice_layouts(const struct device *device, const struct image *image);

struct state_run {
    struct subresource_state *first, *end;
};

/* The states of a range with one aspect. The slices of a 3D image share one, unless they have layouts of their own. */
struct state_run range_states(const struct image_range *range);

/* Both are for a range with one aspect, when its command runs. */
bool check_layout(struct call *call, const char *rule, const struct image_range *range, VkImageLayout expected);
void set_layout(const struct image_range *range, VkImageLayout layout);

const char *layout_name(VkImageLayout layout);
