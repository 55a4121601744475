#include "anneal.h"

#include "../anneal/schedule.h"
#include "weights.h"

#define TICK 25e3      /* work between settings of the temperature */
#define MENDED 0.9     /* where the last conflicts should be whole again */
#define WEIGHT_GAIN 15 /* e-folds of conflict weight a run: following the schedule against noise */
#define URGENCY 30 /* e-folds of conflict weight a run, when the end is near and nothing proper was seen */
/* Conflicts broken at the end, on average: proper often, yet still passing through. */
#define LINGERING 0.38
/* For a conflict that stays broken: faster changes stir more, and settle less. */
#define REWEIGHINGS 25000 /* a run */
#define RAISE 1.25        /* temperatures */
#define LATE_GROWTH 0.7   /* of its weight, at the very end, shared by those that are broken */
#define DECAY 0.085

/* Mending begins once nothing proper was seen for a while: early if weight has stopped helping, else late. */
#define PATIENCE 0.05
#define STRAIN 2.5 /* the conflict weight, beside the one that it settled at */
#define EARLY_MENDING 0.5
#define LATE_MENDING 0.92
#define POLISH 3 /* ticks among proper colorings after mending, to win back what that cost */

void rc_annealer_init(rc_annealer *annealer, rc_arena *arena, const rc_landscape *landscape,
                      rc_random *random, bool is_first) {
    rc_mover_init(&annealer->mover, arena, landscape, rc_fork(random), is_first);
    rc_mender_init(&annealer->mender, arena, landscape->problem, rc_fork(random));
}

bool rc_anneal_begin(rc_annealer *annealer, rc_recipe recipe, rc_setting setting, const int32_t *coloring) {
    rc_mover *mover = &annealer->mover;
    annealer->recipe = recipe;
    annealer->settled = setting;
    annealer->progress = annealer->next_reweighing = annealer->steered_progress = 0;
    annealer->broken_sum = annealer->ticks = annealer->recent_energy = annealer->last_proper = 0;
    annealer->steered_work = mover->table.work;
    mover->strict = recipe.broken == 0 && mover->table.landscape->has_conflicts;
    mover->best_energy = INT64_MAX;
    mover->keeps = annealer->mending = annealer->was_stuck = false;
    mover->uphill = 0;
    rc_set_temperature(mover, setting.temperature);
    rc_loads_reset(&mover->table.loads, mover->temperature, recipe.spill > 0);
    rc_table_load(&mover->table, coloring, mover->strict ? INFINITY : setting.conflict_weight);
    return !(mover->strict && mover->table.broken);
}

void rc_anneal_follow(rc_annealer *annealer, const rc_annealer *leader) {
    rc_table *table = &annealer->mover.table;
    rc_table_recolor(table, leader->mover.table.color);
    if (table->landscape->has_conflicts)
        rc_table_set_base_weight(table, leader->mover.table.base_weight);
    rc_set_temperature(&annealer->mover, leader->mover.temperature);
    annealer->recent_energy = leader->recent_energy;
}

/* Returns the number of passes made. A pass tries every vertex in every color. */
static double stir(rc_annealer *annealer, double work) {
    rc_mover *mover = &annealer->mover;
    const rc_landscape *landscape = mover->table.landscape;
    int32_t n = landscape->n, colors = landscape->colors;
    double swaps = annealer->recipe.swaps * colors,
           chains = annealer->recipe.chains * n * landscape->has_conflicts, passes = 0;
    if (!landscape->dense) /* the same share of the time, though each try is far shorter */
        swaps *= 0.1 * n * n / (double)(landscape->weight_count + 10 * (size_t)n);
    double end = mover->table.work + work;
    do {
        double share = rc_try_moves(mover);
        for (annealer->swaps_owed += swaps * share; annealer->swaps_owed >= 1; annealer->swaps_owed--) {
            rc_try_swaps(mover, annealer->next_vertex);
            annealer->next_vertex = annealer->next_vertex + 1 < n ? annealer->next_vertex + 1 : 0;
        }
        for (annealer->chains_owed += chains * share; annealer->chains_owed >= 1; annealer->chains_owed--) {
            int32_t v = rc_below(&mover->random, n);
            rc_try_chain(mover, v, rc_below(&mover->random, colors));
        }
        passes += share;
    } while (mover->table.work < end);
    return passes;
}

static void steer_temperature(rc_annealer *annealer, double passes, double step) {
    const rc_recipe *recipe = &annealer->recipe;
    rc_mover *mover = &annealer->mover;
    double agitation = mover->uphill / (passes * mover->table.landscape->n);
    double factor = rc_cooling(recipe->hot, recipe->cold, annealer->progress, step, agitation,
                               rc_table_is_valid(&mover->table));
    double before = mover->temperature;
    rc_set_temperature(mover, before * factor);
    if (annealer->progress < MENDED)
        rc_loads_scale(&mover->table.loads, mover->temperature / before);
    mover->uphill = 0;
}

static void steer_conflict_weight(rc_annealer *annealer) {
    rc_table *table = &annealer->mover.table;
    double step = annealer->progress - annealer->steered_progress;
    annealer->broken_sum += table->broken;
    annealer->ticks++;
    bool urgent = annealer->progress > MENDED && table->broken && annealer->mover.best_energy == INT64_MAX;
    double patience = urgent ? 2 : 20;
    if (step < (urgent ? 0.01 : 0.004) ||
        table->work - annealer->steered_work < patience * rc_base_weight_work(table))
        return;
    double unmended = fmax(0, 1 - annealer->progress / MENDED);
    double wanted = annealer->recipe.broken * table->landscape->n * unmended * unmended + LINGERING;
    double error = log((annealer->broken_sum / annealer->ticks + 1) / (wanted + 1));
    double gain = fmin(0.2, WEIGHT_GAIN * step * (annealer->progress < RC_SETTLING ? 3 : 1));
    double change = urgent ? fmax(gain * error, URGENCY * step) : gain * error;
    rc_table_set_base_weight(table, ceil(table->base_weight * exp(change)));
    annealer->steered_progress = annealer->progress;
    annealer->steered_work = table->work;
    annealer->broken_sum = annealer->ticks = 0;
}

/* A conflict that stays broken gets heavier until it is mended, and then slowly forgotten. This lets the base
 * weight be so low that vertices pass through conflicts freely. */
static void reweigh(rc_annealer *annealer) {
    rc_mover *mover = &annealer->mover;
    double before = mover->table.work;
    if (annealer->progress < annealer->next_reweighing || before < annealer->work_before_reweighing)
        return;
    annealer->next_reweighing = annealer->progress + 1.0 / REWEIGHINGS;
    double growth = LATE_GROWTH * pow(annealer->progress, 6) / (1 + mover->table.broken);
    rc_table_reweigh(&mover->table, RAISE * mover->temperature, growth, DECAY);
    annealer->work_before_reweighing =
        mover->table.work + 2 * (mover->table.work - before); /* a third at most */
}

static void steer_prices(rc_annealer *annealer, double step) {
    rc_table *table = &annealer->mover.table;
    double spill = annealer->recipe.spill * fmax(0, 1 - pow(annealer->progress / MENDED, 2));
    double gain = fmin(annealer->recipe.repricing * step, 0.5) * (annealer->progress > MENDED ? 3 : 1);
    rc_loads_steer(&table->loads, annealer->mover.temperature, spill, gain);
    rc_table_read_tolls(table);
    table->work += 60.0 * table->landscape->colors + (table->relief ? table->landscape->n : 0);
}

static bool is_stuck(const rc_annealer *annealer) {
    const rc_table *table = &annealer->mover.table;
    bool strained = table->base_weight > STRAIN * annealer->settled.conflict_weight;
    return table->broken && annealer->progress > annealer->last_proper + PATIENCE &&
           annealer->progress > (strained ? EARLY_MENDING : LATE_MENDING);
}

static void mend(rc_annealer *annealer, double work) {
    rc_mover *mover = &annealer->mover;
    if (!rc_mend_advance(&annealer->mender, &mover->table, work))
        return;
    annealer->mending = false;
    annealer->last_proper = annealer->progress;
    rc_keep_if_best(mover);
    mover->strict = true;
    stir(annealer, POLISH * work);
    rc_keep_if_best(mover);
    mover->strict = false;
    rc_table_set_base_weight(&mover->table, annealer->weight_before_mending);
    annealer->steered_progress = annealer->progress;
    mover->uphill = 0;
}

static void steer(rc_annealer *annealer, double passes, double step) {
    rc_mover *mover = &annealer->mover;
    rc_table *table = &mover->table;
    mover->keeps = annealer->progress > RC_SETTLING;
    rc_keep_if_best(mover);
    steer_temperature(annealer, passes, step);
    if (table->loads.of)
        steer_prices(annealer, step);
    if (!mover->strict && table->landscape->has_conflicts) {
        reweigh(annealer);
        steer_conflict_weight(annealer);
    }
    if (annealer->progress - step < RC_SETTLING)
        annealer->settled = (rc_setting){mover->temperature, table->base_weight};
    annealer->recent_energy += fmin(1, 400 * step) * ((double)table->energy - annealer->recent_energy);
    if (!table->broken)
        annealer->last_proper = annealer->progress;
    if (is_stuck(annealer)) {
        annealer->mending = annealer->was_stuck = true;
        annealer->weight_before_mending = table->base_weight;
        rc_mend_begin(&annealer->mender, table);
    }
}

void rc_anneal_advance(rc_annealer *annealer, double work, double progress) {
    rc_table *table = &annealer->mover.table;
    double tick = TICK +
                  20.0 * RC_MIN(table->landscape->n, table->landscape->has_conflicts ? INT32_MAX : 5000) +
                  (table->loads.of ? 500.0 * table->landscape->colors : 0),
           from = annealer->progress, began = table->work;
    for (double done = 0; done < work;) {
        double passes = 0, before = annealer->progress;
        if (annealer->mending)
            mend(annealer, fmin(tick, work - done));
        else
            passes = stir(annealer, fmin(tick, work - done));
        done = table->work - began;
        annealer->progress = from + (progress - from) * fmin(1, done / work);
        if (passes > 0)
            steer(annealer, passes, annealer->progress - before);
    }
}
