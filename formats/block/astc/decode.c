/*
 * Decodes a row of ASTC blocks in batches. Neighbours rarely have the same settings, so each step takes a list of the
 * blocks that need it: its branches are then predictable, and the blocks' long chains of operations overlap.
 */
#define ONE_LANE

#include "formats/block/astc/decode.h"
#include "formats/block/astc/sequence.h"
#include "formats/block/astc/volume.h"

#define BATCH 64

/* How a block is painted. The values between these two are its count of LDR partitions. */
enum kind { KIND_CONSTANT, KIND_HDR = ASTC_MAX_PARTITIONS + 1, KIND_COUNT };

struct list {
    uint32_t count;
    uint8_t blocks[BATCH];
};

struct astc_batch {
    const struct astc_tables *tables;
    const uint8_t *blocks;
    struct list with_sequences, by_kind[KIND_COUNT];
    struct unpacked_block unpacked[BATCH];
};

static void read_headers(struct astc_batch *batch, const struct format *format, uint32_t count)
{
    const struct astc_tables *tables = batch->tables;
    const bool allows_hdr = format->numeric == NUMERIC_SFLOAT;
    uint32_t listed = 0;
    for (int kind = 0; kind < KIND_COUNT; kind++)
        batch->by_kind[kind].count = 0;

    for (uint32_t i = 0; i < count; i++) {
        struct astc_header *header = &batch->unpacked[i].header;
        enum kind kind = KIND_CONSTANT;
        if (read_header(tables, format, batch->blocks + i * ASTC_BLOCK_B, header)) {
            batch->with_sequences.blocks[listed++] = i;
            kind = allows_hdr && has_hdr_partition(header) ? KIND_HDR : header->partition_count;
        }
        struct list *list = &batch->by_kind[kind];
        list->blocks[list->count++] = i;
    }
    batch->with_sequences.count = listed;
}

/* Unpacks the first run of every block, then the second of those that have one, and so on. */
static ALWAYS_INLINE void unpack_sequences(struct astc_batch *batch, bool are_weights)
{
    const struct astc_range *ranges = batch->tables->ranges;
    const uint8_t *blocks = batch->blocks;
    struct list list = batch->with_sequences;

    for (uint32_t run = 0; list.count > 0; run++) {
        uint32_t unfinished = 0;
        for (uint32_t i = 0; i < list.count; i++) {
            size_t index = list.blocks[i];
            struct unpacked_block *block = &batch->unpacked[index];
            const struct astc_header *header = &block->header;
            u8x16 bits = load(blocks + index * ASTC_BLOCK_B);
            int8_t left = (are_weights ? header->mode.weight_count : header->color_count) - run * ASTC_RUN;

            u8x16 values =
                are_weights ? unpack_weights(&ranges[header->mode.weight_range], run, bits, left)
                            : unpack_colors(&ranges[header->color_range], header->partition_count > 1, run, bits, left);
            memcpy((are_weights ? block->weights : block->colors) + run * ASTC_RUN, &values, sizeof values);
            list.blocks[unfinished] = index;
            unfinished += left > (int)sizeof values;
        }
        list.count = unfinished;
    }
}

static void unpack_batch(struct astc_batch *batch)
{
    unpack_sequences(batch, false);
    unpack_sequences(batch, true);
}

static ALWAYS_INLINE void paint_list(const struct astc_batch *batch, enum kind kind, struct paint_target first,
                                     enum output output)
{
    const struct astc_tables *tables = batch->tables;
    const struct list *list = &batch->by_kind[kind];
    for (uint32_t i = 0; i < list->count; i++) {
        size_t index = list->blocks[i];
        struct paint_target target = first;
        target.texels += index * first.width_px * texel_B(output);
        if (kind == KIND_CONSTANT)
            paint_constant(batch->blocks + index * ASTC_BLOCK_B, false, &target, output);
        else
            paint(tables, &batch->unpacked[index], &target, kind > 1, output);
    }
}

static ALWAYS_INLINE void paint_ldr(const struct astc_batch *batch, struct paint_target first, enum output output)
{
    paint_list(batch, 1, first, output);
    for (enum kind kind = 2; kind <= ASTC_MAX_PARTITIONS; kind++)
        paint_list(batch, kind, first, output);
}

static void paint_batch(const struct astc_batch *batch, enum numeric numeric, struct paint_target first)
{
    if (numeric == NUMERIC_SRGB) {
        paint_list(batch, KIND_CONSTANT, first, OUTPUT_SRGB);
        paint_ldr(batch, first, OUTPUT_SRGB);
    } else {
        paint_list(batch, KIND_CONSTANT, first, numeric == NUMERIC_SFLOAT ? OUTPUT_HDR : OUTPUT_LDR);
        paint_ldr(batch, first, OUTPUT_LDR);
        paint_list(batch, KIND_HDR, first, OUTPUT_HDR);
    }
}

/* These blocks may be narrower than a strip, so each is painted aside first. */
static void paint_volumes(const struct astc_batch *batch, const struct format *format, uint32_t z_px,
                          struct paint_target first)
{
    enum output output = format->numeric == NUMERIC_SRGB     ? OUTPUT_SRGB
                         : format->numeric == NUMERIC_SFLOAT ? OUTPUT_HDR
                                                             : OUTPUT_LDR;
    uint8_t rows[VOLUME_MAX_SIDE_PX][VOLUME_ROW_PX * sizeof(uint64_t)];
    struct paint_target aside = {rows[0], sizeof(rows[0]), VOLUME_ROW_PX, first.height_px};
    size_t row_B = first.width_px * texel_B(output);
    for (enum kind kind = 0; kind < KIND_COUNT; kind++) {
        for (uint32_t i = 0; i < batch->by_kind[kind].count; i++) {
            size_t index = batch->by_kind[kind].blocks[i];
            if (kind == KIND_CONSTANT)
                paint_constant(batch->blocks + index * ASTC_BLOCK_B, true, &aside, output);
            else
                paint_slice(batch->tables, format, &batch->unpacked[index], z_px, &aside, output);
            for (uint32_t y = 0; y < first.height_px; y++)
                memcpy(first.texels + y * first.row_pitch_B + index * row_B, rows[y], row_B);
        }
    }
}

void ISA_SYMBOL(decode_astc)(const struct format *format, const uint8_t *blocks, uint32_t count, uint32_t z_px,
                             uint8_t *texels, size_t row_pitch_B)
{
    const size_t block_row_B =
        format->block_width_px * texel_B(format->numeric == NUMERIC_SRGB ? OUTPUT_SRGB : OUTPUT_LDR);
    struct astc_batch batch;
    batch.tables = astc_tables_get();
    /* Vectors reach past the values that a block has. What they find there has no effect, but is to be defined. */
    memset(batch.unpacked, 0, MIN(count, BATCH) * sizeof batch.unpacked[0]);

    for (size_t done = 0; done < count; done += BATCH) {
        batch.blocks = blocks + done * ASTC_BLOCK_B;
        read_headers(&batch, format, MIN(count - done, BATCH));
        unpack_batch(&batch);
        struct paint_target first = {texels + done * block_row_B, row_pitch_B, format->block_width_px,
                                     format->block_height_px};
        if (format->block_depth_px > 1)
            paint_volumes(&batch, format, z_px, first);
        else
            paint_batch(&batch, format->numeric, first);
    }
}
