/* Journals that end in zeros, as after a power cut. */
#include "base/journaled.h"

/* This is more than the library reads at once. */
enum { MANY_ZEROS = 200000 };

static void write_with_zeros(const char *path, const char *bytes, size_t kept, size_t zeros,
                             char last)
{
    char *padded = calloc(kept + zeros, 1);
    require(padded);
    memcpy(padded, bytes, kept);
    padded[kept + zeros - 1] = last;
    write_bytes(path, padded, kept + zeros);
    free(padded);
}

TEST(zeros_are_dropped_wherever_they_begin)
{
    size_t size, mended_size;
    assert_int_equal(calls_to_finish("whole"), BUDGET);
    char *bytes = read_bytes("whole", &size);
    const struct {
        size_t kept;
        uint64_t lost;
    } cuts[] = {
        {size, 0},
        {size - 3 * RECORD_SIZE, 3},
        {size - 3 * RECORD_SIZE - RECORD_SIZE / 2, 4},
        {size - BUDGET * RECORD_SIZE, BUDGET},
        {10, BUDGET},
        {0, BUDGET},
    };
    const size_t tails[] = {2 * RECORD_SIZE + 1, MANY_ZEROS};
    for (size_t cut = 0; cut < COUNT(cuts); cut++) {
        for (size_t tail = 0; tail < COUNT(tails); tail++) {
            write_with_zeros("cut", bytes, cuts[cut].kept, tails[tail], 0);
            assert_int_equal(calls_to_finish("cut"), cuts[cut].lost);
            char *mended = read_bytes("cut", &mended_size);
            assert_int_equal(mended_size, size);
            assert_memory_equal(mended, bytes, size);
            free(mended);
        }
    }
    free(bytes);
}

TEST(anything_after_the_zeros_is_damage)
{
    size_t size, size_after;
    calls_to_finish("sound");
    char *bytes = read_bytes("sound", &size);
    box b = journaled_box("holed", neighbour_terms);
    for (size_t kept = 0; kept <= size; kept += size) {
        write_with_zeros("holed", bytes, kept, MANY_ZEROS, 1);
        assert_error(box_run(&b, ttc_maximize), TTC_ERROR_FORMAT, "damaged");
        free(read_bytes("holed", &size_after));
        assert_int_equal(size_after, kept + MANY_ZEROS);
    }
    box_free(&b);
    free(bytes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(zeros_are_dropped_wherever_they_begin),
        cmocka_unit_test(anything_after_the_zeros_is_damage),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
