/* Runs scenarios, and makes the objects that most of them need. */
#include "tests/robustness/objects.h"

#include <string.h>

#define MAX_OBJECTS 64

static jmp_buf scenario_end;
static struct failure failure;
static struct {
    const char *function;
    void *handle;
} objects[MAX_OBJECTS];
static size_t object_count;

void end_on_failure(const char *step, VkResult result)
{
    if (result != VK_SUCCESS) {
        failure = (struct failure){step, result};
        longjmp(scenario_end, 1);
    }
}

void destroy_later(const char *function, void *handle)
{
    assert_true(object_count < MAX_OBJECTS);
    objects[object_count].function = function;
    objects[object_count++].handle = handle;
}

struct failure run_scenario(void (*scenario)(void), const VkAllocationCallbacks *allocator)
{
    failure = (struct failure){0};
    object_count = 0;
    if (!setjmp(scenario_end)) {
        end_on_failure("vkCreateInstance or vkCreateDevice", linked_open((struct linked_options){allocator}));
        scenario();
    }
    if (linked.device)
        VK(DeviceWaitIdle, linked.device);
    while (object_count--) {
        const char *function = objects[object_count].function;
        void *parent = strcmp(function, "vkDestroySurfaceKHR") == 0 ? (void *)linked.instance : linked.device;
        ((void (*)(void *, void *, const void *))linked_function(function))(parent, objects[object_count].handle,
                                                                            linked.allocator);
    }
    linked_close();
    return failure;
}

VkDeviceMemory make_memory(uint64_t size_B, uint32_t type)
{
    VkDeviceMemory memory;
    const void *flags =
        INFO(MemoryAllocateFlagsInfo, MEMORY_ALLOCATE_FLAGS_INFO, .flags = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT);
    TRY(AllocateMemory, linked.device, INFO(MemoryAllocateInfo, MEMORY_ALLOCATE_INFO, flags, size_B, type),
        linked.allocator, &memory);
    destroy_later("vkFreeMemory", memory);
    return memory;
}

struct buffer make_buffer(uint64_t size_B)
{
    struct buffer buffer = {MAKE(Buffer, BUFFER, .size = size_B,
                                 VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                                     VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT | VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT)};
    VkPhysicalDeviceMemoryProperties types;
    VK(GetPhysicalDeviceMemoryProperties, linked.physical, &types);
    VkDeviceMemory memory = make_memory(size_B, types.memoryTypeCount - 1);
    TRY(BindBufferMemory, linked.device, buffer.handle, memory, 0);
    TRY(MapMemory, linked.device, memory, 0, VK_WHOLE_SIZE, 0, (void **)&buffer.words);
    buffer.address = VK(GetBufferDeviceAddress, linked.device,
                        INFO(BufferDeviceAddressInfo, BUFFER_DEVICE_ADDRESS_INFO, .buffer = buffer.handle));
    return buffer;
}

VkImage make_image(uint32_t side_px, VkSampleCountFlagBits samples)
{
    VkImage image = MAKE(Image, IMAGE, .imageType = VK_IMAGE_TYPE_2D, VK_FORMAT_R8G8B8A8_UNORM, {side_px, side_px, 1},
                         1, 1, samples,
                         .usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT |
                                  VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_HOST_TRANSFER_BIT_EXT);
    VkMemoryRequirements needs;
    VK(GetImageMemoryRequirements, linked.device, image, &needs);
    TRY(BindImageMemory, linked.device, image, make_memory(needs.size, 0), 0);
    TRY(TransitionImageLayoutEXT, linked.device, 1,
        INFO(HostImageLayoutTransitionInfoEXT, HOST_IMAGE_LAYOUT_TRANSITION_INFO_EXT, .image = image,
             .newLayout = GENERAL, COLOUR_RANGE));
    return image;
}

VkCommandBuffer begin(VkCommandBufferLevel level)
{
    VkCommandPool pool = MAKE(CommandPool, COMMAND_POOL, .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT);
    VkCommandBuffer cmds[2];
    TRY(AllocateCommandBuffers, linked.device,
        INFO(CommandBufferAllocateInfo, COMMAND_BUFFER_ALLOCATE_INFO, NULL, pool, level, ARRAY_SIZE(cmds)), cmds);
    TRY(BeginCommandBuffer, cmds[0],
        INFO(CommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO, .flags = VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT,
             INFO(CommandBufferInheritanceInfo, COMMAND_BUFFER_INHERITANCE_INFO)));
    return cmds[0];
}

void submit(VkCommandBuffer ended)
{
    TRY(QueueSubmit, linked.queue, 1, INFO(SubmitInfo, SUBMIT_INFO, .commandBufferCount = 1, &ended), VK_NULL_HANDLE);
    TRY(QueueWaitIdle, linked.queue);
}
