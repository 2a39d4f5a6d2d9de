/* The distinct steps from one complete snapshot to the next, and how often each was seen. With a
 * perfect test, these counts are all that the likelihood needs of those intervals. */
#ifndef TTMI_TALLY_H
#define TTMI_TALLY_H

#include "base/hash_table.h"
#include "base/memory.h"

/* The state of a group at two snapshots in a row, and the time between them. */
typedef struct {
    uint32_t from, to; /* the numbers of the states, for ttmi_tally_state() */
    uint32_t gap;      /* an index into the tally's `gaps` */
    uint32_t count;    /* how often the step was seen */
} ttmi_step;

/* The intervals whose lengths differ only by the rounding of their times. */
typedef struct {
    double length; /* the mean of their lengths */
    size_t count;  /* how many intervals there are */
} ttmi_gap;

/* An empty tally is all zeros, but for `nodes`. */
typedef struct {
    size_t nodes;
    ttmi_step *steps; /* [step_count] */
    ttmi_gap *gaps;   /* [gap_count] */
    size_t step_count, gap_count, state_count;
    size_t step_capacity, gap_capacity;

    /* These number the distinct states, gaps and steps, in the order of their first appearance. */
    ttci_hash_table state_keys, gap_keys, step_keys;
} ttmi_tally;

/* Counts the steps of a series, whose `states` are [snapshots][nodes]. If memory runs out, it
 * returns false and has counted nothing. */
bool ttmi_tally_add(ttmi_tally *tally, size_t snapshots, const double *times, const int8_t *states);
void ttmi_tally_free(ttmi_tally *tally);

/* The same for all the steps of another tally, of as many nodes. */
bool ttmi_tally_merge(ttmi_tally *tally, const ttmi_tally *other);

/* After that, the number in `tally` of one of the other's steps. */
size_t ttmi_tally_find_step(const ttmi_tally *tally, const ttmi_tally *other, size_t step);

/* The state with this number, which has an entry for each node. */
static inline const int8_t *ttmi_tally_state(const ttmi_tally *tally, size_t number)
{
    return (const int8_t *)tally->state_keys.bytes + number * tally->nodes;
}

/* Whether every cell is a state: none is a test, or not observed. */
bool ttmi_is_complete(const int8_t *states, size_t count);

/* A tally's steps, grouped by the state that they start from, so that one solve can serve a whole
 * group. The steps from state s are order[first[s]] to order[first[s + 1] - 1], by increasing gap.
 */
typedef struct {
    uint32_t *first;   /* [state_count + 1] */
    uint32_t *order;   /* [step_count]: indices into the tally's `steps` */
    size_t most_steps; /* the largest number of steps from one state */
} ttmi_steps_by_start;

/* The arrays are taken from the pool, which the caller must check for failure. */
ttmi_steps_by_start ttmi_group_steps_by_start(const ttmi_tally *tally, ttci_pool *pool);

#endif
