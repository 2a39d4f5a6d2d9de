/* Building the jump matrix of plain SIS, in its kernel's form.
 *
 * A node's rates in a tile depend on the tile only through the number of its high neighbours that
 * are infected and, for a high node, through its own state. So a node has a table for each such
 * number. A high node that is susceptible in a tile has got there by recovery, and uses the shared
 * recovery table.
 */
#include "solvers/exact/chain.h"

#include "base/error.h"
#include "solvers/exact/node_order.h"

#include <math.h>

/* The rate of jumps of a chain that never moves. Any positive rate would do. */
#define IDLE_RATE 1e-100

/* What is needed only while the matrix is built. */
typedef struct {
    /* Node n has table first[n] + k when k of its high neighbours are infected. */
    size_t first[TTMI_MAX_AXES + 1];

    /* [tables][64]: the rate of leaving each state by the flip that the table has for entering. */
    double *leaving;
} table_layout;

double ttmi_uniformise_diagonal(double *diagonal, size_t states)
{
    double rate = IDLE_RATE;
    for (size_t state = 0; state < states; state++)
        if (diagonal[state] > rate)
            rate = diagonal[state];
    for (size_t state = 0; state < states; state++)
        diagonal[state] = (rate - diagonal[state]) / rate;
    return rate;
}

double *ttmi_take_with_margins(ttci_pool *pool, size_t states)
{
    double *all = ttci_take(pool, TTMI_MARGIN + states + TTMI_MARGIN, sizeof *all);
    return all ? all + TTMI_MARGIN : NULL;
}

/* Dividing first keeps the digits of a probability near 1, but would underflow for a small one. */
double ttmi_log_probability(double mass)
{
    if (mass >= TTMI_MASS)
        return 0;
    if (mass > 1)
        return log(mass / TTMI_MASS);
    return log(mass) - log(TTMI_MASS);
}

static void describe_nodes(ttmi_chain *chain, const ttcme_network *network)
{
    for (size_t node = 0; node < chain->nodes; node++) {
        size_t bit = chain->bit_of_node[node];
        for (size_t j = network->first[node]; j < network->first[node + 1]; j++)
            chain->neighbours[bit] |= 1U << chain->bit_of_node[network->neighbours[j]];
        if (chain->neighbours[bit] & (TTMI_TILE - 1))
            chain->jump.has_low_neighbour |= 1U << bit;
        chain->largest_infection[bit] =
            ttmi_transition_rate(chain->sis.infection, (double)ttmi_degree(network, node));
        chain->largest_change = fmax(chain->largest_change, chain->largest_infection[bit] +
                                                                chain->sis.recovery.spontaneous);
    }
    uint32_t linked = 0;
    for (size_t bit = TTMI_ROW_NODES; bit < TTMI_LOW_NODES; bit++)
        linked |= chain->neighbours[bit];
    chain->jump.rows_alike = linked % TTMI_ROW == 0;
}

/* Fills one node's tables with rates. */
static void fill_tables(ttmi_chain *chain, const table_layout *layout, size_t node)
{
    double recovery = chain->sis.recovery.spontaneous;
    bool is_high = node >= TTMI_LOW_NODES;
    for (size_t lane = 0; lane < TTMI_TILE; lane++) {
        bool infected_in_lane = !is_high && (lane >> node & 1);
        size_t infectious = ttmi_count_bits(chain->neighbours[node] & lane);
        for (size_t table = layout->first[node]; table < layout->first[node + 1]; table++) {
            double infection = ttmi_transition_rate(chain->sis.infection, (double)infectious);
            /* A high node's tables serve to enter tiles in which it is infected, and to leave tiles
             * in which it is susceptible. Both flips are infections. */
            size_t entry = table * TTMI_TILE + lane;
            chain->jump.tables[entry] = is_high || infected_in_lane ? infection : recovery;
            layout->leaving[entry] = infected_in_lane ? recovery : infection;
            infectious++;
        }
    }
}

/* Chooses a tile's tables, and sums the rates of leaving its states into the diagonal. */
static void fill_tile(ttmi_chain *chain, const table_layout *layout, size_t tile)
{
    ttmi_jump_matrix *jump = &chain->jump;
    const double *recoveries = jump->tables + TTMI_RECOVERY_TABLE * TTMI_TILE;
    size_t first_state = tile * TTMI_TILE;
    for (size_t node = 0; node < jump->bits; node++) {
        size_t table = layout->first[node] + ttmi_count_bits(chain->neighbours[node] & first_state);
        bool infected_in_tile = first_state >> node & 1;
        bool entered_by_recovery = node >= TTMI_LOW_NODES && !infected_in_tile;
        jump->table_of[tile * jump->bits + node] =
            (uint16_t)(entered_by_recovery ? TTMI_RECOVERY_TABLE : table);
        const double *leaving = infected_in_tile ? recoveries : layout->leaving + table * TTMI_TILE;
        chain->kernel->add(jump->diagonal + first_state, 1, leaving, TTMI_TILE);
    }
}

/* Chooses the rate of jumps, and turns the rates in the matrix into chances. */
static void uniformise(ttmi_chain *chain, size_t table_entries)
{
    ttmi_jump_matrix *jump = &chain->jump;
    chain->rate = ttmi_uniformise_diagonal(jump->diagonal, chain->states);
    for (size_t i = 0; i < table_entries; i++)
        jump->tables[i] /= chain->rate;
}

ttc_status ttmi_plain_chain_init(ttmi_chain *chain, const ttmi_system *system,
                                 const ttmi_kernel *kernel, bool reorder, ttci_pool *pool)
{
    *chain = (ttmi_chain){.kernel = kernel,
                          .plain = true,
                          .sis = ttmi_compile_sis(system->model),
                          .nodes = system->network->nodes};
    ttmi_whole_box(&chain->box, ttmi_table_of(system->model->compartments), chain->nodes);
    ttmi_jump_matrix *jump = &chain->jump;
    jump->bits = ttci_max(chain->nodes, TTMI_LOW_NODES);
    chain->states = (size_t)1 << jump->bits;
    jump->tiles = chain->states / TTMI_TILE;
    for (size_t node = 0; node < chain->nodes; node++)
        chain->bit_of_node[node] = (uint8_t)node;
    if (reorder)
        ttmi_order_nodes(system->network, chain->bit_of_node);
    describe_nodes(chain, system->network);

    table_layout layout = {.first = {TTMI_RECOVERY_TABLE + 1}};
    for (size_t node = 0; node < jump->bits; node++) {
        size_t high_neighbours = ttmi_count_bits(chain->neighbours[node] >> TTMI_LOW_NODES);
        layout.first[node + 1] = layout.first[node] + high_neighbours + 1;
    }
    jump->table_count = layout.first[jump->bits];
    size_t table_entries = jump->table_count * TTMI_TILE;
    layout.leaving = ttci_take(pool, table_entries, sizeof *layout.leaving);
    jump->tables = ttci_take(pool, table_entries, sizeof *jump->tables);
    jump->diagonal = ttci_take(pool, chain->states, sizeof *jump->diagonal);
    jump->table_of = ttci_take(pool, jump->tiles * jump->bits, sizeof *jump->table_of);
    chain->bit_counts = ttci_take(pool, jump->tiles, sizeof *chain->bit_counts);
    if (pool->failed)
        return ttci_no_memory();

    for (size_t lane = 0; lane < TTMI_TILE; lane++)
        jump->tables[TTMI_RECOVERY_TABLE * TTMI_TILE + lane] = chain->sis.recovery.spontaneous;
    /* The tables of the padding nodes stay zero, so those nodes are never infected. */
    for (size_t node = 0; node < chain->nodes; node++)
        fill_tables(chain, &layout, node);
    for (size_t tile = 0; tile < jump->tiles; tile++) {
        fill_tile(chain, &layout, tile);
        chain->bit_counts[tile] = (uint8_t)ttmi_count_bits(tile);
    }
    uniformise(chain, table_entries);
    return TTC_OK;
}
