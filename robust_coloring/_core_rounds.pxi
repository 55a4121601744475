# The search that plans several rounds of groups.

cdef extern from "states/rounds.h" nogil:
    ctypedef struct rc_rounds:
        int32_t rounds, past_rounds, columns, category_count, measure_count, temperature_count
        const int32_t *past
        const double *prices
        const int32_t *categories
        const double *weights
        const double *totals
        const double *shares
        const double *measures
        const int32_t *mates
        const int32_t *homes
        const double *move_costs
        const double *temperatures
        double gentle, default_work
        int has_start
        int32_t *plan
    rc_error rc_plan_rounds(const rc_solver *, const rc_rounds *, rc_outcome *)


def plan_rounds(Solver solver not None, int32_t[:, ::1] plan, on_improvement, *, const int32_t[:, ::1] past,
                const double[::1] prices, const int32_t[:, ::1] categories, const double[::1] weights,
                const double[::1] totals, const double[::1] shares, const double[:, ::1] measures,
                const int32_t[::1] mates, const int32_t[:, ::1] homes, const double[::1] move_costs,
                const double[::1] temperatures, double gentle, double default_work, bint has_start):
    cdef rc_outcome outcome
    cdef rc_error error
    cdef rc_rounds job = rc_rounds(
        rounds=<int32_t>plan.shape[0], past_rounds=<int32_t>past.shape[0], columns=<int32_t>categories.shape[1],
        category_count=<int32_t>totals.shape[0], measure_count=<int32_t>measures.shape[1],
        temperature_count=<int32_t>temperatures.shape[0], past=&past[0, 0], prices=&prices[0],
        categories=&categories[0, 0], weights=&weights[0], totals=&totals[0], shares=&shares[0],
        measures=&measures[0, 0], mates=&mates[0], homes=NULL, move_costs=NULL, temperatures=&temperatures[0],
        gentle=gentle, default_work=default_work, has_start=has_start, plan=&plan[0, 0])
    if move_costs is not None:
        job.homes, job.move_costs = &homes[0, 0], &move_costs[0]
    solver.on_improvement = on_improvement
    with nogil:
        error = rc_plan_rounds(solver.handle, &job, &outcome)
    raised = solver.take_error()
    check(error)
    return STOP_REASONS[<int>outcome.stop], raised
