/*
 * Turns Y′CbCr into R′G′B′ for people to look at. An image does not say what its numbers mean, so this guesses as video
 * players do: narrow range, with BT.709 above 576 rows and BT.601 otherwise. Chroma is repeated, not filtered.
 */
#pragma once

#include "formats/format.h"

/* The size of a sample, whose bits lie at its top: 1 or 2. */
static inline uint32_t ycbcr_word_B(const struct format *format)
{
    return format->plane_count > 1 ? format_get(format->planes[0].format)->element_B : format->element_B / 4;
}

/* In steps of an 8-bit sample. */
static inline float ycbcr_sample(const uint8_t *row, size_t index, uint32_t word_B)
{
    return word_B == 1 ? row[index] : row[2 * index + 1] + row[2 * index] / 256.0f;
}

/* `rows` has each plane's row, tightly packed. Gives red, green and blue from 0 to 1. */
static inline void ycbcr_decode(const struct format *format, uint32_t word_B, const uint8_t *const rows[MAX_PLANES],
                                uint32_t x_px, uint32_t height_px, float rgb[3])
{
    size_t pair = x_px >> (format->plane_count == 1 ? 1 : format->planes[1].x_shift), luma_at = x_px, chroma_at[2];
    const uint8_t *chroma_rows[] = {rows[format->plane_count > 1], rows[format->plane_count - 1]};
    bool luma_first = format->name[0] == 'G';
    for (size_t i = 0; i < 2; i++)
        chroma_at[i] = format->plane_count == 3   ? pair
                       : format->plane_count == 2 ? 2 * pair + i
                                                  : 4 * pair + 2 * i + luma_first;
    if (format->plane_count == 1)
        luma_at = 2 * luma_at + !luma_first;

    float red_share = height_px > 576 ? 0.2126f : 0.299f, blue_share = height_px > 576 ? 0.0722f : 0.114f;
    float luma = (ycbcr_sample(rows[0], luma_at, word_B) - 16) / 219;
    rgb[2] = luma + (1 - blue_share) * (ycbcr_sample(chroma_rows[0], chroma_at[0], word_B) - 128) / 112;
    rgb[0] = luma + (1 - red_share) * (ycbcr_sample(chroma_rows[1], chroma_at[1], word_B) - 128) / 112;
    rgb[1] = (luma - red_share * rgb[0] - blue_share * rgb[2]) / (1 - red_share - blue_share);
    for (size_t c = 0; c < 3; c++)
        rgb[c] = CLAMP(rgb[c], 0, 1);
}
