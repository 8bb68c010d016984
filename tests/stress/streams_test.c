/* Random streams of commands: right ones under every setting, and doubtful ones beside the validation layer. */
#include "tests/stress/stress.h"

#define SIDE_PX 32
#define SIZE_B (SIDE_PX * SIDE_PX * 4)
#define COUNT 2 /* of buffers, and of images */
#define PICK(...) ((const uint64_t[]){__VA_ARGS__})[random_below(ARRAY_SIZE(((const uint64_t[]){__VA_ARGS__})))]
#define EVERY_ACCESS (VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT)

struct scene {
    struct buffer buffers[COUNT];
    struct image images[COUNT];
    VkBuffer alias; /* of the first buffer */
    VkCommandBuffer cmd;
};

static struct scene make_scene(void)
{
    struct scene scene;
    for (size_t i = 0; i < COUNT; i++) {
        scene.buffers[i] = make_buffer(SIZE_B, random_bytes(SIZE_B));
        scene.images[i] = IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
        upload(&scene.images[i], whole_level(&scene.images[i], 0), random_bytes(SIZE_B));
    }
    scene.alias = CREATE(Buffer, BUFFER, .size = SIZE_B, VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    assert_vk(vkBindBufferMemory(gpu.device, scene.alias, scene.buffers[0].memory, 0));
    scene.cmd = begin();
    return scene;
}

/* Works on quarters of resources, so that two commands meet often but not always. */
static void record_transfer(VkCommandBuffer cmd, const struct scene *scene)
{
    enum { HALF_PX = SIDE_PX / 2, QUARTER_B = SIZE_B / 4 };
    uint32_t one = random_below(COUNT), here = random_below(4), there = random_below(4);
    VkBuffer buffer = scene->buffers[one].handle;
    const struct image *image = &scene->images[random_below(COUNT)], *other = &scene->images[image == scene->images];
    VkImageSubresourceLayers layers = whole_level(image, 0);
    VkOffset3D corner = {(int32_t)(there & 1) * HALF_PX, (int32_t)(there >> 1) * HALF_PX};
    VkBufferImageCopy region = {here * QUARTER_B, .imageSubresource = layers, corner, {HALF_PX, HALF_PX, 1}};
    VkImageBlit blit = {
        layers, {{0}, {SIDE_PX, SIDE_PX, 1}}, layers, {corner, {corner.x + HALF_PX, corner.y + HALF_PX, 1}}};

    uint32_t kind = random_below(6);
    if (kind == 0)
        vkCmdFillBuffer(cmd, buffer, here * QUARTER_B, QUARTER_B, random_below(UINT32_MAX));
    else if (kind == 1)
        vkCmdCopyBuffer(cmd, buffer, scene->buffers[!one].handle, 1,
                        &(VkBufferCopy){here * QUARTER_B, there * QUARTER_B, QUARTER_B});
    else if (kind == 2)
        vkCmdCopyBufferToImage(cmd, buffer, image->handle, GENERAL, 1, &region);
    else if (kind == 3)
        vkCmdCopyImageToBuffer(cmd, image->handle, GENERAL, buffer, 1, &region);
    else if (kind == 4)
        vkCmdBlitImage(cmd, other->handle, GENERAL, image->handle, GENERAL, 1, &blit, VK_FILTER_LINEAR);
    else
        clear_to(cmd, image, (float)here / 4);
}

static void wait_for_an_event(VkCommandBuffer cmd, const VkDependencyInfo *dependency)
{
    VkEvent event = CREATE(Event, EVENT, .flags = 0);
    vkCmdSetEvent2(cmd, event, dependency);
    vkCmdWaitEvents2(cmd, 1, &event, dependency);
}

static void record_right_step(const struct scene *scene)
{
    VkCommandBuffer cmd = scene->cmd;
    const struct image *image = &scene->images[random_below(COUNT)];
    uint32_t kind = random_below(10);
    if (kind == 0) {
        vkCmdFillBuffer(cmd, scene->alias, 4 * random_below(SIZE_B / 4), 4, kind);
    } else if (kind == 1) {
        record_clearing_pass(cmd, image, PICK(GENERAL, VK_IMAGE_LAYOUT_UNDEFINED), 1,
                             &(VkSubpassDependency){VK_SUBPASS_EXTERNAL, 0, ALL_COMMANDS,
                                                    VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT, EVERY_ACCESS, EVERY_ACCESS});
    } else if (kind == 2) {
        VkAttachmentLoadOp load = PICK(VK_ATTACHMENT_LOAD_OP_LOAD, VK_ATTACHMENT_LOAD_OP_DONT_CARE);
        VkRect2D area = load == VK_ATTACHMENT_LOAD_OP_LOAD ? (VkRect2D){{3, 5}, {7, 9}} : whole_area(image);
        begin_rendering(cmd, image, load, VK_ATTACHMENT_STORE_OP_STORE);
        vkCmdClearAttachments(cmd, 1, &(VkClearAttachment){VK_IMAGE_ASPECT_COLOR_BIT}, 1, &(VkClearRect){area, 0, 1});
        vkCmdEndRendering(cmd);
    } else if (kind == 3) {
        wait_for_an_event(
            cmd, INFO(DependencyInfo, DEPENDENCY_INFO, .imageMemoryBarrierCount = 1,
                      INFO(ImageMemoryBarrier2, IMAGE_MEMORY_BARRIER_2, NULL, ALL_COMMANDS, EVERY_ACCESS, TRANSFER,
                           WRITES, VK_IMAGE_LAYOUT_UNDEFINED, GENERAL, .image = image->handle, whole_image(image))));
        clear_to(cmd, image, 0.5F);
    } else if (kind == 4) {
        VkCommandBuffer secondary = begin_in(gpu.pool, VK_COMMAND_BUFFER_LEVEL_SECONDARY, 0);
        record_transfer(secondary, scene);
        assert_vk(vkEndCommandBuffer(secondary));
        vkCmdExecuteCommands(cmd, 1, &secondary);
    } else {
        record_transfer(cmd, scene);
    }
}

/* Orders all so far before all that follows, by a barrier, an event, or a semaphore to another queue. */
static void record_right_order(struct scene *scene, struct submission *next)
{
    uint32_t kind = random_below(4);
    if (kind == 0) {
        wait_for_an_event(scene->cmd, INFO(DependencyInfo, DEPENDENCY_INFO, .memoryBarrierCount = 1,
                                           INFO(MemoryBarrier2, MEMORY_BARRIER_2, NULL, ALL_COMMANDS, EVERY_ACCESS,
                                                ALL_COMMANDS, EVERY_ACCESS)));
    } else if (kind == 1) {
        assert_vk(vkEndCommandBuffer(scene->cmd));
        SUBMIT(next->queue, scene->cmd, next->wait, next->wait_value, next->wait, next->wait_value + 1);
        next->wait_value++;
        next->queue = get_queue(0, random_below(4) % gpu.families[0].queueCount);
        scene->cmd = begin();
    } else {
        barrier(scene->cmd);
    }
}

struct outcome {
    uint8_t buffers[COUNT][SIZE_B], images[COUNT][SIZE_B];
};

static void run_right_stream(uint32_t seed, struct outcome *outcome)
{
    random_seed(seed);
    struct scene scene = make_scene();
    struct submission next = {.wait = make_timeline(0)};
    for (int i = 0; i < 30; i++) {
        record_right_step(&scene);
        record_right_order(&scene, &next);
    }
    end(scene.cmd);
    SUBMIT(next.queue, scene.cmd, next.wait, next.wait_value);
    assert_vk(vkDeviceWaitIdle(gpu.device));
    for (size_t i = 0; i < COUNT; i++) {
        memcpy(outcome->buffers[i], scene.buffers[i].data, SIZE_B);
        memcpy(outcome->images[i], download(&scene.images[i], whole_level(&scene.images[i], 0)), SIZE_B);
    }
    release_since(0);
}

/* The layer is there for the first run, and says that the streams are right. */
static void right_streams_give_the_same_bytes_and_no_message_under_every_setting(void **state)
{
    static const char *const stresses[] = {"", "noncoherent", "poison", "pitch", "delay", "discard", "shuffle", "all"};
    static const char *const levels[] = {"safe", "strict", "all"};
    static const char *const others[] = {"DRAWS=fail", "DRAWS=skip", "DEVICE=discrete", "DEVICE=mobile",
                                         "DEVICE=minimal"};
    static struct outcome expected[25], actual;
    for (uint32_t seed = 0; seed < ARRAY_SIZE(expected); seed++)
        run_right_stream(seed + 1, &expected[seed]);

    for (size_t i = 0; i < ARRAY_SIZE(stresses) * ARRAY_SIZE(levels) + ARRAY_SIZE(others); i++) {
        static char settings[128];
        size_t pair = MIN(i, ARRAY_SIZE(stresses) * ARRAY_SIZE(levels) - 1), other = i - MIN(i, pair + 1);
        snprintf(settings, sizeof(settings), "FERRY_STRESS=%s FERRY_CHECKS=%s FERRY_%s",
                 stresses[pair / ARRAY_SIZE(levels)], levels[pair % ARRAY_SIZE(levels)], others[other]);
        reopen_with(settings);
        for (uint32_t seed = 0; seed < ARRAY_SIZE(expected); seed++) {
            set_case("seed %u, %s", seed + 1, settings);
            run_right_stream(seed + 1, &actual);
            assert_bytes(&actual, &expected[seed], sizeof(actual));
        }
    }
}

/*
 * Where the two differ by design, the barriers keep clear of it. The layer wants a write to be made visible to the next
 * write, where the memory model asks only that it be available: so each barrier that makes writes available has all
 * transfer stages and the write among its destinations, and a further one decides what is visible to reads.
 */
static void record_doubtful_barrier(const struct scene *scene)
{
    VkPipelineStageFlags2 from =
        PICK(TRANSFER, TRANSFER, TRANSFER, ALL_COMMANDS, ALL_COMMANDS, VK_PIPELINE_STAGE_2_COPY_BIT,
             VK_PIPELINE_STAGE_2_BLIT_BIT, VK_PIPELINE_STAGE_2_CLEAR_BIT);
    VkAccessFlags2 available = PICK(WRITES, WRITES, VK_ACCESS_2_MEMORY_WRITE_BIT, 0),
                   visible = PICK(WRITES, READS | WRITES, READS | WRITES);
    VkPipelineStageFlags2 to =
        available ? TRANSFER : PICK(TRANSFER, VK_PIPELINE_STAGE_2_COPY_BIT, VK_PIPELINE_STAGE_2_BLIT_BIT);
    const struct image *image = &scene->images[random_below(COUNT)];
    uint32_t kind = random_below(5);
    VkDependencyInfo *info =
        INFO(DependencyInfo, DEPENDENCY_INFO, .memoryBarrierCount = kind >= 2,
             INFO(MemoryBarrier2, MEMORY_BARRIER_2, NULL, from, available, to, visible), kind == 0,
             INFO(BufferMemoryBarrier2, BUFFER_MEMORY_BARRIER_2, NULL, from, available, to, visible,
                  .buffer = scene->buffers[random_below(COUNT)].handle, 0, PICK(SIZE_B / 2, VK_WHOLE_SIZE)),
             kind == 1,
             INFO(ImageMemoryBarrier2, IMAGE_MEMORY_BARRIER_2, NULL, from, available, to, visible, GENERAL, GENERAL,
                  .image = image->handle, whole_image(image)));
    vkCmdPipelineBarrier2(scene->cmd, info);
}

static void hazards_are_those_that_the_layer_finds(void **state)
{
    const struct device_options options = {
        .settings = "FERRY_CHECKS=all FERRY_STRESS= FERRY_LOG=off VK_KHRONOS_VALIDATION_VALIDATE_SYNC=true "
                    "VK_KHRONOS_VALIDATION_DUPLICATE_MESSAGE_LIMIT=0"};
    uint32_t count = getenv("STREAM_COUNT") ? strtoul(getenv("STREAM_COUNT"), NULL, 10) : 100, hazard_count = 0;
    reopen_device(options);
    discard_device_after_test();
    for (uint32_t seed = 1; seed <= count; seed++) {
        set_case("seed %u", seed);
        random_seed(seed);
        struct scene scene = make_scene();
        for (int i = 0; i < 4; i++) {
            record_transfer(scene.cmd, &scene);
            for (uint32_t barriers = random_below(3); barriers--;)
                record_doubtful_barrier(&scene);
        }
        bool by_layer = take_messages("SYNC-HAZARD");
        end(scene.cmd);
        try_submit((struct submission){.cmd = scene.cmd});
        bool by_ferry = vkQueueWaitIdle(gpu.queue) == VK_ERROR_DEVICE_LOST;
        if (by_ferry != by_layer)
            fail_case("only %s finds a hazard: %s", by_ferry ? "Ferry" : "the layer", next_message() ?: "");
        assert_int_equal(take_messages("hazard, "), by_ferry);
        hazard_count += by_ferry;
        release_since(0);
        if (by_ferry)
            reopen_device(options);
    }
    print_message("%u of %u streams have a hazard\n", hazard_count, count);
    assert_in_range(hazard_count, count / 5, count - count / 5);
}

TEST_MAIN(TEST_WITH(right_streams_give_the_same_bytes_and_no_message_under_every_setting, .settings = "FERRY_STRESS="),
          TEST_INVALID(hazards_are_those_that_the_layer_finds))
