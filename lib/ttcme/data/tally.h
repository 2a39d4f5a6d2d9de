/* The distinct transitions between complete snapshots, and how often each was seen. Start from {0}
 * and set `nodes`. */
#ifndef TTMI_TALLY_H
#define TTMI_TALLY_H

#include "base/hash_table.h"
#include "base/memory.h"

typedef struct {
    uint32_t from, to; /* numbers of states */
    uint32_t gap;      /* number of a gap */
    uint32_t count;
} ttmi_step;

/* Intervals whose lengths differ only by the rounding of their times. */
typedef struct {
    double length; /* their mean */
    size_t count;
} ttmi_gap;

typedef struct {
    size_t nodes;
    ttmi_step *steps;
    ttmi_gap *gaps;
    size_t step_count, gap_count, state_count, step_capacity, gap_capacity;
    ttci_hash_table state_keys, gap_keys, step_keys;
} ttmi_tally;

/* Counts a series. If memory runs out, it returns false and has counted nothing. */
bool ttmi_tally_add(ttmi_tally *t, size_t snapshots, const double *times, const int8_t *states);
void ttmi_tally_free(ttmi_tally *t);

static inline const int8_t *ttmi_tally_state(const ttmi_tally *t, size_t number)
{
    return (const int8_t *)t->state_keys.bytes + number * t->nodes;
}

bool ttmi_is_complete(const int8_t *state, size_t nodes);

/* The steps from state s are order[first[s]] to order[first[s + 1] - 1], by increasing gap. */
typedef struct {
    uint32_t *first, *order;
    size_t widest; /* the most steps from one state */
} ttmi_fans;

ttmi_fans ttmi_tally_fans(const ttmi_tally *t, ttci_pool *pool);

#endif
