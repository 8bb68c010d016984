/* Finds the decoder for a format and an instruction set. */
#include "formats/block/decoders.h"

block_decoder *block_decoder_get(const struct format *format, enum isa isa)
{
    return ISA_SELECT(block_decoders, isa)->by_encoding[format->encoding];
}
