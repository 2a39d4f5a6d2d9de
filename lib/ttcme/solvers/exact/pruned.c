/* Transitions over short gaps, by a Taylor series that computes only the tiles that can matter.
 *
 * The series is centred on the rate of leaving the start, near which the paths that count stay; it
 * then needs about half the terms of uniformisation. Its length is chosen beforehand, so a tile is
 * needed only from the term that first reaches it to the last from which a target is still in
 * reach. That pruning changes no digit. Terms may have either sign, so a sum is accepted only if
 * its last terms are negligible and little has cancelled. What is not accepted is left to
 * propagate.c.
 */
#include "solvers/exact/exact.h"

#include <math.h>
#include <string.h>

enum { MAX_MEAN_JUMPS = 12, ATTEMPTS = 2, RETRY_TERMS = 4 };
enum { MAX_SPARE_TERMS = TTMI_MAX_TERMS - TTMI_EXACT_MAX_NODES };

#define LAST_TERM (300 * TTMI_EXACT_TOLERANCE) /* the terms after it are far smaller still */
#define MAX_CANCELLATION 1e4
#define HIDDEN_SHARE 1e-4 /* see spare_terms() */

typedef struct {
    const ttmi_chain *chain;
    uint32_t start;
    uint32_t sourceless; /* its susceptible nodes with no infected neighbour */
    double leaving;      /* the rate of leaving it */
    double drift; /* the root mean square change in that rate over a round trip of one node */
    /* The sum over the nodes of infection * recovery / 2: at the start, and at its largest. */
    double trips, most_trips;
} plan;

static double infection_rate(const ttmi_chain *c, size_t node, uint32_t infected)
{
    return c->model->epsilon +
           c->model->beta * (double)ttmi_bits_set(c->neighbours[node] & infected);
}

static double leaving_rate(const ttmi_chain *c, uint32_t state)
{
    return c->rate * (1 - c->jump.stay[state]);
}

static plan plan_for(const ttmi_chain *c, uint32_t start)
{
    plan p = {.chain = c, .start = start, .leaving = leaving_rate(c, start)};
    for (size_t n = 0; n < c->nodes; n++) {
        double trip = c->model->gamma * infection_rate(c, n, start) / 2;
        double change = leaving_rate(c, start ^ 1U << n) - p.leaving;
        p.sourceless |= (uint32_t) !(start & (c->neighbours[n] | 1U << n)) << n;
        p.trips += trip;
        p.drift += trip * change * change;
        p.most_trips += c->model->gamma * c->largest_infection[n] / 2;
    }
    p.drift = p.trips > 0 ? sqrt(p.drift / p.trips) : 0;
    return p;
}

/* An estimate of the terms needed past the shortest path to a target; MAX_SPARE_TERMS if too many.
 *
 * Terms shrink about as the coefficients of exp(drift u + trips u^2). But a node may also be
 * infected by a long detour through others, which no early term shows and which outweighs the
 * direct path if epsilon is tiny. So the series also runs until all longer detours, at their
 * largest rates, are a small share of the direct path. */
static size_t spare_terms(const plan *p, double t, uint32_t infections)
{
    const ttmi_chain *c = p->chain;
    double hidden = 1, trips = 1.2 * p->trips,
           drift = 2 * t * p->drift; /* factors found by trial */
    for (; infections; infections &= infections - 1) {
        size_t n = (size_t)__builtin_ctz(infections);
        hidden *= c->largest_infection[n] / infection_rate(c, n, p->start);
    }
    double before = 0, term = 1;
    size_t k = 0;
    while (k < MAX_SPARE_TERMS && !(term + before / 8 <= LAST_TERM / 3 && hidden <= HIDDEN_SHARE)) {
        double inverse = 1 / (double)++k,
               next = drift * inverse * term + 2 * trips * t * t * inverse * before;
        before = term;
        term = next;
        hidden *= k % 2 ? 1 : 2 * p->most_trips * t * t * inverse;
    }
    return k;
}

/* Lists the tiles that some term needs. */
static size_t schedule(const plan *p, ttmi_workspace *w, const ttmi_target *targets, size_t count)
{
    const uint8_t *distances = p->chain->distances;
    uint8_t *until = w->until;
    size_t tiles = p->chain->jump.tiles, listed = 0;
    memset(until, 0, tiles);
    for (const ttmi_target *target = targets; target < targets + count; target++) {
        size_t goal = target->state >> TTMI_LOW;
        int terms = (int)target->terms;
        if (terms <= until[goal])
            continue; /* another target already needs all that this one does */
        for (size_t tile = 0; tile < tiles; tile++) {
            int end = terms - distances[tile ^ goal];
            until[tile] = end > until[tile] ? (uint8_t)end : until[tile];
        }
    }
    for (uint32_t tile = 0; tile < tiles; tile++) {
        uint32_t apart = tile ^ p->start >> TTMI_LOW;
        if (until[tile] > distances[apart])
            w->routes[listed++] = (ttmi_route){tile, distances[apart], until[tile], 2 * apart};
    }
    return listed;
}

/* A tile that term k needs finds all its neighbours in term k - 1, if that term has reached them.
 */
static size_t list_visits(const ttmi_chain *c, ttmi_workspace *w, size_t listed, size_t k)
{
    uint32_t all = 2 * (uint32_t)c->jump.tiles - 1;
    uint32_t term = (uint32_t)k;
    ttmi_visit *visit = w->visits;
    /* By masks, since no branch here could be predicted. */
    for (const ttmi_route *r = w->routes, *end = r + listed; r < end; r++) {
        uint32_t first = r->first, surrounded = 0U - (term > first + 1);
        visit->tile = r->tile;
        visit->sources = r->nearer | (term > first) | (all & surrounded);
        visit += term - first < r->end - first;
    }
    return (size_t)(visit - w->visits);
}

static void collect(const double *term, size_t k, ttmi_target *targets, size_t count)
{
    for (ttmi_target *target = targets; target < targets + count; target++)
        target->entries[k] = term[target->state];
}

static void sum_series(const plan *p, ttmi_workspace *w, ttmi_target *targets, size_t count,
                       size_t terms)
{
    const ttmi_chain *c = p->chain;
    size_t listed = schedule(p, w, targets, count);
    memset(w->terms[0] + p->start - p->start % TTMI_TILE, 0, TTMI_TILE * sizeof(double));
    w->terms[0][p->start] = TTMI_MASS;
    for (ttmi_target *t = targets; t < targets + count; t++)
        t->terms = t->terms ? w->until[t->state >> TTMI_LOW] : 0; /* more terms come free */
    collect(w->terms[0], 0, targets, count);
    size_t grown = 0, shrinking = terms,
           visits = 0; /* between these terms the visits are the same */
    for (const ttmi_route *r = w->routes; r < w->routes + listed; r++) {
        grown = ttci_max(grown, r->first + 2U);
        shrinking = ttci_min(shrinking, r->end);
    }
    for (size_t k = 1; k < terms; k++) {
        if (k <= grown || k >= shrinking)
            visits = list_visits(c, w, listed, k);
        ttmi_exact_jump(c, w, -c->jump.stay[p->start], visits);
        collect(w->terms[0], k, targets, count);
    }
}

/* The target's mass, or 0 if its series cannot be trusted. */
static double accepted_mass(const ttmi_target *target, const double *weights, double decay)
{
    double mass = 0, moduli = 0, last = 0, before = 0;
    for (size_t k = target->flips; k < target->terms; k++) {
        double term = weights[k] * target->entries[k];
        before = last;
        last = fabs(term);
        mass += term;
        moduli += last;
    }
    bool settled = last + before / 8 <= LAST_TERM * mass && moduli < MAX_CANCELLATION * mass;
    return settled && decay * mass > TTMI_SMALLEST_MASS ? decay * mass : 0;
}

static void judge(const plan *p, ttmi_workspace *w, ttmi_target *targets, size_t count,
                  size_t terms)
{
    double *weights = w->weights, gap = 0, decay = 1;
    for (ttmi_target *target = targets; target < targets + count; target++) {
        if (target->terms == 0)
            continue;
        if (target->gap != w->weighed_gap) {
            w->weighed_gap = target->gap;
            w->weight_count = 1;
            weights[0] = 1;
        }
        for (size_t k = w->weight_count; k < terms; k = ++w->weight_count)
            weights[k] = weights[k - 1] * (p->chain->rate * target->gap / (double)k);
        if (target->gap != gap)
            decay = exp(-p->leaving * (gap = target->gap));
        target->mass = accepted_mass(target, weights, decay);
    }
}

/* Sets the length of the series for each open target, and returns the longest. */
static size_t choose_terms(const plan *p, ttmi_target *targets, size_t count, size_t extra)
{
    size_t longest = 0, usual = MAX_SPARE_TERMS;
    double gap = 0;
    for (ttmi_target *t = targets; t < targets + count; t++) {
        t->terms = 0;
        if (t->mass > 0 || p->chain->rate * t->gap > MAX_MEAN_JUMPS)
            continue;
        if (t->gap != gap)
            usual = spare_terms(p, gap = t->gap, 0);
        uint32_t sourceless = t->state & p->sourceless;
        size_t spare = (sourceless ? spare_terms(p, gap, sourceless) : usual) + extra;
        t->flips = ttmi_bits_set(p->start ^ t->state);
        t->terms = spare < MAX_SPARE_TERMS ? t->flips + spare + 1 : 0;
        longest = ttci_max(longest, t->terms);
    }
    return longest;
}

void ttmi_exact_short_gaps(const ttmi_chain *c, ttmi_workspace *w, uint32_t start,
                           ttmi_target *targets, size_t count)
{
    plan p = plan_for(c, start);
    for (size_t attempt = 0; attempt < ATTEMPTS; attempt++) {
        size_t terms = choose_terms(&p, targets, count, attempt * RETRY_TERMS);
        if (terms == 0)
            return;
        sum_series(&p, w, targets, count, terms);
        judge(&p, w, targets, count, terms);
    }
}
