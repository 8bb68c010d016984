/* The DRM format modifiers that Ferry knows: their numbers, as in Linux's drm_fourcc.h, and Ferry's names for them. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define MODIFIER(vendor, code) ((uint64_t)(vendor) << 56 | (code))

#define MODIFIER_LINEAR MODIFIER(0, 0)
#define MODIFIER_INTEL_X MODIFIER(1, 1)
#define MODIFIER_INTEL_Y MODIFIER(1, 2)
#define MODIFIER_INTEL_4 MODIFIER(1, 9)
#define MODIFIER_NVIDIA_16BX2(gobs_log2) MODIFIER(3, 0x10 | (gobs_log2))
#define MODIFIER_VIVANTE_TILED MODIFIER(6, 1)
#define MODIFIER_ARM_U_INTERLEAVED MODIFIER(8, UINT64_C(1) << 52 | 1)
#define MODIFIER_ALLWINNER_TILED MODIFIER(9, 1)

static const struct modifier_name {
    const char *name;
    uint64_t modifier;
} modifier_names[] = {
    {"linear", MODIFIER_LINEAR},
    {"intel-x", MODIFIER_INTEL_X},
    {"intel-y", MODIFIER_INTEL_Y},
    {"intel-4", MODIFIER_INTEL_4},
    {"nvidia-1gob", MODIFIER_NVIDIA_16BX2(0)},
    {"nvidia-2gob", MODIFIER_NVIDIA_16BX2(1)},
    {"nvidia-4gob", MODIFIER_NVIDIA_16BX2(2)},
    {"nvidia-8gob", MODIFIER_NVIDIA_16BX2(3)},
    {"nvidia-16gob", MODIFIER_NVIDIA_16BX2(4)},
    {"nvidia-32gob", MODIFIER_NVIDIA_16BX2(5)},
    {"vivante-tiled", MODIFIER_VIVANTE_TILED},
    {"arm-u-interleaved", MODIFIER_ARM_U_INTERLEAVED},
    {"allwinner-tiled", MODIFIER_ALLWINNER_TILED},
};

/* Whether it is one that drm_fourcc.h describes as compressed. Ferry reads none of those. */
static inline bool modifier_is_compressed(uint64_t modifier)
{
    enum { INTEL = 1, AMD, NVIDIA, QUALCOMM = 5, VIVANTE, ARM = 8, AMLOGIC = 10, APPLE = 12 };
    uint64_t code = modifier << 8 >> 8;
    switch (modifier >> 56) {
    case INTEL: /* with a colour control surface */
        return code >= 4 && code <= 17 && modifier != MODIFIER_INTEL_4;
    case AMD: /* DCC */
        return code >> 13 & 1;
    case NVIDIA:
        return code & 0x10 && code >> 23 & 7;
    case QUALCOMM: /* UBWC */
        return code == 1;
    case VIVANTE: /* with tile status */
        return code >> 48;
    case ARM: /* AFBC and AFRC */
        return code >> 52 == 0 || code >> 52 == 2;
    case AMLOGIC:
        return true;
    case APPLE:
        return code == 2;
    default:
        return false;
    }
}
