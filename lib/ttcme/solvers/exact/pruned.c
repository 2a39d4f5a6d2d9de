/* A Taylor series for exp(t A) that computes only the tiles that can matter.
 *
 * With q the rate of leaving the start, exp(t A) = exp(-q t) * sum over k of (t (A + q I))^k / k!.
 * The paths that count stay in states that are left at rates near q, so this series needs about
 * half the terms of uniformisation.
 *
 * Each term flips at most one more node, and the length of the series is chosen beforehand. So a
 * tile is needed only from the term that first reaches it, to the last term from which a target is
 * still in reach. That pruning changes no digit.
 *
 * Terms may have either sign, so a sum is accepted only if its last terms are negligible and little
 * has cancelled.
 */
#include "solvers/exact/pruned.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    MAX_MEAN_JUMPS = 12, /* a gap with more is not short */
    ATTEMPTS = 2,
    RETRY_TERMS = 4, /* added to a series whose sum was not accepted */

    /* Spare terms are those past the shortest path from the start to the target. */
    MAX_SPARE_TERMS = TTMI_MAX_TERMS - TTMI_MAX_AXES
};

/* The largest tail of an accepted series, as a share of its sum. The terms that follow the tail are
 * far smaller still. A series is planned for less, so that few have to be tried again. */
#define ACCEPTED_TAIL (300 * TTMI_EXACT_TOLERANCE)
#define PLANNED_TAIL (ACCEPTED_TAIL / 3)

/* The largest ratio of the sum of the terms' moduli to the sum of the terms. */
#define MAX_CANCELLATION 1e4

/* The largest share of a probability that the detours left out of a series may have. */
#define MAX_DETOUR_SHARE 1e-4

/* Factors, found by trial, that keep the estimate of a series' length on the safe side. */
#define ROUND_TRIP_MARGIN 1.2
#define DRIFT_MARGIN 2

/* What the lengths of the series from one state are estimated from. In a round trip, one node flips
 * and flips back. Its weight is the node's infection rate * recovery rate / 2. */
typedef struct {
    const ttmi_chain *chain;
    uint32_t state;
    uint32_t unexposed;      /* the susceptible nodes with no infected neighbour */
    double leaving_rate;     /* q */
    double round_trips;      /* the sum of the nodes' weights */
    double most_round_trips; /* that sum with all neighbours infected */
    double drift; /* the root mean square, by weight, of the change in q during a round trip */
} start_profile;

void ttmi_pruning_init(ttmi_pruning *pruning, const ttmi_chain *chain, ttci_pool *pool)
{
    *pruning = (ttmi_pruning){0};
    pruning->active = ttci_take(pool, chain->jump.tiles, sizeof *pruning->active);
    pruning->end_terms = ttci_take(pool, chain->jump.tiles, sizeof *pruning->end_terms);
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
    start_profile start = {
        .chain = chain, .state = state, .leaving_rate = leaving_rate(chain, state)};
    double recovery = chain->sis.recovery.spontaneous;
    double squared_changes = 0;
    for (size_t node = 0; node < chain->nodes; node++) {
        uint32_t bit = 1U << node;
        bool unexposed = (state & (chain->neighbours[node] | bit)) == 0;
        start.unexposed |= (uint32_t)unexposed << node;
        double weight = recovery * infection_rate(chain, node, state) / 2;
        double change = leaving_rate(chain, state ^ bit) - start.leaving_rate;
        start.round_trips += weight;
        squared_changes += weight * change * change;
        start.most_round_trips += recovery * chain->largest_infection[node] / 2;
    }
    if (start.round_trips > 0)
        start.drift = sqrt(squared_changes / start.round_trips);
    return start;
}

/* The size of the end of a series. Odd and even terms can differ greatly, so the last one alone
 * might be small by chance. */
static double tail_size(double last, double before_last) { return last + before_last / 8; }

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
    double drift = DRIFT_MARGIN * gap * start->drift;
    double round_trips = ROUND_TRIP_MARGIN * start->round_trips;
    double term = 1, previous = 0;
    for (size_t k = 1; k < MAX_SPARE_TERMS; k++) {
        double inverse = 1 / (double)k;
        double next = drift * inverse * term + 2 * round_trips * gap * gap * inverse * previous;
        previous = term;
        term = next;
        if (k % 2 == 0) /* a detour grows by two flips at a time */
            detour_share *= 2 * start->most_round_trips * gap * gap * inverse;
        if (tail_size(term, previous) <= PLANNED_TAIL && detour_share <= MAX_DETOUR_SHARE)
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
        if (target->mass > 0 || start->chain->rate * target->gap > MAX_MEAN_JUMPS)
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

/* A tile that is d flips from a target's tile matters until d terms before the target's last. */
static void find_end_terms(const ttmi_chain *chain, const ttmi_target *targets, size_t count,
                           uint8_t *end_terms)
{
    const uint8_t *bit_counts = chain->bit_counts;
    size_t tiles = chain->jump.tiles;
    memset(end_terms, 0, tiles);
    for (const ttmi_target *target = targets; target < targets + count; target++) {
        size_t target_tile = target->state / TTMI_TILE;
        int term_count = (int)target->term_count;
        if (term_count <= end_terms[target_tile])
            continue; /* another target already needs all that this one does */
        for (size_t tile = 0; tile < tiles; tile++) {
            int end = term_count - bit_counts[tile ^ target_tile];
            end_terms[tile] = end > end_terms[tile] ? (uint8_t)end : end_terms[tile];
        }
    }
}

/* A tile that is d flips from the start's tile is first reached by term d. It is active if it still
 * matters then. */
static void list_active_tiles(const start_profile *start, ttmi_pruning *pruning)
{
    const uint8_t *bit_counts = start->chain->bit_counts, *end_terms = pruning->end_terms;
    ttmi_active_tile *active = pruning->active;
    uint32_t start_tile = start->state / TTMI_TILE;
    size_t tiles = start->chain->jump.tiles, count = 0;
    for (uint32_t tile = 0; tile < tiles; tile++) {
        uint32_t flipped = tile ^ start_tile;
        if (bit_counts[flipped] < end_terms[tile])
            active[count++] = (ttmi_active_tile){.tile = tile,
                                                 .first_term = bit_counts[flipped],
                                                 .end_term = end_terms[tile],
                                                 .nearer_sources = flipped << 1};
    }
    pruning->active_count = count;
}

/* Lists the visits that compute term k, and returns their number.
 *
 * A tile's sources are those that term k - 1 has reached. In its first term they are the nearer
 * tiles; in the next, the tile itself too; and after that, all. No branch here could be predicted,
 * so the loop uses masks: it writes a visit for every tile, and keeps it only if term k needs it.
 */
static size_t list_visits(const ttmi_chain *chain, const ttmi_pruning *pruning, uint32_t k,
                          ttmi_visit *visits)
{
    uint32_t all_sources = ttmi_all_sources(&chain->jump);
    const ttmi_active_tile *end = pruning->active + pruning->active_count;
    ttmi_visit *visit = visits;
    for (const ttmi_active_tile *active = pruning->active; active < end; active++) {
        uint32_t first = active->first_term;
        uint32_t own_source = k > first;
        uint32_t all_reached_mask = 0U - (k > first + 1);
        visit->tile = active->tile;
        visit->sources = active->nearer_sources | own_source | (all_sources & all_reached_mask);
        visit += k - first < active->end_term - first; /* unsigned: first <= k < end_term */
    }
    return (size_t)(visit - visits);
}

/* Computing the terms */

static void record_entries(const double *term, size_t k, ttmi_target *targets, size_t count)
{
    for (ttmi_target *target = targets; target < targets + count; target++)
        target->entries[k] = term[target->state];
}

/* Fills in the targets' entries of ((A + q I) / rate)^k, for k below `term_count`. */
static void compute_terms(const start_profile *start, ttmi_workspace *space, ttmi_pruning *pruning,
                          ttmi_target *targets, size_t count, size_t term_count)
{
    const ttmi_chain *chain = start->chain;
    find_end_terms(chain, targets, count, pruning->end_terms);
    list_active_tiles(start, pruning);

    /* A target's tile may be computed for longer, for another's sake. Those terms come free. */
    for (ttmi_target *target = targets; target < targets + count; target++)
        if (target->term_count > 0)
            target->term_count = pruning->end_terms[target->state / TTMI_TILE];

    /* The visits are the same from the term in which every tile has all its sources, until the
     * first tile drops out. */
    size_t all_reached = 0, first_dropped = term_count;
    for (size_t i = 0; i < pruning->active_count; i++) {
        all_reached = ttci_max(all_reached, pruning->active[i].first_term + 2U);
        first_dropped = ttci_min(first_dropped, pruning->active[i].end_term);
    }

    /* Term 1 reads no tile but the start's, so no other needs clearing. */
    size_t start_tile = start->state / TTMI_TILE;
    memset(space->term + start_tile * TTMI_TILE, 0, TTMI_TILE * sizeof *space->term);
    space->term[start->state] = TTMI_MASS;
    record_entries(space->term, 0, targets, count);

    double shift = -chain->jump.diagonal[start->state];
    size_t visit_count = 0;
    for (size_t k = 1; k < term_count; k++) {
        if (k <= all_reached || k >= first_dropped)
            visit_count = list_visits(chain, pruning, (uint32_t)k, space->visits);
        ttmi_advance_term(space, chain, shift, visit_count);
        record_entries(space->term, k, targets, count);
    }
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

/* The target's mass, or 0 if its series cannot be trusted. `decay` is exp(-q * gap). */
static double accepted_mass(const ttmi_target *target, const double *weights, double decay)
{
    /* Weights that underflow lose their digits, and make any series look converged. */
    if (weights[target->term_count - 1] < DBL_MIN)
        return 0;
    double sum = 0, sum_of_moduli = 0, last = 0, before_last = 0;
    for (size_t k = target->flips; k < target->term_count; k++) {
        double term = weights[k] * target->entries[k];
        before_last = last;
        last = fabs(term);
        sum += term;
        sum_of_moduli += last;
    }
    bool converged = tail_size(last, before_last) <= ACCEPTED_TAIL * sum;
    bool well_conditioned = sum_of_moduli < MAX_CANCELLATION * sum;
    double mass = decay * sum;
    return converged && well_conditioned && mass > TTMI_SMALLEST_MASS ? mass : 0;
}

static void sum_terms(const start_profile *start, ttmi_pruning *pruning, ttmi_target *targets,
                      size_t count, size_t term_count)
{
    double decay_gap = 0, decay = 1;
    for (ttmi_target *target = targets; target < targets + count; target++) {
        if (target->term_count == 0)
            continue;
        update_weights(pruning, start->chain->rate, target->gap, term_count);
        if (target->gap != decay_gap) {
            decay_gap = target->gap;
            decay = exp(-start->leaving_rate * decay_gap);
        }
        target->mass = accepted_mass(target, pruning->weights, decay);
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
        compute_terms(&profile, space, pruning, targets, count, term_count);
        sum_terms(&profile, pruning, targets, count, term_count);
    }
}
