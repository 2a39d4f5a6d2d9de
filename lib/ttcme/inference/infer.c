/* The course of an inference: a start; then rounds of screening, searching and fitting the rates,
 * until the network stands still; then the probabilities. */
#include "base/error.h"
#include "data/networks.h"
#include "inference/score.h"
#include "inference/study.h"
#include "solvers/records.h"

#include <math.h>
#include <string.h>

enum { MAX_ROUNDS = 4, MAX_PAIRS = 5000000 };

/* Gains in log-likelihood at which fitting stops. The last leaves a rate that tends to 0 where its
 * curvature can still be measured. */
#define ROUGHLY 0.05
#define FINELY 2e-3

bool ttmi_study_continues(ttmi_study *s)
{
    ttcme_result *r = s->result;
    const ttcme_options *o = s->options;
    if (r->stop || !o->progress)
        return !r->stop;
    r->total.value = 0;
    for (size_t g = 0; g < r->groups; g++)
        r->total.value += r->parts[g].value;
    if (o->progress(r, o->progress_user))
        r->stop = TTC_STOP_REQUEST;
    return !r->stop;
}

static ttc_status publish_network(ttmi_study *s)
{
    const ttcme_data *data = s->likelihood.data;
    ttcme_network *network;
    ttc_status status = ttcme_network_create_from_index(data, s->bits, data->pairs, &network);
    if (!status) {
        ttcme_network_destroy(s->result->network);
        s->result->network = network;
    }
    return status;
}

static ttc_status open_study(ttmi_study *s, const ttcme_data *data, const ttcme_model *model,
                             const ttcme_options *o)
{
    *s = (ttmi_study){.options = ttmi_options(o)};
    if (!data || !model)
        return ttci_null(!data ? "data" : "model");
    s->likelihood = ttmi_likelihood_of(data, model, o);
    s->budget = s->options->max_evaluations ? s->options->max_evaluations : UINT64_MAX;
    for (int i = 0; i < TTMI_RATES; i++)
        s->unknown[i] = isnan(model->rates[i]);
    size_t intervals = 0;
    for (const ttmi_group *g = data->groups; g < data->groups + data->group_count; g++)
        intervals += g->snapshots - g->series_count;
    if (intervals == 0)
        return ttci_invalid(
            "the data have no interval to learn from: a series needs two snapshots");
    ttmi_guess_rates(s);
    ttc_status status = ttmi_result_create(&s->likelihood, &s->result);
    return status || !s->options->journal
               ? status
               : ttmi_records_open(&s->likelihood, model, s->options->journal);
}

/* Evaluates the result's network. After an error it is delivered all the same, if a search began.
 */
static ttc_status close_study(ttmi_study *s, ttc_status status, ttcme_result **out)
{
    ttcme_result *r = s->result;
    status = status ? status
                    : ttmi_result_evaluate(r, &s->likelihood,
                                           s->likelihood.settings.named ? NULL : s->solvers);
    if (!status && r->total.value > -INFINITY) {
        status = s->losses ? ttmi_note_doubts(s) : TTC_OK;
        status = status ? status : ttmi_note_rates(s);
    }
    ttc_status closed = ttci_journal_close(s->likelihood.journal);
    status = status ? status : closed;
    if (r && (!status || r->evaluations > 0)) {
        r->stop = status     ? TTC_STOP_ERROR
                  : r->stop  ? r->stop
                  : s->limit ? s->limit
                             : TTC_STOP_COMPLETE;
        *out = r;
    } else {
        ttcme_result_destroy(r);
    }
    ttci_pool_free(&s->pool);
    return status;
}

ttc_status ttcme_fit(const ttcme_data *data, const ttcme_model *model, const ttcme_network *network,
                     const ttcme_options *o, ttcme_result **out)
{
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttmi_study s;
    ttc_status status = open_study(&s, data, model, o);
    status = status ? status : ttmi_check_network(network, data);
    status = status ? status : ttmi_network_copy(network, &s.result->network);
    s.solvers = status ? NULL : ttci_take(&s.pool, data->group_count, sizeof *s.solvers);
    status = status      ? status
             : s.solvers ? ttmi_fix_solvers(&s.likelihood, network, s.solvers)
                         : ttci_no_memory();
    status = status ? status : ttmi_fit_rates(&s, FINELY);
    return close_study(&s, status, out);
}

static ttc_status take_arrays(ttmi_study *s)
{
    const ttcme_data *data = s->likelihood.data;
    if (data->pairs > MAX_PAIRS)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "inference takes at most %d pairs of nodes, and there are %zu; "
                         "split the nodes into groups",
                         MAX_PAIRS, data->pairs);
    s->bits = ttci_take(&s->pool, 2 * data->pairs, sizeof *s->bits);
    s->log_odds = ttci_take(&s->pool, data->pairs, sizeof *s->log_odds);
    s->weights = ttci_take(&s->pool, data->pairs, sizeof *s->weights);
    s->losses = ttci_take(&s->pool, data->pairs, sizeof *s->losses);
    s->screened = ttci_take(&s->pool, data->group_count, sizeof *s->screened);
    s->solvers = ttci_take(&s->pool, data->group_count, sizeof *s->solvers);
    return s->solvers ? ttmi_prior_odds(s->options, data, s->log_odds) : ttci_no_memory();
}

/* Also reports at once a solver that cannot take the data. */
static ttc_status choose_solvers(ttmi_study *s)
{
    ttc_status status = TTC_OK;
    for (size_t g = 0; g < s->likelihood.data->group_count && !status; g++)
        status = ttmi_choose_affordable(s, g);
    return status;
}

static ttc_status relax_all(ttmi_study *s, bool bounded)
{
    const ttcme_data *data = s->likelihood.data;
    ttc_status status = TTC_OK;
    for (size_t g = 0; g < data->group_count && !status; g++)
        status = ttmi_relax(s, g, bounded);
    if (s->result->stop && s->result->network)
        return status; /* an unfinished relaxation is no better than the last */
    double sum = 0, squares = 0;
    for (size_t k = 0; k < data->pairs; k++) {
        double weight = isfinite(s->log_odds[k]) ? s->weights[k] : 0;
        sum += weight;
        squares += weight * weight;
    }
    /* Without a bound, the typical weight of a link shows how far off beta was. */
    double typical = bounded || sum == 0 ? 1 : squares / sum;
    s->likelihood.model.beta *= typical;
    for (size_t k = 0; k < data->pairs; k++)
        s->bits[k] = s->weights[k] > typical / 2;
    return status;
}

/* With no infection from outside, a network that leaves an infection without a source has no
 * likelihood to climb. So such a node is linked to every node that may have been its source. */
static void link_sources(ttmi_study *s, const ttmi_group *g)
{
    int32_t *bits = s->bits + g->first_pair;
    for (const ttmi_step *step = g->tally.steps; step < g->tally.steps + g->tally.step_count;
         step++) {
        const int8_t *from = ttmi_tally_state(&g->tally, step->from),
                     *to = ttmi_tally_state(&g->tally, step->to);
        for (size_t n = 0; n < g->nodes; n++) {
            bool explained = to[n] <= from[n];
            for (size_t m = 0; m < g->nodes && !explained; m++)
                explained = from[m] && bits[ttmi_pair_number(m, n)];
            for (size_t m = 0; m < g->nodes && !explained; m++)
                if (from[m] && s->log_odds[g->first_pair + ttmi_pair_number(m, n)] > -INFINITY)
                    bits[ttmi_pair_number(m, n)] = 1;
        }
    }
}

/* Makes the known pairs so, and fits the rates to the network with the cheapest solver there is. */
static ttc_status settle_start(ttmi_study *s)
{
    const ttcme_data *data = s->likelihood.data;
    for (size_t k = 0; k < data->pairs; k++)
        s->bits[k] = isinf(s->log_odds[k]) ? s->log_odds[k] > 0 : s->bits[k];
    for (size_t g = 0; g < data->group_count && s->likelihood.model.epsilon == 0; g++)
        link_sources(s, &data->groups[g]);
    for (size_t g = 0; g < data->group_count; g++)
        s->solvers[g] = ttmi_is_incomplete(&s->likelihood.model, &data->groups[g]) ||
                                s->likelihood.model.epsilon == 0
                            ? s->likelihood.settings.solver
                            : TTCME_SOLVER_APPROX;
    ttc_status status = publish_network(s);
    return status ? status : ttmi_fit_rates(s, ROUGHLY);
}

static ttc_status find_start(ttmi_study *s)
{
    const ttcme_data *data = s->likelihood.data;
    const ttcme_options *o = s->options;
    bool relaxed = !o->start_network && o->start == TTCME_START_RELAXED;
    ttc_status status = o->start_network ? ttmi_check_network(o->start_network, data) : TTC_OK;
    if (!status && (relaxed || !ttmi_searches_plainly(o))) {
        if (s->unknown[TTCME_RATE_BETA] || s->unknown[TTCME_RATE_GAMMA] ||
            s->unknown[TTCME_RATE_EPSILON]) {
            status = relax_all(s, !s->unknown[TTCME_RATE_BETA]);
            status = status ? status : settle_start(s);
        }
        status = status ? status : relax_all(s, true);
    }
    if (!status && o->start_network)
        ttmi_network_bits(o->start_network, data, s->bits);
    for (size_t g = 0; g < data->group_count && !relaxed && !o->start_network && !status; g++)
        status = ttmi_score_guess(&data->groups[g], s->bits + data->groups[g].first_pair);
    return status ? status : settle_start(s);
}

/* The approximation says which pairs are in doubt where it is a good guide, or all there is. */
static ttc_status find_doubts(ttmi_study *s, size_t group)
{
    const ttmi_group *g = &s->likelihood.data->groups[group];
    memset(s->losses + g->first_pair, 0, ttmi_pairs_among(g->nodes) * sizeof *s->losses);
    ttcme_network *network = NULL;
    ttc_status status = ttmi_choose_affordable(s, group);
    status = status ? status : ttmi_network_of_bits(g->nodes, s->bits + g->first_pair, &network);
    bool coarse = status || !ttmi_is_well_sampled(&s->likelihood, group, network);
    s->screened[group] = !status && !ttmi_searches_plainly(s->options) &&
                         (s->solvers[group] == TTCME_SOLVER_APPROX || !coarse);
    ttcme_network_destroy(network);
    if (!s->screened[group])
        return status;
    status = ttmi_screen(s, group, coarse);
    return status ? status : ttmi_choose_affordable(s, group);
}

static ttc_status run_rounds(ttmi_study *s)
{
    const ttcme_data *data = s->likelihood.data;
    size_t bytes = data->pairs * sizeof *s->bits;
    bool estimating = s->unknown[0] || s->unknown[1] || s->unknown[2], again = true;
    ttc_status status = TTC_OK;
    for (int round = 0; round < MAX_ROUNDS && again && !status; round++) {
        memcpy(s->bits + data->pairs, s->bits, bytes);
        for (size_t g = 0; g < data->group_count && !status && !s->result->stop; g++) {
            status = find_doubts(s, g);
            status = status || s->result->stop ? status : ttmi_search_links(s, g);
        }
        ttc_status published = publish_network(s);
        status = status ? status : published ? published : ttmi_fit_rates(s, FINELY);
        /* The first search ran on rough rates. */
        again = estimating && !s->result->stop && s->result->evaluations < s->budget &&
                (round == 0 || memcmp(s->bits + data->pairs, s->bits, bytes) != 0);
    }
    return status;
}

static ttc_status find_probabilities(ttmi_study *s)
{
    const ttcme_data *data = s->likelihood.data;
    ttcme_result *r = s->result;
    r->probabilities = ttci_take(&r->pool, data->pairs, sizeof *r->probabilities);
    r->rows = ttci_take(&r->pool, data->nodes, sizeof *r->rows);
    ttc_status status = r->rows ? TTC_OK : ttci_no_memory();
    for (size_t n = 0; n < data->nodes && !status; n++) {
        const ttmi_group *g = &data->groups[data->members[n].group];
        r->rows[n] = (ttmi_pair_row){
            g->first, g->first_pair + (n > g->first ? ttmi_pairs_among(n - g->first) : 0)};
    }
    for (size_t g = 0; g < data->group_count && !status && !r->stop; g++) {
        if (!s->screened[g]) /* a search may not have seen a pair at its best */
            memset(s->losses + data->groups[g].first_pair, 0,
                   ttmi_pairs_among(data->groups[g].nodes) * sizeof *s->losses);
        status = ttmi_sample_links(s, g);
    }
    r->has_probabilities = !status && !r->stop;
    return status;
}

ttc_status ttcme_infer(const ttcme_data *data, const ttcme_model *model, const ttcme_options *o,
                       ttcme_result **out)
{
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttmi_study s;
    ttc_status status = open_study(&s, data, model, o);
    status = status ? status : take_arrays(&s);
    status = status ? status : choose_solvers(&s);
    status = status ? status : find_start(&s);
    status = status ? status : run_rounds(&s);
    if (!status && s.options->probabilities && !s.result->stop)
        status = find_probabilities(&s);
    if (!status && s.result->evaluations == 0)
        s.result->evaluations = 1; /* nothing was in doubt, and the network is now evaluated */
    return close_study(&s, status, out);
}
