/* Derives a conversion's swizzles and constants from the channels in the format table. */
#include "formats/convert/convert.h"

#include "formats/texel.h"

#include <string.h>

enum { RED, GREEN, BLUE, ALPHA, NO_CHANNEL };

#define PATTERN_B 16
#define ZERO_BYTE 0x80

/* The channel that each of a texel's values holds. */
struct order {
    uint32_t count;
    uint8_t channels[4];
};

static struct channel channel_of(const struct format *format, uint32_t channel)
{
    return channel == NO_CHANNEL ? (struct channel){0} : format->channels[channel];
}

static struct order choose_order(const struct format *src, const struct format *dst)
{
    struct order order = {0, {NO_CHANNEL, NO_CHANNEL, NO_CHANNEL, NO_CHANNEL}};
    for (uint32_t i = 0; i < 4; i++)
        if (src->channels[i].bits && dst->channels[i].bits)
            order.channels[order.count++] = i;
    if (order.count <= 2 && format_word_B(src) && format_word_B(dst)) {
        order.count = MAX(order.count, 1);
        return order;
    }

    /* Bit fields come in any order for free. Between words, the wider side is spared its swizzle. */
    const struct format *leader = format_word_B(src) > format_word_B(dst) ? src : dst;
    bool blue_first = leader->channels[RED].shift > leader->channels[BLUE].shift;
    return (struct order){4, {blue_first ? BLUE : RED, GREEN, blue_first ? RED : BLUE, ALPHA}};
}

uint32_t conversion_channel_count(const struct format *src, const struct format *dst)
{
    return choose_order(src, dst).count;
}

static void swizzle_begin(struct swizzle *swizzle, uint32_t in_B, uint32_t out_B)
{
    *swizzle = (struct swizzle){.in_B = in_B, .out_B = out_B};
    memset(swizzle->picks, ZERO_BYTE, sizeof(swizzle->picks));
}

static void swizzle_move(struct swizzle *swizzle, uint32_t from_B, uint32_t to_B, uint32_t size_B)
{
    for (uint32_t i = 0; i < size_B; i++)
        swizzle->picks[to_B + i] = from_B + i;
}

/* Repeats the first element's pattern for the others. */
static void swizzle_end(struct swizzle *swizzle)
{
    uint32_t in_B = swizzle->in_B, out_B = swizzle->out_B;
    swizzle->is_identity = in_B == out_B;
    for (uint32_t i = 0; i < out_B; i++)
        swizzle->is_identity &= swizzle->picks[i] == i && !swizzle->ones[i];

    for (uint32_t i = out_B; i < PATTERN_B / MAX(in_B, out_B) * out_B; i++) {
        uint8_t before = swizzle->picks[i - out_B];
        swizzle->picks[i] = before == ZERO_BYTE ? ZERO_BYTE : before + in_B;
        swizzle->ones[i] = swizzle->ones[i - out_B];
    }
}

static void swizzle_supply_alpha(struct swizzle *swizzle, const struct format *src, const struct format *dst)
{
    if (src->channels[ALPHA].bits || !dst->channels[ALPHA].bits)
        return;
    VkClearColorValue opaque = {.float32 = {0, 0, 0, 1}};
    if (format_is_integer(dst))
        opaque.uint32[ALPHA] = 1;
    uint8_t element[MAX_ELEMENT_B];
    texel_encode(dst, &opaque, element);
    memcpy(swizzle->ones, element, dst->element_B);
}

/* Begins the swizzle from a format's elements to the words that are unpacked, or back from those that are packed. */
static void swizzle_words(struct swizzle *swizzle, const struct format *format, struct order order, bool packs)
{
    uint32_t size_B = format_word_B(format), words_B = size_B ? size_B * order.count : sizeof(uint32_t);
    swizzle_begin(swizzle, packs ? words_B : format->element_B, packs ? format->element_B : words_B);
    if (!size_B)
        swizzle_move(swizzle, 0, 0, format->element_B);
    for (uint32_t i = 0; size_B && i < order.count; i++) {
        struct channel channel = channel_of(format, order.channels[i]);
        uint32_t in_element_B = channel.shift / 8, in_words_B = i * size_B;
        swizzle_move(swizzle, packs ? in_words_B : in_element_B, packs ? in_element_B : in_words_B, channel.bits / 8);
    }
}

static enum coding choose_coding(const struct format *format, struct order order)
{
    static const enum coding codings[] = {
        [NUMERIC_UNORM] = CODING_UNSIGNED, [NUMERIC_SNORM] = CODING_SIGNED, [NUMERIC_USCALED] = CODING_UNSIGNED,
        [NUMERIC_SSCALED] = CODING_SIGNED, [NUMERIC_UINT] = CODING_UINT,    [NUMERIC_SINT] = CODING_SINT,
        [NUMERIC_SRGB] = CODING_SRGB,      [NUMERIC_SFLOAT] = CODING_FLOAT, [NUMERIC_UFLOAT] = CODING_FLOAT,
    };
    if (format->encoding == ENCODING_SHARED_EXPONENT)
        return CODING_SHARED_EXPONENT;
    if (format->numeric == NUMERIC_SRGB && order.channels[0] == ALPHA)
        return CODING_UNSIGNED;
    return codings[format->numeric];
}

static void describe_range(struct codec *codec, uint32_t i, enum numeric numeric)
{
    bool is_signed = codec->coding == CODING_SIGNED;
    float most = (float)(codec->mask[i] >> is_signed);
    if (numeric == NUMERIC_USCALED || numeric == NUMERIC_SSCALED) {
        codec->unit[i] = codec->step[i] = 1;
        codec->low[i] = is_signed ? -most - 1 : 0;
        codec->high[i] = most;
    } else if (most > 0) {
        codec->unit[i] = most;
        codec->step[i] = 1 / (most + 1);
        codec->step_rest[i] = (float)(1.0 / most - codec->step[i]);
        codec->low[i] = is_signed ? -1 : 0;
        codec->high[i] = 1;
    }
}

static void codec_init(struct codec *codec, const struct format *format, struct order order)
{
    static const enum storage storages[] = {STORAGE_FIELDS, STORAGE_8, STORAGE_16, [4] = STORAGE_32};
    uint32_t size_B = format_word_B(format);
    *codec = (struct codec){.coding = choose_coding(format, order), .storage = storages[size_B]};
    codec->has_alpha = order.count == 4;
    codec->srgb = codec->coding == CODING_SRGB ? srgb_tables() : NULL;
    for (uint32_t i = 0; i < 4; i++) {
        struct channel field = size_B ? (struct channel){0, size_B * 8} : channel_of(format, order.channels[i]);
        codec->shift[i] = field.shift;
        codec->bits[i] = field.bits;
        codec->mask[i] = (UINT64_C(1) << field.bits) - 1;
        describe_range(codec, i, format->numeric);
    }
}

/* NaNs become canonical on their way through the working form, and the least SNORM code becomes its neighbour. */
static bool only_moves_bytes(const struct format *src, const struct format *dst)
{
    return format_word_B(src) && format_word_B(src) == format_word_B(dst) && src->numeric == dst->numeric &&
           src->numeric != NUMERIC_SFLOAT && src->numeric != NUMERIC_SNORM;
}

static void swizzle_directly(struct swizzle *swizzle, const struct format *src, const struct format *dst)
{
    swizzle_begin(swizzle, src->element_B, dst->element_B);
    for (uint32_t i = 0; i < 4; i++) {
        struct channel from = src->channels[i], to = dst->channels[i];
        swizzle_move(swizzle, from.shift / 8, to.shift / 8, MIN(from.bits, to.bits) / 8);
    }
    swizzle_supply_alpha(swizzle, src, dst);
    swizzle_end(swizzle);
}

void conversion_init(struct conversion *conversion, const struct format *src, const struct format *dst, enum isa isa)
{
    struct order order = choose_order(src, dst);
    conversion->kernels = ISA_SELECT(convert_kernels, isa);
    conversion->channel_count = order.count;

    codec_init(&conversion->src, src, order);
    swizzle_words(&conversion->src.swizzle, src, order, false);
    swizzle_end(&conversion->src.swizzle);

    codec_init(&conversion->dst, dst, order);
    swizzle_words(&conversion->dst.swizzle, dst, order, true);
    swizzle_supply_alpha(&conversion->dst.swizzle, src, dst);
    swizzle_end(&conversion->dst.swizzle);

    conversion->only_moves_bytes = only_moves_bytes(src, dst);
    if (conversion->only_moves_bytes)
        swizzle_directly(&conversion->direct, src, dst);
}

void conversion_unpack(const struct conversion *conversion, const uint8_t *elements, uint32_t count_el, void *values,
                       uint8_t *spare)
{
    const struct codec *codec = &conversion->src;
    const uint8_t *words = conversion_swizzle(conversion, &codec->swizzle, elements, count_el, spare);
    conversion->kernels->unpack[codec->coding][codec->storage](codec, words, count_el * conversion->channel_count,
                                                               values);
}

void conversion_pack(const struct conversion *conversion, const void *values, uint32_t count_el, uint8_t *elements,
                     uint8_t *spare)
{
    const struct codec *codec = &conversion->dst;
    uint8_t *words = codec->swizzle.is_identity ? elements : spare;
    conversion->kernels->pack[codec->coding][codec->storage](codec, values, count_el * conversion->channel_count,
                                                             words);
    conversion_swizzle(conversion, &codec->swizzle, words, count_el, elements);
}
