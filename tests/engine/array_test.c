/* Growing arrays, and those that borrow their items. */
#include "include/array.h"
#include "tests/engine/model.h"

static void a_borrowing_array_frees_nothing(void **state)
{
    int lent[] = {1, 2};
    struct array array = {lent, ARRAY_SIZE(lent)};
    array_free(&array);
    assert_int_equal(array.count, 0);
    assert_int_equal(lent[1], 2);
}

static void a_borrowing_array_grows_into_a_copy(void **state)
{
    int lent[] = {0, 1, -1};
    struct array array = {lent, 2};
    for (int i = 2; i < 1000; i++) {
        int *item = array_push(&array, sizeof(*item));
        assert_non_null(item);
        *item = i;
    }
    assert_int_equal(lent[2], -1);
    assert_int_equal(array.count, 1000);
    FOR_EACH_ITEM(int, item, &array)
        assert_int_equal(*item, item - (int *)array.items);
    array_free(&array);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_borrowing_array_frees_nothing),
        cmocka_unit_test(a_borrowing_array_grows_into_a_copy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
