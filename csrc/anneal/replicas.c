#include "replicas.h"

#include "../base/system.h"

#define LARGEST_CREW_MEMORY 1e9 /* bytes of tables */
#define MEETINGS 50             /* of hands that work together, a run */
#define LAST_MEETING 0.85       /* later, the leader would be whoever mends its conflicts last */
#define OFFER_SPACING 100       /* work between recounts during a run, for each entry that one reads */
#define LEAST_REPAIR 500.0      /* work a vertex */
#define REPAIR_SHARE 0.03       /* of a run, for one that ends with conflicts broken */

void rc_crew_init(rc_crew *crew, rc_arena *arena, rc_run *run, const rc_landscape *landscape) {
    double bytes = 4.0 * ((double)landscape->weight_count * landscape->has_conflicts +
                          2.0 * landscape->colors * landscape->stride);
    int32_t size = (int32_t)fmax(1, fmin(run->solver->threads, LARGEST_CREW_MEMORY / bytes));
    *crew = (rc_crew){.run = run,
                      .hands = RC_NEW(arena, rc_hand, size),
                      .size = size,
                      .pace = 1,
                      .best_energy = INT64_MAX};
    for (int32_t i = 0; !arena->failed && i < size; i++) {
        rc_annealer_init(&crew->hands[i].annealer, arena, landscape, &run->random, i == 0);
        crew->hands[i].start = RC_NEW(arena, int32_t, landscape->n);
    }
}

static void work_a_round(void *item) {
    rc_hand *hand = item;
    double before = hand->annealer.mover.table.work;
    if (!hand->begun)
        hand->failed = !rc_anneal_begin(&hand->annealer, hand->recipe, hand->setting, hand->start);
    hand->begun = true;
    double left = hand->work - (hand->annealer.mover.table.work - before);
    if (!hand->failed)
        rc_anneal_advance(&hand->annealer, fmax(left, hand->work / 4), hand->progress);
    hand->work = hand->annealer.mover.table.work - before;
}

static void collect(rc_crew *crew, rc_hand *hand, bool last) {
    const rc_mover *mover = &hand->annealer.mover;
    bool promising = mover->best_energy < crew->best_energy && rc_run_now(crew->run) >= crew->next_offer;
    if (!hand->failed && mover->best_energy < hand->offered_energy && (last || promising)) {
        hand->offered_energy = mover->best_energy;
        hand->objective = rc_run_offer(crew->run, mover->best);
        crew->best_energy = RC_MIN(crew->best_energy, mover->best_energy);
        crew->next_offer =
            rc_run_now(crew->run) + OFFER_SPACING * (double)rc_instance_entries(crew->run->problem->instance);
    }
}

static void repair(rc_crew *crew, rc_hand *hand, double work) {
    rc_mover *mover = &hand->annealer.mover;
    rc_evictor *evictor = &hand->annealer.mender.evictor;
    double before = evictor->work;
    rc_evictor_load(evictor, mover->table.color);
    if (rc_evictor_advance(evictor, fmin(work, 5 * RC_ROUND))) {
        RC_COPY(mover->best, evictor->color, crew->run->problem->n);
        hand->objective = rc_run_offer(crew->run, mover->best);
    }
    rc_run_spend(crew->run, evictor->work - before);
}

static void follow_the_leader(rc_crew *crew) {
    rc_hand *leader = crew->hands;
    for (rc_hand *hand = crew->hands; hand < crew->hands + crew->size; hand++) {
        if (hand->annealer.mending)
            return;
        if (hand->annealer.recent_energy < leader->annealer.recent_energy)
            leader = hand;
    }
    for (rc_hand *hand = crew->hands; hand < crew->hands + crew->size; hand++)
        if (hand != leader)
            rc_anneal_follow(&hand->annealer, &leader->annealer);
}

void rc_crew_anneal(rc_crew *crew, double length, bool together) {
    rc_run *run = crew->run;
    rc_hand *end = crew->hands + crew->size;
    for (rc_hand *hand = crew->hands; hand < end; hand++) {
        hand->begun = false;
        hand->objective = INFINITY;
        hand->offered_energy = INT64_MAX;
    }
    double began = rc_run_now(run), progress = 0, next_meeting = 0;
    while (progress < 1 && !run->stopped) {
        double now = rc_run_now(run), left = fmax(began + length - now, 0.01 * length) / crew->pace;
        double work = left < 1.5 * RC_ROUND ? left : RC_ROUND;
        progress = work == left ? 1 : (now + work * crew->pace - began) / length;
        for (rc_hand *hand = crew->hands; hand < end; hand++) {
            hand->work = work;
            hand->progress = progress;
        }
        /* Starting a thread takes about as long as the shortest runs. */
        rc_parallel(work_a_round, crew->hands, sizeof *crew->hands, crew->size, work < 1e5 ? 1 : crew->size);
        for (rc_hand *hand = crew->hands; hand < end; hand++)
            work = fmax(work, hand->work);
        bool going = rc_run_spend(run, work) && rc_run_poll(run);
        for (rc_hand *hand = crew->hands; hand < end; hand++)
            collect(crew, hand, progress >= 1 || !going);
        if (together && !crew->hands->failed && progress >= next_meeting && progress < LAST_MEETING) {
            follow_the_leader(crew);
            next_meeting = progress + 1.0 / MEETINGS;
        }
        if (run->work_limit == INFINITY)
            crew->pace += 0.3 * (fmin((rc_run_now(run) - now) / work, 4 * crew->pace) - crew->pace);
    }
    for (rc_hand *hand = crew->hands; hand < end; hand++)
        if (hand->begun && !hand->failed && hand->objective == INFINITY)
            repair(crew, hand, fmax(REPAIR_SHARE * length, LEAST_REPAIR * run->problem->n));
}
