/** @file
 * libttcme: the likelihood of an epidemic on a network, and inference of its rates and links.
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

/** The states of a node, and the other things that a cell of data can say. Arrays hold them as
 * `int8_t`. In data, a state is the node's true one, except that under ::TTCME_SIS the two states
 * are the results of a test. */
typedef enum ttcme_state {
    TTCME_AWAY = -2,       /**< Not observed, and without links until the next snapshot. */
    TTCME_MISSING = -1,    /**< Not observed. */
    TTCME_SUSCEPTIBLE = 0, /**< S. */
    TTCME_INFECTED = 1,    /**< I, the only state that is infectious. */
    TTCME_EXPOSED = 2,     /**< E: infected, but not yet infectious. */
    TTCME_RECOVERED = 3,   /**< R: immune. */
    TTCME_NEGATIVE = 4,    /**< A test for being infectious was negative. */
    TTCME_POSITIVE = 5     /**< It was positive. */
} ttcme_state;

/** A model's rates, per unit of time. Later models may add rates. */
typedef enum ttcme_rate {
    TTCME_RATE_BETA = 0,    /**< Infection by each infected neighbour. */
    TTCME_RATE_GAMMA = 1,   /**< Recovery. */
    TTCME_RATE_EPSILON = 2, /**< Infection from outside the network. */
    TTCME_RATE_SIGMA = 3,   /**< Becoming infectious: from E to I. */
    TTCME_RATE_OMEGA = 4    /**< Loss of immunity: from R to S. */
} ttcme_rate;

/** The states that a node goes through, in order. */
typedef enum ttcme_compartments {
    TTCME_SIS = 0,  /**< Recovery gives no immunity. */
    TTCME_SI = 1,   /**< There is no recovery. */
    TTCME_SIR = 2,  /**< Immunity lasts. */
    TTCME_SIRS = 3, /**< Immunity wanes. */
    TTCME_SEIR = 4, /**< A latent period, and immunity that lasts. */
    TTCME_SEIRS = 5 /**< A latent period, and immunity that wanes. */
} ttcme_compartments;

/** What a covariate z acts on. It multiplies that by exp(effect * z). */
typedef enum ttcme_hazard {
    TTCME_HAZARD_SUSCEPTIBILITY = 0, /**< The rate at which the node is infected, by any source. */
    TTCME_HAZARD_INFECTIVITY = 1,    /**< The rate at which it infects its neighbours. */
    TTCME_HAZARD_RECOVERY = 2,       /**< The rate at which it recovers. */
    TTCME_HAZARD_OUTSIDE = 3         /**< The rate at which it is infected from outside. */
} ttcme_hazard;

/** The distribution of a series' true first state, before its first snapshot is seen. */
typedef enum ttcme_first {
    TTCME_FIRST_UNIFORM = 0,    /**< All the model's states are equally likely. */
    TTCME_FIRST_STATIONARY = 1, /**< The long-run one, under the first covariates. */
    TTCME_FIRST_PREVALENCE = 2  /**< Each node is I with a given probability, and else S. */
} ttcme_first;

/** How an epidemic runs, and how it is observed. */
typedef struct ttcme_model ttcme_model;

/** Makes an epsilon-SIS model. A rate is 0, or from 1e-100 to 1e100, or NaN for one that is unknown
 * and to be estimated. */
TTC_API ttc_status ttcme_model_create_sis(double beta, double gamma, double epsilon,
                                          ttcme_model **out);

/** Makes a model whose rates are all unknown. */
TTC_API ttc_status ttcme_model_create(ttcme_compartments compartments, ttcme_model **out);

/** Sets a rate, as in ttcme_model_create_sis(). It is an error if the model has no such rate. */
TTC_API ttc_status ttcme_model_set_rate(ttcme_model *model, ttcme_rate rate, double value);

/** 1 if the model has this rate, and otherwise 0. */
TTC_API int ttcme_model_has_rate(const ttcme_model *model, ttcme_rate rate);

/** Lets a covariate of the data act on a hazard, with an effect that is unknown. The effect is a
 * log hazard ratio, named like "recovery:age". A category such as "sex" stands for all the
 * covariates named like "sex:M", each with its own effect. A model has at most 64 effects. */
TTC_API ttc_status ttcme_model_add_covariate(ttcme_model *model, ttcme_hazard hazard,
                                             const char *covariate);

/** Gives the effect with this name a value, or NaN to leave it unknown. The name is checked when
 * the model meets the data. */
TTC_API ttc_status ttcme_model_set_effect(ttcme_model *model, const char *name, double value);

/** The first state. `prevalence`, from 0 to 1, is read for ::TTCME_FIRST_PREVALENCE only. Until
 * this is called the state is uniform, and a fit says if that matters. */
TTC_API ttc_status ttcme_model_set_first(ttcme_model *model, ttcme_first first, double prevalence);

/** Leaves the test's sensitivity, its specificity or both unknown, to be estimated. */
TTC_API ttc_status ttcme_model_set_test_unknown(ttcme_model *model, int sensitivity,
                                                int specificity);

/** The chance that an infectious node tests positive, and that any other tests negative; each
 * above 0 and at most 1 (the default). Functions that take states, not data, take the true ones. */
TTC_API ttc_status ttcme_model_set_test(ttcme_model *model, double sensitivity, double specificity);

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

/** Sets a covariate that does not change: a finite value for each node of all the groups. For a
 * category, set a covariate of 0 or 1, named like "sex:M", for each value but the reference. */
TTC_API ttc_status ttcme_data_set_covariate(ttcme_data *data, const char *name,
                                            const double *values);

/** Sets a covariate for one series, in place of any constant one. `values` has a row for each
 * snapshot, as the states do, and a row holds until the next snapshot. */
TTC_API ttc_status ttcme_data_set_series_covariate(ttcme_data *data, size_t group, size_t series,
                                                   const char *name, const double *values);

/** Names a node. Names are not checked: files of links can only tell nodes apart if those of a
 * group differ. */
TTC_API ttc_status ttcme_data_set_node_name(ttcme_data *data, size_t node, const char *name);

/** Names a group. */
TTC_API ttc_status ttcme_data_set_group_name(ttcme_data *data, size_t group, const char *name);

/** The number of nodes, over all groups. */
TTC_API size_t ttcme_data_node_count(const ttcme_data *data);

/** A node's name. */
TTC_API const char *ttcme_data_node_name(const ttcme_data *data, size_t node);

/** The group that a node is in; 0 too for a node out of range. */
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

/** 1 if the times were read as dates, and so are days since the start of 1970; otherwise 0. */
TTC_API int ttcme_data_has_dates(const ttcme_data *data);

/** Frees data. Accepts NULL. */
TTC_API void ttcme_data_destroy(ttcme_data *data);

/** @}
 * @name Networks
 * @{ */

/** Links between nodes. Unless they are given weights or a direction, each has weight 1 both ways.
 */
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
TTC_API ttc_status ttcme_network_create(size_t nodes, size_t links, const int32_t *pairs,
                                        ttcme_network **out);

/** The same with a weight for each link, which multiplies beta; NULL for all 1. A weight is from
 * 1e-100 to 1e100, or 0 for no link. If `directed`, the first node of a pair infects the second
 * only. A link that is given twice must have the same weight. */
TTC_API ttc_status ttcme_network_create_weighted(size_t nodes, size_t links, const int32_t *pairs,
                                                 const double *weights, int directed,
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

/** 1 if two nodes are linked either way, and otherwise 0. The cost is logarithmic in their degrees.
 */
TTC_API int ttcme_network_has_link(const ttcme_network *network, size_t a, size_t b);

/** The weight with which `source` infects `target`; 0 if it cannot. */
TTC_API double ttcme_network_weight(const ttcme_network *network, size_t source, size_t target);

/** Frees a network. Accepts NULL. */
TTC_API void ttcme_network_destroy(ttcme_network *network);

/** @}
 * @name Reading files
 * A path of "-" is standard input. These functions fail with ::TTC_ERROR_IO, ::TTC_ERROR_LIMIT, or
 * ::TTC_ERROR_FORMAT and a message that gives the file, the line, the cause and the remedy.
 * @{ */

/** What a file does not say for itself. Wherever it is passed, NULL means nothing more. */
typedef struct ttcme_format ttcme_format;

/** The columns that can be named. */
typedef enum ttcme_column {
    TTCME_COLUMN_TIME = 0,  /**< Numbers or dates. */
    TTCME_COLUMN_NODE = 1,  /**< In a long file, the node's name. */
    TTCME_COLUMN_STATE = 2, /**< In a long file, its state. */
    TTCME_COLUMN_GROUP = 3, /**< The group; used only if named. */
    TTCME_COLUMN_SERIES = 4 /**< Which of several independent series a row is in. */
} ttcme_column;

/** How a file of snapshots is laid out. */
typedef enum ttcme_layout {
    TTCME_LAYOUT_AUTO = 0,        /**< In a format, recognise it; of data, not read from a file. */
    TTCME_LAYOUT_WIDE = 1,        /**< A row for each time, and a column for each node. */
    TTCME_LAYOUT_LONG = 2,        /**< A row for each node at each time. */
    TTCME_LAYOUT_INDIVIDUALS = 3, /**< A row for each node, and a column for each time. */
    TTCME_LAYOUT_CHANGES = 4      /**< A row for each change of a node's state. */
} ttcme_layout;

/** What a column of a file was taken for. The first five have the values of ::ttcme_column. */
typedef enum ttcme_role {
    TTCME_ROLE_TIME = 0,        /**< The times. */
    TTCME_ROLE_NODE = 1,        /**< The nodes' names. */
    TTCME_ROLE_STATE = 2,       /**< The states, or one of several tests. */
    TTCME_ROLE_GROUP = 3,       /**< The groups' names. */
    TTCME_ROLE_SERIES = 4,      /**< The names of the series. */
    TTCME_ROLE_COVARIATE = 5,   /**< A covariate of the format's model. */
    TTCME_ROLE_NODE_STATES = 6, /**< The states of the node that its header names. */
    TTCME_ROLE_TIME_STATES = 7, /**< The states at the time that its header names. */
    TTCME_ROLE_IGNORED = 8      /**< Nothing. */
} ttcme_role;

/** How a date such as 03/04/2024 is read. */
typedef enum ttcme_date_order {
    TTCME_DATE_AUTO = 0, /**< In the only order that fits every date; otherwise it is an error. */
    TTCME_DATE_DMY = 1,  /**< Day first. */
    TTCME_DATE_MDY = 2,  /**< Month first. */
    TTCME_DATE_YMD = 3   /**< Year first, even if it has two digits. */
} ttcme_date_order;

/** Makes a format that says nothing yet. */
TTC_API ttc_status ttcme_format_create(ttcme_format **out);

/** Names a column by its header or, failing that, its number from 1. NULL undoes that. For the
 * state, several tests may be listed with commas: a row is positive if any of them is. */
TTC_API ttc_status ttcme_format_set_column(ttcme_format *format, ttcme_column column,
                                           const char *name);

/** The layout of the snapshots. Default: ::TTCME_LAYOUT_AUTO. */
TTC_API ttc_status ttcme_format_set_layout(ttcme_format *format, ttcme_layout layout);

/** Leaves out columns of the snapshots: up to 256 headers or numbers from 1, separated by commas.
 * Reading fails if the file lacks one. NULL undoes that. */
TTC_API ttc_status ttcme_format_set_ignored(ttcme_format *format, const char *columns);

/** Replaces a state's usual codes by a list separated by commas, or for ::TTCME_MISSING adds to
 * them. ::TTCME_AWAY has no usual codes. NULL undoes that. */
TTC_API ttc_status ttcme_format_set_codes(ttcme_format *format, ttcme_state state,
                                          const char *codes);

/** The order of dates. Default: ::TTCME_DATE_AUTO. */
TTC_API ttc_status ttcme_format_set_date_order(ttcme_format *format, ttcme_date_order order);

/** Reads files for this model: its states, and the columns that it names as covariates. Without
 * it, or after NULL, files are read for ::TTCME_SIS, and their data serve no other compartments. */
TTC_API ttc_status ttcme_format_set_model(ttcme_format *format, const ttcme_model *model);

/** Names the column of a list of links that holds their weights, or their attribute. Where
 * there is none, "count" weighs each pair by its rows. A matrix takes any name. NULL undoes that.
 */
TTC_API ttc_status ttcme_format_set_weights(ttcme_format *format, const char *column);

/** Whether a row of links lets its source infect its target only. Default: 0. */
TTC_API ttc_status ttcme_format_set_directed(ttcme_format *format, int directed);

/** Makes every reader that is given this format, and `name` as its path, read a copy of these
 * `size` bytes instead of a file. Messages call them `name`. A later call for a name replaces its
 * text. */
TTC_API ttc_status ttcme_format_add_text(ttcme_format *format, const char *name, const char *text,
                                         size_t size);

/** Frees a format. Accepts NULL. */
TTC_API void ttcme_format_destroy(ttcme_format *format);

/** Reads snapshots from a file in any ::ttcme_layout. */
TTC_API ttc_status ttcme_data_read(const char *path, const ttcme_format *format, ttcme_data **out);

/** The layout of the file that ttcme_data_read() made the data from. */
TTC_API ttcme_layout ttcme_data_layout(const ttcme_data *data);

/** The length of the list of that file's columns. They are in the file's order, and one that has
 * several roles is listed once for each. */
TTC_API size_t ttcme_data_column_count(const ttcme_data *data);

/** The header of entry `i` of that list, or NULL past its end. The data own it. */
TTC_API const char *ttcme_data_column_name(const ttcme_data *data, size_t i);

/** The role of entry `i` of that list, or ::TTCME_ROLE_IGNORED past its end. */
TTC_API ttcme_role ttcme_data_column_role(const ttcme_data *data, size_t i);

/** The number of notes on doubtful columns and likely slips in that file. Results repeat them. */
TTC_API size_t ttcme_data_note_count(const ttcme_data *data);

/** Note `i`, as a sentence, or NULL if there is none. The data own it. */
TTC_API const char *ttcme_data_note(const ttcme_data *data, size_t i);

/** The value that a covariate such as "sex:M" is compared with, such as "F". The data own it. It is
 * NULL unless the covariate is a value of a category that was read from a file. */
TTC_API const char *ttcme_data_reference_category(const ttcme_data *data, const char *covariate);

/** Makes data that have the nodes named in a network file, and no series yet. */
TTC_API ttc_status ttcme_data_read_nodes(const char *path, ttcme_data **out);

/** The same with a format, which may be NULL. */
TTC_API ttc_status ttcme_data_read_network_nodes(const char *path, const ttcme_format *format,
                                                 ttcme_data **out);

/** Makes data that have the nodes of a file with a row for each, and no series or covariates yet.
 * The format's column of groups, or else one named "group", puts them in groups. Groups, and the
 * nodes of each, are sorted by name. */
TTC_API ttc_status ttcme_data_read_members(const char *path, const ttcme_format *format,
                                           ttcme_data **out);

/** Adds constant covariates to `data`, from a file with a row for each node: those of the format's
 * model that the file has. */
TTC_API ttc_status ttcme_data_read_covariates(const char *path, const ttcme_format *format,
                                              ttcme_data *data);

/** Reads a list of links or of timed contacts, or an adjacency matrix, over the nodes of `data`. */
TTC_API ttc_status ttcme_network_read(const char *path, const ttcme_format *format,
                                      const ttcme_data *data, ttcme_network **out);

/** The number of notes on how a network's file was read. A result on the network has them too. */
TTC_API size_t ttcme_network_note_count(const ttcme_network *network);

/** One of those notes, which lives as long as the network; NULL past the last. */
TTC_API const char *ttcme_network_note(const ttcme_network *network, size_t i);

/** @}
 * @name Options
 * @{ */

/** The settings of a computation. Wherever they are passed, NULL means the defaults. The solver,
 * its settings and the threads hold everywhere; the journal and the progress callback in
 * ttcme_fit() and ttcme_infer(); and the rest in ttcme_infer() alone. ttcme_sample() lists those
 * that it reads. */
typedef struct ttcme_options ttcme_options;

/** A log-likelihood, with the network and the rates that it belongs to. */
typedef struct ttcme_result ttcme_result;

/** How the master equation is solved. */
typedef enum ttcme_solver {
    TTCME_SOLVER_AUTO = 0,  /**< The most accurate that is affordable, by estimated cost. */
    TTCME_SOLVER_EXACT = 1, /**< Over all states: 24 nodes, or more if they are exchangeable. */
    TTCME_SOLVER_TT = 2,    /**< In tensor-train form, for thin networks of up to 1,000 nodes. */
    TTCME_SOLVER_APPROX = 3 /**< By nodes and linked pairs, for frequent snapshots. */
} ttcme_solver;

/** Where a search for the network starts. */
typedef enum ttcme_start {
    TTCME_START_RELAXED = 0, /**< The best link weights between 0 and 1, rounded. */
    TTCME_START_SCORE = 1    /**< Pairs that score above the mean for infections that could pass. */
} ttcme_start;

/** Called on the caller's thread during a long computation, with the result so far, which is valid
 * during the call. Its network may lag behind, and is NULL at first; its value is NaN until a
 * search or a fit has begun. A non-zero return stops it with ::TTC_STOP_REQUEST and the best so
 * far. */
typedef int (*ttcme_progress)(const ttcme_result *so_far, void *user);

/** A solver's name in lower case, such as "exact". The string is static. */
TTC_API const char *ttcme_solver_name(ttcme_solver solver);

/** Makes options that hold the defaults. */
TTC_API ttc_status ttcme_options_create(ttcme_options **out);

/** The solver. Default: ::TTCME_SOLVER_AUTO. */
TTC_API ttc_status ttcme_options_set_solver(ttcme_options *o, ttcme_solver solver);

/** The threads that share the work, from 1 (the default) to 4,096. Every count gives the
 * same bits. */
TTC_API ttc_status ttcme_options_set_threads(ttcme_options *o, size_t count);

/** The tensor-train solver's tolerance, from 1e-11 to 1e-5. Default: 1e-6. */
TTC_API ttc_status ttcme_options_set_tt_tolerance(ttcme_options *o, double relative);

/** The tensor-train solver's degree in time, from 6 to 64. Default: 12. */
TTC_API ttc_status ttcme_options_set_tt_degree(ttcme_options *o, size_t degree);

/** The rank past which the tensor-train solver gives up, and which so bounds its memory: at most
 * about 1,000 rank^2 bytes for each node and thread. Default: 128. */
TTC_API ttc_status ttcme_options_set_tt_max_rank(ttcme_options *o, size_t rank);

/** How the search's first network is made. Default: ::TTCME_START_RELAXED. */
TTC_API ttc_status ttcme_options_set_start(ttcme_options *o, ttcme_start start);

/** Starts the search at this network instead; NULL undoes that. */
TTC_API ttc_status ttcme_options_set_start_network(ttcme_options *o, const ttcme_network *network);

/** The search's method; see ttc_options_set_method(). By default the search covers only the links
 * in doubt. With another method, or with sweeps, it covers every pair from the start, as in the
 * paper. */
TTC_API ttc_status ttcme_options_set_method(ttcme_options *o, ttc_method method);

/** The search's temperature; see ttc_options_set_temperature(). */
TTC_API ttc_status ttcme_options_set_temperature(ttcme_options *o, double tau);

/** The search's sweeps; see ttc_options_set_max_sweeps(). In ttcme_sample(), the most sweeps of
 * each chain, its warm-up included. Default there: chosen from the size of the data. */
TTC_API ttc_status ttcme_options_set_max_sweeps(ttcme_options *o, size_t count);

/** The most networks that the search evaluates, at least 1. Default: chosen from the data. */
TTC_API ttc_status ttcme_options_set_max_evaluations(ttcme_options *o, uint64_t count);

/** The prior probability of a link, from 0 to 1. Default: 1/2, which makes all networks equal; but
 * ttcme_sample() by default learns the density of links, and how unequal the degrees are. */
TTC_API ttc_status ttcme_options_set_prior(ttcme_options *o, double probability);

/** The same for one pair of nodes; 1 or 0 for a link known to be present or absent. The last call
 * for a pair holds. ttcme_infer() checks the nodes against the data. */
TTC_API ttc_status ttcme_options_set_pair_prior(ttcme_options *o, size_t a, size_t b,
                                                double probability);

/** Reads priors for pairs from a list of links with a column named probability. It fails as
 * ttcme_network_read() does. */
TTC_API ttc_status ttcme_options_read_priors(ttcme_options *o, const char *path,
                                             const ttcme_format *format, const ttcme_data *data);

/** Whether ttcme_infer() also finds each link's posterior probability, given the rates. It runs
 * the chains of ttcme_sample(), outside the budget, with the options' count of chains and of
 * effective draws. If beta is unknown, it first weighs the evidence for transmission; if that is
 * against, the result has beta 0, only the links that were given, and the probabilities of
 * ttcme_sample(). It has those too if the data put no upper limit on beta. Default: 0. */
TTC_API ttc_status ttcme_options_set_probabilities(ttcme_options *o, int wanted);

/** The number of Markov chains in ttcme_sample(), from 1 to 64. Default: 4. */
TTC_API ttc_status ttcme_options_set_chains(ttcme_options *o, size_t count);

/** The effective draws that ttcme_sample() seeks for each quantity, over all chains; from 1 to
 * 100,000. Default: 400. */
TTC_API ttc_status ttcme_options_set_effective_draws(ttcme_options *o, size_t count);

/** A parameter's prior in ttcme_sample(), by its central 95% interval. `name` is that of a rate,
 * whose bounds are from 1e-100 to 1e100; "sensitivity" or "specificity", whose bounds are strictly
 * between 0 and 1; or an effect. ttcme_sample() checks that the model has it, and that it is
 * unknown. The last call for a name holds. Default: a weak prior. */
TTC_API ttc_status ttcme_options_set_parameter_prior(ttcme_options *o, const char *name, double low,
                                                     double high);

/** The prior probability that the links transmit at all, in ttcme_sample(), and in ttcme_infer()
 * with probabilities; above 0 and at most 1. If beta is given, it is 1. Default: 1/2. */
TTC_API ttc_status ttcme_options_set_transmission_prior(ttcme_options *o, double probability);

/** The seed of the search, and of the Markov chains. Default: 0. */
TTC_API ttc_status ttcme_options_set_seed(ttcme_options *o, uint64_t seed);

/** A journal of the likelihoods that ttcme_infer() and ttcme_fit() compute, from which they resume;
 * NULL for none (the default). Its label comes from the data and the model. See
 * ttc_options_set_journal() for the errors. */
TTC_API ttc_status ttcme_options_set_journal(ttcme_options *o, const char *path);

/** The progress callback, or NULL for none (the default). `user` must outlive the computations. */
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
 * `states` receives a row for each of the `snapshots` increasing times. They are the true states,
 * and an event costs time of order (its node's links + 1) * log(nodes). A run that may take over
 * 1e10 events fails with ::TTC_ERROR_LIMIT. */
TTC_API ttc_status ttcme_simulate(const ttcme_model *model, const ttcme_network *network,
                                  const int8_t *first, size_t snapshots, const double *times,
                                  uint64_t seed, int8_t *states);

/** Simulates one series of a study, at its times and with its covariates and absences. `network`
 * has all the nodes of `design`. `first` has the group's first states, or is NULL to draw them as
 * the model says. `states` receives the true states, a row for each snapshot. `observed`, unless
 * NULL, receives cells of the kinds that the series has: not observed, a state, or a new test.
 * The other groups add nothing to the cost. Give each series its own seed. Where the likelihood
 * takes unlinked nodes as a cohort, each keeps its first state until its first cell that is not
 * missing.
 *
 * A stationary first state comes from a burn-in of log(1e6 * nodes) times the longest mean time in
 * which a node without links goes through its states. Under ::TTCME_SIS its error in total
 * variation is below 1e-6; with immunity that is the aim, and not a proven bound. */
TTC_API ttc_status ttcme_simulate_series(const ttcme_data *design, size_t group, size_t series,
                                         const ttcme_model *model, const ttcme_network *network,
                                         const int8_t *first, uint64_t seed, int8_t *states,
                                         int8_t *observed);

/** Simulates a whole study, and adds it to `data`, which give the nodes, the groups and any
 * constant covariates. Each group gets `repeats` series, with snapshots at 0, `step`, 2 `step`, ...
 * up to `duration`. A series starts as ttcme_model_set_first() says; if that was not called, only
 * the group's first node is infected. The cells are tests if `tested` or under ::TTCME_SIS, and
 * else states. Each is missing with the chance `missed`, from 0 to below 1, which changes no other
 * cell.
 *
 * It fails with ::TTC_ERROR_LIMIT past 200 million cells. After an error, `data` may hold some of
 * the series. */
TTC_API ttc_status ttcme_simulate_study(ttcme_data *data, const ttcme_model *model,
                                        const ttcme_network *network, double duration, double step,
                                        size_t repeats, int tested, double missed, uint64_t seed);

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

/** ttcme_transition() for a model with covariates. Their values are the constant ones of `data`,
 * which has the network's nodes and needs no series. */
TTC_API ttc_status ttcme_transition_with_covariates(const ttcme_data *data,
                                                    const ttcme_model *model,
                                                    const ttcme_network *network,
                                                    const int8_t *from, const int8_t *to,
                                                    double gap, const ttcme_options *o,
                                                    double *log_probability);

/** Each node's probability of being in `state`, as ttcme_forecast() gives that of being infected.
 * `data` gives constant covariates, and may be NULL if the model has none. */
TTC_API ttc_status ttcme_forecast_state(const ttcme_data *data, const ttcme_model *model,
                                        const ttcme_network *network, const int8_t *from,
                                        double gap, ttcme_state state, const ttcme_options *o,
                                        double *probabilities);

/** Computes log P(later snapshots | first snapshot), summed over series and groups. It is -inf, and
 * a note says why, if the data are impossible. The rates must be known.
 *
 * With missing cells or an imperfect test, the true states are summed over, starting from the
 * model's first state; see ttcme_model_set_first(). Only the exact solver does that; others fail
 * with ::TTC_ERROR_UNSUPPORTED. */
TTC_API ttc_status ttcme_loglik(const ttcme_data *data, const ttcme_model *model,
                                const ttcme_network *network, const ttcme_options *o,
                                ttcme_result **out);

/** Estimates the model's unknown rates, effects and test accuracy for a given network, pooled over
 * the groups. It takes some tens of likelihoods. */
TTC_API ttc_status ttcme_fit(const ttcme_data *data, const ttcme_model *model,
                             const ttcme_network *network, const ttcme_options *o,
                             ttcme_result **out);

/** Seeks the most probable network, and estimates the unknown rates with it. Once a network has
 * been evaluated, `*out` holds the best so far even after an error, and must be destroyed. */
TTC_API ttc_status ttcme_infer(const ttcme_data *data, const ttcme_model *model,
                               const ttcme_options *o, ttcme_result **out);

/** Draws from the joint posterior of the links, the unknown parameters and each node's hidden path,
 * by Markov chains that are exact in continuous time. The links are those of `network`, or are
 * sampled if it is NULL. It needs no solver, and takes groups of any size, with any gaps, missing
 * cells and tests. Unless the model's first state was set, the share first infected is learnt too.
 *
 * Of the options it reads the seed, the threads, the progress callback, the chains, the effective
 * draws, the sweeps and all the priors. It stops with ::TTC_STOP_COMPLETE once the chains agree and
 * have given enough effective draws; with ::TTC_STOP_SWEEPS at the limit of sweeps; or with
 * ::TTC_STOP_REQUEST. Each gives a summary of the draws so far. Its log-likelihood is NaN.
 *
 * A sweep takes time of order (cells + events * degree), and more for each pair that may be linked.
 * It fails with ::TTC_ERROR_LIMIT if it must sample over 50 million pairs. */
TTC_API ttc_status ttcme_sample(const ttcme_data *data, const ttcme_model *model,
                                const ttcme_network *network, const ttcme_options *o,
                                ttcme_result **out);

/** Makes the log-likelihood a problem over the link bits, in the order (0,1), (0,2), (1,2), (0,3),
 * ..., one group after another. A network that the solver refuses is a failed point. Left to
 * choose, the solver is the exact one for groups of up to 20 nodes, and else the approximate one.
 * `data` is not copied, and must outlive the problem unchanged. Threads may call the objective at
 * once. */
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

/** The network, whether given or inferred. If ttcme_sample() drew the links, it has those whose
 * probability is above 1/2. */
TTC_API const ttcme_network *ttcme_result_network(const ttcme_result *r);

/** A rate, whether given or estimated; NaN if the model lacks it, or the data cannot touch it. */
TTC_API double ttcme_result_rate(const ttcme_result *r, ttcme_rate rate);

/** An estimated rate's standard error, given the network; infinite if the data do not bound it, and
 * NaN for a rate that was given, or whose fit was stopped or impossible. */
TTC_API double ttcme_result_standard_error(const ttcme_result *r, ttcme_rate rate);

/** The kinds of quantity that a result has. Later releases may add kinds.
 *
 * Where they apply, ttcme_sample() also derives "transmitted", the share of infections that came
 * over links, among nodes that were not away; "links", their number; "degree_spread", the
 * coefficient of variation of the nodes' expected degrees; and "first_infected", the chance that a
 * node starts a series in I. */
typedef enum ttcme_quantity_kind {
    TTCME_QUANTITY_RATE = 0,   /**< "beta", "gamma", "epsilon", "sigma" or "omega". */
    TTCME_QUANTITY_TEST = 1,   /**< "sensitivity" or "specificity". */
    TTCME_QUANTITY_EFFECT = 2, /**< A log hazard ratio, such as "recovery:age". */
    TTCME_QUANTITY_DERIVED = 3 /**< "duration": the mean time in I, with all covariates 0. */
} ttcme_quantity_kind;

/** What a result says of a quantity. All but the value are NaN for one that was given. From
 * ttcme_sample(), the value and the error are the posterior's mean and standard deviation, and the
 * interval is its central one; but the value of "duration" is 1 over that of gamma. The last two
 * statistics are NaN from other functions. */
typedef enum ttcme_statistic {
    TTCME_STATISTIC_VALUE = 0, /**< Its value, whether given or estimated. */
    TTCME_STATISTIC_ERROR = 1, /**< Its standard error; infinite if the data do not bound it. */
    TTCME_STATISTIC_LOW = 2,   /**< The lower end of its 95% interval. */
    TTCME_STATISTIC_HIGH = 3,  /**< The upper end. */
    TTCME_STATISTIC_RHAT = 4,  /**< Rank-normalised split R-hat; near 1 if the chains agree. */
    TTCME_STATISTIC_EFFECTIVE_DRAWS = 5 /**< The lesser of the bulk and tail effective sizes. */
} ttcme_statistic;

/** The number of quantities: the model's rates, test and effects, and what follows from them. */
TTC_API size_t ttcme_result_quantity_count(const ttcme_result *r);

/** The name of the i-th quantity. */
TTC_API const char *ttcme_result_quantity_name(const ttcme_result *r, size_t i);

/** Its kind. */
TTC_API ttcme_quantity_kind ttcme_result_quantity_kind(const ttcme_result *r, size_t i);

/** A statistic of the quantity with this name; NaN if there is none. */
TTC_API double ttcme_result_quantity(const ttcme_result *r, const char *name,
                                     ttcme_statistic statistic);

/** Akaike's information criterion, from ttcme_fit(); otherwise NaN. Lower is better. */
TTC_API double ttcme_result_aic(const ttcme_result *r);

/** The log-likelihood of the best fit with no transmission over links. It is NaN unless ttcme_fit()
 * estimated beta. */
TTC_API double ttcme_result_null_log_likelihood(const ttcme_result *r);

/** The p-value of the likelihood-ratio test against that fit, or NaN likewise. */
TTC_API double ttcme_result_transmission_p_value(const ttcme_result *r);

/** The posterior probability that two nodes are linked. From ttcme_infer() it is as
 * ttcme_options_set_probabilities() says, and NaN unless that was asked for, and finished. From
 * ttcme_sample() it is that of a link that transmits, and NaN if the network was given. */
TTC_API double ttcme_result_link_probability(const ttcme_result *r, size_t a, size_t b);

/** The posterior probability that the links transmit at all, from ttcme_sample(), or from
 * ttcme_infer() with probabilities if its network left that in doubt; otherwise NaN. */
TTC_API double ttcme_result_transmission_probability(const ttcme_result *r);

/** Each node's posterior probability of being in I, from ttcme_sample(); otherwise NULL. It has a
 * row for each snapshot of the series, with an entry for each node of the group. */
TTC_API const float *ttcme_result_infected_chances(const ttcme_result *r, size_t group,
                                                   size_t series);

/** The number of chains that ttcme_sample() ran; otherwise 0. */
TTC_API size_t ttcme_result_chain_count(const ttcme_result *r);

/** The number of draws that were kept from each chain. Those of a long run are thinned. */
TTC_API size_t ttcme_result_draw_count(const ttcme_result *r);

/** The draws of the quantity with this name, a row for each chain; NULL if it was not sampled. */
TTC_API const double *ttcme_result_draws(const ttcme_result *r, const char *name);

/** The networks that the search evaluated with the result's solver; or from ttcme_sample(), the
 * sweeps of all the chains. */
TTC_API uint64_t ttcme_result_evaluations(const ttcme_result *r);

/** Why the computation stopped; ::TTC_STOP_COMPLETE if it ran its course. */
TTC_API ttc_stop ttcme_result_stop(const ttcme_result *r);

/** The number of notes: things that the user should know before trusting the result. */
TTC_API size_t ttcme_result_note_count(const ttcme_result *r);

/** The i-th note, in English. It starts with "Warning: " if the result may be wrong. That prefix is
 * kept in later releases; the rest of the wording may change. */
TTC_API const char *ttcme_result_note(const ttcme_result *r, size_t i);

/** Frees a result. Accepts NULL. */
TTC_API void ttcme_result_destroy(ttcme_result *r);

/** @} */

#ifdef __cplusplus
}
#endif
#endif
