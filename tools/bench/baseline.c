/* The same work without Vulkan, on huge pages: memcpy and memset on two threads, or libyuv on one. */
#include "include/host_clock.h"
#include "tools/bench/measurement.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#ifdef HAVE_LIBYUV
#include <libyuv/convert_from_argb.h>
#include <libyuv/scale_argb.h>
#endif

#define HUGE_PAGE_B (2u << 20)

struct baseline_run {
    const struct job *job;
    uint8_t *src, *dst;
    size_t half_B;
    pthread_barrier_t barrier;
};

static uint8_t *allocate_huge(size_t size_B)
{
    size_B = align_up(size_B, HUGE_PAGE_B);
    uint8_t *bytes = aligned_alloc(HUGE_PAGE_B, size_B);
    if (bytes)
        madvise(bytes, size_B, MADV_HUGEPAGE);
    return bytes;
}

static void run_half(struct baseline_run *run, size_t offset_B)
{
    pthread_barrier_wait(&run->barrier);
    if (run->job->baseline == BASELINE_MEMCPY)
        memcpy(run->dst + offset_B, run->src + offset_B, run->half_B);
    else
        memset(run->dst + offset_B, 0x5a, run->half_B);
    pthread_barrier_wait(&run->barrier);
}

/* Ends with the measurement's process. */
static void *run_second_halves(void *context)
{
    for (struct baseline_run *run = context;;)
        run_half(run, run->half_B);
    return NULL;
}

static double time_halves(void *context)
{
    double start_ms = clock_now_ms();
    run_half(context, 0);
    return clock_now_ms() - start_ms;
}

#ifdef HAVE_LIBYUV
static void scale(const uint8_t *src, struct bench_picture from, uint8_t *dst, struct bench_picture to,
                  enum FilterMode filter)
{
    ARGBScale(src, from.width_px * 4, from.width_px, from.height_px, dst, to.width_px * 4, to.width_px, to.height_px,
              filter);
}

static void scale_mip_chain(const uint8_t *src, uint8_t *dst, struct bench_picture top)
{
    for (uint32_t level = 1; level < picture_level_count(&top); level++) {
        struct bench_picture to = picture_level(top, level);
        scale(src, picture_level(top, level - 1), dst, to, kFilterBox);
        src = dst;
        dst += picture_size_B(&to);
    }
}

static double time_libyuv(void *context)
{
    const struct baseline_run *run = context;
    struct bench_picture from = run->job->src, to = run->job->dst;
    double start_ms = clock_now_ms();
    if (run->job->kind == JOB_MIP_CHAIN)
        scale_mip_chain(run->src, run->dst, from);
    else if (from.format != to.format)
        ARGBToABGR(run->src, from.width_px * 4, run->dst, to.width_px * 4, to.width_px, to.height_px);
    else
        scale(run->src, from, run->dst, to, run->job->filter == VK_FILTER_LINEAR ? kFilterBilinear : kFilterNone);
    return clock_now_ms() - start_ms;
}
#endif

void measure_baseline(struct measurement *measurement)
{
    static struct baseline_run run;
    const struct job *job = measurement->job;
    struct bench_picture moved = job->dst;
    if (job->kind == JOB_COPY_UNALIGNED)
        moved = (struct bench_picture){moved.format, moved.width_px - UNALIGNED_MARGIN_PX,
                                       moved.height_px - UNALIGNED_MARGIN_PX};
    run = (struct baseline_run){job, allocate_huge(picture_size_B(&job->src)), allocate_huge(picture_size_B(&job->dst)),
                                align_up(picture_size_B(&moved) / 2, CACHE_LINE_B)};

    pthread_t thread;
    if (!run.src || !run.dst || pthread_barrier_init(&run.barrier, NULL, 2) != 0 ||
        pthread_create(&thread, NULL, run_second_halves, &run) != 0) {
        error_set(&measurement->error, "no memory or no thread");
        return;
    }
    memcpy(run.src, measurement->input, picture_size_B(&job->src));

    measurement->status = MEASURED_ABSENT;
    if (job->baseline != BASELINE_LIBYUV)
        measurement_repeat(measurement, time_halves, &run);
#ifdef HAVE_LIBYUV
    else
        measurement_repeat(measurement, time_libyuv, &run);
#endif
}
