/* Evaluating a list of parts: their log-likelihoods, and on request their derivatives. */
#ifndef TTMI_EVALUATION_H
#define TTMI_EVALUATION_H

#include "base/journal.h"
#include "solvers/parts.h"

/* All that the log-likelihood depends on, apart from the network. */
typedef struct {
    const ttcme_data *data; /* a study's */
    ttmi_model model;
    ttmi_settings settings;
    ttci_journal *journal; /* where values are looked up and recorded; or NULL */
    bool is_cohort;        /* by ttmi_is_cohort(), if the user gave the network */
} ttmi_likelihood;

/* What is known of one part. */
typedef struct {
    double value;        /* NaN until it is solved */
    ttcme_solver solver; /* the one that gave the value */
    bool differentiated; /* whether it has its derivatives too */
} ttmi_part_term;

typedef struct {
    const ttmi_part *parts; /* [count], each with its solver */
    size_t count;

    /* Asked now and then, on the calling thread, and returns false to abandon the work; or NULL. */
    bool (*continues)(void *user);
    void *user;

    /* The results. */
    ttmi_part_term *terms; /* [count] */
    double *derivatives;   /* [count][parameters], on their scales; NULL if they are not wanted */
    double sum;            /* of the values, in order; NaN if the work was abandoned */
} ttmi_evaluation;

/* Takes each part from the journal, or else solves it. A part whose solver has no derivatives, or
 * declines to give them, gets only its value. An error names the group, if there are several. */
ttc_status ttmi_evaluate_parts(const ttmi_likelihood *likelihood, ttmi_evaluation *evaluation);

/* The log-probability of all the steps of a tally, which is -inf if one is impossible. `solver` may
 * be replaced, as by ttmi_falls_back(). */
ttc_status ttmi_sum_steps(const ttmi_solver **solver, const ttmi_system *system,
                          const ttmi_tally *tally, double *sum);

/* Puts the group's name before the message of a solver's refusal, if the data have several groups
 * and it is not there yet. */
ttc_status ttmi_name_group(const ttcme_data *data, size_t group, ttc_status status);

#endif
