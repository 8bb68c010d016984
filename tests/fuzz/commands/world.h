/* The few small objects that one input plays with. */
#pragma once

#include "formats/format.h"
#include "tests/fuzz/commands/input.h"
#include "tests/support/linked.h"

#define SLOT_COUNT 4
#define MAX_REGIONS 4
#define MAX_RESOURCE_B (512 << 10)
#define QUERY_COUNT 6

struct buffer {
    VkBuffer handle;
    VkDeviceAddress address;
    uint8_t *bytes; /* NULL unless it is bound */
    uint64_t size_B;
};

struct image {
    VkImage handle;
    VkImageCreateInfo info;
    const struct format *format;
};

extern struct world {
    VkCommandPool pool;
    VkCommandBuffer primary, secondary, cmd; /* `cmd` is the one of the two that is being recorded */
    VkEvent event;
    VkQueryPool query_pools[2];
    struct buffer buffers[SLOT_COUNT];
    struct image images[SLOT_COUNT];
} world;

/* world.c */

void world_open(void);
void world_close(void);
/* Destroys an object when the world closes. False, with the object destroyed now, when there are too many. */
#define KEEP(Type, handle) world_keep("vkDestroy" #Type, handle)
bool world_keep(const char *destroy, void *handle);

/* guarded_memory.c: only the bytes that a resource was bound to may be touched. */

struct placement {
    VkDeviceMemory memory;
    uint64_t offset_B, size_B;
};

/* In new memory, or over another resource. The memory is VK_NULL_HANDLE when there is none. */
struct placement place(VkMemoryRequirements requirements);
/* After a successful bind. Returns the bytes, which are random. */
uint8_t *placement_open(struct placement placement);
void free_some_memory(void);
void free_all_memory(void);

/* resources.c */

void replace_buffer(struct buffer *buffer);
void replace_image(struct image *image);
void destroy_resources(void);

/* A part of an image, valid until it is spoiled. */
struct part {
    VkImageSubresourceLayers layers;
    const struct format *format; /* of the plane */
    VkExtent3D level_px;
    VkOffset3D offset;
    VkExtent3D extent;
};

/* With `like`, it has the same aspect, size and layer count where it can, and `like` shrinks to what both have. */
struct part choose_part(const struct image *image, struct part *like);
void spoil_part(struct part *part);
VkImageSubresourceRange choose_range(const struct image *image);
VkImageLayout choose_layout(void);

/* The steps of a stream. */

typedef void step(void);
step copy_buffer, copy_memory, copy_memory_indirect, fill_buffer, update_buffer;       /* byte_steps.c */
step use_query, copy_query_results, use_event;                                         /* byte_steps.c */
step copy_buffer_image, copy_memory_image, copy_image_indirect, copy_host_image;       /* image_steps.c */
step copy_image, blit_image, resolve_image, clear_image, change_layout;                /* image_steps.c */
step begin_rendering, begin_render_pass, advance_pass, clear_attachments, forget_pass; /* pass_steps.c */

/* Room for `size_B` in a buffer if it has that much, before it is spoiled. */
uint64_t choose_offset(const struct buffer *buffer, uint64_t size_B, uint32_t alignment_B);
/* Puts the regions of an indirect command into a buffer. */
VkStridedDeviceAddressRangeKHR store_regions(const void *regions, uint32_t count, size_t region_B);
