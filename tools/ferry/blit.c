/* `ferry blit`: scales and rotates a picture or a texture into a PNG file. */
#include "tools/ferry/base/command.h"
#include "tools/ferry/picture/storage.h"
#include "tools/ferry/picture/transform.h"

#include <stdlib.h>
#include <string.h>

enum {
    FLAG_SIZE,
    FLAG_FILTER,
    FLAG_WEIGHTS,
    FLAG_ROTATE,
    FLAG_LEVEL,
    FLAG_LAYER,
    FLAG_RAW,
    FLAG_INPUT_SIZE,
    FLAG_INPUT_FORMAT,
    FLAG_MODIFIER,
    FLAG_PITCH
};

static const struct flag flags[] = {
    [FLAG_SIZE] = {"size", "WxH", "of the result; Wx or xH keeps the proportions"},
    [FLAG_FILTER] = {"filter", "NAME", "nearest, linear (default) or cubic"},
    [FLAG_WEIGHTS] = {"weights", "NAME", "cubic: catmull-rom (default), cardinal, b-spline or mitchell"},
    [FLAG_ROTATE] = {"rotate", "DEGREES", "0, 90, 180 or 270, clockwise"},
    [FLAG_LEVEL] = {"level", "N", "a texture's mip level, from 0"},
    [FLAG_LAYER] = {"layer", "N", "a texture's layer, cube face or 3D slice, from 0"},
    [FLAG_RAW] = {"raw", NULL, "filter the stored numbers, with no regard to sRGB or alpha"},
    [FLAG_INPUT_SIZE] = {"input-size", "WxH", "IN is a dump of an image's memory, of this size"},
    [FLAG_INPUT_FORMAT] = {"input-format", "NAME", "a dump's DRM code or Vulkan format, such as XR24 or NV12"},
    [FLAG_MODIFIER] = {"modifier", "NAME", "a dump's tiling, such as intel-y, or its number; default: linear"},
    [FLAG_PITCH] = {"pitch", "BYTES", "from one row of a dump to the next; default: the least"},
};

static const struct choice filters[] = {
    {"nearest", VK_FILTER_NEAREST},
    {"linear", VK_FILTER_LINEAR},
    {"cubic", VK_FILTER_CUBIC_EXT},
};

static const struct choice weight_sets[] = {
    {"catmull-rom", VK_CUBIC_FILTER_WEIGHTS_CATMULL_ROM_QCOM},
    {"cardinal", VK_CUBIC_FILTER_WEIGHTS_ZERO_TANGENT_CARDINAL_QCOM},
    {"zero-tangent-cardinal", VK_CUBIC_FILTER_WEIGHTS_ZERO_TANGENT_CARDINAL_QCOM},
    {"b-spline", VK_CUBIC_FILTER_WEIGHTS_B_SPLINE_QCOM},
    {"mitchell", VK_CUBIC_FILTER_WEIGHTS_MITCHELL_NETRAVALI_QCOM},
    {"mitchell-netravali", VK_CUBIC_FILTER_WEIGHTS_MITCHELL_NETRAVALI_QCOM},
};

static const struct choice rotations[] = {
    {"0", VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR},
    {"90", VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR},
    {"180", VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR},
    {"270", VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR},
};

/* A side that is left out stays 0. */
static bool parse_size(const char *flag, const char *text, VkExtent2D *size, struct error *error)
{
    static const char *const crosses[] = {"x", "X", "×"};
    if (!text)
        return true;
    int64_t width, height;
    const char *rest = scan_number(text, &width);
    for (size_t i = 0; i < ARRAY_SIZE(crosses); i++) {
        size_t length = strlen(crosses[i]);
        if (strncmp(rest, crosses[i], length) != 0 || *scan_number(rest + length, &height) || MAX(width, height) < 0)
            continue;
        if (width == 0 || height == 0 || MAX(width, height) > MAX_SIDE_PX)
            return FAIL(error, "--%s %s is out of range: a side is from 1 to %d pixels", flag, text, MAX_SIDE_PX);
        *size = (VkExtent2D){MAX(width, 0), MAX(height, 0)};
        return true;
    }
    return FAIL(error, "--%s takes a width and a height such as 640x480, not '%s'", flag, text);
}

static bool parse_transform(const char *const *values, struct transform *transform, struct error *error)
{
    int filter = values[FLAG_WEIGHTS] ? VK_FILTER_CUBIC_EXT : VK_FILTER_LINEAR;
    int weights = weight_sets[0].value, rotation = rotations[0].value;
    VkExtent2D size = {0};
    if (!parse_size("size", values[FLAG_SIZE], &size, error) ||
        !parse_choice("filter", values[FLAG_FILTER], filters, ARRAY_SIZE(filters), &filter, error) ||
        !parse_choice("weights", values[FLAG_WEIGHTS], weight_sets, ARRAY_SIZE(weight_sets), &weights, error) ||
        !parse_choice("rotate", values[FLAG_ROTATE], rotations, ARRAY_SIZE(rotations), &rotation, error))
        return false;
    if (values[FLAG_WEIGHTS] && filter != VK_FILTER_CUBIC_EXT)
        return FAIL(error, "--weights needs --filter cubic");
    *transform = (struct transform){size, filter, weights, rotation, .raw = values[FLAG_RAW] != NULL};
    return true;
}

/* The dump gets no format when the input is a file of a known kind. */
static bool parse_dump(const char *const *values, struct dump *dump, struct error *error)
{
    if (!values[FLAG_INPUT_SIZE] && !values[FLAG_INPUT_FORMAT] && !values[FLAG_MODIFIER] && !values[FLAG_PITCH])
        return true;
    if (!parse_size("input-size", values[FLAG_INPUT_SIZE], &dump->size, error))
        return false;
    if (!dump->size.width || !dump->size.height || !values[FLAG_INPUT_FORMAT])
        return FAIL(error, "a dump needs --input-size with both sides, and --input-format");
    if (values[FLAG_LEVEL] || values[FLAG_LAYER])
        return FAIL(error, "a dump has no levels or layers");
    return dump_parse_format(values[FLAG_INPUT_FORMAT], dump, error) &&
           dump_parse_modifier(values[FLAG_MODIFIER], dump, error) &&
           parse_whole("pitch", values[FLAG_PITCH], 1, &dump->pitch_B, error);
}

static int blit_main(const struct arguments *arguments, struct error *error)
{
    const char *const *values = arguments->values, *input = arguments->operands[0], *output = arguments->operands[1];
    struct transform transform;
    struct selection selection = {.raw = values[FLAG_RAW] != NULL};
    struct dump dump = {0};
    if (!parse_transform(values, &transform, error) || !parse_dump(values, &dump, error) ||
        !parse_whole("level", values[FLAG_LEVEL], 0, &selection.level, error) ||
        !parse_whole("layer", values[FLAG_LAYER], 0, &selection.layer, error) || !picture_check_name(output, error))
        return EXIT_USAGE;

    struct client client;
    struct picture picture = {0};
    bool ok = open_ferry(&client) &&
              (dump.format ? picture_load_dump(&client, input, &dump, selection.raw, &picture)
                           : picture_load(&client, input, &selection, &picture)) &&
              picture_transform(&client, &picture, &transform);
    client_close(&client);
    *error = client.error;
    ok = ok && picture_save(&picture, output, error);
    picture_destroy(&picture);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}

const struct subcommand blit_command = {
    .name = "blit",
    .operands = "IN OUT.png",
    .summary = "Scales and rotates a PNG, KTX, DDS or ASTC file into a PNG file.",
    .flags = flags,
    .flag_count = ARRAY_SIZE(flags),
    .min_operands = 2,
    .max_operands = 2,
    .main = blit_main,
};
