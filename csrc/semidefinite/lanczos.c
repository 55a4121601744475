/* Lanczos's method turns the matrix into a small tridiagonal one with nearly the same extreme eigenvalues. */
#include "cholesky.h"

enum { BISECTIONS = 50 };

/* By Sylvester's law of inertia, an eigenvalue is below `shift` exactly if some pivot is negative. */
static bool has_eigenvalue_below(const double *middle, const double *beside, int32_t size, double shift) {
    double pivot = 1;
    for (int32_t i = 0; i < size && pivot > 0; i++)
        pivot = middle[i] - shift - beside[i] * beside[i] / pivot;
    return !(pivot > 0);
}

static double least_of_tridiagonal(const double *middle, const double *beside, int32_t size) {
    double low = 0, high = middle[0];
    for (int32_t i = 0; i < size; i++)
        low = fmin(low, middle[i] - beside[i] - beside[i + 1]);
    for (int step = 0; step < BISECTIONS; step++) {
        double shift = (low + high) / 2;
        *(has_eigenvalue_below(middle, beside, size, shift) ? &high : &low) = shift;
    }
    return low;
}

/* Vectors have length 1 under the inner product that the weights give. Returns the length before. */
static double normalize(double *vector, const double *weights, int32_t n) {
    double squares = 0;
    for (int32_t v = 0; v < n; v++)
        squares += weights[v] * vector[v] * vector[v];
    double length = sqrt(squares);
    for (int32_t v = 0; length > 0 && v < n; v++)
        vector[v] /= length;
    return length;
}

double rc_least_eigenvalue(rc_run *run, const rc_symmetric *matrix, const double *weights, int32_t steps) {
    rc_arena arena = {0};
    int32_t n = matrix->n, size = 0;
    double *now = RC_NEW(&arena, double, n), *other = RC_NEW(&arena, double, n),
           least = 0;
    double *middle = RC_NEW(&arena, double, steps + 1),
           *beside = RC_NEW(&arena, double, steps + 1);
    if (rc_run_allocated(run, &arena)) {
        for (int32_t v = 0; v < n; v++)
            now[v] = (rc_uniform(&run->random) - 0.5) / sqrt(weights[v]);
        normalize(now, weights, n);
        while (size < steps && rc_run_spend(run, 10.0 * n + 1.2 * (double)matrix->entries.start[n])) {
            for (int32_t v = 0; v < n; v++) {
                double product = matrix->diagonal[v] * now[v];
                RC_EACH (e, matrix->entries, v)
                    product += matrix->entries.value[e] * now[matrix->entries.item[e]];
                middle[size] += product * now[v];
                other[v] = product / weights[v] - beside[size] * other[v];
            }
            for (int32_t v = 0; v < n; v++)
                other[v] -= middle[size] * now[v];
            beside[++size] = normalize(other, weights, n);
            if (beside[size] < 1e-9)
                break;
            double *next = other;
            other = now;
            now = next;
        }
        least = least_of_tridiagonal(middle, beside, size);
    }
    rc_arena_free(&arena);
    return least;
}
