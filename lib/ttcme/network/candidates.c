/* A beam search from each pair.
 *
 * The data fix how many infected neighbours a node has far better than who they are. So a flip that
 * loses much may begin a good move, whose other flips make up for it. Each further flip shares a
 * node with the move so far, since the gains of moves that are apart just add up.
 */
#include "network/candidates.h"

#include "base/random.h"

#include <stdlib.h>
#include <string.h>

enum { BEAM_WIDTH = 4 };

/* The best moves of one length, in order. */
typedef struct {
    ttmi_candidate *moves; /* [BEAM_WIDTH] */
    size_t count;
} beam;

size_t ttmi_most_candidates(size_t pairs) { return pairs * TTMI_MAX_FLIPS * BEAM_WIDTH; }

static void offer(beam *best, const ttmi_candidate *candidate)
{
    size_t place = best->count;
    while (place > 0 && best->moves[place - 1].expected_gain < candidate->expected_gain)
        place--;
    if (place == BEAM_WIDTH)
        return;
    for (size_t i = 0; i < best->count; i++)
        if (best->moves[i].key == candidate->key)
            return;
    best->count = ttci_min(best->count + 1, BEAM_WIDTH);
    for (size_t i = best->count - 1; i > place; i--)
        best->moves[i] = best->moves[i - 1];
    best->moves[place] = *candidate;
}

/* `neighbours` is the network after the shorter move. */
static void offer_longer(ttmi_predictor *predictor, const ttmi_candidate *shorter,
                         const ttmi_node_set *neighbours, size_t pair, beam *best)
{
    if (!ttmi_is_free(predictor->log_odds, pair))
        return;
    for (size_t i = 0; i < shorter->move.count; i++)
        if (shorter->move.pairs[i] == pair)
            return;
    ttmi_candidate longer = *shorter;
    longer.move.pairs[longer.move.count++] = pair;
    longer.key ^= ttci_mix(pair + 1);
    longer.prediction = ttmi_predict_flip(predictor, neighbours, shorter->prediction, pair);
    longer.expected_gain = ttmi_expected_gain(predictor, longer.prediction);
    offer(best, &longer);
}

static void extend(ttmi_predictor *predictor, const ttmi_candidate *shorter, beam *best)
{
    ttmi_node_set neighbours[TTMI_MAX_SET_NODES];
    memcpy(neighbours, predictor->centre, predictor->nodes * sizeof *neighbours);
    for (size_t i = 0; i < shorter->move.count; i++)
        ttmi_flip_neighbours(predictor, neighbours, shorter->move.pairs[i]);
    for (size_t pair = 0; pair < predictor->pairs; pair++) {
        size_t a = predictor->ends[pair][0], b = predictor->ends[pair][1];
        if (neighbours[a] != predictor->centre[a] || neighbours[b] != predictor->centre[b])
            offer_longer(predictor, shorter, neighbours, pair, best);
    }
}

/* Lists the moves that begin with this pair, and returns how many they are. */
static size_t list_from(ttmi_predictor *predictor, size_t pair, ttmi_candidate *candidates)
{
    beam last = {.moves = candidates};
    offer_longer(predictor, &(ttmi_candidate){0}, predictor->centre, pair, &last);
    for (size_t flips = 2; flips <= TTMI_MAX_FLIPS; flips++) {
        beam next = {.moves = last.moves + last.count};
        for (size_t i = 0; i < last.count; i++)
            extend(predictor, &last.moves[i], &next);
        last = next;
    }
    return (size_t)(last.moves + last.count - candidates);
}

/* By key, and then by first pair, which tells apart the copies of one move. */
static int compare_keys(const void *left, const void *right)
{
    const ttmi_candidate *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return (a->move.pairs[0] > b->move.pairs[0]) - (a->move.pairs[0] < b->move.pairs[0]);
}

static int compare_gains(const void *left, const void *right)
{
    const ttmi_candidate *a = left, *b = right;
    if (a->expected_gain != b->expected_gain)
        return a->expected_gain > b->expected_gain ? -1 : 1;
    return compare_keys(left, right);
}

size_t ttmi_list_candidates(ttmi_predictor *predictor, ttmi_candidate *candidates)
{
    size_t count = 0;
    for (size_t pair = 0; pair < predictor->pairs; pair++)
        count += list_from(predictor, pair, candidates + count);
    qsort(candidates, count, sizeof *candidates, compare_keys);
    size_t distinct = 0;
    for (size_t i = 0; i < count; i++)
        if (distinct == 0 || candidates[i].key != candidates[distinct - 1].key)
            candidates[distinct++] = candidates[i];
    qsort(candidates, distinct, sizeof *candidates, compare_gains);
    return distinct;
}
