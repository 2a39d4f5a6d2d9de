/* Computing the terms of nodes and links, and caching their values for single steps.
 *
 * A node is taken as a two-state chain, for which each neighbour counts as infected by the mean of
 * its states at the ends of the gap. A link's term is a correction, which replaces the chains of
 * its two nodes by their joint chain.
 */
#include "solvers/approx/terms.h"

#include "base/error.h"

#include <math.h>

/* Each neighbour adds an exposure of up to 2, and so this much to the range of a node's codes. */
enum { CODES_PER_NEIGHBOUR = 2 * TTMI_MOVES };

enum {
    MAX_NODE_TABLE = 1 << 22,                           /* entries */
    ROWS_PER_DEGREE = TTMI_MOVES + CODES_PER_NEIGHBOUR, /* in the link table */
    MAX_LINK_TABLE_DEGREES = 21, /* the most for which its entries can be numbered in 16 bits */
    CHUNK_STEPS = 128            /* are looked up in it together */
};

/* The hash table of corrections. */
enum { MIN_SLOTS = 64, MAX_SLOT_BITS = 16, SLOTS_PER_GAP = 1024, PROBES = 8 };
#define GOLDEN_RATIO_HASH 0x9e3779b97f4a7c15U

/* Corrections are small, so where there are many gaps each is rounded, by up to 3%, to a bin on a
 * logarithmic scale. The offset makes the logarithm of any positive double positive. */
enum { MAX_UNROUNDED_GAPS = 32, BINS_PER_DOUBLING = 12, LOG2_OFFSET = 1100 };

/* Screening spends most of its time in summing terms, and separate sums can be added at once. */
enum { RUNNING_SUMS = 4 };

/* The corrections for one gap bin, and one exposure of each end to the rest of the network. */
struct ttmi_cached_corrections {
    uint64_t key; /* 0 in an empty slot */
    double values[TTMI_MOVES][TTMI_MOVES];
};

/* Whether an entry of a table holds a value. A true 0, or NaN, is just computed again. */
static inline bool is_filled(double entry) { return islessgreater(entry, 0); }

static double infection_rate(const ttmi_terms *terms, unsigned exposure)
{
    return ttmi_transition_rate(terms->sis.infection, exposure / 2.0);
}

/* Nodes */

static double compute_node_value(const ttmi_terms *terms, unsigned code, size_t gap)
{
    return ttmi_move_log_probability(infection_rate(terms, ttmi_code_exposure(code)),
                                     terms->sis.recovery.spontaneous,
                                     terms->tally->gaps[gap].length, ttmi_code_move(code));
}

static inline double node_value(const ttmi_terms *terms, unsigned code, size_t gap)
{
    if (code >= terms->node_table_codes)
        return compute_node_value(terms, code, gap);
    double *entry = &terms->node_table[code * terms->tally->gap_count + gap];
    if (!is_filled(*entry))
        *entry = compute_node_value(terms, code, gap);
    return *entry;
}

double ttmi_node_value(const ttmi_terms *terms, unsigned code, size_t step)
{
    return node_value(terms, code, terms->tally->steps[step].gap);
}

/* With a single gap the table has room for every code, and once it is filled a loop needs no test.
 * Returns whether that is so. */
static bool fill_node_table(const ttmi_terms *terms, size_t degree)
{
    if (terms->tally->gap_count != 1)
        return false;
    for (unsigned code = 0; code < CODES_PER_NEIGHBOUR * degree + TTMI_MOVES; code++)
        if (!is_filled(terms->node_table[code]))
            terms->node_table[code] = compute_node_value(terms, code, 0);
    return true;
}

double ttmi_node_term(const ttmi_terms *terms, ttmi_coded_node node)
{
    size_t step_count = terms->tally->step_count;
    double sums[RUNNING_SUMS] = {0};
    size_t step = 0;
    if (fill_node_table(terms, node.degree))
        for (; step + RUNNING_SUMS <= step_count; step += RUNNING_SUMS)
            for (size_t i = 0; i < RUNNING_SUMS; i++)
                sums[i] += terms->counts[step + i] * terms->node_table[node.codes[step + i]];
    for (; step < step_count; step++)
        sums[0] += terms->counts[step] * ttmi_node_value(terms, node.codes[step], step);
    return sums[0] + sums[1] + sums[2] + sums[3];
}

void ttmi_add_node_values(const ttmi_terms *terms, ttmi_coded_node node, double *logs)
{
    size_t step_count = terms->tally->step_count;
    size_t step = 0;
    if (fill_node_table(terms, node.degree))
        for (; step < step_count; step++)
            logs[step] += terms->node_table[node.codes[step]];
    for (; step < step_count; step++)
        logs[step] += ttmi_node_value(terms, node.codes[step], step);
}

/* Links */

static uint32_t bin_of_gap(const ttmi_tally *tally, uint32_t gap)
{
    if (tally->gap_count <= MAX_UNROUNDED_GAPS)
        return gap;
    return (uint32_t)lround(BINS_PER_DOUBLING * (log2(tally->gaps[gap].length) + LOG2_OFFSET));
}

static double length_of_bin(const ttmi_tally *tally, uint32_t bin)
{
    if (tally->gap_count <= MAX_UNROUNDED_GAPS)
        return tally->gaps[bin].length;
    return exp2((double)bin / BINS_PER_DOUBLING - LOG2_OFFSET);
}

/* The slot that has the key; or else an empty one; or else one to overwrite. */
static ttmi_cached_corrections *find_slot(const ttmi_terms *terms, uint64_t key)
{
    size_t home = (size_t)(key * GOLDEN_RATIO_HASH >> (64 - MAX_SLOT_BITS));
    for (size_t i = 0; i < PROBES; i++) {
        ttmi_cached_corrections *slot = &terms->corrections[(home + i) & terms->corrections_mask];
        if (slot->key == key || slot->key == 0)
            return slot;
    }
    return &terms->corrections[home & terms->corrections_mask];
}

/* The correction for a link whose ends have these codes. */
static inline double link_correction(const ttmi_terms *terms, unsigned code_a, unsigned code_b,
                                     uint32_t bin)
{
    unsigned move_a = ttmi_code_move(code_a), move_b = ttmi_code_move(code_b);
    unsigned outside_a = ttmi_code_exposure(code_a) - ttmi_exposure_from(move_b);
    unsigned outside_b = ttmi_code_exposure(code_b) - ttmi_exposure_from(move_a);
    uint64_t key = ((uint64_t)bin + 1) << 32 | outside_a << 16 | outside_b;
    ttmi_cached_corrections *slot = find_slot(terms, key);
    if (slot->key != key) {
        double outside[2] = {infection_rate(terms, outside_a), infection_rate(terms, outside_b)};
        ttmi_link_corrections(&terms->sis, outside, length_of_bin(terms->tally, bin), slot->values);
        slot->key = key;
    }
    return slot->values[move_a][move_b];
}

/* Whether a node ends infected, though neither its partner nor any other neighbour is seen to be.
 */
static bool lacks_a_source(unsigned code, unsigned partner_code)
{
    return ttmi_code_exposure(code) == 0 && ttmi_move_to(ttmi_code_move(code)) == TTCME_INFECTED &&
           ttmi_exposure_from(ttmi_code_move(partner_code)) == 0;
}

/* Each link of such a node offers it a source that came and went within the gap. Those chances add
 * up, but corrections multiply. So each of d links gets the d-th root of 1 + d (e^correction - 1),
 * and their product cannot exceed the sum. */
static double shared_correction(double correction, size_t degree)
{
    if (!(correction > 0))
        return correction;
    double d = (double)degree;
    return (correction + log(d - (d - 1) * exp(-correction))) / d;
}

static inline double link_value(const ttmi_terms *terms, ttmi_coded_node a, ttmi_coded_node b,
                                size_t step)
{
    unsigned code_a = a.codes[step], code_b = b.codes[step];
    double correction = link_correction(terms, code_a, code_b, terms->gap_bins[step]);
    if (lacks_a_source(code_a, code_b))
        return shared_correction(correction, a.degree);
    if (lacks_a_source(code_b, code_a))
        return shared_correction(correction, b.degree);
    return correction;
}

/* Finds a node's rows of the link table for `count` steps from `first`. A node with no exposure may
 * lack a source, and then its degree matters as well as its code. So the table starts with such
 * codes for each degree, and then has all the others. A row past its end is given as its size. */
static inline void find_rows(const ttmi_terms *terms, ttmi_coded_node node, size_t first,
                             size_t count, uint16_t *restrict rows)
{
    size_t degrees = terms->link_table_degrees;
    uint16_t size = (uint16_t)(ROWS_PER_DEGREE * degrees);
    uint16_t exposed = (uint16_t)(TTMI_MOVES * degrees);
    uint16_t unexposed = node.degree < degrees ? (uint16_t)(TTMI_MOVES * node.degree) : size;
    for (size_t i = 0; i < count; i++) {
        uint16_t code = node.codes[first + i];
        uint16_t row = (uint16_t)(code + (code < TTMI_MOVES ? unexposed : exposed));
        rows[i] = row < size ? row : size;
    }
}

/* Writes a link's values for up to CHUNK_STEPS steps from `first`, and returns how many they are.
 * The entries are numbered in loops of their own, which a compiler can vectorise. */
static size_t find_link_values(const ttmi_terms *terms, ttmi_coded_node a, ttmi_coded_node b,
                               size_t first, double *restrict values)
{
    size_t count = ttci_min(CHUNK_STEPS, terms->tally->step_count - first);
    double *table = terms->link_table;
    if (!table) {
        for (size_t i = 0; i < count; i++)
            values[i] = link_value(terms, a, b, first + i);
        return count;
    }

    /* Entry 0 is for nodes of degree 0, so it is free to stand for those that the table lacks. */
    uint16_t size = (uint16_t)(ROWS_PER_DEGREE * terms->link_table_degrees);
    uint16_t rows[CHUNK_STEPS], columns[CHUNK_STEPS], entries[CHUNK_STEPS];
    find_rows(terms, a, first, count, rows);
    find_rows(terms, b, first, count, columns);
    for (size_t i = 0; i < count; i++) {
        uint16_t entry = (uint16_t)(rows[i] * size + columns[i]);
        entries[i] = ((rows[i] == size) | (columns[i] == size)) ? 0 : entry;
    }
    for (size_t i = 0; i < count; i++) {
        values[i] = table[entries[i]];
        if (is_filled(values[i]))
            continue;
        values[i] = link_value(terms, a, b, first + i);
        if (entries[i] > 0)
            table[entries[i]] = values[i];
    }
    return count;
}

double ttmi_link_term(const ttmi_terms *terms, ttmi_coded_node a, ttmi_coded_node b)
{
    double sums[CHUNK_STEPS] = {0}, values[CHUNK_STEPS];
    for (size_t first = 0; first < terms->tally->step_count; first += CHUNK_STEPS) {
        size_t count = find_link_values(terms, a, b, first, values);
        for (size_t i = 0; i < count; i++)
            sums[i] += terms->counts[first + i] * values[i];
    }
    double total = 0;
    for (size_t i = 0; i < ttci_min(CHUNK_STEPS, terms->tally->step_count); i++)
        total += sums[i];
    return total;
}

void ttmi_add_link_values(const ttmi_terms *terms, ttmi_coded_node a, ttmi_coded_node b,
                          double *logs)
{
    double values[CHUNK_STEPS];
    for (size_t first = 0; first < terms->tally->step_count; first += CHUNK_STEPS) {
        size_t count = find_link_values(terms, a, b, first, values);
        for (size_t i = 0; i < count; i++)
            logs[first + i] += values[i];
    }
}

/* Setting up */

/* The size of the hash table of corrections: a power of two. */
static size_t slot_count(const ttmi_tally *tally)
{
    size_t expected = ttci_min(tally->step_count * tally->nodes, SLOTS_PER_GAP * tally->gap_count);
    size_t slots = MIN_SLOTS;
    while (slots <= expected && slots < (size_t)1 << MAX_SLOT_BITS)
        slots *= 2;
    return slots;
}

ttc_status ttmi_terms_init(ttmi_terms *terms, const ttmi_model *model, const ttmi_tally *tally,
                           ttci_pool *pool)
{
    size_t gaps = tally->gap_count, slots = slot_count(tally);
    size_t codes = ttci_min(CODES_PER_NEIGHBOUR * tally->nodes, MAX_NODE_TABLE / ttci_max(gaps, 1));
    *terms = (ttmi_terms){.sis = ttmi_compile_sis(model),
                          .tally = tally,
                          .corrections_mask = slots - 1,
                          .node_table_codes = codes};
    terms->corrections = ttci_take(pool, slots, sizeof *terms->corrections);
    terms->node_table = ttci_take(pool, codes, gaps * sizeof *terms->node_table);
    if (gaps == 1) {
        terms->link_table_degrees = ttci_min(tally->nodes, MAX_LINK_TABLE_DEGREES);
        size_t size = ROWS_PER_DEGREE * terms->link_table_degrees;
        terms->link_table = ttci_take(pool, size, size * sizeof *terms->link_table);
    }
    terms->counts = ttci_take(pool, tally->step_count, sizeof *terms->counts);
    terms->gap_bins = ttci_take(pool, tally->step_count, sizeof *terms->gap_bins);
    if (pool->failed)
        return ttci_no_memory();
    for (size_t step = 0; step < tally->step_count; step++) {
        terms->counts[step] = tally->steps[step].count;
        terms->gap_bins[step] = bin_of_gap(tally, tally->steps[step].gap);
    }
    return TTC_OK;
}
