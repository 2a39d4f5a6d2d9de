/* The inside of a tensor train: its cores, and how to make and read them.
 *
 * Core k holds a matrix of ranks[k] by ranks[k + 1] for each value of variable k, called a slice.
 * The entry at a point is the product of the slices that the point selects. Bond k is the rank
 * index between cores k - 1 and k. */
#ifndef TTCI_TRAIN_H
#define TTCI_TRAIN_H

#include "base/dense.h"

struct ttc_tt {
    ttci_pool pool;
    size_t dims;
    int32_t *sizes;
    size_t *ranks;  /* [dims + 1]; the first and the last are 1 */
    double **cores; /* each [ranks[k]][sizes[k]][ranks[k + 1]], from malloc() */
};

/* A train with no cores yet. Each function that returns a train gives NULL if memory ran out. */
ttc_tt *ttci_tt_create(size_t dims, const int32_t *sizes);

/* Likewise, with one size for all the variables. */
ttc_tt *ttci_tt_create_even(size_t dims, int32_t size);

void ttci_tt_destroy(ttc_tt *tt);
ttc_tt *ttci_tt_copy(const ttc_tt *tt);

/* The train whose entries all have one value. */
ttc_tt *ttci_tt_constant(size_t dims, const int32_t *sizes, double value);

/* Gives the train a new core k of zeros, and the ranks beside it. NULL if memory ran out. */
double *ttci_tt_new_core(ttc_tt *tt, size_t k, size_t left, size_t right);

/* Likewise, with the entries of a matrix, read by rows. The matrix must not be a view of the old
 * core. One from a pool that has failed gives the error for a lack of memory. */
ttc_status ttci_tt_set_core(ttc_tt *tt, size_t k, size_t left, size_t right, ttci_matrix entries);

/* The number of entries in core k. */
static inline size_t ttci_core_count(const ttc_tt *tt, size_t k)
{
    return tt->ranks[k] * (size_t)tt->sizes[k] * tt->ranks[k + 1];
}

/* The left unfolding of core k: [ranks[k] * sizes[k]][ranks[k + 1]]. */
static inline ttci_matrix ttci_core_tall(const ttc_tt *tt, size_t k)
{
    return ttci_view(tt->cores[k], tt->ranks[k] * (size_t)tt->sizes[k], tt->ranks[k + 1]);
}

/* The right unfolding of core k: [ranks[k]][sizes[k] * ranks[k + 1]]. */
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

/* The nearest double, which may be 0 or infinite. */
double ttci_unscaled(ttci_scaled x);

/* log |x|. */
double ttci_scaled_log(ttci_scaled x);

/* out = row * (the slice of core k for `value`). The two must not overlap. */
void ttci_tt_step(const ttc_tt *tt, size_t k, int32_t value, const double *row, double *out);

/* One entry. `scratch` has room for twice the largest rank. */
ttci_scaled ttci_tt_entry(const ttc_tt *tt, const int32_t *index, double *scratch);

#endif
