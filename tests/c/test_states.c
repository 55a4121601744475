/* Every state, on random problems with every shape of term. The debug build checks their moves against the
 * recount, and with several threads ThreadSanitizer watches them. */
#include "../../csrc/anneal/schedule.h"
#include "../../csrc/model/solver.h"
#include "shapes.h"
#include "support.h"

enum { MOST_COLORS = 200 };

static sample drawn;
static int32_t pairs[4 * MOST], vertices[2 * MOST], kinds[2 * MOST], blocks[MOST_COLORS], coloring[MOST];
static double weights[MOST * MOST], table[MOST_COLORS * MOST_COLORS];

static void add_pair_term(rc_solver *solver, rc_random *random, bool has_blocks) {
    int32_t n = solver->problem.n,
            size = has_blocks ? (solver->problem.colors + 1) / 2 : solver->problem.colors;
    const rc_pair_shape *shape = rc_below(random, 2) ? &RC_TABLE : any_pair_shape(random);
    int32_t count = 1 + rc_below(random, shape == &RC_TABLE ? 2 * n : 1 + n / 4);
    double barred = rc_below(random, 2) * 0.1, diagonal = 0;
    if (!rc_below(random, 3))
        diagonal = rc_below(random, 2) ? 100 : INFINITY;
    for (int32_t i = 0; i < count; i++) {
        pairs[2 * i] = rc_below(random, n);
        pairs[2 * i + 1] = rc_below(random, n);
        if (pairs[2 * i] == pairs[2 * i + 1] && (shape != &RC_TABLE || diagonal))
            pairs[2 * i + 1] = (pairs[2 * i] + 1) % n;
        weights[i] = rc_below(random, 3) * (shape == &RC_TABLE ? 0.7 : 1);
    }
    for (int32_t cell = 0; cell < size * size; cell++) {
        if (cell % (size + 1) == 0 && diagonal)
            table[cell] = diagonal;
        else
            table[cell] = rc_uniform(random) < barred ? INFINITY : rc_below(random, 5) - 1;
    }
    rc_pair_term term = {.shape = shape,
                         .blocks = {has_blocks ? blocks : NULL, 0},
                         .count = count,
                         .pairs = pairs,
                         .weights = weights,
                         .table = table};
    CHECK(!rc_add_pair_term(solver, term));
}

static void add_class_term(rc_solver *solver, rc_random *random) {
    const rc_class_shape *shape = rc_below(random, 3) ? any_class_shape(random) : &RC_RANGE;
    int32_t count = 2 + rc_below(random, rc_below(random, 2) ? 4 : solver->problem.n);
    double least = rc_below(random, 4) ? -2 : 0.5,
           most = 1 + rc_below(random, 4) + 2.0 * count / solver->problem.colors;
    for (int32_t i = 0; i < count; i++) {
        bool holds_a_kind = shape == &RC_VARIETY || i % 2;
        vertices[i] =
            shape == &RC_OUTSIDERS && holds_a_kind ? vertices[i - 1] : rc_below(random, solver->problem.n);
        kinds[i] = holds_a_kind ? rc_below(random, 3) : -1;
        weights[i] = shape == &RC_RANGE ? 0.3 * (rc_below(random, 8) - rc_below(random, 2)) : 1;
    }
    rc_class_term term = {.shape = shape,
                          .blocks = {rc_below(random, 3) ? NULL : blocks, 0},
                          .cost = rc_below(random, 4) || least > 0 ? 0.75 : INFINITY,
                          .count = count,
                          .vertices = vertices,
                          .amounts = weights,
                          .kinds = kinds,
                          .least = &least,
                          .most = &most,
                          .range_count = 1};
    CHECK(!rc_add_class_term(solver, term));
}

/* A relation on the conflicts themselves, as in a timetable, which calls for Kempe chains. */
static void add_spread(rc_solver *solver) {
    int32_t colors = solver->problem.colors;
    for (int32_t cell = 0; cell < colors * colors; cell++)
        table[cell] = 8 >> RC_MIN(abs(cell / colors - cell % colors), 4);
    for (int64_t i = 0; i < drawn.conflict_count; i++)
        weights[i] = (double)(1 + i % 4);
    CHECK(!rc_add_relation(solver, drawn.conflict_count, drawn.conflicts, weights, table, NULL));
}

/* Says whether a coloring was found. */
static bool search_a_random_problem(uint64_t seed) {
    rc_random random = {seed};
    rc_instance *instance;
    rc_solver *solver;
    rc_outcome outcome;
    int storage = (int)(seed % 3), family = (int)(seed / 3 % 4);
    bool has_sites = family == 1, is_spread = family == 2, is_large = family == 3 && seed % 5 == 0;
    int32_t n = is_large ? MOST : 8 + rc_below(&random, 40),
            colors = is_large ? MOST_COLORS : 6 + rc_below(&random, 6);
    double degree = is_spread ? 4 : 1;
    draw_sample(&drawn, has_sites ? SPARSE : storage, n, has_sites ? 0 : degree / n, has_sites ? 0 : 2.0 / n,
                seed);
    CHECK(!instance_of(&drawn, has_sites ? SPARSE : storage, &instance) &&
          !rc_solver_new(instance, colors, &solver));
    solver->tableless = is_large || seed % 7 == 0;
    CHECK(seed % 2 || !constrain(solver, n, colors, seed % 4 == 0));
    if (is_spread)
        add_spread(solver);
    for (int32_t i = is_spread ? 0 : 1 + rc_below(&random, 3); i > 0; i--)
        add_pair_term(solver, &random, has_sites || !rc_below(&random, 4));
    for (int32_t i = rc_below(&random, 5); i > 0; i--)
        add_class_term(solver, &random);
    CHECK(!rc_set_threads(solver, 1 + (seed % 8 == 5)) &&
          !rc_set_limits(solver, INFINITY, is_large ? 6000 : 2500));
    CHECK(!rc_search(solver, NULL, coloring, &outcome));
    double objective = INFINITY;
    CHECK(!outcome.found || !rc_evaluate(solver, coloring, &objective));
    CHECK(objective == outcome.objective);
    rc_solver_free(solver);
    rc_instance_free(instance);
    return outcome.found;
}

/* From too few colors for extraction to finish, to more than it needs. */
static void colors_that_cost_are_recounted(int32_t colors) {
    rc_instance *instance;
    rc_solver *solver;
    rc_outcome outcome;
    double objective;
    draw_sample(&drawn, SPARSE, 60, 0.4, 0, 1);
    CHECK(!instance_of(&drawn, SPARSE, &instance) && !rc_solver_new(instance, colors, &solver));
    CHECK(!grade_colors(solver, 60, colors) && !rc_set_threads(solver, 1 + colors % 2));
    CHECK(!rc_set_limits(solver, INFINITY, 20000) && !rc_search(solver, NULL, coloring, &outcome));
    CHECK(outcome.found && !rc_evaluate(solver, coloring, &objective) && objective == outcome.objective);
    rc_solver_free(solver);
    rc_instance_free(instance);
}

/* Like a real state, it works in whole steps until its count has grown by `work`. */
static double sweep_in_steps(rc_state *state, double work) {
    static int sweeps;
    CHECK(++sweeps < 100);
    for (double end = state->work + work; state->work < end;)
        state->work += 10;
    return 0;
}

static void a_tiny_remainder_of_work_ends(void) {
    rc_state_kind kind = {.sweep = sweep_in_steps};
    rc_state state = {.kind = &kind, .work = 1e9, .tick = 100};
    rc_anneal_advance(&state, 100 + 1e-11, 1);
    CHECK(state.progress == 1);
}

int main(int count, char **arguments) {
    a_tiny_remainder_of_work_ends();
    for (int32_t colors = 9; colors <= 14; colors++)
        colors_that_cost_are_recounted(colors);
    int problems = count > 1 ? atoi(arguments[1]) : 120, found = 0;
    for (int32_t color = 0; color < MOST_COLORS; color++)
        blocks[color] = color / 2;
    for (int seed = 0; seed < problems; seed++)
        found += search_a_random_problem((uint64_t)seed);
    CHECK(found > problems / 2);
    printf("states: ok, %d of %d colored\n", found, problems);
    return 0;
}
