/* Ordering the moves of all nodes in one gap, so that each infection has an infectious neighbour.
 */
#ifndef TTMI_TIMETABLE_H
#define TTMI_TIMETABLE_H

#include "sampler/itinerary.h"

typedef struct {
    const ttmi_scene *scene;
    ttmi_leg *legs; /* [nodes][snapshots] */

    size_t gap;       /* the snapshot that ends it */
    uint32_t *movers; /* the node of each move, in order */
    size_t move_count;

    struct ttmi_traveller *travellers; /* [nodes] */
    uint32_t *queue;                   /* [nodes] */
    size_t queued;
} ttmi_timetable;

/* Also makes the legs, which are all 0. False if memory runs out. */
bool ttmi_timetable_open(ttmi_timetable *timetable, const ttmi_scene *scene, ttci_pool *pool);

static inline ttmi_leg *ttmi_legs_of(const ttmi_timetable *timetable, size_t node)
{
    return timetable->legs + node * timetable->scene->series->length;
}

/* Orders the moves of a gap over the draw's links. If some infection has no source, it returns
 * false and sets `orphan` to its node. */
bool ttmi_order_moves(ttmi_timetable *timetable, size_t gap, size_t *orphan);

/* After a failure: whether a node was infectious when the orphan was waiting. If the orphan itself
 * was, then it had been infectious in this gap, and lacked a source for being infected again. */
bool ttmi_is_source(const ttmi_timetable *timetable, size_t node);

/* Whether a node has its links in a gap. */
static inline bool ttmi_is_present(const ttmi_scene *scene, size_t gap, size_t node)
{
    return ttmi_cell_of(scene, gap - 1, node) != TTCME_AWAY;
}

#endif
