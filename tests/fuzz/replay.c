/* Runs a fuzz target without libFuzzer, on seeded inputs: noise, and the target's samples with a few bytes changed. */
#include "tests/fuzz/target.h"
#include "tests/support/random.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define MAX_INPUT_B 2048
#define MAX_CHANGES 4

static uint32_t run_count;
static char **samples;
static uint32_t sample_count;

static size_t make_input(uint8_t *input)
{
    if (!sample_count) {
        random_fill(input, MAX_INPUT_B);
        return random_below(MAX_INPUT_B);
    }
    FILE *file = fopen(samples[random_below(sample_count)], "rb");
    assert_non_null(file);
    size_t size_B = fread(input, 1, MAX_INPUT_B, file);
    fclose(file);
    for (uint32_t i = random_below(MAX_CHANGES + 1); i; i--)
        input[random_below(size_B)] = random_below(2) ? random_bits() : random_below(9);
    return random_below(8) ? size_B : random_below(size_B);
}

static void seeded_inputs_do_no_harm(void **state)
{
    for (uint32_t run = 0; run < run_count; run++) {
        uint8_t input[MAX_INPUT_B];
        random_seed(run);
        size_t size_B = make_input(input);
        /* Exactly as large, so that the sanitizer sees a read past the end. */
        uint8_t *exact = memcpy(malloc(size_B), input, size_B);
        assert_int_equal(LLVMFuzzerTestOneInput(exact, size_B), 0);
        free(exact);
    }
}

/* usage: PROGRAM RUNS [SAMPLE...] */
int main(int argc, char **argv)
{
    if (argc < 2)
        return EXIT_FAILURE;
    run_count = strtoul(argv[1], NULL, 10);
    samples = argv + 2;
    sample_count = argc - 2;
    const struct CMUnitTest tests[] = {cmocka_unit_test(seeded_inputs_do_no_harm)};
    return cmocka_run_group_tests_name(argv[0], tests, NULL, NULL);
}
