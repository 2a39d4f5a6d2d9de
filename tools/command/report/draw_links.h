/* The report's figures of the network. */
#ifndef TTCME_COMMAND_DRAW_LINKS_H
#define TTCME_COMMAND_DRAW_LINKS_H

#include "front/outcome.h"

#include <stdio.h>

/* Writes whole figures with their captions: the network, or a summary of many groups. A given
 * network that is complete or empty gets a sentence. It returns false if memory ran out. */
bool draw_links(FILE *file, const outcome *run);

#endif
