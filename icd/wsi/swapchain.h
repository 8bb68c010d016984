/* Swapchains. Their images are ordinary ones, and are acquired in the order in which they were given back, or shuffled.
 */
#pragma once

#include "icd/hazard/tracker.h"
#include "icd/wsi/scaling.h"
#include "icd/wsi/surface.h"

struct swapchain_image {
    struct image *image;
    struct memory *memory;
    bool acquired;
    atomic_bool aliased; /* the program has bound an image of its own to it, so its layout is not known */
    uint64_t turn;       /* the lowest is acquired next */
    bool presenting;     /* belongs to the scheduler's lock */
    struct sync_record presents;
};

struct swapchain {
    struct resource resource;
    struct wsi_surface *surface; /* NULL once that is destroyed */
    struct swapchain *next;      /* of the surface */
    VkExtent2D extent_px, first_window_extent_px;
    bool opaque;        /* a captured frame has no alpha */
    bool ignores_alpha; /* nor has a window */
    bool retired;
    struct scaling scaling;
    uint64_t turn_count, acquire_count;

    /* These two belong to the scheduler's lock. */
    VkResult error; /* out of date or surface lost, for good */
    uint64_t presented_id;

    uint32_t image_count;
    struct swapchain_image images[];
};
DEFINE_HANDLE(swapchain, VkSwapchainKHR)

/* Holds the swapchain against its surface as that is now: VK_SUCCESS, VK_SUBOPTIMAL_KHR or its lasting error. */
VkResult swapchain_status(struct device *device, struct swapchain *swapchain);
/* Gives it a lasting error, unless it has one. */
void swapchain_fail(struct device *device, struct swapchain *swapchain, VkResult error);

/* The image, if the program holds it; or else NULL, with the call refused. */
struct swapchain_image *check_acquired(struct call *call, struct swapchain *swapchain, uint32_t index,
                                       const char *rule);
void swapchain_take_back(struct swapchain *swapchain, struct swapchain_image *image);

/* The memory for the program's own `alias` of a swapchain's image; or else NULL, with the call refused. */
struct memory *swapchain_share_memory(struct call *call, const VkBindImageMemorySwapchainInfoKHR *info,
                                      struct image *alias);

/* For a surface that is destroyed before its swapchains. */
void swapchains_lose_surface(struct wsi_surface *surface);
