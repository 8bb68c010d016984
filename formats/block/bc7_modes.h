/* BC7's modes, spelt out as vectors, so that lanes in different modes run the same code. */
#pragma once

#include "formats/block/bptc_indices.h"

/* Two channels of the endpoints, with eight slots for each. An endpoint is built from its top bit down. */
struct channel_pair {
    uint8_t positions[16];      /* of the eight bits that end with the stored ones */
    uint8_t stored_masks[16];   /* the bits that the block stores; the P-bit comes next, if the mode has any */
    uint8_t repeated_masks[16]; /* the bits below those, which repeat the top ones */
};

struct bc7_mode {
    struct channel_pair red_green, blue_alpha;
    uint8_t absent_alpha[16];
    uint8_t p_bit_bytes[16], p_bit_masks[16];
    struct index_layout indices[2]; /* primary and secondary; the same twice if there is one set */
    uint8_t first_partition, partition_mask, rotation_mask, selection_mask;
};

extern struct bc7_tables {
    struct bc7_mode modes[9]; /* the last is reserved: its zeros decode to the specified transparent black */
    uint8_t rotations[4][16]; /* swap alpha with nothing, red, green or blue */
} bc7_tables;

/* Fills them on the first call, which any thread may make. */
void bc7_tables_build(void);
