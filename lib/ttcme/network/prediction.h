/* Predicting what a move gains in log-posterior, from one network, the centre.
 *
 * The gain has two parts. The first is a sum over the pairs that are flipped, of what the solver
 * says of each: the derivative by its weight, or its gain when it is flipped alone. The second, the
 * interaction, is what the rough terms gain beyond their own such sum.
 */
#ifndef TTMI_PREDICTION_H
#define TTMI_PREDICTION_H

#include "network/rough_terms.h"
#include "posterior/posterior.h"

typedef struct {
    double sum, interaction;
    size_t flips;
} ttmi_prediction;

typedef struct {
    ttmi_rough_terms terms;
    size_t nodes, pairs;
    const double *log_odds; /* [pairs]: of the prior */
    size_t (*ends)[2];      /* [pairs] */

    ttmi_node_set *centre; /* [nodes]: the neighbours of each */
    double centre_value;
    double *gains, *rough_gains; /* [pairs]: what each adds to the two sums */

    /* Sums over the moves that have been evaluated, for a regression on their interactions. */
    double squares, products;
    double moves, flip_errors; /* their number, and their errors over the root of their flips */
} ttmi_predictor;

/* The predictor must be closed even if this fails. */
ttc_status ttmi_predictor_open(ttmi_predictor *predictor, ttmi_posterior *posterior);
void ttmi_predictor_close(ttmi_predictor *predictor);

/* Makes this network, which has this value, the centre. `by_weight` has the log-likelihood's
 * derivatives there, as in ttmi_derivatives. If it is NULL, the rough terms stand in until the
 * flips are measured. */
void ttmi_set_centre(ttmi_predictor *predictor, const int32_t *bits, double value,
                     const double *by_weight);

/* Tells what flipping one pair of the centre gains, which must be finite. */
void ttmi_set_flip_gain(ttmi_predictor *predictor, size_t pair, double gain);

/* Adds a flip to a prediction. `neighbours` is the network before that flip. */
ttmi_prediction ttmi_predict_flip(ttmi_predictor *predictor, const ttmi_node_set *neighbours,
                                  ttmi_prediction before, size_t pair);

static inline void ttmi_flip_neighbours(const ttmi_predictor *predictor, ttmi_node_set *neighbours,
                                        size_t pair)
{
    const size_t *ends = predictor->ends[pair];
    neighbours[ends[0]] ^= ttmi_set_of_node(ends[1]);
    neighbours[ends[1]] ^= ttmi_set_of_node(ends[0]);
}

/* The prediction for the move from the centre to this network. */
ttmi_prediction ttmi_predict_network(ttmi_predictor *predictor, const int32_t *bits);

/* The gain that is expected, and one that is seldom exceeded. */
double ttmi_expected_gain(const ttmi_predictor *predictor, ttmi_prediction prediction);
double ttmi_optimistic_gain(const ttmi_predictor *predictor, ttmi_prediction prediction);

/* Learns from a move's true gain how much the interactions count, and how good predictions are. */
void ttmi_calibrate(ttmi_predictor *predictor, ttmi_prediction prediction, double gain);

#endif
