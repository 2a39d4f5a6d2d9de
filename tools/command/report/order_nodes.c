/* An order of the nodes in which linked ones are near each other. */
#include "report/order_nodes.h"

#include <math.h>
#include <stdlib.h>

/* Rounds are fewer where links are many. */
enum { LEAST_ROUNDS = 5, MOST_ROUNDS = 200, LINK_VISITS = 20000000 };

typedef struct {
    size_t node;
    size_t part;     /* the same for the nodes of a connected part */
    double position; /* within the part */
} sort_key;

static int compare_keys(const void *left, const void *right)
{
    const sort_key *a = left, *b = right;
    if (a->part != b->part)
        return a->part < b->part ? -1 : 1;
    if (a->position != b->position)
        return a->position < b->position ? -1 : 1;
    return (a->node > b->node) - (a->node < b->node);
}

/* The first node of a node's part, in a forest in which each node points to an earlier one. */
static size_t find_root(size_t *parents, size_t node)
{
    while (parents[node] != node) {
        parents[node] = parents[parents[node]];
        node = parents[node];
    }
    return node;
}

/* Nodes without links come last in their group. `parents` is room for a number for each node. */
static void find_parts(const link_view *view, sort_key *keys, size_t *parents,
                       const double *degrees)
{
    const ttcme_data *data = view->run->data;
    for (size_t node = 0; node < view->nodes; node++)
        parents[node] = node;
    for (const shown_link *link = view->links; link < view->links + view->count; link++) {
        size_t a = find_root(parents, link->ends[0]), b = find_root(parents, link->ends[1]);
        parents[a > b ? a : b] = a > b ? b : a;
    }
    for (size_t node = 0; node < view->nodes; node++) {
        size_t group = ttcme_data_node_group(data, view->first + node);
        size_t last = ttcme_data_group_first(data, group) + ttcme_data_group_size(data, group) - 1;
        keys[node] =
            (sort_key){.node = node,
                       .part = degrees[node] > 0 ? find_root(parents, node) : last - view->first};
    }
}

/* How hard a link draws its ends together. The square keeps many doubtful ones from adding up. */
static double pull_of(const link_view *view, const shown_link *link)
{
    if (view->heaviest > 0)
        return fmax(weight_from(view, link, 0), weight_from(view, link, 1));
    return (double)link->probability * (double)link->probability;
}

static void sort_nodes(sort_key *keys, size_t nodes, size_t *places)
{
    qsort(keys, nodes, sizeof *keys, compare_keys);
    for (size_t place = 0; place < nodes; place++)
        places[keys[place].node] = place;
}

/* The barycentre method: each node moves halfway to the mean place of its neighbours, and the nodes
 * are sorted again. Clusters gather, and show as blocks on the diagonal. */
bool order_nodes(const link_view *view, size_t *places)
{
    size_t nodes = view->nodes;
    const shown_link *end = view->links + view->count;
    sort_key *keys = calloc(nodes, sizeof *keys);
    double *degrees = calloc(nodes, sizeof *degrees), *sums = calloc(nodes, sizeof *sums);
    bool allocated = keys && degrees && sums;
    if (!allocated)
        goto out;
    for (const shown_link *link = view->links; link < end; link++)
        for (int i = 0; i < 2; i++)
            degrees[link->ends[i]] += pull_of(view, link);
    find_parts(view, keys, places, degrees);
    sort_nodes(keys, nodes, places);

    size_t rounds = LEAST_ROUNDS + LINK_VISITS / (view->count + LINK_VISITS / MOST_ROUNDS);
    for (size_t round = 0; round < rounds; round++) {
        for (const shown_link *link = view->links; link < end; link++)
            for (int i = 0; i < 2; i++)
                sums[link->ends[i]] += pull_of(view, link) * (double)places[link->ends[1 - i]];
        for (size_t place = 0; place < nodes; place++) {
            size_t node = keys[place].node;
            double mean = degrees[node] > 0 ? sums[node] / degrees[node] : (double)place;
            keys[place].position = ((double)place + mean) / 2;
            sums[node] = 0;
        }
        sort_nodes(keys, nodes, places);
    }
out:
    free(keys);
    free(degrees);
    free(sums);
    return allocated;
}
