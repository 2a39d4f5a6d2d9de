/* Matching the kinds of cell that data have with the states of a model. */
#ifndef TTMI_CELL_KINDS_H
#define TTMI_CELL_KINDS_H

#include "data/data.h"

/* An error if the data were read from a file in a way that loses what this model needs. */
ttc_status ttmi_check_read_for(const ttcme_data *data, const ttmi_model *model);

/* That, or an error that names the first cell in a state that the model lacks. */
ttc_status ttmi_check_cell_kinds(const ttcme_data *data, const ttmi_model *model);

/* Whether the data have tests that mean the same as the states S and I. */
bool ttmi_has_tests_like_states(const ttcme_data *data, const ttmi_model *model);

/* A copy of the cells from the pool, with S and I in place of tests; NULL if memory runs out. */
const int8_t *ttmi_tests_as_states(const int8_t *cells, size_t count, ttci_pool *pool);

#endif
