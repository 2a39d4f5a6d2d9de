/* Building the jump matrix of a system, in the kernels' form. */
#include "base/error.h"
#include "solvers/exact/exact.h"

#include <math.h>

uint32_t ttmi_pack_state(const int8_t *state, size_t nodes)
{
    uint32_t packed = 0;
    for (size_t n = 0; n < nodes; n++)
        packed |= (uint32_t)(state[n] == TTCME_INFECTED) << n;
    return packed;
}

/* A node's rates in a tile depend on the tile through its infected high neighbours and, for a high
 * node, its own state. So a node has a table for each count, and high nodes share table 0 for being
 * susceptible. `leaving` receives the rates of the opposite flips. */
static void fill_tables(ttmi_chain *c, const size_t *first_table, double *leaving)
{
    const ttcme_model *m = c->model;
    for (size_t lane = 0; lane < TTMI_TILE; lane++)
        c->jump.tables[lane] = m->gamma;
    for (size_t n = 0; n < c->nodes; n++)
        for (size_t lane = 0; lane < TTMI_TILE; lane++) {
            size_t sources = ttmi_bits_set(c->neighbours[n] & lane);
            bool low = n < TTMI_LOW, infected = low && (lane >> n & 1);
            for (size_t t = first_table[n]; t < first_table[n + 1]; t++, sources++) {
                double infection = m->epsilon + m->beta * (double)sources;
                c->jump.tables[t * TTMI_TILE + lane] = infected || !low ? infection : m->gamma;
                leaving[t * TTMI_TILE + lane] = infected ? m->gamma : infection;
            }
        }
}

/* Chooses each tile's tables, and sums the rates of leaving its states into jump.stay. */
static void fill_tiles(ttmi_chain *c, const size_t *first_table, const double *leaving)
{
    ttmi_jump *jump = &c->jump;
    for (size_t tile = 0; tile < jump->tiles; tile++)
        for (size_t n = 0; n < jump->bits; n++) {
            size_t high = tile << TTMI_LOW,
                   own = first_table[n] + ttmi_bits_set(c->neighbours[n] & high);
            bool infected = high >> n & 1;
            jump->rows[tile * jump->bits + n] = (uint16_t)(n < TTMI_LOW || infected ? own : 0);
            c->kernel->add(jump->stay + high, 1,
                           infected ? jump->tables : leaving + own * TTMI_TILE, 1);
        }
}

ttc_status ttmi_chain_init(ttmi_chain *c, const ttmi_system *system, const ttmi_kernel *kernel)
{
    const ttcme_network *network = system->network;
    *c = (ttmi_chain){.model = system->model, .kernel = kernel, .nodes = network->nodes};
    for (size_t i = 0; i < 2 * network->links; i++)
        c->neighbours[network->pairs[i]] |= 1U << network->pairs[i ^ 1];
    ttmi_jump *jump = &c->jump;
    jump->bits = ttci_max(c->nodes, TTMI_LOW);
    c->states = (size_t)1 << jump->bits;
    jump->tiles = c->states / TTMI_TILE;
    size_t first_table[TTMI_EXACT_MAX_NODES + 1] = {1};
    for (size_t n = 0; n < jump->bits; n++)
        first_table[n + 1] = first_table[n] + 1 + ttmi_bits_set(c->neighbours[n] >> TTMI_LOW);

    size_t entries = first_table[jump->bits] * TTMI_TILE;
    double *leaving = ttci_take(&c->pool, entries, sizeof *leaving);
    jump->tables = ttci_take(&c->pool, entries, sizeof *jump->tables);
    jump->stay = ttci_take(&c->pool, c->states, sizeof *jump->stay);
    jump->rows = ttci_take(&c->pool, jump->tiles * jump->bits, sizeof *jump->rows);
    c->distances = ttci_take(&c->pool, jump->tiles, sizeof *c->distances);
    if (c->pool.failed)
        return ttci_no_memory();
    fill_tables(c, first_table, leaving);
    fill_tiles(c, first_table, leaving);
    for (size_t tile = 1; tile < jump->tiles; tile++)
        c->distances[tile] = (uint8_t)(c->distances[tile / 2] + tile % 2);
    for (size_t n = 0; n < c->nodes; n++) {
        c->largest_infection[n] =
            c->model->epsilon + c->model->beta * (double)ttmi_degree(network, n);
        jump->near_low |= (uint32_t)(c->neighbours[n] % TTMI_TILE != 0) << n;
    }

    c->rate = 1e-100; /* any will do for a chain that never moves */
    for (size_t s = 0; s < c->states; s++)
        c->rate = jump->stay[s] > c->rate ? jump->stay[s] : c->rate;
    for (size_t s = 0; s < c->states; s++)
        jump->stay[s] = (c->rate - jump->stay[s]) / c->rate;
    for (size_t i = 0; i < entries; i++)
        jump->tables[i] /= c->rate;
    return TTC_OK;
}

void ttmi_workspace_init(ttmi_workspace *w, const ttmi_chain *c, ttci_pool *pool)
{
    *w = (ttmi_workspace){0};
    for (int i = 0; i < 2; i++)
        w->terms[i] = ttci_take(pool, c->states, sizeof *w->terms[i]);
    w->current = ttci_take(pool, c->states, sizeof *w->current);
    w->next = ttci_take(pool, c->states, sizeof *w->next);
    w->visits = ttci_take(pool, c->jump.tiles, sizeof *w->visits);
    w->routes = ttci_take(pool, c->jump.tiles, sizeof *w->routes);
    w->until = ttci_take(pool, c->jump.tiles, sizeof *w->until);
}

void ttmi_exact_jump(const ttmi_chain *c, ttmi_workspace *w, double shift, size_t count)
{
    double *out = w->terms[1];
    w->work += c->kernel->multiply(&c->jump, shift, w->terms[0], out, w->visits, count);
    w->terms[1] = w->terms[0];
    w->terms[0] = out;
}
