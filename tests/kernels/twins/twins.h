/* The kernels once more, as loops of plain C that read as their formulas. They share no code with the real ones. */
#pragma once

#include "formats/convert/convert.h"
#include "src/blit/kernels.h"
#include "src/copy/kernels.h"
#include "src/resolve/kernels.h"

/* Stands for the twins where a trial takes an instruction set. */
#define ISA_TWIN ISA_COUNT
#define KERNELS(name, isa) ((isa) == ISA_TWIN ? &name##_twin : ISA_SELECT(name, isa))

extern const struct fixed_kernels fixed_kernels_twin;
extern const struct float_kernels float_kernels_twin;
extern const struct resolve_kernels resolve_kernels_twin;
extern const struct move_kernels move_kernels_twin;
extern const struct gather_kernels gather_kernels_twin;

void transpose_twin(struct rows dst, struct rows src, uint32_t width_el, uint32_t height_el, size_t element_B);
void mirror_twin(struct rows dst, struct rows src, uint32_t width_el, uint32_t height_el, size_t element_B);

/* What unpacking and then packing give. */
void convert_twin(const struct conversion *conversion, const uint8_t *in, uint32_t count_el, uint8_t *out);

/* Of a code from 0 to 255, which may have a fraction. */
double srgb_code_to_linear(double code);

/* Byte by byte, through the runs of a row. */
void get_bytes(struct row *row, void *bytes, size_t size_B);
void put_bytes(struct row *row, const void *bytes, size_t size_B);
