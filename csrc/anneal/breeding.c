#include "breeding.h"

void rc_breeder_open(rc_breeder *breeder, rc_driver *driver, rc_breeding how, double effort) {
    int32_t threads = driver->replicas.threads;
    double births = fmax(how.births * sqrt(effort), 4 * threads), whole = rc_run_left(driver->run);
    *breeder = (rc_breeder){.driver = driver, .how = how, .whole = whole, .length = whole * threads / births};
    double capacity = fmin(RC_LARGEST_POPULATION, fmax(2, how.members * sqrt(births) + 0.5));
    rc_population_init(&breeder->population, driver->run, (int32_t)capacity);
    if (how.keeps_best && !driver->run->stopped)
        rc_population_admit(&breeder->population, driver->run->best, driver->run->best_objective, NULL, 0);
}

void rc_breeder_close(rc_breeder *breeder) {
    rc_arena_free(&breeder->population.arena);
}

static double merit(const rc_option *option) {
    return pow((option->successes + 0.3) / (option->tries + 2), 2);
}

/* Options whose children have got into the population are drawn more often. */
static rc_option *draw_option(rc_driver *driver) {
    rc_option *option, *last = driver->options + driver->count - 1;
    double total = 0;
    for (option = driver->options; option <= last; option++)
        total += merit(option);
    double left = total * rc_uniform(&driver->run->random);
    for (option = driver->options; option < last && left > merit(option); option++)
        left -= merit(option);
    return option;
}

/* A child starts cooler than a founder, or it would forget its parents. */
static void cool_child(rc_run *run, rc_replica *replica) {
    replica->recipe.broken *= RC_CHILD_BROKEN;
    if (replica->recipe.hot) {
        replica->recipe.hot *= RC_CHILD_ACCEPTANCE * pow(2, 2 * rc_uniform(&run->random) - 1);
        replica->setting.temperature *= RC_CHILD_TEMPERATURE;
    } else {
        replica->recipe.skipped = RC_CHILD_SKIPPING * replica->recipe.traits[0];
    }
}

static void scatter(rc_run *run, int32_t *coloring) {
    for (int32_t v = 0; v < run->problem->n; v++) {
        int32_t color = rc_below(&run->random, run->problem->colors);
        if (rc_color_cost(run->problem, v, color) < INFINITY)
            coloring[v] = color;
    }
}

static bool start_replica(rc_breeder *breeder, int32_t index) {
    rc_driver *driver = breeder->driver;
    rc_run *run = driver->run;
    rc_replica *replica = &driver->replicas.each[index];
    if (!rc_assign(&driver->replicas, index, draw_option(driver), breeder->born ? driver->start : run->best))
        return false;
    for (int i = 0; i < RC_TRAITS; i++)
        replica->recipe.traits[i] = rc_uniform(&run->random);
    if (breeder->born >= breeder->population.capacity && breeder->population.size > 0) {
        rc_population_cross(&breeder->population, replica);
        cool_child(run, replica);
    } else if (breeder->born && breeder->how.scatters) {
        scatter(run, replica->start);
    }
    breeder->born++;
    return true;
}

static void admit(rc_breeder *breeder, rc_replica *replica, double spacing) {
    rc_state *state = replica->state;
    rc_option *option = replica->option;
    option->successes *= RC_RECIPE_MEMORY;
    option->tries = RC_RECIPE_MEMORY * option->tries + 1;
    if (replica->objective < INFINITY && !replica->mate &&
        rc_population_splice(&breeder->population, state->best))
        replica->objective = rc_run_offer(breeder->driver->run, state->best);
    if (replica->objective < INFINITY &&
        rc_population_admit(&breeder->population, state->best, replica->objective, state, spacing))
        option->successes++;
}

void rc_breed_until(rc_breeder *breeder, double end) {
    rc_driver *driver = breeder->driver;
    rc_replicas *replicas = &driver->replicas;
    for (double left = rc_run_left(driver->run); rc_driver_is_going(driver) && (left > end || end == 0);) {
        for (int32_t i = 0; i < replicas->threads; i++)
            if (!start_replica(breeder, i))
                return;
        double length = left < 1.5 * breeder->length ? left + 1 : breeder->length;
        rc_replicas_anneal(replicas, replicas->threads, length, false);
        for (int32_t i = 0; i < replicas->threads; i++)
            admit(breeder, &replicas->each[i], breeder->how.spacing * left / breeder->whole);
        left = rc_run_left(driver->run);
    }
}

void rc_breed_or_anneal(rc_driver *driver, rc_option *best, rc_breeding how, double useful_work) {
    double effort = how.brevity * rc_run_left(driver->run) * driver->replicas.threads / useful_work;
    if (effort > RC_BREEDING_EFFORT && rc_driver_is_going(driver)) {
        rc_breeder breeder;
        rc_breeder_open(&breeder, driver, how, effort);
        rc_breed_until(&breeder, 0);
        rc_breeder_close(&breeder);
    }
    while (rc_driver_is_going(driver))
        rc_anneal_to_the_end(driver, best);
}
