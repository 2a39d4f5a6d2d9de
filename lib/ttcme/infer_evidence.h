/* Whether the data support transmission at all. A search finds links even in noise, and a beta that
 * is fitted to them looks well determined. */
#ifndef TTMI_INFER_EVIDENCE_H
#define TTMI_INFER_EVIDENCE_H

#include "inference.h"

/* Samples as ttcme_sample() does, into the result's probabilities. `summary` starts at 0. */
ttc_status ttmi_sample_with_rates(ttmi_inference *run, ttmi_summary *summary);

/* For an inference whose fit is finished, and whose result has room for probabilities. It sets
 * `evidence` if beta is unknown and the network found leaves the question open. If transmission is
 * then ruled against, the result has only the links that were given, beta is 0, the other
 * parameters are fitted again, and each pair has its probability as from ttcme_sample(). */
ttc_status ttmi_weigh_evidence(ttmi_inference *run);

#endif
