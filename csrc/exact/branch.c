/* Russian doll search (Verfaillie, Lemaitre and Schiex, 1996): solve the last vertex of an order, then the
 * last two, and so on. What the tail costs among itself then bounds every node of the next, larger search. */
#include <float.h>
#include <stdlib.h>

#include "../presolve/divide.h"
#include "../presolve/merge.h"
#include "bounds.h"
#include "classes.h"
#include "colorable.h"
#include "partial.h"

#define LARGEST 256          /* vertices; nothing near this size is ever proved */
#define MOST_SAVED_COSTS 3e7 /* under pair terms */
#define TIE 0x1p-48          /* of the objective, for each vertex */
#define DEFAULT_WORK 1e10

typedef struct {
    rc_run *run;
    int32_t n, colors, first; /* the doll in hand is the positions first .. n - 1 */
    bool whole, alike;        /* whole: side constraints apply, and colorings go to the run */
    int32_t *order, *position, *color, *doll_best, *coloring;
    double *pairs;       /* n x n, by position */
    double *cost;        /* [position * colors + k]: joining k now */
    double *saved;       /* a column of `cost` a depth; restoring is exact, subtracting would not be */
    double *tail, *used; /* tail[i]: the optimum of the positions from i on, without side constraints */
    double *unplaced;    /* unplaced[i]: the total size of the positions from i on */
    double best;
    double finest;   /* the least by which two different costs differ */
    double rounding; /* what a sum may be off by, where gains cancel costs */
    rc_partial terms;
    double *saved_rows; /* all of `cost` a depth, since a pair term changes whole rows */
} doll_search;

static double *costs_at(const doll_search *self, int32_t position) {
    return self->cost + position * self->colors;
}

static void record(doll_search *self, double objective) {
    if (!self->whole) {
        if (objective < self->best)
            RC_COPY(self->doll_best, self->color, self->n);
        self->best = RC_MIN(objective, self->best);
        return;
    }
    for (int32_t i = 0; i < self->n; i++)
        self->coloring[self->order[i]] = self->color[i];
    rc_run_offer(self->run, self->coloring);
    self->best = self->run->best_objective;
}

/* Sums that differ only by rounding must count as ties, or every one of them would be searched. The slack for
 * that stays far below any difference of costs, however large a part of the objective is unavoidable. */
static bool is_hopeless(const doll_search *self, double bound) {
    double size = RC_MIN(fabs(self->best), DBL_MAX);
    return bound - self->rounding >= self->best - RC_MIN(size * self->n * TIE, self->finest / 1024);
}

static void branch(doll_search *self, int32_t depth, int32_t opened, double paid);

/* Goes on from the vertex at `depth`, which has its color, once the terms have had their say. */
static void branch_under_terms(doll_search *self, int32_t depth, int32_t opened, double paid) {
    int32_t v = self->order[depth], color = self->color[depth];
    paid += rc_partial_place(&self->terms, v, color);
    if (paid < INFINITY) {
        size_t cells =
            rc_mention_count(&self->terms.in_pairs, v) ? (size_t)((self->n - depth - 1) * self->colors) : 0;
        double *saved = self->saved_rows + (cells ? depth * self->n * self->colors : 0);
        RC_COPY(saved, costs_at(self, depth + 1), cells);
        RC_EACH (e, self->terms.in_pairs, v) {
            rc_mention mention = self->terms.in_pairs.item[e];
            int32_t later = self->position[rc_partner(self->terms.terms, mention)];
            for (int32_t other = 0; later > depth && other < self->colors; other++)
                costs_at(self, later)[other] += rc_pair_excess(&self->terms, mention, color, other);
            rc_run_spend(self->run, later > depth ? 4.0 * self->colors : 4);
        }
        branch(self, depth + 1, opened, paid);
        RC_COPY(costs_at(self, depth + 1), saved, cells);
    }
    rc_partial_remove(&self->terms, v, color);
}

static void try_color(doll_search *self, int32_t depth, int32_t color, int32_t opened, double paid) {
    const rc_problem *problem = self->run->problem;
    int32_t n = self->n;
    double used = self->used[color], *saved = self->saved + depth * n;
    if (self->whole && problem->capacity) {
        if (used + problem->size[self->order[depth]] > problem->capacity[color])
            return;
        self->used[color] += problem->size[self->order[depth]];
    }
    self->color[depth] = color;
    for (int32_t i = depth + 1; i < n; i++) {
        saved[i] = costs_at(self, i)[color];
        costs_at(self, i)[color] += self->pairs[depth * n + i];
    }
    if (self->whole && rc_has_terms(problem))
        branch_under_terms(self, depth, RC_MAX(opened, color + 1), paid);
    else
        branch(self, depth + 1, RC_MAX(opened, color + 1), paid);
    for (int32_t i = depth + 1; i < n; i++)
        costs_at(self, i)[color] = saved[i];
    self->used[color] = used;
}

static void branch(doll_search *self, int32_t depth, int32_t opened, double paid) {
    const rc_problem *problem = self->run->problem;
    if (self->whole && !rc_can_fill(problem, self->used, self->unplaced[depth]))
        return;
    if (depth == self->n) {
        record(self, paid);
        return;
    }
    int32_t end = self->alike ? RC_MIN(opened + 1, self->colors) : self->colors;
    double others = 0; /* the least that the later vertices pay to join the earlier ones */
    bool nothing_beats_an_empty_class = self->alike && opened < self->colors && !problem->instance->gains &&
                                        !(self->whole && problem->terms.pair_count);
    for (int32_t i = depth + 1; i < self->n && !nothing_beats_an_empty_class; i++) {
        double least = INFINITY;
        for (int32_t color = 0; color < self->colors; color++)
            least = RC_MIN(costs_at(self, i)[color], least);
        others += least;
    }
    if (!rc_run_spend(self->run, 30 + (self->n - depth) * (4.0 + self->colors)))
        return;
    /* Cheapest first, picked one at a time: most nodes try only one or two. */
    const double *costs = costs_at(self, depth);
    for (int32_t last = -1; !self->run->stopped;) {
        int32_t next = -1;
        for (int32_t color = 0; color < end; color++) {
            bool untried =
                last < 0 || costs[color] > costs[last] || (costs[color] == costs[last] && color > last);
            if (untried && (next < 0 || costs[color] < costs[next]))
                next = color;
        }
        if (next < 0 || is_hopeless(self, paid + costs[next] + others + self->tail[depth]))
            return;
        try_color(self, depth, last = next, opened, paid + costs[next]);
    }
}

/* The last doll's best with one more vertex in its cheapest class. */
static double extend_last_doll(doll_search *self) {
    double least = INFINITY, *costs = costs_at(self, self->first);
    for (int32_t i = self->first + 1; i < self->n; i++)
        costs[self->doll_best[i]] += self->pairs[self->first * self->n + i];
    for (int32_t color = 0; color < self->colors; color++) {
        if (costs[color] < least) {
            least = costs[color];
            self->doll_best[self->first] = color;
        }
        costs[color] = 0;
    }
    return self->tail[self->first + 1] + least;
}

/* Until a doll is solved, its bound is the last one's optimum and all that its new vertex could gain. */
static void guess_tail(doll_search *self, int32_t position) {
    self->tail[position] = self->tail[position + 1];
    for (int32_t i = position + 1; i < self->n; i++)
        self->tail[position] += RC_MIN(self->pairs[position * self->n + i], 0);
}

/* Reorders the values. */
static double least_difference(double *values, int32_t count) {
    double least = INFINITY;
    qsort(values, (size_t)count, sizeof *values, rc_ascending);
    for (int32_t i = 1; i < count; i++)
        if (values[i] > values[i - 1])
            least = RC_MIN(values[i] - values[i - 1], least);
    return least;
}

static bool are_whole(const double *values, int32_t count) {
    for (int32_t i = 0; i < count; i++)
        if (values[i] != floor(values[i]))
            return false;
    return true;
}

static void measure_costs(doll_search *self) {
    const rc_problem *problem = self->run->problem;
    double gains = -problem->instance->gains - rc_terms_floor(&problem->terms);
    bool sums_are_exact =
        gains < 0x1p50 && !rc_has_terms(problem) && are_whole(self->pairs, self->n * self->n);
    int32_t count = 1;
    self->saved[0] = 0;
    for (int32_t i = 0; i < self->n; i++)
        for (int32_t j = 0; j < i; j++)
            self->saved[count++] = self->pairs[i * self->n + j];
    self->finest = fmin(least_difference(self->saved, count), rc_finest_term_cost(&problem->terms));
    for (int32_t v = 0; rc_has_preferences(problem) && v < self->n; v++) {
        rc_color_costs(problem, v, self->cost);
        sums_are_exact &= are_whole(self->cost, self->colors);
        self->finest = fmin(self->finest, least_difference(self->cost, self->colors));
    }
    RC_ZERO(self->cost, self->colors);
    self->rounding = sums_are_exact ? 0 : gains * self->n * 0x1p-52;
}

static void open_dolls(doll_search *self) {
    const rc_problem *problem = self->run->problem;
    self->alike = true;
    for (self->first = self->n - 1; self->first > 0 && !self->run->stopped; self->first--) {
        guess_tail(self, self->first);
        self->best = extend_last_doll(self);
        branch(self, self->first, 0, 0);
        self->tail[self->first] = self->best;
    }
    guess_tail(self, 0);
    self->whole = true;
    self->alike = !rc_colors_differ(problem);
    for (int32_t i = self->n - 1; problem->minimum && i >= 0; i--)
        self->unplaced[i] = self->unplaced[i + 1] + problem->size[self->order[i]];
    for (int32_t i = 0; i < self->n; i++) {
        rc_color_costs(problem, self->order[i], costs_at(self, i));
        rc_add_own_excess(&self->terms, self->order[i], costs_at(self, i));
    }
    self->best = self->run->best_objective;
    branch(self, 0, 0, self->terms.floor);
}

/* Each next vertex is the one most tied to those before it, so that costs show early. */
static void choose_order(doll_search *self, double *row, double *pull) {
    const rc_instance *instance = self->run->problem->instance;
    double mean = 0;
    rc_penalty_sums(instance, row);
    for (int32_t v = 0; v < self->n; v++)
        mean += row[v] / RC_MAX(1, self->n - 1 - rc_length(&instance->conflicts, v)) / self->n;
    double conflict = mean > 0 ? 4 * mean : 1;
    for (int32_t v = 0; v < self->n; v++)
        pull[v] = 1e-3 * (row[v] + conflict * rc_length(&instance->conflicts, v) +
                          conflict * rc_mention_count(&self->terms.in_pairs, v) +
                          conflict * rc_mention_count(&self->terms.in_classes, v));
    for (int32_t i = 0; i < self->n; i++) {
        int32_t best = 0;
        for (int32_t v = 1; v < self->n; v++)
            best = pull[v] > pull[best] ? v : best;
        self->order[i] = best;
        pull[best] = -INFINITY;
        rc_penalty_row(instance, best, row);
        for (int32_t v = 0; v < self->n; v++)
            pull[v] += fmin(fabs(row[v]), conflict);
        RC_EACH (e, self->terms.in_pairs, best)
            pull[rc_partner(self->terms.terms, self->terms.in_pairs.item[e])] += conflict;
        self->position[best] = i;
    }
    for (int32_t i = 0; i < self->n; i++) {
        rc_penalty_row(instance, self->order[i], row);
        for (int32_t j = 0; j < self->n; j++)
            self->pairs[i * self->n + j] = row[self->order[j]];
    }
}

static void minimize(rc_run *run) {
    int32_t n = run->problem->n, colors = run->problem->colors;
    double saved_costs = run->problem->terms.pair_count ? (double)n * n * colors : 0;
    if (n > LARGEST || colors > LARGEST * LARGEST || saved_costs > MOST_SAVED_COSTS) {
        rc_run_stop(run, RC_STOP_ITERATIONS);
        return;
    }
    doll_search self = {.run = run, .n = n, .colors = colors};
    int32_t **by_vertex[] = {&self.order, &self.position, &self.color, &self.doll_best, &self.coloring};
    for (size_t i = 0; i < sizeof by_vertex / sizeof *by_vertex; i++)
        *by_vertex[i] = RC_NEW(&run->arena, int32_t, n);
    self.pairs = RC_NEW(&run->arena, double, n * n);
    self.saved = RC_NEW(&run->arena, double, n * (n + 1));
    self.cost = RC_NEW(&run->arena, double, n * colors);
    self.tail = RC_NEW(&run->arena, double, n + 1);
    self.unplaced = RC_NEW(&run->arena, double, n + 1);
    self.used = RC_NEW(&run->arena, double, colors);
    self.saved_rows = RC_NEW(&run->arena, double, saved_costs);
    if (!rc_partial_init(&self.terms, run, &run->arena, run->problem))
        return;
    choose_order(&self, self.saved, self.saved + n);
    measure_costs(&self);
    open_dolls(&self);
}

static rc_error decide_or_minimize(rc_solver *solver, bool any_coloring, const int32_t *start,
                                   int32_t *coloring, rc_outcome *outcome) {
    rc_run run;
    rc_error error = rc_run_begin(&run, solver, start, coloring, outcome, DEFAULT_WORK);
    if (error)
        return error;
    if (run.best_objective == INFINITY)
        rc_decide_colorable(&run);
    if (run.best_objective < INFINITY && !any_coloring && !run.stopped && run.problem->n)
        rc_solve_in_parts(&run, minimize, false);
    return rc_run_end(&run, coloring, outcome);
}

static rc_error decide(rc_solver *solver, const int32_t *start, int32_t *coloring, rc_outcome *outcome) {
    return decide_or_minimize(solver, true, start, coloring, outcome);
}

static rc_error prove(rc_solver *solver, const int32_t *start, int32_t *coloring, rc_outcome *outcome) {
    return decide_or_minimize(solver, false, start, coloring, outcome);
}

rc_error rc_prove(rc_solver *solver, int any_coloring, const int32_t *start, int32_t *coloring,
                  rc_outcome *outcome) {
    return rc_call_on_groups(any_coloring ? decide : prove, solver, start, coloring, outcome);
}
