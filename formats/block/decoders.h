/* The decoder of each encoding, once for every instruction set. */
#pragma once

#include "formats/block/block.h"

struct block_decoders {
    block_decoder *by_encoding[ENCODING_COUNT];
};

ISA_DECLARE(struct block_decoders, block_decoders);

#ifdef KERNEL_ISA
block_decoder ISA_SYMBOL(decode_bc1_rgb), ISA_SYMBOL(decode_bc1_rgba), ISA_SYMBOL(decode_bc2), ISA_SYMBOL(decode_bc3);
block_decoder ISA_SYMBOL(decode_bc4), ISA_SYMBOL(decode_bc5), ISA_SYMBOL(decode_bc6h), ISA_SYMBOL(decode_bc7);
block_decoder ISA_SYMBOL(decode_etc2_rgb), ISA_SYMBOL(decode_etc2_rgb_a1), ISA_SYMBOL(decode_etc2_rgba);
block_decoder ISA_SYMBOL(decode_eac_r), ISA_SYMBOL(decode_eac_rg);
#endif
