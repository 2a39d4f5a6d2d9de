/* Test epidemics, and the dense reference solver. */
#include "ttcme/epidemic.h"

/* Each row has a name, a network, two states, the gap, beta, gamma, epsilon, and the answer. */
const hard_transition hard_transitions[12] = {
    {"one node", TTCME_SHAPE_EMPTY, "0", "1", 1, 1, 0.5, 0.01, -4.8493560798},
    {"no links", TTCME_SHAPE_EMPTY, "0101", "0011", 0.7, 1, 0.5, 0.01, -6.7125846906},
    {"all flip at once", TTCME_SHAPE_CHAIN, "101010101", "010101010", 0.001, 1, 0.5, 0.01,
     -65.3792614187},
    {"runs the whole chain", TTCME_SHAPE_CHAIN, "100000000", "111111111", 0.01, 1, 0.5, 0,
     -47.4797293847},
    {"nine from outside", TTCME_SHAPE_EMPTY, "000000000", "111111111", 0.1, 1, 0.5, 1e-06,
     -145.2869238244},
    {"impossible", TTCME_SHAPE_CHAIN, "000", "010", 1, 1, 0.5, 0, -INFINITY},
    {"certain", TTCME_SHAPE_CHAIN, "000", "000", 1, 1, 0.5, 0, 0.0000000000},
    {"no recovery", TTCME_SHAPE_CHAIN, "110", "010", 1, 1, 0, 0.01, -INFINITY},
    {"long gap", TTCME_SHAPE_CHAIN, "100000", "011010", 1000, 1, 0.5, 0.01, -5.6481577681},
    {"very long gap", TTCME_SHAPE_CHAIN, "100000", "011010", 1e+07, 1, 0.5, 0.01, -5.6481577681},
    {"stiff", TTCME_SHAPE_COMPLETE, "100000", "111101", 5, 1000, 0.5, 0.01, -9.2110149887},
    {"stays against the odds", TTCME_SHAPE_COMPLETE, "11100000", "11100000", 2, 10, 0.5, 0.01,
     -22.8278934018},
};

epidemic epidemic_of(size_t nodes, ttcme_shape shape, double beta, double gamma, double epsilon)
{
    epidemic e = {.nodes = nodes, .beta = beta, .gamma = gamma, .epsilon = epsilon};
    assert_ok(ttcme_model_create_sis(beta, gamma, epsilon, &e.model));
    assert_ok(ttcme_data_create(nodes, &e.data));
    assert_ok(ttcme_network_create_shape(e.data, shape, &e.network));
    assert_ok(ttcme_options_create(&e.options));
    return e;
}

epidemic epidemic_of_transition(const hard_transition *h)
{
    epidemic e = epidemic_of(strlen(h->from), h->shape, h->beta, h->gamma, h->epsilon);
    add_transition(&e, h->from, h->to, h->gap);
    return e;
}

epidemic published(const char *set, int run)
{
    char name[128], path[1024];
    epidemic e = {.beta = 1, .gamma = 0.5, .epsilon = 0.01};
    snprintf(name, sizeof name, "published/%s/run%02d.csv", set, run);
    assert_ok(ttcme_data_read(reference_path(path, name), NULL, &e.data));
    snprintf(name, sizeof name, "published/%s/links.csv", set);
    assert_ok(ttcme_network_read(reference_path(path, name), NULL, e.data, &e.network));
    assert_ok(ttcme_model_create_sis(e.beta, e.gamma, e.epsilon, &e.model));
    assert_ok(ttcme_options_create(&e.options));
    e.nodes = ttcme_data_node_count(e.data);
    return e;
}

void epidemic_free(epidemic *e)
{
    ttcme_result_destroy(e->result);
    ttcme_options_destroy(e->options);
    ttcme_data_destroy(e->data);
    ttcme_network_destroy(e->network);
    ttcme_model_destroy(e->model);
}

void link_at_random(epidemic *e, double density, uint64_t seed)
{
    size_t pairs = e->nodes * (e->nodes - 1) / 2;
    int32_t *bits = calloc(pairs + 1, sizeof *bits);
    require(bits);
    for (size_t k = 0; k < pairs; k++)
        bits[k] = noise(seed, k) < density;
    ttcme_network_destroy(e->network);
    assert_ok(ttcme_network_create_from_index(e->data, bits, pairs, &e->network));
    free(bits);
}

void add_simulation(epidemic *e, size_t snapshots, double gap, double jitter, uint64_t seed)
{
    double *times = calloc(snapshots, sizeof *times);
    int8_t *states = calloc(snapshots, e->nodes), *first = calloc(e->nodes, 1);
    require(times && states && first);
    first[0] = 1;
    for (size_t i = 1; i < snapshots; i++)
        times[i] = times[i - 1] + gap * (1 + jitter * (2 * noise(seed, i) - 1));
    assert_ok(ttcme_simulate(e->model, e->network, first, snapshots, times, seed, states));
    assert_ok(ttcme_data_add_series(e->data, 0, snapshots, times, states));
    free(times);
    free(states);
    free(first);
}

void add_transition(epidemic *e, const char *from, const char *to, double gap)
{
    int8_t states[256];
    const double times[] = {0, gap};
    require(2 * e->nodes <= sizeof states);
    for (size_t n = 0; n < e->nodes; n++) {
        states[n] = (int8_t)(from[n] - '0');
        states[e->nodes + n] = (int8_t)(to[n] - '0');
    }
    assert_ok(ttcme_data_add_series(e->data, 0, 2, times, states));
}

ttc_status evaluate(epidemic *e)
{
    ttcme_result_destroy(e->result);
    return ttcme_loglik(e->data, e->model, e->network, e->options, &e->result);
}

ttc_status infer(epidemic *e)
{
    ttcme_result_destroy(e->result);
    return ttcme_infer(e->data, e->model, e->options, &e->result);
}

double log_likelihood(epidemic *e)
{
    assert_ok(evaluate(e));
    return ttcme_result_log_likelihood(e->result);
}

size_t wrong_links(const epidemic *e)
{
    size_t wrong = 0;
    for (size_t b = 0; b < e->nodes; b++)
        for (size_t a = 0; a < b; a++)
            wrong += ttcme_network_has_link(e->network, a, b) !=
                     ttcme_network_has_link(ttcme_result_network(e->result), a, b);
    return wrong;
}

/* Replaces a matrix of this order by its square. */
static void square(long double *matrix, size_t order)
{
    long double *product = calloc(order * order, sizeof *product);
    require(product);
    for (size_t i = 0; i < order; i++)
        for (size_t k = 0; k < order; k++) {
            if (matrix[i * order + k] == 0)
                continue;
            for (size_t j = 0; j < order; j++)
                product[i * order + j] += matrix[i * order + k] * matrix[k * order + j];
        }
    memcpy(matrix, product, order * order * sizeof *matrix);
    free(product);
}

/* The rate at which a node changes, straight from the definition of the model. */
static long double flip_rate(const epidemic *e, size_t state, size_t node)
{
    if (state >> node & 1)
        return e->gamma;
    long double rate = e->epsilon;
    for (size_t other = 0; other < e->nodes; other++)
        if ((state >> other & 1) && ttcme_network_has_link(e->network, node, other))
            rate += e->beta;
    return rate;
}

/* One step of Horner's rule: out = I + (time / k) A in, for the generator A. */
static void horner_step(const epidemic *e, double time, size_t k, const long double *in,
                        long double *out)
{
    size_t states = (size_t)1 << e->nodes;
    memset(out, 0, states * states * sizeof *out);
    for (size_t from = 0; from < states; from++) {
        out[from * states + from] = 1;
        for (size_t node = 0; node < e->nodes; node++) {
            long double weight = flip_rate(e, from, node) * time / (long double)k;
            size_t flipped = from ^ (size_t)1 << node;
            for (size_t to = 0; to < states; to++)
                out[from * states + to] +=
                    weight * (in[flipped * states + to] - in[from * states + to]);
        }
    }
}

long double *dense_propagator(const epidemic *e, double gap)
{
    size_t states = (size_t)1 << e->nodes;
    long double *matrix = calloc(states * states, sizeof *matrix);
    long double *previous = calloc(states * states, sizeof *previous);
    require(matrix && previous);
    double fastest = (double)e->nodes * (e->gamma + e->epsilon + e->beta * (double)e->nodes);
    int squarings = (int)fmax(0, ceil(log2(gap * fastest)));

    /* The series converges in 24 terms, after those that it takes to flip each node twice. */
    size_t terms = 24 + 2 * e->nodes;
    for (size_t state = 0; state < states; state++)
        matrix[state * states + state] = 1;
    for (size_t k = terms; k > 0; k--) {
        memcpy(previous, matrix, states * states * sizeof *matrix);
        horner_step(e, ldexp(gap, -squarings), k, previous, matrix);
    }
    for (int i = 0; i < squarings; i++)
        square(matrix, states);
    free(previous);
    return matrix;
}

size_t state_number(const int8_t *state, size_t nodes)
{
    size_t number = 0;
    for (size_t n = 0; n < nodes; n++)
        number |= (size_t)(state[n] == 1) << n;
    return number;
}

double dense_log_likelihood(const epidemic *e)
{
    long double sum = 0, *propagator = NULL;
    double propagator_gap = 0;
    for (size_t series = 0; series < ttcme_data_series_count(e->data, 0); series++) {
        const double *times = ttcme_data_series_times(e->data, 0, series);
        const int8_t *states = ttcme_data_series_states(e->data, 0, series);
        for (size_t i = 1; i < ttcme_data_series_length(e->data, 0, series); i++) {
            /* Gaps that differ only by the rounding of their times share a propagator. */
            double gap = times[i] - times[i - 1];
            if (!propagator || fabs(gap - propagator_gap) > 1e-11 * propagator_gap) {
                free(propagator);
                propagator = dense_propagator(e, gap);
                propagator_gap = gap;
            }
            size_t from = state_number(states + (i - 1) * e->nodes, e->nodes);
            size_t to = state_number(states + i * e->nodes, e->nodes);
            sum += logl(propagator[(from << e->nodes) + to]);
        }
    }
    free(propagator);
    return (double)sum;
}
