/* Opens a device with the settings that the input chooses, and closes it. */
#include "tests/fuzz/commands/world.h"

#include <stdlib.h>

#define MAX_KEPT 256

struct world world;

static struct kept {
    const char *destroy;
    void *handle;
} kept[MAX_KEPT];
static size_t kept_count;

static void destroy_kept(struct kept object)
{
    ((void (*)(VkDevice, void *, const void *))linked_function(object.destroy))(linked.device, object.handle, NULL);
}

bool world_keep(const char *destroy, void *handle)
{
    bool has_room = kept_count < MAX_KEPT;
    if (has_room)
        kept[kept_count++] = (struct kept){destroy, handle};
    else
        destroy_kept((struct kept){destroy, handle});
    return has_room;
}

static void require(VkResult result)
{
    if (result != VK_SUCCESS)
        abort();
}

static void choose_settings(void)
{
    static const char *const stresses[] = {"", "", "", "", "", "poison", "pitch", "all"};
    setenv("FERRY_CHECKS", one_in(2) ? "strict" : "safe", true);
    setenv("FERRY_STRESS", ANY_OF(stresses), true);
    setenv("FERRY_SIMD", one_in(4) ? "scalar" : "", true);
    setenv("FERRY_THREADS", one_in(16) ? "3" : "1", true);
    setenv("FERRY_LOG", "off", false);
}

static VkCommandBuffer allocate_command_buffer(VkCommandBufferLevel level)
{
    VkCommandBuffer cmd;
    require(VK(AllocateCommandBuffers, linked.device,
               INFO(CommandBufferAllocateInfo, COMMAND_BUFFER_ALLOCATE_INFO, .commandPool = world.pool, level, 1),
               &cmd));
    return cmd;
}

void world_open(void)
{
    choose_settings();
    uint32_t family = one_in(8) ? up_to(2) : 0;
    require(linked_open((struct linked_options){.family = family, .features_left_out = up_to(4)}));

    require(VK(CreateCommandPool, linked.device,
               INFO(CommandPoolCreateInfo, COMMAND_POOL_CREATE_INFO,
                    .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT, family),
               NULL, &world.pool));
    world.primary = allocate_command_buffer(VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    world.secondary = allocate_command_buffer(VK_COMMAND_BUFFER_LEVEL_SECONDARY);
    require(VK(CreateEvent, linked.device, INFO(EventCreateInfo, EVENT_CREATE_INFO), NULL, &world.event));
    for (size_t i = 0; i < ARRAY_SIZE(world.query_pools); i++)
        require(VK(CreateQueryPool, linked.device,
                   INFO(QueryPoolCreateInfo, QUERY_POOL_CREATE_INFO,
                        .queryType = i ? VK_QUERY_TYPE_OCCLUSION : VK_QUERY_TYPE_TIMESTAMP, QUERY_COUNT),
                   NULL, &world.query_pools[i]));
}

void world_close(void)
{
    while (kept_count)
        destroy_kept(kept[--kept_count]);
    destroy_resources();
    free_all_memory();
    for (size_t i = 0; i < ARRAY_SIZE(world.query_pools); i++)
        VK(DestroyQueryPool, linked.device, world.query_pools[i], NULL);
    VK(DestroyEvent, linked.device, world.event, NULL);
    VK(DestroyCommandPool, linked.device, world.pool, NULL);
    linked_close();
    world = (struct world){0};
}
