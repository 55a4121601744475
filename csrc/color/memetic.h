/* Two colorings that are crossed and improved by tabu search, over and over, with an older champion brought
 * back now and then to keep them apart (HEAD: Moalic and Gondran, 2018). */
#ifndef RC_MEMETIC_H
#define RC_MEMETIC_H

#include "blend.h"
#include "tabu.h"

typedef struct {
    rc_tabu tabu;
    rc_blender blender;
    int32_t *parents[2], *children[2], *champions[2]; /* champions of this cycle and the one before */
    int32_t champion_broken, births, steps_a_child;
} rc_memetic;

void rc_memetic_init(rc_memetic *memetic, rc_arena *arena, const rc_problem *problem, rc_random random);
void rc_memetic_load(rc_memetic *memetic, const int32_t *coloring);
/* Works until about `work` more is done; true once tabu.color is proper. */
bool rc_memetic_advance(rc_memetic *memetic, double work);

#endif
