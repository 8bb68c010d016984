/* The one physical device of an instance. */
#pragma once

#include "icd/core/report.h"
#include "icd/device/capabilities.h"

#define HOST_POINTER_ALIGNMENT_B 4096
/* Queues are threads like any other. */
#define ONLY_QUEUE_PRIORITY VK_QUEUE_GLOBAL_PRIORITY_MEDIUM_KHR

struct physical_device {
    struct object base;
    struct instance *instance;
    struct capabilities capabilities;
};
DEFINE_HANDLE(physical_device, VkPhysicalDevice)

static inline const struct capabilities *capabilities_of(VkPhysicalDevice handle)
{
    return &physical_device_from_handle(handle)->capabilities;
}

/* Under FERRY_LOG=trace, says that a query was answered with "unsupported" for what the format names. */
void trace_unsupported(VkPhysicalDevice handle, const char *command, const char *format, ...) PRINTF_LIKE(3);

/* Adds to the process's usage of a heap, which VK_EXT_memory_budget reports, and returns it. Any thread may call it. */
uint64_t heap_count_usage(uint32_t heap, int64_t change_B);

/* What can be done with memory of one external handle type: a host pointer is imported, a descriptor also exported. */
VkExternalMemoryProperties external_memory_properties(VkExternalMemoryHandleTypeFlagBits type);
