/* Has libplacebo upload, clear, blit and download textures, and checks every texel that comes back. */
#include <libplacebo/vulkan.h>

#include <stdio.h>

enum { WIDTH = 161, HEIGHT = 90, SCALE = 2, MARGIN = 7 };
enum { CANVAS_WIDTH = WIDTH * SCALE + 2 * MARGIN, CANVAS_HEIGHT = HEIGHT * SCALE + 2 * MARGIN };

static const uint32_t opaque_green = 0xff00ff00;
static uint32_t picture[HEIGHT][WIDTH], canvas[CANVAS_HEIGHT][CANVAS_WIDTH];

static bool transfer(pl_gpu gpu)
{
    pl_fmt format = pl_find_named_fmt(gpu, "rgba8");
    if (!format)
        return false;
    pl_tex src = pl_tex_create(
        gpu, pl_tex_params(.w = WIDTH, .h = HEIGHT, .format = format, .blit_src = true, .host_writable = true));
    pl_tex dst = pl_tex_create(gpu, pl_tex_params(.w = CANVAS_WIDTH, .h = CANVAS_HEIGHT, .format = format,
                                                  .blit_dst = true, .host_readable = true));

    bool done = src && dst && pl_tex_upload(gpu, pl_tex_transfer_params(.tex = src, .ptr = picture));
    if (done) {
        pl_tex_clear(gpu, dst, (float[]){0, 1, 0, 1});
        pl_tex_blit(
            gpu, pl_tex_blit_params(.src = src, .dst = dst, .sample_mode = PL_TEX_SAMPLE_NEAREST,
                                    .dst_rc = {MARGIN, MARGIN, 0, CANVAS_WIDTH - MARGIN, CANVAS_HEIGHT - MARGIN, 1}));
        done = pl_tex_download(gpu, pl_tex_transfer_params(.tex = dst, .ptr = canvas));
    }
    pl_tex_destroy(gpu, &src);
    pl_tex_destroy(gpu, &dst);
    return done;
}

static unsigned count_wrong_texels(void)
{
    unsigned count = 0;
    for (unsigned y = 0; y < CANVAS_HEIGHT; y++) {
        for (unsigned x = 0; x < CANVAS_WIDTH; x++) {
            unsigned column = (x - MARGIN) / SCALE, row = (y - MARGIN) / SCALE;
            count += canvas[y][x] != (column < WIDTH && row < HEIGHT ? picture[row][column] : opaque_green);
        }
    }
    return count;
}

int main(void)
{
    for (unsigned y = 0; y < HEIGHT; y++)
        for (unsigned x = 0; x < WIDTH; x++)
            picture[y][x] = (y * WIDTH + x) * 0x9e3779b9U;

    pl_log log = pl_log_create(PL_API_VER, pl_log_params(.log_cb = pl_log_simple, .log_level = PL_LOG_WARN));
    pl_vulkan vulkan = pl_vulkan_create(log, pl_vulkan_params(.allow_software = true));
    bool done = vulkan && transfer(vulkan->gpu);
    pl_vulkan_destroy(&vulkan);
    pl_log_destroy(&log);

    unsigned wrong = count_wrong_texels();
    printf("%s, %u wrong texels\n", done ? "done" : "failed", wrong);
    return !done || wrong;
}
