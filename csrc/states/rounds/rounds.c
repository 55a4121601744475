/* The course of a plan: coolings that double in length, so that easy rosters end at once and hard ones get
 * one long cooling, and between them a search for a design. A cooling is either hot, and forgets where it
 * began, or gentle, and improves a design or the user's start. */
#include "../../anneal/driver.h"
#include "../../base/system.h"
#include "../../designs/design.h"
#include "rounds_recount.h"
#include "walk.h"

/* Temperatures, as parts of the cost that settles at them. Repeats settle between the first two. */
#define WARM 0.35
#define COOL 0.085
#define FINE_SUMS 2e-3 /* of a term's cost: the steps in which a sum of fractions can still be improved */
#define FIRST_PRICE 12 /* of a broken rule, in first temperatures */
#define BAND_SHARE 0.4 /* of a cooling, beside the repeats' 1, for each of the costs above and below them */
/* The first cooling's work for each seat: enough to finish an easy roster, and little beside a hard one. */
#define FIRST_WORK_A_SEAT 2e4
/* Time for the design search, as a multiple of the last cooling. It gets less where other costs also count.
 */
#define DESIGN_SHARE 3.0
#define DESIGN_SHARE_AMONG_OTHERS 0.5
/* Without a limit, the work grows with the people and the square of the rounds. */
#define LEAST_WORK 2e8
#define WORK_A_SEAT_AND_ROUND 5e6
#define MOST_WORK 4e9
#define LEAST_WORK_A_SEAT 1e5 /* a huge roster gets this, even if it is more than the most */

typedef struct {
    rc_symmetry_search *search;
    int32_t rounds;
} seeker;

typedef struct {
    rc_run run;
    rc_rounds_tally tally;
    rc_rounds_costs costs;
    rc_driver driver;
    double
        temperatures[4]; /* where the largest costs, the repeats and the smallest costs begin, and the end */
    rc_design design;
    seeker *seekers;   /* one for each thread */
    bool only_repeats; /* nothing tells one vertex from another */
    int32_t *order;
} planner;

/* ---- Temperatures. ---- */

static void widen(double *temperatures, double largest, double smallest) {
    if (largest > 0 && largest < INFINITY)
        temperatures[0] = fmax(temperatures[0], WARM * largest);
    if (smallest > 0)
        temperatures[3] = fmin(temperatures[3], COOL * smallest);
}

/* A move changes about `several` of these amounts, which add up like noise. */
static void widen_to_amounts(double *temperatures, const double *amounts, int64_t count, double factor,
                             double several) {
    double squares = 0, logarithms = 0, used = 0;
    for (int64_t i = 0; amounts && i < count; i++)
        if (amounts[i] && isfinite(amounts[i])) {
            squares += amounts[i] * amounts[i];
            logarithms += log(fabs(amounts[i]));
            used++;
        }
    if (used)
        widen(temperatures, factor * sqrt(squares / used * fmax(several, 1)),
              factor * exp(logarithms / used));
}

/* Turns to sit out are left out: they start fair, and have a move that keeps them so. */
static void measure_temperatures(double *temperatures, const rc_problem *problem, const rc_rounds *job) {
    const rc_lists *penalties = &problem->instance->penalties, *own = &problem->color_costs;
    int32_t n = problem->n;
    temperatures[0] = temperatures[1] = WARM * job->prices[1];
    temperatures[2] = temperatures[3] = COOL * job->prices[1];
    widen_to_amounts(temperatures, penalties->value, penalties->start[n], 1,
                     (double)penalties->start[n] / n / problem->colors);
    widen_to_amounts(temperatures, own->value, own->start ? own->start[n] : 0, 1, 1);
    widen_to_amounts(temperatures, job->move_costs, job->people, 1, 1);
    for (const rc_pair_term *term = problem->terms.pairs, *end = term + problem->terms.pair_count; term < end;
         term++)
        if (term->shape == RC_TABLE)
            widen_to_amounts(temperatures, term->weights, term->count, term->most - term->least, 1);
    for (int32_t i = 0; i < problem->terms.class_count; i++) {
        const rc_class_term *term = &problem->terms.classes[i];
        double squares = 0;
        for (int64_t e = 0; e < term->count; e++)
            squares += term->amounts[e] * term->amounts[e] / (double)term->count;
        widen(temperatures, term->cost * squares, term->cost * squares * (term->slack ? FINE_SUMS : 2));
    }
}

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

/* A design has even groups of vertices that are all one size, and knows nothing of the past or the bench. */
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

/* ---- Coolings. ---- */

/* Anneals through the bands of temperature from `first` on, each from where the last ended. */
static void anneal_bands(planner *p, rc_recipe recipe, int32_t first, double length) {
    rc_driver *driver = &p->driver;
    const double *at = p->temperatures;
    double shares[] = {BAND_SHARE * (at[0] > 1.5 * at[1]), 1, BAND_SHARE * (at[3] < at[2] / 4)}, sum = 0;
    for (int32_t band = first; band < 3; band++)
        sum += shares[band] += band == first && band == 2;
    driver->options->recipe = recipe;
    for (int32_t band = first; band < 3 && !p->run.stopped; band++) {
        if (!shares[band])
            continue;
        driver->options->setting = (rc_setting){
            .temperature = at[band], .last_temperature = at[band + 1], .rule_price = FIRST_PRICE * at[0]};
        rc_anneal_once(driver, driver->options, driver->start, length * shares[band] / sum);
        if (p->run.stopped)
            return;
        const rc_replica *leader = driver->replicas.each;
        for (const rc_replica *each = leader; each < driver->replicas.each + driver->replicas.threads; each++)
            leader = each->state->energy < leader->state->energy ? each : leader;
        rc_walk_write(leader->state, driver->start);
    }
}

typedef enum { HOT, FROM_DESIGN, FROM_BEST } cooling;

/* Says whether it found a better plan. */
static bool cool(planner *p, cooling kind, double length) {
    rc_run *run = &p->run;
    double before = run->best_objective;
    bool is_fitted = kind == FROM_DESIGN && !p->only_repeats;
    if (run->stopped)
        return false;
    if (kind == FROM_DESIGN) {
        lay_out_design(p, p->driver.start);
        rc_run_offer(run, p->driver.start);
    } else if (kind == FROM_BEST && before < INFINITY) {
        RC_COPY(p->driver.start, run->best, run->length);
    }
    /* A design is cooled twice: first it stays whole and only the names move, and then anything may. */
    if (is_fitted)
        anneal_bands(p, (rc_recipe){.chains = 1}, 0, length /= 2);
    anneal_bands(p, (rc_recipe){.swaps = 1, .chains = is_fitted}, kind == HOT ? 0 : 2, length);
    return run->best_objective < before;
}

static void make_plan(planner *p) {
    rc_run *run = &p->run;
    double length = fmax(fmin(FIRST_WORK_A_SEAT * (double)run->length, rc_run_left(run) / 16), 1e4);
    double first_length = length, share = p->only_repeats ? DESIGN_SHARE : DESIGN_SHARE_AMONG_OTHERS;
    bool has_start = false;
    for (size_t seat = 0; seat < (size_t)p->costs.job->rounds * (size_t)p->costs.job->people; seat++)
        has_start |= p->costs.job->homes[seat] >= 0;
    if (has_start)
        cool(p, FROM_BEST, length);
    for (cooling winner = HOT; !run->stopped; length *= 2) {
        cooling gentle = p->design.rounds > 1 ? FROM_DESIGN : has_start ? FROM_BEST : HOT;
        if (rc_run_left(run) < 4 * length) {
            cool(p, winner, fmax(rc_run_left(run) - 2 * p->tally.work * (run->work_limit == INFINITY), 1e4));
            continue;
        }
        if (gentle != HOT && cool(p, gentle, length))
            winner = gentle;
        if (cool(p, HOT, length))
            winner = HOT;
        if (seek_design(p, fmin(2 * share * length, rc_run_left(run) * 0.7)) &&
            cool(p, FROM_DESIGN, first_length))
            winner = FROM_DESIGN;
    }
}

/* ---- Opening. ---- */

static void list_people(rc_lists *people, rc_arena *arena, const rc_rounds *job, int32_t n) {
    if (!(people->start = RC_NEW(arena, int64_t, n + 2)))
        return;
    for (int32_t person = 0; person < job->people; person++)
        people->start[job->vertex[person] + 2]++;
    rc_lists_reserve(arena, people, n, false);
    for (int32_t person = 0; person < job->people && !arena->failed; person++)
        people->item[people->start[job->vertex[person] + 1]++] = person;
}

static bool open_planner(planner *p, const rc_rounds *job, const int32_t *first) {
    rc_run *run = &p->run;
    const rc_problem *problem = run->problem;
    rc_rounds_costs *costs = &p->costs;
    *costs = (rc_rounds_costs){.problem = problem,
                               .job = job,
                               .has_parties = job->people > problem->n,
                               .has_places = rc_has_preferences(problem) || job->move_costs ||
                                             problem->terms.pair_count,
                               .first = first,
                               .first_repeats = rc_repeats_cost(&p->tally, first),
                               .target = run->solver->target};
    costs->recount_work = p->tally.work;
    list_people(&costs->people, &run->arena, job, problem->n);
    rc_class_index_init(&costs->classes, &run->arena, problem, false);
    if (!rc_run_allocated(run, &run->arena) || !rc_pair_index_init(&costs->pairs, &run->arena, run, false))
        return false;
    p->only_repeats = !costs->pairs.start[problem->n] && !costs->has_places && !problem->terms.class_count;
    measure_temperatures(p->temperatures, problem, job);
    open_design(p);
    double bytes = job->rounds * (20.0 * problem->n + 12 * (double)costs->classes.cell_count);
    p->driver = (rc_driver){
        .run = run, .count = 1, .options = {{.kind = &RC_ROUNDS_STATE, .costs = costs, .bytes = bytes}}};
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
    rc_error error =
        rc_run_open(run, solver, fmax(fmin(usual, MOST_WORK), LEAST_WORK_A_SEAT * (double)seats));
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
