/* Checks every small design by counting its meetings, and plans rounds while each allocation fails in turn.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../../csrc/designs/design.h"
#include "../../csrc/states/rounds/rounds.h"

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

typedef enum { DESIGN, PARTY_AND_PAST, SITTING_OUT, CASES } plan_case;

/* The debug build checks the running costs against the recount at the end of every cooling. */
static rc_error plan_rounds(plan_case kind) {
    enum { EVERYONE = PEOPLE + 1 };
    int32_t plan[ROUNDS * PEOPLE], homes[ROUNDS * EVERYONE], past[EVERYONE], vertex[EVERYONE],
        turns[EVERYONE];
    int32_t pins[PEOPLE], people = kind == DESIGN ? PEOPLE : EVERYONE;
    double amounts[PEOPLE], sizes[PEOPLE], ones[EVERYONE], most[GROUPS], least[GROUPS];
    for (int32_t seat = 0; seat < ROUNDS * PEOPLE; seat++)
        plan[seat] = seat % PEOPLE % GROUPS;
    for (int32_t seat = 0; seat < ROUNDS * EVERYONE; seat++)
        homes[seat] = kind == PARTY_AND_PAST ? seat % 7 - 1 : -1;
    for (int32_t v = 0; v < EVERYONE; v++)
        vertex[v] = v < PEOPLE ? v : 5, past[v] = v % 9 - 1, turns[v] = v % 2, ones[v] = 1;
    for (int32_t v = 0; v < PEOPLE; v++)
        pins[v] = v < 2 ? v : -1, amounts[v] = v % 5 - 1.9, sizes[v] = 1 + (v == 5 && kind != DESIGN);
    for (int32_t group = 0; group < GROUPS; group++)
        most[group] = kind == SITTING_OUT ? 3 : 4, least[group] = 3;
    rc_rounds job = {.rounds = ROUNDS,
                     .past_rounds = kind == PARTY_AND_PAST,
                     .people = people,
                     .vertex = vertex,
                     .past = past,
                     .prices = (double[ROUNDS + 2]){0, 1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8},
                     .homes = homes,
                     .move_costs = kind == PARTY_AND_PAST ? ones : NULL,
                     .turns = kind == SITTING_OUT ? turns : NULL,
                     .rested = turns,
                     .turn_price = 5,
                     .in_a_row_price = 2};
    rc_instance *instance = NULL;
    rc_solver *solver = NULL;
    rc_outcome outcome;
    rc_error error =
        rc_instance_sparse(PEOPLE, 1, (int32_t[]){4, 5}, 1, (int32_t[]){6, 7}, (double[]){-1}, &instance);
    const int32_t *few = (int32_t[]){2, 3, 8, 9};
#define TRY(call) (error = error ? error : (call))
    TRY(rc_solver_new(instance, GROUPS, &solver));
    TRY(rc_set_capacities(solver, most, sizes));
    TRY(rc_set_min_sizes(solver, least));
    TRY(rc_set_pins(solver, pins));
    TRY(rc_add_quota(solver, PEOPLE, vertex, amounts, 1, (double[]){0}, (double[]){0}, 0.25, NULL));
    TRY(rc_add_quota(solver, 4, few, NULL, 1, (double[]){0}, (double[]){1}, INFINITY, NULL));
    TRY(rc_add_before(solver, 1, (int32_t[]){12, 15}, NULL));
    TRY(rc_set_threads(solver, 2));
    TRY(rc_set_target(solver, -1e9));
    bool must_find = until_failure < 0;
    TRY(rc_set_limits(solver, INFINITY, must_find ? 20000 : 200));
    TRY(rc_plan_rounds(solver, &job, plan, &outcome));
    require(error || !must_find || outcome.found, "a plan is found from one that breaks rules");
    for (int32_t *row = plan; !error && outcome.found && row < plan + ROUNDS * PEOPLE; row += PEOPLE) {
        double objective = 0, seated = 0;
        for (int32_t v = 0; v < PEOPLE; v++)
            seated += row[v] >= 0 ? sizes[v] : 0;
        if (kind != SITTING_OUT)
            TRY(rc_evaluate(solver, row, &objective));
        require(error || objective < INFINITY, "each round keeps the rules");
        require(seated == (kind == SITTING_OUT ? 3 * GROUPS : people) && row[1] == 1, "the seats are filled");
    }
    rc_solver_free(solver);
    rc_instance_free(instance);
    return error;
}

int main(void) {
    check_designs();
    for (plan_case kind = DESIGN; kind < CASES; kind++) {
        until_failure = -1;
        require(plan_rounds(kind) == RC_OK, "rounds are planned");
        for (long allowed = 0;; allowed++) {
            until_failure = allowed;
            rc_error error = plan_rounds(kind);
            require(error == (until_failure < 0 ? RC_ERROR_MEMORY : RC_OK),
                    "a failed allocation is reported");
            if (!error)
                break;
        }
    }
    return 0;
}
