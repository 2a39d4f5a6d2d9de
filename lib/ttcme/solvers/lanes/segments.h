/* Cutting the data of a part into segments. */
#ifndef TTMI_LANES_SEGMENTS_H
#define TTMI_LANES_SEGMENTS_H

#include "solvers/lanes/batch.h"
#include "solvers/parts.h"

/* Start from {0}, and free `list` at the end. */
typedef struct {
    ttmi_segment *list; /* [count] */
    size_t count, capacity;
} ttmi_segments;

/* Adds the segments of a part, marked with its number. Returns false if memory ran out. */
bool ttmi_add_segments(ttmi_segments *segments, const ttmi_model *model, const ttmi_part *part,
                       size_t number);

/* Sorts by the number of nodes, and then so that neighbours take a like amount of work. */
void ttmi_sort_segments(ttmi_segments *segments);

#endif
