/* Backtracking in DSATUR order, on each part of the core of the conflict graph. */
#include "colorable.h"

#include "../presolve/parts.h"
#include "classes.h"
#include "partial.h"

#define LARGEST_TABLE 5e7 /* cells */

typedef struct {
    rc_run *run;
    const rc_problem *problem;
    int32_t *color, *stack, *opened; /* by depth: the vertex, and the colors in use before it */
    int32_t *blockers;               /* [v * colors + k]: the reasons why v cannot take k */
    int32_t *blocked, *open_degree;  /* by vertex: colors it cannot take, and neighbors without one */
    double *failures;                /* how often each vertex has run out of colors, lately */
    double *used, *used_before;
    bool alike; /* renaming the colors changes nothing, so one unused color stands for them all */
    rc_partial rules;
} backtracker;

static void block(backtracker *self, int32_t v, int32_t color, int sign) {
    int32_t *blockers = self->blockers + (size_t)v * (size_t)self->problem->colors + color;
    bool was_blocked = *blockers > 0;
    *blockers += sign;
    assert(*blockers >= 0);
    if (was_blocked != (*blockers > 0))
        self->blocked[v] += sign;
}

static void block_partners(backtracker *self, int32_t v, int32_t color, int sign) {
    RC_EACH (e, self->rules.in_pairs, v) {
        rc_mention mention = self->rules.in_pairs.item[e];
        int32_t u = rc_partner(self->rules.terms, mention);
        if (u == v || self->color[u] >= 0)
            continue;
        for (int32_t other = 0; other < self->problem->colors; other++)
            if (rc_pair_excess(&self->rules, mention, color, other) == INFINITY)
                block(self, u, other, sign);
        self->open_degree[u] -= sign;
        rc_run_spend(self->run, 4.0 * self->problem->colors);
    }
}

static void apply(backtracker *self, int32_t v, int32_t color, int sign) {
    const rc_lists *conflicts = &self->problem->instance->conflicts;
    RC_EACH (e, *conflicts, v) {
        block(self, conflicts->item[e], color, sign);
        self->open_degree[conflicts->item[e]] -= sign;
    }
    block_partners(self, v, color, sign);
    self->color[v] = sign > 0 ? color : -1;
    if (!self->problem->capacity)
        return;
    if (sign > 0)
        self->used_before[v] = self->used[color];
    self->used[color] = self->used_before[v] + (sign > 0 ? self->problem->size[v] : 0);
}

/* The fewest colors left, relative to how much trouble the vertex makes. */
static int32_t most_constrained(const backtracker *self) {
    int32_t best = -1;
    double most = -1;
    for (int32_t v = 0; v < self->problem->n; v++) {
        if (self->color[v] >= 0)
            continue;
        int32_t left = self->problem->colors - self->blocked[v];
        if (left == 0)
            return v;
        double urgency =
            (left == 1 ? 1e30 : 1) * (1 + self->open_degree[v]) * self->failures[v] / (left * left);
        if (urgency > most) {
            most = urgency;
            best = v;
        }
    }
    return best;
}

static int32_t next_color(const backtracker *self, int32_t v, int32_t after, int32_t opened) {
    const rc_problem *problem = self->problem;
    int32_t end = self->alike ? RC_MIN(opened + 1, problem->colors) : problem->colors;
    for (int32_t color = after + 1; color < end; color++)
        if (!self->blockers[(size_t)v * (size_t)problem->colors + (size_t)color] &&
            !(problem->capacity && self->used[color] + problem->size[v] > problem->capacity[color]))
            return color;
    return -1;
}

static bool leaves_a_class_short(const backtracker *self) {
    if (!self->problem->minimum)
        return false;
    double unplaced = 0;
    for (int32_t v = 0; v < self->problem->n; v++)
        unplaced += self->color[v] < 0 ? self->problem->size[v] : 0;
    rc_run_spend(self->run, self->problem->n + self->problem->colors);
    return !rc_can_fill(self->problem, self->used, unplaced);
}

static bool backtrack(backtracker *self) {
    int32_t n = self->problem->n;
    self->stack[0] = most_constrained(self);
    for (int32_t depth = 0; depth >= 0;) {
        int32_t v = self->stack[depth], tried = self->color[v];
        if (!rc_run_spend(self->run, 30 + 2.0 * n + 4.0 * rc_length(&self->problem->instance->conflicts, v)))
            return false;
        if (tried >= 0) {
            apply(self, v, tried, -1);
            rc_partial_remove(&self->rules, v, tried);
        }
        int32_t color = next_color(self, v, tried, self->opened[depth]);
        if (color < 0) {
            if (tried < 0)
                self->failures[v]++;
            depth--;
            continue;
        }
        apply(self, v, color, 1);
        if (rc_partial_place(&self->rules, v, color) == INFINITY) {
            self->failures[v]++;
            continue;
        }
        if (leaves_a_class_short(self))
            continue;
        if (++depth == n)
            return true;
        self->opened[depth] = RC_MAX(self->opened[depth - 1], color + 1);
        self->stack[depth] = most_constrained(self);
    }
    return false;
}

static bool color_part(rc_run *run, const rc_parts *parts, int32_t part, int32_t *coloring) {
    rc_arena arena = {0};
    rc_instance instance;
    rc_problem problem = rc_extract_part(parts, part, &arena, &instance);
    int32_t n = problem.n, colors = problem.colors;
    if ((double)n * colors > LARGEST_TABLE) {
        rc_run_stop(run, RC_STOP_ITERATIONS);
        rc_arena_free(&arena);
        return false;
    }
    backtracker self = {.run = run, .problem = &problem, .alike = !rc_colors_differ(&problem)};
    int32_t **by_vertex[] = {&self.color, &self.stack, &self.opened, &self.blocked, &self.open_degree};
    for (size_t i = 0; i < sizeof by_vertex / sizeof *by_vertex; i++)
        *by_vertex[i] = RC_NEW(&arena, int32_t, n);
    self.blockers = RC_NEW(&arena, int32_t, (size_t)n * (size_t)colors);
    self.failures = RC_NEW(&arena, double, n);
    self.used_before = RC_NEW(&arena, double, n);
    self.used = RC_NEW(&arena, double, colors);
    double *costs = RC_NEW(&arena, double, colors);
    bool is_ready = rc_partial_init(&self.rules, run, &arena, &problem);
    for (int32_t v = 0; is_ready && v < n; v++) {
        rc_color_costs(&problem, v, costs);
        rc_add_own_excess(&self.rules, v, costs);
        for (int32_t color = 0; color < colors; color++)
            self.blocked[v] += self.blockers[(size_t)v * (size_t)colors + (size_t)color] =
                costs[color] == INFINITY;
        self.color[v] = -1;
        self.open_degree[v] = rc_length(&instance.conflicts, v) + rc_mention_count(&self.rules.in_pairs, v);
        self.failures[v] = 100;
    }
    bool found = is_ready && self.rules.floor < INFINITY && backtrack(&self);
    for (int32_t v = 0; found && v < n; v++)
        coloring[parts->core[parts->part_start[part] + v]] = self.color[v];
    rc_arena_free(&arena);
    return found;
}

void rc_decide_colorable(rc_run *run) {
    rc_arena arena = {0};
    rc_parts parts;
    rc_problem problem = *run->problem;
    problem.terms = rc_rules_among(&arena, &problem.terms);
    rc_parts_init(&parts, &arena, &problem, true);
    int32_t *coloring = RC_NEW(&arena, int32_t, run->problem->n);
    bool found = rc_run_allocated(run, &arena);
    for (int32_t part = 0; found && part < parts.part_count; part++)
        found = color_part(run, &parts, part, coloring);
    if (found) {
        rc_color_peeled(&parts, coloring);
        /* Should a recount in another order round differently, nothing is proved. */
        if (rc_run_offer(run, coloring) == INFINITY)
            rc_run_stop(run, RC_STOP_ITERATIONS);
    }
    rc_arena_free(&arena);
}
