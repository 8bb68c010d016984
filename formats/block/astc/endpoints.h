/* Turns an ASTC block's colour values into the endpoints of its partitions. */
#pragma once

#include "formats/block/astc/hdr.h"
#include "formats/block/astc/header.h"

/* A byte for each channel of each partition's two ends. The last partition comes first. */
struct palette {
    u32x4 ends[2];
};

/* LDR endpoints have 8 bits and use `high` alone. */
struct endpoints {
    struct palette high, low, is_logarithmic;
};

static ALWAYS_INLINE bool is_hdr_mode(uint32_t mode)
{
    return ASTC_HDR_MODES >> mode & 1;
}

static ALWAYS_INLINE bool has_hdr_partition(const struct astc_header *header)
{
    uint32_t modes = header->endpoint_modes;
    return ASTC_HDR_MODES &
           (1U << (modes & 15) | 1U << (modes >> 4 & 15) | 1U << (modes >> 8 & 15) | 1U << (modes >> 12));
}

/* The slots R0 G0 B0 A0 R1 G1 B1 A1, not yet clamped. */
static ALWAYS_INLINE i16x8 ldr_endpoints(const struct astc_endpoint_formula *formula, const uint8_t *values)
{
    u16x8 a = (u16x8)lookup(load(values), formula->a), b = (u16x8)lookup(load(values), formula->b);
    i16x8 ends =
        (i16x8)((a * (formula->scale + (b & formula->scale_mask)) >> 8) + (b & formula->add_mask) + formula->constant) +
        ((i16x8)(b * formula->offset_factor) >> 10);

    /* Ends whose sum falls ask to be swapped, and for red and green to move halfway to blue.
     * swapped: R1 G1 B1 A1 R0 G0 B0 A0
     * blues:   B1 B1 B1 A1 B0 B0 B0 A0 */
    i16x8 swapped = __builtin_shufflevector(ends, ends, 4, 5, 6, 7, 0, 1, 2, 3), rise = swapped - ends;
    rise += (i16x8)((u64x2)rise >> 16) + (i16x8)((u64x2)rise >> 32);
    i16x8 contracts = (__builtin_shufflevector(rise, rise, 0, 0, 0, 0, 0, 0, 0, 0) < 0) & formula->may_contract;
    i16x8 contracted = (swapped + __builtin_shufflevector(ends, ends, 6, 6, 6, 7, 2, 2, 2, 3)) >> 1;
    return (i16x8)SELECT(contracts, (u16x8)contracted, (u16x8)ends);
}

/* Clamps a partition's ends to bytes and puts them first: p0 p1 p2 p3 becomes new p0 p1 p2. */
static ALWAYS_INLINE void palette_push(struct palette *palette, i16x8 ends)
{
    u32x4 bytes = (u32x4)narrow(ends, ends);
    palette->ends[0] = __builtin_shufflevector(bytes, palette->ends[0], 0, 4, 5, 6);
    palette->ends[1] = __builtin_shufflevector(bytes, palette->ends[1], 3, 4, 5, 6);
}

static ALWAYS_INLINE void push_wide_endpoints(struct endpoints *endpoints, const struct astc_tables *tables,
                                              uint32_t mode, const uint8_t *values)
{
    i16x8 high, low, is_logarithmic = {0};
    if (is_hdr_mode(mode)) {
        u16x8 wide = astc_hdr_endpoints(mode, values);
        int16_t alpha = mode == ASTC_LINEAR_ALPHA_MODE ? 0 : 255;
        high = (i16x8)(wide >> 8);
        low = (i16x8)(wide & 0xFF);
        is_logarithmic = (i16x8){255, 255, 255, alpha, 255, 255, 255, alpha};
    } else {
        high = low = ldr_endpoints(&tables->formulas[mode], values);
    }
    palette_push(&endpoints->high, high);
    palette_push(&endpoints->low, low);
    palette_push(&endpoints->is_logarithmic, is_logarithmic);
}

/* Unless `is_hdr`, a partition with an HDR mode gets the error colour. */
static ALWAYS_INLINE struct endpoints decode_endpoints(const struct astc_tables *tables, uint32_t modes,
                                                       const uint8_t *values, uint32_t partition_count, bool is_hdr)
{
    struct endpoints endpoints = {0};
    for (uint32_t i = 0; i < partition_count; i++, modes >>= 4) {
        uint32_t mode = modes & 15;
        if (is_hdr)
            push_wide_endpoints(&endpoints, tables, mode, values);
        else
            palette_push(&endpoints.high, ldr_endpoints(&tables->formulas[mode], values));
        values += 2 * (mode / 4 + 1);
    }
    return endpoints;
}
