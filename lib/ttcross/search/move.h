/* The interface between the default search and its moves.
 *
 * A move proposes points and is told their scores, and keeps its state in a struct. A score is f
 * when maximising and -f when minimising. Any number of a move's proposals may be out, and their
 * scores come in any order, but each is answered exactly once: by -inf if the point is forbidden,
 * has failed or is overdue; and at once, at no cost, if its score is known.
 *
 * What a move proposes depends only on the scores and on the random numbers: not on the clock, on
 * the budget, or on a scaling of f by a power of two.
 */
#ifndef TTCI_MOVE_H
#define TTCI_MOVE_H

#include "base/memory.h"
#include "base/point_table.h"
#include "problem/space.h"
#include "search/pending.h"

/* What all the moves of a search share. None proposes before there is a best point. */
typedef struct {
    size_t dims;
    const int32_t *sizes;
    ttci_space *space;
    ttci_random *random;
    bool noisy;

    const int32_t *best; /* [dims]: the best point so far */
    double best_score;   /* finite */
    uint64_t told;       /* the scores that the search has, known results included */

    ttci_point_table *cache;
    ttci_pending *pending;

    /* Its arrays live as long as the search. A move that runs out of memory in any other way sets
     * `pool.failed`, which ends the search with an error. */
    ttci_pool pool;
} ttci_context;

typedef struct {
    const char *name;

    /* Takes the move's state from the context's pool. NULL if the move does not suit the problem.
     */
    void *(*create)(ttci_context *context);

    /* How much the move now wants evaluations, beyond what its recent gains earn it: 0 if it has
     * nothing to do, 1 as a rule, and up to TTCI_URGENT while a plan that should pay is under way.
     * It is asked before every proposal. NULL means 1. */
    double (*urgency)(const void *state);

    /* False if the move has to wait for scores. */
    bool (*propose)(void *state, ttci_trial *trial);

    /* The score of one of its own proposals. The context has already taken note of it. */
    void (*learn)(void *state, const ttci_trial *trial, double score);

    /* Every new score, whoever asked for it, before learn(). May be NULL. */
    void (*observe)(void *state, const int32_t *point, double score);

    /* Frees what is not the pool's. May be NULL. */
    void (*release)(void *state);
} ttci_move;

/* A move with this urgency gets nearly all the evaluations. */
#define TTCI_URGENT 100.0

/* Whether a canonical point has neither been evaluated nor asked for. */
bool ttci_is_new(ttci_context *context, const int32_t *point);

#endif
