/* Iterated local search on a sparse polynomial: change a few interacting variables, climb, and keep
 * the outcome unless it is worse. A step costs only as much as the terms that it touches. */
#include "search/polynomial_maximum.h"

#include <string.h>

enum {
    USUAL_KICK = 6,        /* a kick changes up to this many variables, unless its size doubles */
    DOUBLE_EVERY = 4,      /* the size doubles with a chance of one in so many, again and again */
    TRIES_PER_CHANGE = 8,  /* at finding each variable of a cluster */
    CLUSTER_EDGE = 3,      /* a cluster grows from this many of its variables */
    WHOLE_TERM_EVERY = 3,  /* one kick in so many makes a whole term true */
    PATIENCE = 2,          /* kicks without a gain, for each literal, before a restart */
    LITERALS_PER_TERM = 4, /* no more literals than so many for each term count towards that */
    IDLE_RESTARTS = 30,    /* restarts without a new best, before the search ends */
    STEP_WORK = 8,         /* what a change of one variable costs beyond its terms */
    SLACK_ROUNDINGS = 8    /* a difference of so many times the model's rounding is no gain */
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
} local_search;

static void enqueue(local_search *search, uint32_t variable)
{
    if (search->queued[variable])
        return;
    size_t place = search->queue_start + search->queue_count++;
    search->queue[place < search->model->dims ? place : place - search->model->dims] = variable;
    search->queued[variable] = true;
}

static uint32_t dequeue(local_search *search)
{
    uint32_t variable = search->queue[search->queue_start++];
    if (search->queue_start == search->model->dims)
        search->queue_start = 0;
    search->queue_count--;
    search->queued[variable] = false;
    return variable;
}

static void add_to_field(local_search *search, uint32_t literal, double amount)
{
    search->fields[literal] += amount;
    enqueue(search, search->model->variable[literal]);
}

/* Updates the fields of other variables, for a literal that becomes true or false. */
static void switch_literal(local_search *search, uint32_t literal, bool on)
{
    const ttci_term_list *list = &search->model->lists[literal];
    search->work += list->count;
    for (size_t i = 0; i < list->count; i++) {
        false_literals *unmet = &search->unmet[list->terms[i]];
        false_literals others = *unmet;
        if (on) {
            others = (false_literals){unmet->count - 1, unmet->sum - literal};
            *unmet = others;
        } else {
            *unmet = (false_literals){others.count + 1, others.sum + literal};
        }
        if (others.count > 1)
            continue;
        const ttci_polynomial_term *term = &search->model->terms[list->terms[i]];
        double amount = on ? term->coefficient : -term->coefficient;
        if (others.count == 1) {
            add_to_field(search, others.sum, amount);
            continue;
        }
        for (size_t j = 0; j < term->monomial.order; j++)
            if (term->monomial.literals[j] != literal)
                add_to_field(search, term->monomial.literals[j], amount);
    }
}

static void assign(local_search *search, uint32_t variable, int32_t value)
{
    if (search->kept[variable] < 0) {
        search->kept[variable] = search->point[variable];
        search->changed[search->changed_count++] = variable;
    }
    if (value == search->point[variable])
        return;
    uint32_t from = ttci_literal(search->model, variable, search->point[variable]);
    uint32_t to = ttci_literal(search->model, variable, value);
    search->value += search->fields[to] - search->fields[from];
    search->point[variable] = value;
    search->work += STEP_WORK;
    switch_literal(search, from, false);
    switch_literal(search, to, true);
}

static void keep(local_search *search)
{
    while (search->changed_count)
        search->kept[search->changed[--search->changed_count]] = -1;
}

/* Goes back to the last point kept, whose value was `before`, if this one is worse. */
static void keep_unless_worse(local_search *search, double before)
{
    if (search->value < before - search->slack) {
        for (size_t i = 0; i < search->changed_count; i++)
            assign(search, search->changed[i], search->kept[search->changed[i]]);
        while (search->queue_count)
            dequeue(search);
        search->value = before;
    }
    keep(search);
}

static void climb(local_search *search)
{
    while (search->queue_count && search->work < search->work_limit) {
        uint32_t variable = dequeue(search);
        const double *fields = search->fields + search->model->first[variable];
        int32_t best = search->point[variable];
        for (int32_t value = 0; value < search->model->sizes[variable]; value++)
            if (fields[value] > fields[best] + search->slack)
                best = value;
        search->work += (uint64_t)search->model->sizes[variable];
        if (best != search->point[variable])
            assign(search, variable, best);
    }
}

/* A random term of a random value of the variable, or NULL if that value is in none. */
static const ttci_monomial *draw_term(local_search *search, uint32_t variable)
{
    size_t number = ttci_below(search->random, ttci_alternative_count(search->model, variable));
    const ttci_term_list *list =
        &search->model->lists[ttci_alternative(search->model, variable, number)];
    if (list->count == 0)
        return NULL;
    return &search->model->terms[list->terms[ttci_below(search->random, list->count)]].monomial;
}

static void change_at_random(local_search *search, uint32_t variable)
{
    int32_t value =
        (int32_t)ttci_below(search->random, ttci_alternative_count(search->model, variable));
    assign(search, variable, value + (value >= search->point[variable]));
}

/* Changes every variable of a cluster that grows from a term along other terms. */
static void change_cluster(local_search *search, const ttci_monomial *seed)
{
    size_t size = 1 + ttci_below(search->random, USUAL_KICK);
    while (size < search->model->dims && ttci_below(search->random, DOUBLE_EVERY) == 0)
        size *= 2;
    const ttci_monomial *term = seed;
    for (size_t tries = 0; tries < TRIES_PER_CHANGE * size && search->changed_count < size;
         tries++) {
        if (tries > 0) {
            /* The newest variables are the likeliest to have neighbours outside the cluster. */
            size_t age = ttci_below(search->random, ttci_min(search->changed_count, CLUSTER_EDGE));
            term = draw_term(search, search->changed[search->changed_count - 1 - age]);
        }
        search->work += STEP_WORK;
        if (!term)
            continue;
        uint32_t variable =
            search->model->variable[term->literals[ttci_below(search->random, term->order)]];
        if (search->kept[variable] < 0)
            change_at_random(search, variable);
    }
}

/* Makes a whole term true, which no climb would do for a term of high order, or changes a cluster.
 */
static void kick(local_search *search)
{
    const ttci_polynomial *model = search->model;
    const ttci_monomial *term = &model->terms[ttci_below(search->random, model->count)].monomial;
    search->work += STEP_WORK;
    if (ttci_below(search->random, WHOLE_TERM_EVERY) == 0) {
        for (size_t i = 0; i < term->order; i++)
            assign(search, model->variable[term->literals[i]],
                   ttci_literal_value(model, term->literals[i]));
    } else {
        change_cluster(search, term);
    }
    /* The neighbours adapt first, or the climb would often just take the kick back. */
    for (size_t i = search->queue_count; i > 0; i--) {
        uint32_t variable = dequeue(search);
        if (search->kept[variable] < 0)
            enqueue(search, variable);
    }
    for (size_t i = 0; i < search->changed_count; i++)
        enqueue(search, search->changed[i]);
}

/* Climbs from the current point, then kicks until that has long brought no gain. */
static void iterate(local_search *search)
{
    for (uint32_t variable = 0; variable < search->model->dims; variable++)
        enqueue(search, variable);
    climb(search);
    keep(search);
    size_t patience =
        PATIENCE * ttci_min(search->model->literal_count, LITERALS_PER_TERM * search->model->count);
    for (size_t idle = 0; idle < patience && search->work < search->work_limit; idle++) {
        double before = search->value;
        kick(search);
        climb(search);
        if (search->value > before + search->slack)
            idle = 0;
        keep_unless_worse(search, before);
    }
}

/* Gives the other point's values to the variables that share a term with this literal. */
static void copy_neighbours(local_search *search, uint32_t literal, const int32_t *other)
{
    const ttci_term_list *list = &search->model->lists[literal];
    search->work += list->count;
    for (size_t i = 0; i < list->count; i++) {
        const ttci_monomial *term = &search->model->terms[list->terms[i]].monomial;
        for (size_t j = 0; j < term->order; j++) {
            uint32_t variable = search->model->variable[term->literals[j]];
            if (search->point[variable] != other[variable])
                assign(search, variable, other[variable]);
        }
    }
}

/* Partition crossover. The variables in which two points differ fall into groups that share no
 * term, so each group can come from the point in which it does better. */
static void cross_over(local_search *search, const int32_t *other)
{
    for (uint32_t seed = 0; seed < search->model->dims; seed++) {
        if (search->point[seed] == other[seed] || search->compared[seed])
            continue;
        double before = search->value;
        assign(search, seed, other[seed]);
        for (size_t i = 0; i < search->changed_count; i++) {
            uint32_t variable = search->changed[i];
            search->compared[variable] = true;
            copy_neighbours(search, ttci_literal(search->model, variable, search->kept[variable]),
                            other);
            copy_neighbours(search, ttci_literal(search->model, variable, other[variable]), other);
        }
        keep_unless_worse(search, before);
    }
    memset(search->compared, 0, search->model->dims * sizeof *search->compared);
}

/* Sets up the fields at the anchor, and walks from there to the start. */
static void begin(local_search *search, const int32_t *start)
{
    const ttci_polynomial *model = search->model;
    for (size_t t = 0; t < model->count; t++) {
        const ttci_monomial *monomial = &model->terms[t].monomial;
        search->unmet[t].count = monomial->order;
        for (size_t i = 0; i < monomial->order; i++)
            search->unmet[t].sum += monomial->literals[i];
    }
    for (uint32_t variable = 0; variable < model->dims; variable++) {
        search->kept[variable] = -1;
        assign(search, variable, start[variable]);
    }
}

bool ttci_polynomial_maximize(const ttci_polynomial *model, ttci_random *random, uint64_t *work,
                              int32_t *point)
{
    ttci_pool pool = {0};
    size_t dims = model->dims;
    local_search search = {
        .model = model, .random = random, .slack = SLACK_ROUNDINGS * model->rounding};
    search.work_limit = *work;
    search.point = ttci_take_copy(&pool, model->anchor, dims, sizeof *search.point);
    search.fields =
        ttci_take_copy(&pool, model->linear, model->literal_count, sizeof *search.fields);
    search.unmet = ttci_take(&pool, model->count, sizeof *search.unmet);
    search.queue = ttci_take(&pool, dims, sizeof *search.queue);
    search.queued = ttci_take(&pool, dims, sizeof *search.queued);
    search.changed = ttci_take(&pool, dims, sizeof *search.changed);
    search.kept = ttci_take(&pool, dims, sizeof *search.kept);
    search.compared = ttci_take(&pool, dims, sizeof *search.compared);
    if (pool.failed) {
        ttci_pool_free(&pool);
        return false;
    }
    begin(&search, point);
    double best = search.value;
    for (int idle = 0; idle < IDLE_RESTARTS && search.work < search.work_limit; idle++) {
        iterate(&search);
        cross_over(&search, point);
        if (search.value > best + (double)dims * search.slack) {
            best = search.value;
            memcpy(point, search.point, dims * sizeof *point);
            idle = 0;
        }
        for (uint32_t variable = 0; variable < dims; variable++)
            assign(&search, variable, (int32_t)ttci_below(random, (size_t)model->sizes[variable]));
    }
    *work = search.work;
    ttci_pool_free(&pool);
    return true;
}
