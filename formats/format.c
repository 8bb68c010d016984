/* The format table: one row for each format, or for each family that differs only in its numeric type. */
#include "formats/format.h"

#include <stdlib.h>

/* clang-format off */
#define ROW(NAME, ENCODING, NUMERIC, size_B, width_px, height_px, ...) \
    {VK_FORMAT_##NAME, #NAME, ENCODING_##ENCODING, NUMERIC_##NUMERIC, size_B, width_px, height_px, 1, __VA_ARGS__}
#define ONE_PLANE(NAME, ASPECT) .plane_count = 1, .planes = {{VK_FORMAT_##NAME, VK_IMAGE_ASPECT_##ASPECT##_BIT}}

/* The arguments after the size are the channels: {shift, bits} of red, green, blue and alpha. */
#define PLAIN(NAME, NUMERIC, size_B, ...) ROW(NAME, PLAIN, NUMERIC, size_B, 1, 1, {__VA_ARGS__}, ONE_PLANE(NAME, COLOR))
#define R(n)    {0, n}
#define RG(n)   {0, n}, {n, n}
#define RGB(n)  {0, n}, {n, n}, {2 * (n), n}
#define RGBA(n) {0, n}, {n, n}, {2 * (n), n}, {3 * (n), n}
#define BGR(n)  {2 * (n), n}, {n, n}, {0, n}
#define BGRA(n) {2 * (n), n}, {n, n}, {0, n}, {3 * (n), n}

#define MEMBER(STEM, NUMERIC, PACK, ...) PLAIN(STEM##_##NUMERIC##PACK, NUMERIC, __VA_ARGS__)
#define FAMILY_FIXED(STEM, PACK, ...) \
    MEMBER(STEM, UNORM, PACK, __VA_ARGS__), MEMBER(STEM, SNORM, PACK, __VA_ARGS__), \
    MEMBER(STEM, USCALED, PACK, __VA_ARGS__), MEMBER(STEM, SSCALED, PACK, __VA_ARGS__), \
    MEMBER(STEM, UINT, PACK, __VA_ARGS__), MEMBER(STEM, SINT, PACK, __VA_ARGS__)
#define FAMILY_8(STEM, PACK, ...) FAMILY_FIXED(STEM, PACK, __VA_ARGS__), MEMBER(STEM, SRGB, PACK, __VA_ARGS__)
#define FAMILY_16(STEM, ...) FAMILY_FIXED(STEM, , __VA_ARGS__), MEMBER(STEM, SFLOAT, , __VA_ARGS__)
#define FAMILY_32(STEM, ...) \
    MEMBER(STEM, UINT, , __VA_ARGS__), MEMBER(STEM, SINT, , __VA_ARGS__), MEMBER(STEM, SFLOAT, , __VA_ARGS__)
#define MEMBER_64(STEM, NUMERIC, STAND_IN, size_B, ...) \
    ROW(STEM##_##NUMERIC, PLAIN, NUMERIC, size_B, 1, 1, {__VA_ARGS__}, .stand_in = VK_FORMAT_##STAND_IN##_##NUMERIC, \
        ONE_PLANE(STEM##_##NUMERIC, COLOR))
#define FAMILY_64(STEM, ...) \
    MEMBER_64(STEM, UINT, __VA_ARGS__), MEMBER_64(STEM, SINT, __VA_ARGS__), MEMBER_64(STEM, SFLOAT, __VA_ARGS__)

#define DEPTH_OR_STENCIL(NAME, ASPECT, NUMERIC, size_B, bits) \
    ROW(NAME, PLAIN, NUMERIC, size_B, 1, 1, {{0, bits}}, ONE_PLANE(NAME, ASPECT))
#define DEPTH_AND_STENCIL(NAME, NUMERIC, DEPTH) \
    ROW(NAME, DEPTH_STENCIL, NUMERIC, 0, 1, 1, .plane_count = 2, \
        .planes = {{VK_FORMAT_##DEPTH, VK_IMAGE_ASPECT_DEPTH_BIT}, {VK_FORMAT_S8_UINT, VK_IMAGE_ASPECT_STENCIL_BIT}})

#define BLOCK(STEM, NUMERIC, ENCODING, size_B, width_px, height_px, DECODED) \
    ROW(STEM##_##NUMERIC##_BLOCK, ENCODING, NUMERIC, size_B, width_px, height_px, .decoded = VK_FORMAT_##DECODED, \
        ONE_PLANE(STEM##_##NUMERIC##_BLOCK, COLOR))
#define BLOCKS_RGBA8(STEM, ENCODING, size_B) \
    BLOCK(STEM, UNORM, ENCODING, size_B, 4, 4, R8G8B8A8_UNORM), BLOCK(STEM, SRGB, ENCODING, size_B, 4, 4, R8G8B8A8_SRGB)
#define BLOCKS_16(STEM, ENCODING, size_B, DECODED) \
    BLOCK(STEM, UNORM, ENCODING, size_B, 4, 4, DECODED##_UNORM), BLOCK(STEM, SNORM, ENCODING, size_B, 4, 4, DECODED##_SNORM)
#define ASTC_LDR(w, h) \
    BLOCK(ASTC_##w##x##h, UNORM, ASTC, 16, w, h, R16G16B16A16_SFLOAT), BLOCK(ASTC_##w##x##h, SRGB, ASTC, 16, w, h, R8G8B8A8_SRGB)
#define ASTC_HDR(w, h) BLOCK(ASTC_##w##x##h, SFLOAT, ASTC, 16, w, h, R16G16B16A16_SFLOAT)
#define EACH_ASTC_SIZE(X) \
    X(4, 4), X(5, 4), X(5, 5), X(6, 5), X(6, 6), X(8, 5), X(8, 6), X(8, 8), X(10, 5), X(10, 6), X(10, 8), X(10, 10), \
    X(12, 10), X(12, 12)
#define ASTC_VOLUME(NAME, NUMERIC, w, h, d, DECODED) \
    {VK_FORMAT_##NAME, #NAME, ENCODING_ASTC, NUMERIC_##NUMERIC, 16, w, h, d, .decoded = VK_FORMAT_##DECODED, ONE_PLANE(NAME, COLOR)}
#define ASTC_3D(w, h, d) \
    ASTC_VOLUME(ASTC_##w##x##h##x##d##_UNORM_BLOCK_EXT,  UNORM,  w, h, d, R16G16B16A16_SFLOAT), \
    ASTC_VOLUME(ASTC_##w##x##h##x##d##_SRGB_BLOCK_EXT,   SRGB,   w, h, d, R8G8B8A8_SRGB), \
    ASTC_VOLUME(ASTC_##w##x##h##x##d##_SFLOAT_BLOCK_EXT, SFLOAT, w, h, d, R16G16B16A16_SFLOAT)

#define PADDED_RGBA(NAME, n) \
    ROW(NAME, YCBCR, UNORM, 8, 1, 1, {{16 - (n), n}, {32 - (n), n}, {48 - (n), n}, {64 - (n), n}}, \
        .stand_in = VK_FORMAT_R32G32B32A32_SFLOAT, ONE_PLANE(NAME, COLOR))
#define YCBCR(NAME, size_B, width_px, ...) ROW(NAME, YCBCR, UNORM, size_B, width_px, 1, {__VA_ARGS__}, ONE_PLANE(NAME, COLOR))
#define PLANE(index, FORMAT, x_shift, y_shift) {VK_FORMAT_##FORMAT, VK_IMAGE_ASPECT_PLANE_##index##_BIT, x_shift, y_shift}
#define TWO_PLANES(NAME, LUMA, CHROMA, x_shift, y_shift) \
    ROW(NAME, YCBCR, UNORM, 0, 1, 1, .plane_count = 2, .planes = {PLANE(0, LUMA, 0, 0), PLANE(1, CHROMA, x_shift, y_shift)})
#define THREE_PLANES(NAME, EACH, x_shift, y_shift) \
    ROW(NAME, YCBCR, UNORM, 0, 1, 1, .plane_count = 3, \
        .planes = {PLANE(0, EACH, 0, 0), PLANE(1, EACH, x_shift, y_shift), PLANE(2, EACH, x_shift, y_shift)})
/* The seven subsampled and planar formats of one channel size, `n`. */
#define FAMILY_YCBCR(n, size_B, PACK4, PACK3, ONE, TWO) \
    YCBCR(G##n##B##n##G##n##R##n##_422_UNORM##PACK4, 4 * (size_B), 2, {0, 0}), \
    YCBCR(B##n##G##n##R##n##G##n##_422_UNORM##PACK4, 4 * (size_B), 2, {0, 0}), \
    THREE_PLANES(G##n##_B##n##_R##n##_3PLANE_420_UNORM##PACK3, ONE, 1, 1), \
    TWO_PLANES(G##n##_B##n##R##n##_2PLANE_420_UNORM##PACK3, ONE, TWO, 1, 1), \
    THREE_PLANES(G##n##_B##n##_R##n##_3PLANE_422_UNORM##PACK3, ONE, 1, 0), \
    TWO_PLANES(G##n##_B##n##R##n##_2PLANE_422_UNORM##PACK3, ONE, TWO, 1, 0), \
    THREE_PLANES(G##n##_B##n##_R##n##_3PLANE_444_UNORM##PACK3, ONE, 0, 0)

const struct format formats[] = {
    PLAIN(R4G4_UNORM_PACK8,      UNORM, 1, {4, 4},  {0, 4}),
    PLAIN(R4G4B4A4_UNORM_PACK16, UNORM, 2, {12, 4}, {8, 4}, {4, 4},  {0, 4}),
    PLAIN(B4G4R4A4_UNORM_PACK16, UNORM, 2, {4, 4},  {8, 4}, {12, 4}, {0, 4}),
    PLAIN(R5G6B5_UNORM_PACK16,   UNORM, 2, {11, 5}, {5, 6}, {0, 5}),
    PLAIN(B5G6R5_UNORM_PACK16,   UNORM, 2, {0, 5},  {5, 6}, {11, 5}),
    PLAIN(R5G5B5A1_UNORM_PACK16, UNORM, 2, {11, 5}, {6, 5}, {1, 5},  {0, 1}),
    PLAIN(B5G5R5A1_UNORM_PACK16, UNORM, 2, {1, 5},  {6, 5}, {11, 5}, {0, 1}),
    PLAIN(A1R5G5B5_UNORM_PACK16, UNORM, 2, {10, 5}, {5, 5}, {0, 5},  {15, 1}),

    FAMILY_8(R8,       ,        1, R(8)),
    FAMILY_8(R8G8,     ,        2, RG(8)),
    FAMILY_8(R8G8B8,   ,        3, RGB(8)),
    FAMILY_8(B8G8R8,   ,        3, BGR(8)),
    FAMILY_8(R8G8B8A8, ,        4, RGBA(8)),
    FAMILY_8(B8G8R8A8, ,        4, BGRA(8)),
    FAMILY_8(A8B8G8R8, _PACK32, 4, RGBA(8)),

    FAMILY_FIXED(A2R10G10B10, _PACK32, 4, BGR(10), {30, 2}),
    FAMILY_FIXED(A2B10G10R10, _PACK32, 4, RGB(10), {30, 2}),

    FAMILY_16(R16,          2, R(16)),
    FAMILY_16(R16G16,       4, RG(16)),
    FAMILY_16(R16G16B16,    6, RGB(16)),
    FAMILY_16(R16G16B16A16, 8, RGBA(16)),

    FAMILY_32(R32,           4, R(32)),
    FAMILY_32(R32G32,        8, RG(32)),
    FAMILY_32(R32G32B32,    12, RGB(32)),
    FAMILY_32(R32G32B32A32, 16, RGBA(32)),
    FAMILY_64(R64,          R32,           8, R(64)),
    FAMILY_64(R64G64,       R32G32,       16, RG(64)),
    FAMILY_64(R64G64B64,    R32G32B32,    24, RGB(64)),
    FAMILY_64(R64G64B64A64, R32G32B32A32, 32, RGBA(64)),

    PLAIN(B10G11R11_UFLOAT_PACK32, UFLOAT, 4, {0, 11}, {11, 11}, {22, 10}),
    ROW(E5B9G9R9_UFLOAT_PACK32, SHARED_EXPONENT, UFLOAT, 4, 1, 1, {RGB(9)}, ONE_PLANE(E5B9G9R9_UFLOAT_PACK32, COLOR)),

    DEPTH_OR_STENCIL(D16_UNORM,           DEPTH,   UNORM,  2, 16),
    DEPTH_OR_STENCIL(X8_D24_UNORM_PACK32, DEPTH,   UNORM,  4, 24),
    DEPTH_OR_STENCIL(D32_SFLOAT,          DEPTH,   SFLOAT, 4, 32),
    DEPTH_OR_STENCIL(S8_UINT,             STENCIL, UINT,   1, 8),
    DEPTH_AND_STENCIL(D16_UNORM_S8_UINT,  UNORM,  D16_UNORM),
    DEPTH_AND_STENCIL(D24_UNORM_S8_UINT,  UNORM,  X8_D24_UNORM_PACK32),
    DEPTH_AND_STENCIL(D32_SFLOAT_S8_UINT, SFLOAT, D32_SFLOAT),

    BLOCKS_RGBA8(BC1_RGB,  BC1_RGB,   8),
    BLOCKS_RGBA8(BC1_RGBA, BC1_RGBA,  8),
    BLOCKS_RGBA8(BC2,      BC2,      16),
    BLOCKS_RGBA8(BC3,      BC3,      16),
    BLOCKS_16(BC4, BC4,  8, R16),
    BLOCKS_16(BC5, BC5, 16, R16G16),
    BLOCK(BC6H, UFLOAT, BC6H, 16, 4, 4, R16G16B16A16_SFLOAT),
    BLOCK(BC6H, SFLOAT, BC6H, 16, 4, 4, R16G16B16A16_SFLOAT),
    BLOCKS_RGBA8(BC7,           BC7,         16),
    BLOCKS_RGBA8(ETC2_R8G8B8,   ETC2_RGB,     8),
    BLOCKS_RGBA8(ETC2_R8G8B8A1, ETC2_RGB_A1,  8),
    BLOCKS_RGBA8(ETC2_R8G8B8A8, ETC2_RGBA,   16),
    BLOCKS_16(EAC_R11,    EAC_R,   8, R16),
    BLOCKS_16(EAC_R11G11, EAC_RG, 16, R16G16),
    EACH_ASTC_SIZE(ASTC_LDR),
    EACH_ASTC_SIZE(ASTC_HDR),

    FAMILY_YCBCR(8, 1, , , R8_UNORM, R8G8_UNORM),
    PLAIN(R10X6_UNORM_PACK16,       UNORM, 2, {6, 10}),
    PLAIN(R10X6G10X6_UNORM_2PACK16, UNORM, 4, {6, 10}, {22, 10}),
    PADDED_RGBA(R10X6G10X6B10X6A10X6_UNORM_4PACK16, 10),
    FAMILY_YCBCR(10X6, 2, _4PACK16, _3PACK16, R10X6_UNORM_PACK16, R10X6G10X6_UNORM_2PACK16),
    PLAIN(R12X4_UNORM_PACK16,       UNORM, 2, {4, 12}),
    PLAIN(R12X4G12X4_UNORM_2PACK16, UNORM, 4, {4, 12}, {20, 12}),
    PADDED_RGBA(R12X4G12X4B12X4A12X4_UNORM_4PACK16, 12),
    FAMILY_YCBCR(12X4, 2, _4PACK16, _3PACK16, R12X4_UNORM_PACK16, R12X4G12X4_UNORM_2PACK16),
    FAMILY_YCBCR(16, 2, , , R16_UNORM, R16G16_UNORM),

    ASTC_3D(3, 3, 3), ASTC_3D(4, 3, 3), ASTC_3D(4, 4, 3), ASTC_3D(4, 4, 4), ASTC_3D(5, 4, 4),
    ASTC_3D(5, 5, 4), ASTC_3D(5, 5, 5), ASTC_3D(6, 5, 5), ASTC_3D(6, 6, 5), ASTC_3D(6, 6, 6),

    TWO_PLANES(G8_B8R8_2PLANE_444_UNORM,                  R8_UNORM,           R8G8_UNORM,               0, 0),
    TWO_PLANES(G10X6_B10X6R10X6_2PLANE_444_UNORM_3PACK16, R10X6_UNORM_PACK16, R10X6G10X6_UNORM_2PACK16, 0, 0),
    TWO_PLANES(G12X4_B12X4R12X4_2PLANE_444_UNORM_3PACK16, R12X4_UNORM_PACK16, R12X4G12X4_UNORM_2PACK16, 0, 0),
    TWO_PLANES(G16_B16R16_2PLANE_444_UNORM,               R16_UNORM,          R16G16_UNORM,             0, 0),

    PLAIN(A4R4G4B4_UNORM_PACK16,     UNORM, 2, BGRA(4)),
    PLAIN(A4B4G4R4_UNORM_PACK16,     UNORM, 2, RGBA(4)),
    PLAIN(A1B5G5R5_UNORM_PACK16_KHR, UNORM, 2, RGB(5), {15, 1}),
    PLAIN(A8_UNORM_KHR,              UNORM, 1, {0, 0}, {0, 0}, {0, 0}, {0, 8}),
};
/* clang-format on */

const size_t format_count = ARRAY_SIZE(formats);

static int compare_ids(const void *id, const void *row)
{
    VkFormat a = *(const VkFormat *)id, b = ((const struct format *)row)->id;
    return (a > b) - (a < b);
}

const struct format *format_get(VkFormat id)
{
    return bsearch(&id, formats, format_count, sizeof(formats[0]), compare_ids);
}

const struct format *format_without_srgb(const struct format *format)
{
    if (format->encoding != ENCODING_PLAIN || format->numeric != NUMERIC_SRGB)
        return format;
    /* A family starts with its UNORM member. */
    while (format->numeric != NUMERIC_UNORM)
        format--;
    return format;
}
