#include "breeding.h"

#include "../states/table/table_state.h"
#include "population.h"

/* Options whose children have got into the population are drawn more often. */
static rc_option *draw_option(rc_driver *driver) {
    double weights[RC_MOST_OPTIONS], total = 0;
    for (int32_t i = 0; i < driver->count; i++)
        total += weights[i] = pow((driver->options[i].successes + 0.3) / (driver->options[i].tries + 2), 2);
    int32_t drawn = 0;
    for (double left = total * rc_uniform(&driver->run->random);
         drawn < driver->count - 1 && left > weights[drawn];)
        left -= weights[drawn++];
    return &driver->options[drawn];
}

static void start_from_a_child(rc_run *run, rc_population *population, rc_replica *replica) {
    /* A blend is seldom proper. */
    rc_population_child(population, &run->random, replica->recipe.broken > 0, replica->start);
    replica->recipe.hot *= RC_CHILD_ACCEPTANCE * pow(2, 2 * rc_uniform(&run->random) - 1);
    replica->recipe.broken *= RC_CHILD_BROKEN;
    replica->setting.temperature *= RC_CHILD_TEMPERATURE;
}

static void scatter(rc_run *run, const rc_landscape *landscape, int32_t *coloring) {
    for (int32_t v = 0; v < landscape->n; v++) {
        int32_t color = rc_below(&run->random, landscape->colors);
        if (rc_landscape_cost(landscape, v, color) != RC_BARRED)
            coloring[v] = color;
    }
}

static void admit(rc_run *run, rc_population *population, rc_replica *replica, double spacing) {
    if (replica->objective < INFINITY && rc_population_splice(population, replica->state->best))
        replica->objective = rc_run_offer(run, replica->state->best);
    bool success =
        rc_population_admit(population, rc_table_of_state(replica->state), replica->objective, spacing);
    replica->option->successes = RC_RECIPE_MEMORY * replica->option->successes + success;
    replica->option->tries = RC_RECIPE_MEMORY * replica->option->tries + 1;
}

void rc_breed(rc_driver *driver, const rc_landscape *landscape, const rc_breeding *how, double effort) {
    rc_run *run = driver->run;
    rc_replicas *replicas = &driver->replicas;
    rc_arena arena = {0};
    rc_population population;
    double births = fmax(how->births * sqrt(effort), 4 * replicas->threads);
    int32_t capacity = (int32_t)fmin(RC_LARGEST_POPULATION, how->members * sqrt(births) + 0.5);
    rc_population_init(&population, &arena, landscape, capacity);
    rc_run_allocated(run, &arena);
    double whole = rc_run_left(run), length = whole * replicas->threads / births;
    for (int32_t born = 0; rc_driver_is_going(driver);) {
        for (int32_t i = 0; i < replicas->threads; i++, born++) {
            if (!rc_assign(replicas, i, draw_option(driver), born ? driver->start : run->best))
                break;
            if (born >= capacity && population.size > 1)
                start_from_a_child(run, &population, &replicas->each[i]);
            else if (born && how->scatters)
                scatter(run, landscape, replicas->each[i].start);
        }
        if (run->out_of_memory)
            break;
        double left = rc_run_left(run);
        rc_replicas_anneal(replicas, replicas->threads, left < 1.5 * length ? left + 1 : length, false);
        for (int32_t i = 0; i < replicas->threads; i++)
            admit(run, &population, &replicas->each[i], how->spacing * left / whole);
        rc_run_spend(run, population.splicer.work);
        population.splicer.work = 0;
    }
    rc_arena_free(&arena);
}
