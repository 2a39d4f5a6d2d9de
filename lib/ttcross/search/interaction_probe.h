/* A first look at how a function's variables interact, from the second and third differences over a
 * few random triples of them. It costs at most 42 evaluations, and far fewer as a rule. */
#ifndef TTCI_INTERACTION_PROBE_H
#define TTCI_INTERACTION_PROBE_H

#include "base/random.h"
#include "search/polynomial.h"

typedef enum {
    TTCI_PROBE_OPEN,
    TTCI_PROBE_FLAT,   /* most single changes have no effect, which may hide terms of any order */
    TTCI_PROBE_SPARSE, /* few pairs interact */
    TTCI_PROBE_DENSE,  /* many pairs do, but few triples */
    TTCI_PROBE_TANGLED /* many triples do, so there are too many terms to learn */
} ttci_probe_verdict;

enum { TTCI_PROBE_CORNERS = 8 };

/* Start from {0}. A corner is a subset of the current triple, with a bit for each literal. */
typedef struct {
    uint32_t literals[3];
    double values[TTCI_PROBE_CORNERS];
    unsigned asked, answered; /* corners of the current triple */
    unsigned triples, neutral_singles, interacting_pairs, interacting_triples;
} ttci_probe;

/* Writes the next point, and returns its corner; or 0 if it has to wait for values. Three variables
 * or more must have a choice of values. */
unsigned ttci_probe_next(ttci_probe *probe, const ttci_polynomial *model, ttci_random *random,
                         int32_t *point);

/* `measured` is the function at that corner, less the function at the anchor. */
ttci_probe_verdict ttci_probe_learn(ttci_probe *probe, const ttci_polynomial *model,
                                    unsigned corner, double measured);

#endif
