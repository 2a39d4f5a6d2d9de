/* The inside of the options. */
#ifndef TTMI_OPTIONS_H
#define TTMI_OPTIONS_H

#include "solvers/likelihood.h"

struct ttcme_options {
    ttmi_settings settings;
    ttcme_start start;
    ttcme_network *start_network;
    ttc_method method;
    double temperature;
    size_t max_sweeps;        /* 0: none */
    uint64_t max_evaluations; /* 0: chosen from the data */
    uint64_t seed;
    ttcme_progress progress;
    void *progress_user;
};

/* The options, or the defaults for NULL. */
const ttcme_options *ttmi_options(const ttcme_options *o);

static inline ttmi_likelihood ttmi_likelihood_of(const ttcme_data *data, const ttcme_model *model,
                                                 const ttcme_options *o)
{
    return (ttmi_likelihood){data, *model, ttmi_options(o)->settings};
}

#endif
