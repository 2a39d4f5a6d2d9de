/* Families for budgets of thousands of evaluations. Each list ends with a NULL name. */
#ifndef BENCHMARKS_LARGE_FAMILIES_H
#define BENCHMARKS_LARGE_FAMILIES_H

#include "family.h"

extern const family main_families[], other_families[], wide_families[], chain_families[];

#endif
