/* The propagator, by a Taylor series over a short time and repeated squaring.
 *
 * Truncation in the plain norm would keep the transitions in which nothing happens, and lose the
 * rest. So every flip is weighted by the inverse of its usual probability, which makes all entries
 * about as large as each other, and the truncation error at each bond a relative one.
 */
#include "solvers/tt/propagator.h"

#include "base/error.h"

#include <math.h>

enum { TAYLOR_TERMS = 9, MAX_SQUARINGS = 50, MAX_RANK = 96 };

#define FINE 1e-1 /* the fine train's tolerance, as a share of the solver's */

#define COARSER 30.0   /* the coarse train's tolerance, over the fine one's */
#define AGREEMENT 1e-3 /* wanted between them */

/* The weighted product's next core, before truncation. `carried` is [rank][a's rank * b's rank]. */
static ttci_matrix contract(ttci_pool *pool, const double *weights, ttci_matrix carried,
                            const ttc_tt *a, const ttc_tt *b, size_t k)
{
    size_t rank = carried.rows, left = a->ranks[k], ra = a->ranks[k + 1], rb = b->ranks[k + 1];
    ttci_matrix with_b =
        ttci_times(pool, ttci_view(carried.data, rank * left, b->ranks[k]), ttci_core_wide(b, k));
    ttci_matrix both = ttci_zeros(pool, 4 * ra, 4 * rb), core = ttci_zeros(pool, 4 * rank, ra * rb);
    for (size_t s = 0; s < rank && core.data; s++) {
        for (size_t i = 0; i < both.rows * both.columns; i++)
            both.data[i] = 0;
        ttci_multiply_add(both, ttci_transpose(ttci_core_wide(a, k)),
                          ttci_view(with_b.data + s * left * 4 * rb, left, 4 * rb));
        for (size_t path = 0; path < 8; path++) { /* its bits are the states to, through and from */
            size_t second = path / 2, first = path % 4, whole = path / 4 * 2 + path % 2;
            double factor = weights[whole] / (weights[first] * weights[second]);
            for (size_t i = 0; i < ra; i++)
                for (size_t j = 0; j < rb; j++)
                    *ttci_entry(core, 4 * s + whole, i * rb + j) +=
                        factor * *ttci_entry(both, second * ra + i, first * rb + j);
        }
    }
    return core;
}

/* Makes core k of the product, and what it carries on. */
static ttc_status compress(const ttmi_propagator *p, ttci_pool *pool, ttci_matrix core,
                           double share, ttc_tt *product, size_t k, ttci_matrix *carried)
{
    ttci_matrix u;
    double *norms;
    if (k + 1 == product->dims)
        return ttci_tt_set_core(product, k, core.rows / 4, 1, core);
    ttc_status status = ttci_basis(pool, core, &u, &norms);
    if (status)
        return status;
    u.columns = ttci_truncated_rank(norms, u.columns, share);
    if (u.columns > 2 * p->max_rank)
        return TTC_ERROR_LIMIT;
    *carried = ttci_times(pool, ttci_transpose(u), core);
    status = ttci_tt_set_core(product, k, core.rows / 4, u.columns, u);
    return status || carried->data ? status : ttci_no_memory();
}

/* *b = a * *b, to a tolerance. `a` may be `*b`, and its gauge changes. */
static ttc_status multiply(const ttmi_propagator *p, ttc_tt *a, ttc_tt **b, double tolerance)
{
    int64_t exponent = 0, other = 0;
    double one = 1;
    ttci_pool pool = {0};
    ttci_matrix carried = ttci_view(&one, 1, 1);
    ttc_tt *product = ttci_tt_create_even(a->dims, 4);
    ttc_status status = product ? ttci_tt_orthogonalise(*b, &exponent) : ttci_no_memory();
    if (!status && a != *b)
        status = ttci_tt_orthogonalise(a, &other);
    exponent += a == *b ? exponent : other;
    double share = fmax(tolerance / (8 * sqrt((double)a->dims)), 1e-15);
    for (size_t k = 0; k < a->dims && !status; k++) {
        ttci_pool older = pool;
        pool = (ttci_pool){0};
        ttci_matrix core = contract(&pool, p->weights, carried, a, *b, k);
        exponent += core.data ? ttci_normalise(core.data, core.rows * core.columns) : 0;
        status = compress(p, &pool, core, share, product, k, &carried);
        ttci_pool_free(&older);
    }
    ttci_pool_free(&pool);
    status = status ? status : ttci_tt_rescale(a, other);
    status = status ? status : ttci_tt_rescale(product, exponent);
    status = status ? status : ttci_tt_round(product, tolerance, SIZE_MAX);
    ttci_tt_destroy(*b);
    *b = product;
    return !status && ttci_tt_max_rank(product) > p->max_rank ? TTC_ERROR_LIMIT : status;
}

static void weigh(ttc_tt *tt, const double weights[4])
{
    for (size_t k = 0; k < tt->dims; k++)
        for (size_t i = 0; i < ttci_core_count(tt, k); i++)
            tt->cores[k][i] *= weights[i / tt->ranks[k + 1] % 4];
}

/* By Horner's rule. */
static ttc_status sum_series(ttmi_propagator *p, double h, double tolerance)
{
    ttc_tt *generator = ttmi_generator(p->layout, NULL, 0);
    ttc_tt *identity = generator ? ttci_tt_constant(generator->dims, generator->sizes, 1) : NULL;
    if (identity) {
        weigh(generator, p->weights);
        weigh(identity, (double[]){1, 0, 0, 1});
        p->fine = ttci_tt_copy(identity);
    }
    ttc_status status = identity && p->fine ? TTC_OK : ttci_no_memory();
    for (int term = TAYLOR_TERMS; term > 0 && !status; term--) {
        /* An error here is scaled down by each later step. */
        status = multiply(p, generator, &p->fine, fmin(tolerance * pow(8, term), 1e-3));
        ttc_tt *sum = status ? NULL : ttci_tt_add(identity, h / term, p->fine);
        status = status || sum ? status : ttci_no_memory();
        ttci_tt_destroy(p->fine);
        p->fine = sum;
    }
    ttci_tt_destroy(generator);
    ttci_tt_destroy(identity);
    return status ? status : ttci_tt_round(p->fine, tolerance, SIZE_MAX);
}

/* A squaring costs the fourth power of the ranks, which rise by about a quarter in each of the last
 * few. */
static double remaining_seconds(const ttc_tt *tt, int later_squarings)
{
    double seconds = 0;
    for (size_t k = 1; k < tt->dims; k++)
        seconds += 4e-8 * pow((double)tt->ranks[k] * pow(1.25, fmin(later_squarings, 3)), 4);
    return seconds;
}

ttc_status ttmi_propagator_build(ttmi_propagator *p, const ttmi_layout *layout,
                                 const ttmi_settings *settings, double gap, double seconds)
{
    const ttcme_model *m = layout->model;
    double nodes = (double)layout->nodes, links = (double)layout->network->links;
    double infection = m->epsilon + (links > 0 ? m->beta : 0);
    *p = (ttmi_propagator){.layout = layout,
                           .gap = gap,
                           .tolerance = FINE * settings->tolerance,
                           .max_rank = ttci_min(MAX_RANK, settings->max_rank)};
    p->weights[0] = p->weights[3] = 1;
    p->weights[1] = 1 + (m->gamma > 0 ? 1 / (m->gamma * gap) : 0);
    p->weights[2] = 1 + (infection > 0 ? 1 / (infection * gap) : 0);

    /* The weighted generator, times the short time, has a norm below 1/4. */
    double norm = nodes + links + gap * (nodes * (m->gamma + m->epsilon) + 2 * links * m->beta);
    int squarings = (int)ceil(log2(4 * norm));
    if (squarings > MAX_SQUARINGS)
        return TTC_ERROR_LIMIT;
    /* Each squaring doubles the error made before it. */
    ttc_status status = sum_series(p, ldexp(gap, -squarings), ldexp(p->tolerance, -squarings));
    while (squarings-- > 0 && !status)
        status = remaining_seconds(p->fine, squarings) > seconds
                     ? TTC_ERROR_LIMIT
                     : multiply(p, p->fine, &p->fine, ldexp(p->tolerance, -squarings));
    return status ? status : ttc_tt_round(p->fine, COARSER * p->tolerance, 0, &p->coarse);
}

void ttmi_propagator_free(ttmi_propagator *p)
{
    ttci_tt_destroy(p->fine);
    ttci_tt_destroy(p->coarse);
}

/* The probabilities of all the transitions from a state, summed; this checks the squarings. */
static double log_total(const ttmi_propagator *p, const int8_t *from)
{
    double rows[3][MAX_RANK] = {{1}};
    int64_t exponent = 0;
    for (size_t k = 0; k < p->fine->dims; k++) {
        int32_t column = from[p->layout->node_at[k]] == TTCME_INFECTED;
        ttci_tt_step(p->fine, k, column, rows[0], rows[1]);
        ttci_tt_step(p->fine, k, 2 + column, rows[0], rows[2]);
        for (size_t i = 0; i < p->fine->ranks[k + 1]; i++)
            rows[0][i] = rows[1][i] / p->weights[column] + rows[2][i] / p->weights[2 + column];
        exponent += ttci_normalise(rows[0], p->fine->ranks[k + 1]);
    }
    return ttci_scaled_log((ttci_scaled){rows[0][0], exponent});
}

/* The weights assume that a node can keep its state. Where that is rare, as when an epidemic dies
 * out within a gap, both trains may have dropped what two such nodes do to each other. */
static bool is_rarely_kept(const ttmi_propagator *p, size_t node, int8_t state)
{
    const ttcme_model *m = p->layout->model;
    double infection =
        m->epsilon + (state ? 0 : m->beta * (double)ttmi_degree(p->layout->network, node));
    double rate = infection + m->gamma, unmoved = exp(-rate * p->gap);
    double kept = rate > 0 ? unmoved + (1 - unmoved) * (state ? infection : m->gamma) / rate : 1;
    return AGREEMENT * kept * kept < COARSER * p->tolerance;
}

double ttmi_propagator_read(const ttmi_propagator *p, const int8_t *from, const int8_t *to,
                            int32_t *index)
{
    const ttmi_layout *l = p->layout;
    double log_weight = 0, scratch[2 * MAX_RANK];
    for (size_t k = 0; k < l->nodes; k++) {
        size_t node = l->node_at[k];
        index[k] = 2 * to[node] + from[node];
        log_weight += from[node] != to[node] ? log(p->weights[index[k]]) : 0;
        /* If an infection is far rarer than its weight assumes, both trains may have dropped the
         * paths that matter to it, and would agree on the rest. */
        if (index[k] == 2 && ttmi_degree(l->network, node) > 0 &&
            AGREEMENT * ttmi_flip_rate(l, from, node) < p->tolerance * l->model->beta)
            return NAN;
        if (is_rarely_kept(p, node, to[node]))
            return NAN;
    }
    ttci_scaled fine = ttci_tt_entry(p->fine, index, scratch);
    ttci_scaled coarse = ttci_tt_entry(p->coarse, index, scratch);
    double value = ttci_scaled_log(fine);
    bool sound = fine.value > 0 && coarse.value > 0 &&
                 fabs(value - ttci_scaled_log(coarse)) < AGREEMENT &&
                 fabs(log_total(p, from)) < 100 * p->tolerance;
    return sound ? fmin(value - log_weight, 0) : NAN;
}
