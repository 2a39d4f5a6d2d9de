/* Finding a source for every infection.
 *
 * A survey first spreads the infection as far as each node's own cells allow. What it cannot reach
 * is impossible. Then each node takes its own best itinerary. An infection that is left without a
 * source gets the shortest chain of nodes that could have brought it, and those are planned again
 * under the rule that they are infectious in that gap.
 *
 * Where one such rule never excludes another, as under sis and si, this cannot fail. Elsewhere it
 * can: under sir, a node whose tests are all negative may have been infectious in any one gap, but
 * not in two. The search then starts again with other choices.
 */
#include "sampler/sources.h"

#include "base/error.h"
#include "data/calendar.h"

#include <string.h>

enum { ATTEMPTS = 50 };

/* What the survey finds for a leg: that it may be given each of these rules. */
enum { MAY_BE_INFECTIOUS = TTMI_ALL_RULES + 1, MAY_BE_INFECTIOUS_FIRST = 2 * MAY_BE_INFECTIOUS };

#define NO_NODE UINT32_MAX

typedef struct {
    const ttmi_scene *scene;
    const ttmi_planner *planner;
    ttmi_timetable *timetable;
    size_t nodes, length;
    uint8_t *places;  /* [snapshots][nodes]: a bit for each place that the node may be in */
    uint32_t *queue;  /* [nodes] */
    uint32_t *onward; /* [nodes]: in a chain, the node that this one would infect */
    bool links_only;  /* no partners but those that are linked already */
    bool out_of_memory;
} search;

static uint8_t *flags_of(const search *job, size_t node, size_t gap)
{
    return &ttmi_legs_of(job->timetable, node)[gap].flags;
}

/* Partners: the nodes that a node is linked to, or may be. */

static size_t partner_count(const search *job, size_t node)
{
    return job->links_only ? ttmi_contacts_of(job->scene, node)->count : job->nodes;
}

/* A partner, if it can infect the node in this gap (`inward`) or be infected by it. Else NO_NODE.
 */
static size_t partner(const search *job, size_t node, size_t number, size_t gap, bool inward)
{
    const ttmi_sampling *sampling = job->scene->draw->sampling;
    size_t other = number, first = job->scene->group->first;
    if (job->links_only) {
        ttmi_contact contact = ttmi_contacts_of(job->scene, node)->list[number];
        if ((inward ? contact.inward : contact.outward) == 0)
            return NO_NODE;
        other = contact.node;
    } else if (other == node ||
               sampling->log_odds[ttmi_data_pair(sampling->data, first + node, first + other)] ==
                   -INFINITY) {
        return NO_NODE;
    }
    bool present =
        ttmi_is_present(job->scene, gap, node) && ttmi_is_present(job->scene, gap, other);
    return present ? other : NO_NODE;
}

/* The survey */

/* The places of `to` that a node can reach from any of `from`, within the rules. */
static uint8_t reachable(const search *job, unsigned from, unsigned to, unsigned rules)
{
    unsigned reached = 0;
    for (size_t a = 0; a < job->scene->table->count; a++)
        for (size_t b = 0; from >> a & 1 && b < job->scene->table->count; b++)
            reached |= (unsigned)(job->planner->moves[rules][a][b] >= 0) << b;
    return (uint8_t)(reached & to);
}

/* Finds the places that agree with a node's present and later cells, if it always has a source. */
static void look_ahead(const search *job, size_t node)
{
    const ttmi_scene *scene = job->scene;
    for (size_t i = job->length; i-- > 0;) {
        uint8_t *places = &job->places[i * job->nodes + node];
        *places = 0;
        for (size_t place = 0; place < scene->table->count; place++)
            if (scene->cell_chances[ttmi_cell_of(scene, i, node) - TTCME_AWAY][place] > 0 &&
                (i + 1 == job->length || reachable(job, 1U << place, places[job->nodes], 0)) &&
                (i > 0 || ttmi_first_weight(scene, node, place) > 0))
                *places |= (uint8_t)(1U << place);
    }
}

/* Sets the flags of a gap, and narrows the places at its end. */
static ttc_status survey_gap(const search *job, size_t gap)
{
    uint8_t *to = job->places + gap * job->nodes;
    const uint8_t *from = to - job->nodes;
    size_t queued = 0, sourceless = 0;
    for (size_t node = 0; node < job->nodes; node++) {
        *flags_of(job, node, gap) = TTMI_NO_SOURCE;
        sourceless += ttmi_is_present(job->scene, gap, node);
        if (reachable(job, from[node], to[node], TTMI_INFECTIOUS_FIRST)) {
            *flags_of(job, node, gap) |= MAY_BE_INFECTIOUS | MAY_BE_INFECTIOUS_FIRST;
            job->queue[queued++] = (uint32_t)node;
        }
    }
    for (size_t i = 0; i < queued && sourceless; i++) {
        for (size_t number = 0; number < partner_count(job, job->queue[i]); number++) {
            size_t node = partner(job, job->queue[i], number, gap, false);
            if (node == NO_NODE || !(*flags_of(job, node, gap) & TTMI_NO_SOURCE))
                continue;
            uint8_t *flags = flags_of(job, node, gap);
            *flags ^= TTMI_NO_SOURCE;
            sourceless--;
            if (!(*flags & MAY_BE_INFECTIOUS) &&
                reachable(job, from[node], to[node], TTMI_INFECTIOUS)) {
                *flags |= MAY_BE_INFECTIOUS;
                job->queue[queued++] = (uint32_t)node;
            }
        }
    }
    for (size_t node = 0; node < job->nodes; node++) {
        to[node] = reachable(job, from[node], to[node], *flags_of(job, node, gap) & TTMI_NO_SOURCE);
        if (!to[node])
            return ttmi_fail_impossible(job->scene, node, gap);
    }
    return TTC_OK;
}

static ttc_status plan_all(const search *job)
{
    size_t blocked;
    for (size_t node = 0; node < job->nodes; node++)
        if (!ttmi_plan_itinerary(job->planner, node, ttmi_legs_of(job->timetable, node), &blocked))
            return ttmi_fail_impossible(job->scene, node, blocked);
    return TTC_OK;
}

/* Clears what an earlier attempt has ruled, and plans each node within what the survey finds. */
static ttc_status survey(const search *job)
{
    for (size_t node = 0; node < job->nodes; node++)
        look_ahead(job, node);
    for (size_t gap = 1; gap < job->length; gap++) {
        ttc_status status = survey_gap(job, gap);
        if (status)
            return status;
    }
    return plan_all(job);
}

/* Repairs. Each adds a rule or a link, or withdraws a permission, and so they come to an end. */

/* Plans a node under new flags for one gap. If there is no way, it changes nothing. */
static bool replan(const search *job, size_t node, size_t gap, unsigned flags)
{
    uint8_t *own = flags_of(job, node, gap), before = *own;
    size_t blocked;
    *own = (uint8_t)flags;
    if (ttmi_plan_itinerary(job->planner, node, ttmi_legs_of(job->timetable, node), &blocked))
        return true;
    *own = before;
    return false;
}

/* Adds one of the rules of being infectious. If there is no way, it withdraws the permission. */
static bool demand(const search *job, size_t node, size_t gap, unsigned rule)
{
    uint8_t *flags = flags_of(job, node, gap);
    if (*flags & rule || replan(job, node, gap, *flags | rule))
        return true;
    *flags &= (uint8_t)~MAY_BE_INFECTIOUS_FIRST;
    if (rule == TTMI_INFECTIOUS)
        *flags &= (uint8_t)~MAY_BE_INFECTIOUS;
    return false;
}

/* Links two partners. Returns whether that is new. */
static bool ensure_link(search *job, size_t a, size_t b)
{
    const ttmi_contacts *contacts = ttmi_contacts_of(job->scene, a);
    for (size_t c = 0; c < contacts->count; c++)
        if (contacts->list[c].node == b)
            return false;
    job->out_of_memory |= !ttmi_draw_link(job->scene->draw, job->scene->group, a, b);
    return true;
}

/* Searches back from an orphan for the start of a chain: the nearest node that is a source as
 * things are, or else the nearest that could be one from the start of the gap. NO_NODE if there is
 * neither. */
static size_t find_chain(const search *job, size_t orphan, size_t gap)
{
    size_t queued = 1, start = NO_NODE;
    memset(job->onward, 0xff, job->nodes * sizeof *job->onward);
    job->queue[0] = job->onward[orphan] = (uint32_t)orphan;
    for (size_t i = 0; i < queued; i++) {
        size_t node = job->queue[i], count = partner_count(job, node);
        if (start == NO_NODE && *flags_of(job, node, gap) & MAY_BE_INFECTIOUS_FIRST)
            start = node;
        if (*flags_of(job, node, gap) & TTMI_NO_SOURCE)
            continue;
        size_t offset = ttci_below(&job->scene->draw->random, count);
        for (size_t number = 0; number < count && queued < job->nodes; number++) {
            size_t other = partner(job, node, (number + offset) % count, gap, true);
            if (other == NO_NODE || job->onward[other] != NO_NODE)
                continue;
            job->onward[other] = (uint32_t)node;
            if (ttmi_is_source(job->timetable, other))
                return other;
            if (*flags_of(job, other, gap) & MAY_BE_INFECTIOUS)
                job->queue[queued++] = (uint32_t)other;
        }
    }
    return start;
}

/* The last resort is to do without the infection. */
static bool forbid_infection(const search *job, size_t node, size_t gap)
{
    return replan(job, node, gap, *flags_of(job, node, gap) | TTMI_NO_SOURCE);
}

static bool repair_infection(search *job, size_t orphan, size_t gap)
{
    /* A link that is added here is hard for the sampler to drop, so the present ones come first. */
    search along_links = *job;
    along_links.links_only = true;
    size_t node = find_chain(&along_links, orphan, gap);
    if (node == NO_NODE && !job->links_only)
        node = find_chain(job, orphan, gap);
    if (node == NO_NODE)
        return forbid_infection(job, orphan, gap);
    if (!ttmi_is_source(job->timetable, node) && !demand(job, node, gap, TTMI_INFECTIOUS_FIRST))
        return true;
    for (; node != orphan; node = job->onward[node]) {
        if (job->onward[node] != orphan && !demand(job, job->onward[node], gap, TTMI_INFECTIOUS))
            return true;
        ensure_link(job, node, job->onward[node]);
    }
    return true;
}

/* For a node that must end in E after it has been infectious. */
static bool repair_reinfection(search *job, size_t orphan, size_t gap)
{
    size_t count = partner_count(job, orphan),
           offset = ttci_below(&job->scene->draw->random, count);
    for (size_t number = 0; number < count; number++) {
        size_t other = partner(job, orphan, (number + offset) % count, gap, true);
        if (other == NO_NODE || !(*flags_of(job, other, gap) & MAY_BE_INFECTIOUS))
            continue;
        bool was_source = ttmi_is_source(job->timetable, other);
        if (demand(job, other, gap, TTMI_INFECTIOUS) &&
            (ensure_link(job, other, orphan) || !was_source))
            return true;
    }
    unsigned flags = *flags_of(job, orphan, gap);
    if (flags & (TTMI_INFECTIOUS | TTMI_INFECTIOUS_FIRST))
        return replan(job, orphan, gap, flags & TTMI_NO_SOURCE);
    return forbid_infection(job, orphan, gap);
}

/* Goes back through the gaps from `*gap`, and round again, until none needs a repair. If it fails,
 * `*gap` and `*orphan` say where. */
static bool repair_all(search *job, size_t *gap, size_t *orphan)
{
    for (size_t sound = 0; sound + 1 < job->length && !job->out_of_memory;) {
        if (ttmi_order_moves(job->timetable, *gap, orphan)) {
            sound++;
            *gap = *gap > 1 ? *gap - 1 : job->length - 1;
            continue;
        }
        sound = 0;
        bool again = ttmi_is_source(job->timetable, *orphan);
        if (!(again ? repair_reinfection(job, *orphan, *gap)
                    : repair_infection(job, *orphan, *gap)))
            return false;
    }
    return true;
}

static ttc_status fail_unexplained(const ttmi_scene *scene, size_t node, size_t gap)
{
    const ttcme_data *data = scene->draw->sampling->data;
    char before[TTMI_TIME_TEXT_SIZE], after[TTMI_TIME_TEXT_SIZE];
    bool grouped = data->group_count > 1;
    ttmi_format_time(scene->series->times[gap - 1], data->dated, before);
    ttmi_format_time(scene->series->times[gap], data->dated, after);
    return ttci_invalid("The data seem impossible: between times %s and %s, node %.200s%s%.200s is "
                        "infected, and epsilon is 0, but no source was found that also agrees with "
                        "the other infections. Give epsilon a small value, or leave it unknown.",
                        before, after, data->members[scene->group->first + node].name,
                        grouped ? " of group " : "", grouped ? scene->group->name : "");
}

ttc_status ttmi_find_sources(ttmi_timetable *timetable, const ttmi_planner *planner,
                             ttci_pool *pool)
{
    const ttmi_scene *scene = timetable->scene;
    search job = {.scene = scene,
                  .planner = planner,
                  .timetable = timetable,
                  .nodes = scene->group->nodes,
                  .length = scene->series->length,
                  .links_only = scene->draw->sampling->network != NULL};
    job.places = ttci_take(pool, job.nodes, job.length);
    job.queue = ttci_take(pool, job.nodes, sizeof *job.queue);
    job.onward = ttci_take(pool, job.nodes, sizeof *job.onward);
    if (pool->failed)
        return ttci_no_memory();

    /* A node whose own cells are impossible is reported as such, and not as a lack of sources. */
    ttc_status status = plan_all(&job);
    if (status)
        return status;
    /* Each attempt starts with the gap at which the last one failed, and so gives it first choice.
     */
    size_t gap = job.length - 1, orphan = 0;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        status = survey(&job);
        if (status)
            return status;
        if (repair_all(&job, &gap, &orphan))
            return job.out_of_memory ? ttci_no_memory() : TTC_OK;
    }
    return fail_unexplained(scene, orphan, gap);
}
