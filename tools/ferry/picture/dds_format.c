/* Finds the Vulkan format of a DDS file's pixels. */
#include "tools/ferry/picture/dds_format.h"

#include <string.h>

enum { DX10_ALPHA_MODE = 0x7 };

/* Numbered as in the Direct3D 10 header. */
enum alpha { ALPHA_STRAIGHT = 1, ALPHA_PREMULTIPLIED, ALPHA_OPAQUE, ALPHA_CUSTOM };

struct code {
    uint32_t code;
    VkFormat format;
    enum alpha alpha;
    const char *swizzle;
};

/* clang-format off */
#define CODE(code, NAME, ...) {code, VK_FORMAT_##NAME, __VA_ARGS__}
/* Runs of DXGI formats. Those that start with a typeless one show it as the member that follows. */
#define INTEGERS(code, STEM) CODE(code, STEM##_UINT), CODE((code) + 1, STEM##_SINT)
#define FIXED(code, STEM) \
    CODE(code, STEM##_UNORM), CODE((code) + 1, STEM##_UINT), CODE((code) + 2, STEM##_SNORM), CODE((code) + 3, STEM##_SINT)
#define TYPELESS(code, ...) CODE(code, __VA_ARGS__), CODE((code) + 1, __VA_ARGS__)
#define BLOCKS(code, STEM, FIRST, SECOND) TYPELESS(code, STEM##_##FIRST##_BLOCK), CODE((code) + 2, STEM##_##SECOND##_BLOCK)
#define ASTC(code, w, h) BLOCKS(code, ASTC_##w##x##h, UNORM, SRGB)

static const struct code dxgi_codes[] = {
    TYPELESS(1, R32G32B32A32_SFLOAT), INTEGERS(3, R32G32B32A32),
    TYPELESS(5, R32G32B32_SFLOAT), INTEGERS(7, R32G32B32),
    TYPELESS(9, R16G16B16A16_SFLOAT), FIXED(11, R16G16B16A16),
    TYPELESS(15, R32G32_SFLOAT), INTEGERS(17, R32G32),
    TYPELESS(19, D32_SFLOAT_S8_UINT), TYPELESS(21, D32_SFLOAT_S8_UINT),
    TYPELESS(23, A2B10G10R10_UNORM_PACK32), CODE(25, A2B10G10R10_UINT_PACK32),
    CODE(26, B10G11R11_UFLOAT_PACK32),
    TYPELESS(27, R8G8B8A8_UNORM), CODE(29, R8G8B8A8_SRGB),
    CODE(30, R8G8B8A8_UINT), CODE(31, R8G8B8A8_SNORM), CODE(32, R8G8B8A8_SINT),
    TYPELESS(33, R16G16_SFLOAT), FIXED(35, R16G16),
    TYPELESS(39, D32_SFLOAT), CODE(41, R32_SFLOAT), INTEGERS(42, R32),
    TYPELESS(44, X8_D24_UNORM_PACK32), TYPELESS(46, X8_D24_UNORM_PACK32),
    CODE(48, R8G8_UNORM), FIXED(49, R8G8),
    TYPELESS(53, R16_SFLOAT), CODE(55, D16_UNORM), FIXED(56, R16),
    CODE(60, R8_UNORM), FIXED(61, R8),
    CODE(65, A8_UNORM_KHR),
    CODE(67, E5B9G9R9_UFLOAT_PACK32),
    BLOCKS(70, BC1_RGBA, UNORM, SRGB), BLOCKS(73, BC2, UNORM, SRGB), BLOCKS(76, BC3, UNORM, SRGB),
    BLOCKS(79, BC4, UNORM, SNORM), BLOCKS(82, BC5, UNORM, SNORM),
    CODE(85, R5G6B5_UNORM_PACK16), CODE(86, A1R5G5B5_UNORM_PACK16),
    CODE(87, B8G8R8A8_UNORM), CODE(90, B8G8R8A8_UNORM), CODE(91, B8G8R8A8_SRGB),
    CODE(88, B8G8R8A8_UNORM, ALPHA_OPAQUE), CODE(92, B8G8R8A8_UNORM, ALPHA_OPAQUE), CODE(93, B8G8R8A8_SRGB, ALPHA_OPAQUE),
    BLOCKS(94, BC6H, UFLOAT, SFLOAT), BLOCKS(97, BC7, UNORM, SRGB),
    CODE(115, A4R4G4B4_UNORM_PACK16), CODE(191, R4G4B4A4_UNORM_PACK16),
    ASTC(133, 4, 4), ASTC(137, 5, 4), ASTC(141, 5, 5), ASTC(145, 6, 5), ASTC(149, 6, 6), ASTC(153, 8, 5), ASTC(157, 8, 6),
    ASTC(161, 8, 8), ASTC(165, 10, 5), ASTC(169, 10, 6), ASTC(173, 10, 8), ASTC(177, 10, 10), ASTC(181, 12, 10),
    ASTC(185, 12, 12),
};

/* Four characters, or the number of a Direct3D 9 format. */
static const struct code fourcc_codes[] = {
    CODE(FOURCC('D', 'X', 'T', '1'), BC1_RGBA_UNORM_BLOCK),
    CODE(FOURCC('D', 'X', 'T', '2'), BC2_UNORM_BLOCK, ALPHA_PREMULTIPLIED),
    CODE(FOURCC('D', 'X', 'T', '3'), BC2_UNORM_BLOCK),
    CODE(FOURCC('D', 'X', 'T', '4'), BC3_UNORM_BLOCK, ALPHA_PREMULTIPLIED),
    CODE(FOURCC('D', 'X', 'T', '5'), BC3_UNORM_BLOCK),
    CODE(FOURCC('A', 'T', 'I', '1'), BC4_UNORM_BLOCK),
    CODE(FOURCC('B', 'C', '4', 'U'), BC4_UNORM_BLOCK),
    CODE(FOURCC('B', 'C', '4', 'S'), BC4_SNORM_BLOCK),
    CODE(FOURCC('A', 'T', 'I', '2'), BC5_UNORM_BLOCK),
    CODE(FOURCC('B', 'C', '5', 'U'), BC5_UNORM_BLOCK),
    CODE(FOURCC('B', 'C', '5', 'S'), BC5_SNORM_BLOCK),
    CODE(FOURCC('E', 'T', 'C', ' '), ETC2_R8G8B8_UNORM_BLOCK),
    CODE(FOURCC('E', 'T', 'C', '1'), ETC2_R8G8B8_UNORM_BLOCK),
    CODE(FOURCC('E', 'T', 'C', '2'), ETC2_R8G8B8_UNORM_BLOCK),
    CODE(FOURCC('E', 'T', '2', 'A'), ETC2_R8G8B8A8_UNORM_BLOCK),
    CODE(20, B8G8R8_UNORM), CODE(21, B8G8R8A8_UNORM), CODE(22, B8G8R8A8_UNORM, ALPHA_OPAQUE),
    CODE(23, R5G6B5_UNORM_PACK16), CODE(24, A1R5G5B5_UNORM_PACK16, ALPHA_OPAQUE), CODE(25, A1R5G5B5_UNORM_PACK16),
    CODE(26, A4R4G4B4_UNORM_PACK16), CODE(28, A8_UNORM_KHR), CODE(30, A4R4G4B4_UNORM_PACK16, ALPHA_OPAQUE),
    CODE(31, A2B10G10R10_UNORM_PACK32), CODE(32, R8G8B8A8_UNORM), CODE(33, R8G8B8A8_UNORM, ALPHA_OPAQUE),
    CODE(34, R16G16_UNORM), CODE(35, A2R10G10B10_UNORM_PACK32),
    CODE(50, R8_UNORM), CODE(51, R8G8_UNORM, .swizzle = "rrrg"), CODE(52, R4G4_UNORM_PACK8, .swizzle = "gggr"),
    CODE(60, R8G8_SNORM), CODE(63, R8G8B8A8_SNORM), CODE(64, R16G16_SNORM),
    CODE(70, D16_UNORM), CODE(80, D16_UNORM), CODE(81, R16_UNORM), CODE(82, D32_SFLOAT),
    CODE(36, R16G16B16A16_UNORM), CODE(110, R16G16B16A16_SNORM),
    CODE(111, R16_SFLOAT), CODE(112, R16G16_SFLOAT), CODE(113, R16G16B16A16_SFLOAT),
    CODE(114, R32_SFLOAT), CODE(115, R32G32_SFLOAT), CODE(116, R32G32B32A32_SFLOAT),
};
/* clang-format on */

static const struct code *find_code(const struct code *codes, size_t count, uint32_t code)
{
    for (size_t i = 0; i < count; i++)
        if (codes[i].code == code)
            return &codes[i];
    return NULL;
}

/* False for a mask with a gap. */
static bool to_channels(const uint32_t masks[4], struct channel channels[4])
{
    for (int i = 0; i < 4; i++) {
        channels[i] = (struct channel){masks[i] ? __builtin_ctz(masks[i]) : 0, __builtin_popcount(masks[i])};
        if (masks[i] != ((UINT64_C(1) << channels[i].bits) - 1) << channels[i].shift)
            return false;
    }
    return masks[0] | masks[1] | masks[2] | masks[3];
}

static bool set_format_by_masks(struct texture *texture, const struct pixel_format *pixels, struct error *error)
{
    uint32_t masks[4] = {0};
    if (pixels->flags & (PIXELS_RGB | PIXELS_SIGNED))
        memcpy(masks, pixels->masks, 3 * sizeof(masks[0]));
    if ((pixels->flags & PIXELS_LUMINANCE) || (masks[0] && !masks[1] && !masks[2]))
        masks[0] = masks[1] = masks[2] = pixels->masks[0];
    if (pixels->flags & (PIXELS_WITH_ALPHA | PIXELS_ALPHA_ONLY | PIXELS_SIGNED))
        masks[3] = pixels->masks[3];
    /* Writers disagree on luminance. Some give 8 bits for a byte each of it and of alpha; for others the size holds. */
    uint32_t bits = pixels->bits == 8 && masks[0] == 0xff && masks[3] == 0xff00 ? 16 : pixels->bits;
    if ((pixels->flags & PIXELS_LUMINANCE) && bits <= 16 && (masks[0] | masks[3]) >> bits) {
        uint32_t all = (1u << bits) - 1;
        masks[0] = masks[1] = masks[2] = masks[3] ? all >> bits / 2 : all;
        masks[3] = all ^ masks[0];
    }

    struct channel channels[4];
    enum numeric numeric = pixels->flags & PIXELS_SIGNED ? NUMERIC_SNORM : NUMERIC_UNORM;
    if (bits <= 32 && bits % 8 == 0 && to_channels(masks, channels) &&
        texture_match_channels(texture, channels, masks[0] == UINT32_MAX ? NUMERIC_SFLOAT : numeric, bits / 8))
        return true;
    return FAIL(error, "no Vulkan format has these pixels: flags %#x, %u bits, masks %#x %#x %#x %#x", pixels->flags,
                pixels->bits, pixels->masks[0], pixels->masks[1], pixels->masks[2], pixels->masks[3]);
}

/* Such as AS44. Sides above 9 go on through ASCII. */
static const struct format *astc_by_fourcc(uint32_t fourcc)
{
    if ((fourcc & 0xffff) != FOURCC('A', 'S', 0, 0))
        return NULL;
    return astc_format((fourcc >> 16 & 0xff) - '0', (fourcc >> 24) - '0', 1, NUMERIC_UNORM);
}

bool texture_set_dds_format(struct texture *texture, const struct pixel_format *pixels, const struct header_dx10 *dx10,
                            struct error *error)
{
    if (has_palette(pixels))
        return texture_set_format(texture, pixels->bits == 16 ? VK_FORMAT_R8G8_UINT : VK_FORMAT_R8_UINT, error);
    if (!(pixels->flags & PIXELS_FOURCC))
        return set_format_by_masks(texture, pixels, error);
    const struct format *astc = astc_by_fourcc(pixels->fourcc);
    if (astc)
        return texture_set_format(texture, astc->id, error);

    const struct code *code = dx10 ? find_code(dxgi_codes, ARRAY_SIZE(dxgi_codes), dx10->format)
                                   : find_code(fourcc_codes, ARRAY_SIZE(fourcc_codes), pixels->fourcc);
    if (!code && dx10)
        return FAIL(error, "Ferry cannot decode DXGI format %u; convert the file to PNG with texconv", dx10->format);
    if (!code)
        return FAIL(error, "Ferry cannot decode the format '%.4s' (%#x); " CONVERT_WITH_PVRTEXTOOL,
                    (const char *)&pixels->fourcc, pixels->fourcc);
    if (!texture_set_format(texture, code->format, error))
        return false;
    enum alpha alpha = dx10 && !code->alpha ? dx10->alpha_mode & DX10_ALPHA_MODE : code->alpha;
    texture->premultiplied = alpha == ALPHA_PREMULTIPLIED;
    texture->alpha_is_data = alpha == ALPHA_CUSTOM;
    if (code->swizzle)
        memcpy(texture->swizzle, code->swizzle, sizeof(texture->swizzle));
    if (alpha == ALPHA_OPAQUE)
        texture->swizzle[3] = '1';
    return true;
}
