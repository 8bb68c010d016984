/* Compares strict mode's verdicts on random commands with those of the Khronos validation layer. */
#include "tests/checks/random_request.h"
#include "tests/checks/violations.h"

#define ROUNDS 6000

/* The layer otherwise falls silent about a rule after ten reports. */
__attribute__((constructor)) static void lift_message_limit(void)
{
    setenv("VK_LAYER_ENABLE_MESSAGE_LIMIT", "false", true);
}

enum circumstance { BOTH_COMPRESSED = 1, ONLY_ONE_1D = 2 };

/* The rules on which the two may differ, each traced to the specification. */
static const struct {
    const char *numbers;
    unsigned only_if;
} differences[] = {
    /* The layer does not hold destinations against each other here, nor anything in a copy on the host. */
    {"12473 12483 12484 12485 12474 12475 12476 12477"},
    /* Nor does it check the alignment of a region's device address. */
    {"13029 13030 13031 13104"},
    /* It has rules against empty blits, which are newer than the specification that Ferry follows. */
    {"12518 12519 12520"},
    /* An address in no buffer breaks both. The layer names the first, and Ferry the one on the whole range. */
    {"11364 11365"},
    /* The rules count the texels of a copy between compressed images, but the layer counts their blocks. */
    {"00150 00151", BOTH_COMPRESSED},
    /* For all remaining layers from past the end, which no rule covers, Ferry names the one on too many layers. */
    {"07968 01707 01708 01711 01712"},
    /* No rule makes the layers or the aspects of a copy on the host match, but without that it has no meaning. */
    {"ferry"},
    /* Nor does any for the layers of a 1D image and those of another type. Each names the rule that it finds nearest.
     */
    {"01791 01792 08794", ONLY_ONE_1D},
};

struct verdict {
    char vuids[2048];
    unsigned count, firm_count; /* the second leaves out the differences */
    char last_firm[128];
};

static void add_report(struct verdict *verdict, const char *vuid, unsigned circumstances)
{
    size_t used = strlen(verdict->vuids);
    snprintf(verdict->vuids + used, sizeof(verdict->vuids) - used, " %s", vuid);
    verdict->count++;
    for (size_t i = 0; i < ARRAY_SIZE(differences); i++)
        if (has_word(differences[i].numbers, strrchr(vuid, '-') ? strrchr(vuid, '-') + 1 : vuid) &&
            !(differences[i].only_if & ~circumstances))
            return;
    verdict->firm_count++;
    snprintf(verdict->last_firm, sizeof(verdict->last_firm), "%s", vuid);
}

/* Either may stop at the first fault, so a rule is only looked for in the other's reports if it is the one fault. */
static bool is_confirmed(const struct verdict *verdict, const struct verdict *other)
{
    bool one_fault = verdict->count == 1 && other->firm_count == other->count;
    return !verdict->firm_count || (one_fault ? has_word(other->vuids, verdict->last_firm) : other->count);
}

/* Returns whether Ferry refused. */
static bool compare_verdicts(const struct command_form *form, const struct request *request)
{
    struct stage stage = stage_create(form, request, SOURCE);
    assert_null(next_message());
    if (form->traits & ON_HOST) {
        stage_prepare(&stage);
        take_messages("VkImageMemoryBarrier-oldLayout");
    }
    bool refused = stage_record(&stage) != VK_SUCCESS;

    struct verdict ferry = {0}, layer = {0};
    const struct image_side *src = &request->image, *dst = &request->other;
    unsigned circumstances =
        (format_info(src->format)->compressed && format_info(dst->format)->compressed ? BOTH_COMPRESSED : 0) |
        ((src->dimensions == 1) != (dst->dimensions == 1) ? ONLY_ONE_1D : 0);
    for (const char *message; (message = next_message());) {
        char vuid[sizeof(ferry.last_firm)];
        assert_int_equal(sscanf(message, "[%127[^]]", vuid), 1);
        /* Ferry's messages end with their VUID, if they have one. */
        add_report(message[strlen(message) - 1] == ']' || strcmp(vuid, "ferry") == 0 ? &ferry : &layer, vuid,
                   circumstances);
    }
    assert_int_equal(refused, ferry.count != 0);
    if (!is_confirmed(&ferry, &layer) || !is_confirmed(&layer, &ferry))
        fail_case("Ferry reports%s, but the layer%s", ferry.vuids, layer.vuids);
    return refused;
}

static void verdicts_agree_with_the_validation_layer(void **state)
{
    unsigned refused_count = 0;
    for (unsigned round = 0; round < ROUNDS;) {
        FOR_EACH_COMMAND(form)
        {
            /* The layer cannot see indirect regions, and knows nothing of rotations. */
            if (form->traits & (IN_PASS | INDIRECT))
                continue;
            struct request request = random_request(form, false);
            request.rotation = 0;
            char text[400];
            describe_request(&request, text, sizeof(text));
            set_case("round %u, %s: %s", round++, form->command, text);
            refused_count += compare_verdicts(form, &request);
            release_since(0);
        }
    }
    assert_in_range(refused_count, ROUNDS / 4, ROUNDS - ROUNDS / 4);
}

TEST_MAIN(TEST_WITH(verdicts_agree_with_the_validation_layer, .settings = "FERRY_CHECKS=strict FERRY_LOG=off"))
