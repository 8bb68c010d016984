/*
 * Prints the milliseconds from no instance to a finished blit, and its peak resident memory in KiB. It is a program of
 * its own so that neither figure includes anything else of the benchmark.
 */
#include "include/host_clock.h"
#include "tools/client/client.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SRC_PX 64
#define DST_PX 96
#define GREY 0x80

/* Not getrusage(), whose peak includes the process that started this one. */
static long peak_resident_KiB(void)
{
    FILE *status = fopen("/proc/self/status", "r");
    if (!status)
        return 0;
    long peak_KiB = 0;
    for (char line[256]; fgets(line, sizeof(line), status);)
        if (strncmp(line, "VmHWM:", 6) == 0)
            peak_KiB = strtol(line + 6, NULL, 10);
    fclose(status);
    return peak_KiB;
}

static bool blit(struct client *client)
{
    VkImageCreateInfo src_info = client_image_info(VK_FORMAT_R8G8B8A8_UNORM, SRC_PX, SRC_PX);
    VkImageCreateInfo dst_info = client_image_info(VK_FORMAT_R8G8B8A8_UNORM, DST_PX, DST_PX);
    struct client_image src, dst;
    struct client_buffer buffer;
    if (!client_open(client, &(struct client_options){0}) || !client_image_create(client, &src_info, &src) ||
        !client_image_create(client, &dst_info, &dst) || !client_buffer_create(client, DST_PX * DST_PX * 4, &buffer) ||
        !client_begin(client))
        return false;

    memset(buffer.data, GREY, SRC_PX * SRC_PX * 4);
    client_upload(client, &buffer, &src);
    client_transition(client, &src, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    client_transition(client, &dst, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    VkImageSubresourceLayers whole = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
    VkImageBlit region = {whole, {{0}, {SRC_PX, SRC_PX, 1}}, whole, {{0}, {DST_PX, DST_PX, 1}}};
    vkCmdBlitImage(client->commands, src.handle, src.layout, dst.handle, dst.layout, 1, &region, VK_FILTER_LINEAR);
    client_download(client, &dst, &buffer);
    return client_finish(client) &&
           (((uint8_t *)buffer.data)[buffer.size_B - 1] == GREY || FAIL(&client->error, "the blit's output is wrong"));
}

int main(void)
{
    static struct client client;
    double start_ms = clock_now_ms();
    if (!blit(&client)) {
        error_print(&client.error, "ferry-first-blit");
        return EXIT_FAILURE;
    }
    double time_ms = clock_now_ms() - start_ms;
    printf("%f %ld\n", time_ms, peak_resident_KiB());
    return EXIT_SUCCESS;
}
