/** @file
 * libttcross: maximise, minimise or interpolate a black box over discrete variables.
 *
 * These rules hold for every function unless it says otherwise.
 *
 * - **Errors.** A function that returns ::ttc_status gives ::TTC_ERROR_ARGUMENT for NULL or a value
 *   out of range, and ::TTC_ERROR_MEMORY when memory runs out. It then changes nothing but `*out`,
 *   which becomes NULL, and ttc_last_error() names the cause. Any other function answers a NULL
 *   handle or an argument out of range with 0, NULL or NaN.
 * - **Ownership.** Arguments are copied, but not what a `user` pointer points to. The caller
 *   destroys what comes back through `out`. A returned `const` pointer lives until the handle that
 *   it came from is changed or destroyed.
 * - **Threads.** Any number of threads may use a handle through `const` pointers; changing it needs
 *   exclusive access. Callbacks run on the caller's thread unless threads were asked for.
 * - **Floating point.** No call traps, and no result depends on the caller's rounding or flushing
 *   to zero. Callbacks run in the caller's environment, on every thread. On return it is as it was,
 *   but for the flags that callbacks raised on the caller's thread.
 * - **Cost** is constant, or linear in the size of the arguments.
 * - Indices start at 0. The library never prints, exits or touches global state.
 */
#ifndef TTCROSS_TTCROSS_H
#define TTCROSS_TTCROSS_H

#include <stddef.h>
#include <stdint.h>

/** Marks an exported function. */
#if defined(__GNUC__)
#define TTC_API __attribute__((visibility("default")))
#else
#define TTC_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/** @name Errors and version
 * @{ */

/** The outcome of a call. Later releases may add errors. */
typedef enum ttc_status {
    TTC_OK = 0,                /**< Success. */
    TTC_ERROR_ARGUMENT = 1,    /**< An argument is NULL, out of range or at odds with another. */
    TTC_ERROR_MEMORY = 2,      /**< Memory ran out. */
    TTC_ERROR_CALLBACK = 3,    /**< The objective reported a failure. */
    TTC_ERROR_NO_POINT = 4,    /**< Every point evaluated was infeasible or failed. */
    TTC_ERROR_NUMERIC = 5,     /**< A value is not finite, or cannot be computed accurately. */
    TTC_ERROR_IO = 6,          /**< A file cannot be opened, read, written or locked. */
    TTC_ERROR_FORMAT = 7,      /**< A file is damaged, ambiguous, newer or of another kind. */
    TTC_ERROR_LIMIT = 8,       /**< The task is past a stated limit of size, rank or work. */
    TTC_ERROR_SYSTEM = 9,      /**< A thread cannot be started, or MPI failed. */
    TTC_ERROR_UNSUPPORTED = 10 /**< The chosen method or solver cannot do this task. */
} ttc_status;

/** The message of this thread's latest error, in UTF-8, or "". Valid until the thread's next
 * library call. */
TTC_API const char *ttc_last_error(void);

/** Sets this thread's message. An objective calls it before it returns a failure, so that the
 * run's error gives the reason. */
TTC_API void ttc_set_last_error(const char *message);

#define TTC_VERSION_MAJOR 1 /**< The version of this header: its first number, */
#define TTC_VERSION_MINOR 1 /**< its second, which grows with each addition, */
#define TTC_VERSION_PATCH 0 /**< and its third. */

/** The version of the library in use, as "major.minor.patch". */
TTC_API const char *ttc_version(void);

/** @}
 * @name Problems
 * @{ */

/** The variables and the objective. */
typedef struct ttc_problem ttc_problem;

/** The value at one point. When maximising, -inf marks an infeasible point, NaN a failed one, and
 * +inf wins and ends the run; when minimising, the infinities change places. */
typedef double (*ttc_objective)(const int32_t *index, size_t dims, void *user);

/** What a scalar objective returns to end the run with ::TTC_ERROR_CALLBACK: a NaN that arithmetic
 * never makes. Unlike a failed point, it is not put in the journal. */
TTC_API double ttc_abort_value(void);

/** The values at `count` points, given as rows of `dims` entries. A value left unwritten is a
 * failed point. A non-zero return ends the run with ::TTC_ERROR_CALLBACK; values written before it
 * are kept. */
typedef int (*ttc_batch_objective)(const int32_t *indices, size_t count, size_t dims,
                                   double *values, void *user);

/** Makes a problem whose variable k takes the values 0 to `sizes[k]` - 1. `user` is passed to `f`,
 * and must outlive the problem. */
TTC_API ttc_status ttc_problem_create(size_t dims, const int32_t *sizes, ttc_objective f,
                                      void *user, ttc_problem **out);

/** As ttc_problem_create(), for an objective that takes many points at once. */
TTC_API ttc_status ttc_problem_create_batch(size_t dims, const int32_t *sizes,
                                            ttc_batch_objective f, void *user, ttc_problem **out);

/** Makes a problem that has no objective, for ttc_search_create() or ttc_problem_set_workers().
 * `user` is passed to the predicate and to the workers' callbacks. Whatever would call the
 * objective fails with ::TTC_ERROR_ARGUMENT. */
TTC_API ttc_status ttc_problem_create_space(size_t dims, const int32_t *sizes, void *user,
                                            ttc_problem **out);

/** Gives the problem ownership of its `user` pointer: ttc_problem_destroy() passes it to `cleanup`.
 * Default: NULL, for none. */
TTC_API ttc_status ttc_problem_set_cleanup(ttc_problem *p, void (*cleanup)(void *user));

/** The number of variables. */
TTC_API size_t ttc_problem_dims(const ttc_problem *p);

/** The number of values of each variable. */
TTC_API const int32_t *ttc_problem_sizes(const ttc_problem *p);

/** Calls the objective at `count` points, given as rows, with no cache or budget. Fails with
 * ::TTC_ERROR_CALLBACK if the objective does; values that it did not write are then NaN. */
TTC_API ttc_status ttc_problem_evaluate(const ttc_problem *p, const int32_t *indices, size_t count,
                                        double *values);

/** Frees a problem. Accepts NULL. */
TTC_API void ttc_problem_destroy(ttc_problem *p);

/** @}
 * @name The space
 * These calls narrow the box of a problem, alone or together. The default search never asks for a
 * point that they forbid, and finds a feasible start itself. A description that cannot be met fails
 * with ::TTC_ERROR_ARGUMENT, here or when a search starts; one for which a bounded effort finds no
 * point, with ::TTC_ERROR_NO_POINT. The cross methods and ttc_interpolate() need the whole box, and
 * fail with ::TTC_ERROR_UNSUPPORTED.
 * @{ */

/** Non-zero if the point may be evaluated. It gets the problem's `user` pointer, costs no budget,
 * and should be cheap. It sees only points that meet the other constraints, on the caller's thread.
 */
typedef int (*ttc_predicate)(const int32_t *index, size_t dims, void *user);

/** The feasibility check, or NULL for none (the default). */
TTC_API ttc_status ttc_problem_set_feasible(ttc_problem *p, ttc_predicate f);

/** Requires `low` <= the sum of `coefficients[k] * index[k]` <= `high`, up to rounding. There is a
 * coefficient for each variable, and a bound may be infinite. */
TTC_API ttc_status ttc_problem_add_linear(ttc_problem *p, const double *coefficients, double low,
                                          double high);

/** Requires the variables `first` to `first + count - 1`, each of size `count`, to take different
 * values. For a sequence, let variable `first + i` be the item in place i. */
TTC_API ttc_status ttc_problem_add_permutation(ttc_problem *p, size_t first, size_t count);

/** Says that `variable` matters only while `parent` matters and has `value`, or another value added
 * in this way. Otherwise the variable is 0. With several parents, one that meets its condition is
 * enough. A variable of a permutation may be a parent, but may not have one. */
TTC_API ttc_status ttc_problem_add_condition(ttc_problem *p, size_t variable, size_t parent,
                                             int32_t value);

/** Says that neighbouring values of this variable are no more alike than any others. It forbids
 * nothing, so every method accepts it. */
TTC_API ttc_status ttc_problem_set_unordered(ttc_problem *p, size_t variable);

/** Replaces all that the calls above have said of `p` by what they have said of `source`, which has
 * the same sizes. It serves a problem that wraps another, so from then on the predicate of `p` gets
 * the `user` pointer of `source`. */
TTC_API ttc_status ttc_problem_copy_space(ttc_problem *p, const ttc_problem *source);

/** @}
 * @name Workers
 * An asynchronous run (see ttc_options_set_asynchronous()) can hand its points to workers of the
 * caller's own, such as other processes. Both callbacks get the problem's `user` pointer, and run
 * on the caller's thread. A non-zero return ends the run with ::TTC_ERROR_CALLBACK.
 * @{ */

/** Sets a free worker, numbered from 0, to work on a point, and returns without waiting for it.
 * `index` is valid during the call. After a failure the run still waits for the other workers. */
typedef int (*ttc_worker_start)(size_t worker, const int32_t *index, size_t dims, void *user);

/** Waits until any busy worker has finished, and gives its number and its value, with the meanings
 * of ::ttc_objective and ttc_abort_value(). It is called once for each point that was started, even
 * after the search has stopped, unless it fails. */
typedef int (*ttc_worker_wait)(size_t *worker, double *value, void *user);

/** Makes asynchronous runs use `count` workers, at most INT32_MAX, in place of the objective and
 * the threads. Other runs still call the objective. Default: 0, for which the callbacks may be
 * NULL. */
TTC_API ttc_status ttc_problem_set_workers(ttc_problem *p, size_t count, ttc_worker_start start,
                                           ttc_worker_wait wait);

/** @}
 * @name Options
 * @{ */

/** The settings of a run. */
typedef struct ttc_options ttc_options;

/** What a run found. */
typedef struct ttc_result ttc_result;

/** A tensor train: the entry at (i_1, ..., i_d) is the product of one matrix for each i_k. */
typedef struct ttc_tt ttc_tt;

/** How points are chosen. */
typedef enum ttc_method {
    TTC_METHOD_AUTO = 0, /**< The default search, which may improve between releases. With a rank or
                            sweep limit it is the greedy cross. */
    TTC_METHOD_GREEDY = 1, /**< The greedy cross: each sweep adds one pivot to each bond. */
    TTC_METHOD_MAXVOL = 2  /**< The alternating cross: each sweep chooses its pivots afresh. */
} ttc_method;

/** Called on the caller's thread after each evaluation, or each batch of them, also from a journal,
 * with the result so far, which is valid during the call. A non-zero return stops the run with
 * ::TTC_STOP_REQUEST. */
typedef int (*ttc_progress)(const ttc_result *so_far, void *user);

/** Makes options that hold the defaults. */
TTC_API ttc_status ttc_options_create(ttc_options **out);

/** Makes a copy of `o`. */
TTC_API ttc_status ttc_options_copy(const ttc_options *o, ttc_options **out);

/** The method. Default: ::TTC_METHOD_AUTO. */
TTC_API ttc_status ttc_options_set_method(ttc_options *o, ttc_method m);

/** The budget: the most points handed to the objective, at least 1.
 *
 * Default: 10,000, or 100 for each variable if that is more; 10,000,000 when interpolating or when
 * sweeps are limited. UINT64_MAX means no budget: unless a time or a target is set, a search then
 * ends with ::TTC_STOP_STALLED when it has long failed to improve. */
TTC_API ttc_status ttc_options_set_max_evaluations(ttc_options *o, uint64_t count);

/** The error at which a cross has converged, relative to the largest modulus; at least 0.
 *
 * Default: 1e-8. It ends ttc_interpolate(). A search by ::TTC_METHOD_GREEDY or ::TTC_METHOD_MAXVOL
 * ends there only once a tolerance has been set, and otherwise restarts. The default search ignores
 * it: to end that early, use ttc_options_set_target(). */
TTC_API ttc_status ttc_options_set_tolerance(ttc_options *o, double relative);

/** The largest rank of a cross, at least 1. A run of ::TTC_METHOD_GREEDY or ::TTC_METHOD_MAXVOL
 * stops when it can grow no further. **It makes ::TTC_METHOD_AUTO the greedy cross**, which
 * searches less well. Default: none. */
TTC_API ttc_status ttc_options_set_max_rank(ttc_options *o, size_t rank);

/** The number of sweeps after which a run stops, at least 1. A sweep visits each bond once, and the
 * next goes the other way. **It makes ::TTC_METHOD_AUTO the greedy cross**, and raises the default
 * budget. Default: none. */
TTC_API ttc_status ttc_options_set_max_sweeps(ttc_options *o, size_t count);

/** The wall time after which no evaluation starts, except the first; above 0. Default: none. */
TTC_API ttc_status ttc_options_set_max_seconds(ttc_options *o, double seconds);

/** A value that is good enough: a search ends at the first point that reaches it. Default: none. */
TTC_API ttc_status ttc_options_set_target(ttc_options *o, double value);

/** The temperature tau, in the units of f: the cross runs on exp((f - shift) / tau).
 *
 * Default 0: a cross that searches takes it from the spread of the values, and
 * ttc_interpolate() fits f. The default search compares values, and needs none. */
TTC_API ttc_status ttc_options_set_temperature(ttc_options *o, double tau);

/** The seed. Equal options give equal results on one build and kind of processor, unless the run is
 * asynchronous. Default: 0. */
TTC_API ttc_status ttc_options_set_seed(ttc_options *o, uint64_t seed);

/** The most memory that the cache may take, in bytes; 0 turns it off. A full cache keeps what it
 * has, and later points may be evaluated more than once. Default: 1 GiB. */
TTC_API ttc_status ttc_options_set_cache_limit(ttc_options *o, size_t bytes);

/** The threads that call a scalar objective, from 1 (the default) to 4,096. The objective must then
 * be safe to call from several at once. The result does not depend on the count, so the batch size
 * does not either: **set that too**, or the threads will often have nothing to share. Or else use
 * ttc_options_set_asynchronous(), which needs no batch size.
 *
 * A run that stops also counts the points that were in flight. Each new thread's stack has the size
 * of the process's limit or 8 MB, whichever is more, and 64 MB if there is no limit. */
TTC_API ttc_status ttc_options_set_threads(ttc_options *o, size_t count);

/** The points wanted at once, from 1 (the default) to 1,000,000; twice the workers is a good
 * choice. A search fills every batch to at least this, budget and space allowing. An interpolation
 * widens its batches as far as its cross allows. */
TTC_API ttc_status ttc_options_set_batch_size(ttc_options *o, size_t count);

/** A file to which each evaluation is added as it completes; a NULL path for none (the default).
 *
 * A run that finds the file takes values from it, so with the same options it resumes and ends as
 * an unbroken one would. `label`, which may be NULL, should name the objective. The run fails with
 * ::TTC_ERROR_FORMAT if the label or the sizes differ or the file is damaged, and with
 * ::TTC_ERROR_IO if another run has it or it cannot be written. A process that is forked during the
 * run neither holds the file nor can add to it. */
TTC_API ttc_status ttc_options_set_journal(ttc_options *o, const char *path, const char *label);

/** The progress callback, or NULL for none (the default). */
TTC_API ttc_status ttc_options_set_progress(ttc_options *o, ttc_progress f, void *user);

/** Adds a point that is evaluated first. A search starts from the best of them, and an interpolant
 * takes them all as pivots. The run checks them against the problem's sizes. */
TTC_API ttc_status ttc_options_add_start(ttc_options *o, const int32_t *index, size_t dims);

/** Adds a value that is already known. It costs no budget, may be the result, and the default
 * search learns from it. The run checks the point against the problem's space. Without
 * noise, the first usable value for a point stands. */
TTC_API ttc_status ttc_options_add_result(ttc_options *o, const int32_t *index, size_t dims,
                                          double value);

/** Whether the objective gives different values at one point. The default search then repeats
 * points, and a result's values are the means of their draws. Its best point is the one that the
 * draws most surely favour, and its history lists the changes of that point. Other methods fail
 * with ::TTC_ERROR_UNSUPPORTED. Default: 0. */
TTC_API ttc_status ttc_options_set_noisy(ttc_options *o, int noisy);

/** Whether each worker takes a new point as soon as it is free, with no batch size to set. The
 * result then depends on timing. It is for the default search; other methods fail with
 * ::TTC_ERROR_UNSUPPORTED. Default: 0. */
TTC_API ttc_status ttc_options_set_asynchronous(ttc_options *o, int asynchronous);

/** How many of the best distinct points the result keeps, from 1 (the default) to 1,000,000. */
TTC_API ttc_status ttc_options_set_best_count(ttc_options *o, size_t count);

/** Frees options. Accepts NULL. */
TTC_API void ttc_options_destroy(ttc_options *o);

/** @}
 * @name Running
 * @{ */

/** Seeks the largest value. `o` may be NULL for the defaults.
 *
 * Once a point has been evaluated, `*out` holds the best so far even after an error, and must be
 * destroyed; before that it is NULL. Fails with ::TTC_ERROR_NO_POINT if no value was usable. The
 * library's own work for each point is about linear in the number of variables, after some tens of
 * milliseconds for the first hundred points. */
TTC_API ttc_status ttc_maximize(const ttc_problem *p, const ttc_options *o, ttc_result **out);

/** As ttc_maximize(), for the smallest value. */
TTC_API ttc_status ttc_minimize(const ttc_problem *p, const ttc_options *o, ttc_result **out);

/** Fits a tensor train to f or, if a temperature is set, to exp((f - shift) / tau), where the shift
 * is the result's value. `*out` is as for ttc_maximize(), and also holds the train and its error; a
 * run that a limit ends still has them. NaN and infinite weights fail with ::TTC_ERROR_NUMERIC.
 *
 * For d variables of n values and ranks r, it takes about d n r^2 evaluations and d n r^3 time, and
 * a few thousand more evaluations to check the error. ::TTC_METHOD_AUTO is the greedy cross. */
TTC_API ttc_status ttc_interpolate(const ttc_problem *p, const ttc_options *o, ttc_result **out);

/** @}
 * @name Ask and tell
 * The default search, driven by the caller. Asked for one point at a time, and told its value
 * before the next, it gives the same points as ttc_maximize() or ttc_minimize().
 * @{ */

/** A search in progress. */
typedef struct ttc_search ttc_search;

/** Which values a search seeks. */
typedef enum ttc_direction {
    TTC_MAXIMIZE = 0, /**< The largest. */
    TTC_MINIMIZE = 1  /**< The smallest. */
} ttc_direction;

/** Starts a search. The problem's objective is never called, and `o` may be NULL for the defaults.
 * Neither need outlive the call, but their `user` pointers must outlive the search.
 *
 * With a journal, the search takes up every value that was told before, and they count against the
 * budget. Points that were out then may be given again. Threads and the batch size are ignored, and
 * a cross method fails with ::TTC_ERROR_UNSUPPORTED. */
TTC_API ttc_status ttc_search_create(const ttc_problem *p, const ttc_options *o, ttc_direction d,
                                     ttc_search **out);

/** Gives `wanted` new points as rows of `indices`, however many are still out, and sets `*count`.
 * There are fewer only as the budget or the space ends, or once the search has stopped. Each counts
 * against the budget, but one that is never told holds nothing up. */
TTC_API ttc_status ttc_search_ask(ttc_search *s, size_t wanted, int32_t *indices, size_t *count);

/** Gives the value at a point, with the meanings of ::ttc_objective. Values may come in any order,
 * after the search has stopped, and for points of the space that were not asked for. Each counts as
 * an evaluation, except that without noise a point told again changes nothing, unless it gets a
 * usable value after a failed or infeasible one. */
TTC_API ttc_status ttc_search_tell(ttc_search *s, const int32_t *index, double value);

/** The result so far, which later calls keep current. It belongs to the search. */
TTC_API const ttc_result *ttc_search_result(const ttc_search *s);

/** Frees a search, and closes its journal. Accepts NULL. */
TTC_API void ttc_search_destroy(ttc_search *s);

/** @}
 * @name Results
 * @{ */

/** Why a run stopped. Later releases may add reasons. */
typedef enum ttc_stop {
    TTC_STOP_NONE = 0,      /**< It is still running. */
    TTC_STOP_BUDGET = 1,    /**< The evaluations are spent. */
    TTC_STOP_TOLERANCE = 2, /**< The cross converged. */
    TTC_STOP_RANK = 3,      /**< The rank limit was reached. */
    TTC_STOP_SWEEPS = 4,    /**< The sweeps are done. */
    TTC_STOP_TIME = 5,      /**< The time is up. */
    TTC_STOP_TARGET = 6,    /**< The target, or a winning infinity, was reached. */
    TTC_STOP_REQUEST = 7,   /**< The progress callback asked for it. */
    TTC_STOP_EXHAUSTED = 8, /**< Every point was evaluated, so the answer is exact. */
    TTC_STOP_STALLED = 9,   /**< More work brought no improvement. */
    TTC_STOP_ERROR = 10,    /**< The run returned an error. */
    TTC_STOP_COMPLETE = 11  /**< A computation of libttcme ran its course, and met no limit. */
} ttc_stop;

/** A reason's name in lower case, such as "budget"; every reason that the library gives has one.
 * The string is static. */
TTC_API const char *ttc_stop_name(ttc_stop stop);

/** The number of variables, which is the length of each of the result's points. */
TTC_API size_t ttc_result_dims(const ttc_result *r);

/** The best value evaluated; NaN if every point failed. */
TTC_API double ttc_result_value(const ttc_result *r);

/** The point with that value. It means nothing while the value is NaN. */
TTC_API const int32_t *ttc_result_index(const ttc_result *r);

/** Why the run stopped. */
TTC_API ttc_stop ttc_result_stop(const ttc_result *r);

/** The points handed to the objective, in this run or, by way of the journal, in an earlier one. */
TTC_API uint64_t ttc_result_evaluations(const ttc_result *r);

/** The evaluations that the journal answered. */
TTC_API uint64_t ttc_result_replayed(const ttc_result *r);

/** The values that the method asked for, whether the objective or the cache answered. */
TTC_API uint64_t ttc_result_requests(const ttc_result *r);

/** The evaluations that gave NaN. */
TTC_API uint64_t ttc_result_failures(const ttc_result *r);

/** The number of best points kept; see ttc_options_set_best_count(). Infeasible and failed points
 * are not among them. */
TTC_API size_t ttc_result_best_count(const ttc_result *r);

/** The value of the i-th best point. */
TTC_API double ttc_result_best_value(const ttc_result *r, size_t i);

/** The i-th best point. */
TTC_API const int32_t *ttc_result_best_index(const ttc_result *r, size_t i);

/** The number of times that the best value improved. */
TTC_API size_t ttc_result_history_count(const ttc_result *r);

/** The best value after the i-th improvement. */
TTC_API double ttc_result_history_value(const ttc_result *r, size_t i);

/** The number of the evaluation, counted from 1, that made the i-th improvement. A journal's best
 * point that the run did not ask for counts as found by the last. */
TTC_API uint64_t ttc_result_history_evaluations(const ttc_result *r, size_t i);

/** The interpolant; NULL after a search, or if an error came before there was one. */
TTC_API const ttc_tt *ttc_result_tt(const ttc_result *r);

/** The interpolant's largest error, relative to the largest modulus, as estimated on random points
 * and by a search for bad ones. NaN if there is no interpolant, or the budget allowed no estimate.
 */
TTC_API double ttc_result_error(const ttc_result *r);

/** The evaluations, among ttc_result_evaluations(), that checked the interpolant's error. */
TTC_API uint64_t ttc_result_check_evaluations(const ttc_result *r);

/** Frees a result. Accepts NULL. */
TTC_API void ttc_result_destroy(ttc_result *r);

/** @}
 * @name Tensor trains
 * Costs are for d variables of n values and ranks r. A train never changes once made. Scales are
 * kept apart, so long trains stay in range, and where a result may not, its logarithm is offered
 * too. Within one entry, a term is lost if at some bond it is under 1e-300 of another.
 * @{ */

/** Makes a train from its cores. `ranks` has `dims` + 1 entries, the first and last being 1. Core k
 * is a C array of shape [ranks[k]][sizes[k]][ranks[k + 1]]. An entry that is not finite fails with
 * ::TTC_ERROR_NUMERIC. */
TTC_API ttc_status ttc_tt_create(size_t dims, const int32_t *sizes, const size_t *ranks,
                                 const double *const *cores, ttc_tt **out);

/** Makes a copy, as to keep a result's train after the result. */
TTC_API ttc_status ttc_tt_copy(const ttc_tt *tt, ttc_tt **out);

/** The number of variables. */
TTC_API size_t ttc_tt_dims(const ttc_tt *tt);

/** The number of values of each variable. */
TTC_API const int32_t *ttc_tt_sizes(const ttc_tt *tt);

/** The `dims` + 1 ranks. */
TTC_API const size_t *ttc_tt_ranks(const ttc_tt *tt);

/** Core k, laid out as for ttc_tt_create(). */
TTC_API const double *ttc_tt_core(const ttc_tt *tt, size_t k);

/** The entry at one point. Cost: d r^2. */
TTC_API double ttc_tt_value(const ttc_tt *tt, const int32_t *index);

/** The entries at `count` points, given as rows. Cost: d r^2 each. */
TTC_API ttc_status ttc_tt_values(const ttc_tt *tt, const int32_t *indices, size_t count,
                                 double *values);

/** The sum of all entries, each times the product of `weights[k][i_k]`: a quadrature. `weights`, or
 * any one of them, may be NULL for ones. Either output may be NULL; `value` keeps its sign when it
 * overflows or underflows. Cost: d n r^2. */
TTC_API ttc_status ttc_tt_sum(const ttc_tt *tt, const double *const *weights, double *value,
                              double *log_modulus);

/** For each variable in turn, and each of its values, the share of ttc_tt_sum() that has that
 * value. `marginals` has room for the sum of the sizes. Fails with ::TTC_ERROR_NUMERIC if the sum
 * is 0. Cost: d n r^2. */
TTC_API ttc_status ttc_tt_marginals(const ttc_tt *tt, const double *const *weights,
                                    double *marginals);

/** The dot product of two trains of equal sizes, given as by ttc_tt_sum(). Cost: d n r^3. */
TTC_API ttc_status ttc_tt_dot(const ttc_tt *a, const ttc_tt *b, double *value, double *log_modulus);

/** The Frobenius norm, and its logarithm; either may be NULL. Cost: d n r^3. */
TTC_API ttc_status ttc_tt_norm(const ttc_tt *tt, double *value, double *log_value);

/** Makes a + factor * b, for trains of equal sizes. The ranks add up. Fails with
 * ::TTC_ERROR_NUMERIC if `factor` times b's first core overflows. Cost: d n r^2. */
TTC_API ttc_status ttc_tt_add(const ttc_tt *a, double factor, const ttc_tt *b, ttc_tt **out);

/** Makes a train of lower ranks, whose relative error in the Frobenius norm is at most `tolerance`
 * unless `max_rank` (0 for none) forbids it. Cost: d n r^3. */
TTC_API ttc_status ttc_tt_round(const ttc_tt *tt, double tolerance, size_t max_rank, ttc_tt **out);

/** Draws `count` points, as rows, with probabilities in proportion to the entries. Negative mass
 * under 1% at a step, as from interpolation error, counts as 0; more fails with
 * ::TTC_ERROR_NUMERIC. Cost: d n r^2 each. */
TTC_API ttc_status ttc_tt_sample(const ttc_tt *tt, size_t count, uint64_t seed, int32_t *indices);

/** Seeks the `count` largest signed entries, and gives them best first, with their points as rows.
 * The search keeps `width` prefixes (0 for 100 + 2 count); it is exact if that is all there are,
 * and otherwise a heuristic. Entries under 1e-300 of the largest may come in any order.
 * Cost: d n r^2 width. */
TTC_API ttc_status ttc_tt_largest(const ttc_tt *tt, size_t count, size_t width, int32_t *indices,
                                  double *values);

/** Saves a train as consecutive NumPy arrays. The file is replaced whole, or left as it was with
 * ::TTC_ERROR_IO. A symbolic link is followed, a read-only file is refused, and the permissions and
 * the group are kept. On Windows, all paths are in UTF-8. */
TTC_API ttc_status ttc_tt_save(const ttc_tt *tt, const char *path);

/** Loads a train. Fails with ::TTC_ERROR_IO, or ::TTC_ERROR_FORMAT for a file that is cut, damaged
 * or newer than the library. */
TTC_API ttc_status ttc_tt_load(const char *path, ttc_tt **out);

/** Frees a train that came through `out`. Accepts NULL. */
TTC_API void ttc_tt_destroy(ttc_tt *tt);

/** @}
 * @name Maxvol
 * The matrix is stored by rows, and has at least as many rows as columns. One of lower rank, or
 * with an entry that is not finite, fails with ::TTC_ERROR_NUMERIC.
 * @{ */

/** Chooses `columns` rows that form a dominant submatrix: every row is a combination of them with
 * no coefficient above `bound` (at least 1; 1.05 is usual) in modulus. `coefficients`, unless NULL,
 * receives them as a `rows` by `columns` matrix. Cost: about rows * columns^2. */
TTC_API ttc_status ttc_maxvol(const double *matrix, size_t rows, size_t columns, double bound,
                              size_t *chosen, double *coefficients);

/** Chooses from `columns` to `max_count` rows, until every other row is a combination of them whose
 * coefficients have a norm of at most `bound` (1 is usual). `chosen` has room for `max_count`, and
 * `coefficients`, unless NULL, receives a `rows` by `*count` matrix. Cost: about rows * count^2. */
TTC_API ttc_status ttc_maxvol_rectangular(const double *matrix, size_t rows, size_t columns,
                                          double bound, size_t max_count, size_t *chosen,
                                          size_t *count, double *coefficients);

/** @} */

#ifdef __cplusplus
}
#endif
#endif
