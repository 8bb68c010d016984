/* BC6H. Scalar code for each mode gathers the scattered endpoint bits, and all modes share the vector code after it. */
#include "formats/block/bc6h_modes.h"
#include "formats/block/bptc.h"

#define HALF_ONE 0x3c00
#define EACH_WORD 0x0001000100010001u

static const struct index_layout indices_by_subsets[2] = {
    {{65, 69, 73, 77, 81, 85, 89, 93, 97, 101, 105, 109, 113, 117, 121, 125},
     {[0 ... 15] = 15},
     {0, 4, 9, 13, 17, 21, 26, 30, 34, 38, 43, 47, 51, 55, 60, 64}},
    {{82, 85, 88, 91, 94, 97, 100, 103, 106, 109, 112, 115, 118, 121, 124, 127},
     {[0 ... 15] = 7},
     {0, 9, 18, 27, 37, 46, 55, 64}},
};

struct bc6h_header {
    uint64_t channels[3]; /* a word for each endpoint, with its bits at the top */
    uint64_t half_step;   /* half of what their lowest bit is worth; zero when they fill the word */
    uint32_t partition;
    const struct index_layout *indices;
};

static ALWAYS_INLINE uint64_t read_run(const uint8_t *block, uint32_t position, struct bc6h_run run)
{
    uint64_t bits = position < 48 ? load_64(block) >> position : load_64(block + 6) >> (position - 48);
    if (run.to >= run.from)
        return (bits & ((2u << (run.to - run.from)) - 1)) << run.from;

    uint64_t reversed = 0;
    UNROLLED
    for (int i = 0; i <= run.from - run.to; i++)
        reversed |= (bits >> i & 1) << (run.from - i);
    return reversed;
}

/* Adds the first word to the signed offsets in the other three, modulo the size of an endpoint. */
static ALWAYS_INLINE uint64_t add_base(uint64_t words, uint32_t endpoint_bits, uint32_t delta_bits)
{
    uint64_t others = EACH_WORD - 1, sign = 1u << (delta_bits - 1), mask = (1u << endpoint_bits) - 1;
    return ((words ^ sign * others) + ((words & 0xffff) + mask + 1 - sign) * others) & mask * EACH_WORD;
}

/* With a constant mode, the loops unroll into shifts and masks. */
static ALWAYS_INLINE struct bc6h_header read_mode(const uint8_t *block, uint32_t number)
{
    const struct bc6h_mode *mode = &bc6h_modes[number];
    struct bc6h_header header = {.half_step = 0x8000 >> mode->endpoint_bits,
                                 .partition = mode->subsets == 2 ? BPTC_TWO_SUBSETS + (load_64(block + 8) >> 13 & 31)
                                                                 : BPTC_ONE_SUBSET,
                                 .indices = &indices_by_subsets[mode->subsets - 1]};
    uint32_t position = number < 2 ? 2 : 5, end = mode->subsets == 2 ? 77 : 65;
    UNROLLED_FOR(i, ARRAY_SIZE(mode->runs)) {
        struct bc6h_run run = mode->runs[i];
        if (position < end)
            header.channels[run.value / 4] |= read_run(block, position, run) << run.value % 4 * 16;
        position += MAX(run.to, run.from) - MIN(run.to, run.from) + 1;
    }
    UNROLLED
    for (int channel = 0; channel < 3; channel++) {
        if (mode->delta_bits[channel])
            header.channels[channel] =
                add_base(header.channels[channel], mode->endpoint_bits, mode->delta_bits[channel]);
        header.channels[channel] <<= 16 - mode->endpoint_bits;
    }
    return header;
}

static struct bc6h_header read_header(const uint8_t *block)
{
#define READ_MODE(number) \
    case number:          \
        return read_mode(block, number);

    switch (block[0] & (block[0] & 2 ? 31 : 1)) {
        EACH_BC6H_MODE(READ_MODE)
    default: /* reserved: black */
        return (struct bc6h_header){.indices = indices_by_subsets};
    }
}

/* Moves each endpoint to the middle of its step, but zero and the largest value to the ends of the range. */
static ALWAYS_INLINE u16v unquantize(u16v endpoints, u16v half_step, bool is_signed)
{
    u16v negative = is_signed ? (u16v)((i16v)endpoints >> 15) : (u16v){0};
    u16v magnitudes = (endpoints ^ negative) - negative;
    u16v limit = (u16v){0} + (uint16_t)(is_signed ? 0x7fff : 0xffff);
    u16v is_largest = (u16v)((magnitudes > limit - 2 * half_step) & (half_step != 0));
    magnitudes = SELECT(is_largest, limit, magnitudes + half_step) & (u16v)(magnitudes != 0);
    return (magnitudes ^ negative) - negative;
}

/* Two channels' lines from one endpoint to the next. The difference is too wide for a word, so it is split at bit 6. */
struct lines {
    u8v starts, high_differences, low_differences;
};

static ALWAYS_INLINE struct lines make_lines(u16v starts, bool is_signed)
{
    u16v ends = (u16v)((u32v)starts >> 16);
    u16v high = is_signed ? (u16v)(((i16v)ends >> 6) - ((i16v)starts >> 6)) : (ends >> 6) - (starts >> 6);
    return (struct lines){(u8v)starts, (u8v)high, (u8v)(((ends & 63) - (starts & 63)) * (32768 / 64))};
}

/* Eight texels of one channel as half floats. */
static ALWAYS_INLINE u16v interpolate(struct lines lines, u8v offsets_B, u16v weights, bool is_signed)
{
    u16v values = (u16v)lookup(lines.starts, offsets_B) + (u16v)lookup(lines.high_differences, offsets_B) * weights +
                  (u16v)multiply_round((i16v)lookup(lines.low_differences, offsets_B), (i16v)weights);
    if (!is_signed)
        return multiply_high(values, (u16v){0} + (31 << 10));
    u16v negative = (u16v)((i16v)values >> 15);
    return multiply_high((values ^ negative) - negative, (u16v){0} + (31 << 11)) | (values & 0x8000);
}

/* r b and g a are zipped, and then those into r g b a. */
static ALWAYS_INLINE void set_two_rows(u8v parts[4], u16v red, u16v green, u16v blue)
{
    u16v alpha = (u16v){0} + HALF_ONE;
    u16v red_blue[2] = {zip_low_16(red, blue), zip_high_16(red, blue)};
    u16v green_alpha[2] = {zip_low_16(green, alpha), zip_high_16(green, alpha)};
    UNROLLED
    for (int y = 0; y < 2; y++) {
        parts[2 * y] = (u8v)zip_low_16(red_blue[y], green_alpha[y]);
        parts[2 * y + 1] = (u8v)zip_high_16(red_blue[y], green_alpha[y]);
    }
}

static ALWAYS_INLINE void bc6h(struct blocks blocks, int is_signed, struct texels *texels)
{
    struct bc6h_header headers[] = BY_LANE(lane, read_header(blocks.of[lane]));
    u16v red_green_ends = (u16v)MAKE_LANES(lane, headers[lane].channels[0], headers[lane].channels[1]);
    u8v blue_and_step = MAKE_LANES(lane, headers[lane].channels[2], headers[lane].half_step);
    u16v half_step = spread_word(blue_and_step, 8);
    struct lines red_green = make_lines(unquantize(red_green_ends, half_step, is_signed), is_signed);
    struct lines blue = make_lines(unquantize((u16v)blue_and_step, half_step, is_signed), is_signed);

    struct partition partition = load_partition(OF_LANES(lane, headers[lane].partition));
    u8v all_weights = read_weights(load_blocks(blocks, 16), partition, OF_LANES(lane, headers[lane].indices));
    u8v line_B = 4 * partition.subsets, zero = {0};
    UNROLLED
    for (int half = 0; half < 2; half++) {
        u8v offsets_B = half ? zip_high(line_B, line_B + 1) : zip_low(line_B, line_B + 1);
        u16v weights = (u16v)(half ? zip_high(all_weights, zero) : zip_low(all_weights, zero));
        set_two_rows(&texels->parts[4 * half], interpolate(red_green, offsets_B, weights, is_signed),
                     interpolate(red_green, offsets_B + 8, weights, is_signed),
                     interpolate(blue, offsets_B, weights, is_signed));
    }
}

DEFINE_DECODER_BY_SIGN(decode_bc6h, bc6h, 16, 8)
