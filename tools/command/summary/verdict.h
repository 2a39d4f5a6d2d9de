/* How far a result can be trusted, and what it shows of transmission. */
#ifndef TTCME_COMMAND_VERDICT_H
#define TTCME_COMMAND_VERDICT_H

#include "front/outcome.h"

/* The test of transmission is put in words at this level. */
#define SIGNIFICANT_P_VALUE 0.05

/* A value that is this factor from an end of its interval says little. */
#define VAGUE_RATIO 100.0

typedef enum {
    FINISHED,
    SEARCH_CUT_SHORT, /* infer met a limit, and fitted the best network that it had found */
    UNCONVERGED,      /* the chains met a limit, or were interrupted, after their warm-up */
    STOPPED,          /* too early for any estimate */
    IMPOSSIBLE        /* the model cannot give these data */
} run_standing;

run_standing standing_of(const outcome *run);

/* Whether the run got far enough for its numbers to be estimates. */
bool has_estimates(const outcome *run);

typedef enum {
    STRONG_EVIDENCE,
    SOME_EVIDENCE,
    NO_CLEAR_EVIDENCE,
    NO_LINKS,      /* were given, or found by infer */
    ASSUMED,       /* by a given beta, or a prior of 1 */
    RULED_OUT,     /* by a given beta of 0 */
    LINKS_CHOSEN,  /* infer chose them to fit, so their fit is no evidence */
    FAILED_TO_TEST /* there is no fit without transmission to compare with */
} transmission_verdict;

transmission_verdict judge_transmission(const outcome *run);

/* The sampler's probability that the links transmit, before the data are seen. */
double transmission_prior_of(const request *req);

/* Whether the links have probabilities that leave out the doubt in the rates. */
bool probabilities_take_rates_as_known(const outcome *run);

/* Whether one of the result's notes is a warning. */
bool is_warning(const char *note);

#endif
