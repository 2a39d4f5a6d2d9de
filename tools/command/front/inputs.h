/* Making the library's networks from LINKS arguments. */
#ifndef TTCME_COMMAND_INPUTS_H
#define TTCME_COMMAND_INPUTS_H

#include "front/request.h"

/* A LINKS argument such as "ring" or "chain:9". */
typedef struct {
    ttcme_shape shape;
    size_t nodes; /* 0 if the argument does not say */
} named_shape;

/* False if `links` names no shape, and so is the path of a file. */
bool parse_shape(const char *links, named_shape *out);

typedef enum { UNKNOWN_NETWORK_KIND, CSV_NETWORK, GRAPHML_NETWORK, DOT_NETWORK } network_kind;

/* The kind of file that --output asks for, by its extension. */
network_kind network_kind_of(const char *path);

/* Makes the network of a LINKS argument, over the nodes of `data`. */
ttc_status load_network(const char *links, const request *req, ttcme_format *format,
                        const ttcme_data *data, ttcme_network **out);

/* Passes on the notes on a network's file, for a network whose notes no result will carry. */
void pass_network_notes(const request *req, const ttcme_network *network);

#endif
