/* The quantities that one chain has drawn, thinned so that they fit in a fixed room. */
#ifndef TTMI_TRACE_H
#define TTMI_TRACE_H

#include "model/model.h"

/* A quantity's slot is the number of its parameter, or one of these. */
enum {
    TTMI_DURATION = TTMI_MAX_PARAMETERS,
    TTMI_TRANSMITTED,
    TTMI_LINK_COUNT,
    TTMI_DEGREE_SPREAD,
    TTMI_FIRST_INFECTED,
    TTMI_SLOTS
};

/* Entry i is the draw after (i + 1) * stride sweeps. */
typedef struct {
    double *values[TTMI_SLOTS]; /* each [capacity]; NULL for a quantity that is not sampled */
    size_t count, capacity, stride;
} ttmi_trace;

/* Drops every other draw. */
static inline void ttmi_thin_trace(ttmi_trace *trace)
{
    trace->count /= 2;
    trace->stride *= 2;
    for (size_t slot = 0; slot < TTMI_SLOTS; slot++)
        for (size_t i = 0; trace->values[slot] && i < trace->count; i++)
            trace->values[slot][i] = trace->values[slot][2 * i + 1];
}

#endif
