/* vkQueueBindSparse. A bind is a step of the queue, which puts an allocation's pages in the place of a resource's
 * blocks. */
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/queue/boundary.h"
#include "icd/queue/submit.h"
#include "icd/resource/buffer.h"
#include "memory/pages.h"
#include "memory/sparse_layout.h"

#define OPAQUE_RULE(rule) "VUID-VkSparseMemoryBind-" rule
#define IMAGE_RULE(rule) "VUID-VkSparseImageMemoryBind-" rule
#define INFO_RULE(rule) "VUID-VkSparseImageMemoryBindInfo-" rule

static const struct submit_form form = {
    {"vkQueueBindSparse"}, .semaphore_unsignalled = "pSignalSemaphores-01115", "fence-01113", "fence-01114"};

/* Blocks that follow each other in the resource and in the memory. */
struct block_run {
    uint8_t *place, *pages; /* no pages unbinds */
    uint64_t size_B;
};

struct block_runs {
    size_t count;
    struct block_run runs[];
};

static void run_binds(struct execution *execution, const void *data)
{
    const struct block_runs *all = data;
    for (const struct block_run *run = all->runs; run < all->runs + all->count; run++)
        if (!REQUIRE(&execution->call, pages_alias(run->place, run->pages, run->size_B), NULL,
                     "the process cannot have another mapping; bind blocks that follow each other to memory that does, "
                     "or raise vm.max_map_count"))
            return;
}

static void add_run(struct call *call, struct array *runs, struct block_run run)
{
    struct block_run *slot = call_is_sound(call) ? call_push(call, runs, sizeof(*slot)) : NULL;
    if (slot)
        *slot = run;
}

struct memory_rules {
    const char *suits, *offset, *size;
};

/* Where `size_B` bytes of the memory start, or NULL if there is none. */
static uint8_t *check_memory(struct call *call, const struct memory_rules *rules, VkDeviceMemory handle,
                             uint64_t offset_B, uint64_t size_B)
{
    const struct memory *memory = memory_from_handle(handle);
    if (!memory)
        return NULL;
    call_use(call, memory->resource.ref);
    bool sound =
        REQUIRE(call, memory->backing == BACKING_SHARED, rules->suits,
                "%" PRIu64
                " bytes of type %u cannot be bound to a sparse resource, which takes whole blocks of the types %#x",
                memory->size_B, memory->type, call->device->capabilities->sparse_types) &&
        REQUIRE(call, offset_B % SPARSE_BLOCK_B == 0, rules->suits,
                "offset %" PRIu64 " in the memory is not a multiple of the block size, %d", offset_B, SPARSE_BLOCK_B) &&
        check_inside(call, rules->offset, rules->size, offset_B, size_B, memory->size_B, "allocation");
    return sound ? memory->bytes + offset_B : NULL;
}

static bool use_resource(struct call *call, const struct resource *resource, const struct memory *reserved)
{
    if (!REQUIRE(call, resource, NULL, "the resource is VK_NULL_HANDLE"))
        return false;
    call_use(call, resource->ref);
    return REQUIRE(call, reserved, NULL, "the resource was not made with the flag and the feature for sparse binding");
}

static void lower_opaque_binds(struct call *call, struct array *runs, const struct memory *reserved,
                               const char *aligned_rule, uint32_t count, const VkSparseMemoryBind *binds)
{
    static const struct memory_rules rules = {OPAQUE_RULE("memory-01096"), OPAQUE_RULE("memoryOffset-01101"),
                                              OPAQUE_RULE("size-01102")};
    while (call_next_region(call, count)) {
        const VkSparseMemoryBind *bind = &binds[call->region];
        uint64_t offset_B = bind->resourceOffset, size_B = bind->size;
        if (REQUIRE(call, size_B, OPAQUE_RULE("size-01098"), "the size is 0") &&
            REQUIRE(call, !(bind->flags & VK_SPARSE_MEMORY_BIND_METADATA_BIT),
                    "VUID-VkSparseImageOpaqueMemoryBindInfo-pBinds-01103", "no image has metadata") &&
            REQUIRE(call, offset_B % SPARSE_BLOCK_B == 0, aligned_rule,
                    "offset %" PRIu64 " in the resource is not a multiple of the block size, %d", offset_B,
                    SPARSE_BLOCK_B) &&
            check_inside(call, OPAQUE_RULE("resourceOffset-01099"), OPAQUE_RULE("size-01100"), offset_B, size_B,
                         reserved->size_B, "resource"))
            add_run(call, runs,
                    (struct block_run){reserved->bytes + offset_B,
                                       check_memory(call, &rules, bind->memory, bind->memoryOffset, size_B), size_B});
    }
}

/* Gives the first block and the count of blocks in each dimension. */
static bool check_blocks(struct call *call, const struct image *image, const VkSparseImageMemoryBind *bind,
                         uint32_t first[3], uint32_t count[3])
{
    static const char *const rules[3][3] = {
        {IMAGE_RULE("offset-01107"), IMAGE_RULE("extent-09388"), IMAGE_RULE("extent-01108")},
        {IMAGE_RULE("offset-01109"), IMAGE_RULE("extent-09389"), IMAGE_RULE("extent-01110")},
        {IMAGE_RULE("offset-01111"), IMAGE_RULE("extent-09390"), IMAGE_RULE("extent-01112")},
    };
    struct block_shape block = sparse_block_shape(image->format->element_B, image->type == VK_IMAGE_TYPE_3D);
    VkExtent3D level = plane_extent_px(&image->planes[0], bind->subresource.mipLevel);
    const int64_t block_px[] = {(int64_t)block.width_el * image->format->block_width_px,
                                (int64_t)block.height_el * image->format->block_height_px, block.depth},
                  level_px[] = {level.width, level.height, level.depth},
                  start[] = {bind->offset.x, bind->offset.y, bind->offset.z},
                  size[] = {bind->extent.width, bind->extent.height, bind->extent.depth};
    for (size_t i = 0; i < 3; i++) {
        int64_t end = start[i] + size[i];
        if (!REQUIRE(call, start[i] >= 0 && start[i] % block_px[i] == 0, rules[i][0],
                     "%c = %" PRId64 " is inside a block of %" PRId64 " texels", "xyz"[i], start[i], block_px[i]) ||
            !REQUIRE(call, size[i], rules[i][1], "the extent in %c is 0", "xyz"[i]) ||
            !REQUIRE(call, end == level_px[i] || (size[i] % block_px[i] == 0 && end - block_px[i] < level_px[i]),
                     rules[i][2],
                     "%c from %" PRId64 " to %" PRId64 " is not whole blocks of %" PRId64
                     " texels in the level's %" PRId64,
                     "xyz"[i], start[i], end, block_px[i], level_px[i]))
            return false;
        first[i] = (uint32_t)(start[i] / block_px[i]);
        count[i] = (uint32_t)divide_up(size[i], block_px[i]);
    }
    return true;
}

static void lower_image_bind(struct call *call, struct array *runs, const struct image *image,
                             const VkSparseImageMemoryBind *bind)
{
    static const struct memory_rules rules = {IMAGE_RULE("memory-01105"), IMAGE_RULE("memory-01105"),
                                              IMAGE_RULE("memory-01105")};
    const VkImageSubresource *subresource = &bind->subresource;
    uint32_t first[3], count[3];
    if (!REQUIRE(call, image->flags & VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT, INFO_RULE("image-02901"),
                 "the image is not partly resident") ||
        !REQUIRE(call, subresource->aspectMask == format_aspects(image->format), INFO_RULE("subresource-01106"),
                 "%s does not have the aspects %#x", image->format->name, subresource->aspectMask) ||
        !REQUIRE(call, subresource->mipLevel < image->first_tail_level, INFO_RULE("subresource-01722"),
                 "the image has %u levels before its mip tail, so no level %u", image->first_tail_level,
                 subresource->mipLevel) ||
        !REQUIRE(call, subresource->arrayLayer < image->layer_count, INFO_RULE("subresource-01723"),
                 "the image has %u layers, so no layer %u", image->layer_count, subresource->arrayLayer) ||
        !check_blocks(call, image, bind, first, count))
        return;

    uint64_t row_B = (uint64_t)count[0] * SPARSE_BLOCK_B;
    uint8_t *pages = check_memory(call, &rules, bind->memory, bind->memoryOffset, row_B * count[1] * count[2]);
    struct surface surface = layout_surface(&image->planes[0].layout, image->reserved->bytes, subresource->mipLevel);
    for (uint64_t row = 0; row < (uint64_t)count[1] * count[2]; row++) {
        uint64_t y = first[1] + row % count[1], z = subresource->arrayLayer + first[2] + row / count[1];
        uint8_t *place = surface.base + z * surface.slice_pitch_B + y * surface.tile_row_pitch_B +
                         (uint64_t)first[0] * SPARSE_BLOCK_B;
        add_run(call, runs, (struct block_run){place, pages ? pages + row * row_B : NULL, row_B});
    }
}

static void lower_binds(struct call *call, struct array *runs, const VkBindSparseInfo *info)
{
    for (uint32_t i = 0; i < info->bufferBindCount && call_is_sound(call); i++) {
        const VkSparseBufferMemoryBindInfo *binds = &info->pBufferBinds[i];
        const struct buffer *buffer = buffer_from_handle(binds->buffer);
        if (use_resource(call, (const struct resource *)buffer, buffer ? buffer->reserved : NULL))
            lower_opaque_binds(call, runs, buffer->reserved, OPAQUE_RULE("resourceOffset-09491"), binds->bindCount,
                               binds->pBinds);
    }
    for (uint32_t i = 0; i < info->imageOpaqueBindCount && call_is_sound(call); i++) {
        const VkSparseImageOpaqueMemoryBindInfo *binds = &info->pImageOpaqueBinds[i];
        const struct image *image = image_from_handle(binds->image);
        if (use_resource(call, (const struct resource *)image, image ? image->reserved : NULL))
            lower_opaque_binds(call, runs, image->reserved, OPAQUE_RULE("resourceOffset-09492"), binds->bindCount,
                               binds->pBinds);
    }
    for (uint32_t i = 0; i < info->imageBindCount && call_is_sound(call); i++) {
        const VkSparseImageMemoryBindInfo *binds = &info->pImageBinds[i];
        const struct image *image = image_from_handle(binds->image);
        if (use_resource(call, (const struct resource *)image, image ? image->reserved : NULL))
            while (call_next_region(call, binds->bindCount))
                lower_image_bind(call, runs, image, &binds->pBinds[call->region]);
    }
}

static void add_binds(struct submit *submit, const VkBindSparseInfo *info)
{
    struct command command = submission_begin_command(&submit->submission, &form.names);
    struct array runs = {0};
    lower_binds(&command.call, &runs, info);
    struct block_runs *kept = command_keep(&command, NULL, sizeof(*kept) + runs.count * sizeof(struct block_run));
    if (kept) {
        kept->count = 0;
        FOR_EACH_ITEM(const struct block_run, run, &runs)
            kept->runs[kept->count++] = *run;
    }
    array_free(&runs);
    command.work.action = run_binds;
    if (submission_end_command(&submit->submission, &command) == VK_ERROR_VALIDATION_FAILED_EXT)
        submit->call.result = VK_ERROR_VALIDATION_FAILED_EXT;
}

static VkResult queue_bind_sparse(VkQueue queue, uint32_t count, const VkBindSparseInfo *infos, VkFence fence)
{
    static const VkTimelineSemaphoreSubmitInfo no_values;
    struct submit submit = submit_begin(queue, &form);
    REQUIRE(&submit.call, submit.submission.runner.family->queueFlags & VK_QUEUE_SPARSE_BINDING_BIT, "queuetype",
            "the queue's family does not bind sparse resources");
    for (const VkBindSparseInfo *info = infos; count-- && call_is_sound(&submit.call); info++) {
        const VkTimelineSemaphoreSubmitInfo *values =
            FIND_IN_CHAIN(info->pNext, TIMELINE_SEMAPHORE_SUBMIT_INFO) ?: &no_values;
        submit_add_old_semaphores(&submit, STEP_WAIT, info->waitSemaphoreCount, info->pWaitSemaphores, NULL,
                                  values->waitSemaphoreValueCount, values->pWaitSemaphoreValues);
        add_binds(&submit, info);
        boundary_add_steps(&submit.call, &submit.submission, info->pNext);
        submit_add_old_semaphores(&submit, STEP_SIGNAL, info->signalSemaphoreCount, info->pSignalSemaphores, NULL,
                                  values->signalSemaphoreValueCount, values->pSignalSemaphoreValues);
    }

    /* Nothing has been bound, so the device can go on. */
    if (!call_is_sound(&submit.call)) {
        submission_finish(&submit.submission);
        return call_end(&submit.call);
    }
    return submit_end(&submit, fence);
}

const struct entry_point bind_sparse_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkQueueBindSparse, queue_bind_sparse),
    {0},
};
