#include "strata.h"

#include <stdlib.h>

/* Hashes of what a vertex adds to the rules. Two that collide only make some swaps fail. */
typedef struct {
    uint64_t kinds, amounts;
    int32_t vertex;
} signature;

static uint64_t hashed(uint64_t hash, int64_t place, double amount) {
    uint64_t bits;
    memcpy(&bits, &amount, sizeof bits);
    return rc_mix(rc_mix(hash + (uint64_t)place + 1) ^ bits);
}

static signature signature_of(const rc_class_index *index, int32_t v) {
    signature made = {.vertex = v};
    RC_EACH (i, *index, v) {
        const rc_membership *member = &index->memberships[i];
        if (index->terms[member->term].term.cost < INFINITY)
            continue;
        made.amounts = hashed(made.amounts, member->term, member->adds.amount);
        for (int32_t k = 0; k < member->adds.kind_count; k++)
            made.kinds = hashed(made.kinds, member->adds.kinds[k].slot, member->adds.kinds[k].amount);
    }
    return made;
}

static int in_order(const void *one, const void *other) {
    const signature *a = one, *b = other;
    if (a->kinds != b->kinds)
        return a->kinds < b->kinds ? -1 : 1;
    if (a->amounts != b->amounts)
        return a->amounts < b->amounts ? -1 : 1;
    return a->vertex - b->vertex;
}

rc_strata rc_strata_of(rc_arena *arena, const rc_class_index *index, int32_t n) {
    rc_strata strata = {0};
    signature *sorted = RC_NEW(arena, signature, n);
    strata.vertices = RC_NEW(arena, int32_t, n);
    strata.first = RC_NEW(arena, int32_t, n);
    strata.end = RC_NEW(arena, int32_t, n);
    if (arena->failed)
        return strata;
    for (int32_t v = 0; v < n; v++)
        sorted[v] = signature_of(index, v);
    qsort(sorted, (size_t)n, sizeof *sorted, in_order);
    for (int32_t first = 0, end = 0; first < n; first = end, strata.count++) {
        while (end < n && sorted[end].kinds == sorted[first].kinds &&
               sorted[end].amounts == sorted[first].amounts)
            end++;
        for (int32_t i = first; i < end; i++) {
            int32_t v = sorted[i].vertex;
            strata.vertices[i] = v;
            strata.first[v] = first;
            strata.end[v] = end;
        }
    }
    return strata;
}
