/* Lumps, and the states of the chain that counts them.
 *
 * A lump is the nodes of one class that start a step in one state. A node's stage is how far it is
 * from that state in the model's table. The lump's state is how many of its nodes are at each
 * stage, and the chain's state is that of every lump.
 *
 * The chain's states are laid out in lines. Along a line, only the number of nodes that have left
 * stage 0 of one lump changes: the inner lump. That number is the lane. Lines have one length, so
 * some of their lanes are dead, and stand for no state.
 */
#ifndef TTMI_COUNTS_LUMPS_H
#define TTMI_COUNTS_LUMPS_H

#include "solvers/counts/classes.h"

enum { TTMI_MAX_LUMPS = TTMI_MAX_CLASSES * TTMI_STATES };

/* The state of a lump: reached[j] nodes are at stage j or later, so reached[0] is its size. */
typedef struct {
    int32_t reached[TTMI_STATES];
} ttmi_lump_state;

static inline int32_t ttmi_nodes_at_stage(const ttmi_lump_state *state, size_t stage)
{
    return state->reached[stage] - (stage + 1 < TTMI_STATES ? state->reached[stage + 1] : 0);
}

typedef struct {
    size_t slot; /* its class * the table's count + the place at which it starts */
    size_t class, start;
    ttmi_lump_state most; /* no count in any of its states is above these */

    /* Its states, in increasing order. Those of the inner lump are as at lane 0. */
    ttmi_lump_state *states;
    size_t state_count;
    size_t stride; /* what one more in its state adds to the number of a line */
} ttmi_lump;

typedef struct {
    const ttmi_state_table *table;
    ttmi_lump *lumps; /* the inner lump comes first; none is empty */
    size_t lump_count;
    size_t lines, width; /* the last lane of the width is always dead */
    size_t flows;        /* the most moves that lead into one line from others, or out of it */
} ttmi_count_space;

/* How large a space would be, which may be far past any limit. */
typedef struct {
    double lines, width, flows;
} ttmi_count_size;

/* `most` has the largest counts of each of `slots` lumps, which may be empty. */
ttmi_count_size ttmi_measure_counts(const ttmi_lump_state *most, size_t slots);

bool ttmi_counts_fit(ttmi_count_size size);

/* The size must have been checked. The caller must check the pool for failure. */
void ttmi_count_space_init(ttmi_count_space *space, const ttmi_state_table *table,
                           const ttmi_lump_state *most, size_t slots, ttci_pool *pool);

#define TTMI_NO_LUMP_STATE SIZE_MAX

/* The index of a state among those of a lump, or TTMI_NO_LUMP_STATE. */
size_t ttmi_find_lump_state(const ttmi_lump *lump, const ttmi_lump_state *state);

/* Where a vector has the entry for a state, which is given for every slot. */
size_t ttmi_count_entry(const ttmi_count_space *space, const ttmi_lump_state *state);

/* The index of a lump's state in a line. */
static inline size_t ttmi_digit_of_line(const ttmi_lump *lump, size_t line)
{
    return line / lump->stride % lump->state_count;
}

/* The live lanes of a line are from the first to the last of these. */
static inline size_t ttmi_first_lane(const ttmi_count_space *space, size_t line)
{
    return (size_t)space->lumps->states[ttmi_digit_of_line(space->lumps, line)].reached[2];
}

static inline size_t ttmi_last_lane(const ttmi_count_space *space)
{
    return (size_t)space->lumps->most.reached[1];
}

#endif
