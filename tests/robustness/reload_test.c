/* Loads the driver, makes it start all of its kinds of thread, and unloads it, over and over. */
#include "tests/queue/queue.h"
#include "tests/robustness/process.h"

#include <dlfcn.h>
#include <malloc.h>
#include <unistd.h>

#define LOAD_COUNT 1000
/* The C library's caches fill meanwhile. */
#define WARM_UP_COUNT 50
#define SIZE_B (1 << 20)
#define FILL_COUNT 40 /* too much work for the submitting thread */

#define DRIVER(name, ...) ((PFN_##name)find(instance, #name))(__VA_ARGS__)

static void fill_a_buffer(PFN_vkGetInstanceProcAddr find, VkInstance instance, VkDevice device)
{
    VkBuffer buffer;
    VkDeviceMemory memory;
    VkCommandPool pool;
    VkCommandBuffer cmd;
    VkQueue queue;
    assert_vk(DRIVER(vkCreateBuffer, device,
                     INFO(BufferCreateInfo, BUFFER_CREATE_INFO, .size = SIZE_B, VK_BUFFER_USAGE_TRANSFER_DST_BIT), NULL,
                     &buffer));
    assert_vk(
        DRIVER(vkAllocateMemory, device, INFO(MemoryAllocateInfo, MEMORY_ALLOCATE_INFO, NULL, SIZE_B), NULL, &memory));
    assert_vk(DRIVER(vkBindBufferMemory, device, buffer, memory, 0));
    assert_vk(DRIVER(vkCreateCommandPool, device, INFO(CommandPoolCreateInfo, COMMAND_POOL_CREATE_INFO), NULL, &pool));
    assert_vk(DRIVER(vkAllocateCommandBuffers, device,
                     INFO(CommandBufferAllocateInfo, COMMAND_BUFFER_ALLOCATE_INFO, NULL, pool, 0, 1), &cmd));
    assert_vk(DRIVER(vkBeginCommandBuffer, cmd, INFO(CommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO)));
    for (int i = 0; i < FILL_COUNT; i++)
        DRIVER(vkCmdFillBuffer, cmd, buffer, 0, SIZE_B, 7);
    assert_vk(DRIVER(vkEndCommandBuffer, cmd));
    DRIVER(vkGetDeviceQueue, device, 0, 0, &queue);
    assert_vk(
        DRIVER(vkQueueSubmit, queue, 1, INFO(SubmitInfo, SUBMIT_INFO, .commandBufferCount = 1, &cmd), VK_NULL_HANDLE));
    assert_vk(DRIVER(vkQueueWaitIdle, queue));
    assert_true(count_paths("/proc/self/task/*") >= 3);
    DRIVER(vkDestroyCommandPool, device, pool, NULL);
    DRIVER(vkDestroyBuffer, device, buffer, NULL);
    DRIVER(vkFreeMemory, device, memory, NULL);
}

static void load_and_unload(void)
{
    void *library = dlopen(DRIVER_LIBRARY, RTLD_NOW);
    assert_non_null(library);
    PFN_vkGetInstanceProcAddr find = (PFN_vkGetInstanceProcAddr)dlsym(library, "vk_icdGetInstanceProcAddr");
    VkInstance instance = VK_NULL_HANDLE;
    VkPhysicalDevice physical;
    VkDevice device;
    assert_vk(DRIVER(vkCreateInstance, INFO(InstanceCreateInfo, INSTANCE_CREATE_INFO), NULL, &instance));
    assert_vk(DRIVER(vkEnumeratePhysicalDevices, instance, &(uint32_t){1}, &physical));
    const VkDeviceQueueCreateInfo *queue =
        INFO(DeviceQueueCreateInfo, DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, &(float){0});
    assert_vk(DRIVER(vkCreateDevice, physical,
                     INFO(DeviceCreateInfo, DEVICE_CREATE_INFO, .queueCreateInfoCount = 1, queue), NULL, &device));
    fill_a_buffer(find, instance, device);
    DRIVER(vkDestroyDevice, device, NULL);
    DRIVER(vkDestroyInstance, instance, NULL);
    assert_int_equal(dlclose(library), 0);
    assert_null(dlopen(DRIVER_LIBRARY, RTLD_NOW | RTLD_NOLOAD));
}

static void a_thousand_loads_leave_nothing_behind(void **state)
{
    setenv("FERRY_THREADS", "2", true);
    /* Each further arena would reserve address space, whenever two threads first happen to meet. */
    mallopt(M_ARENA_MAX, 1);
    size_t descriptor_count = count_paths("/proc/self/fd/*");
    for (int i = 0; i < WARM_UP_COUNT; i++)
        load_and_unload();
    uint64_t heap_B = mallinfo2().uordblks, space_B = address_space_B();
    for (int i = WARM_UP_COUNT; i < LOAD_COUNT; i++)
        load_and_unload();

    /* Less than the smallest block, or a page, for each load. */
    assert_in_range(mallinfo2().uordblks, 0, heap_B + UINT64_C(8) * LOAD_COUNT);
    assert_in_range(address_space_B(), 0, space_B + UINT64_C(1024) * LOAD_COUNT);
    assert_int_equal(count_paths("/proc/self/fd/*"), descriptor_count);
    /* A thread that has been joined is listed for a moment longer. */
    for (int i = 0; i < 1000 && count_paths("/proc/self/task/*") > 1; i++)
        usleep(10000);
    assert_int_equal(count_paths("/proc/self/task/*"), 1);
}

TEST_MAIN(cmocka_unit_test(a_thousand_loads_leave_nothing_behind))
