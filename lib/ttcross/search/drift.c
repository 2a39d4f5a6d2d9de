/* Each variable has a risk: the chance that changing it lowers the score. A proposal changes a
 * random set whose risks add up to an even chance, which is a group test. No loss clears the whole
 * set, and a loss raises its risks by Bayes' rule. */
#include "search/drift.h"

#include "search/changes.h"

#include <math.h>
#include <string.h>

#define FIRST_RISK 0.5
#define LEAST_RISK 0.001
#define LOW_RISK 0.01 /* Variables below this join a set first. */
#define HIGH_RISK 0.8 /* A variable above this is not free: it is only tried alone. */
#define EVEN_CHANCE 0.5

/* A gain makes about this many more variables matter: the one that gave it, and one that it was
 * hiding. */
#define RISK_OF_GAIN 1.0

/* With more than this share of its variables free, the point is on a plateau. */
#define PLATEAU_SHARE 0.1
#define URGENCY_OFF_PLATEAU 0.02

typedef struct {
    ttci_context *context;
    ttci_changer changer;
    int32_t *point;
    double score;
    double *risks; /* [dims] */
    size_t free_count;
    size_t *order; /* scratch: [dims] */
} drifter;

static void *create(ttci_context *context)
{
    if (context->noisy || !ttci_space_is_box(context->space))
        return NULL;
    drifter *d = ttci_take(&context->pool, 1, sizeof *d);
    if (!d)
        return NULL;
    *d = (drifter){.context = context, .score = -INFINITY};
    ttci_changer_init(&d->changer, context);
    d->point = ttci_take(&context->pool, context->dims, sizeof *d->point);
    d->risks = ttci_take(&context->pool, context->dims, sizeof *d->risks);
    d->order = ttci_take(&context->pool, context->dims, sizeof *d->order);
    if (context->pool.failed || d->changer.plain_count == 0)
        return NULL;
    for (size_t k = 0; k < context->dims; k++)
        d->risks[k] = context->sizes[k] > 1 ? FIRST_RISK : 1;
    d->free_count = d->changer.plain_count;
    return d;
}

static double urgency(const void *state)
{
    const drifter *d = state;
    return (double)d->free_count > PLATEAU_SHARE * (double)d->changer.plain_count
               ? 1
               : URGENCY_OFF_PLATEAU;
}

static void count_free(drifter *d)
{
    d->free_count = 0;
    for (size_t k = 0; k < d->context->dims; k++)
        d->free_count += d->risks[k] < HIGH_RISK;
}

/* Moves to a better point. Half the new risk falls on the variables that changed. */
static void move_up(drifter *d, const int32_t *point, double score)
{
    size_t dims = d->context->dims, changed = 0;
    for (size_t k = 0; k < dims; k++)
        changed += point[k] != d->point[k] && d->risks[k] < HIGH_RISK;
    for (size_t k = 0; k < dims && d->score > -INFINITY; k++) {
        if (d->risks[k] >= HIGH_RISK)
            continue;
        double added = RISK_OF_GAIN / (double)ttci_max(d->free_count, 1);
        if (point[k] != d->point[k])
            added += 1 / (double)changed;
        d->risks[k] += (1 - d->risks[k]) * fmin(added, FIRST_RISK);
    }
    memcpy(d->point, point, dims * sizeof *point);
    d->score = score;
}

/* Changes a random half of the variables with risks in a range, while the chance of no loss stays
 * about even. Returns that chance. */
static double change_some(drifter *d, double low, double high, double safety, int32_t *point)
{
    size_t count = 0;
    for (size_t k = 0; k < d->context->dims; k++)
        if (d->risks[k] >= low && d->risks[k] < high)
            d->order[count++] = k;
    for (size_t left = count; left > count / 2 && safety > EVEN_CHANCE; left--) {
        size_t place = ttci_below(d->context->random, left), k = d->order[place];
        d->order[place] = d->order[left - 1];
        if (safety * (1 - d->risks[k]) < EVEN_CHANCE * 0.6 && safety < 1)
            continue;
        point[k] = ttci_draw_value(d->context, k, point[k]);
        safety *= 1 - d->risks[k];
    }
    return safety;
}

static bool propose(void *state, ttci_trial *trial)
{
    drifter *d = state;
    ttci_context *context = d->context;
    if (context->best_score > d->score)
        move_up(d, context->best, context->best_score);
    memcpy(trial->point, d->point, context->dims * sizeof *d->point);
    memcpy(trial->base, d->point, context->dims * sizeof *d->point);
    trial->base_score = d->score;
    double safety = 1;
    if (ttci_uniform(context->random) > PLATEAU_SHARE * 0.3 && urgency(d) == 1) {
        safety = change_some(d, 0, LOW_RISK, safety, trial->point);
        safety = change_some(d, LOW_RISK, HIGH_RISK, safety, trial->point);
    }
    if (safety == 1) {
        size_t k = d->changer.plain[ttci_below(context->random, d->changer.plain_count)];
        trial->point[k] = ttci_draw_value(context, k, d->point[k]);
    }
    return true;
}

static void learn(void *state, const ttci_trial *trial, double score)
{
    drifter *d = state;
    size_t dims = d->context->dims;
    double safety = 1;
    for (size_t k = 0; k < dims; k++)
        if (trial->point[k] != trial->base[k])
            safety *= 1 - d->risks[k];
    for (size_t k = 0; k < dims; k++)
        if (trial->point[k] != trial->base[k])
            d->risks[k] =
                score < trial->base_score ? fmin(d->risks[k] / (1 - safety), 1) : LEAST_RISK;
    count_free(d);
    if (score > d->score)
        move_up(d, trial->point, score);
    else if (score == d->score)
        memcpy(d->point, trial->point, dims * sizeof *d->point);
}

const ttci_move ttci_drift_move = {
    .name = "drift", .create = create, .urgency = urgency, .propose = propose, .learn = learn};
