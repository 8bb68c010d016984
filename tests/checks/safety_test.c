/* What holds in both modes: no command strays outside its resources or outlives them, and a refusal says why. */
#include "tests/checks/random_request.h"

#define ROUNDS 4000

static const char *const modes[] = {"FERRY_CHECKS=safe FERRY_LOG=off", "FERRY_CHECKS=strict FERRY_LOG=off"};

static void open_in_mode(size_t mode)
{
    discard_device_after_test();
    reopen_device((struct device_options){true, modes[mode]});
}

static uint64_t destination_size_B(const struct stage *stage)
{
    VkMemoryRequirements needs = {stage->dst.memory.size_B};
    if (stage->dst.image_handle)
        vkGetImageMemoryRequirements(gpu.device, stage->dst.image_handle, &needs);
    return needs.size;
}

static void random_commands_change_nothing_but_their_destination(void **state)
{
    static uint8_t before[STAGE_B];
    unsigned carried_out = 0;
    open_in_mode(0);
    for (unsigned round = 0; round < ROUNDS;) {
        FOR_EACH_COMMAND(form)
        {
            /* Only the program knows how large its host memory is. Random images make no attachments. */
            if (form->traits & IN_PASS || (form->traits & ON_HOST && form->src != form->dst))
                continue;
            struct request request = random_request(form, true);
            char text[400];
            describe_request(&request, text, sizeof(text));
            set_case("round %u, %s: %s", round++, form->command, text);

            struct stage stage = stage_create(form, &request, SOURCE);
            memcpy(before, stage.bytes, STAGE_B);
            VkResult result = stage_record(&stage) ?: stage_run(&stage);
            assert_true((result == VK_SUCCESS) == (take_messages("") == 0));
            carried_out += result == VK_SUCCESS;

            size_t first_B = request.same ? 0 : SLOT_B, end_B = first_B + (result ? 0 : destination_size_B(&stage));
            assert_bytes(stage.bytes, before, first_B);
            assert_bytes(stage.bytes + end_B, before + end_B, 2 * SLOT_B - end_B);
            release_since(0);
            if (result == VK_ERROR_DEVICE_LOST)
                open_in_mode(0);
        }
    }
    assert_in_range(carried_out, ROUNDS / 4, ROUNDS - ROUNDS / 8);
}

enum loss { SOURCE_GOES, DESTINATION_GOES, MEMORY_GOES, LOSS_COUNT };

/* Returns the rule that this breaks, or NULL if the command has no such object. */
static const char *destroy_early(const struct stage *stage, enum loss loss)
{
    const struct end *end = loss == SOURCE_GOES ? &stage->src : &stage->dst;
    if (loss == MEMORY_GOES) {
        release_now(stage->memory);
        return "VUID-vkFreeMemory-memory-00677";
    }
    if (end->image_handle) {
        release_now(end->image_handle);
        return "VUID-vkDestroyImage-image-01000";
    }
    if (!end->buffer)
        return NULL;
    release_now(end->buffer);
    return stage->form->traits & INDIRECT ? "no live buffer holds" : "VUID-vkDestroyBuffer-buffer-00922";
}

static void a_command_whose_resource_has_gone_loses_the_device_and_writes_nothing(void **state)
{
    static const struct request request = REQUEST();
    static uint8_t before[STAGE_B];
    FOR_EACH_COMMAND(form)
    {
        for (unsigned i = 0; i < LOSS_COUNT * ARRAY_SIZE(modes) && !(form->traits & ON_HOST); i++) {
            enum loss loss = i % LOSS_COUNT;
            set_case("%s, loss %d, %s", form->command, loss, modes[i / LOSS_COUNT]);
            open_in_mode(i / LOSS_COUNT);
            struct stage stage = stage_create(form, &request, SOURCE);
            stage_prepare(&stage);
            assert_vk(stage_record(&stage));
            memcpy(before, stage.bytes, STAGE_B);

            const char *rule = destroy_early(&stage, loss);
            if (!rule)
                continue;
            assert_result(stage_run(&stage), VK_ERROR_DEVICE_LOST);
            expect_message(rule);
            if (loss != MEMORY_GOES)
                assert_bytes(stage.bytes, before, STAGE_B);
        }
    }
}

static void null_arguments_are_refused(void **state)
{
    static const struct request request = REQUEST(.image.null = true, .memory.null = true, .no_value = true);
    FOR_EACH_COMMAND(form)
    {
        for (enum side side = SOURCE; side <= DESTINATION && !(form->traits & (IN_PASS | INDIRECT)); side++) {
            set_case("%s", form->command);
            struct stage stage = stage_create(form, &request, side);
            assert_result(stage_record(&stage), VK_ERROR_VALIDATION_FAILED_EXT);
            expect_message("VUID-");
        }
    }

    struct buffer buffer = make_buffer(16, NULL);
    VkCommandBuffer cmd = begin();
    vkCmdCopyBuffer(cmd, buffer.handle, buffer.handle, 1, NULL);
    vkCmdUpdateBuffer(cmd, buffer.handle, 0, 4, NULL);
    expect_refusal(cmd, "VUID-vkCmdCopyBuffer-pRegions-parameter");
    expect_message("VUID-vkCmdUpdateBuffer-pData-parameter");
}

static void name_object(VkObjectType type, void *handle, const char *name)
{
    assert_vk(
        CALL(vkSetDebugUtilsObjectNameEXT, gpu.device,
             INFO(DebugUtilsObjectNameInfoEXT, DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL, type, (uintptr_t)handle, name)));
}

static void a_message_names_the_command_the_objects_and_the_values_on_one_line(void **state)
{
    static const struct request request = REQUEST(.image.offset.x = 13);
    struct stage stage = stage_create(command_form("vkCmdCopyBufferToImage"), &request, SOURCE);
    name_object(VK_OBJECT_TYPE_COMMAND_BUFFER, stage.cmd, "frame");
    name_object(VK_OBJECT_TYPE_BUFFER, stage.src.buffer, "staging");
    name_object(VK_OBJECT_TYPE_IMAGE, stage.dst.image_handle, "two\nlines");
    assert_result(stage_record(&stage), VK_ERROR_VALIDATION_FAILED_EXT);

    const char *message =
        expect_message("[VUID-vkCmdCopyBufferToImage-imageSubresource-07971] vkCmdCopyBufferToImage: ");
    const char *parts[] = {"region 0",           "from 13 to 17", "16x16x1", "command buffer \"frame\"",
                           "buffer \"staging\"", "image \"two"};
    for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
        assert_non_null(strstr(message, parts[i]));
    assert_null(strchr(message, '\n'));
}

TEST_MAIN(TEST_INVALID(a_message_names_the_command_the_objects_and_the_values_on_one_line),
          TEST_INVALID(null_arguments_are_refused), TEST_INVALID(random_commands_change_nothing_but_their_destination),
          TEST_INVALID(a_command_whose_resource_has_gone_loses_the_device_and_writes_nothing))
