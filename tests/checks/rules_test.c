/* Breaks each rule in each form of its command, in both modes, and holds docs/reference/rules.md against what is left.
 */
#include "tests/checks/violations.h"

#define STRICT "FERRY_CHECKS=strict FERRY_LOG=off"
#define SAFE "FERRY_CHECKS=safe FERRY_LOG=off"

static struct rule_list broken;

static void use_device(const char *settings, const char *without)
{
    static struct device_options open;
    if (settings != open.settings || without != open.without || vkDeviceWaitIdle(gpu.device) != VK_SUCCESS)
        reopen_device(open = (struct device_options){true, settings, .without = without});
    release_since(0);
}

/* Layouts, depth values and indirect regions are only known when a command runs. */
static bool is_judged_late(const struct rule *rule)
{
    return strstr(rule->scope, "IndirectCommand") ||
           has_word("00004 00011 00128 00133 00180 00189 00221 00226 00260 00262 07667 13028 07931 13022 10945 10975",
                    rule->number);
}

static const struct rule *rule_of_message(const char *message)
{
    const struct rule_list *all = all_rules();
    size_t length = strcspn(++message, "]");
    for (size_t i = 0; i < all->count; i++)
        if (strncmp(all->rules[i]->vuid, message, length) == 0 && !all->rules[i]->vuid[length])
            return all->rules[i];
    return NULL;
}

/* A violation may break more than it names, but only rules of the command that was called. */
static void expect_reports(const struct command_form *form, bool named)
{
    size_t missing = named ? broken.count : 0, count = 0;
    for (const char *message; (message = next_message()); count++) {
        const struct rule *rule = rule_of_message(message);
        if (!rule || !command_has_rule(form, rule) || !has_word(strchr(message, ']'), form->command))
            fail_case("this is not about the command: %s", message);
        for (size_t i = 0; i < missing; i++)
            if (broken.rules[i] == rule)
                broken.rules[i] = broken.rules[--missing];
    }
    if (missing || !count)
        fail_case("%zu reports, and none is %s", count, broken.rules[0]->vuid);
}

static void try_violation(const struct violation *violation, const struct command_form *form, enum side subject,
                          bool strict)
{
    static uint8_t before[STAGE_B];
    use_device(strict ? STRICT : SAFE, violation->request.without);
    struct stage stage = stage_create(form, &violation->request, subject);
    stage_prepare(&stage);
    memcpy(before, stage.bytes, sizeof(before));

    bool refused = strict || violation->by_default == REFUSED || violation->by_default == OTHERWISE;
    bool late = refused && is_judged_late(broken.rules[0]);
    assert_result(stage_record(&stage), refused && !late ? VK_ERROR_VALIDATION_FAILED_EXT : VK_SUCCESS);
    if (!refused || late)
        assert_result(stage_run(&stage), late ? VK_ERROR_DEVICE_LOST : VK_SUCCESS);
    if (refused)
        expect_reports(form, strict || violation->by_default == REFUSED);
    else
        assert_null(next_message());

    /* The last slot holds indirect parameters. */
    bool written = memcmp(before, stage.bytes, 2 * SLOT_B) != 0;
    if (written != (!refused && violation->by_default == CARRIED_OUT))
        fail_case(written ? "something was written" : "nothing was written");
}

static void try_violations(bool strict)
{
    discard_device_after_test();
    FOR_EACH_VIOLATION(violation)
    {
        unsigned tries = 0;
        FOR_EACH_COMMAND(form)
        {
            for (enum side subject = SOURCE; subject <= DESTINATION; subject++) {
                set_case("%s, side %d, rules %s", form->command, subject, violation->rules);
                find_broken_rules(violation, form, subject, &broken);
                tries += broken.count;
                if (broken.count)
                    try_violation(violation, form, subject, strict);
            }
        }
        assert_true(tries);
    }
}

static void strict_mode_reports_each_rule_and_writes_nothing(void **state)
{
    try_violations(true);
}

static void default_mode_refuses_only_what_is_unsafe_or_meaningless(void **state)
{
    try_violations(false);
}

static void the_request_that_violations_start_from_is_valid(void **state)
{
    static const struct request request = REQUEST();
    FOR_EACH_COMMAND(form)
    {
        set_case("%s", form->command);
        struct stage stage = stage_create(form, &request, SOURCE);
        stage_prepare(&stage);
        assert_vk(stage_record(&stage));
        assert_vk(stage_run(&stage));
    }
}

/* Rules 10907 and 10908 leave room for this. */
static void a_row_of_blocks_may_be_copied_into_a_compressed_1d_image(void **state)
{
    static const struct request request = REQUEST(.image.format = VK_FORMAT_BC7_UNORM_BLOCK, .other.dimensions = 1);
    struct stage stage = stage_create(command_form("vkCmdCopyImage"), &request, SOURCE);
    assert_vk(stage_record(&stage));
}

/*
 * Marks the rules of a row of the page's last table: some numbers, and the structures that it is
 * confined to, if any.
 */
static void mark_listed(char *row, unsigned *mentions)
{
    const struct rule_list *all = all_rules();
    bool retired = has_word(row, "Retired");
    *strchr(row + 1, '|') = '\0';
    for (char *at = row; *(at += strcspn(at, "0123456789")); at += strspn(at, "0123456789")) {
        if (strspn(at, "0123456789") != 5)
            continue;
        size_t count = 0;
        for (size_t i = 0; i < all->count; i++) {
            bool listed =
                memcmp(all->rules[i]->number, at, 5) == 0 && (!strchr(row, '`') || has_word(row, all->rules[i]->scope));
            mentions[i] += listed;
            count += listed;
        }
        if (retired != (count == 0))
            fail_case("the specification has %zu rules with the number %.5s", count, at);
    }
}

static void each_rule_is_either_provoked_or_listed_in_the_manual(void **state)
{
    const struct rule_list *all = all_rules();
    unsigned *mentions = scratch(all->count * sizeof(*mentions)), faults = 0;
    FILE *page = fopen(SOURCE_ROOT "/docs/reference/rules.md", "r");
    assert_non_null(page);
    bool in_list = false;
    for (char line[2048]; fgets(line, sizeof(line), page);) {
        if (line[0] == '#')
            in_list = strstr(line, "not reported");
        else if (in_list && line[0] == '|')
            mark_listed(line, mentions);
    }
    fclose(page);

    bool *provoked = scratch(all->count);
    FOR_EACH_VIOLATION(violation)
    {
        FOR_EACH_COMMAND(form)
        {
            for (enum side subject = SOURCE; subject <= DESTINATION; subject++) {
                find_broken_rules(violation, form, subject, &broken);
                for (size_t i = 0; i < broken.count; i++)
                    provoked[broken.rules[i] - all->rules[0]] = true;
            }
        }
    }
    for (size_t i = 0; i < all->count; i++) {
        if (provoked[i] + mentions[i] != 1) {
            print_error("%s is %sprovoked, and listed %u times\n", all->rules[i]->vuid, provoked[i] ? "" : "not ",
                        mentions[i]);
            faults++;
        }
    }
    assert_int_equal(faults, 0);
}

static void the_manuals_reasons_hold_for_the_device(void **state)
{
    static const char *const lacking[] = {
        "VK_EXT_fragment_density_map",
        "VK_NV_linear_color_attachment",
        "VK_ANDROID_external_format_resolve",
        "VK_QCOM_tile_shading",
    };
    for (size_t i = 0; i < ARRAY_SIZE(lacking); i++)
        assert_false(has_extension(lacking[i]));

    VkPhysicalDeviceVulkan11Features *vulkan11 =
        INFO(PhysicalDeviceVulkan11Features, PHYSICAL_DEVICE_VULKAN_1_1_FEATURES);
    VkPhysicalDeviceFeatures2 *features = INFO(PhysicalDeviceFeatures2, PHYSICAL_DEVICE_FEATURES_2, vulkan11);
    vkGetPhysicalDeviceFeatures2(gpu.physical, features);
    assert_false(vulkan11->protectedMemory);

    VkPhysicalDeviceCopyMemoryIndirectPropertiesKHR *indirect =
        INFO(PhysicalDeviceCopyMemoryIndirectPropertiesKHR, PHYSICAL_DEVICE_COPY_MEMORY_INDIRECT_PROPERTIES_KHR);
    VkPhysicalDeviceMaintenance10PropertiesKHR *srgb =
        INFO(PhysicalDeviceMaintenance10PropertiesKHR, PHYSICAL_DEVICE_MAINTENANCE_10_PROPERTIES_KHR, indirect);
    VkPhysicalDeviceVulkan12Properties *resolves =
        INFO(PhysicalDeviceVulkan12Properties, PHYSICAL_DEVICE_VULKAN_1_2_PROPERTIES, srgb);
    vkGetPhysicalDeviceProperties2(gpu.physical,
                                   INFO(PhysicalDeviceProperties2, PHYSICAL_DEVICE_PROPERTIES_2, resolves));
    assert_true(resolves->independentResolve && resolves->independentResolveNone &&
                srgb->resolveSrgbFormatSupportsTransferFunctionControl);
    for (uint32_t i = 0; i < gpu.family_count; i++) {
        assert_true(gpu.families[i].queueFlags & indirect->supportedQueues);
        assert_memory_equal(&gpu.families[i].minImageTransferGranularity, (&(VkExtent3D){1, 1, 1}), sizeof(VkExtent3D));
    }

    FOR_EACH_FORMAT(format) {
        set_case("%s", format->name);
        VkFormatFeatureFlags2 needed = VK_FORMAT_FEATURE_2_TRANSFER_SRC_BIT | VK_FORMAT_FEATURE_2_TRANSFER_DST_BIT |
                                       VK_FORMAT_FEATURE_2_COPY_IMAGE_INDIRECT_DST_BIT_KHR;
        if (all_aspects(format) & VK_IMAGE_ASPECT_DEPTH_BIT)
            needed |= VK_FORMAT_FEATURE_2_DEPTH_COPY_ON_COMPUTE_QUEUE_BIT_KHR |
                      VK_FORMAT_FEATURE_2_DEPTH_COPY_ON_TRANSFER_QUEUE_BIT_KHR;
        if (all_aspects(format) & VK_IMAGE_ASPECT_STENCIL_BIT)
            needed |= VK_FORMAT_FEATURE_2_STENCIL_COPY_ON_COMPUTE_QUEUE_BIT_KHR |
                      VK_FORMAT_FEATURE_2_STENCIL_COPY_ON_TRANSFER_QUEUE_BIT_KHR;
        for (VkImageTiling tiling = VK_IMAGE_TILING_OPTIMAL; tiling <= VK_IMAGE_TILING_LINEAR; tiling++) {
            VkFormatFeatureFlags2 offered = format_features(format->id, tiling);
            assert_true(!offered || (offered & needed) == needed);
            assert_false(format->fields[0].bits == 64 && offered & VK_FORMAT_FEATURE_2_COLOR_ATTACHMENT_BIT);
        }
    }
}

TEST_MAIN(TEST_WITH(the_request_that_violations_start_from_is_valid, .settings = STRICT),
          TEST_WITH(a_row_of_blocks_may_be_copied_into_a_compressed_1d_image, .settings = STRICT),
          TEST_INVALID(strict_mode_reports_each_rule_and_writes_nothing),
          TEST_INVALID(default_mode_refuses_only_what_is_unsafe_or_meaningless),
          TEST_INVALID(each_rule_is_either_provoked_or_listed_in_the_manual),
          TEST_INVALID(the_manuals_reasons_hold_for_the_device))
