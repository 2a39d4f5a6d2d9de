/* What each node probably did between two snapshots, judged by its own cells alone. This puts the
 * data of every model in the same terms: who was infected, and who was infectious meanwhile. */
#ifndef TTMI_HISTORY_H
#define TTMI_HISTORY_H

#include "data/study.h"

/* Chances and shares are whole numbers of parts, to save memory. Halves, thirds and quarters are
 * exact. */
enum { TTMI_PARTS = 240 };

/* What a node does in an interval, if its states are told apart only as S and not S. */
typedef enum {
    TTMI_ESCAPES,   /* it stays in S */
    TTMI_INFECTION, /* it leaves S */
    TTMI_RETURNS,   /* it comes back to S */
    TTMI_STAYS_OUT, /* it is never in S */
    TTMI_OUTCOMES
} ttmi_outcome;

/* One node in one interval, in parts. */
typedef struct {
    uint8_t chances[TTMI_OUTCOMES];
    uint8_t infectious; /* the expected share of the interval */
} ttmi_node_history;

/* The time from one snapshot to the next. */
typedef struct {
    double gap;
    const int8_t *cells;          /* [nodes]: at its start */
    const ttmi_node_rates *rates; /* [nodes]: the same array for all, if the rates never vary */
    ttmi_node_history *nodes;     /* [nodes] */
} ttmi_interval;

typedef struct {
    size_t count;
    ttmi_interval *intervals; /* [count]: those of all the series of a group */
} ttmi_history;

/* The arrays are taken from the pool. */
ttc_status ttmi_estimate_history(const ttmi_group *group, const ttmi_model *model, size_t threads,
                                 ttci_pool *pool, ttmi_history *history);

/* Whether a cell says infectious, if a test is taken at its word. */
static inline bool ttmi_looks_infectious(int8_t cell)
{
    return ttmi_is_infectious(cell) || cell == TTCME_POSITIVE;
}

#endif
