# The search that plans several rounds of groups, and the count of their meetings.

cdef extern from "states/rounds/rounds.h" nogil:
    ctypedef struct rc_rounds:
        int32_t rounds, past_rounds, people
        const int32_t *vertex
        const int32_t *past
        const double *prices
        const int32_t *homes
        const double *move_costs
        const int32_t *turns
        const int32_t *rested
        double turn_price, in_a_row_price
    rc_error rc_plan_rounds(const rc_solver *, const rc_rounds *, int32_t *, rc_outcome *)


cdef extern from "states/rounds/meetings.h" nogil:
    rc_error rc_count_meetings_once(int32_t, int32_t, int32_t, const int32_t *, const int32_t *, const int32_t *,
                                    int64_t *)


def count_meetings(const int32_t[:, ::1] plan, int32_t groups, const int32_t[::1] party, const int32_t[::1] heads):
    pairs = np.zeros(plan.shape[0] + 1, np.int64)
    cdef int64_t[::1] out = pairs
    cdef rc_error error
    with nogil:
        error = rc_count_meetings_once(
            <int32_t>plan.shape[1], groups, <int32_t>plan.shape[0], &plan[0, 0], &party[0], &heads[0], &out[0])
    check(error)
    return pairs


def plan_rounds(Solver solver not None, int32_t[:, ::1] plan, on_improvement, *, const int32_t[::1] vertices,
                const int32_t[:, ::1] past, const double[::1] prices, const int32_t[:, ::1] homes,
                const double[::1] move_costs, const int32_t[::1] turns=None, const int32_t[::1] rested=None,
                double turn=0, double in_a_row=0):
    cdef rc_outcome outcome
    cdef rc_error error
    cdef rc_rounds job = rc_rounds(
        rounds=<int32_t>plan.shape[0], past_rounds=<int32_t>past.shape[0], people=<int32_t>vertices.shape[0],
        vertex=&vertices[0], past=&past[0, 0], prices=&prices[0], homes=&homes[0, 0], move_costs=NULL, turns=NULL,
        rested=NULL, turn_price=turn, in_a_row_price=in_a_row)
    if move_costs is not None:
        job.move_costs = &move_costs[0]
    if turns is not None:
        job.turns, job.rested = &turns[0], &rested[0]
    solver.on_improvement, solver.rows = on_improvement, plan.shape[0]
    with nogil:
        error = rc_plan_rounds(solver.handle, &job, &plan[0, 0], &outcome)
    solver.rows = 1
    raised = solver.take_error()
    check(error)
    found = np.asarray(plan).ravel() if outcome.found else None
    return found, outcome.objective, outcome.iterations, STOP_REASONS[<int>outcome.stop], raised
