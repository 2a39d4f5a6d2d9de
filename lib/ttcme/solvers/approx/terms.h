/* The terms of the approximate likelihood, from what a node and its neighbours did in each step. */
#ifndef TTMI_TERMS_H
#define TTMI_TERMS_H

#include "solvers/solver.h"

/* A node's code for a step is 4 * (its neighbours' states at both ends, summed) + 2 * from + to. */
typedef struct {
    const uint16_t *codes; /* [steps] */
    size_t degree;
} ttmi_coded;

static inline unsigned ttmi_exposure(unsigned code) { return (code & 1) + (code >> 1 & 1); }

typedef struct ttmi_memo ttmi_memo;

typedef struct {
    ttcme_model model;
    const ttmi_tally *tally;
    double *counts;    /* [steps] */
    uint32_t *classes; /* [steps]: the gap for corrections, by which they are remembered */
    ttmi_memo *memos;  /* [mask + 1] */
    size_t mask;

    /* Values, or 0 until they are needed: a node's by code and gap, for the codes below `tabled`;
     * and with a single gap, a link's by its two codes. */
    double *table, *link_table;
    size_t tabled;
} ttmi_terms;

/* The arrays are the pool's, which fails if memory runs out. */
void ttmi_terms_init(ttmi_terms *t, const ttcme_model *model, const ttmi_tally *tally,
                     ttci_pool *pool);

/* Summed over the tally. */
double ttmi_node_term(const ttmi_terms *t, ttmi_coded n);
double ttmi_link_term(const ttmi_terms *t, ttmi_coded a, ttmi_coded b);

/* Adds to logs[step] the value of node a, or unless b is NULL, of their link. */
void ttmi_add_steps(const ttmi_terms *t, ttmi_coded a, const ttmi_coded *b, double *logs);

#endif
