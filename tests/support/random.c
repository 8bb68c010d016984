/* Seeded random numbers, by the SplitMix64 generator. */
#include "tests/support/random.h"

#include <string.h>

static uint64_t position;

void random_seed(uint64_t seed)
{
    position = seed;
}

uint64_t random_bits(void)
{
    uint64_t bits = position += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
}

uint32_t random_below(uint32_t limit)
{
    return random_bits() % limit;
}

uint32_t random_between(uint32_t low, uint32_t high)
{
    return low + random_below(high - low + 1);
}

double random_unit(void)
{
    return (double)(random_bits() >> 11) * 0x1p-53;
}

void random_fill(void *data, size_t size_B)
{
    for (size_t at_B = 0; at_B < size_B; at_B += sizeof(uint64_t)) {
        uint64_t bits = random_bits();
        memcpy((uint8_t *)data + at_B, &bits, MIN(sizeof(bits), size_B - at_B));
    }
}
