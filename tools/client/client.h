/*
 * An ordinary Vulkan 1.3 client on any driver: one device, one queue, one command buffer, and its resources.
 *
 * A function that returns false has left the reason in `client->error` and nothing to clean up. Closing or destroying
 * something that is zeroed does nothing. One thread at a time may use a client.
 */
#pragma once

#include "include/vulkan/api.h"
#include "tools/client/error.h"

/* A device extension to enable if it is offered, along with its filled-in feature structure, if any. */
struct client_extension {
    const char *name;
    void *features;
};

struct client_options {
    const char *device_name; /* a part of it, such as "Ferry", "llvmpipe" or "SwiftShader"; NULL takes the first */
    const struct client_extension *extensions;
    uint32_t extension_count;
    const char *instance_extension; /* or NULL */
};

struct client {
    VkInstance instance;
    VkPhysicalDevice physical_device;
    VkPhysicalDeviceProperties properties;
    VkPhysicalDeviceDriverProperties driver;
    VkDevice device;
    VkQueue queue; /* of the first family with graphics */
    VkCommandPool pool;
    VkCommandBuffer commands;
    VkFence fence;
    struct error error;
};

/* A transfer source and destination in coherent memory that stays mapped. */
struct client_buffer {
    VkBuffer handle;
    VkDeviceMemory memory;
    uint64_t size_B;
    void *data;
};

struct client_image {
    VkImage handle;
    VkDeviceMemory memory;
    uint64_t size_B; /* of its memory */
    VkFormat format;
    VkExtent3D extent;
    VkImageLayout layout; /* of all its subresources, after the commands recorded so far */
};

/* Enables every Vulkan 1.0 feature of the device but robust buffer access. */
bool client_open(struct client *client, const struct client_options *options);
void client_close(struct client *client);

bool client_has_extension(const struct client *client, const char *name);

/* Whether optimally tiled images of the format have all these features. */
bool client_format_has(const struct client *client, VkFormat format, VkFormatFeatureFlags features);

/* True for VK_SUCCESS. Any other result becomes the error, "CALL failed with RESULT". */
bool client_check(struct client *client, VkResult result, const char *call);

/* Calls a Vulkan function through client_check. */
#define CLIENT_CALL(client, function, ...) client_check(client, function(__VA_ARGS__), #function)

/* Record into `client->commands` between these two. The host can read what the commands wrote once they have run. */
bool client_begin(struct client *client);
bool client_end(struct client *client);

/* Submits the recorded commands and waits for them. It may be called again to repeat them. */
bool client_submit(struct client *client);

/* client_end, then client_submit. */
bool client_finish(struct client *client);

bool client_buffer_create(struct client *client, uint64_t size_B, struct client_buffer *buffer);
void client_buffer_destroy(struct client *client, struct client_buffer *buffer);

/* An optimally tiled 2D transfer source and destination with one level and layer, for the caller to adjust. */
VkImageCreateInfo client_image_info(VkFormat format, uint32_t width_px, uint32_t height_px);

/* Fails, naming the limit, for an image that the device does not support. */
bool client_image_create(struct client *client, const VkImageCreateInfo *info, struct client_image *image);
void client_image_destroy(struct client *client, struct client_image *image);

/* Records a barrier after which transfers see what earlier transfers wrote. */
void client_barrier(struct client *client);

/* Records such a barrier for one image, which it takes to `layout`. */
void client_transition(struct client *client, struct client_image *image, VkImageLayout layout);

/* Record a transition and a copy between a tightly packed buffer and the first level, layer and aspect of an image. */
void client_upload(struct client *client, const struct client_buffer *buffer, struct client_image *image);
void client_download(struct client *client, struct client_image *image, const struct client_buffer *buffer);
