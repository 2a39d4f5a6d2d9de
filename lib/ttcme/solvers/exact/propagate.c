/* Moving a whole distribution over a gap of any length.
 *
 * A gap is a remainder and a number of spans. The spans are walked one by one until the
 * distribution stands still or, where that would cost more, climbed on a ladder of squared
 * matrices.
 */
#include "base/error.h"
#include "solvers/exact/exact.h"

#include <math.h>
#include <string.h>

enum { SPAN_JUMPS = 256, SPAN_TERMS = 420, MAX_LADDER_STATES = 512 };

#define STILL 1e-13   /* a relative change that is only rounding */
#define MAX_WORK 1e10 /* multiply-adds / 64 in one gap: about a minute */

static bool negligible(const double *term, double weight, const double *sum, size_t count)
{
    for (size_t s = 0; s < count; s++)
        if (weight * term[s] > sum[s] && term[s] > TTMI_SMALLEST_MASS)
            return false;
    return true;
}

static bool unchanged(const double *before, const double *after, size_t count, double tolerance)
{
    for (size_t s = 0; s < count; s++)
        if (fabs(after[s] - before[s]) > tolerance * after[s] + TTMI_SMALLEST_MASS * 0x1p-40)
            return false;
    return true;
}

static void normalise(double *distribution, size_t count)
{
    double total = 0;
    for (size_t s = 0; s < count; s++)
        total += distribution[s];
    for (size_t s = 0; s < count; s++)
        distribution[s] *= TTMI_MASS / total;
}

/* out = in after a Poisson number of jumps with mean mu, summed until every entry has settled. */
static void sum_series(const ttmi_chain *c, ttmi_workspace *w, double mu, double tolerance,
                       const double *in, double *out)
{
    size_t tiles = c->jump.tiles;
    memcpy(w->terms[0], in, c->states * sizeof *in);
    memset(out, 0, c->states * sizeof *out);
    for (uint32_t tile = 0; tile < tiles; tile++)
        w->visits[tile] = (ttmi_visit){tile, 2 * (uint32_t)tiles - 1};
    double weight = exp(-mu);
    for (size_t k = 1;; k++) {
        c->kernel->add(out, weight, w->terms[0], tiles);
        if ((double)k > mu && weight <= tolerance &&
            negligible(w->terms[0], weight / tolerance, out, c->states))
            return;
        ttmi_exact_jump(c, w, 0, tiles);
        weight *= mu / (double)k;
    }
}

/* A rung is stored by columns, each a distribution. */
static void apply_rung(const ttmi_chain *c, const double *rung, const double *in, double *out)
{
    memset(out, 0, c->states * sizeof *out);
    for (size_t s = 0; s < c->states; s++)
        if (in[s] > 0)
            c->kernel->add(out, in[s], rung + s * c->states, c->jump.tiles);
    normalise(out, c->states);
}

static void swap_vectors(ttmi_workspace *w)
{
    double *current = w->current;
    w->current = w->next;
    w->next = current;
}

static ttc_status too_long(double jumps)
{
    return ttci_fail(
        TTC_ERROR_LIMIT,
        "a gap of %.3g times the fastest change is too long for the exact solver on "
        "this network; check the units of the times and rates, or split the series there",
        jumps);
}

ttc_status ttmi_exact_prepare(ttmi_chain *c, ttmi_workspace *w, double gap, size_t uses)
{
    size_t n = c->states;
    double spans = floor(c->rate * gap / SPAN_JUMPS), span_cost = SPAN_TERMS * (double)c->jump.bits;
    if (n > MAX_LADDER_STATES || spans < 2 ||
        (double)uses * spans * span_cost < (double)n * (span_cost + log2(spans) * (double)n))
        return TTC_OK;
    for (const double *below = NULL; ldexp(1, (int)c->rung_count) <= spans;) {
        if (c->rung_count == TTMI_MAX_RUNGS)
            return too_long(c->rate * gap);
        double *rung = ttci_take(&c->pool, n * n, sizeof *rung);
        if (!rung)
            return ttci_no_memory();
        for (size_t s = 0; s < n && below; s++)
            apply_rung(c, below, below + s * n, rung + s * n);
        for (size_t s = 0; s < n && !below; s++) {
            rung[s * n + s] = TTMI_MASS;
            sum_series(c, w, SPAN_JUMPS, 1e-17, rung + s * n, rung + s * n);
        }
        c->rungs[c->rung_count++] = rung;
        if (below && unchanged(below, rung, n * n, STILL))
            break; /* every higher rung would be the same */
        below = rung;
    }
    return TTC_OK;
}

ttc_status ttmi_exact_open(ttmi_chain *c, ttmi_workspace *w, const ttmi_system *system, double gap,
                           size_t uses)
{
    ttc_status status = ttmi_chain_init(c, system, ttmi_best_kernel());
    if (status)
        return status;
    ttmi_workspace_init(w, c, &c->pool);
    return c->pool.failed ? ttci_no_memory() : ttmi_exact_prepare(c, w, gap, uses);
}

static void climb(const ttmi_chain *c, ttmi_workspace *w, double spans)
{
    for (size_t i = 0; i < c->rung_count && spans > 0; i++) {
        if (fmod(spans, 2) == 1 || i + 1 == c->rung_count) {
            apply_rung(c, c->rungs[i], w->current, w->next);
            swap_vectors(w);
        }
        spans = floor(spans / 2);
    }
}

static ttc_status walk(const ttmi_chain *c, ttmi_workspace *w, double spans)
{
    uint64_t begun = w->work;
    for (uint64_t done = 0; (double)done < spans; done++) {
        if ((double)(w->work - begun) > MAX_WORK)
            return too_long(spans * SPAN_JUMPS);
        sum_series(c, w, SPAN_JUMPS, 1e-17, w->current, w->next);
        normalise(w->next, c->states);
        swap_vectors(w);
        /* A bound on the relative change of every entry holds for all later spans too. */
        if (unchanged(w->next, w->current, c->states, fmax(STILL, TTMI_EXACT_TOLERANCE / spans)))
            break;
    }
    return TTC_OK;
}

ttc_status ttmi_exact_propagate(const ttmi_chain *c, ttmi_workspace *w, double gap)
{
    double jumps = c->rate * gap, spans = floor(jumps / SPAN_JUMPS);
    if (jumps > spans * SPAN_JUMPS)
        sum_series(c, w, jumps - spans * SPAN_JUMPS, TTMI_EXACT_TOLERANCE / 100, w->current,
                   w->current);
    if (c->rung_count == 0)
        return walk(c, w, spans);
    climb(c, w, spans);
    return TTC_OK;
}
