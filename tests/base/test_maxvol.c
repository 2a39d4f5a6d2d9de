/* Maxvol, by the residual of the identity that it promises. */
#include "check.h"

enum { ROWS = 60 };

static void assert_reproduces(const double *a, size_t rows, size_t columns, const size_t *chosen,
                              size_t count, const double *coefficients)
{
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < columns; j++) {
            double sum = 0;
            for (size_t c = 0; c < count; c++)
                sum += coefficients[i * count + c] * a[chosen[c] * columns + j];
            assert_near(sum, a[i * columns + j], 1e-12);
        }
}

TEST(chosen_rows_are_dominant)
{
    for (size_t columns = 1; columns <= 20; columns++) {
        double a[ROWS * 20], b[ROWS * ROWS];
        size_t chosen[ROWS], count, rows = columns == 7 ? 7 : ROWS;
        for (size_t i = 0; i < rows * columns; i++)
            a[i] = noise(columns, i) - 0.5;
        assert_ok(ttc_maxvol(a, rows, columns, 1, chosen, b));
        assert_reproduces(a, rows, columns, chosen, columns, b);
        for (size_t i = 0; i < rows * columns; i++)
            require(fabs(b[i]) <= 1 + 1e-9);

        assert_ok(ttc_maxvol_rectangular(a, rows, columns, 0.8, ROWS, chosen, &count, b));
        assert_reproduces(a, rows, columns, chosen, count, b);
        size_t above = 0;
        for (size_t i = 0; i < rows; i++) {
            double squares = 0;
            for (size_t c = 0; c < count; c++)
                squares += chosen[c] == i ? -INFINITY : pow(b[i * count + c], 2);
            above += squares > 0.64 + 1e-12;
        }
        require(above == 0 && (count < ROWS || rows == columns));
    }
}

TEST(a_singular_start_is_avoided_and_a_singular_matrix_refused)
{
    const double zeros_first[] = {0, 0, 0, 0, 1, 2e-200, 3, 1e-200},
                 rank_one[] = {1, 3, .1, .3, 7, 21, 0, 0};
    const double not_finite[] = {1, NAN};
    size_t chosen[2];
    assert_ok(ttc_maxvol(zeros_first, 4, 2, 1.05, chosen, NULL));
    assert_int_equal(chosen[0] * chosen[1], 6);
    assert_error(ttc_maxvol(rank_one, 4, 2, 1.05, chosen, NULL), TTC_ERROR_NUMERIC, "rank");
    assert_error(ttc_maxvol(not_finite, 2, 1, 1.05, chosen, NULL), TTC_ERROR_NUMERIC, "not finite");
    assert_error(ttc_maxvol(rank_one, 2, 4, 1.05, chosen, NULL), TTC_ERROR_ARGUMENT, "rows");
    assert_error(ttc_maxvol(rank_one, 4, 2, 0.5, chosen, NULL), TTC_ERROR_ARGUMENT, "bound");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(chosen_rows_are_dominant),
        cmocka_unit_test(a_singular_start_is_avoided_and_a_singular_matrix_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
