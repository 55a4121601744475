/* People write 1e9 where they mean "never". Beside such a number the others vanish, in the annealer's
 * integers and in its choice of temperature; and a true conflict is searched better, since it may be broken
 * on the way. */
#include "restate.h"

/* How far a huge penalty is above all that the lesser ones could add up to at a vertex. */
#define NARROW_GAP 3 /* it may still be worth paying, so a trial decides */
#define WIDE_GAP 30
/* Shares of the budget that is left. */
#define OBEYING 0.08  /* to find a coloring that pays no huge penalty */
#define PROBING 0.05  /* to see whether annealing pays fewer */
#define PURSUING 0.65 /* to go on with that, if it does */
enum { EXPONENTS = 2048, EXPONENT_OF_ONE = 1023 };

typedef struct {
    double count[EXPONENTS], squares[EXPONENTS];
} histogram;

static const double *listed_penalties(const rc_instance *instance, int64_t *count) {
    bool dense = instance->storage == RC_DENSE;
    *count = dense ? (int64_t)instance->n * instance->n : instance->penalties.start[instance->n];
    return dense ? instance->matrix : instance->penalties.value;
}

/* The magnitude from which penalties are huge: above the highest wide gap that has many penalties below it.
 */
static double huge_threshold(rc_run *run, histogram *bins, bool *is_wide) {
    const rc_problem *problem = run->problem;
    int64_t count;
    const double *penalties = listed_penalties(problem->instance, &count);
    for (int64_t i = 0; i < count && (i % 65536 || rc_run_spend(run, 2.0 * (double)RC_MIN(65536, count - i)));
         i++) {
        uint64_t bits;
        memcpy(&bits, penalties + i, sizeof bits);
        bins->count[bits >> 52 & (EXPONENTS - 1)]++;
        bins->squares[bits >> 52 & (EXPONENTS - 1)] += penalties[i] * penalties[i];
    }
    double threshold = INFINITY, below = 0, squares = 0, top = 0;
    for (int32_t bin = 1; bin < EXPONENTS - 1; bin++) { /* the first holds 0, and the last the conflicts */
        if (!bins->count[bin])
            continue;
        double bottom = ldexp(1, bin - EXPONENT_OF_ONE);
        double gap =
            below >= problem->n ? bottom / (top + 2 * sqrt(squares / problem->n / problem->colors)) : 0;
        if (gap >= (*is_wide ? WIDE_GAP : NARROW_GAP))
            threshold = bottom;
        *is_wide |= gap >= WIDE_GAP;
        below += bins->count[bin];
        squares += bins->squares[bin];
        top = 2 * bottom;
    }
    return threshold;
}

/* The most that one pair of a term, or one vertex in a class term, can cost without breaking a rule. */
static double largest_term_cost(const rc_terms *terms) {
    double largest = 0;
    for (int32_t t = 0; t < terms->pair_count; t++) {
        const rc_pair_term *term = terms->pairs + t;
        for (int64_t i = 0; i < term->count; i++)
            largest = fmax(largest, fabs(term->weights[i]) * fmax(term->most, -term->least));
    }
    for (int32_t t = 0; t < terms->class_count; t++) {
        const rc_class_term *term = terms->classes + t;
        for (int64_t i = 0; term->cost < INFINITY && i < term->count; i++)
            largest = fmax(largest, term->cost * term->amounts[i] * term->amounts[i]);
    }
    return largest;
}

typedef struct {
    const rc_instance *given;
    double threshold;
    const int32_t *reference; /* what this coloring does not obey is left out; with null, nothing is */
    int32_t *conflicts, *pairs, *together;
    double *values; /* of the pairs, or the whole matrix */
    int64_t conflict_count, pair_count, together_count;
} restatement;

static void append(int32_t *pairs, int64_t *count, int32_t u, int32_t v) {
    if (pairs) {
        pairs[2 * *count] = u;
        pairs[2 * *count + 1] = v;
    }
    ++*count;
}

static void restate_pair(restatement *self, int32_t u, int32_t v, double penalty) {
    if (fabs(penalty) >= self->threshold && penalty < INFINITY) {
        bool obeyed = !self->reference || (self->reference[u] == self->reference[v]) == (penalty < 0);
        if (obeyed && penalty < 0)
            append(self->together, &self->together_count, u, v);
        penalty = obeyed && penalty > 0 ? INFINITY : 0;
    }
    size_t n = (size_t)self->given->n;
    if (self->given->storage == RC_DENSE) {
        if (self->values)
            self->values[(size_t)u * n + (size_t)v] = self->values[(size_t)v * n + (size_t)u] = penalty;
    } else if (penalty == INFINITY) {
        append(self->conflicts, &self->conflict_count, u, v);
    } else {
        if (self->values)
            self->values[self->pair_count] = penalty;
        append(self->pairs, &self->pair_count, u, v);
    }
}

/* Only counts, until there are arrays to fill. */
static void restate_pairs(restatement *self) {
    const rc_instance *given = self->given;
    self->conflict_count = self->pair_count = self->together_count = 0;
    for (int32_t v = 0; v < given->n; v++) {
        for (int32_t u = 0; given->storage == RC_DENSE && u < v; u++)
            restate_pair(self, u, v, rc_matrix_row(given, v)[u]);
        RC_EACH (e, given->conflicts, v)
            if (given->storage != RC_DENSE && given->conflicts.item[e] < v)
                restate_pair(self, given->conflicts.item[e], v, INFINITY);
        RC_EACH (e, given->penalties, v)
            if (given->penalties.item[e] < v)
                restate_pair(self, given->penalties.item[e], v, given->penalties.value[e]);
    }
}

/* Says whether the method found a coloring that keeps the new rules. */
static bool search_with_rules(rc_run *run, rc_method method, double threshold, bool only_those_kept,
                              double share) {
    rc_arena arena = {0};
    int32_t n = run->problem->n;
    restatement self = {.given = run->problem->instance,
                        .threshold = threshold,
                        .reference = only_those_kept ? run->best : NULL};
    bool dense = self.given->storage == RC_DENSE, found = false;
    restate_pairs(&self);
    self.conflicts = RC_NEW(&arena, int32_t, 2 * self.conflict_count);
    self.pairs = RC_NEW(&arena, int32_t, 2 * self.pair_count);
    self.together = RC_NEW(&arena, int32_t, 2 * self.together_count);
    self.values = RC_NEW(&arena, double, dense ? (int64_t)n * n : self.pair_count);
    rc_instance *instance = NULL;
    if (!arena.failed) {
        restate_pairs(&self);
        arena.failed = dense ? rc_instance_dense(n, self.values, &instance)
                             : rc_instance_sparse(n, self.conflict_count, self.conflicts, self.pair_count,
                                                  self.pairs, self.values, &instance);
    }
    if (rc_run_allocated(run, &arena) && rc_run_spend(run, 10.0 * (double)rc_instance_entries(self.given))) {
        rc_solver solver = rc_solver_for(run, instance);
        solver.group_arena = (rc_arena){0};
        arena.failed = self.together_count && rc_set_together(&solver, self.together_count, self.together);
        found = rc_run_allocated(run, &arena) &&
                rc_delegate(run, method, solver, share, run->best, NULL) < INFINITY;
        rc_arena_free(&solver.group_arena);
    }
    rc_instance_free(instance);
    rc_arena_free(&arena);
    return found;
}

void rc_search_below_huge_costs(rc_run *run, rc_method plain) {
    rc_arena arena = {0};
    bool is_wide = false;
    histogram *bins = RC_NEW(&arena, histogram, 1);
    double threshold = rc_run_allocated(run, &arena) ? huge_threshold(run, bins, &is_wide) : INFINITY;
    rc_arena_free(&arena);
    if (threshold == INFINITY || run->stopped ||
        threshold < WIDE_GAP * largest_term_cost(&run->problem->terms))
        return;
    if (!is_wide) {
        rc_delegate(run, plain, *run->solver, PROBING, run->best, NULL);
        double before = run->best_objective;
        if (search_with_rules(run, rc_search, threshold, false, PROBING) && run->best_objective < before)
            search_with_rules(run, rc_search, threshold, false, 1 - PROBING);
        return;
    }
    if (!search_with_rules(run, rc_find_coloring, threshold, false, OBEYING)) {
        double before = run->best_objective;
        rc_delegate(run, plain, *run->solver, PROBING, run->best, NULL);
        if (run->best_objective < before - threshold / 2)
            rc_delegate(run, plain, *run->solver, PURSUING, run->best, NULL);
    }
    if (!run->stopped)
        search_with_rules(run, rc_search, threshold, true, 1);
}
