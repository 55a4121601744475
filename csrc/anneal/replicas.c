#include "replicas.h"

#include "../base/system.h"
#include "schedule.h"

#define OFFER_SPACING 100 /* work between recounts during a run, for each entry that one reads */
#define THREAD_START 1e5  /* work; a shorter round is not worth a thread */
#define LEAST_ROUNDS 200  /* in a run with several replicas to a thread, so that they cool in step */

void rc_replicas_init(rc_replicas *replicas, rc_arena *arena, rc_run *run, int32_t threads, int32_t most) {
    *replicas = (rc_replicas){.run = run,
                              .arena = arena,
                              .each = RC_NEW(arena, rc_replica, most),
                              .threads = threads,
                              .most = most,
                              .pace = 1};
}

static rc_state *create_state(rc_replicas *replicas, const rc_option *option, bool is_first) {
    rc_run *run = replicas->run;
    rc_state *state = option->kind->create(replicas->arena, option->costs, &run->random, is_first);
    if (state) {
        state->kind = option->kind;
        state->vertices = (double)run->length;
        state->best = RC_NEW(replicas->arena, int32_t, run->length);
    }
    return state;
}

bool rc_assign(rc_replicas *replicas, int32_t index, rc_option *option, const int32_t *start) {
    rc_run *run = replicas->run;
    assert(index < replicas->most || replicas->arena->failed);
    if (!rc_run_allocated(run, replicas->arena))
        return false;
    rc_replica *replica = &replicas->each[index];
    rc_state **made = replica->made;
    while (*made && (*made)->kind != option->kind)
        made++;
    if (!replica->start)
        replica->start = RC_NEW(replicas->arena, int32_t, run->length);
    if (!*made)
        *made = create_state(replicas, option, index == 0);
    if (!rc_run_allocated(run, replicas->arena))
        return false;
    replica->state = *made;
    replica->option = option;
    replica->recipe = option->recipe;
    replica->setting = option->setting;
    replica->mate = NULL;
    RC_COPY(replica->start, start, run->length);
    return true;
}

static void work_a_round(void *item) {
    rc_replica *replica = item;
    rc_state *state = replica->state;
    double before = state->work;
    state->mate = replica->mate;
    if (!replica->begun)
        replica->failed =
            !rc_anneal_begin(state, replica->recipe, replica->setting, replica->length, replica->start);
    replica->begun = true;
    double left = replica->work - (state->work - before);
    if (!replica->failed)
        rc_anneal_advance(state, fmax(left, replica->work / 4), replica->progress);
    replica->work = state->work - before;
}

/* The sum of a state's moves must follow the one recount. */
static void audit(rc_run *run, rc_replica *replica) {
#ifdef RC_DEBUG
    const rc_state *state = replica->state;
    double objective = rc_run_recount(run, state->best),
           offset = objective - state->unit * state->best_energy;
    /* Sums of sizes that are not whole may round to either side of a limit. */
    assert(objective < INFINITY || run->problem->capacity);
    if (objective < INFINITY && !isnan(replica->offset))
        assert(fabs(offset - replica->offset) <= state->blur + 1e-9 * (fabs(objective) + fabs(offset)));
    if (objective < INFINITY)
        replica->offset = offset;
#endif
    (void)run, (void)replica;
}

static void collect(rc_replicas *replicas, rc_replica *replica, bool is_last) {
    rc_run *run = replicas->run;
    const rc_state *state = replica->state;
    if (replica->failed || state->best_energy >= replica->offered_energy)
        return;
    audit(run, replica);
    bool may_be_best = state->kind != replicas->best_kind || state->best_energy < replicas->best_energy;
    if (!is_last && !(may_be_best && rc_run_now(run) >= replicas->next_offer))
        return;
    double before = run->best_objective;
    replica->offered_energy = state->best_energy;
    replica->objective = rc_run_offer(run, state->best);
    if (replica->objective < before) {
        replicas->best_kind = state->kind;
        replicas->best_energy = state->best_energy;
    }
    replicas->next_offer = rc_run_now(run) + OFFER_SPACING * rc_recount_entries(run->problem);
}

/* The replica whose recent energy is worst takes over from the best. */
static void resample(rc_replica *first, rc_replica *end) {
    rc_state *leader = first->state, *worst = first->state;
    for (rc_replica *at = first; at < end; at++) {
        if (at->failed || at->state->is_repairing)
            return;
        leader = at->state->recent_energy < leader->recent_energy ? at->state : leader;
        worst = at->state->recent_energy > worst->recent_energy ? at->state : worst;
    }
    if (worst == leader)
        return;
    worst->kind->follow(worst, leader);
    worst->recent_energy = leader->recent_energy;
}

void rc_replicas_anneal(rc_replicas *replicas, int32_t count, double length, bool resamples) {
    rc_run *run = replicas->run;
    assert(count > 0 && count <= replicas->most);
    rc_replica *first = replicas->each, *end = first + count;
    int32_t turns = (count + replicas->threads - 1) / replicas->threads;
    for (rc_replica *at = first; at < end; at++) {
        at->begun = false;
        at->length = length / turns;
        at->objective = at->offered_energy = INFINITY;
        at->offset = NAN;
    }
    double began = rc_run_now(run), progress = 0, resampled = 0;
    double round = turns > 1 ? fmin(RC_ROUND, length / LEAST_ROUNDS) : RC_ROUND;
    bool is_unfinished = false;
    while ((progress < 1 || is_unfinished) && !run->stopped) {
        double now = rc_run_now(run), left = fmax(began + length - now, 0.01 * length) / replicas->pace;
        double work = left < 1.5 * round ? left : round, spent = 0;
        progress = work == left ? 1 : (now + work * replicas->pace - began) / length;
        for (rc_replica *at = first; at < end; at++) {
            at->work = work / turns;
            at->progress = progress;
        }
        rc_parallel(work_a_round, first, sizeof *first, count, work < THREAD_START ? 1 : replicas->threads);
        is_unfinished = false;
        for (rc_replica *at = first; at < end; at++) {
            spent = fmax(spent, at->state->is_done ? at->work * turns : fmax(work, at->work * turns));
            progress = at->state->is_done ? 1 : progress;
            is_unfinished |= at->state->is_unfinished;
        }
        bool going = rc_run_spend(run, spent) && rc_run_poll(run);
        for (rc_replica *at = first; at < end; at++)
            collect(replicas, at, progress >= 1 || !going);
        double due = resamples && progress < RC_LAST_RESAMPLING ? progress * first->recipe.resamplings : 0;
        for (int32_t i = 1; i < count && resampled + 1 <= due * (count - 1); i++, resampled++)
            resample(first, end);
        if (run->work_limit == INFINITY)
            replicas->pace +=
                0.3 * (fmin((rc_run_now(run) - now) / work, 4 * replicas->pace) - replicas->pace);
    }
    for (rc_replica *at = first; at < end; at++)
        if (at->begun && !at->failed && at->state->kind->finish)
            at->objective = fmin(at->objective, at->state->kind->finish(at->state, run));
}
