#include "simplex.h"

#include <math.h>

#define FEASIBLE 1e-7
#define ZERO 1e-11       /* smaller entries of a pivot row are rounding */
#define DUAL_SLACK 1e-12 /* how negative a reduced cost may go to get a larger pivot; costs are near 1 */

void rc_basis_init(rc_basis *basis, rc_arena *arena, int32_t rows) {
    basis->basic = RC_NEW(arena, int32_t, rows);
    basis->inverse = RC_NEW(arena, double, rows * rows);
    basis->value = RC_NEW(arena, double, rows);
}

static double dot(const double *one, const double *other, int32_t length) {
    double sums[4] = {0};
    int32_t i = 0;
    for (; i + 4 <= length; i += 4)
        for (int lane = 0; lane < 4; lane++)
            sums[lane] += one[i + lane] * other[i + lane];
    for (; i < length; i++)
        sums[0] += one[i] * other[i];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/* By steepest edge; -1 if the basis is feasible. */
static int32_t leaving_row(rc_partition_lp *lp, const rc_basis *basis) {
    int32_t best = -1;
    double steepest = 0;
    for (int32_t row = 0; row < lp->rows; row++) {
        double value = basis->value[row], *inverse = basis->inverse + row * lp->rows;
        if (value >= -FEASIBLE && (basis->basic[row] >= 0 || value <= FEASIBLE))
            continue;
        double slope = value * value / dot(inverse, inverse, lp->rows);
        lp->work += 0.3 * lp->rows;
        if (slope > steepest) {
            steepest = slope;
            best = row;
        }
    }
    return best;
}

/* Harris's ratio test. Returns a position in `live`, or -1. */
static int32_t entering_position(rc_partition_lp *lp, const rc_basis *basis) {
    const double *pivot_row = lp->pivot_row, *reduced = basis->reduced;
    double longest = INFINITY, largest = ZERO, *alphas = lp->alpha;
    for (int32_t i = 0; i < basis->live_count; i++) {
        const int16_t *column = rc_column(lp, basis->live[i]);
        double alpha = 0;
        for (int32_t j = 0; j < lp->width; j++)
            alpha += pivot_row[column[j]];
        alphas[i] = alpha;
        double room = RC_MAX(reduced[i], 0) + DUAL_SLACK;
        if (room < longest * alpha && alpha > 1e3 * ZERO)
            longest = room / alpha;
    }
    int32_t best = -1;
    for (int32_t i = 0; longest < INFINITY && i < basis->live_count; i++)
        if (reduced[i] <= longest * alphas[i] && alphas[i] > largest) {
            best = i;
            largest = alphas[i];
        }
    lp->work += basis->live_count * (5.0 + lp->width);
    return best;
}

/* Moves the duals, and drops the columns that would now take a solution past the cutoff. */
static void step_duals(rc_partition_lp *lp, rc_basis *basis, double step, double infeasibility) {
    double worst = 0;
    for (int32_t i = 0; i < basis->live_count; i++) {
        basis->reduced[i] -= step * lp->alpha[i];
        worst = RC_MIN(basis->reduced[i], worst);
    }
    basis->objective += step * infeasibility;
    basis->bound = basis->objective + worst * lp->most_columns;
    double gap = lp->cutoff - basis->bound;
    int32_t kept = 0;
    for (int32_t i = 0; i < basis->live_count; i++) {
        basis->live[kept] = basis->live[i];
        basis->reduced[kept] = basis->reduced[i];
        kept += basis->reduced[i] < gap ? 1 : 0;
    }
    basis->live_count = kept;
}

static void pivot(rc_partition_lp *lp, rc_basis *basis, int32_t leaving, int32_t entering) {
    int32_t rows = lp->rows;
    const int16_t *column = rc_column(lp, entering);
    for (int32_t row = 0; row < rows; row++) {
        lp->direction[row] = 0;
        for (int32_t j = 0; j < lp->width && column[j] < rows; j++)
            lp->direction[row] += basis->inverse[row * rows + column[j]];
    }
    double *pivot_row = basis->inverse + leaving * rows, scale = 1 / lp->direction[leaving];
    for (int32_t i = 0; i < rows; i++)
        pivot_row[i] *= scale;
    basis->value[leaving] *= scale;
    for (int32_t row = 0; row < rows; row++) {
        double factor = lp->direction[row], *inverse = basis->inverse + row * rows;
        if (row == leaving || fabs(factor) < 1e-14)
            continue;
        for (int32_t i = 0; i < rows; i++)
            inverse[i] -= factor * pivot_row[i];
        basis->value[row] -= factor * basis->value[leaving];
        lp->work += 0.4 * rows;
    }
    basis->basic[leaving] = entering;
    lp->work += 10.0 * rows;
}

rc_lp_status rc_dual_simplex(rc_partition_lp *lp, rc_basis *basis, int32_t most_pivots) {
    for (; basis->bound < lp->cutoff; most_pivots--) {
        int32_t row = leaving_row(lp, basis);
        if (row < 0 || most_pivots == 0)
            return row < 0 ? RC_LP_OPTIMAL : RC_LP_UNFINISHED;
        for (int32_t i = 0; i < lp->rows; i++)
            lp->pivot_row[i] = basis->inverse[row * lp->rows + i] * (basis->value[row] > 0 ? 1 : -1);
        double infeasibility = dot(lp->pivot_row, lp->demand, lp->rows);
        int32_t position = entering_position(lp, basis);
        if (position < 0) /* a Farkas proof, if rounding cannot explain it */
            return infeasibility > 1e3 * ZERO * lp->most_columns ? RC_LP_CUT_OFF : RC_LP_UNFINISHED;
        int32_t entering = basis->live[position];
        step_duals(lp, basis, RC_MAX(basis->reduced[position], 0) / lp->alpha[position], infeasibility);
        if (basis->bound < lp->cutoff)
            pivot(lp, basis, row, entering);
    }
    return RC_LP_CUT_OFF;
}
