/* The step that redraws the links, with the paths held fixed, against a sum over all networks. */
#include "base/platform/floating.h"
#include "base/variates.h"
#include "sampler/pairs.h"
#include "ttcme/general.h"

#include <stdlib.h>
#include <string.h>

enum {
    OPEN = 6, /* the pairs that are not known */
    NETWORKS = 1 << OPEN,
    MAX_NODES = 2 * GENERAL_MAX_NODES,
    MAX_PAIRS = GENERAL_MAX_NODES * (GENERAL_MAX_NODES - 1),
    TICKS = 16, /* the chances for a move between two snapshots */
    MAX_INFECTIONS = 2 * GENERAL_MAX_SERIES * GENERAL_MAX_SNAPSHOTS * TICKS,
    WARM_UP = 100,
    CALLS = SANITIZED ? 1500 : 6000
};

#define TOLERANCE (SANITIZED ? 0.06 : 0.03)

/* What the paths say under one network, at the rates of the start. */
typedef struct {
    double link_exposure, outside_exposure;
    double from_links[MAX_INFECTIONS], from_outside[MAX_INFECTIONS];
    size_t infections;
} history;

typedef struct {
    epidemic epidemic;
    ttmi_study study;
    ttmi_sampling sampling;
    ttmi_draw draw;
    ttci_random random;
    double log_odds[MAX_PAIRS];
    size_t open[OPEN], ends[OPEN][2];
    history histories[NETWORKS];
} fixture;

static bool has_link(const fixture *f, unsigned network, size_t pair)
{
    for (size_t i = 0; i < OPEN; i++)
        if (f->open[i] == pair)
            return network >> i & 1;
    return f->log_odds[pair] > 0;
}

/* Leaves some pairs open, to the learnt prior or their own, and makes the others known. */
static void choose_priors(fixture *f, double share_learnt)
{
    const ttcme_data *data = f->study.data;
    size_t order[MAX_PAIRS];
    ttci_permutation(&f->random, order, data->pairs);
    for (size_t i = 0; i < data->pairs; i++) {
        double uniform = ttci_uniform(&f->random), *log_odds = &f->log_odds[order[i]];
        if (i >= OPEN) {
            *log_odds = uniform < 0.1 ? INFINITY : -INFINITY;
            continue;
        }
        f->open[i] = order[i];
        *log_odds = uniform < share_learnt ? NAN : 2 * ttci_normal(&f->random) - 2;
        const ttmi_group *group = &data->groups[data->group_count - 1];
        group -= order[i] < group->first_pair;
        ttmi_pair_ends(order[i] - group->first_pair, f->ends[i]);
        f->ends[i][0] += group->first;
        f->ends[i][1] += group->first;
    }
}

static ttmi_spell *last_spell(const ttmi_path *path) { return &path->spells[path->count - 1]; }

static void append(ttmi_path *path, ttmi_spell spell)
{
    assert_true(ttci_reserve(&path->spells, &path->capacity, path->count + 1, sizeof spell));
    path->spells[path->count++] = spell;
}

/* The rate at which links now infect a node that is in S. */
static double link_rate(const fixture *f, unsigned network, const ttmi_group *group,
                        const ttmi_path *paths, size_t node)
{
    double sum = 0;
    for (size_t other = 0; other < group->nodes; other++) {
        const ttmi_spell *spell = last_spell(&paths[other]);
        if (spell->state == TTCME_INFECTED &&
            has_link(f, network, group->first_pair + ttmi_pair_number(node, other)))
            sum += f->draw.rates[spell->profile].infectivity;
    }
    return sum * f->draw.rates[last_spell(&paths[node])->profile].susceptibility;
}

static double outside_rate(const fixture *f, const ttmi_path *path)
{
    return f->draw.rates[last_spell(path)->profile].spontaneous[TTCME_SUSCEPTIBLE];
}

/* Lets `wait` pass, and then moves a random node on, if it can move with all the links there. */
static void tick(fixture *f, const ttmi_group *group, ttmi_path *paths, double wait, double time)
{
    size_t mover = ttci_below(&f->random, group->nodes);
    ttmi_spell spell = *last_spell(&paths[mover]);
    double outside = outside_rate(f, &paths[mover]);
    bool infects = spell.state == TTCME_SUSCEPTIBLE;
    spell.state = ttmi_next_state(ttmi_table_of(f->draw.model.compartments), spell.state);
    bool moves = !isnan(time) && spell.state != TTMI_NO_STATE &&
                 (!infects || outside + link_rate(f, NETWORKS - 1, group, paths, mover) > 0);
    for (unsigned network = 0; network < NETWORKS; network++) {
        history *h = &f->histories[network];
        for (size_t node = 0; node < group->nodes; node++)
            if (last_spell(&paths[node])->state == TTCME_SUSCEPTIBLE) {
                h->link_exposure += wait * link_rate(f, network, group, paths, node);
                h->outside_exposure += wait * outside_rate(f, &paths[node]);
            }
        if (moves && infects) {
            h->from_links[h->infections] = link_rate(f, network, group, paths, mover);
            h->from_outside[h->infections++] = outside;
        }
    }
    spell.start = time;
    spell.starts_with_move = true;
    if (moves)
        append(&paths[mover], spell);
}

static void start_epochs(const ttmi_track *track, ttmi_path *path, double time, int8_t first)
{
    for (size_t i = 0; i < track->epoch_count; i++)
        if (track->epochs[i].start == time)
            append(path, (ttmi_spell){.start = time,
                                      .profile = track->epochs[i].profile,
                                      .state = path->count ? last_spell(path)->state : first});
}

static void invent_paths(fixture *f, size_t g, size_t s)
{
    const ttmi_group *group = &f->study.data->groups[g];
    const ttmi_series *series = &group->series[s];
    size_t first = ttmi_first_track(&f->sampling, g, s);
    for (size_t i = 0; i < series->length; i++) {
        for (size_t node = 0; node < group->nodes; node++)
            start_epochs(&f->sampling.tracks[first + node], &f->draw.paths[first + node],
                         series->times[i], node % 2 ? TTCME_INFECTED : TTCME_SUSCEPTIBLE);
        for (int k = 1; k <= TICKS && i + 1 < series->length; k++) {
            double wait = (series->times[i + 1] - series->times[i]) / TICKS;
            tick(f, group, f->draw.paths + first, wait, k % 2 ? series->times[i] + k * wait : NAN);
        }
    }
}

/* Adds copies of the nodes. Drawing so large a study would take too long. */
static void enlarge(general_group *group)
{
    for (size_t node = group->nodes; node < GENERAL_MAX_NODES; node++) {
        size_t original = node % group->nodes, size = sizeof group->constants.of_node[0];
        memcpy(group->constants.of_node[node], group->constants.of_node[original], size);
        for (general_series *s = group->series; s < group->series + group->series_count; s++)
            for (size_t i = 0; i < s->length; i++) {
                s->cells[i][node] = s->cells[i][original];
                memcpy(s->covariates[i].of_node[node], s->covariates[i].of_node[original], size);
            }
    }
    group->nodes = GENERAL_MAX_NODES;
}

static fixture *open_fixture(uint64_t seed, double share_learnt, double epsilon)
{
    /* Two small groups, or one in which not every pair is on the shortlist. */
    general_plan plan = {.compartments = (ttcme_compartments)(seed / 2 % GENERAL_MODELS),
                         .detail = GENERAL_GAPS,
                         .groups = 1 + seed % 2,
                         .least_nodes = 3,
                         .most_nodes = 3,
                         .longest_gap = 1};
    general_study *study = general_draw(&plan, seed);
    if (plan.groups == 1)
        enlarge(&study->groups[0]);
    fixture *f = calloc(1, sizeof *f);
    assert_non_null(f);
    f->epidemic = general_epidemic(study);
    free(study);
    f->random = ttci_seeded(seed);
    assert_ok(ttmi_study_open(&f->study, f->epidemic.data, f->epidemic.model));
    f->study.model.parameters[TTCME_RATE_EPSILON] = epsilon;
    choose_priors(f, share_learnt);
    f->sampling =
        (ttmi_sampling){.data = f->study.data, .model = f->study.model, .log_odds = f->log_odds};
    assert_ok(ttmi_sampling_open(&f->sampling));
    assert_ok(ttmi_draw_open(&f->draw, &f->sampling, &f->study.model, seed));
    const ttcme_data *data = f->study.data;
    for (size_t g = 0; g < data->group_count; g++)
        for (size_t s = 0; s < data->groups[g].series_count; s++)
            invent_paths(f, g, s);
    for (size_t i = 0; i < OPEN; i++) {
        const ttmi_group *group = &data->groups[data->members[f->ends[i][0]].group];
        assert_true(ttmi_draw_link(&f->draw, group, f->ends[i][0] - group->first,
                                   f->ends[i][1] - group->first));
    }
    return f;
}

static void close_fixture(fixture *f)
{
    ttmi_draw_close(&f->draw);
    ttmi_sampling_close(&f->sampling);
    ttmi_study_close(&f->study);
    epidemic_free(&f->epidemic);
    free(f);
}

/* Each open pair's chance of a link, under one draw of the prior that the manual states. */
static void draw_prior_chances(fixture *f, double chances[OPEN])
{
    size_t size = f->study.data->groups[0].nodes;
    double density = 4 / (double)size * ttci_exponential(&f->random);
    double spread = ttci_exponential(&f->random) / 2, activities[MAX_NODES], sums[2] = {0};
    for (size_t node = 0; node < f->study.data->nodes; node++) {
        activities[node] = 1e-300 + ttci_gamma(&f->random, 1 / (spread * spread));
        sums[node / size] += activities[node];
    }
    for (size_t i = 0; i < OPEN; i++) {
        double log_odds = f->log_odds[f->open[i]], edges = density;
        for (int end = 0; end < 2; end++)
            edges *= activities[f->ends[i][end]] / sums[f->ends[i][end] / size] * (double)size;
        chances[i] = isnan(log_odds) ? 1 - exp(-edges) : 1 / (1 + exp(-log_odds));
    }
}

static void sum_prior(fixture *f, double prior[NETWORKS])
{
    enum { DRAWS = 20000 };
    memset(prior, 0, NETWORKS * sizeof *prior);
    for (int draw = 0; draw < DRAWS; draw++) {
        double chances[OPEN];
        draw_prior_chances(f, chances);
        for (unsigned network = 0; network < NETWORKS; network++) {
            double product = 1.0 / DRAWS;
            for (size_t i = 0; i < OPEN; i++)
                product *= network >> i & 1 ? chances[i] : 1 - chances[i];
            prior[network] += product;
        }
    }
}

/* The means of each open pair's link, and of the logarithms of beta's and epsilon's factors. */
typedef struct {
    double links[OPEN], log_beta, log_epsilon;
} means;

static double likelihood(const history *h, double beta, double epsilon)
{
    double product = exp(-beta * h->link_exposure - epsilon * h->outside_exposure);
    for (size_t i = 0; i < h->infections; i++)
        product *= beta * h->from_links[i] + epsilon * h->from_outside[i];
    return product;
}

/* The grid of a rate's log-factor runs from -reach to reach steps. */
static int reach_of(const fixture *f, ttcme_rate rate)
{
    return isnan(f->sampling.model.parameters[rate]) ? 50 : 0;
}

static double rate_prior(const fixture *f, ttcme_rate rate, double log_factor)
{
    if (reach_of(f, rate) == 0)
        return 1;
    return exp(ttmi_prior_log_density(&f->sampling.priors.of[rate],
                                      log(f->draw.model.parameters[rate] * exp(log_factor))));
}

static means exact_means(fixture *f)
{
    const double step = 0.1;
    double prior[NETWORKS], total = 0;
    sum_prior(f, prior);
    means sums = {0};
    int rows = reach_of(f, TTCME_RATE_BETA), columns = reach_of(f, TTCME_RATE_EPSILON);
    for (int row = -rows; row <= rows; row++)
        for (int column = -columns; column <= columns; column++) {
            double x = step * row, y = step * column;
            double density =
                rate_prior(f, TTCME_RATE_BETA, x) * rate_prior(f, TTCME_RATE_EPSILON, y);
            for (unsigned network = 0; network < NETWORKS; network++) {
                double weight = density * prior[network];
                if (f->draw.transmits)
                    weight *= likelihood(&f->histories[network], exp(x), exp(y));
                total += weight;
                sums.log_beta += weight * x;
                sums.log_epsilon += weight * y;
                for (size_t i = 0; i < OPEN; i++)
                    sums.links[i] += weight * (network >> i & 1);
            }
        }
    sums.log_beta /= total;
    sums.log_epsilon /= total;
    for (size_t i = 0; i < OPEN; i++)
        sums.links[i] /= total;
    return sums;
}

static bool draw_has_link(const fixture *f, const size_t ends[2])
{
    const ttcme_data *data = f->study.data;
    const ttmi_contacts *contacts = &f->draw.contacts[ends[0]];
    for (size_t i = 0; i < contacts->count; i++)
        if (data->groups[data->members[ends[0]].group].first + contacts->list[i].node == ends[1])
            return true;
    return false;
}

static double log_factor(const fixture *f, ttcme_rate rate)
{
    double start = f->study.model.parameters[rate];
    return start > 0 ? log(f->draw.model.parameters[rate] / start) : 0;
}

/* Compares both the draws and the reported probabilities with the sum, and closes the fixture. */
static void check_against_sum(fixture *f, int calls)
{
    TTCI_GUARD_FLOATING(); /* as ttcme_sample() does */
    means exact = exact_means(f), drawn = {0};
    ttmi_pair_step *step;
    assert_ok(ttmi_pair_step_open(&f->draw, &step));
    for (int call = -WARM_UP; call < calls; call++) {
        assert_ok(ttmi_redraw_pairs(step, call < 0));
        double weight = call < 0 ? 0 : 1.0 / calls;
        for (size_t i = 0; i < OPEN; i++)
            drawn.links[i] += weight * draw_has_link(f, f->ends[i]);
        drawn.log_beta += weight * log_factor(f, TTCME_RATE_BETA);
        drawn.log_epsilon += weight * log_factor(f, TTCME_RATE_EPSILON);
    }
    double reported[MAX_PAIRS] = {0};
    ttmi_add_link_probabilities(step, reported);
    for (size_t i = 0; i < OPEN; i++) {
        assert_near(drawn.links[i], exact.links[i], TOLERANCE);
        assert_near(reported[f->open[i]], f->draw.transmits ? exact.links[i] : 0, TOLERANCE);
    }
    for (size_t pair = 0; pair < f->study.data->pairs; pair++)
        if (isinf(f->log_odds[pair]))
            assert_near(reported[pair], f->draw.transmits && f->log_odds[pair] > 0, 1e-9);
    assert_near(drawn.log_beta, exact.log_beta, TOLERANCE);
    assert_near(drawn.log_epsilon, exact.log_epsilon, TOLERANCE);
    ttmi_pair_step_close(step);
    close_fixture(f);
}

TEST(links_with_priors_of_their_own)
{
    for (uint64_t seed = 0; seed < 2 * (uint64_t)GENERAL_MODELS; seed++)
        check_against_sum(open_fixture(seed, 0, 0.3), CALLS);
}

TEST(links_with_the_learnt_prior)
{
    for (uint64_t seed = 12; seed < 20; seed++)
        check_against_sum(open_fixture(seed, seed < 16 ? 1 : 0.6, 0.3), CALLS);
}

TEST(every_infection_needs_a_link)
{
    for (uint64_t seed = 24; seed < 32; seed++)
        check_against_sum(open_fixture(seed, 0.5, 0), CALLS);
}

TEST(links_follow_the_prior_without_transmission)
{
    for (uint64_t seed = 0; seed < 2; seed++) {
        fixture *f = open_fixture(seed, 0.7, 0.3);
        f->draw.transmits = false;
        ttmi_draw_update_rates(&f->draw);
        check_against_sum(f, CALLS);
    }
}

static void make_unknown(fixture *f, ttcme_rate rate)
{
    f->sampling.priors.of[rate] = (ttmi_prior){.family = TTMI_PRIOR_NORMAL,
                                               .location = log(f->draw.model.parameters[rate]),
                                               .deviation = 0.6};
    f->sampling.model.parameters[rate] = NAN;
    ttmi_draw_update_rates(&f->draw);
}

TEST(beta_and_epsilon_move_with_the_links)
{
    for (uint64_t seed = 0; seed < 8; seed++) {
        size_t kind = seed / 2; /* both are unknown; only beta; only epsilon; epsilon is 0 */
        fixture *f = open_fixture(seed, 0.5, kind == 3 ? 0 : 1);
        if (kind != 2)
            make_unknown(f, TTCME_RATE_BETA);
        if (kind % 2 == 0)
            make_unknown(f, TTCME_RATE_EPSILON);
        check_against_sum(f, 6 * CALLS);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(links_with_priors_of_their_own),
        cmocka_unit_test(links_with_the_learnt_prior),
        cmocka_unit_test(every_infection_needs_a_link),
        cmocka_unit_test(links_follow_the_prior_without_transmission),
        cmocka_unit_test(beta_and_epsilon_move_with_the_links),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
