#include "strategy.h"

#include "../color/order.h"
#include "../states/general/chain_state.h"
#include "../states/heat_bath/descent.h"
#include "../states/general/general_state.h"
#include "../states/heat_bath/heat_bath.h"
#include "../states/lanes/lane_state.h"
#include "../states/table/recipes.h"
#include "breeding.h"

#define RESCALE 0.25   /* a ceiling this far below the largest cost calls for a new landscape */
#define SETUP_WORK 2e5 /* and the shortest run that is worth making */
#define FROZEN 5       /* a temperature this far above the typical cost: heat no longer moves anything */

/* With many conflicts. The loose recipe gains most from length. */
static const rc_breeding SCARCE = {1.0 / 3, 0.45, 0.9, 0.14, false};
static const rc_breeding LOOSE = {1, 0.45, 0.9, 0.14, false};
static const rc_breeding FIRM = {1, 2, 0.9, 0.14, false};
/* With a matrix, few conflicts and no limits, a child is valid at birth and settles quickly. So many short
 * generations do best, from founders that have nothing in common. */
static const rc_breeding FREE_MATRIX = {20, 7, 0.5, 0.45, true};
/* Under limits a child must first put its sizes right, which takes a longer run. Clusters are the exception:
 * they form at once as the heat falls. */
static const rc_breeding CLUSTERED = {20, 4, 0.9, 0.45, false};
static const rc_breeding SWAPPING = {0.15, 0.8, 0.9, 0.14, false};
static const rc_breeding PLAIN = {0.6, 0.8, 0.9, 0.14, false};

/* Trials, and then long runs of the winner. */
static void anneal(rc_driver *driver, rc_arena *arena) {
    if (!rc_driver_open(driver, arena))
        return;
    for (rc_option *best = rc_hold_trials(driver); rc_driver_is_going(driver);)
        rc_anneal_to_the_end(driver, best);
}

/* Proper colorings then lie too far apart to walk between, and a trial is too short to reach a new one. */
static bool are_colors_scarce(const rc_option *options, const rc_landscape *landscape) {
    return options[RC_LOOSE].was_stuck &&
           options[RC_PROPER].setting.temperature > FROZEN * landscape->typical;
}

static rc_option *favor(rc_option *option) {
    option->successes += 4;
    return option;
}

/* Reads the kind of instance from the trials, and may overrule their choice of the `best` option. */
static const rc_breeding *choose_breeding(rc_option *options, const rc_landscape *landscape,
                                          rc_option **best) {
    if (landscape->is_tight && are_colors_scarce(options, landscape)) {
        *best = favor(&options[RC_LOOSE]);
        return &SCARCE;
    }
    if (landscape->is_tight)
        return *best == &options[RC_LOOSE] ? &LOOSE : &FIRM;
    if (!landscape->dense)
        return &PLAIN;
    /* Classes that hold together in the cold were made by the costs and not by chance. */
    bool is_clustered = *best == &options[RC_HOT] || !options[RC_COOL].has_mixed;
    if (is_clustered && *best == &options[RC_COOL])
        *best = favor(&options[RC_HOT]);
    if (!landscape->limits.most)
        return &FREE_MATRIX;
    return is_clustered ? &CLUSTERED : *best == &options[RC_SWAPPING] ? &SWAPPING : &PLAIN;
}

/* The budget, in runs of the least useful length. */
static double effort_of(const rc_driver *driver, const rc_landscape *landscape) {
    double pairs = (double)landscape->n * landscape->n;
    if (!landscape->dense && !landscape->is_tight)
        pairs = fmin(pairs, 30.0 * (double)landscape->weight_count);
    return rc_run_left(driver->run) * driver->replicas.threads / (SETUP_WORK + 33 * pairs);
}

/* Returns early once the best coloring pays so little that the landscape's integers blur what is left. */
static void anneal_tables(rc_run *run, rc_arena *arena, const rc_landscape *landscape) {
    rc_blender blender = rc_blender_new(arena, run->problem);
    double entries = (landscape->dense && !landscape->is_tight ? 0.15 : 1) * (double)landscape->weight_count;
    rc_driver driver = {.run = run,
                        .shortest = SETUP_WORK + 30 * (entries + (double)landscape->n * landscape->colors),
                        .has_enough = !run->problem->instance->gains,
                        .enough = 1e-3 * landscape->ceiling,
                        /* Whether a recipe frees a coloring shows only on one that is well set. */
                        .keeps_start = landscape->is_tight,
                        .blender = &blender};
    int32_t tables = driver.count =
        rc_list_table_options(landscape, run->solver->counts_faults, driver.options);
    rc_plan_chains(&driver, arena);
    if (!rc_driver_open(&driver, arena) || !rc_run_spend(run, SETUP_WORK))
        return;
    rc_option *best = rc_hold_trials(&driver);
    if (!rc_driver_is_going(&driver) || rc_ceiling_of(run) < RESCALE * landscape->largest)
        return;
    if (!run->solver->counts_faults) {
        const rc_breeding *how = choose_breeding(driver.options, landscape, &best);
        double effort = how->brevity * effort_of(&driver, landscape);
        driver.count = tables;
        /* Only tables breed, which gains more than a very long run. So winning chains make the first member.
         */
        if (best == driver.options + tables && effort > RC_BREEDING_EFFORT)
            rc_anneal_once(&driver, best, run->best, RC_CHAINS_SHARE * rc_run_left(run));
        if (effort > RC_BREEDING_EFFORT)
            rc_breed(&driver, landscape, how, effort);
    }
    while (rc_driver_is_going(&driver))
        rc_anneal_to_the_end(&driver, best);
}

static void anneal_landscape(rc_run *run, rc_arena *arena) {
    rc_landscape landscape;
    rc_driver driver = {.run = run, .count = 1};
    if (!rc_landscape_init(&landscape, arena, run, rc_ceiling_of(run)))
        return;
    if (rc_lanes_suit(&driver, arena, &landscape))
        anneal(&driver, arena);
    else
        anneal_tables(run, arena, &landscape);
}

static void anneal_without_tables(rc_run *run, rc_arena *arena) {
    rc_driver driver = {.run = run, .count = 1};
    rc_plan_heat_bath(&driver);
    double too_little = 4 * rc_pass_work(run->problem);
    if (rc_run_left(run) > too_little && rc_driver_open(&driver, arena))
        for (rc_hold_trials(&driver); !run->stopped && rc_run_left(run) > too_little;)
            rc_anneal_to_the_end(&driver, driver.options);
    while (!run->stopped)
        rc_descend(run);
}

static void anneal_terms(rc_run *run, rc_arena *arena) {
    rc_driver driver = {.run = run, .must_try = true};
    if (rc_plan_general(&driver, arena))
        rc_plan_chains(&driver, arena);
    if (!run->stopped)
        anneal(&driver, arena);
}

void rc_improve(rc_run *run) {
    while (!run->stopped) {
        rc_arena arena = {0};
        if (rc_has_terms(run->problem))
            anneal_terms(run, &arena);
        else if (rc_landscape_suits(run))
            anneal_landscape(run, &arena);
        else
            anneal_without_tables(run, &arena);
        rc_run_allocated(run, &arena);
        rc_arena_free(&arena);
    }
}

void rc_satisfy_terms(rc_run *run, const int32_t *start) {
    rc_arena arena = {0};
    rc_driver driver = {.run = run};
    if (rc_plan_rules_only(&driver, &arena) && rc_driver_open(&driver, &arena)) {
        for (int32_t v = 0; v < run->problem->n; v++)
            driver.start[v] = start ? start[v] : -1;
        rc_color_in_order(run, driver.start);
        /* The first run is made whatever the budget, since it is the one that colors every vertex. */
        double length = driver.shortest;
        do {
            rc_anneal_once(&driver, driver.options, driver.start, fmin(length, rc_run_left(run) + 1));
            length *= 2;
        } while (!run->stopped && run->best_objective == INFINITY);
    }
    rc_arena_free(&arena);
}
