/* The report's figures of the network: choosing those that suit its size. */
#include "report/draw_links.h"

#include "common/escape.h"
#include "front/links.h"
#include "report/draw_link_counts.h"
#include "report/draw_matrix.h"
#include "report/draw_network.h"

#include <stdlib.h>

/* Small groups are drawn side by side: all of them if they are few, and otherwise a selection. */
enum { SMALL_GROUP = 12, FEW_GROUPS = 8, SELECTED_GROUPS = 4 };

/* Larger groups get a figure each, or share one matrix until its blocks are too small to see. */
enum { FEW_LARGE_GROUPS = 4, MOST_BLOCKS = 20 };

/* Past these, a drawing with lines is a tangle. */
enum { MOST_DRAWN_NODES = 100, MOST_LINKS_PER_NODE = 3, MOST_LINES_PER_NODE = 8 };

static bool is_tangle(const link_view *view)
{
    double links = 0;
    for (size_t i = 0; i < view->count; i++)
        links += (double)view->links[i].probability;
    return view->nodes > MOST_DRAWN_NODES || links > MOST_LINKS_PER_NODE * (double)view->nodes ||
           view->count > MOST_LINES_PER_NODE * view->nodes;
}

static bool are_groups_small(const ttcme_data *data)
{
    for (size_t group = 0; group < ttcme_data_group_count(data); group++)
        if (ttcme_data_group_size(data, group) > SMALL_GROUP)
            return false;
    return true;
}

/* Draws the groups that have the most probable links, or without probabilities the most links. */
static bool draw_selected_groups(FILE *file, const link_view *all)
{
    const ttcme_data *data = all->run->data;
    bool graded = has_probabilities(all->run);
    double *scores = calloc(ttcme_data_group_count(data), sizeof *scores);
    if (!scores)
        return false;
    /* A group's most probable link comes last. */
    for (const shown_link *link = all->links; link < all->links + all->count; link++) {
        double *score = &scores[ttcme_data_node_group(data, link->ends[0])];
        *score = (double)link->probability + (graded ? 0 : *score);
    }
    size_t selected[SELECTED_GROUPS] = {0};
    for (size_t i = 0; i < SELECTED_GROUPS; i++) {
        for (size_t group = 0; group < ttcme_data_group_count(data); group++)
            if (scores[group] > scores[selected[i]])
                selected[i] = group;
        scores[selected[i]] = -1;
    }
    free(scores);
    return draw_groups(file, all, selected, SELECTED_GROUPS,
                       graded ? "The groups with the most probable links. Among many groups, some "
                                "stand out by chance."
                              : "The groups with the most links.");
}

static bool draw_large_group(FILE *file, const outcome *run, size_t group)
{
    fputs("<h3>Group ", file);
    put_markup(file, ttcme_data_group_name(run->data, group));
    fputs("</h3>\n", file);
    link_view view;
    bool drawn = view_links(run, ttcme_data_group_first(run->data, group),
                            ttcme_data_group_size(run->data, group), &view);
    if (drawn)
        drawn = is_tangle(&view) ? draw_matrix(file, &view) : draw_network(file, &view);
    free(view.links);
    return drawn;
}

static bool draw_figures(FILE *file, const link_view *all)
{
    static const size_t every_group[FEW_GROUPS] = {0, 1, 2, 3, 4, 5, 6, 7};
    size_t groups = ttcme_data_group_count(all->run->data);
    if (groups > 1 && are_groups_small(all->run->data)) {
        if (groups <= FEW_GROUPS)
            return draw_groups(file, all, every_group, groups, "The network of each group.");
        if (!draw_link_counts(file, all, true))
            return false;
        return grade_of(all->links[all->count - 1].probability) == UNLIKELY ||
               draw_selected_groups(file, all);
    }
    if (groups > 1 && groups <= FEW_LARGE_GROUPS) {
        bool drawn = true;
        for (size_t group = 0; group < groups; group++)
            drawn &= draw_large_group(file, all->run, group);
        return drawn;
    }
    if (groups == 1 && !is_tangle(all))
        return draw_network(file, all);
    if (groups <= MOST_BLOCKS && !draw_matrix(file, all))
        return false;
    return draw_link_counts(file, all, groups > FEW_GROUPS);
}

/* A sentence that says all that a figure would, or NULL. */
static const char *describe_plain_network(const link_view *all)
{
    const outcome *run = all->run;
    if (all->count == 0 && !seeks_links(run->request))
        return "The network was given, and has no links: every infection comes from outside.";
    if (all->count == 0)
        return has_probabilities(run) ? "No pair has a probability of 0.05 or more of being linked."
                                      : "The best network found has no links.";
    if (seeks_links(run->request) || run->truth || all->heaviest > 0 || all->directed ||
        all->count < count_pairs(run->data))
        return NULL;
    return ttcme_data_group_count(run->data) > 1
               ? "The network was given: within each group, every pair is linked."
               : "The network was given: every pair is linked.";
}

bool draw_links(FILE *file, const outcome *run)
{
    link_view all;
    bool drawn = view_links(run, 0, ttcme_data_node_count(run->data), &all);
    const char *sentence = drawn ? describe_plain_network(&all) : NULL;
    if (sentence)
        fprintf(file, "<p>%s</p>\n", sentence);
    else if (drawn)
        drawn = draw_figures(file, &all);
    free(all.links);
    return drawn;
}
