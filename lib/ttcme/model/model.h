/* The model: a table of states and transitions, the rates that drive them, and the test.
 *
 * What the parameters mean is said here and nowhere else. Solvers and samplers ask for a node's
 * rates; only estimation, which varies the parameters, treats them as a plain vector.
 */
#ifndef TTMI_MODEL_H
#define TTMI_MODEL_H

#include <stdbool.h>
#include <ttcross/ttcme.h>

/* The true states are the ttcme_state values below TTMI_STATES. A model has some of them. */
enum { TTMI_STATES = TTCME_RECOVERED + 1, TTMI_NO_STATE = -1 };

enum { TTMI_HAZARDS = TTCME_HAZARD_OUTSIDE + 1, TTMI_MAX_EFFECTS = 64 };

/* The order of the parameters: the rates by ttcme_rate, the test, and then the effects. */
enum {
    TTMI_RATES = TTCME_RATE_OMEGA + 1,
    TTMI_SENSITIVITY = TTMI_RATES,
    TTMI_SPECIFICITY,
    TTMI_FIRST_EFFECT,
    TTMI_MAX_PARAMETERS = TTMI_FIRST_EFFECT + TTMI_MAX_EFFECTS
};

/* It owns nothing, and so may be copied. Effect e multiplies entry e of a node's covariates. */
typedef struct {
    ttcme_compartments compartments;
    double parameters[TTMI_MAX_PARAMETERS]; /* NaN if unknown; 0 for a rate that it lacks */
    size_t effect_count;
    uint8_t hazards[TTMI_MAX_EFFECTS]; /* the ttcme_hazard that each effect acts on */

    /* The value of each covariate at which the rates hold. It is 0 except during an estimation. */
    double centres[TTMI_MAX_EFFECTS];

    ttcme_first first;
    double prevalence; /* for TTCME_FIRST_PREVALENCE */
    bool first_chosen; /* by the user, and not by default */
} ttmi_model;

/* The names of the parameters that come before the effects, and of the hazards. */
extern const char *const ttmi_parameter_names[TTMI_FIRST_EFFECT];
extern const char *const ttmi_hazard_names[TTMI_HAZARDS];

static inline size_t ttmi_parameter_count(const ttmi_model *model)
{
    return TTMI_FIRST_EFFECT + model->effect_count;
}

/* States */

/* A node goes through `states` in order. If the table is cyclic, the first follows the last. */
typedef struct {
    const char *name; /* such as "sir" */
    size_t count;
    int8_t states[TTMI_STATES];
    bool cyclic;
} ttmi_state_table;

/* NULL if there are no such compartments. */
const ttmi_state_table *ttmi_table_of(ttcme_compartments compartments);

/* A state's place in the table, or TTMI_NO_STATE if the table lacks it. */
int ttmi_place_of_state(const ttmi_state_table *table, int8_t state);

/* Where a node goes from `state`, or TTMI_NO_STATE if it stays for good. */
int8_t ttmi_next_state(const ttmi_state_table *table, int8_t state);

/* The state that a rate takes a node out of. */
int8_t ttmi_state_left_by(ttcme_rate rate);

bool ttmi_has_rate(const ttmi_model *model, ttcme_rate rate);

static inline char ttmi_state_letter(int8_t state) { return "SIER"[state]; }

/* Whether a node in this state counts as an infectious neighbour. */
static inline bool ttmi_is_infectious(int8_t state) { return state == TTCME_INFECTED; }

/* Rates */

/* How one node moves. It leaves a state at the rate spontaneous[state]. It leaves S faster by
 * susceptibility * (the sum over its infectious neighbours of link weight * their infectivity). */
typedef struct {
    double spontaneous[TTMI_STATES]; /* by ttcme_state; 0 for a state that is lacking, or final */
    double susceptibility, infectivity;
} ttmi_node_rates;

/* `covariates` has an entry for each effect, and may be NULL if there are none. A node that is
 * `away` neither infects its neighbours nor is infected by them. */
ttmi_node_rates ttmi_rates_of_node(const ttmi_model *model, const double *covariates, bool away);

/* The known effect that adds most to a hazard ratio above 1e100 for a node with these covariates,
 * or -1 if there is no such ratio. */
int ttmi_excessive_effect(const ttmi_model *model, const double *covariates);

/* The rate spontaneous + per_contact * (the number of neighbours that are infectious). */
typedef struct {
    double spontaneous, per_contact;
} ttmi_transition;

static inline double ttmi_transition_rate(ttmi_transition transition, double infectious_neighbours)
{
    return transition.spontaneous + transition.per_contact * infectious_neighbours;
}

/* Whether the model has the states S and I only, and the same rates for all nodes. With a network
 * whose links all have weight 1, it is then fully described by ttmi_compile_sis(). */
bool ttmi_is_plain_model(const ttmi_model *model);

enum { TTMI_SIS_STATES = 2 };

/* The rates compiled for code that is written for a plain model. Recovery is spontaneous only. */
typedef struct {
    ttmi_transition infection, recovery;
} ttmi_sis;

ttmi_sis ttmi_compile_sis(const ttmi_model *model);

/* Observations. A cell of data is any ttcme_state. */

enum { TTMI_CELL_KINDS = TTCME_POSITIVE - TTCME_AWAY + 1 };

static inline bool ttmi_is_state(int8_t cell) { return cell >= 0 && cell < TTMI_STATES; }

static inline bool ttmi_is_observed(int8_t cell) { return cell >= 0; }

/* Whether the test is never wrong. */
static inline bool ttmi_is_perfect(const ttmi_model *model)
{
    return model->parameters[TTMI_SENSITIVITY] == 1 && model->parameters[TTMI_SPECIFICITY] == 1;
}

/* Whether a cell is the result of a test, to which sensitivity and specificity apply. */
static inline bool ttmi_is_test(const ttmi_model *model, int8_t cell)
{
    return cell >= TTCME_NEGATIVE || (model->compartments == TTCME_SIS && ttmi_is_state(cell));
}

/* Whether a cell that names a state is sure to be the true one. */
static inline bool ttmi_states_are_true(const ttmi_model *model)
{
    return model->compartments != TTCME_SIS || ttmi_is_perfect(model);
}

/* The chance of a cell for a node in `state`. It is 1 for a cell that is not observed. */
double ttmi_observation_chance(const ttmi_model *model, int8_t cell, int8_t state);

/* The chance that a node starts in `state`. It is not for a stationary first state, in which the
 * nodes depend on each other. */
double ttmi_first_chance(const ttmi_model *model, int8_t state);

#endif
