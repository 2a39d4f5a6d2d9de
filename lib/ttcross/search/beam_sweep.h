/* One sweep of a beam search along the variables, in their given order or its reverse. */
#ifndef TTCI_BEAM_SWEEP_H
#define TTCI_BEAM_SWEEP_H

#include "search/move.h"

enum { TTCI_MAX_BEAM_WIDTH = 288 };

/* A prefix in the beam, extended by one value of the current variable. */
typedef struct {
    double score;
    size_t parent; /* the prefix's place in the beam */
    int32_t value;
} ttci_extension;

typedef struct {
    ttci_context *context;
    size_t width;  /* the most prefixes that are kept */
    size_t memory; /* prefixes that agree in this many last variables compete for one place */
    bool backward;
    double spread; /* from 0, to try adjacent values of a long variable, to 1, to span its range */

    int32_t *base; /* [dims]: the point that completes every prefix */
    size_t length; /* the number of variables */
    size_t done;   /* how many of them the prefixes have */

    size_t kept;
    int32_t *prefixes;      /* [kept][length], in the order of the sweep */
    int32_t *next_prefixes; /* likewise */
    ttci_extension *extensions;
    size_t count, asked, answered; /* of the extensions */
} ttci_beam_sweep;

/* Takes arrays from the context's pool. */
void ttci_beam_sweep_init(ttci_beam_sweep *sweep, ttci_context *context);

/* About how many evaluations a sweep of this width takes. */
double ttci_beam_sweep_cost(const ttci_beam_sweep *sweep, size_t width);

/* Starts a sweep about the best point. Successive numbers vary its direction and memory. */
void ttci_beam_sweep_begin(ttci_beam_sweep *sweep, size_t width, size_t number);

/* False if the sweep has to wait for scores. */
bool ttci_beam_sweep_ask(ttci_beam_sweep *sweep, ttci_trial *trial);

/* True if this score ends the sweep. The first extension is then the best that it found. */
bool ttci_beam_sweep_tell(ttci_beam_sweep *sweep, const ttci_trial *trial, double score);

#endif
