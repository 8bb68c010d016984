/* The vector kernels of conversions against their portable twins. */
#include "formats/convert/convert.h"
#include "tests/kernels/scene.h"

#define MOST_EL 400

/* Goes through the plain formats, each with a random partner of its kind. */
static struct conversion choose_conversion(enum isa isa, uint32_t round, bool as_source)
{
    const struct format *format = &formats[round % format_count], *other;
    if (!is_plain_blit_format(format))
        format = random_plain_format();
    do
        other = random_plain_format();
    while (other->numeric != format->numeric && (format_is_integer(other) || format_is_integer(format)));

    bool has_bytes = as_source ? format_unpacks_to_bytes(format) : format_packs_from_bytes(format);
    enum form form = has_bytes && random_below(2) ? FORM_BYTES : FORM_WIDE;
    trial_describe("%s with %s, in form %d", format->name, other->name, form);
    return (struct conversion){as_source ? format : other, as_source ? other : format, form, isa};
}

static size_t texel_B(const struct conversion *conversion)
{
    return conversion_channel_count(conversion) * (conversion->form == FORM_BYTES ? 1 : sizeof(float));
}

static uint8_t *run_chain(const struct chain *chain, const uint8_t *in, uint32_t count_el, size_t out_B)
{
    static uint8_t spares[2][MOST_EL * MAX_ELEMENT_B];
    uint8_t *out = guarded_noise(count_el * out_B + ROW_SLACK_B, 1);
    struct row row = row_at(in);
    struct row_sink sink = sink_at(out);
    chain_run(chain, &row, count_el, &sink, (uint8_t *[]){spares[0], spares[1]});
    memset(out + count_el * out_B, 0, ROW_SLACK_B); /* kernels may leave anything there */
    return out;
}

static void unpack_trial(enum isa isa, uint32_t round)
{
    struct conversion conversion = choose_conversion(isa, round, true);
    struct chain chain;
    chain_init_unpack(&chain, &conversion);
    uint32_t count_el = random_between(1, MOST_EL);
    uint8_t *elements = guarded_noise(count_el * conversion.src->element_B + ROW_SLACK_B, 1);
    uint8_t *values = run_chain(&chain, elements, count_el, texel_B(&conversion));
    if (conversion.form == FORM_WIDE && !format_is_integer(conversion.src))
        make_nans_alike((float *)values, count_el * conversion_channel_count(&conversion));
}

static void pack_trial(enum isa isa, uint32_t round)
{
    struct conversion conversion = choose_conversion(isa, round, false);
    struct chain chain;
    chain_init_pack(&chain, &conversion);
    uint32_t count_el = random_between(1, MOST_EL), count = count_el * conversion_channel_count(&conversion);
    void *values = guarded_noise(count_el * texel_B(&conversion) + ROW_SLACK_B, 1);
    if (format_is_integer(conversion.dst))
        for (uint32_t i = 0; i < count; i++)
            ((int32_t *)values)[i] >>= random_below(32);
    else if (conversion.form == FORM_WIDE)
        random_floats(values, count);
    run_chain(&chain, values, count_el, conversion.dst->element_B);
}

static void unpacking_matches_portable(void **state)
{
    hold_against_portable(unpack_trial, 6 * format_count);
}

static void packing_matches_portable(void **state)
{
    hold_against_portable(pack_trial, 6 * format_count);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unpacking_matches_portable),
        cmocka_unit_test(packing_matches_portable),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
