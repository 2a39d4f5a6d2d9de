/* The default search, which is asked for points and told their values.
 *
 * It answers the moves' proposals that cost nothing, and hands out the rest. An evaluator keeps its
 * result, cache, budget and status, but the search calls no objective and writes no journal. */
#ifndef TTCI_SEARCH_H
#define TTCI_SEARCH_H

#include "evaluation/evaluator.h"
#include "search/changes.h"
#include "search/estimates.h"
#include "search/schedule.h"

typedef struct {
    ttci_evaluator *ev;
    ttci_context context;
    ttci_schedule *schedule;
    ttci_pending pending;
    ttci_estimates estimates; /* if the objective is noisy */

    ttci_changer changer;
    ttci_change change;    /* scratch */
    int32_t *first_point;  /* [dims]: an allowed point */
    int32_t *scratch;      /* [dims] */
    size_t next_start;     /* of the user's starts */
    bool start_is_last;    /* whether the last point handed out was one of them */
    uint64_t asked;        /* the points handed out */
    uint64_t out;          /* the points handed out that have not been told */
    size_t burst;          /* the points handed out since the last tell */
    size_t longest_burst;  /* the largest that `burst` has been */
    size_t free_proposals; /* that the moves may still make before they are passed over */
    ttci_listing listing;  /* what listing the space last gave */
} ttci_search;

/* Checks the space, the starts and the known results, and takes up the latter. `left_out` is as for
 * ttci_schedule_create(). The search must be freed either way. */
ttc_status ttci_search_init(ttci_search *search, ttci_evaluator *ev, const char *left_out);
void ttci_search_free(ttci_search *search);

/* Hands out a point. False if there is none: the run has stopped, or the budget or the space has
 * none left beside those that are out. */
bool ttci_search_ask(ttci_search *search, int32_t *point);

/* Counts an evaluation of an allowed point, whether or not it was handed out. */
void ttci_search_tell(ttci_search *search, const int32_t *point, double value);

/* Counts an evaluation, but makes no use of its value. */
void ttci_search_count(ttci_search *search, double value);

/* Takes up a value that costs no budget. */
void ttci_search_add_known(ttci_search *search, const int32_t *point, double value);

/* Takes back the last point handed out, which will not be evaluated. A start is given again. */
void ttci_search_withdraw(ttci_search *search, const int32_t *point);

/* Stops the run if the space or the budget is spent, or a run with no budget has stalled. */
void ttci_search_check_end(ttci_search *search);

#endif
