/* ETC2. Scalar code brings four of the five modes to one form, two base colours with four modifiers each. */
#include "formats/block/eac.h"

enum etc2_alpha { OPAQUE, PUNCH_THROUGH, FROM_EAC };

/* Colours are red, green and blue in the low three bytes of 32 bits. This has a one in each, for two colours. */
#define EACH_CHANNEL 0x0001010100010101u

/* Four words, by a texel's code. */
#define MODIFIERS(a, b, c, d)                                                                  \
    ((uint64_t)(uint16_t)(a) | (uint64_t)(uint16_t)(b) << 16 | (uint64_t)(uint16_t)(c) << 32 | \
     (uint64_t)(uint16_t)(d) << 48)
#define INTENSITY(small, large) MODIFIERS(small, large, -(small), -(large))
#define DISTANCE(d) MODIFIERS(d, -(d), d, -(d))
#define ODD_CODES MODIFIERS(0, -1, 0, -1)

static const uint64_t intensities[8] = {INTENSITY(2, 8),   INTENSITY(5, 17),  INTENSITY(9, 29),   INTENSITY(13, 42),
                                        INTENSITY(18, 60), INTENSITY(24, 80), INTENSITY(33, 106), INTENSITY(47, 183)};
static const uint64_t distances[8] = {DISTANCE(3),  DISTANCE(6),  DISTANCE(11), DISTANCE(16),
                                      DISTANCE(23), DISTANCE(32), DISTANCE(41), DISTANCE(64)};

/* Sets of texels are 16 bits in column order. */
struct etc2_header {
    uint64_t colours;      /* the two base colours; or a plane's colours at the origin and at x = 4 */
    uint64_t modifiers[2]; /* for each of them; or the plane's colour at y = 4 */
    uint32_t second;       /* the texels that take the second base colour */
    uint32_t transparent;
    bool is_planar;
};

static ALWAYS_INLINE uint32_t field(uint64_t bits, int high, int low)
{
    return bits >> low & ((2u << (high - low)) - 1);
}

static ALWAYS_INLINE uint64_t colour(uint32_t red, uint32_t green, uint32_t blue)
{
    return red | green << 8 | blue << 16;
}

static ALWAYS_INLINE uint64_t colour_444(uint64_t bits, int low)
{
    return colour(field(bits, low + 11, low + 8), field(bits, low + 7, low + 4), field(bits, low + 3, low));
}

static ALWAYS_INLINE uint64_t colour_676(uint32_t red, uint32_t green, uint32_t blue)
{
    return colour(red << 2 | red >> 4, green << 1 | green >> 6, blue << 2 | blue >> 4);
}

static ALWAYS_INLINE struct etc2_header read_t_mode(uint64_t bits)
{
    uint64_t first = colour(field(bits, 60, 59) << 2 | field(bits, 57, 56), field(bits, 55, 52), field(bits, 51, 48));
    uint64_t distance = distances[field(bits, 35, 34) << 1 | field(bits, 32, 32)];
    return (struct etc2_header){(first | colour_444(bits, 36) << 32) * 17,
                                {0, (distance & 0xffff) << 16 | (distance & MODIFIERS(0, 0, 0, -1))},
                                field(bits, 31, 16) | field(bits, 15, 0)};
}

static ALWAYS_INLINE struct etc2_header read_h_mode(uint64_t bits)
{
    uint32_t first = field(bits, 62, 56) << 5 | field(bits, 52, 51) << 3 | field(bits, 49, 47),
             second = field(bits, 46, 35);
    uint64_t distance = distances[field(bits, 34, 34) << 2 | field(bits, 32, 32) << 1 | (first >= second)];
    return (struct etc2_header){
        (colour_444(first, 0) | colour_444(second, 0) << 32) * 17, {distance, distance}, field(bits, 31, 16)};
}

static ALWAYS_INLINE struct etc2_header read_planar_mode(uint64_t bits)
{
    uint64_t origin = colour_676(field(bits, 62, 57), field(bits, 56, 56) << 6 | field(bits, 54, 49),
                                 field(bits, 48, 48) << 5 | field(bits, 44, 43) << 3 | field(bits, 41, 39));
    uint64_t right =
        colour_676(field(bits, 38, 34) << 1 | field(bits, 32, 32), field(bits, 31, 25), field(bits, 24, 19));
    uint64_t below = colour_676(field(bits, 18, 13), field(bits, 12, 6), field(bits, 5, 0));
    return (struct etc2_header){origin | right << 32, {below}, .is_planar = true};
}

static ALWAYS_INLINE struct etc2_header read_header(const uint8_t *block, enum etc2_alpha alpha)
{
    uint64_t bytes = load_64(block), bits = __builtin_bswap64(bytes);
    uint64_t bit_33 = -(uint64_t)field(bits, 33, 33);
    uint64_t differential = alpha == PUNCH_THROUGH ? UINT64_MAX : bit_33,
             opaque = alpha == PUNCH_THROUGH ? bit_33 : UINT64_MAX;

    /* Each channel's base plus its delta, plus 32: bit 5 is clear when the sum leaves the range. */
    uint32_t bases = bytes >> 3 & 0x1f1f1f, sums = bases + ((bytes & 0x070707) ^ 0x040404) + 0x1c1c1c;
    uint32_t overflows = ~sums & 0x202020 & differential;
    struct etc2_header header;
    if (!overflows) {
        /* The individual and differential modes alternate too freely for a branch. */
        uint64_t fives = bases | (uint64_t)(sums & 0x1f1f1f) << 32, fours = (bytes >> 4 & 0xffffff) | bytes << 32;
        uint64_t kept = opaque | ODD_CODES;
        header = (struct etc2_header){
            SELECT(differential, fives << 3 | (fives >> 2 & 7 * EACH_CHANNEL), (fours & 15 * EACH_CHANNEL) * 17),
            {intensities[field(bits, 39, 37)] & kept, intensities[field(bits, 36, 34)] & kept},
            field(bits, 32, 32) ? 0xcccc : 0xff00};
    } else if (overflows & 0xff) {
        header = read_t_mode(bits);
    } else if (overflows & 0xff00) {
        header = read_h_mode(bits);
    } else {
        return read_planar_mode(bits);
    }
    header.transparent = field(bits, 31, 16) & ~field(bits, 15, 0) & ~opaque;
    return header;
}

/* Ones for each texel, in row order, that is in the set whose two bytes are at these offsets. */
static ALWAYS_INLINE u8v members(u8v bytes, uint8_t low_B, uint8_t high_B)
{
    u8v bit = U8V(1, 16, 1, 16, 2, 32, 2, 32, 4, 64, 4, 64, 8, 128, 8, 128);
    return (u8v)((lookup(bytes, U8V(FOUR_TIMES(low_B, low_B, high_B, high_B))) & bit) == bit);
}

/* One channel of the eight colours, not yet clamped. */
static ALWAYS_INLINE i16v modify(u8v colours, i16v modifiers, uint8_t channel)
{
    return (i16v)lookup(colours, (u8v)(U16V(FOUR_TIMES(0), FOUR_TIMES(4)) + (uint16_t)(NOTHING << 8 | channel))) +
           modifiers;
}

static ALWAYS_INLINE u8v plane(u8v colours, u8v below, uint8_t channel)
{
    i16v origin = (i16v)spread_byte(colours, channel);
    i16v x_slope = (i16v)spread_byte(colours, channel + 4) - origin,
         y_slope = (i16v)spread_byte(below, channel) - origin;
    i16v top = 4 * origin + 2 + x_slope * I16V(TWICE(0, 1, 2, 3)) + (y_slope & I16V(FOUR_TIMES(0), FOUR_TIMES(-1)));
    return narrow(top >> 2, (top + 2 * y_slope) >> 2);
}

static ALWAYS_INLINE u8v decode_alpha(struct blocks blocks, u8v block)
{
    struct eac eac = read_eac(blocks, block, 0);
    i16v palette = eac.base + eac.modifiers * eac.multiplier;
    return lookup(narrow(palette, palette), eac.codes);
}

static ALWAYS_INLINE void etc2(struct blocks blocks, int alpha, struct texels *texels)
{
    uint8_t at_B = alpha == FROM_EAC ? 8 : 0;
    struct etc2_header headers[] = BY_LANE(lane, read_header(blocks.of[lane] + at_B, alpha));
    u8v block = load_blocks(blocks, at_B + 8);
    u8v colours_and_sets =
        MAKE_LANES(lane, headers[lane].colours, headers[lane].second | headers[lane].transparent << 16);
    i16v modifiers = (i16v)MAKE_LANES(lane, headers[lane].modifiers[0], headers[lane].modifiers[1]);

    u8v transparent = alpha == PUNCH_THROUGH ? members(colours_and_sets, 10, 11) : (u8v){0};
    u8v entries = (members(block, at_B + 7, at_B + 6) & 1) | (members(block, at_B + 5, at_B + 4) & 2) |
                  (members(colours_and_sets, 8, 9) & 4) | transparent;
    u8v channels[3];
    UNROLLED
    for (int channel = 0; channel < 3; channel++) {
        i16v palette = modify(colours_and_sets, modifiers, channel);
        channels[channel] = lookup(narrow(palette, palette), entries);
    }
    bool has_planes = false;
    UNROLLED_FOR(i, LANES)
        has_planes |= headers[i].is_planar;
    if (has_planes) {
        u8v is_planar = MAKE_LANES(lane, -(uint64_t)headers[lane].is_planar, -(uint64_t)headers[lane].is_planar);
        UNROLLED
        for (int channel = 0; channel < 3; channel++)
            channels[channel] = SELECT(is_planar, plane(colours_and_sets, (u8v)modifiers, channel), channels[channel]);
    }
    set_rgba(texels, channels[0], channels[1], channels[2],
             alpha == FROM_EAC ? decode_alpha(blocks, block) : ~transparent);
}

DEFINE_DECODER(decode_etc2_rgb, etc2, OPAQUE, 8, 4)
DEFINE_DECODER(decode_etc2_rgb_a1, etc2, PUNCH_THROUGH, 8, 4)
DEFINE_DECODER(decode_etc2_rgba, etc2, FROM_EAC, 16, 4)
