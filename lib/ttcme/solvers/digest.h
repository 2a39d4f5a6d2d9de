/* Digests of data, models and networks. They are part of the journal's format, and must not change.
 */
#ifndef TTMI_DIGEST_H
#define TTMI_DIGEST_H

#include "solvers/solver.h"

/* A record's point has TTMI_DIGEST entries, each below TTMI_DIGEST_RANGE. */
enum { TTMI_DIGEST = 4, TTMI_DIGEST_RANGE = 1 << 30 };

/* A digest of the times, cells and covariates of a study's series. Names have no part in it. */
uint64_t ttmi_digest_data(const ttcme_data *data, size_t effects);

/* A digest of the compartments, the first state, and the parameters, known or not. */
uint64_t ttmi_digest_model(const ttmi_model *model);

/* The point under which a journal keeps one group's log-likelihood. It is a digest of all that the
 * value depends on, apart from the data, which the journal's label covers. */
void ttmi_record_point(const ttmi_system *system, size_t group, ttcme_solver solver,
                       int32_t point[TTMI_DIGEST]);

#endif
