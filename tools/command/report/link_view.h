/* The links that a figure shows among some nodes, and how strongly it shows each. */
#ifndef TTCME_COMMAND_LINK_VIEW_H
#define TTCME_COMMAND_LINK_VIEW_H

#include "front/outcome.h"
#include "summary/grade.h"

#include <stdio.h>

/* How the result's network compares with --truth. Without that, every pair AGREES. */
typedef enum { AGREES, FALSE_LINK, MISSED_LINK, VERDICT_COUNT } link_verdict;

extern const char *const verdict_names[VERDICT_COUNT];
extern const char *const verdict_colours[VERDICT_COUNT];

typedef struct {
    uint32_t ends[2];  /* counted from the view's first node */
    float probability; /* without probabilities, 1 for a link of the result, and else 0 */
    link_verdict verdict;
} shown_link;

typedef struct {
    const outcome *run;
    size_t first, nodes; /* whole groups */
    shown_link *links;   /* the least probable first, so that the others are drawn over them */
    size_t count;
    double heaviest; /* the largest weight; 0 if all links have the same one */
    bool directed;
} link_view;

/* Views these nodes. It returns false if memory ran out. The caller frees `links` either way. */
bool view_links(const outcome *run, size_t first, size_t nodes, link_view *view);

/* The weight with which one end of a link, 0 or 1, infects the other in the result's network. */
double weight_from(const link_view *view, const shown_link *link, int end);

/* Writes a node's whole name as markup, with its group's if the view has several. */
void put_node_name(FILE *file, const link_view *view, size_t node);

/* Ends a caption with what the links do not say, and with the meaning of the marks of --truth. */
void put_link_caveats(FILE *file, const outcome *run);

#endif
