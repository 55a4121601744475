/* Improves a coloring whose classes are held together by wishes. Only a vertex on the boundary of its class
 * can then gain by moving, so a sweep reads those alone and costs far less than a pass over the problem.
 *
 * A few sweeps at a falling temperature smooth the boundary. Limits on the sizes give way at first and
 * stiffen as the sweeps go on, so that a full class can trade vertices. */
#ifndef RC_REFINE_H
#define RC_REFINE_H

#include "../base/random.h"
#include "../model/limits.h"

/* The penalties between a vertex and its neighbors in one other class. */
typedef struct {
    int32_t color, neighbors;
    double cost;
} rc_contact;

typedef struct {
    double own; /* the penalties within its class */
    rc_contact *contacts;
    int32_t contact_count;
    bool is_listed;
} rc_surroundings;

enum { RC_REFINER_DRAWS = 1024 };

typedef struct {
    double heat;      /* the first temperature, in typical costs */
    double stiffness; /* what it costs at the end to pass a limit by one vertex, likewise */
    int32_t sweeps;
    bool must_fit; /* there are further sweeps while a class is outside its limits */
} rc_refinement;

typedef struct {
    const rc_limits *limits;
    rc_problem problem; /* sparse, with sizes, and without conflicts or terms */
    rc_refinement plan;
    int32_t sweep, *color;
    rc_surroundings *around;
    rc_contact *contacts;
    int32_t *boundary, boundary_count;
    double *held, *price; /* by color. The price is for a unit of size: the multiplier of the limits */
    double *marginal;     /* likewise: the price, with the slope of the charge for passing a limit */
    double pull;          /* the widest gap between two of those */
    double stiffness;     /* the charge for passing a limit by a unit of size, which grows as the square */
    double typical, mean_size; /* the cost of a contact, and the size of a vertex */
    float draws[RC_REFINER_DRAWS];
    rc_random random;
    double work;
} rc_refiner;

/* It then serves this problem and any that is merged from it. */
void rc_refiner_init(rc_refiner *refiner, rc_arena *arena, const rc_problem *problem, const rc_limits *limits,
                     rc_random random);
/* The sweeps change the coloring in place. */
void rc_refiner_load(rc_refiner *refiner, const rc_problem *problem, int32_t *coloring, rc_refinement plan);
/* Makes one sweep, and says whether there are more. */
bool rc_refiner_sweep(rc_refiner *refiner);

#endif
