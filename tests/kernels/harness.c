/* Runs trials for each instruction set on memory between guard pages, and compares what they leave. */
#include "tests/kernels/harness.h"

#include "src/cpu.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define MAX_BLOCKS 32

struct block {
    uint8_t *mapping, *data;
    size_t mapping_B, size_B;
};

static struct guarded_blocks {
    struct block items[MAX_BLOCKS];
    size_t count;
} taken;

static char description[256];

void trial_describe(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(description, sizeof(description), format, arguments);
    va_end(arguments);
}

void *guarded_noise(size_t size_B, size_t alignment_B)
{
    assert_true(taken.count < MAX_BLOCKS && size_B % alignment_B == 0);
    size_t page_B = sysconf(_SC_PAGESIZE), open_B = align_up(size_B, page_B);
    uint8_t *mapping = mmap(NULL, open_B + 2 * page_B, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_true(mapping != MAP_FAILED);
    assert_int_equal(mprotect(mapping + page_B, open_B, PROT_READ | PROT_WRITE), 0);

    uint8_t *data = mapping + page_B + (random_below(4) ? open_B - size_B : 0);
    random_fill(data, size_B);
    taken.items[taken.count++] = (struct block){mapping, data, open_B + 2 * page_B, size_B};
    return data;
}

static void release(struct guarded_blocks *blocks)
{
    for (size_t i = 0; i < blocks->count; i++)
        munmap(blocks->items[i].mapping, blocks->items[i].mapping_B);
    blocks->count = 0;
}

void guarded_release(void)
{
    release(&taken);
}

static struct guarded_blocks run_trial(trial *run, enum isa isa, uint32_t round)
{
    guarded_release();
    random_seed(round);
    description[0] = '\0';
    timing_choose(isa);
    run(isa, round);
    struct guarded_blocks result = taken;
    taken.count = 0;
    return result;
}

static void compare(const struct guarded_blocks *plain, const struct guarded_blocks *vector, enum isa isa,
                    uint32_t round)
{
    assert_int_equal(plain->count, vector->count);
    for (size_t i = 0; i < plain->count; i++) {
        const struct block *wanted = &plain->items[i], *got = &vector->items[i];
        assert_int_equal(wanted->size_B, got->size_B);
        if (memcmp(wanted->data, got->data, got->size_B) == 0)
            continue;
        size_t at_B = 0;
        while (wanted->data[at_B] == got->data[at_B])
            at_B++;
        fail_msg("round %u (%s): byte %zu of block %zu is 0x%02x with %s, and 0x%02x in plain C", round, description,
                 at_B, i, got->data[at_B], isa_names[isa], wanted->data[at_B]);
    }
}

static void hold_against(enum isa judge, trial *run, uint32_t round_count)
{
    for (uint32_t round = 0; round < round_count; round++) {
        struct guarded_blocks plain = run_trial(run, judge, round);
        for (enum isa isa = 0; isa < ISA_COUNT; isa++) {
            if (isa == judge || !cpu_has(isa))
                continue;
            struct guarded_blocks vector = run_trial(run, isa, round);
            compare(&plain, &vector, isa, round);
            release(&vector);
        }
        release(&plain);
    }
    timing_print();
}

void hold_against_twin(trial *run, uint32_t round_count)
{
    hold_against(ISA_TWIN, run, round_count);
}

void hold_against_scalar(trial *run, uint32_t round_count)
{
    hold_against(ISA_SCALAR, run, round_count);
}

bool random_streaming(void)
{
    return random_below(2) && !timing_is_on();
}

void random_floats(float *values, size_t count)
{
    static const float special[] = {0.0f, -0.0f, 1, -1, 0.5f, INFINITY, -INFINITY, NAN, 65504, 65520, 0x1p-25f, 1e-40f};
    for (size_t i = 0; i < count; i++) {
        uint32_t kind = random_below(16);
        if (kind == 0)
            values[i] = RANDOM_ITEM(special);
        else if (kind == 1)
            random_fill(&values[i], sizeof(float));
        else
            values[i] = (float)(random_unit() * 1.5 - 0.25);
        if (kind == 2 || kind == 3)
            values[i] = ldexpf(values[i], (int)random_below(48) - 28);
    }
}

void make_nans_alike(float *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (isnan(values[i]))
            values[i] = NAN;
}
