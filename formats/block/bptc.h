/* What BC6H and BC7 share: from a partition and the index bits to each texel's subset and weight. */
#pragma once

#include "formats/block/bptc_indices.h"
#include "formats/block/bptc_partitions.h"
#include "formats/block/walk.h"

struct partition {
    u8v subsets;
    u8v is_anchor;
    u8v anchors_before;
};

static ALWAYS_INLINE struct partition load_partition(const uint32_t numbers[LANES])
{
    u8v letters = LOAD_LANES(lane, bptc_partitions[numbers[lane]]);
    u8v is_anchor = (u8v)((i8v)letters < 'a');
    /* A running sum, by shifts of 1, 2, 4 and 8 bytes:
     * is_anchor: 1 0 0 1 0 …
     * before:    0 1 1 1 2 … */
    u8v before = lookup(-is_anchor, COUNTING - 1);
    UNROLLED
    for (uint8_t distance = 1; distance < LANE_B; distance *= 2)
        before += lookup(before, COUNTING - distance);
    return (struct partition){(letters - 1) & 3, is_anchor, before};
}

static ALWAYS_INLINE u8v read_weights(u8v block, struct partition partition,
                                      const struct index_layout *const layouts[LANES])
{
    u8v masks = LOAD_LANES(lane, layouts[lane]->masks);
    u8v indices = bits_at(block, LOAD_LANES(lane, layouts[lane]->positions) - partition.anchors_before);
    return lookup(LOAD_LANES(lane, layouts[lane]->weights), indices & SELECT(partition.is_anchor, masks >> 1, masks));
}
