/* The exact solver's general method, which holds the state of every node. */
#ifndef TTMI_EXACT_H
#define TTMI_EXACT_H

#include "solvers/solver.h"

extern const ttmi_solver ttmi_exact_by_node;

#endif
