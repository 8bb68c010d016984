/* Opens the instance and the device of a test. Tests with the same options share them, since opening is slow. */
#include "tests/support/support.h"

#include <dlfcn.h>

#define MAX_EXTENSIONS 256
#define MAX_SETTINGS 8

#define SANITIZER_DEFAULT(name, text)                              \
    __attribute__((visibility("default"))) const char *name(void); \
    const char *name(void)                                         \
    {                                                              \
        return text;                                               \
    }

struct gpu gpu;

static struct device_options open_options;
static bool reusable;
static VkDebugUtilsMessengerEXT messenger;
static VkExtensionProperties device_extensions[MAX_EXTENSIONS];
static uint32_t device_extension_count;

#define CORE(NAME)                                     \
    {                                                  \
        NULL, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_##NAME \
    }
#define FEATURES(extension, NAME)                                  \
    {                                                              \
        "VK_" #extension, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_##NAME \
    }
static const struct {
    const char *extension;
    VkStructureType type;
} feature_structures[] = {
    CORE(FEATURES_2),
    CORE(VULKAN_1_1_FEATURES),
    CORE(VULKAN_1_2_FEATURES),
    CORE(VULKAN_1_3_FEATURES),
    FEATURES(EXT_4444_formats, 4444_FORMATS_FEATURES_EXT),
    FEATURES(EXT_rgba10x6_formats, RGBA10X6_FORMATS_FEATURES_EXT),
    FEATURES(EXT_texture_compression_astc_3d, TEXTURE_COMPRESSION_ASTC_3D_FEATURES_EXT),
    FEATURES(EXT_swapchain_maintenance1, SWAPCHAIN_MAINTENANCE_1_FEATURES_EXT),
    FEATURES(EXT_ycbcr_2plane_444_formats, YCBCR_2_PLANE_444_FORMATS_FEATURES_EXT),
    FEATURES(EXT_ycbcr_image_arrays, YCBCR_IMAGE_ARRAYS_FEATURES_EXT),
    FEATURES(KHR_present_id, PRESENT_ID_FEATURES_KHR),
    FEATURES(KHR_present_wait, PRESENT_WAIT_FEATURES_KHR),
    FEATURES(EXT_conditional_rendering, CONDITIONAL_RENDERING_FEATURES_EXT),
    FEATURES(EXT_zero_initialize_device_memory, ZERO_INITIALIZE_DEVICE_MEMORY_FEATURES_EXT),
    FEATURES(EXT_frame_boundary, FRAME_BOUNDARY_FEATURES_EXT),
    FEATURES(EXT_host_image_copy, HOST_IMAGE_COPY_FEATURES_EXT),
    FEATURES(KHR_copy_memory_indirect, COPY_MEMORY_INDIRECT_FEATURES_KHR),
    FEATURES(KHR_device_address_commands, DEVICE_ADDRESS_COMMANDS_FEATURES_KHR),
    FEATURES(KHR_unified_image_layouts, UNIFIED_IMAGE_LAYOUTS_FEATURES_KHR),
    FEATURES(KHR_maintenance5, MAINTENANCE_5_FEATURES_KHR),
    FEATURES(KHR_maintenance6, MAINTENANCE_6_FEATURES_KHR),
    FEATURES(KHR_maintenance7, MAINTENANCE_7_FEATURES_KHR),
    FEATURES(KHR_maintenance8, MAINTENANCE_8_FEATURES_KHR),
    FEATURES(KHR_maintenance9, MAINTENANCE_9_FEATURES_KHR),
    FEATURES(KHR_maintenance10, MAINTENANCE_10_FEATURES_KHR),
    FEATURES(KHR_maintenance11, MAINTENANCE_11_FEATURES_KHR),
    FEATURES(QCOM_filter_cubic_weights, CUBIC_WEIGHTS_FEATURES_QCOM),
};

/* The layer is not instrumented, so the thread sanitizer cannot see how it orders its own threads. */
SANITIZER_DEFAULT(__tsan_default_suppressions, "called_from_lib:libVkLayer_khronos_validation.so\n")
/* GCC 12's leak checker crashes on its wrong guess at the thread-local storage of a library that was opened late. */
SANITIZER_DEFAULT(__asan_default_options, "intercept_tls_get_addr=0")

/* Lets a test program also run by itself. VK_DRIVER_FILES may name another driver, to try a test against it. */
__attribute__((constructor)) static void point_loader_at_build(void)
{
    setenv("VK_DRIVER_FILES", DRIVER_MANIFEST, false);
    setenv("VK_LAYER_PATH", LAYER_MANIFEST, true);
    setenv("VK_LOADER_LAYERS_DISABLE", "~implicit~", true);
}

static const char **extension_names(const VkExtensionProperties *extensions, uint32_t count)
{
    static const char *names[MAX_EXTENSIONS];
    for (uint32_t i = 0; i < count; i++)
        names[i] = extensions[i].extensionName;
    return names;
}

static void open_instance(void)
{
    /* The layer stays loaded: it is slow to load, and the thread sanitizer gives up if it goes. */
    if (!open_options.no_layer)
        assert_non_null(dlopen(LAYER_LIBRARY, RTLD_LAZY | RTLD_NODELETE));
    static VkExtensionProperties extensions[MAX_EXTENSIONS];
    uint32_t count = MAX_EXTENSIONS;
    assert_vk(vkEnumerateInstanceExtensionProperties(NULL, &count, extensions));
    const VkInstanceCreateInfo *info =
        INFO(InstanceCreateInfo, INSTANCE_CREATE_INFO,
             .pApplicationInfo = INFO(ApplicationInfo, APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_3),
             .enabledLayerCount = !open_options.no_layer,
             .ppEnabledLayerNames = (const char *[]){"VK_LAYER_KHRONOS_validation"}, .enabledExtensionCount = count,
             .ppEnabledExtensionNames = extension_names(extensions, count));
    assert_vk(vkCreateInstance(info, open_options.allocator, &gpu.instance));
    assert_vk(CALL(vkCreateDebugUtilsMessengerEXT, gpu.instance, &messenger_info, NULL, &messenger));
    assert_vk(vkEnumeratePhysicalDevices(gpu.instance, &(uint32_t){1}, &gpu.physical));
    vkGetPhysicalDeviceProperties(gpu.physical, &gpu.properties);
    vkGetPhysicalDeviceMemoryProperties(gpu.physical, &gpu.memory);
    gpu.family_count = MAX_FAMILIES;
    vkGetPhysicalDeviceQueueFamilyProperties(gpu.physical, &gpu.family_count, gpu.families);
}

/* Ferry reads its settings when the instance is made, so they need to be in the environment only that long. */
static void open_instance_with_settings(void)
{
    char text[1024], *names[MAX_SETTINGS], *before[MAX_SETTINGS], *rest = text;
    snprintf(text, sizeof(text), "%s", open_options.settings);
    unsigned count = 0;
    for (; rest && *rest && count < MAX_SETTINGS; count++) {
        char *value = strsep(&rest, " ");
        names[count] = strsep(&value, "=");
        const char *old = getenv(names[count]);
        before[count] = strdup(old ?: "");
        setenv(names[count], value ?: "", true);
    }
    open_instance();
    while (count--) {
        setenv(names[count], before[count], true);
        free(before[count]);
    }
}

static bool is_left_out(const char *extension)
{
    return extension && open_options.without && strcmp(extension, open_options.without) == 0;
}

static void leave_out_extension(void)
{
    for (size_t i = 0; i < ARRAY_SIZE(feature_structures); i++)
        if (is_left_out(feature_structures[i].extension))
            return;
    for (uint32_t i = 0; i < device_extension_count; i++)
        if (is_left_out(device_extensions[i].extensionName))
            device_extensions[i] = device_extensions[--device_extension_count];
}

static const void *all_features(void)
{
    static struct {
        VkBaseOutStructure header;
        VkBool32 flags[64];
    } structures[ARRAY_SIZE(feature_structures)];
    memset(structures, 0, sizeof(structures));
    VkBaseOutStructure *chain = NULL;
    for (size_t i = ARRAY_SIZE(structures); i--;) {
        const char *extension = feature_structures[i].extension;
        if (extension && (!has_extension(extension) || is_left_out(extension)))
            continue;
        structures[i].header = (VkBaseOutStructure){feature_structures[i].type, chain};
        chain = &structures[i].header;
    }
    vkGetPhysicalDeviceFeatures2(gpu.physical, (VkPhysicalDeviceFeatures2 *)chain);
    return chain;
}

static void open_logical_device(void)
{
    static const float priorities[64];
    VkDeviceQueueCreateInfo queues[MAX_FAMILIES];
    for (uint32_t i = 0; i < gpu.family_count; i++)
        queues[i] = *INFO(DeviceQueueCreateInfo, DEVICE_QUEUE_CREATE_INFO, .queueFamilyIndex = i,
                          .queueCount = gpu.families[i].queueCount, .pQueuePriorities = priorities);
    device_extension_count = MAX_EXTENSIONS;
    assert_vk(vkEnumerateDeviceExtensionProperties(gpu.physical, NULL, &device_extension_count, device_extensions));
    leave_out_extension();
    const VkDeviceCreateInfo *info =
        INFO(DeviceCreateInfo, DEVICE_CREATE_INFO, .pNext = all_features(), .queueCreateInfoCount = gpu.family_count,
             .pQueueCreateInfos = queues, .enabledExtensionCount = device_extension_count,
             .ppEnabledExtensionNames = extension_names(device_extensions, device_extension_count));
    assert_vk(vkCreateDevice(gpu.physical, info, open_options.allocator, &gpu.device));
    vkGetDeviceQueue(gpu.device, 0, 0, &gpu.queue);
    const VkCommandPoolCreateInfo *pool =
        INFO(CommandPoolCreateInfo, COMMAND_POOL_CREATE_INFO, .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT);
    assert_vk(vkCreateCommandPool(gpu.device, pool, NULL, &gpu.pool));
}

static void close_device(void)
{
    if (gpu.device) {
        release_since(0);
        vkDestroyCommandPool(gpu.device, gpu.pool, NULL);
        vkDestroyDevice(gpu.device, open_options.allocator);
    }
    if (gpu.instance) {
        gpu.device = VK_NULL_HANDLE;
        CALL(vkDestroyDebugUtilsMessengerEXT, gpu.instance, messenger, NULL);
        vkDestroyInstance(gpu.instance, open_options.allocator);
    }
    gpu = (struct gpu){0};
    reusable = false;
}

void reopen_device(struct device_options options)
{
    close_device();
    open_options = options;
    open_options.settings = options.settings ?: "";
    open_instance_with_settings();
    open_logical_device();
}

void discard_device_after_test(void)
{
    reusable = false;
}

int test_setup(void **state)
{
    const struct device_options *options = *state;
    set_case("%s", "");
    random_seed(1);
    if (!reusable || options->no_layer != open_options.no_layer || options->allocator != open_options.allocator ||
        options->without != open_options.without || strcmp(options->settings ?: "", open_options.settings) != 0)
        reopen_device(*options);
    reusable = true;
    return 0;
}

int test_teardown(void **state)
{
    if (reusable && vkDeviceWaitIdle(gpu.device) == VK_SUCCESS)
        release_since(0);
    else
        close_device();
    return report_unexpected_messages() != 0;
}

/* cmocka ignores what this returns, so a leaked object, which the layer reports only now, has to end the program. */
int test_group_teardown(void **state)
{
    close_device();
    if (report_unexpected_messages())
        exit(EXIT_FAILURE);
    return 0;
}

bool has_extension(const char *name)
{
    for (uint32_t i = 0; i < device_extension_count; i++)
        if (strcmp(device_extensions[i].extensionName, name) == 0)
            return true;
    return false;
}

PFN_vkVoidFunction extension_function(const char *name)
{
    PFN_vkVoidFunction function = vkGetInstanceProcAddr(gpu.instance, name);
    if (!function)
        fail_case("there is no %s", name);
    return function;
}
