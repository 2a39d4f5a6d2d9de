/* The dense reference for the general model, random studies, and their form in the library. */
#include "ttcme/general.h"

enum { S = TTCME_SUSCEPTIBLE, E = TTCME_EXPOSED, I = TTCME_INFECTED, R = TTCME_RECOVERED };

/* The states of each model, in the order in which a node goes through them. */
static const struct {
    size_t count;
    int8_t states[GENERAL_STATES];
    bool cyclic;
} models[GENERAL_MODELS] = {
    [TTCME_SI] = {2, {S, I}, false},         [TTCME_SIS] = {2, {S, I}, true},
    [TTCME_SIR] = {3, {S, I, R}, false},     [TTCME_SIRS] = {3, {S, I, R}, true},
    [TTCME_SEIR] = {4, {S, E, I, R}, false}, [TTCME_SEIRS] = {4, {S, E, I, R}, true}};

size_t general_state_count(ttcme_compartments compartments) { return models[compartments].count; }

static void *zeros(size_t count, size_t size)
{
    void *block = calloc(count + 1, size);
    require(block);
    return block;
}

/* Joint states. They are numbered with a digit for each node, and node 0's is the lowest. */

static size_t joint_count(const general_study *study, size_t nodes)
{
    size_t count = 1;
    for (size_t node = 0; node < nodes; node++)
        count *= models[study->compartments].count;
    return count;
}

static size_t digit_of(const general_study *study, size_t joint, size_t node)
{
    return joint / joint_count(study, node) % models[study->compartments].count;
}

static int8_t state_of(const general_study *study, size_t joint, size_t node)
{
    return models[study->compartments].states[digit_of(study, joint, node)];
}

static size_t joint_of(const general_study *study, size_t nodes, const int8_t *states)
{
    size_t joint = 0;
    for (size_t node = 0; node < nodes; node++)
        while (state_of(study, joint, node) != states[node])
            joint += joint_count(study, node);
    return joint;
}

/* The generator */

/* All that sets the rates over one gap. */
typedef struct {
    const general_study *study;
    const general_group *group;
    const general_covariates *covariates;
    const int8_t *cells; /* says who is away */
} conditions;

static conditions conditions_at(const general_study *study, const general_group *group,
                                const general_series *series, size_t snapshot)
{
    return (conditions){study, group, &series->covariates[snapshot], series->cells[snapshot]};
}

static double hazard_ratio(const conditions *now, ttcme_hazard hazard, size_t node)
{
    double sum = 0;
    for (size_t c = 0; c < GENERAL_COVARIATES; c++)
        if (now->study->acts[hazard][c])
            sum += now->study->effects[hazard][c] * now->covariates->of_node[node][c];
    return exp(sum);
}

static double infection_rate(const conditions *now, size_t joint, size_t node)
{
    const double *rates = now->study->rates;
    double force = rates[TTCME_RATE_EPSILON] * hazard_ratio(now, TTCME_HAZARD_OUTSIDE, node);
    for (size_t source = 0; source < now->group->nodes; source++) {
        bool present = now->cells[source] != TTCME_AWAY && now->cells[node] != TTCME_AWAY;
        if (present && state_of(now->study, joint, source) == I)
            force += rates[TTCME_RATE_BETA] * now->group->weights[source][node] *
                     hazard_ratio(now, TTCME_HAZARD_INFECTIVITY, source);
    }
    return hazard_ratio(now, TTCME_HAZARD_SUSCEPTIBILITY, node) * force;
}

static double leaving_rate(const conditions *now, size_t joint, size_t node)
{
    const double *rates = now->study->rates;
    switch (state_of(now->study, joint, node)) {
    case S:
        return infection_rate(now, joint, node);
    case E:
        return rates[TTCME_RATE_SIGMA];
    case I:
        return rates[TTCME_RATE_GAMMA] * hazard_ratio(now, TTCME_HAZARD_RECOVERY, node);
    default:
        return rates[TTCME_RATE_OMEGA];
    }
}

/* Matrices are [from][to], and the caller frees them. */
static double *generator_of(const conditions *now)
{
    const general_study *study = now->study;
    size_t size = joint_count(study, now->group->nodes);
    size_t last = models[study->compartments].count - 1;
    double *generator = zeros(size * size, sizeof *generator);
    for (size_t from = 0; from < size; from++) {
        for (size_t node = 0; node < now->group->nodes; node++) {
            bool wraps = digit_of(study, from, node) == last;
            if (wraps && !models[study->compartments].cyclic)
                continue;
            size_t stride = joint_count(study, node);
            size_t to = wraps ? from - last * stride : from + stride;
            double rate = leaving_rate(now, from, node);
            generator[from * size + to] += rate;
            generator[from * size + from] -= rate;
        }
    }
    return generator;
}

/* The exponential */

/* The product of [rows][size] and [size][size]. */
static double *product(const double *left, const double *right, size_t rows, size_t size)
{
    double *out = zeros(rows * size, sizeof *out);
    for (size_t i = 0; i < rows; i++) {
        for (size_t k = 0; k < size; k++) {
            double factor = left[i * size + k];
            for (size_t j = 0; factor != 0 && j < size; j++)
                out[i * size + j] += factor * right[k * size + j];
        }
    }
    return out;
}

/* Scales to a total of 1, unless the total is 0. Returns what it was. */
static double normalise(double *values, size_t count)
{
    double total = 0;
    for (size_t i = 0; i < count; i++)
        total += values[i];
    for (size_t i = 0; i < count && total > 0; i++)
        values[i] /= total;
    return total;
}

static double *with_unit_rows(double *matrix, size_t size)
{
    for (size_t i = 0; i < size; i++)
        normalise(matrix + i * size, size);
    return matrix;
}

/* Taylor's series by Horner's rule. It has terms enough for every node to go round its states. */
static double *taylor_exponential(const double *matrix, size_t size)
{
    enum { TERMS = 28 };
    double *sum = zeros(size * size, sizeof *sum);
    for (int term = TERMS; term > 0; term--) {
        double *next = product(matrix, sum, size, size);
        for (size_t i = 0; i < size * size; i++)
            next[i] /= term;
        for (size_t i = 0; i < size; i++)
            next[i * size + i] += 1;
        free(sum);
        sum = next;
    }
    return sum;
}

/* exp(gap * generator). Adding the largest rate to the diagonal leaves no entry negative, so that
 * small probabilities keep their digits and impossible ones are exactly 0. It multiplies the result
 * by a number, which scaling the rows takes out again. */
static double *propagator_of(const conditions *now, double gap)
{
    size_t size = joint_count(now->study, now->group->nodes);
    double *shifted = generator_of(now), largest = 0;
    for (size_t i = 0; i < size; i++)
        largest = fmax(largest, -shifted[i * size + i]);
    int squarings = 0;
    while (ldexp(largest * gap, -squarings) > 1)
        squarings++;
    for (size_t i = 0; i < size; i++)
        shifted[i * size + i] += largest;
    for (size_t i = 0; i < size * size; i++)
        shifted[i] *= ldexp(gap, -squarings);
    double *power = with_unit_rows(taylor_exponential(shifted, size), size);
    free(shifted);
    for (int i = 0; i < squarings; i++) {
        double *square = with_unit_rows(product(power, power, size, size), size);
        free(power);
        power = square;
    }
    return power;
}

/* Replaces a distribution by the one a gap later. */
static void advance(const conditions *now, double gap, double **distribution)
{
    double *propagator = propagator_of(now, gap);
    double *later =
        product(*distribution, propagator, 1, joint_count(now->study, now->group->nodes));
    free(propagator);
    free(*distribution);
    *distribution = later;
}

static double *certain_of(size_t joint, size_t size)
{
    double *distribution = zeros(size, sizeof *distribution);
    distribution[joint] = 1;
    return distribution;
}

/* The forward filter */

static double *first_distribution(const conditions *now)
{
    /* After this long, even the chance of not having been absorbed has underflowed to 0. */
    const double forever = 1e18;
    const general_study *study = now->study;
    size_t size = joint_count(study, now->group->nodes);
    double *distribution = certain_of(0, size);
    if (study->first == TTCME_FIRST_STATIONARY) {
        advance(now, forever, &distribution);
        return distribution;
    }
    const double chances[GENERAL_STATES] = {[S] = 1 - study->prevalence, [I] = study->prevalence};
    for (size_t joint = 0; joint < size; joint++) {
        distribution[joint] = 1;
        for (size_t node = 0; node < now->group->nodes; node++)
            if (study->first == TTCME_FIRST_PREVALENCE)
                distribution[joint] *= chances[state_of(study, joint, node)];
    }
    normalise(distribution, size);
    return distribution;
}

static bool is_test(const general_study *study, int8_t cell)
{
    return cell >= TTCME_NEGATIVE || (cell >= 0 && study->compartments == TTCME_SIS);
}

static double cell_chance(const general_study *study, int8_t cell, int8_t state)
{
    if (cell == TTCME_MISSING || cell == TTCME_AWAY)
        return 1;
    if (!is_test(study, cell))
        return cell == state;
    double positive = state == I ? study->sensitivity : 1 - study->specificity;
    return cell == I || cell == TTCME_POSITIVE ? positive : 1 - positive;
}

/* Conditions a distribution on a snapshot, and returns the snapshot's probability. */
static double observe(const conditions *now, double *distribution)
{
    size_t size = joint_count(now->study, now->group->nodes);
    for (size_t joint = 0; joint < size; joint++)
        for (size_t node = 0; node < now->group->nodes; node++)
            distribution[joint] *=
                cell_chance(now->study, now->cells[node], state_of(now->study, joint, node));
    return normalise(distribution, size);
}

/* The distribution given the first snapshot. If that leaves only one state, it is the start
 * whatever the model says of first states. */
static double *given_first_snapshot(const conditions *now)
{
    size_t size = joint_count(now->study, now->group->nodes);
    double *distribution = zeros(size, sizeof *distribution);
    for (size_t joint = 0; joint < size; joint++)
        distribution[joint] = 1;
    observe(now, distribution);
    for (size_t joint = 0; joint < size; joint++)
        if (distribution[joint] == 1)
            return distribution;
    free(distribution);
    distribution = first_distribution(now);
    observe(now, distribution);
    return distribution;
}

static double series_log_likelihood(const general_study *study, const general_group *group,
                                    const general_series *series)
{
    conditions now = conditions_at(study, group, series, 0);
    double *distribution = given_first_snapshot(&now), sum = 0;
    for (size_t i = 1; i < series->length; i++) {
        advance(&now, series->times[i] - series->times[i - 1], &distribution);
        now = conditions_at(study, group, series, i);
        double chance = observe(&now, distribution);
        sum += chance > 0 ? log(chance) : -INFINITY;
    }
    free(distribution);
    return sum;
}

double general_log_likelihood(const general_study *study)
{
    double sum = 0;
    for (const general_group *group = study->groups; group < study->groups + study->group_count;
         group++)
        for (size_t s = 0; s < group->series_count; s++)
            sum += series_log_likelihood(study, group, &group->series[s]);
    return sum;
}

static double *distribution_after(const general_study *study, const general_group *group,
                                  const int8_t *from, double gap)
{
    conditions now = {study, group, &group->constants, from};
    double *distribution =
        certain_of(joint_of(study, group->nodes, from), joint_count(study, group->nodes));
    advance(&now, gap, &distribution);
    return distribution;
}

double general_transition(const general_study *study, size_t group, const int8_t *from,
                          const int8_t *to, double gap)
{
    double *distribution = distribution_after(study, &study->groups[group], from, gap);
    double chance = distribution[joint_of(study, study->groups[group].nodes, to)];
    free(distribution);
    return chance > 0 ? log(chance) : -INFINITY;
}

void general_forecast(const general_study *study, size_t group, const int8_t *from, double gap,
                      double chances[GENERAL_STATES][GENERAL_MAX_NODES])
{
    size_t nodes = study->groups[group].nodes;
    double *distribution = distribution_after(study, &study->groups[group], from, gap);
    memset(chances, 0, GENERAL_STATES * sizeof *chances);
    for (size_t joint = 0; joint < joint_count(study, nodes); joint++)
        for (size_t node = 0; node < nodes; node++)
            chances[state_of(study, joint, node)][node] += distribution[joint];
    free(distribution);
}

/* Random studies */

typedef struct {
    uint64_t seed, drawn;
} stream;

static double uniform(stream *random, double low, double high)
{
    return low + (high - low) * noise(random->seed, random->drawn++);
}

static bool happens(stream *random, double chance) { return uniform(random, 0, 1) < chance; }

static size_t below(stream *random, size_t count)
{
    return (size_t)uniform(random, 0, (double)count);
}

static double log_uniform(stream *random, double low, double high)
{
    return exp(uniform(random, log(low), log(high)));
}

static size_t sample(stream *random, const double *distribution, size_t size)
{
    double left = uniform(random, 0, 1);
    size_t chosen = 0;
    for (size_t joint = 0; joint < size && left >= 0; joint++) {
        if (distribution[joint] > 0)
            chosen = joint;
        left -= distribution[joint];
    }
    return chosen;
}

general_plan general_draw_plan(uint64_t seed, size_t most_states)
{
    stream random = {~seed, 0};
    general_plan plan = {.compartments = (ttcme_compartments)(seed % GENERAL_MODELS),
                         .least_nodes = 1};
    size_t count = models[plan.compartments].count;
    for (size_t states = count; states <= most_states; states *= count)
        plan.most_nodes += plan.most_nodes < GENERAL_MAX_NODES;
    plan.groups = happens(&random, 0.7) ? 1 : 2 + below(&random, 2);
    plan.detail = happens(&random, 0.5) ? GENERAL_TESTS : (general_detail)below(&random, 2);
    plan.longest_gap = log_uniform(&random, 0.05, 20);
    plan.zero_rates = happens(&random, 0.4);
    return plan;
}

/* The stationary state is unique if there is at most one state that a lone node never leaves. */
static bool has_stationary_state(const general_study *study)
{
    static const ttcme_rate leaves[GENERAL_STATES] = {[S] = TTCME_RATE_EPSILON,
                                                      [E] = TTCME_RATE_SIGMA,
                                                      [I] = TTCME_RATE_GAMMA,
                                                      [R] = TTCME_RATE_OMEGA};
    size_t absorbing = 0;
    for (size_t i = 0; i < models[study->compartments].count; i++)
        absorbing += study->rates[leaves[models[study->compartments].states[i]]] == 0;
    return models[study->compartments].cyclic && absorbing <= 1;
}

static void draw_model(stream *random, const general_plan *plan, general_study *study)
{
    study->compartments = plan->compartments;
    for (size_t rate = 0; rate < GENERAL_RATES; rate++) {
        double scale = rate == TTCME_RATE_EPSILON ? 0.2 : 1;
        bool is_zero = plan->zero_rates && happens(random, rate == TTCME_RATE_EPSILON ? 0.6 : 0.2);
        study->rates[rate] = is_zero ? 0 : scale * log_uniform(random, 0.1, 2);
    }
    bool has_effects = happens(random, 0.7);
    for (size_t c = 0; c < GENERAL_COVARIATES && has_effects; c++) {
        study->changes[c] = plan->detail >= GENERAL_GAPS && happens(random, 0.4);
        for (size_t hazard = 0; hazard < GENERAL_HAZARDS; hazard++) {
            bool exists = hazard != TTCME_HAZARD_RECOVERY || plan->compartments != TTCME_SI;
            study->acts[hazard][c] = exists && happens(random, 0.4);
            study->effects[hazard][c] = uniform(random, -1, 1);
        }
    }
    bool tested = plan->detail == GENERAL_TESTS;
    study->sensitivity = tested && happens(random, 0.6) ? uniform(random, 0.6, 1) : 1;
    study->specificity = tested && happens(random, 0.5) ? uniform(random, 0.8, 1) : 1;
    study->first = (ttcme_first)below(random, TTCME_FIRST_PREVALENCE + 1);
    if (study->first == TTCME_FIRST_STATIONARY && !has_stationary_state(study))
        study->first = TTCME_FIRST_UNIFORM;
    study->prevalence = happens(random, 0.1) ? (double)below(random, 2) : uniform(random, 0.1, 0.7);
    study->directed = happens(random, 0.3);
}

static void draw_links(stream *random, bool weighted, bool directed, general_group *group)
{
    double density = uniform(random, 0.3, 1.1);
    for (size_t a = 0; a < group->nodes; a++) {
        for (size_t b = 0; b < group->nodes; b++) {
            if (b < a && !directed)
                group->weights[a][b] = group->weights[b][a];
            else if (a != b && happens(random, density))
                group->weights[a][b] = weighted ? log_uniform(random, 0.2, 3) : 1;
        }
    }
}

/* Some gaps are equal, since the library solves a repeated transition once. */
static void draw_times(stream *random, double longest_gap, general_series *series)
{
    series->length = happens(random, 0.05) ? 1 : 2 + below(random, GENERAL_MAX_SNAPSHOTS - 1);
    for (size_t i = 1; i < series->length; i++) {
        double share = happens(random, 0.4) ? 0.5 : uniform(random, 0.05, 1);
        series->times[i] = series->times[i - 1] + share * longest_gap;
    }
}

static void draw_covariates(stream *random, const general_study *study, const general_group *group,
                            general_series *series)
{
    for (size_t i = 0; i < series->length; i++) {
        series->covariates[i] = i == 0 ? group->constants : series->covariates[i - 1];
        for (size_t c = 0; c < GENERAL_COVARIATES; c++)
            if (study->changes[c] && happens(random, 0.6))
                for (size_t node = 0; node < group->nodes; node++)
                    series->covariates[i].of_node[node][c] = uniform(random, -1, 1);
    }
}

/* The shares of cells of each kind. The rest are states. */
typedef struct {
    double away, missing, tested;
} cell_shares;

static cell_shares draw_shares(stream *random, general_detail detail)
{
    cell_shares shares = {0};
    if (detail >= GENERAL_GAPS && happens(random, 0.4))
        shares.away = 0.15;
    if (detail >= GENERAL_GAPS && happens(random, 0.7))
        shares.missing = uniform(random, 0, detail == GENERAL_TESTS ? 0.5 : 0.15);
    if (detail == GENERAL_TESTS)
        shares.tested = uniform(random, 0, 1.5);
    return shares;
}

/* Under sis a state stands for a test, so there it is drawn as one. */
static int8_t draw_cell(stream *random, const general_study *study, const cell_shares *shares,
                        int8_t state)
{
    if (happens(random, shares->missing))
        return TTCME_MISSING;
    bool positive = happens(random, cell_chance(study, TTCME_POSITIVE, state));
    if (happens(random, shares->tested))
        return positive ? TTCME_POSITIVE : TTCME_NEGATIVE;
    if (study->compartments == TTCME_SIS)
        return positive ? I : S;
    return state;
}

static void draw_cells(stream *random, const general_study *study, const general_group *group,
                       const cell_shares *shares, general_series *series)
{
    size_t size = joint_count(study, group->nodes);
    for (size_t i = 0; i < series->length; i++)
        for (size_t node = 0; node < group->nodes; node++)
            series->cells[i][node] = happens(random, shares->away) ? TTCME_AWAY : TTCME_MISSING;
    conditions now = conditions_at(study, group, series, 0);
    double *distribution = first_distribution(&now);
    for (size_t i = 0; i < series->length; i++) {
        size_t joint = sample(random, distribution, size);
        for (size_t node = 0; node < group->nodes; node++)
            if (series->cells[i][node] != TTCME_AWAY)
                series->cells[i][node] =
                    draw_cell(random, study, shares, state_of(study, joint, node));
        free(distribution);
        distribution = certain_of(joint, size);
        now = conditions_at(study, group, series, i);
        if (i + 1 < series->length)
            advance(&now, series->times[i + 1] - series->times[i], &distribution);
    }
    free(distribution);
}

general_study *general_draw(const general_plan *plan, uint64_t seed)
{
    stream random = {seed, 0};
    general_study *study = zeros(1, sizeof *study);
    draw_model(&random, plan, study);
    bool weighted = happens(&random, 0.5);
    cell_shares shares = draw_shares(&random, plan->detail);
    study->group_count = plan->groups;
    for (size_t g = 0; g < plan->groups; g++) {
        general_group *group = &study->groups[g];
        /* The larger of two sizes, since more can go wrong in a large group. */
        size_t sizes = plan->most_nodes - plan->least_nodes + 1;
        size_t one = below(&random, sizes), other = below(&random, sizes);
        group->nodes = plan->least_nodes + (one > other ? one : other);
        draw_links(&random, weighted, study->directed, group);
        for (size_t node = 0; node < group->nodes; node++)
            for (size_t c = 0; c < GENERAL_COVARIATES; c++)
                group->constants.of_node[node][c] = uniform(&random, -1, 1);
        stream calendar = {~seed, (plan->same_times ? 1 : g + 1) << 16};
        group->series_count = 1 + below(&calendar, GENERAL_MAX_SERIES);
        for (size_t s = 0; s < group->series_count; s++) {
            draw_times(&calendar, plan->longest_gap, &group->series[s]);
            draw_covariates(&random, study, group, &group->series[s]);
            draw_cells(&random, study, group, &shares, &group->series[s]);
        }
    }
    return study;
}

void general_spoil(general_study *study, uint64_t seed)
{
    stream random = {seed, UINT32_MAX};
    general_group *group = &study->groups[below(&random, study->group_count)];
    general_series *series = &group->series[below(&random, group->series_count)];
    int8_t *snapshot = series->cells[below(&random, series->length)];
    int8_t *cell = &snapshot[below(&random, group->nodes)];
    size_t count = models[study->compartments].count;
    if (*cell >= TTCME_NEGATIVE) {
        *cell = *cell == TTCME_NEGATIVE ? TTCME_POSITIVE : TTCME_NEGATIVE;
    } else if (*cell >= 0) {
        size_t digit = (joint_of(study, 1, cell) + 1 + below(&random, count - 1)) % count;
        *cell = state_of(study, digit, 0);
    }
}

/* Handing a study to the library */

enum { MAX_ALL_NODES = GENERAL_MAX_GROUPS * GENERAL_MAX_NODES };

static const char *const covariate_names[GENERAL_COVARIATES] = {"x", "y"};

static ttcme_model *model_of(const general_study *study)
{
    static const char *const hazards[] = {"susceptibility", "infectivity", "recovery", "outside"};
    ttcme_model *model;
    assert_ok(ttcme_model_create(study->compartments, &model));
    for (ttcme_rate rate = 0; rate <= TTCME_RATE_OMEGA; rate++)
        if (ttcme_model_has_rate(model, rate))
            assert_ok(ttcme_model_set_rate(model, rate, study->rates[rate]));
    for (ttcme_hazard hazard = 0; hazard <= TTCME_HAZARD_OUTSIDE; hazard++) {
        for (size_t c = 0; c < GENERAL_COVARIATES; c++) {
            if (!study->acts[hazard][c])
                continue;
            char name[32];
            snprintf(name, sizeof name, "%s:%s", hazards[hazard], covariate_names[c]);
            assert_ok(ttcme_model_add_covariate(model, hazard, covariate_names[c]));
            assert_ok(ttcme_model_set_effect(model, name, study->effects[hazard][c]));
        }
    }
    assert_ok(ttcme_model_set_test(model, study->sensitivity, study->specificity));
    assert_ok(ttcme_model_set_first(model, study->first, study->prevalence));
    return model;
}

/* The library's nodes, in its order. */
typedef struct {
    size_t count;
    struct {
        const general_group *group;
        size_t node;
    } members[MAX_ALL_NODES];
} roster;

static ttcme_network *network_of(const general_study *study, const roster *all)
{
    int32_t *pairs = zeros(2 * all->count * GENERAL_MAX_NODES, sizeof *pairs);
    double *weights = zeros(all->count * GENERAL_MAX_NODES, sizeof *weights);
    size_t links = 0;
    for (size_t a = 0; a < all->count; a++) {
        const general_group *group = all->members[a].group;
        for (size_t b = study->directed ? 0 : a; b < all->count; b++) {
            double weight = group->weights[all->members[a].node][all->members[b].node];
            if (all->members[b].group != group || weight == 0)
                continue;
            pairs[2 * links] = (int32_t)a;
            pairs[2 * links + 1] = (int32_t)b;
            weights[links++] = weight;
        }
    }
    ttcme_network *network;
    assert_ok(ttcme_network_create_weighted(all->count, links, pairs, weights, study->directed,
                                            &network));
    free(pairs);
    free(weights);
    return network;
}

/* Adds series s to one of the library's groups. */
static void add_series(const general_study *study, const roster *all, ttcme_data *data,
                       size_t group, size_t s)
{
    size_t first = ttcme_data_group_first(data, group), nodes = ttcme_data_group_size(data, group);
    const general_group *leader = all->members[first].group;
    require(leader && s < leader->series_count);
    const general_series *calendar = leader->series + s;
    int8_t cells[GENERAL_MAX_SNAPSHOTS * MAX_ALL_NODES];
    double values[GENERAL_COVARIATES][GENERAL_MAX_SNAPSHOTS * MAX_ALL_NODES];
    for (size_t n = 0; n < nodes; n++) {
        const general_series *own = &all->members[first + n].group->series[s];
        size_t node = all->members[first + n].node;
        for (size_t i = 0; i < calendar->length; i++) {
            cells[i * nodes + n] = own->cells[i][node];
            for (size_t c = 0; c < GENERAL_COVARIATES; c++)
                values[c][i * nodes + n] = own->covariates[i].of_node[node][c];
        }
    }
    assert_ok(ttcme_data_add_series(data, group, calendar->length, calendar->times, cells));
    for (size_t c = 0; c < GENERAL_COVARIATES; c++)
        if (study->changes[c])
            assert_ok(
                ttcme_data_set_series_covariate(data, group, s, covariate_names[c], values[c]));
}

/* Takes over `data`, which has its groups and nothing else yet. */
static epidemic epidemic_with(const general_study *study, const roster *all, ttcme_data *data)
{
    for (size_t c = 0; c < GENERAL_COVARIATES; c++) {
        double values[MAX_ALL_NODES];
        for (size_t n = 0; n < all->count; n++)
            values[n] = all->members[n].group->constants.of_node[all->members[n].node][c];
        assert_ok(ttcme_data_set_covariate(data, covariate_names[c], values));
    }
    for (size_t group = 0; group < ttcme_data_group_count(data); group++)
        for (size_t s = 0; s < study->groups[group].series_count; s++)
            add_series(study, all, data, group, s);
    epidemic e = {.nodes = all->count,
                  .data = data,
                  .model = model_of(study),
                  .network = network_of(study, all)};
    assert_ok(ttcme_options_create(&e.options));
    return e;
}

static void enrol(roster *all, const general_group *group, size_t node)
{
    all->members[all->count].group = group;
    all->members[all->count++].node = node;
}

epidemic general_epidemic(const general_study *study)
{
    roster all = {0};
    ttcme_data *data;
    assert_ok(ttcme_data_create(study->groups[0].nodes, &data));
    for (size_t g = 0; g < study->group_count; g++) {
        if (g > 0)
            assert_ok(ttcme_data_add_group(data, study->groups[g].nodes));
        for (size_t node = 0; node < study->groups[g].nodes; node++)
            enrol(&all, &study->groups[g], node);
    }
    return epidemic_with(study, &all, data);
}

epidemic general_merged_epidemic(const general_study *study)
{
    roster all = {0};
    for (size_t node = 0; node < study->groups[0].nodes; node++)
        for (size_t g = 0; g < study->group_count; g++)
            enrol(&all, &study->groups[g], node);
    ttcme_data *data;
    assert_ok(ttcme_data_create(all.count, &data));
    return epidemic_with(study, &all, data);
}
