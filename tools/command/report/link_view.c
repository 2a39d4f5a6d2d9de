/* The links that a figure shows among some nodes, and how strongly it shows each. */
#include "report/link_view.h"

#include "common/escape.h"
#include "front/links.h"
#include "report/svg.h"
#include "summary/verdict.h"

#include <math.h>
#include <stdlib.h>

const char *const verdict_names[VERDICT_COUNT] = {"Link", "False link", "Missed link"};
const char *const verdict_colours[VERDICT_COUNT] = {ACCENT, ORANGE, GREEN};

double weight_from(const link_view *view, const shown_link *link, int end)
{
    return ttcme_network_weight(ttcme_result_network(view->run->result),
                                view->first + link->ends[end], view->first + link->ends[1 - end]);
}

/* Counts a pair of the view's nodes, and lists it if there is a list yet. */
static void add_pair(link_view *view, size_t a, size_t b)
{
    const outcome *run = view->run;
    if (view->links) {
        bool found = ttcme_network_has_link(ttcme_result_network(run->result), a, b);
        bool real = run->truth ? ttcme_network_has_link(run->truth, a, b) : found;
        double probability = ttcme_result_link_probability(run->result, a, b);
        link_verdict mistake = found ? FALSE_LINK : MISSED_LINK;
        view->links[view->count] = (shown_link){
            .ends = {(uint32_t)(a - view->first), (uint32_t)(b - view->first)},
            .probability = isnan(probability) ? (float)found : (float)probability,
            .verdict = found == real ? AGREES : mistake,
        };
    }
    view->count++;
}

/* Adds the links of `network` that are not in `except`, and not shown for their probability. */
static void add_network(link_view *view, const ttcme_network *network, const ttcme_network *except)
{
    size_t link[2];
    for (size_t cursor = 0; next_link(network, except, &cursor, link);)
        if (link[0] >= view->first && link[1] < view->first + view->nodes &&
            !(ttcme_result_link_probability(view->run->result, link[0], link[1]) >=
              SHOWN_PROBABILITY))
            add_pair(view, link[0], link[1]);
}

static void add_pairs(link_view *view)
{
    const outcome *run = view->run;
    view->count = 0;
    for (size_t b = view->first; b < view->first + view->nodes && has_probabilities(run); b++)
        for (size_t a = ttcme_data_group_first(run->data, ttcme_data_node_group(run->data, b));
             a < b; a++)
            if (ttcme_result_link_probability(run->result, a, b) >= SHOWN_PROBABILITY)
                add_pair(view, a, b);
    add_network(view, ttcme_result_network(run->result), NULL);
    add_network(view, run->truth, ttcme_result_network(run->result));
}

/* Ties are broken, so that every qsort() gives the same figure. */
static int compare_links(const void *left, const void *right)
{
    const shown_link *a = left, *b = right;
    if (a->probability != b->probability)
        return a->probability < b->probability ? -1 : 1;
    int end = a->ends[0] == b->ends[0];
    return (a->ends[end] > b->ends[end]) - (a->ends[end] < b->ends[end]);
}

/* It looks at the whole network, so that all views of it share one scale. */
static void find_weights(link_view *view)
{
    const ttcme_network *network = ttcme_result_network(view->run->result);
    double lightest = INFINITY;
    size_t link[2];
    for (size_t cursor = 0; next_link(network, NULL, &cursor, link);) {
        double forth = ttcme_network_weight(network, link[0], link[1]);
        double back = ttcme_network_weight(network, link[1], link[0]);
        view->directed |= forth != back;
        view->heaviest = fmax(view->heaviest, fmax(forth, back));
        lightest = fmin(lightest, fmin(forth > 0 ? forth : back, back > 0 ? back : forth));
    }
    if (lightest == view->heaviest)
        view->heaviest = 0;
}

bool view_links(const outcome *run, size_t first, size_t nodes, link_view *view)
{
    *view = (link_view){.run = run, .first = first, .nodes = nodes};
    add_pairs(view);
    view->links = calloc(view->count + 1, sizeof *view->links);
    if (!view->links)
        return false;
    add_pairs(view);
    qsort(view->links, view->count, sizeof *view->links, compare_links);
    find_weights(view);
    return true;
}

void put_node_name(FILE *file, const link_view *view, size_t node)
{
    const ttcme_data *data = view->run->data;
    if (view->nodes > ttcme_data_group_size(data, ttcme_data_node_group(data, view->first))) {
        put_markup(file, node_group_name(view->run, view->first + node));
        fputs(": ", file);
    }
    put_markup(file, ttcme_data_node_name(data, view->first + node));
}

void put_link_caveats(FILE *file, const outcome *run)
{
    if (probabilities_take_rates_as_known(run))
        fputs(" The probabilities take the fitted rates as certain; <code>ttcme sample</code> "
              "does not.",
              file);
    else if (run->request->command == INFER && !has_probabilities(run))
        fputs(" These are the links of the best network found, and some may be in doubt; "
              "<code>--probabilities</code> says which.",
              file);
    if (run->truth)
        fputs(" Orange links are in the result but not in the true network, and green ones the "
              "reverse.",
              file);
}
