/* The result, for a person to read. */
#include "command.h"

static void print_links(const outcome *o, const char *title, const ttcme_network *network,
                        const ttcme_network *other)
{
    size_t link[2];
    printf("%-16s%zu\n", title, count_links(network, other));
    for (size_t i = 0; next_link(network, other, &i, link);)
        printf("  %s -- %s\n", ttcme_data_node_name(o->data, link[0]),
               ttcme_data_node_name(o->data, link[1]));
}

void print_text(const outcome *o)
{
    const ttcme_result *r = o->result;
    const ttcme_network *found = ttcme_result_network(r);
    printf("%-16s%.6f\n", "log-likelihood", ttcme_result_log_likelihood(r));
    for (int i = 0; i < RATE_COUNT; i++)
        printf("%-16s%.6g\n", rate_names[i], ttcme_result_rate(r, (ttcme_rate)i));
    printf("%-16s%s\n", "solver", ttcme_solver_name(ttcme_result_solver(r)));
    printf("%-16s%.3g\n", "seconds", o->seconds);
    if (o->request->verb != INFER)
        return;
    printf("%-16s%llu (stopped on: %s)\n", "evaluations",
           (unsigned long long)ttcme_result_evaluations(r), ttc_stop_name(ttcme_result_stop(r)));
    print_links(o, "links", found, NULL);
    if (o->truth) {
        print_links(o, "missed links", o->truth, found);
        print_links(o, "false links", found, o->truth);
    }
}
