/* Choosing a solver, by the settings and by estimated cost. */
#ifndef TTMI_CHOICE_H
#define TTMI_CHOICE_H

#include "solvers/solver.h"

/* Whether a group has intervals that its tally does not stand for. */
static inline bool ttmi_is_incomplete(const ttmi_model *model, const ttmi_group *group)
{
    return group->has_missing || !ttmi_uses_tally(model, group);
}

/* The solver that the settings name, or else the cheaper of the exact and the tensor-train solvers,
 * and its estimated time. `solver` is set even after an error. */
ttc_status ttmi_choose_solver(const ttmi_system *system, const ttmi_tally *tally,
                              const ttmi_solver **solver, double *seconds);

/* The same for a group, whose data may be incomplete. If the settings leave the choice open, it
 * takes the approximate solver where the others refuse or would take many minutes, if that solver
 * takes the system. */
ttc_status ttmi_choose_for_group(const ttmi_system *system, const ttmi_group *group,
                                 const ttmi_solver **solver, double *seconds);

/* Whether the approximate solver takes the group, and its snapshots are near enough together. */
bool ttmi_suits_approximation(const ttmi_system *system, const ttmi_group *group);

/* Call this with the status that `solver` returned. If the tensor-train solver gave up, and the
 * user did not name it, the exact solver takes its place where it can. The result is then true, and
 * the caller tries again. */
bool ttmi_falls_back(const ttmi_solver **solver, const ttmi_system *system, const ttmi_tally *tally,
                     ttc_status status);

#endif
