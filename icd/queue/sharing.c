/* Exports and imports fences and semaphores as opaque descriptors, which are of the files that hold their counters. */
#include "icd/core/entry_point.h"
#include "icd/queue/timeline.h"

#include <unistd.h>

/* Fences and semaphores give the same numbers to this handle type, and to a temporary import. */
#define OPAQUE_FD VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT
#define TEMPORARY VK_SEMAPHORE_IMPORT_TEMPORARY_BIT

static VkResult export_object(struct call call, const char *rule, const struct sync_object *object, VkFlags type,
                              int *fd)
{
    call.subject = &object->base.label;
    *fd = -1;
    if (REQUIRE(&call, object->timeline->file.bytes && type == OPAQUE_FD, rule,
                "it was not made for export as handle type %#x", type))
        *fd = shared_file_export(&object->timeline->file);
    return call_end(&call) ?: *fd < 0 ? VK_ERROR_TOO_MANY_OBJECTS : VK_SUCCESS;
}

/* The descriptor stays the program's unless this succeeds. */
static VkResult import_object(VkDevice handle, const char *command, struct sync_object *object, VkFlags flags,
                              VkFlags type, int given)
{
    struct device *device = device_from_handle(handle);
    bool binary = object->timeline->binary;
    int fd = type == OPAQUE_FD ? given : -1;
    struct shared_file file = shared_file_open(fd, sync_kind(object->base.label.type, binary), sizeof(struct counter));
    if (!file.bytes) {
        report(device->instance, &(struct report){SEVERITY_WARNING, NULL, command, {&object->base.label}},
               "descriptor %d is not one that Ferry has exported from an object of this kind", given);
        return VK_ERROR_INVALID_EXTERNAL_HANDLE;
    }
    struct timeline *timeline = timeline_create(device, binary, file);
    if (!timeline)
        return VK_ERROR_OUT_OF_HOST_MEMORY;

    close(given);
    sync_object_restore(object);
    if (flags & TEMPORARY)
        object->set_aside = object->timeline;
    else
        timeline_release(object->timeline);
    object->timeline = timeline;
    return VK_SUCCESS;
}

static VkResult get_fence_fd(VkDevice device, const VkFenceGetFdInfoKHR *info, int *fd)
{
    static const struct call_names names = {"vkGetFenceFdKHR", "VkFenceGetFdInfoKHR"};
    return export_object(call_begin(device_from_handle(device), &names), "handleType-01453",
                         sync_object_from_handle(info->fence), info->handleType, fd);
}

static VkResult get_semaphore_fd(VkDevice device, const VkSemaphoreGetFdInfoKHR *info, int *fd)
{
    static const struct call_names names = {"vkGetSemaphoreFdKHR", "VkSemaphoreGetFdInfoKHR"};
    return export_object(call_begin(device_from_handle(device), &names), "handleType-01132",
                         semaphore_object(info->semaphore), info->handleType, fd);
}

static VkResult import_fence_fd(VkDevice device, const VkImportFenceFdInfoKHR *info)
{
    return import_object(device, "vkImportFenceFdKHR", sync_object_from_handle(info->fence), info->flags,
                         info->handleType, info->fd);
}

static VkResult import_semaphore_fd(VkDevice device, const VkImportSemaphoreFdInfoKHR *info)
{
    return import_object(device, "vkImportSemaphoreFdKHR", semaphore_object(info->semaphore), info->flags,
                         info->handleType, info->fd);
}

const struct entry_point sharing_entry_points[] = {
    ENTRY(DEVICE, KHR_external_fence_fd, vkGetFenceFdKHR, get_fence_fd),
    ENTRY(DEVICE, KHR_external_fence_fd, vkImportFenceFdKHR, import_fence_fd),
    ENTRY(DEVICE, KHR_external_semaphore_fd, vkGetSemaphoreFdKHR, get_semaphore_fd),
    ENTRY(DEVICE, KHR_external_semaphore_fd, vkImportSemaphoreFdKHR, import_semaphore_fd),
    {0},
};
