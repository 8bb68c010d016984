/* Conversions and clear values against the specification's formulas, worked in doubles with the C library. */
#include "formats/convert/convert.h"
#include "formats/convert/texel.h"
#include "src/cpu.h"
#include "tests/kernels/scene.h"

#include <fenv.h>
#include <math.h>

#define MOST_EL 1024
#define ROW_B (MOST_EL * MAX_ELEMENT_B)

/* `in` and the result are rows with slack. */
static const uint8_t *run_chain(const struct chain *chain, const void *in, uint32_t count_el, uint8_t *out)
{
    static uint8_t spares[2][ROW_B];
    struct row row = row_at(in);
    struct row_sink sink = sink_at(out);
    chain_run(chain, &row, count_el, &sink, (uint8_t *[]){spares[0], spares[1]});
    return out;
}

/* Converts one element as a blit would. */
static void convert(VkFormat src, const void *in, VkFormat dst, void *out)
{
    static struct chain chain;
    static VkFormat last_src, last_dst;
    if (src != last_src || dst != last_dst)
        chain_init_convert(&chain, format_get(last_src = src), format_get(last_dst = dst), cpu_best_isa());
    static uint8_t rows[2][ROW_B];
    memcpy(rows[0], in, format_get(src)->element_B);
    memcpy(out, run_chain(&chain, rows[0], 1, rows[1]), format_get(dst)->element_B);
}

static float decoded(VkFormat format, uint32_t code)
{
    float value;
    convert(format, &code, VK_FORMAT_R32_SFLOAT, &value);
    return value;
}

static uint32_t encoded(VkFormat format, float value)
{
    uint32_t code = 0;
    convert(VK_FORMAT_R32_SFLOAT, &value, format, &code);
    return code;
}

static uint32_t cleared(VkFormat format, VkClearColorValue color)
{
    uint32_t words[MAX_ELEMENT_B / sizeof(uint32_t)];
    texel_encode(format_get(format), &color, (uint8_t *)words);
    return words[0];
}

static void normalised_codes_decode_to_the_nearest_float_and_back(void **state)
{
    static const struct {
        VkFormat format;
        int32_t least, most, step;
    } cases[] = {
        {VK_FORMAT_R8_UNORM, 0, 255, 1},
        {VK_FORMAT_R8_SNORM, -127, 127, 1},
        {VK_FORMAT_R16_UNORM, 0, 65535, 1},
        {VK_FORMAT_R16_SNORM, -32767, 32767, 1},
        {VK_FORMAT_B5G6R5_UNORM_PACK16, 0, 31, 1},
        {VK_FORMAT_A2B10G10R10_SNORM_PACK32, -511, 511, 1},
        {VK_FORMAT_X8_D24_UNORM_PACK32, 0, 0xffffff, 241},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        uint32_t mask = (1u << format_get(cases[i].format)->channels[0].bits) - 1;
        for (int32_t code = cases[i].least; code <= cases[i].most; code += cases[i].step)
            assert_true(decoded(cases[i].format, code & mask) == (float)((double)code / cases[i].most));
        for (int32_t code = cases[i].least; code <= cases[i].most; code += cases[i].step)
            assert_int_equal(encoded(cases[i].format, (float)((double)code / cases[i].most)) & mask, code & mask);
    }
    assert_true(decoded(VK_FORMAT_R8_SNORM, 0x80) == -1);
}

static void srgb_rounds_correctly_both_ways(void **state)
{
    for (uint32_t code = 0; code < 256; code++)
        assert_true(decoded(VK_FORMAT_R8_SRGB, code) == (float)srgb_code_to_linear(code));
    for (uint32_t code = 1; code < 256; code++) {
        float boundary = (float)srgb_code_to_linear(code - 0.5);
        assert_int_equal(encoded(VK_FORMAT_R8_SRGB, nextafterf(boundary, 0)), code - 1);
        assert_int_equal(encoded(VK_FORMAT_R8_SRGB, nextafterf(boundary, 1)), code);
        assert_int_equal(encoded(VK_FORMAT_R8_SRGB, (float)srgb_code_to_linear(code)), code);
    }
}

/* AVX-512 guesses a code and then corrects it, which holds only if every guess is close. */
static void srgb_codes_hold_between_their_boundaries(void **state)
{
    uint32_t code = 0;
    double boundary = srgb_code_to_linear(0.5);
    for (float value = 0x1p-15f; value < 1.5f; value *= 1 + 0x1p-14f) { /* NOLINT(cert-flp30-c) */
        while (code < 255 && value >= boundary)
            boundary = srgb_code_to_linear(++code + 0.5);
        assert_int_equal(encoded(VK_FORMAT_R8_SRGB, value), code);
    }
}

/* The table goes by the high half of a float, which an infinity shares with some NaNs. */
static void srgb_clamps_every_float_and_makes_zero_of_nans(void **state)
{
    for (uint32_t high = 0; high <= UINT16_MAX; high++) {
        for (uint32_t low = 0; low <= 1; low++) {
            float value;
            memcpy(&value, &(uint32_t){high << 16 | low}, sizeof(value));
            if (!(value > 0 && value < 1))
                assert_int_equal(encoded(VK_FORMAT_R8_SRGB, value), value >= 1 ? 255 : 0);
        }
    }
}

static void alpha_of_srgb_is_linear(void **state)
{
    for (uint32_t code = 0; code < 256; code++) {
        uint32_t texel = code << 24, back;
        float values[4];
        convert(VK_FORMAT_R8G8B8A8_SRGB, &texel, VK_FORMAT_R32G32B32A32_SFLOAT, values);
        assert_true(values[3] == (float)(code / 255.0));
        convert(VK_FORMAT_R32G32B32A32_SFLOAT, values, VK_FORMAT_R8G8B8A8_SRGB, &back);
        assert_int_equal(back, texel);
    }
}

static double minifloat_value(uint32_t code, int mantissa_bits)
{
    int exponent = (int)(code >> mantissa_bits), mantissa = (int)code & ((1 << mantissa_bits) - 1);
    return ldexp(mantissa + (exponent ? 1 << mantissa_bits : 0), MAX(exponent, 1) - 15 - mantissa_bits);
}

static void small_floats_round_to_even(void **state)
{
    for (int packed = 0; packed < 2; packed++) {
        VkFormat format = packed ? VK_FORMAT_B10G11R11_UFLOAT_PACK32 : VK_FORMAT_R16_SFLOAT;
        int bits = packed ? 6 : 10;
        for (uint32_t code = 0; code < 31u << bits; code++)
            assert_true(decoded(format, code) == minifloat_value(code, bits));
        for (uint32_t code = 0; code < 31u << bits; code++) {
            float middle = (float)((minifloat_value(code, bits) + minifloat_value(code + 1, bits)) / 2);
            assert_int_equal(encoded(format, nextafterf(middle, 0)), code);
            assert_int_equal(encoded(format, middle), code + code % 2);
            assert_int_equal(encoded(format, nextafterf(middle, INFINITY)), code + 1);
            assert_int_equal(cleared(format, (VkClearColorValue){{middle}}), code + code % 2);
        }
        assert_true(isinf(decoded(format, 31u << bits)) && isnan(decoded(format, (31u << bits) + 1)));
        assert_int_equal(encoded(format, -NAN), 63u << (bits - 1));
        assert_int_equal(encoded(format, -INFINITY), packed ? 0 : 0xfc00);
    }
}

static void shared_exponents_follow_the_formula(void **state)
{
    random_seed(1);
    for (int round = 0; round < 5000; round++) {
        VkClearColorValue color;
        random_floats(color.float32, 4);
        uint32_t wanted, code;
        convert_twin(&(struct conversion){format_get(VK_FORMAT_R32G32B32A32_SFLOAT),
                                          format_get(VK_FORMAT_E5B9G9R9_UFLOAT_PACK32)},
                     (uint8_t *)&color, 1, (uint8_t *)&wanted);
        convert(VK_FORMAT_R32G32B32A32_SFLOAT, &color, VK_FORMAT_E5B9G9R9_UFLOAT_PACK32, &code);
        assert_int_equal(code, wanted);
        assert_int_equal(cleared(VK_FORMAT_E5B9G9R9_UFLOAT_PACK32, color), wanted);
        assert_true(decoded(VK_FORMAT_E5B9G9R9_UFLOAT_PACK32, code) == ldexp(code & 511, (int)(code >> 27) - 24));
    }
}

static void hold_against_wide_form(const struct format *src, const struct format *dst, uint32_t first_code)
{
    /* Each channel counts up, so one of up to ten bits takes all its codes. */
    static uint8_t in[ROW_B], values[ROW_B], wanted[ROW_B], got[ROW_B];
    random_fill(in, MOST_EL * src->element_B);
    for (uint32_t x = 0; src->element_B <= sizeof(uint64_t) && src->channels[0].bits < 64 && x < MOST_EL; x++) {
        uint64_t word = 0;
        for (uint32_t i = 0; i < 4; i++)
            word |= (first_code + x + 7 * i) % (UINT64_C(1) << src->channels[i].bits) << src->channels[i].shift;
        memcpy(in + x * src->element_B, &word, src->element_B);
    }
    struct conversion wide = {src, dst, FORM_WIDE, cpu_best_isa()};
    struct chain unpack, pack, shortest;
    chain_init_unpack(&unpack, &wide);
    chain_init_pack(&pack, &wide);
    run_chain(&pack, run_chain(&unpack, in, MOST_EL, values), MOST_EL, wanted);
    for (enum isa isa = 0; isa < ISA_COUNT; isa++) {
        if (!cpu_has(isa))
            continue;
        chain_init_convert(&shortest, src, dst, isa);
        if (memcmp(run_chain(&shortest, in, MOST_EL, got), wanted, MOST_EL * dst->element_B) != 0)
            fail_msg("%s to %s with %s", src->name, dst->name, isa_names[isa]);
    }
}

static void short_ways_give_the_bytes_of_the_wide_form(void **state)
{
    for (const struct format *src = formats; src < formats + format_count; src++)
        for (const struct format *dst = formats; dst < formats + format_count; dst++)
            if (is_plain_blit_format(src) && is_plain_blit_format(dst) && src->numeric == dst->numeric &&
                !(src->stand_in && dst->stand_in && format_is_integer(src)))
                hold_against_wide_form(src, dst, 0);

    static const VkFormat srgb[] = {VK_FORMAT_R8G8B8A8_SRGB, VK_FORMAT_B8G8R8_SRGB, VK_FORMAT_R8G8_SRGB};
    for (size_t i = 0; i < ARRAY_SIZE(srgb); i++)
        for (uint32_t half = 0; half <= UINT16_MAX; half += MOST_EL)
            hold_against_wide_form(format_get(VK_FORMAT_R16G16B16A16_SFLOAT), format_get(srgb[i]), half);
}

static void clear_values_round_correctly_in_any_mode(void **state)
{
    static const int roundings[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    for (size_t i = 0; i < ARRAY_SIZE(roundings); i++) {
        fesetround(roundings[i]);
        /* As floats, 0.3 lies just above 76.5 / 255 and 0.9 just below 229.5 / 255. */
        assert_int_equal(cleared(VK_FORMAT_B8G8R8A8_UNORM, (VkClearColorValue){{0.3f, 0.9f, NAN, 2}}), 0xff4de500);
        assert_int_equal(cleared(VK_FORMAT_R8G8B8A8_SRGB, (VkClearColorValue){{0.5f, -1, 1, 0.25f}}), 0x40ff00bc);
        assert_int_equal(cleared(VK_FORMAT_R8G8_SNORM, (VkClearColorValue){{-2, 0.25f}}), 0x2081);
        assert_int_equal(cleared(VK_FORMAT_X8_D24_UNORM_PACK32, (VkClearColorValue){{0.25f}}), 0x400000);
        assert_int_equal(cleared(VK_FORMAT_R16G16_SFLOAT, (VkClearColorValue){{0x1.8p-24f, -2}}), 0xc0000002);
        assert_int_equal(cleared(VK_FORMAT_S8_UINT, (VkClearColorValue){.uint32 = {0x1234}}), 0x34);
        assert_int_equal(fegetround(), roundings[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(normalised_codes_decode_to_the_nearest_float_and_back),
        cmocka_unit_test(srgb_rounds_correctly_both_ways),
        cmocka_unit_test(srgb_codes_hold_between_their_boundaries),
        cmocka_unit_test(srgb_clamps_every_float_and_makes_zero_of_nans),
        cmocka_unit_test(alpha_of_srgb_is_linear),
        cmocka_unit_test(small_floats_round_to_even),
        cmocka_unit_test(shared_exponents_follow_the_formula),
        cmocka_unit_test(short_ways_give_the_bytes_of_the_wide_form),
        cmocka_unit_test(clear_values_round_correctly_in_any_mode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
