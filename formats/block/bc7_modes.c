/* Works out BC7's tables from the specification's table of modes. */
#include "formats/block/bc7_modes.h"

#include "formats/block/bptc_partitions.h"

#include <pthread.h>

#define ALPHA 3

/* All but the first are numbers of bits. A block holds its mode, and then these fields in this order. */
static const struct mode_fields {
    uint8_t subset_count, partition, rotation, selection, colour, alpha, endpoint_p, shared_p, index, second_index;
} mode_fields[8] = {
    {3, 4, 0, 0, 4, 0, 1, 0, 3, 0}, {2, 6, 0, 0, 6, 0, 0, 1, 3, 0}, {3, 6, 0, 0, 5, 0, 0, 0, 2, 0},
    {2, 6, 0, 0, 7, 0, 1, 0, 2, 0}, {1, 0, 2, 1, 5, 6, 0, 0, 2, 3}, {1, 0, 2, 0, 7, 8, 0, 0, 2, 2},
    {1, 0, 0, 0, 7, 7, 1, 0, 4, 0}, {2, 6, 0, 0, 5, 5, 1, 0, 2, 0},
};

struct bc7_tables bc7_tables;

static struct index_layout index_layout(uint32_t start, uint32_t bits)
{
    struct index_layout layout;
    uint32_t largest = (1u << bits) - 1;
    for (uint32_t i = 0; i < 16; i++) {
        layout.positions[i] = start + i * bits;
        layout.masks[i] = largest;
        layout.weights[i] = (MIN(i, largest) * 64 + largest / 2) / largest;
    }
    return layout;
}

/* Returns where the next channel starts. */
static uint32_t place_channel(struct bc7_mode *mode, const struct mode_fields *fields, uint32_t channel, uint32_t start)
{
    struct channel_pair *pair = channel < 2 ? &mode->red_green : &mode->blue_alpha;
    uint32_t bits = channel == ALPHA ? fields->alpha : fields->colour, end_count = 2 * fields->subset_count;
    for (uint32_t end = 0; end < end_count; end++) {
        uint32_t slot = channel % 2 * 8 + end;
        pair->positions[slot] = start + (end + 1) * bits - 8;
        pair->stored_masks[slot] = 0xff00 >> bits;
        pair->repeated_masks[slot] = 0xff >> (bits + fields->endpoint_p + fields->shared_p);
        mode->absent_alpha[slot] |= bits ? 0 : 0xff;
    }
    return start + end_count * bits;
}

/* Returns where the indices start. */
static uint32_t place_p_bits(struct bc7_mode *mode, const struct mode_fields *fields, uint32_t start)
{
    for (uint32_t slot = 0; slot < 16; slot++) {
        uint32_t position = start + (slot % 8 >> fields->shared_p);
        mode->p_bit_bytes[slot] = position / 8;
        mode->p_bit_masks[slot] = (fields->endpoint_p + fields->shared_p) << position % 8;
    }
    return start + fields->subset_count * (2 * fields->endpoint_p + fields->shared_p);
}

static void build_mode(struct bc7_mode *mode, uint32_t number)
{
    static const uint8_t first_partitions[] = {BPTC_ONE_SUBSET, BPTC_TWO_SUBSETS, BPTC_THREE_SUBSETS};
    const struct mode_fields *fields = &mode_fields[number];
    mode->first_partition = first_partitions[fields->subset_count - 1];
    mode->partition_mask = (1 << fields->partition) - 1;
    mode->rotation_mask = (1 << fields->rotation) - 1;
    mode->selection_mask = fields->selection;

    uint32_t position = number + 1 + fields->partition + fields->rotation + fields->selection;
    for (uint32_t channel = 0; channel <= ALPHA; channel++)
        position = place_channel(mode, fields, channel, position);
    position = place_p_bits(mode, fields, position);
    mode->indices[0] = mode->indices[1] = index_layout(position, fields->index);
    if (fields->second_index)
        mode->indices[1] = index_layout(position + 16 * fields->index - fields->subset_count, fields->second_index);
}

static void build_tables(void)
{
    for (uint32_t number = 0; number < ARRAY_SIZE(mode_fields); number++)
        build_mode(&bc7_tables.modes[number], number);
    for (uint32_t rotation = 0; rotation < 4; rotation++) {
        uint8_t channels[4] = {0, 1, 2, (rotation + ALPHA) % 4};
        channels[channels[ALPHA]] = ALPHA;
        for (uint32_t byte = 0; byte < 16; byte++)
            bc7_tables.rotations[rotation][byte] = byte / 4 * 4 + channels[byte % 4];
    }
}

void bc7_tables_build(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, build_tables);
}
