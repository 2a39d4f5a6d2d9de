/* The result, for a person to read. */
#include "print_text.h"

#include "describe.h"
#include "escape.h"
#include "links.h"

#include <string.h>

/* The format of a line's title, which is padded so that the values line up. */
#define TITLE "%-16s"
enum { TITLE_WIDTH = 16 };

/* The most pairs that the summary of a posterior lists. */
enum { MOST_LISTED = 40 };

static const pair_style pair_as_line = {
    .put_name = put_plain,
    .opening = "  ",
    .between_nodes = " -- ",
    .before_probability = "  ",
    .closing = "\n",
};

static void put_row(FILE *file, const char *title, const char *text)
{
    size_t length = strlen(title);
    put_plain(file, title);
    fprintf(file, "%*s%s\n", length < TITLE_WIDTH ? (int)(TITLE_WIDTH - length) : 1, "", text);
}

static void print_group_likelihoods(const outcome *run)
{
    for (size_t group = 0; group < ttcme_data_group_count(run->data); group++) {
        fputs("  ", stdout);
        put_plain(stdout, ttcme_data_group_name(run->data, group));
        printf(": %.6f\n", ttcme_result_group_log_likelihood(run->result, group));
    }
}

/* The counts help the user to notice a file that was misread. */
static void print_data_counts(const ttcme_data *data)
{
    size_t groups = ttcme_data_group_count(data), snapshots = 0, missing = 0;
    for (size_t group = 0; group < groups; group++) {
        for (size_t series = 0; series < ttcme_data_series_count(data, group); series++) {
            const int8_t *states = ttcme_data_series_states(data, group, series);
            size_t length = ttcme_data_series_length(data, group, series);
            size_t cells = length * ttcme_data_group_size(data, group);
            snapshots += length;
            for (size_t i = 0; i < cells; i++)
                missing += states[i] == TTCME_MISSING;
        }
    }
    printf(TITLE "nodes: %zu, groups: %zu, snapshots: %zu, missing cells: %zu\n", "data",
           ttcme_data_node_count(data), groups, snapshots, missing);
}

/* Prints the links of `network` that are not in `except`. */
static void print_links(const outcome *run, const char *title, const ttcme_network *network,
                        const ttcme_network *except)
{
    size_t link[2];
    printf(TITLE "%zu\n", title, count_links(network, except));
    for (size_t cursor = 0; next_link(network, except, &cursor, link);)
        put_pair(stdout, &pair_as_line, run, link);
}

static void print_possible_links(const outcome *run)
{
    size_t pair[2] = {0, 0};
    if (!next_possible_link(run->data, run->result, pair))
        return;
    puts("other possible links");
    do {
        put_pair(stdout, &pair_as_line, run, pair);
    } while (next_possible_link(run->data, run->result, pair));
}

static void print_search(const outcome *run)
{
    const ttcme_network *found = ttcme_result_network(run->result);
    printf(TITLE "%llu (stop: %s)\n", "evaluations",
           (unsigned long long)ttcme_result_evaluations(run->result),
           ttc_stop_name(ttcme_result_stop(run->result)));
    print_links(run, "links", found, NULL);
    print_possible_links(run);
    if (run->truth) {
        print_links(run, "missed links", run->truth, found);
        print_links(run, "false links", found, run->truth);
    }
}

static void print_sampled_links(const outcome *run)
{
    const ttcme_network *found = ttcme_result_network(run->result);
    printf(TITLE "%zu with a probability above 1/2\n", "links", count_links(found, NULL));
    if (run->truth)
        printf(TITLE "%zu missed, %zu false\n", "wrong links", count_links(run->truth, found),
               count_links(found, run->truth));

    probable_pair list[MOST_LISTED];
    size_t count = list_probable_pairs(run->data, run->result, list, MOST_LISTED);
    if (count > 0)
        puts("the most probable pairs");
    for (size_t i = 0; i < count && i < MOST_LISTED; i++)
        put_pair(stdout, &pair_as_line, run, list[i].pair);
    if (count > MOST_LISTED)
        printf("  and %zu more of %g or over, which --json and --report list\n",
               count - MOST_LISTED, SHOWN_PROBABILITY);
}

static void print_posterior(const outcome *run)
{
    put_model_rows(stdout, put_row, run);
    print_data_counts(run->data);
    printf(TITLE "%.3g\n", "seconds", run->progress.seconds);
    if (seeks_links(run->request))
        print_sampled_links(run);
}

void print_text(const outcome *run)
{
    if (run->request->command == SAMPLE) {
        print_posterior(run);
        return;
    }
    printf(TITLE "%.6f\n", "log-likelihood", ttcme_result_log_likelihood(run->result));
    if (is_grouped(run))
        print_group_likelihoods(run);
    put_model_rows(stdout, put_row, run);
    print_data_counts(run->data);
    printf(TITLE "%s\n", "solver", ttcme_solver_name(ttcme_result_solver(run->result)));
    printf(TITLE "%.3g\n", "seconds", run->progress.seconds);
    if (run->request->command == INFER)
        print_search(run);
}
