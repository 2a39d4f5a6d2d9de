/* Printing simulated snapshots as CSV that the other commands read. */
#ifndef TTCME_COMMAND_PRINT_SNAPSHOTS_H
#define TTCME_COMMAND_PRINT_SNAPSHOTS_H

#include "front/request.h"

/* A study with groups is printed as a long file, since their nodes may differ, and any other as a
 * wide one. */
void print_snapshots(const request *req, const ttcme_data *study);

#endif
