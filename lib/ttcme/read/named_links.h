/* What a network file says, before its names are looked up. */
#ifndef TTMI_NAMED_LINKS_H
#define TTMI_NAMED_LINKS_H

#include "base/memory.h"
#include "read/format.h"
#include "read/table.h"

/* A node of a matrix is listed as a link whose second end is NULL. */
typedef struct {
    const char *ends[2];
    const char *group; /* NULL for every group */
    size_t row;
    double probability; /* NaN unless the file is read for priors */
} ttmi_named_link;

typedef struct {
    ttmi_table table;
    ttci_pool pool;
    ttmi_named_link *links;
    size_t count, capacity;
    bool priors;
    size_t unnamed; /* the order of a matrix without names, whose nodes are then "1", "2", ... */
} ttmi_named_links;

/* They must be freed either way. */
ttc_status ttmi_named_links_read(const char *path, const ttcme_format *format, bool priors,
                                 ttmi_named_links *n);
void ttmi_named_links_free(ttmi_named_links *n);

/* Reads a file, and calls `take` for each link in it, in each group that it applies to. */
typedef ttc_status (*ttmi_link_taker)(void *context, size_t a, size_t b, double probability);
ttc_status ttmi_read_links(const char *path, const ttcme_format *format, bool priors,
                           const ttcme_data *data, ttmi_link_taker take, void *context);

#endif
