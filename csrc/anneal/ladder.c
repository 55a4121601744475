#include "ladder.h"

#include "../base/arena.h"
#include "../base/checks.h"
#include "tuning.h"

#include <math.h>

#define COLDEST -600.0 /* a logarithm */
/* How many times colder the next run ends, if moves still passed at the end of this one. */
#define EXTENSION 30

rc_ladder rc_even_ladder(double first_temperature, double last_temperature) {
    rc_ladder ladder;
    assert(first_temperature >= last_temperature && last_temperature > 0);
    for (int i = 0; i < RC_RUNGS; i++)
        ladder.rungs[i] =
            log(first_temperature) - log(first_temperature / last_temperature) * i / (RC_RUNGS - 1);
    return ladder;
}

double rc_ladder_temperature(const rc_ladder *ladder, double progress) {
    double place = progress * (RC_RUNGS - 1);
    int rung = RC_MIN((int)place, RC_RUNGS - 2);
    return exp(ladder->rungs[rung] + (place - rung) * (ladder->rungs[rung + 1] - ladder->rungs[rung]));
}

void rc_record_cooling(rc_cooling_record *record, double progress, double temperature, double cost,
                       double uphill, double visits) {
    int window = RC_MIN((int)(progress * RC_WINDOWS), RC_WINDOWS - 1);
    record->windows[window].log_temperature += log(temperature);
    record->windows[window].cost += cost;
    record->windows[window].ticks++;
    record->windows[window].uphill += uphill;
    record->windows[window].visits += visits;
}

typedef struct {
    double log_temperature, cost, rate;
} point;

/* The means of the windows, between the two ends of the ladder. Returns how many points there are. */
static int list_points(const rc_ladder *ladder, const rc_cooling_record *record, point *points) {
    int count = 1;
    for (int i = 0; i < RC_WINDOWS; i++) {
        double ticks = record->windows[i].ticks;
        if (ticks)
            points[count++] =
                (point){record->windows[i].log_temperature / ticks, record->windows[i].cost / ticks,
                        (record->windows[i].uphill + 1) / record->windows[i].visits};
    }
    points[0] = points[count > 1 ? 1 : 0];
    points[0].log_temperature = ladder->rungs[0];
    points[count] = points[count - 1];
    points[count].log_temperature = ladder->rungs[RC_RUNGS - 1];
    /* Noise makes the cost rise at times, which says nothing. So does a good start while it melts, and there
     * the cost is taken to fall as it does further down. */
    int peak = 1;
    for (int i = 1; i < count / 2; i++)
        peak = points[i].cost > points[peak].cost ? i : peak;
    const point *later = &points[RC_MIN(peak + RC_WINDOWS / 5, count)];
    double slope =
        (points[peak].cost - later->cost) / fmax(points[peak].log_temperature - later->log_temperature, 1);
    for (int i = 0; i < peak; i++)
        points[i].cost =
            points[peak].cost + slope * (points[i].log_temperature - points[peak].log_temperature);
    for (int i = count - 1; i >= 0; i--)
        points[i].cost = fmax(points[i].cost, points[i + 1].cost);
    return count + 1;
}

/* The claim on the next run's time of the temperatures between two points. */
static double claim(const point *hotter, const point *colder, double vertices, double gap) {
    double temperature = exp((hotter->log_temperature + colder->log_temperature) / 2);
    double width = fmax(hotter->log_temperature - colder->log_temperature, 0),
           rate = (hotter->rate + colder->rate) / 2;
    /* About how many choices were settled there. A fall beyond what the moves allow came from time alone. */
    double settled =
        fmin((hotter->cost - colder->cost) / temperature, width * vertices * fmin(RC_LADDER_TRUST * rate, 1));
    /* Costs far above all that is still paid have been avoided, so they count for no more than that. */
    double importance = pow(fmin(temperature, RC_LADDER_CAP * gap), RC_LADDER_IMPORTANCE);
    return settled * importance / (rate + RC_SLUGGISH_RATE);
}

void rc_learn_ladder(rc_ladder *ladder, const rc_cooling_record *record, double vertices) {
    point points[RC_WINDOWS + 2] = {0};
    int count = list_points(ladder, record, points);
    if (count < 4)
        return;
    /* If moves still passed at the end, the next run goes on to where nothing is known yet. */
    if (record->windows[RC_WINDOWS - 1].uphill >
        1 + RC_FROZEN_RATE * record->windows[RC_WINDOWS - 1].visits) {
        point *last = &points[count - 1];
        last->log_temperature = ladder->rungs[RC_RUNGS - 1] =
            fmax(last->log_temperature - log(EXTENSION), COLDEST);
        last->cost -= vertices * exp(last[-1].log_temperature);
    }
    double gap = fmax(points[count - 2].cost, exp(points[count - 1].log_temperature));
    double time[RC_WINDOWS + 2] = {0}, width = points[0].log_temperature - points[count - 1].log_temperature;
    for (int i = 1; i < count; i++)
        time[i] = time[i - 1] + claim(&points[i - 1], &points[i], vertices, gap);
    double even = RC_LADDER_EVENNESS * fmax(time[count - 1], 1e-300) / fmax(width, 1);
    for (int i = 1; i < count; i++)
        time[i] += even * (points[0].log_temperature - points[i].log_temperature + 1e-6 * i);
    for (int rung = 1, i = 1; rung < RC_RUNGS - 1; rung++) {
        double wanted = time[count - 1] * rung / (RC_RUNGS - 1);
        while (i < count - 1 && time[i] < wanted)
            i++;
        double part = (time[i] - wanted) / (time[i] - time[i - 1]);
        ladder->rungs[rung] = part * points[i - 1].log_temperature + (1 - part) * points[i].log_temperature;
    }
}
