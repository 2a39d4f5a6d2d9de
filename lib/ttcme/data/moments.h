/* The mean, the scatter and the range of a covariate. */
#ifndef TTMI_MOMENTS_H
#define TTMI_MOMENTS_H

#include "data/study.h"

typedef struct {
    double count, mean, squares; /* the squares are of the distances from the mean */
    double least, greatest;
} ttmi_moments;

/* Of what an effect multiplies in a study's data. Each node counts once for each gap. */
ttmi_moments ttmi_covariate_moments(const ttcme_data *data, const ttmi_model *model, size_t effect);

#endif
