/* Works out the sRGB tables with the four basic operations alone, whose results are the same on every machine. */
#include "formats/convert/srgb.h"

#include <pthread.h>

#define HALF_ONE 0x3c00
#define HALF_INFINITY 0x7c00
#define HALF_MANTISSA_BITS 10

static struct srgb_tables tables;
static struct srgb_half_tables half_tables;

/* Newton's method falls towards the root from `above` until rounding stops it. */
static double fifth_root(double value, double above)
{
    for (;;) {
        double square = above * above, next = (4 * above + value / (square * square)) / 5;
        if (next >= above)
            return above;
        above = next;
    }
}

/* The EOTF of the Data Format Specification, for codes in falling order: each root starts from the one before. */
static double to_linear(double code, double *root)
{
    double encoded = code / 255;
    if (encoded <= 0.04045)
        return encoded / 12.92;
    double base = (encoded + 0.055) / 1.055;
    *root = fifth_root(base * base, *root);
    return base * base * *root;
}

static uint32_t bits_of_next_float(double value)
{
    float nearest = (float)value;
    uint32_t bits;
    memcpy(&bits, &nearest, sizeof(bits));
    return bits + (nearest < value);
}

static void set_word(struct byte_planes *table, uint32_t index, uint32_t word)
{
    for (size_t i = 0; i < ARRAY_SIZE(table->planes); i++)
        table->planes[i][index] = word >> 8 * i;
}

/* The code of a value before rounding, as straight lines between the codes give it. */
static double unrounded_code(double value)
{
    uint32_t code = MIN(srgb_encode(&tables, (float)value), 254u);
    return code + (value - tables.decode[code]) / (tables.decode[code + 1] - tables.decode[code]);
}

/* Each goes through both ends and the middle of its octave. Of the last octave only its start, 1, occurs. */
static void fill_parabolas(void)
{
    double low = SRGB_LEAST;
    for (uint32_t octave = (bits_of_next_float(SRGB_LEAST) >> 23) % 16; octave < 16; octave++, low *= 2) {
        double start = unrounded_code(low), middle = unrounded_code(1.5 * low), end = unrounded_code(2 * low);
        tables.parabolas[2][octave] = (float)((2 * start - 4 * middle + 2 * end) / (low * low));
        tables.parabolas[1][octave] = (float)((-7 * start + 12 * middle - 5 * end) / low);
        tables.parabolas[0][octave] = (float)(6 * start - 8 * middle + 3 * end);
    }
}

static void fill_tables(void)
{
    double root = 1;
    uint32_t bucket = bits_of_next_float(1) >> 16;
    for (uint32_t code = 255; code > 0; code--) {
        tables.decode[code] = (float)to_linear(code, &root);
        set_word(&tables.decode_planes, code, bits_of_next_float(tables.decode[code]));
        uint32_t least_bits = bits_of_next_float(to_linear(code - 0.5, &root));
        set_word(&tables.corrections, code - 1, (code << 24) - least_bits);
        for (; bucket >= least_bits >> 16; bucket--)
            tables.encode[bucket] = (code << 16) - (MAX(bucket << 16, least_bits) & 0xffff);
    }
    /* No code follows the last, so its entry only has to keep every float near it at 255. */
    set_word(&tables.corrections, 255, (255u << 24) - bits_of_next_float(tables.decode[254]));
    fill_parabolas();
}

const struct srgb_tables *srgb_tables(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_tables);
    return &tables;
}

/* Negative halves and NaNs keep their zeros, and so take no memory. */
static void fill_half_tables(void)
{
    const struct srgb_tables *floats = srgb_tables();
    float value = 0, step = 0x1p-24f;
    for (uint32_t half = 0; half < HALF_ONE; half++) {
        half_tables.encode[half] = srgb_encode(floats, value);
        half_tables.encode_alpha[half] = (uint8_t)(value * 255 + 0x1p23f - 0x1p23f);
        if (half % (1 << HALF_MANTISSA_BITS) == 0 && half >> HALF_MANTISSA_BITS > 1)
            step *= 2;
        value += step;
    }
    memset(half_tables.encode + HALF_ONE, 255, HALF_INFINITY - HALF_ONE + 1);
    memset(half_tables.encode_alpha + HALF_ONE, 255, HALF_INFINITY - HALF_ONE + 1);
}

const struct srgb_half_tables *srgb_half_tables(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_half_tables);
    return &half_tables;
}
