/* Transposes and mirrors rows of elements, by shuffles of 16 bytes where a whole number of elements fits in those. */
#define ONE_LANE

#include "include/vector/vector.h"
#include "src/copy/kernels.h"

#define SHUFFLE(type, a, b, ...) (u8x16) __builtin_shufflevector((type)(a), (type)(b), __VA_ARGS__)

static ALWAYS_INLINE bool is_shuffled(size_t element_B)
{
    return element_B == 1 || element_B == 2 || element_B == 4 || element_B == 8;
}

/*
 * in:  a0 a1 a2 a3 | b0 b1 b2 b3
 * out: a0 b0 a1 b1 | a2 b2 a3 b3
 */
static ALWAYS_INLINE void interleave(u8x16 out[2], u8x16 a, u8x16 b, size_t element_B)
{
    if (element_B == 1) {
        out[0] = zip_low(a, b);
        out[1] = zip_high(a, b);
    } else if (element_B == 2) {
        out[0] = (u8x16)zip_low_16((u16x8)a, (u16x8)b);
        out[1] = (u8x16)zip_high_16((u16x8)a, (u16x8)b);
    } else if (element_B == 4) {
        out[0] = SHUFFLE(u32x4, a, b, 0, 4, 1, 5);
        out[1] = SHUFFLE(u32x4, a, b, 2, 6, 3, 7);
    } else {
        out[0] = SHUFFLE(u64x2, a, b, 0, 2);
        out[1] = SHUFFLE(u64x2, a, b, 1, 3);
    }
}

/* a0 a1 a2 a3 becomes a3 a2 a1 a0. */
static ALWAYS_INLINE u8x16 reverse(u8x16 a, size_t element_B)
{
    if (element_B == 1)
        return SHUFFLE(u8x16, a, a, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
    if (element_B == 2)
        return SHUFFLE(u16x8, a, a, 7, 6, 5, 4, 3, 2, 1, 0);
    return element_B == 4 ? SHUFFLE(u32x4, a, a, 3, 2, 1, 0) : SHUFFLE(u64x2, a, a, 1, 0);
}

static ALWAYS_INLINE uint8_t *element_at(struct rows rows, ptrdiff_t x, ptrdiff_t y, size_t element_B)
{
    return rows.first + y * rows.pitch_B + x * (ptrdiff_t)element_B;
}

/* Interleaving the upper half of n rows with the lower half, log2(n) times over, transposes them. */
static ALWAYS_INLINE void transpose_square(struct rows dst, struct rows src, size_t element_B)
{
    const size_t n = 16 / element_B;
    u8x16 rounds[5][16];
    const int round_count = __builtin_ctz(n);
#pragma GCC unroll 16
    for (size_t i = 0; i < n; i++)
        rounds[0][i] = load(element_at(src, 0, i, element_B));
#pragma GCC unroll 4
    for (int round = 0; round < round_count; round++) {
#pragma GCC unroll 8
        for (size_t i = 0; i < n / 2; i++)
            interleave(&rounds[round + 1][2 * i], rounds[round][i], rounds[round][i + n / 2], element_B);
    }
#pragma GCC unroll 16
    for (size_t i = 0; i < n; i++)
        store(element_at(dst, 0, i, element_B), rounds[round_count][i]);
}

static ALWAYS_INLINE void transpose(struct rows dst, struct rows src, uint32_t width_el, uint32_t height_el,
                                    size_t element_B)
{
    const size_t step = is_shuffled(element_B) ? 16 / element_B : 1;
    /* One move of a power of two is faster than two exact ones, and the next element overwrites the excess. */
    const size_t move_B = element_B % 3 == 0 ? element_B / 3 * 4 : element_B;
    for (size_t x = 0; x < width_el; x += step) {
        for (size_t y = 0; y < height_el; y += step) {
            uint8_t *to = element_at(dst, y, x, element_B), *from = element_at(src, x, y, element_B);
            if (is_shuffled(element_B))
                transpose_square((struct rows){to, dst.pitch_B}, (struct rows){from, src.pitch_B}, element_B);
            else
                memcpy(to, from, move_B);
        }
    }
}

static ALWAYS_INLINE void mirror(struct rows dst, struct rows src, uint32_t width_el, uint32_t height_el,
                                 size_t element_B)
{
    const ptrdiff_t step = is_shuffled(element_B) ? 16 / element_B : 1;
    for (size_t y = 0; y < height_el; y++) {
        for (ptrdiff_t x = 0; x < width_el; x += step) {
            uint8_t *to = element_at(dst, width_el - step - x, y, element_B), *from = element_at(src, x, y, element_B);
            if (is_shuffled(element_B))
                store(to, reverse(load(from), element_B));
            else
                memcpy(to, from, element_B);
        }
    }
}

#define EACH_ELEMENT_SIZE(X) X(1) X(2) X(3) X(4) X(6) X(8) X(12) X(16) X(24) X(32)

#define SPECIALIZE(kernel, size)                                                                         \
    static void kernel##_##size(struct rows dst, struct rows src, uint32_t width_el, uint32_t height_el) \
    {                                                                                                    \
        kernel(dst, src, width_el, height_el, size);                                                     \
    }
#define DEFINE_KERNELS(size) SPECIALIZE(transpose, size) SPECIALIZE(mirror, size)
#define TABLE_ROW(size) [size] = {transpose_##size, mirror_##size},

EACH_ELEMENT_SIZE(DEFINE_KERNELS)

const struct rotate_kernels ISA_SYMBOL(rotate_kernels) = {{EACH_ELEMENT_SIZE(TABLE_ROW)}};
