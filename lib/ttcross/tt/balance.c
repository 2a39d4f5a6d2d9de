/* Balancing a train from left to right. */
#include "tt/balance.h"

#include "base/error.h"

#include <math.h>

/* For one rank index: it was divided by 2^exponent, and what is left measures `size`. */
typedef struct {
    int64_t exponent;
    double size;
} channel;

static ttci_scaled weighed(double entry, double weight, const channel *from)
{
    int first = 0, second = 0;
    double value = from->size > 0 ? frexp(entry, &first) * frexp(weight, &second) : 0;
    return (ttci_scaled){value, value != 0 ? from->exponent + first + second : INT64_MIN / 2};
}

static channel balance_column(ttci_matrix core, size_t column, size_t n, const double *weights,
                              const channel *left, ttci_measure measure)
{
    channel c = {INT64_MIN / 2, 0};
    for (size_t i = 0; i < core.rows; i++) {
        ttci_scaled x =
            weighed(*ttci_entry(core, i, column), weights ? weights[i % n] : 1, &left[i / n]);
        c.exponent = x.exponent > c.exponent ? x.exponent : c.exponent;
    }
    for (size_t i = 0; i < core.rows; i++) {
        double *entry = ttci_entry(core, i, column);
        ttci_scaled x = weighed(*entry, weights ? weights[i % n] : 1, &left[i / n]);
        *entry = ttci_unscaled((ttci_scaled){x.value, x.exponent - c.exponent});
        c.size += left[i / n].size * (measure == TTCI_BY_SUM ? fabs(*entry) : *entry * *entry);
    }
    if (c.size == 0)
        return (channel){0, 0};
    int shift = ilogb(c.size) / (int)measure;
    double factor = ldexp(1, -shift);
    for (size_t i = 0; i < core.rows; i++)
        *ttci_entry(core, i, column) *= factor;
    return (channel){c.exponent + shift, ldexp(c.size, -shift * (int)measure)};
}

ttc_status ttci_tt_balance(const ttc_tt *tt, const double *const *weights, ttci_measure measure,
                           ttc_tt **out, int64_t *exponent)
{
    *out = NULL;
    if (!tt)
        return ttci_null("tt");
    for (size_t k = 0; weights && k < tt->dims; k++)
        for (int32_t i = 0; weights[k] && i < tt->sizes[k]; i++)
            if (!isfinite(weights[k][i]))
                return ttci_invalid("argument 'weights[%zu][%d]' is not finite", k, i);
    ttci_pool pool = {0};
    size_t rank = ttci_tt_max_rank(tt);
    channel *channels = ttci_take(&pool, 2 * rank, sizeof *channels);
    *out = channels ? ttci_tt_copy(tt) : NULL;
    if (*out) {
        channels[0].size = 1;
        for (size_t k = 0; k < tt->dims; k++)
            for (size_t b = 0; b < tt->ranks[k + 1]; b++)
                channels[(k + 1) % 2 * rank + b] =
                    balance_column(ttci_core_tall(*out, k), b, (size_t)tt->sizes[k],
                                   weights ? weights[k] : NULL, channels + k % 2 * rank, measure);
        *exponent += channels[tt->dims % 2 * rank].exponent;
    }
    ttci_pool_free(&pool);
    return *out ? TTC_OK : ttci_no_memory();
}
