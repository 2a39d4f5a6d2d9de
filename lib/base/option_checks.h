/* The checks that the setters of both libraries' options share. */
#ifndef TTCI_OPTION_CHECKS_H
#define TTCI_OPTION_CHECKS_H

#include "base/error.h"
#include "base/parallel.h"

#include <math.h>
#include <stdbool.h>

static inline ttc_status ttci_check_option(const void *options, bool valid, const char *name,
                                           double value, const char *range)
{
    if (!options)
        return ttci_null("options");
    return valid ? TTC_OK : ttci_invalid("%s is %g; it must be %s", name, value, range);
}

static inline ttc_status ttci_check_method(const void *options, ttc_method method)
{
    return ttci_check_option(options, (unsigned)method <= TTC_METHOD_MAXVOL, "method", method,
                             "a ttc_method");
}

static inline ttc_status ttci_check_temperature(const void *options, double tau)
{
    return ttci_check_option(options, isfinite(tau) && tau >= 0, "the temperature tau", tau,
                             "finite and above 0, or 0 for the default");
}

static inline ttc_status ttci_check_threads(const void *options, size_t count)
{
    return ttci_check_option(options, count >= 1 && count <= TTCI_MAX_THREADS,
                             "the count of threads", (double)count, "from 1 to 4096");
}

#endif
