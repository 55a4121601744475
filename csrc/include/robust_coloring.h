/* Robust graph coloring: keep conflicting vertices apart, and pay least for the pairs that share a color.
 *
 * Build an rc_instance, make an rc_solver for it, set options, and call rc_solve or another method.
 * Vertices are 0 .. n-1 and colors 0 .. colors-1; -1 stands for "no color".
 *
 * Every function checks its arguments and returns an rc_error. None aborts, prints or keeps global state,
 * and a call that fails leaves its handle as it was. Arrays are copied unless a comment says otherwise.
 * An instance never changes, so threads may share it. A solver belongs to one thread at a time. */
#ifndef ROBUST_COLORING_H
#define ROBUST_COLORING_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define RC_VERSION "1.0.0"

#define RC_MAX_VERTICES 100000000
#define RC_MAX_COLORS 10000000
#define RC_MAX_THREADS 256
/* Penalties, costs and sizes stay below this in magnitude, so that no sum of them overflows. */
#define RC_MAX_VALUE 1e150

typedef struct rc_instance rc_instance;
typedef struct rc_solver rc_solver;

/* Whether the call was carried out. What the solver found is an rc_outcome. */
typedef enum {
    RC_OK = 0,
    RC_ERROR_ARGUMENT,   /* a null pointer, or an index or value out of range */
    RC_ERROR_MEMORY,     /* an allocation failed; nothing leaked */
    RC_ERROR_UNSUPPORTED /* this method cannot honor the solver's side constraints */
} rc_error;

typedef enum {
    RC_STOP_FINISHED = 0, /* nothing was left to do */
    RC_STOP_TARGET,
    RC_STOP_ITERATIONS,
    RC_STOP_TIME,
    RC_STOP_MONITOR
} rc_stop;

typedef struct {
    int found;          /* 1 if the coloring was written; 0 proves nothing, except under rc_prove */
    double objective;   /* rigidity plus all other costs; infinite if none was found */
    int64_t iterations; /* generations under rc_genetic, otherwise units of work */
    rc_stop stop;
} rc_outcome;

/* Called on the solving thread with each improvement, and every few milliseconds with a null coloring.
 * The coloring is valid during the call only. Return nonzero to stop. */
typedef int (*rc_monitor)(void *context, const int32_t *coloring, double objective);

/* What was wrong with a call that returned RC_ERROR_ARGUMENT. */
typedef struct {
    const char *argument; /* its name in this header */
    int64_t entry;        /* the index into it, if it is an array and one entry is to blame; otherwise -1 */
    char message[160];    /* for example "pairs[7] is 12, but must be at most 9" */
} rc_error_detail;

const char *rc_error_message(rc_error error);

/* ---- Instances. A list of pairs is u0, v0, u1, v1, ...; a repeated conflict counts once.
 * A negative penalty is a gain for sharing a color; the best coloring may then leave colors empty. ---- */

/* Pairs that are not listed cost nothing. A penalty may be listed only once. */
rc_error rc_instance_sparse(int32_t n, int64_t conflict_count, const int32_t *conflicts,
                            int64_t penalty_count, const int32_t *pairs, const double *penalties,
                            rc_instance **instance);
/* A pair that is not a conflict costs scale * weights[u] * weights[v]. Null weights are all 1. */
rc_error rc_instance_product(int32_t n, int64_t conflict_count, const int32_t *conflicts,
                             const double *weights, double scale, rc_instance **instance);
/* A symmetric n by n matrix with a zero diagonal, in which INFINITY is a conflict.
 * It is borrowed: it must outlive the instance and stay unchanged. */
rc_error rc_instance_dense(int32_t n, const double *matrix, rc_instance **instance);
void rc_instance_free(rc_instance *instance);

/* The same three, which also fill in `detail` when they return RC_ERROR_ARGUMENT. */
rc_error rc_instance_sparse_detailed(int32_t n, int64_t conflict_count, const int32_t *conflicts,
                                     int64_t penalty_count, const int32_t *pairs, const double *penalties,
                                     rc_instance **instance, rc_error_detail *detail);
rc_error rc_instance_product_detailed(int32_t n, int64_t conflict_count, const int32_t *conflicts,
                                      const double *weights, double scale, rc_instance **instance,
                                      rc_error_detail *detail);
rc_error rc_instance_dense_detailed(int32_t n, const double *matrix, rc_instance **instance,
                                    rc_error_detail *detail);

/* ---- Solvers. The instance must outlive the solver. ---- */

rc_error rc_solver_new(const rc_instance *instance, int32_t colors, rc_solver **solver);
void rc_solver_free(rc_solver *solver);
/* Of the latest call on this solver that returned RC_ERROR_ARGUMENT; its texts are empty if there was none.
 * It is never null, and it lasts as long as the solver. */
const rc_error_detail *rc_last_error(const rc_solver *solver);

rc_error rc_set_seed(rc_solver *solver, uint64_t seed);
rc_error rc_set_threads(rc_solver *solver, int32_t threads);
/* Seconds may be INFINITY and iterations negative, for no limit. With neither limit, a budget of work is
 * scaled to the instance. A run that its time limit does not end repeats exactly. */
rc_error rc_set_limits(rc_solver *solver, double seconds, int64_t iterations);
/* Stop at an objective this low. Unless set, it is the sum of all that pairs can gain: 0 if none can.
 * rc_lower_bound gives a good one. */
rc_error rc_set_target(rc_solver *solver, double target);
rc_error rc_set_monitor(rc_solver *solver, rc_monitor monitor, void *context);

/* ---- Side constraints. Each call replaces what the same call set before. ---- */

/* pins[v] is the color that v must take, or -1. */
rc_error rc_set_pins(rc_solver *solver, const int32_t *pins);
/* vertices[i] pays costs[i] for taking colors[i]; INFINITY forbids it. Repeats add up. */
rc_error rc_set_color_costs(rc_solver *solver, int64_t count, const int32_t *vertices, const int32_t *colors,
                            const double *costs);
/* v pays costs[v] for any color but homes[v], unless that is -1. */
rc_error rc_set_move_costs(rc_solver *solver, const int32_t *homes, const double *costs);
/* The sizes in color k add up to at most capacities[k], which may be INFINITY. Null sizes are all 1. */
rc_error rc_set_capacities(rc_solver *solver, const double *capacities, const double *sizes);
/* The sizes in color k add up to at least minimums[k]. They are those of rc_set_capacities, or all 1. */
rc_error rc_set_min_sizes(rc_solver *solver, const double *minimums);
/* Narrows the capacities and minimums, as they are now, so that the colors hold the same to within one.
 * The sizes must be whole numbers. */
rc_error rc_set_even(rc_solver *solver);
/* Each pair must share a color. */
rc_error rc_set_together(rc_solver *solver, int64_t count, const int32_t *pairs);

/* ---- Relations and quotas. Each call adds a term to the objective, in which an infinite cost is a rule.
 * `blocks` gives each color a block, from 0, as periods fall into days; the term then sees only the blocks.
 * With null blocks, each color is its own. Null weights, distances and amounts are all 1. ---- */

/* Each pair pays weights[i] * table[a][b], where a and b are the blocks of its first and second vertex.
 * The table is square, row after row. A weight may be negative only if the table is finite. */
rc_error rc_add_relation(rc_solver *solver, int64_t count, const int32_t *pairs, const double *weights,
                         const double *table, const int32_t *blocks);
/* The blocks of each pair differ by distances[i] or more. */
rc_error rc_add_apart(rc_solver *solver, int64_t count, const int32_t *pairs, const double *distances,
                      const int32_t *blocks);
/* The first vertex of each pair has a lower block than the second. */
rc_error rc_add_before(rc_solver *solver, int64_t count, const int32_t *pairs, const int32_t *blocks);
/* The amounts of the vertices in a block should add up to between `least` and `most`, which may be infinite.
 * There is one such range, or one for each block. A block pays `cost` times the square of how far outside it
 * lies. */
rc_error rc_add_quota(rc_solver *solver, int64_t count, const int32_t *vertices, const double *amounts,
                      int32_t range_count, const double *least, const double *most, double cost,
                      const int32_t *blocks);

/* ---- Methods. `start` may be null, partial or improper; a valid one is never made worse. ---- */

/* Searches, and writes a bound that no valid coloring's objective is below. It stops early if it meets the
 * bound, and tries rc_prove on a small instance. A bound of INFINITY proves that no valid coloring exists.
 * `coloring` has room for n colors and may be the same array as `start`. */
rc_error rc_solve(rc_solver *solver, const int32_t *start, int32_t *coloring, rc_outcome *outcome,
                  double *bound);
/* As rc_solve, but it spends the whole budget on the search. */
rc_error rc_search(rc_solver *solver, const int32_t *start, int32_t *coloring, rc_outcome *outcome);
/* As rc_search, but finishes at the first valid coloring. */
rc_error rc_find_coloring(rc_solver *solver, const int32_t *start, int32_t *coloring, rc_outcome *outcome);
/* Branch and bound, for small instances. RC_STOP_FINISHED proves the coloring optimal, or that none exists.
 * With `any_coloring` it ignores every cost and finishes at the first valid coloring. */
rc_error rc_prove(rc_solver *solver, int any_coloring, const int32_t *start, int32_t *coloring,
                  rc_outcome *outcome);
/* A number that no valid coloring's objective is below. */
rc_error rc_lower_bound(rc_solver *solver, double *bound);
/* Vertices that all conflict, as many as it finds; it stops at colors + 1. `clique` has room for n. */
rc_error rc_find_clique(rc_solver *solver, int32_t *clique, int32_t *size);
/* The objective of a complete coloring; INFINITY if it breaks a conflict or a side constraint. */
rc_error rc_evaluate(const rc_solver *solver, const int32_t *coloring, double *objective);

/* ---- The genetic algorithm of Yanez and Ramirez (2003). It takes no side constraints, and no negative
 * penalties. ---- */

typedef enum { RC_DECODER_CHEAPEST = 0, RC_DECODER_FIRST_FIT } rc_decoder_rule;

/* The defaults are the paper's: 20, 0.6, 0.1, cheapest. */
rc_error rc_set_genetic(rc_solver *solver, int32_t population, double crossover_rate, double mutation_rate,
                        rc_decoder_rule rule);
/* Iterations are generations here: 50 when there is no limit. */
rc_error rc_genetic(rc_solver *solver, const int32_t *start, int32_t *coloring, rc_outcome *outcome);
/* Colors `count` orderings of n vertices greedily. A vertex that fits no color gets one above colors - 1,
 * which puts the fitness below that of any proper coloring. Either output may be null. */
rc_error rc_decode(const rc_solver *solver, int64_t count, const int32_t *orders, int32_t *colorings,
                   double *fitness);
/* The child is the first `cut` of `first`, then the rest as `second` has them from `cut` on, wrapping. */
rc_error rc_crossover(int32_t n, const int32_t *first, const int32_t *second, int32_t cut, int32_t *child);

#ifdef __cplusplus
}
#endif
#endif
