/* Leaving out the states that do not matter, and scaling the others.
 *
 * A node that cannot come round to a state again, as under SIR, has missed its goal once it passes
 * it. Dropping the later states is then exact, and it lowers both the ranks and the norm.
 *
 * The start state has the scale 1, and the stages up to the goal are scaled up. But scaling a state
 * up also scales up the flow into it, so that paths too small to be kept could come to matter. That
 * bounds the ratio of each stage's scale to the one before.
 */
#include "solvers/tt/scaling.h"

#include <math.h>

/* A correction multiplies a node's odds of its goal by this power of the factor that would make
 * them even. */
#define CORRECTION_DAMPING 0.7

/* The most that scaling may let flow from one state of a node into the next over a gap, as a
 * multiple of the first state's entry: at first, and after a correction. */
#define INITIAL_MAX_FLOW 1.0
#define CORRECTED_MAX_FLOW 4.0

/* Below this scale, the early growth of a state would be lost to truncation. */
#define MIN_SCALE 1e-3

/* This keeps the square of a scale within the range of doubles. */
#define MAX_SCALE 1e150

ttmi_mode ttmi_reachable_mode(const ttmi_layout *layout, size_t k, int8_t first)
{
    ttmi_mode mode = ttmi_whole_mode(layout->table, first);
    size_t last = 0;
    while (last + 1 < mode.size && ttmi_usual_rate(layout, NULL, k, mode.states[last]) > 0)
        last++;
    mode.size = last + 1;
    return mode;
}

/* Whether the node at position k can leave every state, and so come back to each. */
static bool can_return(const ttmi_layout *layout, size_t k)
{
    for (size_t place = 0; place < layout->table->count; place++)
        if (ttmi_usual_rate(layout, NULL, k, layout->table->states[place]) == 0)
            return false;
    return true;
}

/* About the chance that the node at position k leaves a stage within the gap. */
static double leaving_chance(const ttmi_layout *layout, const ttmi_mode *modes, size_t k,
                             size_t stage, double gap)
{
    return fmin(1, ttmi_usual_rate(layout, modes, k, modes[k].states[stage]) * gap);
}

/* Scales the goal up by at most `factor`, and the stages before it by their share of that. */
static void raise_way_to_goal(const ttmi_layout *layout, ttmi_mode *modes, size_t k, ttmi_goal goal,
                              double factor, double max_flow)
{
    double *scales = modes[k].scales;
    for (size_t stage = 1; stage <= goal.stage; stage++) {
        double wanted = scales[stage] * pow(factor, (double)stage / (double)goal.stage);
        double chance = leaving_chance(layout, modes, k, stage - 1, goal.gap);
        double highest = fmin(scales[stage - 1] * max_flow / chance, MAX_SCALE);
        scales[stage] = fmin(wanted, highest);
    }
}

/* Scales down by at most `factor` the stages after the goal, which lead back to the start. */
static void lower_way_back(const ttmi_layout *layout, ttmi_mode *modes, size_t k, ttmi_goal goal,
                           double factor)
{
    double *scales = modes[k].scales;
    for (size_t stage = modes[k].size - 1; stage > goal.stage; stage--) {
        double next_scale = scales[(stage + 1) % modes[k].size];
        double chance = leaving_chance(layout, modes, k, stage, goal.gap);
        double lowest = fmax(next_scale * chance / CORRECTED_MAX_FLOW, MIN_SCALE);
        scales[stage] = fmax(scales[stage] / factor, lowest);
    }
}

void ttmi_choose_modes(const ttmi_layout *layout, const int8_t *from, const ttmi_goal *goals,
                       ttmi_mode *modes)
{
    for (size_t k = 0; k < layout->nodes; k++) {
        modes[k] = ttmi_whole_mode(layout->table, from[layout->node_at[k]]);
        if (!can_return(layout, k))
            modes[k].size = goals[k].stage + 1;
    }
    /* A node's scales depend on which of its neighbours' modes have an infectious state. */
    for (size_t k = 0; k < layout->nodes; k++)
        raise_way_to_goal(layout, modes, k, goals[k], INFINITY, INITIAL_MAX_FLOW);
}

void ttmi_correct_mode(const ttmi_layout *layout, ttmi_mode *modes, size_t k, ttmi_goal goal,
                       double share)
{
    double factor = pow(fmax((1 - share) / share, 1), CORRECTION_DAMPING);
    raise_way_to_goal(layout, modes, k, goal, factor, CORRECTED_MAX_FLOW);
    lower_way_back(layout, modes, k, goal, factor);
}
