/* Giving a likelihood a journal. A record's point is a digest of what the value depends on, so one
 * journal serves the search, the fit of the rates and the probabilities. */
#ifndef TTMI_RECORDS_H
#define TTMI_RECORDS_H

#include "solvers/digest.h"
#include "solvers/likelihood.h"

/* Opens likelihood->journal, which the caller closes. Its label is made from the data and from the
 * model as the user gave it, so a journal of another study is refused. */
ttc_status ttmi_records_open(ttmi_likelihood *likelihood, const ttmi_model *given,
                             const char *path);

#endif
