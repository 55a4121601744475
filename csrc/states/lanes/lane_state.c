#include "lane_state.h"

#include "../../anneal/breeding.h"
#include "../../anneal/schedule.h"
#include "lanes.h"

#define MEMORY 0.02 /* the part of a run over which a lane's energy is averaged, to see past the noise */
#define KEEPING 0.7 /* the part of a run after which a lane may be the best that will be seen */
#define TICKS 400   /* a run, at the least */
#define SHORTEST_PASSES 40
enum { RIVALS = 4 }; /* drawn for each replacement, of which the best is copied */
enum {
    CACHED_VERTICES = 25000,
    CHUNK = 256,
    RENEWED_DRAWS = 128,
    LIMIT_COUNT = RC_LANE_LIMITS + RC_MOST_LANE_COLORS * RC_LANES
};

typedef struct {
    const rc_landscape *landscape;
    rc_lane_graph graph;
    float *importance; /* the mean of each chunk of vertices */
    double pass_work;
} lane_costs;

typedef struct {
    rc_state state;
    const lane_costs *costs;
    rc_lanes lanes;
    rc_random random;
    rc_splicer splicer;
    float draws[LIMIT_COUNT];
    double recent[RC_LANES]; /* energy */
    double visits, replacements_owed;
    int32_t next, *other;
} lane_state;

static rc_state *create(rc_arena *arena, const void *shared, rc_random *random, bool is_first) {
    const lane_costs *costs = shared;
    lane_state *self = RC_NEW(arena, lane_state, 1);
    (void)is_first;
    if (!self)
        return NULL;
    self->costs = costs;
    self->random = rc_fork(random);
    self->lanes.dice = (uint32_t)rc_bits(&self->random);
    self->lanes.color = RC_NEW(arena, int16_t, costs->graph.n * RC_LANES);
    self->other = RC_NEW(arena, int32_t, costs->graph.n);
    rc_splicer_init(&self->splicer, arena, costs->landscape->problem);
    for (int32_t draw = 0; draw < LIMIT_COUNT; draw++)
        self->draws[draw] = rc_draw_limit(&self->random, false);
    self->state.unit = 1 / (costs->landscape->scale * costs->graph.shrink);
    self->state.blur = rc_landscape_blur(costs->landscape) * (1 + 1 / costs->graph.shrink);
    return &self->state;
}

static void set_temperature(lane_state *self, double temperature) {
    int32_t first = rc_below(&self->random, LIMIT_COUNT);
    for (int32_t i = first; i < first + RENEWED_DRAWS; i++)
        self->draws[i % LIMIT_COUNT] = rc_draw_limit(&self->random, false);
    float factor = (float)(self->state.temperature = fmin(fmax(temperature, 0.01), 4000));
    for (int32_t i = 0; i < LIMIT_COUNT; i++) {
        float limit = RC_MAX(RC_MIN(factor * self->draws[i], 8000), -8000);
        self->lanes.limits[i] = (int16_t)((int32_t)limit + (self->draws[i] > 0 ? 1 : 0));
    }
    self->lanes.temperature = (int16_t)(1 + self->state.temperature);
    self->state.work += 1e4;
}

static bool begin(rc_state *state, const int32_t *coloring) {
    lane_state *self = (lane_state *)state;
    const rc_lane_graph *graph = &self->costs->graph;
    for (int32_t v = 0; v < graph->n * RC_LANES; v++)
        self->lanes.color[v] = (int16_t)coloring[graph->vertex[v / RC_LANES]];
    RC_ZERO(self->lanes.energy, RC_LANES);
    RC_ZERO(self->recent, RC_LANES);
    self->visits = self->replacements_owed = self->next = 0;
    state->tick = fmin(RC_ROUND, fmax(state->length / TICKS, 5e4));
    state->is_valid = true;
    set_temperature(self, state->temperature);
    return true;
}

static void read_lane(const lane_state *self, int32_t lane, int32_t *coloring) {
    for (int32_t v = 0; v < self->costs->graph.n; v++)
        coloring[self->costs->graph.vertex[v]] = self->lanes.color[v * RC_LANES + lane];
}

static void keep_if_best(lane_state *self) {
    int32_t best = 0;
    for (int32_t lane = 1; lane < RC_LANES; lane++)
        best = self->lanes.energy[lane] < self->lanes.energy[best] ? lane : best;
    if (rc_is_new_best(&self->state, (double)self->lanes.energy[best]))
        read_lane(self, best, self->state.best);
}

static void end_pass(lane_state *self) {
    double memory = fmin(1, self->costs->pass_work / (MEMORY * self->state.length));
    for (int32_t lane = 0; lane < RC_LANES; lane++)
        self->recent[lane] += memory * ((double)self->lanes.energy[lane] - self->recent[lane]);
    if (self->state.progress > KEEPING)
        keep_if_best(self);
    self->next = 0;
}

/* Vertices differ with their degree, so visits are reported only at the end of a pass. */
static double sweep(rc_state *state, double work) {
    lane_state *self = (lane_state *)state;
    const lane_costs *costs = self->costs;
    int32_t n = costs->graph.n;
    double end_work = state->work + work;
    do {
        int32_t end = RC_MIN(self->next + CHUNK, n);
        double uphill = (double)rc_visit_lanes(&costs->graph, &self->lanes, self->next, end);
        state->uphill += uphill * costs->importance[self->next / CHUNK] / self->lanes.temperature;
        state->work += costs->pass_work * (end - self->next) / n;
        self->visits += (end - self->next) * RC_LANES;
        self->next = end;
        if (end == n)
            end_pass(self);
    } while (costs->pass_work < RC_ROUND ? self->next || state->work < end_work
                                         : self->next && state->work < end_work);
    return self->next ? 0 : self->visits;
}

/* With a sign of 1 the lane whose recent energy is worst, and with -1 the best. */
static int32_t extreme_lane(const lane_state *self, double sign) {
    int32_t found = 0;
    for (int32_t lane = 1; lane < RC_LANES; lane++)
        found = sign * self->recent[lane] > sign * self->recent[found] ? lane : found;
    return found;
}

static void replace_the_worst(lane_state *self, const lane_state *source, int32_t parent) {
    int32_t worst = extreme_lane(self, 1), n = self->costs->graph.n;
    for (int32_t v = 0; v < n; v++)
        self->lanes.color[v * RC_LANES + worst] = source->lanes.color[v * RC_LANES + parent];
    self->lanes.energy[worst] = source->lanes.energy[parent];
    self->recent[worst] = source->recent[parent];
    self->state.work += n;
}

static void adjust(rc_state *state, double factor, double step) {
    lane_state *self = (lane_state *)state;
    set_temperature(self, state->temperature * factor);
    self->visits = 0;
    self->replacements_owed += state->steered < RC_SETTLING ? 0 : RC_LANE_RESAMPLINGS * RC_LANES * step;
    for (; self->replacements_owed >= 1; self->replacements_owed--) {
        int32_t parent = rc_below(&self->random, RC_LANES);
        for (int32_t i = 1; i < RIVALS; i++) {
            int32_t rival = rc_below(&self->random, RC_LANES);
            parent = self->recent[rival] < self->recent[parent] ? rival : parent;
        }
        replace_the_worst(self, self, parent);
    }
    state->energy = self->recent[extreme_lane(self, -1)];
}

static void follow(rc_state *state, const rc_state *leader) {
    const lane_state *source = (const lane_state *)leader;
    replace_the_worst((lane_state *)state, source, extreme_lane(source, -1));
}

/* Offers the best coloring that was seen, with whatever pieces the other lanes and earlier runs did better.
 */
static double finish(rc_state *state, rc_run *run) {
    lane_state *self = (lane_state *)state;
    state->keeps = true;
    keep_if_best(self);
    double objective = rc_run_offer(run, state->best);
    if (!self->splicer.has_pieces)
        return objective;
    for (int32_t lane = 0; lane < RC_LANES && run->stop != RC_STOP_MONITOR; lane++) {
        read_lane(self, lane, self->other);
        rc_run_spend(run, rc_splice(&self->splicer, state->best, self->other));
    }
    RC_COPY(self->other, run->best, run->problem->n);
    rc_run_spend(run, rc_splice(&self->splicer, self->other, state->best));
    rc_run_spend(run, rc_splice(&self->splicer, state->best, self->other));
    objective = rc_run_offer(run, state->best);
    rc_run_offer(run, self->other);
    return objective;
}

static const rc_state_kind LANE_STATE = {create, begin, sweep, adjust, .follow = follow, .finish = finish};

bool rc_anneal_lanes(rc_run *run, rc_arena *arena, const rc_landscape *landscape) {
    int32_t n = landscape->n;
    double colors = landscape->colors, links = (double)landscape->weight_count;
    double pass_work = n * 2.5 * colors + links * (0.5 + 0.25 * colors) * (n > CACHED_VERTICES ? 2.5 : 1);
    if (landscape->dense || landscape->has_conflicts || landscape->limits.most ||
        colors > RC_MOST_LANE_COLORS || rc_run_left(run) < RC_LANE_LEAST_PASSES * pass_work)
        return false;
    lane_costs *costs = RC_NEW(arena, lane_costs, 1);
    float *importance = RC_NEW(arena, float, n / CHUNK + 1);
    if (arena->failed || !rc_lane_graph_init(&costs->graph, arena, landscape, run->solver->portable))
        return false;
    for (int32_t v = 0; v < n; v++)
        importance[v / CHUNK] +=
            landscape->importance[costs->graph.vertex[v]] / (float)RC_MIN(CHUNK, n - v / CHUNK * CHUNK);
    costs->landscape = landscape;
    costs->importance = importance;
    costs->pass_work = pass_work;
    rc_driver driver = {.run = run,
                        .count = 1,
                        .shortest = fmax(SHORTEST_PASSES * pass_work, 1e6),
                        .closing = 8.0 * links * RC_LANES * run->solver->threads,
                        .keeps_start = true}; /* energies count from the start */
    driver.options[0] =
        (rc_option){.kind = &LANE_STATE,
                    .costs = costs,
                    .recipe = {.hot = 0.08, .cold = 0.002, .resamplings = 40},
                    .setting = {.temperature = 0.3 * landscape->typical * costs->graph.shrink}};
    if (rc_driver_open(&driver, arena))
        rc_breed_or_anneal(&driver, rc_hold_trials(&driver), (rc_breeding){0}, 1);
    return true;
}
