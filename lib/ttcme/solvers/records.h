/* Likelihoods in a journal. A record's point is a digest of what the value depends on, so one
 * journal serves the search, the fit of the rates and the probabilities. */
#ifndef TTMI_RECORDS_H
#define TTMI_RECORDS_H

#include "solvers/likelihood.h"

enum { TTMI_DIGEST = 4 };

/* Opens l->journal, with a label made from the data and the model as given. */
ttc_status ttmi_records_open(ttmi_likelihood *l, const ttcme_model *given, const char *path);

void ttmi_record_point(const ttmi_system *system, size_t group, ttcme_solver solver,
                       int32_t point[TTMI_DIGEST]);

#endif
