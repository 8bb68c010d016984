/* Words what the engine finds out about overlaps and depth values. */
#include "icd/check/data_checks.h"

#include "src/executor/depth_range.h"
#include "src/overlap.h"

#include <string.h>

/* Ordering has already made an operation wait wherever destinations might meet. */
static bool writes_may_meet(const struct array *operations)
{
    const struct operation *items = operations->items;
    for (size_t i = 1; i < operations->count; i++)
        if (items[i].waits)
            return true;
    return false;
}

static const char *side_name(const struct access *access)
{
    return access->writes ? "destination" : "source";
}

static void check_overlap(struct call *call, const char *rule, const struct overlap *overlap)
{
    REQUIRE(call, !overlap->address, rule, "the %s of region %u and the %s of region %u share the byte at %p",
            side_name(overlap->one), overlap->one->owner, side_name(overlap->other), overlap->other->owner,
            (const void *)overlap->address);
}

void check_overlaps(struct call *call, const struct array *operations, const struct array *accesses)
{
    const struct call_names *names = call->names;
    if (!names->sides_apart || !accesses->count)
        return;
    enum exclusive exclusive = names->sources_apart ? EXCLUSIVE_READS : EXCLUSIVE_NEITHER;
    if (names->destinations_apart && writes_may_meet(operations))
        exclusive = EXCLUSIVE_WRITES;

    struct access few[8];
    struct access *boxes =
                      accesses->count <= ARRAY_SIZE(few) ? few : reallocarray(NULL, accesses->count, sizeof(*boxes)),
                  *box = boxes;
    if (!call_check_allocation(call, boxes))
        return;
    FOR_EACH_ITEM(const struct resource_access, access, accesses)
        *box++ = (struct access){access->box.window, access->box.extent, access->region, access->effect != EFFECT_READ};

    struct overlaps overlaps;
    if (overlaps_find(boxes, accesses->count, exclusive, &overlaps)) {
        check_overlap(call, names->sides_apart, &overlaps.mixed);
        check_overlap(call, names->destinations_apart ?: names->sources_apart, &overlaps.alike);
    } else {
        call_check_allocation(call, NULL);
    }
    if (boxes != few)
        free(boxes);
}

static bool depth_is_restricted(const struct call *call)
{
    return call->strict && !call->device->extensions.has[EXTENSION_EXT_depth_range_unrestricted];
}

bool depth_can_be_out_of_range(const struct call *call, const struct format *format)
{
    /* The other depth formats are normalised. */
    return format->id == VK_FORMAT_D32_SFLOAT && depth_is_restricted(call);
}

bool settle_depth_claim(struct call *call, const struct depth_claim *claim)
{
    const uint8_t *outside = depth_range_find_outside(call->device->engine, &claim->surface, claim->extent);
    if (!outside)
        return true;
    float depth;
    memcpy(&depth, outside, sizeof(depth));
    call->region = claim->region;
    return refuse(call, claim->rule, "depth %.9g, %td bytes from the region's start, is outside [0, 1]", depth,
                  outside - claim->surface.base);
}

void check_clear_depth(struct call *call, float depth)
{
    REQUIRE_STRICT(call, !depth_is_restricted(call) || (depth >= 0 && depth <= 1),
                   "VUID-VkClearDepthStencilValue-depth-00022", "depth %.9g is outside [0, 1]", depth);
}
