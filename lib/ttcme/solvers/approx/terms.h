/* The terms of the approximate likelihood, from what a node and its neighbours did in each step. */
#ifndef TTMI_TERMS_H
#define TTMI_TERMS_H

#include "solvers/approx/chances.h"
#include "solvers/solver.h"

/* A node's code for a step is TTMI_MOVES * exposure + move, with the node's own move, and the sum
 * of the exposures from its neighbours. chances.h defines both. */
static inline unsigned ttmi_code_move(unsigned code) { return code % TTMI_MOVES; }
static inline unsigned ttmi_code_exposure(unsigned code) { return code / TTMI_MOVES; }

/* All that the terms need to know of one node. */
typedef struct {
    const uint16_t *codes; /* [steps] */
    size_t degree;
} ttmi_coded_node;

typedef struct ttmi_cached_corrections ttmi_cached_corrections;

/* What the terms of one tally under one model are computed from. The caches fill as they are used,
 * so threads may not share it. */
typedef struct {
    ttmi_sis sis;
    const ttmi_tally *tally;
    double *counts;     /* [steps]: how often each was seen */
    uint32_t *gap_bins; /* [steps]: steps in one bin share their links' corrections */

    ttmi_cached_corrections *corrections; /* [corrections_mask + 1]: a hash table */
    size_t corrections_mask;

    /* Values for one step, in which 0 stands for one that is not yet computed. */
    double *node_table; /* [node_table_codes][gaps] */
    size_t node_table_codes;
    double *link_table;        /* by the codes of the two ends; NULL unless there is a single gap */
    size_t link_table_degrees; /* it has all the codes of the nodes with fewer neighbours */
} ttmi_terms;

/* The arrays are taken from the pool. */
ttc_status ttmi_terms_init(ttmi_terms *terms, const ttmi_model *model, const ttmi_tally *tally,
                           ttci_pool *pool);

/* The log-probability of a node's move in one step, if it has this code. */
double ttmi_node_value(const ttmi_terms *terms, unsigned code, size_t step);

/* The term of a node, or of a link, summed over the tally. */
double ttmi_node_term(const ttmi_terms *terms, ttmi_coded_node node);
double ttmi_link_term(const ttmi_terms *terms, ttmi_coded_node a, ttmi_coded_node b);

/* The same step by step: each step's value is added to logs[step]. */
void ttmi_add_node_values(const ttmi_terms *terms, ttmi_coded_node node, double *logs);
void ttmi_add_link_values(const ttmi_terms *terms, ttmi_coded_node a, ttmi_coded_node b,
                          double *logs);

#endif
