/* Adds up the time of each kernel's calls. Every instruction set gets the same calls, so their sums compare. */
#include "tests/kernels/timing.h"

#include "include/host_clock.h"
#include "src/cpu.h"
#include "tests/kernels/twins/twins.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REPEATS 16 /* after one call that warms the caches */

static struct kernel_times {
    const char *name;
    double total_ns[ISA_TWIN + 1];
    uint32_t call_count[ISA_TWIN + 1];
} kernels[256], *current;

static enum isa chosen;
static uint32_t calls_made;

bool timing_is_on(void)
{
    return getenv("TIME_KERNELS");
}

void timing_choose(enum isa isa)
{
    chosen = isa;
}

void timing_start(const char *name)
{
    calls_made = 0;
    current = timing_is_on() ? kernels : NULL;
    while (current && current->name && strcmp(current->name, name) != 0)
        current++;
    debug_assert(current != kernels + ARRAY_SIZE(kernels) - 1);
    if (current)
        current->name = name;
}

bool timing_next(void)
{
    static double start_ns;
    if (!current)
        return calls_made++ == 0;
    if (calls_made == 1)
        start_ns = (double)clock_now_ns();
    if (calls_made++ <= REPEATS)
        return true;
    current->total_ns[chosen] += (double)clock_now_ns() - start_ns;
    current->call_count[chosen] += REPEATS;
    return false;
}

void timing_print(void)
{
    for (const struct kernel_times *kernel = kernels; kernel->name; kernel++) {
        printf("%-36s", kernel->name);
        for (enum isa isa = 0; isa <= ISA_TWIN; isa++)
            if (kernel->call_count[isa])
                printf(" %s %7.1f ns ", isa == ISA_TWIN ? "twin" : isa_names[isa],
                       kernel->total_ns[isa] / kernel->call_count[isa]);
        putchar('\n');
    }
    memset(kernels, 0, sizeof(kernels));
}
