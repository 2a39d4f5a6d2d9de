/* The inside of a result. */
#ifndef TTMI_RESULT_H
#define TTMI_RESULT_H

#include "solvers/likelihood.h"

enum { TTMI_MAX_NOTES = 16 };

/* A node's pairs with the earlier nodes of its group. */
typedef struct {
    size_t first_node, first_pair;
} ttmi_pair_row;

struct ttcme_result {
    ttci_pool pool;
    ttcme_model model;
    ttcme_network *network;
    ttmi_estimate total;
    ttmi_estimate *parts; /* [groups] */
    size_t groups;
    double errors[TTMI_RATES];
    bool has_probabilities;
    double *probabilities; /* [pairs] */
    ttmi_pair_row *rows;   /* [nodes] */
    uint64_t evaluations, refusals;
    ttc_stop stop;
    const char *notes[TTMI_MAX_NOTES];
    size_t note_count;
};

/* Makes a result with no network and no value yet. */
ttc_status ttmi_result_create(const ttmi_likelihood *l, ttcme_result **out);

/* Notes past the last that fits are dropped. */
ttc_status ttmi_result_note(ttcme_result *r, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Computes the log-likelihood of the result's network, with notes on it. `solvers` may be NULL. */
ttc_status ttmi_result_evaluate(ttcme_result *r, const ttmi_likelihood *l,
                                const ttcme_solver *solvers);

#endif
