/* A row of the benchmark: a piece of work, and the targets that Ferry has for it. */
#pragma once

#include "formats/format.h"

enum job_kind {
    JOB_COPY_BUFFER,
    JOB_UPLOAD,
    JOB_UPLOAD_ROTATED,
    JOB_UPLOAD_REGIONS,
    JOB_DOWNLOAD,
    JOB_HASH_FRAME,
    JOB_COPY_IMAGE,
    JOB_COPY_UNALIGNED,
    JOB_CLEAR,
    JOB_BLIT,
    JOB_DECODE, /* an upload and a blit */
    JOB_MIP_CHAIN,
    JOB_RESOLVE,
    JOB_LOAD, /* these four are whole jobs */
    JOB_BUFFERS,
    JOB_UPLOAD_PATCHES,
    JOB_FRAME,
    JOB_FIRST_BLIT,
    JOB_PEAK_MEMORY,
    JOB_IMAGE_MEMORY,
    JOB_KIND_COUNT,
};

enum baseline {
    BASELINE_NONE,
    BASELINE_MEMCPY,
    BASELINE_MEMSET,
    BASELINE_LIBYUV,
    BASELINE_TEXELS, /* the size of the texels alone */
    BASELINE_ROW,    /* Ferry's figure in another row, for as many texels */
};

struct bench_picture {
    VkFormat format;
    uint32_t width_px, height_px;
    uint32_t depth_px; /* 0 for a 2D image */
};

struct job {
    char name[80], title[96];
    enum job_kind kind;
    struct bench_picture src, dst;
    VkFilter filter;
    double least_speedup; /* over the fastest peer; 0 for no target */
    enum baseline baseline;
    double most_over_baseline; /* 0 for no target */
    char baseline_row[80];     /* comes before this one */
    bool has_mips, on_one_thread;
    uint32_t count;    /* of textures or buffers */
    uint64_t modifier; /* of its images; 0 for optimal tiling */
};

/* Regions lie in a grid, a texel inside their cells, and one after the other in the buffer. */
#define REGION_PX 30
#define REGION_CELL_PX 32

/* Patches cover the image, each with a command of its own. */
#define PATCH_PX 8

/* An unaligned copy leaves out this many rows and columns. */
#define UNALIGNED_MARGIN_PX 11
static const VkOffset3D unaligned_src_px = {3, 5, 0}, unaligned_dst_px = {10, 2, 0};

/* Deeper levels of noise are an even grey, which would prove little. */
#define CHECKED_MIP_LEVEL 2

static const VkClearColorValue clear_colour = {.float32 = {0.2f, 0.4f, 0.6f, 0.8f}};

#define MAX_JOBS 512

struct job_list {
    struct job jobs[MAX_JOBS];
    size_t count;
};

/* The main table. */
void jobs_of_table(struct job_list *list);
/* Every format as the source and the destination of a blit, and odd sizes and ratios. */
void jobs_of_sweep(struct job_list *list);
/* Loads and buffers of other sizes and formats than the table's. */
void jobs_of_other_sizes(struct job_list *list);
/* Tiling and detiling, for each GPU's layout. */
void jobs_of_tilings(struct job_list *list);
/* The table's rows that compute, with the target of two threads over one. */
void jobs_of_threads(struct job_list *list);
/* The smaller of those, each followed by itself with ten times the texels. */
void jobs_of_scale(struct job_list *list);
/* Large transfers, with the target of strict checks over the default ones. */
void jobs_of_strict(struct job_list *list);

/* The format of the aspect that is uploaded and checked. */
static inline const struct format *picture_format(const struct bench_picture *picture)
{
    return format_get(format_get(picture->format)->planes[0].format);
}

static inline uint32_t picture_depth_px(const struct bench_picture *picture)
{
    return MAX(picture->depth_px, 1);
}

static inline uint64_t picture_texel_count(const struct bench_picture *picture)
{
    return (uint64_t)picture->width_px * picture->height_px * picture_depth_px(picture);
}

static inline uint64_t picture_size_B(const struct bench_picture *picture)
{
    const struct format *format = picture_format(picture);
    return divide_up(picture->width_px, format->block_width_px) *
           divide_up(picture->height_px, format->block_height_px) * picture_depth_px(picture) * format->element_B;
}

static inline struct bench_picture picture_level(struct bench_picture picture, uint32_t level)
{
    return (struct bench_picture){picture.format, MAX(picture.width_px >> level, 1), MAX(picture.height_px >> level, 1),
                                  picture.depth_px >> level};
}

static inline uint32_t picture_level_count(const struct bench_picture *picture)
{
    return 32 - __builtin_clz(MAX(picture->width_px, picture->height_px));
}

/* What is read back and checked. */
static inline struct bench_picture job_output(const struct job *job)
{
    return picture_level(job->dst, job->has_mips ? CHECKED_MIP_LEVEL : 0);
}
