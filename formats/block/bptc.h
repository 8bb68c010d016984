/* What BC6H and BC7 share: from a partition and the index bits to each texel's subset and weight. */
#pragma once

#include "formats/block/bptc_partitions.h"
#include "formats/block/walk.h"

/* The initialiser {F(0, ...), ..., F(15, ...)}. */
#define EACH_OF_4(F, i, ...) \
    F(i, __VA_ARGS__), F((i) + 1, __VA_ARGS__), F((i) + 2, __VA_ARGS__), F((i) + 3, __VA_ARGS__)
#define EACH_OF_16(F, ...)                                                                        \
    {                                                                                             \
        EACH_OF_4(F, 0, __VA_ARGS__), EACH_OF_4(F, 4, __VA_ARGS__), EACH_OF_4(F, 8, __VA_ARGS__), \
            EACH_OF_4(F, 12, __VA_ARGS__)                                                         \
    }

/* One set of indices of a mode, spelt out for each texel so that lanes in different modes run the same code. */
struct index_layout {
    _Alignas(LANE_B) uint8_t positions[16]; /* if no index were short */
    uint8_t masks[16];
    uint8_t weights[16]; /* by index, in 64ths */
};

#define INDEX_POSITION(texel, start, bits) ((start) + (texel) * (bits))
#define INDEX_MASK(texel, bits) ((1 << (bits)) - 1)
#define INDEX_WEIGHT(index, largest) ((MIN(index, largest) * 64 + (largest) / 2) / (largest))
#define INDEX_LAYOUT(start, bits)                                              \
    {                                                                          \
        EACH_OF_16(INDEX_POSITION, start, bits), EACH_OF_16(INDEX_MASK, bits), \
            EACH_OF_16(INDEX_WEIGHT, (1 << (bits)) - 1)                        \
    }

struct partition {
    u8v subsets;
    u8v is_anchor;
    u8v anchors_before;
};

static ALWAYS_INLINE struct partition load_partition(const uint32_t numbers[LANES])
{
    u8v letters = LOAD_LANES(bptc_partitions[numbers[lane]]);
    u8v is_anchor = (u8v)((i8v)letters < 'a');
    u8v before = lookup(-is_anchor, COUNTING - 1);
    UNROLLED
    for (uint8_t distance = 1; distance < LANE_B; distance *= 2)
        before += lookup(before, COUNTING - distance);
    return (struct partition){(letters - 1) & 3, is_anchor, before};
}

static ALWAYS_INLINE u8v read_weights(u8v block, struct partition partition,
                                      const struct index_layout *const layouts[LANES])
{
    u8v masks = LOAD_LANES(layouts[lane]->masks);
    u8v indices = bits_at(block, LOAD_LANES(layouts[lane]->positions) - partition.anchors_before);
    return lookup(LOAD_LANES(layouts[lane]->weights), indices & SELECT(partition.is_anchor, masks >> 1, masks));
}
