/* The relaxed start. Each node is a two-state chain whose infection rate over an interval is
 * a = epsilon + beta * (the sum of w_mn z_m), where z is the mean of a node's states at the ends.
 *
 * The log-likelihood is the sum of log a over the infections seen, and a remainder that is nearly
 * linear in a. Each round linearises the remainder, and then maximises over one weight at a time,
 * which touches only the infections of its two nodes.
 */
#include "base/dense.h"
#include "base/error.h"
#include "inference/study.h"

#include <math.h>
#include <string.h>

enum { ROUNDS = 12, SWEEPS = 40, BLOCK = 256 };

#define SETTLED 2e-3 /* the largest change of a weight */

typedef struct {
    size_t count, filled;
    uint8_t *exposures;       /* [nodes][count]: twice z */
    double *rates, *inverses; /* [count]: a, and 1 / a */
} infections;

typedef struct {
    ttci_pool pool;
    const ttmi_group *group;
    ttcme_model model;
    bool bounded;
    infections *seen;     /* [nodes] */
    ttci_matrix weights;  /* symmetric */
    ttci_matrix slopes;   /* [m][n]: of node n's remainder, in beta w_mn */
    ttci_matrix z, terms; /* [BLOCK][nodes] */
} relaxation;

static bool is_infection(const int8_t *from, size_t nodes, size_t n)
{
    return from[n] == TTCME_SUSCEPTIBLE && from[nodes + n] == TTCME_INFECTED;
}

/* Twice z. A missing state is taken from the other end. */
static uint8_t exposure(const int8_t *from, size_t nodes, size_t m)
{
    int8_t x = from[m], y = from[nodes + m];
    return (uint8_t)(x >= 0 && y >= 0 ? x + y : x == TTCME_INFECTED || y == TTCME_INFECTED ? 2 : 0);
}

static void list_infections(relaxation *r, bool counting)
{
    size_t nodes = r->group->nodes;
    for (const ttmi_series *s = r->group->series; s < r->group->series + r->group->series_count;
         s++)
        for (const int8_t *from = s->states; from < s->states + (s->length - 1) * nodes;
             from += nodes)
            for (size_t n = 0; n < nodes; n++) {
                infections *seen = &r->seen[n];
                if (!is_infection(from, nodes, n))
                    continue;
                for (size_t m = 0; m < nodes && !counting; m++)
                    seen->exposures[m * seen->count + seen->filled] = exposure(from, nodes, m);
                *(counting ? &seen->count : &seen->filled) += 1;
            }
}

/* The derivative in a of one node's log-probability, less 1 / a for an infection. */
static double remainder_slope(double a, double gamma, double gap, int8_t from, int8_t to)
{
    double rate = a + gamma, kept = fmax(exp(-rate * gap), 1e-300);
    if (from < 0 || to < 0)
        return 0;
    if (from != to)
        return rate * gap < 1e-6 ? -gap / 2 : gap * kept / (1 - kept) - 1 / rate;
    if (from)
        return (1 - gamma * gap * kept) / (a + gamma * kept) - 1 / rate;
    return kept * (1 - a * gap) / (gamma + a * kept) - 1 / rate;
}

static void linearise(relaxation *r, const ttmi_series *s, size_t first, size_t count)
{
    size_t nodes = r->group->nodes;
    const int8_t *states = s->states + first * nodes;
    r->z.rows = r->terms.rows = count;
    for (size_t i = 0; i < count; i++)
        for (size_t m = 0; m < nodes; m++)
            *ttci_entry(r->z, i, m) = exposure(states + i * nodes, nodes, m) / 2.0;
    memset(r->terms.data, 0, count * nodes * sizeof *r->terms.data);
    ttci_multiply_add(r->terms, r->z, r->weights);
    for (size_t i = 0; i < count; i++)
        for (size_t n = 0; n < nodes; n++) {
            double *term = ttci_entry(r->terms, i, n),
                   gap = s->times[first + i + 1] - s->times[first + i];
            *term = remainder_slope(r->model.epsilon + r->model.beta * *term, r->model.gamma, gap,
                                    states[i * nodes + n], states[(i + 1) * nodes + n]);
        }
    ttci_multiply_add(r->slopes, ttci_transpose(r->z), r->terms);
}

static void move_weight(relaxation *r, const size_t ends[2], double weight)
{
    double change = r->model.beta / 2 * (weight - *ttci_entry(r->weights, ends[0], ends[1]));
    for (int end = 0; end < 2; end++) {
        infections *seen = &r->seen[ends[end]];
        const uint8_t *restrict z = seen->exposures + ends[1 - end] * seen->count;
        double *restrict rates = seen->rates, *restrict inverses = seen->inverses,
                         least = r->model.epsilon;
        for (size_t e = 0, count = seen->count; e < count; e++) {
            rates[e] += change * z[e];
            inverses[e] = 1 / (rates[e] > least ? rates[e] : least);
        }
        *ttci_entry(r->weights, ends[end], ends[1 - end]) = weight;
    }
}

/* A Newton step, damped on the way down, where the logarithms steepen. */
static double better_weight(const relaxation *r, const size_t ends[2], double log_odds)
{
    double beta = r->model.beta, slope = log_odds, curvature = 1e-300;
    for (int end = 0; end < 2; end++) {
        const infections *seen = &r->seen[ends[end]];
        const uint8_t *z = seen->exposures + ends[1 - end] * seen->count;
        double sum = 0, squares = 0;
        for (size_t e = 0; e < seen->count; e++) {
            double share = z[e] * seen->inverses[e];
            sum += share;
            squares += share * share;
        }
        slope += beta * (sum / 2 + *ttci_entry(r->slopes, ends[1 - end], ends[end]));
        curvature += beta * beta * squares / 4;
    }
    double weight = *ttci_entry(r->weights, ends[0], ends[1]), next = weight + slope / curvature;
    return next < weight / 4 && weight > 0.02 ? weight / 4 : fmax(next, 0);
}

/* A weight with no bound is no chance of a link, and a prior in its favour would drive it off. */
static double sweep(relaxation *r, const double *log_odds, double limit, bool all)
{
    double largest = 0;
    for (size_t b = 1, k = 0; b < r->group->nodes; b++)
        for (size_t a = 0; a < b; a++, k++) {
            const size_t ends[2] = {a, b};
            double old = *ttci_entry(r->weights, a, b);
            if (!isfinite(log_odds[k]) || (old == 0 && !all))
                continue;
            double weight = fmin(
                better_weight(r, ends, r->bounded ? log_odds[k] : fmin(log_odds[k], 0)), limit);
            if (weight != old)
                move_weight(r, ends, weight);
            largest = fmax(largest, fabs(weight - old));
        }
    return largest;
}

static bool set_up(relaxation *r, const double *log_odds)
{
    size_t nodes = r->group->nodes;
    r->weights = ttci_zeros(&r->pool, nodes, nodes);
    r->slopes = ttci_zeros(&r->pool, nodes, nodes);
    r->z = ttci_zeros(&r->pool, BLOCK, nodes);
    r->terms = ttci_zeros(&r->pool, BLOCK, nodes);
    r->seen = ttci_take(&r->pool, nodes, sizeof *r->seen);
    if (!r->seen)
        return false;
    list_infections(r, true);
    for (infections *seen = r->seen; seen < r->seen + nodes; seen++) {
        seen->exposures = ttci_take(&r->pool, seen->count, nodes);
        seen->rates = ttci_take(&r->pool, 2 * seen->count, sizeof *seen->rates);
        if (!seen->rates)
            return false;
        seen->inverses = seen->rates + seen->count;
        for (size_t e = 0; e < seen->count; e++)
            seen->inverses[e] = 1 / (seen->rates[e] = r->model.epsilon);
    }
    list_infections(r, false);
    for (size_t b = 1, k = 0; b < nodes; b++)
        for (size_t a = 0; a < b; a++, k++)
            move_weight(r, (size_t[]){a, b},
                        isinf(log_odds[k]) ? log_odds[k] > 0 : 2 / (double)nodes);
    return true;
}

ttc_status ttmi_relax(ttmi_study *s, size_t group, bool bounded)
{
    const ttmi_group *g = &s->likelihood.data->groups[group];
    const double *log_odds = s->log_odds + g->first_pair;
    relaxation r = {.group = g, .model = s->likelihood.model, .bounded = bounded};
    r.model.epsilon = fmax(r.model.epsilon, 1e-6 * (r.model.beta + r.model.gamma) + 1e-100);
    bool ready = set_up(&r, log_odds);
    double change = 1;
    for (int round = 0; ready && round < ROUNDS && change > SETTLED && ttmi_study_continues(s);
         round++) {
        memset(r.slopes.data, 0, g->nodes * g->nodes * sizeof *r.slopes.data);
        for (const ttmi_series *series = g->series; series < g->series + g->series_count; series++)
            for (size_t first = 0; first + 1 < series->length; first += BLOCK)
                linearise(&r, series, first, ttci_min(BLOCK, series->length - 1 - first));
        /* A weight at most doubles in a round, since the linearisation holds only nearby. */
        double limit =
            bounded ? 1 : fmax(2 * ttci_largest_modulus(r.weights.data, g->nodes * g->nodes), 0.5);
        double latest = change = sweep(&r, log_odds, limit, true);
        for (int i = 1; i < SWEEPS && latest > SETTLED / 2; i++)
            latest = sweep(&r, log_odds, limit, i % 8 == 0);
    }
    for (size_t b = 1, k = g->first_pair; ready && b < g->nodes; b++)
        for (size_t a = 0; a < b; a++)
            s->weights[k++] = *ttci_entry(r.weights, a, b);
    ttci_pool_free(&r.pool);
    return ready ? TTC_OK : ttci_no_memory();
}
