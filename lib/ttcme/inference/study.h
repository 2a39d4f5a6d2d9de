/* One inference, and its stages. Pairs are numbered within their group unless said otherwise. */
#ifndef TTMI_STUDY_H
#define TTMI_STUDY_H

#include "inference/options.h"
#include "inference/result.h"

typedef struct {
    ttci_pool pool;
    const ttcme_options *options;
    ttmi_likelihood likelihood; /* with the current rates */
    bool unknown[TTMI_RATES];
    ttcme_result *result;
    uint64_t budget;

    /* For every pair of the data. */
    int32_t *bits;    /* the best network so far; then room for an earlier one */
    double *log_odds; /* of the prior; infinite for a pair that is known */
    double *weights;  /* of the relaxation */
    double *losses;   /* in log-posterior, of the best network seen that has it the other way */

    ttcme_solver *solvers; /* for each group, the most accurate that is affordable */
    bool *screened;        /* for each group: the approximation has set its losses */
    bool sampled_approximately;
    ttc_stop limit; /* one that ended a search */
} ttmi_study;

/* Reports progress. False once the study is to stop. */
bool ttmi_study_continues(ttmi_study *s);

/* The log-posterior of one group's network, as its links are flipped. */
typedef struct {
    ttmi_study *study;
    ttci_pool pool;
    size_t group, nodes, pairs;
    ttmi_likelihood likelihood;
    int32_t *bits;
    const double *log_odds;
    double prior, seconds; /* its log, less a constant; the estimated time of a value */
    ttmi_session *session; /* with the approximate solver */
    ttc_status status;     /* after an error, values are NaN */

    uint64_t key, evaluations; /* a hash of the pairs flipped; the values that recalling computed */
    ttci_hash_table known;
    double *values;
    size_t value_capacity;
} ttmi_scorer;

/* Starts at the study's network. It must be closed either way; closing returns its status. */
bool ttmi_scorer_open(ttmi_scorer *c, ttmi_study *s, size_t group, ttcme_solver solver);
ttc_status ttmi_scorer_close(ttmi_scorer *c);
void ttmi_scorer_flip(ttmi_scorer *c, size_t pair);
double ttmi_scorer_value(ttmi_scorer *c);

/* The same, but computed only once for a network, while there is room to remember it. */
double ttmi_scorer_recall(ttmi_scorer *c);

/* Makes the scorer's network the study's. */
void ttmi_scorer_keep(const ttmi_scorer *c);

/* Maximises over link weights in [0, 1], and sets the group's weights. With `bounded` false they
 * have no upper limit, for when beta is only a guess. */
ttc_status ttmi_relax(ttmi_study *s, size_t group, bool bounded);

/* Climbs the approximate likelihood by small changes, and sets the losses. */
ttc_status ttmi_screen(ttmi_study *s, size_t group, bool coarse);

/* Sets the group's solver, by the cost with all its doubtful links present. */
ttc_status ttmi_choose_affordable(ttmi_study *s, size_t group);

/* ttc_maximize() over the pairs in doubt. It revises their losses. */
ttc_status ttmi_search_links(ttmi_study *s, size_t group);

ttc_status ttmi_sample_links(ttmi_study *s, size_t group);

/* A pair whose loss is below this is in doubt. */
#define TTMI_DOUBT 10.0

/* Lists the group's pairs that are in doubt, unless `pairs` is NULL, and returns how many. */
size_t ttmi_doubtful_pairs(const ttmi_study *s, size_t group, size_t *pairs);

/* Sets the unknown rates to rough values, from the flips seen. */
void ttmi_guess_rates(ttmi_study *s);

/* Fits the unknown rates for the study's network, with its solvers. */
ttc_status ttmi_fit_rates(ttmi_study *s, double precision);

ttc_status ttmi_note_rates(ttmi_study *s);
ttc_status ttmi_note_doubts(ttmi_study *s);

#endif
