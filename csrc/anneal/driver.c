#include "driver.h"

#include "schedule.h"

#define MIXED 0.25         /* of the vertices: a trial that moves fewer never forgot its start */
#define UNASKED_MEMORY 0.5 /* of the most for replicas: whoever sets no budget expects a light run */
#define LONGEST_TRIAL 1e4  /* times the shortest */

bool rc_driver_open(rc_driver *driver, rc_arena *arena) {
    rc_run *run = driver->run;
    double bytes = 1;
    assert(driver->count > 0 && driver->count <= RC_MOST_OPTIONS);
    for (rc_option *option = driver->options; option < driver->options + driver->count; option++) {
        option->has_mixed = true;
        bytes = fmax(bytes, option->bytes);
    }
    bool has_limit = run->solver->iterations >= 0 || run->solver->seconds < INFINITY;
    double affordable = fmax(1, RC_REPLICA_BYTES * (has_limit ? 1 : UNASKED_MEMORY) / bytes);
    int32_t threads = (int32_t)fmin(driver->threads ? driver->threads : run->solver->threads, affordable);
    rc_replicas_init(&driver->replicas, arena, run, threads,
                     RC_MAX(threads, (int32_t)fmin(RC_MOST_REPLICAS, affordable)));
    driver->start = RC_CLONE(arena, run->best, run->length);
    return rc_run_allocated(run, arena);
}

bool rc_driver_is_going(const rc_driver *driver) {
    return !driver->run->stopped && !(driver->has_enough && driver->run->best_objective <= driver->enough);
}

/* Notes what a trial showed of its option, and returns its score. */
static double judge(rc_driver *driver, const rc_replica *replica) {
    rc_option *option = replica->option;
    option->setting = rc_learned_setting(replica->state);
    option->was_stuck = replica->state->was_stuck;
    option->was_valid = replica->objective < INFINITY;
    if (!option->was_valid) {
        option->has_mixed = true;
        return INFINITY;
    }
    if (driver->blender)
        option->has_mixed = rc_partition_distance(driver->blender, driver->start, replica->state->best) >
                            MIXED * driver->run->problem->n;
    return replica->objective - option->credit - option->relative_credit * replica->objective;
}

static rc_option *try_each_option(rc_driver *driver, double length) {
    rc_replicas *replicas = &driver->replicas;
    rc_option *best = NULL;
    double least = INFINITY;
    for (int32_t first = 0; first < driver->count && rc_driver_is_going(driver); first += replicas->threads) {
        for (int32_t i = 0; i < replicas->threads; i++)
            if (!rc_assign(replicas, i, &driver->options[(first + i) % driver->count], driver->start))
                return driver->options;
        rc_replicas_anneal(replicas, replicas->threads, length, false);
        for (int32_t i = 0; i < replicas->threads && !driver->run->stopped; i++) {
            double score = judge(driver, &replicas->each[i]);
            best = score < least ? replicas->each[i].option : best;
            least = fmin(score, least);
        }
    }
    /* The last option is the one that breaks least. */
    return best ? best : &driver->options[driver->count - 1];
}

rc_option *rc_hold_trials(rc_driver *driver) {
    rc_run *run = driver->run;
    rc_option *best = driver->options;
    double longest =
        fmin(RC_TRIAL_SHARE * rc_run_left(run) / driver->count, LONGEST_TRIAL * driver->shortest);
    int32_t steps = (int32_t)floor(log(longest / driver->shortest + 1e-9) / log(RC_TRIAL_GROWTH));
    /* The first trial only lets the controllers settle, so there are two or none. */
    if (steps == 0)
        steps = 1;
    for (steps = driver->must_try ? RC_MAX(steps, 0) : steps; steps >= 0 && rc_driver_is_going(driver);
         steps--) {
        best = try_each_option(driver, longest / pow(RC_TRIAL_GROWTH, steps));
        for (rc_option *option = driver->options; option < driver->options + driver->count; option++) {
            option->tries = option->tries / 2 + 2;
            option->successes /= 2;
        }
        best->successes += 2;
        if (!driver->keeps_start)
            RC_COPY(driver->start, run->best, run->length);
    }
    return best;
}

void rc_anneal_once(rc_driver *driver, rc_option *option, const int32_t *start, double length) {
    rc_replicas *replicas = &driver->replicas;
    int32_t most_turns = replicas->most / replicas->threads;
    double turns = option->replica_work ? fmin(fmax(floor(length / option->replica_work), 1), most_turns) : 1;
    int32_t count = replicas->threads * (int32_t)turns;
    for (int32_t i = 0; i < count; i++)
        if (!rc_assign(replicas, i, option, start))
            return;
    rc_replicas_anneal(replicas, count, length, true);
}

void rc_anneal_to_the_end(rc_driver *driver, rc_option *option) {
    double left = rc_run_left(driver->run);
    rc_anneal_once(driver, option, driver->run->best, fmax(left - driver->closing, left / 2) + 1);
}
