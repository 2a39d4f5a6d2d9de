/* A plain, untuned Gibbs sampler of epsilon-SIS paths, links and rates, against which the library's
 * is measured. It takes one series of one group, and uses the library only to read it.
 *
 *   yardstick SNAPSHOTS SWEEPS [estimate]       (with "estimate", the sensitivity is sampled too)
 *
 * The first quarter of the sweeps is warm-up. It prints JSON: the draws of each unknown, and the
 * probability of each pair. Each rate has a Gamma(1/2, 0) prior, and each chance a uniform one. */
#include "measure.h"

#include "base/variates.h"

#include <ttcross/ttcme.h>

enum { BETA, GAMMA, EPSILON, DENSITY, SENSITIVITY, UNKNOWNS };
enum { MAX_POINTS = 1 << 20, REWIRINGS_PER_NODE = 10, NOBODY = -1 };

typedef struct {
    int first; /* 1 if it is infected at the first snapshot */
    int flips;
    double *times; /* [flips] */
    int *sources;  /* [flips]: at an infection, the number of neighbours then infected */
    int degree, *neighbours;
} node;

/* A neighbour's infection or recovery. */
typedef struct {
    double time; /* first, for by_value() */
    int node, infected;
} change;

/* A time at which the node being redrawn may flip. */
typedef struct {
    double time;
    double filtered[2]; /* the chance of each state just before, given all that is earlier */
    double leave[2];    /* the chance of leaving each state here */
} grid_point;

typedef struct {
    int count, snapshots;
    const double *times;
    const int8_t *cells; /* [snapshots][count] */
    double start, end;
    bool estimates_sensitivity;
    ttci_random random;
    node *nodes;
    bool *linked; /* [count][count] */
    double values[UNKNOWNS];
    change *changes; /* these three are scratch space, of MAX_POINTS each */
    grid_point *grid;
    double *new_times;
} chain;

static double uniform(chain *c) { return ttci_open_uniform(&c->random); }

static double pressure(const chain *c, int sources)
{
    return c->values[EPSILON] + c->values[BETA] * sources;
}

static int state_before(const node *n, int flip) { return (n->first + flip) & 1; }

static int state_at(const node *n, double time)
{
    int low = 0, high = n->flips;
    while (low < high) {
        int middle = (low + high) / 2;
        if (n->times[middle] <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return state_before(n, low);
}

static int sources_at(const chain *c, const node *n, double time, int except)
{
    int sum = 0;
    for (int i = 0; i < n->degree; i++)
        sum += n->neighbours[i] != except && state_at(&c->nodes[n->neighbours[i]], time);
    return sum;
}

static void need_room(int points)
{
    if (points >= MAX_POINTS) {
        fputs("the record is too long for the yardstick\n", stderr);
        exit(1);
    }
}

/* Paths */

static void set_path(node *n, int first, const double *times, int flips)
{
    free(n->times);
    free(n->sources);
    n->first = first;
    n->flips = flips;
    n->times = allocate((size_t)flips, sizeof *n->times);
    n->sources = allocate((size_t)flips, sizeof *n->sources);
    memcpy(n->times, times, (size_t)flips * sizeof *times);
}

/* Lists the changes of a node's neighbours in order of time, and ends them by one at infinity. */
static void list_changes(chain *c, const node *n)
{
    int total = 0;
    for (int i = 0; i < n->degree; i++) {
        const node *other = &c->nodes[n->neighbours[i]];
        need_room(total + other->flips);
        for (int k = 0; k < other->flips; k++)
            c->changes[total++] =
                (change){other->times[k], n->neighbours[i], !state_before(other, k)};
    }
    qsort(c->changes, (size_t)total, sizeof *c->changes, by_value);
    c->changes[total].time = INFINITY;
}

static void weigh_by_cell(const chain *c, int8_t cell, double weights[2])
{
    if (cell == TTCME_MISSING)
        return;
    bool positive = cell == TTCME_INFECTED;
    weights[0] *= !positive;
    weights[1] *= positive ? c->values[SENSITIVITY] : 1 - c->values[SENSITIVITY];
}

static grid_point pass_point(double time, double infection, double recovery, double weights[2])
{
    double healthy = weights[0] / (weights[0] + weights[1]);
    double infected = weights[1] / (weights[0] + weights[1]);
    weights[0] = healthy * (1 - infection) + infected * recovery;
    weights[1] = healthy * infection + infected * (1 - recovery);
    return (grid_point){time, {healthy, infected}, {infection, recovery}};
}

/* Makes the grid from the node's flips and virtual ones, and filters its state along it. Returns
 * the number of points, and leaves the last state's weights. */
static int filter_forward(chain *c, int self, double weights[2])
{
    const node *n = &c->nodes[self];
    const change *coming = c->changes;
    int sources = sources_at(c, n, c->start, NOBODY), points = 0, own = 0;
    double time = c->start, wait = ttci_exponential(&c->random), recovery = c->values[GAMMA];
    for (int snapshot = 0; snapshot < c->snapshots;) {
        double infection = pressure(c, sources), bound = 2 * (infection + recovery);
        double virtual_rate = bound - (state_before(n, own) ? recovery : infection);
        double flip = own < n->flips ? n->times[own] : INFINITY;
        double next =
            fmin(fmin(time + wait / virtual_rate, flip), fmin(coming->time, c->times[snapshot]));
        weights[1] *= exp(-c->values[BETA] * (n->degree - sources) * (next - time));
        wait -= virtual_rate * (next - time);
        time = next;
        if (time == c->times[snapshot]) {
            weigh_by_cell(c, c->cells[snapshot++ * c->count + self], weights);
        } else if (time == coming->time) {
            if (coming->infected) {
                int others = sources_at(c, &c->nodes[coming->node], time, self);
                weights[1] *= pressure(c, others + 1) / pressure(c, others);
            }
            sources += coming->infected ? 1 : -1;
            coming++;
        } else {
            own += time == flip;
            wait = ttci_exponential(&c->random);
            need_room(points);
            c->grid[points++] = pass_point(time, infection / bound, recovery / bound, weights);
        }
    }
    return points;
}

/* Redraws one node's path given all the others, by Rao and Teh's uniformisation. */
static void draw_path(chain *c, int self)
{
    double weights[2] = {1, 1};
    list_changes(c, &c->nodes[self]);
    int points = filter_forward(c, self, weights);
    int state = uniform(c) * (weights[0] + weights[1]) < weights[1], flips = 0;
    for (int k = points - 1; k >= 0; k--) {
        const grid_point *point = &c->grid[k];
        double stay = point->filtered[state] * (1 - point->leave[state]);
        double move = point->filtered[!state] * point->leave[!state];
        if (uniform(c) * (stay + move) < move) {
            c->new_times[MAX_POINTS - ++flips] = point->time;
            state = !state;
        }
    }
    set_path(&c->nodes[self], state, c->new_times + MAX_POINTS - flips, flips);
}

static void draw_paths(chain *c)
{
    for (int a = 0; a < c->count; a++)
        draw_path(c, a);
    for (node *n = c->nodes; n < c->nodes + c->count; n++)
        for (int k = 0; k < n->flips; k++)
            n->sources[k] = state_before(n, k) ? 0 : sources_at(c, n, n->times[k], NOBODY);
}

/* Links */

typedef enum { SCORE, RECOUNT_SOURCES, MEASURE_EXPOSURE } walk_purpose;

typedef struct {
    double log_ratio; /* of the rates of the pair's infections, after and before the link flips */
    double exposure;  /* the time for which just one of the two is infected */
} pair_walk;

/* Goes through two paths in order of time. `sign` is 1 to link the nodes, and -1 to part them. */
static pair_walk walk_pair(chain *c, int a, int b, int sign, walk_purpose purpose)
{
    node *n[2] = {&c->nodes[a], &c->nodes[b]};
    int at[2] = {0, 0}, states[2] = {n[0]->first, n[1]->first};
    double time = c->start, ratio = 1;
    pair_walk walk = {0, 0};
    while (at[0] < n[0]->flips || at[1] < n[1]->flips) {
        int i = at[0] == n[0]->flips ||
                (at[1] < n[1]->flips && n[1]->times[at[1]] < n[0]->times[at[0]]);
        walk.exposure += (states[0] != states[1]) * (n[i]->times[at[i]] - time);
        time = n[i]->times[at[i]];
        int *sources = &n[i]->sources[at[i]++];
        bool could_pass = !states[i] && states[!i];
        if (could_pass && purpose == RECOUNT_SOURCES)
            *sources += sign;
        else if (could_pass && purpose == SCORE)
            ratio *= pressure(c, *sources + sign) / pressure(c, *sources);
        if (ratio > 1e100 || ratio < 1e-100) {
            walk.log_ratio += log(ratio);
            ratio = 1;
        }
        states[i] = !states[i];
    }
    walk.exposure += (states[0] != states[1]) * (c->end - time);
    walk.log_ratio += log(ratio);
    return walk;
}

static int flip_sign(const chain *c, int a, int b) { return c->linked[a * c->count + b] ? -1 : 1; }

/* The change in log-likelihood if a pair's link were flipped. */
static double flip_gain(chain *c, int a, int b)
{
    int sign = flip_sign(c, a, b);
    pair_walk walk = walk_pair(c, a, b, sign, SCORE);
    return walk.log_ratio - sign * c->values[BETA] * walk.exposure;
}

static void flip_neighbour(chain *c, int self, int other)
{
    node *n = &c->nodes[self];
    bool *linked = &c->linked[self * c->count + other];
    *linked = !*linked;
    if (*linked) {
        n->neighbours[n->degree++] = other;
        return;
    }
    int i = 0;
    while (n->neighbours[i] != other)
        i++;
    n->neighbours[i] = n->neighbours[--n->degree];
}

static void flip_link(chain *c, int a, int b)
{
    walk_pair(c, a, b, flip_sign(c, a, b), RECOUNT_SOURCES);
    flip_neighbour(c, a, b);
    flip_neighbour(c, b, a);
}

/* Draws every pair given the rest, and adds its chance to `sums` unless that is NULL. */
static void draw_links(chain *c, double *sums)
{
    double log_odds = log(c->values[DENSITY] / (1 - c->values[DENSITY]));
    for (int a = 0; a < c->count; a++) {
        for (int b = 0; b < a; b++) {
            double chance = 1 / (1 + exp(-log_odds - flip_sign(c, a, b) * flip_gain(c, a, b)));
            if (sums)
                sums[a * c->count + b] += chance;
            if ((uniform(c) < chance) != c->linked[a * c->count + b])
                flip_link(c, a, b);
        }
    }
}

/* Proposes to move one end of a link to another node. */
static void rewire(chain *c)
{
    int a = (int)ttci_below(&c->random, (size_t)c->count);
    int to = (int)ttci_below(&c->random, (size_t)c->count);
    const node *n = &c->nodes[a];
    if (n->degree == 0 || to == a || c->linked[a * c->count + to])
        return;
    int from = n->neighbours[ttci_below(&c->random, (size_t)n->degree)];
    double gain = flip_gain(c, a, from);
    flip_link(c, a, from);
    flip_link(c, a, ttci_accepts(&c->random, gain + flip_gain(c, a, to)) ? to : from);
}

/* Rates and chances */

typedef struct {
    double infected_time, exposure, links;
    double recoveries, over_links, from_outside;
    double tests[2]; /* of infected nodes: negative and positive */
} totals;

static void add_node(chain *c, int self, totals *sum)
{
    const node *n = &c->nodes[self];
    for (int k = 0; k <= n->flips; k++) {
        double from = k > 0 ? n->times[k - 1] : c->start, to = k < n->flips ? n->times[k] : c->end;
        sum->infected_time += state_before(n, k) * (to - from);
    }
    for (int k = 0; k < n->flips; k++) {
        if (state_before(n, k))
            sum->recoveries++;
        else if (uniform(c) * pressure(c, n->sources[k]) < c->values[EPSILON])
            sum->from_outside++;
        else
            sum->over_links++;
    }
    for (int i = 0; i < n->degree; i++) {
        if (n->neighbours[i] < self) {
            sum->links++;
            sum->exposure += walk_pair(c, self, n->neighbours[i], 1, MEASURE_EXPOSURE).exposure;
        }
    }
    for (int s = 0; s < c->snapshots && c->estimates_sensitivity; s++) {
        int8_t cell = c->cells[s * c->count + self];
        if (cell != TTCME_MISSING && state_at(n, c->times[s]))
            sum->tests[cell == TTCME_INFECTED]++;
    }
}

static void draw_unknowns(chain *c)
{
    totals sum = {0};
    for (int a = 0; a < c->count; a++)
        add_node(c, a, &sum);
    double healthy_time = c->count * (c->end - c->start) - sum.infected_time;
    double pairs = c->count * (c->count - 1.0) / 2;
    if (sum.exposure > 0)
        c->values[BETA] = ttci_gamma(&c->random, sum.over_links + 0.5) / sum.exposure;
    c->values[GAMMA] = ttci_gamma(&c->random, sum.recoveries + 0.5) / sum.infected_time;
    c->values[EPSILON] = ttci_gamma(&c->random, sum.from_outside + 0.5) / healthy_time;
    c->values[DENSITY] = ttci_beta(&c->random, sum.links + 1, pairs - sum.links + 1);
    if (c->estimates_sensitivity)
        c->values[SENSITIVITY] = ttci_beta(&c->random, sum.tests[1] + 1, sum.tests[0] + 1);
}

/* The run */

/* There are no links at first, and each path takes the snapshots at face value. */
static void start(chain *c)
{
    double all_flips = 0;
    need_room(c->snapshots);
    for (int a = 0; a < c->count; a++) {
        int first = c->cells[a] == TTCME_INFECTED, flips = 0;
        for (int s = 1; s < c->snapshots; s++)
            if (c->cells[s * c->count + a] == !((first + flips) & 1))
                c->new_times[flips++] = c->times[s] - uniform(c) * (c->times[s] - c->times[s - 1]);
        set_path(&c->nodes[a], first, c->new_times, flips);
        c->nodes[a].neighbours = allocate((size_t)c->count, sizeof(int));
        all_flips += flips;
    }
    double flip_rate = all_flips / c->count / (c->end - c->start);
    c->values[BETA] = flip_rate / 2;
    c->values[GAMMA] = 2 * flip_rate;
    c->values[EPSILON] = flip_rate / 5;
    c->values[DENSITY] = 1.0 / c->count;
    c->values[SENSITIVITY] = c->estimates_sensitivity ? 0.9 : 1;
}

/* `draws` is [kept][UNKNOWNS]. */
static void print(const ttcme_data *data, const double *draws, const double *sums, int kept)
{
    static const char *const names[] = {"beta", "gamma", "epsilon", "density", "sensitivity"};
    printf("{\"draws\": {");
    for (int i = 0; i < UNKNOWNS; i++) {
        printf("%s\"%s\": [", i ? ", " : "", names[i]);
        for (int k = 0; k < kept; k++)
            printf("%s%.6g", k ? ", " : "", draws[k * UNKNOWNS + i]);
        printf("]");
    }
    printf("},\n\"link_probabilities\": [");
    size_t count = ttcme_data_node_count(data);
    for (size_t a = 1; a < count; a++)
        for (size_t b = 0; b < a; b++)
            printf("%s{\"source\": \"%s\", \"target\": \"%s\", \"probability\": %.5f}",
                   a > 1 ? ",\n" : "", ttcme_data_node_name(data, b), ttcme_data_node_name(data, a),
                   sums[a * count + b] / kept);
    printf("]}\n");
}

int main(int argc, char **argv)
{
    int sweeps = argc == 3 || argc == 4 ? (int)strtol(argv[2], NULL, 10) : 0;
    if (sweeps < 1) {
        fputs("usage: yardstick SNAPSHOTS SWEEPS [estimate]\n", stderr);
        return 2;
    }
    ttcme_data *data;
    must(ttcme_data_read(argv[1], NULL, &data));
    size_t count = ttcme_data_node_count(data);
    static chain c;
    c = (chain){.count = (int)count,
                .snapshots = (int)ttcme_data_series_length(data, 0, 0),
                .times = ttcme_data_series_times(data, 0, 0),
                .cells = ttcme_data_series_states(data, 0, 0),
                .estimates_sensitivity = argc == 4,
                .random = ttci_seeded(0),
                .nodes = allocate(count, sizeof(node)),
                .linked = allocate(count * count, sizeof(bool)),
                .changes = allocate(MAX_POINTS, sizeof(change)),
                .grid = allocate(MAX_POINTS, sizeof(grid_point)),
                .new_times = allocate(MAX_POINTS, sizeof(double))};
    c.start = c.times[0];
    c.end = c.times[c.snapshots - 1];
    start(&c);

    int kept = sweeps - sweeps / 4;
    double *sums = allocate(count * count, sizeof *sums);
    double *draws = allocate((size_t)kept, sizeof c.values);
    for (int sweep = kept - sweeps; sweep < kept; sweep++) {
        draw_paths(&c);
        draw_links(&c, sweep < 0 ? NULL : sums);
        for (int i = 0; i < REWIRINGS_PER_NODE * c.count; i++)
            rewire(&c);
        draw_unknowns(&c);
        if (sweep >= 0)
            memcpy(draws + sweep * UNKNOWNS, c.values, sizeof c.values);
    }
    print(data, draws, sums, kept);
    free(sums);
    free(draws);
    ttcme_data_destroy(data);
    return 0;
}
