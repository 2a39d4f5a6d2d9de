/* The count of allowed cores, against the affinity that the test itself sets. */
#include "check.h"

#include "base/platform/cores.h"

#include <sched.h>

TEST(a_process_that_is_pinned_is_allowed_one_core)
{
    cpu_set_t set;
    assert_int_equal(sched_getaffinity(0, sizeof set, &set), 0);
    assert_in_range(ttci_allowed_cores(), 1, CPU_COUNT(&set));

    size_t core = 0;
    while (!CPU_ISSET(core, &set))
        core++;
    CPU_ZERO(&set);
    CPU_SET(core, &set);
    assert_int_equal(sched_setaffinity(0, sizeof set, &set), 0);
    assert_int_equal(ttci_allowed_cores(), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_process_that_is_pinned_is_allowed_one_core),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
