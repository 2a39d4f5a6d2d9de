/* The inside of a result. */
#ifndef TTMI_RESULT_H
#define TTMI_RESULT_H

#include "base/platform/printf.h"
#include "fit/transmission.h"
#include "fit/uncertainty.h"
#include "sampler/summary.h"
#include "solvers/likelihood.h"

enum { TTMI_MAX_NOTES = 32 };

/* Where to find a node's pairs with the earlier nodes of its group, since a result may outlive its
 * data. */
typedef struct {
    size_t first_node, first_pair;
} ttmi_pair_row;

struct ttcme_result {
    ttci_pool pool;   /* all but the network, and the result itself too */
    ttmi_model model; /* with all its centres at 0 */
    ttmi_uncertainty uncertainties[TTMI_MAX_PARAMETERS];
    const char *names[TTMI_MAX_PARAMETERS];
    ttcme_network *network;

    ttmi_estimate total;   /* the log-likelihood */
    ttmi_estimate *groups; /* [group_count]: its terms */
    size_t group_count;

    /* NaN unless ttcme_fit() has set them. */
    double aic;
    ttmi_transmission_test transmission;

    double weighed_transmission; /* its probability, if ttcme_infer() has sampled that; else NaN */

    bool has_probabilities; /* they were asked for, and are finished */
    double *probabilities;  /* [pairs] */
    ttmi_pair_row *rows;    /* [nodes] */

    /* NULL unless ttcme_sample() has set them. */
    ttmi_summary *summary;
    float **infected;     /* [series of all groups], each [snapshots][nodes] */
    size_t *first_series; /* [group_count + 1] */

    uint64_t evaluations;
    ttc_stop stop;
    const char *notes[TTMI_MAX_NOTES];
    size_t note_count;
};

/* Whether beta was fitted, and the data put no upper limit on it. */
static inline bool ttmi_is_beta_unbounded(const ttcme_result *r)
{
    return r->uncertainties[TTCME_RATE_BETA].high == INFINITY;
}

/* Makes a result with no network and no value yet. */
ttc_status ttmi_result_create(const ttmi_study *study, const ttmi_likelihood *likelihood,
                              ttcme_result **out);

/* Adds a note. Those past the last that fits are dropped. */
ttc_status ttmi_result_note(ttcme_result *r, const char *format, ...) TTCI_PRINTF(2, 3);

/* Computes the log-likelihood of the result's network, and takes the likelihood's rates. `parts`
 * are those under that network. */
ttc_status ttmi_result_evaluate_parts(ttcme_result *r, const ttmi_likelihood *likelihood,
                                      const ttmi_parts *parts);

/* The same, but makes the parts. `solvers`, unless NULL, names one for each group. */
ttc_status ttmi_result_evaluate(ttcme_result *r, const ttmi_likelihood *likelihood,
                                const ttcme_solver *solvers);

/* Makes room for a probability for each pair of the data. */
ttc_status ttmi_result_reserve_probabilities(ttcme_result *r, const ttcme_data *data);

#endif
