#include <stdio.h>
#include <ttcross/ttcross.h>

/* Best when the first variable is 3, and each of the others is one above the last. */
static double objective(const int32_t *x, size_t dims, void *user)
{
    (void)user;
    int penalty = (x[0] - 3) * (x[0] - 3);
    for (size_t k = 1; k < dims; k++)
        penalty += (x[k] - x[k - 1] - 1) * (x[k] - x[k - 1] - 1);
    return -penalty;
}

int main(void)
{
    const int32_t sizes[8] = {12, 12, 12, 12, 12, 12, 12, 12};
    ttc_problem *problem;
    ttc_result *result;
    if (ttc_problem_create(8, sizes, objective, NULL, &problem) ||
        ttc_maximize(problem, NULL, &result)) {
        fprintf(stderr, "%s\n", ttc_last_error());
        return 1;
    }
    printf("best %g at", ttc_result_value(result));
    for (int k = 0; k < 8; k++)
        printf(" %d", ttc_result_index(result)[k]);
    printf("\n");
    ttc_result_destroy(result);
    ttc_problem_destroy(problem);
}
