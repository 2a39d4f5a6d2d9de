/* Seeded draws from the exponential, normal, gamma and beta distributions. */
#ifndef TTCI_VARIATES_H
#define TTCI_VARIATES_H

#include "base/random.h"

/* Uniform on (0, 1), so that its logarithm is finite and negative. */
static inline double ttci_open_uniform(ttci_random *random)
{
    return ((double)(ttci_bits(random) >> 12) + 0.5) * 0x1p-52;
}

/* With mean 1. It is never 0. */
static inline double ttci_exponential(ttci_random *random)
{
    return -log(ttci_open_uniform(random));
}

/* With mean 0 and variance 1, by Marsaglia's polar method. */
static inline double ttci_normal(ttci_random *random)
{
    for (;;) {
        double x = 2 * ttci_open_uniform(random) - 1, y = 2 * ttci_open_uniform(random) - 1;
        double square = x * x + y * y;
        if (square < 1)
            return x * sqrt(-2 * log(square) / square);
    }
}

/* With scale 1 and a positive, finite shape, by the method of Marsaglia and Tsang. If the shape is
 * far below 1, the draw may underflow to 0. */
static inline double ttci_gamma(ttci_random *random, double shape)
{
    double factor = 1;
    if (shape < 1) {
        factor = pow(ttci_open_uniform(random), 1 / shape);
        shape += 1;
    }
    double centre = shape - 1.0 / 3, spread = 1 / sqrt(9 * centre);
    for (;;) {
        double normal = ttci_normal(random), root = 1 + spread * normal;
        double cube = root * root * root;
        if (root > 0 &&
            -ttci_exponential(random) < normal * normal / 2 + centre * (1 - cube + log(cube)))
            return factor * centre * cube;
    }
}

/* With mean a / (a + b). At least one of the two should be 0.1 or more, lest both underflow. */
static inline double ttci_beta(ttci_random *random, double a, double b)
{
    double first = ttci_gamma(random, a);
    return first / (first + ttci_gamma(random, b));
}

/* Whether the Metropolis-Hastings rule accepts a proposal with this log-ratio. */
static inline bool ttci_accepts(ttci_random *random, double log_ratio)
{
    return log_ratio >= 0 || ttci_exponential(random) > -log_ratio;
}

#endif
