/*
 * Converts rows of elements between two formats, by way of a working form:
 *
 *     elements → swizzle → unpack → values → pack → swizzle → elements
 *
 * Values are 32-bit floats, or integers for integer formats. A texel has 1, 2 or 4 of them, for the channels that both
 * formats have. Swizzles move bytes so that unpacking and packing need not know the order or the number of channels.
 */
#pragma once

#include "formats/convert/srgb.h"
#include "formats/format.h"
#include "include/isa.h"

/* Kernels work on whole groups of values, and may read and write this far past the end of a row. */
#define GROUP_VALUES 32
#define ROW_SLACK_B 256

/* Rearranges the bytes of each element. The patterns cover as many elements as fit 16 bytes on both sides. */
struct swizzle {
    uint8_t in_B, out_B;
    bool is_identity;
    uint8_t picks[16]; /* where each byte comes from; 0x80 for zero */
    uint8_t ones[16];  /* bits to set, for an alpha that the source lacks */
};

/* How values are stored: a row of equal words, or four bit fields in each 32-bit word. */
enum storage { STORAGE_8, STORAGE_16, STORAGE_32, STORAGE_FIELDS, STORAGE_COUNT };

enum coding {
    CODING_UNSIGNED, /* normalised or scaled */
    CODING_SIGNED,
    CODING_UINT,
    CODING_SINT,
    CODING_SRGB,
    CODING_FLOAT,
    CODING_SHARED_EXPONENT,
    CODING_COUNT,
};

/* One format's side of a conversion. The arrays describe four values in a row. */
struct codec {
    enum coding coding;
    enum storage storage;
    struct swizzle swizzle;
    bool has_alpha; /* in each fourth value */
    uint32_t shift[4], bits[4];
    uint32_t mask[4];            /* of that many low bits */
    float unit[4];               /* the number that stands for 1 */
    float step[4], step_rest[4]; /* 1 / unit as a power of two and the rest, so that products round correctly */
    float low[4], high[4];       /* the range of values */
    const struct srgb_tables *srgb;
};

/* `count` is of values, and is rounded up to a group. */
typedef void unpack_kernel(const struct codec *codec, const uint8_t *words, uint32_t count, void *values);
typedef void pack_kernel(const struct codec *codec, const void *values, uint32_t count, uint8_t *words);

struct convert_kernels {
    void (*swizzle)(const struct swizzle *swizzle, const uint8_t *in, uint32_t count_el, uint8_t *out);
    unpack_kernel *unpack[CODING_COUNT][STORAGE_COUNT]; /* NULL where no format needs one */
    pack_kernel *pack[CODING_COUNT][STORAGE_COUNT];
};
ISA_DECLARE(struct convert_kernels, convert_kernels);

struct conversion {
    const struct convert_kernels *kernels;
    uint32_t channel_count;
    struct codec src, dst;
    bool only_moves_bytes; /* unpacking and packing would change no channel's bits, so `direct` does it all */
    struct swizzle direct;
};

uint32_t conversion_channel_count(const struct format *src, const struct format *dst);

/* Both formats are uncompressed blit sources with one plane. Floating-point modes must be the defaults. */
void conversion_init(struct conversion *conversion, const struct format *src, const struct format *dst, enum isa isa);

/* Returns the swizzled row, which is `in` itself or else `out`. */
static inline const uint8_t *conversion_swizzle(const struct conversion *conversion, const struct swizzle *swizzle,
                                                const uint8_t *in, uint32_t count_el, uint8_t *out)
{
    if (swizzle->is_identity)
        return in;
    conversion->kernels->swizzle(swizzle, in, count_el, out);
    return out;
}

/* `spare` is a row to work in, with room for as many bytes as the values take. */
void conversion_unpack(const struct conversion *conversion, const uint8_t *elements, uint32_t count_el, void *values,
                       uint8_t *spare);
void conversion_pack(const struct conversion *conversion, const void *values, uint32_t count_el, uint8_t *elements,
                     uint8_t *spare);
