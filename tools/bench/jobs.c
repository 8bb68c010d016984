/* The rows of each suite, and their targets. */
#include "tools/bench/job.h"

#include "include/modifiers.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* clang-format off */
#define RGBA8 VK_FORMAT_R8G8B8A8_UNORM
#define SRGB8 VK_FORMAT_R8G8B8A8_SRGB
#define HALF4 VK_FORMAT_R16G16B16A16_SFLOAT
#define P720  1280, 720
#define P900  1600, 900
#define P1080 1920, 1080
#define P1440 2560, 1440
#define P2160 3840, 2160
#define BOTH(format, ...) {format, __VA_ARGS__}, {format, __VA_ARGS__}
#define LARGE BOTH(RGBA8, 4096, 4096)
#define DECODE(FORMAT) JOB_DECODE, {VK_FORMAT_##FORMAT##_UNORM_BLOCK, 2048, 2048}, {RGBA8, 2048, 2048}
#define NEAREST VK_FILTER_NEAREST
#define LINEAR VK_FILTER_LINEAR
#define CUBIC VK_FILTER_CUBIC_EXT

#define LOAD(format, ...) JOB_LOAD, BOTH(format, __VA_ARGS__), LINEAR
#define AGAINST_LIBYUV(most) 0, BASELINE_LIBYUV, most, .on_one_thread = true

static const struct job table[] = {
    {"load-256", "load 100 textures of 256², no mips", LOAD(RGBA8, 256, 256), 1.5, .count = 100},
    {"load-64", "load 200 of 64² with mips", LOAD(RGBA8, 64, 64), 5, .has_mips = true, .count = 200},
    {"load-512", "load 20 of 512² with mips", LOAD(RGBA8, 512, 512), 5, .has_mips = true, .count = 20},
    {"load-srgb", "load 5 sRGB of 1024² with mips", LOAD(SRGB8, 1024, 1024), 4, .has_mips = true, .count = 5},
    {"load-volumes", "load 2 volumes of 128³ with mips", LOAD(RGBA8, 128, 128, 128), 5, .has_mips = true, .count = 2},
    {"buffers", "create, fill and free 1,000 buffers of 16 KiB", JOB_BUFFERS, BOTH(RGBA8, 64, 64), NEAREST, 1,
     .count = 1000},
    {"upload-patches", "record and run 10,000 uploads of 8²", JOB_UPLOAD_PATCHES, BOTH(RGBA8, 800, 800), NEAREST, 2},
    {"frame", "clear RGBA16F 720p, blit to sRGB 1080p, read back", JOB_FRAME, {HALF4, P720}, {SRGB8, P1080}, LINEAR, 4},

    {"copy-buffer", "copy 64 MiB", JOB_COPY_BUFFER, LARGE, NEAREST, 0, BASELINE_MEMCPY, 1.05},
    {"upload", "upload 4096²", JOB_UPLOAD, LARGE, NEAREST, 0, BASELINE_MEMCPY, 1.05},
    {"download", "download 4096²", JOB_DOWNLOAD, LARGE, NEAREST, 0, BASELINE_MEMCPY, 1.05},
    {"download-frame", "download 1080p", JOB_DOWNLOAD, BOTH(RGBA8, P1080), NEAREST},
    {"hash-frame", "capture the hash of a 1080p frame", JOB_HASH_FRAME, BOTH(RGBA8, P1080), NEAREST, 0, BASELINE_ROW, 2,
     "download-frame"},
    {"copy-image", "copy 4096²", JOB_COPY_IMAGE, LARGE, NEAREST, 0, BASELINE_MEMCPY, 1.05},
    {"copy-unaligned", "copy 4085² between unaligned offsets", JOB_COPY_UNALIGNED, LARGE, NEAREST, 0,
     BASELINE_MEMCPY, 1.3},
    {"upload-regions", "upload 2,048 regions of 30²", JOB_UPLOAD_REGIONS, BOTH(RGBA8, 2048, 1024), NEAREST, 1.5},
    {"upload-rotated", "upload 4096², rotated by 90°", JOB_UPLOAD_ROTATED, LARGE, NEAREST, 0, BASELINE_ROW, 3,
     "upload"},
    {"clear", "clear 4096²", JOB_CLEAR, LARGE, NEAREST, 0, BASELINE_MEMSET, 1.05},
    {"nearest", "nearest, 1080p to 4K", JOB_BLIT, {RGBA8, P1080}, {RGBA8, P2160}, NEAREST, 15, BASELINE_LIBYUV, 1},
    {"linear-up", "linear, 1080p to 1440p", JOB_BLIT, {RGBA8, P1080}, {RGBA8, P1440}, LINEAR, 10},
    {"linear-down", "linear, 4K to 1440p", JOB_BLIT, {RGBA8, P2160}, {RGBA8, P1440}, LINEAR, 8},
    {"cubic", "cubic, 1080p to 1440p", JOB_BLIT, {RGBA8, P1080}, {RGBA8, P1440}, CUBIC, 0, BASELINE_ROW, 2.5,
     "linear-up"},
    {"swizzle", "RGBA8 to BGRA8, 4K", JOB_BLIT, {RGBA8, P2160}, {VK_FORMAT_B8G8R8A8_UNORM, P2160}, NEAREST, 15},
    {"half-to-srgb", "RGBA16F to sRGB8, 4K", JOB_BLIT, {HALF4, P2160}, {SRGB8, P2160},
     NEAREST, 6},
    {"packed", "linear, A2B10G10R10 1080p to R5G6B5 900p", JOB_BLIT, {VK_FORMAT_A2B10G10R10_UNORM_PACK32, P1080},
     {VK_FORMAT_R5G6B5_UNORM_PACK16, P900}, LINEAR, 4},
    {"mips-unorm", "mip chain of 4096², unorm", JOB_MIP_CHAIN, LARGE, LINEAR, 12, .has_mips = true},
    {"mips-srgb", "mip chain of 4096², sRGB", JOB_MIP_CHAIN, BOTH(SRGB8, 4096, 4096), LINEAR, 4, .has_mips = true},
    {"linear-half", "linear, RGBA16F 1080p to 1440p", JOB_BLIT, {HALF4, P1080}, {HALF4, P1440}, LINEAR, 6},
    {"thin-volume", "linear, 1×512×2048 to 1×256×1024", JOB_BLIT, {RGBA8, 1, 512, 2048}, {RGBA8, 1, 256, 1024}, LINEAR,
     1},
    {"single-up", "one thread: linear, 1080p to 1440p", JOB_BLIT, {RGBA8, P1080}, {RGBA8, P1440}, LINEAR,
     AGAINST_LIBYUV(0.7)},
    {"single-down", "one thread: linear, 4K to 1440p", JOB_BLIT, {RGBA8, P2160}, {RGBA8, P1440}, LINEAR,
     AGAINST_LIBYUV(0.7)},
    {"single-swizzle", "one thread: RGBA8 to BGRA8, 4K", JOB_BLIT, {RGBA8, P2160}, {VK_FORMAT_B8G8R8A8_UNORM, P2160},
     NEAREST, AGAINST_LIBYUV(0.7)},
    {"single-mips", "one thread: mip chain of 4096²", JOB_MIP_CHAIN, LARGE, LINEAR, AGAINST_LIBYUV(1),
     .has_mips = true},
    {"decode-bc1", "upload and decode 2048², BC1", DECODE(BC1_RGBA), NEAREST, 8},
    {"decode-bc7", "upload and decode 2048², BC7", DECODE(BC7), NEAREST, 15},
    {"decode-etc2", "upload and decode 2048², ETC2 RGBA", DECODE(ETC2_R8G8B8A8), NEAREST, 15},
    {"decode-astc", "upload and decode 2048², ASTC 4×4", DECODE(ASTC_4x4), NEAREST, 10},
    {"resolve", "resolve 1080p, 4 samples", JOB_RESOLVE, BOTH(RGBA8, P1080), NEAREST, 1.3},
    {"submit", "submit and wait for a 256-byte copy", JOB_COPY_BUFFER, BOTH(RGBA8, 64, 1), NEAREST, 5},
    {"first-blit", "from no instance to the first finished blit", JOB_FIRST_BLIT, BOTH(RGBA8, 1, 1), LINEAR, 4},
    {"peak-memory", "peak resident memory of that process", JOB_PEAK_MEMORY, BOTH(RGBA8, 1, 1), LINEAR, 1.5},
    {"image-memory", "memory of a 1025² image", JOB_IMAGE_MEMORY, BOTH(RGBA8, 1025, 1025), NEAREST, 0,
     BASELINE_TEXELS, 1.15},
};

/* The extents of the source and the destination. */
static const uint32_t odd_sizes_px[][4] = {
    {1021, 767, 1021, 767}, {1021, 767, 1283, 971}, {1283, 971, 641, 487}, {333, 251, 999, 753}, {2047, 1531, 293, 219},
    {97, 61, 1201, 907},    {4099, 3, 5003, 7},     {3, 4099, 7, 5003},    {1500, 200, 300, 1400}, {31, 17, 45, 29},
};
static const VkFormat odd_size_formats[] = {
    VK_FORMAT_R8_UNORM, VK_FORMAT_R8G8_UNORM, RGBA8, HALF4,
};
/* Those of the other whole jobs. */
static const struct bench_picture odd_textures[] = {
    {RGBA8, 17, 13}, {RGBA8, 100, 75}, {RGBA8, 333, 251}, {RGBA8, 1021, 767}, {RGBA8, 2048, 2048}, {RGBA8, 4099, 9},
    {RGBA8, 32, 32, 32}, {RGBA8, 101, 75, 49}, {SRGB8, 64, 64}, {SRGB8, 333, 251}, {SRGB8, 1021, 767},
    {VK_FORMAT_R8_UNORM, 512, 512}, {VK_FORMAT_R8_UNORM, 1021, 767}, {VK_FORMAT_R8G8_UNORM, 333, 251},
    {VK_FORMAT_R5G6B5_UNORM_PACK16, 512, 512}, {VK_FORMAT_A2B10G10R10_UNORM_PACK32, 512, 512},
    {VK_FORMAT_B10G11R11_UFLOAT_PACK32, 512, 512}, {HALF4, 512, 512}, {HALF4, 333, 251}, {HALF4, 64, 64, 64},
    {VK_FORMAT_R32_SFLOAT, 1021, 767}, {VK_FORMAT_R32G32B32A32_SFLOAT, 256, 256},
};
static const struct bench_picture odd_buffers[] = {
    {RGBA8, 8, 8}, {RGBA8, 31, 33}, {RGBA8, 131, 127}, {RGBA8, 333, 251}, {RGBA8, 1021, 767}, {RGBA8, 4096, 4096},
};
/* clang-format on */

static void add(struct job_list *list, struct job job)
{
    if (list->count < MAX_JOBS)
        list->jobs[list->count++] = job;
}

void jobs_of_table(struct job_list *list)
{
    for (size_t i = 0; i < ARRAY_SIZE(table); i++)
        add(list, table[i]);
}

static const char *filter_name(VkFilter filter)
{
    return filter == LINEAR ? "linear" : "nearest";
}

/* The most ordinary format that a blit may pair with this one, and that has room for its values. */
static VkFormat partner_of(const struct format *format)
{
    if (format_is_depth_or_stencil(format))
        return format->id;
    if (format_is_integer(format))
        return format->numeric == NUMERIC_UINT ? VK_FORMAT_R8G8B8A8_UINT : VK_FORMAT_R8G8B8A8_SINT;
    bool scaled = format->numeric == NUMERIC_USCALED || format->numeric == NUMERIC_SSCALED;
    return scaled ? VK_FORMAT_R32G32B32A32_SFLOAT : RGBA8;
}

static void add_format(struct job_list *list, const struct format *format, bool as_source)
{
    VkFormat src = as_source ? format->id : partner_of(format), dst = as_source ? partner_of(format) : format->id;
    VkFilter filter = format_is_integer(format) || format_is_depth_or_stencil(format) ? NEAREST : LINEAR;
    struct job job = {"", "", JOB_BLIT, {src, 481, 361}, {dst, 600, 450}, filter, 1};
    snprintf(job.name, sizeof(job.name), "%s-%s", as_source ? "from" : "to", format->name);
    snprintf(job.title, sizeof(job.title), "%s %s %s", filter_name(filter), as_source ? "from" : "to", format->name);
    add(list, job);
}

static void add_odd_size(struct job_list *list, const uint32_t size_px[4], VkFormat format, VkFilter filter)
{
    struct job job = {"", "", JOB_BLIT, {format, size_px[0], size_px[1]}, {format, size_px[2], size_px[3]}, filter, 1};
    snprintf(job.name, sizeof(job.name), "odd-%s-%ux%u-%ux%u-%s", filter_name(filter), size_px[0], size_px[1],
             size_px[2], size_px[3], format_get(format)->name);
    snprintf(job.title, sizeof(job.title), "%s, %u×%u to %u×%u, %s", filter_name(filter), size_px[0], size_px[1],
             size_px[2], size_px[3], format_get(format)->name);
    add(list, job);
}

void jobs_of_sweep(struct job_list *list)
{
    for (const struct format *format = formats; format < formats + format_count; format++) {
        if (!format_has_kernels(format) || format->block_depth_px > 1)
            continue;
        add_format(list, format, true);
        if (!format_is_compressed(format) && partner_of(format) != format->id)
            add_format(list, format, false);
    }
    for (size_t i = 0; i < ARRAY_SIZE(odd_sizes_px); i++)
        for (size_t j = 0; j < ARRAY_SIZE(odd_size_formats); j++)
            for (VkFilter filter = NEAREST; filter <= LINEAR; filter++)
                add_odd_size(list, odd_sizes_px[i], odd_size_formats[j], filter);
}

/* As many as make some 8 MiB. */
static void add_whole_job(struct job_list *list, enum job_kind kind, struct bench_picture picture, bool has_mips)
{
    const char *verb = kind == JOB_BUFFERS ? "buffers" : has_mips ? "load-mips" : "load";
    struct job job = {"",
                      "",
                      kind,
                      picture,
                      picture,
                      LINEAR,
                      1,
                      .has_mips = has_mips,
                      .count = CLAMP((8u << 20) / picture_size_B(&picture), 1, 500)};
    snprintf(job.name, sizeof(job.name), "%s-%ux%ux%u-%s", verb, picture.width_px, picture.height_px,
             picture_depth_px(&picture), format_get(picture.format)->name);
    snprintf(job.title, sizeof(job.title), "%s, %u times", job.name, job.count);
    add(list, job);
}

void jobs_of_other_sizes(struct job_list *list)
{
    for (size_t i = 0; i < 2 * ARRAY_SIZE(odd_textures); i++)
        add_whole_job(list, JOB_LOAD, odd_textures[i / 2], i % 2);
    for (size_t i = 0; i < ARRAY_SIZE(odd_buffers); i++)
        add_whole_job(list, JOB_BUFFERS, odd_buffers[i], false);
}

static void add_tiling(struct job_list *list, const struct modifier_name *named, enum job_kind kind)
{
    const char *verb = kind == JOB_UPLOAD ? "tile" : "detile";
    bool interleaves_texels =
        named->modifier == MODIFIER_VIVANTE_TILED || named->modifier == MODIFIER_ARM_U_INTERLEAVED;
    struct job job = {"",
                      "",
                      kind,
                      BOTH(RGBA8, P2160),
                      NEAREST,
                      0,
                      BASELINE_MEMCPY,
                      interleaves_texels ? 2.5 : 1.5,
                      .modifier = named->modifier};
    snprintf(job.name, sizeof(job.name), "%s-%s", verb, named->name);
    snprintf(job.title, sizeof(job.title), "%s 4K, %s", verb, named->name);
    add(list, job);
}

/* Allwinner's tiles hold only planes of video. */
void jobs_of_tilings(struct job_list *list)
{
    for (const struct modifier_name *named = modifier_names; named < modifier_names + ARRAY_SIZE(modifier_names);
         named++) {
        if (named->modifier != MODIFIER_LINEAR && named->modifier != MODIFIER_ALLWINNER_TILED) {
            add_tiling(list, named, JOB_UPLOAD);
            add_tiling(list, named, JOB_DOWNLOAD);
        }
    }
}

/* The others mostly wait for memory, which a second thread does not make faster. */
static bool computes(const struct job *job)
{
    if (job->kind >= JOB_LOAD || job->on_one_thread || job->src.depth_px)
        return false;
    if (job->kind == JOB_DECODE)
        return job->src.format != VK_FORMAT_BC1_RGBA_UNORM_BLOCK;
    return job->dst.format == SRGB8 || (job->kind == JOB_BLIT && job->filter != NEAREST);
}

static struct job with_target(struct job job, double least_speedup)
{
    job.least_speedup = least_speedup;
    job.baseline = BASELINE_NONE;
    job.most_over_baseline = 0;
    return job;
}

void jobs_of_threads(struct job_list *list)
{
    for (size_t i = 0; i < ARRAY_SIZE(table); i++)
        if (computes(&table[i]))
            add(list, with_target(table[i], 1.7));
}

static struct bench_picture tenfold(struct bench_picture picture)
{
    return (struct bench_picture){picture.format, lround(picture.width_px * sqrt(10)),
                                  lround(picture.height_px * sqrt(10))};
}

void jobs_of_scale(struct job_list *list)
{
    for (const struct job *row = table; row < table + ARRAY_SIZE(table); row++) {
        if (!computes(row) || picture_texel_count(&row->src) > 2048 * 2048)
            continue;
        struct job job = with_target(*row, 0);
        add(list, job);
        snprintf(job.name, sizeof(job.name), "%.70s-tenfold", row->name);
        snprintf(job.title, sizeof(job.title), "the same with ten times the texels");
        memcpy(job.baseline_row, row->name, sizeof(job.baseline_row));
        job.src = tenfold(job.src);
        job.dst = tenfold(job.dst);
        job.baseline = BASELINE_ROW;
        job.most_over_baseline = 1.2;
        add(list, job);
    }
}

void jobs_of_strict(struct job_list *list)
{
    /* Strict mode reads these values once more, to see that they are in range. */
    static const struct job depth = {"upload-depth", "upload 4096², D32", JOB_UPLOAD,
                                     BOTH(VK_FORMAT_D32_SFLOAT, 4096, 4096)};
    const double least_speedup = 1 / 1.2;
    for (const struct job *row = table; row < table + ARRAY_SIZE(table); row++)
        if (!computes(row) && row->kind < JOB_LOAD && !row->on_one_thread &&
            picture_texel_count(&row->dst) >= 1920 * 1080)
            add(list, with_target(*row, least_speedup));
    add(list, with_target(depth, least_speedup));
}
