/* A node's itinerary: its state at each snapshot, and the number of its moves in each gap. The one
 * that is chosen explains the node's cells with few moves and few wrong tests. */
#ifndef TTMI_ITINERARY_H
#define TTMI_ITINERARY_H

#include "sampler/scene.h"

/* What an itinerary must do in a gap. */
enum {
    TTMI_NO_SOURCE = 1,        /* It cannot be infected over a link. */
    TTMI_INFECTIOUS = 2,       /* It is infectious at some time, */
    TTMI_INFECTIOUS_FIRST = 4, /* or is so before any infection in this gap. */
    TTMI_ALL_RULES = 7
};

/* A snapshot, and the gap before it. */
typedef struct {
    uint8_t place; /* in the table */
    uint8_t moves;
    uint8_t flags; /* The bits above the rules are the caller's. */
} ttmi_leg;

typedef struct {
    const ttmi_scene *scene;

    /* [rules][from][to]: the fewest moves between two places, or -1 if the rules allow no way. */
    int8_t moves[TTMI_ALL_RULES + 1][TTMI_STATES][TTMI_STATES];
    double cell_costs[TTMI_CELL_KINDS][TTMI_STATES];
    uint8_t (*origins)[TTMI_STATES]; /* [snapshots]: the best place to have come from */
} ttmi_planner;

/* False if memory runs out. */
bool ttmi_planner_open(ttmi_planner *planner, const ttmi_scene *scene, ttci_pool *pool);

/* Sets the places and moves of legs[snapshots], within their rules. If there is no way, it changes
 * none of them, returns false, and sets `blocked` to the first snapshot that is out of reach. */
bool ttmi_plan_itinerary(const ttmi_planner *planner, size_t node, ttmi_leg *legs, size_t *blocked);

/* The error for data that leave a node no way to a snapshot. */
ttc_status ttmi_fail_impossible(const ttmi_scene *scene, size_t node, size_t snapshot);

#endif
