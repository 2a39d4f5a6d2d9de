/* A sampled submatrix of an unfolding of f, and its numerical rank. */
#include "search/unfolding.h"

#include <math.h>
#include <string.h>

/* A matrix is singular if the last pivot of its QR factorisation is this far below the first. */
#define SINGULAR 1e-13

/* A row or column takes part in a dependence if its entry in the unit null vector is above this. */
#define LEAST_WEIGHT 1e-9

void ttci_unfolding_init(ttci_unfolding *u, ttci_context *context, size_t max_rows)
{
    ttci_pool *pool = &context->pool;
    size_t dims = context->dims;
    *u = (ttci_unfolding){.context = context};
    u->order = ttci_take(pool, dims, sizeof *u->order);
    u->base = ttci_take(pool, dims, sizeof *u->base);
    u->row_points = ttci_take(pool, max_rows * dims, sizeof *u->row_points);
    u->column_points = ttci_take(pool, TTCI_MAX_COLUMNS * dims, sizeof *u->column_points);
    u->scores = ttci_take(pool, max_rows * TTCI_MAX_COLUMNS, sizeof *u->scores);
    u->queue = ttci_take(pool, max_rows * TTCI_MAX_COLUMNS, sizeof *u->queue);
    if (pool->failed)
        return;
    for (size_t k = 0; k < dims; k++)
        if (context->sizes[k] > 1)
            u->order[u->length++] = k;
}

size_t ttci_unfolding_size(const ttci_unfolding *u, size_t place)
{
    return (size_t)u->context->sizes[u->order[place]];
}

size_t ttci_unfolding_settings(const ttci_unfolding *u, size_t first, size_t end)
{
    size_t settings = 1;
    for (size_t place = first; place < end && settings < TTCI_MAX_COLUMNS; place++)
        settings *= ttci_unfolding_size(u, place);
    return ttci_min(settings, TTCI_MAX_COLUMNS);
}

void ttci_unfolding_begin(ttci_unfolding *u, size_t row_end, size_t column_start)
{
    u->row_end = row_end;
    u->column_start = column_start;
    u->rows = u->columns = 0;
    u->queued = u->asked = u->answered = 0;
    u->failed = false;
    ttci_random_index(u->context->random, u->context->dims, u->context->sizes, u->base);
}

/* Whether `point` agrees with one of `count` others at the places first .. end - 1. */
static bool is_repeat(const ttci_unfolding *u, const int32_t *point, const int32_t *others,
                      size_t count, size_t first, size_t end)
{
    for (size_t i = 0; i < count; i++) {
        const int32_t *other = others + i * u->context->dims;
        size_t place = first;
        while (place < end && point[u->order[place]] == other[u->order[place]])
            place++;
        if (place == end)
            return true;
    }
    return false;
}

static void draw_values(ttci_unfolding *u, size_t first, size_t end, int32_t *point)
{
    for (size_t place = first; place < end; place++)
        point[u->order[place]] =
            (int32_t)ttci_below(u->context->random, ttci_unfolding_size(u, place));
}

int32_t *ttci_unfolding_add_row(ttci_unfolding *u, const int32_t *point)
{
    int32_t *row = u->row_points + u->rows * u->context->dims;
    memcpy(row, point, u->context->dims * sizeof *row);
    for (size_t j = 0; j < u->columns; j++)
        u->queue[u->queued++] = u->rows * TTCI_MAX_COLUMNS + j;
    u->rows++;
    return row;
}

/* Some setting of the rows' variables must be left. */
static void add_random_row(ttci_unfolding *u)
{
    int32_t *row = ttci_unfolding_add_row(u, u->base);
    while (is_repeat(u, row, u->row_points, u->rows - 1, 0, u->row_end))
        draw_values(u, 0, u->row_end, row);
}

bool ttci_unfolding_add_column(ttci_unfolding *u, const int32_t *preferred)
{
    if (u->columns == ttci_unfolding_settings(u, u->column_start, u->length))
        return false;
    int32_t *column = u->column_points + u->columns * u->context->dims;
    memmove(column, preferred ? preferred : u->base, u->context->dims * sizeof *column);
    while (is_repeat(u, column, u->column_points, u->columns, u->column_start, u->length))
        draw_values(u, u->column_start, u->length, column);
    for (size_t i = 0; i < u->rows; i++)
        u->queue[u->queued++] = i * TTCI_MAX_COLUMNS + u->columns;
    u->columns++;
    return true;
}

void ttci_unfolding_change(ttci_unfolding *u, size_t place, int32_t *point)
{
    size_t k = u->order[place];
    point[k] = ttci_any_other_value(u->context->random, u->context->sizes[k], point[k]);
}

bool ttci_unfolding_ask(ttci_unfolding *u, ttci_trial *trial)
{
    if (u->asked == u->queued)
        return false;
    size_t dims = u->context->dims, entry = u->queue[u->asked++];
    const int32_t *column = u->column_points + entry % TTCI_MAX_COLUMNS * dims;
    memcpy(trial->point, u->row_points + entry / TTCI_MAX_COLUMNS * dims, dims * sizeof *column);
    for (size_t place = u->column_start; place < u->length; place++)
        trial->point[u->order[place]] = column[u->order[place]];
    trial->tag = entry;
    return true;
}

bool ttci_unfolding_tell(ttci_unfolding *u, const ttci_trial *trial, double score)
{
    u->scores[trial->tag] = score;
    if (!isfinite(score)) { /* the rest of the sample would be of no use */
        u->failed = true;
        u->queued = u->asked;
    }
    return ++u->answered == u->queued;
}

ttci_matrix ttci_unfolding_matrix(const ttci_unfolding *u, ttci_pool *pool)
{
    ttci_matrix a = ttci_zeros(pool, u->rows, u->columns);
    for (size_t i = 0; a.data && i < a.rows; i++)
        memcpy(ttci_entry(a, i, 0), u->scores + i * TTCI_MAX_COLUMNS, a.columns * sizeof *a.data);
    return a;
}

void ttci_normalise_columns(ttci_matrix a)
{
    for (size_t j = 0; j < a.columns; j++) {
        double largest = 0;
        for (size_t i = 0; i < a.rows; i++)
            largest = fmax(largest, fabs(*ttci_entry(a, i, j)));
        int exponent;
        frexp(largest, &exponent);
        for (size_t i = 0; i < a.rows; i++)
            *ttci_entry(a, i, j) = ldexp(*ttci_entry(a, i, j), -exponent);
    }
}

/* Writes to `entries` the square matrix whose last row is `last_row`, and whose others are the
 * first rows. Its rows and columns are scaled alike, so that none is lost in rounding. */
static ttci_matrix scaled_square(const ttci_unfolding *u, size_t last_row, double *entries)
{
    size_t size = u->columns;
    for (size_t i = 0; i < size; i++) {
        size_t row = i + 1 < size ? i : last_row;
        memcpy(entries + i * size, u->scores + row * TTCI_MAX_COLUMNS, size * sizeof *entries);
        ttci_normalise(entries + i * size, size);
    }
    ttci_matrix square = ttci_view(entries, size, size);
    ttci_normalise_columns(square);
    return square;
}

static ttci_rank_verdict judge_square(ttci_unfolding *u, size_t last_row)
{
    size_t size = u->columns;
    double entries[TTCI_MAX_COLUMNS * TTCI_MAX_COLUMNS];
    ttci_matrix square = scaled_square(u, last_row, entries), basis;
    ttci_pool pool = {0};
    double *pivots;
    ttci_rank_verdict verdict = TTCI_RANK_BLURRED;
    if (ttci_basis(&pool, square, &basis, &pivots))
        u->context->pool.failed = true; /* nothing else fails on a small finite matrix */
    else if (pivots[size - 1] > SINGULAR * pivots[0])
        verdict = TTCI_RANK_HIGH;
    else if (pivots[size - 1] < TTCI_RANK_GAP * pivots[size - 2])
        verdict = TTCI_RANK_FOUND;
    ttci_pool_free(&pool);
    return verdict;
}

void ttci_rank_test_begin(ttci_unfolding *u, size_t row_end, size_t column_start)
{
    ttci_unfolding_begin(u, row_end, column_start);
    ttci_unfolding_add_row(u, u->base);
    ttci_unfolding_add_column(u, u->base);
    /* The second row and column differ from the first throughout. By chance a variable could
     * otherwise be the same in all of them, and so take no part in the test. */
    int32_t *second = ttci_unfolding_add_row(u, u->base);
    for (size_t place = 0; place < u->length; place++)
        if (place < row_end || place >= column_start)
            ttci_unfolding_change(u, place, second);
    ttci_unfolding_add_column(u, second);
}

ttci_rank_verdict ttci_rank_test_judge(ttci_unfolding *u) { return judge_square(u, u->rows - 1); }

bool ttci_rank_test_grow(ttci_unfolding *u)
{
    if (u->rows > TTCI_MAX_TESTED_RANK || u->rows == ttci_unfolding_settings(u, 0, u->row_end) ||
        !ttci_unfolding_add_column(u, NULL))
        return false;
    add_random_row(u);
    return true;
}

bool ttci_rank_test_is_general(ttci_unfolding *u)
{
    size_t last = u->columns - 1;
    double entries[TTCI_MAX_COLUMNS * TTCI_MAX_COLUMNS], *values;
    ttci_matrix left, right;
    ttci_pool pool = {0};
    ttc_status status = ttci_svd(&pool, scaled_square(u, last, entries), &left, &values, &right);
    if (status == TTC_ERROR_MEMORY)
        u->context->pool.failed = true;
    bool general = status == TTC_OK;
    for (size_t i = 0; general && i <= last; i++)
        general = fabs(*ttci_entry(left, i, last)) > LEAST_WEIGHT &&
                  fabs(*ttci_entry(right, last, i)) > LEAST_WEIGHT;
    ttci_pool_free(&pool);
    return general;
}

bool ttci_rank_test_spans(ttci_unfolding *u, size_t row)
{
    return judge_square(u, row) == TTCI_RANK_FOUND;
}
