/* Runs ttc_maximize() or ttc_minimize() on an objective that is written in R. */
#ifndef TTCROSS_R_SEARCH_H
#define TTCROSS_R_SEARCH_H

#include <Rinternals.h>

/* Takes the list that R/maximize.R has made and checked, and returns the result as a list. Points
 * pass both ways as integer indices from 0, and several of them as the columns of a matrix. */
SEXP run_search(SEXP request);

#endif
