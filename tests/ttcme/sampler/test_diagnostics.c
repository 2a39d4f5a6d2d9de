/* R-hat and the effective draws, against closed forms. */
#include "check.h"

#include "base/platform/floating.h"
#include "base/variates.h"
#include "sampler/diagnostics.h"

enum { CHAINS = 4, DRAWS = 10001 };

static double values[CHAINS][DRAWS];

/* Stationary, with a variance of 1. */
static void fill_autoregressive(double correlation)
{
    ttci_random random = ttci_seeded(1);
    for (size_t c = 0; c < CHAINS; c++) {
        values[c][0] = ttci_normal(&random);
        for (size_t i = 1; i < DRAWS; i++)
            values[c][i] = correlation * values[c][i - 1] +
                           sqrt(1 - correlation * correlation) * ttci_normal(&random);
    }
}

static ttmi_diagnosis diagnose(const double *draws, size_t chains, size_t count)
{
    TTCI_GUARD_FLOATING(); /* as ttcme_sample() does */
    ttci_pool pool = {0};
    ttmi_diagnostics room;
    ttmi_diagnostics_take(&room, &pool, chains, count);
    assert_false(pool.failed);
    ttmi_diagnosis diagnosis = ttmi_diagnose(&room, draws, chains, count);
    ttci_pool_free(&pool);
    return diagnosis;
}

TEST(the_autocovariance_is_the_plain_sum)
{
    fill_autoregressive(0.7);
    for (size_t length = 1; length < 40; length++) {
        ttci_pool pool = {0};
        ttmi_autocovariance room;
        ttmi_autocovariance_take(&room, &pool, length);
        const double *found = ttmi_mean_autocovariance(&room, *values, 2, length);
        for (size_t lag = 0; lag < length; lag++) {
            double sum = 0;
            for (const double *x = *values; x < *values + 2 * length; x += length)
                for (size_t i = lag; i < length; i++)
                    sum +=
                        (x[i] - ttmi_mean_of(x, length)) * (x[i - lag] - ttmi_mean_of(x, length));
            assert_near(found[lag], sum / (double)(2 * length), 1e-13);
        }
        ttci_pool_free(&pool);
    }
}

TEST(an_autoregression_has_its_known_effective_draws)
{
    const double correlations[] = {-0.3, 0, 0.5, 0.9};
    for (size_t k = 0; k < COUNT(correlations); k++) {
        double correlation = correlations[k];
        fill_autoregressive(correlation);
        ttmi_diagnosis found = diagnose(*values, CHAINS, DRAWS);
        double expected = CHAINS * DRAWS * (1 - correlation) / (1 + correlation);
        assert_near(found.bulk_draws / expected, 1, 0.12);
        assert_near(found.rhat, 1, 0.005);
        assert_near(found.mean, 0, 4 / sqrt(expected));
        assert_near(found.deviation, 1, 0.03);
        assert_near(found.low, -1.96, 0.12);
        assert_near(found.high, 1.96, 0.12);
        if (correlation == 0)
            assert_near(found.tail_draws / expected, 1, 0.1);

        /* Only the ranks count. */
        for (size_t c = 0; c < CHAINS; c++)
            for (size_t i = 0; i < DRAWS; i++)
                values[c][i] = exp(10 * values[c][i]);
        ttmi_diagnosis skewed = diagnose(*values, CHAINS, DRAWS);
        assert_near(skewed.bulk_draws, found.bulk_draws, 0);
        assert_near(skewed.tail_draws, found.tail_draws, 0);
    }
}

/* If half of the 8 half chains are moved by 1/2, their means have a variance of (8 / 7) / 16. */
TEST(rhat_sees_chains_that_are_shifted_or_that_drift)
{
    for (int drift = 0; drift < 2; drift++) {
        fill_autoregressive(0);
        for (size_t c = 0; c < CHAINS; c++)
            for (size_t i = 0; i < DRAWS; i++)
                values[c][i] += (drift ? i > DRAWS / 2 : c % 2 == 1) ? 0.5 : 0;
        ttmi_diagnosis found = diagnose(*values, CHAINS, DRAWS);
        assert_near(found.rhat, sqrt(1 + 8.0 / 7 / 16), 0.005);
        assert_true(found.bulk_draws < 200);
    }
}

TEST(rhat_sees_a_chain_that_differs_only_in_its_spread)
{
    fill_autoregressive(0);
    for (size_t i = 0; i < DRAWS; i++)
        values[0][i] *= 3;
    ttmi_diagnosis found = diagnose(*values, CHAINS, DRAWS);
    assert_true(found.rhat > 1.1);
    assert_true(found.tail_draws < 200);
}

TEST(an_atom_at_zero_is_a_tie)
{
    fill_autoregressive(0);
    for (size_t c = 0; c < CHAINS; c++)
        for (size_t i = 0; i < DRAWS; i++)
            values[c][i] = fmax(values[c][i] - 1, 0);
    ttmi_diagnosis found = diagnose(*values, CHAINS, DRAWS);
    assert_near(found.low, 0, 0);
    assert_near(found.rhat, 1, 0.001);
    assert_near(found.bulk_draws / (CHAINS * DRAWS), 1, 0.1);
    assert_near(found.tail_draws / (CHAINS * DRAWS), 1, 0.1);
}

TEST(constant_stuck_and_short_chains_are_told_apart)
{
    const double stuck[] = {0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.3, 0.3, 0.3, 0.3, 0.3, 0.3};
    ttmi_diagnosis constant = diagnose(stuck, 1, 6);
    assert_true(constant.mean == 0.1 && constant.deviation == 0 && constant.high == 0.1);
    assert_true(constant.rhat == 1 && constant.bulk_draws == 6 && constant.tail_draws == 6);
    assert_true(diagnose(stuck, 2, 6).rhat > 100);
    ttmi_diagnosis brief = diagnose(stuck, 4, 3);
    assert_near(brief.mean, 0.2, 1e-15);
    assert_true(isnan(brief.rhat) && isnan(brief.bulk_draws) && isnan(brief.tail_draws));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_autocovariance_is_the_plain_sum),
        cmocka_unit_test(an_autoregression_has_its_known_effective_draws),
        cmocka_unit_test(rhat_sees_chains_that_are_shifted_or_that_drift),
        cmocka_unit_test(rhat_sees_a_chain_that_differs_only_in_its_spread),
        cmocka_unit_test(an_atom_at_zero_is_a_tie),
        cmocka_unit_test(constant_stuck_and_short_chains_are_told_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
