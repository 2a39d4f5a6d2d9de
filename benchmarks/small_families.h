/* Families for budgets of tens or hundreds of evaluations. The list ends with a NULL name. */
#ifndef BENCHMARKS_SMALL_FAMILIES_H
#define BENCHMARKS_SMALL_FAMILIES_H

#include "family.h"

extern const family small_families[];

#endif
