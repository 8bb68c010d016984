/* Feeds libpng with bands of 8-bit or 16-bit RGB or RGBA. */
#include "icd/capture/png.h"

#include "icd/core/file.h"
#include "icd/core/library.h"

#include <errno.h>
#include <png.h>
#include <setjmp.h>

#define PNG_FUNCTIONS(X)               \
    X(png_create_write_struct)         \
    X(png_create_info_struct)          \
    X(png_destroy_write_struct)        \
    X(png_get_error_ptr)               \
    X(png_set_write_fn)                \
    X(png_set_compression_level)       \
    X(png_set_compression_buffer_size) \
    X(png_set_filter)                  \
    X(png_set_IHDR)                    \
    X(png_set_swap)                    \
    X(png_write_info)                  \
    X(png_write_row)                   \
    X(png_write_end)

#define CHUNK_B (64 << 10)

struct png_library {
    PNG_FUNCTIONS(LIBRARY_MEMBER)
    void *handle;
};

struct writer {
    const struct png_library *library;
    png_structp png;
    png_infop info;
    int fd, failure;
    jmp_buf on_error;
};

/* A callback needs this function to find its writer, so it cannot get the function from there. */
static _Atomic(__typeof__(png_get_error_ptr) *) find_writer;

struct png_library *png_library_open(void)
{
    static const char *const names[] = {PNG_FUNCTIONS(LIBRARY_NAME) NULL};
    struct png_library *library = malloc(sizeof(*library));
    if (library)
        library->handle = library_open(PNG_LIBRARY, names, library);
    if (library && library->handle)
        return library;
    free(library);
    return NULL;
}

void png_library_close(struct png_library *library)
{
    if (library)
        library_close(library->handle);
    free(library);
}

/* With valid arguments, and with write errors kept from it, libpng can only run out of memory. */
static void on_error(png_structp png, png_const_charp message)
{
    struct writer *writer = find_writer(png);
    longjmp(writer->on_error, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
}

static void on_bytes(png_structp png, png_bytep bytes, size_t size_B)
{
    struct writer *writer = find_writer(png);
    writer->failure = writer->failure ?: file_append(writer->fd, bytes, size_B);
}

static void on_flush(png_structp png)
{
}

static int write_header(struct writer *writer, VkExtent2D extent_px, const struct format *format)
{
    const struct png_library *library = writer->library;
    if (setjmp(writer->on_error))
        return ENOMEM;
    writer->png = library->png_create_write_struct(PNG_LIBPNG_VER_STRING, writer, on_error, on_warning);
    writer->info = library->png_create_info_struct(writer->png);
    if (!writer->info)
        return ENOMEM;

    library->png_set_write_fn(writer->png, NULL, on_bytes, on_flush);
    /* The program waits for each frame, so speed counts for more than size. */
    library->png_set_compression_level(writer->png, 1);
    library->png_set_filter(writer->png, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
    library->png_set_compression_buffer_size(writer->png, CHUNK_B);
    library->png_set_IHDR(writer->png, writer->info, extent_px.width, extent_px.height, format->channels[0].bits,
                          format->channels[3].bits ? PNG_COLOR_TYPE_RGB_ALPHA : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                          PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    library->png_write_info(writer->png, writer->info);
    library->png_set_swap(writer->png);
    return writer->failure;
}

static int write_band(void *context, const struct band *band)
{
    struct writer *writer = context;
    if (setjmp(writer->on_error))
        return ENOMEM;
    for (uint32_t row = 0; row < band->row_count; row++)
        writer->library->png_write_row(writer->png, band->bytes + row * band->row_pitch_B);
    return writer->failure;
}

static int write_end(struct writer *writer)
{
    if (setjmp(writer->on_error))
        return ENOMEM;
    writer->library->png_write_end(writer->png, NULL);
    return writer->failure;
}

int png_write_sheet(const struct png_library *library, struct engine *engine, const struct sheet *sheet, int fd)
{
    struct writer writer = {library, .fd = fd};
    find_writer = library->png_get_error_ptr;
    int failure = write_header(&writer, sheet_extent_px(sheet), sheet_format(sheet));
    failure = failure ?: sheet_read(engine, sheet, write_band, &writer);
    failure = failure ?: write_end(&writer);
    library->png_destroy_write_struct(&writer.png, &writer.info);
    return failure;
}
