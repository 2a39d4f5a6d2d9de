/* The result, for a person to read. */
#include "print_text.h"

#include "common/escape.h"
#include "front/links.h"
#include "summary/describe.h"
#include "summary/finding.h"
#include "summary/reading.h"

#include <string.h>

/* The format of a line's title, which is padded so that the values line up. */
#define TITLE "%-16s"
enum { TITLE_WIDTH = 16 };

/* The most lines of a list: of groups, of links, and of pairs in the order of their probability. */
enum { MOST_GROUPS = 10, MOST_LINKS = 200, MOST_PROBABLE = 30 };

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
    fprintf(file, "%*s", length < TITLE_WIDTH ? (int)(TITLE_WIDTH - length) : 1, "");
    put_plain(file, text);
    fputc('\n', file);
}

static void print_rest(size_t count, size_t listed)
{
    if (count > listed)
        printf("  and %zu more, which --json lists\n", count - listed);
}

static void print_likelihoods(const outcome *run)
{
    size_t groups = ttcme_data_group_count(run->data);
    put_likelihood_row(stdout, put_row, run);
    if (!is_grouped(run) || run->request->command == SAMPLE)
        return;
    if (groups > MOST_GROUPS) {
        printf("  the sum over %zu groups, which --json lists\n", groups);
        return;
    }
    for (size_t group = 0; group < groups; group++) {
        fputs("  ", stdout);
        put_plain(stdout, ttcme_data_group_name(run->data, group));
        printf(": %.6f\n", ttcme_result_group_log_likelihood(run->result, group));
    }
}

/* Prints the links of `network` that are not in `except`. */
static void print_links(const outcome *run, const char *title, const ttcme_network *network,
                        const ttcme_network *except)
{
    size_t link[2], cursor = 0, count = count_links(network, except);
    printf(TITLE "%zu\n", title, count);
    for (size_t i = 0; i < MOST_LINKS && next_link(network, except, &cursor, link); i++)
        put_pair(stdout, &pair_as_line, run, link);
    print_rest(count, MOST_LINKS);
}

static void print_possible_links(const outcome *run)
{
    size_t count = 0;
    for (size_t pair[2] = {0, 0}; next_possible_link(run->data, run->result, pair); count++) {
        if (count == 0)
            puts("other possible links");
        if (count < MOST_LINKS)
            put_pair(stdout, &pair_as_line, run, pair);
    }
    print_rest(count, MOST_LINKS);
}

static void print_found_links(const outcome *run)
{
    const ttcme_network *found = ttcme_result_network(run->result);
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

    probable_pair list[MOST_PROBABLE];
    size_t count = list_probable_pairs(run->data, run->result, list, MOST_PROBABLE);
    if (count > 0)
        puts("the most probable pairs");
    for (size_t i = 0; i < count && i < MOST_PROBABLE; i++)
        put_pair(stdout, &pair_as_line, run, list[i].pair);
    if (count > MOST_PROBABLE)
        printf("  and %zu more of %g or over, which --json lists\n", count - MOST_PROBABLE,
               SHOWN_PROBABILITY);
}

void print_text(const outcome *run)
{
    static const statement_style line = {put_plain, "", "\n"};
    if (estimates(run->request->command)) {
        put_quantity_rows(stdout, put_row, run);
        putchar('\n');
        put_finding(stdout, &line, run);
        putchar('\n');
        print_likelihoods(run);
    } else {
        /* The rates were all given, so the likelihood is the result. */
        print_likelihoods(run);
        put_quantity_rows(stdout, put_row, run);
    }
    put_run_rows(stdout, put_row, run);
    put_data_rows(stdout, put_row, run);
    put_reading_rows(stdout, put_row, run);
    if (run->request->command == INFER)
        print_found_links(run);
    else if (seeks_links(run->request))
        print_sampled_links(run);
}
