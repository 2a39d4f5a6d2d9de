/* The score-based guess of Dolgov and Savostyanov (arXiv:2401.15031). */
#ifndef TTMI_SCORE_H
#define TTMI_SCORE_H

#include "data/data.h"

/* Writes one group's link bits. */
ttc_status ttmi_score_guess(const ttmi_group *group, int32_t *bits);

#endif
