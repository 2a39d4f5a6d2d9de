/* Lumping steps, and numbering what is distinct among them. */
#include "solvers/counts/plan.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

/* A product is folded into its logarithm before it can overflow. */
#define LARGE_PRODUCT 1e280

/* Whether the counts of whole classes save that many states. Splitting the classes
 * into lumps can only lessen the saving. */
static bool may_save(const ttmi_classes *classes, size_t places, double least_saving)
{
    double saving = 1;
    for (size_t class = 0; class < classes->count; class ++)
        for (size_t node = 1; node <= classes->sizes[class] && saving < least_saving; node++)
            saving *= (double)(places * node) / (double)(node + places - 1);
    return saving >= least_saving;
}

ttc_status ttmi_plan_open(ttmi_count_plan *plan, const ttmi_system *system, double least_saving,
                          bool *useful)
{
    *plan =
        (ttmi_count_plan){.system = system, .table = ttmi_table_of(system->model->compartments)};
    *useful = ttmi_find_classes(&plan->classes, system, &plan->pool) &&
              may_save(&plan->classes, plan->table->count, least_saving);
    if (*useful) {
        ttmi_describe_classes(&plan->classes, system, &plan->pool);
        plan->slots = plan->classes.count * plan->table->count;
        plan->scratch = ttci_take(&plan->pool, plan->slots, sizeof *plan->scratch);
    }
    return plan->pool.failed ? ttci_no_memory() : TTC_OK;
}

void ttmi_plan_free(ttmi_count_plan *plan)
{
    ttci_hash_table_free(&plan->steps);
    ttci_hash_table_free(&plan->ends);
    ttci_hash_table_free(&plan->starts);
    ttci_pool_free(&plan->pool);
}

/* Writes the state in which each lump ends. False if a node moves back. */
static bool count_ends(const ttmi_count_plan *plan, const int8_t *from, const int8_t *to,
                       ttmi_lump_state *ends)
{
    const ttmi_state_table *table = plan->table;
    size_t place_of[TTMI_STATES] = {0};
    for (size_t place = 0; place < table->count; place++)
        place_of[table->states[place]] = place;
    memset(ends, 0, plan->slots * sizeof *ends);
    for (size_t node = 0; node < plan->system->network->nodes; node++) {
        size_t start = place_of[from[node]], end = place_of[to[node]];
        if (end < start && !table->cyclic)
            return false;
        size_t stage = end < start ? end + table->count - start : end - start;
        ends[plan->classes.of_node[node] * table->count + start].reached[stage]++;
    }
    for (size_t slot = 0; slot < plan->slots; slot++)
        for (size_t stage = TTMI_STATES - 1; stage > 0; stage--)
            ends[slot].reached[stage - 1] += ends[slot].reached[stage];
    return true;
}

/* Lets all the nodes of each lump reach every stage ahead of them. */
static void raise_to_sizes(const ttmi_count_plan *plan, ttmi_lump_state *most)
{
    const ttmi_state_table *table = plan->table;
    for (size_t slot = 0; slot < plan->slots; slot++) {
        size_t stages = table->cyclic ? table->count : table->count - slot % table->count;
        for (size_t stage = 1; stage < stages; stage++)
            most[slot].reached[stage] = most[slot].reached[0];
    }
}

void ttmi_counts_ahead(const ttmi_count_plan *plan, const int8_t *from, ttmi_lump_state *most)
{
    count_ends(plan, from, from, most);
    raise_to_sizes(plan, most);
}

ttc_status ttmi_plan_add(ttmi_count_plan *plan, const int8_t *from, const int8_t *to, double gap,
                         uint32_t *number)
{
    *number = TTMI_BACKWARD_STEP;
    if (!count_ends(plan, from, to, plan->scratch))
        return TTC_OK;
    size_t bytes = plan->slots * sizeof *plan->scratch;
    ttmi_lumped_step step = {.gap = gap};
    step.end = ttci_hash_table_add(&plan->ends, plan->scratch, bytes);
    if (plan->table->cyclic)
        raise_to_sizes(plan, plan->scratch);
    step.start = ttci_hash_table_add(&plan->starts, plan->scratch, bytes);
    if (step.end == TTCI_NO_KEY || step.start == TTCI_NO_KEY)
        return ttci_no_memory();
    *number = ttci_hash_table_add(&plan->steps, &step, sizeof step);
    return *number == TTCI_NO_KEY ? ttci_no_memory() : TTC_OK;
}

double ttmi_log_arrangements(const ttmi_count_plan *plan, size_t end)
{
    const ttmi_lump_state *lumps = ttmi_plan_end(plan, end);
    double product = 1, logarithm = 0;
    for (size_t slot = 0; slot < plan->slots; slot++) {
        /* Of the nodes that reach a stage, any may be those that go further. */
        for (size_t stage = 1; stage < TTMI_STATES; stage++) {
            const int32_t *reached = lumps[slot].reached;
            for (int32_t chosen = 0; chosen < reached[stage]; chosen++) {
                product *= (double)(reached[stage - 1] - chosen) / (reached[stage] - chosen);
                if (product > LARGE_PRODUCT) {
                    logarithm += log(product);
                    product = 1;
                }
            }
        }
    }
    return logarithm + log(product);
}
