/* Reads choices from the input. */
#include "tests/fuzz/commands/input.h"

#include <string.h>

/* A command has some twenty values, and about half of all commands should be valid. */
#define SPOIL_ODDS 48

static const uint8_t *next;
static size_t left_B;

void input_start(const uint8_t *data, size_t size_B)
{
    next = data;
    left_B = size_B;
}

bool input_remains(void)
{
    return left_B;
}

void input_fill(void *data, size_t size_B)
{
    size_t taken_B = MIN(size_B, left_B);
    memset(data, 0, size_B);
    if (taken_B) {
        memcpy(data, next, taken_B);
        next += taken_B;
        left_B -= taken_B;
    }
}

uint32_t up_to(uint32_t most)
{
    uint64_t value = 0;
    for (uint32_t rest = most; rest && left_B; rest >>= 8, left_B--)
        value = value << 8 | *next++;
    return (uint32_t)(value % (most + UINT64_C(1)));
}

bool one_in(uint32_t count)
{
    return up_to(count - 1) == count - 1;
}

uint64_t spoil(uint64_t value)
{
    if (!one_in(SPOIL_ODDS))
        return value;
    const uint64_t starts[] = {value, value, value * 2, -value, 0, 0, INT32_MAX, UINT32_MAX, INT64_MAX};
    uint64_t start = up_to(3) ? ANY_OF(starts) : UINT64_C(1) << up_to(63);
    return start + up_to(8) - 4;
}
