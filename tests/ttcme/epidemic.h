/* Small epidemics for tests, and their probabilities by a method that shares nothing with the
 * library's: the dense matrix exponential, by scaling and squaring in long double. */
#ifndef TESTS_EPIDEMIC_H
#define TESTS_EPIDEMIC_H

#include "check.h"

#include <ttcross/ttcme.h>

typedef struct {
    size_t nodes;
    double beta, gamma, epsilon; /* for the dense reference, which does not read the model */
    ttcme_model *model;
    ttcme_network *network;
    ttcme_data *data;
    ttcme_options *options;
    ttcme_result *result;
} epidemic;

/* An epidemic whose data have no series yet. */
epidemic epidemic_of(size_t nodes, ttcme_shape shape, double beta, double gamma, double epsilon);

/* A published run, with its true network. Skips the test without the reference data. */
epidemic published(const char *set, int run);
void epidemic_free(epidemic *e);

/* Replaces the network by one with each pair linked at random. */
void link_at_random(epidemic *e, double density, uint64_t seed);

/* Adds a series from node 0 infected. The gaps are `gap`, give or take the share `jitter`. */
void add_simulation(epidemic *e, size_t snapshots, double gap, double jitter, uint64_t seed);

/* Adds a series of two snapshots, written as "0101". */
void add_transition(epidemic *e, const char *from, const char *to, double gap);

/* ttcme_loglik() and ttcme_infer(). Each replaces the epidemic's result. */
ttc_status evaluate(epidemic *e);
ttc_status infer(epidemic *e);

/* evaluate(), which must succeed, and its value. */
double log_likelihood(epidemic *e);

/* The number of pairs on which the result's network and the epidemic's differ. */
size_t wrong_links(const epidemic *e);

/* The number of a state, with node 0 as the lowest bit. */
size_t state_number(const int8_t *state, size_t nodes);

/* The transition probabilities over a gap, at [from * 2^nodes + to]. The caller frees them. */
long double *dense_propagator(const epidemic *e, double gap);

/* The log-likelihood of the epidemic's data, which must be complete, from those matrices. */
double dense_log_likelihood(const epidemic *e);

/* Transitions with known probabilities, of the kinds that break solvers. */
typedef struct {
    const char *name;
    ttcme_shape shape;
    const char *from, *to;
    double gap, beta, gamma, epsilon, log_probability;
} hard_transition;

extern const hard_transition hard_transitions[12];

epidemic epidemic_of_transition(const hard_transition *h);

#endif
