/* When each note applies, and its words. */
#include "handles/notes.h"

#include "base/error.h"

#include <math.h>

/* A pair whose probability is this near to 1/2 is unsettled: its odds are within about 20 to 1. */
#define UNSETTLED_DISTANCE 0.45

/* With more than one pair in so many unsettled, rates that were fitted to one network are suspect.
 */
enum { PAIRS_PER_UNSETTLED = 10 };

/* The data are evidence of transmission if they multiply its odds by this much. */
#define LEAST_BAYES_FACTOR 3.0

static ttc_status note_if(ttcme_result *r, bool applies, const char *text)
{
    if (!applies)
        return TTC_OK;
    return ttmi_result_note(r, "%s", text);
}

static ttc_status network_of_group(const ttcme_result *r, const ttmi_group *group,
                                   ttcme_network **out)
{
    return ttmi_network_part(r->network, group->first, group->nodes, out);
}

/* Explains the first group whose data are impossible, if there is one. */
static ttc_status note_impossible(ttcme_result *r, const ttmi_likelihood *likelihood)
{
    size_t g = 0;
    while (g < r->group_count && r->groups[g].value != -INFINITY)
        g++;
    if (g == r->group_count)
        return TTC_OK;

    ttcme_network *network;
    ttc_status status = network_of_group(r, &likelihood->data->groups[g], &network);
    if (status)
        return status;
    char text[TTCI_MESSAGE_SIZE];
    status = ttmi_explain_impossible(likelihood, g, network, text, sizeof text);
    ttcme_network_destroy(network);
    if (status)
        return status;
    return ttmi_result_note(r, "%s", text);
}

/* Warns if any group got the approximate solver, and is too coarse for it. */
static ttc_status note_coarse(ttcme_result *r, const ttmi_likelihood *likelihood)
{
    for (size_t g = 0; g < r->group_count; g++) {
        if (r->groups[g].solver != TTCME_SOLVER_APPROX)
            continue;
        ttcme_network *network;
        ttc_status status = network_of_group(r, &likelihood->data->groups[g], &network);
        if (status)
            return status;
        const ttmi_system system = ttmi_group_system(likelihood, g, network);
        bool coarse = !ttmi_suits_approximation(&system, &likelihood->data->groups[g]);
        ttcme_network_destroy(network);
        if (coarse)
            return ttmi_result_note(r, "Warning: the snapshots are too far apart for the "
                                       "approximate solver, so the result may be badly biased.");
    }
    return TTC_OK;
}

static ttc_status note_file_warnings(ttcme_result *r, const ttmi_likelihood *likelihood)
{
    const ttmi_file_notes *notes = &likelihood->data->reading.notes;
    for (size_t i = 0; i < notes->count; i++) {
        ttc_status status = ttmi_result_note(r, "%s", notes->texts[i]);
        if (status)
            return status;
    }
    return note_if(r, notes->late_starts && !likelihood->is_cohort, notes->late_starts);
}

ttc_status ttmi_note_likelihood(ttcme_result *r, const ttmi_likelihood *likelihood)
{
    ttc_status status = note_if(r, r->total.solver == TTCME_SOLVER_APPROX,
                                "The result rests on the approximate solver.");
    if (status)
        return status;
    status = note_impossible(r, likelihood);
    if (status)
        return status;
    status = note_coarse(r, likelihood);
    if (status)
        return status;
    status = note_if(r,
                     likelihood->model.parameters[TTMI_SENSITIVITY] +
                             likelihood->model.parameters[TTMI_SPECIFICITY] <=
                         1,
                     "The test is no better than chance: check its sensitivity and specificity.");
    if (status)
        return status;
    status = note_if(r, likelihood->is_cohort,
                     "No two nodes are linked, and most are not in the first snapshot, so they are "
                     "taken as a cohort: each starts where it is first seen.");
    if (status)
        return status;
    for (size_t i = 0; i < ttcme_network_note_count(r->network); i++) {
        status = ttmi_result_note(r, "%s", ttcme_network_note(r->network, i));
        if (status)
            return status;
    }
    return note_file_warnings(r, likelihood);
}

bool ttmi_lacks_evidence(const ttmi_transmission_evidence *evidence)
{
    double prior = evidence->prior, posterior = evidence->posterior;
    if (prior == 0 || prior == 1)
        return false;
    return posterior < 0.5 ||
           posterior * (1 - prior) < LEAST_BAYES_FACTOR * prior * (1 - posterior);
}

ttc_status ttmi_note_lack_of_evidence(ttcme_result *r, const ttmi_transmission_evidence *evidence)
{
    return ttmi_result_note(r,
                            "There is no evidence of transmission over links, or too little to "
                            "go by: its probability is %.2f, and was %.2g before the data.",
                            evidence->posterior, evidence->prior);
}

static size_t count_unsettled(const ttcme_result *r, const ttmi_links *links)
{
    size_t count = 0;
    for (size_t pair = 0; pair < links->pairs; pair++) {
        if (r->has_probabilities)
            count += fabs(r->probabilities[pair] - 0.5) < UNSETTLED_DISTANCE;
        else
            count +=
                ttmi_is_free(links->log_odds, pair) && links->margins[pair] < TTMI_UNSETTLED_MARGIN;
    }
    return count;
}

/* For a search that was not stopped. */
static ttc_status note_doubts(ttcme_result *r, const ttmi_search_summary *search)
{
    size_t pairs = search->links->pairs;
    size_t unsettled = count_unsettled(r, search->links);
    ttc_status status;
    if (unsettled > 0) {
        /* Margins give a lower bound, since a network that was not seen may be closer. */
        status = ttmi_result_note(
            r,
            "The data do not settle the network: %s%zu of the %zu pairs could be either way (odds "
            "within about 20 to 1). The network given is only the likeliest found. Run 'ttcme "
            "sample' for each link's probability, with rates that allow for this doubt.",
            r->has_probabilities ? "" : "at least ", unsettled, pairs);
        if (status)
            return status;
    }
    bool rates_sampled = r->has_probabilities && ttmi_is_beta_unbounded(r);
    status = note_if(r, rates_sampled,
                     "The data put no upper limit on beta, so the pairs' probabilities allow for "
                     "the doubt in all the rates.");
    if (status)
        return status;
    status = note_if(
        r, search->rates_fitted && !rates_sampled && PAIRS_PER_UNSETTLED * unsettled > pairs,
        "The rates were fitted to that one network, so they are less sure than their "
        "errors say, and beta is likely too high; probabilities take them as known.");
    if (status)
        return status;
    status = note_if(r, search->beta_fitted && !r->has_probabilities && 2 * unsettled > pairs,
                     "A search finds links even where nothing is transmitted: --probabilities also "
                     "weighs the evidence for transmission.");
    if (status)
        return status;
    return note_if(r, search->limit == TTC_STOP_BUDGET,
                   "The search spent its evaluations; more may find a likelier network.");
}

ttc_status ttmi_note_network(ttcme_result *r, const ttmi_search_summary *search)
{
    ttc_status status;
    if (ttmi_lacks_evidence(&search->evidence)) {
        status = ttmi_note_lack_of_evidence(r, &search->evidence);
        if (status)
            return status;
    }
    if (ttmi_is_ruled_against(&search->evidence)) {
        status = ttmi_result_note(r, "The links that the search found fit no better than chance, "
                                     "so they are left out, and beta is 0. Its interval and the "
                                     "pairs' probabilities allow for the doubt in all the rates.");
        if (status)
            return status;
    } else if (r->stop != TTC_STOP_REQUEST) {
        status = note_doubts(r, search);
        if (status)
            return status;
    }
    if (search->link_error > 0) {
        status = ttmi_result_note(r,
                                  "The link probabilities are rough: one near 1/2 has an error of "
                                  "about %.2f. 'ttcme sample' can be run for longer.",
                                  search->link_error);
        if (status)
            return status;
    }
    if (search->refusals == 0)
        return TTC_OK;
    return ttmi_result_note(
        r, "The solver refused %llu of the networks tried, which were passed over.",
        (unsigned long long)search->refusals);
}
