/* Redrawing the unknowns of the prior on links. Given the number of edges behind each link, the
 * density is gamma. Edges are then also imagined for loops and for the pairs with a prior of their
 * own. That makes a group's activities Dirichlet, so they can be summed out for the spread. */
#include "sampler/link_prior.h"

#include "base/variates.h"

#include <string.h>

#define MEAN_DEGREE 4.0
#define MEAN_SPREAD 0.5
#define FIRST_SPREAD 0.3

/* These keep the gamma variates away from underflow and overflow. */
#define MIN_ACTIVITY 1e-100
#define MIN_SPREAD 1e-6

/* The Metropolis steps on the spread, and the largest change of its logarithm in one. */
#define SPREAD_STEPS 2
#define SPREAD_STRIDE 0.8

#define LARGE_PRODUCT 1e200

static const double *log_odds_of(const ttmi_link_prior *prior, const ttmi_group *group)
{
    return prior->draw->sampling->log_odds + group->first_pair;
}

void ttmi_link_prior_open(ttmi_link_prior *prior, ttmi_draw *draw, ttci_pool *pool)
{
    const ttcme_data *data = draw->sampling->data;
    *prior = (ttmi_link_prior){.draw = draw, .spread = FIRST_SPREAD};
    prior->activities = ttci_take(pool, data->nodes, sizeof *prior->activities);
    prior->learnt_pairs = ttci_take(pool, data->group_count, sizeof *prior->learnt_pairs);
    prior->degrees = ttci_take(pool, data->nodes, sizeof *prior->degrees);
    if (pool->failed)
        return;
    for (size_t node = 0; node < data->nodes; node++)
        prior->activities[node] = 1;

    double nodes = 0, sum_of_sizes = 0;
    for (size_t g = 0; g < data->group_count; g++) {
        const ttmi_group *group = &data->groups[g];
        for (size_t pair = 0; pair < ttmi_pairs_among(group->nodes); pair++)
            prior->learnt_pairs[g] += isnan(log_odds_of(prior, group)[pair]) ? 1 : 0;
        if (prior->learnt_pairs[g] > 0) {
            nodes += (double)group->nodes;
            sum_of_sizes += (double)group->nodes * (double)group->nodes;
        }
    }
    prior->mean_density = nodes > 0 ? MEAN_DEGREE * nodes / sum_of_sizes : NAN;
    prior->density = prior->mean_density / 2;
}

/* Counts the arrivals of a Poisson process of rate 1. The means are mostly tiny. */
static size_t poisson(ttci_random *random, double mean)
{
    double first = ttci_open_uniform(random);
    if (first < 1 - mean)
        return 0;
    size_t count = 0;
    double time = -log(first);
    while (time < mean) {
        count++;
        time += ttci_exponential(random);
    }
    return count;
}

/* A Poisson variate, given that it is not 0. */
static size_t positive_poisson(ttci_random *random, double mean)
{
    /* The first arrival is a truncated exponential. A second one needs a wait below the mean. */
    double wait = ttci_open_uniform(random);
    if (wait < 1 - mean)
        return 1;
    double second = -log1p(ttci_uniform(random) * expm1(-mean)) - log(wait);
    return second < mean ? 2 + poisson(random, mean - second) : 1;
}

/* Sets the degrees from the edges behind a group's learnt links, and returns their number. */
static size_t draw_edges(ttmi_link_prior *prior, const ttmi_group *group, bool all_learnt)
{
    const double *activities = prior->activities + group->first;
    size_t *degrees = prior->degrees + group->first, total = 0;
    memset(degrees, 0, group->nodes * sizeof *degrees);
    for (size_t b = 0; b < group->nodes; b++) {
        const ttmi_contacts *contacts = &prior->draw->contacts[group->first + b];
        for (size_t i = 0; i < contacts->count; i++) {
            size_t a = contacts->list[i].node;
            if (a > b || !(all_learnt || isnan(log_odds_of(prior, group)[ttmi_pair_number(a, b)])))
                continue;
            size_t edges = positive_poisson(&prior->draw->random,
                                            prior->density * activities[a] * activities[b]);
            degrees[a] += edges;
            degrees[b] += edges;
            total += edges;
        }
    }
    return total;
}

/* The sum over a group's learnt pairs of the product of their activities. */
static double pair_activity(const ttmi_link_prior *prior, const ttmi_group *group, bool all_learnt)
{
    const double *activities = prior->activities + group->first;
    const double *log_odds = log_odds_of(prior, group);
    double sum = 0, earlier = 0;
    for (size_t b = 0; b < group->nodes; b++) {
        double partners = all_learnt ? earlier : 0;
        for (size_t a = 0; a < b && !all_learnt; a++)
            partners += isnan(*log_odds++) ? activities[a] : 0;
        sum += partners * activities[b];
        earlier += activities[b];
    }
    return sum;
}

static void imagine_edges(ttmi_link_prior *prior, const ttmi_group *group, bool all_learnt)
{
    ttci_random *random = &prior->draw->random;
    const double *activities = prior->activities + group->first;
    const double *log_odds = log_odds_of(prior, group);
    size_t *degrees = prior->degrees + group->first;
    for (size_t b = 0; b < group->nodes; b++) {
        double mean = prior->density * activities[b];
        degrees[b] += 2 * poisson(random, mean * activities[b] / 2);
        for (size_t a = 0; a < b && !all_learnt; a++) {
            size_t edges = isnan(*log_odds++) ? 0 : poisson(random, mean * activities[a]);
            degrees[a] += edges;
            degrees[b] += edges;
        }
    }
}

/* The log-density of log(spread) given the degrees, which are Dirichlet-multinomial. As in Polya's
 * urn, each end of an edge gives a factor. */
static double spread_log_density(const ttmi_link_prior *prior, double spread)
{
    const ttcme_data *data = prior->draw->sampling->data;
    double variance = spread * spread, sum = log(spread) - spread / MEAN_SPREAD;
    double above = 1, below = 1;
    for (size_t g = 0; g < data->group_count; g++) {
        const ttmi_group *group = &data->groups[g];
        double of_group = 1, step = variance / (double)group->nodes;
        for (size_t node = group->first; node < group->first + group->nodes; node++) {
            double of_node = 1;
            for (size_t end = 0; end < prior->degrees[node]; end++) {
                above *= of_node;
                below *= of_group;
                of_node += variance;
                of_group += step;
                if (above + below > LARGE_PRODUCT) {
                    sum += log(above / below);
                    above = below = 1;
                }
            }
        }
    }
    return sum + log(above / below);
}

static void redraw_spread(ttmi_link_prior *prior)
{
    ttci_random *random = &prior->draw->random;
    double current = spread_log_density(prior, prior->spread);
    for (int step = 0; step < SPREAD_STEPS; step++) {
        double spread = prior->spread * exp(SPREAD_STRIDE * (2 * ttci_uniform(random) - 1));
        double proposed = spread_log_density(prior, spread);
        if (ttci_accepts(random, proposed - current)) {
            prior->spread = spread;
            current = proposed;
        }
    }
}

static void draw_activities(ttmi_link_prior *prior)
{
    const ttcme_data *data = prior->draw->sampling->data;
    double spread = fmax(prior->spread, MIN_SPREAD), shape = 1 / (spread * spread);
    for (size_t g = 0; g < data->group_count; g++) {
        const ttmi_group *group = &data->groups[g];
        if (prior->learnt_pairs[g] == 0)
            continue;
        double *activities = prior->activities + group->first, sum = 0;
        for (size_t node = 0; node < group->nodes; node++) {
            double degree = (double)prior->degrees[group->first + node];
            activities[node] = MIN_ACTIVITY + ttci_gamma(&prior->draw->random, shape + degree);
            sum += activities[node];
        }
        for (size_t node = 0; node < group->nodes; node++)
            activities[node] *= (double)group->nodes / sum;
    }
}

static bool all_are_learnt(const ttmi_link_prior *prior, size_t group)
{
    size_t nodes = prior->draw->sampling->data->groups[group].nodes;
    return prior->learnt_pairs[group] == ttmi_pairs_among(nodes);
}

void ttmi_redraw_link_prior(ttmi_link_prior *prior)
{
    if (isnan(prior->mean_density))
        return;
    const ttcme_data *data = prior->draw->sampling->data;
    double shape = 1, rate = 1 / prior->mean_density;
    for (size_t g = 0; g < data->group_count; g++) {
        if (prior->learnt_pairs[g] == 0)
            continue;
        shape += (double)draw_edges(prior, &data->groups[g], all_are_learnt(prior, g));
        rate += pair_activity(prior, &data->groups[g], all_are_learnt(prior, g));
    }
    prior->density = ttci_gamma(&prior->draw->random, shape) / rate;
    for (size_t g = 0; g < data->group_count; g++)
        if (prior->learnt_pairs[g] > 0)
            imagine_edges(prior, &data->groups[g], all_are_learnt(prior, g));
    redraw_spread(prior);
    draw_activities(prior);
}

void ttmi_forget_link_prior(ttmi_link_prior *prior)
{
    prior->density = prior->mean_density * ttci_exponential(&prior->draw->random);
    prior->spread = MEAN_SPREAD * ttci_exponential(&prior->draw->random);
    memset(prior->degrees, 0, prior->draw->sampling->data->nodes * sizeof *prior->degrees);
    draw_activities(prior);
}
