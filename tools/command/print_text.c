/* The result, for a person to read. */
#include "command.h"

#include <math.h>

const char *describe_rate(const outcome *o, int rate, char text[RATE_TEXT_SIZE])
{
    double value = ttcme_result_rate(o->result, (ttcme_rate)rate);
    if (isnan(o->request->rates[rate]) &&
        isnan(ttcme_result_standard_error(o->result, (ttcme_rate)rate)))
        snprintf(text, RATE_TEXT_SIZE, "%.6g (a guess: not fitted)", value);
    else if (isnan(o->request->rates[rate]))
        snprintf(text, RATE_TEXT_SIZE, "%.6g (standard error %.2g)", value,
                 ttcme_result_standard_error(o->result, (ttcme_rate)rate));
    else
        snprintf(text, RATE_TEXT_SIZE, "%.6g (given)", value);
    return text;
}

static void print_pair(const outcome *o, const size_t link[2])
{
    fputs("  ", stdout);
    if (is_grouped(o)) {
        put_plain(stdout, ttcme_data_group_name(o->data, ttcme_data_node_group(o->data, link[0])));
        fputs(": ", stdout);
    }
    put_plain(stdout, ttcme_data_node_name(o->data, link[0]));
    fputs(" -- ", stdout);
    put_plain(stdout, ttcme_data_node_name(o->data, link[1]));
    if (has_probabilities(o))
        printf("  %.3f", ttcme_result_link_probability(o->result, link[0], link[1]));
    putchar('\n');
}

static void print_links(const outcome *o, const char *title, const ttcme_network *network,
                        const ttcme_network *other)
{
    size_t link[2];
    printf("%-16s%zu\n", title, count_links(network, other));
    for (size_t i = 0; next_link(network, other, &i, link);)
        print_pair(o, link);
}

static void print_groups(const outcome *o)
{
    for (size_t g = 0; g < ttcme_data_group_count(o->data); g++) {
        fputs("  ", stdout);
        put_plain(stdout, ttcme_data_group_name(o->data, g));
        printf(": %.6f\n", ttcme_result_group_log_likelihood(o->result, g));
    }
}

/* So that a file that was misread is noticed. */
static void print_data(const ttcme_data *data)
{
    size_t groups = ttcme_data_group_count(data), snapshots = 0, missing = 0;
    for (size_t g = 0; g < groups; g++)
        for (size_t s = 0; s < ttcme_data_series_count(data, g); s++) {
            const int8_t *states = ttcme_data_series_states(data, g, s);
            size_t length = ttcme_data_series_length(data, g, s);
            snapshots += length;
            for (size_t i = length * ttcme_data_group_size(data, g); i-- > 0;)
                missing += states[i] == TTCME_MISSING;
        }
    printf("%-16snodes: %zu, groups: %zu, snapshots: %zu, missing cells: %zu\n", "data",
           ttcme_data_node_count(data), groups, snapshots, missing);
}

void print_text(const outcome *o)
{
    const ttcme_result *r = o->result;
    const ttcme_network *found = ttcme_result_network(r);
    printf("%-16s%.6f\n", "log-likelihood", ttcme_result_log_likelihood(r));
    if (is_grouped(o))
        print_groups(o);
    for (int i = 0; i < RATE_COUNT; i++)
        printf("%-16s%s\n", rate_names[i], describe_rate(o, i, (char[RATE_TEXT_SIZE]){0}));
    print_data(o->data);
    printf("%-16s%s\n", "solver", ttcme_solver_name(ttcme_result_solver(r)));
    printf("%-16s%.3g\n", "seconds", o->seconds);
    if (o->request->verb != INFER)
        return;
    printf("%-16s%llu (stop: %s)\n", "evaluations", (unsigned long long)ttcme_result_evaluations(r),
           ttc_stop_name(ttcme_result_stop(r)));
    print_links(o, "links", found, NULL);
    if (next_possible_link(o, (size_t[2]){0, 0})) {
        puts("other possible links");
        for (size_t pair[2] = {0, 0}; next_possible_link(o, pair);)
            print_pair(o, pair);
    }
    if (o->truth) {
        print_links(o, "missed links", o->truth, found);
        print_links(o, "false links", found, o->truth);
    }
}
