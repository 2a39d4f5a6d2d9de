/* The mean autocovariance of some series at every lag, by the fast Fourier transform. */
#ifndef TTMI_AUTOCOVARIANCE_H
#define TTMI_AUTOCOVARIANCE_H

#include "base/memory.h"

/* Room for the work. */
typedef struct {
    double *real, *imaginary, *power;
} ttmi_autocovariance;

/* Takes room for series of up to this length. The caller checks the pool. */
void ttmi_autocovariance_take(ttmi_autocovariance *room, ttci_pool *pool, size_t length);

/* `values` is [count][length]. Each series is taken about its own mean, and each sum is divided by
 * `length`. The result has an entry for each lag below `length`, and lies in the room. */
const double *ttmi_mean_autocovariance(const ttmi_autocovariance *room, const double *values,
                                       size_t count, size_t length);

static inline double ttmi_mean_of(const double *values, size_t count)
{
    double sum = 0; /* about the first value, so that a constant is its own mean */
    for (size_t i = 0; i < count; i++)
        sum += values[i] - values[0];
    return values[0] + sum / (double)count;
}

#endif
