/* Derives the stages of a conversion, and their constants, from the channels in the format table. */
#include "formats/convert/convert.h"

#include "formats/convert/stand_in.h"
#include "formats/convert/texel.h"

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

static struct order choose_order(const struct conversion *conversion)
{
    const struct format *src = format_stand_in(conversion->src), *dst = format_stand_in(conversion->dst);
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

uint32_t conversion_channel_count(const struct conversion *conversion)
{
    return choose_order(conversion).count;
}

static struct stage *add_stage(struct chain *chain, stage_kernel *run, uint32_t out_B)
{
    debug_assert(chain->count < ARRAY_SIZE(chain->stages));
    struct stage *stage = &chain->stages[chain->count++];
    *stage = (struct stage){run, out_B};
    return stage;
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

/* Takes the pattern of one element, and repeats it for the others. */
static void add_swizzle(struct chain *chain, struct swizzle swizzle)
{
    uint32_t in_B = swizzle.in_B, out_B = swizzle.out_B;
    bool is_identity = in_B == out_B;
    for (uint32_t i = 0; i < out_B; i++)
        is_identity &= swizzle.picks[i] == i && !swizzle.ones[i];
    if (is_identity)
        return;

    for (uint32_t i = out_B; i < PATTERN_B / MAX(in_B, out_B) * out_B; i++) {
        uint8_t before = swizzle.picks[i - out_B];
        swizzle.picks[i] = before == ZERO_BYTE ? ZERO_BYTE : before + in_B;
        swizzle.ones[i] = swizzle.ones[i - out_B];
    }
    bool is_ragged = in_B != out_B || PATTERN_B % in_B != 0;
    struct stage *stage = add_stage(chain, is_ragged ? chain->bytes->swizzle : chain->bytes->shuffle, out_B);
    stage->is_ragged = is_ragged;
    stage->swizzle = swizzle;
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

static uint32_t words_B(const struct format *format, struct order order)
{
    return format_word_B(format) ? format_word_B(format) * order.count : sizeof(uint32_t);
}

/* The swizzle from a format's elements to the words that are unpacked, or back from those that are packed. */
static void swizzle_words(struct swizzle *swizzle, const struct format *format, struct order order, bool packs)
{
    uint32_t size_B = format_word_B(format), all_B = words_B(format, order);
    swizzle_begin(swizzle, packs ? all_B : format->element_B, packs ? format->element_B : all_B);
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

static uint32_t widest_bits(const struct format *format)
{
    const struct channel *channels = format->channels;
    return MAX(MAX(channels[RED].bits, channels[GREEN].bits), MAX(channels[BLUE].bits, channels[ALPHA].bits));
}

bool format_unpacks_to_bytes(const struct format *format)
{
    bool fits = format->numeric == NUMERIC_UNORM && !format->stand_in && widest_bits(format) <= RESCALED_BITS;
    for (uint32_t i = 0; i < 4; i++)
        fits &= format->channels[i].shift % 8 + format->channels[i].bits <= 16;
    return fits;
}

bool format_packs_from_bytes(const struct format *format)
{
    bool fits = format_word_B(format) || (format->element_B <= sizeof(uint16_t) && widest_bits(format) <= NARROW_BITS);
    return fits && format_unpacks_to_bytes(format);
}

/* The factors are fine enough to round every code correctly; the tests try them all. */
static void rescaling_init(struct rescaling *rescaling, const struct format *format, struct order order, bool packs)
{
    *rescaling = (struct rescaling){0};
    for (uint32_t i = 0; i < ARRAY_SIZE(rescaling->factors); i++) {
        struct channel field = channel_of(format, order.channels[i % 4]);
        uint32_t most = (1u << field.bits) - 1;
        if (!most)
            continue;
        uint32_t from = packs ? UINT8_MAX : most << (RESCALED_BITS - field.bits), to = packs ? most : UINT8_MAX;
        rescaling->factors[i] = (int16_t)MIN(((to << 15) + from / 2) / from, INT16_MAX);
        rescaling->places[i] = 1u << (packs ? field.shift : 16 - field.bits - field.shift % 8);
        rescaling->masks[i] = most << (16 - field.bits);
        rescaling->picks[2 * i] = i / 4 * sizeof(uint32_t) + field.shift / 8;
        rescaling->picks[2 * i + 1] = rescaling->picks[2 * i] + 1;
    }
}

/* The stage between a format's words and the values, unless they are the same. */
static void add_coding(struct chain *chain, const struct format *format, struct order order, enum form form, bool packs)
{
    if (form == FORM_BYTES) {
        stage_kernel *run = packs ? chain->bytes->bytes_to_fields : chain->bytes->fields_to_bytes;
        if (!format_word_B(format))
            rescaling_init(&add_stage(chain, run, sizeof(uint32_t))->rescaling, format, order, packs);
        return;
    }
    struct codec codec;
    codec_init(&codec, format, order);
    stage_kernel *run = (packs ? chain->wide->pack : chain->wide->unpack)[codec.coding][codec.storage];
    if (run)
        add_stage(chain, run, packs ? words_B(format, order) : order.count * sizeof(float))->codec = codec;
}

static void add_plain_stage(struct chain *chain, stage_kernel *run, const struct format *src, const struct format *dst)
{
    if (src != dst)
        *add_stage(chain, run, 0) = (struct stage){run, dst->element_B, .is_ragged = true, .formats = {src, dst}};
}

static void add_unpacking(struct chain *chain, const struct conversion *conversion)
{
    const struct format *src = format_stand_in(conversion->src);
    struct order order = choose_order(conversion);
    add_plain_stage(chain, to_stand_in, conversion->src, src);
    struct swizzle swizzle;
    swizzle_words(&swizzle, src, order, false);
    add_swizzle(chain, swizzle);
    add_coding(chain, src, order, conversion->form, false);
}

static void add_packing(struct chain *chain, const struct conversion *conversion)
{
    const struct format *dst = format_stand_in(conversion->dst);
    struct order order = choose_order(conversion);
    add_coding(chain, dst, order, conversion->form, true);
    struct swizzle swizzle;
    swizzle_words(&swizzle, dst, order, true);
    swizzle_supply_alpha(&swizzle, conversion->src, dst);
    add_swizzle(chain, swizzle);
    add_plain_stage(chain, from_stand_in, dst, conversion->dst);
}

void chain_init_copy(struct chain *chain, uint32_t element_B, enum isa isa)
{
    chain->bytes = ISA_SELECT(byte_kernels, isa);
    chain->wide = ISA_SELECT(wide_kernels, isa);
    chain->in_B = element_B;
    chain->count = 0;
}

void chain_init_unpack(struct chain *chain, const struct conversion *conversion)
{
    chain_init_copy(chain, conversion->src->element_B, conversion->isa);
    add_unpacking(chain, conversion);
}

void chain_init_pack(struct chain *chain, const struct conversion *conversion)
{
    uint32_t value_B = conversion->form == FORM_BYTES ? 1 : sizeof(float);
    chain_init_copy(chain, conversion_channel_count(conversion) * value_B, conversion->isa);
    add_packing(chain, conversion);
}

/* NaNs become canonical on their way through the working form, and the least SNORM code becomes its neighbour. */
static bool only_moves_bytes(const struct format *src, const struct format *dst)
{
    return format_word_B(src) && format_word_B(src) == format_word_B(dst) && src->numeric == dst->numeric &&
           src->numeric != NUMERIC_SFLOAT && src->numeric != NUMERIC_SNORM;
}

static void add_direct_swizzle(struct chain *chain, const struct format *src, const struct format *dst)
{
    struct swizzle swizzle;
    swizzle_begin(&swizzle, src->element_B, dst->element_B);
    for (uint32_t i = 0; i < 4; i++) {
        struct channel from = src->channels[i], to = dst->channels[i];
        swizzle_move(&swizzle, from.shift / 8, to.shift / 8, MIN(from.bits, to.bits) / 8);
    }
    swizzle_supply_alpha(&swizzle, src, dst);
    add_swizzle(chain, swizzle);
}

/* One stage does the work of these two, up to twice as fast. */
static void fuse_halves_to_srgb(struct chain *chain)
{
    for (struct stage *stage = chain->stages; stage + 1 < chain->stages + chain->count; stage++) {
        if (stage[0].run != chain->wide->unpack[CODING_FLOAT][STORAGE_16] ||
            stage[1].run != chain->wide->pack[CODING_SRGB][STORAGE_8])
            continue;
        chain->count--;
        memmove(stage, stage + 1, (chain->stages + chain->count - stage) * sizeof(*stage));
        stage->run = chain->wide->halves_to_srgb;
    }
}

void chain_init_convert(struct chain *chain, const struct format *src, const struct format *dst, enum isa isa)
{
    chain_init_copy(chain, src->element_B, isa);
    if (only_moves_bytes(src, dst)) {
        if (format_word_B(src) == sizeof(uint64_t))
            add_plain_stage(chain, move_long_integers, src, dst);
        else
            add_direct_swizzle(chain, src, dst);
        return;
    }
    /* With bytes on one side, going by way of bytes rounds only once. */
    bool by_bytes =
        format_unpacks_to_bytes(src) && format_packs_from_bytes(dst) && (format_word_B(src) || format_word_B(dst));
    struct conversion conversion = {src, dst, by_bytes ? FORM_BYTES : FORM_WIDE, isa};
    add_unpacking(chain, &conversion);
    add_packing(chain, &conversion);
    fuse_halves_to_srgb(chain);
}

void chain_run(const struct chain *chain, const struct row *in, uint32_t count_el, const struct row_sink *out,
               uint8_t *const spares[2])
{
    if (!chain->count) {
        chain->bytes->copy(NULL, in, (size_t)count_el * chain->in_B, out);
        return;
    }
    struct row between;
    const struct stage *stage = chain->stages;
    for (uint32_t i = 0; i + 1 < chain->count; i++, stage++, in = &between) {
        struct row_sink spare = sink_at(spares[i % 2]);
        stage->run(stage, in, (size_t)count_el * stage->out_B, &spare);
        between = spare.row;
    }
    stage->run(stage, in, (size_t)count_el * stage->out_B, out);
}
