/* The files that flags such as --output name. */
#ifndef TTCME_COMMAND_FILES_H
#define TTCME_COMMAND_FILES_H

#include "front/outcome.h"

/* Fails if one of them could not be written, or would overwrite another file of the run.
 * It is called before the computation, so that no work is done in vain. */
ttc_status check_destinations(const request *req);

/* Every file is tried, so that a failure to write one does not lose the others. The last failure
 * is returned, because its message is the one that ttc_last_error() holds. */
ttc_status write_files(const outcome *run);

#endif
