/* Makes small texture files for the tests of `ferry blit`. A file is an array of 32-bit words, and is saved as "in". */
#pragma once

#include "include/vulkan/api.h"
#include "tests/command/command.h"

/* The words of the headers. */
enum {
    KTX_FORMAT = 3,
    KTX_WIDTH = 5,
    KTX_HEIGHT,
    KTX_DEPTH,
    KTX_LAYERS,
    KTX_FACES,
    KTX_LEVELS,
    KTX_SCHEME,
    KTX_DESCRIPTOR,
    KTX_METADATA = 14,
    KTX_INDEX = 20,
    KTX_EXTRA = 40,
    KTX_DATA = 64
};
enum {
    DDS_SIZE = 1,
    DDS_HEIGHT = 3,
    DDS_WIDTH,
    DDS_DEPTH = 6,
    DDS_LEVELS,
    DDS_FLAGS = 20,
    DDS_FOURCC,
    DDS_BITS,
    DDS_CAPS2 = 28,
    DDS_DATA = 32,
    DX10_FORMAT = 32,
    DX10_DIMENSION,
    DX10_FLAGS,
    DX10_LAYERS,
    DX10_ALPHA,
    DX10_DATA
};

/* An ASTC block of the one colour (32, 64, 128, 255). */
#define VOID_EXTENT_BLOCK 0xfffffdfc, 0xffffffff, 0x40402020, 0xffff8080

struct file {
    uint32_t words[320];
    size_t size_B;
};

static inline const char *save(const struct file *file)
{
    write_file("in", file->words, file->size_B);
    return "in";
}

static inline void append(struct file *file, const void *data, size_t size_B)
{
    memcpy((char *)file->words + file->size_B, data, size_B);
    file->size_B += size_B;
}

static inline void append_counting(struct file *file, size_t size_B)
{
    for (size_t i = 0; i < size_B; i++)
        append(file, &(uint8_t){i}, 1);
}

static inline struct file ktx2(VkFormat format, uint32_t width_px, uint32_t height_px, const void *data,
                               uint32_t size_B)
{
    struct file file = {{[KTX_FORMAT] = format,
                         1,
                         width_px,
                         height_px,
                         [KTX_FACES] = 1,
                         1,
                         [KTX_INDEX] = 4 * KTX_DATA,
                         0,
                         size_B,
                         0,
                         size_B},
                        4 * KTX_DATA};
    memcpy(file.words, (uint8_t[]){0xab, 'K', 'T', 'X', ' ', '2', '0', 0xbb, '\r', '\n', 0x1a, '\n'}, 12);
    append(&file, data, size_B);
    return file;
}

static inline void set_metadata(struct file *file, const char *entry, uint32_t size_B)
{
    file->words[KTX_METADATA] = 4 * KTX_EXTRA;
    file->words[KTX_METADATA + 1] = 4 + size_B;
    file->words[KTX_EXTRA] = size_B;
    memcpy(&file->words[KTX_EXTRA + 1], entry, size_B);
}

static inline struct file dds(const char fourcc[4], uint32_t dxgi_format, uint32_t side_px)
{
    struct file file = {{0x20534444, 124, 0x1007, side_px, side_px, [DDS_FLAGS - 1] = 32, 4},
                        4 * (dxgi_format ? DX10_DATA : DDS_DATA)};
    memcpy(&file.words[DDS_FOURCC], fourcc, sizeof(uint32_t));
    memcpy(&file.words[DX10_FORMAT], (uint32_t[]){dxgi_format, 3, 0, 1}, 16);
    return file;
}

struct damage {
    uint32_t word, value;
    const char *message;
};

static inline void expect_refusals(struct file sound, const struct damage *cases, size_t count)
{
    blit("%s", save(&sound));
    for (size_t i = 0; i < count; i++) {
        struct file file = sound;
        file.words[cases[i].word] = cases[i].value;
        expect_refusal(1, cases[i].message, save(&file));
    }
    const size_t lengths_B[] = {3, 60, 90, 130, sound.size_B - 1};
    for (size_t i = 0; i < ARRAY_SIZE(lengths_B); i++) {
        sound.size_B = lengths_B[i];
        expect_refusal(1, "truncated", save(&sound));
    }
}
