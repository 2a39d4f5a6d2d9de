/* A file of links in any format. It is loaded once, since it may be a pipe, and what is not GraphML
 * goes to the library as it is. */
#ifndef TTCME_COMMAND_LINK_FILE_H
#define TTCME_COMMAND_LINK_FILE_H

#include "front/request.h"
#include "graphml/graphml.h"

typedef struct {
    const char *path;
    ttcme_format *format; /* It holds the file's text. */
    graphml graph;
} link_file;

/* The file must be closed even after an error. */
ttc_status open_link_file(const char *path, const request *req, ttcme_format *format,
                          link_file *file);

/* Makes data that have the file's nodes, and no series. */
ttc_status read_file_nodes(const link_file *file, ttcme_data **out);

ttc_status read_file_network(const link_file *file, const ttcme_data *data, ttcme_network **out);

ttc_status read_file_priors(const link_file *file, const ttcme_data *data, ttcme_options *options);

void close_link_file(link_file *file);

#endif
