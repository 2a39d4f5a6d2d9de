/* What the cells of a file say about a column that was given a role for its header alone. */
#ifndef TTMI_GUESS_H
#define TTMI_GUESS_H

#include <stddef.h>

/* What speaks against the column. */
typedef enum {
    TTMI_NO_DOUBT,
    TTMI_NODES_SEEN_ONCE,     /* nearly every row has a node of its own */
    TTMI_NODES_SHARED,        /* a node has several rows at one time, and a rival's have not */
    TTMI_STATES_UNKNOWN,      /* the cells are not states, and a rival's are */
    TTMI_STATES_NEVER_CHANGE, /* within any node */
    TTMI_TIMES_NEVER_CHANGE,  /* within any node, like a date of birth, and a rival's do */
    TTMI_TIMES_SPAN_DATES,    /* rows of one time differ in a rival's dates */
    TTMI_SERIES_OF_ONE_TIME   /* no series has a second snapshot */
} ttmi_doubt;

/* How well another column could fill the role. */
typedef enum { TTMI_NO_RIVAL, TTMI_POSSIBLE_RIVAL, TTMI_LIKELY_RIVAL } ttmi_rivalry;

enum { TTMI_MAX_RIVALS = 3 };

/* All zeros says that nothing is amiss. */
typedef struct {
    ttmi_doubt doubt;
    ttmi_rivalry rivalry;           /* of the strongest rivals */
    size_t rivals[TTMI_MAX_RIVALS]; /* [rival_count]: the columns of the first of those */
    size_t rival_count;
} ttmi_guess;

#endif
