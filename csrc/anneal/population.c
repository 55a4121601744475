#include "population.h"

void rc_population_init(rc_population *population, rc_run *run, int32_t capacity) {
    assert(capacity <= RC_LARGEST_POPULATION);
    assert(run->length == (size_t)run->problem->n); /* plans of several rounds are not bred */
    bool names_matter = rc_terms_tell_colors_apart(&run->problem->terms);
    *population = (rc_population){.run = run, .capacity = capacity, .names_matter = names_matter};
    population->blender = rc_blender_new(&population->arena, run->problem);
    rc_splicer_init(&population->splicer, &population->arena, run->problem);
    rc_run_allocated(run, &population->arena);
}

static double distance(rc_population *population, const int32_t *one, const int32_t *other) {
    if (!population->names_matter)
        return rc_partition_distance(&population->blender, one, other);
    double differing = 0;
    for (size_t v = 0; v < population->run->length; v++)
        if (one[v] != other[v])
            differing++;
    return differing;
}

static bool store(rc_population *population, rc_member *member, const int32_t *solution, double objective,
                  rc_state *maker) {
    size_t length = population->run->length;
    bool has_worth = maker && maker->kind->appraise;
    if (!member->solution)
        member->solution = RC_NEW(&population->arena, int32_t, length);
    if (has_worth && !member->worth)
        member->worth = RC_NEW(&population->arena, double, length);
    if (!rc_run_allocated(population->run, &population->arena))
        return false;
    member->objective = objective;
    RC_COPY(member->solution, solution, length);
    if (has_worth)
        maker->kind->appraise(maker, member->worth);
    for (int i = 0; i < RC_TRAITS; i++)
        member->traits[i] = maker ? maker->recipe.traits[i] : rc_uniform(&population->run->random);
    return true;
}

bool rc_population_admit(rc_population *population, const int32_t *solution, double objective,
                         rc_state *maker, double spacing) {
    assert(objective < INFINITY);
    rc_member *rival = NULL, *worst = population->members, *end = population->members + population->size;
    double nearest = spacing * (double)population->run->length;
    for (rc_member *member = population->members; member < end; member++) {
        double apart = distance(population, member->solution, solution);
        if (member->objective > worst->objective)
            worst = member;
        if (apart <= nearest) {
            nearest = apart;
            rival = member;
        }
    }
    rc_run_spend(population->run, 3.0 * (double)population->run->length * population->size);
    if (!rival && population->size < population->capacity) {
        if (store(population, end, solution, objective, maker))
            population->size++;
        return false;
    }
    if (!rival)
        rival = worst;
    return objective < rival->objective && store(population, rival, solution, objective, maker);
}

bool rc_population_splice(rc_population *population, int32_t *coloring) {
    rc_splicer *splicer = &population->splicer;
    for (int32_t i = 0; splicer->has_pieces && i < population->size; i++)
        rc_run_spend(population->run, rc_splice(splicer, coloring, population->members[i].solution));
    return splicer->has_pieces;
}

void rc_population_cross(rc_population *population, rc_replica *replica) {
    rc_random *random = &population->run->random;
    int32_t size = population->size, first = rc_below(random, size);
    assert(size > 0);
    const rc_member *one = &population->members[first];
    const rc_member *other = &population->members[(first + 1 + rc_below(random, size - 1)) % size];
    const int32_t *parents[2] = {one->solution, other->solution};
    const double *worth[2] = {one->worth, other->worth};
    RC_COPY(replica->start, one->solution, population->run->length);
    for (int i = 0; i < RC_TRAITS; i++)
        if (rc_uniform(random) > RC_MUTATION)
            replica->recipe.traits[i] = one->traits[i];
    switch (replica->option->crossover) {
    case RC_ONE_PARENT:
        break;
    case RC_WHOLE_CLASSES:
        rc_blend(&population->blender, random, parents, one->worth && other->worth ? worth : NULL,
                 replica->start);
        break;
    case RC_COMMON_COLORS:
        rc_keep_common(&population->splicer, replica->start, other->solution);
        break;
    case RC_BOTH_PARENTS:
        replica->mate = other->solution;
        break;
    }
}
