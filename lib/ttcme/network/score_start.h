/* The score-based first network of Dolgov and Savostyanov (arXiv:2401.15031). */
#ifndef TTMI_SCORE_START_H
#define TTMI_SCORE_START_H

#include "data/data.h"

/* Writes one group's link bits. */
ttc_status ttmi_score_start(const ttmi_group *group, int32_t *bits);

#endif
