/* The result, as one JSON object. Its keys are part of the stable interface. */
#ifndef TTCME_COMMAND_PRINT_JSON_H
#define TTCME_COMMAND_PRINT_JSON_H

#include "front/outcome.h"

/* Prints on standard output. If memory runs out while the object is built, it prints nothing. */
ttc_status print_json(const outcome *run);

#endif
