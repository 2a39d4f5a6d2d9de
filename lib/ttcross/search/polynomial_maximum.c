/* Iterated local search on a sparse polynomial: change a few interacting variables, climb, and keep
 * the outcome unless it is worse. A step costs only as much as the terms that it touches. */
#include "search/polynomial_maximum.h"

#include <string.h>

enum {
    USUAL_KICK = 6,     /* a kick changes up to this many variables, or by chance a multiple */
    CLUSTER_EDGE = 3,   /* a cluster grows from this many of its variables */
    PATIENCE = 2,       /* kicks without a gain, for each literal, before a restart */
    IDLE_RESTARTS = 30, /* restarts without a new best, before the search ends */
    STEP_WORK = 8       /* what a change of one variable costs beyond its terms */
};

/* The literals of a term that are false. If there is just one, `sum` is that literal. */
typedef struct {
    uint32_t count, sum;
} false_literals;

typedef struct {
    const ttci_polynomial *model;
    ttci_random *random;
    int32_t *point; /* [dims] */
    double value;   /* the polynomial there */
    double slack;   /* a smaller difference may be rounding */
    uint64_t work, work_limit;

    /* [literal_count]: the sum of the coefficients of the literal's terms whose other literals all
     * hold. The gain of changing a variable is the difference of two fields. */
    double *fields;
    false_literals *unmet; /* [terms] */

    uint32_t *queue; /* [dims], a ring: the variables that may be able to gain */
    bool *queued;    /* [dims] */
    size_t queue_start, queue_count;

    uint32_t *changed; /* [changed_count]: the variables changed since the last point kept */
    int32_t *kept;     /* [dims]: their values there, and -1 for the others */
    size_t changed_count;

    bool *compared; /* [dims]: scratch for cross_over() */
} walker;

static void enqueue(walker *w, uint32_t variable)
{
    if (w->queued[variable])
        return;
    size_t place = w->queue_start + w->queue_count++;
    w->queue[place < w->model->dims ? place : place - w->model->dims] = variable;
    w->queued[variable] = true;
}

static uint32_t dequeue(walker *w)
{
    uint32_t variable = w->queue[w->queue_start++];
    if (w->queue_start == w->model->dims)
        w->queue_start = 0;
    w->queue_count--;
    w->queued[variable] = false;
    return variable;
}

static void add_to_field(walker *w, uint32_t literal, double amount)
{
    w->fields[literal] += amount;
    enqueue(w, w->model->variable[literal]);
}

/* Updates the fields of other variables, for a literal that becomes true or false. */
static void switch_literal(walker *w, uint32_t literal, bool on)
{
    const ttci_term_list *list = &w->model->lists[literal];
    w->work += list->count;
    for (size_t i = 0; i < list->count; i++) {
        false_literals *unmet = &w->unmet[list->terms[i]];
        false_literals others = *unmet;
        if (on) {
            others = (false_literals){unmet->count - 1, unmet->sum - literal};
            *unmet = others;
        } else {
            *unmet = (false_literals){others.count + 1, others.sum + literal};
        }
        if (others.count > 1)
            continue;
        const ttci_polynomial_term *term = &w->model->terms[list->terms[i]];
        double amount = on ? term->coefficient : -term->coefficient;
        if (others.count == 1) {
            add_to_field(w, others.sum, amount);
            continue;
        }
        for (size_t j = 0; j < term->monomial.order; j++)
            if (term->monomial.literals[j] != literal)
                add_to_field(w, term->monomial.literals[j], amount);
    }
}

static void assign(walker *w, uint32_t variable, int32_t value)
{
    if (w->kept[variable] < 0) {
        w->kept[variable] = w->point[variable];
        w->changed[w->changed_count++] = variable;
    }
    if (value == w->point[variable])
        return;
    uint32_t from = ttci_literal(w->model, variable, w->point[variable]);
    uint32_t to = ttci_literal(w->model, variable, value);
    w->value += w->fields[to] - w->fields[from];
    w->point[variable] = value;
    w->work += STEP_WORK;
    switch_literal(w, from, false);
    switch_literal(w, to, true);
}

static void keep(walker *w)
{
    while (w->changed_count)
        w->kept[w->changed[--w->changed_count]] = -1;
}

/* Goes back to the last point kept, whose value was `before`, if this one is worse. */
static void keep_unless_worse(walker *w, double before)
{
    if (w->value < before - w->slack) {
        for (size_t i = 0; i < w->changed_count; i++)
            assign(w, w->changed[i], w->kept[w->changed[i]]);
        while (w->queue_count)
            dequeue(w);
        w->value = before;
    }
    keep(w);
}

static void climb(walker *w)
{
    while (w->queue_count && w->work < w->work_limit) {
        uint32_t variable = dequeue(w);
        const double *fields = w->fields + w->model->first[variable];
        int32_t best = w->point[variable];
        for (int32_t value = 0; value < w->model->sizes[variable]; value++)
            if (fields[value] > fields[best] + w->slack)
                best = value;
        w->work += (uint64_t)w->model->sizes[variable];
        if (best != w->point[variable])
            assign(w, variable, best);
    }
}

/* A random term of a random value of the variable, or NULL if that value is in none. */
static const ttci_monomial *draw_term(walker *w, uint32_t variable)
{
    size_t number = ttci_below(w->random, ttci_alternative_count(w->model, variable));
    const ttci_term_list *list = &w->model->lists[ttci_alternative(w->model, variable, number)];
    if (list->count == 0)
        return NULL;
    return &w->model->terms[list->terms[ttci_below(w->random, list->count)]].monomial;
}

static void change_at_random(walker *w, uint32_t variable)
{
    int32_t value = (int32_t)ttci_below(w->random, ttci_alternative_count(w->model, variable));
    assign(w, variable, value + (value >= w->point[variable]));
}

/* Changes every variable of a cluster that grows from a term along other terms. */
static void change_cluster(walker *w, const ttci_monomial *seed)
{
    size_t size = 1 + ttci_below(w->random, USUAL_KICK);
    while (size < w->model->dims && ttci_below(w->random, 4) == 0)
        size *= 2;
    const ttci_monomial *term = seed;
    for (size_t tries = 0; tries < 8 * size && w->changed_count < size; tries++) {
        if (tries > 0) {
            /* The newest variables are the likeliest to have neighbours outside the cluster. */
            size_t age = ttci_below(w->random, ttci_min(w->changed_count, CLUSTER_EDGE));
            term = draw_term(w, w->changed[w->changed_count - 1 - age]);
        }
        w->work += STEP_WORK;
        if (!term)
            continue;
        uint32_t variable = w->model->variable[term->literals[ttci_below(w->random, term->order)]];
        if (w->kept[variable] < 0)
            change_at_random(w, variable);
    }
}

/* Makes a whole term true, which no climb would do for a term of high order, or changes a cluster.
 */
static void kick(walker *w)
{
    const ttci_polynomial *model = w->model;
    const ttci_monomial *term = &model->terms[ttci_below(w->random, model->count)].monomial;
    w->work += STEP_WORK;
    if (ttci_below(w->random, 3) == 0) {
        for (size_t i = 0; i < term->order; i++)
            assign(w, model->variable[term->literals[i]],
                   ttci_literal_value(model, term->literals[i]));
    } else {
        change_cluster(w, term);
    }
    /* The neighbours adapt first, or the climb would often just take the kick back. */
    for (size_t i = w->queue_count; i > 0; i--) {
        uint32_t variable = dequeue(w);
        if (w->kept[variable] < 0)
            enqueue(w, variable);
    }
    for (size_t i = 0; i < w->changed_count; i++)
        enqueue(w, w->changed[i]);
}

/* Climbs from the current point, then kicks until that has long brought no gain. */
static void iterate(walker *w)
{
    for (uint32_t variable = 0; variable < w->model->dims; variable++)
        enqueue(w, variable);
    climb(w);
    keep(w);
    size_t patience = PATIENCE * ttci_min(w->model->literal_count, 4 * w->model->count);
    for (size_t idle = 0; idle < patience && w->work < w->work_limit; idle++) {
        double before = w->value;
        kick(w);
        climb(w);
        if (w->value > before + w->slack)
            idle = 0;
        keep_unless_worse(w, before);
    }
}

/* Gives the other point's values to the variables that share a term with this literal. */
static void copy_neighbours(walker *w, uint32_t literal, const int32_t *other)
{
    const ttci_term_list *list = &w->model->lists[literal];
    w->work += list->count;
    for (size_t i = 0; i < list->count; i++) {
        const ttci_monomial *term = &w->model->terms[list->terms[i]].monomial;
        for (size_t j = 0; j < term->order; j++) {
            uint32_t variable = w->model->variable[term->literals[j]];
            if (w->point[variable] != other[variable])
                assign(w, variable, other[variable]);
        }
    }
}

/* Partition crossover. The variables in which two points differ fall into groups that share no
 * term, so each group can come from the point in which it does better. */
static void cross_over(walker *w, const int32_t *other)
{
    for (uint32_t seed = 0; seed < w->model->dims; seed++) {
        if (w->point[seed] == other[seed] || w->compared[seed])
            continue;
        double before = w->value;
        assign(w, seed, other[seed]);
        for (size_t i = 0; i < w->changed_count; i++) {
            uint32_t variable = w->changed[i];
            w->compared[variable] = true;
            copy_neighbours(w, ttci_literal(w->model, variable, w->kept[variable]), other);
            copy_neighbours(w, ttci_literal(w->model, variable, other[variable]), other);
        }
        keep_unless_worse(w, before);
    }
    memset(w->compared, 0, w->model->dims * sizeof *w->compared);
}

/* Sets up the fields at the anchor, and walks from there to the start. */
static void begin(walker *w, const int32_t *start)
{
    const ttci_polynomial *model = w->model;
    for (size_t t = 0; t < model->count; t++) {
        const ttci_monomial *monomial = &model->terms[t].monomial;
        w->unmet[t].count = monomial->order;
        for (size_t i = 0; i < monomial->order; i++)
            w->unmet[t].sum += monomial->literals[i];
    }
    for (uint32_t variable = 0; variable < model->dims; variable++) {
        w->kept[variable] = -1;
        assign(w, variable, start[variable]);
    }
}

bool ttci_polynomial_maximize(const ttci_polynomial *model, ttci_random *random, uint64_t *work,
                              int32_t *point)
{
    ttci_pool pool = {0};
    size_t dims = model->dims;
    walker w = {.model = model, .random = random, .slack = 8 * model->rounding};
    w.work_limit = *work;
    w.point = ttci_take_copy(&pool, model->anchor, dims, sizeof *w.point);
    w.fields = ttci_take_copy(&pool, model->linear, model->literal_count, sizeof *w.fields);
    w.unmet = ttci_take(&pool, model->count, sizeof *w.unmet);
    w.queue = ttci_take(&pool, dims, sizeof *w.queue);
    w.queued = ttci_take(&pool, dims, sizeof *w.queued);
    w.changed = ttci_take(&pool, dims, sizeof *w.changed);
    w.kept = ttci_take(&pool, dims, sizeof *w.kept);
    w.compared = ttci_take(&pool, dims, sizeof *w.compared);
    if (pool.failed) {
        ttci_pool_free(&pool);
        return false;
    }
    begin(&w, point);
    double best = w.value;
    for (int idle = 0; idle < IDLE_RESTARTS && w.work < w.work_limit; idle++) {
        iterate(&w);
        cross_over(&w, point);
        if (w.value > best + (double)dims * w.slack) {
            best = w.value;
            memcpy(point, w.point, dims * sizeof *point);
            idle = 0;
        }
        for (uint32_t variable = 0; variable < dims; variable++)
            assign(&w, variable, (int32_t)ttci_below(random, (size_t)model->sizes[variable]));
    }
    *work = w.work;
    ttci_pool_free(&pool);
    return true;
}
