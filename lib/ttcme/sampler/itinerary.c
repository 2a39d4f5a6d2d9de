/* Finding a node's cheapest itinerary, by Viterbi's algorithm. */
#include "sampler/itinerary.h"

#include "base/error.h"
#include "model/possible.h"
#include "solvers/impossible.h"

/* Costs are minus the logarithms of chances. That of a move does not follow the rates, which are
 * only guesses at the start. */
#define MOVE_COST 2.0

static bool can_leave(const ttmi_scene *scene, int8_t state, bool has_source)
{
    unsigned own = 1U << state;
    return ttmi_reachable_states(&scene->draw->model, own, has_source) != own;
}

/* Walks round the table from a place. No rule needs more than two turns. */
static void count_moves(const ttmi_scene *scene, unsigned rules, size_t place, int8_t *moves_to)
{
    const ttmi_state_table *table = scene->table;
    unsigned unmet = rules & (TTMI_INFECTIOUS | TTMI_INFECTIOUS_FIRST);
    for (size_t to = 0; to < table->count; to++)
        moves_to[to] = -1;
    for (size_t moves = 0; moves < 2 * table->count; moves++) {
        int8_t state = table->states[place];
        if (ttmi_is_infectious(state))
            unmet = 0;
        if (!unmet && moves_to[place] < 0)
            moves_to[place] = (int8_t)moves;
        if (!can_leave(scene, state, !(rules & TTMI_NO_SOURCE)) ||
            (state == TTCME_SUSCEPTIBLE && unmet & TTMI_INFECTIOUS_FIRST))
            return;
        place = (place + 1) % table->count;
    }
}

bool ttmi_planner_open(ttmi_planner *planner, const ttmi_scene *scene, ttci_pool *pool)
{
    planner->scene = scene;
    for (size_t place = 0; place < scene->table->count; place++) {
        for (unsigned rules = 0; rules <= TTMI_ALL_RULES; rules++)
            count_moves(scene, rules, place, planner->moves[rules][place]);
        for (int kind = 0; kind < TTMI_CELL_KINDS; kind++)
            planner->cell_costs[kind][place] = -log(scene->cell_chances[kind][place]);
    }
    planner->origins = ttci_take(pool, scene->series->length, sizeof *planner->origins);
    return planner->origins != NULL;
}

/* Carries the least cost of being in each place over the gap before a snapshot. */
static void cross_gap(const ttmi_planner *planner, size_t snapshot, unsigned rules, double *costs)
{
    size_t places = planner->scene->table->count;
    double next[TTMI_STATES];
    for (size_t to = 0; to < places; to++) {
        next[to] = INFINITY;
        for (size_t from = 0; from < places; from++) {
            int8_t moves = planner->moves[rules][from][to];
            double cost = costs[from] + MOVE_COST * moves;
            if (moves >= 0 && cost < next[to]) {
                next[to] = cost;
                planner->origins[snapshot][to] = (uint8_t)from;
            }
        }
    }
    for (size_t place = 0; place < places; place++)
        costs[place] = next[place];
}

bool ttmi_plan_itinerary(const ttmi_planner *planner, size_t node, ttmi_leg *legs, size_t *blocked)
{
    const ttmi_scene *scene = planner->scene;
    size_t places = scene->table->count, length = scene->series->length, best = 0;
    double costs[TTMI_STATES] = {0};
    for (size_t place = 0; place < places; place++)
        costs[place] = -log(ttmi_first_weight(scene, node, place));
    for (size_t i = 0; i < length; i++) {
        if (i > 0)
            cross_gap(planner, i, legs[i].flags & TTMI_ALL_RULES, costs);
        const double *cell_costs = planner->cell_costs[ttmi_cell_of(scene, i, node) - TTCME_AWAY];
        best = 0;
        for (size_t place = 0; place < places; place++) {
            costs[place] += cell_costs[place];
            best = costs[place] < costs[best] ? place : best;
        }
        if (costs[best] == INFINITY) {
            *blocked = i;
            return false;
        }
    }
    for (size_t i = length - 1; i > 0; i--) {
        size_t from = planner->origins[i][best];
        legs[i].place = (uint8_t)best;
        legs[i].moves = (uint8_t)planner->moves[legs[i].flags & TTMI_ALL_RULES][from][best];
        best = from;
    }
    legs[0].place = (uint8_t)best;
    return true;
}

ttc_status ttmi_fail_impossible(const ttmi_scene *scene, size_t node, size_t snapshot)
{
    char text[TTCI_MESSAGE_SIZE];
    const ttmi_obstacle obstacle = {.series = scene->series, .snapshot = snapshot, .node = node};
    ttmi_describe_obstacle(&scene->draw->model, scene->draw->sampling->data, scene->group,
                           scene->group->first + node, &obstacle, text, sizeof text);
    return ttci_invalid("%s", text);
}
