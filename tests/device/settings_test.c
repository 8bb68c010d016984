/* How the FERRY_* variables are read. What each one does is tested with the part that it governs. */
#include "tests/device/direct.h"

static const char *printed;

/* Opens and closes a device with one variable set. */
static VkResult try_setting(const char *name, const char *value, const void *instance_next)
{
    struct direct direct;
    setenv(name, value, true);
    capture_start();
    VkResult result = direct_open(&direct, (struct direct_options){.instance_next = instance_next});
    printed = capture_stop();
    unsetenv(name);
    if (result == VK_SUCCESS)
        direct_close(&direct);
    return result;
}

static void case_and_spaces_do_not_matter_and_empty_means_unset(void **state)
{
    static const char *const cases[][2] = {
        {"FERRY_SIMD", " Scalar\t"},
        {"FERRY_SIMD", ""},
        {"FERRY_THREADS", " 3 "},
        {"FERRY_THREADS", "1024"},
        {"FERRY_THREADS", "  "},
        {"FERRY_DRAWS", "SKIP"},
        {"FERRY_DRAWS", "fail\r\n"},
        {"FERRY_CHECKS", "sTRICT"},
        {"FERRY_CHECKS", "safe"},
        {"FERRY_STRESS", "ALL"},
        {"FERRY_STRESS", "delay , Pitch,poison,noncoherent"},
        {"FERRY_FAIL", "Alloc:1, map : 2,submit:3,present:99999999999"},
        {"FERRY_FAIL", "acquire:1, alloc:2+,map:3 *"},
        {"FERRY_CHECKS", "All"},
        {"FERRY_STRESS", "discard,shuffle"},
        {"FERRY_DEVICE", "Default "},
        {"FERRY_CONFORMANCE", " 1.3.0.255"},
        {"FERRY_LOG", "Off"},
        {"FERRY_LOG", "warn"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        set_case("%s=%s", cases[i][0], cases[i][1]);
        assert_vk(try_setting(cases[i][0], cases[i][1], NULL));
        assert_string_equal(printed, "");
    }
}

static void a_wrong_value_fails_the_instance_and_lists_the_right_ones(void **state)
{
    static const char *const cases[][3] = {
        {"FERRY_SIMD", "avx", "scalar, avx2, avx512 or neon"},
        {"FERRY_THREADS", "0", "1 to 1024"},
        {"FERRY_THREADS", "-1", "1 to 1024"},
        {"FERRY_THREADS", "1025", "1 to 1024"},
        {"FERRY_THREADS", "2 cores", "1 to 1024"},
        {"FERRY_THREADS", "18446744073709551618", "1 to 1024"},
        {"FERRY_DRAWS", "skipped", "fail or skip"},
        {"FERRY_CHECKS", "1", "safe, strict or all"},
        {"FERRY_STRESS", "poison pitch", "noncoherent"},
        {"FERRY_STRESS", "poison,,pitch", "noncoherent"},
        {"FERRY_FAIL", "alloc", "alloc:N"},
        {"FERRY_FAIL", "alloc:0", "alloc:N"},
        {"FERRY_FAIL", "draw:1", "alloc:N"},
        {"FERRY_FAIL", "map:1,map:2", "each once"},
        {"FERRY_FAIL", "map:+", "N+"},
        {"FERRY_FAIL", "map:0*", "N*"},
        {"FERRY_FAIL", "map:2+*", "N*"},
        {"FERRY_DEVICE", "phone", "default, discrete, mobile or minimal"},
        {"FERRY_CONFORMANCE", "1.3", "1.3.0.0"},
        {"FERRY_CONFORMANCE", "1.3.0.0.", "1.3.0.0"},
        {"FERRY_CONFORMANCE", "1.3.0.256", "up to 255"},
        {"FERRY_LOG", "debug", "off, warn or trace"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        set_case("%s=%s", cases[i][0], cases[i][1]);
        assert_result(try_setting(cases[i][0], cases[i][1], NULL), VK_ERROR_INITIALIZATION_FAILED);
        for (int part = 0; part < 3; part++)
            if (!strstr(printed, cases[i][part]))
                fail_case("%s", printed);
    }
}

static void a_name_that_is_nearly_a_settings_gets_a_warning(void **state)
{
    static const char *const cases[][2] = {
        {"FERRY_CHECK", "FERRY_CHECKS"},
        {"FERY_DRAWS", "FERRY_DRAWS"},
        {"ferry_stress", "FERRY_STRESS"},
        {"FERRY_SMID", "FERRY_SIMD"},
        {"FERRY_LOG_LEVEL", "FERRY_LOG"},
        {"FERRY_BIN", NULL},
        {"FERRY_LIB", NULL},
        {"FERRY", NULL},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        set_case("%s", cases[i][0]);
        assert_vk(try_setting(cases[i][0], "1", NULL));
        const char *nearest = strstr(printed, "the nearest is ");
        if (cases[i][1] ? !nearest || !strstr(nearest, cases[i][1]) : printed[0])
            fail_case("%s", printed);
    }
}

static void an_instruction_set_of_another_architecture_is_refused(void **state)
{
#ifdef __x86_64__
    const char *foreign = "neon";
#else
    const char *foreign = "avx2";
#endif
    assert_result(try_setting("FERRY_SIMD", foreign, NULL), VK_ERROR_INITIALIZATION_FAILED);
    assert_non_null(strstr(printed, "this CPU lacks"));
}

static void log_off_silences_standard_error_but_not_a_chained_messenger(void **state)
{
    setenv("FERRY_LOG", "off", true);
    VkResult result = try_setting("FERRY_DRAWS", "maybe", &messenger_info);
    unsetenv("FERRY_LOG");
    assert_result(result, VK_ERROR_INITIALIZATION_FAILED);
    assert_string_equal(printed, "");
    assert_int_equal(take_messages("FERRY_DRAWS is \"maybe\""), 1);
}

static void each_instance_keeps_the_settings_that_it_started_with(void **state)
{
    const VkMemoryPropertyFlags coherent = VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    struct direct stressed, plain;
    setenv("FERRY_STRESS", "noncoherent", true);
    assert_vk(direct_open(&stressed, (struct direct_options){0}));
    unsetenv("FERRY_STRESS");
    assert_vk(direct_open(&plain, (struct direct_options){0}));

    VkPhysicalDeviceMemoryProperties memory;
    DRIVER(stressed.instance, vkGetPhysicalDeviceMemoryProperties)(stressed.physical, &memory);
    assert_int_equal(memory.memoryTypeCount, 3);
    assert_false(memory.memoryTypes[0].propertyFlags & coherent);
    assert_true(memory.memoryTypes[1].propertyFlags & coherent);
    direct_close(&stressed);

    DRIVER(plain.instance, vkGetPhysicalDeviceMemoryProperties)(plain.physical, &memory);
    assert_int_equal(memory.memoryTypeCount, 2);
    assert_true(memory.memoryTypes[0].propertyFlags & coherent);
    direct_close(&plain);
}

TEST_MAIN(cmocka_unit_test(case_and_spaces_do_not_matter_and_empty_means_unset),
          cmocka_unit_test(a_wrong_value_fails_the_instance_and_lists_the_right_ones),
          cmocka_unit_test(a_name_that_is_nearly_a_settings_gets_a_warning),
          cmocka_unit_test(an_instruction_set_of_another_architecture_is_refused),
          cmocka_unit_test(log_off_silences_standard_error_but_not_a_chained_messenger),
          cmocka_unit_test(each_instance_keeps_the_settings_that_it_started_with))
