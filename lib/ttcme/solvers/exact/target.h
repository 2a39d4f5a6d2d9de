/* The transitions from one state that a series is summed for. */
#ifndef TTMI_TARGET_H
#define TTMI_TARGET_H

#include <stddef.h>
#include <stdint.h>

enum { TTMI_MAX_TERMS = 128 };

/* The most jumps that the chain makes, on average, in a short gap and in a medium one. */
enum { TTMI_SHORT_GAP_JUMPS = 12, TTMI_MEDIUM_GAP_JUMPS = 200 };

/* The largest ratio of the sum of a series' moduli to its sum. */
#define TTMI_MAX_CANCELLATION 1e4

/* The end of a transition whose probability is wanted. */
typedef struct {
    uint32_t state;
    double gap;
    double mass; /* TTMI_MASS times the probability; 0 while unknown */

    /* The rest is set by the series. */
    size_t flips;      /* the nodes that differ from the start; all earlier terms are 0 here */
    size_t term_count; /* 0 if the target takes no part in the series */
    double entries[TTMI_MAX_TERMS]; /* the state's entry in each term */
} ttmi_target;

static inline void ttmi_record_entries(const double *term, size_t k, ttmi_target *targets,
                                       size_t count)
{
    for (ttmi_target *target = targets; target < targets + count; target++)
        target->entries[k] = term[target->state];
}

#endif
