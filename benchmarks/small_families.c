/* Twelve families of 5 to 25 ordered, unordered and binary variables, of the kinds on which
 * Bayesian optimisation is tested. Their constants are drawn for each instance. */
#include "small_families.h"

#include <math.h>
#include <stddef.h>
#include <stdlib.h>

enum { MAX_VARIABLES = 25 };

/* Reads an instance's random numbers in turn. A family draws the same ones at every point. */
typedef struct {
    const double *next;
} draws;

static double draw(draws *from, double low, double high)
{
    return low + (high - low) * *from->next++;
}

/* One entry of a table of `size` random numbers. */
static double look_up(draws *from, int size, int entry, double low, double high)
{
    double u = from->next[entry];
    from->next += size;
    return low + (high - low) * u;
}

static int size_of(const problem *p, int k) { return abs(p->family->sizes[k]); }
static double square(double z) { return z * z; }

/* An ordered variable, scaled to [0, 1]. */
static double unit(const problem *p, const int32_t *x, int k)
{
    return (double)x[k] / (size_of(p, k) - 1);
}

/* Each variable's signed distance, within [-1, 1], from a hidden best value. The values of an
 * unordered or binary variable lie at random places. */
static void offsets(const problem *p, const int32_t *x, draws *from, double *z)
{
    for (int k = 0; k < p->d; k++) {
        int size = size_of(p, k), best = (int)draw(from, 0, size);
        if (p->family->sizes[k] > 2)
            z[k] = unit(p, x, k) - draw(from, 0.15, 0.85);
        else
            z[k] = look_up(from, size, x[k], 0.2, 0.7) * (x[k] != best);
    }
}

/* Four Gaussian wells of differing depths and widths, in the form of Hartmann's function. */
static double wells(const problem *p, const int32_t *x)
{
    draws from = {p->u};
    double sum = 0;
    for (int well = 0; well < 4; well++) {
        double distance = 0;
        for (int k = 0; k < p->d; k++) {
            double centre = draw(&from, 0.1, 0.9);
            distance += draw(&from, 0.5, 12) * square(unit(p, x, k) - centre);
        }
        sum += draw(&from, 1, 3.2) * exp(-distance);
    }
    return sum;
}

/* Ackley's function: a funnel with ripples. */
static double mixed_ackley(const problem *p, const int32_t *x)
{
    draws from = {p->u};
    double z[MAX_VARIABLES], squares = 0, cosines = 0;
    offsets(p, x, &from, z);
    for (int k = 0; k < p->d; k++) {
        squares += square(8 * z[k]);
        cosines += cos(2 * PI * 8 * z[k]);
    }
    return 20 * exp(-0.2 * sqrt(squares / p->d)) + exp(cosines / p->d);
}

/* Rosenbrock's curved valley, on a logarithmic scale. */
static double mixed_valley(const problem *p, const int32_t *x)
{
    draws from = {p->u};
    double z[MAX_VARIABLES], sum = 0;
    offsets(p, x, &from, z);
    for (int k = 0; k + 1 < p->d; k++)
        sum += 100 * square(1 - 3 * z[k + 1] - square(1 - 3 * z[k])) + square(3 * z[k]);
    return -log1p(sum);
}

/* Rastrigin's function of coordinates that each mix in two other variables. */
static double skewed_rastrigin(const problem *p, const int32_t *x)
{
    draws from = {p->u};
    double z[MAX_VARIABLES], sum = 0;
    offsets(p, x, &from, z);
    for (int k = 0; k < p->d; k++) {
        double along = z[k];
        for (int i = 0; i < 2; i++) {
            int other = (int)draw(&from, 0, p->d);
            along += draw(&from, -0.5, 0.5) * z[other];
        }
        sum += square(8 * along) - 5 * cos(2 * PI * 4 * along);
    }
    return -sum;
}

/* Each of three unordered variables chooses a wavy bowl over the two ordered ones. */
static double chosen_surfaces(const problem *p, const int32_t *x)
{
    enum { CHOICES = 3 };
    draws from = {p->u};
    double sum = 0;
    for (int k = 0; k < CHOICES; k++) {
        int size = size_of(p, k);
        double a = unit(p, x, CHOICES) - look_up(&from, size, x[k], 0, 1);
        double b = unit(p, x, CHOICES + 1) - look_up(&from, size, x[k], 0, 1);
        double frequency = look_up(&from, size, x[k], 4, 14);
        sum += look_up(&from, size, x[k], 0, 1) - 2 * (a * a + b * b) +
               0.3 * cos(frequency * a) * cos(frequency * b);
    }
    return sum;
}

/* A model of a neural network's validation loss. The best learning rate depends on the optimiser
 * and the batch, too high a rate diverges, and the last two variables hardly matter. */
static double network_tuning(const problem *p, const int32_t *x)
{
    enum { RATE, BATCH, DEPTH, WIDTH, DROPOUT, DECAY, OPTIMISER, ACTIVATION, NORMALISE, MINOR };
    draws from = {p->u};
    double best_rate = look_up(&from, size_of(p, OPTIMISER), x[OPTIMISER], 0.2, 0.6) +
                       0.2 * unit(p, x, BATCH) + 0.1 * x[NORMALISE];
    double excess = unit(p, x, RATE) - best_rate;
    double capacity = (unit(p, x, DEPTH) + unit(p, x, WIDTH)) / 2;
    double restraint = 0.6 * unit(p, x, DROPOUT) + 0.4 * unit(p, x, DECAY);
    double loss = 0.05 + (excess > 0 ? 6 : 1.5) * square(excess) + 0.3 * exp(-4 * capacity);
    loss += 0.6 * square(restraint - draw(&from, 0.3, 0.9) * capacity);
    loss += 0.1 * square(unit(p, x, BATCH) - draw(&from, 0, 1));
    loss += look_up(&from, size_of(p, OPTIMISER), x[OPTIMISER], 0, 0.1);
    loss += look_up(&from, size_of(p, ACTIVATION), x[ACTIVATION], 0, 0.2) *
            (0.3 + unit(p, x, DEPTH) * (x[NORMALISE] ? 0.3 : 1));
    for (int k = MINOR; k < p->d; k++)
        loss += look_up(&from, size_of(p, k), x[k], 0, 0.005);
    return -fmin(loss, 1);
}

/* The yield of a reaction. Four reagents act alone and in pairs, and each shifts the best setting
 * of the three ordered conditions. */
static double reaction_yield(const problem *p, const int32_t *x)
{
    enum { REAGENTS = 4 };
    draws from = {p->u};
    double logit = -0.5;
    for (int i = 0; i < REAGENTS; i++) {
        logit += look_up(&from, size_of(p, i), x[i], -1, 1);
        for (int j = 0; j < i; j++)
            logit += look_up(&from, size_of(p, i) * size_of(p, j), x[i] * size_of(p, j) + x[j],
                             -0.4, 0.4);
    }
    for (int k = REAGENTS; k < p->d; k++) {
        double best = draw(&from, 0.3, 0.7);
        for (int i = 0; i < REAGENTS; i++)
            best += look_up(&from, size_of(p, i), x[i], -0.12, 0.12);
        logit -= 4 * square(unit(p, x, k) - best);
    }
    return 100 / (1 + exp(-logit));
}

/* The cost of a cantilever of four segments, each with a width, a height and a material. Stress or
 * deflection past its limit is penalised. */
static double stepped_beam(const problem *p, const int32_t *x)
{
    enum { SEGMENTS = 4, MATERIALS = 4 };
    draws from = {p->u};
    double load = draw(&from, 0.7, 1.3), cost = 0, deflection = 0, violation = 0;
    for (int k = 0; k < p->d; k += 3) {
        draws materials = from;
        double stiffness = look_up(&materials, MATERIALS, x[k + 2], 0.6, 1.6);
        double strength = look_up(&materials, MATERIALS, x[k + 2], 2, 5);
        double price =
            look_up(&materials, MATERIALS, x[k + 2], 0.8, 1.2) * sqrt(stiffness * strength);
        double width = 1 + 2 * unit(p, x, k), height = 1 + 3 * unit(p, x, k + 1);
        double arm = SEGMENTS - k / 3.0;
        cost += price * width * height;
        deflection += 4 * load * (3 * arm * (arm - 1) + 1) / (stiffness * width * pow(height, 3));
        violation += fmax(0, 6 * load * arm / (width * square(height)) / strength - 1);
    }
    violation += fmax(0, deflection / 8 - 1);
    return -log(cost * (1 + 2 * violation));
}

/* A quadratic form of bits, whose couplings fade with distance. */
static double binary_quadratic(const problem *p, const int32_t *x)
{
    draws from = {p->u};
    double sum = 0;
    for (int i = 0; i < p->d; i++)
        for (int j = 0; j <= i; j++)
            sum += draw(&from, -1, 1) * x[i] * x[j] / (1 + square((i - j) / 6.0));
    return sum;
}

/* A rugged landscape: a random table for each variable, and for it with a random partner. */
static double random_tables(const problem *p, const int32_t *x)
{
    draws from = {p->u};
    double sum = 0;
    for (int k = 0; k < p->d; k++) {
        int partner = (k + (int)draw(&from, 1, p->d)) % p->d, size = size_of(p, partner);
        sum += look_up(&from, size_of(p, k), x[k], 0, 0.5);
        sum += look_up(&from, size_of(p, k) * size, x[k] * size + x[partner], 0, 1);
    }
    return sum;
}

/* At which stages of a food chain to pay for cleaning. Each fixed scenario in which contamination
 * passes its limit adds to the cost. */
static double contamination(const problem *p, const int32_t *x)
{
    enum { SCENARIOS = 20 };
    draws from = {p->u};
    double cost = 0;
    for (int k = 0; k < p->d; k++)
        cost += x[k] * draw(&from, 0.4, 1);
    for (int scenario = 0; scenario < SCENARIOS; scenario++) {
        double share = draw(&from, 0, 0.07);
        for (int k = 0; k < p->d; k++) {
            double growth = 0.12 * square(draw(&from, 0, 1)), removal = draw(&from, 0.4, 1);
            share = x[k] ? share * (1 - removal) : share + growth * (1 - share);
            cost += share > 0.1 ? 2.0 / SCENARIOS : 0;
        }
    }
    return -cost;
}

/* At each station, no pesticide or one of four. With use, each becomes cheaper and weaker. */
static double pest_control(const problem *p, const int32_t *x)
{
    enum { OPTIONS = 5 };
    draws from = {p->u};
    int none = (int)draw(&from, 0, OPTIONS), uses[OPTIONS] = {0};
    double pests = draw(&from, 0.05, 0.3), cost = 0;
    const draws products = from;
    from.next += (ptrdiff_t)2 * OPTIONS;
    for (int k = 0; k < p->d; k++) {
        draws product = products;
        double effect = look_up(&product, OPTIONS, x[k], 0.5, 0.95);
        double price = effect * look_up(&product, OPTIONS, x[k], 0.4, 0.8);
        pests += draw(&from, 0.05, 0.35) * (1 - pests);
        if (x[k] != none) {
            pests *= 1 - effect / (1 + 0.08 * uses[x[k]]);
            cost += price / (1 + 0.15 * uses[x[k]]++);
        }
        cost += pests;
    }
    return -cost;
}

/* These count the variables from the list of sizes, in which a minus marks an unordered one. */
#define SIZES(...) ((const int[]){__VA_ARGS__})
#define FAMILY(name, value, ...)                                                                   \
    {                                                                                              \
        name, sizeof SIZES(__VA_ARGS__) / sizeof(int), 0, value, SIZES(__VA_ARGS__)                \
    }

const family small_families[] = {
    FAMILY("chosen-surfaces", chosen_surfaces, -3, -5, -6, 41, 33),
    FAMILY("wells", wells, 21, 16, 11, 25, 13, 17),
    FAMILY("reaction-yield", reaction_yield, -12, -4, -6, -5, 11, 7, 5),
    FAMILY("mixed-valley", mixed_valley, 17, 9, -4, 13, 21, 2, 11, -5),
    FAMILY("skewed-rastrigin", skewed_rastrigin, 31, 15, 21, 11, 25, 17, 9, 13, -4, -3),
    FAMILY("network-tuning", network_tuning, 25, 6, 8, 7, 9, 10, -4, -5, 2, -3, 2),
    FAMILY("stepped-beam", stepped_beam, 7, 13, -4, 7, 13, -4, 7, 13, -4, 7, 13, -4),
    FAMILY("random-tables", random_tables, -3, 2, -4, 2, -5, -3, 2, -4, 2, -3, -6, 2, -3, 2),
    FAMILY("mixed-ackley", mixed_ackley, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, -3, -4, -5, 21, 15, 33),
    {"pest-control", 20, -5, pest_control, NULL},
    {"binary-quadratic", 24, 2, binary_quadratic, NULL},
    {"contamination", 25, 2, contamination, NULL},
    {0},
};
