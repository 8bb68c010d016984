/* Arm's ASTC codec, libastcenc, as an independent decoder and encoder. Its own header is for C++ only. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum profile { PROFILE_LDR, PROFILE_SRGB, PROFILE_HDR };

struct reference;

/* NULL on failure. */
struct reference *reference_open(enum profile profile, uint32_t block_width_px, uint32_t block_height_px,
                                 uint32_t block_depth_px);
void reference_close(struct reference *reference);

/* Decodes one row of blocks into tightly packed texels: RGBA8 for PROFILE_SRGB, and four half floats otherwise. */
bool reference_decode(struct reference *reference, const uint8_t *blocks, uint32_t count, void *texels);

/* Encodes a picture of four floats a texel, whose sides are whole blocks and which is one block deep. */
bool reference_encode(struct reference *reference, float *texels, uint32_t width_el, uint32_t height_el,
                      uint8_t *blocks);

bool reference_is_legal(struct reference *reference, const uint8_t *block);

#ifdef __cplusplus
}
#endif
