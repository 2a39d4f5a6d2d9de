/* Parsing a command's flags into a request, and checking them. */
#ifndef TTCME_COMMAND_PARSE_H
#define TTCME_COMMAND_PARSE_H

#include "front/flags.h"

/* NULL if there is no command of this name. */
const command_spec *find_command(const char *name);

/* `words` are the arguments after the command's name. Like argv, they end with NULL. */
ttc_status parse_request(const command_spec *command, char **words, request *req);

#endif
