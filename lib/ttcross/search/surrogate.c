/* Bayesian optimisation: a Gaussian process models every score, and each proposal is the point of
 * the greatest expected improvement that a few short climbs on the model find.
 *
 * The model's cost grows as the cube of the number of scores, while its lead over the local moves
 * shrinks. So the move leads the search at first, and then retires.
 */
#include "search/surrogate.h"

#include "search/gaussian_process.h"
#include "search/warp.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* With more variables than FEW_DIMS in a box, where the ascent does as well, or than MAX_DIMS
     * under constraints, the model needs known results to start from. */
    MAX_DIMS = 64,
    MAX_DIMS_WITH_RESULTS = 128,

    /* The evaluations after which the move retires. With many variables each costs more time. */
    LIFETIME = 110,
    SHORT_LIFETIME = 80,
    FEW_DIMS = 30,

    SPREAD_SAMPLES = 6,  /* random points that come before the model is used */
    FEWEST_MODELLED = 4, /* those of them that must have been scored */
    MAX_RECORDS = 256,   /* the scores that the model has room for */
    KEPT_RECORDS = 192,  /* the best of them, which stay when it is full */
    MAX_BELIEVED = 32,   /* proposals that may be out */

    /* The first fit starts from the priors, and each later one from the last. */
    FIRST_FIT_STEPS = 15,
    LATER_FIT_STEPS = 8,

    RECORD_CLIMBS = 2, /* climbs from the best points, beside one from the best of some samples */
    START_SAMPLES = 4,
    CLIMB_STEPS = 50,
};

/* The hyperparameters are fitted again when the scores have grown by this factor. */
#define FIT_GROWTH 1.4

/* The power of the successes' share in safety_of(). It is high, as the model promises much beyond a
 * cliff. */
#define SAFETY_POWER 4

/* These keep the vote on a point's success from dividing by 0. */
#define LEAST_DISTANCE 1e-12
#define LEAST_SAFETY 1e-12

/* The coordinate of a variable that does not matter: central, but that of no value. */
#define IDLE_COORDINATE (0.5 + 0x1p-40)

typedef struct {
    int32_t *point; /* [dims] */
    double score;
    uint64_t arrival; /* breaks ties */
} record;

/* A point as the model sees it. */
typedef struct {
    int32_t *point;      /* [dims] */
    double *coordinates; /* [dims] */
    double *distances;   /* from the model's points */
    double improvement;  /* expected; 0 for a point that is not new */
} candidate;

typedef struct {
    ttci_context *context;
    bool *ordered;   /* [dims] */
    size_t *movable; /* the variables with more than one value */
    size_t movable_count;

    /* The model's points are the first `modelled` records, which are the successes; then the
     * failures; and then the proposals that are out. Only the successes give it values, since a
     * poor value for a failure would make a cliff that no smooth model fits. */
    ttci_gp *gp;
    record records[MAX_RECORDS];
    size_t record_count, modelled;
    int32_t *believed; /* [MAX_BELIEVED][dims]: the proposals that are out */
    size_t believed_count;

    /* The worst score has the value 0, which is the model's prior mean. Far from every point the
     * model thus expects little, and the search does not waste evaluations in the corners. */
    size_t warp;
    double shortfalls[MAX_RECORDS], values[MAX_RECORDS];
    double incumbent; /* the best value that the model expects of any of its points */

    uint64_t observed; /* all the scores seen */
    uint64_t paid;     /* those that the search asked for, as opposed to known results */
    uint64_t next_fit; /* in observed scores */
    size_t proposals;
    bool any_finite;
    candidate current, next, chosen;
} surrogate_move;

static size_t point_bytes(const surrogate_move *move)
{
    return move->context->dims * sizeof(int32_t);
}

static int32_t *believed_point(const surrogate_move *move, size_t i)
{
    return move->believed + i * move->context->dims;
}

static candidate take_candidate(ttci_pool *pool, size_t dims)
{
    candidate c = {0};
    c.point = ttci_take(pool, dims, sizeof *c.point);
    c.coordinates = ttci_take(pool, dims, sizeof *c.coordinates);
    c.distances = ttci_take(pool, MAX_RECORDS + MAX_BELIEVED, sizeof *c.distances);
    return c;
}

static bool suits(const ttci_context *context)
{
    if (context->dims > MAX_DIMS_WITH_RESULTS)
        return false;
    bool can_move = false;
    for (size_t k = 0; k < context->dims; k++) {
        if (ttci_space_permutation(context->space, k).count)
            return false;
        can_move = can_move || context->sizes[k] > 1;
    }
    return can_move;
}

static void *create(ttci_context *context)
{
    ttci_pool *pool = &context->pool;
    size_t dims = context->dims;
    surrogate_move *move = suits(context) ? ttci_take(pool, 1, sizeof *move) : NULL;
    if (!move)
        return NULL;
    move->context = context;
    move->ordered = ttci_take(pool, dims, sizeof *move->ordered);
    move->movable = ttci_take(pool, dims, sizeof *move->movable);
    move->believed = ttci_take(pool, MAX_BELIEVED, point_bytes(move));
    move->current = take_candidate(pool, dims);
    move->next = take_candidate(pool, dims);
    move->chosen = take_candidate(pool, dims);
    int32_t *points = ttci_take(pool, MAX_RECORDS, point_bytes(move));
    if (pool->failed)
        return NULL;
    for (size_t i = 0; i < MAX_RECORDS; i++)
        move->records[i].point = points + i * dims;
    for (size_t k = 0; k < dims; k++) {
        move->ordered[k] = context->sizes[k] > 2 && ttci_space_is_ordered(context->space, k) &&
                           !ttci_space_is_parent(context->space, k);
        if (context->sizes[k] > 1)
            move->movable[move->movable_count++] = k;
    }
    move->gp =
        ttci_gp_create(pool, dims, move->ordered, MAX_RECORDS + MAX_BELIEVED, context->noisy);
    return move->gp ? move : NULL;
}

static bool retired(const surrogate_move *move)
{
    size_t lifetime = move->movable_count > FEW_DIMS ? SHORT_LIFETIME : LIFETIME;
    return move->paid >= lifetime || move->proposals >= lifetime;
}

static double urgency(const void *state)
{
    const surrogate_move *move = state;
    size_t dims = move->movable_count;
    size_t limit = ttci_space_is_box(move->context->space) ? FEW_DIMS : MAX_DIMS;
    if (retired(move) || (dims > limit && move->observed - move->paid < dims / 2))
        return 0;
    return TTCI_URGENT;
}

static int best_first(const void *a, const void *b)
{
    const record *x = a, *y = b;
    if (x->score != y->score)
        return x->score > y->score ? -1 : 1;
    return (x->arrival > y->arrival) - (x->arrival < y->arrival);
}

static void sort_records(surrogate_move *move)
{
    qsort(move->records, move->record_count, sizeof *move->records, best_first);
    move->modelled = 0;
}

static void observe(void *state, const int32_t *point, double score)
{
    surrogate_move *move = state;
    if (retired(move))
        return;
    if (move->record_count == MAX_RECORDS) {
        sort_records(move);
        move->record_count = KEPT_RECORDS;
    }
    record *r = &move->records[move->record_count++];
    memcpy(r->point, point, point_bytes(move));
    r->score = score;
    r->arrival = move->observed++;
    move->any_finite = move->any_finite || isfinite(score);
    if (ttci_pending_has(move->context->pending, point))
        move->paid++;
}

static void learn(void *state, const ttci_trial *trial, double score)
{
    (void)score;
    surrogate_move *move = state;
    for (size_t i = 0; i < move->believed_count; i++) {
        if (memcmp(believed_point(move, i), trial->point, point_bytes(move)) == 0) {
            move->believed_count--;
            memmove(believed_point(move, i), believed_point(move, move->believed_count),
                    point_bytes(move));
            return;
        }
    }
}

static void encode(const surrogate_move *move, const int32_t *point, double *coordinates)
{
    const ttci_context *context = move->context;
    bool box = ttci_space_is_box(context->space);
    for (size_t k = 0; k < context->dims; k++) {
        if (box || ttci_space_matters(context->space, point, k))
            coordinates[k] = move->ordered[k] ? point[k] / (context->sizes[k] - 1.0) : point[k];
        else
            coordinates[k] = IDLE_COORDINATE;
    }
}

static void place(const surrogate_move *move, candidate *c)
{
    encode(move, c->point, c->coordinates);
    ttci_gp_distances(move->gp, c->coordinates, c->distances);
}

static void choose_warp(surrogate_move *move)
{
    double best = -INFINITY;
    for (size_t warp = 0; warp < TTCI_WARPS; warp++) {
        double evidence = ttci_warp(warp, move->shortfalls, move->modelled, move->values);
        evidence += ttci_gp_condition(move->gp, move->values);
        if (evidence > best) {
            best = evidence;
            move->warp = warp;
        }
    }
}

static void append_point(surrogate_move *move, const int32_t *point)
{
    encode(move, point, move->next.coordinates);
    ttci_gp_append(move->gp, move->next.coordinates);
}

/* Leaves the model with the successes alone, and finds their shortfalls. */
static void model_successes(surrogate_move *move)
{
    for (size_t i = 0; i < move->record_count; i++)
        move->shortfalls[i] = move->records[i].score;
    double lowest = ttci_lowest_success(move->shortfalls, move->record_count);
    for (size_t i = 0; i < move->modelled; i++)
        if (move->records[i].score < lowest)
            move->modelled = i;
    ttci_gp_truncate(move->gp, move->modelled);
    for (size_t i = move->modelled; i < move->record_count; i++) {
        record r = move->records[i];
        if (r.score < lowest)
            continue;
        move->records[i] = move->records[move->modelled];
        move->records[move->modelled++] = r;
        append_point(move, r.point);
    }
    for (size_t i = 0; i < move->modelled; i++)
        move->shortfalls[i] = move->records[i].score;
    ttci_shortfalls(move->shortfalls, move->modelled);
}

/* Brings the model up to date with the records and with the proposals that are out. */
static void update_model(surrogate_move *move)
{
    /* With the best points first, ttci_gp_improvement() rejects their neighbours soonest. */
    bool fit = move->observed >= move->next_fit;
    if (fit)
        sort_records(move);
    model_successes(move);
    if (fit)
        choose_warp(move);
    ttci_warp(move->warp, move->shortfalls, move->modelled, move->values);
    if (fit) {
        ttci_gp_fit(move->gp, move->values, move->next_fit ? LATER_FIT_STEPS : FIRST_FIT_STEPS);
        move->next_fit = (uint64_t)ceil((double)move->observed * FIT_GROWTH);
    } else {
        ttci_gp_condition(move->gp, move->values);
    }

    move->incumbent = -INFINITY;
    for (size_t i = 0; i < move->modelled; i++) {
        move->values[i] = ttci_gp_denoised(move->gp, i, move->values[i]);
        move->incumbent = fmax(move->incumbent, move->values[i]);
    }
    for (size_t i = move->modelled; i < move->record_count; i++)
        append_point(move, move->records[i].point);
    for (size_t i = 0; i < move->believed_count; i++) {
        memcpy(move->next.point, believed_point(move, i), point_bytes(move));
        place(move, &move->next);
        move->incumbent = fmax(move->incumbent, ttci_gp_mean(move->gp, move->next.distances));
        ttci_gp_append(move->gp, move->next.coordinates);
    }
}

static void swap(candidate *a, candidate *b)
{
    candidate kept = *a;
    *a = *b;
    *b = kept;
}

/* A factor for a point's improvement: the successes' share in a vote of the records, in which the
 * nearest count most. */
static double safety_of(const surrogate_move *move, const candidate *c)
{
    if (move->modelled == move->record_count)
        return 1;
    double successes = 0, total = 0;
    for (size_t i = 0; i < move->record_count; i++) {
        double distance = c->distances[i] + LEAST_DISTANCE;
        double weight = 1 / (distance * distance * distance);
        successes += i < move->modelled ? weight : 0;
        total += weight;
    }
    return fmax(pow(successes / total, SAFETY_POWER), LEAST_SAFETY);
}

/* Makes move->next the current candidate, if it is new and promises more. */
static void accept_if_better(surrogate_move *move)
{
    candidate *c = &move->next;
    double safety = safety_of(move, c);
    double bar = move->current.improvement;
    c->improvement =
        safety * ttci_gp_improvement(move->gp, c->distances, move->incumbent, bar / safety);
    if (c->improvement > bar && ttci_is_new(move->context, c->point))
        swap(&move->current, c);
}

/* Another value of variable k. The steps of an ordered variable are of every scale. */
static int32_t other_value(const surrogate_move *move, size_t k, int32_t value)
{
    ttci_random *random = move->context->random;
    int64_t size = move->context->sizes[k];
    if (!move->ordered[k])
        return ttci_any_other_value(random, size, value);
    int64_t step = (int64_t)pow((double)size, ttci_uniform(random));
    bool up = value == 0 || (value < size - 1 && ttci_below(random, 2));
    if (up)
        return (int32_t)(value + step < size ? value + step : size - 1);
    return (int32_t)(value > step ? value - step : 0);
}

/* Makes move->next an allowed neighbour of the current candidate, by a change of variable k. */
static bool change(surrogate_move *move, size_t k)
{
    ttci_context *context = move->context;
    const candidate *from = &move->current;
    candidate *to = &move->next;
    if (from->coordinates[k] == IDLE_COORDINATE)
        return false;
    memcpy(to->point, from->point, point_bytes(move));
    to->point[k] = other_value(move, k, from->point[k]);
    if (!ttci_space_repair(context->space, from->point, to->point, context->random))
        return false;
    encode(move, to->point, to->coordinates);
    memcpy(to->distances, from->distances, ttci_gp_count(move->gp) * sizeof *to->distances);
    for (size_t j = 0; j < context->dims; j++)
        if (to->coordinates[j] != from->coordinates[j])
            ttci_gp_shift(move->gp, j, from->coordinates[j], to->coordinates[j], to->distances);
    return true;
}

/* Climbs from the current candidate, and chooses the end if it is the best so far. */
static void climb(surrogate_move *move)
{
    size_t first = ttci_below(move->context->random, move->movable_count);
    size_t steps = ttci_max(CLIMB_STEPS, move->movable_count);
    for (size_t step = 0; step < steps; step++)
        if (change(move, move->movable[(first + step) % move->movable_count]))
            accept_if_better(move);
    if (move->current.improvement > move->chosen.improvement)
        swap(&move->chosen, &move->current);
}

/* Starts from the record of the best value, and strikes that value out. */
static void start_from_record(surrogate_move *move)
{
    size_t best = 0;
    for (size_t i = 1; i < move->modelled; i++)
        if (move->values[i] > move->values[best])
            best = i;
    move->values[best] = -INFINITY;
    memcpy(move->current.point, move->records[best].point, point_bytes(move));
    place(move, &move->current);
    move->current.improvement = 0;
}

static bool start_from_samples(surrogate_move *move)
{
    ttci_context *context = move->context;
    move->current.improvement = 0;
    for (size_t i = 0; i < START_SAMPLES; i++) {
        ttci_space_sample(context->space, context->best, context->random, move->next.point);
        place(move, &move->next);
        accept_if_better(move);
    }
    return move->current.improvement > 0;
}

/* False if no new point was found that promises anything. */
static bool maximise_improvement(surrogate_move *move, int32_t *point)
{
    update_model(move);
    move->chosen.improvement = 0;
    for (size_t i = 0; i < RECORD_CLIMBS; i++) {
        start_from_record(move);
        climb(move);
    }
    if (start_from_samples(move))
        climb(move);
    memcpy(point, move->chosen.point, point_bytes(move));
    return move->chosen.improvement > 0;
}

static bool propose(void *state, ttci_trial *trial)
{
    surrogate_move *move = state;
    ttci_context *context = move->context;
    if (move->believed_count == MAX_BELIEVED)
        return false;
    bool modelled = move->any_finite && move->observed >= FEWEST_MODELLED &&
                    move->observed + move->believed_count >= SPREAD_SAMPLES;
    if (!modelled || !maximise_improvement(move, trial->point))
        ttci_space_sample(context->space, context->best, context->random, trial->point);
    memcpy(trial->base, context->best, point_bytes(move));
    trial->base_score = context->best_score;
    memcpy(believed_point(move, move->believed_count++), trial->point, point_bytes(move));
    move->proposals++;
    return true;
}

const ttci_move ttci_surrogate_move = {
    .name = "surrogate",
    .create = create,
    .urgency = urgency,
    .propose = propose,
    .learn = learn,
    .observe = observe,
};
