/* Memory, fences and semaphores that go to another process as descriptors. The other is a child with a device of its
 * own. */
#include "tests/queue/queue.h"
#include "tests/robustness/process.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define SIDE_PX 64
#define MEMORY_FD VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT
#define SEMAPHORE_FD VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT
#define FENCE_FD VK_EXTERNAL_FENCE_HANDLE_TYPE_OPAQUE_FD_BIT
#define MILLISECOND_NS UINT64_C(1000000)

static VkSemaphore make_exportable(VkSemaphoreType type)
{
    return CREATE(Semaphore, SEMAPHORE,
                  INFO(SemaphoreTypeCreateInfo, SEMAPHORE_TYPE_CREATE_INFO,
                       INFO(ExportSemaphoreCreateInfo, EXPORT_SEMAPHORE_CREATE_INFO, NULL, SEMAPHORE_FD), type));
}

static int export_semaphore(VkSemaphore semaphore)
{
    int fd;
    assert_vk(CALL(vkGetSemaphoreFdKHR, gpu.device,
                   INFO(SemaphoreGetFdInfoKHR, SEMAPHORE_GET_FD_INFO_KHR, NULL, semaphore, SEMAPHORE_FD), &fd));
    return fd;
}

static VkResult import_semaphore(VkSemaphore semaphore, VkSemaphoreImportFlags flags, int fd)
{
    return CALL(vkImportSemaphoreFdKHR, gpu.device,
                INFO(ImportSemaphoreFdInfoKHR, IMPORT_SEMAPHORE_FD_INFO_KHR, NULL, semaphore, flags, SEMAPHORE_FD, fd));
}

static int export_memory(VkDeviceMemory memory)
{
    int fd;
    assert_vk(CALL(vkGetMemoryFdKHR, gpu.device,
                   INFO(MemoryGetFdInfoKHR, MEMORY_GET_FD_INFO_KHR, NULL, memory, MEMORY_FD), &fd));
    return fd;
}

static struct image make_shared_image(const void *allocation)
{
    struct image image =
        IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX,
              .next = INFO(ExternalMemoryImageCreateInfo, EXTERNAL_MEMORY_IMAGE_CREATE_INFO, NULL, MEMORY_FD),
              .unbound = true);
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(gpu.device, image.handle, &needs);
    image.memory = make_memory(needs, allocation, NULL);
    assert_vk(vkBindImageMemory(gpu.device, image.handle, image.memory, 0));
    return image;
}

static void hand_over(VkCommandBuffer cmd, const struct image *image, uint32_t from, uint32_t to)
{
    vkCmdPipelineBarrier(cmd, ALL_COMMANDS, ALL_COMMANDS, 0, 0, NULL, 0, NULL, 1,
                         INFO(ImageMemoryBarrier, IMAGE_MEMORY_BARRIER, NULL, VK_ACCESS_MEMORY_WRITE_BIT,
                              VK_ACCESS_MEMORY_READ_BIT, GENERAL, GENERAL, from, to, image->handle,
                              whole_image(image)));
}

/* In the child, which goes on with a new device, a failed assertion ends the process. */
static pid_t start_child(void)
{
    pid_t child = fork_when_quiet();
    assert_true(child >= 0);
    if (child == 0) {
        setenv("CMOCKA_TEST_ABORT", "1", true);
        alarm(60);
        reopen_device((struct device_options){.no_layer = true});
    }
    return child;
}

static void one_process_uploads_and_another_blits(void **state)
{
    for (VkSemaphoreType type = VK_SEMAPHORE_TYPE_BINARY; type <= VK_SEMAPHORE_TYPE_TIMELINE; type++) {
        static uint32_t texels[SIDE_PX * SIDE_PX];
        random_fill(texels, sizeof(texels));
        struct image image =
            make_shared_image(INFO(ExportMemoryAllocateInfo, EXPORT_MEMORY_ALLOCATE_INFO, NULL, MEMORY_FD));
        VkSemaphore uploaded = make_exportable(type);
        int memory_fd = export_memory(image.memory), semaphore_fd = export_semaphore(uploaded), submitted[2];
        assert_int_equal(pipe(submitted), 0);

        pid_t child = start_child();
        if (child == 0) {
            image =
                make_shared_image(INFO(ImportMemoryFdInfoKHR, IMPORT_MEMORY_FD_INFO_KHR, NULL, MEMORY_FD, memory_fd));
            uploaded = make_exportable(type);
            assert_vk(import_semaphore(uploaded, 0, semaphore_fd));
            struct image mirrored = IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX);
            VkCommandBuffer cmd = begin();
            hand_over(cmd, &image, VK_QUEUE_FAMILY_EXTERNAL, 0);
            VkImageBlit blit = {whole_level(&image, 0),
                                {{0}, {SIDE_PX, SIDE_PX, 1}},
                                whole_level(&image, 0),
                                {{SIDE_PX, SIDE_PX}, {0, 0, 1}}};
            vkCmdBlitImage(cmd, image.handle, GENERAL, mirrored.handle, GENERAL, 1, &blit, VK_FILTER_NEAREST);
            end(cmd);
            /* The wait for a binary semaphore has to follow the submit of its signal. */
            if (type == VK_SEMAPHORE_TYPE_BINARY)
                assert_int_equal(read(submitted[0], &(char){0}, 1), 1);
            SUBMIT(.cmd = cmd, uploaded, 1);
            assert_vk(vkQueueWaitIdle(gpu.queue));
            const uint32_t *read_back = download(&mirrored, whole_level(&mirrored, 0));
            for (size_t i = 0; i < ARRAY_SIZE(texels); i++)
                assert_int_equal(read_back[i], texels[ARRAY_SIZE(texels) - 1 - i]);
            _exit(next_message() != NULL);
        }

        /* This process never waits for its own work. */
        VkCommandBuffer cmd = begin();
        change_layout(cmd, &image, VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);
        vkCmdCopyBufferToImage(
            cmd, make_buffer(sizeof(texels), texels).handle, image.handle, GENERAL, 1,
            &(VkBufferImageCopy){.imageSubresource = whole_level(&image, 0), .imageExtent = image.info.extent});
        hand_over(cmd, &image, 0, VK_QUEUE_FAMILY_EXTERNAL);
        end(cmd);
        SUBMIT(.cmd = cmd, .signal = uploaded, 1);
        assert_int_equal(write(submitted[1], "", 1), 1);
        int status;
        assert_int_equal(waitpid(child, &status, 0), child);
        assert_int_equal(status, 0);
        assert_int_equal(close(memory_fd) | close(semaphore_fd) | close(submitted[0]) | close(submitted[1]), 0);
        assert_vk(vkDeviceWaitIdle(gpu.device));
    }
}

static void a_wait_for_a_process_that_has_died_times_out(void **state)
{
    VkSemaphore timeline = make_exportable(VK_SEMAPHORE_TYPE_TIMELINE);
    int fd = export_semaphore(timeline);
    pid_t child = start_child();
    if (child == 0) {
        timeline = make_timeline(0);
        assert_vk(import_semaphore(timeline, 0, fd));
        signal_timeline(timeline, 1);
        wait_for_timeline(timeline, 5, FOREVER);
        _exit(1);
    }
    assert_vk(wait_for_timeline(timeline, 1, FOREVER));
    assert_int_equal(kill(child, SIGKILL), 0);
    assert_int_equal(waitpid(child, NULL, 0), child);
    assert_result(wait_for_timeline(timeline, 2, 5 * MILLISECOND_NS), VK_TIMEOUT);
    signal_timeline(timeline, 2);
    assert_vk(wait_for_timeline(timeline, 2, 0));
    close(fd);
}

static void a_temporary_import_lasts_until_the_fence_is_reset(void **state)
{
    VkFence signalled = CREATE(Fence, FENCE, INFO(ExportFenceCreateInfo, EXPORT_FENCE_CREATE_INFO, NULL, FENCE_FD)),
            other = make_fence();
    int fd;
    assert_vk(CALL(vkGetFenceFdKHR, gpu.device,
                   INFO(FenceGetFdInfoKHR, FENCE_GET_FD_INFO_KHR, NULL, signalled, FENCE_FD), &fd));
    assert_vk(CALL(vkImportFenceFdKHR, gpu.device,
                   INFO(ImportFenceFdInfoKHR, IMPORT_FENCE_FD_INFO_KHR, NULL, other, VK_FENCE_IMPORT_TEMPORARY_BIT,
                        FENCE_FD, fd)));
    assert_result(vkGetFenceStatus(gpu.device, other), VK_NOT_READY);
    SUBMIT(.fence = signalled);
    assert_vk(wait_for_fence(other, FOREVER));
    assert_vk(vkResetFences(gpu.device, 1, &other));
    assert_result(vkGetFenceStatus(gpu.device, other), VK_NOT_READY);
    assert_vk(vkGetFenceStatus(gpu.device, signalled));
}

static unsigned descriptor_count(void)
{
    unsigned count = 0;
    DIR *folder = opendir("/proc/self/fd");
    assert_non_null(folder);
    while (readdir(folder))
        count++;
    closedir(folder);
    return count;
}

static void a_descriptor_of_anything_else_is_refused_and_stays_open(void **state)
{
    enum { SIZE_B = 8192 };
    unsigned before = descriptor_count();
    VkDeviceMemory memory =
        make_memory((VkMemoryRequirements){SIZE_B - 1, 1, ~0U},
                    INFO(ExportMemoryAllocateInfo, EXPORT_MEMORY_ALLOCATE_INFO, NULL, MEMORY_FD), NULL);
    int too_short = export_memory(memory), unsealed = memfd_create("", 0);
    assert_int_equal(ftruncate(unsealed, 2 * SIZE_B), 0);
    assert_int_not_equal(ftruncate(too_short, 1), 0);

    const int wrong[] = {too_short, unsealed, open("/dev/null", O_RDWR),
                         export_semaphore(make_exportable(VK_SEMAPHORE_TYPE_BINARY)), -1};
    for (size_t i = 0; i < ARRAY_SIZE(wrong); i++) {
        const void *import = INFO(ImportMemoryFdInfoKHR, IMPORT_MEMORY_FD_INFO_KHR, NULL, MEMORY_FD, wrong[i]);
        assert_result(
            vkAllocateMemory(gpu.device, INFO(MemoryAllocateInfo, MEMORY_ALLOCATE_INFO, import, SIZE_B), NULL, &memory),
            VK_ERROR_INVALID_EXTERNAL_HANDLE);
        assert_result(import_semaphore(make_timeline(0), 0, wrong[i]), VK_ERROR_INVALID_EXTERNAL_HANDLE);
        assert_int_equal(take_messages("Ferry has exported"), 2);
        assert_int_equal(close(wrong[i]), wrong[i] < 0 ? -1 : 0);
    }
    assert_vk(import_semaphore(make_timeline(0), 0, export_semaphore(make_exportable(VK_SEMAPHORE_TYPE_TIMELINE))));
    release_since(0);
    assert_int_equal(descriptor_count(), before);
}

#define LAYERLESS(function) TEST_WITH(function, .no_layer = true)
TEST_MAIN(LAYERLESS(one_process_uploads_and_another_blits), LAYERLESS(a_wait_for_a_process_that_has_died_times_out),
          LAYERLESS(a_temporary_import_lasts_until_the_fence_is_reset),
          LAYERLESS(a_descriptor_of_anything_else_is_refused_and_stays_open))
