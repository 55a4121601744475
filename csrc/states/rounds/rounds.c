/* The course of a plan: runs of the general state that double in length, so that easy rosters end at once and
 * hard ones get one long run, and between them a search for a design. A run is either hot, and forgets where
 * it began, or cool, and improves a design or the user's start. */
#include "../../anneal/driver.h"
#include "../../anneal/schedule.h"
#include "../../base/system.h"
#include "../../designs/design.h"
#include "../general/general_state.h"
#include "rounds_recount.h"

/* The first run's work for each seat: enough to finish an easy roster, and little beside a hard one. */
#define FIRST_WORK_A_SEAT 2e4
#define SHORTEST_RUN 1e4
/* Time for the design search, as a multiple of the last run. It gets less where other costs also count.
 */
#define DESIGN_SHARE 3.0
#define DESIGN_SHARE_AMONG_OTHERS 0.5
/* Without a limit, the work grows with the people and the square of the rounds. */
#define LEAST_WORK 2e8
#define WORK_A_SEAT_AND_ROUND 5e6
#define MOST_WORK 4e9
#define LEAST_WORK_A_SEAT 1e5 /* a huge roster gets this, even if it is more than the most */
#define HUGE_ROSTER_WORK 1e11 /* but no more than this */

typedef struct {
    rc_symmetry_search *search;
    int32_t rounds;
} seeker;

typedef struct {
    rc_run run;
    rc_rounds_tally tally;
    rc_general_costs costs;
    rc_driver driver;
    rc_design design;
    seeker *seekers;   /* one for each thread */
    bool only_repeats; /* nothing tells one vertex from another */
    int32_t *order;
} planner;

/* ---- Designs. ---- */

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
static void lay_out_design(planner *p, int32_t *plan) {
    size_t n = (size_t)p->design.n;
    for (int32_t round = 0; round < p->costs.job->rounds; round++) {
        if (round % p->design.rounds == 0) {
            rc_permutation(&p->run.random, p->order, p->design.n);
            seat_hosts(p);
        }
        for (size_t v = 0; v < n; v++)
            plan[(size_t)round * n + (size_t)p->order[v]] =
                p->design.plan[(size_t)(round % p->design.rounds) * n + v];
    }
}

static void seek_a_round(void *item) {
    seeker *self = item;
    rc_symmetry_search_on(self->search, self->rounds, RC_ROUND / 2);
}

/* Says whether it found a longer design. */
static bool seek_design(planner *p, double length) {
    int32_t before = p->design.rounds, threads = p->run.solver->threads;
    double end = rc_run_now(&p->run) + length;
    while (p->seekers && p->seekers->search && p->design.rounds < p->design.wanted &&
           rc_run_now(&p->run) < end && !p->run.stopped) {
        for (int32_t t = 0; t < threads; t++)
            p->seekers[t].rounds = p->design.rounds;
        rc_parallel(seek_a_round, p->seekers, sizeof *p->seekers, threads, threads);
        rc_run_spend(&p->run, RC_ROUND / 2);
        for (int32_t t = 0; t < threads; t++)
            rc_symmetry_search_collect(p->seekers[t].search, &p->design);
    }
    return p->design.rounds > before;
}

/* A design has even groups of vertices that are all one size, and knows nothing of the past or of sitting
 * out. */
static bool suits_a_design(const rc_problem *problem, const rc_rounds *job, int32_t size) {
    bool suits = job->rounds > 1 && !job->past_rounds && !job->turns && size > 1 && size <= problem->colors;
    for (int32_t v = 0; v < problem->n; v++)
        suits &= problem->size[v] == problem->size[0];
    for (int32_t group = 0; group < problem->colors; group++)
        suits &= problem->capacity[group] >= size * problem->size[0] &&
                 (!problem->minimum ||
                  problem->minimum[group] <= (problem->n / problem->colors) * problem->size[0]);
    return suits;
}

static void open_design(planner *p) {
    rc_arena *arena = &p->run.arena;
    int32_t n = p->run.problem->n, groups = p->run.problem->colors, size = (n + groups - 1) / groups;
    if (!suits_a_design(p->run.problem, p->costs.job, size))
        return;
    int32_t wanted = RC_MIN(p->costs.job->rounds, (groups * size - 1) / (size - 1));
    p->design = (rc_design){n, groups, size, wanted, 0, RC_NEW(arena, int32_t, p->run.length)};
    p->order = RC_NEW(arena, int32_t, n);
    p->seekers = RC_NEW(arena, seeker, p->run.solver->threads);
    if (arena->failed)
        return;
    rc_design_build(&p->design);
    for (int32_t t = 0; t < p->run.solver->threads && p->design.rounds < wanted; t++)
        p->seekers[t].search = rc_symmetry_search_new(arena, &p->design, rc_fork(&p->run.random));
}

/* ---- Annealing. ---- */

/* The driver's options. The last two are for a design: one improves the rounds that lie beyond it, and the
 * other keeps it whole and only finds its best names. */
enum { HOT, GENTLE, FILLING, RENAMING, OPTIONS };

static void anneal(planner *p, int32_t number, double length) {
    rc_driver *driver = &p->driver;
    rc_option *option = &driver->options[number];
    rc_anneal_once(driver, option, driver->start, length);
    if (p->run.stopped)
        return;
    const rc_state *leader = driver->replicas.each->state;
    for (int32_t i = 1; i < driver->replicas.threads; i++)
        if (driver->replicas.each[i].state->energy < leader->energy)
            leader = driver->replicas.each[i].state;
    option->setting = rc_learned_setting(leader);
    RC_COPY(driver->start, rc_general_solution(leader), p->run.length);
}

/* Between two temperatures, in prices of a repeat. */
static rc_setting cooling_between(const planner *p, double first, double last) {
    double price = p->costs.job->prices[1];
    return (rc_setting){.temperature = first * price,
                        .rule_price = price,
                        .ladder = rc_even_ladder(first * price, last * price)};
}

typedef enum { FROM_ANYWHERE, FROM_DESIGN, FROM_BEST } origin;

/* Says whether it found a better plan. */
static bool improve(planner *p, origin from, double length) {
    rc_run *run = &p->run;
    double before = run->best_objective;
    if (from == FROM_DESIGN && !run->stopped) {
        lay_out_design(p, p->driver.start);
        rc_run_offer(run, p->driver.start);
    } else if (from == FROM_BEST && before < INFINITY) {
        RC_COPY(p->driver.start, run->best, run->length);
    }
    rc_option *options = p->driver.options;
    double last = RC_REPEATS_COLD;
    if (from == FROM_DESIGN && !p->only_repeats && !run->stopped) {
        length /= 2;
        anneal(p, RENAMING, length);
        /* The other costs may settle only where it is colder. */
        last =
            fmin(last, rc_ladder_temperature(&options[RENAMING].setting.ladder, 1) / p->costs.job->prices[1]);
    }
    options[FILLING].setting = cooling_between(p, RC_FILLING_HOT, last);
    if (p->only_repeats)
        options[HOT].setting = cooling_between(p, RC_REPEATS_HOT, RC_REPEATS_COLD);
    if (!run->stopped)
        anneal(p, (int32_t[]){HOT, FILLING, GENTLE}[from], length);
    return run->best_objective < before;
}

static bool has_start(const rc_rounds *job) {
    for (size_t seat = 0; seat < (size_t)job->rounds * (size_t)job->people; seat++)
        if (job->homes[seat] >= 0)
            return true;
    return false;
}

static void make_plan(planner *p) {
    rc_run *run = &p->run;
    double length = fmax(fmin(FIRST_WORK_A_SEAT * (double)run->length, rc_run_left(run) / 16), SHORTEST_RUN);
    double first_length = length, share = p->only_repeats ? DESIGN_SHARE : DESIGN_SHARE_AMONG_OTHERS;
    double closing = run->work_limit == INFINITY ? 2 * p->tally.work : 0; /* for the last recounts */
    origin gentle = has_start(p->costs.job) ? FROM_BEST : FROM_ANYWHERE, winner = FROM_ANYWHERE;
    if (gentle == FROM_BEST && improve(p, FROM_BEST, length))
        winner = FROM_BEST;
    for (; !run->stopped; length *= 2) {
        if (rc_run_left(run) < 4 * length) {
            improve(p, winner, fmax(rc_run_left(run) - closing, SHORTEST_RUN));
            continue;
        }
        if (p->design.rounds > 1)
            gentle = FROM_DESIGN;
        if (gentle != FROM_ANYWHERE && improve(p, gentle, length))
            winner = gentle;
        if (improve(p, FROM_ANYWHERE, length))
            winner = FROM_ANYWHERE;
        if (seek_design(p, fmin(2 * share * length, rc_run_left(run) * 0.7)) &&
            improve(p, FROM_DESIGN, first_length))
            winner = FROM_DESIGN;
    }
}

static bool open_planner(planner *p, const rc_rounds *job, const int32_t *first) {
    rc_run *run = &p->run;
    const rc_problem *problem = run->problem;
    rc_option *options = p->driver.options;
    p->driver = (rc_driver){.run = run, .count = OPTIONS};
    if (!rc_open_general(&options[HOT], &p->costs, &run->arena, run, job, false))
        return false;
    options[GENTLE] = options[FILLING] = options[RENAMING] = options[HOT];
    options[GENTLE].recipe = RC_GENTLE_RECIPE;
    options[RENAMING].recipe.keeps_meetings = true;
    p->only_repeats = p->costs.pairs.is_empty && !job->move_costs && !rc_has_terms(problem);
    if (!p->only_repeats)
        options[HOT].recipe.broken = RC_GENERAL_BROKEN;
    open_design(p);
    if (!rc_driver_open(&p->driver, &run->arena))
        return false;
    RC_COPY(p->driver.start, first, run->length);
    return true;
}

rc_error rc_plan_rounds(const rc_solver *solver, const rc_rounds *job, int32_t *plan, rc_outcome *outcome) {
    if (!solver || !job || !plan || !outcome || !solver->problem.n || job->rounds < 1)
        return RC_ERROR_ARGUMENT;
    if (solver->problem.instance->storage != RC_SPARSE || !solver->problem.capacity)
        return RC_ERROR_UNSUPPORTED;
    size_t seats = (size_t)job->rounds * (size_t)solver->problem.n;
    double usual = LEAST_WORK + WORK_A_SEAT_AND_ROUND * (double)seats * (job->rounds + job->past_rounds);
    planner p = {0};
    rc_run *run = &p.run;
    rc_error error = rc_run_open(
        run, solver, fmax(fmin(usual, MOST_WORK), fmin(LEAST_WORK_A_SEAT * (double)seats, HUGE_ROSTER_WORK)));
    if (error)
        return error;
    rc_rounds_tally_open(&p.tally, &run->arena, run->problem, job);
    if (rc_run_recount_with(run, seats, rc_rounds_objective, &p.tally)) {
        rc_run_offer(run, plan);
        if (rc_run_spend(run, 0) && open_planner(&p, job, plan))
            make_plan(&p);
    }
    return rc_run_end(run, plan, outcome);
}
