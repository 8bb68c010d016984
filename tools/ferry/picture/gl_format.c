/* Finds the Vulkan format of an OpenGL one: by its number if it is compressed, and otherwise by its bit fields. */
#include "tools/ferry/picture/gl_format.h"

#include <string.h>

enum {
    GL_ASTC_4x4 = 0x93b0,
    GL_ASTC_3x3x3 = 0x93c0,
    GL_ASTC_SRGB_STEP = 0x20,
};

/* clang-format off */
#define NAMED(number, NAME, ...) {number, VK_FORMAT_##NAME, __VA_ARGS__}
#define PAIR(number, STEM, FIRST, SECOND, ...) \
    NAMED(number, STEM##_##FIRST##_BLOCK, __VA_ARGS__), NAMED((number) + 1, STEM##_##SECOND##_BLOCK, __VA_ARGS__)
#define S3TC(number, NUMERIC) \
    NAMED(number, BC1_RGB_##NUMERIC##_BLOCK), NAMED((number) + 1, BC1_RGBA_##NUMERIC##_BLOCK), \
    NAMED((number) + 2, BC2_##NUMERIC##_BLOCK), NAMED((number) + 3, BC3_##NUMERIC##_BLOCK)

/* By internal format where there is no type, and else by type. */
static const struct {
    uint32_t number;
    VkFormat id;
    const char *swizzle;
    uint32_t word_B;
} named_formats[] = {
    S3TC(0x83f0, UNORM), S3TC(0x8c4c, SRGB),
    PAIR(0x8dbb, BC4, UNORM, SNORM), PAIR(0x8dbd, BC5, UNORM, SNORM),
    PAIR(0x8c70, BC4, UNORM, SNORM), PAIR(0x8c72, BC5, UNORM, SNORM, "rrrg"), /* LATC */
    PAIR(0x8e8c, BC7, UNORM, SRGB), PAIR(0x8e8e, BC6H, SFLOAT, UFLOAT),
    NAMED(0x8d64, ETC2_R8G8B8_UNORM_BLOCK), NAMED(0x88ee, ETC2_R8G8B8_SRGB_BLOCK), /* ETC1 */
    PAIR(0x9270, EAC_R11, UNORM, SNORM), PAIR(0x9272, EAC_R11G11, UNORM, SNORM),
    PAIR(0x9274, ETC2_R8G8B8, UNORM, SRGB), PAIR(0x9276, ETC2_R8G8B8A1, UNORM, SRGB),
    PAIR(0x9278, ETC2_R8G8B8A8, UNORM, SRGB),
    NAMED(0x8c3b, B10G11R11_UFLOAT_PACK32, .word_B = 4), NAMED(0x8c3e, E5B9G9R9_UFLOAT_PACK32, .word_B = 4),
    NAMED(0x84fa, D24_UNORM_S8_UINT, .word_B = 4), NAMED(0x8dad, D32_SFLOAT_S8_UINT, .word_B = 4),
};

/* The components in their order: l is luminance, and d depth or stencil. */
static const struct gl_components {
    uint32_t number;
    const char *order;
    bool is_integer, is_srgb;
} component_sets[] = {
    {0x1903, "r"}, {0x1904, "g"}, {0x1905, "b"}, {0x1906, "a"}, {0x8227, "rg"}, {0x1907, "rgb"}, {0x1908, "rgba"},
    {0x80e0, "bgr"}, {0x80e1, "bgra"}, {0x8000, "abgr"}, {0x1909, "l"}, {0x190a, "la"}, {0x1901, "d"}, {0x1902, "d"},
    {0x8d94, "r", true}, {0x8d95, "g", true}, {0x8d96, "b", true}, {0x8d97, "a", true}, {0x8228, "rg", true},
    {0x8d98, "rgb", true}, {0x8d99, "rgba", true}, {0x8d9a, "bgr", true}, {0x8d9b, "bgra", true},
    {0x8d9c, "l", true}, {0x8d9d, "la", true},
    {0x8c40, "rgb", .is_srgb = true}, {0x8c42, "rgba", .is_srgb = true},
    {0x8c46, "l", .is_srgb = true}, {0x8c44, "la", .is_srgb = true},
};

/* A packed type has all components in one word: the first at the top, or at the bottom if it is reversed. */
static const struct gl_type {
    uint32_t number, word_B;
    enum numeric numeric;
    uint8_t packed_bits[4];
    bool is_reversed;
} types[] = {
    {0x1400, 1, NUMERIC_SNORM}, {0x1401, 1, NUMERIC_UNORM}, {0x1402, 2, NUMERIC_SNORM}, {0x1403, 2, NUMERIC_UNORM},
    {0x1404, 4, NUMERIC_SNORM}, {0x1405, 4, NUMERIC_UNORM},
    {0x1406, 4, NUMERIC_SFLOAT}, {0x140b, 2, NUMERIC_SFLOAT}, {0x8d61, 2, NUMERIC_SFLOAT},
    {0x8363, 2, NUMERIC_UNORM, {5, 6, 5}},       {0x8364, 2, NUMERIC_UNORM, {5, 6, 5}, true},
    {0x8033, 2, NUMERIC_UNORM, {4, 4, 4, 4}},    {0x8365, 2, NUMERIC_UNORM, {4, 4, 4, 4}, true},
    {0x8034, 2, NUMERIC_UNORM, {5, 5, 5, 1}},    {0x8366, 2, NUMERIC_UNORM, {5, 5, 5, 1}, true},
    {0x8035, 4, NUMERIC_UNORM, {8, 8, 8, 8}},    {0x8367, 4, NUMERIC_UNORM, {8, 8, 8, 8}, true},
    {0x8036, 4, NUMERIC_UNORM, {10, 10, 10, 2}}, {0x8368, 4, NUMERIC_UNORM, {10, 10, 10, 2}, true},
};

/* OpenGL numbers them in this order. */
static const uint8_t astc_blocks_px[][3] = {
    {4, 4, 1}, {5, 4, 1}, {5, 5, 1}, {6, 5, 1}, {6, 6, 1}, {8, 5, 1}, {8, 6, 1}, {8, 8, 1}, {10, 5, 1}, {10, 6, 1},
    {10, 8, 1}, {10, 10, 1}, {12, 10, 1}, {12, 12, 1},
    [GL_ASTC_3x3x3 - GL_ASTC_4x4] =
    {3, 3, 3}, {4, 3, 3}, {4, 4, 3}, {4, 4, 4}, {5, 4, 4}, {5, 5, 4}, {5, 5, 5}, {6, 5, 5}, {6, 6, 5}, {6, 6, 6},
};
/* clang-format on */

static bool is_srgb(uint32_t internal_format)
{
    return (internal_format >= 0x8c40 && internal_format <= 0x8c47) || internal_format == 0x8fbd ||
           internal_format == 0x8fbe;
}

static bool match_components(struct texture *texture, const struct gl_components *components,
                             const struct gl_type *type)
{
    static const char colours[] = "rgba";
    struct channel channels[4] = {0};
    uint32_t count = strlen(components->order), word_bits = 8 * type->word_B, used_bits = 0;
    bool is_packed = type->packed_bits[0];
    for (uint32_t i = 0; i < count; i++) {
        uint32_t bits = is_packed ? type->packed_bits[i] : word_bits;
        struct channel channel = {is_packed && !type->is_reversed ? word_bits - used_bits - bits : used_bits, bits};
        const char *colour = strchr(colours, components->order[i]);
        if (colour && strcmp(components->order, "r") != 0)
            channels[colour - colours] = channel;
        else
            channels[0] = channels[1] = channels[2] = channel;
        used_bits += bits;
    }

    enum numeric numeric = type->numeric;
    if (components->is_integer && numeric != NUMERIC_SFLOAT)
        numeric = numeric == NUMERIC_SNORM ? NUMERIC_SINT : NUMERIC_UINT;
    texture->is_depth = components->order[0] == 'd';
    /* No Vulkan format has 32-bit fractions. A picture shows their top halves. */
    if (texture->is_depth && numeric == NUMERIC_UNORM && word_bits == 32)
        channels[0] = channels[1] = channels[2] = (struct channel){16, 16};
    return (!is_packed || used_bits == word_bits) && texture_match_channels(texture, channels, numeric, used_bits / 8);
}

static bool set_plain_format(struct texture *texture, const struct gl_format *gl, uint32_t *word_B)
{
    for (const struct gl_type *type = types; type < types + ARRAY_SIZE(types); type++) {
        for (size_t i = 0; type->number == gl->type && i < ARRAY_SIZE(component_sets); i++) {
            if (component_sets[i].number == gl->format) {
                *word_B = type->word_B;
                texture->srgb = component_sets[i].is_srgb || is_srgb(gl->internal_format);
                return match_components(texture, &component_sets[i], type);
            }
        }
    }
    return false;
}

static const struct format *find_astc(uint32_t internal_format)
{
    bool srgb = internal_format >= GL_ASTC_4x4 + GL_ASTC_SRGB_STEP;
    uint32_t index = internal_format - GL_ASTC_4x4 - (srgb ? GL_ASTC_SRGB_STEP : 0);
    if (index >= ARRAY_SIZE(astc_blocks_px))
        return NULL;
    const uint8_t *block_px = astc_blocks_px[index];
    return astc_format(block_px[0], block_px[1], block_px[2], srgb ? NUMERIC_SRGB : NUMERIC_UNORM);
}

static const char *name_of_undecodable(uint32_t internal_format)
{
    static const struct {
        uint32_t first, last;
        const char *name;
    } families[] = {
        {0x8c00, 0x8c03, "PVRTC"},
        {0x8a54, 0x8a57, "PVRTC"},
        {0x9137, 0x9138, "PVRTC2"},
        {0x93f0, 0x93f1, "PVRTC2"},
        {0x8c92, 0x8c93, "ATC"},
        {0x87ee, 0x87ee, "ATC"},
        {0x8b90, 0x8b99, "a palette of OpenGL ES"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(families); i++)
        if (internal_format >= families[i].first && internal_format <= families[i].last)
            return families[i].name;
    return NULL;
}

bool texture_set_gl_format(struct texture *texture, const struct gl_format *gl, uint32_t *word_B, struct error *error)
{
    for (size_t i = 0; i < ARRAY_SIZE(named_formats); i++) {
        if (named_formats[i].number != (named_formats[i].word_B ? gl->type : gl->internal_format))
            continue;
        *word_B = MAX(named_formats[i].word_B, 1);
        bool is_set = texture_set_format(texture, named_formats[i].id, error);
        if (named_formats[i].swizzle)
            memcpy(texture->swizzle, named_formats[i].swizzle, sizeof(texture->swizzle));
        return is_set;
    }
    *word_B = 1;
    const struct format *astc = find_astc(gl->internal_format);
    if (astc)
        return texture_set_format(texture, astc->id, error);
    const char *name = name_of_undecodable(gl->internal_format);
    if (name)
        return FAIL(error, "Ferry cannot decode %s; " CONVERT_WITH_PVRTEXTOOL, name);
    return set_plain_format(texture, gl, word_B) ||
           FAIL(error, "no Vulkan format matches OpenGL's internal format %#x, format %#x and type %#x",
                gl->internal_format, gl->format, gl->type);
}
