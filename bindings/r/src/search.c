/* Runs ttc_maximize() or ttc_minimize() on an objective that is written in R. */
#include "search.h"

#include "lists.h"
#include "scope.h"

#include <math.h>
#include <string.h>

SCOPE_DESTRUCTOR(ttc_problem)
SCOPE_DESTRUCTOR(ttc_options)
SCOPE_DESTRUCTOR(ttc_result)

/* The `user` of the problem. The request keeps its functions alive. */
typedef struct {
    scope *scope;
    SEXP objective, feasible;
} callbacks;

/* One call of an R function, which gives a number for each of `count` points. */
typedef struct {
    SEXP function;
    const int32_t *indices;
    size_t count, dims;
    double *values;
} evaluation;

static SEXP evaluate(void *data)
{
    const evaluation *e = data;
    R_CheckUserInterrupt();
    SEXP points = PROTECT(Rf_allocVector(INTSXP, (R_xlen_t)(e->count * e->dims)));
    memcpy(INTEGER(points), e->indices, e->count * e->dims * sizeof *e->indices);
    SEXP call = PROTECT(Rf_lang2(e->function, points));
    SEXP answer = PROTECT(Rf_eval(call, R_BaseEnv));
    /* A NaN's payload is dropped, since the library gives one of them a meaning. */
    const double *values = REAL(answer);
    for (size_t i = 0; i < e->count; i++)
        e->values[i] = isnan(values[i]) ? NAN : values[i];
    UNPROTECT(3);
    return R_NilValue;
}

static int batch_objective(const int32_t *indices, size_t count, size_t dims, double *values,
                           void *user)
{
    const callbacks *c = user;
    evaluation e = {c->objective, indices, count, dims, values};
    return !scope_try(c->scope, evaluate, &e);
}

static double scalar_objective(const int32_t *index, size_t dims, void *user)
{
    double value = NAN;
    return batch_objective(index, 1, dims, &value, user) ? ttc_abort_value() : value;
}

/* A predicate cannot stop the run. After a jump it allows every point, so that the search soon
 * comes to the objective, which can. */
static int is_feasible(const int32_t *index, size_t dims, void *user)
{
    const callbacks *c = user;
    double allowed = 0;
    evaluation e = {c->feasible, index, 1, dims, &allowed};
    return !scope_try(c->scope, evaluate, &e) || allowed != 0;
}

/* This hears an interrupt while the journal answers in place of the objective. */
static int stop_if_interrupted(const ttc_result *so_far, void *user)
{
    (void)so_far;
    return scope_interrupted(user);
}

static double number(SEXP list, const char *name) { return Rf_asReal(list_element(list, name)); }

static size_t whole_number(SEXP list, const char *name) { return (size_t)number(list, name); }

static bool has(SEXP list, const char *name) { return !Rf_isNull(list_element(list, name)); }

static void narrow_space(scope *s, ttc_problem *p, SEXP request)
{
    SEXP unordered = list_element(request, "unordered");
    for (R_xlen_t i = 0; i < Rf_xlength(unordered); i++)
        scope_check(s, ttc_problem_set_unordered(p, (size_t)INTEGER(unordered)[i]));

    SEXP permutations = list_element(request, "permutations");
    for (R_xlen_t i = 0; i < Rf_xlength(permutations); i++) {
        SEXP rule = VECTOR_ELT(permutations, i);
        scope_check(s, ttc_problem_add_permutation(p, whole_number(rule, "first"),
                                                   whole_number(rule, "count")));
    }
    SEXP conditions = list_element(request, "conditions");
    for (R_xlen_t i = 0; i < Rf_xlength(conditions); i++) {
        SEXP rule = VECTOR_ELT(conditions, i);
        scope_check(s, ttc_problem_add_condition(p, whole_number(rule, "variable"),
                                                 whole_number(rule, "parent"),
                                                 (int32_t)number(rule, "index")));
    }
    SEXP linear = list_element(request, "linear");
    for (R_xlen_t i = 0; i < Rf_xlength(linear); i++) {
        SEXP rule = VECTOR_ELT(linear, i);
        scope_check(s, ttc_problem_add_linear(p, REAL(list_element(rule, "coefficients")),
                                              number(rule, "lower"), number(rule, "upper")));
    }
    if (has(request, "feasible"))
        scope_check(s, ttc_problem_set_feasible(p, is_feasible));
}

static ttc_problem *make_problem(scope *s, SEXP request, callbacks *c)
{
    size_t dims = (size_t)Rf_xlength(list_element(request, "sizes"));
    const int32_t *sizes = INTEGER(list_element(request, "sizes"));
    ttc_problem *p = NULL;
    if (number(request, "vectorized") != 0)
        scope_check(s, ttc_problem_create_batch(dims, sizes, batch_objective, c, &p));
    else
        scope_check(s, ttc_problem_create(dims, sizes, scalar_objective, c, &p));
    scope_own(s, p, release_ttc_problem);
    narrow_space(s, p, request);
    return p;
}

static void add_points(scope *s, ttc_options *o, SEXP request, size_t dims)
{
    SEXP start = list_element(request, "start");
    for (size_t i = 0; i < (size_t)Rf_xlength(start) / dims; i++)
        scope_check(s, ttc_options_add_start(o, INTEGER(start) + i * dims, dims));

    SEXP points = list_element(request, "known_points");
    SEXP values = list_element(request, "known_values");
    for (size_t i = 0; i < (size_t)Rf_xlength(values); i++)
        scope_check(s,
                    ttc_options_add_result(o, INTEGER(points) + i * dims, dims, REAL(values)[i]));
}

static void set_journal(scope *s, ttc_options *o, SEXP request)
{
    const char *path = Rf_translateChar(Rf_asChar(list_element(request, "journal")));
    const char *label = NULL;
    if (has(request, "label"))
        label = Rf_translateCharUTF8(Rf_asChar(list_element(request, "label")));
    scope_check(s, ttc_options_set_journal(o, path, label));
}

static ttc_options *make_options(scope *s, SEXP request, size_t dims)
{
    ttc_options *o = NULL;
    scope_check(s, ttc_options_create(&o));
    scope_own(s, o, release_ttc_options);
    scope_check(s, ttc_options_set_progress(o, stop_if_interrupted, s));
    scope_check(s, ttc_options_set_seed(o, (uint64_t)number(request, "seed")));
    scope_check(s, ttc_options_set_noisy(o, number(request, "noisy") != 0));
    scope_check(s, ttc_options_set_batch_size(o, whole_number(request, "batch_size")));
    scope_check(s, ttc_options_set_best_count(o, whole_number(request, "best_count")));
    if (has(request, "budget")) {
        double budget = number(request, "budget");
        scope_check(
            s, ttc_options_set_max_evaluations(o, isinf(budget) ? UINT64_MAX : (uint64_t)budget));
    }
    if (has(request, "max_seconds"))
        scope_check(s, ttc_options_set_max_seconds(o, number(request, "max_seconds")));
    if (has(request, "target"))
        scope_check(s, ttc_options_set_target(o, number(request, "target")));
    if (has(request, "journal"))
        set_journal(s, o, request);
    add_points(s, o, request, dims);
    return o;
}

static SEXP best_points(const ttc_result *r)
{
    size_t count = ttc_result_best_count(r), dims = ttc_result_dims(r);
    SEXP list = PROTECT(Rf_mkNamed(VECSXP, (const char *[]){"indices", "value", ""}));
    int *indices = INTEGER(SET_VECTOR_ELT(list, 0, Rf_allocMatrix(INTSXP, (int)dims, (int)count)));
    double *values = REAL(SET_VECTOR_ELT(list, 1, Rf_allocVector(REALSXP, (R_xlen_t)count)));
    for (size_t i = 0; i < count; i++) {
        memcpy(indices + i * dims, ttc_result_best_index(r, i), dims * sizeof *indices);
        values[i] = ttc_result_best_value(r, i);
    }
    UNPROTECT(1);
    return list;
}

static SEXP improvements(const ttc_result *r)
{
    size_t count = ttc_result_history_count(r);
    SEXP list = PROTECT(Rf_mkNamed(VECSXP, (const char *[]){"evaluation", "value", ""}));
    double *evaluations = REAL(SET_VECTOR_ELT(list, 0, Rf_allocVector(REALSXP, (R_xlen_t)count)));
    double *values = REAL(SET_VECTOR_ELT(list, 1, Rf_allocVector(REALSXP, (R_xlen_t)count)));
    for (size_t i = 0; i < count; i++) {
        evaluations[i] = (double)ttc_result_history_evaluations(r, i);
        values[i] = ttc_result_history_value(r, i);
    }
    UNPROTECT(1);
    return list;
}

static SEXP result_as_list(const ttc_result *r)
{
    const char *names[] = {"index", "value",   "stop", "evaluations", "failures", "replayed",
                           "best",  "history", ""};
    size_t dims = ttc_result_dims(r);
    SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));
    SEXP index = SET_VECTOR_ELT(list, 0, Rf_allocVector(INTSXP, (R_xlen_t)dims));
    memcpy(INTEGER(index), ttc_result_index(r), dims * sizeof(int32_t));
    SET_VECTOR_ELT(list, 1, Rf_ScalarReal(ttc_result_value(r)));
    SET_VECTOR_ELT(list, 2, Rf_mkString(ttc_stop_name(ttc_result_stop(r))));
    SET_VECTOR_ELT(list, 3, Rf_ScalarReal((double)ttc_result_evaluations(r)));
    SET_VECTOR_ELT(list, 4, Rf_ScalarReal((double)ttc_result_failures(r)));
    SET_VECTOR_ELT(list, 5, Rf_ScalarReal((double)ttc_result_replayed(r)));
    SET_VECTOR_ELT(list, 6, best_points(r));
    SET_VECTOR_ELT(list, 7, improvements(r));
    UNPROTECT(1);
    return list;
}

static SEXP search_in_scope(scope *s, void *data)
{
    SEXP request = data;
    callbacks c = {s, list_element(request, "objective"), list_element(request, "feasible")};
    const ttc_problem *p = make_problem(s, request, &c);
    const ttc_options *o = make_options(s, request, ttc_problem_dims(p));
    ttc_result *r = NULL;
    ttc_status status =
        number(request, "maximum") != 0 ? ttc_maximize(p, o, &r) : ttc_minimize(p, o, &r);
    scope_own(s, r, release_ttc_result);
    scope_check(s, status);
    return result_as_list(r);
}

SEXP run_search(SEXP request) { return scope_run(search_in_scope, request); }
