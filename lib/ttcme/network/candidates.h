/* The moves from a predictor's centre that promise most. */
#ifndef TTMI_CANDIDATES_H
#define TTMI_CANDIDATES_H

#include "network/prediction.h"
#include "network/trials.h"

typedef struct {
    ttmi_move move;
    uint64_t key; /* a hash of its pairs, in any order */
    ttmi_prediction prediction;
    double expected_gain; /* as it was when the candidate was listed */
} ttmi_candidate;

/* The most candidates that a network with so many pairs can have. */
size_t ttmi_most_candidates(size_t pairs);

/* Lists distinct moves of free pairs, the best first, and returns how many they are. */
size_t ttmi_list_candidates(ttmi_predictor *predictor, ttmi_candidate *candidates);

#endif
