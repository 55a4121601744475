/* In a group of more vertices than colors some pairs must share one, and if no pair of the group is free,
 * that costs something. Such groups are grown greedily, and the best disjoint ones add up. */
#include <stdlib.h>

#include "../base/system.h"
#include "bounds.h"

enum { LARGEST_GROUP = 512 };

typedef struct {
    rc_run *run;
    int32_t members[LARGEST_GROUP], size;
    int32_t *place; /* of each vertex in the group, plus 1 */
    int32_t *links; /* how many members each vertex is linked to */
    double *tie;    /* and how strongly */
    bool *spent;    /* in an earlier group: groups must not share pairs */
    double *pairs;  /* scratch */
    rc_shares table;
} grouper;

static void count_links(grouper *self, int32_t v, int sign) {
    const rc_instance *instance = self->run->problem->instance;
    RC_EACH (e, instance->conflicts, v)
        self->links[instance->conflicts.item[e]] += sign;
    RC_EACH (e, instance->penalties, v) {
        int32_t u = instance->penalties.item[e];
        self->links[u] += sign;
        self->tie[u] = sign > 0 ? self->tie[u] + 1 / instance->penalties.value[e] : 0;
    }
    rc_run_spend(self->run, 4.0 * (rc_length(&instance->conflicts, v) + rc_length(&instance->penalties, v)));
}

/* The seed's neighbor that is linked to every member, with the fewest cheap pairs; or -1. */
static int32_t next_member(grouper *self) {
    const rc_instance *instance = self->run->problem->instance;
    const rc_lists *kinds[] = {&instance->conflicts, &instance->penalties};
    int32_t best = -1;
    for (int kind = 0; kind < 2; kind++)
        RC_EACH (e, *kinds[kind], self->members[0]) {
            int32_t u = kinds[kind]->item[e];
            if (self->links[u] == self->size && !self->spent[u] &&
                (best < 0 || self->tie[u] < self->tie[best]))
                best = u;
        }
    return best;
}

/* The better of the shares and the cheapest pairs that an even split must join. */
static double group_bound(grouper *self) {
    const rc_instance *instance = self->run->problem->instance;
    int32_t size = self->size, colors = self->run->problem->colors, count = 0;
    double row[LARGEST_GROUP], cheapest = 0;
    self->table.rows = 0;
    self->table.width = self->table.most = size;
    for (int32_t i = 0; i < size; i++) {
        for (int32_t j = 0; j < size; j++)
            row[j] = i == j ? 0 : INFINITY;
        RC_EACH (e, instance->penalties, self->members[i]) {
            int32_t j = self->place[instance->penalties.item[e]] - 1;
            if (j >= 0)
                row[j] = instance->penalties.value[e];
            if (j > i)
                self->pairs[count++] = row[j];
        }
        rc_add_share_row(&self->table, row, size, i);
    }
    int32_t joined = RC_MIN(count, (int32_t)rc_even_pairs(size, colors));
    rc_partition_smallest(self->pairs, count, joined);
    for (int32_t i = 0; i < joined; i++)
        cheapest += self->pairs[i];
    rc_run_spend(self->run, 100.0 * size * size);
    return fmax(cheapest, rc_share_bound(&self->table, colors));
}

/* Returns the bound of a group around `seed` in which no pair is free. */
static double grow_group(grouper *self, int32_t seed, bool keep) {
    self->size = 0;
    for (int32_t v = seed; v >= 0 && self->size < LARGEST_GROUP; v = next_member(self)) {
        self->members[self->size++] = v;
        self->place[v] = self->size;
        count_links(self, v, 1);
    }
    double bound = self->size > self->run->problem->colors ? group_bound(self) : 0;
    for (int32_t i = 0; i < self->size; i++) {
        self->place[self->members[i]] = 0;
        self->spent[self->members[i]] = keep && bound > 0;
        count_links(self, self->members[i], -1);
    }
    return bound;
}

typedef struct {
    double minus_bound; /* first, so that `rc_ascending` sorts these */
    int32_t seed;
} ranked_seed;

double rc_dense_groups_bound(rc_run *run) {
    const rc_instance *instance = run->problem->instance;
    int32_t n = instance->n, seeds = 0;
    size_t largest = (size_t)RC_MIN(n, LARGEST_GROUP);
    grouper self = {.run = run};
    self.place = RC_NEW(&run->arena, int32_t, n);
    self.links = RC_NEW(&run->arena, int32_t, n);
    self.tie = RC_NEW(&run->arena, double, n);
    self.spent = RC_NEW(&run->arena, bool, n);
    self.pairs = RC_NEW(&run->arena, double, largest * largest);
    self.table.least = RC_NEW(&run->arena, double, largest * largest);
    ranked_seed *ranked = RC_NEW(&run->arena, ranked_seed, n);
    if (!rc_run_allocated(run, &run->arena))
        return 0;
    double half = rc_run_left(run) / 2, total = 0;
    for (int32_t v = 0; v < n && !run->stopped; v++) {
        /* Ranking the seeds adds nothing by itself, so it leaves half of the work and half of the time. */
        if (v % 16 == 0 && (rc_run_left(run) <= half || rc_clock() - run->began > run->solver->seconds / 2))
            break;
        if (rc_length(&instance->conflicts, v) + rc_length(&instance->penalties, v) < run->problem->colors)
            continue;
        ranked[seeds] = (ranked_seed){-grow_group(&self, v, false), v};
        if (ranked[seeds].minus_bound < 0)
            seeds++;
    }
    qsort(ranked, (size_t)seeds, sizeof *ranked, rc_ascending);
    for (int32_t i = 0; i < seeds && !run->stopped; i++)
        if (!self.spent[ranked[i].seed])
            total += grow_group(&self, ranked[i].seed, true);
    return total;
}
