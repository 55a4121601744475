#include "recipes.h"

#include "table_state.h"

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

static rc_recipe firm(void) {
    rc_recipe recipe = single_moves(0.03, 0.004);
    recipe.swaps = 1.6;
    recipe.chains = 0.12;
    return recipe;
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
    options[RC_FIRM].recipe = firm();
    options[RC_PROPER].recipe =
        (rc_recipe){.hot = 0.11, .cold = 0.009, .repricing = RC_REPRICING, .swaps = 1.6, .chains = 0.5};
    /* Links have no swaps between strangers, so there the classes must always be free to spill. */
    options[RC_PROPER].recipe.spill = landscape->dense ? 0 : RC_SPILL;
    return 3;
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
    options[1].recipe = firm(); /* for networks, whose tight clusters need swaps */
    return 2;
}

/* A spare vertex is then as bad as a conflict, and as hard to be rid of late in a run. */
static int32_t list_for_faults(rc_option *options) {
    options->recipe =
        (rc_recipe){.hot = 0.0035, .cold = 0.0012, .spill = 0.03, .repricing = RC_REPRICING / 10};
    return 1;
}

int32_t rc_list_table_options(const rc_landscape *landscape, bool counts_faults, rc_option *options) {
    int32_t count = counts_faults         ? list_for_faults(options)
                    : landscape->is_tight ? list_with_many_conflicts(landscape, options)
                    : landscape->dense    ? list_for_a_matrix(landscape, options)
                                          : list_for_links(options);
    for (rc_option *option = options; option < options + count; option++) {
        option->kind = &RC_TABLE_STATE;
        option->costs = landscape;
        option->bytes = 4.0 * ((double)landscape->weight_count * landscape->has_conflicts +
                               2.0 * landscape->colors * landscape->stride);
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
