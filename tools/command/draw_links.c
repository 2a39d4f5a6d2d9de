/* The report's figures of the network. */
#include "draw_links.h"

#include "draw_network.h"

enum { MOST_DRAWN_GROUPS = 6 };

bool draw_links(FILE *file, const outcome *run)
{
    bool drawn = true;
    for (size_t group = 0; group < ttcme_data_group_count(run->data) && group < MOST_DRAWN_GROUPS;
         group++)
        drawn &= draw_network(file, run, group);
    return drawn;
}
