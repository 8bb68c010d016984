/* Parses DDS files, with the Direct3D 9 header or the Direct3D 10 one. */
#include "tools/ferry/picture/texture.h"

#include <inttypes.h>
#include <string.h>

#define FOURCC(a, b, c, d) ((uint32_t)(a) | (b) << 8 | (c) << 16 | (d) << 24)

struct pixel_format {
    uint32_t size_B, flags, fourcc, bits, masks[4];
};

struct header {
    uint32_t magic, size_B, flags, height_px, width_px, pitch_B, depth_px, level_count, reserved[11];
    struct pixel_format pixels;
    uint32_t caps, caps2, unused[3];
};
_Static_assert(sizeof(struct header) == 128, "as in the file");

struct header_dx10 {
    uint32_t format, dimension, flags, layer_count, alpha_mode;
};

enum {
    PIXELS_WITH_ALPHA = 0x1,
    PIXELS_ALPHA_ONLY = 0x2,
    PIXELS_FOURCC = 0x4,
    PIXELS_RGB = 0x40,
    PIXELS_LUMINANCE = 0x20000,
    PIXELS_SIGNED = 0x80000,
    CAPS2_CUBE = 0x200,
    CAPS2_FACES = 0xfc00,
    CAPS2_VOLUME = 0x200000,
    DX10_DIMENSION_3D = 4,
    DX10_CUBE = 0x4,
    DX10_ALPHA_MODE = 0x7,
};

/* Numbered as in the Direct3D 10 header. */
enum alpha { ALPHA_STRAIGHT = 1, ALPHA_PREMULTIPLIED, ALPHA_OPAQUE };

struct code {
    uint32_t code;
    VkFormat format;
    enum alpha alpha;
};

/* clang-format off */
#define CODE(code, NAME, ...) {code, VK_FORMAT_##NAME, __VA_ARGS__}
/* Runs of DXGI formats. Those that start with a typeless one show it as the member that follows. */
#define INTEGERS(code, STEM) CODE(code, STEM##_UINT), CODE((code) + 1, STEM##_SINT)
#define FIXED(code, STEM) \
    CODE(code, STEM##_UNORM), CODE((code) + 1, STEM##_UINT), CODE((code) + 2, STEM##_SNORM), CODE((code) + 3, STEM##_SINT)
#define TYPELESS(code, ...) CODE(code, __VA_ARGS__), CODE((code) + 1, __VA_ARGS__)
#define BLOCKS(code, STEM, FIRST, SECOND) TYPELESS(code, STEM##_##FIRST##_BLOCK), CODE((code) + 2, STEM##_##SECOND##_BLOCK)

static const struct code dxgi_codes[] = {
    TYPELESS(1, R32G32B32A32_SFLOAT), INTEGERS(3, R32G32B32A32),
    TYPELESS(5, R32G32B32_SFLOAT), INTEGERS(7, R32G32B32),
    TYPELESS(9, R16G16B16A16_SFLOAT), FIXED(11, R16G16B16A16),
    TYPELESS(15, R32G32_SFLOAT), INTEGERS(17, R32G32),
    TYPELESS(19, D32_SFLOAT_S8_UINT),
    TYPELESS(23, A2B10G10R10_UNORM_PACK32), CODE(25, A2B10G10R10_UINT_PACK32),
    CODE(26, B10G11R11_UFLOAT_PACK32),
    TYPELESS(27, R8G8B8A8_UNORM), CODE(29, R8G8B8A8_SRGB),
    CODE(30, R8G8B8A8_UINT), CODE(31, R8G8B8A8_SNORM), CODE(32, R8G8B8A8_SINT),
    TYPELESS(33, R16G16_SFLOAT), FIXED(35, R16G16),
    TYPELESS(39, D32_SFLOAT), CODE(41, R32_SFLOAT), INTEGERS(42, R32),
    TYPELESS(44, X8_D24_UNORM_PACK32), CODE(46, X8_D24_UNORM_PACK32),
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
    CODE(115, A4R4G4B4_UNORM_PACK16),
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

/* Whether each mask is a channel of the format. The swizzle then puts those channels in the masks' order. */
static bool match_masks(const struct format *format, const uint32_t masks[4], char swizzle[4])
{
    for (int i = 0; i < 4; i++) {
        swizzle[i] = masks[i] ? 0 : "0001"[i];
        for (int c = 0; c < 4 && !swizzle[i]; c++)
            if (masks[i] == ((UINT64_C(1) << format->channels[c].bits) - 1) << format->channels[c].shift)
                swizzle[i] = "rgba"[c];
        if (!swizzle[i])
            return false;
    }
    return true;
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
    /* Writers disagree on the masks of luminance, whose layout the size alone gives. */
    if ((pixels->flags & PIXELS_LUMINANCE) && pixels->bits <= 16 && (masks[0] | masks[3]) >> pixels->bits) {
        uint32_t all = (1u << pixels->bits) - 1;
        masks[0] = masks[1] = masks[2] = masks[3] ? all >> pixels->bits / 2 : all;
        masks[3] = all ^ masks[0];
    }

    enum numeric numeric = pixels->flags & PIXELS_SIGNED ? NUMERIC_SNORM : NUMERIC_UNORM;
    for (size_t i = 0; i < format_count && pixels->bits <= 32 && (masks[0] | masks[1] | masks[2] | masks[3]); i++) {
        texture->format = &formats[i];
        if (formats[i].encoding == ENCODING_PLAIN && !format_is_depth_or_stencil(&formats[i]) &&
            formats[i].numeric == numeric && 8u * formats[i].element_B == pixels->bits &&
            match_masks(&formats[i], masks, texture->swizzle))
            return true;
    }
    return FAIL(error, "no Vulkan format has these pixels: flags %#x, %u bits, masks %#x %#x %#x %#x", pixels->flags,
                pixels->bits, pixels->masks[0], pixels->masks[1], pixels->masks[2], pixels->masks[3]);
}

static bool set_format(struct texture *texture, const struct pixel_format *pixels, const struct header_dx10 *dx10,
                       struct error *error)
{
    if (!(pixels->flags & PIXELS_FOURCC))
        return set_format_by_masks(texture, pixels, error);

    const struct code *code = dx10 ? find_code(dxgi_codes, ARRAY_SIZE(dxgi_codes), dx10->format)
                                   : find_code(fourcc_codes, ARRAY_SIZE(fourcc_codes), pixels->fourcc);
    if (!code && dx10)
        return FAIL(error, "DXGI format %u is not one that Vulkan can blit", dx10->format);
    if (!code)
        return FAIL(error, "the format '%.4s' (%#x) is not one that Vulkan can blit", (const char *)&pixels->fourcc,
                    pixels->fourcc);
    if (!texture_set_format(texture, code->format, error))
        return false;
    enum alpha alpha = dx10 && !code->alpha ? dx10->alpha_mode & DX10_ALPHA_MODE : code->alpha;
    texture->premultiplied = alpha == ALPHA_PREMULTIPLIED;
    if (alpha == ALPHA_OPAQUE)
        texture->swizzle[3] = '1';
    return true;
}

static struct shape shape_of(const struct header *header, const struct header_dx10 *dx10)
{
    bool volume = dx10 ? dx10->dimension == DX10_DIMENSION_3D : header->caps2 & CAPS2_VOLUME;
    struct shape shape = {header->width_px, header->height_px, volume ? MAX(header->depth_px, 1) : 1,
                          MAX(header->level_count, 1), 1};
    if (dx10)
        shape.layer_count = (uint64_t)MAX(dx10->layer_count, 1) * (dx10->flags & DX10_CUBE ? 6 : 1);
    else if (header->caps2 & CAPS2_CUBE)
        shape.layer_count = __builtin_popcount(header->caps2 & CAPS2_FACES);
    return shape;
}

/* The size of a layer's first `count` levels. Each layer holds its whole chain. */
static uint64_t levels_B(const struct texture *texture, const struct shape *shape, uint32_t count)
{
    uint64_t size_B = 0;
    for (uint32_t level = 0; level < count; level++)
        size_B = add_saturating(size_B, texture_level_B(texture, shape, level));
    return size_B;
}

bool dds_parse(const uint8_t *file, size_t size_B, const struct selection *selection, struct texture *texture,
               struct error *error)
{
    struct {
        struct header header;
        struct header_dx10 dx10;
    } start = {0};
    memcpy(&start, file, MIN(size_B, sizeof(start)));
    const struct header *header = &start.header;
    bool extended = (header->pixels.flags & PIXELS_FOURCC) && header->pixels.fourcc == FOURCC('D', 'X', '1', '0');
    const struct header_dx10 *dx10 = extended ? &start.dx10 : NULL;
    size_t header_B = extended ? sizeof(start) : sizeof(*header);
    if (size_B < header_B)
        return FAIL(error, "the file is truncated: it ends within its header");
    if (header->size_B != sizeof(*header) - sizeof(header->magic))
        return FAIL(error, "inconsistent header: it gives its size as %u bytes, not 124", header->size_B);

    struct shape shape = shape_of(header, dx10);
    *texture = (struct texture){0};
    if (!set_format(texture, &header->pixels, dx10, error) || !texture_select(texture, &shape, selection, error))
        return false;

    uint64_t layer_B = levels_B(texture, &shape, shape.level_count);
    uint64_t needed_B = add_saturating(header_B, multiply_saturating(layer_B, shape.layer_count));
    if (needed_B > size_B)
        return FAIL(error, "the file is truncated: it has %zu bytes, and its header calls for %" PRIu64, size_B,
                    needed_B);
    uint32_t slice_count = level_side(shape.depth_px, selection->level);
    texture->data = file + header_B + selection->layer / slice_count * layer_B +
                    levels_B(texture, &shape, selection->level) + selection->layer % slice_count * texture->size_B;
    return true;
}
