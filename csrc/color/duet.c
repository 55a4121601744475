#include "duet.h"

enum {
    BIRTHS_A_CYCLE = 20,
    FIRST_STEPS = 4000, /* short searches converge soon; each collapse of the pair lengthens them */
    MOST_STEPS = 1 << 24
};

void rc_duet_init(rc_duet *duet, rc_arena *arena, const rc_problem *problem, rc_random random) {
    rc_tabu_init(&duet->tabu, arena, problem, random);
    duet->blender = rc_blender_new(arena, problem);
    for (int side = 0; side < 2; side++) {
        duet->parents[side] = RC_NEW(arena, int32_t, problem->n);
        duet->children[side] = RC_NEW(arena, int32_t, problem->n);
        duet->champions[side] = RC_NEW(arena, int32_t, problem->n);
    }
    duet->steps_a_child = FIRST_STEPS + 4 * problem->n;
}

void rc_duet_load(rc_duet *duet, const int32_t *coloring) {
    duet->births = 0;
    duet->champion_broken = INT32_MAX;
    rc_tabu_load(&duet->tabu, coloring);
}

static void end_generation(rc_duet *duet) {
    int32_t n = duet->tabu.problem->n;
    for (int side = 0; side < 2; side++)
        RC_COPY(duet->parents[side], duet->children[side], n);
    if (duet->births % BIRTHS_A_CYCLE == 0) {
        RC_COPY(duet->parents[0], duet->champions[1], n);
        RC_COPY(duet->champions[1], duet->champions[0], n);
        duet->champion_broken = INT32_MAX;
    }
    if (rc_partition_distance(&duet->blender, duet->parents[0], duet->parents[1]) <= n / 100) {
        duet->births = 0;
        duet->champion_broken = INT32_MAX;
        duet->steps_a_child = RC_MIN(duet->steps_a_child * 2, MOST_STEPS);
    }
}

static void next_child(rc_duet *duet) {
    rc_tabu *tabu = &duet->tabu;
    int32_t n = tabu->problem->n;
    RC_COPY(duet->children[duet->births % 2], tabu->best, n);
    if (tabu->fewest_broken < duet->champion_broken) {
        duet->champion_broken = tabu->fewest_broken;
        RC_COPY(duet->champions[0], tabu->best, n);
    }
    if (duet->births == 0)
        RC_COPY(duet->champions[1], tabu->best, n);
    if (++duet->births % 2 == 0)
        end_generation(duet);
    int side = duet->births % 2;
    int32_t *child = duet->children[side];
    const int32_t *parents[2] = {duet->parents[side], duet->parents[!side]};
    if (duet->births < 2)
        for (int32_t v = 0; v < n; v++)
            child[v] = -1;
    else
        rc_blend(&duet->blender, &tabu->random, parents, NULL, child);
    rc_tabu_load(tabu, child);
}

bool rc_duet_advance(rc_duet *duet, double work) {
    rc_tabu *tabu = &duet->tabu;
    for (double end = tabu->work + work; tabu->broken && tabu->work < end;) {
        if (tabu->step < duet->steps_a_child)
            rc_tabu_step(tabu);
        else
            next_child(duet);
    }
    return !tabu->broken;
}
