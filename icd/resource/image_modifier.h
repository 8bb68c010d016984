/* What is special about an image with a DRM format modifier: the choice of it, explicit layouts and memory planes. */
#pragma once

#include "icd/resource/image.h"

struct modifier_choice {
    uint64_t modifier;                  /* linear, for an image of another tiling */
    const VkSubresourceLayout *layouts; /* one for each plane, if the program dictates them; else NULL */
};

bool choose_modifier(struct call *call, const VkImageCreateInfo *info, const struct format *format,
                     struct modifier_choice *out);

/* Lays out a plane as the program dictates, or fails the call. `request` is what the plane would have without that. */
bool lay_out_explicitly(struct call *call, const VkImageCreateInfo *info, struct layout_request request,
                        const VkSubresourceLayout *given, struct image_plane *plane);

/*
 * The aspects of the format for ones that name a plane's memory. Strict: for an image with a modifier, that must be one
 * of its memory planes.
 */
VkImageAspectFlags check_memory_plane(struct call *call, const char *rule, const struct image *image,
                                      VkImageAspectFlags aspects);
