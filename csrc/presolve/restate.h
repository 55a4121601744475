/* Searches a problem in another form, where the way that it was written would hinder the annealer.
 *
 * These are guesses, not equivalences. Whatever is found is recounted against the problem as it was given. */
#ifndef RC_RESTATE_H
#define RC_RESTATE_H

#include "../model/run.h"
#include "merge.h"

/* Calls the method on another solver for the same vertices, for `share` of what is left of the run, and
 * offers the run each coloring that it finds. Returns its objective, with its best in `coloring` unless that
 * is null. */
double rc_delegate(rc_run *run, rc_method method, rc_solver solver, double share, const int32_t *start,
                   int32_t *coloring);
/* A copy of the run's solver, with another instance. */
rc_solver rc_solver_for(const rc_run *run, const rc_instance *instance);

/* The same problem with no terms, if its only term is a rule on the sizes of the classes. */
rc_problem rc_quota_as_limits(rc_arena *arena, const rc_problem *problem);

/* Each of these does nothing unless the problem is of its kind, and may leave some of the budget. `plain`
 * improves a coloring without restating anything. */

/* Penalties that dwarf all the others become rules, and those that must be paid are left out. */
void rc_search_below_huge_costs(rc_run *run, rc_method plain);
/* Where every pair costs nearly the same, what matters first is that the classes are even. */
void rc_search_even_classes(rc_run *run, rc_method plain);
/* Where pairs cost the product of whole weights, classes whose weights are level cannot be bettered. */
void rc_search_level_classes(rc_run *run, rc_method plain);
/* Where most pairs gain by sharing a color, the classes should be as unequal as their limits allow. */
void rc_search_extreme_sizes(rc_run *run, rc_method plain);

/* Offers the run its best coloring with the colors of its classes exchanged, where that costs less. */
void rc_rename_classes(rc_run *run);
/* Looks for a first coloring under limits on the sizes, by annealing the number of broken conflicts. */
void rc_color_by_annealing(rc_run *run, double share);

#endif
