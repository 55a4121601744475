/* The few ways to anneal and to breed tables that are worth trying, and which of them suit a landscape. */
#include "recipes.h"

#include "../../anneal/breeding.h"
#include "../extraction/extraction.h"
#include "table_state.h"

/* Where each recipe stands in the list. With many conflicts, one breaks them and one does not. */
enum { RC_LOOSE, RC_PROPER };
/* With a matrix and few conflicts, two move single vertices from different heats, and one swaps. */
enum { RC_COOL, RC_HOT, RC_SWAPPING };

#define SETUP_WORK 2e5   /* and the shortest run that is worth making */
#define FROZEN 5         /* a temperature this far above the typical cost: heat no longer moves anything */
#define RESCALE 0.25     /* a ceiling this far below the largest cost calls for a new landscape */
#define FEW_COLORS 8     /* with these, a class is too much of a coloring to pass on whole */
#define FEW_BROKEN 0.008 /* enough to pass through a conflict now and then */
#define FEW_SWAPS 0.35
#define RESAMPLINGS 50

/* A first guess at the price of a conflict, in typical costs: low if many are to be broken. */
#define LOOSE_PRICE 1
#define FIRM_PRICE 3

static rc_recipe single_moves(double hot, double cold) {
    return (rc_recipe){
        .hot = hot, .cold = cold, .broken = FEW_BROKEN, .spill = RC_SPILL, .repricing = RC_REPRICING};
}

static int32_t list_with_many_conflicts(const rc_landscape *landscape, rc_option *options) {
    rc_option *loose = &options[RC_LOOSE];
    loose->recipe = single_moves(0.018, 0.0045);
    loose->recipe.broken = 0.14;
    loose->recipe.swaps = FEW_SWAPS;
    /* With gains, the objective says little of how much of it can change. */
    if (landscape->is_signed)
        loose->credit = RC_LOOSE_CREDIT * 0.2 * landscape->n * landscape->typical / landscape->scale;
    else
        loose->relative_credit = RC_LOOSE_CREDIT;
    options[RC_PROPER].recipe =
        (rc_recipe){.hot = 0.11, .cold = 0.009, .repricing = RC_REPRICING, .swaps = 1.6, .chains = 0.5};
    /* Links have no swaps between strangers, so there the classes must always be free to spill. */
    options[RC_PROPER].recipe.spill = landscape->dense ? 0 : RC_SPILL;
    return 2;
}

static int32_t list_for_a_matrix(const rc_landscape *landscape, rc_option *options) {
    const rc_limits *limits = &landscape->limits;
    /* Prices hold many moves back, so under limits the same heat shows as a lower acceptance rate. */
    options[RC_COOL].recipe = limits->most ? single_moves(0.03, 0.005) : single_moves(0.05, 0.008);
    options[RC_HOT].recipe = limits->most ? single_moves(0.1, 0.008) : single_moves(0.8, 0.04);
    rc_recipe *swapping = &options[RC_SWAPPING].recipe;
    *swapping = single_moves(0.035, 0.001);
    swapping->swaps = 0.5 * landscape->n / landscape->colors;
    swapping->spill = limits->smallest < limits->largest ? RC_SPILL : 0;
    return 3;
}

static int32_t list_for_links(rc_option *options) {
    options[0].recipe = single_moves(0.07, 0.005);
    /* For networks, whose tight clusters need swaps. */
    options[1].recipe = single_moves(0.03, 0.004);
    options[1].recipe.swaps = 1.6;
    options[1].recipe.chains = 0.12;
    return 2;
}

/* A spare vertex is then as bad as a conflict, and as hard to be rid of late in a run. */
static int32_t list_for_faults(rc_option *options) {
    options->recipe =
        (rc_recipe){.hot = 0.0035, .cold = 0.0012, .spill = 0.03, .repricing = RC_REPRICING / 10};
    return 1;
}

static int32_t list_recipes(const rc_landscape *landscape, bool counts_faults, rc_option *options) {
    if (counts_faults)
        return list_for_faults(options);
    if (landscape->is_tight)
        return list_with_many_conflicts(landscape, options);
    return landscape->dense ? list_for_a_matrix(landscape, options) : list_for_links(options);
}

/* Returns how many there are. The first is the best guess where there is no time for trials. */
static int32_t list_options(const rc_landscape *landscape, bool counts_faults, rc_option *options) {
    int32_t count = list_recipes(landscape, counts_faults, options);
    double own_weights = landscape->has_conflicts ? (double)landscape->weight_count : 0;
    bool has_large_classes = landscape->colors <= FEW_COLORS && !landscape->is_tight;
    for (rc_option *option = options; option < options + count; option++) {
        option->kind = &RC_TABLE_STATE;
        option->costs = landscape;
        option->bytes = 4 * (own_weights + 2.0 * landscape->colors * landscape->stride);
        /* A child of two parents is seldom proper. */
        if (option->recipe.broken > 0)
            option->crossover = has_large_classes ? RC_COMMON_COLORS : RC_WHOLE_CLASSES;
        option->recipe.resamplings = RESAMPLINGS;
        option->setting.temperature = 0.25 * landscape->typical;
        option->setting.rule_price =
            (option->recipe.broken > FEW_BROKEN ? LOOSE_PRICE : FIRM_PRICE) * landscape->typical;
        /* Where sizes differ, the last gaps close only by swaps. */
        if (landscape->limits.smallest < landscape->limits.largest)
            option->recipe.swaps = fmax(option->recipe.swaps, FEW_SWAPS);
    }
    return count;
}

/* ---- Breeding. ---- */

/* With many conflicts. The loose recipe gains most from length. */
static const rc_breeding SCARCE = {1.0 / 3, 0.45, 0.9, 0.14, .scatters = false};
static const rc_breeding LOOSE = {1, 0.45, 0.9, 0.14, .scatters = false};
static const rc_breeding PROPER = {1, 2, 0.9, 0.14, .scatters = false};
/* With a matrix, few conflicts and no limits, a child is valid at birth and settles quickly. So many short
 * generations do best, from founders that have nothing in common. */
static const rc_breeding FREE_MATRIX = {20, 7, 0.5, 0.45, .scatters = true};
/* Under limits a child must first put its sizes right, which takes a longer run. Clusters are the exception:
 * they form at once as the heat falls. */
static const rc_breeding CLUSTERED = {20, 4, 0.9, 0.45, .scatters = false};
static const rc_breeding SWAPPING = {0.15, 0.8, 0.9, 0.14, .scatters = false};
static const rc_breeding PLAIN = {0.6, 0.8, 0.9, 0.14, .scatters = false};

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
        return *best == &options[RC_LOOSE] ? &LOOSE : &PROPER;
    if (!landscape->dense)
        return &PLAIN;
    /* Classes that hold together in the cold were made by the costs and not by chance. */
    bool is_clustered = *best == &options[RC_HOT] || !options[RC_COOL].has_mixed;
    if (is_clustered && *best == &options[RC_COOL])
        *best = favor(&options[RC_HOT]);
    if (!landscape->limits.most)
        return &FREE_MATRIX;
    if (is_clustered)
        return &CLUSTERED;
    return *best == &options[RC_SWAPPING] ? &SWAPPING : &PLAIN;
}

/* Of a run of the least useful length. */
static double useful_work(const rc_landscape *landscape) {
    double pairs = (double)landscape->n * landscape->n;
    if (!landscape->dense && !landscape->is_tight)
        pairs = fmin(pairs, 30.0 * (double)landscape->weight_count);
    return SETUP_WORK + 33 * pairs;
}

void rc_anneal_tables(rc_run *run, rc_arena *arena, const rc_landscape *landscape) {
    rc_blender blender = rc_blender_new(arena, run->problem);
    double entries = (landscape->dense && !landscape->is_tight ? 0.15 : 1) * (double)landscape->weight_count;
    rc_driver driver = {.run = run,
                        .shortest = SETUP_WORK + 30 * (entries + (double)landscape->n * landscape->colors),
                        .has_enough = !run->problem->instance->gains,
                        .enough = 1e-3 * landscape->ceiling,
                        /* Whether a recipe frees a coloring shows only on one that is well set. */
                        .keeps_start = landscape->is_tight,
                        .blender = &blender};
    int32_t recipes = list_options(landscape, run->solver->counts_faults, driver.options);
    rc_option *extraction = &driver.options[recipes];
    driver.count = recipes;
    if (rc_open_extraction(extraction, arena, landscape)) {
        driver.count++;
        driver.must_try = true;
    }
    if (!rc_driver_open(&driver, arena) || !rc_run_spend(run, SETUP_WORK))
        return;
    rc_option *best = rc_hold_trials(&driver);
    if (!rc_driver_is_going(&driver) || rc_ceiling_of(run) < RESCALE * landscape->largest)
        return;
    driver.count = recipes;
    if (best == extraction && !extraction->was_valid)
        best = &driver.options[recipes - 1];
    /* A short trial understates extraction, so it has a share even if it lost. */
    if (best != extraction && extraction->was_valid)
        rc_anneal_once(&driver, extraction, driver.start, RC_EXTRACTION_SHARE * rc_run_left(run));
    /* Where extraction works, there are colors to spare, and one long run does better than breeding. */
    rc_breeding how = {0};
    if (!run->solver->counts_faults && !extraction->was_valid)
        how = *choose_breeding(driver.options, landscape, &best);
    rc_breed_or_anneal(&driver, best, how, useful_work(landscape));
}
