/* Runs a scenario again and again, with another allocation or thread failing each time. */
#ifndef TESTS_FAULTS_HARNESS_H
#define TESTS_FAULTS_HARNESS_H

#include "scratch.h"

/* Makes the call unless an earlier one has failed. It needs a variable `status`. */
#define TRY(call) (status = status ? status : (call))

/* The scenario must free all that it allocated. It must return TTC_ERROR_MEMORY or TTC_ERROR_SYSTEM
 * if it met a fault, and TTC_OK if it did not. */
void fail_in_turn(ttc_status (*scenario)(int variant), int variant);

#endif
