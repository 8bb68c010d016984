/* The interface to the loader, and which entry points each handle gives out. */
#include "tests/device/direct.h"

#include <vulkan/vk_icd.h>

static PFN_vkVoidFunction device_function(const struct direct *direct, const char *name)
{
    return DRIVER(direct->instance, vkGetDeviceProcAddr)(direct->device, name);
}

static void negotiation_settles_on_the_lower_version(void **state)
{
    assert_result(driver_negotiate(&(uint32_t){0}), VK_ERROR_INCOMPATIBLE_DRIVER);
    for (uint32_t offer = 1; offer <= 9; offer++) {
        uint32_t version = offer;
        assert_vk(driver_negotiate(&version));
        assert_int_equal(version, MIN(offer, 7));
    }
}

static void interface_functions_are_found_without_their_exports(void **state)
{
    const char *names[] = {"vk_icdNegotiateLoaderICDInterfaceVersion", "vk_icdGetPhysicalDeviceProcAddr"};
    for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
        assert_non_null(driver_symbol(names[i]));
        assert_ptr_equal(driver_function(NULL, names[i]), driver_symbol(names[i]));
    }
}

static void only_an_old_loader_has_newer_api_versions_refused(void **state)
{
    struct direct direct;
    assert_vk(driver_negotiate(&(uint32_t){4}));
    assert_result(direct_open(&direct, (struct direct_options){VK_API_VERSION_1_1}), VK_ERROR_INCOMPATIBLE_DRIVER);
    assert_vk(direct_open(&direct, (struct direct_options){VK_MAKE_API_VERSION(0, 1, 0, 61)}));
    direct_close(&direct);

    assert_vk(driver_negotiate(&(uint32_t){7}));
    assert_vk(direct_open(&direct, (struct direct_options){VK_MAKE_API_VERSION(0, 2, 0, 0)}));
    assert_non_null(device_function(&direct, "vkCmdBlitImage2"));
    direct_close(&direct);
}

static void a_loader_that_keeps_surfaces_itself_is_offered_none(void **state)
{
    struct direct direct;
    struct direct_options options = {VK_API_VERSION_1_0, .instance_extension = "VK_KHR_surface"};
    assert_vk(driver_negotiate(&(uint32_t){2}));
    assert_result(direct_open(&direct, options), VK_ERROR_EXTENSION_NOT_PRESENT);
    assert_vk(driver_negotiate(&(uint32_t){7}));
    assert_vk(direct_open(&direct, options));
    direct_close(&direct);
}

static void dispatchable_objects_start_with_the_loaders_mark(void **state)
{
    struct direct direct;
    assert_vk(direct_open(&direct, (struct direct_options){0}));
    VkQueue queue;
    DRIVER(direct.instance, vkGetDeviceQueue)(direct.device, 0, 0, &queue);
    const void *objects[] = {direct.instance, direct.physical, direct.device, queue};
    for (size_t i = 0; i < ARRAY_SIZE(objects); i++)
        assert_int_equal(*(const uintptr_t *)objects[i], 0x01CDC0DE);
    direct_close(&direct);
}

static void each_core_command_is_given_out_at_its_level_and_from_its_version(void **state)
{
    PFN_vkGetInstanceProcAddr physical_function = driver_symbol("vk_icdGetPhysicalDeviceProcAddr");
    for (uint32_t minor = 0; minor <= 4; minor++) {
        struct direct direct;
        assert_vk(direct_open(&direct, (struct direct_options){VK_MAKE_API_VERSION(0, 1, minor, 0)}));
        for (const struct command *command = commands; command->name; command++) {
            if (command->extension || command->minor_version > 4)
                continue;
            const char *name = command->name;
            bool global = command->level == LEVEL_GLOBAL;
            if (!!driver_function(NULL, name) != (global || strcmp(name, "vkGetInstanceProcAddr") == 0) ||
                !!driver_function(direct.instance, name) == global ||
                !!physical_function(direct.instance, name) != (command->level == LEVEL_PHYSICAL_DEVICE) ||
                !!device_function(&direct, name) != (command->level == LEVEL_DEVICE && command->minor_version <= minor))
                fail_case("%s under Vulkan 1.%u", name, minor);
        }
        assert_null(driver_function(direct.instance, "vkCmdCopyBuffe"));
        assert_null(device_function(&direct, ""));
        direct_close(&direct);
    }
}

static void check_extension(const struct direct *plain, const char *extension, bool of_instance)
{
    struct direct enabled;
    assert_vk(direct_open(&enabled, (struct direct_options){VK_API_VERSION_1_3, of_instance ? extension : NULL,
                                                            of_instance ? NULL : extension}));
    for (const struct command *command = commands; command->name; command++) {
        if (!command->extension || strcmp(command->extension, extension) != 0 || command->conditional)
            continue;
        const char *name = command->name;
        if (!driver_function(enabled.instance, name) || !!driver_function(plain->instance, name) == of_instance ||
            !!device_function(&enabled, name) != (command->level == LEVEL_DEVICE) || device_function(plain, name))
            fail_case("%s of %s", name, extension);
    }
    direct_close(&enabled);
}

static void an_extensions_commands_exist_only_once_it_is_enabled(void **state)
{
    struct direct plain;
    assert_vk(direct_open(&plain, (struct direct_options){VK_API_VERSION_1_3}));
    static VkExtensionProperties extensions[256];
    uint32_t count = ARRAY_SIZE(extensions);
    assert_vk(DRIVER(NULL, vkEnumerateInstanceExtensionProperties)(NULL, &count, extensions));
    assert_true(count > 0);
    for (uint32_t i = 0; i < count; i++)
        check_extension(&plain, extensions[i].extensionName, true);

    count = ARRAY_SIZE(extensions);
    assert_vk(DRIVER(plain.instance, vkEnumerateDeviceExtensionProperties)(plain.physical, NULL, &count, extensions));
    assert_true(count > 0);
    for (uint32_t i = 0; i < count; i++)
        check_extension(&plain, extensions[i].extensionName, false);
    direct_close(&plain);
}

static void an_extension_that_is_not_offered_there_is_named(void **state)
{
    struct direct direct;
    capture_start();
    VkResult of_instance = direct_open(&direct, (struct direct_options){.instance_extension = "VK_KHR_maintenance1"});
    VkResult of_device = direct_open(&direct, (struct direct_options){.device_extension = "VK_CORE_1_3"});
    assert_string_equal(capture_stop(), "ferry: warning: vkCreateInstance: Ferry does not offer VK_KHR_maintenance1\n"
                                        "ferry: warning: vkCreateDevice: Ferry does not offer VK_CORE_1_3\n");
    assert_result(of_instance, VK_ERROR_EXTENSION_NOT_PRESENT);
    assert_result(of_device, VK_ERROR_EXTENSION_NOT_PRESENT);
}

/* Beside a driver that has Wayland, the loader makes such a surface itself and shows it to every driver. */
static void a_surface_of_another_platform_is_not_supported(void **state)
{
    struct direct direct;
    assert_vk(direct_open(&direct, (struct direct_options){.instance_extension = "VK_KHR_surface"}));
    VkSurfaceKHR surface =
        memcpy(scratch(64), &(VkIcdSurfaceBase){VK_ICD_WSI_PLATFORM_WAYLAND}, sizeof(VkIcdSurfaceBase));
    VkBool32 supported = VK_TRUE;
    assert_vk(DRIVER(direct.instance, vkGetPhysicalDeviceSurfaceSupportKHR)(direct.physical, 0, surface, &supported));
    assert_false(supported);
    direct_close(&direct);
}

TEST_MAIN(TEST_INVALID(a_surface_of_another_platform_is_not_supported),
          cmocka_unit_test(negotiation_settles_on_the_lower_version),
          cmocka_unit_test(interface_functions_are_found_without_their_exports),
          cmocka_unit_test(only_an_old_loader_has_newer_api_versions_refused),
          cmocka_unit_test(a_loader_that_keeps_surfaces_itself_is_offered_none),
          cmocka_unit_test(dispatchable_objects_start_with_the_loaders_mark),
          cmocka_unit_test(each_core_command_is_given_out_at_its_level_and_from_its_version),
          cmocka_unit_test(an_extensions_commands_exist_only_once_it_is_enabled),
          cmocka_unit_test(an_extension_that_is_not_offered_there_is_named))
