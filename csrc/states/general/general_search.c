#include "general_search.h"

#include "../../anneal/breeding.h"
#include "../../exact/messages.h"
#include "general_state.h"

#define SETUP_WORK 5e4
#define SHORTEST_PASSES 10
#define USEFUL_PASSES 100

static void add_option(rc_driver *driver, rc_option option, rc_recipe recipe, rc_crossover_kind crossover) {
    assert(driver->count < RC_MOST_OPTIONS);
    option.recipe = recipe;
    option.recipe.resamplings = RC_RESAMPLINGS;
    option.crossover = crossover;
    driver->options[driver->count++] = option;
}

/* Where the bound by messages rises, its reduced costs say which colors a good coloring is likely to have. */
static bool find_guidance(rc_run *run, rc_arena *arena, rc_general_costs *costs) {
    const rc_pair_index *pairs = &costs->pairs;
    if (!pairs->has_tables || !run->problem->terms.pair_count)
        return false;
    float *reduced_costs = RC_NEW(arena, float, (size_t)pairs->n * (size_t)pairs->sites.stride);
    costs->reduced_costs = reduced_costs;
    return reduced_costs &&
           rc_pass_messages(run, pairs, RC_GUIDANCE_SHARE * rc_run_left(run), reduced_costs) > -INFINITY;
}

/* A first answer from a start that is nearly right, before any heat can make the search forget it. */
static void polish(rc_driver *driver, rc_option option) {
    option.recipe = RC_GENTLE_RECIPE;
    option.replica_work = 0;
    rc_anneal_once(driver, &option, driver->start,
                   fmin(RC_POLISH_SHARE * rc_run_left(driver->run), 100 * driver->shortest));
}

static void list_options(rc_driver *driver, rc_arena *arena, rc_option option, rc_general_costs *costs,
                         bool is_tight) {
    driver->count = 0;
    if (costs->pairs.rule_count || costs->classes.rule_count)
        add_option(driver, option, (rc_recipe){.broken = RC_GENERAL_BROKEN}, RC_COMMON_COLORS);
    if (!is_tight && find_guidance(driver->run, arena, costs))
        add_option(driver, option, (rc_recipe){.guidance = RC_GUIDANCE, .traits = {0.5, 0.5}},
                   RC_COMMON_COLORS);
    if (driver->run->problem->home)
        add_option(driver, option, RC_GENTLE_RECIPE, RC_ONE_PARENT);
    add_option(driver, option, (rc_recipe){0}, RC_COMMON_COLORS);
}

/* A child settles slowly among many conflicts, and at once if it is spliced from pieces. */
static const rc_breeding USUAL = {1, 1.5, 0.9, 0.14, .keeps_best = true};
static const rc_breeding TIGHT = {1, 1, 0.9, 0.14, .keeps_best = true};
static const rc_breeding SPLICED = {1, 8, 0.9, 0.14, .keeps_best = true};
/* A gentle run that has strayed seldom finds its way back, so at first many begin at the start itself. A
 * small repair then gains more from a few lines of short runs than from one long run. */
static const rc_breeding FROM_START = {3, 1, 1.3, 0, .keeps_best = true};
static const rc_breeding FROM_REPAIR = {3, 2, 0.5, 0, .keeps_best = true};

/* Spends this share of what is left on gentle runs alone. */
static void breed_gently(rc_driver *driver, rc_option option, rc_breeding how, double useful_work,
                         double share) {
    rc_run *run = driver->run;
    if (!rc_driver_is_going(driver))
        return;
    driver->count = 0;
    add_option(driver, option, RC_GENTLE_RECIPE, RC_ONE_PARENT);
    rc_breeder breeder;
    double effort = how.brevity * rc_run_left(run) * driver->replicas.threads / useful_work;
    rc_breeder_open(&breeder, driver, how, effort);
    rc_breed_until(&breeder, (1 - share) * breeder.whole);
    rc_breeder_close(&breeder);
    RC_COPY(driver->start, run->best, run->length);
}

/* The vertices that the best coloring has moved from their homes. */
static int32_t count_strays(const rc_run *run) {
    const int32_t *home = run->problem->home;
    int32_t count = 0;
    for (int32_t v = 0; v < run->problem->n; v++)
        if (home[v] >= 0 && home[v] != run->best[v])
            count++;
    return count;
}

void rc_anneal_terms(rc_run *run, rc_arena *arena) {
    rc_general_costs costs;
    rc_option option;
    if (!rc_open_general(&option, &costs, arena, run, NULL, false))
        return;
    double n = run->problem->n, cells = n * costs.pairs.sites.count;
    double useful_work = SETUP_WORK + USEFUL_PASSES * costs.pass_work;
    bool is_tight = rc_has_tight_rules(&costs.pairs);
    option.replica_work = RC_GENERAL_REPLICA_WORK * n * cells;
    rc_driver driver = {.run = run,
                        .options = {option},
                        .count = 1,
                        .must_try = true,
                        .shortest = SETUP_WORK + SHORTEST_PASSES * costs.pass_work};
    if (!rc_driver_open(&driver, arena) || run->stopped)
        return;
    polish(&driver, option);
    /* Gentle runs come first. If a hot run won before the nearest repair was found, the search would go on
     * from a distant coloring and never come back. */
    if (run->problem->home)
        breed_gently(&driver, option, FROM_START, useful_work, RC_NEAR_SHARE);
    list_options(&driver, arena, option, &costs, is_tight);
    rc_option *best = rc_hold_trials(&driver);
    /* A gentle run cannot lose a trial, since it keeps its start. So plain cooling gets one longer chance. */
    if (best->recipe.hot && rc_driver_is_going(&driver)) {
        rc_anneal_once(&driver, &driver.options[driver.count - 1], driver.start,
                       RC_FRESH_SHARE * rc_run_left(run));
        RC_COPY(driver.start, run->best, run->length);
    }
    if (best->recipe.hot && count_strays(run) <= RC_SMALL_REPAIR)
        breed_gently(&driver, option, FROM_REPAIR, useful_work, 1);
    else if (is_tight)
        rc_breed_or_anneal(&driver, best, TIGHT, SETUP_WORK + USEFUL_PASSES * n * cells);
    else
        rc_breed_or_anneal(&driver, best, rc_has_pieces(run->problem) ? SPLICED : USUAL, useful_work);
}

/* The first term whose shape knows where its vertices should start has its say. */
static void suggest_colors(rc_arena *arena, const rc_problem *problem, int32_t *coloring) {
    for (int32_t t = 0; t < problem->terms.pair_count; t++) {
        const rc_pair_term *term = &problem->terms.pairs[t];
        if (term->shape->suggest_colors) {
            term->shape->suggest_colors(arena, problem, term, coloring);
            return;
        }
    }
}

void rc_satisfy_terms(rc_run *run, const int32_t *start) {
    rc_arena arena = {0};
    rc_general_costs costs;
    rc_driver driver = {.run = run, .count = 1};
    if (rc_open_general(driver.options, &costs, &arena, run, NULL, true) && rc_driver_open(&driver, &arena)) {
        driver.options->setting =
            (rc_setting){.temperature = RC_MENDING_TEMPERATURE,
                         .ladder = rc_even_ladder(RC_MENDING_TEMPERATURE, RC_MENDING_TEMPERATURE)};
        for (int32_t v = 0; v < run->problem->n; v++)
            driver.start[v] = start ? start[v] : -1;
        suggest_colors(&arena, run->problem, driver.start);
        /* The first run is made whatever the budget, since it is the one that colors every vertex. */
        double length = 4 * SETUP_WORK + SHORTEST_PASSES * costs.pass_work;
        do {
            rc_anneal_once(&driver, driver.options, driver.start, fmin(length, rc_run_left(run) + 1));
            length *= 2;
        } while (!run->stopped && run->best_objective == INFINITY);
    }
    rc_arena_free(&arena);
}
