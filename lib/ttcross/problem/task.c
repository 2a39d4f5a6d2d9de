/* What a run refuses at its start. */
#include "problem/task.h"

#include "base/error.h"

static ttc_status check_list(const ttc_problem *p, const char *name, const int32_t *points,
                             size_t count, size_t dims)
{
    if (count > 0 && dims != p->dims)
        return ttci_invalid("a %s has %zu dims, but the problem has %zu", name, dims, p->dims);
    return ttci_check_indices(name, points, count, p->dims, p->sizes);
}

ttc_status ttci_check_given_points(const ttc_problem *p, const ttc_options *o)
{
    ttc_status status = check_list(p, "start", o->starts, o->start_count, o->start_dims);
    if (status)
        return status;
    return check_list(p, "known result", o->known_points, o->known_count, o->known_dims);
}

ttc_status ttci_check_suits_cross(const ttc_problem *p, const ttc_options *o, const char *method)
{
    const char *need = NULL;
    if (!ttci_problem_is_box(p))
        need = "keep to constraints, permutations or conditions";
    else if (o->noisy)
        need = "allow for noise";
    else if (o->asynchronous)
        need = "run asynchronously";
    if (!need)
        return TTC_OK;
    return ttci_fail(TTC_ERROR_UNSUPPORTED, "%s cannot %s; only the default search can", method,
                     need);
}
