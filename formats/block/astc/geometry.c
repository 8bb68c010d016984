/* Builds the ASTC tables that place a texel: in the weight grid, and in a partition. */
#include "formats/block/astc/tables.h"

static void build_strip(struct astc_strip *strip, const uint8_t *positions, uint32_t planes)
{
    strip->first_weight = positions[0] / 16 * planes;
    for (uint32_t slot = 0; slot < 2 * ASTC_STRIP_PX; slot++) {
        uint32_t position = positions[slot % ASTC_STRIP_PX], fraction = position % 16;
        uint32_t left = position / 16 * planes + slot / ASTC_STRIP_PX * (planes - 1) - strip->first_weight;
        strip->taps[2 * slot] = left;
        strip->taps[2 * slot + 1] = left + planes;
        strip->fraction[slot] = fraction;
        strip->factors[slot] = (16 - fraction) | fraction << 8;
    }
}

static void build_axis(struct astc_axis *axis, uint32_t side_px, uint32_t grid_side)
{
    uint8_t positions[ASTC_MAX_SIDE_PX] = {0};
    for (uint32_t i = 0; i < side_px; i++) {
        positions[i] = astc_grid_position(side_px, grid_side, i);
        axis->rows[i] = (struct astc_row){positions[i] / 16, positions[i] % 16 * 0x10001};
    }
    for (uint32_t planes = 1; planes <= 2; planes++)
        for (uint32_t i = 0; i * ASTC_STRIP_PX < side_px; i++)
            build_strip(&axis->strips[planes - 1][i], positions + astc_strip_start_px(i, side_px), planes);
}

static uint32_t hash_seed(uint32_t p)
{
    p ^= p >> 15;
    p -= p << 17;
    p += p << 7;
    p += p << 4;
    p ^= p >> 5;
    p += p << 16;
    p ^= p >> 7;
    p ^= p >> 3;
    p ^= p << 6;
    return p ^ p >> 17;
}

static struct astc_partitioning decode_partitioning(uint32_t count, uint32_t seed)
{
    uint32_t hash = hash_seed(seed + (count - 1) * 1024);
    uint32_t seed_shift = seed & 2 ? 4 : 5, count_shift = count == 3 ? 6 : 5;
    uint32_t x_shift = seed & 1 ? seed_shift : count_shift, y_shift = seed & 1 ? count_shift : seed_shift;
    uint32_t z_shift = seed & 16 ? x_shift : y_shift;
    uint64_t hash_twice = (uint64_t)hash << 32 | hash;

    struct astc_partitioning partitioning = {0};
    for (uint32_t i = 0; i < count; i++) {
        uint32_t x_seed = astc_field(hash, 8 * i, 4), y_seed = astc_field(hash, 8 * i + 4, 4);
        uint32_t z_seed = astc_field(hash_twice, 18 + 4 * (i ^ 2), 4);
        partitioning.origin |= (astc_field(hash, 14 - 4 * i, 6) << 2 | (count - 1 - i)) << 8 * i;
        partitioning.x_step |= x_seed * x_seed >> x_shift << 2 << 8 * i;
        partitioning.y_step |= y_seed * y_seed >> y_shift << 2 << 8 * i;
        partitioning.z_step |= z_seed * z_seed >> z_shift << 2 << 8 * i;
    }
    return partitioning;
}

void astc_build_geometry(struct astc_tables *tables)
{
    static const uint8_t sides_px[] = {4, 5, 6, 8, 10, 12};
    for (size_t i = 0; i < ARRAY_SIZE(sides_px); i++)
        for (uint32_t grid_side = 2; grid_side <= sides_px[i]; grid_side++)
            build_axis(&tables->axes[sides_px[i] - ASTC_MIN_SIDE_PX][grid_side], sides_px[i], grid_side);

    for (uint32_t count = 2; count <= ASTC_MAX_PARTITIONS; count++)
        for (uint32_t seed = 0; seed < ARRAY_SIZE(tables->partitionings[0]); seed++)
            tables->partitionings[count - 2][seed] = decode_partitioning(count, seed);
}
