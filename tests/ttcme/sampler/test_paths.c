/* The sampler's path step, with the links and the parameters held fixed. The reference is the
 * forward-backward algorithm on the states of a whole group. */
#include "base/platform/floating.h"
#include "sampler/paths.h"
#include "ttcme/general.h"

enum { S = TTCME_SUSCEPTIBLE, E = TTCME_EXPOSED, I = TTCME_INFECTED, R = TTCME_RECOVERED };

/* The checkpoints of a series are its snapshots and the middles of its gaps. */
enum { MOST_STATES = 81, CHECKPOINTS = 2 * GENERAL_MAX_SNAPSHOTS - 1 };

typedef struct {
    double of[CHECKPOINTS][GENERAL_MAX_NODES][GENERAL_STATES];
} state_chances;

static double checkpoint_time(const general_series *series, size_t point)
{
    return (series->times[point / 2] + series->times[(point + 1) / 2]) / 2;
}

/* The reference */

static const struct {
    size_t count;
    int states[GENERAL_STATES];
    bool cyclic;
} tables[] = {[TTCME_SIS] = {2, {S, I}, true},         [TTCME_SI] = {2, {S, I}, false},
              [TTCME_SIR] = {3, {S, I, R}, false},     [TTCME_SIRS] = {3, {S, I, R}, true},
              [TTCME_SEIR] = {4, {S, E, I, R}, false}, [TTCME_SEIRS] = {4, {S, E, I, R}, true}};

/* The joint states of a group are numbered with a digit for each node's place in the table. */
typedef struct {
    const general_study *study;
    const general_group *group;
    const general_series *series;
    size_t places, size;
    int states[MOST_STATES][GENERAL_MAX_NODES];
    size_t after_move[MOST_STATES][GENERAL_MAX_NODES];
    double rates[MOST_STATES][GENERAL_MAX_NODES], fastest;
} dense_chain;

static double hazard_ratio(const dense_chain *chain, size_t row, size_t node, ttcme_hazard hazard)
{
    double sum = 0;
    for (size_t c = 0; c < GENERAL_COVARIATES; c++)
        if (chain->study->acts[hazard][c])
            sum +=
                chain->study->effects[hazard][c] * chain->series->covariates[row].of_node[node][c];
    return exp(sum);
}

static double rate_of_move(const dense_chain *chain, size_t row, const int *states, size_t node)
{
    const double *rates = chain->study->rates;
    const int8_t *cells = chain->series->cells[row];
    if (!tables[chain->study->compartments].cyclic &&
        states[node] == tables[chain->study->compartments].states[chain->places - 1])
        return 0;
    if (states[node] == I)
        return rates[TTCME_RATE_GAMMA] * hazard_ratio(chain, row, node, TTCME_HAZARD_RECOVERY);
    if (states[node] != S)
        return rates[states[node] == E ? TTCME_RATE_SIGMA : TTCME_RATE_OMEGA];
    double rate = rates[TTCME_RATE_EPSILON] * hazard_ratio(chain, row, node, TTCME_HAZARD_OUTSIDE);
    for (size_t other = 0; other < chain->group->nodes; other++)
        if (states[other] == I && cells[other] != TTCME_AWAY && cells[node] != TTCME_AWAY)
            rate += rates[TTCME_RATE_BETA] * chain->group->weights[other][node] *
                    hazard_ratio(chain, row, other, TTCME_HAZARD_INFECTIVITY);
    return rate * hazard_ratio(chain, row, node, TTCME_HAZARD_SUSCEPTIBILITY);
}

static void set_rates(dense_chain *chain, size_t row)
{
    chain->fastest = 1e-3;
    for (size_t x = 0; x < chain->size; x++) {
        double sum = 0;
        for (size_t node = 0; node < chain->group->nodes; node++)
            sum += chain->rates[x][node] = rate_of_move(chain, row, chain->states[x], node);
        chain->fastest = fmax(chain->fastest, 1.1 * sum);
    }
}

/* Multiplies by exp(generator * time), from the left or the right, by a series of positive terms.
 */
static void evolve(const dense_chain *chain, double *vector, double time, bool forward)
{
    int steps = (int)ceil(chain->fastest * time / 4);
    for (int step = 0; step < steps; step++) {
        double mean = chain->fastest * time / steps, term[MOST_STATES];
        for (size_t x = 0; x < chain->size; x++)
            term[x] = vector[x] *= exp(-mean);
        for (int power = 1; power < 30; power++) {
            double next[MOST_STATES] = {0};
            for (size_t x = 0; x < chain->size; x++) {
                double stay = 1;
                for (size_t node = 0; node < chain->group->nodes; node++) {
                    size_t y = chain->after_move[x][node];
                    double chance = chain->rates[x][node] / chain->fastest;
                    next[forward ? y : x] += chance * term[forward ? x : y];
                    stay -= chance;
                }
                next[x] += stay * term[x];
            }
            for (size_t x = 0; x < chain->size; x++)
                vector[x] += term[x] = next[x] * mean / power;
        }
    }
}

static double cell_chance(const general_study *study, int8_t cell, int state)
{
    if (cell < 0)
        return 1;
    if (cell < TTCME_NEGATIVE && study->compartments != TTCME_SIS)
        return cell == state;
    double positive = state == I ? study->sensitivity : 1 - study->specificity;
    return cell == I || cell == TTCME_POSITIVE ? positive : 1 - positive;
}

static void observe(const dense_chain *chain, double *vector, size_t point)
{
    for (size_t x = 0; x < chain->size && point % 2 == 0; x++)
        for (size_t node = 0; node < chain->group->nodes; node++)
            vector[x] *= cell_chance(chain->study, chain->series->cells[point / 2][node],
                                     chain->states[x][node]);
}

static bool shows_true_state(const general_study *study, int8_t cell)
{
    if (study->compartments == TTCME_SIS || study->compartments == TTCME_SI)
        if (cell >= 0 && study->sensitivity == 1 && study->specificity == 1)
            return true;
    return study->compartments != TTCME_SIS && cell >= 0 && cell < TTCME_NEGATIVE;
}

static void set_first_state(dense_chain *chain, double *vector)
{
    const general_study *study = chain->study;
    bool complete = true;
    for (size_t x = 0; x < chain->size; x++) {
        vector[x] = 1;
        for (size_t node = 0; node < chain->group->nodes; node++) {
            int state = chain->states[x][node];
            if (shows_true_state(study, chain->series->cells[0][node]))
                continue;
            complete = false;
            if (study->first == TTCME_FIRST_PREVALENCE)
                vector[x] *=
                    state == I ? study->prevalence : (state == S) * (1 - study->prevalence);
        }
    }
    if (study->first == TTCME_FIRST_STATIONARY && !complete) {
        set_rates(chain, 0);
        evolve(chain, vector, 300, true);
    }
}

/* False if the series is impossible. */
static bool exact_chances(const general_study *study, const general_group *group,
                          const general_series *series, state_chances *chances)
{
    static dense_chain chain;
    static double forward[CHECKPOINTS][MOST_STATES];
    size_t places = tables[study->compartments].count, last = 2 * series->length - 2;
    chain = (dense_chain){.study = study, .group = group, .series = series, .places = places};
    chain.size = (size_t)lround(pow((double)places, (double)group->nodes));
    for (size_t x = 0; x < chain.size; x++) {
        for (size_t node = 0, unit = 1; node < group->nodes; node++, unit *= places) {
            size_t place = x / unit % places;
            chain.states[x][node] = tables[study->compartments].states[place];
            chain.after_move[x][node] = x - place * unit + (place + 1) % places * unit;
        }
    }
    set_first_state(&chain, forward[0]);
    observe(&chain, forward[0], 0);
    for (size_t point = 1; point <= last; point++) {
        memcpy(forward[point], forward[point - 1], sizeof *forward);
        set_rates(&chain, (point - 1) / 2);
        evolve(&chain, forward[point],
               checkpoint_time(series, point) - checkpoint_time(series, point - 1), true);
        observe(&chain, forward[point], point);
    }
    double backward[MOST_STATES], total = 0;
    for (size_t x = 0; x < chain.size; x++) {
        backward[x] = 1;
        total += forward[last][x];
    }
    memset(chances, 0, sizeof *chances);
    for (size_t point = last; total > 0; point--) {
        for (size_t x = 0; x < chain.size; x++)
            for (size_t node = 0; node < group->nodes; node++)
                chances->of[point][node][chain.states[x][node]] +=
                    forward[point][x] * backward[x] / total;
        if (point == 0)
            break;
        observe(&chain, backward, point);
        set_rates(&chain, (point - 1) / 2);
        evolve(&chain, backward,
               checkpoint_time(series, point) - checkpoint_time(series, point - 1), false);
    }
    return total > 0;
}

/* A chain that redraws only its paths */

typedef struct {
    epidemic epidemic;
    ttmi_study study;
    ttmi_sampling sampling;
    ttmi_draw draw;
    ttmi_path_step *step;
} path_chain;

/* With `log_odds`, the links are those that the first paths need. */
static ttc_status open_chain(path_chain *chain, epidemic e, const double *log_odds, uint64_t seed)
{
    *chain = (path_chain){.epidemic = e};
    assert_ok(ttmi_study_open(&chain->study, e.data, e.model));
    chain->sampling = (ttmi_sampling){.data = chain->study.data,
                                      .model = chain->study.model,
                                      .network = log_odds ? NULL : e.network,
                                      .log_odds = log_odds};
    assert_ok(ttmi_sampling_open(&chain->sampling));
    assert_ok(ttmi_draw_open(&chain->draw, &chain->sampling, &chain->study.model, seed));
    return ttmi_path_step_open(&chain->draw, &chain->step);
}

static void close_chain(path_chain *chain)
{
    ttmi_path_step_close(chain->step);
    ttmi_draw_close(&chain->draw);
    ttmi_sampling_close(&chain->sampling);
    ttmi_study_close(&chain->study);
    epidemic_free(&chain->epidemic);
}

static const ttmi_spell *spell_at(const ttmi_path *path, double time)
{
    size_t i = 0;
    while (i + 1 < path->count && path->spells[i + 1].start <= time)
        i++;
    return &path->spells[i];
}

/* The path agrees with its cells and epochs, its moves are possible, and its pressures are right.
 */
static void check_path(const ttmi_draw *draw, size_t g, size_t s, size_t node)
{
    const ttmi_group *group = &draw->sampling->data->groups[g];
    const ttmi_series *series = &group->series[s];
    size_t first = ttmi_first_track(draw->sampling, g, s), epoch = 0;
    const ttmi_path *paths = draw->paths + first, *path = &paths[node];
    const ttmi_track *track = &draw->sampling->tracks[first + node];
    const ttmi_contacts *contacts = &draw->contacts[group->first + node];
    for (size_t i = 0; i < series->length; i++)
        require(ttmi_observation_chance(&draw->model, series->states[i * group->nodes + node],
                                        spell_at(path, series->times[i])->state) > 0);
    for (const ttmi_spell *spell = path->spells + 1; spell < path->spells + path->count; spell++) {
        require(spell->start > spell[-1].start);
        epoch += !spell->starts_with_move;
        require(epoch < track->epoch_count && spell->profile == track->epochs[epoch].profile);
        if (!spell->starts_with_move) {
            require(spell->start == track->epochs[epoch].start && spell->state == spell[-1].state);
            continue;
        }
        require(spell->state ==
                ttmi_next_state(ttmi_table_of(draw->model.compartments), spell[-1].state));
        double rate = draw->rates[spell->profile].spontaneous[spell[-1].state], pressure = 0;
        if (spell[-1].state == S) {
            for (size_t c = 0; c < contacts->count; c++)
                pressure += contacts->list[c].inward *
                            ttmi_infectivity_in(
                                draw, spell_at(&paths[contacts->list[c].node], spell->start));
            assert_near(spell->pressure, pressure, 1e-9 * pressure);
        }
        require(rate + draw->rates[spell->profile].susceptibility * pressure > 0);
    }
    require(epoch + 1 == track->epoch_count);
}

static void check_paths(const ttmi_draw *draw)
{
    const ttcme_data *data = draw->sampling->data;
    for (size_t g = 0; g < data->group_count; g++)
        for (size_t s = 0; s < data->groups[g].series_count; s++)
            for (size_t node = 0; node < data->groups[g].nodes; node++)
                check_path(draw, g, s, node);
}

/* The largest error in the chances of the first series of the first group. */
static double largest_error(const general_study *study, int sweeps, uint64_t seed)
{
    static state_chances errors;
    const general_group *group = &study->groups[0];
    const general_series *series = &group->series[0];
    require(exact_chances(study, group, series, &errors));
    path_chain chain;
    assert_ok(open_chain(&chain, general_epidemic(study), NULL, seed));
    for (int sweep = -100; sweep < sweeps; sweep++) {
        if (sweep < 0)
            check_paths(&chain.draw);
        assert_ok(ttmi_redraw_paths(chain.step));
        for (size_t point = 0; sweep >= 0 && point < 2 * series->length - 1; point++) {
            for (size_t node = 0; node < group->nodes; node++) {
                const ttmi_spell *spell =
                    spell_at(&chain.draw.paths[node], checkpoint_time(series, point));
                errors.of[point][node][spell->state] -= 1.0 / sweeps;
            }
        }
    }
    close_chain(&chain);
    double largest = 0;
    for (size_t point = 0; point < CHECKPOINTS; point++)
        for (size_t node = 0; node < group->nodes; node++)
            for (int state = 0; state < GENERAL_STATES; state++)
                largest = fmax(largest, fabs(errors.of[point][node][state]));
    return largest;
}

static general_study *one_series(const general_plan *plan, uint64_t seed)
{
    general_study *study = general_draw(plan, seed);
    study->group_count = study->groups[0].series_count = 1;
    return study;
}

TEST(the_chances_of_the_states_are_those_of_the_whole_group)
{
    TTCI_GUARD_FLOATING();
    for (uint64_t seed = 0; seed < (SANITIZED ? 6 : 48); seed++) {
        general_plan plan = general_draw_plan(seed, MOST_STATES);
        plan.longest_gap = fmin(plan.longest_gap, 3);
        general_study *study = one_series(&plan, seed);
        assert_near(largest_error(study, 10000, seed), 0, 0.04);
        free(study);
    }
}

/* Three nodes in a row, seen at the two ends of one gap. The rates are by ttcme_rate. */
static general_study *row_of_three(ttcme_compartments compartments, const double *rates, double gap,
                                   const int8_t cells[2][3])
{
    general_study *study = calloc(1, sizeof *study);
    require(study);
    study->compartments = compartments;
    memcpy(study->rates, rates, sizeof study->rates);
    study->sensitivity = study->specificity = 1;
    study->group_count = 1;
    general_group *group = &study->groups[0];
    group->nodes = 3;
    group->weights[0][1] = group->weights[1][0] = group->weights[1][2] = group->weights[2][1] = 1;
    group->series_count = 1;
    group->series[0].length = 2;
    group->series[0].times[1] = gap;
    for (size_t i = 0; i < 2; i++)
        memcpy(group->series[0].cells[i], cells[i], sizeof cells[i]);
    return study;
}

TEST(paths_mix_where_the_rates_are_awkward)
{
    TTCI_GUARD_FLOATING();
    enum { UNSEEN = TTCME_MISSING };
    static const struct {
        ttcme_compartments compartments;
        double rates[GENERAL_RATES], gap; /* beta, gamma, epsilon, sigma, omega */
        int8_t cells[2][3];
    } cases[] = {
        /* Whole infections come and go within one gap, with no source outside. */
        {TTCME_SEIR, {2, 1, 0, 3, 0}, 4, {{I, S, S}, {R, UNSEEN, UNSEEN}}},
        /* The index case may be any of them. */
        {TTCME_SIR, {3, 1, 0, 0, 0}, 2, {{UNSEEN, UNSEEN, UNSEEN}, {R, I, R}}},
        /* Rates far apart. */
        {TTCME_SEIR, {1, 0.01, 0.001, 100, 0}, 1, {{I, S, S}, {I, UNSEEN, UNSEEN}}},
        /* Moves that the rates all but rule out. */
        {TTCME_SEIRS, {1e-6, 1e-6, 1e-7, 1e-6, 1e-6}, 1, {{I, S, S}, {R, R, E}}},
        /* A very long gap. */
        {TTCME_SIS, {1, 1, 0.1, 0, 0}, 60, {{I, S, S}, {S, UNSEEN, I}}},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        general_study *study =
            row_of_three(cases[i].compartments, cases[i].rates, cases[i].gap, cases[i].cells);
        assert_near(largest_error(study, 20000, i), 0, 0.025);
        free(study);
    }
}

static bool is_possible(const general_study *study)
{
    static state_chances unused;
    return exact_chances(study, &study->groups[0], &study->groups[0].series[0], &unused);
}

TEST(first_paths_are_found_exactly_when_the_data_are_possible)
{
    TTCI_GUARD_FLOATING();
    int possible = 0, impossible = 0;
    for (uint64_t seed = 0; seed < (SANITIZED ? 100 : 400); seed++) {
        general_plan plan = general_draw_plan(seed, MOST_STATES);
        plan.longest_gap = 2;
        general_study *study = one_series(&plan, seed);
        if (study->first == TTCME_FIRST_STATIONARY)
            study->first = TTCME_FIRST_UNIFORM;
        if (seed % 5)
            study->rates[TTCME_RATE_EPSILON] = 0;
        general_spoil(study, seed);
        path_chain chain;
        ttc_status status = open_chain(&chain, general_epidemic(study), NULL, seed);
        if (is_possible(study)) {
            assert_ok(status);
            check_paths(&chain.draw);
            possible++;
        } else {
            assert_error(status, TTC_ERROR_ARGUMENT, " impossible: ");
            impossible++;
        }
        close_chain(&chain);
        free(study);
    }
    require(possible > 20 && impossible > 20);
}

enum { OUTBREAK_NODES = 60, OUTBREAK_SNAPSHOTS = 8 };

/* An outbreak with epsilon 0, which crosses several links in a gap. A third of the cells are
 * missing. The others are states, or else perfect tests. */
static epidemic outbreak(ttcme_compartments compartments, bool tested, uint64_t seed)
{
    static const double rates[GENERAL_RATES] = {2, 0.7, 0, 3, 0.5};
    epidemic e = epidemic_of(OUTBREAK_NODES, TTCME_SHAPE_EMPTY, 1, 1, 1);
    link_at_random(&e, 0.06, seed);
    ttcme_model_destroy(e.model);
    assert_ok(ttcme_model_create(compartments, &e.model));
    for (int rate = 0; rate < GENERAL_RATES; rate++)
        if (ttcme_model_has_rate(e.model, (ttcme_rate)rate))
            assert_ok(ttcme_model_set_rate(e.model, (ttcme_rate)rate, rates[rate]));
    const double times[OUTBREAK_SNAPSHOTS] = {0, 1, 2, 3, 4, 6, 8, 12};
    int8_t first[OUTBREAK_NODES] = {I, I}, cells[OUTBREAK_SNAPSHOTS * OUTBREAK_NODES];
    assert_ok(ttcme_simulate(e.model, e.network, first, OUTBREAK_SNAPSHOTS, times, seed, cells));
    for (size_t i = 0; i < COUNT(cells); i++) {
        if (noise(seed, i) < 1.0 / 3)
            cells[i] = TTCME_MISSING;
        else if (tested)
            cells[i] = cells[i] == I ? TTCME_POSITIVE : TTCME_NEGATIVE;
    }
    assert_ok(ttcme_data_add_series(e.data, 0, OUTBREAK_SNAPSHOTS, times, cells));
    return e;
}

static void check_sweeps(path_chain *chain)
{
    for (int sweep = 0; sweep < 3; sweep++) {
        check_paths(&chain->draw);
        assert_ok(ttmi_redraw_paths(chain->step));
    }
}

TEST(every_infection_of_a_large_outbreak_gets_a_source)
{
    TTCI_GUARD_FLOATING();
    for (uint64_t seed = 0; seed < (SANITIZED ? 24 : 240); seed++) {
        path_chain chain;
        epidemic e = outbreak((ttcme_compartments)(seed % GENERAL_MODELS), seed / 6 % 2, seed);
        assert_ok(open_chain(&chain, e, NULL, seed));
        check_sweeps(&chain);
        close_chain(&chain);
    }
}

TEST(sources_are_linked_only_where_the_prior_allows)
{
    TTCI_GUARD_FLOATING();
    static double log_odds[OUTBREAK_NODES * (OUTBREAK_NODES - 1) / 2];
    for (uint64_t seed = 0; seed < (SANITIZED ? 12 : 60); seed++) {
        epidemic e = outbreak((ttcme_compartments)(seed % GENERAL_MODELS), seed / 6 % 2, seed);
        for (size_t b = 0; b < OUTBREAK_NODES; b++) {
            for (size_t a = 0; a < b; a++) {
                size_t pair = ttmi_pair_number(a, b);
                bool allowed = ttmi_link_weight(e.network, a, b) > 0 || noise(~seed, pair) < 0.2;
                log_odds[pair] = allowed ? NAN : -INFINITY;
            }
        }
        path_chain chain;
        assert_ok(open_chain(&chain, e, log_odds, seed));
        check_sweeps(&chain);
        for (size_t a = 0; a < OUTBREAK_NODES; a++)
            for (size_t c = 0; c < chain.draw.contacts[a].count; c++)
                require(isnan(log_odds[ttmi_pair_number(a, chain.draw.contacts[a].list[c].node)]));
        close_chain(&chain);
    }
}

TEST(errors_name_the_node_the_time_and_the_cause)
{
    TTCI_GUARD_FLOATING();
    path_chain chain;
    general_study *study = row_of_three(TTCME_SIR, (const double[]){1, 1, 0, 0, 0}, 5,
                                        (const int8_t[2][3]){{I, R, S}, {TTCME_MISSING, R, I}});
    assert_error(open_chain(&chain, general_epidemic(study), NULL, 1), TTC_ERROR_ARGUMENT,
                 "between times 0 and 5, node 3 is infected with no source, and epsilon is 0");
    close_chain(&chain);
    study->groups[0].series[0].cells[1][1] = S;
    assert_error(open_chain(&chain, general_epidemic(study), NULL, 1), TTC_ERROR_ARGUMENT,
                 "between times 0 and 5, node 2 goes back to S");
    close_chain(&chain);
    free(study);

    epidemic e = epidemic_of(2, TTCME_SHAPE_CHAIN, 1, 1e9, 1);
    add_transition(&e, "01", "10", 1);
    assert_ok(open_chain(&chain, e, NULL, 1));
    assert_error(ttmi_redraw_paths(chain.step), TTC_ERROR_ARGUMENT, "too high to sample");
    close_chain(&chain);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_chances_of_the_states_are_those_of_the_whole_group),
        cmocka_unit_test(paths_mix_where_the_rates_are_awkward),
        cmocka_unit_test(first_paths_are_found_exactly_when_the_data_are_possible),
        cmocka_unit_test(every_infection_of_a_large_outbreak_gets_a_source),
        cmocka_unit_test(sources_are_linked_only_where_the_prior_allows),
        cmocka_unit_test(errors_name_the_node_the_time_and_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
