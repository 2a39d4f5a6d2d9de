/* Handing the chain on counts to the propagator, as a product on its live states and its sink. */
#include "solvers/counts/long_gaps.h"

#include "base/error.h"
#include "solvers/exact/dispatch.h"

#include <string.h>

/* The propagator counts its work in units of this many multiply-adds. */
enum { WORK_UNIT = 64, MULTIPLY_ADDS_PER_FLOW = 5 };

static size_t count_live(const ttmi_count_space *space, size_t line)
{
    return ttmi_last_lane(space) + 1 - ttmi_first_lane(space, line);
}

static void spread_over_lines(const ttmi_count_chain *chain, const double *live, double *lines)
{
    const ttmi_count_space *space = &chain->space;
    for (size_t line = 0; line < space->lines; line++) {
        size_t count = count_live(space, line);
        memcpy(lines + line * space->width + ttmi_first_lane(space, line), live,
               count * sizeof *live);
        live += count;
    }
    lines[chain->entries] = *live;
}

static void gather_from_lines(const ttmi_count_chain *chain, const double *lines, double *live)
{
    const ttmi_count_space *space = &chain->space;
    for (size_t line = 0; line < space->lines; line++) {
        size_t count = count_live(space, line);
        memcpy(live, lines + line * space->width + ttmi_first_lane(space, line),
               count * sizeof *live);
        live += count;
    }
    *live = lines[chain->entries];
}

static size_t multiply(void *context, const double *in, double *out)
{
    ttmi_count_propagator *self = context;
    const ttmi_count_chain *chain = self->chain;
    spread_over_lines(chain, in, self->masses);
    chain->product->forward(&chain->matrix, self->masses, self->product);
    gather_from_lines(chain, self->product, out);
    return chain->entries * (1 + chain->space.flows) * MULTIPLY_ADDS_PER_FLOW / WORK_UNIT + 1;
}

ttc_status ttmi_count_propagator_open(ttmi_count_propagator *self, const ttmi_count_chain *chain,
                                      double longest_gap, size_t uses)
{
    *self = (ttmi_count_propagator){.chain = chain};
    size_t states = 0;
    for (size_t line = 0; line < chain->space.lines; line++)
        states += count_live(&chain->space, line);
    self->propagator.chain = (ttmi_chain){.kernel = ttmi_best_kernel(),
                                          .box = {.states = states},
                                          .states = states + 1,
                                          .rate = chain->rate,
                                          .multiply = multiply,
                                          .context = self};
    ttci_pool *pool = &self->propagator.pool;
    ttmi_workspace_init(&self->space, &self->propagator.chain, pool);
    self->masses = ttmi_take_count_vector(pool, chain->entries);
    self->product = ttmi_take_count_vector(pool, chain->entries);
    if (pool->failed)
        return ttci_no_memory();
    return ttmi_exact_prepare(&self->propagator, &self->space, longest_gap, uses);
}

void ttmi_count_propagator_free(ttmi_count_propagator *self)
{
    ttmi_exact_propagator_free(&self->propagator);
}

ttc_status ttmi_propagate_counts(ttmi_count_propagator *self, double gap)
{
    ttmi_start_in_state(&self->space, &self->propagator.chain, 0);
    ttc_status status = ttmi_exact_propagate(&self->propagator, &self->space, gap);
    if (status)
        return status;
    spread_over_lines(self->chain, self->space.distribution, self->masses);
    return TTC_OK;
}
