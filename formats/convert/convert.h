/*
 * Converts rows of elements between two formats, by way of a working form:
 *
 *     elements → swizzle → unpack → values → pack → swizzle → elements
 *
 * A texel has 1, 2 or 4 values, for the channels that both formats have. Swizzles move bytes so that unpacking and
 * packing need not know the order or the number of channels. A stage that would change nothing is left out.
 * A format that has a stand-in becomes that first, or is made from it last.
 */
#pragma once

#include "formats/convert/srgb.h"
#include "formats/format.h"
#include "include/isa.h"
#include "include/row.h"

enum form {
    FORM_WIDE,  /* 32-bit floats, or integers for integer formats */
    FORM_BYTES, /* 8-bit UNORM; a format of bytes is only swizzled, whatever they mean */
};

/* Rearranges the bytes of each element. The patterns cover as many elements as fit 16 bytes on both sides. */
struct swizzle {
    uint8_t in_B, out_B;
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
    bool has_alpha; /* in each fourth value */
    uint32_t shift[4], bits[4];
    uint32_t mask[4];            /* of that many low bits */
    float unit[4];               /* the number that stands for 1 */
    float step[4], step_rest[4]; /* 1 / unit as a power of two and the rest, so that products round correctly */
    float low[4], high[4];       /* the range of values */
    const struct srgb_tables *srgb;
};

/* Rounds bit fields to bytes or back, in 16-bit arithmetic. The arrays describe two texels. */
struct rescaling {
    uint8_t picks[16];  /* the two bytes that hold a field */
    uint16_t places[8]; /* the power of two that moves a field to their top, or a code into its field */
    uint16_t masks[8];  /* of a field at the top */
    int16_t factors[8]; /* in units of 2⁻¹⁵ */
};

/* The widest fields that are rescaled to bytes, and from them. */
#define RESCALED_BITS 10
#define NARROW_BITS 6

struct stage;

/* `size_B` is that of the output. */
typedef void stage_kernel(const struct stage *stage, const struct row *in, size_t size_B, const struct row_sink *out);

struct stage {
    stage_kernel *run;
    uint32_t out_B; /* for each element */
    bool is_ragged; /* it needs plain rows with slack even when they are whole lines */
    union {
        struct swizzle swizzle;
        struct codec codec;
        struct rescaling rescaling;
        struct {
            const struct format *src, *dst;
        } formats;
    };
};

struct byte_kernels {
    stage_kernel *copy;
    stage_kernel *shuffle; /* a swizzle that keeps the size, a power of two */
    stage_kernel *swizzle; /* any other, which is ragged */
    stage_kernel *fields_to_bytes, *bytes_to_fields;
};
ISA_DECLARE(struct byte_kernels, byte_kernels);

struct wide_kernels {
    stage_kernel *unpack[CODING_COUNT][STORAGE_COUNT]; /* NULL where no format needs one, or words are values */
    stage_kernel *pack[CODING_COUNT][STORAGE_COUNT];
    stage_kernel *halves_to_srgb; /* unpacks and packs */
};
ISA_DECLARE(struct wide_kernels, wide_kernels);

/* Stages that run one after the other. Without any, it copies. */
struct chain {
    const struct byte_kernels *bytes;
    const struct wide_kernels *wide;
    uint32_t in_B; /* for each element */
    uint32_t count;
    struct stage stages[6];
};

/* Both formats are readable and uncompressed, with one plane. */
struct conversion {
    const struct format *src, *dst;
    enum form form;
    enum isa isa;
};

uint32_t conversion_channel_count(const struct conversion *conversion);

/* Whether a format can be the source or the destination in FORM_BYTES. */
bool format_unpacks_to_bytes(const struct format *format);
bool format_packs_from_bytes(const struct format *format);

/* Floating-point modes must be the defaults, here and when chains run. */
void chain_init_unpack(struct chain *chain, const struct conversion *conversion);
void chain_init_pack(struct chain *chain, const struct conversion *conversion);
void chain_init_copy(struct chain *chain, uint32_t element_B, enum isa isa);

/* Gives what unpacking and packing in FORM_WIDE would, by the shortest way; but 64-bit integers stay whole. */
void chain_init_convert(struct chain *chain, const struct format *src, const struct format *dst, enum isa isa);

static inline uint32_t chain_out_B(const struct chain *chain)
{
    return chain->count ? chain->stages[chain->count - 1].out_B : chain->in_B;
}

/* Whether the chain can read a row of a surface where it lies. */
static inline bool chain_reads_in_place(const struct chain *chain, const struct row *row, uint32_t count_el)
{
    const struct stage *first = &chain->stages[0];
    size_t shrinkage = chain->count ? MAX(chain->in_B / first->out_B, 1) : 1;
    return (!chain->count || !first->is_ragged) &&
           row_has_whole_lines(row, (size_t)count_el * chain->in_B, shrinkage * CACHE_LINE_B);
}

/* Whether it can write to one that has whole lines. */
static inline bool chain_writes_in_place(const struct chain *chain)
{
    return !chain->count || !chain->stages[chain->count - 1].is_ragged;
}

/* Each spare row has room for the elements of either format or its stand-in, and for their values. */
void chain_run(const struct chain *chain, const struct row *in, uint32_t count_el, const struct row_sink *out,
               uint8_t *const spares[2]);
