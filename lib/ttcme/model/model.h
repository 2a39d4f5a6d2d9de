/* The model: a table of states and transitions, the rates that drive them, and the test.
 *
 * What the rates mean is said here and nowhere else. Solvers and samplers ask for a node's
 * transitions; only estimation, which varies the rates, treats them as a plain vector.
 */
#ifndef TTMI_MODEL_H
#define TTMI_MODEL_H

#include <stdbool.h>
#include <ttcross/ttcme.h>

/* The numbers of a model's rates, and of a node's states. */
enum { TTMI_RATES = 3, TTMI_STATES = 2 };

struct ttcme_model {
    double rates[TTMI_RATES]; /* by ttcme_rate; NaN for one that is unknown */
    double sensitivity;       /* the chance that an infected node tests positive */
    double specificity;       /* the chance that a susceptible node tests negative */
};

extern const char *const ttmi_rate_names[TTMI_RATES];

/* An error unless there is a model, and all its rates are known. */
ttc_status ttmi_check_known(const ttcme_model *model);

/* Transitions */

/* The one way out of a state. A node takes it at the rate
 * spontaneous + per_contact * (the number of its neighbours that are infectious). */
typedef struct {
    int8_t to;
    double spontaneous, per_contact;
} ttmi_transition;

/* How a node leaves `state`. */
ttmi_transition ttmi_transition_from(const ttcme_model *model, int8_t state);

static inline double ttmi_transition_rate(ttmi_transition transition, double infectious_neighbours)
{
    return transition.spontaneous + transition.per_contact * infectious_neighbours;
}

/* Whether a node in this state counts as an infectious neighbour. */
static inline bool ttmi_is_infectious(int8_t state) { return state == TTCME_INFECTED; }

/* The table compiled for code that is written for two states, with all nodes alike. Recovery is
 * spontaneous only. */
typedef struct {
    ttmi_transition infection, recovery;
} ttmi_sis;

ttmi_sis ttmi_compile_sis(const ttcme_model *model);

/* Observations */

/* Whether the test always shows the true state. */
static inline bool ttmi_is_perfect(const ttcme_model *model)
{
    return model->sensitivity == 1 && model->specificity == 1;
}

/* The chance that the test gives `observed`, which is not missing, for a node in `state`. */
double ttmi_observation_chance(const ttcme_model *model, int8_t observed, int8_t state);

/* What is possible. That depends only on which rates are 0, and not on the length of a gap. */

/* Whether every state of any network can follow every other. */
bool ttmi_is_irreducible(const ttcme_model *model);

/* The model with each positive rate set to 1. The same things are possible under it, and none of
 * them is extremely unlikely. */
ttcme_model ttmi_with_unit_rates(const ttcme_model *model);

/* A node that no path of the epidemic takes from its state in `from` to its state in `to`, or -1
 * if the transition is possible. `scratch` has room for two entries for each node. */
int32_t ttmi_blocked_node(const ttcme_model *model, const ttcme_network *network,
                          const int8_t *from, const int8_t *to, int32_t *scratch);

/* Why a blocked node cannot end in `state`, in words that follow the node's name. */
const char *ttmi_why_blocked(int8_t state);

#endif
