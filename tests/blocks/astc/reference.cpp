/* Lets the C tests call libastcenc. */
#include "tests/blocks/astc/reference.h"

#define ASTCENC_DYNAMIC_LIBRARY
#include <astcenc.h>

#define MAX_BLOCK_DEPTH_PX 6

struct reference {
    astcenc_config config;
    astcenc_context *context;
};

static const astcenc_swizzle rgba = {ASTCENC_SWZ_R, ASTCENC_SWZ_G, ASTCENC_SWZ_B, ASTCENC_SWZ_A};

reference *reference_open(profile profile, uint32_t block_width_px, uint32_t block_height_px, uint32_t block_depth_px)
{
    const astcenc_profile profiles[] = {ASTCENC_PRF_LDR, ASTCENC_PRF_LDR_SRGB, ASTCENC_PRF_HDR};
    reference opened = {};
    if (astcenc_config_init(profiles[profile], block_width_px, block_height_px, block_depth_px, ASTCENC_PRE_MEDIUM, 0,
                            &opened.config) != ASTCENC_SUCCESS ||
        astcenc_context_alloc(&opened.config, 1, &opened.context) != ASTCENC_SUCCESS)
        return nullptr;
    return new reference(opened);
}

void reference_close(reference *reference)
{
    astcenc_context_free(reference->context);
    delete reference;
}

bool reference_decode(reference *reference, const uint8_t *blocks, uint32_t count, void *texels)
{
    const astcenc_config &config = reference->config;
    astcenc_type type = config.profile == ASTCENC_PRF_LDR_SRGB ? ASTCENC_TYPE_U8 : ASTCENC_TYPE_F16;
    size_t slice_B = count * config.block_x * config.block_y * (type == ASTCENC_TYPE_U8 ? 4 : 8);
    void *slices[MAX_BLOCK_DEPTH_PX];
    for (uint32_t z = 0; z < config.block_z; z++)
        slices[z] = static_cast<uint8_t *>(texels) + z * slice_B;
    astcenc_image image = {count * config.block_x, config.block_y, config.block_z, type, slices};
    return astcenc_decompress_image(reference->context, blocks, count * 16, &image, &rgba, 0) == ASTCENC_SUCCESS &&
           astcenc_decompress_reset(reference->context) == ASTCENC_SUCCESS;
}

bool reference_encode(reference *reference, float *texels, uint32_t width_el, uint32_t height_el, uint8_t *blocks)
{
    const astcenc_config &config = reference->config;
    void *slices[MAX_BLOCK_DEPTH_PX];
    for (uint32_t z = 0; z < config.block_z; z++)
        slices[z] = texels + z * width_el * config.block_x * height_el * config.block_y * 4;
    astcenc_image image = {width_el * config.block_x, height_el * config.block_y, config.block_z, ASTCENC_TYPE_F32,
                           slices};
    return astcenc_compress_image(reference->context, &image, &rgba, blocks, width_el * height_el * 16, 0) ==
               ASTCENC_SUCCESS &&
           astcenc_compress_reset(reference->context) == ASTCENC_SUCCESS;
}

bool reference_is_legal(reference *reference, const uint8_t *block)
{
    astcenc_block_info info;
    return astcenc_get_block_info(reference->context, block, &info) == ASTCENC_SUCCESS && !info.is_error_block;
}
