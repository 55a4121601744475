/* A wrong call says which argument and entry was wrong, and how. */
#include "support.h"

static void expect(rc_error error, const rc_error_detail *detail, const char *argument, int64_t entry,
                   const char *rest) {
    char message[200];
    if (entry < 0)
        snprintf(message, sizeof message, "%s %s", argument, rest);
    else
        snprintf(message, sizeof message, "%s[%d] %s", argument, (int)entry, rest);
    if (strcmp(detail->message, message))
        fprintf(stderr, "expected \"%s\"\n     got \"%s\"\n", message, detail->message);
    CHECK(error == RC_ERROR_ARGUMENT && !strcmp(detail->message, message));
    CHECK(!strcmp(detail->argument, argument) && detail->entry == entry);
}

#define INTS(...) ((int32_t[]){__VA_ARGS__})
#define REALS(...) ((double[]){__VA_ARGS__})

static void of_instances(void) {
    rc_instance *made;
    rc_error_detail d;
    int32_t *path = INTS(0, 1, 1, 2);
    expect(rc_instance_sparse_detailed(-1, 0, NULL, 0, NULL, NULL, &made, &d), &d, "n", -1,
           "is -1, but must be at least 0");
    expect(rc_instance_sparse_detailed(3, -2, NULL, 0, NULL, NULL, &made, &d), &d, "conflict_count", -1,
           "is -2, but must be at least 0");
    expect(rc_instance_sparse_detailed(3, 1, NULL, 0, NULL, NULL, &made, &d), &d, "conflicts", -1, "is null");
    expect(rc_instance_sparse_detailed(2, 2, path, 0, NULL, NULL, &made, &d), &d, "conflicts", 3,
           "is 2, but must be at most 1");
    expect(rc_instance_sparse_detailed(3, 0, NULL, 2, INTS(0, 1, 2, 2), REALS(1, 1), &made, &d), &d, "pairs",
           2, "starts a pair of vertex 2 with itself");
    expect(rc_instance_sparse_detailed(3, 0, NULL, 2, path, REALS(1, NAN), &made, &d), &d, "penalties", 1,
           "is not a number");
    expect(rc_instance_sparse_detailed(3, 2, path, 3, INTS(1, 2, 0, 2, 2, 1), REALS(1, 1, 0), &made, &d), &d,
           "pairs", 4, "repeats the pair of vertices 1 and 2, from pairs[0]");
    expect(rc_instance_product_detailed(2, 0, NULL, REALS(1, -0.5), 1, &made, &d), &d, "weights", 1,
           "is -0.5, but must be at least 0");
    expect(rc_instance_product_detailed(2, 0, NULL, REALS(1e100, 1), 1, &made, &d), &d, "weights", 0,
           "is 1e+100, which makes penalties above 1e+150");
    expect(rc_instance_dense_detailed(2, NULL, &made, &d), &d, "matrix", -1, "is null");
    expect(rc_instance_dense_detailed(2, REALS(0, NAN, NAN, 0), &made, &d), &d, "matrix", 1,
           "is not a number");
    expect(rc_instance_dense_detailed(2, REALS(0, 1, 2, 0), &made, &d), &d, "matrix", 2,
           "is in row 1 and column 0, and differs from its mirror image");
    expect(rc_instance_dense_detailed(2, REALS(0, 1, 1, 3), &made, &d), &d, "matrix", 3,
           "is on the diagonal, in row 1, and is not 0");
    expect(rc_instance_dense_detailed(0, NULL, NULL, &d), &d, "instance", -1, "is null");
    CHECK(!made);
}

static void of_solvers(void) {
    rc_instance *instance;
    rc_solver *s, *other;
    rc_outcome outcome;
    int32_t coloring[3], *pair = INTS(0, 1);
    double value;
    CHECK(!rc_instance_product(3, 0, NULL, NULL, 1, &instance));
    CHECK(!rc_solver_new(instance, 2, &s) && !rc_solver_new(instance, 2, &other));
    const rc_error_detail *d = rc_last_error(s);
    expect(rc_set_seed(NULL, 1), rc_last_error(NULL), "solver", -1, "is null");
    expect(rc_set_threads(s, 257), d, "threads", -1, "is 257, but must be at most 256");
    expect(rc_set_limits(s, -1, 5), d, "seconds", -1, "is -1, but must be at least 0");
    expect(rc_set_target(s, NAN), d, "target", -1, "is not a number");
    expect(rc_set_genetic(s, 5, 0.5, 1.5, RC_DECODER_CHEAPEST), d, "mutation_rate", -1,
           "is 1.5, but must be at most 1");
    expect(rc_decode(s, 2, INTS(0, 1, 2, 2, 0, 2), NULL, NULL), d, "orders", 5,
           "is 2, but an order must have each vertex once");
    expect(rc_set_pins(s, INTS(0, -1, -2)), d, "pins", 2, "is -2, but must be at least -1");
    expect(rc_set_color_costs(s, 2, pair, INTS(0, 2), REALS(1, 1)), d, "colors", 1,
           "is 2, but must be at most 1");
    expect(rc_set_move_costs(s, INTS(0, 0, 0), NULL), d, "costs", -1, "is null");
    expect(rc_set_capacities(s, REALS(INFINITY, -1), NULL), d, "capacities", 1,
           "is -1, but must be at least 0");
    expect(rc_set_min_sizes(s, REALS(0, NAN)), d, "minimums", 1, "is not a number");
    CHECK(!rc_set_capacities(s, REALS(9, 9), REALS(1, 1.5, 1)));
    expect(rc_set_even(s), d, "sizes", 1, "is not a whole number, which even sizes need");
    expect(rc_set_together(s, 1, INTS(0, 3)), d, "pairs", 1, "is 3, but must be at most 2");
    expect(rc_add_relation(s, 1, pair, NULL, REALS(0, 1, NAN, 0), NULL), d, "table", 2, "is not a number");
    expect(rc_add_relation(s, 1, pair, REALS(-1), REALS(0, 1, INFINITY, 0), NULL), d, "weights", 0,
           "is -1, but must be at least 0");
    expect(rc_add_apart(s, 1, pair, REALS(-2), NULL), d, "distances", 0, "is -2, but must be at least 0");
    expect(rc_add_before(s, 1, pair, INTS(0, -1)), d, "blocks", 1, "is -1, but must be at least 0");
    expect(rc_add_quota(s, 2, pair, NULL, 3, REALS(0, 0, 0), REALS(1, 1, 1), 1, NULL), d, "range_count", -1,
           "is 3, but must be 1 or the number of blocks, 2");
    expect(rc_add_quota(s, 2, pair, NULL, 2, REALS(0, 2), REALS(1, 1), 1, NULL), d, "least", 1,
           "is 2, which is above the most, 1");
    expect(rc_evaluate(s, INTS(0, -1, 0), &value), d, "coloring", 1, "is -1, but must be at least 0");
    expect(rc_solve(s, INTS(0, 0, 2), coloring, &outcome, &value), d, "start", 2,
           "is 2, but must be at most 1");
    expect(rc_solve(s, NULL, coloring, &outcome, NULL), d, "bound", -1, "is null");
    CHECK(!*rc_last_error(other)->message && !*rc_last_error(other)->argument);
    rc_solver_free(other);
    rc_solver_free(s);
    rc_instance_free(instance);
}

int main(void) {
    of_instances();
    of_solvers();
    puts("errors: ok");
    return 0;
}
