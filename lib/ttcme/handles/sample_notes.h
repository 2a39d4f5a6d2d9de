/* The notes on a sample of the posterior. */
#ifndef TTMI_SAMPLE_NOTES_H
#define TTMI_SAMPLE_NOTES_H

#include "handles/result.h"
#include "sampler/chains.h"

/* For a result that holds the answers of these chains. */
ttc_status ttmi_note_sample(ttcme_result *r, const ttmi_chains *run);

#endif
