/* Making networks, and converting between their forms: pairs, lists of neighbours, link bits. */
#include "model/network.h"

#include "base/error.h"
#include "base/platform/floating.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int by_number(const void *left, const void *right)
{
    int32_t a = *(const int32_t *)left, b = *(const int32_t *)right;
    return (a > b) - (a < b);
}

static int by_pair(const void *left, const void *right)
{
    const int32_t *a = left, *b = right;
    return a[0] != b[0] ? by_number(a, b) : by_number(a + 1, b + 1);
}

/* Puts the lower node of each pair first, sorts the pairs, and drops repeats. Returns how many are
 * left. */
static size_t sort_distinct_pairs(int32_t *pairs, size_t count)
{
    bool sorted = true;
    for (int32_t *pair = pairs; pair < pairs + 2 * count; pair += 2) {
        if (pair[0] > pair[1])
            qsort(pair, 2, sizeof *pairs, by_number);
        sorted = sorted && (pair == pairs || by_pair(pair - 2, pair) <= 0);
    }
    if (!sorted)
        qsort(pairs, count, 2 * sizeof *pairs, by_pair);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (kept > 0 && by_pair(pairs + 2 * i, pairs + 2 * (kept - 1)) == 0)
            continue;
        memmove(pairs + 2 * kept, pairs + 2 * i, 2 * sizeof *pairs);
        kept++;
    }
    return kept;
}

/* A counting sort of the links' ends by node. first[node] is set to the end of the node's list, and
 * moves down to its start as the list is filled backwards. */
static void list_neighbours(ttcme_network *network)
{
    const int32_t *ends = network->pairs; /* entries i and i ^ 1 are the two ends of one link */
    for (size_t i = 0; i < 2 * network->links; i++)
        network->first[ends[i]]++;
    for (size_t node = 0; node < network->nodes; node++)
        network->first[node + 1] += network->first[node];
    for (size_t i = 2 * network->links; i-- > 0;) {
        size_t entry = --network->first[ends[i]];
        network->neighbours[entry] = ends[i ^ 1];
    }
}

ttc_status ttmi_check_pairs(size_t nodes, const int32_t *pairs, size_t links)
{
    if (nodes < 1 || nodes > TTMI_MAX_NODES)
        return ttci_invalid("argument 'nodes' is %zu; it must be from 1 to %d", nodes,
                            TTMI_MAX_NODES);
    if (!pairs && links)
        return ttci_null("pairs");
    for (size_t i = 0; i < links; i++) {
        int32_t a = pairs[2 * i], b = pairs[2 * i + 1];
        if (a < 0 || b < 0 || (size_t)a >= nodes || (size_t)b >= nodes)
            return ttci_invalid("link %zu of 'pairs' joins %d and %d, but the nodes are 0 to %zu",
                                i, a, b, nodes - 1);
        if (a == b)
            return ttci_invalid("link %zu of 'pairs' is a self-link of node %d", i, a);
    }
    return TTC_OK;
}

ttc_status ttcme_network_create(size_t nodes, size_t links, const int32_t *pairs,
                                ttcme_network **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttc_status status = ttmi_check_pairs(nodes, pairs, links);
    if (status)
        return status;

    /* The handle lives in its own pool, and is taken last so that its copy of the pool is whole. */
    ttcme_network network = {.nodes = nodes};
    network.pairs = ttci_take_copy(&network.pool, pairs, links, 2 * sizeof *pairs);
    network.first = ttci_take(&network.pool, nodes + 1, sizeof *network.first);
    network.neighbours = ttci_take(&network.pool, links, 2 * sizeof *network.neighbours);
    *out = ttci_take(&network.pool, 1, sizeof network);
    if (!*out) {
        ttci_pool_free(&network.pool);
        return ttci_no_memory();
    }
    network.links = sort_distinct_pairs(network.pairs, links);
    list_neighbours(&network);
    **out = network;
    return TTC_OK;
}

void ttcme_network_destroy(ttcme_network *network)
{
    if (network)
        ttci_pool_free(&network->pool);
}

void ttmi_add_link(ttmi_link_list *list, size_t a, size_t b)
{
    if (!ttci_reserve(&list->pairs, &list->capacity, list->count + 1, 2 * sizeof *list->pairs))
        list->failed = true;
    if (list->failed)
        return;
    list->pairs[2 * list->count] = (int32_t)a;
    list->pairs[2 * list->count + 1] = (int32_t)b;
    list->count++;
}

ttc_status ttmi_finish_links(ttmi_link_list *list, size_t nodes, ttcme_network **out)
{
    ttc_status status = list->failed ? ttci_no_memory()
                                     : ttcme_network_create(nodes, list->count, list->pairs, out);
    free(list->pairs);
    return status;
}

void ttmi_pair_ends(size_t pair, size_t ends[2])
{
    /* The higher end is the largest b with b (b - 1) / 2 <= pair. */
    ends[1] = (size_t)((1 + sqrt(1 + 8 * (double)pair)) / 2);
    ends[0] = pair - ttmi_pairs_among(ends[1]);
}

void ttmi_add_link_bits(ttmi_link_list *list, size_t first, size_t nodes, const int32_t *bits)
{
    for (size_t b = 1; b < nodes; b++)
        for (size_t a = 0; a < b; a++)
            if (*bits++)
                ttmi_add_link(list, first + a, first + b);
}

ttc_status ttmi_network_of_bits(size_t nodes, const int32_t *bits, ttcme_network **out)
{
    ttmi_link_list list = {0};
    ttmi_add_link_bits(&list, 0, nodes, bits);
    *out = NULL;
    return ttmi_finish_links(&list, nodes, out);
}

ttc_status ttmi_add_network_note(ttmi_network_notes *notes, ttci_pool *pool, const char *text)
{
    const char *copy = ttci_take_text(pool, text);
    if (!copy)
        return ttci_no_memory();
    if (notes->count < TTMI_MAX_NETWORK_NOTES)
        notes->texts[notes->count++] = copy;
    return TTC_OK;
}

ttc_status ttmi_give_notes(const ttmi_network_notes *notes, ttcme_network **network)
{
    ttc_status status = TTC_OK;
    for (size_t i = 0; i < notes->count && !status; i++)
        status = ttmi_add_network_note(&(*network)->notes, &(*network)->pool, notes->texts[i]);
    if (status) {
        ttcme_network_destroy(*network);
        *network = NULL;
    }
    return status;
}

size_t ttcme_network_note_count(const ttcme_network *network)
{
    return network ? network->notes.count : 0;
}

const char *ttcme_network_note(const ttcme_network *network, size_t i)
{
    return i < ttcme_network_note_count(network) ? network->notes.texts[i] : NULL;
}

ttc_status ttmi_network_copy(const ttcme_network *network, ttcme_network **out)
{
    ttc_status status = ttmi_network_part(network, 0, network->nodes, out);
    if (status)
        return status;
    return ttmi_give_notes(&network->notes, out);
}

/* Gives a part, whose node 0 is the whole's node `first`, the weights that its links have there. */
static bool copy_weights(const ttcme_network *whole, size_t first, ttcme_network *part)
{
    part->weights = ttci_take(&part->pool, part->links, 2 * sizeof *part->weights);
    if (!part->weights)
        return false;
    for (size_t node = 0; node < part->nodes; node++)
        for (size_t j = part->first[node]; j < part->first[node + 1]; j++)
            part->weights[j] =
                ttmi_link_weight(whole, first + (size_t)part->neighbours[j], first + node);
    return true;
}

ttc_status ttmi_network_part(const ttcme_network *network, size_t first, size_t nodes,
                             ttcme_network **out)
{
    ttmi_link_list list = {0};
    for (size_t a = first; a < first + nodes; a++)
        for (size_t j = network->first[a]; j < network->first[a + 1]; j++) {
            size_t b = (size_t)network->neighbours[j];
            if (b > a && b < first + nodes)
                ttmi_add_link(&list, a - first, b - first);
        }
    *out = NULL;
    ttc_status status = ttmi_finish_links(&list, nodes, out);
    if (status)
        return status;
    if (network->weights && !copy_weights(network, first, *out)) {
        ttcme_network_destroy(*out);
        *out = NULL;
        return ttci_no_memory();
    }
    return TTC_OK;
}

size_t ttcme_network_node_count(const ttcme_network *network)
{
    return network ? network->nodes : 0;
}

size_t ttcme_network_link_count(const ttcme_network *network)
{
    return network ? network->links : 0;
}

const int32_t *ttcme_network_links(const ttcme_network *network)
{
    return network ? network->pairs : NULL;
}

size_t ttmi_neighbour_entry(const ttcme_network *network, size_t node, size_t neighbour)
{
    int32_t key = (int32_t)neighbour;
    const int32_t *found = bsearch(&key, network->neighbours + network->first[node],
                                   ttmi_degree(network, node), sizeof key, by_number);
    return found ? (size_t)(found - network->neighbours) : TTMI_NOT_LINKED;
}

double ttmi_link_weight(const ttcme_network *network, size_t source, size_t target)
{
    size_t entry = ttmi_neighbour_entry(network, target, source);
    return entry == TTMI_NOT_LINKED ? 0 : ttmi_entry_weight(network, entry);
}

int ttcme_network_has_link(const ttcme_network *network, size_t a, size_t b)
{
    if (!network || a >= network->nodes || b >= network->nodes)
        return 0;
    return ttmi_neighbour_entry(network, a, b) != TTMI_NOT_LINKED;
}

double ttcme_network_weight(const ttcme_network *network, size_t source, size_t target)
{
    TTCI_GUARD_FLOATING();
    if (!network || source >= network->nodes || target >= network->nodes)
        return 0;
    return ttmi_link_weight(network, source, target);
}

double ttmi_total_weight(const ttcme_network *network)
{
    double sum = 0;
    for (size_t entry = 0; entry < 2 * network->links; entry++)
        sum += ttmi_entry_weight(network, entry);
    return sum;
}
