/* Opens lavapipe and SwiftShader from their Debian packages, and blits compressed images on them. */
#include "tests/blocks/peer.h"

#include "tools/client/client.h"

#include <glob.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

const char *const peer_names[PEER_COUNT] = {"lavapipe", "SwiftShader"};

static const char *const manifests[PEER_COUNT] = {
    [PEER_LAVAPIPE] = "/usr/share/vulkan/icd.d/lvp_icd*.json",
    [PEER_SWIFTSHADER] = "/usr/lib/chromium/vk_swiftshader_icd.json",
};

static struct client clients[PEER_COUNT];

static void require(const struct client *client, bool succeeded)
{
    if (!succeeded)
        fail_msg("%s: %s", peer_names[client - clients], client->error.text);
}

static struct client *open_peer(enum peer peer)
{
    struct client *client = &clients[peer];
    if (client->device)
        return client;

    glob_t found;
    if (glob(manifests[peer], 0, NULL, &found) != 0)
        fail_msg("%s is not installed: there is no %s", peer_names[peer], manifests[peer]);
    unsetenv("VK_DRIVER_FILES");
    setenv("VK_ICD_FILENAMES", found.gl_pathv[0], true);
    globfree(&found);
    require(client, client_open(client, &(struct client_options){0}));
    return client;
}

bool peer_decodes(enum peer peer, const struct format *format)
{
    return client_format_has(open_peer(peer), format->id, VK_FORMAT_FEATURE_BLIT_SRC_BIT);
}

static void record_blit(struct client *client, struct client_image *source, struct client_image *target)
{
    VkImageSubresourceLayers colour = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
    VkOffset3D end = {source->extent.width, source->extent.height, 1};
    VkImageBlit region = {colour, {{0, 0, 0}, end}, colour, {{0, 0, 0}, end}};
    client_transition(client, source, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    client_transition(client, target, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vkCmdBlitImage(client->commands, source->handle, source->layout, target->handle, target->layout, 1, &region,
                   VK_FILTER_NEAREST);
}

void peer_decode(enum peer peer, const struct format *format, const uint8_t *blocks, uint32_t width_el,
                 uint32_t height_el, VkFormat target, void *texels)
{
    struct client *client = open_peer(peer);
    uint32_t width_px = width_el * format->block_width_px, height_px = height_el * format->block_height_px;
    size_t blocks_B = (size_t)width_el * height_el * format->element_B;
    size_t texels_B = (size_t)width_px * height_px * format_get(target)->element_B;
    VkImageCreateInfo compressed_info = client_image_info(format->id, width_px, height_px);
    VkImageCreateInfo plain_info = client_image_info(target, width_px, height_px);
    struct client_buffer in, out;
    struct client_image compressed, plain;
    require(client, client_buffer_create(client, blocks_B, &in));
    require(client, client_buffer_create(client, texels_B, &out));
    require(client, client_image_create(client, &compressed_info, &compressed));
    require(client, client_image_create(client, &plain_info, &plain));

    memcpy(in.data, blocks, blocks_B);
    require(client, client_begin(client));
    client_upload(client, &in, &compressed);
    record_blit(client, &compressed, &plain);
    client_download(client, &plain, &out);
    require(client, client_finish(client));
    memcpy(texels, out.data, texels_B);

    client_image_destroy(client, &plain);
    client_image_destroy(client, &compressed);
    client_buffer_destroy(client, &out);
    client_buffer_destroy(client, &in);
}

int peers_close(void **state)
{
    for (int peer = 0; peer < PEER_COUNT; peer++)
        client_close(&clients[peer]);
    return 0;
}
