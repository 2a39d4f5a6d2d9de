/* The calendar of the platform layer, beyond the years that Windows knows. */
#include "check.h"

#include "base/platform/clock.h"

/* The expected values are from Python's datetime. */
TEST(dates_of_any_century_are_split)
{
    const struct {
        int64_t seconds;
        const char *text; /* ends with the weekday, from 0 for Sunday */
    } cases[] = {
        {0, "1970-01-01 00:00:00 4"},
        {-1, "1969-12-31 23:59:59 3"},
        {-2203891200, "1900-03-01 00:00:00 4"},
        {-11670955200, "1600-02-29 12:00:00 2"},
        {-12622780800, "1570-01-01 00:00:00 4"},
        {12622780800, "2370-01-01 00:00:00 4"},
        {253402300799, "9999-12-31 23:59:59 5"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct tm parts;
        char text[32];
        require(ttci_split_time((time_t)cases[i].seconds, &parts));
        require(strftime(text, sizeof text, "%Y-%m-%d %H:%M:%S %w", &parts) > 0);
        assert_string_equal(text, cases[i].text);
    }
}

TEST(a_year_that_no_int_holds_is_refused)
{
    struct tm parts;
    assert_false(ttci_split_time((time_t)(INT64_MAX / 2), &parts));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dates_of_any_century_are_split),
        cmocka_unit_test(a_year_that_no_int_holds_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
