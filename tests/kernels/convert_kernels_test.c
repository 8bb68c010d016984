/* Holds the kernels of conversions against their twin, with every format on either side. */
#include "tests/kernels/scene.h"

#define MOST_EL 200
#define ROW_B (MOST_EL * MAX_ELEMENT_B + ROW_SLACK_B)

/* Goes through the plain formats, each with a random partner that a blit allows, or with one that loses nothing. */
static struct conversion choose_conversion(enum isa isa, uint32_t round)
{
    const struct format *format = &formats[round / 2 % format_count], *other;
    if (!is_plain_blit_format(format))
        format = random_plain_format();
    bool wants_floats = !format_is_integer(format) && random_below(3) == 0;
    do
        other = wants_floats ? format_get(VK_FORMAT_R32G32B32A32_SFLOAT) : random_plain_format();
    while (other->numeric != format->numeric && (format_is_integer(other) || format_is_integer(format)));

    struct conversion conversion = {round % 2 ? format : other, round % 2 ? other : format, FORM_WIDE, isa};
    trial_describe("%s to %s", conversion.src->name, conversion.dst->name);
    return conversion;
}

/* Noise, but for wide channels, of which that would nearly always be out of every range. */
static const uint8_t *random_elements(const struct format *format, uint32_t count_el)
{
    uint8_t *elements = guarded_noise(count_el * format->element_B + ROW_SLACK_B, 1);
    size_t word_B = format_word_B(format);
    for (uint8_t *at = elements; word_B >= sizeof(float) && at < elements + count_el * format->element_B;
         at += word_B) {
        float real;
        random_floats(&real, 1);
        int64_t integer = (int64_t)random_bits() >> random_below(64);
        if (format_is_integer(format))
            memcpy(at, &integer, word_B);
        else if (random_below(8))
            memcpy(at, word_B == sizeof(float) ? (void *)&real : &(double){real}, word_B);
    }
    return elements;
}

static void run_chain(const struct chain *chain, const uint8_t *in, uint32_t count_el, uint8_t *out)
{
    static uint8_t spares[2][ROW_B];
    struct row row = row_at(in);
    struct row_sink sink = sink_at(out);
    chain_run(chain, &row, count_el, &sink, (uint8_t *[]){spares[0], spares[1]});
}

static void convert(const struct conversion *conversion, bool by_the_shortest_way, const char *name)
{
    static uint8_t values[ROW_B];
    uint32_t count_el = random_between(1, MOST_EL), size_B = count_el * conversion->dst->element_B;
    const uint8_t *in = random_elements(conversion->src, count_el);
    uint8_t *out = guarded_noise(size_B + ROW_SLACK_B, 1);
    struct chain first, second;
    if (conversion->isa == ISA_TWIN) {
        TIMED(name, convert_twin(conversion, in, count_el, out));
    } else if (by_the_shortest_way) {
        chain_init_convert(&first, conversion->src, conversion->dst, conversion->isa);
        TIMED(name, run_chain(&first, in, count_el, out));
    } else {
        chain_init_unpack(&first, conversion);
        chain_init_pack(&second, conversion);
        TIMED(name, (run_chain(&first, in, count_el, values), run_chain(&second, values, count_el, out)));
    }
    memset(out + size_B, 0, ROW_SLACK_B); /* kernels may leave anything there */
}

static void wide_trial(enum isa isa, uint32_t round)
{
    struct conversion conversion = choose_conversion(isa, round);
    /* Integers of 64 bits would not fit the working form, and no blit sends them through it. */
    if (!conversion.src->stand_in || !conversion.dst->stand_in || !format_is_integer(conversion.src))
        convert(&conversion, false, (round % 2 ? conversion.src : conversion.dst)->name);
}

static void bytes_trial(enum isa isa, uint32_t round)
{
    struct conversion conversion = {.form = FORM_BYTES, .isa = isa};
    do
        conversion.src = random_plain_format();
    while (!format_unpacks_to_bytes(conversion.src));
    do
        conversion.dst = random_plain_format();
    while (!format_packs_from_bytes(conversion.dst));
    trial_describe("%s to %s", conversion.src->name, conversion.dst->name);
    convert(&conversion, false, "by way of bytes");
}

static void shortest_trial(enum isa isa, uint32_t round)
{
    struct conversion conversion = choose_conversion(isa, round);
    convert(&conversion, true, "by the shortest way");
}

static void the_wide_form_matches_the_twin(void **state)
{
    hold_against_twin(wide_trial, 8 * format_count);
}

static void the_form_of_bytes_matches_the_twin(void **state)
{
    hold_against_twin(bytes_trial, 600);
}

static void the_shortest_ways_match_the_twin(void **state)
{
    hold_against_twin(shortest_trial, 8 * format_count);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_wide_form_matches_the_twin),
        cmocka_unit_test(the_form_of_bytes_matches_the_twin),
        cmocka_unit_test(the_shortest_ways_match_the_twin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
