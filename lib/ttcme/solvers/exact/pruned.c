/* A Taylor series for exp(t A) that computes only the tiles that can matter.
 *
 * For any centre q, exp(t A) = exp(-q t) * sum over k of (t (A + q I))^k / k!. With q near the
 * rates of leaving the states on the paths that count, this series needs about half the terms of
 * uniformisation.
 *
 * Its late terms are mostly round trips, in which a node flips and flips back. Those multiply every
 * probability by about exp(w t^2), for a weight w that is known beforehand. So the series is
 * divided by that of exp(s t^2), with s a share of w, and only the quotient is cut short. That
 * saves about a fifth of the terms.
 *
 * Each term flips at most one more node, and the length of the series is chosen beforehand. So a
 * tile is needed only from the term that first reaches it, to the last term from which a target is
 * still in reach, and in those two terms only in a few rows. That pruning changes no digit.
 *
 * The last terms are small, so on a small chain the first attempt takes them in single precision.
 *
 * Terms may have either sign, so a sum is accepted only if its last terms are negligible and little
 * has cancelled.
 */
#include "solvers/exact/pruned.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    ATTEMPTS = 2,
    RETRY_TERMS = 3, /* added to a series whose sum was not accepted */

    /* Spare terms are those past the shortest path from the start to the target. */
    USUAL_SPARE_TERMS = 8,
    MAX_SPARE_TERMS = 48,

    /* Single precision is for at most the last LATE_TERMS, and never for a target's first
     * LEADING_TERMS. It needs every tile to be reached, which comes too late if there are many. */
    LATE_TERMS = 6,
    LEADING_TERMS = 3,
    MAX_ROUNDED_TILES = 64
};

/* What stands for TTMI_MASS in single precision, and the smallest sum that underflow there cannot
 * have changed. An overflow gives a sum that is not finite, and so is not accepted. */
#define ROUNDED_MASS 0x1p64
#define SMALLEST_ROUNDED_SUM (0x1p-80 * TTMI_MASS)

/* The largest tail of an accepted series over a very short gap, as a share of its sum. The terms
 * that follow the tail are far smaller still. */
#define ACCEPTED_TAIL (200 * TTMI_EXACT_TOLERANCE)

/* s / w, found by trial. A larger share overshoots, since no node makes two round trips at once. */
#define DIVIDED_SHARE 0.65

/* The largest share of a probability that the detours left out of a series may have. */
#define MAX_DETOUR_SHARE 1e-4

/* The share of the drift that the quotient's terms show, found by trial. */
#define DRIFT_SHARE 0.8

/* The drift is that of round trips from the start alone, and others may have far more. So it is
 * taken to be at least this share of the most that a flip can change the rate of leaving. */
#define LEAST_DRIFT_SHARE 0.15

/* What the lengths of the series from one state are estimated from. In a round trip, one node flips
 * and flips back. Its weight is the node's infection rate * recovery rate / 2. */
typedef struct {
    const ttmi_chain *chain;
    uint32_t state;
    uint32_t unexposed; /* the susceptible nodes with no infected neighbour */
    double centre;      /* q: the mean, by weight, of the rate of leaving during a round trip */
    double round_trips; /* w: the sum of the nodes' weights */
    double most_round_trips; /* that sum with all neighbours infected */
    double drift; /* the root mean square, by weight, of the change in the rate of leaving */
} start_profile;

static size_t count_blocks(const ttmi_chain *chain)
{
    return (chain->jump.tiles + TTMI_TILE_BLOCK - 1) / TTMI_TILE_BLOCK;
}

void ttmi_pruning_init(ttmi_pruning *pruning, const ttmi_chain *chain, ttci_pool *pool)
{
    *pruning = (ttmi_pruning){0};
    pruning->ends = ttci_take(pool, count_blocks(chain), sizeof *pruning->ends);
    pruning->active = ttci_take(pool, chain->jump.tiles, sizeof *pruning->active);
    const ttmi_jump_matrix *jump = &chain->jump;
    if (!chain->plain || jump->tiles > MAX_ROUNDED_TILES)
        return;
    ttmi_rounded_matrix *rounded = &pruning->rounded;
    rounded->diagonal = ttci_take(pool, chain->states, sizeof(float));
    rounded->tables = ttci_take(pool, jump->table_count * TTMI_TILE, sizeof(float));
    pruning->late_terms[0] = ttci_take(pool, chain->states, sizeof(float));
    pruning->late_terms[1] = ttci_take(pool, chain->states, sizeof(float));
    if (pool->failed)
        return;
    chain->kernel->round_tiles(rounded->diagonal, 1, jump->diagonal, jump->tiles);
    chain->kernel->round_tiles(rounded->tables, 1, jump->tables, jump->table_count);
}

/* Choosing the length of the series */

static double infection_rate(const ttmi_chain *chain, size_t node, uint32_t state)
{
    size_t infectious = ttmi_count_bits(chain->neighbours[node] & state);
    return ttmi_transition_rate(chain->sis.infection, (double)infectious);
}

static double leaving_rate(const ttmi_chain *chain, uint32_t state)
{
    return chain->rate * (1 - chain->jump.diagonal[state]);
}

static start_profile profile_start(const ttmi_chain *chain, uint32_t state)
{
    start_profile start = {.chain = chain, .state = state, .centre = leaving_rate(chain, state)};
    double recovery = chain->sis.recovery.spontaneous;
    double changes = 0, squared_changes = 0;
    for (size_t node = 0; node < chain->nodes; node++) {
        uint32_t bit = 1U << node;
        bool unexposed = (state & (chain->neighbours[node] | bit)) == 0;
        start.unexposed |= (uint32_t)unexposed << node;
        double weight = recovery * infection_rate(chain, node, state) / 2;
        double change = leaving_rate(chain, state ^ bit) - start.centre;
        start.round_trips += weight;
        changes += weight * change;
        squared_changes += weight * change * change;
        start.most_round_trips += recovery * chain->largest_infection[node] / 2;
    }
    if (start.round_trips > 0) {
        start.centre += changes / start.round_trips;
        start.drift = sqrt(squared_changes / start.round_trips);
    }
    return start;
}

/* The size of the end of a series. Odd and even terms can differ greatly, so the last one alone
 * might be small by chance. The terms of a long series fall slowly, so its tail counts for more. */
static double tail_size(double last, double before_last, size_t spare)
{
    double length = (double)spare / USUAL_SPARE_TERMS;
    return (last + before_last / 8) * ((1 + length * length) / 2);
}

/* The largest tail of an accepted series over this gap. A rare path through states that are left at
 * another rate has terms that fall only as the powers of the difference times the gap, over a
 * factorial. Where that product is large, the terms after the tail need not be smaller than it. */
static double accepted_tail(const ttmi_chain *chain, double gap)
{
    double growth = chain->largest_change * gap;
    return ACCEPTED_TAIL / (1 + growth * growth);
}

/* Estimates the spare terms that a target needs, or returns MAX_SPARE_TERMS if they are too many.
 * `unexposed_infections` has the nodes that the target infects, and that are unexposed at the
 * start.
 *
 * The spare terms shrink about as those of exp(drift * gap + round_trips * gap^2), by powers of the
 * gap. But an unexposed node may also be infected by a long detour through other nodes. No early
 * term shows that, and it outweighs the direct path if spontaneous infection is rare. So the series
 * also runs until all longer detours, at their largest rates, are a small share of the direct path.
 */
static size_t spare_terms(const start_profile *start, double gap, uint32_t unexposed_infections)
{
    const ttmi_chain *chain = start->chain;
    double detour_share = 1;
    for (uint32_t rest = unexposed_infections; rest; rest &= rest - 1) {
        size_t node = (size_t)__builtin_ctz(rest);
        detour_share *= chain->largest_infection[node] / infection_rate(chain, node, start->state);
    }
    double drift =
        gap * fmax(DRIFT_SHARE * start->drift, LEAST_DRIFT_SHARE * chain->largest_change);
    double round_trips = (1 - DIVIDED_SHARE) * start->round_trips;
    double term = 1, previous = 0, largest_tail = accepted_tail(chain, gap);
    for (size_t k = 1; k < MAX_SPARE_TERMS; k++) {
        double inverse = 1 / (double)k;
        double next = drift * inverse * term + 2 * round_trips * gap * gap * inverse * previous;
        previous = term;
        term = next;
        if (k % 2 == 0) /* a detour grows by two flips at a time */
            detour_share *= 2 * start->most_round_trips * gap * gap * inverse;
        if (tail_size(term, previous, k) <= largest_tail && detour_share <= MAX_DETOUR_SHARE)
            return k;
    }
    return MAX_SPARE_TERMS;
}

/* Sets the length of the series for each unknown target with a short gap. Returns the longest. */
static size_t choose_term_counts(const start_profile *start, ttmi_target *targets, size_t count,
                                 size_t extra_terms)
{
    size_t longest = 0;

    /* Targets with no unexposed infection share the estimate for their gap. */
    double shared_gap = 0;
    size_t shared_spare = MAX_SPARE_TERMS;
    for (ttmi_target *target = targets; target < targets + count; target++) {
        target->term_count = 0;
        if (target->mass > 0 || start->chain->rate * target->gap > TTMI_SHORT_GAP_JUMPS)
            continue;
        if (target->gap != shared_gap) {
            shared_gap = target->gap;
            shared_spare = spare_terms(start, shared_gap, 0);
        }
        uint32_t unexposed_infections = target->state & start->unexposed;
        size_t spare = shared_spare;
        if (unexposed_infections)
            spare = spare_terms(start, target->gap, unexposed_infections);
        spare += extra_terms;
        target->flips = ttmi_count_bits(start->state ^ target->state);
        if (spare < MAX_SPARE_TERMS)
            target->term_count = target->flips + spare + 1;
        longest = ttci_max(longest, target->term_count);
    }
    return longest;
}

/* Choosing the tiles */

/* The flips between a tile and each tile of its block. */
static ttmi_tile_bytes distances_in_block(size_t tile)
{
    const ttmi_tile_bytes places = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    ttmi_tile_bytes flipped = places ^ (int8_t)(tile % TTMI_TILE_BLOCK), distances = {0};
    for (int bit = 1; bit < TTMI_TILE_BLOCK; bit *= 2)
        distances -= (flipped & (int8_t)bit) > 0; /* true is -1 */
    return distances;
}

/* A tile that is d flips from a target's tile matters until d terms before the target's last, and
 * then in the target's row alone. */
static void find_end_terms(const ttmi_chain *chain, const ttmi_target *targets, size_t count,
                           ttmi_tile_ends *ends)
{
    size_t blocks = count_blocks(chain);
    memset(ends, 0, blocks * sizeof *ends);
    for (const ttmi_target *target = targets; target < targets + count; target++) {
        size_t tile = target->state / TTMI_TILE;
        ttmi_tile_bytes in_own_block = (int8_t)target->term_count - distances_in_block(tile);
        int8_t row = (int8_t)(1U << ttmi_row_of(target->state));
        for (size_t block = 0; block < blocks; block++) {
            ttmi_tile_bytes end =
                in_own_block - (int8_t)chain->bit_counts[block ^ tile / TTMI_TILE_BLOCK];
            ttmi_tile_ends old = ends[block];
            ttmi_tile_bytes later = end > old.end_term, earlier = end < old.end_term; /* masks */
            ends[block].end_term = (end & later) | (old.end_term & ~later);
            ends[block].last_rows = (old.last_rows & ~later) | (row & ~earlier);
        }
    }
}

/* The visit to a tile, without its first term. */
static ttmi_visit end_of_visit(const ttmi_tile_ends *ends, uint32_t tile)
{
    const ttmi_tile_ends *block = &ends[tile / TTMI_TILE_BLOCK];
    return (ttmi_visit){.tile = tile,
                        .end_term = (uint8_t)block->end_term[tile % TTMI_TILE_BLOCK],
                        .last_rows = (uint8_t)block->last_rows[tile % TTMI_TILE_BLOCK]};
}

/* A target's row may be computed for longer, for another's sake. Those terms come free. */
static void take_free_terms(const ttmi_tile_ends *ends, ttmi_target *targets, size_t count)
{
    for (ttmi_target *target = targets; target < targets + count; target++) {
        ttmi_visit visit = end_of_visit(ends, target->state / TTMI_TILE);
        unsigned in_last_term = visit.last_rows >> ttmi_row_of(target->state) & 1U;
        if (target->term_count > 0)
            target->term_count = visit.end_term - 1U + in_last_term;
    }
}

/* A tile that is d flips from the start's tile is first reached by term d. It is active if it still
 * matters then. */
static void list_active_tiles(const start_profile *start, ttmi_pruning *pruning)
{
    const uint8_t *bit_counts = start->chain->bit_counts;
    const ttmi_tile_ends *ends = pruning->ends;
    ttmi_visit *active = pruning->active;
    size_t start_tile = start->state / TTMI_TILE, tiles = start->chain->jump.tiles, count = 0;
    for (uint32_t tile = 0; tile < tiles; tile++) {
        ttmi_visit visit = end_of_visit(ends, tile);
        visit.first_term = bit_counts[tile ^ start_tile];
        active[count] = visit;
        count += visit.first_term < visit.end_term;
    }
    pruning->active_count = count;
}

/* Lists the visits that compute term k, and returns their number. To avoid a branch, it writes a
 * visit for every tile, and keeps it only if term k needs it. */
static size_t list_visits(const ttmi_pruning *pruning, uint32_t k, ttmi_visit *visits)
{
    const ttmi_visit *end = pruning->active + pruning->active_count;
    size_t count = 0;
    for (const ttmi_visit *active = pruning->active; active < end; active++) {
        uint32_t first = active->first_term;
        bool needed = k - first < active->end_term - first; /* unsigned: first <= k < end_term */
        visits[count] = *active;
        count += needed;
    }
    return count;
}

/* Computing the terms */

/* The first term to take in single precision. It may be past the last. */
static size_t first_late_term(const ttmi_chain *chain, const ttmi_target *targets, size_t count,
                              size_t term_count)
{
    size_t first = chain->jump.bits - TTMI_LOW_NODES + 1;
    for (const ttmi_target *target = targets; target < targets + count; target++)
        if (target->term_count > 0)
            first = ttci_max(first, target->flips + LEADING_TERMS);
    return ttci_max(first + LATE_TERMS, term_count) - LATE_TERMS;
}

/* Goes on in single precision from the workspace's term, which is the one before the product's. */
static void compute_late_terms(const ttmi_chain *chain, ttmi_workspace *space,
                               ttmi_pruning *pruning, ttmi_product product, ttmi_target *targets,
                               size_t count, size_t term_count)
{
    float *in = pruning->late_terms[0], *out = pruning->late_terms[1];
    chain->kernel->round_tiles(in, ROUNDED_MASS / TTMI_MASS, space->term, chain->jump.tiles);
    product.visits = pruning->active;
    product.visit_count = pruning->active_count;
    for (; product.term < term_count; product.term++) {
        space->work +=
            chain->kernel->multiply_rounded(&chain->jump, &pruning->rounded, &product, in, out);
        for (ttmi_target *target = targets; target < targets + count; target++)
            target->entries[product.term] = TTMI_MASS / ROUNDED_MASS * (double)out[target->state];
        float *spent = in;
        in = out;
        out = spent;
    }
}

/* Fills in the targets' entries of ((A + q I) / rate)^k, for k below `term_count`. Those from
 * `first_late` on are in single precision. */
static void compute_terms(const start_profile *start, ttmi_workspace *space, ttmi_pruning *pruning,
                          ttmi_target *targets, size_t count, size_t first_late, size_t term_count)
{
    const ttmi_chain *chain = start->chain;
    find_end_terms(chain, targets, count, pruning->ends);
    take_free_terms(pruning->ends, targets, count);
    list_active_tiles(start, pruning);

    /* Term 1 reads no tile but the start's, so no other needs clearing. */
    size_t start_tile = start->state / TTMI_TILE;
    memset(space->term + start_tile * TTMI_TILE, 0, TTMI_TILE * sizeof *space->term);
    space->term[start->state] = TTMI_MASS;
    ttmi_record_entries(space->term, 0, targets, count);

    ttmi_product product = {
        .shift = start->centre / chain->rate - 1, .start = start->state, .visits = space->visits};
    for (product.term = 1; product.term < ttci_min(first_late, term_count); product.term++) {
        product.visit_count = list_visits(pruning, product.term, space->visits);
        ttmi_advance_term(space, chain, &product);
        ttmi_record_entries(space->term, product.term, targets, count);
    }
    if (product.term < term_count)
        compute_late_terms(chain, space, pruning, product, targets, count, term_count);
}

/* Summing them */

/* Makes sure that the first `term_count` weights are there for this gap. */
static void update_weights(ttmi_pruning *pruning, double rate, double gap, size_t term_count)
{
    double *weights = pruning->weights;
    if (gap != pruning->weights_gap) {
        pruning->weights_gap = gap;
        pruning->weight_count = 1;
        weights[0] = 1;
    }
    while (pruning->weight_count < term_count) {
        size_t k = pruning->weight_count++;
        weights[k] = weights[k - 1] * (rate * gap / (double)k);
    }
}

/* What is divided out of the series for one start and gap: exp(s t^2). */
typedef struct {
    double gap;
    double reciprocal[TTMI_MAX_TERMS / 2];   /* the terms of exp(-s t^2), by powers of t^2 */
    double partial_sums[TTMI_MAX_TERMS / 2]; /* of those terms */
    double factor;                           /* exp(s t^2 - q t), which turns a sum into a mass */
    double accepted_tail;                    /* of the quotient */
} divisor;

static void set_divisor(divisor *by, const start_profile *start, double gap, size_t term_count)
{
    double exponent = DIVIDED_SHARE * start->round_trips * gap * gap;
    by->gap = gap;
    by->accepted_tail = accepted_tail(start->chain, gap);
    by->factor = exp(exponent - start->centre * gap);
    by->reciprocal[0] = by->partial_sums[0] = 1;
    for (size_t i = 1; 2 * i <= term_count; i++) {
        by->reciprocal[i] = by->reciprocal[i - 1] * (-exponent / (double)i);
        by->partial_sums[i] = by->partial_sums[i - 1] + by->reciprocal[i];
    }
}

/* Whether single precision was enough for a series with this sum. The first two late terms are the
 * largest of them. */
static bool rounding_is_harmless(const ttmi_target *target, const double *weights,
                                 size_t first_late, double sum)
{
    if (target->term_count <= first_late)
        return true;
    size_t second = ttci_min(first_late + 1, target->term_count - 1);
    double late = weights[first_late] * fabs(target->entries[first_late]) +
                  weights[second] * fabs(target->entries[second]);
    return sum > SMALLEST_ROUNDED_SUM && FLT_EPSILON / 2 * late <= TTMI_EXACT_TOLERANCE * sum;
}

/* An earlier term and a later one, at the address of any double. */
typedef double term_pair __attribute__((vector_size(16), aligned(8), may_alias));

/* The target's mass, or 0 if its series cannot be trusted.
 *
 * The terms are taken in pairs, from the end. Pair i enters the quotient's last two terms by term i
 * of the reciprocal, and the quotient's sum by the reciprocal's terms up to i. */
static double accepted_mass(const ttmi_target *target, const double *weights, const divisor *by,
                            size_t first_late)
{
    /* Weights that underflow lose their digits, and make any series look converged. */
    if (weights[target->term_count - 1] < DBL_MIN)
        return 0;
    term_pair sums = {0}, moduli = {0}, tail = {0};
    size_t terms = target->term_count - target->flips;
    for (size_t i = 0; i < terms / 2; i++) {
        size_t k = target->term_count - 2 - 2 * i;
        term_pair pair = *(const term_pair *)&weights[k] * *(const term_pair *)&target->entries[k];
        tail += by->reciprocal[i] * pair;
        pair *= by->partial_sums[i];
        sums += pair;
        moduli += (term_pair){fabs(pair[0]), fabs(pair[1])};
    }
    /* The first term may be left over. It has a factor, since a branch would be mispredicted. */
    double unpaired = (int)(terms % 2) * weights[target->flips] * target->entries[target->flips];
    double before_last = tail[0], last = tail[1] + by->reciprocal[terms / 2] * unpaired;
    unpaired *= by->partial_sums[terms / 2];
    double sum = sums[0] + sums[1] + unpaired;
    double sum_of_moduli = moduli[0] + moduli[1] + fabs(unpaired);
    bool converged = tail_size(fabs(last), fabs(before_last), terms - 1) <= by->accepted_tail * sum;
    bool well_conditioned = sum_of_moduli < TTMI_MAX_CANCELLATION * sum &&
                            rounding_is_harmless(target, weights, first_late, sum);
    double mass = by->factor * sum;
    return converged && well_conditioned && mass > TTMI_SMALLEST_MASS ? mass : 0;
}

static void sum_terms(const start_profile *start, ttmi_pruning *pruning, ttmi_target *targets,
                      size_t count, size_t first_late, size_t term_count)
{
    divisor by; /* its arrays are long, and so are not cleared */
    by.gap = by.factor = by.accepted_tail = NAN;
    for (ttmi_target *target = targets; target < targets + count; target++) {
        if (target->term_count == 0)
            continue;
        if (target->gap != by.gap) {
            update_weights(pruning, start->chain->rate, target->gap, term_count);
            set_divisor(&by, start, target->gap, term_count);
        }
        target->mass = accepted_mass(target, pruning->weights, &by, first_late);
    }
}

void ttmi_solve_short_gaps(const ttmi_chain *chain, ttmi_workspace *space, ttmi_pruning *pruning,
                           uint32_t start, ttmi_target *targets, size_t count)
{
    start_profile profile = profile_start(chain, start);
    for (size_t attempt = 0; attempt < ATTEMPTS; attempt++) {
        size_t term_count = choose_term_counts(&profile, targets, count, attempt * RETRY_TERMS);
        if (term_count == 0)
            return;
        size_t first_late = term_count;
        if (attempt == 0 && pruning->rounded.tables)
            first_late = first_late_term(chain, targets, count, term_count);
        compute_terms(&profile, space, pruning, targets, count, first_late, term_count);
        sum_terms(&profile, pruning, targets, count, first_late, term_count);
    }
}
