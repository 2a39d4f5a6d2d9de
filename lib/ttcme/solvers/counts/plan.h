/* Steps between known states, as counts. Steps that differ only in which nodes of a class did what
 * are one lumped step, and those that need the same chain share a start. */
#ifndef TTMI_COUNTS_PLAN_H
#define TTMI_COUNTS_PLAN_H

#include "solvers/counts/lumps.h"

typedef struct {
    double gap;
    uint32_t end;   /* for ttmi_plan_end() */
    uint32_t start; /* for ttmi_plan_start() */
} ttmi_lumped_step;

typedef struct {
    ttci_pool pool;
    const ttmi_system *system;
    const ttmi_state_table *table;
    ttmi_classes classes;
    size_t slots; /* the lumps that there may be: one for each class and place */

    /* These number the lumped steps, their ends and their starts, and hold them as their keys. */
    ttci_hash_table steps, ends, starts;
    ttmi_lump_state *scratch; /* [slots] */
} ttmi_count_plan;

/* Starts a plan with no steps. Steps may be added if it sets `useful`: there are few classes, and
 * their counts may have `least_saving` times fewer states than the nodes. The plan must be freed in
 * any case. */
ttc_status ttmi_plan_open(ttmi_count_plan *plan, const ttmi_system *system, double least_saving,
                          bool *useful);
void ttmi_plan_free(ttmi_count_plan *plan);

/* The number of a step in which a node moves back, against a table that is not cyclic. */
#define TTMI_BACKWARD_STEP UINT32_MAX

/* Adds a step if its lumped step is new, and gives the number of that. */
ttc_status ttmi_plan_add(ttmi_count_plan *plan, const int8_t *from, const int8_t *to, double gap,
                         uint32_t *number);

/* Writes the largest counts that each lump can reach from a state, [slots]. */
void ttmi_counts_ahead(const ttmi_count_plan *plan, const int8_t *from, ttmi_lump_state *most);

static inline const ttmi_lumped_step *ttmi_plan_step(const ttmi_count_plan *plan, size_t number)
{
    return (const ttmi_lumped_step *)(const void *)plan->steps.bytes + number;
}

/* The state of each lump at the end of a step, [slots]. */
static inline const ttmi_lump_state *ttmi_plan_end(const ttmi_count_plan *plan, size_t number)
{
    return (const ttmi_lump_state *)(const void *)plan->ends.bytes + number * plan->slots;
}

/* The largest counts that the chain of a start must hold, [slots]. Under a cyclic table that is all
 * of them. Under the others counts only rise, so it is those of the step's end. */
static inline const ttmi_lump_state *ttmi_plan_start(const ttmi_count_plan *plan, size_t number)
{
    return (const ttmi_lump_state *)(const void *)plan->starts.bytes + number * plan->slots;
}

/* The logarithm of the number of states of the nodes that an end stands for. */
double ttmi_log_arrangements(const ttmi_count_plan *plan, size_t end);

#endif
