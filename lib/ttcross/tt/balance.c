/* Balancing a train, from left to right. All factors are powers of two, so they round nothing. */
#include "tt/balance.h"

#include "base/error.h"

#include <math.h>

/* The exponent given to 0. It is below all others, and a difference with it cannot overflow. */
#define ZERO_EXPONENT (INT64_MIN / 2)

/* The part of the train to the left of one rank index, once it is balanced. */
typedef struct {
    int64_t exponent; /* it has been divided by 2^exponent */
    double mass;      /* the sum of the moduli, or of the squares, of what remains */
} left_part;

/* A core that is being balanced. */
typedef struct {
    ttci_matrix entries;   /* [left rank * size][right rank] */
    size_t size;           /* of its variable */
    const double *weights; /* [size], or NULL for ones */
    const left_part *left; /* [left rank] */
} weighted_core;

/* An entry times its weight, and times the scale that was taken out of the part to its left. */
static inline ttci_scaled weighted_entry(const weighted_core *core, size_t row, size_t column)
{
    const ttci_scaled zero = {.value = 0, .exponent = ZERO_EXPONENT};
    const left_part *left = &core->left[row / core->size];
    if (!(left->mass > 0))
        return zero;
    double weight = core->weights ? core->weights[row % core->size] : 1;
    int entry_exponent = 0, weight_exponent = 0;
    double value = frexp(*ttci_entry(core->entries, row, column), &entry_exponent) *
                   frexp(weight, &weight_exponent);
    return (ttci_scaled){
        .value = value,
        .exponent = value == 0 ? ZERO_EXPONENT : left->exponent + entry_exponent + weight_exponent};
}

/* Weights and scales one column in place, and returns the part of the train that ends in it. */
static left_part balance_column(const weighted_core *core, size_t column, ttci_measure measure)
{
    size_t rows = core->entries.rows;
    int64_t exponent = ZERO_EXPONENT;
    for (size_t i = 0; i < rows; i++) {
        ttci_scaled weighted = weighted_entry(core, i, column);
        if (weighted.exponent > exponent)
            exponent = weighted.exponent;
    }

    /* Dividing by the largest entry's power of two brings the column into range. */
    double mass = 0;
    for (size_t i = 0; i < rows; i++) {
        ttci_scaled weighted = weighted_entry(core, i, column);
        weighted.exponent -= exponent;
        double entry = ttci_unscaled(weighted);
        *ttci_entry(core->entries, i, column) = entry;
        mass += core->left[i / core->size].mass *
                (measure == TTCI_BY_SUM ? fabs(entry) : entry * entry);
    }
    if (mass == 0)
        return (left_part){0};

    /* A second division brings the mass to about 1. */
    int power = (int)measure, shift = ilogb(mass) / power;
    double factor = ldexp(1, -shift);
    for (size_t i = 0; i < rows; i++)
        *ttci_entry(core->entries, i, column) *= factor;
    return (left_part){.exponent = exponent + shift, .mass = ldexp(mass, -shift * power)};
}

/* Returns the exponent taken out of the whole train. `scratch` has room for twice its largest rank.
 */
static int64_t balance_cores(ttc_tt *tt, const double *const *weights, ttci_measure measure,
                             left_part *scratch)
{
    left_part *before = scratch, *after = scratch + ttci_tt_max_rank(tt);
    before[0] = (left_part){.exponent = 0, .mass = 1};
    for (size_t k = 0; k < tt->dims; k++) {
        weighted_core core = {.entries = ttci_core_tall(tt, k),
                              .size = (size_t)tt->sizes[k],
                              .weights = weights ? weights[k] : NULL,
                              .left = before};
        for (size_t column = 0; column < tt->ranks[k + 1]; column++)
            after[column] = balance_column(&core, column, measure);
        left_part *spare = before;
        before = after;
        after = spare;
    }
    return before[0].exponent;
}

static ttc_status check_weights(const ttc_tt *tt, const double *const *weights)
{
    if (!weights)
        return TTC_OK;
    for (size_t k = 0; k < tt->dims; k++) {
        if (!weights[k])
            continue;
        for (int32_t i = 0; i < tt->sizes[k]; i++)
            if (!isfinite(weights[k][i]))
                return ttci_invalid("argument 'weights[%zu][%d]' is not finite", k, i);
    }
    return TTC_OK;
}

ttc_status ttci_tt_balance(const ttc_tt *tt, const double *const *weights, ttci_measure measure,
                           ttc_tt **out, int64_t *exponent)
{
    *out = NULL;
    if (!tt)
        return ttci_null("tt");
    ttc_status status = check_weights(tt, weights);
    if (status)
        return status;
    ttci_pool pool = {0};
    left_part *scratch = ttci_take(&pool, 2 * ttci_tt_max_rank(tt), sizeof *scratch);
    if (!scratch)
        return ttci_no_memory();
    *out = ttci_tt_copy(tt);
    if (*out)
        *exponent += balance_cores(*out, weights, measure, scratch);
    else
        status = ttci_no_memory();
    ttci_pool_free(&pool);
    return status;
}
