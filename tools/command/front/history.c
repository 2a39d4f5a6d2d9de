/* Recording how a computation's best log-likelihood rose. */
#include "front/history.h"

#include <math.h>
#include <stdlib.h>

/* A smaller change of the log-likelihood makes no entry in the history. */
#define SMALLEST_CHANGE 1e-6

void add_to_history(progress_log *progress, const ttcme_result *result)
{
    history_entry entry = {.evaluations = (double)ttcme_result_evaluations(result),
                           .value = ttcme_result_log_likelihood(result)};
    size_t count = progress->history_count;
    if (!isfinite(entry.value))
        return;
    if (count > 0 && fabs(entry.value - progress->history[count - 1].value) < SMALLEST_CHANGE)
        return;
    history_entry *longer = realloc(progress->history, (count + 1) * sizeof entry);
    if (!longer)
        return;
    longer[count] = entry;
    progress->history = longer;
    progress->history_count = count + 1;
}
