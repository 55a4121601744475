# The loops of the exact method and of the semidefinite bound.

from libc.stdint cimport int8_t

cdef extern from "exact/pricing.h" nogil:
    ctypedef struct rc_pricing:
        int32_t n, most, each, count
        const double *pairs
        const double *gains
        const double *sizes
        double minimum, capacity, limit, work
        uint64_t *classes
        double *values
        int has_wishes, complete
    rc_error rc_price(rc_pricing *)

cdef extern from "exact/partition.h" nogil:
    ctypedef struct rc_partition:
        int32_t n, rows, columns, width
        const int16_t *entries
        const double *demand
        const double *reduced
        double cutoff, margin, work
        double *gains
        int32_t *times
        int found, complete
    rc_error rc_solve_partition(rc_partition *)


def price(const double[:, ::1] pairs, const double[::1] gains, const double[::1] sizes, double minimum,
          double capacity, bint has_wishes, double limit, int32_t most, int32_t each, double work):
    classes, values = np.empty((most, (gains.shape[0] + 63) // 64), np.uint64), np.empty(most)
    cdef uint64_t[:, ::1] classes_out = classes
    cdef double[::1] values_out = values
    cdef rc_error error
    cdef rc_pricing job = rc_pricing(
        n=<int32_t>gains.shape[0], most=most, each=each, count=0, pairs=&pairs[0, 0], gains=&gains[0],
        sizes=&sizes[0], minimum=minimum, capacity=capacity, has_wishes=has_wishes, limit=limit, work=work,
        classes=&classes_out[0, 0], values=&values_out[0], complete=0)
    with nogil:
        error = rc_price(&job)
    check(error)
    return classes[:job.count], values[:job.count], job.limit, bool(job.complete), job.work


def solve_partition(int32_t n, const int16_t[:, ::1] entries, const double[::1] demand, const double[::1] reduced,
                    double cutoff, double margin, double work, double[::1] gains):
    times = np.zeros(reduced.shape[0], np.int32)
    cdef int32_t[::1] times_out = times
    cdef rc_error error
    cdef rc_partition job = rc_partition(
        n=n, rows=<int32_t>demand.shape[0], columns=<int32_t>entries.shape[0], width=<int32_t>entries.shape[1],
        entries=&entries[0, 0], demand=&demand[0], reduced=&reduced[0], cutoff=cutoff, margin=margin, work=work,
        gains=&gains[0], times=&times_out[0], found=0, complete=0)
    with nogil:
        error = rc_solve_partition(&job)
    check(error)
    return times if job.found else None, bool(job.complete), job.work


cdef extern from "exact/bounds.h" nogil:
    rc_error rc_bound_terms(rc_solver *, double *)
    rc_error rc_bound_with_sharing(rc_solver *, double, double *)


def bound_terms(Solver solver not None):
    cdef double bound = 0
    cdef rc_error error
    with nogil:
        error = rc_bound_terms(solver.handle, &bound)
    solver.finish(error)
    return bound


cdef extern from "semidefinite/cuts.h" nogil:
    ctypedef struct rc_cuts:
        int32_t n, colors, count
        int8_t *signs
    ctypedef struct rc_projection:
        rc_cuts cuts
        double *prices
        const double *sizes
        const double *fewest
        const double *most
        double *size_prices
        const double *give
        double *point
        int32_t sweeps
        double work
    ctypedef struct rc_separation:
        rc_cuts cuts
        int32_t most
        const double *point
        double *depths
        uint64_t seed
        double work
    rc_error rc_project(rc_projection *)
    rc_error rc_separate(rc_separation *)

cdef extern from "semidefinite/blocks.h" nogil:
    ctypedef struct rc_blocks:
        int32_t count
        int32_t *members
        int32_t *start
        double outside, work
    rc_error rc_find_blocks(rc_solver *, int32_t, rc_blocks *)
    rc_error rc_bound_blocks(rc_solver *, rc_blocks *, double, double, const double *, double *)


def project(double[:, ::1] point, const double[:, ::1] give, int32_t colors, int8_t[:, ::1] signs,
            double[::1] prices, const double[:, ::1] size_rows, double[::1] size_prices, int32_t sweeps):
    """`size_rows` is None, or holds the sizes, the lower limits and the upper limits."""
    cdef rc_error error
    cdef rc_projection job = rc_projection(
        cuts=rc_cuts(<int32_t>point.shape[0], colors, <int32_t>signs.shape[0], &signs[0, 0]), prices=&prices[0],
        sizes=NULL, fewest=NULL, most=NULL, size_prices=&size_prices[0], give=&give[0, 0], point=&point[0, 0],
        sweeps=sweeps, work=0)
    if size_rows is not None:
        job.sizes, job.fewest, job.most = &size_rows[0, 0], &size_rows[1, 0], &size_rows[2, 0]
    with nogil:
        error = rc_project(&job)
    check(error)
    return job.work


def separate(const double[:, ::1] point, int32_t colors, known, int32_t more, uint64_t seed, double work):
    signs, depths = np.empty((len(known) + more, point.shape[0]), np.int8), np.empty(len(known) + more)
    signs[:len(known)] = known
    cdef int8_t[:, ::1] signs_out = signs
    cdef double[::1] depths_out = depths
    cdef rc_error error
    cdef rc_separation job = rc_separation(
        cuts=rc_cuts(<int32_t>point.shape[0], colors, <int32_t>len(known), &signs_out[0, 0]),
        most=<int32_t>len(signs), point=&point[0, 0], depths=&depths_out[0], seed=seed, work=work)
    with nogil:
        error = rc_separate(&job)
    check(error)
    return signs[len(known):job.cuts.count], depths[len(known):job.cuts.count], job.work


def find_blocks(Solver solver not None, int32_t largest):
    members, start = np.empty(solver.graph.n, np.int32), np.empty(solver.graph.n + 2, np.int32)
    cdef int32_t[::1] members_out = members, start_out = start
    cdef rc_error error
    cdef rc_blocks blocks = rc_blocks(0, &members_out[0], &start_out[0], 0, 0)
    with nogil:
        error = rc_find_blocks(solver.handle, largest, &blocks)
    solver.finish(error)
    return members[:start[blocks.count]], start[:blocks.count + 1], blocks.outside, blocks.work


def bound_blocks(Solver solver not None, int32_t[::1] members, int32_t[::1] start, double memory, double stall,
                 const double[::1] needed, double[::1] bounds):
    cdef rc_error error
    cdef rc_blocks blocks = rc_blocks(<int32_t>bounds.shape[0], &members[0], &start[0], 0, 0)
    with nogil:
        error = rc_bound_blocks(solver.handle, &blocks, memory, stall, &needed[0], &bounds[0])
    solver.finish(error)
    return blocks.work
