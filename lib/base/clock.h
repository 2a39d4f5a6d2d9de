/* Wall time. */
#ifndef TTCI_CLOCK_H
#define TTCI_CLOCK_H

#include <time.h>

/* Seconds since an arbitrary moment. */
static inline double ttci_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif
