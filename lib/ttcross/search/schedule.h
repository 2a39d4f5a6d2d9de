/* The schedule, which shares the evaluations among the moves by how well each pays. */
#ifndef TTCI_SCHEDULE_H
#define TTCI_SCHEDULE_H

#include "search/move.h"

typedef struct ttci_schedule ttci_schedule;

/* The name of the i-th move, or NULL past the last. */
const char *ttci_move_name(size_t i);

/* Creates the moves that suit the problem, but not those named in `left_out`, a list with commas or
 * NULL. If memory runs out, the context's pool fails. */
ttci_schedule *ttci_schedule_create(ttci_context *context, const char *left_out);

/* Accepts NULL. */
void ttci_schedule_release(ttci_schedule *schedule);

/* Has the move whose turn it is fill in the trial, and returns it; or TTCI_NO_MOVE if all wait. */
size_t ttci_schedule_propose(ttci_schedule *schedule, ttci_trial *trial);

/* Accounts for a proposal, once it is known whether it costs an evaluation. */
void ttci_schedule_charge(ttci_schedule *schedule, size_t move, bool evaluated);

/* Shows a new score to every move. */
void ttci_schedule_observe(ttci_schedule *schedule, const int32_t *point, double score);

/* Answers a proposal. `gained` says that its point has become the best. */
void ttci_schedule_answer(ttci_schedule *schedule, size_t move, const ttci_trial *trial,
                          double score, bool gained);

#endif
