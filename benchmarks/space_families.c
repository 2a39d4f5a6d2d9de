/* Makes seeded instances of each family, and gives their objectives. Costs are negated. */
#include "space_families.h"

#include <math.h>
#include <string.h>

static double between(ttci_random *random, double low, double high)
{
    return low + (high - low) * ttci_uniform(random);
}

/* A whole number from low to high, both included. */
static double whole(ttci_random *random, int low, int high)
{
    return floor(between(random, low, high + 1));
}

static double normal(ttci_random *random)
{
    const double pi = 3.14159265358979323846;
    double radius = sqrt(-2 * log(1 - ttci_uniform(random)));
    return radius * cos(2 * pi * ttci_uniform(random));
}

static void add_variables(instance *p, int count, int32_t size)
{
    for (int i = 0; i < count; i++)
        p->sizes[p->dims++] = size;
}

static void add_permutation(instance *p, int count)
{
    add_variables(p, count, count);
    p->permuted = count;
}

/* Fills a table with the distances between random points of the unit square. */
static void scatter(ttci_random *random, int count, double (*distance)[MAX_DIMS])
{
    double east[MAX_DIMS], north[MAX_DIMS];
    for (int i = 0; i < count; i++) {
        east[i] = ttci_uniform(random);
        north[i] = ttci_uniform(random);
        for (int j = 0; j <= i; j++)
            distance[i][j] = distance[j][i] = hypot(east[i] - east[j], north[i] - north[j]);
    }
}

/* Lists the variables that are 1, and returns their number. */
static int members_of(const instance *p, const int32_t *x, int *members)
{
    int count = 0;
    for (int k = 0; k < p->dims; k++)
        if (x[k])
            members[count++] = k;
    return count;
}

/* a[i][j], for j <= i, is the gain from having both i and j. */
static double quadratic_gain(const instance *p, const int32_t *x)
{
    int members[MAX_DIMS], count = members_of(p, x, members);
    double gain = 0;
    for (int i = 0; i < count; i++)
        for (int j = 0; j <= i; j++)
            gain += p->a[members[i]][members[j]];
    return gain;
}

static void make_subset(instance *p, ttci_random *random)
{
    add_variables(p, 60, 2);
    p->subset_size = 8;
    for (int i = 0; i < p->dims; i++)
        for (int j = 0; j <= i; j++)
            p->a[i][j] = normal(random);
    p->value = quadratic_gain;
}

/* The p-median problem: each town pays the distance a[town][depot] to its nearest depot. */
static double depot_distances(const instance *p, const int32_t *x)
{
    int depots[MAX_DIMS], count = members_of(p, x, depots);
    double total = 0;
    for (int town = 0; town < p->dims; town++) {
        double nearest = INFINITY;
        for (int i = 0; i < count; i++)
            if (p->a[town][depots[i]] < nearest)
                nearest = p->a[town][depots[i]];
        total += nearest;
    }
    return -total;
}

static void make_predicate_subset(instance *p, ttci_random *random)
{
    add_variables(p, 50, 2);
    p->subset_size = 7;
    p->by_predicate = true;
    scatter(random, p->dims, p->a);
    p->value = depot_distances;
}

/* An element is worth b[element][0], and a[element][set] is 1 if the set covers it. */
static double covered_worth(const instance *p, const int32_t *x)
{
    int sets[MAX_DIMS], count = members_of(p, x, sets);
    double worth = 0;
    for (int element = 0; element < TABLE_ROWS; element++) {
        double covers = 0;
        for (int i = 0; i < count; i++)
            covers += p->a[element][sets[i]];
        worth += covers > 0 ? p->b[element][0] : 0;
    }
    return worth;
}

static void make_coverage(instance *p, ttci_random *random)
{
    const double density = 0.08;
    add_variables(p, 64, 2);
    p->subset_size = 10;
    for (int element = 0; element < TABLE_ROWS; element++) {
        p->b[element][0] = whole(random, 1, 20);
        for (int set = 0; set < p->dims; set++)
            p->a[element][set] = ttci_uniform(random) < density;
    }
    p->value = covered_worth;
}

enum { CUT_PLACES = 50, SAMPLES = CUT_PLACES + 1 };

/* The squared error of a piecewise-constant fit to the signal a[0]. A cut at c ends a piece after
 * sample c. */
static double fit_error(const instance *p, const int32_t *x)
{
    double error = 0;
    for (int piece = 0, first = 0; piece <= p->dims; piece++) {
        int end = piece < p->dims ? x[piece] + 1 : SAMPLES;
        double sum = 0, squares = 0;
        for (int i = first; i < end; i++) {
            sum += p->a[0][i];
            squares += p->a[0][i] * p->a[0][i];
        }
        error += squares - sum * sum / (end - first);
        first = end;
    }
    return -error;
}

static void make_cuts(instance *p, ttci_random *random)
{
    const double noise = 0.3;
    add_variables(p, 8, CUT_PLACES);
    p->increasing = true;
    int32_t cuts[MAX_DIMS];
    instance_draw(p, random, cuts);
    double level = normal(random);
    for (int i = 0, piece = 0; i < SAMPLES; i++) {
        p->a[0][i] = level + noise * normal(random);
        if (piece < p->dims && cuts[piece] == i) {
            level = normal(random);
            piece++;
        }
    }
    p->value = fit_error;
}

/* a[i][j] is the cost of going from i to j. */
static double tour_length(const instance *p, const int32_t *x)
{
    double length = p->a[x[p->dims - 1]][x[0]];
    for (int i = 1; i < p->dims; i++)
        length += p->a[x[i - 1]][x[i]];
    return -length;
}

static void make_tour(instance *p, ttci_random *random)
{
    add_permutation(p, 20);
    scatter(random, p->dims, p->a);
    p->value = tour_length;
}

static void make_asymmetric_tour(instance *p, ttci_random *random)
{
    add_permutation(p, 18);
    for (int i = 0; i < p->dims; i++)
        for (int j = 0; j < p->dims; j++)
            p->a[i][j] = whole(random, 1, 1000);
    p->value = tour_length;
}

/* Facility i is at site x[i]; a holds the distances of sites, and b the flows of facilities. */
static double assignment_cost(const instance *p, const int32_t *x)
{
    double cost = 0;
    for (int i = 0; i < p->dims; i++)
        for (int j = 0; j < i; j++)
            cost += p->b[i][j] * p->a[x[i]][x[j]];
    return -cost;
}

static void make_assignment(instance *p, ttci_random *random)
{
    add_permutation(p, 15);
    scatter(random, p->dims, p->a);
    for (int i = 0; i < p->dims; i++)
        for (int j = 0; j < i; j++)
            p->b[i][j] = ttci_uniform(random) < 0.5 ? whole(random, 1, 9) : 0;
    p->value = assignment_cost;
}

enum { MACHINES = 8 };

/* Jobs pass every machine in the order x, and each takes the time a[job][machine]. */
static double makespan(const instance *p, const int32_t *x)
{
    double free_at[MACHINES] = {0};
    for (int i = 0; i < p->dims; i++) {
        double time = 0;
        for (int machine = 0; machine < MACHINES; machine++) {
            time = (time > free_at[machine] ? time : free_at[machine]) + p->a[x[i]][machine];
            free_at[machine] = time;
        }
    }
    return -free_at[MACHINES - 1];
}

static void make_flow_shop(instance *p, ttci_random *random)
{
    add_permutation(p, 20);
    for (int job = 0; job < p->dims; job++)
        for (int machine = 0; machine < MACHINES; machine++)
            p->a[job][machine] = whole(random, 1, 99);
    p->value = makespan;
}

/* a[i][j] is the gain from having i anywhere before j. */
static double ordering_gain(const instance *p, const int32_t *x)
{
    double gain = 0;
    for (int i = 0; i < p->dims; i++)
        for (int j = i + 1; j < p->dims; j++)
            gain += p->a[x[i]][x[j]];
    return gain;
}

static void make_linear_ordering(instance *p, ttci_random *random)
{
    add_permutation(p, 20);
    for (int i = 0; i < p->dims; i++)
        for (int j = 0; j < p->dims; j++)
            p->a[i][j] = whole(random, 0, 99);
    p->value = ordering_gain;
}

enum { DURATION, DUE, WEIGHT, SPEED_COST }; /* The columns of a job's row in the table a. */

/* One machine does the jobs in the permutation's order, each at a speed that a further variable
 * sets. The cost is the weighted tardiness, and the price of the speeds. */
static double schedule_cost(const instance *p, const int32_t *x)
{
    double time = 0, cost = 0;
    for (int i = 0; i < p->permuted; i++) {
        const double *job = p->a[x[i]];
        double extra_speed = 0.25 * x[p->permuted + x[i]];
        time += job[DURATION] / (1 + extra_speed);
        cost += job[WEIGHT] * fmax(0, time - job[DUE]);
        cost += job[SPEED_COST] * extra_speed * extra_speed;
    }
    return -cost;
}

static void make_schedule(instance *p, ttci_random *random)
{
    add_permutation(p, 12);
    add_variables(p, p->permuted, 5);
    for (int job = 0; job < p->permuted; job++) {
        p->a[job][DURATION] = between(random, 2, 20);
        p->a[job][DUE] = between(random, 10, 70);
        p->a[job][WEIGHT] = between(random, 1, 5);
        p->a[job][SPEED_COST] = between(random, 20, 100);
    }
    p->value = schedule_cost;
}

/* a[0] holds the profits. */
static double profit(const instance *p, const int32_t *x)
{
    double total = 0;
    for (int k = 0; k < p->dims; k++)
        total += p->a[0][k] * x[k];
    return total;
}

/* Each capacity is a share of the items' total weight, and profits rise with the mean weight. */
static void fill_knapsack(instance *p, ttci_random *random, int constraints, double share)
{
    p->linear_count = constraints;
    for (int i = 0; i < constraints; i++) {
        double total = 0;
        for (int k = 0; k < p->dims; k++) {
            double weight = whole(random, 1, 100);
            p->linear[i].coefficients[k] = weight;
            p->a[0][k] += weight / constraints;
            total += weight;
        }
        p->linear[i].low = -INFINITY;
        p->linear[i].high = floor(share * total);
    }
    for (int k = 0; k < p->dims; k++)
        p->a[0][k] = floor(p->a[0][k] / 2) + whole(random, 1, 50);
    p->value = profit;
}

static void make_knapsack(instance *p, ttci_random *random)
{
    add_variables(p, 50, 2);
    fill_knapsack(p, random, 1, 0.4);
}

static void make_multiple_knapsack(instance *p, ttci_random *random)
{
    add_variables(p, 40, 2);
    fill_knapsack(p, random, 5, 0.4);
}

/* A variable that matters adds a[k][x[k]]. Two settings that matter also interact: they add b[k][j]
 * times the product of their offsets from the centres b[k][k] and b[j][j]. */
static double tuned_score(const instance *p, const int32_t *x)
{
    int settings[MAX_DIMS], count = 0;
    double score = 0;
    for (int k = 0; k < p->dims; k++) {
        if (!instance_matters(p, x, k))
            continue;
        score += p->a[k][x[k]];
        if (p->unordered[k])
            continue;
        for (int i = 0; i < count; i++) {
            int j = settings[i];
            score += p->b[k][j] * (x[k] - p->b[k][k]) * (x[j] - p->b[j][j]);
        }
        settings[count++] = k;
    }
    return score;
}

enum { NO_PARENT = -1 };

static int add_child(instance *p, int32_t size, int parent, int32_t parent_value)
{
    int k = p->dims;
    add_variables(p, 1, size);
    p->conditional[k] = parent != NO_PARENT;
    p->parent[k] = parent;
    p->parent_value[k] = parent_value;
    return k;
}

/* Adds a choice among options of different merit, and returns its variable. */
static int add_choice(instance *p, ttci_random *random, int32_t size, int parent, int32_t value)
{
    int k = add_child(p, size, parent, value);
    p->unordered[k] = true;
    for (int option = 0; option < size; option++)
        p->a[k][option] = between(random, 0, 0.5);
    return k;
}

/* Adds settings whose effects are rough bowls. They share a sensitivity, so the option that is best
 * on average need not be the best once it is tuned. */
static void add_settings(instance *p, ttci_random *random, int count, int parent, int32_t value)
{
    const int32_t size = 10;
    const double roughness = 0.03, sensitivity = between(random, 0.005, 0.04);
    for (int i = 0; i < count; i++) {
        int k = add_child(p, size, parent, value);
        double centre = between(random, 0, size - 1);
        double curvature = sensitivity * between(random, 0.5, 1.5);
        for (int level = 0; level < size; level++)
            p->a[k][level] = roughness * normal(random) - curvature * pow(level - centre, 2);
        for (int j = 0; j < k; j++)
            p->b[k][j] = between(random, -1, 1) * (j >= k - i ? sensitivity : 0.004);
        p->b[k][k] = centre;
    }
}

static void make_models(instance *p, ttci_random *random)
{
    int model = add_choice(p, random, 4, NO_PARENT, 0);
    for (int32_t value = 0; value < p->sizes[model]; value++)
        add_settings(p, random, 4, model, value);
    p->value = tuned_score;
}

/* Two shared settings, and three models, each with two settings and three variants of two more. */
static void make_nested(instance *p, ttci_random *random)
{
    add_settings(p, random, 2, NO_PARENT, 0);
    int model = add_choice(p, random, 3, NO_PARENT, 0);
    for (int32_t value = 0; value < p->sizes[model]; value++) {
        add_settings(p, random, 2, model, value);
        int variant = add_choice(p, random, 3, model, value);
        for (int32_t option = 0; option < p->sizes[variant]; option++)
            add_settings(p, random, 2, variant, option);
    }
    p->value = tuned_score;
}

static const space_family families[] = {
    {"subset", make_subset, {&swaps}},
    {"cuts", make_cuts, {&cut_relocations, &cut_shifts}},
    {"tour", make_tour, {&two_opt}},
    {"models", make_models, {&setting_changes, &setting_steps, &random_search}},
    {"knapsack", make_knapsack, {&exchanges, &additions_first}},
    {"assignment", make_assignment, {&swaps}},
    {"predicate-subset", make_predicate_subset, {&swaps}},
    {"coverage", make_coverage, {&swaps}},
    {"flow-shop", make_flow_shop, {&insertions, &swaps}},
    {"linear-ordering", make_linear_ordering, {&insertions}},
    {"asymmetric-tour", make_asymmetric_tour, {&or_opt, &insertions}},
    {"multiple-knapsack", make_multiple_knapsack, {&exchanges, &additions_first}},
    {"nested", make_nested, {&setting_changes, &setting_steps, &random_search}},
    {"schedule", make_schedule, {&insertions_and_changes}},
};

const space_family *space_family_named(const char *name)
{
    for (size_t i = 0; i < sizeof families / sizeof *families; i++)
        if (strcmp(families[i].name, name) == 0)
            return &families[i];
    return NULL;
}
