/* Spends a run on annealing. Short trials of each option give early answers and show which suits the
 * problem; the rest goes to one long run, or to breeding. */
#ifndef RC_DRIVER_H
#define RC_DRIVER_H

#include "../color/blend.h"
#include "replicas.h"

typedef struct {
    rc_run *run;
    /* The caller fills these in before rc_driver_open. The first option is the best guess. */
    rc_option options[RC_MOST_OPTIONS];
    int32_t count;
    double shortest; /* work of the shortest trial that says anything */
    double closing;  /* work that a state needs to finish a long run */
    double enough;   /* an objective at which the costs must be measured anew, if `has_enough` */
    bool has_enough;
    bool keeps_start;    /* every trial starts where the first did, so that none inherits another's work */
    bool must_try;       /* the setting comes from a trial, so there is one however small the budget */
    int32_t threads;     /* the most that may each have a state; 0 for all */
    rc_blender *blender; /* measures whether a trial forgot its start; may be null */

    rc_replicas replicas;
    int32_t *start;
} rc_driver;

/* The run must have a valid solution. False if memory ran out. */
bool rc_driver_open(rc_driver *driver, rc_arena *arena);
bool rc_driver_is_going(const rc_driver *driver);
/* Rounds of ever longer trials. Returns the option that did best in the last. */
rc_option *rc_hold_trials(rc_driver *driver);
/* One run from `start` on all threads, for this long on the run's clock. */
void rc_anneal_once(rc_driver *driver, rc_option *option, const int32_t *start, double length);
/* One run from the best solution, for all that is left. */
void rc_anneal_to_the_end(rc_driver *driver, rc_option *option);

#endif
