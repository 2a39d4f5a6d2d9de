/* A sum of many logarithms, for the price of a product. */
#ifndef TTMI_LOG_SUM_H
#define TTMI_LOG_SUM_H

#include <math.h>

/* Start with a `product` of 1. */
typedef struct {
    double logarithms, product;
} ttmi_log_sum;

static inline void ttmi_add_log(ttmi_log_sum *sum, double value)
{
    double product = sum->product * value;
    if (product > 1e-200 && product < 1e200) {
        sum->product = product;
        return;
    }
    sum->logarithms += log(sum->product) + log(value);
    sum->product = 1;
}

static inline double ttmi_log_total(ttmi_log_sum sum) { return sum.logarithms + log(sum.product); }

#endif
