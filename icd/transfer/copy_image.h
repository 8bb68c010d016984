/* One region of a copy between two images, on a queue or on the host. */
#pragma once

#include "icd/check/image_checks.h"
#include "icd/command/work.h"

/* The rules without which such a copy has no meaning. */
struct image_pair_rules {
    const char *aspects_match, *samples_match;
    const char *elements_match, *plane_elements_match, *to_depth_stencil_match, *from_depth_stencil_match;
    const char *layers_match[2];                                 /* as check_layers_match() takes them */
    const char *src_layers_match_depth, *dst_layers_match_depth; /* when the other image is 3D */
};

/* Both accesses have passed check_subresource(). */
void lower_image_copy(struct command *command, const struct image_pair_rules *rules, struct image_operand src,
                      struct image_operand dst, const VkImageCopy2 *region);
