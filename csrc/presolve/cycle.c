#include "cycle.h"

#include "../anneal/tuning.h"
#include "vertex_terms.h"

#define NOISE 0.5    /* in the ratings of clusters: variety against the strongest wishes */
#define EVENNESS 0.3 /* added to a cluster's size in its rating, in mean sizes; less favors small ones */
#define STALL 0.1    /* of the vertices: a level that merges fewer is not made */
enum {
    CLUSTERING_PASSES = 2,
    MERGING_PASSES = 2, /* their work, in readings of the level */
    USUAL_CLASSES = 16, /* where nothing else limits their size */
    WINDOW = 2048,      /* vertices */
    RANDOM_HEAT = 2,
    RANDOM_SWEEPS = 3 /* the factors for refining random colors */
};

typedef struct {
    int32_t *order, *touched;
    uint64_t *bans;
    double *size, *wish, least_size;
} clusters;

void rc_cycle_init(rc_cycle *self, rc_arena *arena, const rc_problem *problem, const rc_limits *limits,
                   rc_random random) {
    *self = (rc_cycle){.levels[0].merged.problem = *problem};
    for (int32_t i = 0; i < RC_MOST_PARENTS; i++)
        self->levels[0].coloring[i] = RC_NEW(arena, int32_t, problem->n);
    self->levels[0].group = RC_NEW(arena, int32_t, problem->n);
    rc_refiner_init(&self->refiner, arena, problem, limits, random);
}

/* Wishes fill the classes, so where colors are plentiful a class holds far more than its share. */
static double usual_class(const rc_problem *problem, const rc_limits *limits) {
    double total = limits->mean * problem->n, room = 0;
    for (int32_t color = 0; color < problem->colors; color++)
        room += limits->most[color] / problem->colors;
    return fmin(room, total / RC_MIN(problem->colors, USUAL_CLASSES));
}

void rc_cycle_begin(rc_cycle *self, const int32_t *first, const int32_t *second, rc_cycle_setting setting,
                    int32_t sweeps) {
    const rc_problem *problem = &self->levels[0].merged.problem;
    self->parents = 0;
    if (first)
        RC_COPY(self->levels[0].coloring[self->parents++], first, problem->n);
    if (second)
        RC_COPY(self->levels[0].coloring[self->parents++], second, problem->n);
    self->largest = usual_class(problem, self->refiner.limits) / setting.pieces;
    self->setting = setting;
    self->sweeps = sweeps;
    self->is_coarsening = true;
}

/* A hash of the colors that v may not take. */
static uint64_t bans_of(rc_problem problem, int32_t v, double *costs) {
    if (!rc_has_preference(&problem, v))
        return 0;
    problem.capacity = NULL;
    rc_color_costs(&problem, v, costs);
    uint64_t bans = 0;
    for (int32_t color = 0; color < problem.colors; color++)
        bans ^= costs[color] == INFINITY ? rc_mix((uint64_t)color + 1) : 0;
    return bans;
}

/* A pinned vertex stays out of free clusters, or it would pin them all. */
static bool may_join(const rc_cycle *self, const clusters *all, int32_t v, int32_t leader) {
    const rc_level *level = self->levels + self->depth;
    for (int32_t i = 0; i < self->parents; i++)
        if (level->coloring[i][v] != level->coloring[i][leader])
            return false;
    return all->size[v] + all->size[leader] <= self->largest && all->bans[v] == all->bans[leader];
}

/* The leader of the cluster that v wishes most to join, for its size; or v. */
static int32_t best_cluster(rc_cycle *self, clusters *all, const int32_t *leader, int32_t v) {
    const rc_lists *penalties = &self->levels[self->depth].merged.problem.instance->penalties;
    int32_t count = 0, best = v;
    RC_EACH (e, *penalties, v) {
        int32_t u = penalties->item[e], cluster = leader[u] < 0 ? u : leader[u];
        all->touched[count] = cluster;
        count += !all->wish[cluster];
        all->wish[cluster] -= penalties->value[e];
    }
    double highest = 0;
    for (int32_t i = 0; i < count; i++) {
        int32_t cluster = all->touched[i];
        double rating = all->wish[cluster] / (all->size[cluster] + all->least_size) *
                        (1 + NOISE * rc_uniform(&self->refiner.random));
        all->wish[cluster] = 0;
        if (rating > highest && may_join(self, all, v, cluster)) {
            highest = rating;
            best = cluster;
        }
    }
    return best;
}

/* Each vertex that is still alone joins a neighbor's cluster. Returns how many clusters there are, or 0 if
 * too few have joined. */
static int32_t cluster(rc_cycle *self, int32_t *group) {
    const rc_problem *problem = &self->levels[self->depth].merged.problem;
    int32_t n = problem->n, count = 0, linked = 0;
    rc_arena arena = {0};
    clusters all = {.size = RC_CLONE(&arena, problem->size, n)};
    all.least_size = EVENNESS * self->refiner.limits->mean * self->levels[0].merged.problem.n / n;
    all.order = RC_NEW(&arena, int32_t, n);
    all.bans = RC_NEW(&arena, uint64_t, n);
    all.touched = RC_NEW(&arena, int32_t, n);
    all.wish = RC_NEW(&arena, double, n);
    int32_t *leader = RC_NEW(&arena, int32_t, n);
    double *costs = RC_NEW(&arena, double, problem->colors);
    self->failed |= arena.failed;
    n = self->failed ? 0 : n;
    /* Shuffled only over short distances, which keeps a large problem in the cache. */
    for (int32_t v = 0; v < n; v++) {
        int32_t place = v - rc_below(&self->refiner.random, RC_MIN(v + 1, WINDOW));
        all.order[v] = all.order[place];
        all.order[place] = v;
        all.bans[v] = rc_has_preferences(problem) ? bans_of(*problem, v, costs) : 0;
        leader[v] = -1;
        linked += rc_length(&problem->instance->penalties, v) > 0;
    }
    for (int32_t i = 0; i < n; i++) {
        int32_t v = all.order[i], best = leader[v] < 0 ? best_cluster(self, &all, leader, v) : v;
        if (best == v)
            continue;
        leader[v] = leader[best] = best;
        all.size[best] += all.size[v];
    }
    for (int32_t v = 0; v < n; v++)
        if (leader[v] < 0 || leader[v] == v)
            group[v] = count++;
    for (int32_t v = 0; v < n; v++)
        group[v] = group[leader[v] < 0 ? v : leader[v]];
    rc_arena_free(&arena);
    return n - count > STALL * linked ? count : 0;
}

static void drop_level(rc_cycle *self) {
    rc_level *level = self->levels + self->depth--;
    rc_merged_free(&level->merged);
    rc_arena_free(&level->arena);
}

/* Groups the vertices of the last level, unless the next would be little smaller. */
static bool choose_groups(rc_cycle *self) {
    rc_level *level = self->levels + self->depth;
    if (self->depth + 1 == RC_MOST_LEVELS)
        return false;
    self->refiner.work += 1000 + CLUSTERING_PASSES * rc_reading_work(level->merged.problem.instance);
    self->groups = cluster(self, level->group);
    return self->groups;
}

/* Fails harmlessly if the sums grow too large. */
static bool add_level(rc_cycle *self) {
    rc_level *fine = self->levels + self->depth++, *coarse = fine + 1;
    const rc_problem *problem = &fine->merged.problem;
    self->refiner.work += 2000 + MERGING_PASSES * rc_reading_work(problem->instance);
    coarse->group = RC_NEW(&coarse->arena, int32_t, self->groups);
    for (int32_t i = 0; i < RC_MOST_PARENTS; i++)
        coarse->coloring[i] = RC_NEW(&coarse->arena, int32_t, self->groups);
    rc_error error = rc_merge(&coarse->merged, problem, fine->group, self->groups);
    self->groups = 0;
    self->failed |= coarse->arena.failed || error == RC_ERROR_MEMORY;
    if (self->failed || error) {
        drop_level(self);
        return false;
    }
    for (int32_t i = 0; i < self->parents; i++)
        for (int32_t v = 0; v < problem->n; v++)
            coarse->coloring[i][fine->group[v]] = fine->coloring[i][v];
    return true;
}

static void color_at_random(rc_cycle *self) {
    rc_level *level = self->levels + self->depth;
    rc_problem unsized = level->merged.problem;
    unsized.capacity = NULL;
    for (int32_t v = 0; v < unsized.n; v++) {
        int32_t color = rc_below(&self->refiner.random, unsized.colors);
        for (int32_t i = 0; i < unsized.colors && rc_color_cost(&unsized, v, color) == INFINITY; i++)
            color = (color + 1) % unsized.colors;
        level->coloring[0][v] = color;
    }
}

static void begin_refining(rc_cycle *self, bool is_random) {
    rc_level *level = self->levels + self->depth;
    rc_refinement plan = {.heat = self->setting.heat * (is_random ? RANDOM_HEAT : 1),
                          .stiffness = self->depth ? self->setting.stiffness : RC_REFINING_STIFFNESS,
                          .sweeps = self->sweeps * (is_random ? RANDOM_SWEEPS : 1),
                          .must_fit = !self->depth};
    rc_refiner_load(&self->refiner, &level->merged.problem, level->coloring[0], plan);
}

bool rc_cycle_step(rc_cycle *self) {
    if (self->is_coarsening) {
        self->is_coarsening = self->groups ? add_level(self) : choose_groups(self);
        if (!self->is_coarsening) {
            if (!self->parents)
                color_at_random(self);
            begin_refining(self, !self->parents);
        }
        return !self->failed;
    }
    if (rc_refiner_sweep(&self->refiner))
        return true;
    if (!self->depth)
        return false;
    rc_level *coarse = self->levels + self->depth, *fine = coarse - 1;
    for (int32_t v = 0; v < fine->merged.problem.n; v++)
        fine->coloring[0][v] = coarse->coloring[0][fine->group[v]];
    drop_level(self);
    begin_refining(self, false);
    return true;
}

void rc_cycle_abandon(rc_cycle *self) {
    while (self->depth)
        drop_level(self);
}
