/* The mean penalty decides the sizes of the classes more than any one pair does. A positive mean asks for
 * even classes and a negative one for uneven ones, and single moves find either hard to reach. */
#include "../color/pack.h"
#include "../model/levels.h"
#include "../model/limits.h"
#include "restate.h"

/* The least penalty, over the spread of a vertex's costs, from which classes will be even. */
#define DOMINANCE 3
/* Shares of the budget that is left. */
#define LEVELING 0.1           /* to let the classes even out by themselves, as they mostly do */
#define FORCING 0.7            /* to find a coloring with even classes, if they come close */
#define EVEN_SEARCH 0.95       /* the rest gives uneven classes a last chance */
#define CLOSE 0.15             /* of the vertices, that may be in excess */
#define FIRST_PACKING 0.05     /* to level the weights of the classes exactly, which is often easy */
#define FIRST_PACKING_WORK 3e8 /* at most, since packing gives no answers on the way */
#define NEARLY_LEVEL 1e-3      /* of the objective: so near to that, little is lost by trying for longer */
#define SHAPING 0.02           /* for a trial with free sizes, and one with the most unequal */
#define EXTREME_SEARCH 0.85
enum { SAMPLED_ROWS = 100, SHAPES_TRIED = 2000 };

typedef struct {
    double mean, deviation, least;
} penalties;

static penalties sample_penalties(const rc_instance *instance) {
    if (instance->storage != RC_DENSE)
        return instance->constant ? (penalties){instance->scale, 0, instance->scale} : (penalties){0};
    double count = 0, mean = 0, squares = 0, least = INFINITY;
    for (int32_t v = 0; v < instance->n; v += 1 + instance->n / SAMPLED_ROWS)
        for (int32_t u = 0; u < instance->n; u++) {
            double penalty = rc_matrix_row(instance, v)[u], step = penalty - mean;
            if (u == v || penalty == INFINITY)
                continue;
            mean += step / ++count;
            squares += step * (penalty - mean);
            least = RC_MIN(least, penalty);
        }
    return count ? (penalties){mean, sqrt(squares / count), least} : (penalties){0};
}

/* How many vertices of the run's best would have to move for the classes to be even. */
static double unevenness(rc_run *run, double *held) {
    const rc_problem *problem = run->problem;
    double share = (double)problem->n / problem->colors, over = 0, under = 0;
    RC_ZERO(held, problem->colors);
    for (int32_t v = 0; v < problem->n; v++)
        held[run->best[v]]++;
    for (int32_t color = 0; color < problem->colors; color++) {
        over += fmax(held[color] - ceil(share), 0);
        under += fmax(floor(share) - held[color], 0);
    }
    return fmax(over, under);
}

static bool can_be_even(const rc_problem *problem) {
    for (int32_t v = 0; v < problem->n; v++)
        if (problem->n - rc_length(&problem->instance->conflicts, v) < problem->n / problem->colors)
            return false;
    return true;
}

/* A solver whose classes each hold `level`, rounded down or up. Every vertex has size 1. */
static rc_solver with_level_classes(const rc_run *run, rc_arena *arena, double level) {
    rc_solver solver = *run->solver;
    solver.problem.size = rc_doubles(arena, solver.problem.n, 1);
    solver.problem.minimum = rc_doubles(arena, solver.problem.colors, floor(level));
    solver.problem.capacity = rc_doubles(arena, solver.problem.colors, ceil(level));
    return solver;
}

/* Whether only the penalties say how full each class should be. */
static bool has_free_sizes(const rc_problem *problem) {
    return !problem->capacity && !problem->color_costs.start && !problem->home && !rc_has_terms(problem) &&
           problem->n > problem->colors;
}

void rc_search_even_classes(rc_run *run, rc_method plain) {
    const rc_problem *problem = run->problem;
    if (!has_free_sizes(problem))
        return;
    double share = (double)problem->n / problem->colors;
    penalties usual = sample_penalties(problem->instance);
    if (!(usual.least > DOMINANCE * usual.deviation * sqrt(share)) || !can_be_even(problem))
        return;
    rc_arena arena = {0};
    double *held = RC_NEW(&arena, double, problem->colors);
    rc_solver even = with_level_classes(run, &arena, share);
    if (rc_run_allocated(run, &arena)) {
        if (unevenness(run, held) > 0)
            rc_delegate(run, plain, *run->solver, LEVELING, run->best, NULL);
        if (unevenness(run, held) > 0 && unevenness(run, held) < CLOSE * problem->n)
            rc_delegate(run, rc_find_coloring, even, FORCING, run->best, NULL);
        if (unevenness(run, held) == 0 && usual.deviation > 0)
            rc_delegate(run, plain, even, EVEN_SEARCH, run->best, NULL);
    }
    rc_arena_free(&arena);
}

static rc_error only_pack(rc_solver *solver, const int32_t *start, int32_t *coloring, rc_outcome *outcome) {
    rc_run run;
    rc_error error = rc_run_begin(&run, solver, start, coloring, outcome, 0);
    if (error)
        return error;
    rc_pack(&run, 1);
    return rc_run_end(&run, coloring, outcome);
}

static void pack_to_level(rc_run *run, rc_arena *arena, rc_method plain, rc_levels levels) {
    const rc_problem *problem = run->problem;
    rc_solver packed = with_level_classes(run, arena, levels.level);
    if (!rc_run_allocated(run, arena))
        return;
    /* A vertex above the level fills a class by itself. */
    for (int32_t v = 0; v < problem->n; v++)
        packed.problem.size[v] = fmin(problem->instance->weights[v], ceil(levels.level));
    rc_delegate(run, only_pack, packed, fmin(FIRST_PACKING, FIRST_PACKING_WORK / rc_run_left(run)), NULL,
                NULL);
    if (run->best_objective > levels.bound)
        rc_delegate(run, plain, *run->solver, LEVELING, run->best, NULL);
    if (run->best_objective > levels.bound && run->best_objective < (1 + NEARLY_LEVEL) * levels.bound)
        rc_delegate(run, only_pack, packed, FORCING, NULL, NULL);
}

void rc_search_level_classes(rc_run *run, rc_method plain) {
    const rc_instance *instance = run->problem->instance;
    if (!has_free_sizes(run->problem) || instance->storage != RC_PRODUCT || instance->constant)
        return;
    rc_arena arena = {0};
    double *weights = RC_CLONE(&arena, instance->weights, instance->n);
    if (rc_run_allocated(run, &arena)) {
        rc_levels levels = rc_level_out(weights, instance->n, run->problem->colors);
        levels.bound *= instance->scale * (1 + RC_TARGET_SLACK);
        /* A target above that bound comes from a proof that it cannot be met. */
        if (levels.is_whole && run->solver->target <= levels.bound && run->best_objective > levels.bound)
            pack_to_level(run, &arena, plain, levels);
    }
    rc_arena_free(&arena);
}

/* Fills the classes to the brim in this order, over their minimums. Returns the sum of the squared sizes. */
static double fill_in_order(const rc_limits *limits, const int32_t *order, int32_t colors, double total,
                            double *held) {
    double squares = 0;
    for (int32_t color = 0; color < colors; color++)
        total -= limits->least[color];
    for (int32_t i = 0; i < colors; i++) {
        double extra = fmin(total, limits->most[order[i]] - limits->least[order[i]]);
        held[order[i]] = limits->least[order[i]] + extra;
        squares += held[order[i]] * held[order[i]];
        total -= extra;
    }
    return squares;
}

/* The sizes under which most pairs share a color. All but one class are then at a limit, so it searches the
 * orders of filling, by exchanges that may lose a little at first. */
static void most_unequal_sizes(rc_run *run, const rc_limits *limits, int32_t *order, double *trial,
                               double *best) {
    int32_t colors = run->problem->colors, tries = SHAPES_TRIED + 20 * colors;
    rc_permutation(&run->random, order, colors);
    double most = fill_in_order(limits, order, colors, run->problem->n, best), now = most;
    for (int32_t i = 0; i < tries && rc_run_spend(run, 5.0 * colors); i++) {
        int32_t a = rc_below(&run->random, colors), b = rc_below(&run->random, colors), first = order[a];
        order[a] = order[b];
        order[b] = first;
        double squares = fill_in_order(limits, order, colors, run->problem->n, trial);
        if (squares < now * (1 - 0.1 / colors * (tries - i) / tries)) {
            order[b] = order[a];
            order[a] = first;
            continue;
        }
        now = squares;
        if (squares > most) {
            most = squares;
            RC_COPY(best, trial, colors);
        }
    }
}

void rc_search_extreme_sizes(rc_run *run, rc_method plain) {
    const rc_problem *problem = run->problem;
    if (!problem->capacity || !problem->instance->gains || problem->colors > 1000 ||
        sample_penalties(problem->instance).mean >= 0)
        return;
    rc_arena arena = {0};
    rc_limits limits = rc_limits_of(&arena, problem);
    int32_t *order = RC_NEW(&arena, int32_t, problem->colors);
    double *trial = RC_NEW(&arena, double, problem->colors),
           *best = RC_NEW(&arena, double, problem->colors);
    if (rc_run_allocated(run, &arena) && !limits.is_rigid && limits.smallest == 1 && limits.largest == 1) {
        most_unequal_sizes(run, &limits, order, trial, best);
        rc_solver fixed = *run->solver;
        fixed.problem.minimum = fixed.problem.capacity = best;
        double free = rc_delegate(run, plain, *run->solver, SHAPING, run->best, NULL);
        if (rc_delegate(run, plain, fixed, SHAPING, NULL, NULL) <= free)
            rc_delegate(run, plain, fixed, EXTREME_SEARCH, run->best, NULL);
    }
    rc_arena_free(&arena);
}
