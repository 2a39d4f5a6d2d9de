/* Rows of a tall matrix that span a large volume. */
#ifndef TTCI_MAXVOL_H
#define TTCI_MAXVOL_H

#include "base/dense.h"

/* Picks a.columns rows such that a = coefficients * a[rows], with no coefficient above `bound`. */
ttc_status ttci_maxvol(ttci_pool *pool, ttci_matrix a, double bound, size_t *rows,
                       ttci_matrix *coefficients);

/* Adds to the rows that ttci_maxvol() picked, up to `limit` in all, while `bound` is 0 or some
 * row's least-squares coefficients have a norm above `bound`. The new coefficients have a column
 * for each row picked. */
ttc_status ttci_maxvol_extend(ttci_pool *pool, double bound, size_t limit, size_t *rows,
                              ttci_matrix *coefficients);

#endif
