/* Good solutions to breed from. A newcomer competes with the member that it most resembles, so that the
 * members stay different and a crossover still has something to combine. */
#ifndef RC_POPULATION_H
#define RC_POPULATION_H

#include "../color/blend.h"
#include "replicas.h"
#include "splice.h"

enum { RC_LARGEST_POPULATION = 40 };

typedef struct {
    int32_t *solution;
    double *worth; /* by vertex, for a crossover of whole classes */
    double objective;
    double traits[RC_TRAITS];
} rc_member;

typedef struct {
    rc_run *run;
    rc_arena arena;
    rc_blender blender;
    rc_splicer splicer;
    bool names_matter; /* two solutions with the same classes under other colors are far apart */
    rc_member members[RC_LARGEST_POPULATION];
    int32_t size, capacity;
} rc_population;

/* Its arena must be freed. */
void rc_population_init(rc_population *population, rc_run *run, int32_t capacity);
/* Considers a valid solution, and says whether it displaced a member. Within `spacing` (a fraction of the
 * vertices) of one, it competes with that one; otherwise with the worst. `maker` is the state whose best it
 * is, or null. */
bool rc_population_admit(rc_population *population, const int32_t *solution, double objective,
                         rc_state *maker, double spacing);
/* Improves a coloring with the better pieces of every member. False if the problem has no such pieces. */
bool rc_population_splice(rc_population *population, int32_t *coloring);
/* Starts the replica from a child of two members, by the crossover of its option. */
void rc_population_cross(rc_population *population, rc_replica *replica);

#endif
