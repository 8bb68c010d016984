/*
 * `ferry demo`: takes a picture through an upload, a mip chain and each filter, and lays the
 * results out on one sheet.
 */
#include "include/host_clock.h"
#include "tools/ferry/base/command.h"
#include "tools/ferry/demo/drawing.h"
#include "tools/ferry/picture/storage.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#define FORMAT VK_FORMAT_R8G8B8A8_UNORM
#define TIMED_RUNS 5
#define ENOUGH_MS 100
#define SCALED_WIDTH_PX 2560
#define SCALED_HEIGHT_PX 1440

/* The sheet has the mip chain on top, two panels high, and below it a panel for each filter. */
#define PANEL_WIDTH_PX 480
#define PANEL_HEIGHT_PX 270
#define ZOOM 10
#define MARGIN_PX 24
#define LABEL_PX 28
#define CHAIN_TOP_PX (MARGIN_PX + LABEL_PX)
#define PANEL_TOP_PX (CHAIN_TOP_PX + 2 * PANEL_HEIGHT_PX + MARGIN_PX + LABEL_PX)
#define PANEL_LEFT_PX(index) (MARGIN_PX + (index) * (PANEL_WIDTH_PX + MARGIN_PX))
#define SHEET_WIDTH_PX PANEL_LEFT_PX(3)
#define SHEET_HEIGHT_PX (PANEL_TOP_PX + PANEL_HEIGHT_PX + MARGIN_PX)

enum { FLAG_OUTPUT };
static const struct flag flags[] = {[FLAG_OUTPUT] = {"output", "FILE", "the PNG to write; default: ferry-demo.png"}};

static const struct choice filters[] = {
    {"nearest", VK_FILTER_NEAREST},
    {"linear", VK_FILTER_LINEAR},
    {"cubic", VK_FILTER_CUBIC_EXT},
};

struct demo {
    struct client client;
    struct client_buffer staging, readback;
    struct client_image source, scaled, sheet;
    uint32_t level_count;
};

/* A rectangle of one level of an image. */
struct detail {
    const struct client_image *image;
    uint32_t level;
    int32_t x, y, width, height;
};

static struct detail whole(const struct client_image *image, uint32_t level)
{
    return (struct detail){
        image, level, 0, 0, level_side(image->extent.width, level), level_side(image->extent.height, level)};
}

static void blit(struct demo *demo, struct detail from, struct detail to, VkFilter filter)
{
    VkImageBlit region = {
        .srcSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, from.level, 0, 1},
        .srcOffsets = {{from.x, from.y, 0}, {from.x + from.width, from.y + from.height, 1}},
        .dstSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, to.level, 0, 1},
        .dstOffsets = {{to.x, to.y, 0}, {to.x + to.width, to.y + to.height, 1}},
    };
    vkCmdBlitImage(demo->client.commands, from.image->handle, from.image->layout, to.image->handle, to.image->layout, 1,
                   &region, filter);
    client_barrier(&demo->client);
}

/* Fills the staging buffer with 8-bit pixels, laid over grey where they are not opaque. */
static void stage(const struct picture *picture, uint8_t *out)
{
    float max = picture_max(picture);
    for (size_t i = 0; i < 4 * picture_size_px(picture); i += 4) {
        float alpha = picture_get(picture, i + 3) / max;
        for (size_t c = 0; c < 3; c++)
            out[i + c] = (uint8_t)lrintf(picture_get(picture, i + c) / max * UINT8_MAX * alpha + 128 * (1 - alpha));
        out[i + 3] = UINT8_MAX;
    }
}

static bool create_resources(struct demo *demo, const struct picture *picture)
{
    struct client *client = &demo->client;
    VkImageCreateInfo source = client_image_info(FORMAT, picture->width_px, picture->height_px);
    VkImageCreateInfo scaled = client_image_info(FORMAT, SCALED_WIDTH_PX, SCALED_HEIGHT_PX);
    VkImageCreateInfo sheet = client_image_info(FORMAT, SHEET_WIDTH_PX, SHEET_HEIGHT_PX);
    source.mipLevels = demo->level_count = 32 - __builtin_clz(picture->width_px | picture->height_px);
    if (!client_buffer_create(client, 4 * picture_size_px(picture), &demo->staging) ||
        !client_buffer_create(client, 4 * SCALED_WIDTH_PX * SCALED_HEIGHT_PX, &demo->readback) ||
        !client_image_create(client, &source, &demo->source) || !client_image_create(client, &scaled, &demo->scaled) ||
        !client_image_create(client, &sheet, &demo->sheet))
        return false;
    stage(picture, demo->staging.data);
    return true;
}

static void destroy_demo(struct demo *demo)
{
    client_buffer_destroy(&demo->client, &demo->staging);
    client_buffer_destroy(&demo->client, &demo->readback);
    client_image_destroy(&demo->client, &demo->source);
    client_image_destroy(&demo->client, &demo->scaled);
    client_image_destroy(&demo->client, &demo->sheet);
    client_close(&demo->client);
}

/* Prints the shortest of a few runs of what has been recorded, as the first also maps pages. Starts a new recording. */
static bool time_step(struct client *client, const char *name, const char *detail)
{
    if (!client_end(client))
        return false;
    double best_ms = INFINITY, deadline_ms = clock_now_ms() + ENOUGH_MS;
    for (int run = 0; run < TIMED_RUNS && (run < 2 || clock_now_ms() < deadline_ms); run++) {
        double start_ms = clock_now_ms();
        if (!client_submit(client))
            return false;
        best_ms = fmin(best_ms, clock_now_ms() - start_ms);
    }
    printf("%-10s%7.2f ms  %s\n", name, best_ms, detail);
    return client_begin(client);
}

static bool run_timed_steps(struct demo *demo)
{
    struct client *client = &demo->client;
    client_upload(client, &demo->staging, &demo->source);
    if (!time_step(client, "upload", "buffer to tiled image"))
        return false;

    /* The general layout lets one image be both ends of a blit. */
    client_transition(client, &demo->source, VK_IMAGE_LAYOUT_GENERAL);
    client_transition(client, &demo->scaled, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    if (!client_finish(client) || !client_begin(client))
        return false;
    for (uint32_t level = 1; level < demo->level_count; level++)
        blit(demo, whole(&demo->source, level - 1), whole(&demo->source, level), VK_FILTER_LINEAR);
    if (!time_step(client, "mip chain", "each level from the one before"))
        return false;

    for (size_t i = 0; i < ARRAY_SIZE(filters); i++) {
        client_transition(client, &demo->scaled, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
        blit(demo, whole(&demo->source, 0), whole(&demo->scaled, 0), filters[i].value);
        client_transition(client, &demo->scaled, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
        if (!time_step(client, filters[i].name, "blit to 1440p"))
            return false;
    }
    client_download(client, &demo->scaled, &demo->readback);
    return time_step(client, "download", "1440p tiled image to buffer");
}

static uint32_t first_shown_level(const struct demo *demo)
{
    struct detail level = whole(&demo->source, 0);
    while (level.width > 2 * PANEL_WIDTH_PX || level.height > 2 * PANEL_HEIGHT_PX)
        level = whole(&demo->source, level.level + 1);
    return level.level;
}

/* The largest level that fits is on the left, the next on its right, and the rest in a row under that. */
static void place_chain(struct demo *demo)
{
    struct detail place = {&demo->sheet, 0, MARGIN_PX, CHAIN_TOP_PX};
    for (uint32_t first = first_shown_level(demo), level = first; level < demo->level_count; level++) {
        struct detail from = whole(&demo->source, level);
        place.width = from.width;
        place.height = from.height;
        blit(demo, from, place, VK_FILTER_NEAREST);
        if (level == first + 1)
            place.y += from.height + MARGIN_PX;
        else
            place.x += from.width + (level == first ? MARGIN_PX : 2);
    }
}

static void place_filters(struct demo *demo)
{
    struct detail all = whole(&demo->source, 0), centre = all;
    centre.width = MIN(all.width, PANEL_WIDTH_PX / ZOOM);
    centre.height = MIN(all.height, PANEL_HEIGHT_PX / ZOOM);
    centre.x = (all.width - centre.width) / 2;
    centre.y = (all.height - centre.height) / 2;
    for (size_t i = 0; i < ARRAY_SIZE(filters); i++)
        blit(
            demo, centre,
            (struct detail){&demo->sheet, 0, PANEL_LEFT_PX(i), PANEL_TOP_PX, ZOOM * centre.width, ZOOM * centre.height},
            filters[i].value);
}

/* The sheet's pixels stay in the readback buffer. */
static bool make_sheet(struct demo *demo, struct picture *sheet)
{
    struct client *client = &demo->client;
    client_transition(client, &demo->sheet, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vkCmdClearColorImage(client->commands, demo->sheet.handle, demo->sheet.layout,
                         &(VkClearColorValue){.float32 = {0.09f, 0.09f, 0.12f, 1}}, 1,
                         &(VkImageSubresourceRange){VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1});
    client_barrier(client);
    place_chain(demo);
    place_filters(demo);
    client_download(client, &demo->sheet, &demo->readback);
    if (!client_finish(client))
        return false;

    *sheet = (struct picture){SHEET_WIDTH_PX, SHEET_HEIGHT_PX, .bits = 8, .pixels = demo->readback.data};
    draw_label(sheet, MARGIN_PX, CHAIN_TOP_PX - LABEL_PX, "Mip chain of %u x %u, levels %u to %u",
               demo->source.extent.width, demo->source.extent.height, first_shown_level(demo), demo->level_count - 1);
    for (size_t i = 0; i < ARRAY_SIZE(filters); i++)
        draw_label(sheet, PANEL_LEFT_PX(i), PANEL_TOP_PX - LABEL_PX, "Centre x %d, %s", ZOOM, filters[i].name);
    return true;
}

static bool demonstrate(struct demo *demo, const struct picture *picture, const char *output)
{
    struct client *client = &demo->client;
    printf("device    %s\ndriver    %s\n", client->properties.deviceName, client->driver.driverInfo);
    printf("picture   %ux%u, RGBA8; times are the best of up to %d runs\n", picture->width_px, picture->height_px,
           TIMED_RUNS);
    struct picture sheet;
    if (!create_resources(demo, picture) || !client_begin(client) || !run_timed_steps(demo) ||
        !make_sheet(demo, &sheet) || !picture_save(&sheet, output, &client->error))
        return false;
    printf("XXH3      %016" PRIx64 "\nwrote     %s\n", (uint64_t)XXH3_64bits(sheet.pixels, picture_size_B(&sheet)),
           output);
    return true;
}

static int demo_main(const struct arguments *arguments, struct error *error)
{
    const char *input = arguments->operands[0];
    const char *output = arguments->values[FLAG_OUTPUT] ? arguments->values[FLAG_OUTPUT] : "ferry-demo.png";
    if (!picture_check_name(output, error))
        return EXIT_USAGE;

    struct demo demo = {0};
    struct picture picture = {0};
    bool ok = open_ferry(&demo.client) &&
              (input ? picture_load(&demo.client, input, &(struct selection){0}, &picture)
                     : draw_scene(&picture, &demo.client.error)) &&
              demonstrate(&demo, &picture, output);
    *error = demo.client.error;
    picture_destroy(&picture);
    destroy_demo(&demo);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}

const struct subcommand demo_command = {
    .name = "demo",
    .operands = "[IN]",
    .summary = "Shows the filters and a mip chain on one sheet, and times them.",
    .flags = flags,
    .flag_count = ARRAY_SIZE(flags),
    .max_operands = 1,
    .main = demo_main,
};
