#include "population.h"

enum { FEW_COLORS = 8 }; /* with these, a class is too much of a coloring to pass on whole */

void rc_population_init(rc_population *population, rc_arena *arena, const rc_landscape *landscape,
                        int32_t capacity) {
    const rc_problem *problem = landscape->problem;
    *population = (rc_population){.blender = rc_blender_new(arena, problem), .capacity = capacity};
    rc_splicer_init(&population->splicer, arena, landscape);
    for (rc_member *at = population->members; at < population->members + capacity; at++) {
        at->color = RC_NEW(arena, int32_t, problem->n);
        at->worth = RC_NEW(arena, double, problem->n);
    }
}

static void store(rc_member *slot, rc_table *table, double objective) {
    const rc_landscape *landscape = table->landscape;
    slot->objective = objective;
    RC_COPY(slot->color, table->state.best, landscape->n);
    rc_table_recolor(table, slot->color);
    /* A class is worth the usual cost of its vertices, less what they do cost. */
    double usual = 2 * fmax((double)table->energy, 0) / landscape->n;
    for (int32_t v = 0; v < landscape->n; v++)
        slot->worth[v] = usual * landscape->importance[v] - rc_own_cost(table, v) / 2.0;
}

bool rc_population_admit(rc_population *population, rc_table *table, double objective, double spacing) {
    if (objective == INFINITY)
        return false;
    rc_member *rival = NULL, *worst = population->members;
    double nearest = spacing * table->landscape->n;
    for (rc_member *at = population->members; at < population->members + population->size; at++) {
        int32_t distance = rc_partition_distance(&population->blender, at->color, table->state.best);
        worst = at->objective > worst->objective ? at : worst;
        if (distance <= nearest) {
            nearest = distance;
            rival = at;
        }
    }
    if (!rival && population->size < population->capacity) {
        store(&population->members[population->size++], table, objective);
        return false;
    }
    rival = rival ? rival : worst;
    bool better = objective < rival->objective;
    if (better)
        store(rival, table, objective);
    return better;
}

bool rc_population_splice(rc_population *population, int32_t *coloring) {
    const rc_landscape *landscape = population->splicer.landscape;
    if (landscape->dense || landscape->limits.most)
        return false;
    for (rc_member *at = population->members; at < population->members + population->size; at++)
        rc_splice(&population->splicer, coloring, at->color);
    return true;
}

void rc_population_child(rc_population *population, rc_random *random, bool blended, int32_t *child) {
    int32_t size = population->size, first = rc_below(random, size);
    const rc_member *one = &population->members[first];
    const rc_member *other = &population->members[(first + 1 + rc_below(random, size - 1)) % size];
    const int32_t *parents[2] = {one->color, other->color};
    const double *worth[2] = {one->worth, other->worth};
    const rc_landscape *landscape = population->splicer.landscape;
    RC_COPY(child, one->color, landscape->n);
    if (blended && landscape->colors <= FEW_COLORS && !landscape->is_tight)
        rc_keep_common(&population->splicer, child, other->color);
    else if (blended)
        rc_blend(&population->blender, random, parents, worth, child);
}
