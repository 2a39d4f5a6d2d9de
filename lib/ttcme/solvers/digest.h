/* Digests of data, models and networks, and the records that a journal keeps under them. They are
 * part of the journal's format, and must not change. */
#ifndef TTMI_DIGEST_H
#define TTMI_DIGEST_H

#include "base/journal.h"
#include "solvers/parts.h"

/* A record's point has TTMI_DIGEST entries, each below TTMI_DIGEST_RANGE. */
enum { TTMI_DIGEST = 4, TTMI_DIGEST_RANGE = 1 << 30 };

/* A digest of the times, cells and covariates of a study's series. Names have no part in it. */
uint64_t ttmi_digest_data(const ttcme_data *data, size_t effects);

/* A digest of the compartments, the first state, and the parameters, known or not. */
uint64_t ttmi_digest_model(const ttmi_model *model);

typedef struct {
    uint64_t halves[2];
} ttmi_digest;

/* A digest of all that a group's log-likelihood depends on, apart from the data, which the
 * journal's label covers. */
ttmi_digest ttmi_digest_system(const ttmi_system *system, size_t group, ttcme_solver solver);

/* The same for a part. It is that of its group, if it is the whole of one. */
ttmi_digest ttmi_digest_part(const ttmi_system *system, const ttmi_part *part);

/* Threads may call these at once. If there is no record, the first returns false and writes
 * nothing. */
bool ttmi_recall_value(ttci_journal *journal, ttmi_digest digest, double *value);
ttc_status ttmi_record_value(ttci_journal *journal, ttmi_digest digest, double value);

/* The same for a value with `count` derivatives. These records are apart from those above. A
 * value of NaN says that the solver declined, and has no derivatives. */
bool ttmi_recall_derivatives(ttci_journal *journal, ttmi_digest digest, size_t count, double *value,
                             double *derivatives);
ttc_status ttmi_record_derivatives(ttci_journal *journal, ttmi_digest digest, size_t count,
                                   double value, const double *derivatives);

#endif
