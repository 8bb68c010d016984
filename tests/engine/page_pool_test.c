/* The pool of pages: its pieces are zeros and apart, and what is freed goes back. */
#include "memory/page_pool.h"
#include "tests/engine/model.h"
#include "tests/robustness/process.h"

#include <stdlib.h>
#include <string.h>

static int make_pool(void **state)
{
    return !(*state = page_pool_create());
}

static int destroy_pool(void **state)
{
    page_pool_destroy(*state);
    return 0;
}

static bool is_all(const uint8_t *bytes, uint64_t size_B, uint8_t value)
{
    return bytes[0] == value && memcmp(bytes, bytes + 1, size_B - 1) == 0;
}

static void pieces_start_as_zeros_and_keep_their_bytes(void **state)
{
    struct {
        struct piece piece;
        uint64_t size_B;
    } held[255] = {0};
    for (uint32_t turn = 0; turn < 5000 + ARRAY_SIZE(held); turn++) {
        uint8_t i = turn < 5000 ? random_below(ARRAY_SIZE(held)) : turn - 5000;
        assert_true(!held[i].size_B || is_all(held[i].piece.bytes, held[i].size_B, i + 1));
        page_pool_give(held[i].piece);
        if (turn >= 5000)
            continue;
        uint32_t alignment_B = 1u << random_below(13);
        held[i].size_B = 1 + random_below(2u << random_below(21));
        held[i].piece = page_pool_take(*state, held[i].size_B, alignment_B, PIECE_ZEROS);
        assert_int_equal((uintptr_t)held[i].piece.bytes % MAX(alignment_B, 64), 0);
        assert_true(is_all(held[i].piece.bytes, held[i].size_B, 0));
        memset(held[i].piece.bytes, i + 1, held[i].size_B);
    }
}

static void a_million_small_pieces_are_freed_in_any_order(void **state)
{
    static struct piece pieces[1000000];
    for (uint32_t i = 0; i < ARRAY_SIZE(pieces); i++) {
        uint32_t other = random_below(i + 1);
        pieces[i] = pieces[other];
        pieces[other] = page_pool_take(*state, 256, 1, PIECE_ANYTHING);
        assert_non_null(pieces[other].bytes);
    }
    for (uint32_t i = 0; i < ARRAY_SIZE(pieces); i += 2)
        page_pool_give(pieces[i]);
    struct piece large = page_pool_take(*state, 20 << 20, 1, PIECE_ZEROS);
    assert_non_null(large.bytes);
    page_pool_give(large);
    for (uint32_t i = 1; i < ARRAY_SIZE(pieces); i += 2)
        page_pool_give(pieces[i]);
}

static int64_t resident_B(void)
{
    return strtoll(status_field("/proc/self/status", "VmRSS:"), NULL, 10) * 1024;
}

static void only_touched_pages_cost_and_few_are_kept(void **state)
{
#ifdef __SANITIZE_ADDRESS__
    skip(); /* The pieces then come from the sanitizer's heap. */
#endif
    enum { PIECE_B = 1 << 20, SLACK_B = 4 << 20 };
    struct piece pieces[256];
    int64_t before_B = resident_B();
    for (size_t i = 0; i < ARRAY_SIZE(pieces); i++)
        pieces[i] = page_pool_take(*state, PIECE_B, 1, PIECE_ZEROS);
    assert_true(resident_B() - before_B < SLACK_B);
    for (size_t i = 0; i < ARRAY_SIZE(pieces); i++)
        memset(pieces[i].bytes, 1, PIECE_B);
    for (size_t i = 0; i < ARRAY_SIZE(pieces); i++)
        page_pool_give(pieces[i]);
    assert_true(resident_B() - before_B < (int64_t)MOST_WARM_B + SLACK_B);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(only_touched_pages_cost_and_few_are_kept, make_pool, destroy_pool),
        cmocka_unit_test_setup_teardown(pieces_start_as_zeros_and_keep_their_bytes, make_pool, destroy_pool),
        cmocka_unit_test_setup_teardown(a_million_small_pieces_are_freed_in_any_order, make_pool, destroy_pool),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
