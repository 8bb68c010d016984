/* The stages of conversions that need no floats: they copy, swizzle, or rescale narrow fields. */
#include "formats/convert/convert.h"
#include "include/vector/vector.h"

static void copy(const struct stage *stage, const struct row *in, size_t size_B, const struct row_sink *out)
{
    struct row row = *in;
    struct row_sink sink = *out;
    for (size_t done_B = 0; done_B < size_B; done_B += CACHE_LINE_B) {
        const uint8_t *from = row_take(&row, CACHE_LINE_B);
        u8v line[LINE_VECTORS];
        UNROLLED_FOR(i, LINE_VECTORS)
            line[i] = load(from + i * VECTOR_B);
        sink_put(&sink, line);
    }
}

static void shuffle(const struct stage *stage, const struct row *in, size_t size_B, const struct row_sink *out)
{
    struct row row = *in;
    u8v picks = load_lane(stage->swizzle.picks), ones = load_lane(stage->swizzle.ones);
    struct row_sink sink = *out;
    for (size_t done_B = 0; done_B < size_B; done_B += CACHE_LINE_B) {
        const uint8_t *from = row_take(&row, CACHE_LINE_B);
        u8v line[LINE_VECTORS];
        UNROLLED_FOR(i, LINE_VECTORS)
            line[i] = lookup(load(from + i * VECTOR_B), picks) | ones;
        sink_put(&sink, line);
    }
}

/*
 * Each lane takes as many whole elements as fit it on both sides, and the next overwrites what is left over.
 * in:  r0 g0 b0 r1 g1 b1 …
 * out: r0 g0 b0 1  r1 g1 b1 1 …
 */
static void swizzle(const struct stage *stage, const struct row *in, size_t size_B, const struct row_sink *out)
{
    const struct swizzle *pattern = &stage->swizzle;
    size_t lane_el = LANE_B / MAX(pattern->in_B, pattern->out_B);
    size_t in_step_B = lane_el * pattern->in_B, out_step_B = lane_el * pattern->out_B;
    u8v picks = load_lane(pattern->picks), ones = load_lane(pattern->ones);
    const uint8_t *from = (const uint8_t *)in->at;
    for (uint8_t *to = (uint8_t *)out->row.at, *end = to + size_B; to < end; to += LANES * out_step_B) {
        u8v elements = lookup(LOAD_LANES(lane, from + lane * in_step_B), picks) | ones;
        UNROLLED_FOR(lane, LANES)
            store_lane(to + lane * out_step_B, elements, lane);
        from += LANES * in_step_B;
    }
}

struct rescaler {
    u8v picks;
    u16v places, masks;
    i16v factors;
};

static ALWAYS_INLINE struct rescaler load_rescaler(const struct rescaling *rescaling)
{
    return (struct rescaler){load_lane(rescaling->picks), (u16v)load_lane(rescaling->places),
                             (u16v)load_lane(rescaling->masks), (i16v)load_lane(rescaling->factors)};
}

/* Two of the four texels in each lane. */
static ALWAYS_INLINE i16v widen_fields(const struct rescaler *k, u8v words, uint8_t first_B)
{
    u16v at_top = (u16v)lookup(words, k->picks + first_B) * k->places & k->masks;
    return multiply_round((i16v)(at_top >> (16 - RESCALED_BITS)), k->factors);
}

static void fields_to_bytes(const struct stage *stage, const struct row *in, size_t size_B, const struct row_sink *out)
{
    struct row row = *in;
    struct rescaler k = load_rescaler(&stage->rescaling);
    struct row_sink sink = *out;
    for (size_t done_B = 0; done_B < size_B; done_B += CACHE_LINE_B) {
        const uint8_t *from = row_take(&row, CACHE_LINE_B);
        u8v line[LINE_VECTORS];
        UNROLLED_FOR(i, LINE_VECTORS)
            line[i] = narrow(widen_fields(&k, load(from + i * VECTOR_B), 0),
                             widen_fields(&k, load(from + i * VECTOR_B), LANE_B / 2));
        sink_put(&sink, line);
    }
}

/* The words of a texel's even channels, or of its odd ones, from an array with all four. */
static ALWAYS_INLINE u16v alternate(u16v all, unsigned first)
{
    return (u16v)SPLAT(u32v, all[first] | (uint32_t)all[first + 2] << 16);
}

/* The element is the low half of each result. */
static ALWAYS_INLINE u32v narrow_fields(const u16v factors[2], const u16v places[2], u16v bytes)
{
    u32v halves = (u32v)((u16v)multiply_round((i16v)(bytes & 0xff), (i16v)factors[0]) * places[0] |
                         (u16v)multiply_round((i16v)(bytes >> 8), (i16v)factors[1]) * places[1]);
    return halves | halves >> 16;
}

static void bytes_to_fields(const struct stage *stage, const struct row *in, size_t size_B, const struct row_sink *out)
{
    struct row row = *in;
    struct rescaler k = load_rescaler(&stage->rescaling);
    u16v factors[2] = {alternate((u16v)k.factors, 0), alternate((u16v)k.factors, 1)};
    u16v places[2] = {alternate(k.places, 0), alternate(k.places, 1)};
    struct row_sink sink = *out;
    for (size_t done_B = 0; done_B < size_B; done_B += CACHE_LINE_B) {
        const uint8_t *from = row_take(&row, CACHE_LINE_B);
        u8v line[LINE_VECTORS];
        UNROLLED_FOR(i, LINE_VECTORS)
            line[i] = (u8v)narrow_fields(factors, places, (u16v)load(from + i * VECTOR_B));
        sink_put(&sink, line);
    }
}

const struct byte_kernels ISA_SYMBOL(byte_kernels) = {
    .copy = copy,
    .shuffle = shuffle,
    .swizzle = swizzle,
    .fields_to_bytes = fields_to_bytes,
    .bytes_to_fields = bytes_to_fields,
};
