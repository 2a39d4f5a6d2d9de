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
 *
 * A weak link between two nodes that lie apart can be dropped whole, and L and R then hold no trace
 * of it. So each such link adds a like term, in which the cores of its two ends may change, and
 * those between them shrink the error as they shrink l.
 */
#include "solvers/tt/sensitivity.h"

#include "base/error.h"
#include "base/train_algebra.h"

#include <float.h>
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

/* logs[k] becomes the logarithm of the norm of the product of an entry's first k slices, for each k
 * below the number of variables. `scratch` has room for twice the largest rank. */
static void log_partial_norms(const ttc_tt *tt, const int32_t *index, bool reversed, double *logs,
                              double *scratch)
{
    double *row = scratch, *next = scratch + ttci_tt_max_rank(tt);
    row[0] = 1;
    logs[0] = 0;
    for (size_t k = 0; k + 1 < tt->dims; k++) {
        ttci_tt_step(tt, k, index[reversed ? tt->dims - 1 - k : k], row, next);
        double norm = fmax(euclidean_norm(next, tt->ranks[k + 1]), DBL_MIN);
        for (size_t i = 0; i < tt->ranks[k + 1]; i++)
            row[i] = next[i] / norm;
        logs[k + 1] = logs[k] + log(norm);
    }
}

double ttmi_relative_sensitivity(const ttmi_sensitivity *sensitivity, const ttmi_layout *layout,
                                 const int32_t *index, double log_entry, double *scratch)
{
    size_t dims = layout->nodes, last = dims - 1;
    double log_ratio = sensitivity->log_norm - log_entry;
    if (dims == 1)
        return exp(log_ratio);

    /* Core k has left[k] as the log |l| before it, and right[last - k] as the log |r| after it. */
    double *left = scratch, *right = scratch + dims;
    log_partial_norms(sensitivity->from_left, index, false, left, scratch + 2 * dims);
    log_partial_norms(sensitivity->from_right, index, true, right, scratch + 2 * dims);
    double sum = 0;
    for (size_t k = 0; k < last; k++)
        sum += exp(log_ratio + left[k] + right[last - (k + 1)]);
    const ttcme_network *network = layout->network;
    for (size_t link = 0; link < network->links; link++) {
        size_t a = layout->position_of[network->pairs[2 * link]];
        size_t b = layout->position_of[network->pairs[2 * link + 1]];
        size_t low = ttci_min(a, b), high = ttci_max(a, b);
        double between = left[high] - left[low + 1];
        if (high > low + 1)
            sum += exp(log_ratio + left[low] + between + right[last - high]);
    }
    /* A rounding gives each bond its tolerance over the square root of the number of bonds. */
    return sum / sqrt((double)last);
}
