/* The inside of a result. */
#ifndef TTMI_RESULT_H
#define TTMI_RESULT_H

#include "solvers/likelihood.h"

enum { TTMI_MAX_NOTES = 16 };

struct ttcme_result {
    ttci_pool pool;
    ttcme_model model;
    ttcme_network *network;
    ttmi_estimate total;
    double *parts; /* [groups] */
    size_t groups;
    uint64_t evaluations;
    ttc_stop stop;
    const char *notes[TTMI_MAX_NOTES];
    size_t note_count;
};

/* Makes a result with no network and no value yet. */
ttc_status ttmi_result_create(const ttmi_likelihood *l, ttcme_result **out);

/* Notes past the last that fits are dropped. */
ttc_status ttmi_result_note(ttcme_result *r, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Computes the log-likelihood of the result's network, with a note if the data are impossible. */
ttc_status ttmi_result_evaluate(ttcme_result *r, const ttmi_likelihood *l);

#endif
