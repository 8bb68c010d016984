/* Events, on the host and in command buffers. */
#include "icd/command/barrier.h"
#include "icd/command/command_buffer.h"
#include "icd/core/entry_point.h"

struct event {
    struct resource resource;
    bool set; /* belongs to the scheduler's lock */
};
DEFINE_HANDLE(event, VkEvent)

static VkResult create_event(VkDevice device, const VkEventCreateInfo *info, const VkAllocationCallbacks *allocator,
                             VkEvent *handle)
{
    struct event *event = resource_create(device_from_handle(device), allocator, sizeof(*event), VK_OBJECT_TYPE_EVENT);
    *handle = event_to_handle(event);
    return event ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

static void destroy_event(VkDevice device, VkEvent event, const VkAllocationCallbacks *allocator)
{
    resource_destroy(device_from_handle(device), allocator, event_from_handle(event));
}

static VkResult change_event(struct device *device, VkEvent event, bool set)
{
    scheduler_lock(&device->scheduler);
    event_from_handle(event)->set = set;
    scheduler_publish(&device->scheduler);
    return VK_SUCCESS;
}

static VkResult set_event(VkDevice device, VkEvent event)
{
    return change_event(device_from_handle(device), event, true);
}

static VkResult reset_event(VkDevice device, VkEvent event)
{
    return change_event(device_from_handle(device), event, false);
}

static bool event_is_settled(const void *context)
{
    const struct event *event = context;
    return event->set || event->resource.ref->expired;
}

static VkResult get_event_status(VkDevice device, VkEvent event)
{
    VkResult result =
        scheduler_wait(&device_from_handle(device)->scheduler, event_is_settled, event_from_handle(event), 0);
    return result == VK_SUCCESS ? VK_EVENT_SET : result == VK_TIMEOUT ? VK_EVENT_RESET : result;
}

static void run_set(struct call *call, const void *event)
{
    change_event(call->device, *(const VkEvent *)event, true);
}

static void run_reset(struct call *call, const void *event)
{
    change_event(call->device, *(const VkEvent *)event, false);
}

static void run_wait(struct call *call, const void *handle)
{
    const struct event *event = event_from_handle(*(const VkEvent *)handle);
    if (scheduler_block(&call->device->scheduler, event_is_settled, event))
        REQUIRE(call, !event->resource.ref->expired, "VUID-vkDestroyEvent-event-01145",
                "the event was destroyed during the wait");
}

static void record(VkCommandBuffer cmd, const struct call_names *names, VkEvent event, work_action *action)
{
    struct call call = command_begin(cmd, names);
    if (REQUIRE(&call, event, action == run_wait ? "pEvents-parameter" : "event-parameter",
                "the event is VK_NULL_HANDLE")) {
        call_use(&call, event_from_handle(event)->resource.ref);
        call_keep(&call, &event, sizeof(event));
        call.work.action = action;
        call.work.may_block = action == run_wait;
    }
    command_end(&call);
}

static void cmd_set_event(VkCommandBuffer cmd, VkEvent event, VkPipelineStageFlags stages)
{
    static const struct call_names names = {"vkCmdSetEvent"};
    record(cmd, &names, event, run_set);
}

/* The wait names the same dependency, and makes its transitions. */
static void cmd_set_event2(VkCommandBuffer cmd, VkEvent event, const VkDependencyInfo *info)
{
    static const struct call_names names = {"vkCmdSetEvent2"};
    record(cmd, &names, event, run_set);
}

static void cmd_reset_event(VkCommandBuffer cmd, VkEvent event, VkPipelineStageFlags stages)
{
    static const struct call_names names = {"vkCmdResetEvent"};
    record(cmd, &names, event, run_reset);
}

static void cmd_reset_event2(VkCommandBuffer cmd, VkEvent event, VkPipelineStageFlags2 stages)
{
    static const struct call_names names = {"vkCmdResetEvent2"};
    record(cmd, &names, event, run_reset);
}

static void cmd_wait_events(VkCommandBuffer cmd, uint32_t count, const VkEvent *events, VkPipelineStageFlags src_stages,
                            VkPipelineStageFlags dst_stages, uint32_t memory_count, const VkMemoryBarrier *memory,
                            uint32_t buffer_count, const VkBufferMemoryBarrier *buffers, uint32_t image_count,
                            const VkImageMemoryBarrier *images)
{
    static const struct call_names names = {"vkCmdWaitEvents", .region = "VkImageMemoryBarrier"};
    for (uint32_t i = 0; i < count; i++)
        record(cmd, &names, events[i], run_wait);

    struct call call = command_begin(cmd, &names);
    lower_barriers(&call, image_count, images);
    command_end(&call);
}

static void cmd_wait_events2(VkCommandBuffer cmd, uint32_t count, const VkEvent *events, const VkDependencyInfo *infos)
{
    static const struct call_names names = {"vkCmdWaitEvents2", .region = "VkImageMemoryBarrier2"};
    for (uint32_t i = 0; i < count; i++) {
        record(cmd, &names, events[i], run_wait);

        struct call call = command_begin(cmd, &names);
        lower_dependency(&call, &infos[i]);
        command_end(&call);
    }
}

const struct entry_point event_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCreateEvent, create_event),
    ENTRY(DEVICE, CORE_1_0, vkDestroyEvent, destroy_event),
    ENTRY(DEVICE, CORE_1_0, vkSetEvent, set_event),
    ENTRY(DEVICE, CORE_1_0, vkResetEvent, reset_event),
    ENTRY(DEVICE, CORE_1_0, vkGetEventStatus, get_event_status),
    ENTRY(DEVICE, CORE_1_0, vkCmdSetEvent, cmd_set_event),
    ENTRY(DEVICE, CORE_1_0, vkCmdResetEvent, cmd_reset_event),
    ENTRY(DEVICE, CORE_1_0, vkCmdWaitEvents, cmd_wait_events),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, KHR_synchronization2, KHR, vkCmdSetEvent2, cmd_set_event2),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, KHR_synchronization2, KHR, vkCmdResetEvent2, cmd_reset_event2),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, KHR_synchronization2, KHR, vkCmdWaitEvents2, cmd_wait_events2),
    {0},
};
