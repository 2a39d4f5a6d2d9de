/* The nodes' terms, each of which is computed when it is first wanted. */
#include "network/rough_terms.h"

#include "base/error.h"
#include "network/two_states.h"

#include <math.h>
#include <stdlib.h>

/* The histories miss infections that come and go between snapshots. Every node has so much exposure
 * on their account, so that no infection hangs on a single link. */
#define UNSEEN_EXPOSURE 0.05

#define MIN_CHANCE 1e-12
#define EXPOSURE_STEP 1e-5

enum { MAX_KEPT_TERMS = 1 << 20 };

ttc_status ttmi_rough_terms_open(ttmi_rough_terms *terms, const ttmi_group *group,
                                 const ttmi_model *model)
{
    *terms = (ttmi_rough_terms){.model = model, .nodes = group->nodes};
    ttc_status status = ttmi_estimate_history(group, model, 1, &terms->pool, &terms->history);
    if (status)
        return status;
    size_t count = terms->history.count;
    terms->infectiousness =
        ttci_take(&terms->pool, count, group->nodes * sizeof *terms->infectiousness);
    terms->exposures = ttci_take(&terms->pool, count, sizeof *terms->exposures);
    if (terms->pool.failed)
        return ttci_no_memory();
    for (size_t i = 0; i < count; i++) {
        const ttmi_interval *interval = &terms->history.intervals[i];
        for (size_t node = 0; node < group->nodes; node++)
            terms->infectiousness[node * count + i] =
                interval->rates[node].infectivity * interval->nodes[node].infectious / TTMI_PARTS;
    }
    return TTC_OK;
}

void ttmi_rough_terms_close(ttmi_rough_terms *terms)
{
    ttci_hash_table_free(&terms->keys);
    free(terms->values);
    ttci_pool_free(&terms->pool);
}

static void find_exposures(ttmi_rough_terms *terms, ttmi_node_set neighbours)
{
    size_t count = terms->history.count;
    for (size_t i = 0; i < count; i++)
        terms->exposures[i] = UNSEEN_EXPOSURE;
    for (size_t other = 0; other < terms->nodes; other++)
        if (neighbours & ttmi_set_of_node(other))
            for (size_t i = 0; i < count; i++)
                terms->exposures[i] += terms->infectiousness[other * count + i];
}

/* The expected log-probability of what a node does in an interval. */
static double interval_term(const ttmi_two_states *chain, const ttmi_interval *interval,
                            size_t node, double exposure)
{
    const uint8_t *parts = interval->nodes[node].chances;
    if (chain->return_rate == 0 && parts[TTMI_STAYS_OUT] == TTMI_PARTS)
        return 0;
    double infection = ttmi_transition_rate(chain->infection, exposure);
    double total = infection + chain->return_rate;
    double time = (1 - exp(-total * interval->gap)) / total;
    const double chances[TTMI_OUTCOMES] = {[TTMI_ESCAPES] = 1 - infection * time,
                                           [TTMI_INFECTION] = infection * time,
                                           [TTMI_RETURNS] = chain->return_rate * time,
                                           [TTMI_STAYS_OUT] = 1 - chain->return_rate * time};
    double sum = 0;
    for (ttmi_outcome outcome = 0; outcome < TTMI_OUTCOMES; outcome++)
        if (parts[outcome] > 0)
            sum +=
                parts[outcome] * log(chances[outcome] > MIN_CHANCE ? chances[outcome] : MIN_CHANCE);
    return sum / TTMI_PARTS;
}

/* Makes `chain` the node's in interval i, if it was that in the interval before. */
static void follow_rates(const ttmi_rough_terms *terms, size_t node, size_t i,
                         ttmi_two_states *chain)
{
    const ttmi_interval *intervals = terms->history.intervals;
    if (i == 0 || intervals[i].rates != intervals[i - 1].rates)
        *chain = ttmi_two_states_of(terms->model, &intervals[i].rates[node]);
}

static double compute_term(ttmi_rough_terms *terms, size_t node, ttmi_node_set neighbours)
{
    find_exposures(terms, neighbours);
    ttmi_two_states chain = {0};
    double sum = 0;
    for (size_t i = 0; i < terms->history.count; i++) {
        follow_rates(terms, node, i, &chain);
        sum += interval_term(&chain, &terms->history.intervals[i], node, terms->exposures[i]);
    }
    return sum;
}

double ttmi_rough_term(ttmi_rough_terms *terms, size_t node, ttmi_node_set neighbours)
{
    const uint64_t key[] = {node, neighbours};
    uint32_t number = ttci_hash_table_find(&terms->keys, key, sizeof key);
    if (number != TTCI_NO_KEY)
        return terms->values[number];

    double value = compute_term(terms, node, neighbours);
    if (terms->keys.count == MAX_KEPT_TERMS)
        return value;
    if (ttci_reserve(&terms->values, &terms->capacity, terms->keys.count + 1, sizeof value))
        number = ttci_hash_table_add(&terms->keys, key, sizeof key);
    if (number == TTCI_NO_KEY)
        terms->failed = true;
    else
        terms->values[number] = value;
    return value;
}

void ttmi_add_rough_slopes(ttmi_rough_terms *terms, size_t node, ttmi_node_set neighbours,
                           double *slopes)
{
    find_exposures(terms, neighbours);
    ttmi_two_states chain = {0};
    size_t count = terms->history.count;
    for (size_t i = 0; i < count; i++) {
        const ttmi_interval *interval = &terms->history.intervals[i];
        follow_rates(terms, node, i, &chain);
        double rise = interval_term(&chain, interval, node, terms->exposures[i] + EXPOSURE_STEP) -
                      interval_term(&chain, interval, node, terms->exposures[i]);
        for (size_t other = 0; other < terms->nodes; other++)
            slopes[other] += rise / EXPOSURE_STEP * terms->infectiousness[other * count + i];
    }
}
