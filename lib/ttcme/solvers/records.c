/* The label and the shape of a journal of likelihoods. docs/formats.md describes the file. */
#include "solvers/records.h"

#include <inttypes.h>
#include <stdio.h>

ttc_status ttmi_records_open(ttmi_likelihood *likelihood, const ttmi_model *given, const char *path)
{
    char label[80];
    snprintf(label, sizeof label, "ttcme 1 %s data %016" PRIx64 " model %016" PRIx64,
             ttmi_table_of(given->compartments)->name,
             ttmi_digest_data(likelihood->data, given->effect_count), ttmi_digest_model(given));
    int32_t sizes[TTMI_DIGEST];
    for (int i = 0; i < TTMI_DIGEST; i++)
        sizes[i] = TTMI_DIGEST_RANGE;
    return ttci_journal_open(path, label, TTMI_DIGEST, sizes, &likelihood->journal);
}
