/* Works out the sRGB tables with the four basic operations alone, whose results are the same on every machine. */
#include "formats/convert/srgb.h"

#include <pthread.h>
#include <string.h>

static struct srgb_tables tables;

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

static void fill_tables(void)
{
    double root = 1;
    uint32_t bucket = SRGB_LAST_BUCKET;
    for (uint32_t code = 255; code > 0; code--) {
        tables.decode[code] = (float)to_linear(code, &root);
        uint32_t least_bits = bits_of_next_float(to_linear(code - 0.5, &root));
        for (; bucket >= least_bits >> 16; bucket--)
            tables.encode[bucket - SRGB_FIRST_BUCKET] = (code << 16) - MAX(bucket << 16, least_bits);
    }
    for (; bucket >= SRGB_FIRST_BUCKET; bucket--)
        tables.encode[bucket - SRGB_FIRST_BUCKET] = -(bucket << 16);
}

const struct srgb_tables *srgb_tables(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_tables);
    return &tables;
}
