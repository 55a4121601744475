#include "multilevel.h"

#include "../../anneal/breeding.h"
#include "../../presolve/coarsen.h"
#include "cycle.h"

#define LONGEST_TRIAL 0.15 /* of the budget; if one cycle takes more, annealing would get nowhere */
#define HEADWAY 0.005      /* of the distance to the floor, that cycles must gain on what annealing found */
#define BYTES_AN_ENTRY 50  /* of the instance, for one thread */

#define CYCLES ((rc_breeding){1, 1, 0.55, 0.05, .scatters = false})

static double best_member(const rc_population *population) {
    double best = INFINITY;
    for (int32_t i = 0; i < population->size; i++)
        best = fmin(best, population->members[i].objective);
    return best;
}

/* Both sides start from nothing, or a good start would pass for the work of annealing. The first cycles are
 * short, so where annealing beats them they get a second chance, with its coloring among the parents. */
static bool wins_the_trial(rc_breeder *breeder, rc_method plain, int32_t *annealed) {
    rc_run *run = breeder->driver->run;
    rc_population *population = &breeder->population;
    double whole = breeder->whole;
    rc_breed_until(breeder, (1 - RC_COARSENING_TRIAL) * whole);
    if (run->stopped || rc_run_left(run) < (1 - LONGEST_TRIAL) * whole || !population->size)
        return population->size > 0;
    double rival = rc_delegate(run, plain, *run->solver, RC_COARSENING_TRIAL, NULL, annealed);
    double to_beat = (1 - HEADWAY) * rival + HEADWAY * run->problem->instance->gains;
    if (best_member(population) < to_beat || rival == INFINITY)
        return true;
    rc_population_admit(population, annealed, rival, NULL, 0);
    breeder->born = population->capacity;
    rc_breed_until(breeder, rc_run_left(run) - RC_COARSENING_TRIAL * whole);
    return best_member(population) < to_beat;
}

static void breed(rc_driver *driver, const rc_instance *relaxed, rc_method plain, int32_t *scratch) {
    rc_run *run = driver->run;
    rc_breeder breeder;
    double cycles = rc_run_left(run) * driver->replicas.threads / rc_cycle_work(relaxed);
    rc_breeder_open(&breeder, driver, CYCLES, cycles * cycles);
    breeder.length = breeder.whole / RC_CYCLES;
    if (!run->stopped && wins_the_trial(&breeder, plain, scratch) && !run->stopped) {
        rc_population_admit(&breeder.population, run->best, run->best_objective, NULL, breeder.how.spacing);
        rc_breed_until(&breeder, 0);
    }
    rc_breeder_close(&breeder);
}

void rc_search_coarsened(rc_run *run, rc_method plain) {
    rc_arena arena = {0};
    rc_cycle_costs costs;
    if (rc_relax_for_coarsening(&costs.relaxed, &arena, run) &&
        rc_run_left(run) > rc_cycle_work(costs.relaxed.instance)) {
        rc_driver driver = {.run = run, .count = 1};
        driver.options[0] =
            (rc_option){.kind = &RC_CYCLE_STATE,
                        .costs = &costs,
                        .crossover = RC_BOTH_PARENTS,
                        .bytes = BYTES_AN_ENTRY * (double)rc_instance_entries(costs.relaxed.instance)};
        costs.limits = rc_limits_of(&arena, &costs.relaxed);
        int32_t *scratch = RC_NEW(&arena, int32_t, run->problem->n);
        if (rc_driver_open(&driver, &arena))
            breed(&driver, costs.relaxed.instance, plain, scratch);
    }
    rc_run_allocated(run, &arena);
    rc_arena_free(&arena);
}
