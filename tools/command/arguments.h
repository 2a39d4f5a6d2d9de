/* Parsing the command line into a request. */
#ifndef TTCME_COMMAND_ARGUMENTS_H
#define TTCME_COMMAND_ARGUMENTS_H

#include "front/request.h"

typedef enum {
    PARSED_REQUEST,    /* The request is filled in, and there is work to do. */
    PARSED_HELP,       /* Help or the version was asked for, and has been printed. */
    PARSED_USAGE_ERROR /* The command line is wrong, and a message has been printed. */
} parse_result;

parse_result parse_arguments(int argc, char **argv, request *req);

#endif
