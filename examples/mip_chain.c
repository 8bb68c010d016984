/*
 * Uploads a picture, builds its mip chain and presents each level, enlarged, as one frame. Plain Vulkan 1.0 with
 * VK_EXT_headless_surface: it needs no display, no shader and no file of Ferry's.
 *
 *     cc mip_chain.c -o mip_chain -lvulkan
 *     ferry run --capture frames -- ./mip_chain
 */
#include <stdio.h>
#include <stdlib.h>
#include <vulkan/vulkan.h>

enum { LEVEL_COUNT = 9, SIDE = 1 << (LEVEL_COUNT - 1), MAX_IMAGES = 16 };

#define CHECK(call) check(call, #call)
static void check(VkResult result, const char *call)
{
    if (result < 0) {
        fprintf(stderr, "%s failed with VkResult %d\n", call, result);
        exit(EXIT_FAILURE);
    }
}

static VkInstance instance;
static VkPhysicalDevice physical;
static VkDevice device;
static VkQueue queue;
static VkCommandPool pool;
static VkCommandBuffer cmd;

static void open_device(void)
{
    const char *instance_extensions[] = {VK_KHR_SURFACE_EXTENSION_NAME, VK_EXT_HEADLESS_SURFACE_EXTENSION_NAME};
    VkInstanceCreateInfo instance_info = {VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .enabledExtensionCount = 2,
                                          .ppEnabledExtensionNames = instance_extensions};
    CHECK(vkCreateInstance(&instance_info, NULL, &instance));
    CHECK(vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &physical));

    /* On Ferry, queue family 0 can blit and present. */
    VkDeviceQueueCreateInfo queue_info = {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1,
                                          .pQueuePriorities = &(float){1}};
    VkDeviceCreateInfo device_info = {VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, .queueCreateInfoCount = 1,
                                      .pQueueCreateInfos = &queue_info, .enabledExtensionCount = 1,
                                      .ppEnabledExtensionNames = (const char *[]){VK_KHR_SWAPCHAIN_EXTENSION_NAME}};
    CHECK(vkCreateDevice(physical, &device_info, NULL, &device));
    vkGetDeviceQueue(device, 0, 0, &queue);

    VkCommandPoolCreateInfo pool_info = {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                         .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT};
    CHECK(vkCreateCommandPool(device, &pool_info, NULL, &pool));
    VkCommandBufferAllocateInfo cmd_info = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, .commandPool = pool,
                                            .commandBufferCount = 1};
    CHECK(vkAllocateCommandBuffers(device, &cmd_info, &cmd));
}

static VkDeviceMemory allocate(VkMemoryRequirements needs, VkMemoryPropertyFlags flags)
{
    VkPhysicalDeviceMemoryProperties offer;
    vkGetPhysicalDeviceMemoryProperties(physical, &offer);
    uint32_t type = 0;
    while (type < offer.memoryTypeCount &&
           (!(needs.memoryTypeBits >> type & 1) || (offer.memoryTypes[type].propertyFlags & flags) != flags))
        type++;
    VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL, needs.size, type};
    VkDeviceMemory memory;
    CHECK(vkAllocateMemory(device, &info, NULL, &memory));
    return memory;
}

static void begin(void)
{
    CHECK(vkBeginCommandBuffer(cmd, &(VkCommandBufferBeginInfo){VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO}));
}

/* Waiting for the queue keeps the example short. A renderer would have several frames in flight. */
static void finish(VkSemaphore wait)
{
    CHECK(vkEndCommandBuffer(cmd));
    VkSubmitInfo info = {
        VK_STRUCTURE_TYPE_SUBMIT_INFO, .waitSemaphoreCount = wait != VK_NULL_HANDLE,
        .pWaitSemaphores = &wait,      .pWaitDstStageMask = &(VkPipelineStageFlags){VK_PIPELINE_STAGE_TRANSFER_BIT},
        .commandBufferCount = 1,       .pCommandBuffers = &cmd};
    CHECK(vkQueueSubmit(queue, 1, &info, VK_NULL_HANDLE));
    CHECK(vkQueueWaitIdle(queue));
}

static void transition(VkImage image, uint32_t level, VkImageLayout from, VkImageLayout to)
{
    VkImageMemoryBarrier barrier = {VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                    .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
                                    .dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT | VK_ACCESS_TRANSFER_WRITE_BIT,
                                    .oldLayout = from,
                                    .newLayout = to,
                                    .image = image,
                                    .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, level, 1, 0, 1}};
    vkCmdPipelineBarrier(cmd, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, NULL, 0, NULL, 1,
                         &barrier);
}

/* Replaces all of a level, and leaves it in the layout `next`. */
static void blit(VkImage src, uint32_t from, VkImage dst, uint32_t to, VkFilter filter, VkImageLayout next)
{
    VkImageBlit region = {{VK_IMAGE_ASPECT_COLOR_BIT, from, 0, 1},
                          {{0, 0, 0}, {SIDE >> from, SIDE >> from, 1}},
                          {VK_IMAGE_ASPECT_COLOR_BIT, to, 0, 1},
                          {{0, 0, 0}, {SIDE >> to, SIDE >> to, 1}}};
    transition(dst, to, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vkCmdBlitImage(cmd, src, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, dst, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1,
                   &region, filter);
    transition(dst, to, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, next);
}

/* Blue grows to the right, green downwards, and red is a chessboard. */
static void paint(uint32_t *texels)
{
    for (uint32_t y = 0; y < SIDE; y++)
        for (uint32_t x = 0; x < SIDE; x++)
            texels[y * SIDE + x] = 0xff000000 | ((x ^ y) & 16 ? 0xf0 : 0) << 16 | y << 8 | x;
}

static void fill_texture(VkImage texture)
{
    VkBufferCreateInfo info = {VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = sizeof(uint32_t) * SIDE * SIDE,
                               .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT};
    VkBuffer staging;
    VkMemoryRequirements needs;
    void *texels;
    CHECK(vkCreateBuffer(device, &info, NULL, &staging));
    vkGetBufferMemoryRequirements(device, staging, &needs);
    VkDeviceMemory memory = allocate(needs, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
    CHECK(vkBindBufferMemory(device, staging, memory, 0));
    CHECK(vkMapMemory(device, memory, 0, VK_WHOLE_SIZE, 0, &texels));
    paint(texels);

    begin();
    VkBufferImageCopy region = {.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                .imageExtent = {SIDE, SIDE, 1}};
    transition(texture, 0, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vkCmdCopyBufferToImage(cmd, staging, texture, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
    transition(texture, 0, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    for (uint32_t level = 1; level < LEVEL_COUNT; level++)
        blit(texture, level - 1, texture, level, VK_FILTER_LINEAR, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    finish(VK_NULL_HANDLE);

    vkDestroyBuffer(device, staging, NULL);
    vkFreeMemory(device, memory, NULL);
}

static void present_levels(VkImage texture, VkSurfaceKHR surface)
{
    VkSurfaceCapabilitiesKHR capabilities;
    CHECK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physical, surface, &capabilities));
    VkSurfaceFormatKHR first;
    CHECK(vkGetPhysicalDeviceSurfaceFormatsKHR(physical, surface, &(uint32_t){1}, &first));
    VkSwapchainCreateInfoKHR info = {VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
                                     .surface = surface,
                                     .minImageCount = capabilities.minImageCount,
                                     .imageFormat = first.format,
                                     .imageColorSpace = first.colorSpace,
                                     .imageExtent = {SIDE, SIDE},
                                     .imageArrayLayers = 1,
                                     .imageUsage = VK_IMAGE_USAGE_TRANSFER_DST_BIT,
                                     .preTransform = capabilities.currentTransform,
                                     .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
                                     .presentMode = VK_PRESENT_MODE_FIFO_KHR};
    VkSwapchainKHR swapchain;
    VkImage images[MAX_IMAGES];
    VkSemaphore acquired;
    CHECK(vkCreateSwapchainKHR(device, &info, NULL, &swapchain));
    CHECK(vkGetSwapchainImagesKHR(device, swapchain, &(uint32_t){MAX_IMAGES}, images));
    CHECK(
        vkCreateSemaphore(device, &(VkSemaphoreCreateInfo){VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO}, NULL, &acquired));

    for (uint32_t level = 0; level < LEVEL_COUNT; level++) {
        uint32_t index;
        CHECK(vkAcquireNextImageKHR(device, swapchain, UINT64_MAX, acquired, VK_NULL_HANDLE, &index));
        begin();
        blit(texture, level, images[index], 0, VK_FILTER_NEAREST, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
        finish(acquired);
        VkPresentInfoKHR present = {VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, .swapchainCount = 1, .pSwapchains = &swapchain,
                                    .pImageIndices = &index};
        CHECK(vkQueuePresentKHR(queue, &present));
    }

    CHECK(vkDeviceWaitIdle(device));
    vkDestroySemaphore(device, acquired, NULL);
    vkDestroySwapchainKHR(device, swapchain, NULL);
}

int main(void)
{
    open_device();
    VkHeadlessSurfaceCreateInfoEXT surface_info = {VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT};
    VkSurfaceKHR surface;
    CHECK(vkCreateHeadlessSurfaceEXT(instance, &surface_info, NULL, &surface));

    VkImageCreateInfo info = {VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                              .imageType = VK_IMAGE_TYPE_2D,
                              .format = VK_FORMAT_B8G8R8A8_UNORM,
                              .extent = {SIDE, SIDE, 1},
                              .mipLevels = LEVEL_COUNT,
                              .arrayLayers = 1,
                              .samples = VK_SAMPLE_COUNT_1_BIT,
                              .usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    VkImage texture;
    VkMemoryRequirements needs;
    CHECK(vkCreateImage(device, &info, NULL, &texture));
    vkGetImageMemoryRequirements(device, texture, &needs);
    VkDeviceMemory memory = allocate(needs, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    CHECK(vkBindImageMemory(device, texture, memory, 0));

    fill_texture(texture);
    present_levels(texture, surface);

    vkDestroyImage(device, texture, NULL);
    vkFreeMemory(device, memory, NULL);
    vkDestroyCommandPool(device, pool, NULL);
    vkDestroyDevice(device, NULL);
    vkDestroySurfaceKHR(instance, surface, NULL);
    vkDestroyInstance(instance, NULL);
    return EXIT_SUCCESS;
}
