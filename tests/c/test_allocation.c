/* Fails each allocation in turn. Every call must report it, and LeakSanitizer checks that nothing is left. */
#include "../../csrc/exact/partition.h"
#include "../../csrc/exact/pricing.h"
#include "../../csrc/model/solver.h"
#include "../../csrc/text/scan.h"
#include "support.h"

static long until_failure = -1;
static sample drawn;
static int32_t coloring[70000];

void *__real_calloc(size_t count, size_t size);

void *__wrap_calloc(size_t count, size_t size) {
    return until_failure-- == 0 ? NULL : __real_calloc(count, size);
}

#define TRY(call) (error = error ? error : (call))

static rc_error solve_every_way(int storage) {
    rc_instance *instance = NULL;
    rc_solver *solver = NULL;
    rc_outcome outcome;
    int32_t order[MOST], size;
    double value;
    for (int32_t v = 0; v < drawn.n; v++)
        order[v] = v;
    rc_error error = instance_of(&drawn, storage, &instance);
    TRY(rc_solver_new(instance, 4, &solver));
    TRY(rc_set_limits(solver, INFINITY, 3));
    TRY(rc_genetic(solver, NULL, coloring, &outcome));
    TRY(rc_decode(solver, 1, order, coloring, &value));
    TRY(rc_crossover(drawn.n, order, order, 2, coloring));
    TRY(rc_set_limits(solver, INFINITY, 300));
    TRY(rc_lower_bound(solver, &value));
    TRY(rc_find_clique(solver, coloring, &size));
    TRY(rc_prove(solver, 0, NULL, coloring, &outcome));
    TRY(rc_search(solver, NULL, coloring, &outcome));
    TRY(constrain(solver, drawn.n, 4, 1));
    TRY(rc_search(solver, NULL, coloring, &outcome));
    TRY(rc_evaluate(solver, coloring, &value));
    TRY(rc_set_even(solver));
    TRY(rc_set_together(solver, 1, order + 4));
    TRY(rc_search(solver, NULL, coloring, &outcome));
    TRY(add_terms(solver));
    TRY(rc_solve(solver, NULL, coloring, &outcome, &value));
    rc_solver_free(solver);
    rc_instance_free(instance);
    return error;
}

/* With 2 colors an odd ring keeps every search for a first coloring busy; with 3 it is annealed by passes. */
static rc_error solve_a_ring(int colors) {
    rc_instance *instance = NULL;
    rc_solver *solver = NULL;
    rc_outcome outcome;
    rc_error error = large_instance(101, &instance);
    TRY(rc_solver_new(instance, colors, &solver));
    TRY(rc_set_limits(solver, INFINITY, 500));
    if (!error)
        solver->tableless = true;
    TRY(rc_search(solver, NULL, coloring, &outcome));
    rc_solver_free(solver);
    rc_instance_free(instance);
    return error;
}

/* Each of these is searched in another form than it was given in. */
enum { HUGE_COSTS, ADDED_CONSTANT, WISHES, FEW_COLORS, FORMS };

static rc_error solve_restated(int form) {
    rc_instance *instance = NULL;
    rc_solver *solver = NULL;
    rc_outcome outcome;
    double capacities[] = {9, 12, 20};
    int storage = form == ADDED_CONSTANT || form == WISHES ? DENSE : SPARSE;
    draw_sample(&drawn, storage, form == FEW_COLORS ? 30 : 24, 0, storage == DENSE ? 1 : 0.25, 6);
    if (storage == DENSE)
        shift_penalties(&drawn, form == WISHES ? -2 : 1000);
    if (form == HUGE_COSTS)
        drawn.penalties[0] = -(drawn.penalties[1] = 1e9);
    rc_error error = instance_of(&drawn, storage, &instance);
    TRY(rc_solver_new(instance, form == FEW_COLORS ? 2 : 3, &solver));
    TRY(rc_set_limits(solver, INFINITY, form == FEW_COLORS ? 1500 : 500));
    TRY(form == WISHES ? rc_set_capacities(solver, capacities, NULL) : RC_OK);
    TRY(rc_search(solver, NULL, coloring, &outcome));
    rc_solver_free(solver);
    rc_instance_free(instance);
    return error;
}

static rc_error extract_classes(int colors) {
    rc_instance *instance = NULL;
    rc_solver *solver = NULL;
    rc_outcome outcome;
    draw_sample(&drawn, SPARSE, 24, 0.5, 0, 6);
    rc_error error = instance_of(&drawn, SPARSE, &instance);
    TRY(rc_solver_new(instance, colors, &solver));
    TRY(grade_colors(solver, 24, colors));
    TRY(rc_set_limits(solver, INFINITY, 1000));
    TRY(rc_search(solver, NULL, coloring, &outcome));
    rc_solver_free(solver);
    rc_instance_free(instance);
    return error;
}

static rc_error use_the_private_loops(int unused) {
    double pairs[] = {0, 1, 1, 0}, gains[] = {1, 1}, sizes[2] = {0}, values[4], record[16] = {0};
    uint64_t classes[4];
    rc_pricing pricing = {2, pairs, gains, sizes, 0, 1, 0, 0, 4, unused, 1e6, classes, values, 0, 0};
    rc_error error = rc_price(&pricing);
    int16_t entries[] = {0, 1, 2};
    double demand[] = {1, 1, 1}, reduced[] = {0};
    rc_partition partition = {2, 3, 1, 3, entries, demand, reduced, 1, 1e-9, 1e6, record, coloring, 0, 0};
    TRY(rc_solve_partition(&partition));
    int32_t slots[] = {1, 2};
    int64_t lines[2];
    rc_table_scan scan = {.text = "a,\"b\"\n", .length = 6, .delimiter = ',', .columns = 2, .slot = slots};
    scan.label_columns = 2, scan.most_rows = 2, scan.labels = coloring, scan.lines = lines;
    rc_scan_table(&scan);
    rc_arena_free(&scan.arena);
    TRY(scan.fault.error ? RC_ERROR_MEMORY : RC_OK);
    return error;
}

static long fail_each(rc_error (*scenario)(int), int argument) {
    for (long failing = 0;; failing++) {
        until_failure = failing;
        rc_error error = scenario(argument);
        bool failed = until_failure < 0;
        until_failure = -1;
        CHECK(error == (failed ? RC_ERROR_MEMORY : RC_OK));
        if (!failed)
            return failing;
    }
}

int main(void) {
    long count =
        fail_each(solve_a_ring, 2) + fail_each(solve_a_ring, 3) + fail_each(use_the_private_loops, 0);
    for (int storage = SPARSE; storage <= DENSE; storage++) {
        draw_sample(&drawn, storage, 18, 0.15, storage == SPARSE ? 0.35 : 1, 5);
        count += fail_each(solve_every_way, storage);
    }
    for (int form = 0; form < FORMS; form++)
        count += fail_each(solve_restated, form);
    count += fail_each(extract_classes, 12);
    CHECK(count > 500);
    printf("allocation: ok, %ld failed in turn\n", count);
    return 0;
}
