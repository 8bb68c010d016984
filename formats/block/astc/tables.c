/* Builds the ASTC tables from the rules of the Khronos Data Format Specification, once, when first needed. */
#include "formats/block/astc/tables.h"

#include <pthread.h>
#include <string.h>

enum digit { NO_DIGIT, TRIT, QUINT };

/* Each value of a group is followed by its share of the group's code. */
static const struct group {
    uint8_t size, code_bits;
    uint8_t share_start[6];
} groups[] = {
    [NO_DIGIT] = {1, 0, {0, 0}},
    [TRIT] = {5, 8, {0, 2, 4, 5, 7, 8}},
    [QUINT] = {3, 7, {0, 3, 5, 7}},
};

/* The specification's unquantisation parameters B and C. */
struct unquantisation {
    const char *b;
    uint8_t c;
};

static const struct range_shape {
    enum digit digit;
    uint8_t bits;
    struct unquantisation color, weight;
} ranges[ASTC_RANGES] = {
    {NO_DIGIT, 1},
    {TRIT, 0},
    {NO_DIGIT, 2},
    {QUINT, 0},
    {TRIT, 1, {"000000000", 204}, {"0000000", 50}},
    {NO_DIGIT, 3},
    {QUINT, 1, {"000000000", 113}, {"0000000", 28}},
    {TRIT, 2, {"b000b0bb0", 93}, {"b000b0b", 23}},
    {NO_DIGIT, 4},
    {QUINT, 2, {"b0000bb00", 54}, {"b0000b0", 13}},
    {TRIT, 3, {"cb000cbcb", 44}, {"cb000cb", 11}},
    {NO_DIGIT, 5},
    {QUINT, 3, {"cb0000cbc", 26}},
    {TRIT, 4, {"dcb000dcb", 22}},
    {NO_DIGIT, 6},
    {QUINT, 4, {"dcb0000dc", 13}},
    {TRIT, 5, {"edcb000ed", 11}},
    {NO_DIGIT, 7},
    {QUINT, 5, {"edcb0000e", 6}},
    {TRIT, 6, {"fedcb000f", 5}},
    {NO_DIGIT, 8},
};

#define FIRST_COLOR_RANGE 4 /* 0..5 */

/* Where the colour values start, in a block with one partition and in one with several. */
static const uint8_t color_starts[2] = {17, 29};

static struct astc_tables tables;

/* The bits that `count` values take, which is also where the next one starts. */
static uint32_t sequence_bits(const struct range_shape *range, uint32_t count)
{
    const struct group *group = &groups[range->digit];
    return count * range->bits + divide_up(count * group->code_bits, group->size);
}

static uint16_t decode_trits(uint32_t t)
{
    uint32_t c = astc_field(t, 0, 5), t4 = t >> 7, t3 = astc_field(t, 5, 2);
    if (astc_field(t, 2, 3) == 7) {
        c = t >> 5 << 2 | (t & 3);
        t4 = t3 = 2;
    } else if (t3 == 3) {
        t3 = t4;
        t4 = 2;
    }

    uint32_t t2 = c >> 4, t1 = astc_field(c, 2, 2), t0 = c & 3;
    if (t0 == 3) {
        t0 = MIN(t1, 2);
        t1 = t2;
        t2 = 2;
    } else if (t1 == 3) {
        t2 = t1 = 2;
    }
    return t0 | t1 << 3 | t2 << 6 | t3 << 9 | t4 << 12;
}

static uint16_t decode_quints(uint32_t q)
{
    uint32_t c = astc_field(q, 0, 5), q2 = astc_field(q, 5, 2);
    if (astc_field(q, 1, 2) == 3) {
        if (q2 == 0)
            return 4 | 4 << 3 | (q & 1 ? 4 : c >> 3) << 6;
        c = (c & 0x19) | (q2 ^ 3) << 1;
        q2 = 4;
    }
    return ((c & 7) == 5 ? c >> 3 | 4 << 3 : c) | q2 << 6;
}

static void aim_picker(struct astc_picker *picker, uint32_t slot, uint32_t bit)
{
    picker->bytes[slot % 2][slot & ~1U] = bit / 8 % 16;
    picker->bytes[slot % 2][slot | 1] = (bit / 8 + 1) % 16;
    picker->factors[slot % 2][slot / 2] = 256 >> bit % 8;
}

/* The packing of NO_DIGIT stays all zeros, which makes every digit zero. */
static void build_packing(enum digit digit, uint16_t (*decode)(uint32_t code))
{
    struct astc_packing *packing = &tables.packings[digit];
    const struct group *group = &groups[digit];

    /* Trits and quints both have just 16 different shares. */
    for (uint32_t member = 0, base = 0; member < group->size; member++) {
        uint32_t start = group->share_start[member], shares = 1U << (group->share_start[member + 1] - start);
        for (uint32_t slot = member; slot < 16; slot += group->size) {
            packing->share_mask[slot] = shares - 1;
            packing->share_base[slot] = base;
            aim_picker(&packing->slot, slot, slot / group->size * 16 + member * 3);
        }
        for (uint32_t share = 0; share < shares; share++)
            packing->placed_shares[base++] = share << start;
    }
    /* Shares are joined by OR, so a short group may name a member twice. */
    for (uint32_t member = 0; member < ARRAY_SIZE(packing->members); member++)
        for (uint32_t i = 0; i < ASTC_RUN_GROUPS; i++)
            packing->members[member][i] = MIN(i * group->size + member % group->size, 15);
    for (uint32_t code = 0; code < 1U << group->code_bits; code++)
        packing->digits[code] = decode(code);
}

static void build_runs(struct astc_picker *runs, uint32_t run_count, const struct range_shape *range,
                       uint32_t start_bit)
{
    for (uint32_t run = 0; run < run_count; run++)
        for (uint32_t slot = 0; slot < 16; slot++)
            aim_picker(&runs[run], slot, start_bit + sequence_bits(range, run * ASTC_RUN + slot));
}

/* The factor that repeats a value of `bits` bits down from bit 15. */
static uint16_t replication_factor(uint32_t bits)
{
    return 0x10000 / ((1U << bits) - 1) - (bits == 1);
}

/* B repeats the bits above `a`, so 64 × B is their product with this factor, but for a fraction that is dropped. */
static uint16_t pattern_factor(const char *b, uint32_t bits)
{
    uint32_t factor = 0;
    for (; *b; b++)
        factor = factor << 1 | (*b == (char)('a' + bits - 1));
    return factor << 6 >> (bits - 1);
}

static uint8_t unquantise_weight(const struct range_shape *range, uint32_t value)
{
    uint32_t digit = value >> range->bits, bits = astc_field(value, 0, range->bits), weight;
    if (range->bits == 0)
        return digit * (range->digit == TRIT ? 32 : 16);

    if (range->digit == NO_DIGIT) {
        weight = bits * replication_factor(range->bits) >> 10;
    } else {
        uint32_t b = (bits & ~1U) * pattern_factor(range->weight.b, range->bits) >> 6;
        weight = (digit * range->weight.c + b) >> 2 ^ (bits & 1 ? 63 : 0);
    }
    return weight + (weight > 32);
}

static void build_range(uint32_t index)
{
    const struct range_shape *range = &ranges[index];
    struct astc_range *built = &tables.ranges[index];
    built->packing = &tables.packings[range->digit];
    built->bits = range->bits;
    built->bits_mask += (uint8_t)((1U << range->bits) - 1);

    if (index < ASTC_WEIGHT_RANGES) {
        build_runs(built->weight_runs, ARRAY_SIZE(built->weight_runs), range, 0);
        for (uint32_t value = 0; value < 32; value++)
            built->weights[value / 16][value % 16] = unquantise_weight(range, value);
    }
    if (index < FIRST_COLOR_RANGE)
        return;

    for (uint32_t i = 0; i < ARRAY_SIZE(built->color_runs); i++)
        build_runs(built->color_runs[i], ARRAY_SIZE(built->color_runs[i]), range, color_starts[i]);
    if (range->digit == NO_DIGIT) {
        built->bits_factor += replication_factor(range->bits);
    } else {
        built->digit_factor += (uint16_t)(range->color.c << 6);
        built->bits_factor += pattern_factor(range->color.b, range->bits);
        built->flip_bit += 1;
    }
}

static void build_color_ranges(void)
{
    memset(tables.color_ranges, ASTC_NO_RANGE, sizeof tables.color_ranges);
    for (uint32_t pairs = 1; pairs <= ASTC_MAX_COLOR_VALUES / 2; pairs++)
        for (uint32_t range = FIRST_COLOR_RANGE; range < ASTC_RANGES; range++) {
            uint32_t bits = sequence_bits(&ranges[range], 2 * pairs);
            if (bits < sizeof tables.color_ranges[pairs])
                memset(&tables.color_ranges[pairs][bits], (int)range, sizeof tables.color_ranges[pairs] - bits);
        }
}

static const struct astc_mode illegal_mode = {.grid_width = UINT8_MAX};

static uint32_t mode_range(uint32_t mode)
{
    return astc_field(mode, mode & 3 ? 0 : 2, 2) << 1 | astc_field(mode, 4, 1);
}

/* `flags` holds the bit of high precision, and above it that of two planes. */
static struct astc_mode mode_of_grid(uint32_t mode, uint32_t flags, uint8_t width, uint8_t height, uint8_t depth)
{
    if (mode_range(mode) < 2)
        return illegal_mode;
    uint32_t range = mode_range(mode) - 2 + 6 * (flags & 1), is_dual_plane = flags >> 1;
    uint32_t count = width * height * depth << is_dual_plane, bits = sequence_bits(&ranges[range], count);
    if (count > ASTC_MAX_WEIGHTS || bits < 24 || bits > 96)
        return illegal_mode;
    return (struct astc_mode){width, height, depth, count, bits, range, is_dual_plane, 128 - bits - 2 * is_dual_plane};
}

static struct astc_mode decode_flat_mode(uint32_t mode)
{
    uint8_t a = astc_field(mode, 5, 2), b = astc_field(mode, 7, 2), c = astc_field(mode, 9, 2);
    uint32_t row = mode & 3 ? astc_field(mode, 2, 2) : 5U + b;
    row += (row == 3 && b >= 2) || (row == 8 && a == 1);
    if (row == 8 && a >= 2)
        return illegal_mode;
    const uint8_t grids[][2] = {{b + 4, a + 2}, {b + 8, a + 2}, {a + 2, b + 8}, {a + 2, b + 6}, {b, a + 2},
                                {12, a + 2},    {a + 2, 12},    {a + 6, c + 6}, {6, 10},        {10, 6}};
    /* One row spends the flags on its height. */
    return mode_of_grid(mode, row == 7 ? 0 : c, grids[row][0], grids[row][1], 1);
}

static struct astc_mode decode_volume_mode(uint32_t mode)
{
    uint8_t a = astc_field(mode, 5, 2), b = astc_field(mode, 7, 2), c = astc_field(mode, 9, 2);
    if (mode & 3)
        return mode_of_grid(mode, c, a + 2, b + 2, astc_field(mode, 2, 2) + 2);
    uint32_t row = b < 3 ? b : 3U + a;
    const uint8_t grids[][3] = {{6, c + 2, a + 2}, {a + 2, 6, c + 2}, {a + 2, c + 2, 6},
                                {6, 2, 2},         {2, 6, 2},         {2, 2, 6}};
    if (row == ARRAY_SIZE(grids))
        return illegal_mode;
    return mode_of_grid(mode, row < 3 ? 0 : c, grids[row][0], grids[row][1], grids[row][2]);
}

/* `field` ends where the colour values start: its top four bits are the one mode, unless partitions have their own. */
static struct astc_layout decode_layout(uint32_t partition_count, uint32_t field)
{
    struct astc_layout layout = {.config_bits = color_starts[partition_count > 1]};
    bool has_own_modes = partition_count > 1 && (field & 3);
    if (has_own_modes) {
        layout.extra_bits = 3 * partition_count - 4;
        layout.extra_shift = 4 - partition_count;
        layout.config_bits += layout.extra_bits;
    }
    for (uint32_t i = 0; i < partition_count; i++) {
        uint32_t mode = field >> 2;
        if (has_own_modes)
            mode = ((field & 3) - 1 + astc_field(field, 2 + i, 1)) << 2 |
                   astc_field(field, 2 + partition_count + 2 * i, 2);
        layout.endpoint_modes |= mode << 4 * i;
        layout.color_count += 2 * (mode / 4 + 1);
    }
    return layout;
}

enum method { ERROR_COLOR, DIRECT, OFFSET, SHORT_OFFSET, SCALE };
#define OPAQUE 0xFF

/* The LDR endpoint modes, with the first of the values that each channel is made from. */
static const struct endpoint_mode {
    enum method method;
    uint8_t values[4];
    bool may_contract;
} endpoint_modes[16] = {
    [0] = {DIRECT, {0, 0, 0, OPAQUE}},
    [1] = {SHORT_OFFSET, {0, 0, 0, OPAQUE}},
    [4] = {DIRECT, {0, 0, 0, 2}},
    [5] = {OFFSET, {0, 0, 0, 2}},
    [6] = {SCALE, {0, 1, 2, OPAQUE}},
    [8] = {DIRECT, {0, 2, 4, OPAQUE}, true},
    [9] = {OFFSET, {0, 2, 4, OPAQUE}, true},
    [10] = {SCALE, {0, 1, 2, 4}},
    [12] = {DIRECT, {0, 2, 4, 6}, true},
    [13] = {OFFSET, {0, 2, 4, 6}, true},
};

static void build_formula_slot(struct astc_endpoint_formula *formula, const struct endpoint_mode *mode, uint32_t slot)
{
    uint32_t channel = slot % 4, end = slot / 4, a = mode->values[channel], b = a + 1;
    formula->may_contract[slot] = mode->may_contract ? -1 : 0;

    if (mode->method == ERROR_COLOR || a == OPAQUE) {
        formula->constant[slot] = channel == 1 ? 0 : 255;
        return;
    }
    if (mode->method == OFFSET) {
        formula->scale[slot] = 128;
        formula->add_mask[slot] = 0x80;
        formula->offset_factor[slot] = end ? 512 : 0;
    } else if (mode->method == SHORT_OFFSET) {
        formula->scale[slot] = 64;
        formula->add_mask[slot] = end ? 0xFF : 0xC0;
    } else if (mode->method == SCALE && channel < 3) {
        b = 3;
        formula->scale[slot] = end ? 256 : 0;
        formula->scale_mask[slot] = end ? 0 : 0xFF;
    } else {
        a += end;
        formula->scale[slot] = 256;
    }
    formula->a[2 * slot] = a;
    formula->b[2 * slot] = b;
    formula->a[2 * slot + 1] = formula->b[2 * slot + 1] = NOTHING;
}

static void build_tables(void)
{
    build_packing(TRIT, decode_trits);
    build_packing(QUINT, decode_quints);
    for (uint32_t range = 0; range < ASTC_RANGES; range++)
        build_range(range);
    build_color_ranges();
    for (uint32_t mode = 0; mode < ARRAY_SIZE(tables.modes[0]); mode++) {
        tables.modes[0][mode] = decode_flat_mode(mode);
        tables.modes[1][mode] = decode_volume_mode(mode);
    }
    for (uint32_t mode = 0; mode < ARRAY_SIZE(tables.formulas); mode++)
        for (uint32_t slot = 0; slot < 8; slot++)
            build_formula_slot(&tables.formulas[mode], &endpoint_modes[mode], slot);
    for (uint32_t count = 1; count <= ASTC_MAX_PARTITIONS; count++)
        for (uint32_t field = 0; field < ARRAY_SIZE(tables.layouts[0]); field++)
            tables.layouts[count - 1][field] = decode_layout(count, field);
    for (uint32_t pairs = 1; pairs < ARRAY_SIZE(tables.pairs_to_nibbles); pairs++)
        tables.pairs_to_nibbles[pairs] = tables.pairs_to_nibbles[pairs >> 2] << 4 | (pairs & 3);
    astc_build_geometry(&tables);
}

const struct astc_tables *astc_tables_get(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, build_tables);
    return &tables;
}
