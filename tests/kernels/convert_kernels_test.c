/* The vector kernels of conversions against their portable twins. */
#include "formats/convert/convert.h"
#include "tests/kernels/scene.h"

/* Goes through the plain formats, each with a random partner of its kind. */
static const struct format *begin(struct conversion *conversion, enum isa isa, uint32_t round, bool as_source)
{
    const struct format *format = &formats[round % format_count], *other;
    if (!is_plain_blit_format(format))
        format = random_plain_format();
    do
        other = random_plain_format();
    while (other->numeric != format->numeric && (format_is_integer(other) || format_is_integer(format)));
    conversion_init(conversion, as_source ? format : other, as_source ? other : format, isa);
    trial_describe("%s with %s", format->name, other->name);
    return format;
}

static uint8_t *row_with_slack(size_t size_B)
{
    return guarded_noise(size_B + ROW_SLACK_B, 1);
}

/* Kernels may leave anything in a row's slack. */
static void forget_slack(uint8_t *row, size_t size_B)
{
    memset(row + size_B, 0, ROW_SLACK_B);
}

static void unpack_trial(enum isa isa, uint32_t round)
{
    struct conversion conversion;
    const struct format *format = begin(&conversion, isa, round, true);
    uint32_t count_el = random_between(1, 400), count = count_el * conversion.channel_count;
    uint8_t *elements = row_with_slack(count_el * format->element_B), *spare = row_with_slack(count * sizeof(float));
    uint8_t *values = row_with_slack(count * sizeof(float));

    conversion_unpack(&conversion, elements, count_el, values, spare);
    if (!format_is_integer(format))
        make_nans_alike((float *)values, count);
    forget_slack(values, count * sizeof(float));
    memset(spare, 0, count * sizeof(float) + ROW_SLACK_B);
}

static void pack_trial(enum isa isa, uint32_t round)
{
    struct conversion conversion;
    const struct format *format = begin(&conversion, isa, round, false);
    uint32_t count_el = random_between(1, 400), count = count_el * conversion.channel_count;
    uint8_t *elements = row_with_slack(count_el * format->element_B), *spare = row_with_slack(count * sizeof(float));
    int32_t *values = (int32_t *)row_with_slack(count * sizeof(float));
    if (format_is_integer(format))
        for (uint32_t i = 0; i < count; i++)
            values[i] >>= random_below(32);
    else
        random_floats((float *)values, count);

    conversion_pack(&conversion, values, count_el, elements, spare);
    forget_slack(elements, count_el * format->element_B);
    memset(spare, 0, count * sizeof(float) + ROW_SLACK_B);
}

static void unpacking_matches_portable(void **state)
{
    hold_against_portable(unpack_trial, 4 * format_count);
}

static void packing_matches_portable(void **state)
{
    hold_against_portable(pack_trial, 4 * format_count);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unpacking_matches_portable),
        cmocka_unit_test(packing_matches_portable),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
