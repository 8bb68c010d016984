/* One description of a transfer that every form of every command can be made from, whether it is valid or not. */
#pragma once

#include "tests/support/support.h"

/* Zeros in the first part mean the usual, and for the second image that it is like the first. */
struct image_side {
    VkFormat format;
    uint32_t dimensions, side_px, level_count, layer_count, samples;
    VkImageUsageFlags usage, stencil_usage;
    bool linear, unbound, null;
    VkImageLayout layout, real_layout;

    VkImageSubresourceLayers layers; /* no aspects stand for the format's first */
    VkOffset3D offset;
};

/* A buffer, its device addresses, or its memory on the host. */
struct memory_side {
    uint64_t size_B;
    VkBufferUsageFlags usage;
    bool unbound, null;

    uint64_t offset_B;
    uint64_t range_B; /* of a range of addresses; 0 for what the command needs or the buffer has left */
    VkAddressCommandFlagsKHR flags;
};

struct request {
    struct image_side image, other;
    struct memory_side memory, other_memory;
    bool aliased;        /* source and destination are bound to the same bytes */
    bool same;           /* they are even one object */
    bool deep_blocks;    /* the images, which the tests know as ASTC 4×4, are really 4×4×3 */
    bool twice;          /* the region is given twice */
    uint32_t family;     /* of the queue */
    const char *without; /* as in struct device_options */

    VkExtent3D extent;
    uint64_t size_B;
    uint32_t row_length, image_height;
    VkSurfaceTransformFlagBitsKHR rotation; /* 0 for no structure */
    VkHostImageCopyFlagsEXT host_flags;
    VkFilter filter;
    VkCubicFilterWeightsQCOM weights;
    VkResolveImageModeInfoKHR modes; /* left out without an sType */

    struct memory_side parameters; /* of an indirect command */
    uint64_t stride_B;
    bool parameters_differ; /* from the subresource that is recorded */

    uint32_t level_count, colour_attachment, view_mask; /* of a clear */
    float depth;
    bool no_value;
};

/* clang-format off */
#define USUAL_IMAGE(side) .side.layout = GENERAL, .side.real_layout = GENERAL, .side.layers.layerCount = 1
#define USUAL_MEMORY(side) .side.size_B = 4096, .side.usage = ALL_BUFFER_USAGE
#define ALL_BUFFER_USAGE (VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT | \
                          VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT | VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT)

/* A valid request for 4×4 texels of 16×16 images with two layers, or for 16 bytes, with some members changed. */
#pragma GCC diagnostic ignored "-Woverride-init"
#define REQUEST(...) {USUAL_IMAGE(image), USUAL_IMAGE(other), USUAL_MEMORY(memory), USUAL_MEMORY(other_memory), \
                      USUAL_MEMORY(parameters), .extent.width = 4, .extent.height = 4, .extent.depth = 1, .size_B = 16, \
                      .stride_B = 64, .level_count = 1, __VA_ARGS__}
/* clang-format on */

enum side { SOURCE, DESTINATION };
enum resource_kind { NOTHING, BYTES, TEXELS };

enum trait {
    ON_HOST = 1 << 0,
    INDIRECT = 1 << 1,
    BY_ADDRESS = 1 << 2,
    EXTENSIBLE = 1 << 3, /* the "2" form */
    BLITS = 1 << 4,
    RESOLVES = 1 << 5,
    CLEARS_DEPTH = 1 << 6,
    IN_PASS = 1 << 7,
};

/* A side of a request, made real. */
struct end {
    struct image_side image;
    struct memory_side memory;
    VkImage image_handle;
    VkBuffer buffer;
    VkDeviceAddress address; /* these two include the offset */
    uint8_t *pointer;
};

struct stage {
    const struct command_form *form;
    const struct request *request;
    struct end src, dst, parameters;
    VkCommandBuffer cmd;
    VkQueue queue;
    VkResult host_result;
    VkDeviceMemory memory; /* one allocation holds all resources, and noise around them */
    uint8_t *bytes;
};

#define SLOT_B (128u << 10)
#define STAGE_B (3 * SLOT_B)

struct command_form {
    const char *command;
    void (*record)(struct stage *stage, const struct request *request, const struct end *src, const struct end *dst);
    enum resource_kind src, dst;
    enum trait traits;
    const char *structures; /* whose rules apply too */
};

extern const struct command_form command_forms[];
#define FOR_EACH_COMMAND(form) for (const struct command_form *(form) = command_forms; (form)->command; (form)++)
const struct command_form *command_form(const char *command);

/* Where both sides are of one kind, `subject` is the one that the request's `image` and `memory` describe. */
struct stage stage_create(const struct command_form *form, const struct request *request, enum side subject);

/* Puts the images into their real layouts. */
void stage_prepare(const struct stage *stage);

/* Calls the command and ends the command buffer. Gives the result of that, or of a host command. */
VkResult stage_record(struct stage *stage);

/* Submits the command buffer, and gives the result of waiting for it. */
VkResult stage_run(const struct stage *stage);
