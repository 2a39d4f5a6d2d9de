/* Putting rates and pairs of nodes into words, in the same way for every output. */
#include "describe.h"

#include <math.h>

const char *describe_rate(const outcome *run, ttcme_rate rate, char text[RATE_TEXT_SIZE])
{
    double value = ttcme_result_rate(run->result, rate);
    double error = ttcme_result_standard_error(run->result, rate);
    if (is_rate_given(run, rate))
        snprintf(text, RATE_TEXT_SIZE, "%.6g (given)", value);
    else if (isnan(error))
        snprintf(text, RATE_TEXT_SIZE, "%.6g (a guess: not fitted)", value);
    else
        snprintf(text, RATE_TEXT_SIZE, "%.6g (standard error %.2g)", value, error);
    return text;
}

void put_pair(FILE *file, const pair_style *style, const outcome *run, const size_t pair[2])
{
    fputs(style->opening, file);
    if (is_grouped(run)) {
        style->put_name(file, node_group_name(run, pair[0]));
        fputs(": ", file);
    }
    style->put_name(file, ttcme_data_node_name(run->data, pair[0]));
    fputs(style->between_nodes, file);
    style->put_name(file, ttcme_data_node_name(run->data, pair[1]));
    double probability = ttcme_result_link_probability(run->result, pair[0], pair[1]);
    if (!isnan(probability))
        fprintf(file, "%s%.3f", style->before_probability, probability);
    fputs(style->closing, file);
}
