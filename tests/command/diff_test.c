/* `ferry diff` on pictures, on folders with and without lists, and its page in a browser. */
#include "tests/command/command.h"

#include <stdlib.h>

#define MARKUP "<img src=x onerror=\\\"document.title='broken'\\\">&amp;"

/* 8 x 4 grey texels of 100, but for `count` from (5, 2) on. */
static void write_picture(const char *path, int depth, uint32_t count, uint16_t value)
{
    uint16_t samples[32];
    for (uint32_t i = 0; i < ARRAY_SIZE(samples); i++)
        samples[i] = i - 21 < count ? value : depth == 8 ? 100 : 100 * 257;
    write_png(path, (struct png_form){PNG_COLOR_TYPE_GRAY, depth}, 8, 4, samples);
}

static int set_up(void **state)
{
    if (enter_scratch_folder(state))
        return -1;
    write_picture("plain.png", 8, 0, 0);
    write_picture("spotted.png", 8, 4, 107);
    return 0;
}

static void two_pictures_are_compared_by_their_texels(void **state)
{
    expect(1, "changed spotted.png: 4 texels, largest difference 7 of 255, first at (5, 2)\n1 changed, 0 added",
           "ferry diff plain.png spotted.png 2> /dev/null");
    write_picture("deep.png", 16, 0, 0);
    expect(0, "<>", "said=$(ferry diff plain.png deep.png) && echo \"<$said>\"");
    write_picture("deep.png", 16, 1, 100 * 257 + 1);
    expect(1, "1 texel, largest difference 1 of 65535", "ferry diff plain.png deep.png");
    expect(1, "the picture is 4x4, not 8x4",
           "ferry blit plain.png small.png --size 4x4; ferry diff plain.png small.png");
}

static void trouble_has_status_2(void **state)
{
    expect(2, "absent: No such file", "ferry diff plain.png absent");
    expect(2, "neither a folder nor a list", "ferry diff . plain.png");
    expect(2, "truncated", "head -c 50 plain.png > cut.png; ferry diff plain.png cut.png");
    expect(2, "cannot write 'no/page.html'", "ferry diff plain.png plain.png --html no/page.html");
    expect(2, "hashes.txt: line 1", "mkdir odd; echo odd > odd/hashes.txt; ferry diff odd odd");
    expect(2, "line 2: 'odd' is not", "printf 'ferry-textures 1\\nodd' > odd.txt; ferry diff odd.txt odd.txt");
    expect(2, "too few arguments", "ferry diff plain.png");
}

static void folders_without_lists_are_paired_by_name(void **state)
{
    expect(1,
           "removed a.png\nchanged c.png: 4 texels, largest difference 7 of 255, first at (5, 2)\nadded d\\x0a.png\n"
           "1 changed, 1 added, 1 removed, 1 the same\n",
           "mkdir p q; for f in p/a p/b q/b p/c 'q/d\n'; do cp plain.png \"$f.png\"; done; cp spotted.png q/c.png;"
           "ferry diff p q");
}

static void frames_are_paired_by_their_places_and_need_no_pictures(void **state)
{
    expect(
        1,
        "changed frame 000002: its hash is 0000000000000007, not 0000000000000002; 4 texels, largest difference 7 of "
        "255, first at (5, 2)\nchanged frame 000003: its count of skipped draws is 1, not 0; no picture before or "
        "after\nadded frame 000004\n2 changed, 1 added, 0 removed, 1 the same\n",
        "mkdir old new; line() { echo \"$1 8x4 R8_UNORM 000000000000000$2 $3\"; };"
        "{ echo ferry-hashes 1; line 1 1 0; line 2 2 0; line 3 3 0; } > old/hashes.txt;"
        "{ echo ferry-hashes 1; line 5-1 1 0; line 5-2 7 0; line 5-3 3 1; line 5-4 4 0; } > new/hashes.txt;"
        "cp plain.png old/frame-000002.png; cp spotted.png new/frame-5-000002.png; ferry diff old new");
    expect(1, "no picture before", "cp old/hashes.txt expected.txt; ferry diff expected.txt new");
    expect(0, "", "ferry diff old old");
}

static void write_textures(const char *path, const char *lines)
{
    expect(0, "", "printf 'ferry-textures 1\\n%s' | sed 's/ h\\([0-9]\\)/ 000000000000000\\1/g' > %s", lines, path);
}

static void equal_textures_match_first_and_the_rest_by_what_they_share(void **state)
{
    static const char *const cases[][3] = {
        {"4x4 A h1 h2\\n4x4 A h3 h4\\n4x4 A h3 h4", "4x4 A h3 h4\\n4x4 A h1 h2", "removed texture 4x4 A\n0 changed"},
        {"4x4 A h1 h2 h3\\n4x4 A h4 h5 h6", "4x4 A h0 h5 h6\\n4x4 A h1 h2 h9", "other texels in level 2; no"},
        {"4x4 A h1\\n8x8 A h2", "8x8 A h1\\n4x4 B h1", "1 changed, 1 added, 1 removed"},
        {"\"a\" 4x4 A h1\\n\"b\" 4x4 A h2", "\"a\" 4x4 A h2\\n\"b\" 4x4 A h1", "\"b\" 4x4 A: other texels in level 0;"},
        {"\"a\" 4x4 A h1", "\"a\" 8x8x2 A h1 h2", "\"a\" 8x8x2 A: it has 2 levels, and was \"a\" 4x4 A with 1"},
        {"\"a\" 4x4 A layers=6 h1", "\"b\" 4x4 A layers=6 h1", "it was \"a\" 4x4 A layers=6"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        write_textures("old.txt", cases[i][0]);
        write_textures("new.txt", cases[i][1]);
        expect(1, cases[i][2], "ferry diff old.txt new.txt");
    }
}

static void make_page(void)
{
    expect(1, "",
           "rm -rf '<b>' n; mkdir '<b>' n; cp plain.png \"<b>/" MARKUP ".png\"; cp spotted.png \"n/" MARKUP ".png\";"
           "ferry diff '<b>' n --html page.html");
}

static void the_page_is_one_file_and_names_stay_text(void **state)
{
    make_page();
    expect(0, "<3 0 0>",
           "echo \"<$(grep -o 'src=\"data:image/png;base64' page.html | wc -l) $(grep -c 'src=x onerror=\"' page.html) "
           "$(grep -c '<h1><b>' page.html)>\"");
    expect(0, "",
           "grep -o 'alt=after src=\"[^\"]*' page.html | cut -d, -f2 | base64 -d > after.png; ferry diff after.png "
           "spotted.png");
}

static void a_click_in_a_browser_zooms_to_the_first_changed_texel(void **state)
{
    if (system("command -v chromium > /dev/null") != 0)
        skip();
    make_page();
    expect(
        0,
        "ferry diff|changed &lt;img src=x onerror=\"document.title='broken'\"&gt;&amp;amp;.png|Texel (5, 2) at 2400%|"
        "before RGBA 100 100 100 255|after RGBA 107 107 107 255",
        "echo \"<script>onload = async () => { await inspect(one('section')); document.body.textContent = "
        "[document.title,"
        "...all('#title, #place, #panes figcaption').map(e => e.textContent)].join('|') }</script>\" >> page.html;"
        "HOME=$PWD chromium --headless --no-sandbox --disable-gpu --disable-background-networking "
        "--host-resolver-rules='MAP * ~NOTFOUND' --virtual-time-budget=9000 --dump-dom page.html 2> /dev/null | tail "
        "-n 3");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_pictures_are_compared_by_their_texels),
        cmocka_unit_test(trouble_has_status_2),
        cmocka_unit_test(folders_without_lists_are_paired_by_name),
        cmocka_unit_test(frames_are_paired_by_their_places_and_need_no_pictures),
        cmocka_unit_test(equal_textures_match_first_and_the_rest_by_what_they_share),
        cmocka_unit_test(the_page_is_one_file_and_names_stay_text),
        cmocka_unit_test(a_click_in_a_browser_zooms_to_the_first_changed_texel),
    };
    return cmocka_run_group_tests(tests, set_up, remove_scratch_folder);
}
