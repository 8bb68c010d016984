/* The table of decoders for one instruction set. */
#include "formats/block/decoders.h"

#include "formats/block/astc/decode.h"

const struct block_decoders ISA_SYMBOL(block_decoders) = {{
    [ENCODING_BC1_RGB] = ISA_SYMBOL(decode_bc1_rgb),
    [ENCODING_BC1_RGBA] = ISA_SYMBOL(decode_bc1_rgba),
    [ENCODING_BC2] = ISA_SYMBOL(decode_bc2),
    [ENCODING_BC3] = ISA_SYMBOL(decode_bc3),
    [ENCODING_BC4] = ISA_SYMBOL(decode_bc4),
    [ENCODING_BC5] = ISA_SYMBOL(decode_bc5),
    [ENCODING_BC6H] = ISA_SYMBOL(decode_bc6h),
    [ENCODING_BC7] = ISA_SYMBOL(decode_bc7),
    [ENCODING_ETC2_RGB] = ISA_SYMBOL(decode_etc2_rgb),
    [ENCODING_ETC2_RGB_A1] = ISA_SYMBOL(decode_etc2_rgb_a1),
    [ENCODING_ETC2_RGBA] = ISA_SYMBOL(decode_etc2_rgba),
    [ENCODING_EAC_R] = ISA_SYMBOL(decode_eac_r),
    [ENCODING_EAC_RG] = ISA_SYMBOL(decode_eac_rg),
    [ENCODING_ASTC] = ISA_SYMBOL(decode_astc),
}};
