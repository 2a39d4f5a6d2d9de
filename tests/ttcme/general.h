/* Small studies of the general model as plain arrays, and their probabilities by a method that
 * shares nothing with the library's: dense matrix exponentials, by scaling and squaring. */
#ifndef TESTS_GENERAL_H
#define TESTS_GENERAL_H

#include "ttcme/epidemic.h"

enum {
    GENERAL_MODELS = TTCME_SEIRS + 1,
    GENERAL_STATES = TTCME_RECOVERED + 1,
    GENERAL_RATES = TTCME_RATE_OMEGA + 1,
    GENERAL_HAZARDS = TTCME_HAZARD_OUTSIDE + 1,
    GENERAL_COVARIATES = 2, /* named "x" and "y" */
    GENERAL_MAX_GROUPS = 12,
    GENERAL_MAX_NODES = 8, /* in a group */
    GENERAL_MAX_SERIES = 3,
    GENERAL_MAX_SNAPSHOTS = 5
};

typedef struct {
    double of_node[GENERAL_MAX_NODES][GENERAL_COVARIATES];
} general_covariates;

typedef struct {
    size_t length;
    double times[GENERAL_MAX_SNAPSHOTS];
    int8_t cells[GENERAL_MAX_SNAPSHOTS][GENERAL_MAX_NODES];
    general_covariates covariates[GENERAL_MAX_SNAPSHOTS]; /* constant ones too */
} general_series;

typedef struct {
    size_t nodes, series_count;
    double weights[GENERAL_MAX_NODES][GENERAL_MAX_NODES]; /* [source][target] */
    general_covariates constants; /* for a transition, and for each covariate that is constant */
    general_series series[GENERAL_MAX_SERIES];
} general_group;

typedef struct {
    ttcme_compartments compartments;
    double rates[GENERAL_RATES]; /* those that the model lacks are ignored */
    double effects[GENERAL_HAZARDS][GENERAL_COVARIATES];
    bool acts[GENERAL_HAZARDS][GENERAL_COVARIATES]; /* whether the model has that effect */
    bool changes[GENERAL_COVARIATES];               /* whether each series has its own values */
    double sensitivity, specificity;
    ttcme_first first;
    double prevalence;
    bool directed;
    size_t group_count;
    general_group groups[GENERAL_MAX_GROUPS];
} general_study;

/* The reference */

/* The number of states that a node can be in. */
size_t general_state_count(ttcme_compartments compartments);

/* log P(later snapshots | first snapshot), over all series and groups. A first snapshot that the
 * first state rules out gives -inf, unless it shows every true state. */
double general_log_likelihood(const general_study *study);

/* The log-probability of a transition of one group, with its constant covariates. */
double general_transition(const general_study *study, size_t group, const int8_t *from,
                          const int8_t *to, double gap);

/* Likewise each node's probability of each state, at [state][node]. */
void general_forecast(const general_study *study, size_t group, const int8_t *from, double gap,
                      double chances[GENERAL_STATES][GENERAL_MAX_NODES]);

/* Random studies */

/* What a study may have. Each level allows all that the one before does. */
typedef enum {
    GENERAL_COMPLETE, /* every true state is seen, and covariates are constant */
    GENERAL_GAPS,     /* missing cells, nodes that are away, and covariates that change */
    GENERAL_TESTS     /* tests, which may be imperfect, in place of some or all states */
} general_detail;

typedef struct {
    ttcme_compartments compartments;
    general_detail detail;
    size_t groups, least_nodes, most_nodes;
    double longest_gap; /* the rates are of order 1 */
    bool zero_rates;    /* some rates may be 0 */
    bool same_times;    /* all groups have the same series of times */
} general_plan;

/* A plan of any kind, with groups that have at most `most_states` states. */
general_plan general_draw_plan(uint64_t seed, size_t most_states);

/* Draws the model, the links and the covariates, and then data that are possible under them. The
 * caller frees the study. */
general_study *general_draw(const general_plan *plan, uint64_t seed);

/* Gives one observed cell another value of its kind, which often makes the data impossible. */
void general_spoil(general_study *study, uint64_t seed);

/* Handing a study to the library, through its public functions */

epidemic general_epidemic(const general_study *study);

/* The same with all nodes in one group, which has the same likelihood. The groups must be of one
 * size and have the same times. They are interleaved, so that links join nodes far apart. */
epidemic general_merged_epidemic(const general_study *study);

#endif
