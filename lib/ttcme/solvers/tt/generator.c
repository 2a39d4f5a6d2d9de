/* Writing the generator down, core by core.
 *
 * It is a sum of terms: recovery and outside infection at one node, and for each link, one end
 * being infected times the infection of the other. At a bond, a term has not begun, has ended, or
 * is under way in one of its carrier's two channels, which say whether the left end is the source.
 */
#include "solvers/tt/generator.h"

#include "base/error.h"

#include <stdlib.h>

/* The end with more links carries, so that a hub needs one pair of channels. */
static size_t carrier_of(const ttmi_layout *l, size_t a, size_t b)
{
    size_t degree_a = ttmi_degree(l->network, l->node_at[a]);
    size_t degree_b = ttmi_degree(l->network, l->node_at[b]);
    return degree_a == degree_b ? ttci_min(a, b) : degree_a > degree_b ? a : b;
}

/* Numbers the channels at the bond before place k, and returns the rank there. Channel 0 is for
 * terms not begun, and the last for those ended; at an end of the train they are one. */
static size_t number_channels(const ttmi_layout *l, size_t k, size_t *channels)
{
    size_t rank = 1;
    for (size_t p = 0; p < l->nodes; p++) {
        bool spans = l->first[p] < k && k <= l->last[p];
        if (channels)
            channels[p] = spans ? rank : 0;
        rank += spans ? 2 : 0;
    }
    return k == 0 || k == l->nodes ? 1 : rank + 1;
}

ttc_status ttmi_layout_init(ttmi_layout *l, const ttmi_system *system)
{
    const ttcme_network *network = system->network;
    size_t nodes = network->nodes;
    *l = (ttmi_layout){.model = system->model, .network = network, .nodes = nodes};
    l->node_at = ttci_take(&l->pool, 4 * nodes, sizeof *l->node_at);
    ttc_status status = l->node_at ? ttmi_fiedler_order(network, l->node_at) : ttci_no_memory();
    if (status)
        return status;
    l->place_of = l->node_at + nodes;
    l->first = l->place_of + nodes;
    l->last = l->first + nodes;
    for (size_t k = 0; k < nodes; k++)
        l->place_of[l->node_at[k]] = l->first[k] = l->last[k] = k;
    for (const int32_t *pair = network->pairs; pair < network->pairs + 2 * network->links;
         pair += 2) {
        size_t a = l->place_of[pair[0]], b = l->place_of[pair[1]], carrier = carrier_of(l, a, b);
        l->first[carrier] = ttci_min(l->first[carrier], ttci_min(a, b));
        l->last[carrier] = ttci_max(l->last[carrier], ttci_max(a, b));
    }
    for (size_t k = 1; k < nodes; k++)
        l->width = ttci_max(l->width, number_channels(l, k, NULL) / 2 - 1);
    return TTC_OK;
}

double ttmi_flip_rate(const ttmi_layout *l, const int8_t *state, size_t node)
{
    double sources = 0;
    for (size_t j = l->network->first[node]; j < l->network->first[node + 1]; j++)
        sources += state[l->network->neighbours[j]];
    return state[node] ? l->model->gamma : l->model->epsilon + l->model->beta * sources;
}

typedef struct {
    ttc_tt *tt;
    size_t k;
    const size_t *before, *after; /* the channels on either side */
} site;

static void put(const site *s, size_t from, size_t to, const double block[4])
{
    for (size_t i = 0; i < 4; i++)
        s->tt->cores[s->k][(from * 4 + i) * s->tt->ranks[s->k + 1] + to] = block[i];
}

static void fill_core(const ttmi_layout *l, const site *s, double scale, double shift)
{
    const ttcme_model *m = l->model;
    const double identity[4] = {1, 0, 0, 1};
    const double own[4] = {shift - m->epsilon, m->gamma / scale, m->epsilon * scale,
                           shift - m->gamma};
    const double roles[2][4] = {{0, 0, 0, 1},
                                {-m->beta, 0, m->beta * scale, 0}}; /* source, target */
    size_t k = s->k, ended = s->tt->ranks[k + 1] - 1, node = l->node_at[k];
    if (k + 1 < l->nodes)
        put(s, 0, 0, identity);
    if (k > 0)
        put(s, s->tt->ranks[k] - 1, ended, identity);
    put(s, 0, ended, own);
    for (size_t role = 0; role < 2; role++) {
        for (size_t p = 0; p < l->nodes; p++)
            if (p != k && s->before[p] && s->after[p])
                put(s, s->before[p] + role, s->after[p] + role, identity);
        for (size_t j = l->network->first[node]; j < l->network->first[node + 1]; j++) {
            size_t other = l->place_of[l->network->neighbours[j]],
                   carrier = carrier_of(l, k, other);
            if (other > k)
                put(s, 0, s->after[carrier] + role, roles[role]);
            else
                put(s, s->before[carrier] + role, ended, roles[1 - role]);
        }
    }
}

ttc_tt *ttmi_generator(const ttmi_layout *l, const double *scales, double shift)
{
    size_t nodes = l->nodes, *channels = malloc(2 * nodes * sizeof *channels);
    ttc_tt *tt = channels ? ttci_tt_create_even(nodes, 4) : NULL;
    for (size_t k = 0; tt && k < nodes; k++) {
        if (ttci_tt_new_core(tt, k, number_channels(l, k, channels),
                             number_channels(l, k + 1, channels + nodes))) {
            fill_core(l, &(site){tt, k, channels, channels + nodes}, scales ? scales[k] : 1,
                      shift / (double)nodes);
        } else {
            ttci_tt_destroy(tt);
            tt = NULL;
        }
    }
    free(channels);
    return tt;
}
