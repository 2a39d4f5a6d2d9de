/* Choosing the pairs to look at, and passing over them.
 *
 * Comparing two paths costs far more than redrawing their link, and most pairs are hopeless. So
 * each call draws a shortlist, compares its pairs once, and passes over them several times. The
 * warm-up surveys all pairs now and then, to learn how often each deserves to be listed.
 */
#include "sampler/pairs.h"

#include "base/error.h"
#include "sampler/doubts.h"
#include "sampler/ridge.h"
#include "sampler/shortlist.h"

#include <stdlib.h>

#define PASSES 4

/* The exchanges that are tried in a call, for each listed pair. */
#define EXCHANGES 0.25

/* A pair's chance of being listed is this times the square root of its promise. */
#define LISTING_FACTOR 2.0

/* However hopeless its pairs are, a node has about this many of them on the list. */
#define FEWEST_LISTED 2.0

/* The weight that a survey, and a call's passes, have in the running mean that is the promise. */
#define SURVEY_WEIGHT 0.5
#define LIST_WEIGHT 0.1

/* A survey tries exchanges for a pair whose link lowers the log-likelihood by less than this share
 * of its exposure. A true link that a false one has displaced does, and few other pairs do. */
#define NEAR_MISS 0.15

/* The first calls of the warm-up are in doubt about everything, and do not count. */
enum { UNSETTLED_CALLS = 16 };

struct ttmi_pair_step {
    ttci_pool pool;
    ttmi_draw *draw;
    ttmi_shortlist list;
    ttmi_ridge ridge;
    float *promise; /* [pairs]: roughly the chance of being linked, as the warm-up has seen it */
    double *sums;   /* [pairs]: the sum of that chance over the calls since the warm-up */
    ttmi_doubts doubts;
    size_t warm_up_calls, kept_calls;
};

/* Calls `visit` for each pair that may be linked. Here and below, false means that memory ran out.
 */
static inline bool visit_pairs(ttmi_pair_step *step, bool (*visit)(ttmi_pair_step *, ttmi_pair))
{
    const ttcme_data *data = step->draw->sampling->data;
    const double *log_odds = step->draw->sampling->log_odds;
    size_t number = 0;
    for (const ttmi_group *group = data->groups; group < data->groups + data->group_count; group++)
        for (uint32_t b = 0; b < group->nodes; b++)
            for (uint32_t a = 0; a < b; a++, number++)
                if (log_odds[number] != -INFINITY && !visit(step, (ttmi_pair){group, a, b, number}))
                    return false;
    return true;
}

static bool link_if_known(ttmi_pair_step *step, ttmi_pair pair)
{
    bool known = step->draw->sampling->log_odds[pair.number] == INFINITY;
    return !known || ttmi_set_link(&step->list, pair, true);
}

ttc_status ttmi_pair_step_open(ttmi_draw *draw, ttmi_pair_step **out)
{
    ttmi_pair_step *step = *out = calloc(1, sizeof *step);
    if (!step)
        return ttci_no_memory();
    size_t pairs = draw->sampling->data->pairs;
    step->draw = draw;
    step->promise = ttci_take(&step->pool, pairs, sizeof *step->promise);
    step->sums = ttci_take(&step->pool, pairs, sizeof *step->sums);
    ttmi_doubts_open(&step->doubts, draw->sampling, &step->pool);
    ttmi_shortlist_open(&step->list, draw, &step->pool);
    if (step->pool.failed || !visit_pairs(step, link_if_known))
        return ttci_no_memory();
    ttmi_draw_update_pressures(draw);
    return TTC_OK;
}

void ttmi_pair_step_close(ttmi_pair_step *step)
{
    if (!step)
        return;
    ttmi_shortlist_close(&step->list);
    ttci_pool_free(&step->pool);
    free(step);
}

static double chance_of(double odds, double against)
{
    return isinf(odds) ? 1 : odds / (odds + against);
}

static void update_promise(ttmi_pair_step *step, size_t pair, double odds, double weight)
{
    step->promise[pair] += (float)(weight * (chance_of(odds, 1) - step->promise[pair]));
}

/* The flips of the path step */

static ttmi_pair pair_of(const ttmi_group *group, uint32_t a, uint32_t b)
{
    size_t number = group->first_pair + ttmi_pair_number(a, b);
    return (ttmi_pair){group, a < b ? a : b, a < b ? b : a, number};
}

bool ttmi_pick_flip(ttmi_pair_step *step, const ttmi_group *group, size_t node, ttmi_flip *flip)
{
    uint32_t partner =
        ttmi_doubtful_partner(&step->doubts, group, (uint32_t)node, &step->draw->random);
    if (partner == node)
        return false;
    ttmi_pair pair = pair_of(group, (uint32_t)node, partner);
    *flip = (ttmi_flip){.group = group,
                        .node = (uint32_t)node,
                        .partner = partner,
                        .linked = step->list.linked[pair.number],
                        .log_prior_odds = log(ttmi_pair_prior_odds(&step->list, pair))};
    return true;
}

bool ttmi_set_flipped(ttmi_pair_step *step, ttmi_flip flip, bool flipped)
{
    return ttmi_set_link(&step->list, pair_of(flip.group, flip.node, flip.partner),
                         flip.linked != flipped);
}

/* The shortlist */

static inline bool list_by_chance(ttmi_pair_step *step, ttmi_pair pair)
{
    double listing = FEWEST_LISTED / (double)pair.group->nodes +
                     LISTING_FACTOR * sqrtf(step->promise[pair.number]);
    if (!step->list.linked[pair.number] && ttci_uniform(&step->draw->random) >= listing)
        return true;
    return ttmi_shortlist_add(&step->list, pair, fmin(listing, 1));
}

/* The pairs are picked at random, so that an exchange is as likely to be offered as its reverse. */
static bool try_exchanges(ttmi_pair_step *step)
{
    ttmi_shortlist *list = &step->list;
    ttci_random *random = &step->draw->random;
    size_t tries = (size_t)ceil(EXCHANGES * (double)list->count);
    for (size_t i = 0; i < tries; i++) {
        ttmi_listed_pair *entry = &list->entries[ttci_below(random, list->count)];
        size_t end = ttci_bits(random) % 2 ? entry->pair.a : entry->pair.b;
        double odds = 0;
        if (!entry->linked && !ttmi_exchange_link(list, entry, end, &odds))
            return false;
    }
    return true;
}

static bool pass_over_list(ttmi_pair_step *step, bool warming_up)
{
    ttmi_shortlist *list = &step->list;
    bool counts_doubts = warming_up && step->warm_up_calls > UNSETTLED_CALLS;
    step->doubts.passes += counts_doubts;
    for (size_t i = 0; i < list->count; i++) {
        ttmi_listed_pair *entry = &list->entries[i];
        double odds = ttmi_link_odds(list, entry);
        double chance = chance_of(odds, entry->listing);
        if (warming_up)
            update_promise(step, entry->pair.number, odds, LIST_WEIGHT / PASSES);
        else
            step->sums[entry->pair.number] += chance / PASSES;
        if (counts_doubts)
            ttmi_add_doubt(&step->doubts, entry->pair, chance);
        if (!ttmi_redraw_link(list, entry, odds))
            return false;
    }
    return true;
}

static bool redraw_listed_pairs(ttmi_pair_step *step, bool warming_up)
{
    ttmi_shortlist *list = &step->list;
    if (!ttmi_shortlist_start(list) || !visit_pairs(step, list_by_chance) || !try_exchanges(step))
        return false;
    for (int pass = 0; pass < PASSES; pass++) {
        if (!pass_over_list(step, warming_up))
            return false;
        ttmi_redraw_link_prior(&list->prior);
        ttmi_move_along_ridge(&step->ridge, &list->evidence, ttmi_link_exposure(list),
                              &step->draw->random, warming_up);
    }
    ttmi_adopt_rates(step->draw, &list->evidence);
    ttmi_adopt_pressures(step->draw, &list->evidence);
    return true;
}

/* The surveys */

static bool list_if_linked(ttmi_pair_step *step, ttmi_pair pair)
{
    return !step->list.linked[pair.number] || ttmi_shortlist_add(&step->list, pair, 1);
}

static bool is_near_miss(const ttmi_shortlist *list, const ttmi_listed_pair *entry, double odds)
{
    double least = exp(-NEAR_MISS * entry->evidence.exposure);
    return !entry->linked && odds > least * ttmi_pair_prior_odds(list, entry->pair);
}

/* Tries the moves of a pair, and notes its promise. It stays on the list only if it is linked. */
static bool survey_pair(ttmi_pair_step *step, ttmi_pair pair)
{
    ttmi_shortlist *list = &step->list;
    bool was_linked = list->linked[pair.number];
    if (!was_linked && !ttmi_shortlist_add(list, pair, 1))
        return false;
    ttmi_listed_pair *entry = &list->entries[list->places[pair.number]];
    double odds = ttmi_link_odds(list, entry), exchanging = 0;
    if (!ttmi_redraw_link(list, entry, odds))
        return false;
    if (is_near_miss(list, entry, odds)) {
        if (!ttmi_exchange_link(list, entry, pair.a, &exchanging))
            return false;
        if (!entry->linked && !ttmi_exchange_link(list, entry, pair.b, &exchanging))
            return false;
    }

    /* The paths have adapted to the present links, so the odds of an exchange are too low. */
    update_promise(step, pair.number, odds + sqrt(exchanging), SURVEY_WEIGHT);
    if (!was_linked && !entry->linked)
        ttmi_shortlist_drop_last(list);
    return true;
}

/* The warm-up surveys all pairs in its calls 1, 2, 4, 8 and so on. */
static bool survey_if_due(ttmi_pair_step *step)
{
    size_t calls = ++step->warm_up_calls;
    if (calls & (calls - 1))
        return true;
    return ttmi_shortlist_start(&step->list) && visit_pairs(step, list_if_linked) &&
           visit_pairs(step, survey_pair);
}

/* The whole step */

static bool draw_from_prior(ttmi_pair_step *step, ttmi_pair pair)
{
    double odds = ttmi_pair_prior_odds(&step->list, pair);
    return ttmi_set_link(&step->list, pair, ttci_uniform(&step->draw->random) < chance_of(odds, 1));
}

static bool redraw(ttmi_pair_step *step, bool warming_up)
{
    if (!step->draw->transmits) {
        ttmi_forget_link_prior(&step->list.prior);
        if (!visit_pairs(step, draw_from_prior))
            return false;
        ttmi_draw_update_pressures(step->draw);
        return true;
    }
    if (warming_up && !survey_if_due(step))
        return false;
    return redraw_listed_pairs(step, warming_up);
}

ttc_status ttmi_redraw_pairs(ttmi_pair_step *step, bool warming_up)
{
    if (!redraw(step, warming_up))
        return ttci_no_memory();
    if (!warming_up)
        step->kept_calls++;
    return TTC_OK;
}

void ttmi_add_link_probabilities(const ttmi_pair_step *step, double *sums)
{
    for (size_t pair = 0; step->kept_calls && pair < step->draw->sampling->data->pairs; pair++)
        sums[pair] += fmin(step->sums[pair] / (double)step->kept_calls, 1);
}

double ttmi_degree_spread(const ttmi_pair_step *step)
{
    const ttmi_link_prior *prior = &step->list.prior;
    return isnan(prior->mean_density) ? NAN : prior->spread;
}
