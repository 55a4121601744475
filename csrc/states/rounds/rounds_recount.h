/* The objective of a plan of several rounds, counted afresh and apart from the running costs. */
#ifndef RC_ROUNDS_RECOUNT_H
#define RC_ROUNDS_RECOUNT_H

#include "../../model/problem.h"
#include "meetings.h"
#include "rounds.h"

typedef struct {
    const rc_problem *problem;
    const rc_rounds *job;
    rc_meeting_counter counter;
    rc_term_tally terms;
    int32_t *plan;  /* of people: the past, and then the rounds */
    int64_t *pairs; /* by how often they meet */
    double *load;
    double past_cost, repeats_cost, work;
    bool is_counted; /* `repeats_cost` is that of `plan` */
} rc_rounds_tally;

void rc_rounds_tally_open(rc_rounds_tally *tally, rc_arena *arena, const rc_problem *problem,
                          const rc_rounds *job);
/* What the plan pays for repeats, turns and moves. It sets `work` to about that of a whole recount. */
double rc_cost_between_rounds(rc_rounds_tally *tally, const int32_t *plan);
/* INFINITY if the plan breaks a rule. */
double rc_rounds_objective(void *tally, const int32_t *plan);

#endif
