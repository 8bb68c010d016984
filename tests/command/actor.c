/* A Vulkan program for the tests of `ferry run`. Each argument is something that it does, and it destroys nothing. */
#include "tools/client/client.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#define NOBODY 65534

static struct client client;
static struct client_buffer buffer;
static struct client_image texture;
static VkInstance instance;
static char **rest;
static volatile sig_atomic_t interrupt_count;

static bool make_instance(void)
{
    return vkCreateInstance(&(VkInstanceCreateInfo){VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO}, NULL, &instance) == 0;
}

static bool make_device(void)
{
    VkPhysicalDeviceFrameBoundaryFeaturesEXT frames = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FRAME_BOUNDARY_FEATURES_EXT,
                                                       .frameBoundary = VK_TRUE};
    struct client_extension extension = {"VK_EXT_frame_boundary", &frames};
    return client_open(&client, &(struct client_options){NULL, &extension, 1, "VK_EXT_debug_utils"}) &&
           client_buffer_create(&client, 64, &buffer);
}

static bool fill(void)
{
    client_begin(&client);
    vkCmdFillBuffer(client.commands, buffer.handle, 0, 64, 7);
    return client_finish(&client);
}

static bool draw(void)
{
    client_begin(&client);
    vkCmdDispatch(client.commands, 1, 1, 1);
    return client_finish(&client);
}

/* As a program that ignores results. */
static bool be_refused(void)
{
    client_begin(&client);
    vkCmdFillBuffer(client.commands, buffer.handle, 0, 4096, 7);
    return !client_end(&client);
}

/* The command buffer, or else only the chain. */
static bool submit(const void *chain)
{
    VkSubmitInfo info = {VK_STRUCTURE_TYPE_SUBMIT_INFO, chain, .commandBufferCount = !chain, &client.commands};
    return vkQueueSubmit(client.queue, 1, &info, VK_NULL_HANDLE) == VK_SUCCESS;
}

static bool make_texture(void)
{
    VkImageCreateInfo info = client_image_info(VK_FORMAT_R8G8B8A8_UNORM, 8, 4);
    info.mipLevels = 3;
    info.usage |= VK_IMAGE_USAGE_SAMPLED_BIT;
    return client_image_create(&client, &info, &texture);
}

static bool name_texture(void)
{
    VkDebugUtilsObjectNameInfoEXT info = {VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL,
                                          VK_OBJECT_TYPE_IMAGE, (uint64_t)texture.handle, *++rest};
    return ((PFN_vkSetDebugUtilsObjectNameEXT)vkGetDeviceProcAddr(client.device, "vkSetDebugUtilsObjectNameEXT"))(
               client.device, &info) == VK_SUCCESS;
}

/* The next argument has a digit for each level: its red, in ninths. It waits for nothing. */
static bool paint_texture(void)
{
    const char *digits = *++rest;
    if (vkQueueWaitIdle(client.queue) != VK_SUCCESS || !client_begin(&client))
        return false;
    client_transition(&client, &texture, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    for (uint32_t level = 0; digits[level]; level++)
        vkCmdClearColorImage(client.commands, texture.handle, texture.layout,
                             &(VkClearColorValue){{(digits[level] - '0') / 9.0f, 0, 0, 1}}, 1,
                             &(VkImageSubresourceRange){VK_IMAGE_ASPECT_COLOR_BIT, level, 1, 0, 1});
    return client_end(&client) && submit(NULL);
}

static bool end_frame(void)
{
    VkFrameBoundaryEXT boundary = {VK_STRUCTURE_TYPE_FRAME_BOUNDARY_EXT, .flags = VK_FRAME_BOUNDARY_FRAME_END_BIT_EXT,
                                   .imageCount = 1, .pImages = &texture.handle};
    return submit(&boundary);
}

static bool end_properly(void)
{
    exit(EXIT_SUCCESS);
}

static bool close_all(void)
{
    closefrom(STDERR_FILENO + 1);
    return true;
}

static bool allow_no_files(void)
{
    return setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, 1024}) == 0;
}

static bool become_nobody(void)
{
    return setgid(NOBODY) == 0 && setuid(NOBODY) == 0;
}

static bool start_again(void)
{
    return execv("/proc/self/exe", rest) == 0;
}

static void count_interrupt(int number)
{
    interrupt_count++;
}

/* Waits long enough for a copy of the signal to arrive. */
static bool interrupt(pid_t target)
{
    signal(SIGINT, count_interrupt);
    sig_atomic_t before = interrupt_count;
    kill(target, SIGINT);
    for (int waited_ms = 0; waited_ms < 200 || (interrupt_count == before && waited_ms < 10000); waited_ms++)
        usleep(1000);
    return printf("<%d interrupts>\n", interrupt_count) > 0;
}

static bool interrupt_group(void)
{
    return interrupt(0);
}

static bool interrupt_parent(void)
{
    return interrupt(getppid());
}

static bool hang(void)
{
    return pause();
}

static bool die(void)
{
    return raise(SIGKILL);
}

static const struct {
    const char *name;
    bool (*act)(void);
} acts[] = {
    {"instance", make_instance},
    {"device", make_device},
    {"fill", fill},
    {"draw", draw},
    {"refusal", be_refused},
    {"texture", make_texture},
    {"name", name_texture},
    {"paint", paint_texture},
    {"frame", end_frame},
    {"exit", end_properly},
    {"close-all", close_all},
    {"no-files", allow_no_files},
    {"nobody", become_nobody},
    {"exec", start_again},
    {"interrupt-group", interrupt_group},
    {"interrupt-parent", interrupt_parent},
    {"hang", hang},
    {"die", die},
};

/* Without the sanitizers' search for leaks, which would find some. */
static void leave(void)
{
    fflush(stdout);
    _exit(EXIT_SUCCESS);
}

int main(int argc, char **argv)
{
    atexit(leave);
    for (rest = argv + 1; *rest; rest++) {
        size_t i = 0;
        while (i < ARRAY_SIZE(acts) && strcmp(acts[i].name, *rest) != 0)
            i++;
        if (i == ARRAY_SIZE(acts) || !acts[i].act()) {
            fprintf(stderr, "%s failed: %s\n", *rest, client.error.text);
            _exit(99);
        }
    }
    leave();
}
