#include "recipes.h"

#define SPILL 0.35 /* more lets more move, and leaves more to put right at the end */
#define REPRICING 3000
#define FEW_BROKEN 0.008 /* enough to pass through a conflict now and then */
#define FEW_SWAPS 0.35

static rc_recipe annealing(double hot, double cold) {
    return (rc_recipe){
        .broken = FEW_BROKEN, .spill = SPILL, .repricing = REPRICING, .hot = hot, .cold = cold};
}

static rc_recipe firm(void) {
    rc_recipe recipe = annealing(0.03, 0.004);
    recipe.swaps = 1.6;
    recipe.chains = 0.12;
    return recipe;
}

static int32_t list_with_many_conflicts(const rc_landscape *landscape, rc_recipe *recipes) {
    recipes[RC_LOOSE] = annealing(0.018, 0.0045);
    recipes[RC_LOOSE].broken = 0.14;
    recipes[RC_LOOSE].swaps = FEW_SWAPS;
    recipes[RC_FIRM] = firm();
    recipes[RC_PROPER] =
        (rc_recipe){.repricing = REPRICING, .swaps = 1.6, .chains = 0.5, .hot = 0.11, .cold = 0.009};
    /* Links have no swaps between strangers, so there the classes must always be free to spill. */
    recipes[RC_PROPER].spill = landscape->dense ? 0 : SPILL;
    return 3;
}

static int32_t list_for_a_matrix(const rc_landscape *landscape, rc_recipe *recipes) {
    const rc_limits *limits = &landscape->limits;
    /* Prices hold many moves back, so under limits the same heat shows as less agitation. */
    recipes[RC_COOL] = limits->most ? annealing(0.03, 0.005) : annealing(0.05, 0.008);
    recipes[RC_HOT] = limits->most ? annealing(0.1, 0.008) : annealing(0.8, 0.04);
    recipes[RC_SWAPPING] = annealing(0.06, 0.004);
    recipes[RC_SWAPPING].swaps = 0.5 * landscape->n / landscape->colors;
    recipes[RC_SWAPPING].spill = limits->smallest < limits->largest ? SPILL : 0;
    return 3;
}

static int32_t list_for_links(rc_recipe *recipes) {
    recipes[0] = annealing(0.07, 0.005);
    recipes[1] = firm(); /* for networks, whose tight clusters need swaps */
    return 2;
}

/* A spare vertex is then as bad as a conflict, and as hard to be rid of late in a run. */
static int32_t list_for_faults(rc_recipe *recipes) {
    recipes[0] = (rc_recipe){.spill = 0.03, .repricing = REPRICING / 10, .hot = 0.0035, .cold = 0.0012};
    return 1;
}

int32_t rc_list_recipes(const rc_landscape *landscape, bool counts_faults,
                        rc_recipe recipes[RC_MOST_RECIPES]) {
    int32_t count = counts_faults         ? list_for_faults(recipes)
                    : landscape->is_tight ? list_with_many_conflicts(landscape, recipes)
                    : landscape->dense    ? list_for_a_matrix(landscape, recipes)
                                          : list_for_links(recipes);
    /* Where sizes differ, the last gaps close only by swaps. */
    for (int32_t i = 0; i < count && landscape->limits.smallest < landscape->limits.largest; i++)
        recipes[i].swaps = fmax(recipes[i].swaps, FEW_SWAPS);
    return count;
}
