/* The first paths: for each node, the fewest moves and wrong tests that explain its cells. */
#include "sampler/first_paths.h"

#include "base/error.h"
#include "model/possible.h"
#include "solvers/impossible.h"

#define MOVE_WEIGHT 0.1

static ttc_status impossible(const ttmi_scene *scene, size_t node, size_t snapshot)
{
    char text[TTCI_MESSAGE_SIZE];
    const ttmi_obstacle obstacle = {.series = scene->series, .snapshot = snapshot, .node = node};
    ttmi_describe_obstacle(&scene->draw->model, scene->draw->sampling->data, scene->group,
                           scene->group->first + node, &obstacle, text, sizeof text);
    return ttci_invalid("%s", text);
}

static bool add_spell(ttmi_path *path, ttmi_spell spell)
{
    if (!ttci_reserve(&path->spells, &path->capacity, path->count + 1, sizeof spell))
        return false;
    path->spells[path->count++] = spell;
    return true;
}

static ttc_status find_path(const ttmi_scene *scene, size_t node, uint8_t (*moves)[TTMI_STATES])
{
    const ttmi_state_table *table = scene->table;
    size_t places = table->count, length = scene->series->length, place = 0;
    unsigned reach[TTMI_STATES];
    double weights[TTMI_STATES];
    for (size_t p = 0; p < places; p++) {
        weights[p] = ttmi_first_weight(scene, node, p);
        reach[p] = ttmi_reachable_states(&scene->draw->model, 1U << table->states[p], true);
    }
    for (size_t i = 0; i < length; i++) {
        double next[TTMI_STATES] = {0};
        place = 0;
        for (size_t to = 0; to < places; to++) {
            double factor = scene->cell_chances[ttmi_cell_of(scene, i, node) - TTCME_AWAY][to];
            for (size_t count = 0; count < (i ? places : 1); count++, factor *= MOVE_WEIGHT) {
                size_t from = to >= count ? to - count : to + places - count;
                if (reach[from] >> table->states[to] & 1 && weights[from] * factor > next[to]) {
                    next[to] = weights[from] * factor;
                    moves[i][to] = (uint8_t)count;
                }
            }
            place = next[to] > next[place] ? to : place;
        }
        if (next[place] == 0)
            return impossible(scene, node, i);
        for (size_t p = 0; p < places; p++)
            weights[p] = next[p] / next[place];
    }
    for (size_t i = length; i-- > 1;) {
        moves[i][0] = moves[i][place];
        place = (place + places - moves[i][0]) % places;
    }
    const ttmi_track *track = &scene->tracks[node];
    const double *times = scene->series->times;
    ttmi_path *path = &scene->paths[node];
    ttmi_spell spell = {
        .start = scene->start, .profile = track->epochs[0].profile, .state = table->states[place]};
    bool added = add_spell(path, spell);
    for (size_t i = 1, epoch = 1; i < length && added; i++) {
        if (epoch < track->epoch_count && track->epochs[epoch].start == times[i - 1]) {
            spell = (ttmi_spell){.start = times[i - 1],
                                 .profile = track->epochs[epoch++].profile,
                                 .state = spell.state};
            added = add_spell(path, spell);
        }
        for (int move = 0; move < moves[i][0] && added; move++) {
            double share = (move + 0.05 + 0.9 * ttci_uniform(&scene->draw->random)) / moves[i][0];
            spell.start = times[i - 1] + share * (times[i] - times[i - 1]);
            spell.state = ttmi_next_state(table, spell.state);
            spell.starts_with_move = true;
            added = add_spell(path, spell);
        }
    }
    return added ? TTC_OK : ttci_no_memory();
}

ttc_status ttmi_find_first_paths(const ttmi_scene *scene)
{
    ttci_pool pool = {0};
    uint8_t(*moves)[TTMI_STATES] = ttci_take(&pool, scene->series->length, sizeof *moves);
    ttc_status status = moves ? TTC_OK : ttci_no_memory();
    for (size_t node = 0; node < scene->group->nodes && !status; node++)
        status = find_path(scene, node, moves);
    ttci_pool_free(&pool);
    return status;
}
