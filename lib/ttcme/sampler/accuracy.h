/* Redrawing the test's sensitivity and specificity, given the paths. */
#ifndef TTMI_ACCURACY_H
#define TTMI_ACCURACY_H

#include "sampler/draw.h"

/* The numbers of negative and of positive results. They depend on the data alone. */
typedef struct {
    double all[2];
    double first[2]; /* those in first snapshots */
} ttmi_test_counts;

ttmi_test_counts ttmi_count_tests(const ttmi_sampling *sampling);

/* Redraws those of the two that are sampled. The test stays better than chance. */
void ttmi_redraw_accuracy(ttmi_draw *draw, const ttmi_test_counts *tests, bool warming_up);

#endif
