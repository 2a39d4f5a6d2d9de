/* Twelve families of black boxes to maximise, six further ones, and one of 5,000 variables. */
#include "large_families.h"

#include <math.h>
#include <string.h>

enum { MAX_VARIABLES = 128 };

/* A grid on [-half, half], shifted per variable so that no optimum sits at its centre. */
static void to_grid(const problem *p, const int32_t *x, double half, double *z)
{
    for (int k = 0; k < p->d; k++)
        z[k] = half * (2.0 * x[k] / (p->n - 1) - 1 + 0.4 * signed_random(p, k));
}

static double ackley(const problem *p, const int32_t *x)
{
    double z[MAX_VARIABLES], squares = 0, cosines = 0;
    to_grid(p, x, 32.768, z);
    for (int k = 0; k < p->d; k++) {
        squares += z[k] * z[k];
        cosines += cos(2 * PI * z[k]);
    }
    return 20 * exp(-0.2 * sqrt(squares / p->d)) + exp(cosines / p->d) - 20 - exp(1);
}

static double rastrigin(const problem *p, const int32_t *x)
{
    double z[MAX_VARIABLES], sum = 0;
    to_grid(p, x, 5.12, z);
    for (int k = 0; k < p->d; k++)
        sum += 10 + z[k] * z[k] - 10 * cos(2 * PI * z[k]);
    return -sum;
}

static double griewank(const problem *p, const int32_t *x)
{
    double z[MAX_VARIABLES], sum = 0, product = 1;
    to_grid(p, x, 30, z);
    for (int k = 0; k < p->d; k++) {
        sum += z[k] * z[k] / 4000;
        product *= cos(z[k] / sqrt(k + 1));
    }
    return product - 1 - sum;
}

static double rosenbrock(const problem *p, const int32_t *x)
{
    double z[MAX_VARIABLES], sum = 0;
    to_grid(p, x, 2.048, z);
    for (int k = 0; k + 1 < p->d; k++)
        sum += 100 * pow(z[k + 1] - z[k] * z[k], 2) + pow(1 - z[k], 2);
    return -log1p(sum);
}

/* Categorical variables, with a random table for each pair of neighbours. */
static double potts_chain(const problem *p, const int32_t *x)
{
    double sum = 0;
    for (int k = 0; k + 1 < p->d; k++)
        sum += signed_random(p, (k * p->n + x[k]) * p->n + x[k + 1]);
    return sum;
}

/* Kauffman's NK landscape: a random table for each window of four bits. */
static double nk_adjacent(const problem *p, const int32_t *x)
{
    double sum = 0;
    for (int k = 0; k + 3 < p->d; k++)
        sum += p->u[16 * k + 8 * x[k] + 4 * x[k + 1] + 2 * x[k + 2] + x[k + 3]];
    return sum;
}

/* Blocks of four bits whose slope leads away from the block's optimum. */
static double traps(const problem *p, const int32_t *x)
{
    double sum = 0;
    for (int block = 0; block < p->d; block += 4) {
        int right = 0;
        for (int k = block; k < block + 4; k++)
            right += x[k] == (p->u[k] < 0.5);
        sum += right == 4 ? 4 : 3 - right;
    }
    return sum;
}

/* A tensor train of rank 4 with random cores of both signs. */
static double random_train(const problem *p, const int32_t *x)
{
    enum { RANK = 4 };
    double row[RANK] = {1}, next[RANK];
    for (int k = 0; k < p->d; k++) {
        int slice = (k * p->n + x[k]) * RANK * RANK;
        for (int b = 0; b < RANK; b++) {
            next[b] = 0;
            for (int a = 0; a < RANK; a++)
                next[b] += row[a] * signed_random(p, slice + a * RANK + b);
        }
        memcpy(row, next, sizeof row);
    }
    return row[0];
}

static double max_cut(const problem *p, const int32_t *x)
{
    double cut = 0;
    for (int i = 0; i < p->d; i++)
        for (int j = 0; j < i; j++)
            cut += p->u[i * p->d + j] < 0.5 && x[i] != x[j];
    return cut;
}

/* Values close to the weights; a random choice of items fits about half the time. */
static double knapsack(const problem *p, const int32_t *x)
{
    double weight = 0, total = 0, value = 0;
    for (int k = 0; k < p->d; k++) {
        double w = 1 + floor(100 * p->u[k]);
        total += w;
        weight += w * x[k];
        value += (w + floor(40 * p->u[p->d + k])) * x[k];
    }
    return weight <= total / 2 ? value : -INFINITY;
}

/* An Ising spin glass on a 7 x 7 lattice, with fields. */
static double spin_lattice(const problem *p, const int32_t *x)
{
    enum { SIDE = 7 };
    double sum = 0;
    for (int k = 0; k < p->d; k++) {
        int spin = 2 * x[k] - 1;
        sum += 0.2 * signed_random(p, 3 * k) * spin;
        if (k % SIDE + 1 < SIDE)
            sum += signed_random(p, 3 * k + 1) * spin * (2 * x[k + 1] - 1);
        if (k + SIDE < p->d)
            sum += signed_random(p, 3 * k + 2) * spin * (2 * x[k + SIDE] - 1);
    }
    return sum;
}

/* On-off control that steers a nonlinear system towards a target state. */
static double switching_control(const problem *p, const int32_t *x)
{
    double state = 0.7 + 0.2 * p->u[0], target = 0.6 + 0.2 * p->u[1], cost = 0;
    for (int k = 0; k < p->d; k++) {
        for (int step = 0; step < 4; step++)
            state = fmin(3, state + 0.01 * (state * state * state - x[k]));
        cost += (state - target) * (state - target);
    }
    return -log(cost);
}

/* Traps whose bits are scattered over the variables. */
static double scattered_traps(const problem *p, const int32_t *x)
{
    int32_t gathered[MAX_VARIABLES] = {0};
    for (int k = 0; k < p->d; k++)
        gathered[k] = x[k * 11 % p->d];
    return 1e6 + traps(p, gathered);
}

/* Random clauses of three literals. */
static double max_sat(const problem *p, const int32_t *x)
{
    double satisfied = 0;
    for (int clause = 0; clause < 6 * p->d; clause++) {
        int any = 0;
        for (int i = 6 * clause; i < 6 * clause + 6; i += 2)
            any |= x[(int)(p->u[i] * p->d)] == (p->u[i + 1] < 0.5);
        satisfied += any;
    }
    return satisfied;
}

/* The weight of a random graph's edges whose ends differ in colour. */
static double colouring(const problem *p, const int32_t *x)
{
    double sum = 0;
    for (int i = 0; i < p->d; i++)
        for (int j = 0; j < i; j++)
            sum += p->u[i * p->d + j] < 0.3 && x[i] != x[j] ? p->u[j * p->d + i] : 0;
    return 1e-9 * sum;
}

/* A quadratic bowl whose axes are not the variables. */
static double tilted_bowl(const problem *p, const int32_t *x)
{
    double z[MAX_VARIABLES] = {0}, sum = 0;
    to_grid(p, x, 1, z);
    for (int i = 0; i < p->d; i++) {
        double along = 0;
        for (int k = 0; k < p->d; k++)
            along += signed_random(p, (i + 1) * p->d + k) * z[k];
        sum += along * along;
    }
    return -sqrt(sum);
}

/* Facilities to open, at a cost, for sixty customers who each use the nearest. */
static double facilities(const problem *p, const int32_t *x)
{
    double cost = 0;
    for (int k = 0; k < p->d; k++)
        cost += x[k] * (0.3 + 0.5 * p->u[k]);
    for (int customer = 1; customer <= 60; customer++) {
        double nearest = INFINITY;
        for (int k = 0; k < p->d; k++)
            nearest = x[k] ? fmin(nearest, p->u[customer * p->d + k]) : nearest;
        cost += nearest;
    }
    return -cost;
}

/* A binary sequence with low autocorrelation, after a fixed random mask. */
static double autocorrelation(const problem *p, const int32_t *x)
{
    double energy = 0;
    for (int lag = 1; lag < p->d; lag++) {
        int sum = 0;
        for (int k = 0; k + lag < p->d; k++)
            sum += x[k] ^ x[k + lag] ^ (p->u[k] < 0.5) ^ (p->u[k + lag] < 0.5) ? -1 : 1;
        energy += sum * sum;
    }
    return -energy;
}

/* A ring of spins with random couplings at distances 1 and 70. */
static double spin_ring(const problem *p, const int32_t *x)
{
    enum { FAR = 70 };
    double sum = 0;
    for (int k = 0; k < p->d; k++) {
        int next = k + 1 < p->d ? k + 1 : 0, far = k + FAR < p->d ? k + FAR : k + FAR - p->d;
        sum += signed_random(p, 2 * k) * (x[k] ^ x[next]) +
               signed_random(p, 2 * k + 1) * (x[k] ^ x[far]);
    }
    return sum;
}

/* Increasing functions of sums, which are no polynomials of low order. */
static double log_nk(const problem *p, const int32_t *x) { return log(nk_adjacent(p, x)); }
static double exp_potts(const problem *p, const int32_t *x) { return exp(potts_chain(p, x) / 10); }
static double root_traps(const problem *p, const int32_t *x) { return sqrt(traps(p, x)); }

const family main_families[] = {
    {"ackley", 10, 64, ackley, NULL},
    {"rastrigin", 50, 32, rastrigin, NULL},
    {"griewank", 8, 64, griewank, NULL},
    {"rosenbrock", 10, 16, rosenbrock, NULL},
    {"potts-chain", 20, 6, potts_chain, NULL},
    {"nk-adjacent", 64, 2, nk_adjacent, NULL},
    {"traps", 64, 2, traps, NULL},
    {"random-train", 12, 8, random_train, NULL},
    {"max-cut", 50, 2, max_cut, NULL},
    {"knapsack", 50, 2, knapsack, NULL},
    {"spin-lattice", 49, 2, spin_lattice, NULL},
    {"switching-control", 50, 2, switching_control, NULL},
    {0},
};

const family other_families[] = {
    {"scattered-traps", 40, 2, scattered_traps, NULL},
    {"max-sat", 60, 2, max_sat, NULL},
    {"colouring", 40, 3, colouring, NULL},
    {"tilted-bowl", 8, 100, tilted_bowl, NULL},
    {"facilities", 40, 2, facilities, NULL},
    {"autocorrelation", 32, 2, autocorrelation, NULL},
    {0},
};

const family wide_families[] = {
    {"spin-ring", MOST_VARIABLES, 2, spin_ring, NULL},
    {0},
};

const family chain_families[] = {
    {"log-nk", 64, 2, log_nk, NULL},
    {"exp-potts", 20, 6, exp_potts, NULL},
    {"root-traps", 64, 2, root_traps, NULL},
    {0},
};
