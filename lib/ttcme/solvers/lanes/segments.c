/* A snapshot that shows every true state cuts its series in two, since nothing before it bears on
 * what follows. The gaps between two such snapshots come from the tally, where it can be used. */
#include "solvers/lanes/segments.h"

#include "solvers/choice.h"

#include <stdlib.h>

static bool append(ttmi_segments *segments, const ttmi_segment *segment)
{
    if (!ttci_reserve(&segments->list, &segments->capacity, segments->count + 1, sizeof *segment))
        return false;
    size_t number = segments->count++;
    ttmi_segment *added = &segments->list[number];
    *added = *segment;
    added->number = number;
    added->opens_part = number == 0 || added[-1].part != added->part;
    return true;
}

static bool add_steps(ttmi_segments *segments, const ttmi_group *group, ttmi_segment segment)
{
    const ttmi_tally *tally = &group->tally;
    segment.gaps = 1;
    segment.is_step = true;
    segment.starts_known = true;
    for (size_t i = 0; i < tally->step_count; i++) {
        const ttmi_step *step = &tally->steps[i];
        segment.covariates = group->series[0].covariates;
        segment.first_cells = ttmi_tally_state(tally, step->from);
        segment.later_cells = ttmi_tally_state(tally, step->to);
        segment.duration = tally->gaps[step->gap].length;
        segment.count = step->count;
        if (!append(segments, &segment))
            return false;
    }
    return true;
}

static bool is_known(const ttmi_model *model, const ttmi_series *series, size_t nodes,
                     size_t snapshot)
{
    return ttmi_states_are_true(model) &&
           ttmi_is_complete(series->states + snapshot * nodes, nodes);
}

static bool add_series(ttmi_segments *segments, const ttmi_model *model, const ttmi_group *group,
                       const ttmi_series *series, ttmi_segment segment)
{
    size_t nodes = group->nodes, first = 0;
    segment.count = 1;
    segment.rates_vary = group->rates_vary;
    segment.covariates_change = series->covariates_change;
    segment.starts_known = is_known(model, series, nodes, 0);

    /* A lone snapshot adds nothing to the likelihood, but it may be impossible. */
    size_t earliest_end = series->length == 1 && !segment.starts_known ? 0 : 1;
    for (size_t last = earliest_end; last < series->length; last++) {
        bool ends_known = is_known(model, series, nodes, last);
        if (!ends_known && last + 1 < series->length)
            continue;
        segment.gaps = last - first;
        bool between_known = segment.gaps == 1 && segment.starts_known && ends_known;
        if (!between_known || !ttmi_uses_tally(model, group)) {
            segment.first_cells = series->states + first * nodes;
            segment.later_cells = segment.first_cells + nodes;
            segment.times = series->times + first;
            segment.duration = series->times[last] - series->times[first];
            segment.covariates = ttmi_covariates_at(model, series, nodes, first);
            if (!append(segments, &segment))
                return false;
        }
        first = last;
        segment.starts_known = true;
    }
    return true;
}

bool ttmi_add_segments(ttmi_segments *segments, const ttmi_model *model, const ttmi_part *part,
                       size_t number)
{
    const ttmi_group *group = part->observed;
    const ttmi_segment shared = {.network = part->network, .nodes = group->nodes, .part = number};
    if (ttmi_uses_tally(model, group) && !add_steps(segments, group, shared))
        return false;
    for (size_t s = 0; s < group->series_count && ttmi_is_incomplete(model, group); s++)
        if (!add_series(segments, model, group, &group->series[s], shared))
            return false;
    return true;
}

static int compare_segments(const void *left, const void *right)
{
    const ttmi_segment *a = left, *b = right;
    if (a->nodes != b->nodes)
        return a->nodes > b->nodes ? -1 : 1;
    if (a->gaps != b->gaps)
        return a->gaps > b->gaps ? -1 : 1;
    if (a->duration != b->duration)
        return a->duration > b->duration ? -1 : 1;
    return a->number < b->number ? -1 : 1;
}

void ttmi_sort_segments(ttmi_segments *segments)
{
    if (segments->count > 1)
        qsort(segments->list, segments->count, sizeof *segments->list, compare_segments);
}
