/* A sampled submatrix of an unfolding of f, and its numerical rank.
 *
 * The variables stand in an order. A row gives values to those before `row_end`, and a column to
 * those from `column_start` on. Any between the two are held at the values of a base point. An
 * entry is the score of the point that its row and its column make together.
 *
 * Rows and columns are added only while no entry is out.
 */
#ifndef TTCI_UNFOLDING_H
#define TTCI_UNFOLDING_H

#include "base/dense.h"
#include "search/move.h"

enum {
    TTCI_MAX_TESTED_RANK = 9, /* that of a train of rank 8, plus a constant */
    TTCI_MAX_COLUMNS = 17
};

/* A rank is exact, and not the effect of smoothness, if the first pivot that is dropped is this far
 * below the last that is kept. */
#define TTCI_RANK_GAP 1e-5

typedef struct {
    ttci_context *context;
    size_t length; /* the number of variables that have more than one value */
    size_t *order; /* [length] */
    size_t row_end, column_start;

    size_t rows, columns;
    int32_t *base;          /* [dims] */
    int32_t *row_points;    /* [rows][dims] */
    int32_t *column_points; /* [columns][dims] */
    double *scores;         /* [rows][TTCI_MAX_COLUMNS] */

    size_t *queue; /* places in `scores`, in the order in which they are asked for */
    size_t queued, asked, answered;
    bool failed; /* some entry has no finite score */
} ttci_unfolding;

/* What a computation says after it has read a complete sample. */
typedef enum {
    TTCI_SAMPLING, /* it has queued more entries */
    TTCI_SUCCEEDED,
    TTCI_FAILED
} ttci_step_outcome;

typedef enum {
    TTCI_RANK_FOUND,   /* the matrix is singular: the rank is one less than its size */
    TTCI_RANK_HIGH,    /* it is regular: the rank is at least its size */
    TTCI_RANK_BLURRED, /* its singular values fade with no gap, as those of a smooth function do */
} ttci_rank_verdict;

/* Takes arrays from the context's pool, and puts the variables in their given order. */
void ttci_unfolding_init(ttci_unfolding *u, ttci_context *context, size_t max_rows);

/* The number of values of the variable at a place in the order. */
size_t ttci_unfolding_size(const ttci_unfolding *u, size_t place);

/* The number of settings of the variables at places first .. end - 1, or TTCI_MAX_COLUMNS if that
 * is less. */
size_t ttci_unfolding_settings(const ttci_unfolding *u, size_t first, size_t end);

/* Starts a matrix with no rows or columns, about a new random base point. */
void ttci_unfolding_begin(ttci_unfolding *u, size_t row_end, size_t column_start);

/* Adds a copy of `point` as a row. The caller may change the copy, which is returned. */
int32_t *ttci_unfolding_add_row(ttci_unfolding *u, const int32_t *point);

/* Adds a column unlike the others: `preferred` if that is such, and otherwise a random one.
 * `preferred` may be NULL. False if there is no room, or no setting is left. */
bool ttci_unfolding_add_column(ttci_unfolding *u, const int32_t *preferred);

/* Gives the variable at a place another value in `point`, at random. */
void ttci_unfolding_change(ttci_unfolding *u, size_t place, int32_t *point);

/* False if every queued entry has been asked for. */
bool ttci_unfolding_ask(ttci_unfolding *u, ttci_trial *trial);

/* True if this score completes the sample. */
bool ttci_unfolding_tell(ttci_unfolding *u, const ttci_trial *trial, double score);

/* A copy of the entries. Its data are NULL if the pool has failed. */
ttci_matrix ttci_unfolding_matrix(const ttci_unfolding *u, ttci_pool *pool);

/* Starts a test of the rank, with two random rows and columns. Neither side may be empty. */
void ttci_rank_test_begin(ttci_unfolding *u, size_t row_end, size_t column_start);

/* Reads the complete sample of a test. */
ttci_rank_verdict ttci_rank_test_judge(ttci_unfolding *u);

/* Adds a random row and column to a regular matrix, so that a rank r is found with (r + 1)^2
 * entries. False if the rank is too high, or a side has no setting left. */
bool ttci_rank_test_grow(ttci_unfolding *u);

/* After a test has found a rank: whether the dependence involves every row and every column. If
 * not, a few of them are dependent by chance, and the unfolding's rank may well be higher. */
bool ttci_rank_test_is_general(ttci_unfolding *u);

/* After a test has found the rank r: whether a later row depends on the first r. */
bool ttci_rank_test_spans(ttci_unfolding *u, size_t row);

/* Scales each column of `a` by a power of two, to a largest modulus of about 1. */
void ttci_normalise_columns(ttci_matrix a);

#endif
