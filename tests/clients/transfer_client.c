/* A small transfer program for any driver, to be captured and replayed: upload, halve, download. */
#include "tools/client/client.h"

#include <stdio.h>
#include <string.h>

enum { WIDTH = 640, HEIGHT = 360, TEXEL_B = 4 };

struct resources {
    struct client_buffer buffer;
    struct client_image whole, half;
};

static bool transfer(struct client *client, struct resources *resources)
{
    VkImageCreateInfo whole = client_image_info(VK_FORMAT_R8G8B8A8_UNORM, WIDTH, HEIGHT);
    VkImageCreateInfo half = client_image_info(VK_FORMAT_B8G8R8A8_UNORM, WIDTH / 2, HEIGHT / 2);
    if (!client_buffer_create(client, WIDTH * HEIGHT * TEXEL_B, &resources->buffer) ||
        !client_image_create(client, &whole, &resources->whole) ||
        !client_image_create(client, &half, &resources->half) || !client_begin(client))
        return false;
    memset(resources->buffer.data, 'x', resources->buffer.size_B);

    VkImageSubresourceLayers colour = {VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1};
    VkImageBlit region = {colour, {{0}, {WIDTH, HEIGHT, 1}}, colour, {{0}, {WIDTH / 2, HEIGHT / 2, 1}}};
    client_upload(client, &resources->buffer, &resources->whole);
    client_transition(client, &resources->whole, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    client_transition(client, &resources->half, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vkCmdBlitImage(client->commands, resources->whole.handle, resources->whole.layout, resources->half.handle,
                   resources->half.layout, 1, &region, VK_FILTER_LINEAR);
    client_download(client, &resources->half, &resources->buffer);
    return client_finish(client);
}

int main(void)
{
    struct client client;
    struct resources resources = {0};
    bool done = client_open(&client, &(struct client_options){0}) && transfer(&client, &resources);
    puts(done ? client.properties.deviceName : client.error.text);

    client_image_destroy(&client, &resources.half);
    client_image_destroy(&client, &resources.whole);
    client_buffer_destroy(&client, &resources.buffer);
    client_close(&client);
    return !done;
}
