/* Reads the settings of an ASTC block, and judges whether they are legal. */
#pragma once

#include "formats/block/astc/tables.h"
#include "formats/format.h"

struct astc_header {
    struct astc_mode mode;
    uint16_t endpoint_modes; /* a nibble for each partition */
    uint16_t partition_seed;
    uint8_t partition_count;
    uint8_t color_count, color_range;
    uint8_t second_plane_channel; /* arbitrary with one plane */
};

/* The ten bits below the weights, which hold what does not fit at the start of the block. */
static ALWAYS_INLINE uint32_t bits_below_weights(const uint8_t *block, uint32_t weight_bits)
{
    uint32_t first = 128 - weight_bits - 10;
    uint32_t word;
    memcpy(&word, block + first / 8, sizeof word);
    return astc_field(word, first % 8, 10);
}

/* False for a void extent and for an illegal block. */
static ALWAYS_INLINE bool read_header(const struct astc_tables *tables, const struct format *format,
                                      const uint8_t *block, struct astc_header *header)
{
    uint32_t head;
    memcpy(&head, block, sizeof head);
    const struct astc_mode *mode = &tables->modes[format->block_depth_px > 1][astc_field(head, 0, 11)];
    uint32_t partition_count = astc_field(head, 11, 2) + 1;
    if (mode->grid_width > format->block_width_px || mode->grid_height > format->block_height_px ||
        mode->grid_depth > format->block_depth_px || partition_count + mode->is_dual_plane > ASTC_MAX_PARTITIONS)
        return false;

    const struct astc_layout *layout =
        &tables->layouts[partition_count - 1][astc_field(head, partition_count > 1 ? 23 : 11, 6)];
    uint32_t below = bits_below_weights(block, mode->weight_bits) << layout->extra_bits;
    uint8_t color_range = tables->color_ranges[layout->color_count / 2][MAX(mode->spare_bits - layout->config_bits, 0)];

    header->endpoint_modes = layout->endpoint_modes | tables->pairs_to_nibbles[below >> 10 << layout->extra_shift];
    header->color_count = layout->color_count;
    header->color_range = color_range;
    header->mode = *mode;
    header->partition_seed = astc_field(head, 13, 10);
    header->partition_count = partition_count;
    header->second_plane_channel = astc_field(below, 8, 2);
    return color_range != ASTC_NO_RANGE;
}

/* Takes the low half of a block. The extent itself is only a hint, but it must be well formed. */
static ALWAYS_INLINE bool is_legal_void_extent(uint64_t head, bool has_depth)
{
    uint32_t first = has_depth ? 10 : 12, bits = has_depth ? 9 : 13, mark_mask = (1u << first) - 1 - (1 << 9);
    bool is_ordered = true;
    for (uint32_t at = first; at < 64; at += 2 * bits)
        is_ordered &= astc_field(head, at, bits) < astc_field(head, at + bits, bits);
    return (head & mark_mask) == (0xDFC & mark_mask) && (is_ordered || head >> first == UINT64_MAX >> first);
}
