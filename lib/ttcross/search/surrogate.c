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
    MAX_RECORDS = 256,   /* When there are this many scores, ... */
    KEPT_RECORDS = 192,  /* ... only the best are kept. */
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

    uint64_t observed, paid; /* all scores, and those that the search asked for */
    uint64_t next_fit;       /* in observed scores */
    size_t proposals;
    bool any_finite;
    candidate current, next, chosen;
} surrogate;

static size_t point_bytes(const surrogate *s) { return s->context->dims * sizeof(int32_t); }

static int32_t *believed_point(const surrogate *s, size_t i)
{
    return s->believed + i * s->context->dims;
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
    surrogate *s = suits(context) ? ttci_take(pool, 1, sizeof *s) : NULL;
    if (!s)
        return NULL;
    s->context = context;
    s->ordered = ttci_take(pool, dims, sizeof *s->ordered);
    s->movable = ttci_take(pool, dims, sizeof *s->movable);
    s->believed = ttci_take(pool, MAX_BELIEVED, point_bytes(s));
    s->current = take_candidate(pool, dims);
    s->next = take_candidate(pool, dims);
    s->chosen = take_candidate(pool, dims);
    int32_t *points = ttci_take(pool, MAX_RECORDS, point_bytes(s));
    if (pool->failed)
        return NULL;
    for (size_t i = 0; i < MAX_RECORDS; i++)
        s->records[i].point = points + i * dims;
    for (size_t k = 0; k < dims; k++) {
        s->ordered[k] = context->sizes[k] > 2 && ttci_space_is_ordered(context->space, k) &&
                        !ttci_space_is_parent(context->space, k);
        if (context->sizes[k] > 1)
            s->movable[s->movable_count++] = k;
    }
    s->gp = ttci_gp_create(pool, dims, s->ordered, MAX_RECORDS + MAX_BELIEVED, context->noisy);
    return s->gp ? s : NULL;
}

static bool retired(const surrogate *s)
{
    size_t lifetime = s->movable_count > FEW_DIMS ? SHORT_LIFETIME : LIFETIME;
    return s->paid >= lifetime || s->proposals >= lifetime;
}

static double urgency(const void *state)
{
    const surrogate *s = state;
    size_t dims = s->movable_count;
    size_t limit = ttci_space_is_box(s->context->space) ? FEW_DIMS : MAX_DIMS;
    if (retired(s) || (dims > limit && s->observed - s->paid < dims / 2))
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

static void sort_records(surrogate *s)
{
    qsort(s->records, s->record_count, sizeof *s->records, best_first);
    s->modelled = 0;
}

static void observe(void *state, const int32_t *point, double score)
{
    surrogate *s = state;
    if (retired(s))
        return;
    if (s->record_count == MAX_RECORDS) {
        sort_records(s);
        s->record_count = KEPT_RECORDS;
    }
    record *r = &s->records[s->record_count++];
    memcpy(r->point, point, point_bytes(s));
    r->score = score;
    r->arrival = s->observed++;
    s->any_finite = s->any_finite || isfinite(score);
    if (ttci_pending_has(s->context->pending, point))
        s->paid++;
}

static void learn(void *state, const ttci_trial *trial, double score)
{
    (void)score;
    surrogate *s = state;
    for (size_t i = 0; i < s->believed_count; i++) {
        if (memcmp(believed_point(s, i), trial->point, point_bytes(s)) == 0) {
            s->believed_count--;
            memmove(believed_point(s, i), believed_point(s, s->believed_count), point_bytes(s));
            return;
        }
    }
}

static void encode(const surrogate *s, const int32_t *point, double *coordinates)
{
    const ttci_context *context = s->context;
    bool box = ttci_space_is_box(context->space);
    for (size_t k = 0; k < context->dims; k++) {
        if (box || ttci_space_matters(context->space, point, k))
            coordinates[k] = s->ordered[k] ? point[k] / (context->sizes[k] - 1.0) : point[k];
        else
            coordinates[k] = IDLE_COORDINATE;
    }
}

static void place(const surrogate *s, candidate *c)
{
    encode(s, c->point, c->coordinates);
    ttci_gp_distances(s->gp, c->coordinates, c->distances);
}

static void choose_warp(surrogate *s)
{
    double best = -INFINITY;
    for (size_t warp = 0; warp < TTCI_WARPS; warp++) {
        double evidence = ttci_warp(warp, s->shortfalls, s->modelled, s->values);
        evidence += ttci_gp_condition(s->gp, s->values);
        if (evidence > best) {
            best = evidence;
            s->warp = warp;
        }
    }
}

static void append_point(surrogate *s, const int32_t *point)
{
    encode(s, point, s->next.coordinates);
    ttci_gp_append(s->gp, s->next.coordinates);
}

/* Leaves the model with the successes alone, and finds their shortfalls. */
static void model_successes(surrogate *s)
{
    for (size_t i = 0; i < s->record_count; i++)
        s->shortfalls[i] = s->records[i].score;
    double lowest = ttci_lowest_success(s->shortfalls, s->record_count);
    for (size_t i = 0; i < s->modelled; i++)
        if (s->records[i].score < lowest)
            s->modelled = i;
    ttci_gp_truncate(s->gp, s->modelled);
    for (size_t i = s->modelled; i < s->record_count; i++) {
        record r = s->records[i];
        if (r.score < lowest)
            continue;
        s->records[i] = s->records[s->modelled];
        s->records[s->modelled++] = r;
        append_point(s, r.point);
    }
    for (size_t i = 0; i < s->modelled; i++)
        s->shortfalls[i] = s->records[i].score;
    ttci_shortfalls(s->shortfalls, s->modelled);
}

/* Brings the model up to date with the records and with the proposals that are out. */
static void update_model(surrogate *s)
{
    /* With the best points first, ttci_gp_improvement() rejects their neighbours soonest. */
    bool fit = s->observed >= s->next_fit;
    if (fit)
        sort_records(s);
    model_successes(s);
    if (fit)
        choose_warp(s);
    ttci_warp(s->warp, s->shortfalls, s->modelled, s->values);
    if (fit) {
        ttci_gp_fit(s->gp, s->values, s->next_fit ? LATER_FIT_STEPS : FIRST_FIT_STEPS);
        s->next_fit = (uint64_t)ceil((double)s->observed * FIT_GROWTH);
    } else {
        ttci_gp_condition(s->gp, s->values);
    }

    s->incumbent = -INFINITY;
    for (size_t i = 0; i < s->modelled; i++) {
        s->values[i] = ttci_gp_denoised(s->gp, i, s->values[i]);
        s->incumbent = fmax(s->incumbent, s->values[i]);
    }
    for (size_t i = s->modelled; i < s->record_count; i++)
        append_point(s, s->records[i].point);
    for (size_t i = 0; i < s->believed_count; i++) {
        memcpy(s->next.point, believed_point(s, i), point_bytes(s));
        place(s, &s->next);
        s->incumbent = fmax(s->incumbent, ttci_gp_mean(s->gp, s->next.distances));
        ttci_gp_append(s->gp, s->next.coordinates);
    }
}

static void swap(candidate *a, candidate *b)
{
    candidate kept = *a;
    *a = *b;
    *b = kept;
}

/* A factor for a point's improvement: the successes' share in a vote of the records, in which the
 * nearest count most. Its fourth power is taken, as the model promises much beyond a cliff. */
static double safety_of(const surrogate *s, const candidate *c)
{
    if (s->modelled == s->record_count)
        return 1;
    double successes = 0, total = 0;
    for (size_t i = 0; i < s->record_count; i++) {
        double distance = c->distances[i] + LEAST_DISTANCE;
        double weight = 1 / (distance * distance * distance);
        successes += i < s->modelled ? weight : 0;
        total += weight;
    }
    return fmax(pow(successes / total, 4), LEAST_SAFETY);
}

/* Makes s->next the current candidate, if it is new and promises more. */
static void accept_if_better(surrogate *s)
{
    candidate *c = &s->next;
    double safety = safety_of(s, c);
    double bar = s->current.improvement;
    c->improvement = safety * ttci_gp_improvement(s->gp, c->distances, s->incumbent, bar / safety);
    if (c->improvement > bar && ttci_is_new(s->context, c->point))
        swap(&s->current, c);
}

/* Another value of variable k. The steps of an ordered variable are of every scale. */
static int32_t other_value(const surrogate *s, size_t k, int32_t value)
{
    ttci_random *random = s->context->random;
    int64_t size = s->context->sizes[k];
    if (!s->ordered[k])
        return ttci_any_other_value(random, size, value);
    int64_t step = (int64_t)pow((double)size, ttci_uniform(random));
    bool up = value == 0 || (value < size - 1 && ttci_below(random, 2));
    if (up)
        return (int32_t)(value + step < size ? value + step : size - 1);
    return (int32_t)(value > step ? value - step : 0);
}

/* Makes s->next an allowed neighbour of the current candidate, by a change of variable k. */
static bool change(surrogate *s, size_t k)
{
    ttci_context *context = s->context;
    const candidate *from = &s->current;
    candidate *to = &s->next;
    if (from->coordinates[k] == IDLE_COORDINATE)
        return false;
    memcpy(to->point, from->point, point_bytes(s));
    to->point[k] = other_value(s, k, from->point[k]);
    if (!ttci_space_repair(context->space, from->point, to->point, context->random))
        return false;
    encode(s, to->point, to->coordinates);
    memcpy(to->distances, from->distances, ttci_gp_count(s->gp) * sizeof *to->distances);
    for (size_t j = 0; j < context->dims; j++)
        if (to->coordinates[j] != from->coordinates[j])
            ttci_gp_shift(s->gp, j, from->coordinates[j], to->coordinates[j], to->distances);
    return true;
}

/* Climbs from the current candidate, and chooses the end if it is the best so far. */
static void climb(surrogate *s)
{
    size_t first = ttci_below(s->context->random, s->movable_count);
    size_t steps = ttci_max(CLIMB_STEPS, s->movable_count);
    for (size_t step = 0; step < steps; step++)
        if (change(s, s->movable[(first + step) % s->movable_count]))
            accept_if_better(s);
    if (s->current.improvement > s->chosen.improvement)
        swap(&s->chosen, &s->current);
}

/* Starts from the record of the best value, and strikes that value out. */
static void start_from_record(surrogate *s)
{
    size_t best = 0;
    for (size_t i = 1; i < s->modelled; i++)
        if (s->values[i] > s->values[best])
            best = i;
    s->values[best] = -INFINITY;
    memcpy(s->current.point, s->records[best].point, point_bytes(s));
    place(s, &s->current);
    s->current.improvement = 0;
}

static bool start_from_samples(surrogate *s)
{
    ttci_context *context = s->context;
    s->current.improvement = 0;
    for (size_t i = 0; i < START_SAMPLES; i++) {
        ttci_space_sample(context->space, context->best, context->random, s->next.point);
        place(s, &s->next);
        accept_if_better(s);
    }
    return s->current.improvement > 0;
}

/* False if no new point was found that promises anything. */
static bool maximise_improvement(surrogate *s, int32_t *point)
{
    update_model(s);
    s->chosen.improvement = 0;
    for (size_t i = 0; i < RECORD_CLIMBS; i++) {
        start_from_record(s);
        climb(s);
    }
    if (start_from_samples(s))
        climb(s);
    memcpy(point, s->chosen.point, point_bytes(s));
    return s->chosen.improvement > 0;
}

static bool propose(void *state, ttci_trial *trial)
{
    surrogate *s = state;
    ttci_context *context = s->context;
    if (s->believed_count == MAX_BELIEVED)
        return false;
    bool modelled = s->any_finite && s->observed >= FEWEST_MODELLED &&
                    s->observed + s->believed_count >= SPREAD_SAMPLES;
    if (!modelled || !maximise_improvement(s, trial->point))
        ttci_space_sample(context->space, context->best, context->random, trial->point);
    memcpy(trial->base, context->best, point_bytes(s));
    trial->base_score = context->best_score;
    memcpy(believed_point(s, s->believed_count++), trial->point, point_bytes(s));
    s->proposals++;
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
