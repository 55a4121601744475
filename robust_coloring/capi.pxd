# Cython declarations of robust_coloring.h, which documents them.
from libc.stdint cimport int32_t, int64_t, uint64_t

cdef extern from "robust_coloring.h" nogil:
    ctypedef struct rc_instance
    ctypedef struct rc_solver
    ctypedef enum rc_error:
        RC_OK, RC_ERROR_ARGUMENT, RC_ERROR_MEMORY, RC_ERROR_UNSUPPORTED
    ctypedef enum rc_stop:
        RC_STOP_FINISHED, RC_STOP_TARGET, RC_STOP_ITERATIONS, RC_STOP_TIME, RC_STOP_MONITOR
    ctypedef enum rc_decoder_rule:
        RC_DECODER_CHEAPEST, RC_DECODER_FIRST_FIT
    ctypedef struct rc_outcome:
        int found
        double objective
        int64_t iterations
        rc_stop stop
    ctypedef struct rc_error_detail:
        const char *argument
        int64_t entry
        char message[160]
    ctypedef int (*rc_monitor)(void *, const int32_t *, double) noexcept

    const char *RC_VERSION
    const char *rc_error_message(rc_error)
    const rc_error_detail *rc_last_error(const rc_solver *)
    rc_error rc_instance_sparse(
        int32_t, int64_t, const int32_t *, int64_t, const int32_t *, const double *, rc_instance **)
    rc_error rc_instance_product(int32_t, int64_t, const int32_t *, const double *, double, rc_instance **)
    rc_error rc_instance_dense(int32_t, const double *, rc_instance **)
    rc_error rc_instance_sparse_detailed(
        int32_t, int64_t, const int32_t *, int64_t, const int32_t *, const double *, rc_instance **, rc_error_detail *)
    rc_error rc_instance_product_detailed(
        int32_t, int64_t, const int32_t *, const double *, double, rc_instance **, rc_error_detail *)
    rc_error rc_instance_dense_detailed(int32_t, const double *, rc_instance **, rc_error_detail *)
    void rc_instance_free(rc_instance *)

    rc_error rc_solver_new(const rc_instance *, int32_t, rc_solver **)
    void rc_solver_free(rc_solver *)
    rc_error rc_set_seed(rc_solver *, uint64_t)
    rc_error rc_set_threads(rc_solver *, int32_t)
    rc_error rc_set_limits(rc_solver *, double, int64_t)
    rc_error rc_set_target(rc_solver *, double)
    rc_error rc_set_monitor(rc_solver *, rc_monitor, void *)
    rc_error rc_set_pins(rc_solver *, const int32_t *)
    rc_error rc_set_color_costs(rc_solver *, int64_t, const int32_t *, const int32_t *, const double *)
    rc_error rc_set_move_costs(rc_solver *, const int32_t *, const double *)
    rc_error rc_set_capacities(rc_solver *, const double *, const double *)
    rc_error rc_set_min_sizes(rc_solver *, const double *)
    rc_error rc_set_even(rc_solver *)
    rc_error rc_set_together(rc_solver *, int64_t, const int32_t *)
    rc_error rc_add_relation(rc_solver *, int64_t, const int32_t *, const double *, const double *, const int32_t *)
    rc_error rc_add_apart(rc_solver *, int64_t, const int32_t *, const double *, const int32_t *)
    rc_error rc_add_before(rc_solver *, int64_t, const int32_t *, const int32_t *)
    rc_error rc_add_quota(
        rc_solver *, int64_t, const int32_t *, const double *, int32_t, const double *, const double *, double,
        const int32_t *)

    rc_error rc_solve(rc_solver *, const int32_t *, int32_t *, rc_outcome *, double *)
    rc_error rc_search(rc_solver *, const int32_t *, int32_t *, rc_outcome *)
    rc_error rc_find_coloring(rc_solver *, const int32_t *, int32_t *, rc_outcome *)
    rc_error rc_prove(rc_solver *, int, const int32_t *, int32_t *, rc_outcome *)
    rc_error rc_lower_bound(rc_solver *, double *)
    rc_error rc_find_clique(rc_solver *, int32_t *, int32_t *)
    rc_error rc_evaluate(const rc_solver *, const int32_t *, double *)

    rc_error rc_set_genetic(rc_solver *, int32_t, double, double, rc_decoder_rule)
    rc_error rc_genetic(rc_solver *, const int32_t *, int32_t *, rc_outcome *)
    rc_error rc_decode(const rc_solver *, int64_t, const int32_t *, int32_t *, double *)
    rc_error rc_crossover(int32_t, const int32_t *, const int32_t *, int32_t, int32_t *)
