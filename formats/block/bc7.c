/* BC7. Each mode is a row of ready-made vectors, so there is no branch to mispredict when modes are mixed. */
#include "formats/block/bptc.h"

/* Two channels of the endpoints, with eight slots for each. An endpoint is built from its top bit down. */
struct channel_pair {
    uint8_t positions[16];      /* of the eight bits that end with the stored ones */
    uint8_t stored_masks[16];   /* the bits that the block stores; the P-bit comes next, if the mode has any */
    uint8_t repeated_masks[16]; /* the bits below those, which repeat the top ones */
};

struct mode {
    struct channel_pair red_green, blue_alpha;
    uint8_t absent_alpha[16];
    uint8_t p_bit_bytes[16], p_bit_masks[16];
    struct index_layout indices[2]; /* primary and secondary; the same twice if there is one set */
    uint8_t first_partition, partition_mask, rotation_mask, selection_mask;
};

/* The parameters have the names of the specification's table of modes. */
/* clang-format off */
#define SLOT_CHANNEL(slot, pair) (2 * (pair) + (slot) / 8)
#define SLOT_ENDPOINT(slot, NS) ((slot) % 8 % (2 * (NS)))
#define SLOT_BITS(slot, pair, CB, AB) (SLOT_CHANNEL(slot, pair) == 3 ? (AB) : (CB))
#define POSITION(slot, pair, start, NS, CB, AB) \
    ((start) + SLOT_CHANNEL(slot, pair) * 2 * (NS) * (CB) + (SLOT_ENDPOINT(slot, NS) + 1) * SLOT_BITS(slot, pair, CB, AB) - 8)
#define STORED_MASK(slot, pair, CB, AB) (0xff00 >> SLOT_BITS(slot, pair, CB, AB) & 0xff)
#define REPEATED_MASK(slot, pair, CB, AB, P) (0xff >> (SLOT_BITS(slot, pair, CB, AB) + (P)))
#define CHANNEL_PAIR(pair, start, NS, CB, AB, P) \
    {EACH_OF_16(POSITION, pair, start, NS, CB, AB), EACH_OF_16(STORED_MASK, pair, CB, AB), EACH_OF_16(REPEATED_MASK, pair, CB, AB, P)}
#define ABSENT_ALPHA(slot, AB) ((slot) >= 8 && (AB) == 0 ? 0xff : 0)

#define P_BIT(slot, start, NS, SPB) ((start) + (SLOT_ENDPOINT(slot, NS) >> (SPB)))
#define P_BIT_BYTE(slot, ...) (P_BIT(slot, __VA_ARGS__) / 8)
#define P_BIT_MASK(slot, P, ...) ((P) << P_BIT(slot, __VA_ARGS__) % 8)

/* The indices end the block, and the P-bits come just before them. */
#define INDEX_START(end, NS, bits) ((bits) ? (end) - 16 * (bits) + (NS) : (end))
#define PRIMARY_START(NS, IB, IB2) INDEX_START(INDEX_START(128, NS, IB2), NS, IB)
#define P_BIT_START(NS, EPB, SPB, IB, IB2) (PRIMARY_START(NS, IB, IB2) - (NS) * (2 * (EPB) + (SPB)))

#define MODE(number, NS, PB, RB, ISB, CB, AB, EPB, SPB, IB, IB2) \
    { \
        CHANNEL_PAIR(0, (number) + 1 + (PB) + (RB) + (ISB), NS, CB, AB, (EPB) + (SPB)), \
        CHANNEL_PAIR(1, (number) + 1 + (PB) + (RB) + (ISB), NS, CB, AB, (EPB) + (SPB)), \
        EACH_OF_16(ABSENT_ALPHA, AB), \
        EACH_OF_16(P_BIT_BYTE, P_BIT_START(NS, EPB, SPB, IB, IB2), NS, SPB), \
        EACH_OF_16(P_BIT_MASK, (EPB) + (SPB), P_BIT_START(NS, EPB, SPB, IB, IB2), NS, SPB), \
        {INDEX_LAYOUT(PRIMARY_START(NS, IB, IB2), IB), INDEX_LAYOUT(INDEX_START(128, NS, MAX(IB, IB2)), MAX(IB, IB2))}, \
        (NS) == 3 ? BPTC_THREE_SUBSETS : (NS) == 2 ? BPTC_TWO_SUBSETS : BPTC_ONE_SUBSET, \
        (1 << (PB)) - 1, (1 << (RB)) - 1, ISB, \
    }

/* The ninth mode is reserved. Its row of zeros decodes to the specified transparent black. */
static const struct mode modes[9] = {
    /* NOLINTBEGIN(bugprone-branch-clone): some modes give colour and alpha the same sizes */
    /*      NS PB RB ISB CB AB EPB SPB IB IB2 */
    MODE(0, 3, 4, 0, 0,  4, 0, 1,  0,  3, 0),
    MODE(1, 2, 6, 0, 0,  6, 0, 0,  1,  3, 0),
    MODE(2, 3, 6, 0, 0,  5, 0, 0,  0,  2, 0),
    MODE(3, 2, 6, 0, 0,  7, 0, 1,  0,  2, 0),
    MODE(4, 1, 0, 2, 1,  5, 6, 0,  0,  2, 3),
    MODE(5, 1, 0, 2, 0,  7, 8, 0,  0,  2, 2),
    MODE(6, 1, 0, 0, 0,  7, 7, 1,  0,  4, 0),
    MODE(7, 2, 6, 0, 0,  5, 5, 1,  0,  2, 0),
    /* NOLINTEND(bugprone-branch-clone) */
};

#define ROTATED(byte, swapped) ((byte) % 4 == 3 ? (byte) - 3 + (swapped) : (byte) % 4 == (swapped) ? (byte) | 3 : (byte))
static const uint8_t rotations[4][16] = {EACH_OF_16(ROTATED, 3), EACH_OF_16(ROTATED, 0), EACH_OF_16(ROTATED, 1), EACH_OF_16(ROTATED, 2)};
/* clang-format on */

struct bc7_header {
    const struct mode *mode;
    const struct index_layout *colour_indices, *alpha_indices;
    uint32_t partition, rotation;
};

static ALWAYS_INLINE struct bc7_header read_header(const uint8_t *block)
{
    uint32_t bits = load_64(block), number = __builtin_ctz(bits | 1 << 8), fields = bits >> (number + 1);
    const struct mode *mode = &modes[number];
    uint32_t selection = fields >> 2 & mode->selection_mask;
    return (struct bc7_header){mode, &mode->indices[selection], &mode->indices[selection ^ 1],
                               mode->first_partition + (fields & mode->partition_mask), fields & mode->rotation_mask};
}

static ALWAYS_INLINE u8v read_endpoints(u8v block, u8v p_bits, const struct channel_pair *const pairs[LANES])
{
    u8v stored = bits_at(block, LOAD_LANES(pairs[lane]->positions));
    u8v top = SELECT(LOAD_LANES(pairs[lane]->stored_masks), stored, p_bits);
    u8v repeated = LOAD_LANES(pairs[lane]->repeated_masks);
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

static ALWAYS_INLINE u8v interpolate(u8v endpoints, struct pairs slots, struct pairs weights)
{
    i16v sixty_fourth = (i16v){0} + 32768 / 64;
    return narrow(multiply_round(weigh_pairs(lookup(endpoints, slots.top), (i8v)weights.top), sixty_fourth),
                  multiply_round(weigh_pairs(lookup(endpoints, slots.bottom), (i8v)weights.bottom), sixty_fourth));
}

static ALWAYS_INLINE void bc7(struct blocks blocks, int variant, struct texels *texels)
{
    (void)variant;
    struct bc7_header headers[] = BY_LANE(read_header(blocks.of[lane]));
    u8v block = load_blocks(blocks, 16);

    u8v p_bytes = lookup(block, LOAD_LANES(headers[lane].mode->p_bit_bytes));
    u8v p_bits = (u8v)((p_bytes & LOAD_LANES(headers[lane].mode->p_bit_masks)) != 0);
    u8v red_green = read_endpoints(block, p_bits, OF_LANES(&headers[lane].mode->red_green));
    u8v blue_alpha = read_endpoints(block, p_bits, OF_LANES(&headers[lane].mode->blue_alpha)) |
                     LOAD_LANES(headers[lane].mode->absent_alpha);

    struct partition partition = load_partition(OF_LANES(headers[lane].partition));
    u8v colour = read_weights(block, partition, OF_LANES(headers[lane].colour_indices));
    u8v alpha = read_weights(block, partition, OF_LANES(headers[lane].alpha_indices));
    struct pairs colour_weights = make_pairs(64 - colour, colour), alpha_weights = make_pairs(64 - alpha, alpha);
    struct pairs slots = make_pairs(2 * partition.subsets, 2 * partition.subsets + 1);

    set_rgba(texels, interpolate(red_green, slots, colour_weights),
             interpolate(lookup(red_green, COUNTING ^ 8), slots, colour_weights),
             interpolate(blue_alpha, slots, colour_weights),
             interpolate(lookup(blue_alpha, COUNTING ^ 8), slots, alpha_weights));
    u8v rotation = LOAD_LANES(rotations[headers[lane].rotation]);
    UNROLLED
    for (int y = 0; y < 4; y++)
        texels->parts[y] = lookup(texels->parts[y], rotation);
}

DEFINE_DECODER(decode_bc7, bc7, 0, 16, 4)
