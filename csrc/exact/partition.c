/* Branches on whether two vertices share a class (Ryan and Foster, 1981). */
#include "partition.h"

#include <math.h>
#include <string.h>

#include "simplex.h"

#define WHOLE 1e-6
enum {
    DEEPEST = 300,
    PROBES = 8,        /* pairs tried out at a node, while too little is known of them */
    PROBE_PIVOTS = 25, /* for each side of such a pair */
    RELIABLE = 2       /* trials after which a pair's record is trusted */
};

typedef struct {
    rc_partition *job;
    rc_partition_lp lp;
    rc_arena arena;
    rc_basis levels[DEEPEST + 2];
    int32_t room[DEEPEST + 2];
    double *together; /* n x n: how much of each pair shares a class in the LP solution */
    int32_t *pairs;
    double mean_gain[2], trials[2];
} tree;

static bool survives(const tree *self, int32_t column, int32_t pair, int together) {
    const int16_t *rows = rc_column(&self->lp, column);
    int16_t u = (int16_t)(pair / self->job->n), v = (int16_t)(pair % self->job->n);
    int present = 0;
    for (int32_t j = 0; j < self->lp.width; j++)
        present += rows[j] == u || rows[j] == v ? 1 : 0;
    return present != (together ? 1 : 2);
}

static rc_basis *reserve_level(tree *self, int32_t depth, int32_t columns) {
    rc_basis *level = &self->levels[depth];
    if (!level->basic)
        rc_basis_init(level, &self->arena, self->lp.rows);
    if (columns >= self->room[depth]) {
        self->room[depth] = RC_MIN(2 * columns, self->job->columns) + 1;
        level->live = RC_NEW(&self->arena, int32_t, self->room[depth]);
        level->reduced = RC_NEW(&self->arena, double, self->room[depth]);
    }
    return self->arena.failed ? NULL : level;
}

static double *record_of(const tree *self, int32_t pair, int together) {
    return self->job->gains + 4 * pair + 2 * together; /* a sum of gains, then their number */
}

static double distance(const tree *self, int32_t pair, int together) {
    return together ? 1 - self->together[pair] : self->together[pair];
}

/* Solves the child of levels[depth] into the next level, and learns what the branch gained. */
static rc_lp_status solve_child(tree *self, int32_t depth, int32_t pair, int together, double moved,
                                int32_t most_pivots) {
    const rc_basis *parent = &self->levels[depth];
    rc_basis *child = reserve_level(self, depth + 1, parent->live_count);
    if (!child)
        return RC_LP_UNFINISHED;
    int32_t rows = self->lp.rows;
    RC_COPY(child->inverse, parent->inverse, rows * rows);
    RC_COPY(child->value, parent->value, rows);
    for (int32_t row = 0; row < rows; row++)
        child->basic[row] = parent->basic[row] >= 0 && survives(self, parent->basic[row], pair, together)
                                ? parent->basic[row]
                                : -1;
    child->objective = parent->objective;
    child->bound = parent->bound;
    child->live_count = 0;
    for (int32_t i = 0; i < parent->live_count; i++) {
        child->live[child->live_count] = parent->live[i];
        child->reduced[child->live_count] = parent->reduced[i];
        child->live_count += survives(self, parent->live[i], pair, together);
    }
    self->lp.work += 0.5 * rows * rows + parent->live_count * (4.0 + self->lp.width);
    rc_lp_status status = rc_dual_simplex(&self->lp, child, most_pivots);
    double gain = ((status == RC_LP_CUT_OFF ? self->lp.cutoff : child->bound) - parent->bound) / moved;
    double *record = record_of(self, pair, together);
    record[0] += gain;
    record[1]++;
    self->mean_gain[together] += (gain - self->mean_gain[together]) / ++self->trials[together];
    return status;
}

static int32_t list_fractional_pairs(tree *self, const rc_basis *basis) {
    int32_t n = self->job->n, count = 0, kept = 0;
    RC_ZERO(self->together, n * n);
    for (int32_t row = 0; row < self->lp.rows; row++) {
        if (basis->basic[row] < 0 || basis->value[row] < WHOLE)
            continue;
        const int16_t *rows = rc_column(&self->lp, basis->basic[row]);
        for (int32_t j = 1; rows[j - 1] < n && rows[j] < n; j++)
            for (int32_t i = 0; i < j; i++) {
                int32_t pair = rows[i] * n + rows[j];
                if (self->together[pair] == 0)
                    self->pairs[count++] = pair;
                self->together[pair] += basis->value[row];
            }
    }
    for (int32_t i = 0; i < count; i++)
        if (self->together[self->pairs[i]] < 1 - 10 * WHOLE)
            self->pairs[kept++] = self->pairs[i];
    self->lp.work += 0.3 * n * n + 40.0 * count;
    return kept;
}

static double promise(const tree *self, int32_t pair) {
    double product = 1;
    for (int together = 0; together < 2; together++) {
        const double *record = record_of(self, pair, together);
        double gain = (record[0] + 0.5 * self->mean_gain[together]) / (record[1] + 0.5);
        product *= (gain + 1e-6) * distance(self, pair, together);
    }
    return product;
}

static int32_t choose_pair(tree *self, int32_t depth, int32_t count) {
    int32_t best = -1;
    double best_score = -1, parent_bound = self->levels[depth].bound;
    for (int32_t probe = 0; probe < PROBES && count; probe++) {
        int32_t at = 0;
        double score = -1;
        for (int32_t i = 0; i < count; i++) {
            double promised = promise(self, self->pairs[i]);
            at = promised > score ? i : at;
            score = RC_MAX(promised, score);
        }
        self->lp.work += 8.0 * count;
        int32_t pair = self->pairs[at];
        self->pairs[at] = self->pairs[--count];
        bool trusted = record_of(self, pair, 0)[1] >= RELIABLE && depth > 8;
        for (int together = 0; !trusted && together < 2; together++) {
            rc_lp_status status =
                solve_child(self, depth, pair, together, distance(self, pair, together), PROBE_PIVOTS);
            if (status == RC_LP_CUT_OFF)
                return pair;
            score = (together ? score : 1) * (self->levels[depth + 1].bound - parent_bound + 1e-7);
        }
        if (score > best_score || best < 0) {
            best_score = score;
            best = pair;
        }
        if (trusted)
            break;
    }
    return best;
}

/* With every pair whole the rest is a transportation problem, so the basic solution is whole too. */
static void record_solution(tree *self, const rc_basis *basis) {
    rc_partition *job = self->job;
    double cost = 0;
    for (int32_t row = 0; row < self->lp.rows; row++) {
        double times = round(basis->value[row]);
        cost += fabs(basis->value[row] - times) > 1e-3 ? INFINITY : 0;
        cost += times > 0 && basis->basic[row] >= 0 ? times * job->reduced[basis->basic[row]] : 0;
    }
    if (cost - job->margin < self->lp.cutoff) {
        RC_ZERO(job->times, job->columns);
        for (int32_t row = 0; row < self->lp.rows; row++)
            if (basis->basic[row] >= 0)
                job->times[basis->basic[row]] = (int32_t)round(basis->value[row]);
        job->found = 1;
        self->lp.cutoff = cost - job->margin;
    }
    job->complete &= basis->bound >= self->lp.cutoff;
}

static void explore(tree *self, int32_t depth, rc_lp_status status) {
    const rc_basis *basis = &self->levels[depth];
    if (status == RC_LP_CUT_OFF)
        return;
    if (status == RC_LP_UNFINISHED || depth == DEEPEST || self->lp.work > self->job->work) {
        self->job->complete = 0;
        return;
    }
    int32_t count = list_fractional_pairs(self, basis);
    if (!count) {
        record_solution(self, basis);
        return;
    }
    int32_t pair = choose_pair(self, depth, count);
    double moved[2] = {distance(self, pair, 0), distance(self, pair, 1)};
    for (int together = 1; together >= 0 && self->job->complete; together--)
        explore(self, depth + 1,
                solve_child(self, depth, pair, together, moved[together], 100 * self->lp.rows));
}

rc_error rc_solve_partition(rc_partition *job) {
    tree self = {.job = job};
    rc_partition_lp *lp = &self.lp;
    *lp = (rc_partition_lp){job->rows, job->width, job->entries, job->demand, .cutoff = job->cutoff};
    lp->alpha = RC_NEW(&self.arena, double, job->columns);
    lp->direction = RC_NEW(&self.arena, double, job->rows);
    lp->pivot_row = RC_NEW(&self.arena, double, job->rows + 1);
    self.together = RC_NEW(&self.arena, double, job->n * job->n);
    self.pairs = RC_NEW(&self.arena, int32_t, job->n * job->n);
    rc_basis *root = reserve_level(&self, 0, job->columns);
    job->found = 0;
    job->complete = 1;
    if (root) {
        /* Deleted unit columns at no cost make a basis whose duals are all zero, which is feasible. */
        for (int32_t row = 0; row < job->rows; row++) {
            root->basic[row] = -1;
            root->inverse[row * job->rows + row] = 1;
            root->value[row] = job->demand[row];
            lp->most_columns += row >= job->n ? job->demand[row] : 0;
        }
        for (int32_t column = 0; column < job->columns; column++) {
            root->live[root->live_count++] = column;
            root->reduced[column] = job->reduced[column];
        }
        explore(&self, 0, rc_dual_simplex(lp, root, 100 * job->rows));
    }
    job->work = lp->work;
    job->cutoff = lp->cutoff;
    rc_error error = self.arena.failed ? RC_ERROR_MEMORY : RC_OK;
    rc_arena_free(&self.arena);
    return error;
}
