#include "cycle.h"

#include "../../presolve/coarsen.h"
#include "../../presolve/merge.h"
#include "refine.h"

#define ORPHANS 0.1 /* of the children forget both parents, and as many forget one */
enum {
    MOST_LEVELS = 48,
    FEWEST_SWEEPS = 20,
    MOST_SWEEPS = 400,
    USUAL_CLASSES = 16, /* where nothing else limits their size */
    RANDOM_HEAT = 2,
    RANDOM_SWEEPS = 3 /* the factors for refining random colors */
};

/* What suits a problem differs widely, so these are traits. No merged vertex is larger than a usual class
 * divided by the pieces; the other two are the refiner's. */
enum { HEAT, STIFFNESS, PIECES };
static const double LOWEST[RC_TRAITS] = {0.18, 0.08, 1.5}, HIGHEST[RC_TRAITS] = {0.7, 2, 25};

typedef struct {
    rc_merged merged;
    int32_t *coloring[2]; /* the parents; the first becomes the result */
    int32_t *group;       /* each vertex's in the next level */
    rc_arena arena;
} level;

typedef struct {
    rc_state state;
    level levels[MOST_LEVELS]; /* the first is the problem itself */
    int32_t depth, parents;
    int32_t groups; /* of the last level, while they wait to be merged */
    bool is_coarsening, is_out_of_memory;
    double sweeps;      /* for each level */
    rc_refiner refiner; /* it has the random numbers, and counts the work of the cycle */
} cycle;

static double trait(const cycle *self, int which) {
    return LOWEST[which] * pow(HIGHEST[which] / LOWEST[which], self->state.recipe.traits[which]);
}

static void make_room(level *made, rc_arena *arena, int32_t n) {
    made->coloring[0] = RC_NEW(arena, int32_t, n);
    made->coloring[1] = RC_NEW(arena, int32_t, n);
    made->group = RC_NEW(arena, int32_t, n);
}

static rc_state *create(rc_arena *arena, const void *shared, rc_random *random, bool is_first) {
    const rc_cycle_costs *costs = shared;
    cycle *self = RC_NEW(arena, cycle, 1);
    (void)is_first;
    if (!self)
        return NULL;
    self->levels->merged.problem = costs->relaxed;
    make_room(self->levels, arena, costs->relaxed.n);
    rc_refiner_init(&self->refiner, arena, &costs->relaxed, &costs->limits, rc_fork(random));
    self->state.tick = RC_ROUND;
    return &self->state;
}

static bool begin(rc_state *state, const int32_t *start) {
    cycle *self = (cycle *)state;
    const rc_problem *problem = &self->levels->merged.problem;
    const int32_t *parents[] = {start, state->mate};
    assert(self->depth == 0);
    self->parents = state->mate ? (int32_t)fmin(rc_uniform(&self->refiner.random) / ORPHANS, 2) : 0;
    for (int32_t i = 0; i < self->parents; i++)
        RC_COPY(self->levels->coloring[i], parents[i], problem->n);
    /* The sweeps follow the length of a run, by how long the last cycle took. */
    if (self->sweeps) {
        double wanted = self->sweeps * fmin(sqrt(state->length / self->refiner.work), 2);
        self->sweeps = fmax(fmin(self->sweeps, FEWEST_SWEEPS), fmin(wanted, MOST_SWEEPS));
    } else {
        self->sweeps = fmin(FEWEST_SWEEPS, 1 + RC_CYCLES * state->length / rc_cycle_work(problem->instance));
    }
    self->refiner.work = 0;
    self->is_coarsening = state->is_unfinished = true;
    return true;
}

/* Wishes fill the classes, so where colors are plentiful a class holds far more than its share. */
static double usual_class(const rc_problem *problem, const rc_limits *limits) {
    double total = limits->mean * problem->n, room = 0;
    for (int32_t color = 0; color < problem->colors; color++)
        room += limits->most[color] / problem->colors;
    return fmin(room, total / RC_MIN(problem->colors, USUAL_CLASSES));
}

static void drop_level(cycle *self) {
    level *last = self->levels + self->depth--;
    rc_merged_free(&last->merged);
    rc_arena_free(&last->arena);
}

/* Groups the vertices of the last level, unless the next would be little smaller. */
static bool choose_groups(cycle *self) {
    level *last = self->levels + self->depth;
    if (self->depth + 1 == MOST_LEVELS)
        return false;
    double largest = usual_class(&self->levels->merged.problem, self->refiner.limits) / trait(self, PIECES);
    rc_clustering allowed = {last->coloring, self->parents, largest};
    int32_t groups = rc_cluster(&last->merged.problem, allowed, &self->refiner.random, last->group);
    self->refiner.work += 1000 + 2 * rc_reading_work(last->merged.problem.instance);
    self->is_out_of_memory |= groups < 0;
    self->groups = RC_MAX(groups, 0);
    return groups > 0;
}

/* Fails harmlessly if the sums grow too large. */
static bool add_level(cycle *self) {
    level *fine = self->levels + self->depth++, *coarse = fine + 1;
    const rc_problem *problem = &fine->merged.problem;
    self->refiner.work += 2000 + 2 * rc_reading_work(problem->instance);
    make_room(coarse, &coarse->arena, self->groups);
    rc_error error = rc_merge(&coarse->merged, problem, fine->group, self->groups);
    self->groups = 0;
    self->is_out_of_memory |= coarse->arena.failed || error == RC_ERROR_MEMORY;
    if (self->is_out_of_memory || error) {
        drop_level(self);
        return false;
    }
    for (int32_t i = 0; i < self->parents; i++)
        for (int32_t v = 0; v < problem->n; v++)
            coarse->coloring[i][fine->group[v]] = fine->coloring[i][v];
    return true;
}

static void color_at_random(level *last, rc_random *random) {
    rc_problem unsized = last->merged.problem;
    unsized.capacity = NULL;
    for (int32_t v = 0; v < unsized.n; v++) {
        int32_t color = rc_below(random, unsized.colors);
        for (int32_t i = 0; i < unsized.colors && rc_color_cost(&unsized, v, color) == INFINITY; i++)
            color = (color + 1) % unsized.colors;
        last->coloring[0][v] = color;
    }
}

static void begin_refining(cycle *self, bool is_random) {
    level *last = self->levels + self->depth;
    rc_refinement plan = {.heat = trait(self, HEAT) * (is_random ? RANDOM_HEAT : 1),
                          .stiffness = self->depth ? trait(self, STIFFNESS) : RC_REFINING_STIFFNESS,
                          .sweeps = (int32_t)self->sweeps * (is_random ? RANDOM_SWEEPS : 1),
                          .must_fit = !self->depth};
    if (is_random)
        color_at_random(last, &self->refiner.random);
    rc_refiner_load(&self->refiner, &last->merged.problem, last->coloring[0], plan);
}

/* Says whether there are more steps. */
static bool take_a_step(cycle *self) {
    if (self->is_coarsening) {
        self->is_coarsening = self->groups ? add_level(self) : choose_groups(self);
        if (!self->is_coarsening)
            begin_refining(self, !self->parents);
        return !self->is_out_of_memory;
    }
    if (rc_refiner_sweep(&self->refiner))
        return true;
    if (!self->depth)
        return false;
    level *coarse = self->levels + self->depth, *fine = coarse - 1;
    for (int32_t v = 0; v < fine->merged.problem.n; v++)
        fine->coloring[0][v] = coarse->coloring[0][fine->group[v]];
    drop_level(self);
    begin_refining(self, false);
    return true;
}

/* Each level has a short cooling of its own, so the driver's schedule has nothing to steer. */
static double sweep(rc_state *state, double work) {
    cycle *self = (cycle *)state;
    double before = self->refiner.work;
    while (state->is_unfinished && self->refiner.work < before + work)
        state->is_unfinished = take_a_step(self);
    state->is_done = !state->is_unfinished;
    state->work += self->refiner.work - before;
    return 0;
}

/* The result may break the limits on the sizes, or a conflict. */
static double finish(rc_state *state, rc_run *run) {
    cycle *self = (cycle *)state;
    while (self->depth)
        drop_level(self);
    if (!rc_run_allocated(run, &(rc_arena){.failed = self->is_out_of_memory}) || state->is_unfinished)
        return INFINITY;
    RC_COPY(state->best, self->levels->coloring[0], run->problem->n);
    rc_run_spend(run, rc_reading_work(run->problem->instance));
    return rc_run_offer(run, state->best);
}

const rc_state_kind RC_CYCLE_STATE = {create, begin, sweep, .finish = finish};
