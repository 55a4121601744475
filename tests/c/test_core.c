/* Built with RC_DEBUG, so every annealing move is also checked against a recount. */
#include "../../csrc/model/solver.h"
#include "support.h"

static sample drawn;

static void refuses_bad_arguments(void) {
    rc_instance *instance;
    rc_solver *solver;
    rc_outcome outcome;
    int32_t pair[] = {0, 1}, twice[] = {0, 1, 1, 0}, loop[] = {1, 1}, beyond[] = {0, 2}, out[2];
    double one[] = {1, 1}, nan[] = {NAN, NAN}, skew[] = {0, 1, 2, 0}, vast[] = {0, -1e200, -1e200, 0};
    CHECK(rc_instance_sparse(-1, 0, NULL, 0, NULL, NULL, &instance) == RC_ERROR_ARGUMENT && !instance);
    CHECK(rc_instance_sparse(2, 1, NULL, 0, NULL, NULL, &instance) == RC_ERROR_ARGUMENT);
    CHECK(rc_instance_sparse(2, 1, loop, 0, NULL, NULL, &instance) == RC_ERROR_ARGUMENT);
    CHECK(rc_instance_sparse(2, 1, beyond, 0, NULL, NULL, &instance) == RC_ERROR_ARGUMENT);
    CHECK(rc_instance_sparse(2, 0, NULL, 1, pair, nan, &instance) == RC_ERROR_ARGUMENT);
    CHECK(rc_instance_sparse(2, 0, NULL, 2, twice, one, &instance) == RC_ERROR_ARGUMENT);
    CHECK(rc_instance_product(2, 0, NULL, nan, 1, &instance) == RC_ERROR_ARGUMENT);
    CHECK(rc_instance_dense(2, skew, &instance) == RC_ERROR_ARGUMENT);
    CHECK(rc_instance_dense(2, vast, &instance) == RC_ERROR_ARGUMENT);
    CHECK(rc_instance_dense(2, skew, NULL) == RC_ERROR_ARGUMENT);
    CHECK(rc_instance_product(2, 2, twice, NULL, 1, &instance) == RC_OK);
    CHECK(rc_solver_new(instance, 0, &solver) == RC_ERROR_ARGUMENT && !solver);
    CHECK(rc_solver_new(instance, 2, &solver) == RC_OK);
    CHECK(rc_set_threads(solver, 0) == RC_ERROR_ARGUMENT &&
          rc_set_limits(solver, NAN, 1) == RC_ERROR_ARGUMENT);
    CHECK(rc_set_pins(solver, beyond) == RC_ERROR_ARGUMENT &&
          rc_set_capacities(solver, nan, NULL) == RC_ERROR_ARGUMENT);
    CHECK(rc_search(solver, beyond, out, &outcome) == RC_ERROR_ARGUMENT);
    CHECK(rc_search(solver, NULL, NULL, &outcome) == RC_ERROR_ARGUMENT);
    CHECK(rc_search(NULL, NULL, out, &outcome) == RC_ERROR_ARGUMENT);
    CHECK(rc_decode(solver, 1, loop, out, NULL) == RC_ERROR_ARGUMENT);
    CHECK(rc_crossover(2, pair, loop, 1, out) == RC_ERROR_ARGUMENT);
    CHECK(rc_set_pins(solver, pair) == RC_OK &&
          rc_genetic(solver, NULL, out, &outcome) == RC_ERROR_UNSUPPORTED);
    rc_solver_free(solver);
    rc_instance_free(instance);
    rc_solver_free(NULL);
    rc_instance_free(NULL);
}

static void every_kernel_gives_the_same_answer(int storage, int32_t n, double density, int32_t colors,
                                               int constraints) {
    rc_instance *instance;
    rc_solver *solver;
    rc_outcome outcomes[2];
    int32_t colorings[2][MOST];
    draw_sample(&drawn, storage, n, density, storage == SPARSE ? 2 * density : 1, (uint64_t)n);
    CHECK(!instance_of(&drawn, storage, &instance) && !rc_solver_new(instance, colors, &solver));
    CHECK(!rc_set_limits(solver, INFINITY, 12000) && !rc_set_threads(solver, 2));
    CHECK(!constraints || !constrain(solver, n, colors, constraints > 1));
    for (int portable = 0; portable < 2; portable++) {
        solver->portable = portable;
        CHECK(!rc_search(solver, NULL, colorings[portable], &outcomes[portable]) && outcomes[portable].found);
    }
    CHECK(!memcmp(colorings[0], colorings[1], (size_t)n * sizeof **colorings));
    double rigidity = recount(&drawn, colorings[0]), bound;
    CHECK(constraints ? colorings[0][0] == 1 && colorings[0][1] != 0 && rigidity <= outcomes->objective + 1e-9
                      : fabs(rigidity - outcomes->objective) < 1e-9);
    CHECK(!rc_lower_bound(solver, &bound) && bound <= outcomes->objective);
    rc_solver_free(solver);
    rc_instance_free(instance);
}

/* Signed penalties, and every rule about sizes and company, against a recount and against the proof. */
static void the_rules_hold(int storage, int32_t n, int32_t colors, int tableless) {
    rc_instance *instance;
    rc_solver *solver;
    rc_outcome found, proved;
    int32_t coloring[MOST], best[MOST], held[MOST] = {0}, bonds[] = {0, 5, 5, 9, 2, 3};
    double minimums[MOST] = {1}, value;
    draw_sample(&drawn, storage, n, 0, storage == SPARSE ? 6.0 / n : 1, 3);
    if (storage != PRODUCT)
        shift_penalties(&drawn, -0.5);
    CHECK(!instance_of(&drawn, storage, &instance) && !rc_solver_new(instance, colors, &solver));
    solver->tableless = tableless;
    CHECK(!rc_set_min_sizes(solver, minimums) && !rc_set_even(solver) && !rc_set_together(solver, 3, bonds));
    CHECK(!rc_set_limits(solver, INFINITY, 1500) && !rc_search(solver, NULL, coloring, &found) &&
          found.found);
    CHECK(coloring[0] == coloring[5] && coloring[5] == coloring[9] && coloring[2] == coloring[3]);
    for (int32_t v = 0; v < n; v++)
        held[coloring[v]]++;
    for (int32_t color = 0; color < colors; color++)
        CHECK(held[color] == n / colors || held[color] == (n + colors - 1) / colors);
    CHECK(fabs(recount(&drawn, coloring) - found.objective) < 1e-8);
    CHECK(!rc_evaluate(solver, coloring, &value) && fabs(value - found.objective) < 1e-8);
    CHECK(!rc_lower_bound(solver, &value) && value <= found.objective + 1e-8);
    if (n < 15) {
        CHECK(!rc_set_limits(solver, INFINITY, -1) && !rc_prove(solver, 0, NULL, best, &proved));
        CHECK(proved.stop == RC_STOP_FINISHED && fabs(proved.objective - found.objective) < 1e-8);
    }
    int32_t stranger = 0;
    while (coloring[stranger] == coloring[2])
        stranger++;
    int32_t color = coloring[stranger];
    coloring[stranger] = coloring[2];
    coloring[2] = color;
    CHECK(!rc_evaluate(solver, coloring, &value) && value == INFINITY);
    CHECK(rc_genetic(solver, NULL, coloring, &found) == RC_ERROR_UNSUPPORTED);
    rc_solver_free(solver);
    rc_instance_free(instance);
}

static void the_lanes_agree_without_avx2(int32_t colors, int same_penalties, int constraints) {
    rc_instance *instance;
    rc_solver *solver;
    rc_outcome outcome;
    int32_t colorings[2][MOST];
    draw_sample(&drawn, SPARSE, 40, 0, 0.25, 4);
    for (int64_t i = 0; same_penalties && i < drawn.pair_count; i++)
        drawn.penalties[i] = 1;
    CHECK(!instance_of(&drawn, SPARSE, &instance) && !rc_solver_new(instance, colors, &solver));
    CHECK(!rc_set_limits(solver, INFINITY, 1500 * colors) &&
          (!constraints || !constrain(solver, 40, colors, 0)));
    for (int portable = 0; portable < 2; portable++) {
        solver->portable = portable;
        CHECK(!rc_search(solver, NULL, colorings[portable], &outcome) && outcome.found);
    }
    CHECK(!memcmp(colorings[0], colorings[1], 40 * sizeof **colorings));
    rc_solver_free(solver);
    rc_instance_free(instance);
}

static int stop_at_once(void *calls, const int32_t *coloring, double objective) {
    return coloring && objective < INFINITY && ++*(int *)calls;
}

static void a_monitor_stops_the_run_and_keeps_the_best(void) {
    rc_instance *instance;
    rc_solver *solver;
    rc_outcome outcome;
    int32_t coloring[MOST];
    int calls = 0;
    draw_sample(&drawn, DENSE, 60, 0.3, 1, 1);
    CHECK(!instance_of(&drawn, DENSE, &instance) && !rc_solver_new(instance, 12, &solver));
    CHECK(!rc_set_monitor(solver, stop_at_once, &calls) && !rc_search(solver, NULL, coloring, &outcome));
    CHECK(calls == 1 && outcome.found && outcome.stop == RC_STOP_MONITOR &&
          recount(&drawn, coloring) < INFINITY);
    rc_solver_free(solver);
    rc_instance_free(instance);
}

static void the_empty_instance_has_a_coloring(void) {
    rc_instance *instance;
    rc_solver *solver;
    rc_outcome outcome;
    CHECK(!rc_instance_dense(0, NULL, &instance) && !rc_solver_new(instance, 3, &solver));
    CHECK(!rc_search(solver, NULL, NULL, &outcome) && outcome.found && outcome.objective == 0);
    CHECK(!rc_genetic(solver, NULL, NULL, &outcome) && outcome.found);
    CHECK(!rc_prove(solver, 0, NULL, NULL, &outcome) && outcome.found);
    rc_solver_free(solver);
    rc_instance_free(instance);
}

int main(void) {
    refuses_bad_arguments();
    a_monitor_stops_the_run_and_keeps_the_best();
    the_empty_instance_has_a_coloring();
    for (int constraints = 0; constraints < 3; constraints++) {
        for (int storage = SPARSE; storage <= DENSE; storage++)
            every_kernel_gives_the_same_answer(storage, storage == DENSE ? 70 : 33, 0.3, 9, constraints);
        every_kernel_gives_the_same_answer(SPARSE, 400, 0.008, 4, constraints); /* lists, not a matrix */
    }
    every_kernel_gives_the_same_answer(DENSE, 60, 0.5, 11, 0); /* colors so scarce that runs need mending */
    for (int storage = SPARSE; storage <= DENSE; storage++) {
        the_rules_hold(storage, 13, 3, 0);
        the_rules_hold(storage, 60, 7, 0);
        the_rules_hold(storage, 60, 7, 1);
    }
    for (int32_t colors = 2; colors <= 4; colors++)
        the_lanes_agree_without_avx2(colors, colors != 3, colors == 3);
    the_lanes_agree_without_avx2(2, 0, 0);
    puts("core: ok");
    return 0;
}
