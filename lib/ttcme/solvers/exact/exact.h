/* The inside of the exact solver.
 *
 * It uses uniformisation: exp(t A) is the mean of the k-th power of the jump matrix over a Poisson
 * number k of jumps. No term is negative, so the smallest probabilities keep their digits. Short
 * gaps, the usual case, have a faster path in pruned.c.
 */
#ifndef TTMI_EXACT_H
#define TTMI_EXACT_H

#include "solvers/exact/kernel.h"
#include "solvers/solver.h"

/* A distribution is held with this total, which stretches the range of doubles down to 1e-440. */
#define TTMI_MASS 0x1p500
#define TTMI_SMALLEST_MASS 0x1p-960

/* The relative error aimed at in one probability. */
#define TTMI_EXACT_TOLERANCE 1e-9

enum { TTMI_MAX_RUNGS = 200, TTMI_MAX_TERMS = 72 };

/* The Markov chain of one system. */
typedef struct {
    ttci_pool pool;
    const ttcme_model *model;
    const ttmi_kernel *kernel;
    size_t nodes, states; /* states: with the padding */
    uint32_t neighbours[TTMI_EXACT_MAX_NODES];
    double largest_infection[TTMI_EXACT_MAX_NODES];
    double rate; /* of jumps: the largest at which any state is left */
    ttmi_jump jump;
    uint8_t *distances; /* [tiles]: the bits set in each number */

    /* Propagators over spans that double, for long gaps on small networks; see propagate.c. */
    double *rungs[TTMI_MAX_RUNGS];
    size_t rung_count;
} ttmi_chain;

/* A tile's part in a pruned series: it is computed for terms `first` to `end` - 1. */
typedef struct {
    uint32_t tile;
    uint8_t first, end;
    uint32_t nearer; /* its neighbours that are nearer to the start, as ttmi_visit sources */
} ttmi_route;

/* One thread's vectors. */
typedef struct {
    double *terms[2], *current, *next;
    ttmi_visit *visits;
    ttmi_route *routes;
    uint8_t *until; /* [tiles] */
    uint64_t work;  /* multiply-adds / 64 */

    /* (rate * gap)^k / k!, for the gap that pruned.c met last. */
    double weighed_gap, weights[TTMI_MAX_TERMS];
    size_t weight_count;
} ttmi_workspace;

/* A transition whose probability is wanted. */
typedef struct {
    uint32_t state;
    double gap;
    double mass; /* TTMI_MASS times the probability; 0 while unknown */

    /* For pruned.c: entries[k] is the target's entry in term k, for k from `flips` to `terms` - 1.
     */
    size_t flips, terms;
    double entries[TTMI_MAX_TERMS];
} ttmi_target;

ttc_status ttmi_chain_init(ttmi_chain *c, const ttmi_system *system, const ttmi_kernel *kernel);
void ttmi_workspace_init(ttmi_workspace *w, const ttmi_chain *c, ttci_pool *pool);

/* Inline, since a default x86-64 build has no instruction for it and would call a function. */
static inline size_t ttmi_bits_set(size_t state)
{
    uint32_t pairs = (uint32_t)state - ((uint32_t)state >> 1 & 0x55555555);
    uint32_t fours = (pairs & 0x33333333) + (pairs >> 2 & 0x33333333);
    return ((fours + (fours >> 4)) & 0x0f0f0f0f) * 0x01010101 >> 24;
}

uint32_t ttmi_pack_state(const int8_t *state, size_t nodes);

/* Multiplies terms[0] by the jump matrix plus `shift` on its diagonal, on the first `count` visits.
 */
void ttmi_exact_jump(const ttmi_chain *c, ttmi_workspace *w, double shift, size_t count);

/* Finds the mass of those targets of one start that a pruned series can settle. */
void ttmi_exact_short_gaps(const ttmi_chain *c, ttmi_workspace *w, uint32_t start,
                           ttmi_target *targets, size_t count);

/* Readies the chain for `uses` propagations, the longest over `gap`. */
ttc_status ttmi_exact_prepare(ttmi_chain *c, ttmi_workspace *w, double gap, size_t uses);

/* Makes a chain and one workspace in its pool, and readies them likewise. */
ttc_status ttmi_exact_open(ttmi_chain *c, ttmi_workspace *w, const ttmi_system *system, double gap,
                           size_t uses);

/* Moves w->current, whose total is TTMI_MASS, on by any gap. Every entry is relatively accurate. */
ttc_status ttmi_exact_propagate(const ttmi_chain *c, ttmi_workspace *w, double gap);

/* The solver's `steps` with a given kernel. `work` receives its multiply-adds. */
ttc_status ttmi_exact_steps(const ttmi_system *system, const ttmi_kernel *kernel,
                            const ttmi_tally *tally, double *logs, double *work);

ttc_status ttmi_exact_incomplete(const ttmi_system *system, const ttmi_group *group, double *sum,
                                 ttmi_obstacle *obstacle);

#endif
