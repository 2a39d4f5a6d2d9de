/* Pooling the chains' draws and their links' probabilities. */
#include "sampler/summary.h"

#include "base/error.h"

#include <string.h>

ttc_status ttmi_summariser_open(ttmi_summariser *summariser, ttci_pool *pool,
                                const ttmi_markov_chain *chains, size_t chain_count,
                                ttmi_summary *summary, ttci_pool *summary_pool)
{
    const ttmi_sampling *sampling = chains->draw.sampling;
    const ttmi_trace *trace = &chains->trace;
    *summariser = (ttmi_summariser){.chains = chains, .chain_count = chain_count};
    ttmi_diagnostics_take(&summariser->diagnostics, pool, chain_count, trace->capacity);
    if (!sampling->network) {
        summariser->twins = ttci_take(pool, sampling->data->nodes, sizeof *summariser->twins);
        summariser->of_chain = ttci_take(pool, sampling->data->pairs, sizeof(double));
    }
    for (size_t slot = 0; slot < TTMI_SLOTS; slot++)
        if (trace->values[slot])
            summary->marginals[slot].draws =
                ttci_take(summary_pool, chain_count * trace->capacity, sizeof(double));
    if (pool->failed || summary_pool->failed)
        return ttci_no_memory();
    if (!sampling->network)
        ttmi_find_twins(sampling, summariser->twins);
    return TTC_OK;
}

static void summarise_slot(ttmi_summariser *summariser, size_t slot, ttmi_summary *summary)
{
    ttmi_marginal *marginal = &summary->marginals[slot];
    size_t draws = summary->draw_count;
    for (size_t c = 0; c < summary->chain_count; c++) {
        const ttmi_trace *trace = &summariser->chains[c].trace;
        memcpy(marginal->draws + c * draws, trace->values[slot] + trace->count - draws,
               draws * sizeof(double));
    }
    ttmi_diagnosis diagnosis =
        ttmi_diagnose(&summariser->diagnostics, marginal->draws, summary->chain_count, draws);
    double effective_draws = fmin(diagnosis.bulk_draws, diagnosis.tail_draws);
    marginal->statistics[TTCME_STATISTIC_VALUE] = diagnosis.mean;
    marginal->statistics[TTCME_STATISTIC_ERROR] = diagnosis.deviation;
    marginal->statistics[TTCME_STATISTIC_LOW] = diagnosis.low;
    marginal->statistics[TTCME_STATISTIC_HIGH] = diagnosis.high;
    marginal->statistics[TTCME_STATISTIC_RHAT] = diagnosis.rhat;
    marginal->statistics[TTCME_STATISTIC_EFFECTIVE_DRAWS] = effective_draws;
    summary->rhat = fmax(summary->rhat, diagnosis.rhat);
    summary->effective_draws = fmin(summary->effective_draws, effective_draws);
}

static double transmission_probability(const ttmi_summary *summary, const ttmi_model *given)
{
    const double *betas = summary->marginals[TTCME_RATE_BETA].draws;
    if (!betas)
        return given->parameters[TTCME_RATE_BETA] > 0;
    size_t total = summary->chain_count * summary->draw_count, positive = 0;
    for (size_t i = 0; i < total; i++)
        positive += betas[i] > 0;
    return (double)positive / (double)total;
}

void ttmi_summarise_quantities(ttmi_summariser *summariser, size_t skipped, ttmi_summary *summary)
{
    const ttmi_markov_chain *first = summariser->chains;
    summary->chain_count = summariser->chain_count;
    summary->draw_count = first->trace.count - skipped / first->trace.stride;
    summary->rhat = summary->effective_draws = NAN;
    for (size_t slot = 0; slot < TTMI_SLOTS; slot++)
        if (summary->marginals[slot].draws)
            summarise_slot(summariser, slot, summary);
    /* The posterior mean of 1 / gamma may be infinite, and then that of its draws means nothing. */
    if (summary->marginals[TTMI_DURATION].draws)
        summary->marginals[TTMI_DURATION].statistics[TTCME_STATISTIC_VALUE] =
            1 / summary->marginals[TTCME_RATE_GAMMA].statistics[TTCME_STATISTIC_VALUE];
    summary->transmission_probability =
        transmission_probability(summary, &first->draw.sampling->model);
}

static void mark_current_links(const ttmi_draw *draw, double *marks)
{
    const ttcme_data *data = draw->sampling->data;
    for (size_t node = 0; draw->transmits && node < data->nodes; node++) {
        const ttmi_contacts *contacts = &draw->contacts[node];
        size_t first = data->groups[data->members[node].group].first;
        for (size_t i = 0; i < contacts->count; i++)
            marks[ttmi_data_pair(data, node, first + contacts->list[i].node)] = 1;
    }
}

double ttmi_summarise_links(const ttmi_summariser *summariser, bool averaged, double *probabilities)
{
    const ttcme_data *data = summariser->chains->draw.sampling->data;
    double *of_chain = summariser->of_chain;
    double squares = 0; /* about the means, by Welford's method, and summed over the pairs */
    memset(probabilities, 0, data->pairs * sizeof *probabilities);
    for (size_t c = 0; c < summariser->chain_count; c++) {
        memset(of_chain, 0, data->pairs * sizeof *of_chain);
        if (averaged)
            ttmi_add_link_probabilities(summariser->chains[c].pairs, of_chain);
        else
            mark_current_links(&summariser->chains[c].draw, of_chain);
        ttmi_average_over_twins(data, summariser->twins, of_chain);
        for (size_t pair = 0; pair < data->pairs; pair++) {
            double offset = of_chain[pair] - probabilities[pair];
            probabilities[pair] += offset / (double)(c + 1);
            squares += offset * (of_chain[pair] - probabilities[pair]);
        }
    }

    /* A few chains say little of one pair's error. So the pairs are pooled, on the view that each
     * one's variance goes as p (1 - p). */
    double even_pairs = 0, chains = (double)summariser->chain_count;
    for (size_t pair = 0; pair < data->pairs; pair++)
        even_pairs += 4 * probabilities[pair] * (1 - probabilities[pair]);
    return chains > 1 ? sqrt(squares / (chains * (chains - 1)) / fmax(even_pairs, 1)) : NAN;
}
