/* Which problems are worth coarsening, and the form that it takes them in. */
#include "../anneal/tuning.h"
#include "coarsen.h"

#define DENSEST 0.2    /* of all pairs; with more, a vertex touches every class and there is no boundary */
#define DETERRENCE 0.5 /* by which a conflict outweighs a vertex's penalties, in mean wishes a vertex */
enum {
    FEWEST_VERTICES = 100,
    SMALLEST_CLASS = 4, /* vertices; smaller ones have nothing to merge */
    MOST_LISTED = 10,   /* color costs, for each entry of the instance */
    SAMPLED_ROWS = 200
};

static bool is_sparse(const rc_instance *instance) {
    double pairs = 0, rows = 0;
    for (int32_t v = 0; v < instance->n; v += 1 + instance->n / SAMPLED_ROWS, rows++) {
        if (instance->storage != RC_DENSE)
            pairs += rc_length(&instance->penalties, v) + rc_length(&instance->conflicts, v);
        for (int32_t u = 0; instance->storage == RC_DENSE && u < instance->n; u++)
            pairs += rc_matrix_row(instance, v)[u] ? 1 : 0;
    }
    return pairs < DENSEST * rows * instance->n;
}

static bool suits(const rc_problem *problem) {
    if (!problem->instance->gains || rc_has_terms(problem) || problem->colors < 2 ||
        problem->n < FEWEST_VERTICES)
        return false;
    /* Each level lists every color's cost for each vertex that cares. */
    double needed = 0, listed = 0;
    for (int32_t v = 0; v < problem->n; v++) {
        needed += problem->size ? problem->size[v] * SMALLEST_CLASS / problem->n : 0;
        listed += rc_has_preference(problem, v) ? problem->colors : 0;
    }
    bool has_room = !problem->capacity;
    for (int32_t color = 0; !has_room && color < problem->colors; color++)
        has_room = problem->capacity[color] >= needed;
    return has_room && listed < MOST_LISTED * (double)rc_instance_entries(problem->instance) &&
           is_sparse(problem->instance);
}

/* Each conflict costs the lesser `price` of its two ends. */
static void list_penalties(rc_lists *lists, const rc_instance *given, const double *price) {
    for (int32_t v = 0; v < given->n; v++) {
        for (int32_t u = 0; given->storage == RC_DENSE && u < given->n; u++) {
            double penalty = rc_matrix_row(given, v)[u];
            if (penalty && penalty < INFINITY)
                rc_lists_add(lists, v, u, penalty);
        }
        RC_EACH (e, given->penalties, v)
            rc_lists_add(lists, v, given->penalties.item[e], given->penalties.value[e]);
        RC_EACH (e, given->conflicts, v)
            rc_lists_add(lists, v, given->conflicts.item[e], fmin(price[v], price[given->conflicts.item[e]]));
    }
}

/* A conflict becomes a penalty that just outweighs the others of one of its ends. More would distort the
 * coarse levels, where it stands for the cost of a repair. The recount rejects a coloring that still pays it.
 */
static const rc_instance *without_conflicts(rc_arena *arena, const rc_instance *given, double *sums,
                                            double total) {
    int32_t n = given->n;
    rc_instance soft = {.n = n, .storage = RC_SPARSE, .gains = given->gains};
    soft.conflicts.start = RC_NEW(arena, int64_t, n + 1);
    for (int32_t v = 0; v < n; v++)
        sums[v] += DETERRENCE * total / n;
    RC_FILL_LISTS (arena, &soft.penalties, n, true)
        list_penalties(&soft.penalties, given, sums);
    return RC_CLONE(arena, &soft, 1);
}

bool rc_relax_for_coarsening(rc_problem *relaxed, rc_arena *arena, rc_run *run) {
    const rc_problem *problem = run->problem;
    const rc_instance *given = problem->instance;
    int32_t n = problem->n;
    double total = 0, *sums = suits(problem) ? RC_NEW(arena, double, n) : NULL;
    if (!sums)
        return false;
    rc_penalty_sums(given, sums);
    for (int32_t v = 0; v < n; v++)
        total += sums[v] / 2;
    if (!rc_run_spend(run, 2.0 * (double)rc_instance_entries(given)) ||
        -given->gains < RC_COARSENING_WISHES * total)
        return false;
    *relaxed = *problem;
    if (!problem->capacity) {
        relaxed->size = rc_doubles(arena, n, 1);
        relaxed->capacity = rc_doubles(arena, problem->colors, n);
    }
    if (given->storage != RC_SPARSE || given->conflicts.start[n])
        relaxed->instance = without_conflicts(arena, given, sums, total);
    return !arena->failed;
}
