/* Queries. Nothing is drawn, so all but timestamps count 0. */
#include "icd/check/buffer_checks.h"
#include "icd/command/command_buffer.h"
#include "icd/core/entry_point.h"
#include "include/host_clock.h"

#include <string.h>

struct query {
    uint64_t value;
    bool available;
};

struct query_pool {
    struct resource resource;
    bool timestamps;
    uint32_t value_count; /* in the result of one query */
    uint32_t count;
    struct query queries[]; /* belong to the scheduler's lock */
};
DEFINE_HANDLE(query_pool, VkQueryPool)

struct query_range {
    struct query_pool *pool;
    uint32_t first, count;
};

/* Where the results of a range go. */
struct results {
    struct query_range range;
    uint8_t *bytes;
    uint64_t stride_B;
    VkQueryResultFlags flags;
};

static VkResult create_query_pool(VkDevice device, const VkQueryPoolCreateInfo *info,
                                  const VkAllocationCallbacks *allocator, VkQueryPool *handle)
{
    struct query_pool *pool =
        resource_create(device_from_handle(device), allocator, sizeof(*pool) + info->queryCount * sizeof(struct query),
                        VK_OBJECT_TYPE_QUERY_POOL);
    *handle = query_pool_to_handle(pool);
    if (!pool)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    pool->timestamps = info->queryType == VK_QUERY_TYPE_TIMESTAMP;
    pool->value_count = info->queryType == VK_QUERY_TYPE_PIPELINE_STATISTICS
                            ? (uint32_t)__builtin_popcount(info->pipelineStatistics)
                        : info->queryType == VK_QUERY_TYPE_TRANSFORM_FEEDBACK_STREAM_EXT ? 2
                                                                                         : 1;
    pool->count = info->queryCount;
    return VK_SUCCESS;
}

static void destroy_query_pool(VkDevice device, VkQueryPool pool, const VkAllocationCallbacks *allocator)
{
    resource_destroy(device_from_handle(device), allocator, query_pool_from_handle(pool));
}

static bool check_queries(struct call *call, const char *first_rule, const char *count_rule,
                          const struct query_range *range)
{
    if (!REQUIRE(call, range->pool, "queryPool-parameter", "the query pool is VK_NULL_HANDLE"))
        return false;
    uint32_t total = range->pool->count;
    call_use(call, range->pool->resource.ref);
    return REQUIRE(call, range->first < total, first_rule, "the pool has %u queries, so no query %u", total,
                   range->first) &&
           REQUIRE(call, range_fits(range->first, range->count, total), count_rule,
                   "%u queries from %u on pass the pool's %u", range->count, range->first, total);
}

static bool check_query_range(struct call *call, const struct query_range *range)
{
    return check_queries(call, "firstQuery-09436", "firstQuery-09437", range);
}

static void set_queries(struct device *device, const struct query_range *range, struct query query)
{
    scheduler_lock(&device->scheduler);
    for (uint32_t i = 0; i < range->count; i++)
        range->pool->queries[range->first + i] = query;
    scheduler_publish(&device->scheduler, range->pool);
}

static void run_reset(struct execution *execution, const void *range)
{
    set_queries(execution->call.device, range, (struct query){0});
}

static void reset_query_pool(VkDevice device, VkQueryPool pool, uint32_t first, uint32_t count)
{
    static const struct call_names names = {"vkResetQueryPool"};
    struct call call = call_begin(device_from_handle(device), &names);
    struct query_range range = {query_pool_from_handle(pool), first, count};
    /* This command cannot fail, so running out of memory must not stop it. */
    if (check_query_range(&call, &range))
        set_queries(call.device, &range, (struct query){0});
    call_end(&call);
}

static void cmd_reset_query_pool(VkCommandBuffer cmd, VkQueryPool pool, uint32_t first, uint32_t count)
{
    static const struct call_names names = {"vkCmdResetQueryPool", .outside_pass = true};
    struct command command;
    command_begin(&command, cmd, &names);
    struct query_range range = {query_pool_from_handle(pool), first, count};
    if (check_query_range(&command.call, &range) && command_keep(&command, &range, sizeof(range)))
        command.work.action = run_reset;
    command_end(&command);
}

static void run_finish(struct execution *execution, const void *data)
{
    const struct query_range *range = data;
    set_queries(execution->call.device, range, (struct query){range->pool->timestamps ? clock_now_ns() : 0, true});
}

/* A command that makes one query available, or one for each view of the subpass. */
struct finish_form {
    struct call_names names;
    const char *inside, *views_inside;
    const char *timed; /* NULL unless it writes a timestamp */
};

struct finish {
    struct query_range range; /* first, for run_finish() */
    const struct finish_form *form;
};

static void record_finish(struct command_buffer *cmd, const void *data)
{
    struct finish finish = *(const struct finish *)data;
    struct command command;
    command_begin(&command, command_buffer_to_handle(cmd), &finish.form->names);
    struct call *call = &command.call;
    finish.range.count = MAX(__builtin_popcount(cmd->rendering.view_mask), 1);
    REQUIRE(call, !finish.form->timed || call->family->timestampValidBits, finish.form->timed,
            "the queue has no timestamps");
    if (check_queries(call, finish.form->inside, finish.form->views_inside, &finish.range) &&
        command_keep(&command, &finish, sizeof(finish)))
        command.work.action = run_finish;
    command_end_deferred(&command, cmd->rendering.inherited ? record_finish : NULL);
}

static void cmd_write_timestamp(VkCommandBuffer cmd, VkPipelineStageFlagBits stage, VkQueryPool pool, uint32_t query)
{
    static const struct finish_form form = {
        {"vkCmdWriteTimestamp"}, "query-04904", "query-00831", "timestampValidBits-00829"};
    record_finish(command_buffer_from_handle(cmd), &(struct finish){{query_pool_from_handle(pool), query}, &form});
}

static void cmd_write_timestamp2(VkCommandBuffer cmd, VkPipelineStageFlags2 stage, VkQueryPool pool, uint32_t query)
{
    static const struct finish_form form = {
        {"vkCmdWriteTimestamp2"}, "query-04903", "query-03865", "timestampValidBits-03863"};
    record_finish(command_buffer_from_handle(cmd), &(struct finish){{query_pool_from_handle(pool), query}, &form});
}

static void cmd_begin_query(VkCommandBuffer cmd, VkQueryPool pool, uint32_t query, VkQueryControlFlags flags)
{
    static const struct call_names names = {"vkCmdBeginQuery"};
    struct command command;
    command_begin(&command, cmd, &names);
    check_queries(&command.call, "query-00802", "query-00802",
                  &(struct query_range){query_pool_from_handle(pool), query, 1});
    command_end(&command);
}

static void cmd_end_query(VkCommandBuffer cmd, VkQueryPool pool, uint32_t query)
{
    static const struct finish_form form = {{"vkCmdEndQuery"}, "query-00810", "query-00812"};
    record_finish(command_buffer_from_handle(cmd), &(struct finish){{query_pool_from_handle(pool), query}, &form});
}

static bool queries_are_available(const void *context)
{
    const struct query_range *range = context;
    for (uint32_t i = 0; i < range->count; i++)
        if (!range->pool->queries[range->first + i].available)
            return range->pool->resource.ref->expired;
    return true;
}

static size_t number_size_B(const struct results *results)
{
    return results->flags & VK_QUERY_RESULT_64_BIT ? sizeof(uint64_t) : sizeof(uint32_t);
}

static uint64_t result_size_B(const struct results *results)
{
    return number_size_B(results) *
           (results->range.pool->value_count + !!(results->flags & VK_QUERY_RESULT_WITH_AVAILABILITY_BIT));
}

static bool check_results_fit(struct call *call, const char *rule, const struct results *results, uint64_t room_B)
{

    uint32_t count = results->range.count;
    uint64_t size_B =
        count ? add_saturating(multiply_saturating(count - 1, results->stride_B), result_size_B(results)) : 0;
    return REQUIRE(call, size_B <= room_B, rule, "the results take %" PRIu64 " bytes, but only %" PRIu64 " are there",
                   size_B, room_B);
}

/* Returns whether all were available. A 32-bit number is the low half, which comes first. */
static bool write_results(struct device *device, const struct results *results)
{
    size_t number_B = number_size_B(results);
    bool all = true;
    scheduler_lock(&device->scheduler);
    for (uint32_t i = 0; i < results->range.count; i++) {
        const struct query *query = &results->range.pool->queries[results->range.first + i];
        uint8_t *out = results->bytes + i * results->stride_B;
        for (uint32_t value = 0; value < results->range.pool->value_count; value++, out += number_B)
            if (query->available || results->flags & VK_QUERY_RESULT_PARTIAL_BIT)
                memcpy(out, &query->value, number_B);
        if (results->flags & VK_QUERY_RESULT_WITH_AVAILABILITY_BIT)
            memcpy(out, &(uint64_t){query->available}, number_B);
        all &= query->available;
    }
    scheduler_unlock(&device->scheduler);
    return all;
}

static VkResult get_query_pool_results(VkDevice device, VkQueryPool pool, uint32_t first, uint32_t count, size_t size,
                                       void *data, VkDeviceSize stride, VkQueryResultFlags flags)
{
    static const struct call_names names = {"vkGetQueryPoolResults"};
    struct call call = call_begin(device_from_handle(device), &names);
    struct results results = {{query_pool_from_handle(pool), first, count}, data, stride, flags};
    if (check_query_range(&call, &results.range))
        check_results_fit(&call, "dataSize-00817", &results, size);
    if (call_end(&call) != VK_SUCCESS)
        return call.result;

    uint64_t timeout_ns = flags & VK_QUERY_RESULT_WAIT_BIT ? UINT64_MAX : 0;
    if (scheduler_wait(&call.device->scheduler,
                       (struct wait){queries_are_available, &results.range, results.range.pool},
                       timeout_ns) == VK_ERROR_DEVICE_LOST)
        return VK_ERROR_DEVICE_LOST;
    return write_results(call.device, &results) ? VK_SUCCESS : VK_NOT_READY;
}

static void run_copy(struct execution *execution, const void *data)
{
    const struct results *results = data;
    struct device *device = execution->call.device;
    if (!(results->flags & VK_QUERY_RESULT_WAIT_BIT) ||
        scheduler_block(&device->scheduler, (struct wait){queries_are_available, &results->range, results->range.pool}))
        write_results(device, results);
}

static void lower_copy(struct command *command, const char *fit_rule, struct results results, struct buffer_span dst)
{
    results.bytes = dst.bytes;
    if (check_query_range(&command->call, &results.range) &&
        check_results_fit(&command->call, fit_rule, &results, dst.size_B) &&
        command_keep(command, &results, sizeof(results))) {
        struct box box = {{surface_linear(dst.bytes, 1, results.stride_B, 0)},
                          {result_size_B(&results), results.range.count, 1}};
        if (results.stride_B < box.extent.width_el && results.range.count)
            box = byte_box(dst.bytes, (results.range.count - 1) * results.stride_B + box.extent.width_el);
        command_add_access(command, (struct resource_access){span_target(dst), box, EFFECT_WRITE, STAGE_COPY});
        command->work.action = run_copy;
        command->work.may_block = results.flags & VK_QUERY_RESULT_WAIT_BIT;
    }
}

static void cmd_copy_results(VkCommandBuffer cmd, VkQueryPool pool, uint32_t first, uint32_t count, VkBuffer buffer,
                             VkDeviceSize offset, VkDeviceSize stride, VkQueryResultFlags flags)
{
    static const struct call_names names = {"vkCmdCopyQueryPoolResults", .outside_pass = true};
    static const struct buffer_rules rules = {DESTINATION_BUFFER, .bound = "dstBuffer-00826",
                                              .has_usage = "dstBuffer-00825", .offset_inside = "dstOffset-00819"};
    struct command command;
    command_begin(&command, cmd, &names);
    struct buffer_span dst;
    if (check_buffer(&command.call, &rules, buffer, &dst) && check_buffer_range(&command.call, &rules, dst, offset, 0))
        lower_copy(&command, "dstBuffer-00824",
                   (struct results){{query_pool_from_handle(pool), first, count}, NULL, stride, flags},
                   span_from(dst, offset));
    command_end(&command);
}

static void cmd_copy_results_to_memory(VkCommandBuffer cmd, VkQueryPool pool, uint32_t first, uint32_t count,
                                       const VkStridedDeviceAddressRangeKHR *range,
                                       VkAddressCommandFlagsKHR address_flags, VkQueryResultFlags flags)
{
    static const struct call_names names = {"vkCmdCopyQueryPoolResultsToMemoryKHR", .outside_pass = true};
    static const struct address_rules rules = {
        DESTINATION_RANGE,
        "pDstRange-13080",
        ADDRESS_FLAG_RULES("", "pDstRange", "dstFlags", "dstFlags-13085"),
    };
    struct command command;
    command_begin(&command, cmd, &names);
    struct buffer_span dst;
    if (check_strided_addresses(&command.call, rules, range, address_flags, &dst))
        lower_copy(&command, "pDstRange-13079",
                   (struct results){{query_pool_from_handle(pool), first, count}, NULL, range->stride, flags}, dst);
    command_end(&command);
}

const struct entry_point query_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCreateQueryPool, create_query_pool),
    ENTRY(DEVICE, CORE_1_0, vkDestroyQueryPool, destroy_query_pool),
    PROMOTED_ENTRY(DEVICE, CORE_1_2, EXT_host_query_reset, EXT, vkResetQueryPool, reset_query_pool),
    ENTRY(DEVICE, CORE_1_0, vkGetQueryPoolResults, get_query_pool_results),
    ENTRY(DEVICE, CORE_1_0, vkCmdResetQueryPool, cmd_reset_query_pool),
    ENTRY(DEVICE, CORE_1_0, vkCmdWriteTimestamp, cmd_write_timestamp),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, KHR_synchronization2, KHR, vkCmdWriteTimestamp2, cmd_write_timestamp2),
    ENTRY(DEVICE, CORE_1_0, vkCmdBeginQuery, cmd_begin_query),
    ENTRY(DEVICE, CORE_1_0, vkCmdEndQuery, cmd_end_query),
    UNTYPED_ENTRY(DEVICE, EXT_transform_feedback, vkCmdBeginQueryIndexedEXT, cmd_begin_query),
    UNTYPED_ENTRY(DEVICE, EXT_transform_feedback, vkCmdEndQueryIndexedEXT, cmd_end_query),
    ENTRY(DEVICE, CORE_1_0, vkCmdCopyQueryPoolResults, cmd_copy_results),
    ENTRY(DEVICE, KHR_device_address_commands, vkCmdCopyQueryPoolResultsToMemoryKHR, cmd_copy_results_to_memory),
    {0},
};
