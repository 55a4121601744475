/* Prints seeded answers, which must be the same with every compiler, processor and system.
 *
 * `answers [SCALE [CASE]]` multiplies the budgets by SCALE, and runs only the case with that number. */
#include "support.h"

enum { PLAIN, EQUAL_PENALTIES, CAPACITIES, TERMS };

typedef struct {
    const char *name;
    int storage;
    int32_t n, colors;
    double conflicts, penalties;
    int kind;
} question;

static const question questions[] = {
    {"sparse, 2 colors", SPARSE, 400, 2, 0, 0.03, EQUAL_PENALTIES},
    {"sparse, 3 colors", SPARSE, 400, 3, 0, 0.03, PLAIN},
    {"sparse, 5 colors", SPARSE, 200, 5, 0, 0.11, PLAIN},
    {"sparse, 8 colors", SPARSE, 400, 8, 0, 0.1, EQUAL_PENALTIES},
    {"sparse with conflicts", SPARSE, 400, 6, 0.01, 0.08, PLAIN},
    {"dense with conflicts", DENSE, 400, 25, 0.1, 1, PLAIN},
    {"dense with capacities", DENSE, 240, 12, 0, 1, CAPACITIES},
    {"relations and quotas", SPARSE, 120, 8, 0.02, 0.2, TERMS},
};

static sample drawn;

static void add_dense_terms(rc_solver *solver, int32_t colors) {
    double table[MOST], least = 2, most = 3;
    for (int32_t cell = 0; cell < colors * colors; cell++)
        table[cell] = 1.0 / (1 + abs(cell / colors - cell % colors));
    CHECK(!rc_add_relation(solver, drawn.pair_count, drawn.pairs, drawn.penalties, table, NULL));
    CHECK(!rc_add_quota(solver, 20, drawn.conflicts, NULL, 1, &least, &most, 0.5, NULL));
}

static void print_answer(const char *name, int32_t n, const int32_t *coloring, double objective) {
    uint64_t digest = 0;
    for (int32_t v = 0; v < n; v++)
        digest = rc_mix(digest + (uint64_t)coloring[v] + 1);
    printf("%s: %.17g, coloring %08x\n", name, objective, (unsigned)(digest >> 32));
}

static void answer(const question *asked, int64_t iterations, int32_t threads) {
    rc_instance *instance;
    rc_solver *solver;
    rc_outcome outcome;
    int32_t coloring[MOST];
    draw_sample(&drawn, asked->storage, asked->n, asked->conflicts, asked->penalties, 1);
    for (int64_t i = 0; asked->kind == EQUAL_PENALTIES && i < drawn.pair_count; i++)
        drawn.penalties[i] = 1;
    CHECK(!instance_of(&drawn, asked->storage, &instance) &&
          !rc_solver_new(instance, asked->colors, &solver));
    CHECK(asked->kind != CAPACITIES || !rc_set_even(solver));
    if (asked->kind == TERMS)
        add_dense_terms(solver, asked->colors);
    CHECK(!rc_set_limits(solver, INFINITY, iterations) && !rc_set_threads(solver, threads));
    CHECK(!rc_search(solver, NULL, coloring, &outcome) && outcome.found);
    print_answer(asked->name, asked->n, coloring, outcome.objective);
    rc_solver_free(solver);
    rc_instance_free(instance);
}

static void answer_by_other_methods(void) {
    rc_instance *instance;
    rc_solver *solver;
    rc_outcome outcome;
    int32_t coloring[MOST];
    double bound;
    draw_sample(&drawn, DENSE, 18, 0.2, 1, 1);
    CHECK(!instance_of(&drawn, DENSE, &instance) && !rc_solver_new(instance, 5, &solver));
    CHECK(!rc_genetic(solver, NULL, coloring, &outcome) && outcome.found);
    print_answer("genetic", 18, coloring, outcome.objective);
    CHECK(!rc_prove(solver, 0, NULL, coloring, &outcome) && outcome.found);
    print_answer("proof", 18, coloring, outcome.objective);
    CHECK(!rc_lower_bound(solver, &bound));
    printf("bound: %.17g\n", bound);
    rc_solver_free(solver);
    rc_instance_free(instance);
}

int main(int count, char **arguments) {
    int64_t iterations = 150000 * (int64_t)(count > 1 ? atoi(arguments[1]) : 1);
    int cases = (int)(sizeof questions / sizeof *questions), only = count > 2 ? atoi(arguments[2]) : -1;
    for (int i = 0; i < cases; i++)
        if (only < 0 || only == i)
            answer(&questions[i], iterations, only < 0 ? 1 + i % 2 : 1);
    if (only < 0)
        answer_by_other_methods();
    return 0;
}
