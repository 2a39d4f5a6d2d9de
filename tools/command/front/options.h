/* Passing the request's settings and priors on to the library's options. */
#ifndef TTCME_COMMAND_OPTIONS_H
#define TTCME_COMMAND_OPTIONS_H

#include "front/request.h"

/* False if --start is given as LINKS, and not as one of its words. */
bool parse_start(const char *start, ttcme_start *out);

/* Checks the form of each --parameter-prior. The library checks the names and the ranges. */
ttc_status check_parameter_priors(const request *req);

/* The arguments that name links are read with `format`, over the nodes of `data`. */
ttc_status set_options(ttcme_options *options, const request *req, ttcme_format *format,
                       const ttcme_data *data);

#endif
