/* Printing simulated snapshots as CSV that the other commands read. */
#ifndef TTCME_COMMAND_PRINT_SNAPSHOTS_H
#define TTCME_COMMAND_PRINT_SNAPSHOTS_H

#include "front/request.h"

/* Every group has `repeats` series, all at the same times. */
typedef struct {
    const ttcme_data *design;
    size_t repeats, snapshots;
    double *times; /* [snapshots] */
    int8_t *cells; /* [groups][repeats][snapshots][nodes of the group] */
} simulated_study;

/* A study with groups is printed as a long file, since their nodes may differ, and any other as a
 * wide one. */
void print_snapshots(const request *req, const simulated_study *study);

#endif
