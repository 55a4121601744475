#include "island.h"

#include "../anneal/tuning.h"
#include "../base/bitset.h"

#define FEWEST_SWEEPS 20
#define MOST_SWEEPS 400
#define MUTATION 0.3 /* the chance that a part of a child's setting is drawn afresh */
#define ORPHANS 0.1  /* of the later cycles have no parent, and as many have one */
static const rc_cycle_setting LOWEST = {0.18, 0.08, 1.5}, HIGHEST = {0.7, 2, 25};

void rc_island_init(rc_island *self, const rc_problem *problem, const rc_problem *relaxed,
                    const rc_limits *limits, rc_random random) {
    *self = (rc_island){.problem = problem, .wishes = relaxed->instance};
    self->words = (size_t)(self->wishes->penalties.start[problem->n] / 128 + 1);
    self->tally = rc_tally_new(&self->arena, problem);
    rc_cycle_init(&self->cycle, &self->arena, relaxed, limits, random);
}

void rc_island_free(rc_island *self) {
    rc_cycle_abandon(&self->cycle);
    rc_arena_free(&self->arena);
}

static int32_t count_bits(uint64_t word) {
    word -= word >> 1 & UINT64_C(0x5555555555555555);
    word = (word & UINT64_C(0x3333333333333333)) + (word >> 2 & UINT64_C(0x3333333333333333));
    return (int32_t)(((word + (word >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f)) * UINT64_C(0x0101010101010101) >>
                     56);
}

/* Of the pairs that either cuts, the fraction that the other does not. The names of colors do not count. */
static double distance(const rc_island *self, const rc_member *one, const rc_member *other) {
    int64_t differing = 0, either = 1;
    for (size_t i = 0; i < self->words; i++) {
        differing += count_bits(one->cut[i] ^ other->cut[i]);
        either += count_bits(one->cut[i] | other->cut[i]);
    }
    return (double)differing / (double)either;
}

static void mark_cut(const rc_island *self, rc_member *member) {
    const rc_lists *penalties = &self->wishes->penalties;
    uint64_t pair = 0;
    RC_ZERO(member->cut, self->words);
    for (int32_t v = 0; v < self->problem->n; v++)
        RC_EACH (e, *penalties, v) {
            int32_t u = penalties->item[e];
            member->cut[pair / 64] |= (uint64_t)((u < v) & (member->coloring[u] != member->coloring[v]))
                                      << pair % 64;
            pair += u < v;
        }
}

/* How many members the budget can keep busy. */
static int32_t capacity_of(const rc_island *self) {
    double cycles = self->search_end / (rc_island_work(self) + 1) * (double)self->cycles;
    return (int32_t)fmax(2, fmin(RC_LARGEST_ISLAND, RC_ISLAND_MEMBERS * sqrt(cycles)));
}

/* The member that the child takes the place of: one that is too near, or else the worst. -1 if none. */
static int32_t place_of_child(const rc_island *self) {
    double spacing = RC_ISLAND_SPACING * fmax(1 - rc_island_work(self) / self->search_end, 0),
           least = INFINITY;
    int32_t nearest = 0, worst = 0;
    for (int32_t i = 0; i < self->size; i++) {
        double apart = distance(self, &self->child, self->members + i);
        if (apart <= spacing && self->members[i].objective < self->child.objective)
            return -1;
        nearest = apart < least ? i : nearest;
        least = fmin(apart, least);
        worst = self->members[i].objective > self->members[worst].objective ? i : worst;
    }
    if (least <= spacing)
        return nearest;
    if (self->size < capacity_of(self))
        return self->size;
    return self->child.objective <= self->members[worst].objective ? worst : -1;
}

void rc_island_admit(rc_island *self, const int32_t *coloring, const rc_cycle_setting *setting) {
    const rc_problem *problem = self->problem;
    rc_member *child = &self->child;
    if (!child->coloring) {
        child->coloring = RC_NEW(&self->arena, int32_t, problem->n);
        child->cut = RC_NEW(&self->arena, uint64_t, self->words);
    }
    child->objective = rc_objective(problem, &self->tally, coloring);
    self->cycle.refiner.work += 1.5 * rc_reading_work(self->wishes) + 3.0 * (double)self->words * self->size;
    if (self->arena.failed || child->objective == INFINITY)
        return;
    child->setting = setting ? *setting : (rc_cycle_setting){0};
    RC_COPY(child->coloring, coloring, problem->n);
    mark_cut(self, child);
    int32_t place = place_of_child(self);
    if (place < 0)
        return;
    if (child->objective < self->members[self->best].objective)
        self->best = place;
    rc_member replaced = self->members[place];
    self->members[place] = *child;
    self->size += place == self->size;
    *child = replaced;
}

static const rc_member *draw_parent(rc_island *self) {
    rc_random *random = &self->cycle.refiner.random;
    const rc_member *one = self->members + rc_below(random, self->size),
                    *other = self->members + rc_below(random, self->size);
    return one->objective < other->objective ? one : other;
}

static double inherit(rc_random *random, double value, double lowest, double highest) {
    return value && rc_uniform(random) > MUTATION ? value
                                                  : lowest * pow(highest / lowest, rc_uniform(random));
}

static void begin_cycle(rc_island *self) {
    rc_random *random = &self->cycle.refiner.random;
    const rc_member *first =
        self->size && (self->is_founded || self->cycles >= capacity_of(self)) ? draw_parent(self) : NULL;
    rc_cycle_setting setting = first ? first->setting : (rc_cycle_setting){0};
    setting.heat = inherit(random, setting.heat, LOWEST.heat, HIGHEST.heat);
    setting.stiffness = inherit(random, setting.stiffness, LOWEST.stiffness, HIGHEST.stiffness);
    setting.pieces = inherit(random, setting.pieces, LOWEST.pieces, HIGHEST.pieces);
    double draw = first ? rc_uniform(random) : 0;
    const rc_member *second = self->members + rc_below(random, self->size);
    self->began = rc_island_work(self);
    if (!self->cycles)
        self->sweeps = fmin(FEWEST_SWEEPS, 1 + self->search_end / rc_cycle_work(self->wishes));
    rc_cycle_begin(&self->cycle, draw > ORPHANS ? first->coloring : NULL,
                   draw > 2 * ORPHANS ? second->coloring : NULL, setting, (int32_t)self->sweeps);
}

static void end_cycle(rc_island *self) {
    self->cycles++;
    rc_island_admit(self, self->cycle.levels[0].coloring[0], &self->cycle.setting);
    double wanted = self->search_end / RC_CYCLES / (rc_island_work(self) - self->began);
    double fewest = fmin(self->sweeps, FEWEST_SWEEPS);
    self->sweeps = fmax(fewest, fmin(MOST_SWEEPS, self->sweeps * fmin(sqrt(wanted), 2)));
}

void rc_island_advance(void *island) {
    rc_island *self = island;
    while (rc_island_work(self) < self->round_end && !self->arena.failed) {
        if (!self->is_cycling)
            begin_cycle(self);
        self->is_cycling = rc_cycle_step(&self->cycle);
        self->arena.failed |= self->cycle.failed;
        if (!self->is_cycling)
            end_cycle(self);
    }
}
