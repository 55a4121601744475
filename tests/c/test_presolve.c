/* Packing, coarsening and parts under terms: on several threads, and with each allocation failing in turn. */
#include <stdbool.h>

#include "support.h"

enum { SIDE = 12, CELLS = SIDE * SIDE };

static long until_failure = -1;
static int32_t coloring[MOST];

void *__real_calloc(size_t count, size_t size);

/* It writes nothing while no failure is due, since threads call it then. */
void *__wrap_calloc(size_t count, size_t size) {
    return until_failure >= 0 && until_failure-- == 0 ? NULL : __real_calloc(count, size);
}

#define TRY(call) (error = error ? error : (call))

static rc_error search(rc_error error, rc_instance *instance, rc_solver *solver, int64_t iterations,
                       double *objective) {
    rc_outcome outcome = {.objective = INFINITY};
    TRY(rc_set_limits(solver, INFINITY, iterations));
    TRY(rc_search(solver, NULL, coloring, &outcome));
    *objective = outcome.objective;
    rc_solver_free(solver);
    rc_instance_free(instance);
    return error;
}

/* A grid of wishes in four even parts, with two corners in conflict and one of them pinned. */
static rc_error cut_a_grid(int32_t threads, int64_t iterations, double *cut) {
    int32_t pairs[4 * CELLS], corners[] = {0, CELLS - 1}, pins[CELLS];
    double wishes[2 * CELLS];
    int64_t count = 0;
    for (int32_t v = 0; v < CELLS; v++) {
        pins[v] = v ? -1 : 2;
        for (int32_t step = 1; step <= SIDE; step += SIDE - 1)
            if (step == 1 ? v % SIDE < SIDE - 1 : v + SIDE < CELLS) {
                pairs[2 * count] = v;
                pairs[2 * count + 1] = v + step;
                wishes[count++] = -1;
            }
    }
    rc_instance *instance = NULL;
    rc_solver *solver = NULL;
    rc_error error = rc_instance_sparse(CELLS, 1, corners, count, pairs, wishes, &instance);
    TRY(rc_solver_new(instance, 4, &solver));
    TRY(rc_set_threads(solver, threads));
    TRY(rc_set_even(solver));
    TRY(rc_set_pins(solver, pins));
    error = search(error, instance, solver, iterations, cut);
    *cut += (double)count;
    return error;
}

static rc_error cut_a_grid_briefly(double *cut) {
    return cut_a_grid(1, 350, cut);
}

/* Ten classes of three, stated as a quota. */
static rc_error pack_exactly(double *objective) {
    rc_random random = {1};
    int32_t vertices[30];
    double sizes[30], total = 1000;
    for (int32_t v = 0; v < 30; v++) {
        vertices[v] = v;
        sizes[v] = v < 20 ? 250 + rc_below(&random, 120) : total - sizes[v - 10] - sizes[v - 20];
    }
    rc_instance *instance = NULL;
    rc_solver *solver = NULL;
    rc_error error = rc_instance_sparse(30, 0, NULL, 0, NULL, NULL, &instance);
    TRY(rc_solver_new(instance, 10, &solver));
    TRY(rc_add_quota(solver, 30, vertices, sizes, 1, &total, &total, INFINITY, NULL));
    return search(error, instance, solver, 3000, objective);
}

/* Two parts that only their terms connect, and vertices that nothing does. */
static rc_error solve_tied_parts(double *objective) {
    int32_t pairs[] = {0, 1, 1, 2}, vertices[] = {4, 5, 6};
    double table[] = {3, 1, 1, 2}, least = 0, most = 1;
    rc_instance *instance = NULL;
    rc_solver *solver = NULL;
    rc_error error = rc_instance_sparse(8, 0, NULL, 0, NULL, NULL, &instance);
    TRY(rc_solver_new(instance, 2, &solver));
    TRY(rc_add_relation(solver, 2, pairs, NULL, table, NULL));
    TRY(rc_add_quota(solver, 3, vertices, NULL, 1, &least, &most, 5, NULL));
    return search(error, instance, solver, 100, objective);
}

/* Returns the objective of the run in which nothing fails. */
static double fail_each(rc_error (*scenario)(double *)) {
    for (long failing = 0;; failing++) {
        double objective;
        until_failure = failing;
        rc_error error = scenario(&objective);
        bool failed = until_failure < 0;
        until_failure = -1;
        CHECK(error == (failed ? RC_ERROR_MEMORY : RC_OK));
        if (!failed)
            return objective;
    }
}

int main(void) {
    double cut;
    CHECK(cut_a_grid(3, 6000, &cut) == RC_OK && cut == 2 * SIDE && coloring[0] == 2);
    CHECK(fail_each(cut_a_grid_briefly) < 4 * SIDE);
    CHECK(fail_each(pack_exactly) == 0);
    CHECK(fail_each(solve_tied_parts) == 2 + 5);
    puts("presolve: ok");
    return 0;
}
