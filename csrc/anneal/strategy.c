/* Short trials of each recipe give early answers and show which suits the instance. The rest of the budget
 * goes to one long run or, where runs that long would be wasted, to a population bred by crossover and
 * annealing. */
#include "strategy.h"

#include "../states/flock.h"
#include "population.h"
#include "replicas.h"

#define TRIAL_SHARE 0.04 /* of the budget, for the last and longest trials together */
#define TRIAL_GROWTH 5
#define LOOSE_CREDIT                                                                                         \
    0.02               /* of the objective: short runs understate what breaking conflicts does in long ones */
#define RESCALE 0.25   /* a ceiling this far below the largest cost calls for a new landscape */
#define MELTED 0.25    /* of the vertices: a trial that moves fewer never forgot its start */
#define SETUP_WORK 2e5 /* and the shortest run that is worth making */
#define FROZEN 5       /* a temperature this far above the typical cost: heat no longer moves anything */

/* Effort is the budget in runs of the least useful length. More of it buys more children, and longer. */
#define BREEDING_EFFORT 300
#define MEMORY 0.97 /* of a recipe's record, from one of its children to the next */
/* A child's agitation, broken conflicts and first temperature beside a founder's: less keeps more of its
 * parents. */
#define CHILD_AGITATION 0.7
#define CHILD_BROKEN 0.9
#define CHILD_TEMPERATURE 0.55

/* How to breed, for one kind of instance. */
typedef struct {
    double brevity; /* how many times shorter than usual a useful run is */
    double births;  /* for each root of the effort */
    double members; /* for each root of the births: diversity against generations */
    double spacing; /* between members at first, as a fraction of the vertices; it falls to 0 */
    bool scatters;  /* founders start from random colors */
} breeding;

/* With many conflicts. The loose recipe gains most from length. */
static const breeding SCARCE = {1.0 / 3, 0.45, 0.9, 0.14, false};
static const breeding LOOSE = {1, 0.45, 0.9, 0.14, false};
static const breeding FIRM = {1, 2, 0.9, 0.14, false};
/* With a matrix, few conflicts and no limits, a child is valid at birth and settles quickly. So many short
 * generations do best, from founders that have nothing in common. */
static const breeding FREE_MATRIX = {20, 7, 0.5, 0.45, true};
/* Under limits a child must first put its sizes right, which takes a longer run. Clusters are the exception:
 * they form at once as the heat falls. */
static const breeding CLUSTERED = {20, 4, 0.9, 0.45, false};
static const breeding SWAPPING = {0.15, 0.8, 0.9, 0.14, false};
static const breeding PLAIN = {0.6, 0.8, 0.9, 0.14, false};

typedef struct {
    rc_recipe recipe;
    rc_setting setting;
    double tries, successes;
    bool was_stuck, melted; /* in its last trial */
} option;

typedef struct {
    rc_run *run;
    rc_landscape landscape;
    rc_crew crew;
    option options[RC_MOST_RECIPES];
    int32_t count;
    int32_t chosen[RC_MAX_THREADS];
    rc_blender blender;
    int32_t *first; /* trials and founders start here, so that none inherits another's work */
} strategy;

static bool is_going(const strategy *self) {
    const rc_run *run = self->run;
    return !run->stopped &&
           (run->problem->instance->gains || run->best_objective > 1e-3 * self->landscape.ceiling);
}

static void assign(strategy *self, int32_t hand, int32_t recipe, const int32_t *start) {
    rc_hand *at = &self->crew.hands[hand];
    self->chosen[hand] = recipe;
    at->recipe = self->options[recipe].recipe;
    at->setting = self->options[recipe].setting;
    RC_COPY(at->start, start, self->landscape.n);
}

/* The part of a hand's objective that is not the same for every coloring. */
static double stake(const strategy *self, const rc_hand *hand) {
    const rc_landscape *landscape = &self->landscape;
    return landscape->is_signed ? 0.2 * landscape->n * landscape->typical / landscape->scale
                                : hand->objective;
}

/* Returns the recipe that did best. */
static int32_t try_recipes(strategy *self, double length) {
    int32_t best = self->count - 1, size = self->crew.size;
    double least = INFINITY;
    for (int32_t first = 0; first < self->count && is_going(self); first += size) {
        for (int32_t i = 0; i < size; i++)
            assign(self, i, (first + i) % self->count, self->first);
        rc_crew_anneal(&self->crew, length, false);
        for (int32_t i = 0; i < size && !self->run->stopped; i++) {
            const rc_hand *hand = &self->crew.hands[i];
            self->options[self->chosen[i]].setting = hand->annealer.settled;
            self->options[self->chosen[i]].was_stuck = hand->annealer.was_stuck;
            self->options[self->chosen[i]].melted =
                hand->objective == INFINITY ||
                rc_partition_distance(&self->blender, self->first, hand->annealer.mover.best) >
                    MELTED * self->landscape.n;
            bool is_loose = self->chosen[i] == RC_LOOSE && self->landscape.is_tight;
            double score = hand->objective -
                           (is_loose && hand->objective < INFINITY ? LOOSE_CREDIT * stake(self, hand) : 0);
            if (score < least) {
                least = score;
                best = self->chosen[i];
            }
        }
    }
    return best;
}

static int32_t draw_recipe(strategy *self) {
    double weights[RC_MOST_RECIPES], total = 0;
    for (int32_t i = 0; i < self->count; i++)
        total += weights[i] = pow((self->options[i].successes + 0.3) / (self->options[i].tries + 2), 2);
    int32_t recipe = 0;
    for (double ball = total * rc_uniform(&self->run->random);
         recipe < self->count - 1 && ball > weights[recipe];)
        ball -= weights[recipe++];
    return recipe;
}

static void conceive(strategy *self, rc_population *population, rc_hand *hand) {
    rc_run *run = self->run;
    /* A blend is seldom proper. */
    rc_population_child(population, &run->random, hand->recipe.broken > 0, hand->start);
    hand->recipe.hot *= CHILD_AGITATION * pow(2, 2 * rc_uniform(&run->random) - 1);
    hand->recipe.broken *= CHILD_BROKEN;
    hand->setting.temperature *= CHILD_TEMPERATURE;
}

static void scatter(strategy *self, int32_t *coloring) {
    const rc_landscape *landscape = &self->landscape;
    for (int32_t v = 0; v < landscape->n; v++) {
        int32_t color = rc_below(&self->run->random, landscape->colors);
        if (rc_landscape_cost(landscape, v, color) != RC_BARRED)
            coloring[v] = color;
    }
}

static void breed(strategy *self, const breeding *how, double births) {
    rc_run *run = self->run;
    rc_arena arena = {0};
    rc_population population;
    int32_t capacity = (int32_t)fmin(RC_LARGEST_POPULATION, how->members * sqrt(births) + 0.5);
    rc_population_init(&population, &arena, &self->landscape, capacity);
    rc_run_allocated(run, &arena);
    double whole = rc_run_left(run), length = whole * self->crew.size / births;
    for (int32_t born = 0; is_going(self);) {
        for (int32_t i = 0; i < self->crew.size; i++, born++) {
            assign(self, i, draw_recipe(self), born ? self->first : run->best);
            if (born >= capacity && population.size > 1)
                conceive(self, &population, &self->crew.hands[i]);
            else if (born && how->scatters)
                scatter(self, self->crew.hands[i].start);
        }
        double left = rc_run_left(run);
        rc_crew_anneal(&self->crew, left < 1.5 * length ? left + 1 : length, false);
        for (int32_t i = 0; i < self->crew.size; i++) {
            option *used = &self->options[self->chosen[i]];
            rc_hand *hand = &self->crew.hands[i];
            if (hand->objective < INFINITY && rc_population_splice(&population, hand->annealer.mover.best))
                hand->objective = rc_run_offer(run, hand->annealer.mover.best);
            bool success = rc_population_admit(&population, &hand->annealer.mover, hand->objective,
                                               how->spacing * left / whole);
            used->successes = MEMORY * used->successes + success;
            used->tries = MEMORY * used->tries + 1;
        }
        rc_run_spend(run, population.splicer.work);
        population.splicer.work = 0;
    }
    rc_arena_free(&arena);
}

/* Rounds of ever longer trials. Returns the recipe that did best in the last. */
static int32_t hold_trials(strategy *self) {
    const rc_landscape *landscape = &self->landscape;
    double shortest = SETUP_WORK + 30.0 * ((landscape->dense && !landscape->is_tight ? 0.15 : 1) *
                                               (double)landscape->weight_count +
                                           (double)landscape->n * landscape->colors);
    double longest = fmin(TRIAL_SHARE * rc_run_left(self->run) / self->count, 1e4 * shortest);
    int32_t best = RC_LOOSE, steps = (int32_t)floor(log(longest / shortest + 1e-9) / log(TRIAL_GROWTH));
    steps += steps == 0; /* the first trial only lets the controllers settle */
    for (; steps >= 0 && is_going(self); steps--) {
        best = try_recipes(self, longest / pow(TRIAL_GROWTH, steps));
        for (option *at = self->options; at < self->options + self->count; at++)
            *at = (option){at->recipe,        at->setting,   at->tries / 2 + 2,
                           at->successes / 2, at->was_stuck, at->melted};
        self->options[best].successes += 2;
        /* Whether a recipe melts a coloring shows only on one that is well set. */
        if (!landscape->is_tight)
            RC_COPY(self->first, self->run->best, landscape->n);
    }
    return best;
}

/* Proper colorings then lie too far apart to walk between, and a trial is too short to reach a new one. */
static bool are_colors_scarce(const strategy *self) {
    return self->landscape.is_tight && self->options[RC_LOOSE].was_stuck &&
           self->options[RC_PROPER].setting.temperature > FROZEN * self->landscape.typical;
}

/* The budget, in runs of the least useful length. */
static double effort_of(const strategy *self) {
    const rc_landscape *landscape = &self->landscape;
    double pairs = (double)landscape->n * landscape->n;
    if (!landscape->dense && !landscape->is_tight)
        pairs = fmin(pairs, 30.0 * (double)landscape->weight_count);
    return rc_run_left(self->run) * self->crew.size / (SETUP_WORK + 33 * pairs);
}

static int32_t favor(strategy *self, int32_t recipe) {
    self->options[recipe].successes += 4;
    return recipe;
}

/* Reads the kind of instance from the trials, and may overrule their choice of the `best` recipe. */
static const breeding *choose_breeding(strategy *self, int32_t *best) {
    const rc_landscape *landscape = &self->landscape;
    if (are_colors_scarce(self)) {
        *best = favor(self, RC_LOOSE);
        return &SCARCE;
    }
    if (landscape->is_tight)
        return *best == RC_LOOSE ? &LOOSE : &FIRM;
    if (!landscape->dense)
        return &PLAIN;
    /* Classes that hold together in the cold were made by the costs and not by chance. */
    bool is_clustered = *best == RC_HOT || !self->options[RC_COOL].melted;
    if (is_clustered && *best == RC_COOL)
        *best = favor(self, RC_HOT);
    if (!landscape->limits.most)
        return &FREE_MATRIX;
    return is_clustered ? &CLUSTERED : *best == RC_SWAPPING ? &SWAPPING : &PLAIN;
}

static void spend_budget(strategy *self) {
    rc_run *run = self->run;
    int32_t best = hold_trials(self);
    if (!is_going(self) || rc_ceiling_of(run) < RESCALE * self->landscape.largest)
        return;
    const breeding *how = choose_breeding(self, &best);
    double effort = how->brevity * effort_of(self);
    if (effort > BREEDING_EFFORT && !run->solver->counts_faults)
        breed(self, how, fmax(how->births * sqrt(effort), 4 * self->crew.size));
    while (is_going(self)) {
        for (int32_t i = 0; i < self->crew.size; i++)
            assign(self, i, best, run->best);
        rc_crew_anneal(&self->crew, rc_run_left(run) + 1, true);
    }
}

static void list_options(strategy *self) {
    rc_recipe recipes[RC_MOST_RECIPES];
    double typical = self->landscape.typical;
    self->count = rc_list_recipes(&self->landscape, self->run->solver->counts_faults, recipes);
    for (int32_t i = 0; i < self->count; i++)
        self->options[i] = (option){.recipe = recipes[i],
                                    .melted = true,
                                    .setting = {0.25 * typical, (i == RC_LOOSE ? 1 : 3) * typical}};
}

void rc_anneal_with_tables(rc_run *run) {
    while (!run->stopped) {
        rc_arena arena = {0};
        strategy self = {.run = run};
        self.first = RC_CLONE(&arena, run->best, run->problem->n);
        if (rc_landscape_init(&self.landscape, &arena, run, rc_ceiling_of(run)))
            rc_anneal_in_flocks(run, &self.landscape);
        if (!run->stopped) {
            rc_crew_init(&self.crew, &arena, run, &self.landscape);
            self.blender = rc_blender_new(&arena, run->problem);
            list_options(&self);
            if (rc_run_allocated(run, &arena) && rc_run_spend(run, SETUP_WORK))
                spend_budget(&self);
        }
        rc_arena_free(&arena);
    }
}
