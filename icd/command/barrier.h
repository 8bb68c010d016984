/*
 * Barriers. A queue finishes each command before the next, and all layouts store texels alike, so a barrier is kept
 * only for the checks and stresses that need it.
 */
#pragma once

#include "icd/check/image_checks.h"
#include "icd/command/work.h"

struct transition_rules {
    struct range_rules range;
    const char *handle, *bound, *current;
};

/* `scope` is OF_REGION or "". */
#define TRANSITION_RULES(scope)                                                                               \
    .range = {scope "subresourceRange-01486", scope "subresourceRange-01724", scope "subresourceRange-01488", \
              scope "subresourceRange-01725"},                                                                \
    .handle = scope "image-parameter", .bound = scope "image-01932"

/* Every barrier structure of synchronization2 has these. */
#define DEPENDENCY_OF(barrier)                                                                       \
    ((struct dependency){(barrier)->srcStageMask, (barrier)->srcAccessMask, (barrier)->dstStageMask, \
                         (barrier)->dstAccessMask})

/* Adds it if anything needs it. */
void command_add_barrier(struct command *command, const struct barrier *barrier);

void lower_image_barrier(struct command *command, const struct transition_rules *rules,
                         const VkImageMemoryBarrier2 *given);

/* The call's region structure is the image barrier of its generation. */
void lower_dependency_info(struct command *command, const VkDependencyInfo *info);

/* The arguments that vkCmdPipelineBarrier and vkCmdWaitEvents share. */
struct old_barriers {
    VkPipelineStageFlags src_stages, dst_stages;
    uint32_t memory_count;
    const VkMemoryBarrier *memory;
    uint32_t buffer_count;
    const VkBufferMemoryBarrier *buffers;
    uint32_t image_count;
    const VkImageMemoryBarrier *images;
};

/* Upgrades each to its "2" form. */
void lower_old_barriers(struct command *command, const struct old_barriers *old);
