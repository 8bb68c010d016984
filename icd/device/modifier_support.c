/* Lists the engine's tilings as DRM format modifiers. Each plane of a format is one memory plane. */
#include "icd/device/modifier_support.h"

#include "icd/core/chain.h"
#include "icd/core/enumerate.h"

const struct tiling *offered_tiling(const struct capabilities *device, const struct format *format, uint64_t modifier)
{
    const struct tiling *tiling = tiling_get(modifier);
    if (!tiling || !format || !device->extensions.has[EXTENSION_EXT_image_drm_format_modifier])
        return NULL;
    return device->image_features(format, VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT) &&
                   tiling_takes_format(tiling, format)
               ? tiling
               : NULL;
}

void list_modifiers(const struct capabilities *device, const struct format *format, VkFormatFeatureFlags2 features,
                    void *chain)
{
    VkDrmFormatModifierPropertiesListEXT *list = FIND_IN_CHAIN(chain, DRM_FORMAT_MODIFIER_PROPERTIES_LIST_EXT);
    VkDrmFormatModifierPropertiesList2EXT *wide = FIND_IN_CHAIN(chain, DRM_FORMAT_MODIFIER_PROPERTIES_LIST_2_EXT);
    uint32_t count = 0;
    for (const struct tiling *tiling = tilings; tiling < tilings + tiling_count; tiling++) {
        if (!offered_tiling(device, format, tiling->modifier))
            continue;
        if (list && list->pDrmFormatModifierProperties && count < list->drmFormatModifierCount)
            list->pDrmFormatModifierProperties[count] =
                (VkDrmFormatModifierPropertiesEXT){tiling->modifier, format->plane_count, features & ORIGINAL_FEATURES};
        if (wide && wide->pDrmFormatModifierProperties && count < wide->drmFormatModifierCount)
            wide->pDrmFormatModifierProperties[count] =
                (VkDrmFormatModifierProperties2EXT){tiling->modifier, format->plane_count, features};
        count++;
    }
    if (list)
        enumerate(&list->drmFormatModifierCount, list->pDrmFormatModifierProperties, count);
    if (wide)
        enumerate(&wide->drmFormatModifierCount, wide->pDrmFormatModifierProperties, count);
}
