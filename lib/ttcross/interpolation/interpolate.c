/* Sweeps until the cross sees no residual, and then looks for one away from it. What is found there
 * joins the cross as a global pivot. Only a train that passes on fresh points has converged. */
#include "interpolation/interpolate.h"

#include "base/error.h"
#include "interpolation/check.h"
#include "tt/validate.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { GLOBAL_PIVOTS = 3, MAX_IDLE_ROUNDS = 6, ZEROS_THAT_CONVINCE = 1024 };

/* Relative residuals that may be rounding alone: the first is never a pivot, and the second is no
 * reason to sweep again. */
#define NOISE (16 * DBL_EPSILON)
#define ROUNDING 1e-13

typedef struct {
    ttci_evaluator *ev;
    ttci_cross *cross;
    ttci_check check;
    int32_t *points;   /* [TTCI_CLIMBS + GLOBAL_PIVOTS][dims] */
    double strictness; /* the cross's threshold, as a share of the error allowed */
    double shift;      /* of the result's train */
    bool current;      /* that train, and its error, are the cross's */
} interpolation;

/* Starts the cross at the largest weight among the user's starts and the witnesses, and gives it
 * the starts as pivots. False if every weight was 0. */
static bool start_cross(interpolation *s)
{
    ttci_evaluator *ev = s->ev;
    const ttc_options *o = ev->options;
    double *scores = ttci_take(&s->check.pool, o->start_count, sizeof *scores);
    if (!scores)
        return ttci_out_of_memory(ev);
    for (size_t i = 0; i < o->start_count; i++)
        ttci_request(ev, o->starts + i * ev->dims, &scores[i]);
    if (!ttci_flush(ev) || !ttci_check_draw(&s->check))
        return false;
    bool convinced = true;
    for (size_t zeros = s->check.count;
         convinced && zeros < ZEROS_THAT_CONVINCE &&
         ttci_check_size(&s->check, s->check.heaviest.score) == -INFINITY;
         zeros += s->check.count)
        convinced = ttci_check_draw(&s->check);
    if (!ttci_running(ev))
        return false;
    const int32_t *first = s->points;
    ttci_witness_point(&s->check, &s->check.heaviest, s->points);
    double best = ttci_check_size(&s->check, s->check.heaviest.score);
    for (size_t i = 0; i < o->start_count; i++)
        if (ttci_check_size(&s->check, scores[i]) >= best) {
            best = ttci_check_size(&s->check, scores[i]);
            first = o->starts + i * ev->dims;
        }
    if (best == -INFINITY)
        return ttci_stop(ev, convinced ? TTC_STOP_TOLERANCE : TTC_STOP_BUDGET);
    bool running = s->cross->core->start(s->cross, first);
    for (size_t i = 0; i < o->start_count && running; i++)
        if (o->starts + i * ev->dims != first)
            running = s->cross->core->add_point(s->cross, o->starts + i * ev->dims);
    return running;
}

/* Before the cross has a train, the mean of the witnesses stands in. */
static ttc_tt *constant_train(interpolation *s)
{
    const ttci_evaluator *ev = s->ev;
    double tau = ev->options->temperature, count = (double)s->check.count, mean = 0;
    s->shift = ev->result->score;
    for (const ttci_witness *w = s->check.witnesses; w < s->check.witnesses + s->check.count; w++)
        if (w->score > -INFINITY)
            mean += (tau > 0 ? exp((w->score - s->shift) / tau) : w->score) / count;
    return ttci_tt_constant(ev->dims, ev->sizes, count > 0 ? mean : tau > 0 ? 1 : s->shift);
}

/* Puts the cross's train in the result, with its error on the witnesses. */
static void judge(interpolation *s)
{
    ttc_result *r = s->ev->result;
    ttc_tt *train;
    ttc_status status = s->cross->core->export_train(s->cross, &train, &s->shift);
    train = status || train ? train : constant_train(s);
    ttci_tt_destroy(r->tt);
    r->tt = train;
    if (train)
        r->error = ttci_check_judge(&s->check, train, s->shift);
    else
        ttci_out_of_memory(s->ev);
    s->current = true;
}

static void sweep_until_settled(interpolation *s)
{
    ttci_cross *c = s->cross;
    const ttc_options *o = s->ev->options;
    s->current = false;
    do {
        double allowed = o->tolerance * ttci_check_scale(&s->check);
        c->threshold = fmax(s->strictness * allowed, NOISE);
    } while (ttci_cross_sweep(c) && c->grew && c->residual > ROUNDING && c->sweeps < o->max_sweeps);
}

/* Returns how many points it left in s->points whose residual is above the tolerance. */
static size_t search_for_residuals(interpolation *s)
{
    ttc_result *r = s->ev->result;
    double allowed = fmax(s->ev->options->tolerance, ROUNDING);
    size_t dims = s->ev->dims, found = 0;
    double residuals[TTCI_CLIMBS + 1];
    residuals[0] = ttci_check_tail(&s->check, s->points);
    ttci_check_climb(&s->check, s->points + dims, residuals + 1);
    for (size_t i = 0; i <= TTCI_CLIMBS; i++) {
        r->error = fmax(r->error, residuals[i]);
        if (residuals[i] > allowed)
            memmove(s->points + found++ * dims, s->points + i * dims, dims * sizeof *s->points);
    }
    /* Several starts may be lone peaks, whose halves a cross can join into one that is not there.
     */
    size_t starts = s->ev->options->start_count;
    for (int peaks = 0; peaks <= (starts > 1) && found == 0 && ttci_running(s->ev); peaks++) {
        double residual = peaks ? ttci_check_peaks(&s->check, 2 * starts + 8, s->points)
                                : ttci_check_known(&s->check, s->points);
        r->error = residual > r->error ? residual : r->error;
        found = residual > allowed;
    }
    return found;
}

static size_t worst_witnesses(interpolation *s)
{
    size_t count = ttci_min(GLOBAL_PIVOTS, s->check.count);
    for (size_t i = 0; i < count; i++)
        ttci_witness_point(&s->check, &s->check.witnesses[i], s->points + i * s->ev->dims);
    s->check.spent = true;
    return count;
}

/* Judges the train, and returns how many points in s->points show that it has not converged. */
static size_t find_faults(interpolation *s)
{
    ttc_result *r = s->ev->result;
    double allowed = fmax(s->ev->options->tolerance, ROUNDING);
    judge(s);
    if (!ttci_running(s->ev))
        return 0;
    if (r->error <= allowed && s->check.spent && ttci_check_draw(&s->check))
        r->error = ttci_check_judge(&s->check, r->tt, s->shift);
    return r->error > allowed ? worst_witnesses(s) : search_for_residuals(s);
}

static size_t rank_sum(const ttc_tt *tt)
{
    size_t sum = 0;
    for (size_t k = 0; tt && k < tt->dims; k++)
        sum += tt->ranks[k];
    return sum;
}

static void refine(interpolation *s)
{
    ttci_evaluator *ev = s->ev;
    ttci_cross *c = s->cross;
    double least = INFINITY;
    for (size_t idle = 0, most_ranks = 0; ttci_running(ev);) {
        size_t sweeps = c->sweeps;
        uint64_t fitted = ev->result->evaluations;
        sweep_until_settled(s);
        fitted = ev->result->evaluations - fitted;
        size_t faults = ttci_running(ev) ? find_faults(s) : 0;
        /* On a function with steps, the error stays large until the last pivot. */
        size_t ranks = rank_sum(ev->result->tt);
        bool grew = ranks > most_ranks || (c->sweeps > sweeps + 1 && fitted > 0);
        bool progress =
            ev->result->error < least / 2 || (grew && ev->result->error > 100 * ROUNDING);
        most_ranks = ttci_max(most_ranks, ranks);
        least = fmin(least, ev->result->error);
        idle = progress ? 0 : idle + 1;
        if (faults == 0)
            ttci_stop(ev, s->check.count < 2 ? TTC_STOP_BUDGET : TTC_STOP_TOLERANCE);
        if (c->sweeps == ev->options->max_sweeps)
            ttci_stop(ev, TTC_STOP_SWEEPS);
        if (c->capped && idle > 0)
            ttci_stop(ev, TTC_STOP_RANK);
        if (idle == MAX_IDLE_ROUNDS)
            ttci_stop(ev, TTC_STOP_STALLED);
        s->strictness /= progress ? 1 : 3;
        for (size_t i = 0; i < faults && ttci_running(ev); i++)
            c->core->add_point(c, s->points + i * ev->dims);
    }
}

/* Makes the tempered train's weights relative to the result's value. */
static void finish_tempered(interpolation *s)
{
    ttc_result *r = s->ev->result;
    double tau = s->ev->options->temperature, range = 500 * (double)r->tt->dims;
    double level = s->shift > -INFINITY ? (s->shift - r->score) / tau : 0;
    double factor = exp(fmin(level, range) / (double)r->tt->dims);
    for (size_t k = 0; k < r->tt->dims; k++)
        for (size_t i = 0; i < ttci_core_count(r->tt, k); i++)
            r->tt->cores[k][i] *= factor;
}

static void refuse_overflow(ttci_evaluator *ev)
{
    ttc_result *r = ev->result;
    for (size_t k = 0; r->tt && k < ev->dims && !ev->status; k++)
        if (ttci_tt_check_finite(r->tt, k)) {
            ttci_tt_destroy(r->tt);
            r->tt = NULL;
            r->error = NAN;
            ttci_abort(ev, ttci_fail(TTC_ERROR_NUMERIC,
                                     "the interpolant overflows; scale the objective down"));
        }
}

void ttci_interpolate(ttci_evaluator *ev, const ttci_core *core)
{
    interpolation s = {.ev = ev, .strictness = 0.05};
    bool ready = ttci_check_init(&s.check, ev);
    s.points = ttci_take(&s.check.pool, TTCI_CLIMBS + GLOBAL_PIVOTS, ev->dims * sizeof *s.points);
    s.cross = ttci_cross_create(ev, core, ev->options->temperature);
    if (ready && s.points && s.cross) {
        if (start_cross(&s))
            refine(&s);
        if (!s.current && ev->result->evaluations > 0 && !ev->status)
            judge(&s);
        if (ev->result->tt && ev->options->temperature > 0)
            finish_tempered(&s);
        refuse_overflow(ev);
    } else {
        ttci_out_of_memory(ev);
    }
    ttci_cross_destroy(s.cross);
    ttci_pool_free(&s.check.pool);
}
