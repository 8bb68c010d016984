/* What render passes do without a rasterizer: they clear on loading and on request, and resolve. */
#include "tests/transfer/pass.h"

#define WIDTH 23
#define HEIGHT 9
#define COLOR_USAGE VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT

static const struct format_info *random_attachment_format(bool depth, uint32_t samples)
{
    VkFormatFeatureFlags2 feature =
        depth ? VK_FORMAT_FEATURE_2_DEPTH_STENCIL_ATTACHMENT_BIT : VK_FORMAT_FEATURE_2_COLOR_ATTACHMENT_BIT;
    for (;;) {
        const struct format_info *format = &format_infos[random_below(format_info_count)];
        if (format_features(format->id, VK_IMAGE_TILING_OPTIMAL) & feature && format->fields[0].bits < 64 &&
            image_is_supported((struct image_options){format->id, 1, 1, .samples = samples}))
            return format;
    }
}

static struct target random_target(const struct format_info *format, uint32_t samples, uint32_t layer_count)
{
    bool depth = is_depth_or_stencil(format);
    uint32_t level = samples == 1 && random_below(2), base_layer = random_below(3);
    struct image_options options = {format->id,
                                    (WIDTH + random_below(3)) << level,
                                    (HEIGHT + random_below(3)) << level,
                                    .levels = level + 1,
                                    .layers = base_layer + layer_count + random_below(2),
                                    .samples = samples,
                                    .usage = depth ? VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT : COLOR_USAGE};
    /* The slices of a 3D image can stand in for layers. */
    if (samples == 1 && !depth && random_below(4) == 0) {
        options.depth = options.layers << level;
        options.layers = 1;
        options.flags = VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT;
    }
    struct target target = {make_twin(options), level, base_layer};
    tame_floats(target.twin);
    return make_target(target, layer_count);
}

static struct slot random_slot(const struct pass *pass, bool depth, uint32_t samples)
{
    static const VkResolveModeFlagBits modes[] = {VK_RESOLVE_MODE_SAMPLE_ZERO_BIT, VK_RESOLVE_MODE_MIN_BIT,
                                                  VK_RESOLVE_MODE_MAX_BIT, VK_RESOLVE_MODE_AVERAGE_BIT,
                                                  VK_RESOLVE_MODE_NONE};
    const struct format_info *format = random_attachment_format(depth, samples);
    VkImageAspectFlags aspects = all_aspects(format);
    struct slot slot = {random_target(format, samples, pass->layer_count), .cleared = aspects & random_bits(),
                        .value = random_clear_value(format)};
    if (samples == 1 || random_below(4) == 0 || (depth && pass->style == STYLE_ORIGINAL))
        return slot;
    slot.resolve = random_target(format, 1, pass->layer_count);
    slot.mode = modes[depth ? random_below(aspects & STENCIL ? 5 : 4) : is_integer(format) ? 0 : 3];
    slot.stencil_mode = depth && (!slot.mode || aspects == STENCIL || random_below(4)) ? modes[random_below(3)] : 0;
    slot.skip_srgb = format->kind == SRGB && random_below(2);
    return slot;
}

static VkRect2D random_rectangle(VkRect2D within)
{
    uint32_t x = random_below(within.extent.width), y = random_below(within.extent.height);
    return (VkRect2D){{within.offset.x + x, within.offset.y + y},
                      {random_between(1, within.extent.width - x), random_between(1, within.extent.height - y)}};
}

static struct pass random_pass(enum style style, uint32_t samples)
{
    VkRect2D whole = {{0}, {WIDTH, HEIGHT}};
    struct pass pass = {style, .area = random_below(3) ? random_rectangle(whole) : whole,
                        .layer_count = random_between(1, 4), .secondary = random_below(2)};
    if (random_below(3) == 0)
        pass.view_mask = random_between(1, (1 << pass.layer_count) - 1);
    for (unsigned i = 0, always = random_below(PASS_SLOTS); i < PASS_SLOTS; i++)
        if (i == always || random_below(3))
            pass.slots[i] = random_slot(&pass, i == PASS_COLORS, samples);
    return pass;
}

static uint32_t layer_mask(uint32_t first, uint32_t count)
{
    return ((1u << count) - 1) << first;
}

/* The model counts the slices of a 3D image like layers. */
static VkImageSubresourceLayers target_layer(struct target target, VkImageAspectFlags aspects, uint32_t layer_bit)
{
    return (VkImageSubresourceLayers){aspects, target.level, target.base_layer + __builtin_ctz(layer_bit), 1};
}

static void model_layers_clear(struct target target, VkImageAspectFlags aspects, uint32_t layers, VkRect2D area,
                               VkClearValue value)
{
    FOR_EACH_BIT(layer, aspects ? layers : 0)
        model_clear(target.twin, target_layer(target, aspects, layer), area, value);
}

static void clear_random_attachments(VkCommandBuffer cmd, const struct pass *pass)
{
    VkClearRect rectangles[2];
    for (size_t i = 0; i < ARRAY_SIZE(rectangles); i++) {
        uint32_t layer_count = pass->view_mask ? 1 : pass->layer_count, first = random_below(layer_count);
        rectangles[i] = (VkClearRect){random_rectangle(pass->area), first, random_between(1, layer_count - first)};
    }
    VkClearAttachment clears[PASS_SLOTS];
    uint32_t count = 0;
    for (uint32_t i = 0; i < PASS_SLOTS; i++) {
        struct target target = pass->slots[i].target;
        /* To clear an unused colour attachment is allowed, and does nothing. */
        const struct format_info *format = target.twin ? target.twin->image.format : format_info(VK_FORMAT_R8_UNORM);
        VkClearAttachment clear = {all_aspects(format) & random_bits(), i, random_clear_value(format)};
        if (!clear.aspectMask || (!target.twin && i == PASS_COLORS))
            continue;
        clears[count++] = clear;
        for (size_t j = 0; target.twin && j < ARRAY_SIZE(rectangles); j++)
            model_layers_clear(target, clear.aspectMask,
                               pass->view_mask ?: layer_mask(rectangles[j].baseArrayLayer, rectangles[j].layerCount),
                               rectangles[j].rect, clear.clearValue);
    }
    if (count)
        vkCmdClearAttachments(cmd, count, clears, ARRAY_SIZE(rectangles), rectangles);
}

static uint32_t pass_layers(const struct pass *pass)
{
    return pass->view_mask ?: layer_mask(0, pass->layer_count);
}

static void model_load(const struct pass *pass)
{
    for (const struct slot *slot = pass->slots; slot < pass->slots + PASS_SLOTS; slot++)
        model_layers_clear(slot->target, slot->cleared, pass_layers(pass), pass->area, slot->value);
}

static void check_slot_resolve(const struct pass *pass, const struct slot *slot)
{
    VkOffset3D offset = {pass->area.offset.x, pass->area.offset.y};
    fetch_twin(slot->resolve.twin);
    FOR_EACH_BIT(aspect, all_aspects(slot->target.twin->image.format)) {
        VkResolveModeFlagBits mode = aspect == STENCIL ? slot->stencil_mode : slot->mode;
        FOR_EACH_BIT(layer, mode ? pass_layers(pass) : 0) {
            VkImageResolve region = {target_layer(slot->target, aspect, layer),
                                     offset,
                                     target_layer(slot->resolve, aspect, layer),
                                     offset,
                                     {pass->area.extent.width, pass->area.extent.height, 1}};
            accept_resolve(slot->target.twin, slot->resolve.twin, region, mode, slot->skip_srgb);
        }
    }
    compare_twin(slot->resolve.twin);
}

static void check_attachments(const struct pass *pass)
{
    char what[64];
    snprintf(what, sizeof(what), "style %u, secondary %u, views %u", pass->style, pass->secondary, pass->view_mask);
    for (const struct slot *slot = pass->slots; slot < pass->slots + PASS_SLOTS; slot++) {
        set_twin_case(what, slot->target.twin, slot->resolve.twin);
        if (slot->target.twin)
            check_twin(slot->target.twin);
        if (slot->resolve.twin)
            check_slot_resolve(pass, slot);
    }
}

static void check_random_passes(bool multisampled)
{
    for (unsigned turn = 0; turn < 40 * STYLE_COUNT; turn++) {
        struct pass pass = random_pass(turn % STYLE_COUNT, multisampled ? 2 << random_below(3) : 1);
        VkCommandBuffer cmd = begin(), contents = begin_pass(cmd, &pass);
        model_load(&pass);
        for (unsigned count = random_below(3); count--;)
            clear_random_attachments(contents, &pass);
        end_pass(cmd, &pass, contents);
        submit(cmd);
        check_attachments(&pass);
        release_since(0);
    }
}

static void passes_clear_their_areas_layers_and_views(void **state)
{
    check_random_passes(false);
}

static void passes_resolve_their_areas_layers_and_views(void **state)
{
    check_random_passes(true);
}

static void resumed_pass_neither_clears_again_nor_resolves_early(void **state)
{
    for (unsigned turn = 0; turn < 12; turn++) {
        struct pass pass = random_pass(STYLE_DYNAMIC, 4);
        model_load(&pass);
        VkCommandBuffer cmds[2];
        for (unsigned i = 0; i < 2; i++) {
            pass.flags = i ? VK_RENDERING_RESUMING_BIT : VK_RENDERING_SUSPENDING_BIT;
            cmds[i] = begin();
            VkCommandBuffer contents = begin_pass(cmds[i], &pass);
            clear_random_attachments(contents, &pass);
            end_pass(cmds[i], &pass, contents);
        }
        assert_vk(vkEndCommandBuffer(cmds[0]));
        end(cmds[1]);
        assert_vk(
            vkQueueSubmit(gpu.queue, 1, INFO(SubmitInfo, SUBMIT_INFO, .commandBufferCount = 2, cmds), VK_NULL_HANDLE));
        assert_vk(vkQueueWaitIdle(gpu.queue));
        check_attachments(&pass);
    }
}

static void clear_is_encoded_in_the_format_of_the_view(void **state)
{
    static const struct {
        VkFormat format;
        uint8_t texel[4];
    } views[] = {{VK_FORMAT_R8G8B8A8_SRGB, {137, 0, 255, 64}},
                 {VK_FORMAT_B8G8R8A8_UNORM, {255, 0, 64, 64}},
                 {VK_FORMAT_R32_SFLOAT, {0, 0, 0x80, 0x3e}}};
    struct twin *twin = TWIN(R8G8B8A8_UNORM, 1, 1, .usage = COLOR_USAGE, .flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT);
    for (size_t i = 0; i < ARRAY_SIZE(views); i++) {
        struct slot slot = {make_target((struct target){twin, .format = views[i].format}, 1),
                            .cleared = COLOR,
                            {{{0.25F, 0, 1, 0.25F}}}};
        struct pass pass = {i % 2 ? STYLE_2 : STYLE_DYNAMIC, {slot}, {{0}, {1, 1}}, 1};
        VkCommandBuffer cmd = begin();
        end_pass(cmd, &pass, begin_pass(cmd, &pass));
        submit(cmd);
        assert_bytes(download(&twin->image, whole_level(&twin->image, 0)), views[i].texel, 4);
    }
}

static void block_texel_view_clears_whole_blocks(void **state)
{
    struct twin *twin = TWIN(BC1_RGB_UNORM_BLOCK, 30, 18, .levels = 2, .usage = COLOR_USAGE,
                             .flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT |
                                      VK_IMAGE_CREATE_BLOCK_TEXEL_VIEW_COMPATIBLE_BIT);
    /* Level 1 has 15×9 texels in 4×3 blocks. */
    struct slot slot = {make_target((struct target){twin, 1, 0, VK_FORMAT_R32G32_UINT}, 1),
                        .cleared = COLOR,
                        {.color.uint32 = {0x64636261, 0x68676665}}};
    struct pass pass = {STYLE_DYNAMIC, {slot}, {{1, 1}, {3, 2}}, 1};
    VkCommandBuffer cmd = begin();
    end_pass(cmd, &pass, begin_pass(cmd, &pass));
    submit(cmd);
    FOR_EACH_POSITION(at, ((VkExtent3D){3, 2, 1}))
        memcpy(picture_element(&twin->model[0][1], offset_sum(at, (VkOffset3D){1, 1})), "abcdefgh", 8);
    check_twin(twin);
}

static void subpasses_load_on_first_use_and_resolve_at_their_ends(void **state)
{
    enum { SAMPLED, EARLY, LATE, SECOND, UNUSED, COUNT };
    struct twin *twins[COUNT];
    VkImageView views[COUNT];
    VkAttachmentDescription descriptions[COUNT];
    VkClearValue values[COUNT];
    for (unsigned i = 0; i < COUNT; i++) {
        twins[i] =
            TWIN(R8G8B8A8_UINT, WIDTH, HEIGHT, .samples = i == SAMPLED || i == SECOND ? 4 : 1, .usage = COLOR_USAGE);
        views[i] = make_target((struct target){twins[i]}, 1).view;
        values[i] = random_clear_value(twins[i]->image.format);
        descriptions[i] = (VkAttachmentDescription){0,
                                                    VK_FORMAT_R8G8B8A8_UINT,
                                                    twins[i]->image.info.samples,
                                                    VK_ATTACHMENT_LOAD_OP_CLEAR,
                                                    .initialLayout = GENERAL,
                                                    .finalLayout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL};
    }
    const VkImageLayout layout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
    const VkSubpassDescription subpasses[] = {{.colorAttachmentCount = 1,
                                               (VkAttachmentReference[]){{SAMPLED, layout}},
                                               (VkAttachmentReference[]){{EARLY, layout}}},
                                              {.colorAttachmentCount = 2,
                                               (VkAttachmentReference[]){{SECOND, layout}, {SAMPLED, layout}},
                                               (VkAttachmentReference[]){{VK_ATTACHMENT_UNUSED}, {LATE, layout}}}};
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    const VkAccessFlags access = VK_ACCESS_COLOR_ATTACHMENT_READ_BIT | VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT;
    VkRenderPass render_pass = CREATE(RenderPass, RENDER_PASS, NULL, 0, COUNT, descriptions, 2, subpasses, 1,
                                      &(VkSubpassDependency){0, 1, stage, stage, access, access});
    VkFramebuffer framebuffer = CREATE(Framebuffer, FRAMEBUFFER, NULL, 0, render_pass, COUNT, views, WIDTH, HEIGHT, 1);

    VkRect2D area = {{1, 1}, {20, 7}}, patches[] = {{{2, 2}, {9, 4}}, {{7, 1}, {9, 3}}};
    VkCommandBuffer cmd = begin();
    vkCmdBeginRenderPass(
        cmd, INFO(RenderPassBeginInfo, RENDER_PASS_BEGIN_INFO, NULL, render_pass, framebuffer, area, COUNT, values),
        VK_SUBPASS_CONTENTS_INLINE);
    vkCmdClearAttachments(cmd, 1, &(VkClearAttachment){COLOR, 0, values[EARLY]}, 1, &(VkClearRect){patches[0], 0, 1});
    vkCmdNextSubpass(cmd, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdClearAttachments(cmd, 1, &(VkClearAttachment){COLOR, 1, values[LATE]}, 1, &(VkClearRect){patches[1], 0, 1});
    vkCmdEndRenderPass(cmd);
    for (unsigned i = 0; i < COUNT; i++)
        change_layout(cmd, &twins[i]->image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, GENERAL);
    submit(cmd);

    VkImageSubresourceLayers level = LEVEL(0);
    model_clear(twins[SECOND], level, area, values[SECOND]);
    for (unsigned i = SAMPLED; i <= LATE; i++) {
        model_clear(twins[i], level, area, values[SAMPLED]);
        model_clear(twins[i], level, patches[0], values[EARLY]);
        if (i != EARLY)
            model_clear(twins[i], level, patches[1], values[LATE]);
    }
    for (unsigned i = 0; i < COUNT; i++) {
        set_case("attachment %u", i);
        check_twin(twins[i]);
    }
}

TEST_MAIN(TEST(passes_clear_their_areas_layers_and_views), TEST(passes_resolve_their_areas_layers_and_views),
          TEST(resumed_pass_neither_clears_again_nor_resolves_early), TEST(clear_is_encoded_in_the_format_of_the_view),
          TEST(block_texel_view_clears_whole_blocks), TEST(subpasses_load_on_first_use_and_resolve_at_their_ends))
