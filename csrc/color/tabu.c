#include "tabu.h"

enum { FORBIDDEN = 1 << 28 };

void rc_tabu_init(rc_tabu *tabu, rc_arena *arena, const rc_problem *problem, rc_random random) {
    size_t cells = (size_t)problem->n * (size_t)problem->colors;
    *tabu = (rc_tabu){.problem = problem, .random = random};
    tabu->color = RC_NEW(arena, int32_t, problem->n);
    tabu->best = RC_NEW(arena, int32_t, problem->n);
    tabu->troubled = RC_NEW(arena, int32_t, problem->n);
    tabu->position = RC_NEW(arena, int32_t, problem->n);
    tabu->clashes = RC_NEW(arena, int32_t, cells);
    tabu->tabu_until = RC_NEW(arena, int32_t, cells);
    tabu->own_cost = RC_NEW(arena, double, problem->colors);
}

static int32_t *clashes_of(const rc_tabu *tabu, int32_t v) {
    return tabu->clashes + (size_t)v * (size_t)tabu->problem->colors;
}

static void update_troubled(rc_tabu *tabu, int32_t v) {
    bool troubled = clashes_of(tabu, v)[tabu->color[v]] > 0;
    if (troubled && tabu->position[v] < 0) {
        tabu->position[v] = tabu->troubled_count;
        tabu->troubled[tabu->troubled_count++] = v;
    } else if (!troubled && tabu->position[v] >= 0) {
        int32_t last = tabu->troubled[--tabu->troubled_count];
        tabu->position[last] = tabu->position[v];
        tabu->troubled[tabu->position[v]] = last;
        tabu->position[v] = -1;
    }
}

static void place(rc_tabu *tabu, int32_t v, int32_t color) {
    const rc_lists *conflicts = &tabu->problem->instance->conflicts;
    tabu->color[v] = color;
    tabu->broken += clashes_of(tabu, v)[color] % FORBIDDEN;
    RC_EACH (e, *conflicts, v)
        clashes_of(tabu, conflicts->item[e])[color]++;
}

void rc_tabu_load(rc_tabu *tabu, const int32_t *coloring) {
    const rc_problem *problem = tabu->problem;
    int32_t n = problem->n, colors = problem->colors;
    tabu->broken = tabu->troubled_count = tabu->step = 0;
    RC_ZERO(tabu->tabu_until, (size_t)n * (size_t)colors);
    for (int32_t v = 0; v < n; v++) {
        rc_color_costs(problem, v, tabu->own_cost);
        for (int32_t color = 0; color < colors; color++)
            clashes_of(tabu, v)[color] = tabu->own_cost[color] < INFINITY ? 0 : FORBIDDEN;
        tabu->position[v] = -1;
    }
    for (int32_t v = 0; v < n; v++)
        if (coloring[v] >= 0)
            place(tabu, v, coloring[v]);
    for (int32_t v = 0; v < n; v++) {
        if (coloring[v] >= 0)
            continue;
        int32_t best = rc_below(&tabu->random, colors);
        for (int32_t color = 0; color < colors; color++)
            if (clashes_of(tabu, v)[color] < clashes_of(tabu, v)[best])
                best = color;
        place(tabu, v, best);
    }
    for (int32_t v = 0; v < n; v++)
        update_troubled(tabu, v);
    tabu->fewest_broken = tabu->broken;
    RC_COPY(tabu->best, tabu->color, n);
    tabu->work += 5.0 * n * colors + 2.0 * (double)problem->instance->conflicts.start[n];
}

static void move(rc_tabu *tabu, int32_t v, int32_t to) {
    const rc_lists *conflicts = &tabu->problem->instance->conflicts;
    int32_t from = tabu->color[v];
    size_t colors = (size_t)tabu->problem->colors;
    tabu->broken += clashes_of(tabu, v)[to] - clashes_of(tabu, v)[from];
    tabu->color[v] = to;
    RC_EACH (e, *conflicts, v) {
        int32_t u = conflicts->item[e], *clashes = tabu->clashes + (size_t)u * colors;
        clashes[from]--;
        clashes[to]++;
        if ((tabu->color[u] == from) | (tabu->color[u] == to))
            update_troubled(tabu, u);
    }
    update_troubled(tabu, v);
    tabu->tabu_until[(size_t)v * colors + (size_t)from] =
        tabu->step + rc_tabu_tenure(&tabu->random, tabu->troubled_count);
    tabu->work += 3.0 * rc_length(conflicts, v);
}

void rc_tabu_step(rc_tabu *tabu) {
    int32_t colors = tabu->problem->colors, record = tabu->fewest_broken - tabu->broken;
    int32_t least = FORBIDDEN / 2, best_vertex = -1, best_color = 0, ties = 0;
    tabu->step++;
    for (int32_t i = 0; i < tabu->troubled_count; i++) {
        int32_t v = tabu->troubled[i];
        const int32_t *clashes = clashes_of(tabu, v), own = clashes[tabu->color[v]];
        const int32_t *until = tabu->tabu_until + (size_t)v * (size_t)colors;
        for (int32_t color = 0; color < colors; color++) {
            int32_t change = clashes[color] - own;
            if (change > least || color == tabu->color[v] || (until[color] > tabu->step && change >= record))
                continue;
            ties = change < least ? 1 : ties + 1;
            least = change;
            if (ties == 1 || !rc_below(&tabu->random, ties)) {
                best_vertex = v;
                best_color = color;
            }
        }
    }
    tabu->work += 80 + tabu->troubled_count * (25.0 + colors);
    if (best_vertex >= 0)
        move(tabu, best_vertex, best_color);
    if (tabu->broken < tabu->fewest_broken || (tabu->broken == tabu->fewest_broken && least < 0)) {
        tabu->fewest_broken = tabu->broken;
        RC_COPY(tabu->best, tabu->color, tabu->problem->n);
        tabu->work += tabu->problem->n / 8;
    }
}
