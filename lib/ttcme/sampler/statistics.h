/* All that the rates and the effects need to know of the paths: their sufficient statistics. */
#ifndef TTMI_STATISTICS_H
#define TTMI_STATISTICS_H

#include "sampler/draw.h"

/* Summed over the spells that have one profile. */
typedef struct {
    double time[TTMI_STATES], moves[TTMI_STATES]; /* in each state, and out of it */
    double exposure;                              /* the integral of the pressure while in S */
} ttmi_profile_totals;

typedef struct {
    double pressure;
    uint32_t profile;
    uint32_t source_count;
} ttmi_infection_term;

/* A neighbour that was infectious at an infection. */
typedef struct {
    double weight;
    uint32_t profile;
} ttmi_source_term;

/* Link weight * time, for which a node of one profile was in S beside an infectious one of another.
 */
typedef struct {
    double amount;
    uint32_t target, source;
} ttmi_exposure_term;

/* Start from {0}, and set `by_source` if the infectivities are going to change. */
typedef struct {
    bool by_source;
    ttmi_profile_totals *totals; /* [profiles] */
    ttmi_infection_term *infections;
    size_t infection_count, infection_capacity;

    /* Only if `by_source`. The sources are in the order of the infections. */
    ttmi_source_term *sources;
    size_t source_count, source_capacity;
    ttmi_exposure_term *exposures;
    size_t exposure_count, exposure_capacity;
} ttmi_statistics;

/* Replaces the statistics by those of the draw. False if memory runs out. */
bool ttmi_gather_statistics(ttmi_statistics *statistics, const ttmi_draw *draw);

/* If they are `by_source`, sums the exposures and the pressures with these rates of the profiles.
 */
void ttmi_weigh_sources(ttmi_statistics *statistics, const ttmi_node_rates *rates, size_t profiles);

void ttmi_statistics_free(ttmi_statistics *statistics);

#endif
