/* Plain searches, each made for one kind of space: first-improvement ascents with restarts. */
#ifndef BENCHMARKS_SPACE_PLAIN_H
#define BENCHMARKS_SPACE_PLAIN_H

#include "space_instance.h"

/* Applies the move (i, j), both below MAX_DIMS, to x. The result may be infeasible. If the pair
 * names no move there, it returns false and leaves x alone. */
typedef bool (*neighbourhood)(const instance *p, int i, int j, int32_t *x);

enum { MAX_NEIGHBOURHOODS = 2 };

/* An ascent turns to a later neighbourhood only while the earlier ones hold no improvement. With
 * none at all, the search is random. */
typedef struct {
    const char *name;
    neighbourhood neighbourhoods[MAX_NEIGHBOURHOODS];
} plain_search;

extern const plain_search random_search, exchanges, additions_first, cut_shifts, cut_relocations,
    two_opt, or_opt, swaps, insertions, setting_steps, setting_changes, insertions_and_changes;

/* The best value among `budget` distinct points. Repeats and feasibility checks are free. */
double plain_run(const plain_search *search, const instance *p, uint64_t seed, long budget);

/* The best value of an iterated local search of `length` evaluations, for use as the best known. */
double plain_long_run(const plain_search *search, const instance *p, uint64_t seed, long length);

#endif
