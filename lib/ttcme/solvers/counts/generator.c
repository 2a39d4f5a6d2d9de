/* Both jobs walk over the lines, and over the moves out of each. A move takes one node of a lump
 * to its next stage. Its rate is that of one node, times the nodes that could make it. */
#include "solvers/counts/generator.h"

#include "base/error.h"
#include "solvers/exact/dispatch.h"

#include <math.h>
#include <string.h>

typedef struct ttmi_count_move {
    size_t class;
    int8_t state;         /* that the node leaves */
    ttmi_count_flow flow; /* out of the line, with rates in place of chances */
    bool inside;          /* whether it leads to a line of the space */
    size_t to_line;
    int lane_change;
} move;

/* One line, and the moves out of it. */
typedef struct {
    size_t first_lane, last_lane, move_count;
    double infectious[TTMI_MAX_CLASSES]; /* how many of each class are, outside the inner lump */
    double inner_infectious;             /* and how many within it, at lane 0 */
} line_view;

static int8_t state_at_stage(const ttmi_state_table *table, const ttmi_lump *lump, size_t stage)
{
    size_t place = lump->start + stage;
    return table->states[place < table->count ? place : place - table->count];
}

static size_t count_stages(const ttmi_state_table *table, const ttmi_lump *lump)
{
    return table->cyclic ? table->count : table->count - lump->start;
}

/* How the nodes at a stage of the inner lump change from one lane to the next. */
static double slope_of_stage(size_t stage)
{
    if (stage > 1)
        return 0;
    return stage == 0 ? -1 : 1;
}

/* TTMI_STATES if the lump cannot be infectious. */
static size_t infectious_stage(const ttmi_state_table *table, const ttmi_lump *lump)
{
    for (size_t stage = 0; stage < count_stages(table, lump); stage++)
        if (ttmi_is_infectious(state_at_stage(table, lump, stage)))
            return stage;
    return TTMI_STATES;
}

static const double *weights_onto(const ttmi_classes *classes, size_t target)
{
    return classes->weights + target * classes->count;
}

/* The weighted infectivity that reaches a class from all lumps but the inner one. */
static double outer_pressure(const ttmi_classes *classes, const line_view *view, size_t target)
{
    double pressure = 0;
    for (size_t source = 0; source < classes->count; source++)
        pressure += weights_onto(classes, target)[source] * classes->rates[source].infectivity *
                    view->infectious[source];
    return pressure;
}

/* The same from one infectious node of the inner lump. */
static double inner_pressure(const ttmi_count_chain *chain, size_t target)
{
    size_t source = chain->space.lumps->class;
    return weights_onto(chain->classes, target)[source] * chain->classes->rates[source].infectivity;
}

/* Finds where a move from a stage leads. From the last stage of a cycle, that is back to stage 0.
 */
static void aim_move(const ttmi_count_space *space, const ttmi_lump *lump, size_t line,
                     size_t stage, move *out)
{
    size_t digit = ttmi_digit_of_line(lump, line);
    ttmi_lump_state next = lump->states[digit];
    if (stage + 1 < space->table->count)
        next.reached[stage + 1]++;
    else
        for (size_t later = 1; later <= stage; later++)
            next.reached[later]--;
    if (lump == space->lumps) {
        out->lane_change = next.reached[1];
        next.reached[1] = 0;
    }
    size_t next_digit = ttmi_find_lump_state(lump, &next);
    out->inside = next_digit != TTMI_NO_LUMP_STATE;
    if (!out->inside)
        return;
    out->to_line = line + next_digit * lump->stride - digit * lump->stride;
    out->flow.offset =
        ((ptrdiff_t)out->to_line - (ptrdiff_t)line) * (ptrdiff_t)space->width + out->lane_change;
}

static void list_moves_of_lump(const ttmi_count_chain *chain, const ttmi_lump *lump, size_t line,
                               line_view *view)
{
    const ttmi_state_table *table = chain->space.table;
    const ttmi_lump_state *counts = &lump->states[ttmi_digit_of_line(lump, line)];
    const ttmi_node_rates *rates = &chain->classes->rates[lump->class];
    size_t stages_left = table->cyclic ? table->count : count_stages(table, lump) - 1;
    for (size_t stage = 0; stage < stages_left; stage++) {
        int8_t state = state_at_stage(table, lump, stage);
        ttmi_count_flow flow = {.nodes = ttmi_nodes_at_stage(counts, stage),
                                .alone = rates->spontaneous[state],
                                .infectious = view->inner_infectious};
        if (lump == chain->space.lumps && lump->most.reached[stage] > 0)
            flow.nodes_slope = slope_of_stage(stage);
        if (flow.nodes == 0 && flow.nodes_slope == 0)
            continue;
        if (state == TTCME_SUSCEPTIBLE) {
            flow.alone += rates->susceptibility * outer_pressure(chain->classes, view, lump->class);
            flow.per_contact = rates->susceptibility * inner_pressure(chain, lump->class);
        }
        move *next = &chain->moves[view->move_count++];
        *next = (move){.class = lump->class, .state = state, .flow = flow};
        aim_move(&chain->space, lump, line, stage, next);
    }
}

/* Also fills chain->moves. */
static void view_line(const ttmi_count_chain *chain, size_t line, line_view *view)
{
    const ttmi_count_space *space = &chain->space;
    view->first_lane = ttmi_first_lane(space, line);
    view->last_lane = ttmi_last_lane(space);
    view->move_count = 0;
    view->inner_infectious = 0;
    memset(view->infectious, 0, chain->classes->count * sizeof *view->infectious);
    for (size_t i = 0; i < space->lump_count; i++) {
        const ttmi_lump *lump = &space->lumps[i];
        size_t stage = infectious_stage(space->table, lump);
        double *count = i == 0 ? &view->inner_infectious : &view->infectious[lump->class];
        if (stage < TTMI_STATES)
            *count += ttmi_nodes_at_stage(&lump->states[ttmi_digit_of_line(lump, line)], stage);
    }
    for (size_t i = 0; i < space->lump_count; i++)
        list_moves_of_lump(chain, &space->lumps[i], line, view);
}

static double nodes_at_lane(const ttmi_count_flow *flow, size_t lane)
{
    return flow->nodes + flow->nodes_slope * (int32_t)lane;
}

static double infectious_at_lane(const ttmi_count_matrix *matrix, const ttmi_count_flow *flow,
                                 size_t lane)
{
    return flow->infectious + matrix->infectious_slope * (int32_t)lane;
}

static double rate_at_lane(const ttmi_count_matrix *matrix, const ttmi_count_flow *flow,
                           size_t lane)
{
    return nodes_at_lane(flow, lane) *
           (flow->alone + flow->per_contact * infectious_at_lane(matrix, flow, lane));
}

/* Lists a move at both its ends. At the far end, the lanes are numbered from there. */
static void add_flow(ttmi_count_matrix *matrix, size_t line, const move *added)
{
    ttmi_count_flow flow = added->flow;
    matrix->out.flows[line * matrix->most_flows + matrix->out.counts[line]++] = flow;
    flow.nodes -= flow.nodes_slope * added->lane_change;
    flow.infectious -= matrix->infectious_slope * added->lane_change;
    flow.offset = -flow.offset;
    size_t to = added->to_line;
    matrix->in.flows[to * matrix->most_flows + matrix->in.counts[to]++] = flow;
}

/* Fills one line with rates: `staying` gets those of leaving each state. */
static void fill_line(ttmi_count_chain *chain, size_t line)
{
    ttmi_count_matrix *matrix = &chain->matrix;
    double *leaving = matrix->staying + line * matrix->width;
    double *lost = matrix->lost ? matrix->lost + line * matrix->width : NULL;
    line_view view;
    view_line(chain, line, &view);
    for (size_t lane = 0; lane < matrix->width; lane++)
        leaving[lane] = lane >= view.first_lane && lane <= view.last_lane ? 0 : -1;
    for (const move *each = chain->moves; each < chain->moves + view.move_count; each++) {
        const ttmi_count_flow flow = each->flow;
        for (size_t lane = view.first_lane; lane <= view.last_lane; lane++)
            leaving[lane] += rate_at_lane(matrix, &flow, lane);
        if (each->inside)
            add_flow(matrix, line, each);
        if (lost && !each->inside)
            for (size_t lane = view.first_lane; lane <= view.last_lane; lane++)
                lost[lane] += rate_at_lane(matrix, &flow, lane);
        else if (lost && each->lane_change > 0)
            lost[view.last_lane] += rate_at_lane(matrix, &flow, view.last_lane);
    }
}

static void scale_flows(const ttmi_count_matrix *matrix, const ttmi_flow_lists *lists,
                        double factor)
{
    for (size_t i = 0; i < matrix->lines * matrix->most_flows; i++) {
        lists->flows[i].alone *= factor;
        lists->flows[i].per_contact *= factor;
    }
}

/* Turns the rates into the chances of one jump. */
static ttc_status uniformise(ttmi_count_chain *chain)
{
    ttmi_count_matrix *matrix = &chain->matrix;
    double rate = TTMI_MIN_WEIGHT; /* any will do where nothing moves */
    for (size_t entry = 0; entry < chain->entries; entry++) {
        if (!isfinite(matrix->staying[entry]))
            return ttci_fail(TTC_ERROR_NUMERIC, "the rates, times the effects and the weights of "
                                                "the links, are too large to compute with");
        rate = matrix->staying[entry] > rate ? matrix->staying[entry] : rate;
    }
    double wait = 1 / rate;
    for (size_t entry = 0; entry < chain->entries; entry++)
        if (matrix->staying[entry] >= 0)
            matrix->staying[entry] = (rate - matrix->staying[entry]) * wait;
    for (size_t entry = 0; matrix->lost && entry < chain->entries; entry++)
        matrix->lost[entry] *= wait;
    scale_flows(matrix, &matrix->in, wait);
    scale_flows(matrix, &matrix->out, wait);
    chain->rate = rate;
    return TTC_OK;
}

const ttmi_count_product *ttmi_count_product_for(const ttmi_kernel *kernel)
{
#ifdef TTMI_X86_KERNELS
    if (kernel == &ttmi_kernel_avx512)
        return &ttmi_count_product_avx512;
    if (kernel == &ttmi_kernel_avx2)
        return &ttmi_count_product_avx2;
#else
    (void)kernel;
#endif
    return &ttmi_count_product_portable;
}

static ttmi_flow_lists take_lists(const ttmi_count_space *space, ttci_pool *pool)
{
    ttmi_flow_lists lists;
    lists.flows = ttci_take(pool, space->lines * space->flows, sizeof *lists.flows);
    lists.counts = ttci_take(pool, space->lines, sizeof *lists.counts);
    return lists;
}

ttc_status ttmi_count_chain_init(ttmi_count_chain *chain, const ttmi_state_table *table,
                                 const ttmi_classes *classes, const ttmi_lump_state *most)
{
    *chain = (ttmi_count_chain){.classes = classes,
                                .product = ttmi_count_product_for(ttmi_best_kernel())};
    ttci_pool *pool = &chain->pool;
    const ttmi_count_space *space = &chain->space;
    ttmi_count_space_init(&chain->space, table, most, classes->count * table->count, pool);
    chain->entries = space->lines * space->width;
    chain->moves = ttci_take(pool, space->lump_count * table->count, sizeof *chain->moves);
    ttmi_count_matrix *matrix = &chain->matrix;
    *matrix = (ttmi_count_matrix){
        .lines = space->lines, .width = space->width, .most_flows = space->flows};
    matrix->staying = ttci_take(pool, chain->entries, sizeof *matrix->staying);
    if (!table->cyclic)
        matrix->lost = ttci_take(pool, chain->entries, sizeof *matrix->lost);
    matrix->in = take_lists(space, pool);
    matrix->out = take_lists(space, pool);
    if (pool->failed)
        return ttci_no_memory();
    matrix->infectious_slope = slope_of_stage(infectious_stage(table, space->lumps));
    for (size_t line = 0; line < space->lines; line++)
        fill_line(chain, line);
    return uniformise(chain);
}

double *ttmi_take_count_vector(ttci_pool *pool, size_t entries)
{
    double *vector = ttci_take(pool, entries + 2 * (size_t)TTMI_COUNT_BLOCK, sizeof *vector);
    return vector ? vector + TTMI_COUNT_BLOCK : NULL;
}

/* A move's rate is added to A at its far end, where the overlaps are `far`, and taken from the
 * diagonal, where they are `own`. `far` is NULL if the move leaves the space. */
static void add_move_derivatives(const ttmi_count_chain *chain, const line_view *view,
                                 const move *made, const double *own, const double *far,
                                 ttmi_node_rates *by_rates)
{
    double by_alone = 0, by_per_contact = 0;
    for (size_t lane = view->first_lane; lane <= view->last_lane; lane++) {
        double by_each = nodes_at_lane(&made->flow, lane) * ((far ? far[lane] : 0) - own[lane]);
        by_alone += by_each;
        by_per_contact += by_each * infectious_at_lane(&chain->matrix, &made->flow, lane);
    }
    by_rates[made->class].spontaneous[made->state] += by_alone;
    if (made->state != TTCME_SUSCEPTIBLE)
        return;
    const ttmi_classes *classes = chain->classes;
    for (size_t source = 0; source < classes->count; source++) {
        double by_pair = by_alone * view->infectious[source];
        if (source == chain->space.lumps->class)
            by_pair += by_per_contact;
        by_pair *= weights_onto(classes, made->class)[source];
        by_rates[made->class].susceptibility += by_pair * classes->rates[source].infectivity;
        by_rates[source].infectivity += by_pair * classes->rates[made->class].susceptibility;
    }
}

void ttmi_add_class_derivatives(const ttmi_count_chain *chain, const double *overlaps,
                                ttmi_node_rates *by_rates)
{
    const ttmi_count_matrix *matrix = &chain->matrix;
    for (size_t line = 0; line < matrix->lines; line++) {
        line_view view;
        view_line(chain, line, &view);
        const double *own = overlaps + line * (1 + matrix->most_flows) * matrix->width, *far = own;
        for (const move *each = chain->moves; each < chain->moves + view.move_count; each++) {
            if (each->inside)
                far += matrix->width;
            add_move_derivatives(chain, &view, each, own, each->inside ? far : NULL, by_rates);
        }
    }
}
