/* A bundle: the segments that share the lanes, and how their data become vectors.
 *
 * Snapshots are numbered within each segment, and gap i follows snapshot i. A lane whose segment
 * has ended idles: its gaps are 0, its cells are missing, and its rates stay.
 */
#ifndef TTMI_LANES_BUNDLE_H
#define TTMI_LANES_BUNDLE_H

#include "solvers/lanes/chain.h"

#define ttmi_bundle_init TTMI_AT_LEVEL(ttmi_bundle_init)
#define ttmi_bundle_load TTMI_AT_LEVEL(ttmi_bundle_load)
#define ttmi_bundle_set_rates TTMI_AT_LEVEL(ttmi_bundle_set_rates)
#define ttmi_bundle_restore_rates TTMI_AT_LEVEL(ttmi_bundle_restore_rates)
#define ttmi_bundle_gap TTMI_AT_LEVEL(ttmi_bundle_gap)
#define ttmi_bundle_chances TTMI_AT_LEVEL(ttmi_bundle_chances)
#define ttmi_bundle_add_rate_derivatives TTMI_AT_LEVEL(ttmi_bundle_add_rate_derivatives)
#define ttmi_bundle_add_test_derivatives TTMI_AT_LEVEL(ttmi_bundle_add_test_derivatives)
#define ttmi_bundle_finish TTMI_AT_LEVEL(ttmi_bundle_finish)

typedef struct {
    ttmi_lane_chain chain;
    const ttmi_batch *batch;
    const ttmi_state_table *table;
    double chances[TTMI_CELL_KINDS][TTMI_STATES]; /* of each cell, by digit */
    double first_chances[TTMI_STATES]; /* of each digit, unless the batch is stationary */

    /* The segments are first .. first + count - 1 of the batch. Spare lanes repeat the last. */
    size_t first, count;
    const ttmi_segment *segments[LANES];
    lane_mask starts_known, declined;
    vector counts;

    ttmi_lane_node *next_rates; /* [nodes] */
    bool stale;                 /* the chain's tables are not those of its rates and weights */
    ttmi_lane_node *by_rates;   /* [nodes]: not yet turned into derivatives by the parameters */
    vector *by_weights;         /* [source][target] */
} ttmi_bundle;

/* The arrays are taken from the pool, which the caller must check for failure. */
void ttmi_bundle_init(ttmi_bundle *bundle, const ttmi_batch *batch, ttci_pool *pool);

/* Takes the segments of the batch from `first` on. */
void ttmi_bundle_load(ttmi_bundle *bundle, size_t first);

/* Gives the chain the rates of a gap. It has those of the gap before, unless `afresh`. Returns a
 * bit for each lane whose rates were set. */
unsigned ttmi_bundle_set_rates(ttmi_bundle *bundle, size_t gap, bool afresh);

/* Gives the chain rates that it had before. */
void ttmi_bundle_restore_rates(ttmi_bundle *bundle, const ttmi_lane_node *rates);

/* The length of a gap, and the lanes where it is the last. */
vector ttmi_bundle_gap(const ttmi_bundle *bundle, size_t gap, lane_mask *is_last);

/* Writes the chance of a snapshot in each state. At snapshot 0 it includes the chance of the state
 * itself, where the nodes start independently. */
void ttmi_bundle_chances(const ttmi_bundle *bundle, size_t snapshot, vector *chances);

/* Passes on to the parameters what the backward products have found. `lanes` is what
 * ttmi_bundle_set_rates() returned for the gap. */
void ttmi_bundle_add_rate_derivatives(ttmi_bundle *bundle, size_t gap, unsigned lanes);

/* Adds the derivatives of the log-chance of a snapshot, summed over the states with these masses.
 * They are overwritten. */
void ttmi_bundle_add_test_derivatives(const ttmi_bundle *bundle, size_t snapshot, vector *masses);

/* Hands the batch its results, given the log-likelihood of each lane. */
void ttmi_bundle_finish(const ttmi_bundle *bundle, vector values);

#endif
