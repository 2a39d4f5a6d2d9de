/* Itineraries in which every infection has a source, for a model whose epsilon is 0. */
#ifndef TTMI_SOURCES_H
#define TTMI_SOURCES_H

#include "sampler/timetable.h"

/* Sets the timetable's legs so that each gap has an order. Where the links are sampled, it adds
 * those that are needed to the draw. */
ttc_status ttmi_find_sources(ttmi_timetable *timetable, const ttmi_planner *planner,
                             ttci_pool *pool);

#endif
