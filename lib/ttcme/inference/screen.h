/* What screening shares with its search for long moves. */
#ifndef TTMI_SCREEN_H
#define TTMI_SCREEN_H

#include "inference/study.h"

#include <math.h>

enum { TTMI_LONGEST_MOVE = 9 /* pairs */ };

typedef struct {
    ttmi_scorer scorer;
    const double *weights;
    double *losses, value;
    bool improved;
    bool wary; /* of the relaxation and the node terms: the network is small, or the data coarse */
} ttmi_screening;

static inline bool ttmi_is_free(const ttmi_screening *s, size_t pair)
{
    return isfinite(s->scorer.log_odds[pair]);
}

static inline bool ttmi_is_screening(ttmi_screening *s)
{
    return !s->scorer.status && ttmi_study_continues(s->scorer.study);
}

/* Flips distinct pairs, and keeps that if it gains. What clearly loses is only judged roughly. */
void ttmi_try_move(ttmi_screening *s, const size_t *pairs, size_t count);

/* Tries the promising paths and cycles that remove and add links in turn. */
void ttmi_try_rewirings(ttmi_screening *s);

#endif
