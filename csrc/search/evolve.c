/* Short trials of each recipe give early answers and show which suits the instance. The rest of the budget
 * goes to one long run or, where runs that long would be wasted, to a population bred by crossover and
 * annealing. */
#include "evolve.h"

#include "../color/blend.h"
#include "crew.h"

#define TRIAL_SHARE 0.04 /* of the budget, for the last and longest trials together */
#define TRIAL_GROWTH 5
#define LOOSE_CREDIT 0.98 /* short runs understate what the first recipe does in long ones */
#define RESCALE 1e-3      /* an objective this far below the landscape's ceiling calls for finer integers */
enum { RECIPES = 3, LARGEST_POPULATION = 40 };

typedef struct {
    rc_recipe recipe;
    rc_setting setting;
    double tries, successes;
} option;

typedef struct {
    int32_t *color;
    double *worth, objective;
} member;

typedef struct {
    rc_run *run;
    rc_landscape landscape;
    rc_crew crew;
    rc_blender blender;
    option options[RECIPES];
    int32_t chosen[RC_MAX_THREADS];
    member members[LARGEST_POPULATION];
    int32_t size;
    int32_t *first; /* trials and founders start here, so that none inherits another's work */
} evolution;

static bool is_going(const evolution *self) {
    return !self->run->stopped && self->run->best_objective > RESCALE * self->landscape.ceiling;
}

static void assign(evolution *self, int32_t hand, int32_t recipe, const int32_t *start) {
    rc_hand *at = &self->crew.hands[hand];
    self->chosen[hand] = recipe;
    at->recipe = self->options[recipe].recipe;
    at->setting = self->options[recipe].setting;
    RC_COPY(at->start, start, self->landscape.n);
}

/* Returns the recipe that did best. */
static int32_t try_recipes(evolution *self, double length) {
    int32_t best = RECIPES - 1, size = self->crew.size;
    double least = INFINITY;
    for (int32_t first = 0; first < RECIPES && is_going(self); first += size) {
        for (int32_t i = 0; i < size; i++)
            assign(self, i, (first + i) % RECIPES, self->first);
        rc_crew_anneal(&self->crew, length, false);
        for (int32_t i = 0; i < size && !self->run->stopped; i++) {
            const rc_hand *hand = &self->crew.hands[i];
            self->options[self->chosen[i]].setting = hand->annealer.settled;
            double score = hand->objective * (self->chosen[i] ? 1 : LOOSE_CREDIT);
            if (score < least) {
                least = score;
                best = self->chosen[i];
            }
        }
    }
    return best;
}

static int32_t draw_recipe(evolution *self) {
    double weights[RECIPES], total = 0;
    for (int32_t i = 0; i < RECIPES; i++)
        total += weights[i] = pow((self->options[i].successes + 0.3) / (self->options[i].tries + 2), 2);
    int32_t recipe = 0;
    for (double ball = total * rc_uniform(&self->run->random);
         recipe < RECIPES - 1 && ball > weights[recipe];)
        ball -= weights[recipe++];
    return recipe;
}

static void store(evolution *self, member *slot, rc_hand *hand) {
    const rc_landscape *landscape = &self->landscape;
    rc_table *table = &hand->annealer.mover.table;
    slot->objective = hand->objective;
    RC_COPY(slot->color, hand->annealer.mover.best, landscape->n);
    for (int32_t v = 0; v < landscape->n; v++)
        if (table->color[v] != slot->color[v])
            rc_table_move(table, v, slot->color[v]);
    /* A class is worth the usual cost of its vertices, less what they do cost. */
    double usual = 2 * hand->objective * landscape->scale / landscape->n;
    for (int32_t v = 0; v < landscape->n; v++)
        slot->worth[v] = usual * landscape->importance[v] - table->own[v] / 2.0;
}

/* A child that is close to a member competes with that one; any other, with the worst. */
static bool admit(evolution *self, rc_hand *hand, int32_t capacity, double spacing) {
    if (hand->objective == INFINITY)
        return false;
    member *rival = NULL;
    double nearest = spacing * self->landscape.n;
    for (member *at = self->members; at < self->members + self->size; at++) {
        int32_t distance = rc_partition_distance(&self->blender, at->color, hand->annealer.mover.best);
        if (distance <= nearest) {
            nearest = distance;
            rival = at;
        }
    }
    if (!rival && self->size < capacity) {
        store(self, &self->members[self->size++], hand);
        return false;
    }
    if (!rival) {
        rival = self->members;
        for (member *at = self->members; at < self->members + self->size; at++)
            rival = at->objective > rival->objective ? at : rival;
    }
    bool better = hand->objective < rival->objective;
    if (better)
        store(self, rival, hand);
    return better;
}

static void conceive(evolution *self, rc_hand *hand) {
    rc_random *random = &self->run->random;
    int32_t one = rc_below(random, self->size),
            other = (one + 1 + rc_below(random, self->size - 1)) % self->size;
    const int32_t *parents[2] = {self->members[one].color, self->members[other].color};
    const double *worth[2] = {self->members[one].worth, self->members[other].worth};
    if (hand->recipe.broken > 0 && !self->run->problem->capacity)
        rc_blend(&self->blender, random, parents, worth, hand->start);
    else /* a blend is seldom proper, or within its capacities */
        RC_COPY(hand->start, parents[0], self->landscape.n);
    /* Cool enough to keep what the parents had. */
    double kept = 0.7 * pow(2, 2 * rc_uniform(random) - 1);
    hand->recipe.hot *= kept;
    hand->recipe.broken *= 0.9;
    hand->setting.temperature *= 0.55;
}

static void breed(evolution *self, double births, int32_t capacity) {
    rc_run *run = self->run;
    double whole = rc_run_left(run), length = whole * self->crew.size / births;
    for (int32_t born = 0; is_going(self);) {
        for (int32_t i = 0; i < self->crew.size; i++, born++) {
            assign(self, i, draw_recipe(self), born ? self->first : run->best);
            if (born >= capacity && self->size > 1)
                conceive(self, &self->crew.hands[i]);
        }
        double left = rc_run_left(run);
        rc_crew_anneal(&self->crew, left < 1.5 * length ? left + 1 : length, false);
        for (int32_t i = 0; i < self->crew.size; i++) {
            option *used = &self->options[self->chosen[i]];
            bool success = admit(self, &self->crew.hands[i], capacity, 0.14 * left / whole);
            used->successes = 0.97 * used->successes + success;
            used->tries = 0.97 * used->tries + 1;
        }
    }
}

static void evolve(evolution *self) {
    rc_run *run = self->run;
    const rc_landscape *landscape = &self->landscape;
    double shortest =
        2e5 + 30.0 * ((double)landscape->weight_count + (double)landscape->n * landscape->colors);
    double longest = fmin(TRIAL_SHARE * rc_run_left(run) / RECIPES, 1e4 * shortest);
    int32_t best = 0, steps = (int32_t)floor(log(longest / shortest + 1e-9) / log(TRIAL_GROWTH));
    steps += steps == 0; /* the first trial only lets the controllers settle */
    for (; steps >= 0 && is_going(self); steps--) {
        best = try_recipes(self, longest / pow(TRIAL_GROWTH, steps));
        for (option *at = self->options; at < self->options + RECIPES; at++)
            *at = (option){at->recipe, at->setting, at->tries / 2 + 2, at->successes / 2};
        self->options[best].successes += 2;
    }
    /* More budget buys both more children and longer ones. */
    double effort = rc_run_left(run) * self->crew.size / (2e5 + 33.0 * landscape->n * landscape->n);
    double births = (best ? 2 : 0.45) * sqrt(effort);
    if (effort > 300 && is_going(self))
        breed(self, births, (int32_t)fmin(LARGEST_POPULATION, fmax(2, 0.9 * sqrt(births) + 0.5)));
    while (is_going(self)) {
        for (int32_t i = 0; i < self->crew.size; i++)
            assign(self, i, best, run->best);
        rc_crew_anneal(&self->crew, rc_run_left(run) + 1, true);
    }
}

void rc_evolve(rc_run *run) {
    const rc_recipe recipes[RECIPES] = {
        {0.14, 0.35, 0, 0.018, 0.0045}, {0.008, 1.6, 0.12, 0.03, 0.004}, {0, 1.6, 0.5, 0.11, 0.009}};
    while (!run->stopped) {
        rc_arena arena = {0};
        evolution self = {.run = run, .blender = rc_blender_new(&arena, run->problem)};
        self.first = RC_CLONE(&arena, run->best, run->problem->n);
        rc_landscape_init(&self.landscape, &arena, run->problem, run->best_objective, run->solver->portable);
        if (!arena.failed)
            rc_crew_init(&self.crew, &arena, run, &self.landscape);
        for (member *at = self.members; at < self.members + LARGEST_POPULATION; at++) {
            at->color = RC_NEW(&arena, int32_t, run->problem->n);
            at->worth = RC_NEW(&arena, double, run->problem->n);
        }
        for (int32_t i = 0; i < RECIPES; i++)
            self.options[i] = (option){
                recipes[i], {0.25 * self.landscape.typical, (i ? 3 : 1) * self.landscape.typical}, 0, 0};
        if (rc_run_allocated(run, &arena) && rc_run_spend(run, 8.0 * (double)self.landscape.weight_count))
            evolve(&self);
        rc_arena_free(&arena);
    }
}
