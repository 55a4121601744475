/* The vertices, conflicts and penalties, in one of three forms so that memory follows the input: lists of
 * pairs, a full matrix, or a weight for each vertex whose products are the penalties. */
#ifndef RC_INSTANCE_H
#define RC_INSTANCE_H

#include <math.h>
#include <string.h>

#include "../base/arena.h"
#include "../base/checks.h"
#include "robust_coloring.h"

/* A list for each vertex: v owns the entries start[v] .. start[v + 1] - 1. */
typedef struct {
    int64_t *start;
    int32_t *item;
    double *value; /* null where entries have none */
} rc_lists;

#define RC_EACH(entry, lists, v)                                                                             \
    for (int64_t entry = (lists).start[v], entry##_end = (lists).start[(v) + 1]; entry < entry##_end; entry++)

typedef enum { RC_SPARSE, RC_PRODUCT, RC_DENSE } rc_storage;

struct rc_instance {
    rc_arena arena;
    int32_t n;
    rc_storage storage;
    rc_lists conflicts;
    rc_lists penalties;   /* not 0, and never on a conflict; empty unless sparse */
    const double *matrix; /* dense */
    double *weights;      /* product */
    double scale;         /* product */
    bool constant;        /* a product whose weights are all 1 */
    double gains;         /* the sum of the negative penalties; unless it is 0, splitting a class can cost */
};

static inline int32_t rc_length(const rc_lists *lists, int32_t v) {
    return (int32_t)(lists->start[v + 1] - lists->start[v]);
}

static inline const double *rc_matrix_row(const rc_instance *instance, int32_t v) {
    return instance->matrix + (size_t)v * (size_t)instance->n;
}

/* False for NaN too. */
static inline bool rc_is_penalty(double value) {
    return fabs(value) <= RC_MAX_VALUE;
}

/* Lists are filled in three steps: count each list's length into start[v + 2] of n + 2 zeroed entries,
 * call this, then store each entry of v at start[v + 1]++. */
void rc_lists_reserve(rc_arena *arena, rc_lists *lists, int32_t n, bool with_values);

/* The first or the third of those steps, for one entry. */
static inline void rc_lists_add(rc_lists *lists, int32_t v, int32_t item, double value) {
    if (!lists->item) {
        lists->start[v + 2]++;
        return;
    }
    int64_t entry = lists->start[v + 1]++;
    lists->item[entry] = item;
    if (lists->value)
        lists->value[entry] = value;
}

/* Runs a statement that calls rc_lists_add twice: to count, and then to store. It stops if the arena fails.
 */
#define RC_FILL_LISTS(arena, lists, n, with_values)                                                          \
    for (int pass = 0; rc_lists_begin_pass(arena, lists, n, with_values, pass); pass++)

bool rc_lists_begin_pass(rc_arena *arena, rc_lists *lists, int32_t n, bool with_values, int pass);

/* The indices from 0 to count - 1, listed by their keys. Null keys are the indices themselves. */
rc_lists rc_lists_by_key(rc_arena *arena, const int32_t *key, int32_t count, int32_t keys);

/* Writes v's penalty with every vertex: INFINITY at its conflicts, 0 at v. */
void rc_penalty_row(const rc_instance *instance, int32_t v, double *row);
/* The sum of the magnitudes of v's finite penalties, for each v. */
void rc_penalty_sums(const rc_instance *instance, double *sums);
/* n rows of rc_words(n) words. */
uint64_t *rc_lists_as_bits(rc_arena *arena, const rc_lists *lists, int32_t n);

static inline uint64_t *rc_conflict_bits(rc_arena *arena, const rc_instance *instance) {
    return rc_lists_as_bits(arena, &instance->conflicts, instance->n);
}

/* Entries that one pass over all vertices' neighbors reads. */
int64_t rc_instance_entries(const rc_instance *instance);

#endif
