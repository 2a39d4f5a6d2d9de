/* The moves that the data seem to show, from which the rates are first guessed. */
#ifndef TTMI_MOVES_H
#define TTMI_MOVES_H

#include "data/data.h"
#include "model/guess.h"

ttmi_move_counts ttmi_count_moves(const ttcme_data *data);

#endif
