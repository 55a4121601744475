/* Good colorings to breed from. A newcomer competes with the member that it most resembles, so that the
 * members stay different and a crossover still has something to combine. */
#ifndef RC_POPULATION_H
#define RC_POPULATION_H

#include "../color/blend.h"
#include "splice.h"
#include "../states/table/table.h"

enum { RC_LARGEST_POPULATION = 40 };

typedef struct {
    int32_t *color;
    double *worth, objective;
} rc_member;

typedef struct {
    rc_blender blender;
    rc_splicer splicer;
    rc_member members[RC_LARGEST_POPULATION];
    int32_t size, capacity;
} rc_population;

void rc_population_init(rc_population *population, rc_arena *arena, const rc_landscape *landscape,
                        int32_t capacity);
/* Considers the table's best, and says whether it displaced a member. Within `spacing` (a fraction of the
 * vertices) of one, it competes with that one; otherwise with the worst. */
bool rc_population_admit(rc_population *population, rc_table *table, double objective, double spacing);
/* Improves a coloring with the better pieces of every member, where the landscape falls into pieces. */
bool rc_population_splice(rc_population *population, int32_t *coloring);
/* A partial child of two members at random or, unless `blended`, a copy of one. It needs two members. */
void rc_population_child(rc_population *population, rc_random *random, bool blended, int32_t *child);

#endif
