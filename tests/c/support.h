/* Checks that stay on in every build, and random problems of each storage. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../../csrc/base/random.h"
#include "robust_coloring.h"

#define CHECK(condition)                                                                                     \
    do {                                                                                                     \
        if (!(condition)) {                                                                                  \
            fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition);                          \
            exit(1);                                                                                         \
        }                                                                                                    \
    } while (0)

enum { SPARSE, PRODUCT, DENSE, MOST = 400 };

typedef struct {
    int32_t n, conflicts[MOST * MOST], pairs[MOST * MOST];
    int64_t conflict_count, pair_count;
    double matrix[MOST * MOST], penalties[MOST * MOST], weights[MOST];
} sample;

static inline void draw_sample(sample *made, int storage, int32_t n, double conflicts, double penalties,
                               uint64_t seed) {
    rc_random random = {seed};
    made->n = n;
    made->conflict_count = made->pair_count = 0;
    for (int32_t v = 0; v < n; v++) {
        made->weights[v] = 3 * rc_uniform(&random);
        made->matrix[v * n + v] = 0;
        for (int32_t u = 0; u < v; u++) {
            double value = rc_uniform(&random) < penalties ? rc_uniform(&random) : 0;
            value = storage == PRODUCT ? made->weights[u] * made->weights[v] : value;
            value = rc_uniform(&random) < conflicts ? INFINITY : value;
            made->matrix[v * n + u] = made->matrix[u * n + v] = value;
            int32_t pair[] = {u, v};
            if (value == INFINITY) {
                memcpy(made->conflicts + 2 * made->conflict_count++, pair, sizeof pair);
            } else if (value > 0) {
                made->penalties[made->pair_count] = value;
                memcpy(made->pairs + 2 * made->pair_count++, pair, sizeof pair);
            }
        }
    }
}

/* Adds to every penalty that is listed. */
static inline void shift_penalties(sample *of, double shift) {
    for (int64_t i = 0; i < of->pair_count; i++) {
        int32_t u = of->pairs[2 * i], v = of->pairs[2 * i + 1];
        of->matrix[u * of->n + v] = of->matrix[v * of->n + u] = of->penalties[i] += shift;
    }
}

static inline rc_error instance_of(const sample *of, int storage, rc_instance **instance) {
    if (storage == DENSE)
        return rc_instance_dense(of->n, of->matrix, instance);
    if (storage == PRODUCT)
        return rc_instance_product(of->n, of->conflict_count, of->conflicts, of->weights, 1, instance);
    return rc_instance_sparse(of->n, of->conflict_count, of->conflicts, of->pair_count, of->pairs,
                              of->penalties, instance);
}

static inline double recount(const sample *of, const int32_t *coloring) {
    double total = 0;
    for (int32_t v = 0; v < of->n; v++)
        for (int32_t u = 0; u < v; u++)
            total += coloring[u] == coloring[v] ? of->matrix[v * of->n + u] : 0;
    return total;
}

/* Vertex 0 is pinned to color 1, vertex 1 may not take color 0, and all would rather stay in color 2. */
static inline rc_error constrain(rc_solver *solver, int32_t n, int32_t colors, int with_capacities) {
    int32_t pins[MOST], homes[MOST], vertex = 1, color = 0;
    double costs[MOST], capacities[MOST], forbidden = INFINITY;
    for (int32_t v = 0; v < MOST; v++) {
        pins[v] = v ? -1 : 1;
        homes[v] = v % 3 ? -1 : 2;
        costs[v] = 0.25;
        capacities[v] = n / colors + 1;
    }
    rc_error error = rc_set_pins(solver, pins);
    error = error ? error : rc_set_color_costs(solver, 1, &vertex, &color, &forbidden);
    error = error ? error : rc_set_move_costs(solver, homes, costs);
    return error || !with_capacities ? error : rc_set_capacities(solver, capacities, NULL);
}

/* Each color costs every vertex more than the next one does. For up to MOST colors. */
static inline rc_error grade_colors(rc_solver *solver, int32_t n, int32_t colors) {
    static int32_t vertex[MOST * MOST], color[MOST * MOST];
    static double costs[MOST * MOST];
    for (int32_t cell = 0; cell < n * colors; cell++) {
        vertex[cell] = cell / colors;
        color[cell] = cell % colors;
        costs[cell] = colors - color[cell];
    }
    return rc_set_color_costs(solver, n * colors, vertex, color, costs);
}

/* A relation that can gain, an order and a quota, among vertices 2 to 6, for up to eight colors. */
static inline rc_error add_terms(rc_solver *solver) {
    int32_t pairs[] = {2, 4, 4, 6, 3, 5}, halves[] = {0, 1, 0, 1, 0, 1, 0, 1};
    double table[] = {0.5, -1, 0.25, 0}, least = 1, most = 1;
    rc_error error = rc_add_relation(solver, 3, pairs, NULL, table, halves);
    error = error ? error : rc_add_before(solver, 1, pairs + 4, NULL);
    return error ? error : rc_add_quota(solver, 5, pairs, NULL, 1, &least, &most, 0.5, NULL);
}

/* A ring of conflicts, with penalties along chords. */
static inline rc_error large_instance(int32_t n, rc_instance **instance) {
    static int32_t conflicts[200000], pairs[600000];
    static double penalties[300000];
    for (int32_t v = 0; v < n; v++) {
        conflicts[2 * v] = v;
        conflicts[2 * v + 1] = (v + 1) % n;
        for (int32_t i = 0; i < 3; i++) {
            pairs[6 * v + 2 * i] = v;
            pairs[6 * v + 2 * i + 1] = (v + 2 + i * i * 7) % n;
            penalties[3 * v + i] = 1 + (double)(rc_mix((uint64_t)(3 * v + i)) % 100);
        }
    }
    return rc_instance_sparse(n, n, conflicts, 3 * n, pairs, penalties, instance);
}

#endif
