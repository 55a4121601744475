/* Checks every small design by counting its meetings, and plans rounds while each allocation fails in turn.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../../csrc/designs/design.h"
#include "../../csrc/states/rounds.h"

enum { MOST_PEOPLE = 330, PEOPLE = 23, GROUPS = 6, ROUNDS = 8 };

static long until_failure = -1;

void *__real_calloc(size_t count, size_t size);

void *__wrap_calloc(size_t count, size_t size) {
    return until_failure-- == 0 ? NULL : __real_calloc(count, size);
}

static void require(bool holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "failed: %s\n", what);
        exit(1);
    }
}

static void check_design(const rc_design *design) {
    static bool met[MOST_PEOPLE][MOST_PEOPLE];
    memset(met, 0, sizeof met);
    for (int32_t round = 0; round < design->rounds; round++) {
        const int32_t *plan = design->plan + round * design->n;
        int32_t heads[MOST_PEOPLE] = {0};
        for (int32_t u = 0; u < design->n; u++) {
            heads[plan[u]]++;
            for (int32_t v = 0; v < u; v++)
                if (plan[u] == plan[v]) {
                    require(!met[u][v], "nobody meets twice");
                    met[u][v] = true;
                }
        }
        for (int32_t group = 0; group < design->groups; group++)
            require(heads[group] == design->size || heads[group] == design->size - 1, "the groups are even");
    }
}

static void check_designs(void) {
    static int32_t plan[MOST_PEOPLE * MOST_PEOPLE];
    int32_t found = 0;
    for (int32_t groups = 2; groups <= 36; groups++)
        for (int32_t size = 2; size <= RC_MIN(groups, 9); size++)
            for (int32_t absent = 0; absent < RC_MIN(groups, 3); absent++) {
                int32_t people = groups * size;
                rc_design design = {people - absent, groups, size, (people - 1) / (size - 1), 0, plan};
                rc_design_build(&design);
                check_design(&design);
                rc_arena arena = {0};
                design.wanted = RC_MAX(design.wanted * 2 / 3, 2);
                design.rounds = 0;
                rc_symmetry_search *search =
                    people <= 36 ? rc_symmetry_search_new(&arena, &design, (rc_random){1}) : NULL;
                if (search) {
                    rc_symmetry_search_on(search, 0, 1e6);
                    rc_symmetry_search_collect(search, &design);
                    check_design(&design);
                    found += design.rounds > 0;
                }
                rc_arena_free(&arena);
            }
    require(found > 30, "the search under a symmetry finds designs");
}

static rc_error plan_rounds(bool with_a_party) {
    int32_t plan[ROUNDS * PEOPLE], homes[ROUNDS * PEOPLE], categories[PEOPLE], mates[PEOPLE], pins[PEOPLE];
    double measures[PEOPLE], ones[PEOPLE], most[GROUPS], least[GROUPS], shares[GROUPS];
    for (int32_t seat = 0; seat < ROUNDS * PEOPLE; seat++)
        plan[seat] = homes[seat] = seat % PEOPLE % GROUPS;
    for (int32_t v = 0; v < PEOPLE; v++)
        categories[v] = v % 3 - 1, mates[v] = v, pins[v] = v < 2 ? v : -1, measures[v] = v % 5, ones[v] = 1;
    for (int32_t group = 0; group < GROUPS; group++)
        most[group] = 4, least[group] = 3, shares[group] = 1.0 / GROUPS;
    if (with_a_party)
        mates[3] = 9, mates[9] = 3;
    rc_rounds job = {.rounds = ROUNDS,
                     .prices = (double[ROUNDS]){0, 1, 1, 1, 1, 1, 1, 1},
                     .columns = 1,
                     .category_count = 2,
                     .categories = categories,
                     .weights = ones,
                     .totals = (double[]){8, 7},
                     .shares = shares,
                     .measure_count = 1,
                     .measures = measures,
                     .mates = mates,
                     .homes = with_a_party ? homes : NULL,
                     .move_costs = ones,
                     .temperature_count = 2,
                     .temperatures = (double[]){0.5, 0.05},
                     .gentle = 0.1,
                     .has_start = with_a_party,
                     .plan = plan};
    rc_instance *instance = NULL;
    rc_solver *solver = NULL;
    rc_outcome outcome;
    rc_error error =
        rc_instance_sparse(PEOPLE, 1, (int32_t[]){4, 5}, 1, (int32_t[]){6, 7}, (double[]){-1}, &instance);
#define TRY(call) (error = error ? error : (call))
    TRY(rc_solver_new(instance, GROUPS, &solver));
    TRY(rc_set_capacities(solver, most, NULL));
    TRY(rc_set_min_sizes(solver, least));
    TRY(rc_set_pins(solver, pins));
    TRY(rc_set_threads(solver, 2));
    TRY(rc_set_target(solver, -1e9));
    TRY(rc_set_limits(solver, INFINITY, 1500));
    TRY(rc_plan_rounds(solver, &job, &outcome));
    for (int32_t round = 0; !error && round < ROUNDS; round++) {
        double objective = INFINITY;
        TRY(rc_evaluate(solver, plan + round * PEOPLE, &objective));
        require(error || (objective < INFINITY && outcome.objective < 0), "a better plan keeps the rules");
        require(!with_a_party || plan[round * PEOPLE + 3] == plan[round * PEOPLE + 9], "a party stays whole");
    }
    rc_solver_free(solver);
    rc_instance_free(instance);
    return error;
}

int main(void) {
    check_designs();
    for (int with_a_party = 0; with_a_party < 2; with_a_party++)
        for (long allowed = 0;; allowed++) {
            until_failure = allowed;
            rc_error error = plan_rounds(with_a_party);
            require(error == (until_failure < 0 ? RC_ERROR_MEMORY : RC_OK),
                    "a failed allocation is reported");
            if (!error)
                break;
        }
    return 0;
}
