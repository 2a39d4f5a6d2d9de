/* Finding a stationary distribution: by elimination on a small chain, and by running a large one
 * until it settles.
 *
 * The elimination is that of Grassmann, Taksar and Heyman. It never subtracts, so the smallest
 * probabilities keep their digits however slowly the chain mixes.
 */
#include "solvers/exact/stationary.h"

#include "base/error.h"
#include "solvers/exact/propagate.h"

#include <float.h>
#include <string.h>

enum { MAX_ELIMINATED_STATES = 1024 };

/* chances[from][to] for one jump. */
static void fill_chances(const ttmi_chain *chain, ttmi_workspace *space, double *chances)
{
    size_t states = chain->box.states;
    ttmi_visit_all_tiles(space, chain);
    for (size_t from = 0; from < states; from++) {
        memset(space->term, 0, chain->states * sizeof *space->term);
        space->term[from] = 1;
        ttmi_jump(space, chain);
        memcpy(chances + from * states, space->term, states * sizeof *chances);
    }
}

/* Removes the states from the last to the second, and sends what entered each to where it led.
 * The diagonal receives each state's chance of leaving for an earlier one. */
static ttc_status eliminate(const ttmi_kernel *kernel, double *chances, size_t states)
{
    for (size_t last = states - 1; last > 0; last--) {
        double *exits = chances + last * states;
        double leaving = 0;
        for (size_t to = 0; to < last; to++)
            leaving += exits[to];
        if (leaving < DBL_MIN)
            return ttci_fail(TTC_ERROR_NUMERIC, "the rates differ too much in size to find the "
                                                "stationary first state; check the effects");
        for (size_t to = 0; to < last; to++)
            exits[to] /= leaving;
        exits[last] = leaving;
        for (size_t from = 0; from < last; from++)
            if (chances[from * states + last] > 0)
                kernel->add(chances + from * states, chances[from * states + last], exits, last);
    }
    return TTC_OK;
}

/* Puts the states back in order, each with the mass that balances its flows. No mass is allowed to
 * pass TTMI_MASS. */
static void balance(const double *chances, size_t states, double *masses)
{
    masses[0] = TTMI_MASS;
    for (size_t next = 1; next < states; next++) {
        double entering = 0, leaving = chances[next * states + next];
        for (size_t from = 0; from < next; from++)
            entering += masses[from] * chances[from * states + next];
        if (entering <= TTMI_MASS * leaving) {
            masses[next] = entering / leaving;
            continue;
        }
        for (size_t from = 0; from < next; from++)
            masses[from] *= TTMI_MASS * leaving / entering;
        masses[next] = TTMI_MASS;
    }
}

static ttc_status solve_directly(const ttmi_chain *chain, ttmi_workspace *space)
{
    size_t states = chain->box.states;
    ttci_pool pool = {0};
    double *chances = ttci_take(&pool, states * states, sizeof *chances);
    if (!chances)
        return ttci_no_memory();
    fill_chances(chain, space, chances);
    ttc_status status = eliminate(chain->kernel, chances, states);
    if (status)
        goto out;
    balance(chances, states, space->distribution);
    ttmi_normalise(space->distribution, states);
out:
    ttci_pool_free(&pool);
    return status;
}

ttc_status ttmi_find_stationary(const ttmi_chain *chain, ttmi_workspace *space)
{
    ttmi_start_in_state(space, chain, 0);
    if (chain->box.states <= MAX_ELIMINATED_STATES)
        return solve_directly(chain, space);
    if (!ttmi_exact_settle(chain, space))
        return ttci_fail(TTC_ERROR_LIMIT,
                         "the epidemic settles too slowly for the exact solver to find its "
                         "stationary state; give the first state as a prevalence instead");
    return TTC_OK;
}
