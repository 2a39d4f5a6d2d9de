/* Reads R's named lists. */
#ifndef TTCROSS_R_LISTS_H
#define TTCROSS_R_LISTS_H

#include <Rinternals.h>

/* The element of this name, or R_NilValue. */
SEXP list_element(SEXP list, const char *name);

#endif
