/* Messengers, object names, and the line that a message makes on standard error. */
#include "tests/device/direct.h"

static void set_name(VkObjectType type, const void *handle, const char *name)
{
    assert_vk(EXT(vkSetDebugUtilsObjectNameEXT)(
        gpu.device, INFO(DebugUtilsObjectNameInfoEXT, DEBUG_UTILS_OBJECT_NAME_INFO_EXT, .objectType = type,
                         .objectHandle = (uintptr_t)handle, .pObjectName = name)));
}

/* Fills past the end of a buffer, and gives what that printed. */
static const char *provoke(const struct buffer *buffer)
{
    VkCommandBuffer cmd = begin();
    capture_start();
    vkCmdFillBuffer(cmd, buffer->handle, 0, buffer->size_B + 4, 0);
    const char *printed = capture_stop();
    expect_refusal(cmd, "VUID-vkCmdFillBuffer-");
    return printed;
}

static const char *provoke_with_name(const char *name)
{
    struct buffer buffer = make_buffer(16, NULL);
    set_name(VK_OBJECT_TYPE_BUFFER, buffer.handle, "an earlier name");
    set_name(VK_OBJECT_TYPE_BUFFER, buffer.handle, name);
    const char *printed = provoke(&buffer);
    assert_ptr_equal(strstr(printed, "ferry: error: vkCmdFillBuffer: "), printed);
    assert_non_null(strstr(printed, "[VUID-vkCmdFillBuffer-"));
    assert_ptr_equal(strchr(printed, '\n'), printed + strlen(printed) - 1);
    return printed;
}

static void a_message_is_one_line_whatever_the_name(void **state)
{
    static const char *const cases[][2] = {
        {"staging %s%n", "buffer \"staging %s%n\""},
        {"größe 纹理 🎨", "buffer \"größe 纹理 🎨\""},
        {"two\nlines\r\x1b[2J\x7f", "\"two\\x0alines\\x0d\\x1b[2J\\x7f\""},
        {"\xc2\x9b \xe2\x80\xa8", "\"\\xc2\\x9b \\xe2\\x80\\xa8\""},
        {"\xff \xc0\xaf \xed\xa0\x80 \xe7\xba", "\"\\xff \\xc0\\xaf \\xed\\xa0\\x80 \\xe7\\xba\""},
        {"", "buffer 0x"},
        {NULL, "buffer 0x"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        const char *printed = provoke_with_name(cases[i][0]);
        if (!strstr(printed, cases[i][1]))
            fail_case("%s lacks %s", printed, cases[i][1]);
    }
}

static void a_long_name_is_cut_and_leaves_room_for_the_rule(void **state)
{
    char *name = memset(scratch(100001), '\n', 100000);
    assert_non_null(strstr(provoke_with_name(name), "\\x0a...\""));
}

struct heard {
    unsigned count;
    bool saw_buffer;
};

static VkBool32 hear(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                     const VkDebugUtilsMessengerCallbackDataEXT *data, void *user)
{
    struct heard *heard = user;
    heard->count++;
    for (uint32_t i = 0; i < data->objectCount; i++)
        heard->saw_buffer |= data->pObjects[i].objectType == VK_OBJECT_TYPE_BUFFER &&
                             strcmp(data->pObjects[i].pObjectName ?: "", "vertices") == 0;
    return VK_FALSE;
}

static void messengers_hear_what_they_asked_for_while_they_live(void **state)
{
    struct heard heard[4] = {0};
    VkDebugUtilsMessengerEXT messengers[4];
    for (int i = 0; i < 4; i++) {
        VkDebugUtilsMessengerCreateInfoEXT info = messenger_info;
        info.pfnUserCallback = hear;
        info.pUserData = &heard[i];
        if (i == 2)
            info.messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT;
        if (i == 3)
            info.messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT;
        assert_vk(EXT(vkCreateDebugUtilsMessengerEXT)(gpu.instance, &info, NULL, &messengers[i]));
    }
    provoke_with_name("vertices");
    EXT(vkDestroyDebugUtilsMessengerEXT)(gpu.instance, messengers[1], NULL);
    provoke_with_name("indices");
    for (int i = 0; i < 4; i++)
        if (i != 1)
            EXT(vkDestroyDebugUtilsMessengerEXT)(gpu.instance, messengers[i], NULL);

    assert_true(heard[0].saw_buffer);
    assert_int_equal(heard[0].count, 2);
    assert_int_equal(heard[1].count, 1);
    assert_int_equal(heard[2].count + heard[3].count, 0);
}

static void a_submitted_message_is_heard_once(void **state)
{
    EXT(vkSubmitDebugUtilsMessageEXT)
    (gpu.instance, VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT, VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT,
     INFO(DebugUtilsMessengerCallbackDataEXT, DEBUG_UTILS_MESSENGER_CALLBACK_DATA_EXT, .pMessage = "from the program"));
    assert_int_equal(take_messages("from the program"), 1);
}

static void dispatchable_objects_take_names_and_labels_and_work_on(void **state)
{
    const VkDebugUtilsLabelEXT *label = INFO(DebugUtilsLabelEXT, DEBUG_UTILS_LABEL_EXT, .pLabelName = "upload");
    struct buffer buffer = make_buffer(4, NULL);
    VkCommandBuffer cmd = begin();
    set_name(VK_OBJECT_TYPE_INSTANCE, gpu.instance, "instance");
    set_name(VK_OBJECT_TYPE_PHYSICAL_DEVICE, gpu.physical, "physical");
    set_name(VK_OBJECT_TYPE_DEVICE, gpu.device, "device");
    set_name(VK_OBJECT_TYPE_QUEUE, gpu.queue, "queue");
    set_name(VK_OBJECT_TYPE_COMMAND_BUFFER, cmd, "commands");
    assert_vk(EXT(vkSetDebugUtilsObjectTagEXT)(
        gpu.device,
        INFO(DebugUtilsObjectTagInfoEXT, DEBUG_UTILS_OBJECT_TAG_INFO_EXT, .objectType = VK_OBJECT_TYPE_BUFFER,
             .objectHandle = (uintptr_t)buffer.handle, .tagSize = 1, .pTag = "")));

    EXT(vkQueueBeginDebugUtilsLabelEXT)(gpu.queue, label);
    EXT(vkCmdBeginDebugUtilsLabelEXT)(cmd, label);
    vkCmdFillBuffer(cmd, buffer.handle, 0, 4, 0x07070707);
    EXT(vkCmdInsertDebugUtilsLabelEXT)(cmd, label);
    EXT(vkCmdEndDebugUtilsLabelEXT)(cmd);
    submit(cmd);
    EXT(vkQueueEndDebugUtilsLabelEXT)(gpu.queue);
    assert_bytes(buffer.data, "\7\7\7\7", 4);
}

static VkBool32 keep_report(VkDebugReportFlagsEXT flags, VkDebugReportObjectTypeEXT type, uint64_t object,
                            size_t location, int32_t code, const char *layer, const char *message, void *kept)
{
    snprintf(kept, 512, "%#x %s", flags, message);
    return VK_FALSE;
}

static void a_report_callback_hears_errors_while_it_lives(void **state)
{
    char kept[512] = "";
    VkDebugReportCallbackEXT callback;
    struct direct direct;
    assert_vk(direct_open(&direct, (struct direct_options){.instance_extension = "VK_EXT_debug_report"}));
    assert_vk(DRIVER(direct.instance, vkCreateDebugReportCallbackEXT)(
        direct.instance,
        INFO(DebugReportCallbackCreateInfoEXT, DEBUG_REPORT_CALLBACK_CREATE_INFO_EXT, NULL,
             VK_DEBUG_REPORT_ERROR_BIT_EXT, keep_report, kept),
        NULL, &callback));
    for (int lives = 1; lives >= 0; lives--) {
        kept[0] = '\0';
        capture_start();
        DRIVER(direct.instance, vkCreateImage)
        (direct.device, INFO(ImageCreateInfo, IMAGE_CREATE_INFO), NULL, &(VkImage){0});
        assert_non_null(strstr(capture_stop(), "vkCreateImage"));
        assert_int_equal(strncmp(kept, "0x8 ", 4) == 0, lives);
        DRIVER(direct.instance, vkDestroyDebugReportCallbackEXT)(direct.instance, lives ? callback : NULL, NULL);
    }
    direct_close(&direct);
}

TEST_MAIN(TEST_INVALID(a_report_callback_hears_errors_while_it_lives),
          TEST_INVALID(a_message_is_one_line_whatever_the_name),
          TEST_INVALID(a_long_name_is_cut_and_leaves_room_for_the_rule),
          TEST_INVALID(messengers_hear_what_they_asked_for_while_they_live), TEST(a_submitted_message_is_heard_once),
          TEST(dispatchable_objects_take_names_and_labels_and_work_on))
