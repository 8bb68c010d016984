/* Averages rows of samples, or finds their least or greatest. */
#include "src/resolve/kernels.h"

#include "include/vector/vector.h"

static ALWAYS_INLINE u8v average_bytes(const uint8_t *first, size_t pitch_B, uint32_t count)
{
    /* The sum of whole words wraps, but less the odd bytes' share it is the sum of the even bytes. */
    u16v words = SPLAT(u16v, count / 2 * 0x101), odd = SPLAT(u16v, count / 2);
    _Pragma("GCC unroll 4") for (uint32_t i = 0; i < count; i++)
    {
        u16v sample = (u16v)load(first + i * pitch_B);
        words += sample;
        odd += sample >> 8;
    }
    int shift = __builtin_ctz(count);
    return (u8v)((words - (odd << 8)) >> shift | odd >> shift << 8);
}

/* Joins in pairs, so that equal samples give their own value. */
static ALWAYS_INLINE f32v average_floats(const uint8_t *first, size_t pitch_B, uint32_t count)
{
    f32v pairs[MAX_SAMPLES / 2];
    pairs[0] = midpoint((f32v)load(first), (f32v)load(first + pitch_B));
    for (uint32_t i = 1; i < count / 2; i++)
        pairs[i] = midpoint((f32v)load(first + 2 * i * pitch_B), (f32v)load(first + (2 * i + 1) * pitch_B));
    for (uint32_t left = count / 4; left; left /= 2)
        for (uint32_t i = 0; i < left; i++)
            pairs[i] = midpoint(pairs[2 * i], pairs[2 * i + 1]);
    return pairs[0];
}

static ALWAYS_INLINE i32v is_better(u8v sample, u8v best, enum joining joining)
{
    switch (joining) {
    case JOIN_LEAST_FLOATS:
        return (f32v)sample < (f32v)best;
    case JOIN_GREATEST_FLOATS:
        return (f32v)sample > (f32v)best;
    case JOIN_LEAST_UINTS:
        return (u32v)sample < (u32v)best;
    case JOIN_GREATEST_UINTS:
        return (u32v)sample > (u32v)best;
    case JOIN_LEAST_SINTS:
        return (i32v)sample < (i32v)best;
    default:
        return (i32v)sample > (i32v)best;
    }
}

static ALWAYS_INLINE u8v join_vector(const uint8_t *first, size_t pitch_B, uint32_t count, enum joining joining)
{
    if (joining == JOIN_AVERAGE_BYTES)
        return average_bytes(first, pitch_B, count);
    if (joining == JOIN_AVERAGE_FLOATS)
        return (u8v)average_floats(first, pitch_B, count);
    u8v best = load(first);
    for (uint32_t i = 1; i < count; i++) {
        u8v sample = load(first + i * pitch_B);
        best = SELECT(is_better(sample, best, joining), sample, best);
    }
    return best;
}

static ALWAYS_INLINE void join_rows(struct sample_rows samples, size_t size_B, const struct row_sink *out,
                                    enum joining joining)
{
    struct row_sink sink = *out;
    for (size_t line_B = 0; line_B < size_B; line_B += CACHE_LINE_B) {
        u8v line[LINE_VECTORS];
        UNROLLED_FOR(i, LINE_VECTORS)
            line[i] = join_vector(samples.first + line_B + i * VECTOR_B, samples.pitch_B, samples.count, joining);
        sink_put(&sink, line);
    }
}

/* Averages of four samples, the usual number, get a loop of their own. */
#define DEFINE_KERNEL(JOINING)                                                                                 \
    static void join_##JOINING(const struct sample_rows *samples, size_t size_B, const struct row_sink *out)   \
    {                                                                                                          \
        if (JOIN_##JOINING <= JOIN_AVERAGE_FLOATS && samples->count == 4)                                      \
            join_rows((struct sample_rows){samples->first, samples->pitch_B, 4}, size_B, out, JOIN_##JOINING); \
        else                                                                                                   \
            join_rows(*samples, size_B, out, JOIN_##JOINING);                                                  \
    }
#define ENTRY(JOINING) [JOIN_##JOINING] = join_##JOINING,
/* clang-format off */
#define EACH_JOINING(X) \
    X(AVERAGE_BYTES) X(AVERAGE_FLOATS) X(LEAST_FLOATS) X(GREATEST_FLOATS) \
    X(LEAST_UINTS) X(GREATEST_UINTS) X(LEAST_SINTS) X(GREATEST_SINTS)
/* clang-format on */

EACH_JOINING(DEFINE_KERNEL)

const struct resolve_kernels ISA_SYMBOL(resolve_kernels) = {{EACH_JOINING(ENTRY)}};
