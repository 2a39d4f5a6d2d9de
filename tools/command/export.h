/* The inferred network as CSV, GraphML or DOT. */
#ifndef TTCME_COMMAND_EXPORT_H
#define TTCME_COMMAND_EXPORT_H

#include "files.h"

/* The writer for a path's extension, or NULL if the extension is unknown. */
file_writer network_writer(const char *path);

#endif
