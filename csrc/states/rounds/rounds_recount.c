#include "rounds_recount.h"

/* What all the meetings in the first rows of the tally's plan cost. */
static double cost_of_meetings(rc_rounds_tally *tally, int32_t rows) {
    const rc_rounds *job = tally->job;
    double work = rc_count_meetings(&tally->counter, rows, tally->plan, job->vertex, NULL, tally->pairs);
    double cost = 0, each = 0;
    for (int32_t times = 1; times <= rows; times++) {
        each += job->prices[times - 1];
        cost += each * (double)tally->pairs[times];
    }
    tally->work = work + 20.0 * rows * job->people + 5 * job->rounds * rc_recount_entries(tally->problem);
    return cost;
}

void rc_rounds_tally_open(rc_rounds_tally *tally, rc_arena *arena, const rc_problem *problem,
                          const rc_rounds *job) {
    int32_t rows = job->past_rounds + job->rounds, groups = problem->colors;
    size_t earlier = (size_t)job->past_rounds * (size_t)job->people;
    for (size_t seat = 0; seat < earlier; seat++)
        groups = RC_MAX(groups, job->past[seat] + 1);
    *tally = (rc_rounds_tally){.problem = problem,
                               .job = job,
                               .counter = rc_meeting_counter_new(arena, job->people, groups, rows),
                               .terms = rc_term_tally_new(arena, &problem->terms),
                               .plan = RC_NEW(arena, int32_t, (size_t)rows * (size_t)job->people),
                               .pairs = RC_NEW(arena, int64_t, rows + 1),
                               .load = RC_NEW(arena, double, problem->colors)};
    if (arena->failed)
        return;
    if (earlier)
        RC_COPY(tally->plan, job->past, earlier);
    tally->past_cost = cost_of_meetings(tally, job->past_rounds);
}

static double cost_of_repeats(rc_rounds_tally *tally, const int32_t *plan) {
    const rc_rounds *job = tally->job;
    int32_t *seat = tally->plan + (size_t)job->past_rounds * (size_t)job->people;
    for (int32_t round = 0; round < job->rounds; round++, plan += tally->problem->n)
        for (int32_t person = 0; person < job->people; person++, seat++) {
            tally->is_counted &= *seat == plan[job->vertex[person]];
            *seat = plan[job->vertex[person]];
        }
    if (!tally->is_counted)
        tally->repeats_cost = cost_of_meetings(tally, job->past_rounds + job->rounds) - tally->past_cost;
    tally->is_counted = true;
    return tally->repeats_cost;
}

static double cost_of_round(rc_rounds_tally *tally, const int32_t *group) {
    const rc_problem *problem = tally->problem;
    const rc_lists *conflicts = &problem->instance->conflicts, *penalties = &problem->instance->penalties;
    double cost = rc_terms_cost(&problem->terms, &tally->terms, group);
    RC_ZERO(tally->load, problem->colors);
    for (int32_t v = 0; v < problem->n; v++) {
        if (group[v] < 0) {
            cost += problem->pin && problem->pin[v] >= 0 ? INFINITY : 0;
            continue;
        }
        cost += rc_color_cost(problem, v, group[v]);
        tally->load[group[v]] += problem->size[v];
        RC_EACH (e, *conflicts, v)
            cost += group[conflicts->item[e]] == group[v] ? INFINITY : 0;
        RC_EACH (e, *penalties, v)
            cost += penalties->item[e] < v && group[penalties->item[e]] == group[v] ? penalties->value[e] : 0;
    }
    for (int32_t g = 0; g < problem->colors; g++)
        if (tally->load[g] > problem->capacity[g] ||
            (problem->minimum && tally->load[g] < problem->minimum[g]))
            return INFINITY;
    return cost;
}

/* For leaving home and for sitting out. */
static double cost_of_person(const rc_rounds_tally *tally, const int32_t *plan, int32_t person) {
    const rc_rounds *job = tally->job;
    int32_t turns = job->turns ? job->turns[person] : 0, rested = job->turns ? job->rested[person] : 0;
    double cost = 0;
    for (size_t round = 0; round < (size_t)job->rounds; round++) {
        int32_t group = plan[round * (size_t)tally->problem->n + (size_t)job->vertex[person]];
        int32_t home = job->move_costs ? job->homes[round * (size_t)job->people + (size_t)person] : -1;
        if (home >= 0 && home != group)
            cost += job->move_costs[person];
        if (group < 0)
            cost += job->turns ? job->turn_price * turns++ + job->in_a_row_price * rested : INFINITY;
        rested = group < 0;
    }
    return cost;
}

double rc_cost_between_rounds(rc_rounds_tally *tally, const int32_t *plan) {
    double cost = cost_of_repeats(tally, plan);
    for (int32_t person = 0; person < tally->job->people; person++)
        cost += cost_of_person(tally, plan, person);
    return cost;
}

double rc_rounds_objective(void *context, const int32_t *plan) {
    rc_rounds_tally *tally = context;
    double cost = 0;
    for (int32_t round = 0; round < tally->job->rounds && cost < INFINITY; round++)
        cost += cost_of_round(tally, plan + (size_t)round * (size_t)tally->problem->n);
    return cost < INFINITY ? cost + rc_cost_between_rounds(tally, plan) : INFINITY;
}
