/* Each step takes the derivatives by all the weights at one network, the centre, lists the moves
 * that they favour, and evaluates those in order until one beats the best network. That is the next
 * centre. At the top, a few networks that are nearly as good take a turn as the centre too. */
#include "network/local_search.h"

#include "base/error.h"
#include "network/candidates.h"

/* So many of the best candidates are evaluated even if they seem to have no chance, as a check on
 * the predictions. */
enum { MIN_TRIED = 8 };

/* The most steps in a row that go to a network below the best. */
enum { MAX_SIDESTEPS = 2 };

/* Only a large or dense network has more slides than this; see try_slides(). */
enum { MAX_SLIDES = 512 };

typedef struct {
    ttmi_trials *trials;
    ttmi_predictor *predictor;
    double good_enough;
    double *by_weight; /* [nodes][nodes] */
    bool has_slopes;   /* the solver gave those */
    bool *unsettled;   /* [pairs]: a network nearly as good as the best has it the other way */
    ttmi_candidate *candidates;
    size_t candidate_count;
    ttmi_move *slides; /* [MAX_SLIDES] */

    /* The best move from the centre to a network that was new, and is more than a flip away. */
    ttmi_move sidestep;
    double sidestep_value;
} climber;

/* Evaluates single flips, and gives the predictor their gains: all of them, or else those that it
 * expects to gain. A slope far overstates the gain of a link that explains a rare infection. */
static void measure_flips(climber *climb, bool all)
{
    ttmi_trials *trials = climb->trials;
    ttmi_predictor *predictor = climb->predictor;
    for (size_t k = 0; k < trials->dims;) {
        ttmi_move moves[TTMI_BATCH_MOVES];
        size_t count = 0;
        for (; k < trials->dims && count < TTMI_BATCH_MOVES; k++) {
            size_t pair = trials->pairs[k];
            ttmi_prediction flip =
                ttmi_predict_flip(predictor, predictor->centre, (ttmi_prediction){0}, pair);
            if (all || ttmi_expected_gain(predictor, flip) > 0)
                moves[count++] = (ttmi_move){.pairs = {pair}, .count = 1};
        }
        double values[TTMI_BATCH_MOVES];
        ttmi_try_moves(trials, moves, count, values);
        for (size_t i = 0; i < count; i++)
            if (isfinite(values[i]))
                ttmi_set_flip_gain(predictor, moves[i].pairs[0],
                                   values[i] - predictor->centre_value);
    }
}

/* Makes the posterior's network, which has this value, the centre. */
static ttc_status move_centre(climber *climb, double value)
{
    const ttmi_posterior *posterior = &climb->trials->posterior;
    ttc_status status = ttmi_posterior_slopes(posterior, climb->by_weight, &climb->has_slopes);
    if (status)
        return status;
    ttmi_set_centre(climb->predictor, posterior->bits, value,
                    climb->has_slopes ? climb->by_weight : NULL);
    measure_flips(climb, !climb->has_slopes);
    climb->candidate_count = ttmi_list_candidates(climb->predictor, climb->candidates);
    climb->sidestep_value = -INFINITY;
    return TTC_OK;
}

/* Whether a move may beat the best network, or show that a pair is unsettled. */
static bool is_worth_trying(const climber *climb, const ttmi_candidate *candidate)
{
    const ttmi_predictor *predictor = climb->predictor;
    double to_beat = climb->trials->best_value - predictor->centre_value;
    double expected = ttmi_expected_gain(predictor, candidate->prediction);
    if (climb->trials->best_value > climb->good_enough)
        return expected > to_beat;
    if (ttmi_optimistic_gain(predictor, candidate->prediction) > to_beat)
        return true;
    if (expected < to_beat - TTMI_UNSETTLED_MARGIN)
        return false;
    for (size_t i = 0; i < candidate->move.count; i++)
        if (!climb->unsettled[candidate->move.pairs[i]])
            return true;
    return false;
}

/* Evaluates a batch of the candidates from number `next` on. Returns the first that it left. */
static size_t try_batch(climber *climb, size_t next)
{
    ttmi_trials *trials = climb->trials;
    for (size_t k = 0; k < trials->dims; k++)
        climb->unsettled[trials->pairs[k]] = ttmi_seen_margin(trials, k) < TTMI_UNSETTLED_MARGIN;

    ttmi_move moves[TTMI_BATCH_MOVES];
    ttmi_prediction predictions[TTMI_BATCH_MOVES];
    size_t count = 0;
    for (; next < climb->candidate_count && count < TTMI_BATCH_MOVES; next++) {
        const ttmi_candidate *candidate = &climb->candidates[next];
        if ((next < MIN_TRIED || is_worth_trying(climb, candidate)) &&
            !ttmi_posterior_knows(&trials->posterior, candidate->move.pairs,
                                  candidate->move.count)) {
            moves[count] = candidate->move;
            predictions[count++] = candidate->prediction;
        }
    }
    double values[TTMI_BATCH_MOVES];
    ttmi_try_moves(trials, moves, count, values);
    for (size_t i = 0; i < count; i++) {
        ttmi_calibrate(climb->predictor, predictions[i],
                       values[i] - climb->predictor->centre_value);
        if (moves[i].count > 1 && values[i] > climb->sidestep_value) {
            climb->sidestep = moves[i];
            climb->sidestep_value = values[i];
        }
    }
    return next;
}

/* One batch is tried even if a single flip has gained, since a longer move often gains more. */
static void try_candidates(climber *climb, double earlier_best)
{
    size_t next = try_batch(climb, 0);
    while (next < climb->candidate_count && !ttmi_has_gained_since(climb->trials, earlier_best) &&
           ttmi_trials_continue(climb->trials))
        next = try_batch(climb, next);
}

/* Lists the moves that take a node's link from one neighbour to a neighbour of that one. Returns
 * how many there are, which is less than the number of nodes. */
static size_t list_slides(const ttmi_posterior *posterior, size_t node, size_t from,
                          ttmi_move *moves)
{
    size_t count = 0;
    for (size_t to = 0; to < posterior->nodes; to++) {
        if (to == node || !ttmi_is_linked(posterior, from, to) ||
            ttmi_is_linked(posterior, node, to))
            continue;
        ttmi_move move = {.pairs = {ttmi_pair_number(node, from), ttmi_pair_number(node, to)},
                          .count = 2};
        if (ttmi_is_free(posterior->log_odds, move.pairs[0]) &&
            ttmi_is_free(posterior->log_odds, move.pairs[1]) &&
            !ttmi_posterior_knows(posterior, move.pairs, move.count))
            moves[count++] = move;
    }
    return count;
}

/* Over a long gap an infection may pass through a node unseen. The predictions leave that out, and
 * so can miss a move that slides an end of a link along another link. This evaluates them all. */
static void try_slides(climber *climb)
{
    ttmi_trials *trials = climb->trials;
    const ttmi_posterior *posterior = &trials->posterior;
    ttmi_return_to_best(trials);
    size_t count = 0;
    for (size_t node = 0; node < posterior->nodes; node++)
        for (size_t from = 0; from < posterior->nodes; from++)
            if (ttmi_is_linked(posterior, node, from) && count + posterior->nodes <= MAX_SLIDES)
                count += list_slides(posterior, node, from, climb->slides + count);
    for (size_t i = 0; i < count && ttmi_trials_continue(trials); i += TTMI_BATCH_MOVES) {
        double values[TTMI_BATCH_MOVES];
        ttmi_try_moves(trials, climb->slides + i, ttci_min(count - i, TTMI_BATCH_MOVES), values);
    }
}

static bool is_worth_a_sidestep(const climber *climb)
{
    double best = climb->trials->best_value;
    return best <= climb->good_enough && climb->sidestep_value > best - TTMI_UNSETTLED_MARGIN;
}

static ttc_status climb_to_top(climber *climb)
{
    ttmi_trials *trials = climb->trials;
    ttmi_return_to_best(trials);
    double value = trials->best_value;
    for (size_t sidesteps = 0; ttmi_trials_continue(trials);) {
        double earlier_best = trials->best_value;
        ttc_status status = move_centre(climb, value);
        if (status)
            return status;
        try_candidates(climb, earlier_best);
        bool gained = ttmi_has_gained_since(trials, earlier_best);
        if (!gained && sidesteps < MAX_SIDESTEPS && is_worth_a_sidestep(climb)) {
            ttmi_posterior_flip_all(&trials->posterior, climb->sidestep.pairs,
                                    climb->sidestep.count);
            value = climb->sidestep_value;
            sidesteps++;
            continue;
        }
        if (!gained && trials->best_value <= climb->good_enough)
            try_slides(climb);
        if (!ttmi_has_gained_since(trials, earlier_best))
            break;
        ttmi_return_to_best(trials);
        value = trials->best_value;
        sidesteps = 0;
    }
    return trials->posterior.status;
}

ttc_status ttmi_search_locally(ttmi_trials *trials, ttmi_predictor *predictor, double good_enough)
{
    size_t nodes = predictor->nodes, pairs = predictor->pairs;
    ttci_pool pool = {0};
    climber climb = {.trials = trials, .predictor = predictor, .good_enough = good_enough};
    climb.by_weight = ttci_take(&pool, nodes, nodes * sizeof *climb.by_weight);
    climb.unsettled = ttci_take(&pool, pairs, sizeof *climb.unsettled);
    climb.candidates = ttci_take(&pool, ttmi_most_candidates(pairs), sizeof *climb.candidates);
    climb.slides = ttci_take(&pool, MAX_SLIDES, sizeof *climb.slides);
    ttc_status status = pool.failed ? ttci_no_memory() : climb_to_top(&climb);
    ttci_pool_free(&pool);
    return status;
}
