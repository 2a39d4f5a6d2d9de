/* The routines that copy what an analysis holds to R's lists. They number nodes, groups and series
 * from 1. */
#ifndef TTCROSS_R_ANALYSIS_OUTPUTS_H
#define TTCROSS_R_ANALYSIS_OUTPUTS_H

#include <Rinternals.h>

/* The data's nodes and groups, and how they were read. */
SEXP describe_data(SEXP pointer);

/* The group, series and time of each snapshot; all their cells, in that order; and from a sample,
 * each cell's chance of being infected. */
SEXP describe_snapshots(SEXP pointer);

/* The links and notes of the analysis' network. */
SEXP describe_network(SEXP pointer);

SEXP describe_result(SEXP pointer);

/* The pairs whose probability of a link is at least `least`. */
SEXP describe_probabilities(SEXP pointer, SEXP least);

#endif
