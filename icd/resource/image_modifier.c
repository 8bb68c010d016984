/* Checks and carries out what VK_EXT_image_drm_format_modifier adds to images. */
#include "icd/resource/image_modifier.h"

#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/device/modifier_support.h"

#define LIST_RULE(rule) "VUID-VkImageDrmFormatModifierListCreateInfoEXT-" rule
#define EXPLICIT_RULE(rule) "VUID-VkImageDrmFormatModifierExplicitCreateInfoEXT-" rule

/* Takes the first that is tiled, as a GPU would, so that a program which assumes rows is shown up. */
static bool choose_from_list(struct call *call, const VkImageDrmFormatModifierListCreateInfoEXT *list,
                             const struct format *format, uint64_t *out)
{
    bool found = false;
    for (uint32_t i = 0; list->pDrmFormatModifiers && i < list->drmFormatModifierCount; i++) {
        uint64_t modifier = list->pDrmFormatModifiers[i];
        bool is_offered = offered_tiling(call->device->capabilities, format, modifier);
        REQUIRE_STRICT(call, is_offered, LIST_RULE("pDrmFormatModifiers-02263"),
                       "modifier %#" PRIx64 " is not offered for %s", modifier, format->name);
        if (is_offered && *out == MODIFIER_LINEAR)
            *out = modifier;
        found |= is_offered;
    }
    return call_is_sound(call) &&
           REQUIRE(call, found, LIST_RULE("pDrmFormatModifiers-02263"), "none of the %u modifiers is offered for %s",
                   list->drmFormatModifierCount, format->name);
}

static bool check_explicit(struct call *call, const VkImageCreateInfo *info,
                           const VkImageDrmFormatModifierExplicitCreateInfoEXT *given, const struct format *format)
{
    REQUIRE(call, offered_tiling(call->device->capabilities, format, given->drmFormatModifier),
            EXPLICIT_RULE("drmFormatModifier-02264"), "modifier %#" PRIx64 " is not offered for %s",
            given->drmFormatModifier, format->name);
    REQUIRE(call, given->drmFormatModifierPlaneCount == format->plane_count,
            EXPLICIT_RULE("drmFormatModifierPlaneCount-02265"), "%s has %u memory planes, not %u", format->name,
            format->plane_count, given->drmFormatModifierPlaneCount);
    REQUIRE(call, given->pPlaneLayouts, EXPLICIT_RULE("pPlaneLayouts-parameter"), "pPlaneLayouts is NULL");
    for (uint32_t i = 0; i < format->plane_count && call_is_sound(call); i++) {
        const VkSubresourceLayout *layout = &given->pPlaneLayouts[i];
        REQUIRE_STRICT(call, !layout->size, EXPLICIT_RULE("size-02267"), "the size of plane %u is not 0", i);
        REQUIRE_STRICT(call, !layout->arrayPitch || info->arrayLayers > 1, EXPLICIT_RULE("arrayPitch-02268"),
                       "plane %u has an arrayPitch, but only one layer", i);
        REQUIRE_STRICT(call, !layout->depthPitch || info->extent.depth > 1, EXPLICIT_RULE("depthPitch-02269"),
                       "plane %u has a depthPitch, but a depth of 1", i);
    }
    return call_is_sound(call);
}

bool choose_modifier(struct call *call, const VkImageCreateInfo *info, const struct format *format,
                     struct modifier_choice *out)
{
    const VkImageDrmFormatModifierListCreateInfoEXT *list =
        FIND_IN_CHAIN(info->pNext, IMAGE_DRM_FORMAT_MODIFIER_LIST_CREATE_INFO_EXT);
    const VkImageDrmFormatModifierExplicitCreateInfoEXT *given =
        FIND_IN_CHAIN(info->pNext, IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT);
    *out = (struct modifier_choice){MODIFIER_LINEAR};
    if (info->tiling != VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT)
        return REQUIRE_STRICT(call, !list && !given, "pNext-02262", "tiling %d takes no modifier", info->tiling);

    const VkImageFormatListCreateInfo *views = FIND_IN_CHAIN(info->pNext, IMAGE_FORMAT_LIST_CREATE_INFO);
    REQUIRE_STRICT(call, !(info->flags & VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT) || (views && views->viewFormatCount),
                   "tiling-02353", "a mutable image with a modifier needs a list of its view formats");
    if (!REQUIRE(call, !list != !given, "tiling-02261",
                 "this tiling needs either a list of modifiers or an explicit one"))
        return false;
    if (list)
        return choose_from_list(call, list, format, &out->modifier);
    *out = (struct modifier_choice){given->drmFormatModifier, given->pPlaneLayouts};
    return check_explicit(call, info, given, format);
}

bool lay_out_explicitly(struct call *call, const VkImageCreateInfo *info, struct layout_request request,
                        const VkSubresourceLayout *given, struct image_plane *plane)
{
    const struct tiling *tiling = tiling_get(request.modifier);
    request.row_pitch_B = given->rowPitch;
    request.slice_pitch_B = info->arrayLayers > 1 ? given->arrayPitch : info->extent.depth > 1 ? given->depthPitch : 0;
    plane->offset_B = given->offset;
    bool has_pitches =
        request.row_pitch_B && (request.slice_pitch_B || MAX(info->arrayLayers, info->extent.depth) == 1);
    if (has_pitches && given->offset % tiling->offset_alignment_B == 0 && layout_init(&plane->layout, &request))
        return true;

    /* No rule is broken: the specification leaves this judgement to the driver. */
    report(call->device->instance, &(struct report){SEVERITY_WARNING, .command = call->names->command},
           "%ux%u texels of %s cannot lie at offset %" PRIu64 " with pitches of %" PRIu64 " and %" PRIu64
           " bytes: modifier %#" PRIx64 " needs one level, pitches that hold a row and a slice, a row pitch that is a "
           "multiple of %u, and an offset and a slice pitch that are multiples of %u",
           request.width_px, request.height_px, plane->format->name, given->offset, request.row_pitch_B,
           request.slice_pitch_B, request.modifier, tiling_pitch_alignment_B(tiling, request.element_B),
           tiling->offset_alignment_B);
    call->result = VK_ERROR_INVALID_DRM_FORMAT_MODIFIER_PLANE_LAYOUT_EXT;
    return false;
}

VkImageAspectFlags check_memory_plane(struct call *call, const char *rule, const struct image *image,
                                      VkImageAspectFlags aspects)
{
    if (image->tiling != VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT)
        return aspects;
    for (uint32_t i = 0; i < image->format->plane_count; i++)
        if (aspects == (VkImageAspectFlags)VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT << i)
            return image->planes[i].aspect;
    REQUIRE_STRICT(call, false, rule, "aspects %#x are not one of the image's %u memory planes", aspects,
                   image->format->plane_count);
    return aspects;
}

static VkResult get_modifier(VkDevice device, VkImage handle, VkImageDrmFormatModifierPropertiesEXT *out)
{
    static const struct call_names names = {"vkGetImageDrmFormatModifierPropertiesEXT"};
    const struct image *image = image_from_handle(handle);
    struct call call = call_begin(device_from_handle(device), &names);
    call.subject = &image->resource.base.label;
    if (REQUIRE(&call, image->tiling == VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT, "image-02272",
                "an image of tiling %d has no modifier", image->tiling))
        out->drmFormatModifier = image->modifier;
    return call_end(&call);
}

const struct entry_point image_modifier_entry_points[] = {
    ENTRY(DEVICE, EXT_image_drm_format_modifier, vkGetImageDrmFormatModifierPropertiesEXT, get_modifier),
    {0},
};
