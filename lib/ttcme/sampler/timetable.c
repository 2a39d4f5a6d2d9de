/* Ordering the moves of one gap. First the infection spreads, and each node that reaches I waits
 * there. Then those that must be infected again go round, each before its source. The others go
 * last.
 */
#include "sampler/timetable.h"

typedef struct ttmi_traveller {
    int8_t state;
    uint8_t moves_left;
    bool queued;
} traveller;

bool ttmi_timetable_open(ttmi_timetable *timetable, const ttmi_scene *scene, ttci_pool *pool)
{
    size_t nodes = scene->group->nodes;
    *timetable = (ttmi_timetable){.scene = scene};
    timetable->legs = ttci_take(pool, ttci_product(nodes, scene->series->length), sizeof(ttmi_leg));
    timetable->movers = ttci_take(pool, nodes * 2 * TTMI_STATES, sizeof *timetable->movers);
    timetable->travellers = ttci_take(pool, nodes, sizeof *timetable->travellers);
    timetable->queue = ttci_take(pool, nodes, sizeof *timetable->queue);
    return !pool->failed;
}

static void move(ttmi_timetable *timetable, size_t node)
{
    traveller *own = &timetable->travellers[node];
    own->state = ttmi_next_state(timetable->scene->table, own->state);
    own->moves_left--;
    timetable->movers[timetable->move_count++] = (uint32_t)node;
}

static void enqueue(ttmi_timetable *timetable, size_t node)
{
    timetable->travellers[node].queued = true;
    timetable->queue[timetable->queued++] = (uint32_t)node;
}

/* Moves a node on until it is in S or in I, and queues it if it is in I. */
static void move_until_waiting(ttmi_timetable *timetable, size_t node)
{
    const traveller *own = &timetable->travellers[node];
    while (own->moves_left && own->state != TTCME_SUSCEPTIBLE && !ttmi_is_infectious(own->state))
        move(timetable, node);
    if (ttmi_is_infectious(own->state))
        enqueue(timetable, node);
}

static bool awaits_infection(const traveller *own)
{
    return own->state == TTCME_SUSCEPTIBLE && own->moves_left;
}

static bool awaits_reinfection(const ttmi_timetable *timetable, const traveller *own)
{
    const ttmi_state_table *table = timetable->scene->table;
    return ttmi_is_infectious(own->state) && !own->queued &&
           own->moves_left > (int)table->count - ttmi_place_of_state(table, own->state);
}

/* A breadth-first search from the nodes in the queue, to the neighbours that wait for a source. */
static void spread(ttmi_timetable *timetable)
{
    const ttmi_scene *scene = timetable->scene;
    for (size_t i = 0; i < timetable->queued; i++) {
        size_t source = timetable->queue[i];
        if (!ttmi_is_present(scene, timetable->gap, source))
            continue;
        const ttmi_contacts *contacts = ttmi_contacts_of(scene, source);
        for (size_t c = 0; c < contacts->count; c++) {
            size_t node = contacts->list[c].node;
            if (contacts->list[c].outward == 0 || !ttmi_is_present(scene, timetable->gap, node))
                continue;
            if (awaits_infection(&timetable->travellers[node])) {
                move(timetable, node);
                move_until_waiting(timetable, node);
            } else if (awaits_reinfection(timetable, &timetable->travellers[node])) {
                enqueue(timetable, node);
            }
        }
    }
}

bool ttmi_order_moves(ttmi_timetable *timetable, size_t gap, size_t *orphan)
{
    size_t nodes = timetable->scene->group->nodes;
    traveller *travellers = timetable->travellers;
    timetable->gap = gap;
    timetable->move_count = timetable->queued = 0;
    for (size_t node = 0; node < nodes; node++) {
        const ttmi_leg *leg = ttmi_legs_of(timetable, node) + gap;
        travellers[node] = (traveller){.state = timetable->scene->table->states[leg[-1].place],
                                       .moves_left = leg->moves};
        move_until_waiting(timetable, node);
    }
    spread(timetable);
    for (*orphan = 0; *orphan < nodes; ++*orphan)
        if (awaits_infection(&travellers[*orphan]))
            return false;

    timetable->queued = 0;
    for (size_t node = 0; node < nodes; node++) {
        travellers[node].queued = false;
        if (ttmi_is_infectious(travellers[node].state) &&
            !awaits_reinfection(timetable, &travellers[node]))
            enqueue(timetable, node);
    }
    spread(timetable);
    for (*orphan = 0; *orphan < nodes; ++*orphan)
        if (awaits_reinfection(timetable, &travellers[*orphan]))
            return false;
    for (size_t i = timetable->queued; i-- > 0;)
        while (travellers[timetable->queue[i]].moves_left)
            move(timetable, timetable->queue[i]);
    return true;
}

bool ttmi_is_source(const ttmi_timetable *timetable, size_t node)
{
    return ttmi_is_infectious(timetable->travellers[node].state);
}
