/* Iterating over the links of a network, and over pairs of nodes. */
#ifndef TTCME_COMMAND_LINKS_H
#define TTCME_COMMAND_LINKS_H

#include <stdbool.h>
#include <ttcross/ttcme.h>

/* A pair that the result does not link is still shown if its link is at least this probable. */
#define SHOWN_PROBABILITY 0.05

/* Gives the next link of `network` that is not in `except`, which may be NULL. Start with
 * *cursor = 0. It returns false when there are no more. */
bool next_link(const ttcme_network *network, const ttcme_network *except, size_t *cursor,
               size_t link[2]);

/* The number of links that next_link() gives. */
size_t count_links(const ttcme_network *network, const ttcme_network *except);

/* The number of pairs of nodes that share a group. */
size_t count_pairs(const ttcme_data *data);

/* Moves on to the next pair of nodes that share a group. Start with {0, 0}. It returns false when
 * there are no more. */
bool next_pair(const ttcme_data *data, size_t pair[2]);

typedef struct {
    size_t pair[2];
    double probability;
} probable_pair;

/* Lists the pairs that reach SHOWN_PROBABILITY, the most probable first, as far as there is room.
 * It returns how many there are in all. */
size_t list_probable_pairs(const ttcme_data *data, const ttcme_result *result, probable_pair *list,
                           size_t room);

/* Like next_pair(), for the pairs that reach SHOWN_PROBABILITY but are not in the result's network.
 */
bool next_possible_link(const ttcme_data *data, const ttcme_result *result, size_t pair[2]);

#endif
