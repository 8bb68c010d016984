/* Collects bytes from the places that a table gives. */
#include "src/copy/kernels.h"

#include "include/vector/vector.h"

static ALWAYS_INLINE void gather_sized(const uint8_t *base, const uint64_t *offsets_B, size_t count_el,
                                       size_t element_B, uint8_t *row)
{
    _Pragma("GCC unroll 4") for (size_t i = 0; i < count_el; i++)
        memcpy(row + i * element_B, base + offsets_B[i], element_B);
}

static void gather(const uint8_t *base, const uint64_t *offsets_B, uint32_t count_el, uint32_t element_B, uint8_t *row)
{
    static const uint8_t sizes_B[] = {4, 1, 2, 8, 16, 3, 6, 12, 24, 32};
    UNROLLED_FOR(i, ARRAY_SIZE(sizes_B))
        if (element_B == sizes_B[i])
            gather_sized(base, offsets_B, count_el, sizes_B[i], row);
}

/* Builds the lane in a register: narrow stores, and a wide load after them, would stall. */
static ALWAYS_INLINE u8x16 pick_lane(const uint8_t *src, const uint32_t *picks_B, size_t piece_B)
{
    if (piece_B == LANE_B)
        return load_16(src + picks_B[0]);
    u64x2 halves = {0};
    UNROLLED_FOR(i, LANE_B / piece_B) {
        uint64_t piece = 0;
        memcpy(&piece, src + picks_B[i], piece_B);
        halves[i * piece_B / 8] |= piece << i * piece_B % 8 * 8;
    }
    return (u8x16)halves;
}

static ALWAYS_INLINE void permute_sized(struct permutation table, uint8_t *dst, const uint8_t *src, bool stream,
                                        size_t piece_B)
{
    const size_t lane_pieces = LANE_B / piece_B;
    for (uint32_t span = 0; span < table.span_count; span++) {
        uint8_t *to = dst + span * table.span_pitch_B;
        bool streams = stream && (uintptr_t)to % CACHE_LINE_B == 0;
        for (const uint8_t *end = to + table.span_B; to < end;) {
            __builtin_prefetch((const void *)((uintptr_t)src + *table.ahead_B++));
            UNROLLED
            for (size_t i = 0; i < LINE_VECTORS; i++, to += VECTOR_B, table.picks_B += LANES * lane_pieces) {
                u8v picked = JOIN_LANES(lane, pick_lane(src, table.picks_B + lane * lane_pieces, piece_B));
                if (streams)
                    store_streaming(to, picked);
                else
                    store(to, picked);
            }
        }
    }
}

static void permute(const struct permutation *permutation, uint8_t *dst, const uint8_t *src, bool stream)
{
    UNROLLED
    for (size_t piece_B = 1; piece_B <= LANE_B; piece_B *= 2)
        if (permutation->piece_B == piece_B)
            permute_sized(*permutation, dst, src, stream, piece_B);
}

const struct gather_kernels ISA_SYMBOL(gather_kernels) = {permute, gather};
