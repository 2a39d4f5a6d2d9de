/* Fitting the guide, from about one node term for each end of each pair. */
#include "inference/guide.h"
#include "base/error.h"

#include <math.h>

#define NONE SIZE_MAX
#define HOPELESS 1e4 /* stands in for a loss that is infinite */

/* What a node's term becomes when its pairs with two others, or NONE, are flipped. */
static double term_after(ttmi_scorer *c, size_t node, size_t first, size_t second)
{
    double term = 0;
    for (int undoing = 0; undoing < 2; undoing++) {
        if (first != NONE)
            ttmi_scorer_flip(c, ttmi_pair_number(node, first));
        if (second != NONE)
            ttmi_scorer_flip(c, ttmi_pair_number(node, second));
        term = undoing ? term : ttmi_approx_solver.node_value(c->session, node);
    }
    return term;
}

static double gain_of(ttmi_scorer *c, size_t node, size_t first, size_t second)
{
    return fmin(
        fmax(term_after(c, node, first, second) - term_after(c, node, NONE, NONE), -HOPELESS),
        HOPELESS);
}

static bool is_linked(const ttmi_scorer *c, size_t a, size_t b)
{
    return a != b && c->bits[ttmi_pair_number(a, b)];
}

/* Sets gains[m], for each other node m that is or is not a neighbour, to the gain of flipping both
 * it and `with`. Returns the best of them. */
static size_t scan(ttmi_scorer *c, size_t node, bool linked, size_t with, double *gains)
{
    size_t best = NONE;
    for (size_t m = 0; m < c->nodes; m++)
        if (m != node && is_linked(c, node, m) == linked) {
            gains[m] = gain_of(c, node, with, m);
            best = best == NONE || gains[m] > gains[best] ? m : best;
        }
    return best;
}

/* Outsiders are measured against one neighbour, and neighbours against the best outsider. */
static void fit_node(ttmi_guide *guide, ttmi_scorer *c, size_t node, double *gains)
{
    size_t reference = scan(c, node, true, NONE, gains);
    size_t outsider = scan(c, node, false, reference, gains);
    size_t weakest = scan(c, node, true, outsider, gains);
    double entry = weakest == NONE ? 0 : gains[weakest];
    double shift = outsider == NONE || weakest == NONE ? 0 : entry - gains[outsider];
    ttmi_parabola *p = &guide->parabolas[node];
    for (size_t m = 0; m < c->nodes; m++) {
        bool linked = is_linked(c, node, m);
        p->degree += linked;
        if (m != node)
            guide->affinities[ttmi_pair_number(node, m)] +=
                (float)(linked ? entry - gains[m] : gains[m] + shift);
    }
    double down = weakest == NONE ? 0 : gain_of(c, node, weakest, NONE);
    double up =
        outsider == NONE ? -down : gain_of(c, node, outsider, NONE) - gains[outsider] - shift;
    p->slope = (up - down) / 2;
    p->curvature = up + down;
}

ttc_status ttmi_fit_guide(ttmi_guide *guide, ttmi_study *s, size_t group)
{
    ttmi_scorer c;
    if (ttmi_scorer_open(&c, s, group, TTCME_SOLVER_APPROX)) {
        double *gains = ttci_take(&c.pool, c.nodes, sizeof *gains);
        c.status = gains ? TTC_OK : ttci_no_memory();
        for (size_t node = 0; gains && node < c.nodes && ttmi_study_continues(s); node++)
            fit_node(guide, &c, node, gains);
    }
    return ttmi_scorer_close(&c);
}
