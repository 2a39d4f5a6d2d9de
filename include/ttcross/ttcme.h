/** @file
 * libttcme: the likelihood of an epsilon-SIS epidemic, and inference of its contact network.
 *
 * The rules on errors, ownership, threads and cost in ttcross.h hold here too, and ttc_last_error()
 * gives the messages. Nodes are numbered from 0, and on through the groups if there are several.
 */
#ifndef TTCROSS_TTCME_H
#define TTCROSS_TTCME_H

#include <ttcross/ttcross.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @name Models
 * @{ */

/** The states of a node. Arrays hold them as `int8_t`. Later models may add states. */
typedef enum ttcme_state {
    TTCME_MISSING = -1,    /**< Not observed. */
    TTCME_SUSCEPTIBLE = 0, /**< Susceptible, or tested negative. */
    TTCME_INFECTED = 1     /**< Infected, or tested positive. */
} ttcme_state;

/** A model's rates, per unit of time. Later models may add rates. */
typedef enum ttcme_rate {
    TTCME_RATE_BETA = 0,   /**< Infection by each infected neighbour. */
    TTCME_RATE_GAMMA = 1,  /**< Recovery. */
    TTCME_RATE_EPSILON = 2 /**< Infection from outside the network. */
} ttcme_rate;

/** How an epidemic runs, and how it is observed. */
typedef struct ttcme_model ttcme_model;

/** Makes an epsilon-SIS model. A rate is 0, or from 1e-100 to 1e100, or NaN for one that is unknown
 * and to be estimated. */
TTC_API ttc_status ttcme_model_create_sis(double beta, double gamma, double epsilon,
                                          ttcme_model **out);

/** Frees a model. Accepts NULL. */
TTC_API void ttcme_model_destroy(ttcme_model *model);

/** @}
 * @name Data
 * @{ */

/** Snapshots of who is infected. The nodes form groups, which have no contact with each other, and
 * each group has any number of independent series of snapshots. */
typedef struct ttcme_data ttcme_data;

/** Makes data with one group, of 1 to 10,000 nodes named "1", "2", ..., and no series yet. */
TTC_API ttc_status ttcme_data_create(size_t nodes, ttcme_data **out);

/** Adds a group, as ttcme_data_create() made the first. Groups are named "1", "2", ... */
TTC_API ttc_status ttcme_data_add_group(ttcme_data *data, size_t nodes);

/** Adds a series to a group. `times` has `snapshots` increasing entries, at any spacing. `states`
 * has a row for each snapshot, with a ::ttcme_state for each node of the group. */
TTC_API ttc_status ttcme_data_add_series(ttcme_data *data, size_t group, size_t snapshots,
                                         const double *times, const int8_t *states);

/** Names a node. */
TTC_API ttc_status ttcme_data_set_node_name(ttcme_data *data, size_t node, const char *name);

/** Names a group. */
TTC_API ttc_status ttcme_data_set_group_name(ttcme_data *data, size_t group, const char *name);

/** The number of nodes, over all groups. */
TTC_API size_t ttcme_data_node_count(const ttcme_data *data);

/** A node's name. */
TTC_API const char *ttcme_data_node_name(const ttcme_data *data, size_t node);

/** The group that a node is in. */
TTC_API size_t ttcme_data_node_group(const ttcme_data *data, size_t node);

/** The number of groups. */
TTC_API size_t ttcme_data_group_count(const ttcme_data *data);

/** A group's name. */
TTC_API const char *ttcme_data_group_name(const ttcme_data *data, size_t group);

/** The number of a group's first node. */
TTC_API size_t ttcme_data_group_first(const ttcme_data *data, size_t group);

/** The number of nodes in a group. */
TTC_API size_t ttcme_data_group_size(const ttcme_data *data, size_t group);

/** The number of series in a group. */
TTC_API size_t ttcme_data_series_count(const ttcme_data *data, size_t group);

/** The number of snapshots in a series. */
TTC_API size_t ttcme_data_series_length(const ttcme_data *data, size_t group, size_t series);

/** The times of a series. */
TTC_API const double *ttcme_data_series_times(const ttcme_data *data, size_t group, size_t series);

/** The states of a series, a row for each snapshot. */
TTC_API const int8_t *ttcme_data_series_states(const ttcme_data *data, size_t group, size_t series);

/** Frees data. Accepts NULL. */
TTC_API void ttcme_data_destroy(ttcme_data *data);

/** @}
 * @name Networks
 * @{ */

/** Undirected links between nodes. */
typedef struct ttcme_network ttcme_network;

/** Networks that need no list of links. */
typedef enum ttcme_shape {
    TTCME_SHAPE_EMPTY = 0,    /**< No links. */
    TTCME_SHAPE_COMPLETE = 1, /**< Every pair is linked. */
    TTCME_SHAPE_CHAIN = 2,    /**< Each node is linked to the next. */
    TTCME_SHAPE_RING = 3      /**< A chain whose ends are linked. */
} ttcme_shape;

/** Makes a network from `links` pairs of node numbers, in any order. A link given twice counts
 * once; a self-link is an error. `pairs` may be NULL if there are no links. */
TTC_API ttc_status ttcme_network_create(size_t nodes, const int32_t *pairs, size_t links,
                                        ttcme_network **out);

/** Makes a network that has this shape within each group of `data`. */
TTC_API ttc_status ttcme_network_create_shape(const ttcme_data *data, ttcme_shape shape,
                                              ttcme_network **out);

/** Makes the network that a point of ttcme_problem_create()'s problem stands for. */
TTC_API ttc_status ttcme_network_create_from_index(const ttcme_data *data, const int32_t *index,
                                                   size_t dims, ttcme_network **out);

/** The number of nodes. */
TTC_API size_t ttcme_network_node_count(const ttcme_network *network);

/** The number of links. */
TTC_API size_t ttcme_network_link_count(const ttcme_network *network);

/** The links as pairs of node numbers, the smaller first, in increasing order. */
TTC_API const int32_t *ttcme_network_links(const ttcme_network *network);

/** 1 if two nodes are linked, and otherwise 0. The cost is logarithmic in their degrees. */
TTC_API int ttcme_network_has_link(const ttcme_network *network, size_t a, size_t b);

/** Frees a network. Accepts NULL. */
TTC_API void ttcme_network_destroy(ttcme_network *network);

/** @}
 * @name Reading files
 * A path of "-" is standard input. These functions fail with ::TTC_ERROR_IO, ::TTC_ERROR_LIMIT, or
 * ::TTC_ERROR_FORMAT and a message that gives the file, the line, the cause and the remedy.
 * @{ */

/** Reads snapshots. */
TTC_API ttc_status ttcme_data_read(const char *path, ttcme_data **out);

/** Makes data that have the nodes named in a network file, and no series yet. */
TTC_API ttc_status ttcme_data_read_nodes(const char *path, ttcme_data **out);

/** Reads a network over the nodes of `data`. */
TTC_API ttc_status ttcme_network_read(const char *path, const ttcme_data *data,
                                      ttcme_network **out);

/** @}
 * @name Options
 * @{ */

/** The settings of a computation. Wherever they are passed, NULL means the defaults. */
typedef struct ttcme_options ttcme_options;

/** A log-likelihood, with the network and the rates that it belongs to. */
typedef struct ttcme_result ttcme_result;

/** How the master equation is solved. */
typedef enum ttcme_solver {
    TTCME_SOLVER_AUTO = 0,  /**< By estimated cost. */
    TTCME_SOLVER_EXACT = 1, /**< Over all states, for groups of up to 24 nodes. */
    TTCME_SOLVER_TT = 2     /**< In tensor-train form, for thin networks of up to 1,000 nodes. */
} ttcme_solver;

/** Where a search for the network starts. */
typedef enum ttcme_start {
    TTCME_START_SCORE = 1 /**< Pairs that score above the mean for infections that could pass. */
} ttcme_start;

/** Called on the caller's thread during a long computation, with the result so far, which is valid
 * during the call. A non-zero return stops it with ::TTC_STOP_REQUEST and the best so far. */
typedef int (*ttcme_progress)(const ttcme_result *so_far, void *user);

/** A solver's name in lower case, such as "exact". The string is static. */
TTC_API const char *ttcme_solver_name(ttcme_solver solver);

/** Makes options that hold the defaults. */
TTC_API ttc_status ttcme_options_create(ttcme_options **out);

/** The solver. Default: ::TTCME_SOLVER_AUTO. */
TTC_API ttc_status ttcme_options_set_solver(ttcme_options *o, ttcme_solver solver);

/** The threads that share one likelihood, from 1 (the default) to 4,096. Every count gives the
 * same bits. */
TTC_API ttc_status ttcme_options_set_threads(ttcme_options *o, size_t count);

/** The tensor-train solver's tolerance, from 1e-11 to 1e-5. Default: 1e-6. */
TTC_API ttc_status ttcme_options_set_tt_tolerance(ttcme_options *o, double relative);

/** The tensor-train solver's degree in time, from 6 to 64. Default: 12. */
TTC_API ttc_status ttcme_options_set_tt_degree(ttcme_options *o, size_t degree);

/** The rank past which the tensor-train solver gives up, and which so bounds its memory: at most
 * about 1,000 rank^2 bytes for each node and thread. Default: 128. */
TTC_API ttc_status ttcme_options_set_tt_max_rank(ttcme_options *o, size_t rank);

/** How the search's first network is made. Default: ::TTCME_START_SCORE. */
TTC_API ttc_status ttcme_options_set_start(ttcme_options *o, ttcme_start start);

/** Starts the search at this network instead; NULL undoes that. */
TTC_API ttc_status ttcme_options_set_start_network(ttcme_options *o, const ttcme_network *network);

/** The search's method; see ttc_options_set_method(). */
TTC_API ttc_status ttcme_options_set_method(ttcme_options *o, ttc_method method);

/** The search's temperature; see ttc_options_set_temperature(). */
TTC_API ttc_status ttcme_options_set_temperature(ttcme_options *o, double tau);

/** The search's sweeps; see ttc_options_set_max_sweeps(). */
TTC_API ttc_status ttcme_options_set_max_sweeps(ttcme_options *o, size_t count);

/** The most networks that the search evaluates, at least 1. Default: chosen from the data. */
TTC_API ttc_status ttcme_options_set_max_evaluations(ttcme_options *o, uint64_t count);

/** The seed of the search. Default: 0. */
TTC_API ttc_status ttcme_options_set_seed(ttcme_options *o, uint64_t seed);

/** The progress callback, or NULL for none (the default). */
TTC_API ttc_status ttcme_options_set_progress(ttcme_options *o, ttcme_progress f, void *user);

/** Frees options. Accepts NULL. */
TTC_API void ttcme_options_destroy(ttcme_options *o);

/** @}
 * @name Computing
 * These functions fail with ::TTC_ERROR_LIMIT for a network past the solver's limits, and with
 * ::TTC_ERROR_NUMERIC for a probability that it cannot resolve. The exact solver takes 2^N memory
 * for a group of N nodes, and at most N 2^N time for each distinct state that starts an interval.
 * @{ */

/** Simulates an epidemic exactly, by Gillespie's method, from the states `first` at `times[0]`.
 * `states` receives a row for each of the `snapshots` increasing times. Each event costs time
 * linear in the number of nodes. */
TTC_API ttc_status ttcme_simulate(const ttcme_model *model, const ttcme_network *network,
                                  const int8_t *first, size_t snapshots, const double *times,
                                  uint64_t seed, int8_t *states);

/** The log-probability of the states `to`, a time `gap` after the states `from`; -inf if that is
 * impossible. */
TTC_API ttc_status ttcme_transition(const ttcme_model *model, const ttcme_network *network,
                                    const int8_t *from, const int8_t *to, double gap,
                                    const ttcme_options *o, double *log_probability);

/** Each node's probability of being infected, a time `gap` after the states `from`. From the
 * tensor-train solver its error is absolute, about the tolerance. */
TTC_API ttc_status ttcme_forecast(const ttcme_model *model, const ttcme_network *network,
                                  const int8_t *from, double gap, const ttcme_options *o,
                                  double *infected);

/** Computes log P(later snapshots | first snapshot), summed over series and groups. It is -inf, and
 * a note says why, if the data are impossible. The rates must be known. */
TTC_API ttc_status ttcme_evaluate(const ttcme_data *data, const ttcme_model *model,
                                  const ttcme_network *network, const ttcme_options *o,
                                  ttcme_result **out);

/** Seeks the most likely network. Once a network has been evaluated, `*out` holds the best so far
 * even after an error, and must be destroyed. */
TTC_API ttc_status ttcme_infer(const ttcme_data *data, const ttcme_model *model,
                               const ttcme_options *o, ttcme_result **out);

/** Makes the log-likelihood a problem over the link bits, in the order (0,1), (0,2), (1,2), (0,3),
 * ..., one group after another. A network that the solver refuses is a failed point. `data` is not
 * copied, and must outlive the problem unchanged. Threads may call the objective at once. */
TTC_API ttc_status ttcme_problem_create(const ttcme_data *data, const ttcme_model *model,
                                        const ttcme_options *o, ttc_problem **out);

/** @}
 * @name Results
 * @{ */

/** The log-likelihood. */
TTC_API double ttcme_result_log_likelihood(const ttcme_result *r);

/** One group's part of it. */
TTC_API double ttcme_result_group_log_likelihood(const ttcme_result *r, size_t group);

/** The solver that ran; if groups differ, the least exact. */
TTC_API ttcme_solver ttcme_result_solver(const ttcme_result *r);

/** The network, whether given or inferred. */
TTC_API const ttcme_network *ttcme_result_network(const ttcme_result *r);

/** A rate, whether given or estimated. */
TTC_API double ttcme_result_rate(const ttcme_result *r, ttcme_rate rate);

/** The likelihoods that the search for the network evaluated. */
TTC_API uint64_t ttcme_result_evaluations(const ttcme_result *r);

/** Why the search stopped. */
TTC_API ttc_stop ttcme_result_stop(const ttcme_result *r);

/** The number of notes: things that the user should know before trusting the result. */
TTC_API size_t ttcme_result_note_count(const ttcme_result *r);

/** The i-th note, in English. */
TTC_API const char *ttcme_result_note(const ttcme_result *r, size_t i);

/** Frees a result. Accepts NULL. */
TTC_API void ttcme_result_destroy(ttcme_result *r);

/** @} */

#ifdef __cplusplus
}
#endif
#endif
