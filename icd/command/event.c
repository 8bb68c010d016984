/* Events, on the host and in command buffers. */
#include "icd/command/barrier.h"
#include "icd/command/command_buffer.h"
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"

struct event {
    struct resource resource;
    struct sync_record record;

    /* These belong to the scheduler's lock. */
    bool set;
    bool transitions_due; /* those of vkCmdSetEvent2 take place once, and the first wait makes them */
};
DEFINE_HANDLE(event, VkEvent)

static VkResult create_event(VkDevice device, const VkEventCreateInfo *info, const VkAllocationCallbacks *allocator,
                             VkEvent *handle)
{
    struct event *event = resource_create(device_from_handle(device), allocator, sizeof(*event), VK_OBJECT_TYPE_EVENT);
    *handle = event_to_handle(event);
    return event ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

static void destroy_event(VkDevice device, VkEvent handle, const VkAllocationCallbacks *allocator)
{
    struct event *event = event_from_handle(handle);
    if (!event)
        return;
    resource_retire(device_from_handle(device), &event->resource);
    sync_record_finish(&event->record);
    resource_destroy(device_from_handle(device), allocator, event);
}

static VkResult change_event(struct device *device, struct event *event, bool set)
{
    scheduler_lock(&device->scheduler);
    event->transitions_due |= set && !event->set;
    event->set = set;
    scheduler_publish(&device->scheduler, event);
    return VK_SUCCESS;
}

static VkResult set_event(VkDevice device, VkEvent event)
{
    tracker_host_signal(device_from_handle(device)->tracker, &event_from_handle(event)->record, 0);
    return change_event(device_from_handle(device), event_from_handle(event), true);
}

static VkResult reset_event(VkDevice device, VkEvent event)
{
    return change_event(device_from_handle(device), event_from_handle(event), false);
}

static bool event_is_settled(const void *context)
{
    const struct event *event = context;
    return event->set || event->resource.ref->expired;
}

static VkResult get_event_status(VkDevice device_handle, VkEvent handle)
{
    struct device *device = device_from_handle(device_handle);
    const struct event *event = event_from_handle(handle);
    VkResult result = scheduler_wait(&device->scheduler, (struct wait){event_is_settled, event, event}, 0);
    if (result == VK_SUCCESS)
        tracker_host_observe(device->tracker, &event->record, 0);
    return result == VK_SUCCESS ? VK_EVENT_SET : result == VK_TIMEOUT ? VK_EVENT_RESET : result;
}

static bool use_event(struct call *call, const char *rule, VkEvent event)
{
    if (!REQUIRE(call, event, rule, "the event is VK_NULL_HANDLE"))
        return false;
    call_use(call, event_from_handle(event)->resource.ref);
    return true;
}

struct event_change {
    struct event *event;
    bool sets;
    VkPipelineStageFlags2 stages;
};

static void run_change(struct execution *execution, const void *data)
{
    const struct event_change *change = data;
    if (change->sets)
        tracker_set_event(execution->runner->tracked, change->stages, &change->event->record);
    change_event(execution->call.device, change->event, change->sets);
}

static void record_change(VkCommandBuffer cmd, const struct call_names *names, VkEvent event, bool sets,
                          VkPipelineStageFlags2 stages)
{
    struct command command;
    command_begin(&command, cmd, names);
    struct event_change change = {event_from_handle(event), sets, stages};
    if (use_event(&command.call, "event-parameter", event) && command_keep(&command, &change, sizeof(change)))
        command.work.action = run_change;
    command_end(&command);
}

static void cmd_set_event(VkCommandBuffer cmd, VkEvent event, VkPipelineStageFlags stages)
{
    static const struct call_names names = {"vkCmdSetEvent"};
    record_change(cmd, &names, event, true, stages);
}

/* The wait names the same barriers, so only their source stages count here. */
static void cmd_set_event2(VkCommandBuffer cmd, VkEvent event, const VkDependencyInfo *info)
{
    static const struct call_names names = {"vkCmdSetEvent2"};
    const VkMemoryRangeBarriersInfoKHR *ranges = FIND_IN_CHAIN(info->pNext, MEMORY_RANGE_BARRIERS_INFO_KHR);
    VkPipelineStageFlags2 stages = 0;
    for (uint32_t i = 0; i < info->memoryBarrierCount; i++)
        stages |= info->pMemoryBarriers[i].srcStageMask;
    for (uint32_t i = 0; i < info->bufferMemoryBarrierCount; i++)
        stages |= info->pBufferMemoryBarriers[i].srcStageMask;
    for (uint32_t i = 0; i < info->imageMemoryBarrierCount; i++)
        stages |= info->pImageMemoryBarriers[i].srcStageMask;
    for (uint32_t i = 0; ranges && i < ranges->memoryRangeBarrierCount; i++)
        stages |= ranges->pMemoryRangeBarriers[i].srcStageMask;
    record_change(cmd, &names, event, true, stages);
}

static void cmd_reset_event(VkCommandBuffer cmd, VkEvent event, VkPipelineStageFlags stages)
{
    static const struct call_names names = {"vkCmdResetEvent"};
    record_change(cmd, &names, event, false, stages);
}

static void cmd_reset_event2(VkCommandBuffer cmd, VkEvent event, VkPipelineStageFlags2 stages)
{
    static const struct call_names names = {"vkCmdResetEvent2"};
    record_change(cmd, &names, event, false, stages);
}

struct event_wait {
    bool has_own_barriers; /* else they are the event's */
    uint32_t count;
    struct event *events[];
};

static void run_wait(struct execution *execution, const void *data)
{
    const struct event_wait *wait = data;
    struct scheduler *scheduler = &execution->call.device->scheduler;
    for (uint32_t i = 0; i < wait->count; i++) {
        struct event *event = wait->events[i];
        if (!scheduler_block(scheduler, (struct wait){event_is_settled, event, event}))
            execution->call.result = VK_ERROR_DEVICE_LOST;
        if (!call_is_sound(&execution->call) ||
            !REQUIRE(&execution->call, !event->resource.ref->expired, "VUID-vkDestroyEvent-event-01145",
                     "the event was destroyed during the wait"))
            return;
        tracker_wait_event(execution->runner->tracked, &event->record);
        if (wait->has_own_barriers)
            continue;
        scheduler_lock(scheduler);
        execution->transitions_done = !event->transitions_due;
        event->transitions_due = false;
        scheduler_unlock(scheduler);
    }
}

static void lower_wait(struct command *command, uint32_t count, const VkEvent *events, bool has_own_barriers)
{
    struct event_wait *wait = command_keep(command, NULL, sizeof(*wait) + count * sizeof(struct event *));
    if (!wait)
        return;
    *wait = (struct event_wait){has_own_barriers, count};
    for (uint32_t i = 0; i < count && use_event(&command->call, "pEvents-parameter", events[i]); i++)
        wait->events[i] = event_from_handle(events[i]);
    command->work.action = run_wait;
    command->work.may_block = true;
}

static void cmd_wait_events(VkCommandBuffer cmd, uint32_t count, const VkEvent *events, VkPipelineStageFlags src_stages,
                            VkPipelineStageFlags dst_stages, uint32_t memory_count, const VkMemoryBarrier *memory,
                            uint32_t buffer_count, const VkBufferMemoryBarrier *buffers, uint32_t image_count,
                            const VkImageMemoryBarrier *images)
{
    static const struct call_names names = {"vkCmdWaitEvents", .region = "VkImageMemoryBarrier"};
    struct command command;
    command_begin(&command, cmd, &names);
    lower_wait(&command, count, events, true);
    lower_old_barriers(&command, &(struct old_barriers){src_stages, dst_stages, memory_count, memory, buffer_count,
                                                        buffers, image_count, images});
    command_end(&command);
}

static void cmd_wait_events2(VkCommandBuffer cmd, uint32_t count, const VkEvent *events, const VkDependencyInfo *infos)
{
    static const struct call_names names = {"vkCmdWaitEvents2", .region = "VkImageMemoryBarrier2"};
    for (uint32_t i = 0; i < count; i++) {
        struct command command;
        command_begin(&command, cmd, &names);
        lower_wait(&command, 1, &events[i], false);
        lower_dependency_info(&command, &infos[i]);
        command_end(&command);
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
