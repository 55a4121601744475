/* Example 2.1 of Yanez and Ramirez (2003), from C. */
#include <stdio.h>

#include "robust_coloring.h"

int main(void) {
    const int32_t conflicts[] = {0, 1, 0, 2, 1, 2, 0, 3, 2, 4, 3, 4, 1, 5, 3, 5, 4, 5};
    const int32_t pairs[] = {0, 4, 0, 5, 1, 3, 1, 4, 2, 3, 2, 5};
    const double penalties[] = {0.0519, 0.0128, 0.6083, 0.3621, 0.1648, 0.0256};
    rc_instance *instance = NULL;
    rc_solver *solver = NULL;
    rc_outcome outcome = {0};
    rc_error_detail detail;
    int32_t coloring[6];
    double bound = 0;

    rc_error error = rc_instance_sparse_detailed(6, 9, conflicts, 6, pairs, penalties, &instance, &detail);
    if (error == RC_ERROR_ARGUMENT)
        fprintf(stderr, "%s\n", detail.message);
    if (!error)
        error = rc_solver_new(instance, 4, &solver);
    if (!error)
        error = rc_solve(solver, NULL, coloring, &outcome, &bound);
    rc_solver_free(solver);
    rc_instance_free(instance);
    if (error || !outcome.found) {
        fprintf(stderr, "%s\n", error ? rc_error_message(error) : "no coloring was found");
        return 1;
    }
    for (int v = 0; v < 6; v++)
        printf("%d ", (int)coloring[v]);
    printf("rigidity %.4f, bound %.4f\n", outcome.objective, bound);
    return 0;
}
