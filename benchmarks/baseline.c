/* The baseline likelihood, and the peak arithmetic rate. */
#include "baseline.h"

#include "measure.h"

#include <math.h>

enum {
    MAX_TERMS = 400,
    MAX_NODES = 32,
    WIDTH = 8,  /* the doubles in a vector */
    LANES = 32, /* the start states that are solved together */
    VECTORS = LANES / WIDTH
};

typedef double vector __attribute__((vector_size(WIDTH * sizeof(double))));

/* A step whose probability is being summed: its end state, and the lane of its start state. */
typedef struct {
    size_t to, lane;
    double sum;
} target;

/* The Taylor series of exp(gap * A + shift I), for the generator A. */
typedef struct {
    size_t nodes;
    double *rates; /* [states][nodes + 1]: into a state by each node's flip, then the diagonal */
    double shift;  /* the least that leaves no entry negative */
    double tolerance;
    vector *term, *next; /* [states][VECTORS] */
} taylor_series;

static size_t packed_state(const ttmi_tally *tally, size_t number)
{
    size_t state = 0;
    for (size_t n = 0; n < tally->nodes; n++)
        state |= (size_t)ttmi_tally_state(tally, number)[n] << n;
    return state;
}

static void fill_rates(taylor_series *series, const ttmi_system *system, double gap)
{
    ttmi_sis sis = ttmi_compile_sis(system->model);
    double recovery = sis.recovery.spontaneous;
    size_t nodes = series->nodes, states = (size_t)1 << nodes, neighbours[MAX_NODES] = {0};
    for (size_t i = 0; i < 2 * system->network->links; i++)
        neighbours[system->network->pairs[i]] |= (size_t)1 << system->network->pairs[i ^ 1];
    for (size_t state = 0; state < states; state++) {
        double *row = series->rates + state * (nodes + 1), leaving = 0;
        for (size_t n = 0; n < nodes; n++) {
            bool infected = state >> n & 1;
            double infection =
                ttmi_transition_rate(sis.infection, __builtin_popcountll(neighbours[n] & state));
            leaving += gap * (infected ? recovery : infection);
            row[n] = gap * (infected ? infection : recovery);
        }
        row[nodes] = -leaving;
        series->shift = fmax(series->shift, leaving);
    }
    for (size_t state = 0; state < states; state++)
        series->rates[state * (nodes + 1) + nodes] += series->shift;
}

static void multiply(taylor_series *series)
{
    size_t nodes = series->nodes;
    vector *in = series->term, *out = series->next;
    const double *row = series->rates;
    for (size_t state = 0; state < (size_t)1 << nodes; state++, row += nodes + 1) {
        vector sum[VECTORS];
        for (size_t v = 0; v < VECTORS; v++)
            sum[v] = row[nodes] * in[state * VECTORS + v];
        for (size_t n = 0; n < nodes; n++)
            for (size_t v = 0; v < VECTORS; v++)
                sum[v] += row[n] * in[(state ^ (size_t)1 << n) * VECTORS + v];
        for (size_t v = 0; v < VECTORS; v++)
            out[state * VECTORS + v] = sum[v];
    }
    series->term = out;
    series->next = in;
}

/* Adds terms until the sums of all the targets have converged. */
static void sum_series(taylor_series *series, target *first, const target *end)
{
    double weight = 1; /* 1 / k! */
    for (int k = 0; k < MAX_TERMS; k++) {
        bool converged = k > series->shift;
        for (target *t = first; t < end; t++) {
            double term = weight * series->term[t->to * VECTORS + t->lane / WIDTH][t->lane % WIDTH];
            t->sum += term;
            converged &= t->sum > 0 && term <= series->tolerance * t->sum;
        }
        if (converged)
            return;
        multiply(series);
        weight /= k + 1;
    }
}

double baseline_steps(const ttmi_system *system, const ttmi_tally *tally, double tolerance,
                      double *logs)
{
    ttci_pool pool = {0};
    size_t states = (size_t)1 << tally->nodes, bytes = states * VECTORS * sizeof(vector);
    taylor_series series = {.nodes = tally->nodes, .tolerance = tolerance};
    series.rates = ttci_take(&pool, states * (series.nodes + 1), sizeof *series.rates);
    series.term = ttci_take(&pool, bytes, 1);
    series.next = ttci_take(&pool, bytes, 1);
    target *targets = ttci_take(&pool, tally->step_count, sizeof *targets);
    ttmi_steps_by_start by_start = ttmi_group_steps_by_start(tally, &pool);
    must(pool.failed ? TTC_ERROR_MEMORY : TTC_OK);
    for (size_t i = 0; i < tally->step_count; i++) {
        const ttmi_step *step = &tally->steps[by_start.order[i]];
        targets[i] = (target){.to = packed_state(tally, step->to), .lane = step->from % LANES};
    }
    /* Touching the pages now keeps their faults out of the time. */
    memset(series.term, 1, bytes);
    memset(series.next, 1, bytes);

    double begun = ttci_now();
    fill_rates(&series, system, tally->gaps[0].length);
    for (size_t first = 0; first < tally->state_count; first += LANES) {
        size_t count = ttci_min(LANES, tally->state_count - first);
        memset(series.term, 0, bytes);
        for (size_t lane = 0; lane < count; lane++) {
            size_t start = packed_state(tally, first + lane);
            series.term[start * VECTORS + lane / WIDTH][lane % WIDTH] = 1;
        }
        sum_series(&series, targets + by_start.first[first],
                   targets + by_start.first[first + count]);
    }
    for (size_t i = 0; i < tally->step_count; i++)
        logs[by_start.order[i]] = log(targets[i].sum) - series.shift;
    double seconds = ttci_now() - begun;
    ttci_pool_free(&pool);
    return seconds;
}

double peak_multiply_adds(void)
{
#ifdef __AVX512F__
    enum { NATIVE_WIDTH = 8 };
#else
    enum { NATIVE_WIDTH = 4 };
#endif
    /* There are enough independent sums to hide the latency of a multiply-add. */
    enum { CHAINS = 12, ROUNDS = 5000000 };
    typedef double native __attribute__((vector_size(NATIVE_WIDTH * sizeof(double))));
    volatile double opaque = 0.5; /* keeps the compiler from folding the loop */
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
        opaque = opaque + sums[i][0] + sums[i][NATIVE_WIDTH - 1];
    return (double)ROUNDS * CHAINS * NATIVE_WIDTH / (ttci_now() - begun);
}
