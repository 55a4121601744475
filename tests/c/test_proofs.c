/* The complete searches and the bound under every shape of term, against a recount of all colorings. */
#include "../../csrc/model/solver.h"
#include "shapes.h"
#include "support.h"

enum { N = 6, COLORS = 3, BLOCKS = 4, ENTRIES = 8 };

static sample drawn;

static double pick(rc_random *random, const double *values, int32_t count) {
    return values[rc_below(random, count)];
}

static void add_random_term(rc_solver *solver, rc_random *random) {
    int32_t blocks[COLORS], vertices[2 * ENTRIES], kinds[ENTRIES], count = 1 + rc_below(random, ENTRIES);
    double amounts[ENTRIES], table[BLOCKS * BLOCKS], least = pick(random, (double[]){-1, 0, 0.3, 1}, 4);
    double most = least + pick(random, (double[]){0, 1, 2.5, INFINITY}, 4);
    /* Whether fractions add up to exactly 1 is left to the recount, so nothing would be proved. */
    bool is_of_pairs = rc_below(random, 7) < 3;
    const rc_pair_shape *pair_shape = any_pair_shape(random);
    const rc_class_shape *class_shape = any_class_shape(random);
    int32_t choices = !is_of_pairs && class_shape == &RC_RANGE ? 6 : 5;
    if ((!is_of_pairs && class_shape == &RC_LONE) || rc_below(random, 2))
        choices = 3;
    for (int32_t color = 0; color < COLORS; color++)
        blocks[color] = rc_below(random, BLOCKS);
    for (int32_t i = 0; i < ENTRIES; i++) {
        vertices[i] = rc_below(random, N);
        vertices[ENTRIES + i] = rc_below(random, N);
        kinds[i] = rc_below(random, 4) - 1;
        amounts[i] = pick(random, (double[]){1, 0, 2, 0.1, 0.9, -1}, choices);
    }
    for (int32_t cell = 0; cell < BLOCKS * BLOCKS; cell++)
        table[cell] = pick(random, (double[]){0, 0, 1, -0.7, 5, INFINITY}, 6);
    rc_color_blocks used = {rc_below(random, 3) ? NULL : blocks, 0};
    rc_pair_term pairs = {.shape = pair_shape,
                          .blocks = used,
                          .pairs = vertices,
                          .weights = amounts,
                          .table = table,
                          .count = pair_shape == &RC_TABLE ? count : 1};
    rc_class_term classes = {.shape = class_shape,
                             .blocks = used,
                             .cost = rc_below(random, 4) ? 0.75 : INFINITY,
                             .count = count,
                             .vertices = vertices,
                             .amounts = amounts,
                             .kinds = kinds,
                             .least = &least,
                             .most = &most,
                             .range_count = 1};
    CHECK(!(is_of_pairs ? rc_add_pair_term(solver, pairs) : rc_add_class_term(solver, classes)));
}

static double optimum_of(const rc_solver *solver) {
    int32_t coloring[N] = {0}, v = 0;
    double best = INFINITY, objective;
    while (v < N) {
        CHECK(!rc_evaluate(solver, coloring, &objective));
        best = fmin(best, objective);
        for (v = 0; v < N && ++coloring[v] == COLORS; v++)
            coloring[v] = 0;
    }
    return best;
}

/* Says whether there is a coloring. */
static bool prove_a_random_problem(uint64_t seed) {
    rc_random random = {seed};
    rc_instance *instance;
    rc_solver *solver;
    rc_outcome outcome;
    int32_t coloring[N];
    double bound;
    draw_sample(&drawn, (int)(seed % 3), N, 0.1, 0.3, seed);
    CHECK(!instance_of(&drawn, (int)(seed % 3), &instance) && !rc_solver_new(instance, COLORS, &solver));
    for (int32_t terms = 1 + rc_below(&random, 3); terms > 0; terms--)
        add_random_term(solver, &random);
    CHECK(seed % 5 || !rc_set_together(solver, 2, (int32_t[]){0, 2, 4, 5}));
    double optimum = optimum_of(solver);
    CHECK(!rc_lower_bound(solver, &bound) && bound <= optimum + 1e-12);
    CHECK(!rc_prove(solver, 0, NULL, coloring, &outcome));
    CHECK(outcome.stop == RC_STOP_FINISHED || outcome.stop == RC_STOP_TARGET);
    CHECK(outcome.found ? fabs(outcome.objective - optimum) < 1e-10 : optimum == INFINITY);
    rc_solver_free(solver);
    rc_instance_free(instance);
    return outcome.found;
}

int main(int count, char **arguments) {
    int problems = count > 1 ? atoi(arguments[1]) : 600, found = 0;
    for (int seed = 0; seed < problems; seed++)
        found += prove_a_random_problem((uint64_t)seed);
    CHECK(found > problems / 3 && found < problems);
    printf("proofs: ok, %d of %d have a coloring\n", found, problems);
    return 0;
}
