/* ttc_maximize() over the links in doubt, with the most accurate solver that is affordable. */
#include "base/error.h"
#include "inference/polish.h"

#include <math.h>

/* Estimated times: of one likelihood in a search, and of a whole search. */
#define AFFORDABLE_SECONDS 3.0
#define SEARCH_SECONDS 150.0

/* Evaluations without a gain after which a search ends: so many, and more for each pair. */
enum { PATIENCE = 20, PATIENCE_PER_PAIR = 5, UNGUIDED_PATIENCE_PER_PAIR = 15 };

typedef struct {
    ttmi_scorer scorer;
    size_t *pairs, count;
    int32_t *sizes, *point; /* [count] */
    double (*best)[2]; /* [count]: the best value seen with each pair absent, and present; or NaN */
    double value;      /* the best of all */
    uint64_t improved_at, patience, budget; /* in the scorer's evaluations */
} search;

ttc_status ttmi_choose_affordable(ttmi_study *s, size_t group)
{
    const ttmi_likelihood *l = &s->likelihood;
    const ttmi_group *g = &l->data->groups[group];
    ttci_pool pool = {0};
    size_t pairs = ttmi_pairs_among(g->nodes);
    int32_t *bits = ttci_take_copy(&pool, s->bits + g->first_pair, pairs, sizeof *bits);
    bool automatic = l->settings.solver == TTCME_SOLVER_AUTO;
    for (size_t k = 0; bits && k < pairs && automatic; k++)
        bits[k] |=
            s->losses[g->first_pair + k] < TTMI_DOUBT && s->log_odds[g->first_pair + k] > -INFINITY;
    ttcme_network *network = NULL;
    const ttmi_solver *solver;
    double seconds;
    ttc_status status = bits ? ttmi_network_of_bits(g->nodes, bits, &network) : ttci_no_memory();
    status = status ? status : ttmi_group_solver(l, group, network, &solver, &seconds);
    if (!status) {
        bool dear = automatic && seconds > AFFORDABLE_SECONDS && !ttmi_is_incomplete(&l->model, g);
        s->solvers[group] = dear ? TTCME_SOLVER_APPROX : solver->id;
    }
    ttcme_network_destroy(network);
    ttci_pool_free(&pool);
    return status;
}

/* Evaluates the scorer's network, and takes note of it. */
static double judge(void *user)
{
    search *s = user;
    ttmi_scorer *c = &s->scorer;
    ttcme_result *r = c->study->result;
    uint64_t before = c->evaluations;
    if (before >= s->budget)
        return NAN;
    double value = ttmi_scorer_recall(c);
    r->evaluations += c->evaluations - before;
    for (size_t k = 0; k < s->count; k++) {
        double *best = &s->best[k][c->bits[s->pairs[k]]];
        *best = fmax(*best, value);
    }
    if (value > s->value) {
        s->improved_at = value > s->value + TTMI_GAIN ? c->evaluations : s->improved_at;
        s->value = value;
        r->parts[c->group].value = value - c->prior;
        ttmi_scorer_keep(c);
    }
    return value;
}

static void move_to(search *s, const int32_t *index)
{
    for (size_t k = 0; k < s->count; k++)
        if (s->scorer.bits[s->pairs[k]] != index[k])
            ttmi_scorer_flip(&s->scorer, s->pairs[k]);
}

static double objective(const int32_t *index, size_t dims, void *user)
{
    (void)dims;
    move_to(user, index);
    return judge(user);
}

static bool is_running(void *user)
{
    search *s = user;
    if (s->scorer.evaluations >= s->budget)
        s->scorer.study->limit = TTC_STOP_BUDGET;
    return !s->scorer.status && ttmi_study_continues(s->scorer.study) &&
           s->scorer.evaluations < s->budget;
}

static int watch(const ttc_result *so_far, void *user)
{
    (void)so_far;
    search *s = user;
    return !is_running(s) || s->scorer.evaluations - s->improved_at > s->patience;
}

/* What is left of the user's budget is shared among the groups to come. */
static uint64_t budget_of(const search *s)
{
    const ttmi_study *study = s->scorer.study;
    uint64_t groups = study->likelihood.data->group_count - s->scorer.group;
    if (study->budget < UINT64_MAX)
        return (study->budget - study->result->evaluations + groups - 1) / groups;
    if (study->options->max_sweeps)
        return UINT64_MAX;
    if (study->options->method != TTC_METHOD_AUTO)
        return 100 * s->count;
    return (uint64_t)fmin(fmax(SEARCH_SECONDS / s->scorer.seconds, 2 * (double)s->count), 1e7);
}

static const int32_t *best_point(const search *s)
{
    const ttmi_study *study = s->scorer.study;
    const int32_t *bits = study->bits + study->likelihood.data->groups[s->scorer.group].first_pair;
    for (size_t k = 0; k < s->count; k++)
        s->point[k] = bits[s->pairs[k]];
    return s->point;
}

static ttc_status maximize(search *s)
{
    ttmi_study *study = s->scorer.study;
    const ttcme_options *o = study->options;
    ttc_problem *problem = NULL;
    ttc_result *found = NULL;
    ttc_options *settings;
    s->improved_at = s->scorer.evaluations;
    ttc_status status = ttc_options_create(&settings);
    status = status ? status : ttc_options_add_start(settings, best_point(s), s->count);
    status = status ? status : ttc_problem_create(s->count, s->sizes, objective, s, &problem);
    if (!status) {
        ttc_options_set_method(settings, o->method);
        ttc_options_set_temperature(settings, o->temperature);
        ttc_options_set_seed(settings, o->seed);
        ttc_options_set_progress(settings, watch, s);
        ttc_options_set_max_evaluations(settings, s->budget);
        if (o->max_sweeps)
            ttc_options_set_max_sweeps(settings, o->max_sweeps);
        status = ttc_maximize(problem, settings, &found);
    }
    ttc_stop stop = ttc_result_stop(found);
    if (stop == TTC_STOP_BUDGET || stop == TTC_STOP_SWEEPS)
        study->limit = stop;
    ttc_result_destroy(found);
    ttc_problem_destroy(problem);
    ttc_options_destroy(settings);
    return status == TTC_ERROR_NO_POINT ? TTC_OK : status; /* the last evaluation will say why */
}

/* Where screening was not possible, nothing has yet tried the moves that suit a network. They take
 * turns with ttc_maximize() until they find nothing more. */
static ttc_status run(search *s)
{
    const ttmi_study *study = s->scorer.study;
    bool plain = ttmi_searches_plainly(study->options), screened = study->screened[s->scorer.group];
    s->budget = budget_of(s);
    s->patience =
        plain ? UINT64_MAX
              : PATIENCE + s->count * (screened ? PATIENCE_PER_PAIR : UNGUIDED_PATIENCE_PER_PAIR);
    ttc_status status = maximize(s);
    while (!status && !plain && !screened && is_running(s)) {
        double before = s->value, last;
        do {
            last = s->value;
            move_to(s, best_point(s));
            ttmi_polish(&s->scorer, &(ttmi_referee){judge, is_running, s});
        } while (s->value > last + TTMI_GAIN && is_running(s));
        if (!(s->value > before + TTMI_GAIN) || !is_running(s))
            break;
        status = maximize(s);
    }
    return status;
}

ttc_status ttmi_search_links(ttmi_study *study, size_t group)
{
    search s = {.count = ttmi_doubtful_pairs(study, group, NULL), .value = -INFINITY};
    if (s.count == 0 || study->result->evaluations >= study->budget)
        return TTC_OK;
    ttmi_scorer *c = &s.scorer;
    if (!ttmi_scorer_open(c, study, group, study->solvers[group]))
        return ttmi_scorer_close(c);
    s.pairs = ttci_take(&c->pool, s.count, sizeof *s.pairs);
    s.best = ttci_take(&c->pool, s.count, sizeof *s.best);
    s.sizes = ttci_take(&c->pool, s.count, sizeof *s.sizes);
    s.point = ttci_take(&c->pool, s.count, sizeof *s.point);
    ttc_status status = s.point ? TTC_OK : ttci_no_memory();
    size_t first = study->likelihood.data->groups[group].first_pair;
    if (!status) {
        ttmi_doubtful_pairs(study, group, s.pairs);
        for (size_t k = 0; k < s.count; k++) {
            s.sizes[k] = 2;
            s.best[k][0] = s.best[k][1] = NAN;
        }
        status = run(&s);
    }
    /* Screening knows moves that the search may not have made, so its losses can only fall. */
    for (size_t k = 0; k < s.count && !status; k++) {
        double *loss = &study->losses[first + s.pairs[k]];
        *loss =
            fmin(study->screened[group] ? *loss : TTMI_DOUBT, fabs(s.best[k][0] - s.best[k][1]));
    }
    ttc_status closed = ttmi_scorer_close(c);
    return closed ? closed : status;
}
