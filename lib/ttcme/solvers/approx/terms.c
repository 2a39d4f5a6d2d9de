/* A node is a two-state chain, for which a neighbour counts as infected by the mean of its states
 * at the ends of the interval. A link's correction replaces its two nodes by their joint chain. */
#include "solvers/approx/terms.h"

#include "solvers/approx/chances.h"

#include <math.h>

enum { MEMO_BITS = 16, PROBES = 8, EXACT_GAPS = 32, BINS_PER_DOUBLING = 12 };
enum { MOST_TABLED = 1 << 22, TABLED_DEGREE = 15, TABLED_CODES = 8 * TABLED_DEGREE + 8 };

struct ttmi_memo {
    uint64_t key; /* 0 for none */
    double values[16];
};

static double outside_rate(const ttmi_terms *t, unsigned sources)
{
    return t->model.epsilon + t->model.beta * sources / 2;
}

static double code_value(const ttmi_terms *t, unsigned code, double gap)
{
    return ttmi_node_log(outside_rate(t, code / 4), t->model.gamma, gap, code >> 1 & 1, code & 1);
}

static inline double node_value(const ttmi_terms *t, ttmi_coded n, size_t step)
{
    unsigned code = n.codes[step], gap = t->tally->steps[step].gap;
    double untabled = 0,
           *entry = code < t->tabled ? t->table + code * t->tally->gap_count + gap : &untabled;
    if (!islessgreater(*entry, 0))
        *entry = code_value(t, code, t->tally->gaps[gap].length);
    return *entry;
}

/* Corrections are small, so where gaps are many each is rounded by up to 3%. */
static uint32_t class_of(const ttmi_tally *tally, uint32_t gap)
{
    if (tally->gap_count <= EXACT_GAPS)
        return gap;
    return (uint32_t)lround(BINS_PER_DOUBLING * (log2(tally->gaps[gap].length) + 1100));
}

static double class_length(const ttmi_tally *tally, uint32_t class)
{
    return tally->gap_count <= EXACT_GAPS ? tally->gaps[class].length
                                          : exp2((double)class / BINS_PER_DOUBLING - 1100);
}

/* The memo that has the key, or else one to put it in. */
static ttmi_memo *memo_for(const ttmi_terms *t, uint64_t key)
{
    size_t home = (size_t)(key * 0x9e3779b97f4a7c15U >> (64 - MEMO_BITS));
    for (size_t i = 0; i < PROBES; i++) {
        ttmi_memo *m = &t->memos[(home + i) & t->mask];
        if (m->key == key || m->key == 0)
            return m;
    }
    return &t->memos[home & t->mask];
}

/* The node ends infected with no neighbour seen to be, and its partner is one of them. */
static bool lacks_a_source(unsigned code, unsigned partner)
{
    return code < 4 && code % 2 && partner % 4 == 0;
}

/* Each link of such a node offers it a source that came and went. Those chances add up, while
 * corrections multiply, so each gets a share that cannot make the product exceed the sum. */
static double shared_correction(double correction, size_t degree)
{
    double d = (double)degree;
    return correction > 0 ? (correction + log(d - (d - 1) * exp(-correction))) / d : correction;
}

static inline double link_value(const ttmi_terms *t, ttmi_coded a, ttmi_coded b, size_t step)
{
    unsigned first = a.codes[step], second = b.codes[step];
    unsigned sources[2] = {first / 4 - ttmi_exposure(second), second / 4 - ttmi_exposure(first)};
    uint64_t key = ((uint64_t)t->classes[step] + 1) << 32 | sources[0] << 16 | sources[1];
    ttmi_memo *m = memo_for(t, key);
    if (m->key != key) {
        m->key = key;
        ttmi_link_corrections(&t->model,
                              (double[]){outside_rate(t, sources[0]), outside_rate(t, sources[1])},
                              class_length(t->tally, t->classes[step]), m->values);
    }
    double correction = m->values[first % 4 * 4 + second % 4];
    return lacks_a_source(first, second)   ? shared_correction(correction, a.degree)
           : lacks_a_source(second, first) ? shared_correction(correction, b.degree)
                                           : correction;
}

/* Screening spends most of its time in these two, so equal gaps get tables and four running sums.
 */
double ttmi_node_term(const ttmi_terms *t, ttmi_coded n)
{
    size_t count = t->tally->step_count, i = 0;
    double sums[4] = {0};
    bool even = t->tally->gap_count == 1;
    for (unsigned code = 0; even && code < 8 * n.degree + 4; code++)
        if (!islessgreater(t->table[code], 0))
            t->table[code] = code_value(t, code, t->tally->gaps->length);
    for (; even && i + 4 <= count; i += 4)
        for (size_t j = 0; j < 4; j++)
            sums[j] += t->counts[i + j] * t->table[n.codes[i + j]];
    for (; i < count; i++)
        sums[0] += t->counts[i] * node_value(t, n, i);
    return sums[0] + sums[1] + sums[2] + sums[3];
}

double ttmi_link_term(const ttmi_terms *t, ttmi_coded a, ttmi_coded b)
{
    size_t count = t->tally->step_count, i = 0;
    double sums[4] = {0};
    bool tabled = t->link_table && a.degree <= TABLED_DEGREE && b.degree <= TABLED_DEGREE;
    for (; tabled && i + 4 <= count; i += 4)
        for (size_t j = 0; j < 4; j++) {
            unsigned first = a.codes[i + j], second = b.codes[i + j];
            double *entry = t->link_table + first * TABLED_CODES + second, value = *entry;
            if (!islessgreater(value, 0)) {
                value = link_value(t, a, b, i + j);
                *entry = lacks_a_source(first, second) || lacks_a_source(second, first) ? 0 : value;
            }
            sums[j] += t->counts[i + j] * value;
        }
    for (; i < count; i++)
        sums[0] += t->counts[i] * link_value(t, a, b, i);
    return sums[0] + sums[1] + sums[2] + sums[3];
}

void ttmi_add_steps(const ttmi_terms *t, ttmi_coded a, const ttmi_coded *b, double *logs)
{
    for (size_t i = 0; i < t->tally->step_count; i++)
        logs[i] += b ? link_value(t, a, *b, i) : node_value(t, a, i);
}

void ttmi_terms_init(ttmi_terms *t, const ttcme_model *model, const ttmi_tally *tally,
                     ttci_pool *pool)
{
    *t = (ttmi_terms){.model = *model, .tally = tally, .mask = 63};
    while (t->mask < ttci_min(tally->step_count * tally->nodes, 1024 * tally->gap_count) &&
           t->mask >> (MEMO_BITS - 1) == 0)
        t->mask = 2 * t->mask + 1;
    t->memos = ttci_take(pool, t->mask + 1, sizeof *t->memos);
    t->tabled = ttci_min(8 * tally->nodes, MOST_TABLED / ttci_max(tally->gap_count, 1));
    t->table = ttci_take(pool, t->tabled, tally->gap_count * sizeof *t->table);
    if (tally->gap_count == 1)
        t->link_table = ttci_take(pool, TABLED_CODES, TABLED_CODES * sizeof *t->link_table);
    t->counts = ttci_take(pool, tally->step_count, sizeof *t->counts);
    t->classes = ttci_take(pool, tally->step_count, sizeof *t->classes);
    for (size_t i = 0; t->classes && i < tally->step_count; i++) {
        t->counts[i] = tally->steps[i].count;
        t->classes[i] = class_of(tally, tally->steps[i].gap);
    }
}
