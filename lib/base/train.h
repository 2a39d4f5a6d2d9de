/* The inside of a tensor train, and the algebra that both libraries use. */
#ifndef TTCI_TRAIN_H
#define TTCI_TRAIN_H

#include "base/dense.h"

struct ttc_tt {
    ttci_pool pool;
    size_t dims;
    int32_t *sizes;
    size_t *ranks;  /* [dims + 1] */
    double **cores; /* each [ranks[k]][sizes[k]][ranks[k + 1]], from malloc() */
};

/* A train with no cores yet. NULL if memory ran out. */
ttc_tt *ttci_tt_create(size_t dims, const int32_t *sizes);
ttc_tt *ttci_tt_create_even(size_t dims, int32_t size);
void ttci_tt_destroy(ttc_tt *tt);
ttc_tt *ttci_tt_copy(const ttc_tt *tt);

/* The train whose entries all have one value. */
ttc_tt *ttci_tt_constant(size_t dims, const int32_t *sizes, double value);

/* Gives the train a new core k of zeros, and the ranks beside it. NULL if memory ran out. */
double *ttci_tt_new_core(ttc_tt *tt, size_t k, size_t left, size_t right);

/* Likewise, with the entries of a matrix, read by rows; it must not be the old core. */
ttc_status ttci_tt_set_core(ttc_tt *tt, size_t k, size_t left, size_t right, ttci_matrix entries);

static inline size_t ttci_core_count(const ttc_tt *tt, size_t k)
{
    return tt->ranks[k] * (size_t)tt->sizes[k] * tt->ranks[k + 1];
}

/* Core k with its variable among the rows, and among the columns. */
static inline ttci_matrix ttci_core_tall(const ttc_tt *tt, size_t k)
{
    return ttci_view(tt->cores[k], tt->ranks[k] * (size_t)tt->sizes[k], tt->ranks[k + 1]);
}

static inline ttci_matrix ttci_core_wide(const ttc_tt *tt, size_t k)
{
    return ttci_view(tt->cores[k], tt->ranks[k], (size_t)tt->sizes[k] * tt->ranks[k + 1]);
}

size_t ttci_tt_max_rank(const ttc_tt *tt);

/* Reverses the order of the variables. */
ttc_status ttci_tt_reverse(ttc_tt *tt);

/* value * 2^exponent: a number that may be past the range of a double. */
typedef struct {
    double value;
    int64_t exponent;
} ttci_scaled;

double ttci_unscaled(ttci_scaled x);
double ttci_scaled_log(ttci_scaled x); /* of the modulus */

/* out = row * (core k at one value of its variable). */
void ttci_tt_step(const ttc_tt *tt, size_t k, int32_t value, const double *row, double *out);

/* One entry. `scratch` has room for twice the largest rank. */
ttci_scaled ttci_tt_entry(const ttc_tt *tt, const int32_t *index, double *scratch);

/* Makes the cores after the first orthonormal by rows. The train is divided by 2^*exponent. */
ttc_status ttci_tt_orthogonalise(ttc_tt *tt, int64_t *exponent);

/* Multiplies the train by 2^exponent, spread over its cores. */
ttc_status ttci_tt_rescale(ttc_tt *tt, int64_t exponent);

/* The fewest leading singular values that leave out at most `share` of their norm. */
size_t ttci_truncated_rank(const double *values, size_t count, double share);

/* Lowers the ranks in place, with a relative error of at most `tolerance` in the Frobenius norm
 * unless `max_rank` forbids it. */
ttc_status ttci_tt_round(ttc_tt *tt, double tolerance, size_t max_rank);

/* a + factor * b, for trains of one shape. NULL if memory ran out. */
ttc_tt *ttci_tt_add(const ttc_tt *a, double factor, const ttc_tt *b);

#endif
