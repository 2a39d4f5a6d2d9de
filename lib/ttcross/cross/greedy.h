/* The inside of the greedy cross, shared by its files. */
#ifndef TTCI_GREEDY_H
#define TTCI_GREEDY_H

#include "cross/bond.h"
#include "cross/cross.h"

/* The search for one bond's next pivot. */
typedef struct {
    ttci_sample *samples;
    size_t sample_count, sample_capacity;
    size_t kept;  /* the first so many serve again at later visits */
    size_t lines; /* with the rank, at the last visit: it shows whether the bond has changed */
    size_t line[2];
    ttci_weight residual; /* at those lines */
    bool known[2];        /* the residual along that side, through them, has been computed */
    bool active;
} ttci_rook;

typedef struct {
    ttci_cross cross;
    ttci_tails tails;
    ttci_pool pool;
    /* [dims]. The last bond has only a left side and keeps rank 1: it holds the last core. */
    ttci_bond *bonds;
    ttci_rook *rooks;
    int32_t *point; /* scratch */
} ttci_greedy;

/* Sets up the cross of rank 1 through a point. */
bool ttci_greedy_start(ttci_cross *c, const int32_t *point);
bool ttci_greedy_add_point(ttci_cross *c, const int32_t *point);
ttc_status ttci_greedy_export(ttci_cross *c, ttc_tt **out, double *shift);
void ttci_greedy_release(ttci_cross *c);

/* Requests the entries of bond k along a side, through a line of the other, into its scores. */
void ttci_greedy_request_line(ttci_greedy *g, size_t k, int side, size_t through);
void ttci_greedy_request_sample(ttci_greedy *g, size_t k, ttci_sample *sample);

/* Takes the pivot at two lines, whose residuals have just been computed. */
bool ttci_greedy_add_pivot(ttci_greedy *g, size_t k, const size_t line[2]);

#endif
