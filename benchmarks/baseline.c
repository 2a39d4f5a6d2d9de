/* The baseline likelihood, and the peak arithmetic rate. */
#include "baseline.h"

#include "measure.h"

#include <math.h>

enum { MAX_TERMS = 400, LANES = 32, VECTORS = LANES / 8 };

typedef double vector __attribute__((vector_size(64)));

typedef struct {
    size_t to, lane;
    double sum;
} wanted;

typedef struct {
    size_t nodes;
    double *rates; /* row y: the rates into y along each node, then the shifted diagonal */
    double shift, tolerance;
    vector *term, *next;
} series;

static size_t packed(const ttmi_tally *tally, size_t number)
{
    size_t state = 0;
    for (size_t n = 0; n < tally->nodes; n++)
        state |= (size_t)ttmi_tally_state(tally, number)[n] << n;
    return state;
}

static void fill_rates(series *s, const ttmi_system *system, double gap)
{
    const ttcme_model *m = system->model;
    size_t nodes = s->nodes, neighbours[32] = {0};
    for (size_t i = 0; i < 2 * system->network->links; i++)
        neighbours[system->network->pairs[i]] |= (size_t)1 << system->network->pairs[i ^ 1];
    for (size_t y = 0; y < (size_t)1 << nodes; y++) {
        double *row = s->rates + y * (nodes + 1), leaving = 0;
        for (size_t n = 0; n < nodes; n++) {
            double infection = m->epsilon + m->beta * __builtin_popcountll(neighbours[n] & y);
            leaving += gap * (y >> n & 1 ? m->gamma : infection);
            row[n] = gap * (y >> n & 1 ? infection : m->gamma);
        }
        row[nodes] = -leaving;
        s->shift = fmax(s->shift, leaving);
    }
    for (size_t y = 0; y < (size_t)1 << nodes; y++)
        s->rates[y * (nodes + 1) + nodes] += s->shift;
}

static void multiply(series *s)
{
    size_t nodes = s->nodes;
    vector *in = s->term, *out = s->next;
    const double *row = s->rates;
    for (size_t y = 0; y < (size_t)1 << nodes; y++, row += nodes + 1) {
        vector sum[VECTORS];
        for (size_t w = 0; w < VECTORS; w++)
            sum[w] = row[nodes] * in[y * VECTORS + w];
        for (size_t n = 0; n < nodes; n++)
            for (size_t w = 0; w < VECTORS; w++)
                sum[w] += row[n] * in[(y ^ (size_t)1 << n) * VECTORS + w];
        for (size_t w = 0; w < VECTORS; w++)
            out[y * VECTORS + w] = sum[w];
    }
    s->term = out;
    s->next = in;
}

static void sum_series(series *s, wanted *first, const wanted *end)
{
    double weight = 1;
    for (int k = 0; k < MAX_TERMS; k++) {
        bool settled = k > s->shift;
        for (wanted *w = first; w < end; w++) {
            double term = weight * s->term[w->to * VECTORS + w->lane / 8][w->lane % 8];
            w->sum += term;
            settled &= w->sum > 0 && term <= s->tolerance * w->sum;
        }
        if (settled)
            return;
        multiply(s);
        weight /= k + 1;
    }
}

double baseline_steps(const ttmi_system *system, const ttmi_tally *tally, double tolerance,
                      double *logs)
{
    ttci_pool pool = {0};
    size_t states = (size_t)1 << tally->nodes, bytes = states * VECTORS * sizeof(vector);
    series s = {.nodes = tally->nodes, .tolerance = tolerance};
    s.rates = ttci_take(&pool, states * (s.nodes + 1), sizeof *s.rates);
    s.term = ttci_take(&pool, bytes, 1);
    s.next = ttci_take(&pool, bytes, 1);
    wanted *steps = ttci_take(&pool, tally->step_count, sizeof *steps);
    ttmi_steps_by_start by_start = ttmi_group_steps_by_start(tally, &pool);
    must(pool.failed ? TTC_ERROR_MEMORY : TTC_OK);
    for (size_t i = 0; i < tally->step_count; i++) {
        const ttmi_step *step = &tally->steps[by_start.order[i]];
        steps[i] = (wanted){packed(tally, step->to), step->from % LANES, 0};
    }
    memset(s.term, 1, bytes); /* page faults are not timed */
    memset(s.next, 1, bytes);

    double begun = ttci_now();
    fill_rates(&s, system, tally->gaps[0].length);
    for (size_t first = 0; first < tally->state_count; first += LANES) {
        size_t count = ttci_min(LANES, tally->state_count - first);
        memset(s.term, 0, bytes);
        for (size_t lane = 0; lane < count; lane++)
            s.term[packed(tally, first + lane) * VECTORS + lane / 8][lane % 8] = 1;
        sum_series(&s, steps + by_start.first[first], steps + by_start.first[first + count]);
    }
    for (size_t i = 0; i < tally->step_count; i++)
        logs[by_start.order[i]] = log(steps[i].sum) - s.shift;
    double seconds = ttci_now() - begun;
    ttci_pool_free(&pool);
    return seconds;
}

double peak_multiply_adds(void)
{
#ifdef __AVX512F__
    enum { WIDTH = 8 };
#else
    enum { WIDTH = 4 };
#endif
    enum { CHAINS = 12, ROUNDS = 5000000 };
    typedef double native __attribute__((vector_size(8 * WIDTH)));
    volatile double opaque = 0.5;
    native sums[CHAINS], half = (native){0} + opaque;
    for (int i = 0; i < CHAINS; i++)
        sums[i] = half * (double)i;
    double begun = ttci_now();
    for (int round = 0; round < ROUNDS; round++) {
#pragma GCC unroll 12
        for (int i = 0; i < CHAINS; i++)
            sums[i] = sums[i] * half + half;
    }
    for (int i = 0; i < CHAINS; i++)
        opaque = opaque + sums[i][0] + sums[i][WIDTH - 1];
    return (double)ROUNDS * CHAINS * WIDTH / (ttci_now() - begun);
}
