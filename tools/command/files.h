/* The files that flags such as --output name. */
#ifndef TTCME_COMMAND_FILES_H
#define TTCME_COMMAND_FILES_H

#include "outcome.h"

#include <stdio.h>

/* Writes a file's contents. It returns false if memory ran out, and leaves errors of the stream to
 * its caller. */
typedef bool (*file_writer)(FILE *file, const outcome *run);

/* Fails if one of them could not be written, or would overwrite another file of the run.
 * It is called before the computation, so that no work is done in vain. */
ttc_status check_destinations(const request *req);

/* Replaces the file whole, or leaves it as it was. */
ttc_status write_file(const char *path, file_writer write_contents, const outcome *run);

#endif
