/* Estimates of time, which decide between the lanes and the exact solver. */
#ifndef TTMI_LANES_COSTS_H
#define TTMI_LANES_COSTS_H

#include "solvers/lanes/batch.h"

/* The time that one bundle takes to cross a gap. */
double ttmi_lane_seconds(const ttmi_batch *batch);

/* Whether vectors of so many lanes would solve the batch sooner than the exact solver. */
bool ttmi_lanes_pay(const ttmi_batch *batch, size_t lanes);

#endif
