/* Counting, listing and numbering the states of lumps. */
#include "solvers/counts/lumps.h"

#include "solvers/counts/product.h"
#include "solvers/exact/box.h"

#include <stdlib.h>

/* The most flows in one chain. Together they take about as much memory as the most states. */
#define MAX_FLOWS 0x1p23

_Static_assert(TTMI_STATES == 4, "a lump's states are listed by three nested loops");

static int32_t lesser(int32_t a, int32_t b) { return a < b ? a : b; }

/* The longest lines waste the fewest lanes. */
static size_t inner_slot(const ttmi_lump_state *most, size_t slots)
{
    size_t inner = 0;
    for (size_t slot = 1; slot < slots; slot++)
        if (most[inner].reached[0] == 0 || most[slot].reached[1] > most[inner].reached[1])
            inner = slot;
    return inner;
}

static double count_states(const ttmi_lump_state *most, bool inner)
{
    double states = 0;
    for (int32_t second = 0; second <= most->reached[2]; second++) {
        double firsts = inner ? 1 : most->reached[1] - second + 1;
        states += firsts * (lesser(second, most->reached[3]) + 1);
    }
    return states;
}

/* A lump has at most one move from each stage that it can reach, and one for each of its nodes. */
static int32_t count_flows(const ttmi_lump_state *most, bool inner)
{
    int32_t stages = 0;
    for (size_t stage = 0; stage < TTMI_STATES; stage++)
        stages += most->reached[stage] > 0;
    if (inner)
        return stages;
    return stages == 1 ? 0 : lesser(stages, most->reached[0]);
}

ttmi_count_size ttmi_measure_counts(const ttmi_lump_state *most, size_t slots)
{
    size_t inner = inner_slot(most, slots);
    int32_t blocks = (most[inner].reached[1] + 1) / TTMI_COUNT_BLOCK + 1;
    ttmi_count_size size = {.lines = 1, .width = blocks * TTMI_COUNT_BLOCK};
    for (size_t slot = 0; slot < slots; slot++) {
        size.lines *= count_states(&most[slot], slot == inner);
        size.flows += count_flows(&most[slot], slot == inner);
    }
    return size;
}

bool ttmi_counts_fit(ttmi_count_size size)
{
    return size.lines * size.width <= TTMI_EXACT_MAX_STATES && size.lines * size.flows <= MAX_FLOWS;
}

static void list_states(ttmi_lump *lump, bool inner)
{
    const int32_t *most = lump->most.reached;
    ttmi_lump_state *next = lump->states;
    for (int32_t first = inner ? most[1] : 0; first <= most[1]; first++)
        for (int32_t second = 0; second <= lesser(first, most[2]); second++)
            for (int32_t third = 0; third <= lesser(second, most[3]); third++)
                *next++ = (ttmi_lump_state){{most[0], inner ? 0 : first, second, third}};
}

static void add_lump(ttmi_count_space *space, size_t slot, const ttmi_lump_state *most,
                     ttci_pool *pool)
{
    bool inner = space->lump_count == 0;
    ttmi_lump *lump = &space->lumps[space->lump_count++];
    *lump = (ttmi_lump){.slot = slot,
                        .class = slot / space->table->count,
                        .start = slot % space->table->count,
                        .most = *most,
                        .state_count = (size_t)count_states(most, inner),
                        .stride = space->lines};
    space->lines *= lump->state_count;
    lump->states = ttci_take(pool, lump->state_count, sizeof *lump->states);
    if (lump->states)
        list_states(lump, inner);
}

void ttmi_count_space_init(ttmi_count_space *space, const ttmi_state_table *table,
                           const ttmi_lump_state *most, size_t slots, ttci_pool *pool)
{
    ttmi_count_size size = ttmi_measure_counts(most, slots);
    *space = (ttmi_count_space){
        .table = table, .lines = 1, .width = (size_t)size.width, .flows = (size_t)size.flows};
    space->lumps = ttci_take(pool, slots, sizeof *space->lumps);
    if (!space->lumps)
        return;
    size_t inner = inner_slot(most, slots);
    add_lump(space, inner, &most[inner], pool);
    for (size_t slot = 0; slot < slots; slot++)
        if (slot != inner && most[slot].reached[0] > 0)
            add_lump(space, slot, &most[slot], pool);
}

static int compare_states(const void *left, const void *right)
{
    const ttmi_lump_state *a = left, *b = right;
    for (size_t stage = 1; stage < TTMI_STATES; stage++)
        if (a->reached[stage] != b->reached[stage])
            return a->reached[stage] < b->reached[stage] ? -1 : 1;
    return 0;
}

size_t ttmi_find_lump_state(const ttmi_lump *lump, const ttmi_lump_state *state)
{
    const ttmi_lump_state *found =
        bsearch(state, lump->states, lump->state_count, sizeof *state, compare_states);
    return found ? (size_t)(found - lump->states) : TTMI_NO_LUMP_STATE;
}

size_t ttmi_count_entry(const ttmi_count_space *space, const ttmi_lump_state *state)
{
    ttmi_lump_state inner = state[space->lumps->slot];
    size_t lane = (size_t)inner.reached[1];
    inner.reached[1] = 0;
    size_t line = ttmi_find_lump_state(space->lumps, &inner);
    for (const ttmi_lump *lump = space->lumps + 1; lump < space->lumps + space->lump_count; lump++)
        line += ttmi_find_lump_state(lump, &state[lump->slot]) * lump->stride;
    return line * space->width + lane;
}
