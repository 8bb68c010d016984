/* Opens the driver's library without a loader, and captures standard error. */
#include "tests/device/direct.h"

#include <dlfcn.h>
#include <unistd.h>

void *driver_symbol(const char *name)
{
    static void *library;
    if (!library) {
        library = dlopen(DRIVER_LIBRARY, RTLD_NOW);
        assert_non_null(library);
        assert_vk(driver_negotiate(&(uint32_t){7}));
    }
    return dlsym(library, name);
}

VkResult driver_negotiate(uint32_t *version)
{
    return ((VkResult(*)(uint32_t *))driver_symbol("vk_icdNegotiateLoaderICDInterfaceVersion"))(version);
}

PFN_vkVoidFunction driver_function(VkInstance instance, const char *name)
{
    return ((PFN_vkGetInstanceProcAddr)driver_symbol("vk_icdGetInstanceProcAddr"))(instance, name);
}

VkResult direct_open(struct direct *direct, struct direct_options options)
{
    *direct = (struct direct){0};
    const VkInstanceCreateInfo *instance =
        INFO(InstanceCreateInfo, INSTANCE_CREATE_INFO, .pNext = options.instance_next,
             .pApplicationInfo = INFO(ApplicationInfo, APPLICATION_INFO, .apiVersion = options.api_version),
             .enabledExtensionCount = options.instance_extension != NULL,
             .ppEnabledExtensionNames = &options.instance_extension);
    VkResult result = DRIVER(NULL, vkCreateInstance)(instance, NULL, &direct->instance);
    if (result != VK_SUCCESS)
        return result;
    assert_vk(
        DRIVER(direct->instance, vkEnumeratePhysicalDevices)(direct->instance, &(uint32_t){1}, &direct->physical));

    const VkDeviceCreateInfo *device =
        INFO(DeviceCreateInfo, DEVICE_CREATE_INFO, .pNext = options.device_next, .queueCreateInfoCount = 1,
             .pQueueCreateInfos = INFO(DeviceQueueCreateInfo, DEVICE_QUEUE_CREATE_INFO, .queueCount = 1,
                                       .pQueuePriorities = &(float){1}),
             .enabledExtensionCount = options.device_extension != NULL,
             .ppEnabledExtensionNames = &options.device_extension);
    result = DRIVER(direct->instance, vkCreateDevice)(direct->physical, device, NULL, &direct->device);
    if (result != VK_SUCCESS)
        DRIVER(direct->instance, vkDestroyInstance)(direct->instance, NULL);
    return result;
}

void direct_close(const struct direct *direct)
{
    DRIVER(direct->instance, vkDestroyDevice)(direct->device, NULL);
    DRIVER(direct->instance, vkDestroyInstance)(direct->instance, NULL);
}

static FILE *captured;
static int real_stderr;

void capture_start(void)
{
    captured = tmpfile();
    assert_non_null(captured);
    real_stderr = dup(STDERR_FILENO);
    dup2(fileno(captured), STDERR_FILENO);
}

const char *capture_stop(void)
{
    static char text[16384];
    dup2(real_stderr, STDERR_FILENO);
    close(real_stderr);
    rewind(captured);
    text[fread(text, 1, sizeof(text) - 1, captured)] = '\0';
    fclose(captured);
    return text;
}
