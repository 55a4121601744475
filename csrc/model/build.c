/* The public constructors of instances: all their validation is here. */
#include "../base/system.h"
#include "arguments.h"
#include "instance.h"

enum { AHEAD = 16 }; /* entries; enough to hide a miss of the cache */

static rc_instance *blank_instance(int32_t n, rc_storage storage) {
    rc_arena arena = {0};
    rc_instance *instance = RC_NEW(&arena, rc_instance, 1);
    int64_t *conflicts = RC_NEW(&arena, int64_t, n + 2),
            *penalties = RC_NEW(&arena, int64_t, n + 2);
    if (arena.failed) {
        rc_arena_free(&arena);
        return NULL;
    }
    *instance = (rc_instance){.arena = arena, .n = n, .storage = storage};
    instance->conflicts.start = conflicts;
    instance->penalties.start = penalties;
    return instance;
}

static rc_error deliver(rc_instance *instance, rc_error error, rc_instance **out) {
    if (instance->arena.failed)
        error = RC_ERROR_MEMORY;
    if (error)
        rc_instance_free(instance);
    *out = error ? NULL : instance;
    return error;
}

static void fill_lists(rc_instance *instance, rc_lists *lists, int64_t count, const int32_t *pairs,
                       const double *values) {
    for (int64_t i = 0; i < 2 * count; i++)
        lists->start[pairs[i] + 2]++;
    rc_lists_reserve(&instance->arena, lists, instance->n, values != NULL);
    for (int64_t i = 0; !instance->arena.failed && i < 2 * count; i++) {
        if (i + 2 * AHEAD < 2 * count) {
            RC_PREFETCH(lists->start + pairs[i + 2 * AHEAD] + 1);
            RC_PREFETCH(lists->item + lists->start[pairs[i + AHEAD] + 1]);
            if (values)
                RC_PREFETCH(lists->value + lists->start[pairs[i + AHEAD] + 1]);
        }
        int64_t entry = lists->start[pairs[i] + 1]++;
        lists->item[entry] = pairs[i ^ 1];
        if (values)
            lists->value[entry] = values[i / 2];
    }
}

/* Drops repeated conflicts, zero penalties and penalties on conflicts. A repeated penalty is an error, and
 * its pair is written to `repeated`. */
static rc_error tidy_lists(rc_instance *instance, int32_t repeated[2]) {
    rc_arena scratch = {0};
    int32_t *mark = instance->arena.failed ? NULL : RC_NEW(&scratch, int32_t, instance->n);
    if (!mark)
        return RC_ERROR_MEMORY;
    rc_lists *conflicts = &instance->conflicts, *penalties = &instance->penalties;
    int64_t conflict = 0, penalty = 0, kept_conflicts = 0, kept_penalties = 0;
    rc_error error = RC_OK;
    for (int32_t v = 0; v < instance->n; v++) {
        int32_t as_conflict = v + 1, as_penalty = -as_conflict;
        for (; conflict < conflicts->start[v + 1]; conflict++) {
            int32_t u = conflicts->item[conflict];
            if (mark[u] != as_conflict)
                conflicts->item[kept_conflicts++] = u;
            mark[u] = as_conflict;
        }
        for (; penalty < penalties->start[v + 1]; penalty++) {
            int32_t u = penalties->item[penalty];
            if (mark[u] == as_penalty) {
                repeated[0] = u;
                repeated[1] = v;
                error = RC_ERROR_ARGUMENT;
            }
            if (mark[u] != as_conflict && penalties->value[penalty] != 0) {
                instance->gains += RC_MIN(penalties->value[penalty], 0) / 2;
                penalties->item[kept_penalties] = u;
                penalties->value[kept_penalties++] = penalties->value[penalty];
            }
            mark[u] = as_penalty;
        }
        conflicts->start[v + 1] = kept_conflicts;
        penalties->start[v + 1] = kept_penalties;
    }
    rc_arena_free(&scratch);
    return error;
}

static void refuse_repeat(rc_error_detail *detail, const int32_t *pairs, const int32_t repeated[2]) {
    int32_t u = repeated[0], v = repeated[1];
    int64_t at[2];
    for (int64_t i = 0, seen = 0; seen < 2; i += 2)
        if ((pairs[i] == u && pairs[i + 1] == v) || (pairs[i] == v && pairs[i + 1] == u))
            at[seen++] = i;
    rc_refuse(detail, "pairs", at[1], "repeats the pair of vertices %d and %d, from pairs[%lld]", (int)u,
              (int)v, (long long)at[0]);
}

static bool check_request(rc_error_detail *detail, int32_t n, int64_t conflict_count,
                          const int32_t *conflicts, rc_instance **out) {
    if (out)
        *out = NULL;
    return rc_check_given(detail, "instance", out) && rc_check_integer(detail, "n", n, 0, RC_MAX_VERTICES) &&
           rc_check_count(detail, "conflict_count", conflict_count) &&
           rc_check_pairs(detail, "conflicts", conflicts, conflict_count, n);
}

rc_error rc_instance_sparse_detailed(int32_t n, int64_t conflict_count, const int32_t *conflicts,
                                     int64_t penalty_count, const int32_t *pairs, const double *penalties,
                                     rc_instance **out, rc_error_detail *detail) {
    if (!check_request(detail, n, conflict_count, conflicts, out) ||
        !rc_check_count(detail, "penalty_count", penalty_count) ||
        !rc_check_pairs(detail, "pairs", pairs, penalty_count, n) ||
        !rc_check_numbers(detail, "penalties", penalties, penalty_count, RC_PENALTIES))
        return RC_ERROR_ARGUMENT;
    rc_instance *instance = blank_instance(n, RC_SPARSE);
    if (!instance)
        return RC_ERROR_MEMORY;
    fill_lists(instance, &instance->conflicts, conflict_count, conflicts, NULL);
    fill_lists(instance, &instance->penalties, penalty_count, pairs, penalties);
    int32_t repeated[2] = {0};
    rc_error error = tidy_lists(instance, repeated);
    if (error == RC_ERROR_ARGUMENT)
        refuse_repeat(detail, pairs, repeated);
    return deliver(instance, error, out);
}

static bool check_weights(rc_error_detail *detail, int32_t n, const double *weights, double scale) {
    for (int32_t v = 0; v < n; v++)
        if (scale * weights[v] * weights[v] > RC_MAX_VALUE)
            return rc_refuse(detail, "weights", v, "is %g, which makes penalties above %g", weights[v],
                             RC_MAX_VALUE);
    return rc_check_numbers(detail, "weights", weights, n, RC_AMOUNTS);
}

rc_error rc_instance_product_detailed(int32_t n, int64_t conflict_count, const int32_t *conflicts,
                                      const double *weights, double scale, rc_instance **out,
                                      rc_error_detail *detail) {
    if (!check_request(detail, n, conflict_count, conflicts, out) ||
        !rc_check_number(detail, "scale", RC_WHOLE_ARGUMENT, scale, RC_AMOUNTS) ||
        (weights && !check_weights(detail, n, weights, scale)))
        return RC_ERROR_ARGUMENT;
    rc_instance *instance = blank_instance(n, RC_PRODUCT);
    if (!instance)
        return RC_ERROR_MEMORY;
    instance->scale = scale;
    instance->constant = true;
    instance->weights = RC_NEW(&instance->arena, double, n);
    for (int32_t v = 0; instance->weights && v < n; v++) {
        instance->weights[v] = weights ? weights[v] : 1;
        instance->constant &= instance->weights[v] == 1;
    }
    fill_lists(instance, &instance->conflicts, conflict_count, conflicts, NULL);
    return deliver(instance, tidy_lists(instance, (int32_t[2]){0}), out);
}

static bool is_symmetric(size_t n, const double *matrix) {
    enum { TILE = 32 }; /* a tile and its mirror image stay in the cache */
    bool same = true;
    for (size_t top = 0; top < n; top += TILE)
        for (size_t left = 0; left <= top; left += TILE)
            for (size_t v = top; v < RC_MIN(top + TILE, n); v++)
                for (size_t u = left; u < RC_MIN(left + TILE, n); u++)
                    same &= matrix[v * n + u] == matrix[u * n + v];
    return same;
}

/* Finds the entry to blame, once the quick loops have found that there is one. */
static rc_error refuse_matrix(rc_error_detail *detail, int64_t n, const double *matrix) {
    bool right = detail && rc_check_numbers(detail, "matrix", matrix, n * n, RC_PENALTIES_OR_INFINITY);
    for (int64_t v = 0; right && v < n; v++) {
        if (matrix[v * n + v] != 0)
            right =
                rc_refuse(detail, "matrix", v * n + v, "is on the diagonal, in row %d, and is not 0", (int)v);
        for (int64_t u = 0; right && u < v; u++)
            if (matrix[v * n + u] != matrix[u * n + v])
                right = rc_refuse(detail, "matrix", v * n + u,
                                  "is in row %d and column %d, and differs from its mirror image", (int)v,
                                  (int)u);
    }
    return RC_ERROR_ARGUMENT;
}

rc_error rc_instance_dense_detailed(int32_t n, const double *matrix, rc_instance **out,
                                    rc_error_detail *detail) {
    if (!check_request(detail, n, 0, NULL, out))
        return RC_ERROR_ARGUMENT;
    if ((n && !matrix) || !is_symmetric((size_t)n, matrix))
        return refuse_matrix(detail, n, matrix);
    rc_instance *instance = blank_instance(n, RC_DENSE);
    if (!instance)
        return RC_ERROR_MEMORY;
    instance->matrix = matrix;
    rc_lists *conflicts = &instance->conflicts;
    for (int32_t v = 0; v < n; v++) {
        const double *row = rc_matrix_row(instance, v);
        int32_t infinite = 0, amounts = 0, negative = 0;
        for (int32_t u = 0; u < n; u++) {
            infinite += row[u] == INFINITY ? 1 : 0;
            amounts += rc_is_penalty(row[u]) ? 1 : 0;
            negative += row[u] < 0 ? 1 : 0;
        }
        for (int32_t u = 0; negative && u < v; u++)
            instance->gains += RC_MIN(row[u], 0);
        if (row[v] != 0 || infinite + amounts != n)
            return deliver(instance, refuse_matrix(detail, n, matrix), out);
        conflicts->start[v + 2] = infinite;
    }
    rc_lists_reserve(&instance->arena, conflicts, n, false);
    for (int32_t v = 0; !instance->arena.failed && v < n; v++) {
        const double *row = rc_matrix_row(instance, v);
        int64_t entry = conflicts->start[v + 1], end = conflicts->start[v + 2];
        /* Without a branch on the entry, which half the time would be mispredicted. */
        for (int32_t u = 0; entry < end; u++) {
            conflicts->item[entry] = u;
            entry += row[u] == INFINITY ? 1 : 0;
        }
        conflicts->start[v + 1] = end;
    }
    return deliver(instance, RC_OK, out);
}

rc_error rc_instance_sparse(int32_t n, int64_t conflict_count, const int32_t *conflicts,
                            int64_t penalty_count, const int32_t *pairs, const double *penalties,
                            rc_instance **out) {
    return rc_instance_sparse_detailed(n, conflict_count, conflicts, penalty_count, pairs, penalties, out,
                                       NULL);
}

rc_error rc_instance_product(int32_t n, int64_t conflict_count, const int32_t *conflicts,
                             const double *weights, double scale, rc_instance **out) {
    return rc_instance_product_detailed(n, conflict_count, conflicts, weights, scale, out, NULL);
}

rc_error rc_instance_dense(int32_t n, const double *matrix, rc_instance **out) {
    return rc_instance_dense_detailed(n, matrix, out, NULL);
}

void rc_instance_free(rc_instance *instance) {
    if (instance)
        rc_arena_free(&instance->arena);
}
