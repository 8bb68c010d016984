/* Makes a figure of repeated runs. */
#include "tools/bench/measurement.h"

#include "include/host_clock.h"

#include <stdlib.h>

#define MOST_RUNS 5000

static int compare_doubles(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

void measurement_repeat(struct measurement *measurement, double (*run)(void *context), void *context)
{
    static double values[MOST_RUNS];
    measurement->status = MEASURED_FAILED;
    /* The first run faults pages in, starts threads and compiles the peers' shaders. */
    if (run(context) < 0)
        return;

    size_t count = 0;
    double deadline_ms = clock_now_ms() + measurement->budget_ms;
    do {
        values[count] = run(context);
        if (values[count] < 0)
            return;
    } while (++count < MOST_RUNS && clock_now_ms() < deadline_ms);

    qsort(values, count, sizeof(values[0]), compare_doubles);
    measurement->figure = (struct figure){values[(count - 1) / 2], values[0]};
    measurement->status = MEASURED_DONE;
}
