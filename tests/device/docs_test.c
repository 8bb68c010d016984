/* Holds the tables that end two pages of the manual against the driver. UPDATE_DOCS=1 rewrites them instead. */
#include "icd/core/extensions.h"
#include "icd/device/feature_list.h"
#include "tests/device/direct.h"

#define MARK "<!-- tests/device/docs_test.c writes the rest of this page. -->\n"
#define MAX_PAGE_B 65536

static void check_page(const char *path, void (*write_tables)(FILE *))
{
    char *page = scratch(MAX_PAGE_B), *expected = scratch(MAX_PAGE_B);
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    assert_in_range(fread(page, 1, MAX_PAGE_B, file), 1, MAX_PAGE_B - 1);
    fclose(file);
    const char *mark = strstr(page, MARK);
    assert_non_null(mark);

    bool update = getenv("UPDATE_DOCS");
    file = update ? fopen(path, "w") : fmemopen(expected, MAX_PAGE_B, "w");
    assert_non_null(file);
    fprintf(file, "%.*s" MARK, (int)(mark - page), page);
    write_tables(file);
    assert_int_equal(fclose(file), 0);
    if (!update && strcmp(page, expected) != 0)
        fail_case("%s is out of date: run this test with UPDATE_DOCS=1", path);
}

static const struct {
    const char *title;
    VkFormatFeatureFlags2 any_of;
} columns[] = {
    {"copy", VK_FORMAT_FEATURE_2_TRANSFER_DST_BIT},
    {"blit from", VK_FORMAT_FEATURE_2_BLIT_SRC_BIT},
    {"blit to", VK_FORMAT_FEATURE_2_BLIT_DST_BIT},
    {"linear", VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_FILTER_LINEAR_BIT},
    {"cubic", VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_FILTER_CUBIC_BIT},
    {"attachment", VK_FORMAT_FEATURE_2_COLOR_ATTACHMENT_BIT | VK_FORMAT_FEATURE_2_DEPTH_STENCIL_ATTACHMENT_BIT},
    {"disjoint", VK_FORMAT_FEATURE_2_DISJOINT_BIT},
};

static void write_formats(FILE *file)
{
    fputs("\n| format |", file);
    for (size_t i = 0; i < ARRAY_SIZE(columns); i++)
        fprintf(file, " %s |", columns[i].title);
    fputs("\n|---|", file);
    for (size_t i = 0; i < ARRAY_SIZE(columns); i++)
        fputs(":-:|", file);

    unsigned totals[ARRAY_SIZE(columns)] = {0};
    FOR_EACH_FORMAT(format) {
        VkFormatFeatureFlags2 features = format_features(format->id, VK_IMAGE_TILING_OPTIMAL);
        assert_int_equal(format_features(format->id, VK_IMAGE_TILING_LINEAR), features);
        fprintf(file, "\n| `%s` |", format->name);
        for (size_t i = 0; i < ARRAY_SIZE(columns); i++) {
            fputs(features & columns[i].any_of ? " ✓ |" : " |", file);
            totals[i] += (features & columns[i].any_of) != 0;
        }
    }
    fputs("\n| **total** |", file);
    for (size_t i = 0; i < ARRAY_SIZE(columns); i++)
        fprintf(file, " %u |", totals[i]);
    fputs("\n", file);
}

#define EXTENSION_STATUS(name, scope, revision, status) {"VK_" #name, STATUS_##status},
#define FEATURE_STATUS(name, status) {#name, STATUS_##status},
static const struct offer {
    const char *name;
    enum status status;
} extension_offers[] = {EXTENSIONS(EXTENSION_STATUS)}, feature_offers[] = {FEATURES(FEATURE_STATUS)};

static const char *const status_words[] = {
    [STATUS_WORKING] = "works", [STATUS_INERT] = "inert", [STATUS_INERT_CORE] = "inert"};

static void write_extension_table(FILE *file, const char *title, const VkExtensionProperties *extensions,
                                  uint32_t count)
{
    fprintf(file, "\n## %s\n\n| extension | revision | status |\n|---|--:|---|\n", title);
    for (uint32_t i = 0; i < count; i++)
        for (const struct offer *offer = extension_offers; offer < extension_offers + ARRAY_SIZE(extension_offers);
             offer++)
            if (strcmp(offer->name, extensions[i].extensionName) == 0)
                fprintf(file, "| `%s` | %u | %s |\n", offer->name, extensions[i].specVersion,
                        status_words[offer->status]);
}

/* The instance's are asked of the driver itself, since a loader adds its own. */
static void write_extensions(FILE *file)
{
    static VkExtensionProperties extensions[256];
    uint32_t count = ARRAY_SIZE(extensions);
    assert_vk(DRIVER(NULL, vkEnumerateInstanceExtensionProperties)(NULL, &count, extensions));
    write_extension_table(file, "Instance extensions", extensions, count);
    count = ARRAY_SIZE(extensions);
    assert_vk(vkEnumerateDeviceExtensionProperties(gpu.physical, NULL, &count, extensions));
    write_extension_table(file, "Device extensions", extensions, count);

    fputs("\n## Features\n\n| feature | status |\n|---|---|\n", file);
    for (const struct offer *offer = feature_offers; offer < feature_offers + ARRAY_SIZE(feature_offers); offer++)
        if (offer->status != STATUS_ABSENT)
            fprintf(file, "| `%s` | %s |\n", offer->name, status_words[offer->status]);
}

static void the_formats_page_lists_what_the_driver_reports(void **state)
{
    check_page("docs/reference/formats.md", write_formats);
}

static void the_extensions_page_lists_what_the_driver_offers(void **state)
{
    check_page("docs/reference/extensions.md", write_extensions);
}

TEST_MAIN(TEST_WITH(the_formats_page_lists_what_the_driver_reports, .no_layer = true),
          TEST_WITH(the_extensions_page_lists_what_the_driver_offers, .no_layer = true))
