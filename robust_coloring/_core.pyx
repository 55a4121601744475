# cython: language_level=3, boundscheck=False, wraparound=False, freethreading_compatible=True
"""The binding: arrays in, arrays out, the GIL released. Callers see to the arrays' lengths."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int16_t, int32_t, int64_t, uint64_t
from libc.string cimport memcpy, memset

from robust_coloring.capi cimport *

import numpy as np

include "_core_exact.pxi"
include "_core_recount.pxi"
include "_core_rounds.pxi"
include "_core_text.pxi"

cdef extern from "model/terms.h" nogil:
    ctypedef struct rc_pair_shape:
        pass
    ctypedef struct rc_class_shape:
        pass
    ctypedef struct rc_color_blocks:
        const int32_t *of
    ctypedef struct rc_pair_term:
        const rc_pair_shape *shape
        rc_color_blocks blocks
        int64_t count
        const int32_t *pairs
        const double *weights
        const double *table
    ctypedef struct rc_class_term:
        const rc_class_shape *shape
        rc_color_blocks blocks
        double cost
        int64_t count
        const int32_t *vertices
        const double *amounts
        const int32_t *kinds
        const double *least
        const double *most
        int32_t range_count
    const rc_pair_shape *rc_pair_shape_named(const char *)
    const rc_class_shape *rc_class_shape_named(const char *)
    rc_error rc_add_pair_term(rc_solver *, rc_pair_term)
    rc_error rc_add_class_term(rc_solver *, rc_class_term)

STOP_REASONS = ("finished", "bound", "iterations", "time_limit", "interrupted")


cdef int check(rc_error error) except -1:
    if error != RC_OK:
        raise (MemoryError if error == RC_ERROR_MEMORY else ValueError)(rc_error_message(error).decode())
    return 0


cdef class Graph:
    cdef rc_instance *handle
    cdef object borrowed
    cdef int32_t n

    def __dealloc__(self):
        rc_instance_free(self.handle)

    @staticmethod
    def sparse(int32_t n, const int32_t[:, ::1] conflicts, const int32_t[:, ::1] pairs, const double[::1] values):
        cdef Graph graph = Graph()
        cdef rc_error error
        graph.n = n
        with nogil:
            error = rc_instance_sparse(
                n, conflicts.shape[0], &conflicts[0, 0], pairs.shape[0], &pairs[0, 0], &values[0], &graph.handle)
        check(error)
        return graph

    @staticmethod
    def product(const int32_t[:, ::1] conflicts, const double[::1] weights, double scale):
        cdef Graph graph = Graph()
        cdef rc_error error
        graph.n = <int32_t>weights.shape[0]
        with nogil:
            error = rc_instance_product(
                graph.n, conflicts.shape[0], &conflicts[0, 0], &weights[0], scale, &graph.handle)
        check(error)
        return graph

    @staticmethod
    def dense(const double[:, ::1] matrix):
        cdef Graph graph = Graph()
        cdef rc_error error
        graph.n = <int32_t>matrix.shape[0]
        graph.borrowed = matrix
        with nogil:
            error = rc_instance_dense(graph.n, &matrix[0, 0], &graph.handle)
        check(error)
        return graph


cdef int watch(void *context, const int32_t *coloring, double objective) noexcept with gil:
    cdef Solver solver = <Solver>context
    cdef int32_t[::1] copy
    try:
        PyErr_CheckSignals()
        if coloring != NULL and solver.on_improvement is not None:
            array = np.empty(solver.rows * solver.graph.n, np.int32)
            copy = array
            if solver.graph.n:
                memcpy(&copy[0], coloring, copy.shape[0] * sizeof(int32_t))
            solver.on_improvement(array, objective)
    except BaseException as error:
        solver.error = error
    return solver.error is not None or solver.is_cancelled


cdef class Solver:
    cdef rc_solver *handle
    cdef Graph graph
    cdef object on_improvement
    cdef object error
    cdef bint is_cancelled
    cdef Py_ssize_t rows  # colorings in one improvement

    def __cinit__(self, Graph graph not None, int32_t colors):
        self.graph, self.rows = graph, 1
        check(rc_solver_new(graph.handle, colors, &self.handle))
        check(rc_set_monitor(self.handle, <rc_monitor>watch, <void *>self))

    def __dealloc__(self):
        rc_solver_free(self.handle)

    def configure(self, uint64_t seed, int32_t threads, double seconds, int64_t iterations, double target):
        self.is_cancelled = False
        check(rc_set_seed(self.handle, seed))
        check(rc_set_threads(self.handle, threads))
        check(rc_set_limits(self.handle, seconds, iterations))
        check(rc_set_target(self.handle, target))

    def cancel(self):
        self.is_cancelled = True

    def set_pins(self, const int32_t[::1] pins):
        check(rc_set_pins(self.handle, &pins[0]))

    def set_color_costs(self, const int32_t[::1] vertices, const int32_t[::1] colors, const double[::1] costs):
        check(rc_set_color_costs(self.handle, costs.shape[0], &vertices[0], &colors[0], &costs[0]))

    def set_move_costs(self, const int32_t[::1] homes, const double[::1] costs):
        check(rc_set_move_costs(self.handle, &homes[0], &costs[0]))

    def set_capacities(self, const double[::1] capacities, const double[::1] sizes):
        check(rc_set_capacities(self.handle, &capacities[0], &sizes[0]))

    def set_min_sizes(self, const double[::1] minimums):
        check(rc_set_min_sizes(self.handle, &minimums[0]))

    def add_pair_term(
        self, shape, const int32_t[:, ::1] pairs, const double[::1] weights, const double[:, ::1] table,
        const int32_t[::1] blocks,
    ):
        cdef rc_pair_term term
        memset(&term, 0, sizeof(term))
        term.shape, term.count = rc_pair_shape_named(shape.encode()), weights.shape[0]
        term.pairs, term.weights = &pairs[0, 0], &weights[0]
        if table is not None:
            term.table = &table[0, 0]
        if blocks is not None:
            term.blocks.of = &blocks[0]
        check(rc_add_pair_term(self.handle, term))

    def add_class_terms(
        self, shape, const int64_t[::1] starts, const int32_t[::1] vertices, const double[::1] amounts,
        const int32_t[::1] kinds, const double[::1] costs, const double[:, ::1] least, const double[:, ::1] most,
        const int32_t[::1] blocks,
    ):
        cdef rc_class_term term
        cdef Py_ssize_t t
        memset(&term, 0, sizeof(term))
        term.shape, term.range_count = rc_class_shape_named(shape.encode()), <int32_t>least.shape[1]
        if blocks is not None:
            term.blocks.of = &blocks[0]
        for t in range(costs.shape[0]):
            term.cost, term.count = costs[t], starts[t + 1] - starts[t]
            term.vertices, term.amounts = &vertices[starts[t]], &amounts[starts[t]]
            term.least, term.most = &least[t, 0], &most[t, 0]
            if kinds is not None:
                term.kinds = &kinds[starts[t]]
            check(rc_add_class_term(self.handle, term))

    def set_genetic(self, int32_t population, double crossover_rate, double mutation_rate, bint first_fit):
        rule = RC_DECODER_FIRST_FIT if first_fit else RC_DECODER_CHEAPEST
        check(rc_set_genetic(self.handle, population, crossover_rate, mutation_rate, rule))

    cdef object take_error(self):
        error, self.error, self.on_improvement = self.error, None, None
        return error

    cdef int finish(self, rc_error error) except -1:
        raised = self.take_error()
        if raised is not None:
            raise raised
        return check(error)

    def run(self, str method, const int32_t[::1] start, on_improvement):
        cdef int which = ("search", "find", "decide", "prove", "ga").index(method)
        cdef const int32_t *first = NULL
        if start is not None:
            first = &start[0]
        cdef rc_outcome outcome
        cdef rc_error error
        coloring = np.empty(self.graph.n, np.int32)
        cdef int32_t[::1] out = coloring
        self.on_improvement = on_improvement
        with nogil:
            if which == 0:
                error = rc_search(self.handle, first, &out[0], &outcome)
            elif which == 1:
                error = rc_find_coloring(self.handle, first, &out[0], &outcome)
            elif which == 4:
                error = rc_genetic(self.handle, first, &out[0], &outcome)
            else:
                error = rc_prove(self.handle, which == 2, first, &out[0], &outcome)
        raised = self.take_error()
        check(error)
        found = coloring if outcome.found else None
        return found, outcome.objective, outcome.iterations, STOP_REASONS[<int>outcome.stop], raised

    def lower_bound(self, double sharing=0):
        cdef double bound = 0
        cdef rc_error error
        with nogil:
            error = rc_bound_with_sharing(self.handle, sharing, &bound)
        self.finish(error)
        return bound

    def find_clique(self):
        clique = np.empty(self.graph.n, np.int32)
        cdef int32_t[::1] out = clique
        cdef int32_t size = 0
        cdef rc_error error
        with nogil:
            error = rc_find_clique(self.handle, &out[0], &size)
        self.finish(error)
        return np.sort(clique[:size])

    def evaluate(self, const int32_t[::1] coloring):
        cdef double objective = 0
        cdef rc_error error
        with nogil:
            error = rc_evaluate(self.handle, &coloring[0], &objective)
        check(error)
        return objective

    def evaluate_rows(self, const int32_t[:, ::1] colorings):
        objectives = np.empty(colorings.shape[0])
        cdef double[::1] out = objectives
        cdef rc_error error = RC_OK
        cdef Py_ssize_t row = 0
        with nogil:
            while row < colorings.shape[0] and error == RC_OK:
                error = rc_evaluate(self.handle, &colorings[row, 0], &out[row])
                row += 1
        check(error)
        return objectives

    def decode(self, const int32_t[:, ::1] orders):
        colorings, fitness = np.empty((orders.shape[0], orders.shape[1]), np.int32), np.empty(orders.shape[0])
        cdef int32_t[:, ::1] colorings_out = colorings
        cdef double[::1] fitness_out = fitness
        cdef rc_error error
        with nogil:
            error = rc_decode(self.handle, orders.shape[0], &orders[0, 0], &colorings_out[0, 0], &fitness_out[0])
        check(error)
        return colorings, fitness


def crossover(const int32_t[::1] first, const int32_t[::1] second, int32_t cut):
    child = np.empty(first.shape[0], np.int32)
    cdef int32_t[::1] out = child
    check(rc_crossover(<int32_t>first.shape[0], &first[0], &second[0], cut, &out[0]))
    return child
