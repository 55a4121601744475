#include "memetic.h"

enum {
    BIRTHS_A_CYCLE = 20,
    FIRST_STEPS = 4000, /* short searches converge soon; each collapse of the pair lengthens them */
    MOST_STEPS = 1 << 24
};

void rc_memetic_init(rc_memetic *memetic, rc_arena *arena, const rc_problem *problem, rc_random random) {
    rc_tabu_init(&memetic->tabu, arena, problem, random);
    memetic->blender = rc_blender_new(arena, problem);
    for (int side = 0; side < 2; side++) {
        memetic->parents[side] = RC_NEW(arena, int32_t, problem->n);
        memetic->children[side] = RC_NEW(arena, int32_t, problem->n);
        memetic->champions[side] = RC_NEW(arena, int32_t, problem->n);
    }
    memetic->steps_a_child = FIRST_STEPS + 4 * problem->n;
}

void rc_memetic_load(rc_memetic *memetic, const int32_t *coloring) {
    memetic->births = 0;
    memetic->champion_broken = INT32_MAX;
    rc_tabu_load(&memetic->tabu, coloring);
}

static void end_generation(rc_memetic *memetic) {
    int32_t n = memetic->tabu.problem->n;
    for (int side = 0; side < 2; side++)
        RC_COPY(memetic->parents[side], memetic->children[side], n);
    if (memetic->births % BIRTHS_A_CYCLE == 0) {
        RC_COPY(memetic->parents[0], memetic->champions[1], n);
        RC_COPY(memetic->champions[1], memetic->champions[0], n);
        memetic->champion_broken = INT32_MAX;
    }
    if (rc_partition_distance(&memetic->blender, memetic->parents[0], memetic->parents[1]) <= n / 100) {
        memetic->births = 0;
        memetic->champion_broken = INT32_MAX;
        memetic->steps_a_child = RC_MIN(memetic->steps_a_child * 2, MOST_STEPS);
    }
}

static void next_child(rc_memetic *memetic) {
    rc_tabu *tabu = &memetic->tabu;
    int32_t n = tabu->problem->n;
    RC_COPY(memetic->children[memetic->births % 2], tabu->best, n);
    if (tabu->fewest_broken < memetic->champion_broken) {
        memetic->champion_broken = tabu->fewest_broken;
        RC_COPY(memetic->champions[0], tabu->best, n);
    }
    if (memetic->births == 0)
        RC_COPY(memetic->champions[1], tabu->best, n);
    if (++memetic->births % 2 == 0)
        end_generation(memetic);
    int side = memetic->births % 2;
    int32_t *child = memetic->children[side];
    const int32_t *parents[2] = {memetic->parents[side], memetic->parents[!side]};
    if (memetic->births < 2)
        for (int32_t v = 0; v < n; v++)
            child[v] = -1;
    else
        rc_blend(&memetic->blender, &tabu->random, parents, NULL, child);
    rc_tabu_load(tabu, child);
}

bool rc_memetic_advance(rc_memetic *memetic, double work) {
    rc_tabu *tabu = &memetic->tabu;
    for (double end = tabu->work + work; tabu->broken && tabu->work < end;) {
        if (tabu->step < memetic->steps_a_child)
            rc_tabu_step(tabu);
        else
            next_child(memetic);
    }
    return !tabu->broken;
}
