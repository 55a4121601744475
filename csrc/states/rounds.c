/* The course of a plan: coolings that double in length, so that easy rosters end at once and hard ones get
 * one long cooling, and between them a search for a design. A cooling is either hot, and forgets where it
 * began, or gentle, and improves a design or the user's start. */
#include "../base/system.h"
#include "../designs/design.h"
#include "../model/run.h"
#include "walk.h"

/* The first cooling's work for each seat: enough to finish an easy roster, and little beside a hard one. */
#define FIRST_WORK_A_SEAT 2e4
#define LEAST_STEPS 40 /* of temperature, in a cooling */
/* A fault's price, in temperatures. Low prices let a walk cross between valid plans, but it must come back.
 */
#define FIRST_FAULT_PRICE 12
#define LEAST_FAULT_PRICE 4
/* Time for the design search, as a multiple of the last cooling. It gets less where other costs also count.
 */
#define DESIGN_SHARE 3.0
#define DESIGN_SHARE_AMONG_OTHERS 0.5

typedef struct {
    rc_walk walk;
    rc_symmetry_search *search;
    int32_t design_rounds;
    double work;
    char padding[64]; /* keeps threads off each other's cache lines */
} worker;

typedef struct {
    rc_run run;
    const rc_rounds *job;
    worker *workers;
    int32_t threads;
    size_t seats;
    rc_design design;
    bool only_repeats; /* nothing tells one person from another */
    int32_t *origin, *order;
    double best_cost;
} planner;

static void walk_on(void *item) {
    worker *self = item;
    rc_walk_on(&self->walk, self->work);
}

static void search_on(void *item) {
    worker *self = item;
    rc_symmetry_search_on(self->search, self->design_rounds, self->work);
}

static void work_side_by_side(planner *p, void (*task)(void *), double work) {
    for (int32_t t = 0; t < p->threads; t++) {
        p->workers[t].work = work;
        p->workers[t].design_rounds = p->design.rounds;
    }
    rc_parallel(task, p->workers, sizeof *p->workers, p->threads, p->threads);
    rc_run_spend(&p->run, work);
}

static void collect_walks(planner *p) {
    const rc_solver *solver = p->run.solver;
    const rc_walk *leader = &p->workers[0].walk;
    for (int32_t t = 1; t < p->threads; t++)
        if (p->workers[t].walk.best_cost < leader->best_cost)
            leader = &p->workers[t].walk;
    /* Sums drift, and a plan that only seems better must not replace the user's start. */
    if (leader->best_cost >= p->best_cost - 1e-10 * p->job->gentle && leader->best_cost > solver->target)
        return;
    RC_COPY(p->job->plan, leader->best, p->seats);
    p->best_cost = leader->best_cost;
    if (p->best_cost <= solver->target)
        rc_run_stop(&p->run, RC_STOP_TARGET);
    if (solver->monitor && p->run.stop != RC_STOP_MONITOR &&
        solver->monitor(solver->context, p->job->plan, p->best_cost))
        rc_run_stop(&p->run, RC_STOP_MONITOR);
}

/* In a transversal design, person g stays in group g, which is the place for someone who is pinned there. */
static void seat_hosts(planner *p) {
    const int32_t *pin = p->run.problem->pin;
    int32_t *order = p->order;
    for (int32_t v = 0; pin && v < p->design.n; v++)
        for (int32_t g; (g = pin[order[v]]) >= 0 && pin[order[g]] != g;) {
            int32_t host = order[v];
            order[v] = order[g];
            order[g] = host;
        }
}

/* Rounds beyond the design's go through it again, with the people in another order. */
static void lay_out_design(planner *p) {
    size_t n = (size_t)p->design.n;
    for (int32_t round = 0; round < p->job->rounds; round++) {
        if (round % p->design.rounds == 0) {
            rc_permutation(&p->run.random, p->order, p->design.n);
            seat_hosts(p);
        }
        for (size_t v = 0; v < n; v++)
            p->origin[(size_t)round * n + (size_t)p->order[v]] =
                p->design.plan[(size_t)(round % p->design.rounds) * n + v];
    }
}

static double temperature_at(const rc_rounds *job, double progress) {
    double place = progress * (job->temperature_count - 1);
    int32_t i = RC_MIN((int32_t)place, job->temperature_count - 2);
    return job->temperatures[i] * pow(job->temperatures[i + 1] / job->temperatures[i], place - i);
}

typedef enum { HOT, FROM_DESIGN, FROM_BEST } cooling;

static void cool(planner *p, cooling kind, double length) {
    const rc_rounds *job = p->job;
    if (kind == FROM_DESIGN)
        lay_out_design(p);
    else if (kind == FROM_BEST)
        RC_COPY(p->origin, job->plan, p->seats);
    for (int32_t t = 0; t < p->threads; t++) {
        rc_walk *walk = &p->workers[t].walk;
        if (kind != HOT) {
            walk->origin = p->origin;
            walk->seats_copied = 0;
        }
        walk->fault_price = FIRST_FAULT_PRICE * job->temperatures[0];
    }
    double began = rc_run_now(&p->run), progress = 0;
    for (; progress < 1 && !p->run.stopped; progress = (rc_run_now(&p->run) - began) / length) {
        /* A design is cooled twice: first it stays whole and only the names move, and then anything may. */
        bool is_fitted = kind == FROM_DESIGN && !p->only_repeats, stays_whole = is_fitted && progress < 0.5;
        double temperature = temperature_at(job, is_fitted ? fmod(2 * progress, 1) : progress);
        for (int32_t t = 0; t < p->threads; t++) {
            rc_walk *walk = &p->workers[t].walk;
            walk->temperature = kind == HOT ? temperature : fmin(temperature, job->gentle);
            walk->plan_temperature = !is_fitted ? 0 : stays_whole ? temperature : walk->temperature;
            walk->stays_whole = stays_whole;
            if (walk->seating.bill.faults)
                walk->fault_price = fmin(1.5 * walk->fault_price, RC_MAX_VALUE * 1e20);
            else if (progress < 0.7)
                walk->fault_price = fmax(walk->fault_price / 1.1, LEAST_FAULT_PRICE * temperature);
        }
        work_side_by_side(p, walk_on, fmin(RC_ROUND, length / LEAST_STEPS));
        collect_walks(p);
    }
}

/* Says whether it found a longer design. */
static bool seek_design(planner *p, double length) {
    int32_t before = p->design.rounds;
    double end = rc_run_now(&p->run) + length;
    while (p->workers[0].search && p->design.rounds < p->design.wanted && rc_run_now(&p->run) < end &&
           !p->run.stopped) {
        work_side_by_side(p, search_on, RC_ROUND / 2);
        for (int32_t t = 0; t < p->threads; t++)
            rc_symmetry_search_collect(p->workers[t].search, &p->design);
    }
    return p->design.rounds > before;
}

/* A design has even groups of single people, and knows nothing of the past. */
static bool suits_a_design(const rc_problem *problem, const rc_rounds *job, int32_t size) {
    bool suits = job->rounds > 1 && !job->past_rounds && size > 1 && size <= problem->colors;
    for (int32_t v = 0; v < problem->n; v++)
        suits &= job->mates[v] == v && problem->size[v] == 1;
    for (int32_t group = 0; group < problem->colors; group++)
        suits &= problem->capacity[group] >= size &&
                 (!problem->minimum || problem->minimum[group] <= problem->n / problem->colors);
    return suits;
}

static void open_design(planner *p) {
    rc_arena *arena = &p->run.arena;
    int32_t n = p->run.problem->n, groups = p->run.problem->colors, size = (n + groups - 1) / groups;
    if (!suits_a_design(p->run.problem, p->job, size))
        return;
    int32_t wanted = RC_MIN(p->job->rounds, (groups * size - 1) / (size - 1));
    p->design = (rc_design){n, groups, size, wanted, 0, RC_NEW(arena, int32_t, p->seats)};
    p->order = RC_NEW(arena, int32_t, n);
    if (arena->failed)
        return;
    rc_design_build(&p->design);
    for (int32_t t = 0; t < p->threads && p->design.rounds < wanted; t++)
        p->workers[t].search = rc_symmetry_search_new(arena, &p->design, rc_fork(&p->run.random));
}

static bool open_planner(planner *p) {
    rc_run *run = &p->run;
    p->workers = RC_NEW(&run->arena, worker, p->threads);
    p->origin = RC_NEW(&run->arena, int32_t, p->seats);
    for (int32_t t = 0; t < p->threads && !run->arena.failed && rc_run_poll(run); t++) {
        rc_walk *walk = &p->workers[t].walk;
        rc_walk_open(walk, &run->arena, run->problem, p->job);
        walk->random = rc_fork(&run->random);
        walk->target = run->solver->target;
    }
    if (!rc_run_allocated(run, &run->arena) || run->stopped)
        return false;
    const rc_seating *seating = &p->workers[0].walk.seating;
    p->only_repeats =
        !seating->has_lists && !seating->has_places && !p->job->columns && !p->job->measure_count;
    open_design(p);
    return rc_run_allocated(run, &run->arena);
}

static void make_plan(planner *p) {
    rc_run *run = &p->run;
    double length = fmax(fmin(FIRST_WORK_A_SEAT * (double)p->seats, rc_run_left(run) / 16), 1e4);
    double first_length = length, share = p->only_repeats ? DESIGN_SHARE : DESIGN_SHARE_AMONG_OTHERS;
    if (p->job->has_start)
        cool(p, FROM_BEST, length);
    cooling winner = HOT;
    while (!run->stopped) {
        cooling gentle = p->design.rounds > 1 ? FROM_DESIGN : p->job->has_start ? FROM_BEST : HOT;
        if (rc_run_left(run) < 4 * length) {
            cool(p, winner, fmax(rc_run_left(run), 1e4));
            continue;
        }
        for (int32_t i = gentle == HOT; i < 2; i++) {
            double before = p->best_cost;
            cool(p, i ? HOT : gentle, length);
            winner = p->best_cost < before ? (i ? HOT : gentle) : winner;
        }
        if (seek_design(p, fmin(2 * share * length, rc_run_left(run) * 0.7))) {
            double before = p->best_cost;
            cool(p, FROM_DESIGN, first_length);
            winner = p->best_cost < before ? FROM_DESIGN : winner;
        }
        length *= 2;
    }
}

rc_error rc_plan_rounds(const rc_solver *solver, const rc_rounds *job, rc_outcome *outcome) {
    if (!solver || !job || !outcome || !solver->problem.n || job->rounds < 1 || job->temperature_count < 2)
        return RC_ERROR_ARGUMENT;
    if (solver->problem.instance->storage != RC_SPARSE || !solver->problem.capacity)
        return RC_ERROR_UNSUPPORTED;
    planner p = {
        .job = job, .threads = solver->threads, .seats = (size_t)job->rounds * (size_t)solver->problem.n};
    rc_error error = rc_run_open(&p.run, solver, job->default_work);
    if (error)
        return error;
    if (solver->target >= 0)
        rc_run_stop(&p.run, RC_STOP_TARGET);
    else if (rc_run_spend(&p.run, 0) && open_planner(&p))
        make_plan(&p);
    *outcome = (rc_outcome){.found = 1,
                            .objective = p.best_cost,
                            .iterations = (int64_t)(p.run.work / RC_WORK_PER_ITERATION),
                            .stop = p.run.stop};
    return rc_run_close(&p.run);
}
