/* Which DRM format modifiers the device offers for a format. All of them have the format's linear features. */
#pragma once

#include "icd/device/capabilities.h"
#include "memory/tiling.h"

/* NULL unless the modifier is offered for the format, which may be NULL itself. */
const struct tiling *offered_tiling(const struct capabilities *device, const struct format *format, uint64_t modifier);

/* Fills in the lists of modifiers, if any, in the chain of a VkFormatProperties2. */
void list_modifiers(const struct capabilities *device, const struct format *format, VkFormatFeatureFlags2 features,
                    void *chain);
