/* Five functions of low tensor-train rank. */
#include "functions.h"

#include <math.h>
#include <string.h>

double gauss_nodes[GAUSS_POINTS], gauss_weights[GAUSS_POINTS];

static double index_sum(const int32_t *index, size_t dims)
{
    int32_t sum = 0;
    for (size_t k = 0; k < dims; k++)
        sum += index[k];
    return sum;
}

static double hilbert(const int32_t *index, size_t dims, void *user)
{
    (void)user;
    return 1 / (1 + index_sum(index, dims));
}

static double inverse_norm(const int32_t *index, size_t dims, void *user)
{
    (void)user;
    int32_t squares = 0;
    for (size_t k = 0; k < dims; k++)
        squares += (index[k] + 1) * (index[k] + 1);
    return 1 / sqrt(squares);
}

static double sine(const int32_t *index, size_t dims, void *user)
{
    (void)user;
    return sin(1 + index_sum(index, dims) / 15);
}

static double quantics(const int32_t *index, size_t dims, void *user)
{
    (void)user;
    double x = 0;
    for (size_t k = dims; k-- > 0;)
        x = (x + index[k]) / 2;
    return exp(-3 * x) * cos(200 * x * x) + 1 / (1 + 400 * (x - 0.3) * (x - 0.3));
}

static double ising(const int32_t *index, size_t dims, void *user)
{
    (void)user;
    double forward = 1, backward = 1;
    for (size_t k = 0; k < dims; k++) {
        forward = 1 + gauss_nodes[index[dims - 1 - k]] * forward;
        backward = 1 + gauss_nodes[index[k]] * backward;
    }
    return 2 / (forward * backward);
}

/* Newton's method on the Legendre polynomial. */
static void find_gauss_rule(void)
{
    for (int i = 0; i < GAUSS_POINTS; i++) {
        double x = -cos(acos(-1) * (i + 0.75) / (GAUSS_POINTS + 0.5)), slope = 1;
        for (int step = 0; step < 8; step++) {
            double before = 1, value = x;
            for (int n = 2; n <= GAUSS_POINTS; n++) {
                double next = ((2 * n - 1) * x * value - (n - 1) * before) / n;
                before = value;
                value = next;
            }
            slope = GAUSS_POINTS * (x * value - before) / (x * x - 1);
            x -= value / slope;
        }
        gauss_nodes[i] = (x + 1) / 2;
        gauss_weights[i] = 1 / ((1 - x * x) * slope * slope);
    }
}

const test_function *find_function(const char *name)
{
    static const test_function functions[] = {
        {"hilbert", 20, 32, 1e-8, hilbert},
        {"inverse-norm", 10, 32, 1e-8, inverse_norm},
        {"sine", 50, 16, 1e-10, sine},
        {"quantics", 30, 2, 1e-9, quantics},
        {"ising-c", 15, GAUSS_POINTS, 1e-8, ising},
    };
    find_gauss_rule();
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++)
        if (strcmp(functions[i].name, name) == 0)
            return &functions[i];
    return NULL;
}
