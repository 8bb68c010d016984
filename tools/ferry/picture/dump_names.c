/* Reads the names of a dump's format and modifier. */
#include "include/modifiers.h"
#include "tools/ferry/picture/dump.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* clang-format off */
#define DRM(code, name, FORMAT, ...) {code, name, VK_FORMAT_##FORMAT, __VA_ARGS__}
#define WITH_AND_WITHOUT_ALPHA(code, name, FORMAT) DRM("A" code, "A" name, FORMAT), DRM("X" code, "X" name, FORMAT, "rgb1")

static const struct {
    const char *code, *name;
    VkFormat id;
    const char *swizzle;
} drm_formats[] = {
    WITH_AND_WITHOUT_ALPHA("R24", "RGB8888", B8G8R8A8_UNORM),
    WITH_AND_WITHOUT_ALPHA("B24", "BGR8888", R8G8B8A8_UNORM),
    WITH_AND_WITHOUT_ALPHA("R30", "RGB2101010", A2R10G10B10_UNORM_PACK32),
    WITH_AND_WITHOUT_ALPHA("B30", "BGR2101010", A2B10G10R10_UNORM_PACK32),
    WITH_AND_WITHOUT_ALPHA("R15", "RGB1555", A1R5G5B5_UNORM_PACK16),
    WITH_AND_WITHOUT_ALPHA("R12", "RGB4444", A4R4G4B4_UNORM_PACK16),
    WITH_AND_WITHOUT_ALPHA("B48", "BGR16161616", R16G16B16A16_UNORM),
    WITH_AND_WITHOUT_ALPHA("B4H", "BGR16161616F", R16G16B16A16_SFLOAT),
    DRM("RA24", "RGBA8888", R8G8B8A8_UNORM, "abgr"), DRM("RX24", "RGBX8888", R8G8B8A8_UNORM, "abg1"),
    DRM("BA24", "BGRA8888", R8G8B8A8_UNORM, "gbar"), DRM("BX24", "BGRX8888", R8G8B8A8_UNORM, "gba1"),
    DRM("RG24", "RGB888", B8G8R8_UNORM),             DRM("BG24", "BGR888", R8G8B8_UNORM),
    DRM("RG16", "RGB565", R5G6B5_UNORM_PACK16),      DRM("BG16", "BGR565", B5G6R5_UNORM_PACK16),
    DRM("R8", "R8", R8_UNORM),                       DRM("R16", "R16", R16_UNORM),
    DRM("GR88", "GR88", R8G8_UNORM),                 DRM("GR32", "GR1616", R16G16_UNORM),
    DRM("YUYV", "YUYV", G8B8G8R8_422_UNORM),         DRM("UYVY", "UYVY", B8G8R8G8_422_UNORM),
    DRM("NV12", "NV12", G8_B8R8_2PLANE_420_UNORM),   DRM("NV16", "NV16", G8_B8R8_2PLANE_422_UNORM),
    DRM("NV24", "NV24", G8_B8R8_2PLANE_444_UNORM),   DRM("YU12", "YUV420", G8_B8_R8_3PLANE_420_UNORM),
    DRM("YU16", "YUV422", G8_B8_R8_3PLANE_422_UNORM), DRM("YU24", "YUV444", G8_B8_R8_3PLANE_444_UNORM),
    DRM("P010", "P010", G10X6_B10X6R10X6_2PLANE_420_UNORM_3PACK16),
    DRM("P012", "P012", G12X4_B12X4R12X4_2PLANE_420_UNORM_3PACK16),
    DRM("P016", "P016", G16_B16R16_2PLANE_420_UNORM),
};
/* clang-format on */

/* Whether the text is the name, perhaps after the prefix, whatever its case and the spaces around it. */
static bool spells(const char *text, const char *prefix, const char *name)
{
    text += strspn(text, " \t");
    if (strncasecmp(text, prefix, strlen(prefix)) == 0)
        text += strlen(prefix);
    size_t length = strlen(name);
    return strncasecmp(text, name, length) == 0 && !text[length + strspn(text + length, " \t\r\n")];
}

bool dump_parse_format(const char *text, struct dump *dump, struct error *error)
{
    for (size_t i = 0; i < ARRAY_SIZE(drm_formats); i++) {
        if (spells(text, "", drm_formats[i].code) || spells(text, "DRM_FORMAT_", drm_formats[i].name)) {
            dump->format = format_get(drm_formats[i].id);
            dump->swizzle = drm_formats[i].swizzle;
            /* It is what a screen shows. */
            dump->srgb = dump->format->numeric == NUMERIC_UNORM;
            return true;
        }
    }
    for (dump->format = formats; dump->format < formats + format_count; dump->format++)
        if (spells(text, "VK_FORMAT_", dump->format->name))
            return true;
    return FAIL(error,
                "--input-format takes a DRM code such as XR24 or NV12, or a Vulkan name such as R8G8B8A8_UNORM; "
                "Ferry knows no '%s'",
                text);
}

bool dump_parse_modifier(const char *text, struct dump *dump, struct error *error)
{
    if (!text)
        return true;
    const char *digits = text + strspn(text, " \t");
    char *end;
    errno = 0;
    dump->modifier = strtoull(digits, &end, strncasecmp(digits, "0x", 2) == 0 ? 16 : 10);
    bool is_number = isdigit((unsigned char)*digits) && !errno && spells(end, "", "");
    struct error known = {""};
    for (size_t i = 0; i < ARRAY_SIZE(modifier_names); i++) {
        if (is_number ? dump->modifier == modifier_names[i].modifier : spells(text, "", modifier_names[i].name)) {
            dump->modifier = modifier_names[i].modifier;
            return true;
        }
        error_set(&known, "%s%s%s", known.text, i ? ", " : "", modifier_names[i].name);
    }
    if (is_number ? modifier_is_compressed(dump->modifier) : strcasestr(text, "ccs") || strcasestr(text, "afbc"))
        return FAIL(error, "the modifier %s has compression, which Ferry cannot undo; dump a buffer without it", text);
    return FAIL(error, "--modifier takes the name or the number of %s; Ferry knows no '%s'", known.text, text);
}
