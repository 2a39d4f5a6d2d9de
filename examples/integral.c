/* The integral of cos(x_1 + ... + x_100) over the unit cube, on a grid of 5^100 Gauss points. */
#include <math.h>
#include <stdio.h>
#include <ttcross/ttcross.h>

enum { DIMS = 100, POINTS = 5 };

static const double nodes[POINTS] = {0.046910077030668, 0.230765344947158, 0.5, 0.769234655052842,
                                     0.953089922969332};
static const double rule[POINTS] = {0.118463442528095, 0.239314335249683, 0.284444444444444,
                                    0.239314335249683, 0.118463442528095};

static double integrand(const int32_t *index, size_t dims, void *user)
{
    (void)user;
    double sum = 0;
    for (size_t k = 0; k < dims; k++)
        sum += nodes[index[k]];
    return cos(sum);
}

int main(void)
{
    int32_t sizes[DIMS];
    const double *weights[DIMS];
    for (int k = 0; k < DIMS; k++) {
        sizes[k] = POINTS;
        weights[k] = rule;
    }
    ttc_problem *problem = NULL;
    ttc_result *result = NULL;
    double integral = 0;
    int failed = ttc_problem_create(DIMS, sizes, integrand, NULL, &problem) ||
                 ttc_interpolate(problem, NULL, &result) ||
                 ttc_tt_sum(ttc_result_tt(result), weights, &integral, NULL);
    if (failed)
        fprintf(stderr, "%s\n", ttc_last_error());
    else
        printf("integral %.9f, exact %.9f, from %llu values\n", integral,
               cos(DIMS / 2.0) * pow(2 * sin(0.5), DIMS),
               (unsigned long long)ttc_result_evaluations(result));
    ttc_result_destroy(result);
    ttc_problem_destroy(problem);
    return failed;
}
