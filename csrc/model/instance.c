#include "instance.h"

#include "../base/bitset.h"

void rc_lists_reserve(rc_arena *arena, rc_lists *lists, int32_t n, bool with_values) {
    for (int32_t v = 0; v < n; v++)
        lists->start[v + 2] += lists->start[v + 1];
    lists->item = RC_NEW(arena, int32_t, lists->start[n + 1]);
    lists->value = with_values ? RC_NEW(arena, double, lists->start[n + 1]) : NULL;
}

bool rc_lists_begin_pass(rc_arena *arena, rc_lists *lists, int32_t n, bool with_values, int pass) {
    if (pass == 0)
        *lists = (rc_lists){.start = RC_NEW(arena, int64_t, n + 2)};
    if (pass == 1)
        rc_lists_reserve(arena, lists, n, with_values);
    return pass < 2 && !arena->failed;
}

rc_lists rc_lists_by_key(rc_arena *arena, const int32_t *key, int32_t count, int32_t keys) {
    rc_lists lists;
    RC_FILL_LISTS (arena, &lists, keys, false)
        for (int32_t i = 0; i < count; i++)
            rc_lists_add(&lists, key ? key[i] : i, i, 0);
    return lists;
}

void rc_penalty_row(const rc_instance *instance, int32_t v, double *row) {
    if (instance->storage == RC_DENSE) {
        RC_COPY(row, rc_matrix_row(instance, v), instance->n);
        return;
    }
    if (instance->storage == RC_PRODUCT)
        for (int32_t u = 0; u < instance->n; u++)
            row[u] = instance->scale * (instance->weights[v] * instance->weights[u]);
    else
        RC_ZERO(row, instance->n);
    RC_EACH (e, instance->penalties, v)
        row[instance->penalties.item[e]] = instance->penalties.value[e];
    RC_EACH (e, instance->conflicts, v)
        row[instance->conflicts.item[e]] = INFINITY;
    row[v] = 0;
}

void rc_penalty_sums(const rc_instance *instance, double *sums) {
    double total_weight = 0;
    for (int32_t v = 0; instance->weights && v < instance->n; v++)
        total_weight += instance->weights[v];
    for (int32_t v = 0; v < instance->n; v++) {
        double sum = 0;
        if (instance->storage == RC_DENSE) {
            const double *row = rc_matrix_row(instance, v);
            for (int32_t u = 0; u < instance->n; u++)
                sum += row[u] <= RC_MAX_VALUE ? fabs(row[u]) : 0;
        } else if (instance->storage == RC_PRODUCT) {
            sum = total_weight - instance->weights[v];
            RC_EACH (e, instance->conflicts, v)
                sum -= instance->weights[instance->conflicts.item[e]];
            sum = fmax(sum, 0) * instance->weights[v] * instance->scale;
        }
        RC_EACH (e, instance->penalties, v)
            sum += fabs(instance->penalties.value[e]);
        sums[v] = sum;
    }
}

uint64_t *rc_lists_as_bits(rc_arena *arena, const rc_lists *lists, int32_t n) {
    size_t words = rc_words(n);
    uint64_t *bits = RC_NEW(arena, uint64_t, words * (size_t)n);
    for (int32_t v = 0; bits && v < n; v++)
        RC_EACH (e, *lists, v)
            rc_add(bits + words * (size_t)v, lists->item[e]);
    return bits;
}

int64_t rc_instance_entries(const rc_instance *instance) {
    int64_t n = instance->n;
    if (instance->storage == RC_DENSE)
        return n * n;
    return n + instance->conflicts.start[n] + instance->penalties.start[n];
}
