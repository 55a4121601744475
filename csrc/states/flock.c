#include "flock.h"

#include "../anneal/schedule.h"
#include "../base/system.h"
#include "splice.h"

#define HOT 0.08 /* agitation, as in recipes.h */
#define COLD 0.002
#define CULLS 5.0   /* replacements in a run, for each lane: sharing gains against keeping variety */
#define MEMORY 0.02 /* the part of a run over which a lane's energy is averaged, to see past the noise */
#define KEEPING 0.7 /* the part of a run after which a lane may be the best that will be seen */
#define ROUNDS 400  /* a run, at the least */
#define LEAST_PASSES                                                                                         \
    3000 /* that a budget must hold; with fewer, one coloring that moves more often does better */
#define FIRST_PASSES 40
#define GROWTH 8     /* from one run to the next; the short ones give early answers */
enum { RIVALS = 4 }; /* drawn for each replacement, of which the best is copied */
enum {
    CACHED_VERTICES = 25000,
    CHUNK = 256,
    RENEWED_DRAWS = 128,
    LIMIT_COUNT = RC_LANE_LIMITS + RC_MOST_LANE_COLORS * RC_LANES
};

typedef struct {
    const rc_lane_graph *graph;
    const float *importance; /* the mean of each chunk of vertices */
    rc_lanes lanes;
    rc_random random;
    float draws[LIMIT_COUNT];
    double temperature, uphill, visits; /* the temperature goes in, the others come out */
    int32_t next, chunks;               /* to visit in this round */
    double recent[RC_LANES];            /* energy */
    int16_t *best;
    int64_t best_energy;
    double memory; /* the weight of each pass in `recent` */
    bool keeps;
} flock;

typedef struct {
    rc_run *run;
    const rc_landscape *landscape;
    rc_lane_graph graph;
    rc_splicer splicer;
    flock *flocks;
    int32_t count, *coloring, *other;
    double pass_work, first_temperature;
} aviary;

static void set_limits(flock *self) {
    int32_t first = rc_below(&self->random, LIMIT_COUNT);
    for (int32_t i = first; i < first + RENEWED_DRAWS; i++)
        self->draws[i % LIMIT_COUNT] = rc_draw_limit(&self->random, false);
    float factor = (float)self->temperature;
    for (int32_t i = 0; i < LIMIT_COUNT; i++) {
        float limit = RC_MAX(RC_MIN(factor * self->draws[i], 8000), -8000);
        self->lanes.limits[i] = (int16_t)((self->draws[i] > 0) + (int32_t)limit);
    }
    self->lanes.temperature = (int16_t)(1 + self->temperature);
}

static void keep_if_best(flock *self) {
    int32_t best = 0;
    for (int32_t lane = 1; lane < RC_LANES; lane++)
        best = self->lanes.energy[lane] < self->lanes.energy[best] ? lane : best;
    if (self->lanes.energy[best] >= self->best_energy)
        return;
    self->best_energy = self->lanes.energy[best];
    for (int32_t v = 0; v < self->graph->n; v++)
        self->best[v] = self->lanes.color[v * RC_LANES + best];
}

static void fly_a_round(void *item) {
    flock *self = item;
    set_limits(self);
    self->uphill = self->visits = 0;
    for (int32_t i = 0; i < self->chunks; i++) {
        int32_t end = RC_MIN(self->next + CHUNK, self->graph->n);
        double uphill = (double)rc_visit_lanes(self->graph, &self->lanes, self->next, end);
        self->uphill += uphill * self->importance[self->next / CHUNK] / self->lanes.temperature;
        self->visits += (end - self->next) * RC_LANES;
        self->next = end < self->graph->n ? end : 0;
        for (int32_t lane = 0; !self->next && lane < RC_LANES; lane++)
            self->recent[lane] += self->memory * ((double)self->lanes.energy[lane] - self->recent[lane]);
        if (!self->next && self->keeps)
            keep_if_best(self);
    }
}

/* Of lanes numbered through all the flocks. */
static double *recent_of(const aviary *self, int32_t lane) {
    return &self->flocks[lane / RC_LANES].recent[lane % RC_LANES];
}

static void replace_the_worst(aviary *self) {
    int32_t lanes = self->count * RC_LANES, worst = 0, parent = rc_below(&self->run->random, lanes);
    for (int32_t lane = 1; lane < lanes; lane++)
        worst = *recent_of(self, lane) > *recent_of(self, worst) ? lane : worst;
    for (int32_t i = 1; i < RIVALS; i++) {
        int32_t rival = rc_below(&self->run->random, lanes);
        parent = *recent_of(self, rival) < *recent_of(self, parent) ? rival : parent;
    }
    rc_lanes *to = &self->flocks[worst / RC_LANES].lanes, *from = &self->flocks[parent / RC_LANES].lanes;
    for (int32_t v = 0; v < self->graph.n; v++)
        to->color[v * RC_LANES + worst % RC_LANES] = from->color[v * RC_LANES + parent % RC_LANES];
    to->energy[worst % RC_LANES] = from->energy[parent % RC_LANES];
    *recent_of(self, worst) = *recent_of(self, parent);
    rc_run_spend(self->run, self->graph.n);
}

static void read_coloring(const aviary *self, const int16_t *colors, int32_t step, int32_t *coloring) {
    for (int32_t v = 0; v < self->graph.n; v++)
        coloring[self->graph.vertex[v]] = colors[v * step];
}

/* Offers the best coloring that was seen, with whatever pieces the others did better. */
static void harvest(aviary *self) {
    flock *best = self->flocks;
    for (flock *at = self->flocks; at < self->flocks + self->count; at++) {
        keep_if_best(at);
        best = at->best_energy < best->best_energy ? at : best;
    }
    read_coloring(self, best->best, 1, self->coloring);
    rc_run_offer(self->run, self->coloring);
    for (int32_t lane = 0; lane < self->count * RC_LANES && self->run->stop != RC_STOP_MONITOR; lane++) {
        read_coloring(self, self->flocks[lane / RC_LANES].lanes.color + lane % RC_LANES, RC_LANES,
                      self->other);
        rc_splice(&self->splicer, self->coloring, self->other);
    }
    RC_COPY(self->other, self->run->best, self->graph.n);
    rc_splice(&self->splicer, self->other, self->coloring);
    rc_splice(&self->splicer, self->coloring, self->other);
    rc_run_offer(self->run, self->coloring);
    rc_run_offer(self->run, self->other);
    rc_run_spend(self->run, self->splicer.work);
    self->splicer.work = 0;
}

static void anneal(aviary *self, double length) {
    rc_run *run = self->run;
    int32_t n = self->graph.n, chunks_a_pass = (n + CHUNK - 1) / CHUNK;
    double round = fmin(RC_ROUND, fmax(length / ROUNDS, 5e4)), passes = round / self->pass_work;
    /* Vertices differ with their degree, so a round that is to be measured covers them all. */
    int32_t chunks = self->pass_work < RC_ROUND ? chunks_a_pass * (int32_t)ceil(passes)
                                                : (int32_t)ceil(passes * chunks_a_pass);
    for (flock *at = self->flocks; at < self->flocks + self->count; at++) {
        for (int32_t v = 0; v < n * RC_LANES; v++)
            at->lanes.color[v] = (int16_t)run->best[self->graph.vertex[v / RC_LANES]];
        RC_ZERO(at->lanes.energy, RC_LANES);
        RC_ZERO(at->recent, RC_LANES);
        at->best_energy = INT64_MAX;
        at->next = 0;
        at->chunks = chunks;
        at->memory = fmin(1, self->pass_work / (MEMORY * length));
    }
    double began = rc_run_now(run), temperature = self->first_temperature, culls = 0, uphill = 0, visits = 0,
           steered = 0;
    for (double progress = 0; progress < 1 && !run->stopped;) {
        for (flock *at = self->flocks; at < self->flocks + self->count; at++) {
            at->temperature = temperature;
            at->keeps = progress > KEEPING;
        }
        rc_parallel(fly_a_round, self->flocks, sizeof *self->flocks, self->count,
                    round < 1e5 ? 1 : self->count);
        rc_run_spend(run, 1e4 + self->pass_work * chunks / chunks_a_pass);
        uphill += self->flocks->uphill;
        visits += self->flocks->visits;
        progress = (rc_run_now(run) - began) / length;
        if (self->flocks->next)
            continue;
        temperature *= rc_cooling(HOT, COLD, progress, progress - steered, uphill / visits, true);
        temperature = fmin(fmax(temperature, 0.01), 4000);
        if (steered < RC_SETTLING)
            self->first_temperature = temperature;
        else
            for (culls += CULLS * self->count * RC_LANES * (progress - steered); culls >= 1; culls--)
                replace_the_worst(self);
        steered = progress;
        uphill = visits = 0;
    }
    harvest(self);
}

static bool open_aviary(aviary *self, rc_arena *arena) {
    int32_t n = self->graph.n;
    float *importance = RC_NEW(arena, float, n / CHUNK + 1);
    self->flocks = RC_NEW(arena, flock, self->count);
    self->coloring = RC_NEW(arena, int32_t, n);
    self->other = RC_NEW(arena, int32_t, n);
    rc_splicer_init(&self->splicer, arena, self->landscape);
    for (int32_t v = 0; !arena->failed && v < n; v++)
        importance[v / CHUNK] +=
            self->landscape->importance[self->graph.vertex[v]] / (float)RC_MIN(CHUNK, n - v / CHUNK * CHUNK);
    for (int32_t i = 0; !arena->failed && i < self->count; i++) {
        flock *at = &self->flocks[i];
        *at = (flock){.graph = &self->graph, .importance = importance, .random = rc_fork(&self->run->random)};
        at->lanes.dice = (uint32_t)rc_bits(&at->random);
        at->lanes.color = RC_NEW(arena, int16_t, n * RC_LANES);
        at->best = RC_NEW(arena, int16_t, n);
        for (int32_t draw = 0; draw < LIMIT_COUNT; draw++)
            at->draws[draw] = rc_draw_limit(&at->random, false);
    }
    return !arena->failed;
}

void rc_anneal_in_flocks(rc_run *run, const rc_landscape *landscape) {
    double colors = landscape->colors, links = (double)landscape->weight_count;
    aviary self = {.run = run, .landscape = landscape, .count = run->solver->threads};
    self.pass_work = landscape->n * 2.5 * colors +
                     links * (0.5 + 0.25 * colors) * (landscape->n > CACHED_VERTICES ? 2.5 : 1);
    if (landscape->dense || landscape->has_conflicts || landscape->limits.most ||
        colors > RC_MOST_LANE_COLORS || rc_run_left(run) < LEAST_PASSES * self.pass_work)
        return;
    rc_arena arena = {0};
    if (rc_lane_graph_init(&self.graph, &arena, landscape, run->solver->portable) &&
        open_aviary(&self, &arena)) {
        self.first_temperature = 0.3 * landscape->typical * self.graph.shrink;
        double closing = 8.0 * links * RC_LANES * self.count;
        for (double length = fmax(FIRST_PASSES * self.pass_work, 1e6); !run->stopped; length *= GROWTH) {
            double left = rc_run_left(run);
            anneal(&self, left > 4 * GROWTH * length ? length : fmax(left - closing, left / 2) + 1);
        }
    }
    rc_run_allocated(run, &arena);
    rc_arena_free(&arena);
}
