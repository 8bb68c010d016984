/* The demonstration: its report, and that its sheet does not depend on how the work was done. */
#include "tests/command/command.h"

static void the_sheet_is_the_same_for_portable_code_on_one_thread(void **state)
{
    expect(0, "Ferry", "ferry demo --threads 3 > best.txt && grep ^device best.txt");
    expect(0, "cubic", "ferry demo --simd scalar --threads 1 --output plain.png > plain.txt && cat plain.txt");
    expect(0, "", "cmp ferry-demo.png plain.png && grep -x \"$(grep -E '^XXH3 +[0-9a-f]{16}$' best.txt)\" plain.txt");
}

static void a_picture_smaller_than_a_panel_is_shown(void **state)
{
    write_png("dot.png", (struct png_form){PNG_COLOR_TYPE_GA, 16}, 1, 1, (uint16_t[]){65535, 65535});
    expect(0, "picture   1x1", "ferry demo dot.png --checks strict --output dot-sheet.png");
    expect(1, "cannot read 'absent.png'", "ferry demo absent.png");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sheet_is_the_same_for_portable_code_on_one_thread),
        cmocka_unit_test(a_picture_smaller_than_a_panel_is_shown),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, remove_scratch_folder);
}
