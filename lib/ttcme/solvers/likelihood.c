/* Splitting groups into parts, choosing their solvers, and summing their terms. */
#include "solvers/likelihood.h"

#include "base/error.h"
#include "solvers/digest.h"
#include "solvers/impossible.h"
#include "solvers/lanes/lanes.h"
#include "solvers/merging.h"

#include <math.h>

/* The rough time of a split, which copies and tallies the data of each part. */
#define SPLIT_SECONDS 1e-5
#define SPLIT_SECONDS_PER_SNAPSHOT 2e-7

/* A larger group is not even priced as a whole. */
enum { MAX_UNSPLIT_NODES = 16 };

ttmi_system ttmi_group_system(const ttmi_likelihood *likelihood, size_t group,
                              const ttcme_network *network)
{
    const ttmi_part whole = {.observed = &likelihood->data->groups[group], .network = network};
    return ttmi_part_system(&whole, &likelihood->model, &likelihood->settings);
}

static ttc_status add_components(const ttmi_likelihood *likelihood, size_t group,
                                 const ttcme_network *network, ttmi_parts *parts)
{
    return ttmi_add_components(parts, &likelihood->model, group, &likelihood->data->groups[group],
                               network, likelihood->is_cohort);
}

static ttc_status choose_for_part(const ttmi_likelihood *likelihood, ttcme_solver wanted,
                                  ttmi_part *part)
{
    ttmi_settings settings = likelihood->settings;
    settings.solver = wanted;
    ttmi_system system = ttmi_part_system(part, &likelihood->model, &settings);
    ttc_status status =
        ttmi_choose_for_group(&system, part->observed, &part->solver, &part->seconds);
    if (status != TTC_ERROR_LIMIT || !part->members)
        return status;
    const ttcme_data *data = likelihood->data;
    size_t node = data->groups[part->group].first + ttmi_part_member(part, 0);
    return ttci_fail(status, "the links join node %.200s to %zu others: %s",
                     data->members[node].name, part->observed->nodes - 1, ttc_last_error());
}

/* The approximate solver works node by node, so it gains nothing from a split. */
static ttc_status decide_on_split(const ttmi_likelihood *likelihood, ttmi_part whole,
                                  ttcme_solver wanted, ttmi_use use, bool *splits)
{
    *splits = wanted != TTCME_SOLVER_APPROX;
    bool exact = wanted == TTCME_SOLVER_AUTO || wanted == TTCME_SOLVER_EXACT;
    if (use == TTMI_USED_OFTEN || !exact || whole.observed->nodes > MAX_UNSPLIT_NODES)
        return TTC_OK;
    ttc_status status = choose_for_part(likelihood, TTCME_SOLVER_EXACT, &whole);
    if (status)
        return status == TTC_ERROR_LIMIT ? TTC_OK : status;
    double snapshots = (double)whole.observed->snapshots;
    *splits = whole.seconds > SPLIT_SECONDS + SPLIT_SECONDS_PER_SNAPSHOT * snapshots;
    return TTC_OK;
}

/* Adds a group's parts, each with its solver. */
static ttc_status split_group(const ttmi_likelihood *likelihood, size_t group,
                              const ttcme_network *network, ttcme_solver wanted, ttmi_use use,
                              ttmi_parts *parts)
{
    const ttmi_group *observed = &likelihood->data->groups[group];
    const ttmi_part whole = {.group = group, .observed = observed, .network = network};
    bool splits;
    ttc_status status = decide_on_split(likelihood, whole, wanted, use, &splits);
    if (status)
        return status;
    size_t first = parts->count;
    status = splits ? add_components(likelihood, group, network, parts)
                    : ttmi_add_whole_group(parts, group, observed, network);
    for (size_t i = first; i < parts->count && !status; i++)
        status = choose_for_part(likelihood, wanted, &parts->list[i]);
    return status;
}

ttc_status ttmi_group_solver(const ttmi_likelihood *likelihood, size_t group,
                             const ttcme_network *network, const ttmi_solver **solver,
                             double *seconds)
{
    ttmi_system system = ttmi_group_system(likelihood, group, network);
    system.stands_for_others = true;
    return ttmi_choose_for_group(&system, &likelihood->data->groups[group], solver, seconds);
}

/* The solvers are numbered from the most exact to the least. */
static void add_term(ttmi_estimate *sum, double value, ttcme_solver solver)
{
    sum->value += value;
    if (solver > sum->solver)
        sum->solver = solver;
}

/* Adds the term of each part to sums[its group], or to sums[0] unless `by_group`. */
static ttc_status add_terms(const ttmi_likelihood *likelihood, const ttmi_part *parts, size_t count,
                            bool by_group, ttmi_estimate *sums)
{
    ttci_pool pool = {0};
    ttmi_evaluation evaluation = {.parts = parts, .count = count};
    evaluation.terms = ttci_take(&pool, count, sizeof *evaluation.terms);
    if (!evaluation.terms)
        return ttci_no_memory();
    ttc_status status = ttmi_evaluate_parts(likelihood, &evaluation);
    for (size_t i = 0; i < count && !status; i++)
        add_term(&sums[by_group ? parts[i].group : 0], evaluation.terms[i].value,
                 evaluation.terms[i].solver);
    ttci_pool_free(&pool);
    return status;
}

/* Adds the terms of a merged part's originals to those of their groups. */
static ttc_status add_original_terms(const ttmi_likelihood *likelihood, const ttmi_part *merged,
                                     ttmi_estimate *groups)
{
    ttci_pool pool = {0};
    size_t count = merged->original_count;
    double *values = ttci_take(&pool, count, sizeof *values);
    if (!values)
        return ttci_no_memory();
    ttmi_system system = ttmi_part_system(merged, &likelihood->model, &likelihood->settings);
    ttc_status status = ttmi_values_of_originals(merged, &system, values);
    if (!status && isnan(values[0]))
        status = add_terms(likelihood, merged->originals, count, true, groups);
    else
        for (size_t i = 0; i < count && !status; i++)
            add_term(&groups[merged->originals[i].group], values[i], merged->solver->id);
    ttci_pool_free(&pool);
    return status;
}

static ttc_status add_group_terms(const ttmi_likelihood *likelihood, const ttmi_parts *parts,
                                  ttmi_estimate *groups)
{
    ttci_pool pool = {0};
    ttmi_part *unmerged = ttci_take(&pool, parts->count, sizeof *unmerged);
    if (!unmerged)
        return ttci_no_memory();
    size_t count = 0;
    ttc_status status = TTC_OK;
    for (size_t i = 0; i < parts->count && !status; i++) {
        if (parts->list[i].originals)
            status = add_original_terms(likelihood, &parts->list[i], groups);
        else
            unmerged[count++] = parts->list[i];
    }
    if (!status && count > 0)
        status = add_terms(likelihood, unmerged, count, true, groups);
    ttci_pool_free(&pool);
    return status;
}

ttc_status ttmi_sum_parts(const ttmi_likelihood *likelihood, const ttmi_parts *parts,
                          ttmi_estimate *total, ttmi_estimate *groups)
{
    *total = (ttmi_estimate){.value = 0, .solver = TTCME_SOLVER_EXACT};
    if (!groups)
        return add_terms(likelihood, parts->list, parts->count, false, total);
    for (size_t g = 0; g < likelihood->data->group_count; g++)
        groups[g] = *total;
    ttc_status status = add_group_terms(likelihood, parts, groups);
    for (size_t g = 0; g < likelihood->data->group_count; g++)
        add_term(total, groups[g].value, groups[g].solver);
    return status;
}

static bool have_one_solver(const ttmi_parts *parts)
{
    for (size_t i = 1; i < parts->count; i++)
        if (parts->list[i].solver->id != parts->list[0].solver->id)
            return false;
    return true;
}

/* Where one solver takes all of a group's parts, the journal has one record of their sum. */
static ttc_status sum_one_group(const ttmi_likelihood *likelihood, size_t group,
                                const ttcme_network *network, const ttmi_parts *parts,
                                ttmi_estimate *out)
{
    if (!likelihood->journal || !have_one_solver(parts))
        return ttmi_sum_parts(likelihood, parts, out, NULL);
    out->solver = parts->list[0].solver->id;
    ttmi_system system = ttmi_group_system(likelihood, group, network);
    ttmi_digest digest = ttmi_digest_system(&system, group, out->solver);
    if (ttmi_recall_value(likelihood->journal, digest, &out->value))
        return TTC_OK;
    ttmi_likelihood unrecorded = *likelihood;
    unrecorded.journal = NULL;
    ttc_status status = ttmi_sum_parts(&unrecorded, parts, out, NULL);
    if (status)
        return status;
    return ttmi_record_value(likelihood->journal, digest, out->value);
}

ttc_status ttmi_group_likelihood(const ttmi_likelihood *likelihood, size_t group,
                                 const ttcme_network *network, ttmi_estimate *out)
{
    *out = (ttmi_estimate){.value = 0, .solver = TTCME_SOLVER_EXACT};
    ttmi_parts parts = {0};
    ttc_status status = split_group(likelihood, group, network, likelihood->settings.solver,
                                    TTMI_USED_ONCE, &parts);
    if (!status)
        status = sum_one_group(likelihood, group, network, &parts, out);
    ttmi_parts_free(&parts);
    return status;
}

ttc_status ttmi_group_link_derivatives(const ttmi_likelihood *likelihood, size_t group,
                                       const ttcme_network *network, double *value,
                                       double *by_weight)
{
    const ttmi_group *observed = &likelihood->data->groups[group];
    ttmi_system system = ttmi_group_system(likelihood, group, network);
    for (size_t i = 0; i < observed->nodes * observed->nodes; i++)
        by_weight[i] = 0;
    *value = NAN;
    const ttmi_solver *solver;
    double seconds;
    ttc_status status = ttmi_choose_for_group(&system, observed, &solver, &seconds);
    if (status == TTC_ERROR_LIMIT || status == TTC_ERROR_UNSUPPORTED)
        return TTC_OK;
    if (status)
        return status;

    double unused[TTMI_MAX_PARAMETERS];
    const ttmi_part whole = {.observed = observed, .network = network, .solver = solver};
    const ttmi_lane_job job = {.model = &likelihood->model,
                               .parts = &whole,
                               .count = 1,
                               .threads = likelihood->settings.threads,
                               .level = TTMI_BEST_LEVEL,
                               .values = value,
                               .by_parameter = unused,
                               .by_weight = by_weight};
    status = ttmi_solve_in_lanes(&job);
    if (status || !isnan(*value) || !solver->differentiate)
        return status;
    ttmi_derivatives derivatives = {.by_weight = by_weight};
    return solver->differentiate(&system, observed, value, &derivatives);
}

/* Says why the first part with impossible data is so. */
static ttc_status explain_parts(const ttmi_likelihood *likelihood, const ttmi_parts *parts,
                                char *text, size_t size)
{
    const ttcme_data *data = likelihood->data;
    text[0] = '\0';
    for (size_t i = 0; i < parts->count; i++) {
        const ttmi_part *part = &parts->list[i];
        ttmi_system system = ttmi_part_system(part, &likelihood->model, &likelihood->settings);
        ttmi_obstacle obstacle;
        ttc_status status = ttmi_find_obstacle(&system, part->observed, &obstacle);
        if (status)
            return status;
        if (!obstacle.series)
            continue;
        size_t node = data->groups[part->group].first + ttmi_part_member(part, obstacle.node);
        ttmi_describe_obstacle(&likelihood->model, data, part->observed, node, &obstacle, text,
                               size);
        break;
    }
    return TTC_OK;
}

ttc_status ttmi_explain_impossible(const ttmi_likelihood *likelihood, size_t group,
                                   const ttcme_network *network, char *text, size_t size)
{
    ttmi_parts parts = {0};
    ttc_status status = add_components(likelihood, group, network, &parts);
    if (!status)
        status = explain_parts(likelihood, &parts, text, size);
    ttmi_parts_free(&parts);
    return ttmi_name_group(likelihood->data, group, status);
}

ttc_status ttmi_split_data(const ttmi_likelihood *likelihood, const ttcme_network *network,
                           const ttcme_solver *solvers, ttmi_use use, ttmi_parts *parts)
{
    const ttcme_data *data = likelihood->data;
    for (size_t group = 0; group < data->group_count; group++) {
        const ttcme_network *own;
        ttc_status status = ttmi_keep_group_network(parts, &data->groups[group], network, &own);
        if (status)
            return status;
        ttcme_solver wanted = solvers ? solvers[group] : likelihood->settings.solver;
        status = split_group(likelihood, group, own, wanted, use, parts);
        if (status)
            return ttmi_name_group(data, group, status);
    }
    return ttmi_merge_identical_parts(parts, &likelihood->model, &likelihood->settings);
}

ttc_status ttmi_total_likelihood(const ttmi_likelihood *likelihood, const ttcme_network *network,
                                 ttmi_estimate *total)
{
    ttmi_parts parts = {0};
    ttc_status status = ttmi_split_data(likelihood, network, NULL, TTMI_USED_ONCE, &parts);
    if (!status)
        status = ttmi_sum_parts(likelihood, &parts, total, NULL);
    ttmi_parts_free(&parts);
    return status;
}
