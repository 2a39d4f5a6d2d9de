/* The classes of exchangeable nodes in a system. Two nodes are of one class if they have the same
 * covariates, and swapping them leaves the network and its weights as they were. */
#ifndef TTMI_COUNTS_CLASSES_H
#define TTMI_COUNTS_CLASSES_H

#include "solvers/solver.h"

enum { TTMI_MAX_CLASSES = 32 };

typedef struct {
    size_t count;
    uint8_t *of_node;                                       /* [nodes] */
    size_t sizes[TTMI_MAX_CLASSES];                         /* how many nodes each class has */
    size_t first[TTMI_MAX_CLASSES], last[TTMI_MAX_CLASSES]; /* its lowest and highest node */

    /* These are set by ttmi_describe_classes(). */
    ttmi_node_rates *rates; /* [count] */
    double *weights;        /* [count][count], by target and then source: of the link between two */
} ttmi_classes;

/* False if there are more than TTMI_MAX_CLASSES, or if the pool fails. */
bool ttmi_find_classes(ttmi_classes *classes, const ttmi_system *system, ttci_pool *pool);

/* The arrays are taken from the pool, which the caller must check for failure. */
void ttmi_describe_classes(ttmi_classes *classes, const ttmi_system *system, ttci_pool *pool);

/* A node's covariates, or NULL without effects. */
static inline const double *ttmi_covariates_of_node(const ttmi_system *system, size_t node)
{
    return system->covariates ? system->covariates + node * system->model->effect_count : NULL;
}

#endif
