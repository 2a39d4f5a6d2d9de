/* The order of the nodes in the train. */
#include "base/error.h"
#include "solvers/tt/generator.h"

#include <stdlib.h>

typedef struct {
    double position;
    size_t node;
} placed;

static int by_position(const void *left, const void *right)
{
    const placed *a = left, *b = right;
    if (a->position != b->position)
        return a->position < b->position ? -1 : 1;
    return a->node < b->node ? -1 : 1;
}

/* `numbers` gives each member's place among them, counted from 1. */
static ttc_status order_part(const ttcme_network *network, size_t *members, size_t count,
                             const size_t *numbers)
{
    ttci_pool pool = {0};
    ttci_matrix laplacian = ttci_zeros(&pool, count, count), u, vt;
    placed *places = ttci_take(&pool, count, sizeof *places);
    for (size_t i = 0; i < count && places; i++) {
        *ttci_entry(laplacian, i, i) = (double)ttmi_degree(network, members[i]);
        for (size_t j = network->first[members[i]]; j < network->first[members[i] + 1]; j++)
            *ttci_entry(laplacian, i, numbers[network->neighbours[j]] - 1) = -1;
    }
    double *values; /* the matrix is positive semidefinite, so these are its eigenvalues */
    ttc_status status = places ? ttci_svd(&pool, laplacian, &u, &values, &vt) : ttci_no_memory();
    if (!status) {
        for (size_t i = 0; i < count; i++)
            places[i] = (placed){*ttci_entry(u, i, count - 2), members[i]};
        qsort(places, count, sizeof *places, by_position);
        for (size_t i = 0; i < count; i++)
            members[i] = places[i].node;
    }
    ttci_pool_free(&pool);
    return status;
}

ttc_status ttmi_fiedler_order(const ttcme_network *network, size_t *node_at)
{
    size_t *numbers = calloc(network->nodes, sizeof *numbers), placed_count = 0;
    ttc_status status = numbers ? TTC_OK : ttci_no_memory();
    for (size_t root = 0; root < network->nodes && !status; root++) {
        if (numbers[root])
            continue;
        size_t *members = node_at + placed_count, count = numbers[root] = 1;
        members[0] = root;
        for (size_t i = 0; i < count; i++)
            for (size_t j = network->first[members[i]]; j < network->first[members[i] + 1]; j++)
                if (!numbers[network->neighbours[j]]) {
                    members[count] = (size_t)network->neighbours[j];
                    numbers[network->neighbours[j]] = ++count;
                }
        status = count > 2 ? order_part(network, members, count, numbers) : TTC_OK;
        placed_count += count;
    }
    free(numbers);
    return status;
}
