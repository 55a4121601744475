"""The C core from Cython. docs/embedding.md shows how to build this."""

from libc.stdint cimport int32_t

from robust_coloring.capi cimport *


def split(int32_t n, const int32_t[:, ::1] conflicts, int32_t colors, int32_t[::1] coloring):
    """Fills `coloring` with classes as even as it can find, and returns the pairs that share one."""
    cdef rc_instance *instance = NULL
    cdef rc_solver *solver = NULL
    cdef rc_outcome outcome
    if coloring.shape[0] != n or conflicts.shape[1] != 2:
        raise ValueError("coloring needs n entries, and each conflict two")
    cdef const int32_t *pairs = &conflicts[0, 0]
    cdef int32_t *answer = &coloring[0]
    with nogil:
        error = rc_instance_product(n, conflicts.shape[0], pairs, NULL, 1, &instance)
        if error == RC_OK:
            error = rc_solver_new(instance, colors, &solver)
        if error == RC_OK:
            error = rc_search(solver, NULL, answer, &outcome)
        rc_solver_free(solver)
        rc_instance_free(instance)
    if error != RC_OK:
        raise ValueError(rc_error_message(error).decode())
    return outcome.objective
