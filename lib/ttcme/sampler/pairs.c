/* Redrawing the links by Gibbs passes over a shortlist of pairs.
 *
 * Comparing two paths costs far more than redrawing their link, and most pairs are hopeless. So
 * each call draws a shortlist, weighs its pairs once, and passes over them several times. Every
 * link is on the list, and any other pair with a chance that is tuned in the warm-up. The list is
 * an auxiliary variable: given it, the other pairs are not linked, and the odds of a listed pair
 * are divided by its chance of being listed. That keeps the posterior exact.
 */
#include "sampler/pairs.h"

#include "base/error.h"
#include "base/variates.h"
#include "sampler/evidence.h"
#include "sampler/link_prior.h"
#include "sampler/ridge.h"

#include <stdlib.h>

#define PASSES 4

/* A pair's chance of being listed is this times the square root of its chance of being linked. */
#define LISTING_FACTOR 2.0

/* However hopeless its pairs are, a node has about this many of them on the list. */
#define FEWEST_LISTED 4.0

/* At 0 a link is redrawn by the rule of Metropolis, and at 1 by that of Gibbs. */
#define HESITATION 0.2

/* The weight of the latest value in the running mean of a pair's chance of being linked. */
#define SURVEY_WEIGHT 0.5
#define LIST_WEIGHT 0.1

typedef struct {
    ttmi_pair_evidence evidence;
    const ttmi_group *group;
    size_t number;   /* among the pairs of all groups */
    uint32_t a, b;   /* numbered within the group */
    double own_odds; /* NaN if it follows the learnt prior */
    double listing;  /* its chance of being listed while it is not linked */
    bool linked;
} listed_pair;

struct ttmi_pair_step {
    ttci_pool pool;
    ttmi_draw *draw;
    ttmi_evidence evidence;
    ttmi_link_prior prior;
    ttmi_ridge ridge;

    listed_pair *list;
    size_t listed, list_capacity;

    bool *linked;   /* [pairs] */
    float *promise; /* [pairs]: the running mean of the chance of being linked, in the warm-up */
    double *sums;   /* [pairs]: the sum of that chance over the calls since */
    size_t warm_up_calls, kept_calls;
};

static bool set_link(ttmi_pair_step *step, const ttmi_group *group, size_t a, size_t b, bool linked)
{
    bool *current = &step->linked[group->first_pair + ttmi_pair_number(a, b)];
    if (linked && !*current && !ttmi_draw_link(step->draw, group, a, b))
        return false;
    if (!linked && *current)
        ttmi_draw_unlink(step->draw, group, a, b);
    *current = linked;
    return true;
}

/* Notes the links that the draw has, and adds those that are known. */
static bool start_links(ttmi_pair_step *step, const ttmi_group *group)
{
    const double *log_odds = step->draw->sampling->log_odds + group->first_pair;
    for (size_t b = 0; b < group->nodes; b++) {
        const ttmi_contacts *contacts = &step->draw->contacts[group->first + b];
        for (size_t i = 0; i < contacts->count; i++)
            step->linked[group->first_pair + ttmi_pair_number(contacts->list[i].node, b)] = true;
        for (size_t a = 0; a < b; a++)
            if (*log_odds++ == INFINITY && !set_link(step, group, a, b, true))
                return false;
    }
    return true;
}

ttc_status ttmi_pair_step_open(ttmi_draw *draw, ttmi_pair_step **out)
{
    ttmi_pair_step *step = *out = calloc(1, sizeof *step);
    if (!step)
        return ttci_no_memory();
    const ttcme_data *data = draw->sampling->data;
    step->draw = draw;
    step->evidence.draw = draw;
    step->linked = ttci_take(&step->pool, data->pairs, sizeof *step->linked);
    step->promise = ttci_take(&step->pool, data->pairs, sizeof *step->promise);
    step->sums = ttci_take(&step->pool, data->pairs, sizeof *step->sums);
    ttmi_link_prior_open(&step->prior, draw, &step->pool);
    if (step->pool.failed)
        return ttci_no_memory();
    for (size_t g = 0; g < data->group_count; g++)
        if (!start_links(step, &data->groups[g]))
            return ttci_no_memory();
    ttmi_draw_update_pressures(draw);
    return TTC_OK;
}

void ttmi_pair_step_close(ttmi_pair_step *step)
{
    if (!step)
        return;
    ttmi_evidence_free(&step->evidence);
    free(step->list);
    ttci_pool_free(&step->pool);
    free(step);
}

/* One pair */

static listed_pair describe_pair(const ttmi_pair_step *step, const ttmi_group *group, size_t a,
                                 size_t b)
{
    size_t number = group->first_pair + ttmi_pair_number(a, b);
    double log_odds = step->draw->sampling->log_odds[number];
    return (listed_pair){.group = group,
                         .number = number,
                         .a = (uint32_t)a,
                         .b = (uint32_t)b,
                         .own_odds = isnan(log_odds) ? NAN : exp(log_odds),
                         .listing = 1,
                         .linked = step->linked[number]};
}

static bool weigh(ttmi_pair_step *step, listed_pair *pair)
{
    size_t group = (size_t)(pair->group - step->draw->sampling->data->groups);
    return ttmi_weigh_pair(&step->evidence, group, pair->a, pair->b, &pair->evidence);
}

static double prior_odds(const ttmi_pair_step *step, const listed_pair *pair)
{
    size_t first = pair->group->first;
    return isnan(pair->own_odds) ? ttmi_learnt_odds(&step->prior, first + pair->a, first + pair->b)
                                 : pair->own_odds;
}

/* The odds of its link given everything else but the list. */
static double posterior_odds(const ttmi_pair_step *step, const listed_pair *pair)
{
    return prior_odds(step, pair) *
           ttmi_likelihood_ratio(&step->evidence, &pair->evidence, pair->linked);
}

/* Odds are NaN as the product of 0 and infinity, where a link is known or is needed. */
static double chance_of(double odds, double against)
{
    return odds < INFINITY ? odds / (odds + against) : 1;
}

static bool flip(ttmi_pair_step *step, listed_pair *pair)
{
    pair->linked = !pair->linked;
    ttmi_set_evidence_link(&step->evidence, &pair->evidence, pair->linked);
    return set_link(step, pair->group, pair->a, pair->b, pair->linked);
}

/* Flips more often than a Gibbs draw, but not so surely at even odds that it would cycle. */
static bool redraw_link(ttmi_pair_step *step, listed_pair *pair, double odds)
{
    if (!(odds < INFINITY))
        return pair->linked || flip(step, pair);
    double scale = odds > pair->listing ? odds + HESITATION * pair->listing
                                        : pair->listing + HESITATION * odds;
    double other = pair->linked ? pair->listing : odds;
    return ttci_uniform(&step->draw->random) * scale >= other || flip(step, pair);
}

static void update_promise(ttmi_pair_step *step, size_t pair, double odds, double weight)
{
    step->promise[pair] += (float)(weight * (chance_of(odds, 1) - step->promise[pair]));
}

/* The shortlist */

static bool add_to_list(ttmi_pair_step *step, const ttmi_group *group, size_t a, size_t b,
                        double listing)
{
    if (!ttci_reserve(&step->list, &step->list_capacity, step->listed + 1, sizeof *step->list))
        return false;
    listed_pair *pair = &step->list[step->listed++];
    *pair = describe_pair(step, group, a, b);
    pair->listing = listing;
    if (!weigh(step, pair))
        return false;
    if (pair->linked)
        ttmi_set_evidence_link(&step->evidence, &pair->evidence, true);
    return true;
}

static bool list_group(ttmi_pair_step *step, const ttmi_group *group, bool links_only)
{
    const double *log_odds = step->draw->sampling->log_odds;
    double least = FEWEST_LISTED / (double)group->nodes;
    size_t number = group->first_pair;
    for (size_t b = 0; b < group->nodes; b++) {
        for (size_t a = 0; a < b; a++, number++) {
            double listing = least + LISTING_FACTOR * sqrtf(step->promise[number]);
            bool listed = step->linked[number] ||
                          (!links_only && ttci_uniform(&step->draw->random) < listing &&
                           log_odds[number] != -INFINITY);
            if (listed && !add_to_list(step, group, a, b, fmin(listing, 1)))
                return false;
        }
    }
    return true;
}

static bool draw_list(ttmi_pair_step *step, bool links_only)
{
    const ttcme_data *data = step->draw->sampling->data;
    step->listed = 0;
    if (!ttmi_gather_evidence(&step->evidence))
        return false;
    for (size_t g = 0; g < data->group_count; g++)
        if (!list_group(step, &data->groups[g], links_only))
            return false;
    return true;
}

static bool pass_over_list(ttmi_pair_step *step, bool warming_up)
{
    for (listed_pair *pair = step->list; pair < step->list + step->listed; pair++) {
        double odds = posterior_odds(step, pair);
        if (warming_up)
            update_promise(step, pair->number, odds, LIST_WEIGHT / PASSES);
        else
            step->sums[pair->number] += chance_of(odds, pair->listing) / PASSES;
        if (!redraw_link(step, pair, odds))
            return false;
    }
    return true;
}

static double link_exposure(const ttmi_pair_step *step)
{
    double sum = 0;
    for (const listed_pair *pair = step->list; pair < step->list + step->listed; pair++)
        sum += pair->linked * pair->evidence.exposure;
    return sum;
}

static bool redraw_listed_pairs(ttmi_pair_step *step, bool warming_up)
{
    if (!draw_list(step, false))
        return false;
    for (int pass = 0; pass < PASSES; pass++) {
        if (!pass_over_list(step, warming_up))
            return false;
        ttmi_redraw_link_prior(&step->prior);
        ttmi_move_along_ridge(&step->ridge, &step->evidence, link_exposure(step),
                              &step->draw->random, warming_up);
    }
    ttmi_adopt_rates(step->draw, &step->evidence);
    return true;
}

/* All pairs */

/* Calls `visit` for each pair that may be linked, until it returns false. */
static bool visit_all_pairs(ttmi_pair_step *step, bool (*visit)(ttmi_pair_step *, listed_pair *))
{
    const ttcme_data *data = step->draw->sampling->data;
    for (const ttmi_group *group = data->groups; group < data->groups + data->group_count; group++)
        for (size_t b = 0; b < group->nodes; b++)
            for (size_t a = 0; a < b; a++) {
                listed_pair pair = describe_pair(step, group, a, b);
                if (pair.own_odds != 0 && !visit(step, &pair))
                    return false;
            }
    return true;
}

/* Weighs a pair, notes its promise, redraws its link, and gives back the room of its encounters. */
static bool survey_pair(ttmi_pair_step *step, listed_pair *pair)
{
    if (!weigh(step, pair))
        return false;
    double odds = posterior_odds(step, pair);
    update_promise(step, pair->number, odds, SURVEY_WEIGHT);
    step->evidence.encounter_count = pair->evidence.first;
    return redraw_link(step, pair, odds);
}

/* The warm-up surveys all pairs in its calls 1, 2, 4, 8 and so on. */
static bool survey_if_due(ttmi_pair_step *step)
{
    size_t calls = ++step->warm_up_calls;
    if (calls & (calls - 1))
        return true;
    return draw_list(step, true) && visit_all_pairs(step, survey_pair);
}

static bool draw_from_prior(ttmi_pair_step *step, listed_pair *pair)
{
    bool linked = ttci_uniform(&step->draw->random) < chance_of(prior_odds(step, pair), 1);
    return set_link(step, pair->group, pair->a, pair->b, linked);
}

static bool redraw(ttmi_pair_step *step, bool warming_up)
{
    if (!step->draw->transmits) {
        ttmi_forget_link_prior(&step->prior);
        return visit_all_pairs(step, draw_from_prior);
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
    ttmi_draw_update_pressures(step->draw);
    return TTC_OK;
}

void ttmi_add_link_probabilities(const ttmi_pair_step *step, double *sums)
{
    for (size_t pair = 0; step->kept_calls && pair < step->draw->sampling->data->pairs; pair++)
        sums[pair] += fmin(step->sums[pair] / (double)step->kept_calls, 1);
}

double ttmi_degree_spread(const ttmi_pair_step *step)
{
    return isnan(step->prior.mean_density) ? NAN : step->prior.spread;
}
