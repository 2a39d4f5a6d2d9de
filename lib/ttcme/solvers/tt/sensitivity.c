/* The error of one entry of a rounded train, to first order in the tolerance.
 *
 * Truncating a bond changes the two cores beside it. Write the train as L C R, where C is those two
 * cores together, L has orthonormal columns and R orthonormal rows. Then C holds the whole norm,
 * and changes by at most the bond's tolerance times that norm. An entry selects a row l of L and a
 * column r of R, so it changes by at most
 *
 *     the bond's tolerance * the train's norm * |l| * |r|.
 *
 * This depends on the size of what was dropped and not on its values, so it also covers an entry
 * whose main terms are missing from the train. The factors |l| and |r| are at most 1. Without them,
 * the error allowed for would grow exponentially with the number of variables.
 */
#include "solvers/tt/sensitivity.h"

#include "base/error.h"
#include "base/train_algebra.h"

#include <math.h>

static double euclidean_norm(const double *values, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i] * values[i];
    return sqrt(sum);
}

/* A copy of the train in reverse order, divided by 2^*exponent, in which every core but the last
 * has orthonormal columns. The caller destroys *out even on failure. */
static ttc_status reversed_orthogonal_copy(const ttc_tt *tt, ttc_tt **out, int64_t *exponent)
{
    *out = ttci_tt_copy(tt);
    if (!*out)
        return ttci_no_memory();
    ttc_status status = ttci_tt_orthogonalise(*out, exponent);
    if (status)
        return status;
    return ttci_tt_reverse(*out);
}

ttc_status ttmi_sensitivity_init(ttmi_sensitivity *sensitivity, const ttc_tt *tt)
{
    *sensitivity = (ttmi_sensitivity){0};
    ttci_scaled norm = {0};
    ttc_status status = reversed_orthogonal_copy(tt, &sensitivity->from_right, &norm.exponent);
    if (status)
        return status;
    const ttc_tt *reversed = sensitivity->from_right;
    size_t last = tt->dims - 1;
    norm.value = euclidean_norm(reversed->cores[last], ttci_core_count(reversed, last));
    sensitivity->log_norm = ttci_scaled_log(norm);
    int64_t unused_exponent;
    return reversed_orthogonal_copy(reversed, &sensitivity->from_left, &unused_exponent);
}

void ttmi_sensitivity_free(ttmi_sensitivity *sensitivity)
{
    ttci_tt_destroy(sensitivity->from_left);
    ttci_tt_destroy(sensitivity->from_right);
}

/* A product of slices, from the first core on. It equals exp(log_norm) * row, and |row| is 1. */
typedef struct {
    double *row, *next; /* each with room for the largest rank */
    double log_norm;
} slice_product;

static slice_product empty_product(const ttc_tt *tt, double *scratch)
{
    scratch[0] = 1;
    return (slice_product){.row = scratch, .next = scratch + ttci_tt_max_rank(tt), .log_norm = 0};
}

static void multiply_by_slice(slice_product *product, const ttc_tt *tt, size_t k, int32_t value)
{
    ttci_tt_step(tt, k, value, product->row, product->next);
    double norm = euclidean_norm(product->next, tt->ranks[k + 1]);
    for (size_t i = 0; i < tt->ranks[k + 1]; i++)
        product->row[i] = norm > 0 ? product->next[i] / norm : 0;
    product->log_norm += log(norm);
}

double ttmi_log_sensitivity(const ttmi_sensitivity *sensitivity, const int32_t *index,
                            double *scratch)
{
    size_t dims = sensitivity->from_left->dims, bonds = dims - 1;
    if (bonds == 0)
        return sensitivity->log_norm;

    /* logs[k] becomes log(|l| |r|) for the bond between cores k and k + 1. */
    double *logs = scratch;
    slice_product left = empty_product(sensitivity->from_left, scratch + dims);
    for (size_t k = 0; k < bonds; k++) {
        logs[k] = left.log_norm;
        multiply_by_slice(&left, sensitivity->from_left, k, index[k]);
    }
    slice_product right = empty_product(sensitivity->from_right, scratch + dims);
    double largest = -INFINITY;
    for (size_t k = 0; k < bonds; k++) {
        logs[bonds - 1 - k] += right.log_norm;
        largest = fmax(largest, logs[bonds - 1 - k]);
        multiply_by_slice(&right, sensitivity->from_right, k, index[dims - 1 - k]);
    }

    /* A rounding gives each bond its tolerance over the square root of the number of bonds. */
    double sum = 0;
    for (size_t k = 0; k < bonds; k++)
        sum += exp(logs[k] - largest);
    return sensitivity->log_norm + largest + log(sum / sqrt((double)bonds));
}
