/* BC7. Each mode is a row of ready-made vectors, so there is no branch to mispredict when modes are mixed. */
#include "formats/block/bc7_modes.h"
#include "formats/block/bptc.h"

struct bc7_header {
    const struct bc7_mode *mode;
    const struct index_layout *colour_indices, *alpha_indices;
    uint32_t partition, rotation;
};

static ALWAYS_INLINE struct bc7_header read_header(const uint8_t *block)
{
    uint32_t bits = load_64(block), number = __builtin_ctz(bits | 1 << 8), fields = bits >> (number + 1);
    const struct bc7_mode *mode = &bc7_tables.modes[number];
    uint32_t selection = fields >> 2 & mode->selection_mask;
    return (struct bc7_header){mode, &mode->indices[selection], &mode->indices[selection ^ 1],
                               mode->first_partition + (fields & mode->partition_mask), fields & mode->rotation_mask};
}

/*
 * Each endpoint is its stored bits, then its P-bit if it has one, then its top bits again.
 * out: r0 … r5 - - g0 … g5 - -   (the two ends of up to three subsets; or blue and alpha)
 */
static ALWAYS_INLINE u8v read_endpoints(u8v block, u8v p_bits, const struct channel_pair *const pairs[LANES])
{
    u8v stored = bits_at(block, LOAD_LANES(lane, pairs[lane]->positions));
    u8v top = SELECT(LOAD_LANES(lane, pairs[lane]->stored_masks), stored, p_bits);
    u8v repeated = LOAD_LANES(lane, pairs[lane]->repeated_masks);
    /* The high half of a product by (mask + 1) × 256 is a shift down into the mask. */
    return SELECT(repeated, (u8v)multiply_high((u16v)top, ((u16v)repeated << 8) + 256), top);
}

/* Two bytes for each texel, one for either end of its subset: the top two rows, then the bottom two. */
struct pairs {
    u8v top, bottom;
};

static ALWAYS_INLINE struct pairs make_pairs(u8v first, u8v second)
{
    return (struct pairs){zip_low(first, second), zip_high(first, second)};
}

/*
 * (first × (64 − w) + second × w + 32) / 64, for the channel in the first half of the endpoints.
 * slots:   s0 s0+1 | s1 s1+1 …   (each texel's two ends)
 * weights: 64−w0 w0 | 64−w1 w1 …
 */
static ALWAYS_INLINE u8v interpolate(u8v endpoints, struct pairs slots, struct pairs weights)
{
    i16v sixty_fourth = (i16v){0} + 32768 / 64;
    return narrow(multiply_round(weigh_pairs(lookup(endpoints, slots.top), (i8v)weights.top), sixty_fourth),
                  multiply_round(weigh_pairs(lookup(endpoints, slots.bottom), (i8v)weights.bottom), sixty_fourth));
}

static ALWAYS_INLINE void bc7(struct blocks blocks, int variant, struct texels *texels)
{
    struct bc7_header headers[] = BY_LANE(lane, read_header(blocks.of[lane]));
    u8v block = load_blocks(blocks, 16);

    u8v p_bytes = lookup(block, LOAD_LANES(lane, headers[lane].mode->p_bit_bytes));
    u8v p_bits = (u8v)((p_bytes & LOAD_LANES(lane, headers[lane].mode->p_bit_masks)) != 0);
    u8v red_green = read_endpoints(block, p_bits, OF_LANES(lane, &headers[lane].mode->red_green));
    u8v blue_alpha = read_endpoints(block, p_bits, OF_LANES(lane, &headers[lane].mode->blue_alpha)) |
                     LOAD_LANES(lane, headers[lane].mode->absent_alpha);

    struct partition partition = load_partition(OF_LANES(lane, headers[lane].partition));
    u8v colour = read_weights(block, partition, OF_LANES(lane, headers[lane].colour_indices));
    u8v alpha = read_weights(block, partition, OF_LANES(lane, headers[lane].alpha_indices));
    struct pairs colour_weights = make_pairs(64 - colour, colour), alpha_weights = make_pairs(64 - alpha, alpha);
    struct pairs slots = make_pairs(2 * partition.subsets, 2 * partition.subsets + 1);

    /* COUNTING ^ 8 swaps the halves, which brings green or alpha first. */
    set_rgba(texels, interpolate(red_green, slots, colour_weights),
             interpolate(lookup(red_green, COUNTING ^ 8), slots, colour_weights),
             interpolate(blue_alpha, slots, colour_weights),
             interpolate(lookup(blue_alpha, COUNTING ^ 8), slots, alpha_weights));
    u8v rotation = LOAD_LANES(lane, bc7_tables.rotations[headers[lane].rotation]);
    UNROLLED
    for (int y = 0; y < 4; y++)
        texels->parts[y] = lookup(texels->parts[y], rotation);
}

void ISA_SYMBOL(decode_bc7)(const struct format *format, const uint8_t *blocks, uint32_t count, uint32_t z_px,
                            uint8_t *texels, size_t row_pitch_B)
{
    bc7_tables_build();
    walk_blocks(bc7, 0, 16, 4, blocks, count, texels, row_pitch_B);
}
