/* Spectral ordering of the nodes. The Fiedler vector of a connected graph is the eigenvector of its
 * Laplacian with the second smallest eigenvalue. */
#include "solvers/tt/order.h"

#include "base/dense.h"
#include "base/error.h"

#include <stdlib.h>

typedef struct {
    double position; /* its entry in the Fiedler vector */
    size_t node;
} positioned_node;

static int by_position(const void *left, const void *right)
{
    const positioned_node *a = left, *b = right;
    if (a->position != b->position)
        return a->position < b->position ? -1 : 1;
    return a->node < b->node ? -1 : 1;
}

/* Lists the component of `root` in `members`, breadth first, and returns its size. Each member gets
 * its place in that list in `numbers`, counted from 1; a node that has not been reached has 0. */
static size_t find_component(const ttcme_network *network, size_t root, size_t *members,
                             size_t *numbers)
{
    size_t count = 1;
    members[0] = root;
    numbers[root] = 1;
    for (size_t i = 0; i < count; i++)
        for (size_t j = network->first[members[i]]; j < network->first[members[i] + 1]; j++) {
            size_t neighbour = (size_t)network->neighbours[j];
            if (numbers[neighbour] == 0) {
                members[count++] = neighbour;
                numbers[neighbour] = count;
            }
        }
    return count;
}

/* Sorts the members that find_component() listed. */
static ttc_status sort_component(ttci_pool *pool, const ttcme_network *network, size_t *members,
                                 size_t count, const size_t *numbers)
{
    ttci_matrix laplacian = ttci_zeros(pool, count, count);
    positioned_node *sorted = ttci_take(pool, count, sizeof *sorted);
    if (pool->failed)
        return ttci_no_memory();
    for (size_t i = 0; i < count; i++) {
        *ttci_entry(laplacian, i, i) = (double)ttmi_degree(network, members[i]);
        for (size_t j = network->first[members[i]]; j < network->first[members[i] + 1]; j++)
            *ttci_entry(laplacian, i, numbers[network->neighbours[j]] - 1) = -1;
    }
    /* The Laplacian is positive semidefinite, so its SVD gives its eigenvalues, largest first. */
    ttci_matrix eigenvectors, vt;
    double *eigenvalues;
    ttc_status status = ttci_svd(pool, laplacian, &eigenvectors, &eigenvalues, &vt);
    if (status)
        return status;
    for (size_t i = 0; i < count; i++)
        sorted[i] = (positioned_node){.position = *ttci_entry(eigenvectors, i, count - 2),
                                      .node = members[i]};
    qsort(sorted, count, sizeof *sorted, by_position);
    for (size_t i = 0; i < count; i++)
        members[i] = sorted[i].node;
    return TTC_OK;
}

ttc_status ttmi_fiedler_order(const ttcme_network *network, size_t *node_at)
{
    size_t *numbers = calloc(network->nodes, sizeof *numbers);
    if (!numbers)
        return ttci_no_memory();
    ttc_status status = TTC_OK;
    size_t placed = 0;
    for (size_t root = 0; root < network->nodes; root++) {
        if (numbers[root] != 0)
            continue;
        size_t *members = node_at + placed;
        size_t count = find_component(network, root, members, numbers);
        placed += count;
        if (count <= 2) /* any order is as good as another */
            continue;
        ttci_pool pool = {0};
        status = sort_component(&pool, network, members, count, numbers);
        ttci_pool_free(&pool);
        if (status)
            break;
    }
    free(numbers);
    return status;
}
