/* The two parts of a prediction, and how far it may be wrong. */
#include "network/prediction.h"

#include "base/error.h"

#include <string.h>

/* The true interaction is a multiple of the rough one. That starts at the first of these, with the
 * weight of so many moves, and stays within the limits. */
#define FIRST_MULTIPLE 0.7
#define FIRST_MULTIPLE_MOVES 2.0
#define MIN_MULTIPLE 0.1
#define MAX_MULTIPLE 1.5

/* A prediction may be too low by this share of its interaction, and by more for the square root of
 * its number of flips: so many times the typical error that was seen, up to a limit. */
#define RELATIVE_ERROR 0.3
#define TYPICAL_ERRORS 2.0
#define MAX_FLIP_ERROR 0.5

ttc_status ttmi_predictor_open(ttmi_predictor *predictor, ttmi_posterior *posterior)
{
    size_t nodes = posterior->nodes, pairs = posterior->pairs;
    ttci_pool *pool = &posterior->pool;
    *predictor = (ttmi_predictor){.nodes = nodes,
                                  .pairs = pairs,
                                  .log_odds = posterior->log_odds,
                                  .flip_errors = MAX_FLIP_ERROR,
                                  .moves = 1,
                                  .squares = FIRST_MULTIPLE_MOVES,
                                  .products = FIRST_MULTIPLE_MOVES * FIRST_MULTIPLE};
    predictor->ends = ttci_take(pool, pairs, sizeof *predictor->ends);
    predictor->centre = ttci_take(pool, nodes, sizeof *predictor->centre);
    predictor->gains = ttci_take(pool, pairs, sizeof *predictor->gains);
    predictor->rough_gains = ttci_take(pool, pairs, sizeof *predictor->rough_gains);
    if (pool->failed)
        return ttci_no_memory();
    for (size_t pair = 0; pair < pairs; pair++)
        ttmi_pair_ends(pair, predictor->ends[pair]);
    const ttmi_likelihood *likelihood = &posterior->likelihood;
    return ttmi_rough_terms_open(&predictor->terms, &likelihood->data->groups[posterior->group],
                                 &likelihood->model);
}

void ttmi_predictor_close(ttmi_predictor *predictor) { ttmi_rough_terms_close(&predictor->terms); }

/* What the rough terms gain when a pair of this network is flipped. */
static double rough_gain(ttmi_predictor *predictor, const ttmi_node_set *neighbours, size_t pair)
{
    double gain = 0;
    for (size_t end = 0; end < 2; end++) {
        size_t node = predictor->ends[pair][end], other = predictor->ends[pair][1 - end];
        gain +=
            ttmi_rough_term(&predictor->terms, node, neighbours[node] ^ ttmi_set_of_node(other)) -
            ttmi_rough_term(&predictor->terms, node, neighbours[node]);
    }
    return gain;
}

/* Sets the two gains of each pair to the slopes towards the other way. */
static void take_slopes(ttmi_predictor *predictor, const int32_t *bits, const double *by_weight)
{
    size_t nodes = predictor->nodes;
    memset(predictor->rough_gains, 0, predictor->pairs * sizeof *predictor->rough_gains);
    memcpy(predictor->gains, predictor->log_odds, predictor->pairs * sizeof *predictor->gains);
    for (size_t node = 0; node < nodes; node++) {
        double slopes[TTMI_MAX_SET_NODES] = {0};
        ttmi_add_rough_slopes(&predictor->terms, node, predictor->centre[node], slopes);
        for (size_t other = 0; other < nodes; other++) {
            if (other == node)
                continue;
            size_t pair = ttmi_pair_number(node, other);
            predictor->rough_gains[pair] += slopes[other];
            predictor->gains[pair] += by_weight ? by_weight[other * nodes + node] : slopes[other];
        }
    }
    for (size_t pair = 0; pair < predictor->pairs; pair++) {
        predictor->gains[pair] *= bits[pair] ? -1 : 1;
        predictor->rough_gains[pair] *= bits[pair] ? -1 : 1;
    }
}

void ttmi_set_centre(ttmi_predictor *predictor, const int32_t *bits, double value,
                     const double *by_weight)
{
    memset(predictor->centre, 0, predictor->nodes * sizeof *predictor->centre);
    for (size_t pair = 0; pair < predictor->pairs; pair++)
        if (bits[pair])
            ttmi_flip_neighbours(predictor, predictor->centre, pair);
    predictor->centre_value = value;
    take_slopes(predictor, bits, by_weight);
}

void ttmi_set_flip_gain(ttmi_predictor *predictor, size_t pair, double gain)
{
    predictor->gains[pair] = gain;
    predictor->rough_gains[pair] = rough_gain(predictor, predictor->centre, pair);
}

ttmi_prediction ttmi_predict_flip(ttmi_predictor *predictor, const ttmi_node_set *neighbours,
                                  ttmi_prediction before, size_t pair)
{
    double interaction = rough_gain(predictor, neighbours, pair) - predictor->rough_gains[pair];
    return (ttmi_prediction){.sum = before.sum + predictor->gains[pair],
                             .interaction = before.interaction + interaction,
                             .flips = before.flips + 1};
}

ttmi_prediction ttmi_predict_network(ttmi_predictor *predictor, const int32_t *bits)
{
    ttmi_prediction prediction = {0};
    for (size_t node = 0; node < predictor->nodes; node++) {
        ttmi_node_set neighbours = 0;
        for (size_t other = 0; other < predictor->nodes; other++)
            if (other != node && bits[ttmi_pair_number(node, other)])
                neighbours |= ttmi_set_of_node(other);
        prediction.interaction += ttmi_rough_term(&predictor->terms, node, neighbours) -
                                  ttmi_rough_term(&predictor->terms, node, predictor->centre[node]);
    }
    for (size_t pair = 0; pair < predictor->pairs; pair++) {
        const size_t *ends = predictor->ends[pair];
        bool linked = predictor->centre[ends[0]] & ttmi_set_of_node(ends[1]);
        if (linked != bits[pair]) {
            prediction.sum += predictor->gains[pair];
            prediction.interaction -= predictor->rough_gains[pair];
            prediction.flips++;
        }
    }
    return prediction;
}

static double scaled_interaction(const ttmi_predictor *predictor, ttmi_prediction prediction)
{
    double multiple = predictor->products / predictor->squares;
    return fmin(fmax(multiple, MIN_MULTIPLE), MAX_MULTIPLE) * prediction.interaction;
}

double ttmi_expected_gain(const ttmi_predictor *predictor, ttmi_prediction prediction)
{
    return prediction.sum + scaled_interaction(predictor, prediction);
}

double ttmi_optimistic_gain(const ttmi_predictor *predictor, ttmi_prediction prediction)
{
    double interaction = scaled_interaction(predictor, prediction);
    double flip_error =
        fmin(TYPICAL_ERRORS * predictor->flip_errors / predictor->moves, MAX_FLIP_ERROR);
    return prediction.sum + interaction + RELATIVE_ERROR * fabs(interaction) +
           flip_error * sqrt((double)prediction.flips);
}

/* The errors grow with the interaction, so each move counts about the same; and an outlier counts
 * as if it were at the limit. */
void ttmi_calibrate(ttmi_predictor *predictor, ttmi_prediction prediction, double gain)
{
    double square = prediction.interaction * prediction.interaction;
    if (!isfinite(gain) || square == 0)
        return;
    double error = fabs(gain - ttmi_expected_gain(predictor, prediction));
    predictor->flip_errors += fmin(error / sqrt((double)prediction.flips), 2 * MAX_FLIP_ERROR);
    predictor->moves++;
    double weight = square / (square + (double)prediction.flips);
    double multiple = (gain - prediction.sum) / prediction.interaction;
    predictor->squares += weight;
    predictor->products += weight * fmin(fmax(multiple, 0), MAX_MULTIPLE);
}
